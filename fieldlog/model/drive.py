"""A drive, recorded or planned."""

from collections.abc import Sequence
from dataclasses import dataclass

from fieldlog.model.fix import Fix


@dataclass(frozen=True, slots=True)
class Line:
    """A track, route or layer, as its file has it."""

    name: str
    fixes: Sequence[Fix]


@dataclass(frozen=True, slots=True)
class Drive:
    parts: Sequence[Sequence[Fix]]  # between one and the next is a gap, whose road is unknown
    notes: Sequence[str] = ()  # what had to be guessed or left out

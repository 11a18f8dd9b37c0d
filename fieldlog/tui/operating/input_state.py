"""What stands between the keys and the entry line, besides a screen."""

from collections.abc import Callable
from dataclasses import dataclass

from fieldlog.tui.operating.key_bar import ConfirmationView
from fieldlog.tui.operating.prompts import Prompt


@dataclass(slots=True)
class Confirmation:
    """Something that a touch asked for, and that one stray touch must not do."""

    view: ConfirmationView
    run: Callable[[], None]
    until: float


@dataclass(slots=True)
class InputState:
    prompt: Prompt | None = None
    confirmation: Confirmation | None = None
    # What a touch has opened is provisional: it does not get the typing, and closes by itself at this time.
    provisional_until: float | None = None

    @property
    def provisional(self) -> bool:
        return self.provisional_until is not None

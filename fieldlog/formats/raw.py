"""What the readers of logs find, before any contest's rules are applied."""

from dataclasses import dataclass, field

from fieldlog.formats.header import Tags
from fieldlog.model.errors import FieldlogError

MAX_QSOS = 100_000
Remark = tuple[str, str]  # what was assumed or passed over, and the value in question


@dataclass(slots=True)
class RawQso:
    line: int
    text: str
    fields: dict[str, str] = field(default_factory=dict)  # named as the columns of our own CSV
    words: list[str] | None = None  # a Cabrillo line's calls and exchanges, which only the rules can sort
    fault: str = ""
    remarks: list[Remark] = field(default_factory=list)
    unit: str = "line"  # what its number counts: in a workbook, a sheet's rows

    @property
    def place(self) -> str:
        return f"{self.unit} {self.line}"


class UnreadableError(Exception):
    """Why a line is no QSO."""


@dataclass(slots=True)
class RawLog:
    name: str
    kind: str  # Cabrillo, ADIF or CSV
    tags: Tags = field(default_factory=dict)
    qsos: list[RawQso] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def add(self, qso: RawQso) -> None:
        if len(self.qsos) >= MAX_QSOS:
            raise FieldlogError(f"{self.name} has over the limit of {MAX_QSOS:,} QSOs; split it by contest.")
        self.qsos.append(qso)

    def tag(self, name: str) -> str:
        return next(filter(None, self.tags.get(name, [])), "")

    def field(self, name: str) -> str:
        """The first value that any QSO has for a field."""
        return next(filter(None, (qso.fields.get(name) for qso in self.qsos)), "")

"""The result of scoring, with its working."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from fieldlog.model.qso import Qso
from fieldlog.scoring.judge import Multiplier
from fieldlog.scoring.period import Window

_STEPS = 10_000  # to a point, so that a factor of 1.1 is exactly that


@dataclass(slots=True)
class Row:
    """One line of the entry, and what it scored."""

    qso: Qso
    points: int = 0
    reason: str = ""  # why it scored nothing
    dupe: bool = False
    claimed: bool = True  # false for an X-QSO
    new_multipliers: tuple[Multiplier, ...] = ()
    elsewhere: bool = False  # it belongs to another of the log's contests, and stays out of this entry
    past_the_line: bool = False  # a county too many

    @property
    def is_withheld(self) -> bool:
        """Whether a file must mark it, for it not to count when it is read again."""
        return self.qso.excluded or self.past_the_line


@dataclass(frozen=True, slots=True)
class Sheet:
    """A part of the log that is multiplied out by itself: all of it, a mode group, a county or an hour."""

    label: str
    qsos: int
    points: int
    power: float
    multipliers: int | None  # None in a contest without any
    counts: bool = True
    factor: float = 1  # for its category

    @property
    def score(self) -> int:
        return _rounded(self.in_steps)

    @property
    def in_steps(self) -> int:
        product = self.points * (1 if self.multipliers is None else self.multipliers)
        return product * round(self.power * self.factor * _STEPS)


def sum_of(sheets: Iterable[Sheet]) -> int:
    """Fractions are kept until the end."""
    return _rounded(sum(sheet.in_steps for sheet in sheets if sheet.counts))


def _rounded(steps: int) -> int:
    return (steps + _STEPS // 2) // _STEPS


@dataclass(frozen=True, slots=True)
class BonusLine:
    name: str
    count: int
    points: int
    multiplied: bool = False  # then it is among the QSO points


@dataclass(frozen=True, slots=True)
class LocationScore:
    """What was worked from one county or grid, scored as if it were the whole log."""

    code: str
    name: str
    qsos: int
    points: int
    multipliers: int
    bonus: int
    score: int
    short_by: int  # QSOs still needed for its bonus, or to count at all
    goal: int


@dataclass(frozen=True, slots=True)
class OperatingTime:
    minutes: int
    off_times: tuple[tuple[datetime, datetime], ...]


@dataclass(frozen=True, slots=True)
class Score:
    rows: int
    dupes: int
    invalid: int
    elsewhere: int  # rows that belong to the log's other contests
    sheets: tuple[Sheet, ...]
    bonuses: tuple[BonusLine, ...]
    locations: dict[str, LocationScore]
    running: tuple[Window, ...]  # empty in a practice log
    operating: OperatingTime
    activated: tuple[tuple[str, str], ...]  # counties that are multipliers for that alone, with their scope

    @property
    def valid(self) -> int:
        return self.rows - self.dupes - self.invalid - self.elsewhere

    @property
    def practice(self) -> bool:
        return not self.running

    @property
    def points(self) -> int:
        return sum(sheet.points for sheet in self.sheets)

    @property
    def multipliers(self) -> int:
        return sum(sheet.multipliers or 0 for sheet in self.sheets)

    @property
    def bonus(self) -> int:
        return sum(line.points for line in self.bonuses if not line.multiplied)

    @property
    def total(self) -> int:
        return sum_of(self.sheets) + self.bonus

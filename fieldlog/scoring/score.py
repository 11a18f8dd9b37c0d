"""The result of scoring, with its working."""

from dataclasses import dataclass
from datetime import datetime

from fieldlog.model.qso import Qso
from fieldlog.scoring.judge import Multiplier
from fieldlog.scoring.period import Window


@dataclass(slots=True)
class Row:
    """One line of the entry, and what it scored."""

    qso: Qso
    points: int = 0
    reason: str = ""  # why it scored nothing
    dupe: bool = False
    claimed: bool = True  # false for an X-QSO
    new_multipliers: tuple[Multiplier, ...] = ()


@dataclass(frozen=True, slots=True)
class Sheet:
    """A part of the log that is multiplied out by itself: all of it, a mode group, a county or an hour."""

    label: str
    qsos: int
    points: int
    power: int
    multipliers: int | None  # None in a contest without any
    counts: bool = True

    @property
    def score(self) -> int:
        return self.points * self.power * (1 if self.multipliers is None else self.multipliers)


@dataclass(frozen=True, slots=True)
class BonusLine:
    name: str
    count: int
    points: int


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


@dataclass(frozen=True, slots=True)
class OperatingTime:
    minutes: int
    off_times: tuple[tuple[datetime, datetime], ...]


@dataclass(frozen=True, slots=True)
class Score:
    rows: int
    dupes: int
    invalid: int
    sheets: tuple[Sheet, ...]
    bonuses: tuple[BonusLine, ...]
    locations: dict[str, LocationScore]
    running: tuple[Window, ...]  # empty in a practice log
    operating: OperatingTime

    @property
    def valid(self) -> int:
        return self.rows - self.dupes - self.invalid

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
        return sum(line.points for line in self.bonuses)

    @property
    def total(self) -> int:
        return sum(sheet.score for sheet in self.sheets if sheet.counts) + self.bonus

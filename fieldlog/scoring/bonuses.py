"""The kinds of bonus that a rule file can declare, and how often each is earned."""

from collections import Counter
from collections.abc import Hashable
from typing import Annotated, ClassVar, NamedTuple

from fieldlog.model.callsign import split_call
from fieldlog.model.table import Table
from fieldlog.model.text import code
from fieldlog.scoring.conditions import (
    STATION_NAMES,
    Condition,
    EntryCondition,
    QsoFacts,
    Words,
    call_among,
)
from fieldlog.scoring.declared import GIVEN, Key, Keys, Known, read

SCOPE = Key(choices=("contest", "mode", "band"), one_will_do=True)


class Worked(NamedTuple):
    """A QSO that scores."""

    facts: QsoFacts
    mode: str  # the contest's
    location: str
    points: int


def scope_of(per: Words, band: str, mode: str) -> str:
    return " ".join(text for name, text in (("band", band), ("mode", mode)) if name in per)


class Bonus(Keys, frozen=True, kw_only=True):
    kind: ClassVar[str]
    id: Annotated[str, GIVEN]
    name: Annotated[str, Key(read=lambda table, key, _: table.text(key, table.name))]
    points: int
    stations: Annotated[Words, STATION_NAMES] = frozenset()  # empty: all
    limit: int = 0
    soapbox: bool = False

    def paid(self, times: int) -> int:
        return min(times * self.points, self.limit or times * self.points)


class EntryBonus(Bonus, frozen=True, kw_only=True):
    kind = "entry"


class ClaimedBonus(Bonus, frozen=True, kw_only=True):
    kind = "claimed"
    soapbox: bool = True
    daily_limit: int = 0
    hours_apart: float = 0


class ActivationBonus(Bonus, frozen=True, kw_only=True):
    kind = "activation"
    qsos: Annotated[int, Key(read=lambda table, key, _: max(1, table.whole(key)))]
    when: EntryCondition = EntryCondition()
    min_locations: int = 0


class QsoBonus(Bonus, frozen=True, kw_only=True):
    """Each QSO that meets the condition makes a mark, and the marks say how often it is paid."""

    kind = "qsos"
    when: Condition = Condition()
    multiplied: bool = False

    def mark(self, worked: Worked) -> Hashable | None:
        return () if self.when.fits(worked.facts) else None

    def times(self, marks: Counter[Hashable]) -> int:
        return marks.total()


class SatelliteBonus(QsoBonus, frozen=True, kw_only=True):
    kind = "satellite"
    soapbox: bool = True

    def mark(self, worked: Worked) -> Hashable | None:
        return super().mark(worked) if worked.facts.qso.satellite else None


class PointsBonus(QsoBonus, frozen=True, kw_only=True):
    kind = "points"

    def mark(self, worked: Worked) -> Hashable | None:
        return worked.points if self.when.fits(worked.facts) else None

    def times(self, marks: Counter[Hashable]) -> int:
        return sum(points * count for points, count in marks.items() if isinstance(points, int))


class CallsBonus(QsoBonus, frozen=True, kw_only=True):
    kind = "calls"
    calls: Annotated[Words, Key(clean=code)]
    per: Annotated[Words, SCOPE] = frozenset()  # empty: every QSO

    def mark(self, worked: Worked) -> Hashable | None:
        qso = worked.facts.qso
        if (call := call_among(qso.call, self.calls)) and self.when.fits(worked.facts):
            return call, scope_of(self.per, qso.band, worked.mode)
        return None

    def times(self, marks: Counter[Hashable]) -> int:
        return len(marks) if self.per else marks.total()


class SweepBonus(QsoBonus, frozen=True, kw_only=True):
    kind = "locations"
    locations: Annotated[int, Key(least=1)]
    per: Annotated[str, Key(choices=("contest", "call"))] = "contest"

    def mark(self, worked: Worked) -> Hashable | None:
        if not self.when.fits(worked.facts):
            return None
        return split_call(worked.facts.qso.call).home if self.per == "call" else "", worked.location

    def times(self, marks: Counter[Hashable]) -> int:
        by_call = Counter(mark[0] for mark in marks if isinstance(mark, tuple))
        return sum(count // self.locations for count in by_call.values())


_KINDS: dict[str, type[Bonus]] = {
    each.kind: each
    for each in (
        *(ActivationBonus, CallsBonus, SatelliteBonus, ClaimedBonus),
        *(QsoBonus, PointsBonus, SweepBonus, EntryBonus),
    )
}


def read_bonuses(top: Table, key: str, known: Known) -> tuple[Bonus, ...]:
    tables = top.table(key).each_table()
    return tuple(read(_KINDS[t.text("for", choices=_KINDS)], t, known, id=t.name.lower()) for t in tables)

"""The rows that score on one sheet. Rows may come and go anywhere in the log."""

from bisect import bisect_left, insort
from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime
from math import ceil, floor

from fieldlog.scoring.judge import PLURALS, Credit, Multiplier
from fieldlog.scoring.rules import Rules

Rank = tuple[datetime, str, int]  # a row's place in the log: its time, the tie-break, and which of the QSO's


@dataclass(slots=True)
class Tally:
    rules: Rules
    points: int = 0
    by_kind: Counter[str] = field(default_factory=Counter)  # the worth of the multipliers, before any limit
    ranks: list[Rank] = field(default_factory=list)
    multipliers: dict[Multiplier, list[Rank]] = field(default_factory=dict)  # the first has it as new

    @property
    def multiplier_value(self) -> int:
        return sum(self._worth(kind, value) for kind, value in self.by_kind.items())

    @property
    def qsos(self) -> int:
        return len(self.ranks)

    def add(self, rank: Rank, credit: Credit) -> list[Rank]:
        """It gives the rows that this one has taken a new multiplier from."""
        put_in_order(self.ranks, rank)
        self.points += credit.points
        displaced = []
        for multiplier in credit.multipliers:
            if holders := self.multipliers.get(multiplier):
                displaced += holders[:1] if rank < holders[0] else []
                put_in_order(holders, rank)
            else:
                self.multipliers[multiplier] = [rank]
                self.by_kind[multiplier.kind] += multiplier.value
        return displaced

    def remove(self, rank: Rank, credit: Credit) -> list[Rank]:
        """It gives the rows that now have a new multiplier of this one's."""
        del self.ranks[bisect_left(self.ranks, rank)]
        self.points -= credit.points
        heirs = []
        for multiplier in credit.multipliers:
            holders = self.multipliers[multiplier]
            del holders[at := bisect_left(holders, rank)]
            heirs += [] if at else holders[:1]
            if not holders:
                del self.multipliers[multiplier]
                self.by_kind[multiplier.kind] -= multiplier.value
        return heirs

    def new_at(self, rank: Rank, credit: Credit) -> tuple[Multiplier, ...]:
        first = [each for each in credit.multipliers if self.multipliers[each][0] == rank]
        return tuple([each for each in first if self._has_room(each.kind, 0)])

    def lacks(self, credit: Credit) -> tuple[Multiplier, ...]:
        unworked = [each for each in credit.multipliers if each not in self.multipliers]
        return tuple([each for each in unworked if self._has_room(each.kind, 1)])

    @property
    def is_over_a_limit(self) -> bool:
        """Then which rows brought a multiplier depends on their order."""
        return not all(self._has_room(kind, 0) for kind in self.by_kind)

    def _limit(self, kind: str) -> int | None:
        limits = self.rules.multipliers.limits if self.rules.multipliers else {}
        return limits.get(PLURALS.get(kind, ""), limits.get("other states") if kind == "state" else None)

    def _has_room(self, kind: str, more: int) -> bool:
        return (limit := self._limit(kind)) is None or self.by_kind[kind] + more <= limit

    def _worth(self, kind: str, value: int) -> int:
        if kind == "grid" and (ft8 := self.rules.ft8):
            value = (ceil if ft8.round_up else floor)(value / ft8.grids_per_multiplier)
        return value if (limit := self._limit(kind)) is None else min(value, limit)


def put_in_order(ranks: list[Rank], rank: Rank) -> None:
    if not ranks or ranks[-1] < rank:  # as it nearly always is
        ranks.append(rank)
    else:
        insort(ranks, rank)

"""The rows that score on one sheet. Rows may come and go anywhere in the log."""

from bisect import bisect_left, insort
from dataclasses import dataclass, field
from datetime import datetime

from fieldlog.scoring.judge import Credit, Multiplier

Rank = tuple[datetime, str, int]  # a row's place in the log: its time, the tie-break, and which of the QSO's


@dataclass(slots=True)
class Tally:
    points: int = 0
    multiplier_value: int = 0
    ranks: list[Rank] = field(default_factory=list)
    multipliers: dict[Multiplier, list[Rank]] = field(default_factory=dict)  # the first has it as new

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
                self.multiplier_value += multiplier.value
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
                self.multiplier_value -= multiplier.value
        return heirs

    def new_at(self, rank: Rank, credit: Credit) -> tuple[Multiplier, ...]:
        return tuple([each for each in credit.multipliers if self.multipliers[each][0] == rank])

    def lacks(self, credit: Credit) -> tuple[Multiplier, ...]:
        return tuple([multiplier for multiplier in credit.multipliers if multiplier not in self.multipliers])


def put_in_order(ranks: list[Rank], rank: Rank) -> None:
    if not ranks or ranks[-1] < rank:  # as it nearly always is
        ranks.append(rank)
    else:
        insort(ranks, rank)

"""The log as the screen may show it."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from datetime import datetime

from fieldlog.model.qso import Qso
from fieldlog.scoring.score import LocationScore, Row, Score


@dataclass(frozen=True, slots=True, eq=False)
class LogSnapshot:
    rows: list[Row]  # only the first `score.rows` of them; the scorer goes on adding to this list
    score: Score
    others: tuple[Score, ...]  # in the log's other contests
    locations: dict[str, LocationScore]  # each as the contest that it lies in has it
    lines: int  # how much of the log that takes in
    message: str
    arrivals: tuple[Qso, ...]  # the last few to come, which another position's fast clock must not hide

    def last(self, count: int) -> list[Row]:
        return self.rows[max(0, self.score.rows - count) : self.score.rows]

    def in_sight(self, count: int) -> list[tuple[int, Row]]:
        """With their numbers, in order: the arrivals, and as many of the latest as there is room for."""
        total = self.score.rows
        arrived = (at for qso in reversed(self.arrivals) for at in self._places_of(qso))
        places = list(dict.fromkeys([*arrived, *reversed(range(max(0, total - count), total))]))
        return [(at + 1, self.rows[at]) for at in sorted(places[:count])]

    def _places_of(self, qso: Qso) -> list[int]:
        first, end = (
            find(self.rows, qso.time, 0, self.score.rows, key=_time) for find in (bisect_left, bisect_right)
        )
        return [at for at in range(first, end) if self.rows[at].qso.id == qso.id]


def _time(row: Row) -> datetime:
    return row.qso.time

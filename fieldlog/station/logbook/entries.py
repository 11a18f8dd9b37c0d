"""One log can be an entry in several contests: parties on one weekend, or the FM Sprint and the ARRL's."""

from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from fieldlog.model.qso import Qso
from fieldlog.scoring.score import Row
from fieldlog.scoring.scorer import Scorer
from fieldlog.station.logbook.live_log import LiveLog


class Worth(NamedTuple):
    """What a QSO would score in one contest."""

    scorer: Scorer
    rows: list[Row]

    @property
    def has_a_place(self) -> bool:
        return any(row.dupe or not row.reason for row in self.rows)

    @property
    def is_dupe(self) -> bool:
        return self.has_a_place and all(row.reason for row in self.rows)


def alongside(logbook: LiveLog, time: datetime) -> Scorer | None:
    """The scorer of the contest alongside, unless that one is over, or yet to start, while this one is on."""
    other = logbook.other_scorer
    if other and logbook.scorer.calendar.running_at(time) and not other.calendar.running_at(time):
        return None
    return other


def _scorers_at(logbook: LiveLog, time: datetime) -> list[Scorer]:
    return [each for each in logbook.scorers if each is not logbook.other_scorer or alongside(logbook, time)]


def worth_in_each(logbook: LiveLog, qso: Qso) -> list[Worth]:
    """A dupe is a dupe before its name or number has been copied."""
    trial = replace(qso, received=replace(qso.received, name="-", serial="1"))
    return [Worth(scorer, scorer.preview(trial)) for scorer in _scorers_at(logbook, qso.time)]


def is_dupe(worths: list[Worth]) -> bool:
    """In every entry that it has a place in."""
    placed = [worth for worth in worths if worth.has_a_place]
    return bool(placed) and all(worth.is_dupe for worth in placed)


def where_it_counts(logbook: LiveLog, row: Row) -> tuple[Row, str]:
    """A logged row as it is to be shown, and the name of the contest, if it scores only in another."""
    if not row.reason or len(logbook.scorers) == 1:
        return row, ""
    others = [(each.row_for(row.qso), each.rules) for each in _scorers_at(logbook, row.qso.time)[1:]]
    for other, rules in others:
        if other and not other.reason:
            return other if rules.partners else row, rules.short_name
    return next((other for other, _ in others if row.elsewhere and other and not other.elsewhere), row), ""

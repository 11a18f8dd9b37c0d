"""One log can be an entry in two contests, as in the FM Sprint and the ARRL contest around it."""

from datetime import datetime

from fieldlog.model.qso import Qso
from fieldlog.scoring.score import Row
from fieldlog.scoring.scorer import Scorer
from fieldlog.station.logbook.live_log import LiveLog


def alongside(logbook: LiveLog, time: datetime) -> Scorer | None:
    """The other contest's scorer, unless that one is over, or yet to start, while this one is on."""
    other = logbook.other_scorer
    if other and logbook.scorer.calendar.running_at(time) and not other.calendar.running_at(time):
        return None
    return other


def row_alongside(logbook: LiveLog, qso: Qso) -> Row | None:
    """What it would score in the other contest; None if it has no place there."""
    other = alongside(logbook, qso.time)
    row = other.preview(qso)[0] if other else None
    return row if row and (row.dupe or not row.reason) else None


def is_dupe(logbook: LiveLog, qso: Qso) -> bool:
    """In every entry that it has a place in."""
    rows, other = logbook.preview(qso), row_alongside(logbook, qso)
    if not other:
        return all(row.dupe for row in rows)
    return other.dupe and all(row.reason for row in rows)


def counts_only_alongside(logbook: LiveLog, rows: list[Row]) -> frozenset[str]:
    """The ids of those logged rows that score nothing here, and do score in the other contest."""
    worthless = [row.qso for row in rows if row.reason]
    return frozenset(
        qso.id for qso in worthless if (other := alongside(logbook, qso.time)) and other.scores(qso)
    )

"""How soon a multi-single station may change its operator."""

from datetime import datetime

from fieldlog.station.logbook.live_log import LiveLog


def minutes_until_relief(logbook: LiveLog, now: datetime) -> int:
    """Until it may change the operator who made the last QSO."""
    minutes, qsos = logbook.rules.operating.operator_change_minutes, logbook.scorer.qsos
    if not minutes or logbook.entry.category != "multi-single" or not qsos:
        return 0
    first = qsos[-1]
    for qso in reversed(qsos):
        if qso.operator != first.operator or (now - first.time).total_seconds() > minutes * 60:
            break
        first = qso
    return max(0, -int(((now - first.time).total_seconds() - minutes * 60) // 60))

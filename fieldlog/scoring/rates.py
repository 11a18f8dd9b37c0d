"""How fast the QSOs are coming."""

from bisect import bisect_right
from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import pairwise
from operator import attrgetter

from fieldlog.model.qso import Qso


def counts(qsos: Sequence[Qso], end: datetime, step: timedelta, steps: int) -> list[int]:
    """Contacts in each step up to `end`, oldest first. The QSOs are in time order."""
    edges = [bisect_right(qsos, end - step * n, key=attrgetter("time")) for n in range(steps, -1, -1)]
    return [after - before for before, after in pairwise(edges)]


def hourly_rate(qsos: Sequence[Qso], now: datetime, minutes: int) -> int:
    return counts(qsos, now, timedelta(minutes=minutes), 1)[0] * 60 // minutes

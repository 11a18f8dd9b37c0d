"""Bonuses that the operator claims."""

from collections import Counter
from collections.abc import Iterable
from datetime import date, datetime, timedelta

from fieldlog.model.entry import Claim
from fieldlog.scoring.bonuses import ClaimedBonus


def accepted_claims(bonus: ClaimedBonus, claims: Iterable[Claim]) -> int:
    """How many claims are far enough apart and within their UTC day's limit."""
    per_day: Counter[date] = Counter()
    last: datetime | None = None
    for moment in sorted(claim.time for claim in claims if claim.bonus == bonus.id):
        too_soon = last is not None and moment - last < timedelta(hours=bonus.hours_apart)
        day_full = bonus.daily_limit and (per_day[moment.date()] + 1) * bonus.points > bonus.daily_limit
        if not too_soon and not day_full:
            per_day[moment.date()] += 1
            last = moment
    return per_day.total()

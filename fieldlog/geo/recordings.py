"""Whether a line's times are those of a drive, and what they then show of its fixes."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from fieldlog.geo.earth import metres_between
from fieldlog.model.fix import Fix

LOST_FIX_M = 5_000  # longer than any road tunnel in the US
_LOST_FIX_SECONDS = 900
_FASTEST_CAR, _FASTEST_AVERAGE, _SLOWEST = 70, 50, 0.3  # metres a second
_CLOCK_SLIP_SECONDS = 60
_MOST_ODD = 0.2  # of a recording's steps
_CLOSE_M = 1_000


def _seconds(a: Fix, b: Fix) -> float | None:
    return (b.time - a.time).total_seconds() if a.time and b.time else None


def _is_flown(a: Fix, b: Fix) -> bool:
    seconds = _seconds(a, b)
    return seconds is not None and metres_between(a, b) > _FASTEST_CAR * max(abs(seconds), 1)


def without_wild_fixes(fixes: Sequence[Fix]) -> list[Fix]:
    """Drop each point that the car could only have reached, and come back from, by flying."""
    kept = list(fixes[:1])
    for fix, after in pairwise(fixes[1:]):
        if not (_is_flown(kept[-1], fix) and _is_flown(fix, after) and not _is_flown(kept[-1], after)):
            kept.append(fix)
    return kept + list(fixes[1:][-1:])


def runs_forward(fixes: Sequence[Fix]) -> bool:
    times = [fix.time for fix in fixes if fix.time]
    return all((b - a).total_seconds() > -_CLOCK_SLIP_SECONDS for a, b in pairwise(times))


def could_be_driven(lines: Sequence[Sequence[Fix]]) -> bool:
    """Planners stamp points with when they were clicked on, or all alike, or a second apart."""
    steps = odd = 0
    all_metres = all_seconds = 0.0
    for a, b in (pair for fixes in lines for pair in pairwise(fixes)):
        metres, seconds = metres_between(a, b), _seconds(a, b)
        steps += 1
        if seconds is None or _is_flown(a, b) or (metres > _CLOSE_M and metres < _SLOWEST * seconds):
            odd += 1
        else:
            all_metres, all_seconds = all_metres + metres, all_seconds + seconds
    return odd <= _MOST_ODD * steps and all_metres <= _FASTEST_AVERAGE * max(all_seconds, 1)


def is_a_short_loss(a: Fix, b: Fix) -> bool:
    """Of the fix, as in a tunnel, after which a recorder may begin a new segment."""
    seconds = _seconds(a, b)
    is_brief = seconds is not None and seconds <= _LOST_FIX_SECONDS
    return is_brief and metres_between(a, b) <= LOST_FIX_M and not _is_flown(a, b)


def split_at_losses(fixes: Sequence[Fix]) -> list[Sequence[Fix]]:
    """A long step among close ones is a recorder that was off. Among long ones it is only its habit."""
    steps = [metres_between(a, b) for a, b in pairwise(fixes)]
    if not steps or median(steps) > _CLOSE_M:
        return [fixes]
    starts = [at for at, metres in enumerate(steps, 1) if metres > LOST_FIX_M]
    return [fixes[start:end] for start, end in pairwise([0, *starts, len(fixes)])]

"""Long logs, made of real calls."""

import random
from functools import cache
from pathlib import Path

from fieldlog.scoring.regions import STATES
from tests.support.logs import make_log

PARTIALS = Path("/usr/share/hamradio-files/MASTER.SCP")


@cache
def calls() -> list[str]:
    """As many as tlf can hold. Q and Z are kept for the calls that get typed."""
    usable = [call for call in PARTIALS.read_text().split() if call[0] in "KNW" and call.isalnum()]
    return random.Random(1).sample([call for call in usable if not {"Q", "Z"} & set(call)], 4_000)


def mobile_log(count: int, contest: str = "coqp-2015") -> Path:
    """A Colorado mobile's, through ten counties."""
    counties, states = (
        ["PUE", "OTE", "CRO", "BEN", "PRO", "KIO", "CHE", "LIN", "ELB", "ELP"],
        sorted(set(STATES) - {"CO"}),
    )
    lines = [
        f"{counties[n * 10 // count]} {(14040, 7040)[n // 50 % 2]} CW {calls()[n % 4_000]} "
        f"{states[n % 4_000 % 50]} @{n * 880 // count}"
        for n in range(count)
    ]
    path: Path = make_log(contest, lines, f"{count}.fieldlog", "2001-01-01 00:00", station="mobile")
    return path

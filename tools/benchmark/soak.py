"""A 30-hour California QSO Party at speed: a fix each second, a QSO each 30, crossings and faults."""

import os
import random
from itertools import cycle

from fieldlog.formats.loading import load
from tests.support.gps import SIERRA_LASSEN, north
from tests.support.headless import Headless
from tests.support.rigs import FakeKenwood
from tools.benchmark.logs import calls
from tools.benchmark.timing import resident_mib

_STATES = ["MA", "GA", "WA", "TX", "IL", "NY", "OH", "FL", "AZ", "MN"]


def measure() -> None:
    chance, worked, changes, code = random.Random(1), set(), 0, ""
    # Back and forth over the line. QSOs are made well to either side, where the county is beyond doubt.
    road = cycle([*range(-1_500, 1_500, 10), *range(1_500, -1_500, -10)])
    with FakeKenwood() as rig:
        settings = {"rig": f"ts-590sg:{rig.path}", "speech": False}
        with Headless("cqp-2026", settings=settings, station="mobile", category="multi-single") as headless:
            headless.shows("14040.0 CW")
            for second in range(1, 30 * 3600):
                metres = next(road)
                if second % 3600 in range(20, 50):  # a tunnel
                    headless.wait(1)
                    headless.gps.silent_for += 1
                else:
                    headless.fix(*north(metres, SIERRA_LASSEN), times=1, speed=10.0)
                changes, code = (
                    changes + (headless.station.context.location.code != code),
                    headless.station.context.location.code,
                )
                if second % 30 == 0 and abs(metres) > 200:
                    caller = chance.randrange(2_000)
                    headless.type(f"{calls()[caller]} 1 {_STATES[caller % 10]}\n", burst=True).settle()
                    headless.glance()
                    worked.add((caller, metres > 0))
                if second % 1800 == 0:
                    headless.shows("RIG ok")
                    rig.unplug()
                    headless.shows("RIG stale")
                    rig.plug_in()
                if second % (5 * 3600) == 3600:
                    records = len(headless.station.logbook.log.lines)
                    print(
                        f"Hour {second // 3600:2}: {resident_mib(os.getpid()):.1f} MiB, {records:,} records"
                    )
            on_screen = headless.station.logbook.shown.score.total
    from_file = load(headless.path, None, print).scorer().score().total
    by_rule = len(worked) * 3 * len(_STATES)
    print(f"{changes:,} changes of county. Score {on_screen:,}; file {from_file:,}; rules {by_rule:,}")
    if len({on_screen, from_file, by_rule}) > 1:
        raise SystemExit("The scores differ.")

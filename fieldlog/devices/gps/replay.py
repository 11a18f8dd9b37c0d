"""A recorded or planned drive, played as if it were happening."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

from fieldlog.devices.gps.receiver import Receiver
from fieldlog.devices.link import UNHEARD, DeviceEvents
from fieldlog.geo.earth import bearing, distance_m
from fieldlog.model.drive import Drive
from fieldlog.model.fix import Fix
from fieldlog.model.late_imports import LATE_IMPORTS

CRUISING_SPEED = 25.0  # metres a second, for a route with no times
_LONGEST_STOP_SECONDS = 60


class ReplayReceiver(Receiver):
    tells_the_time = False

    def __init__(
        self, load: Callable[[], Drive], times_as_fast: float, events: DeviceEvents = UNHEARD
    ) -> None:
        super().__init__(events)
        self._load = load
        self._times_as_fast = times_as_fast or 1

    def _session(self) -> None:
        with LATE_IMPORTS:
            from fieldlog.geo.route import filled_in

        parts = self._load().parts
        for part in parts:  # a gap is jumped, since its road is unknown
            if not self._drive(list(filled_in(part, 2 * CRUISING_SPEED))):
                return
        while self._stay(replace(parts[-1][-1], speed=0)):
            pass

    def _drive(self, fixes: Sequence[Fix]) -> bool:
        """False once the receiver is closing."""
        self._deliver(Fix(fixes[0].lat, fixes[0].lon, speed=0))  # or a jump would give a heading
        due = time.monotonic()
        for a, b in pairwise(fixes):
            metres = distance_m(a.lat, a.lon, b.lat, b.lon)
            timed = (b.time - a.time).total_seconds() if a.time and b.time else 0
            seconds = min(timed, _LONGEST_STOP_SECONDS) if timed > 0 else metres / CRUISING_SPEED
            due += seconds / self._times_as_fast
            while due - time.monotonic() > 1.5:
                if not self._stay(a):
                    return False
            if self._closing.wait(max(0, due - time.monotonic())):
                return False
            heading = bearing(a.lat, a.lon, b.lat, b.lon) if metres > 1 else None
            self._deliver(Fix(b.lat, b.lon, speed=metres / (seconds or 1), heading=heading))
        return True

    def _stay(self, fix: Fix) -> bool:
        self._deliver(replace(fix, time=None))
        return not self._closing.wait(1)

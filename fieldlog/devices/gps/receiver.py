"""What every source of fixes has in common."""

import time

from fieldlog.devices.link import UNHEARD, DeviceEvents, Link
from fieldlog.model.fix import Fix

STALE_SECONDS = 4.0
NO_FIX = "The GPS has no fix yet; give its antenna a view of the sky."


class Receiver(Link):
    tells_the_time = True  # false for a rehearsal, whose times are not now
    lender = ""  # the position whose GPS it is, if it is not this one's

    def __init__(self, events: DeviceEvents = UNHEARD) -> None:
        super().__init__(events)
        self.fix: Fix | None = None
        self._fixed_at = 0.0

    @property
    def age(self) -> float | None:
        """Seconds since the last fix, on a clock that nobody can set."""
        return time.monotonic() - self._fixed_at if self.fix else None

    @property
    def live(self) -> bool:
        age = self.age
        return age is not None and age < STALE_SECONDS and not self.problem

    def _deliver(self, fix: Fix) -> None:
        if not fix.plausible:
            self._report(NO_FIX)
            return
        last = self.fix
        # A hung receiver can go on repeating its last report.
        if last and fix.time and (fix.time, fix.lat, fix.lon) == (last.time, last.lat, last.lon):
            return
        self.fix, self._fixed_at = fix, time.monotonic()
        self._report("")
        self._events.got_fix(fix)

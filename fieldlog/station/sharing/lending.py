"""One GPS for all positions."""

from contextlib import suppress
from datetime import UTC, datetime

import msgspec

from fieldlog.devices.gps.borrowed import BorrowedReceiver
from fieldlog.devices.link import DeviceEvents
from fieldlog.model.fix import Fix
from fieldlog.network.sharing.messages import LentFix
from fieldlog.station.equipment import Devices


class GpsLending:
    def __init__(self, devices: Devices, events: DeviceEvents) -> None:
        self._devices, self._borrowed = devices, BorrowedReceiver(events)
        self._lent: Fix | None = None
        devices.borrowed = self._borrowed
        self._borrowed.start()

    def to_lend(self) -> LentFix | None:
        """Each of this position's own fixes, once."""
        gps = self._devices.current.gps
        if not (gps and gps.live and (fix := gps.fix)) or fix is self._lent:
            return None
        self._lent = fix
        time = fix.time.timestamp() if fix.time else None
        lent = LentFix(
            fix.lat, fix.lon, time, fix.speed, fix.heading, fix.error_m, fix.three_d, not gps.tells_the_time
        )
        with suppress(msgspec.ValidationError):  # a wild value would cost the whole message that carried it
            return msgspec.convert(msgspec.to_builtins(lent), LentFix)
        return None

    def borrow(self, lender: str, lent: LentFix) -> None:
        """From any thread."""
        if not ((own := self._devices.current.gps) and own.live):
            time = None if lent.time is None else datetime.fromtimestamp(lent.time, UTC)
            fix = Fix(lent.lat, lent.lon, time, lent.speed, lent.heading, lent.error_m, lent.three_d)
            self._borrowed.give(lender or "?", fix, not lent.is_rehearsal)

    def close(self) -> None:
        self._borrowed.close()
        self._devices.borrowed = None

"""Fixes from gpsd. gpsd-py3 decodes them, but its connection has no timeout and never reconnects."""

import json
import re
import time
from contextlib import closing, suppress
from datetime import UTC, datetime
from typing import Any

from gpsd import GpsResponse

from fieldlog.devices.gps.receiver import NO_FIX, STALE_SECONDS, Receiver
from fieldlog.devices.link import UNHEARD, DeviceError, DeviceEvents
from fieldlog.devices.transports import SocketTransport
from fieldlog.model.fix import Fix

_PING_SECONDS, _HUNG_SECONDS = 1.5, 3.5
# gpsd calls a void position a fix if enough satellites are counted, so the receiver's own word is read too.
_STATUS = re.compile(rb"\$[A-OQ-Z][A-Z](?:RMC,[^,]*|GGA(?:,[^,]*){5}),([AV0-9]),")


def fix_from(report: dict[str, Any]) -> Fix | None:
    """The fix in a TPV report. The library would turn a missing position, speed or track into 0."""
    response = GpsResponse.from_json({"active": 1, "tpv": [{"mode": 0} | report], "sky": [{}]})
    if response.mode < 2 or "lat" not in report or "lon" not in report:
        return None
    moment = None
    with suppress(ValueError):
        moment = datetime.fromisoformat(response.time).replace(tzinfo=UTC)
    return Fix(
        float(response.lat),
        float(response.lon),
        time=moment,
        speed=float(response.hspeed) if "speed" in report else None,
        heading=float(response.track) if "track" in report else None,
        error_m=float(response.position_precision()[0] or report.get("eph", 0)) or None,
        three_d=response.mode >= 3,
    )


class GpsdReceiver(Receiver):
    def __init__(self, host: str, port: int, events: DeviceEvents = UNHEARD) -> None:
        super().__init__(events)
        self._host, self._port = host, port
        self._reported_at = 0.0
        self._in_use = ""  # the receiver, of those that gpsd has
        self._void: dict[str, bool] = {}  # by receiver
        self._last_void = False
        self._follows_status = False

    def _session(self) -> None:
        with closing(SocketTransport("gpsd", self._host, self._port, wait=0.5)) as transport:
            transport.write(b'?WATCH={"enable":true,"json":true,"nmea":true};\n')
            unread, self._void, self._last_void = b"", {}, False
            heard_at = asked_at = self._reported_at = time.monotonic()
            while not self._closing.is_set():
                if data := transport.read():
                    *lines, unread = (unread + data)[-1_000_000:].split(b"\n")
                    for line in lines:
                        self._hear(line)
                    heard_at = time.monotonic()
                elif time.monotonic() - heard_at > _HUNG_SECONDS:
                    raise DeviceError("gpsd has stopped answering; restart it.")
                elif time.monotonic() - max(heard_at, asked_at) > _PING_SECONDS:
                    # A silent receiver and a hung daemon look alike until the daemon is asked something.
                    transport.write(b"?DEVICES;\n")
                    asked_at = time.monotonic()

    def _hear(self, line: bytes) -> None:
        if line.startswith(b"{"):
            with suppress(ValueError, TypeError, KeyError, AttributeError):
                self._read(json.loads(line))
        elif status := _STATUS.match(line):
            self._last_void, self._follows_status = status[1] in b"V0", True
        else:
            self._follows_status = False

    def _read_position(self, report: dict[str, Any]) -> None:
        """It stays with one receiver for as long as that has a fix."""
        device = str(report.get("device", ""))
        # A sentence does not name its receiver. Among several, it is that of the report that it brings on.
        is_its_own = self._follows_status or self._void.keys() <= {device}
        self._void[device] = self._last_void if is_its_own else self._void.get(device, False)
        self._follows_status = False
        if device != self._in_use and self.live:
            return
        if self._void[device] or report.get("mode", 0) < 2:
            self._report(NO_FIX)
        elif fix := fix_from(report):
            self._in_use = device
            self._deliver(fix)

    def _read(self, report: dict[str, Any]) -> None:
        if report["class"] == "TPV":
            self._reported_at = time.monotonic()
            self._read_position(report)
        elif report["class"] == "DEVICES" and not report["devices"]:
            self._report("gpsd has no receiver; plug it in, or name it in DEVICES in /etc/default/gpsd.")
        elif report["class"] == "DEVICES" and time.monotonic() - self._reported_at > STALE_SECONDS:
            self._report("The GPS receiver is silent; check its cable.")

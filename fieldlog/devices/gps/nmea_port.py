"""Fixes straight from a receiver's serial port."""

import time
from contextlib import closing
from itertools import cycle

from fieldlog.devices.gps.receiver import NO_FIX, Receiver
from fieldlog.devices.link import UNHEARD, DeviceEvents
from fieldlog.devices.transports import SerialTransport
from fieldlog.model.late_imports import LATE_IMPORTS

_USUAL_BAUDS = (9600, 4800, 38400, 115200)
_PATIENCE_SECONDS = 2.5


class NmeaReceiver(Receiver):
    def __init__(self, device: str, baud: int, events: DeviceEvents = UNHEARD) -> None:
        """With no baud rate it tries the usual ones, without closing the port."""
        super().__init__(events)
        self._device = device
        self._bauds = cycle([baud] if baud else _USUAL_BAUDS)
        self._baud = next(self._bauds)

    def _session(self) -> None:
        with LATE_IMPORTS:
            from fieldlog.formats.nmea import NmeaDecoder, is_nmea

        decoder, unread, noise = NmeaDecoder(), b"", False
        with closing(SerialTransport(self._device, self._baud, wait=0.3)) as transport:
            understood_at = time.monotonic()
            while not self._closing.wait(0.02) and not transport.replugged:
                data = transport.read()
                noise = noise or bool(data)
                *lines, unread = (unread + data).replace(b"\r", b"\n").split(b"\n")
                unread = unread[-200:]
                for line in filter(is_nmea, lines):
                    understood_at, noise = time.monotonic(), False
                    if fix := decoder.feed(line):
                        self._deliver(fix)
                    elif not decoder.has_fix:
                        self._report(NO_FIX)
                if time.monotonic() - understood_at > _PATIENCE_SECONDS:
                    self._report(
                        f"{self._device} is sending something other than NMEA; check the baud rate."
                        if noise
                        else f"{self._device} is silent; check that it is the GPS, and its cable."
                    )
                    if noise:
                        self._baud = next(self._bauds)
                        transport.set_baud(self._baud)
                    understood_at, noise = time.monotonic(), False

"""The two ways to APRS: a KISS TNC, which transmits, and an APRS-IS server."""

import re
import time
from abc import abstractmethod

from fieldlog import __version__
from fieldlog.devices.link import DeviceError, DeviceEvents, RefusedError
from fieldlog.devices.specs import Spec
from fieldlog.devices.transports import SerialTransport, Transport
from fieldlog.devices.uplinks.uplink import Uplink
from fieldlog.network.aprs import FEND, Beacon, internet_line, kiss_frame, passcode
from fieldlog.network.spots import Lines

_LOGIN_SECONDS = 20
_SILENT_SECONDS = 70  # a server says something every 20


class AprsLink(Uplink):
    @abstractmethod
    def send(self, beacon: Beacon) -> bool:
        """False if it cannot go now."""


class KissTnc(AprsLink):
    """It acknowledges nothing, and keys its own radio."""

    name = "the TNC"

    def send(self, beacon: Beacon) -> bool:
        return self._give(kiss_frame(beacon))

    def _greet(self, transport: Transport) -> None:
        self._has_spoken = False

    def _hear(self, data: bytes, transport: Transport) -> None:
        """A serial TNC may announce itself, or be caught in the middle of a frame."""
        if isinstance(transport, SerialTransport):
            if transport.replugged:
                raise DeviceError("The TNC was unplugged; check its cable.")
            if data.rstrip().endswith(b"cmd:"):
                raise RefusedError("The TNC is at its cmd: prompt; put it in KISS mode.")
        elif data and not (self._has_spoken or data.startswith(FEND)):
            where = f"{self._spec.target}:{self._spec.number}"
            raise RefusedError(f"{where} answers in text, so it is not a KISS TNC; check the port.")
        self._has_spoken |= bool(data)
        self._become_ready()


class AprsServer(AprsLink):
    name = "APRS-IS"

    def __init__(self, spec: Spec, call: str, events: DeviceEvents) -> None:
        super().__init__(spec, events)
        self._call = call

    def send(self, beacon: Beacon) -> bool:
        return self._give(internet_line(beacon))

    def _greet(self, transport: Transport) -> None:
        self._lines, self._deadline = Lines(), time.monotonic() + _LOGIN_SECONDS
        transport.write(
            f"user {self._call} pass {passcode(self._call)} vers fieldlog {__version__}\r\n".encode()
        )

    def _hear(self, data: bytes, transport: Transport) -> None:
        for line in self._lines.take(data):
            if not self.ready and (answer := re.match(r"# ?logresp \S+ (\w+)", line)):
                if answer[1].lower() != "verified":
                    raise RefusedError(f"APRS-IS has not verified {self._call}, and would drop its beacons.")
                self._become_ready()
        if data and self.ready:
            self._deadline = time.monotonic() + _SILENT_SECONDS
        elif time.monotonic() > self._deadline:
            cure = "" if self.ready else "; check that this is its port, usually 14580"
            raise DeviceError(f"APRS-IS is not answering{cure}.")


def aprs_link(spec: Spec, call: str, events: DeviceEvents) -> AprsLink:
    return AprsServer(spec, call, events) if spec.kind == "aprsis" else KissTnc(spec, events)

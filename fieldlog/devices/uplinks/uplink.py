"""A link that comes and goes, and sends a thing now or never."""

import time
from abc import abstractmethod
from collections import deque
from contextlib import closing
from math import inf

from fieldlog.devices.link import RETRY_SECONDS, UNHEARD, DeviceError, DeviceEvents, Link, RefusedError
from fieldlog.devices.specs import Spec
from fieldlog.devices.transports import SerialTransport, SilenceError, SocketTransport, Transport
from fieldlog.model.errors import reason

SLICE_SECONDS = 0.1
_FRESH_SECONDS = 2
_UNDELIVERED_SECONDS = 15  # left alone, TCP would deliver it a quarter of an hour later
_IN_DOUBT_SECONDS = 30
_CONNECT_SECONDS, _LONGEST_RETRY_SECONDS, _SOUND_SECONDS = 10, 16, 30
_REFUSED_RETRY_SECONDS = 300  # a server may ban a station that keeps knocking
_WRONG_TNC_RETRY_SECONDS = 60
_USUAL_BAUD = 9600


def open_transport(spec: Spec, name: str) -> Transport:
    if spec.kind == "tnc":
        return SerialTransport(spec.target, int(spec.number or _USUAL_BAUD), wait=SLICE_SECONDS)
    try:
        transport = SocketTransport(name, spec.target, int(spec.number), SLICE_SECONDS, _CONNECT_SECONDS)
    except DeviceError as error:
        why = reason(error.__cause__) if isinstance(error.__cause__, Exception) else ""
        cure = "start it" if spec.kind == "kiss" else "check the address and the signal"
        raise DeviceError(f"Cannot reach {name} at {spec.target}:{spec.number} ({why}); {cure}.") from error
    transport.give_up_after(_UNDELIVERED_SECONDS)
    return transport


class Uplink(Link):
    name: str

    def __init__(self, spec: Spec, events: DeviceEvents = UNHEARD) -> None:
        super().__init__(events)
        self.ready = False
        self.has_worked = False  # so that an outage can be told from a mistake
        self.is_refused = False
        self.losses = 0  # how often the link has failed just after something was given to it
        self._spec = spec
        self._outbox: deque[tuple[float, bytes]] = deque()
        self._given_at = self._ready_at = -inf
        self._failures = 0

    @property
    def is_local(self) -> bool:
        """It is in the car, and needs no phone."""
        return self._spec.kind in ("tnc", "kiss")

    def close(self) -> None:
        """It does not wait. Nothing more is written."""
        self.ready = False
        self._closing.set()

    @abstractmethod
    def _greet(self, transport: Transport) -> None:
        """A new connection has been made."""

    @abstractmethod
    def _hear(self, data: bytes, transport: Transport) -> None:
        """Several times a second, with what has arrived, if anything has."""

    def _give(self, data: bytes) -> bool:
        """False if it cannot go now. Nothing is kept for later."""
        if not self.ready:
            return False
        self._given_at = time.monotonic()
        self._outbox.append((self._given_at, data))
        return True

    def _become_ready(self) -> None:
        if not (self.ready or self._closing.is_set()):
            self.ready = self.has_worked = True
            self.is_refused, self._ready_at = False, time.monotonic()
            self._report("")
            self._events.changed()

    def _session(self) -> None:
        self._outbox.clear()
        try:
            with closing(open_transport(self._spec, self.name)) as transport:
                self._serve(transport)
        except DeviceError as error:
            self.is_refused = isinstance(error, RefusedError)
            raise
        finally:
            now = time.monotonic()
            self._failures = 0 if self.ready and now - self._ready_at > _SOUND_SECONDS else self._failures + 1
            self.ready = False
            if now - self._given_at < _IN_DOUBT_SECONDS:
                self.losses, self._given_at = self.losses + 1, -inf

    def _serve(self, transport: Transport) -> None:
        try:
            self._greet(transport)
            while not self._closing.is_set():
                self._hear(data := self._read(transport), transport)
                self._write(transport)
                if data:  # so that a busy server is read in batches, and takes few turns from the keys
                    self._closing.wait(SLICE_SECONDS)
        except SilenceError as error:
            raise DeviceError(f"Nothing can be written to {self.name}; switch it off and on.") from error
        except OSError as error:
            why = "; check its cable" if self._spec.kind == "tnc" else f" ({reason(error)})"
            raise DeviceError(f"The link to {self.name} was lost{why}.") from error

    def _read(self, transport: Transport) -> bytes:
        try:
            return transport.read()
        except DeviceError as error:
            raise DeviceError(f"The link to {self.name} was closed at the other end.") from error

    def _write(self, transport: Transport) -> None:
        while self._outbox and not self._closing.is_set():
            given_at, data = self._outbox.popleft()
            if time.monotonic() - given_at < _FRESH_SECONDS:
                transport.write(data)
            else:
                self.losses += 1

    def _retry_seconds(self) -> float:
        if self.is_refused:
            return _WRONG_TNC_RETRY_SECONDS if self.is_local else _REFUSED_RETRY_SECONDS
        if self.is_local:
            return RETRY_SECONDS
        return float(min(RETRY_SECONDS * 2 ** min(max(self._failures - 1, 0), 10), _LONGEST_RETRY_SECONDS))

"""An antenna rotator, through Hamlib's rotctld. It turns only when it is told to."""

import re
import threading
import time
from collections import deque
from contextlib import closing, suppress

from fieldlog.devices.hamlib import HamlibDaemon, OutOfReachError
from fieldlog.devices.link import UNHEARD, DeviceError, DeviceEvents, Link, RefusedError
from fieldlog.devices.transports import SilenceError, SocketTransport

_POLL_SECONDS, _TURNING_POLL_SECONDS, _STILL_SECONDS = 1.0, 0.3, 3.0
_ARRIVED_DEGREES = 3
_NUMBER = r"(-?[0-9]{1,4}(?:\.[0-9]*)?)"


class Rotator(Link):
    """No call blocks. A fault drops what was asked, so that nothing turns unexpectedly later."""

    def __init__(self, host: str, port: int, events: DeviceEvents = UNHEARD) -> None:
        super().__init__(events)
        self.azimuth: float | None = None  # None while it is not answering
        self._address = host, port
        self._asked: deque[float | None] = deque(maxlen=1)  # None is to stop
        self._elevation = self._turning_until = 0.0
        self._target: float | None = None  # until it has been seen there, or told to stop
        self._work = threading.Event()

    @property
    def turning(self) -> bool:
        return self.azimuth is not None and time.monotonic() < self._turning_until

    def turn_to(self, azimuth: float) -> None:
        if self.azimuth is None:
            raise DeviceError(f"Not turned. {self.problem or 'The rotator has not answered yet.'}")
        self._turning_until = time.monotonic() + _STILL_SECONDS
        self._target = azimuth
        self._asked.append(azimuth)
        self._wake()

    def stop(self) -> None:
        """Only a turn that it was asked for here."""
        if self._target is not None:
            self._target, self._turning_until = None, 0
            self._asked.append(None)
            self._wake()

    def _wake(self) -> None:
        self._work.set()

    def _session(self) -> None:
        if None not in self._asked:
            self._asked.clear()
        try:
            with closing(SocketTransport("rotctld", *self._address)) as transport:
                self._serve(HamlibDaemon(transport, "rotctld", "rotator"))
        except OutOfReachError:
            raise
        except SilenceError as error:
            raise DeviceError(
                "The rotator is off, or rotctld has hung; switch it on, or else restart rotctld."
            ) from error
        finally:
            self.azimuth = None

    def _serve(self, daemon: HamlibDaemon) -> None:
        self._read(daemon)
        limits = _limits(daemon)
        while not self._closing.is_set():
            self._work.clear()
            try:
                if self._asked:
                    self._obey(daemon, self._asked.popleft(), limits)
            except RefusedError as error:
                self._turning_until = 0
                self._events.refused(str(error))
            self._read(daemon)
            self._work.wait(_TURNING_POLL_SECONDS if self.turning else _POLL_SECONDS)
        if self._target is not None or None in self._asked:  # nobody is left to stop it
            daemon.ask("stop")

    def _obey(self, daemon: HamlibDaemon, azimuth: float | None, limits: tuple[float, float]) -> None:
        if azimuth is None:
            daemon.ask("stop")
            return
        low, high = limits
        if not (ways := [way for way in (azimuth, azimuth - 360, azimuth + 360) if low <= way <= high]):
            raise RefusedError(
                f"The rotator turns only from {low:.0f}° to {high:.0f}°, not to {azimuth:.0f}°."
            )
        nearest = min(ways, key=lambda way: abs(way - (self.azimuth or 0)))
        daemon.ask("set_pos", f"{nearest:.0f} {self._elevation:.0f}")

    def _read(self, daemon: HamlibDaemon) -> None:
        if not (said := re.search(f"Azimuth: {_NUMBER}\nElevation: {_NUMBER}", daemon.ask("get_pos"))):
            raise DeviceError("That port gives no rotator's direction; check that it is rotctld's.")
        before, self.azimuth, self._elevation = self.azimuth, float(said[1]), float(said[2])
        self._report("")
        if self.azimuth != before:
            if self._target is not None:
                self._turning_until = time.monotonic() + _STILL_SECONDS
            self._events.changed()
        elif (
            not (self._asked or self._target is None)
            and abs((self.azimuth - self._target + 180) % 360 - 180) < _ARRIVED_DEGREES
        ):
            self._target, self._turning_until = None, 0


def _limits(daemon: HamlibDaemon) -> tuple[float, float]:
    with suppress(RefusedError, SilenceError):
        state = daemon.ask("dump_state", seconds=0.5)
        if said := re.search(f"Minimum Azimuth: {_NUMBER}\nMaximum Azimuth: {_NUMBER}", state):
            return float(said[1]), float(said[2])
    return 0, 360

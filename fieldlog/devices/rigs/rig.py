"""A rig on its own thread: follows it, tunes it, keys it, and never leaves it keyed."""

import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import replace

from fieldlog.devices.hamlib import OutOfReachError
from fieldlog.devices.keyers.morse import CwQueue
from fieldlog.devices.link import UNHEARD, DeviceError, DeviceEvents, Link, RefusedError
from fieldlog.devices.rigs.ascii import KenwoodDriver, YaesuDriver
from fieldlog.devices.rigs.driver import Driver, RigMode, RigReading
from fieldlog.devices.rigs.five_byte import FiveByteDriver
from fieldlog.devices.rigs.icom import IcomDriver
from fieldlog.devices.rigs.models import MODELS
from fieldlog.devices.rigs.rigctld import ANY_RIG, RigctldDriver
from fieldlog.devices.specs import Spec
from fieldlog.devices.transports import ControlLine, SerialTransport, SilenceError, SocketTransport, Transport

STALE_SECONDS = 1.3
PTT_LIMIT_SECONDS = 30
_POLL_SECONDS = 0.3
_RELEASE_TRIES, _TUNING_TRIES = 5, 3
_TUNING_STEP_HZ = 13_000  # half the widest channel that a rig may round to
_DIAL_STEP_HZ = 20_000  # the most that a spinning dial moves between two readings
DRIVERS: dict[str, type[Driver]] = {
    "icom": IcomDriver,
    "kenwood": KenwoodDriver,
    "yaesu": YaesuDriver,
    "five-byte": FiveByteDriver,
    "rigctld": RigctldDriver,
}
LINES: tuple[ControlLine, ...] = ("dtr", "rts")


class Rig(Link):
    """None of its public methods blocks."""

    def __init__(
        self,
        spec: Spec,
        open_transport: Callable[[], Transport] | None = None,
        events: DeviceEvents = UNHEARD,
    ) -> None:
        super().__init__(events)
        self.spec = spec
        self.model = MODELS.get(spec.kind, ANY_RIG)
        if address := spec.options.get("address"):
            self.model = replace(self.model, address=int(address.removesuffix("h"), 16))
        if spec.options.get("ptt") == "data":
            self.model = replace(self.model, ptt_command=self.model.data_ptt_command)
        self.reading: RigReading | None = None  # None while a command of ours has yet to show in it
        self.refused_hz = 0  # the last frequency asked for, once the rig has failed to go there
        self.bands = self.model.bands
        self.cw = CwQueue()
        self.transport: Transport | None = None
        self.keyed = False  # true from the attempt to key until the rig has answered after the release
        self.on_air = False  # true from the rig's taking the command to key until the release is sent
        self._open_transport = open_transport or self._open
        self._ptt_line = next((line for line in LINES if spec.options.get("ptt") == line), None)
        self._driver: Driver | None = None
        self._read_at = self._ptt_until = 0.0
        self._commands: deque[Callable[[Driver], None]] = deque()
        self._lock = threading.Lock()
        self._work = threading.Event()
        self._stop_wanted = self._stop_sent = self._unreleased = False
        self._cw_ends_at = 0.0  # what the rig has been given, unless it is known to have been stopped
        self._speed_set = 0
        rates = (int(spec.number),) if spec.number else (self.model.baud, self.model.other_baud)
        self._bauds = deque(filter(None, rates))  # the first is in use

    @property
    def live(self) -> bool:
        return time.monotonic() - self._read_at < STALE_SECONDS and not self.problem

    @property
    def has_data_mode(self) -> bool:
        return not self._driver or self._driver.has_data_mode

    @property
    def can_ptt(self) -> bool:
        return self.model.ptt or bool(self._ptt_line)

    @property
    def can_stop(self) -> bool:
        return bool(self._driver and self._driver.can_stop_cw)

    @property
    def may_be_sending(self) -> bool:
        """By our doing, until it has been told to stop and has answered."""
        return self.cw.busy or self._unreleased or time.monotonic() < self._cw_ends_at

    @property
    def may_be_stuck(self) -> bool:
        """It stopped answering while it was keyed."""
        return self._unreleased and bool(self.problem)

    def take_as_silent(self) -> None:
        """On the operator's word. It is still told to stop when it is back."""
        self._unreleased = False

    @property
    def is_tuning(self) -> bool:
        """Until it has been read again after a command."""
        return self.live and not self.reading

    @property
    def cw_problem(self) -> str:
        if not self.model.cw_chars:
            return f"The {self.spec.kind} has no command for CW; use a WinKeyer or a DTR line as the keyer."
        return "" if self.live else self.problem or "The rig is not answering."

    def release_at_start(self) -> None:
        """PTT set by CAT outlives a program that was killed. Others may be keying a shared rigctld."""
        self.keyed = self.spec.kind != "rigctld" and self.model.ptt and not self._ptt_line

    def tune(self, hz: int, mode: RigMode | None = None) -> None:
        """The mode is left alone unless the rig does go there."""
        self.refused_hz = 0
        self._queue(lambda driver: self._go_to(driver, hz, mode))

    def set_mode(self, mode: RigMode) -> None:
        self._queue(lambda driver: driver.set_mode(mode))

    def set_ptt(self, on: bool) -> None:
        self._ptt_until = time.monotonic() + PTT_LIMIT_SECONDS if on and self.live else 0
        self._wake()

    def send(self, text: str, faster: int = 0) -> None:
        if not self.cw_problem:
            self.cw.add(text, faster)
            self._wake()

    def stop(self) -> None:
        self._stop_wanted = self._stop_wanted or self.cw.busy or self._speed_set > 0
        self.cw.clear(stopped=self.can_stop)
        self.set_ptt(False)

    def _queue(self, command: Callable[[Driver], None]) -> None:
        with self._lock:
            self.reading = None
            if self.live:
                self._commands.append(command)
        self._wake()

    def _wake(self) -> None:
        self._work.set()

    def _open(self) -> Transport:
        spec = self.spec
        if spec.kind == "rigctld":
            return SocketTransport("rigctld", spec.target, int(spec.number))
        raised = frozenset(line for line in LINES if spec.options.get(line) == "on")
        baud = self._bauds[0]
        slow_kenwood = self.model.protocol == "kenwood" and baud == 4800  # its manuals ask for two then
        return SerialTransport(spec.target, baud, 2 if slow_kenwood else self.model.stop_bits, raised)

    def _session(self) -> None:
        with closing(self._open_transport()) as transport:
            self.transport, transport.while_waiting = transport, self._stop_if_asked
            try:
                # Opening a serial port pulses its key lines, so silence alone never closes one.
                while not self._closing.is_set() and not (
                    isinstance(transport, SerialTransport) and transport.replugged
                ):
                    try:
                        self._serve(transport)
                    except DeviceError as error:
                        self._abandon()
                        complaint = self._explain(error) if isinstance(error, SilenceError) else str(error)
                        if isinstance(transport, SocketTransport):
                            raise DeviceError(complaint) from error
                        self._report(complaint)
                        self._closing.wait(0.3)
            finally:
                self._abandon()
                self.transport = None

    def _serve(self, transport: Transport) -> None:
        driver = DRIVERS[self.model.protocol](transport, self.model)
        self._identify(driver, transport)
        self._driver, self._speed_set, self.bands = driver, 0, driver.bands
        due = failures = 0.0
        while not self._closing.is_set():
            self._work.clear()
            try:
                acted = self._act(driver)
                if acted or self._stop_sent or time.monotonic() >= due:
                    self._poll(driver)
                    due, failures = time.monotonic() + _POLL_SECONDS, 0
            except (SilenceError, RefusedError):
                self._doubt_the_stop()
                # One lost answer is ordinary with RF about, but not while the transmitter is ours.
                if (failures := failures + 1) > 1 or self.keyed:
                    raise
                self._closing.wait(0.05)
            self._work.wait(0.02 if self.cw.waiting else max(0, due - time.monotonic()))

    def _identify(self, driver: Driver, transport: Transport) -> None:
        if isinstance(transport, SerialTransport) and len(self._bauds) > 1:
            with suppress(SilenceError):
                return driver.identify()
            self._bauds.rotate()
            transport.set_baud(self._bauds[0])
        return driver.identify()

    def _go_to(self, driver: Driver, hz: int, mode: RigMode | None) -> None:
        reading = None
        try:
            reading = self._tuned(driver, hz)
        finally:
            if not reading:  # what has been asked for since was meant for that frequency
                self._ptt_until = 0
                self.cw.clear()
        if not reading:
            self.refused_hz = hz
            self._events.changed()
        elif mode and mode != reading.mode:
            driver.set_mode(mode)
            driver.set_frequency(hz)  # some rigs shift the dial between CW and SSB

    def _tuned(self, driver: Driver, hz: int) -> RigReading | None:
        """Many rigs ignore a frequency that they lack, RF spoils commands, and a change of band is slow."""
        for tries_left in reversed(range(_TUNING_TRIES)):
            try:
                with suppress(RefusedError):
                    driver.set_frequency(hz)
                reading = driver.read()
            except (SilenceError, RefusedError):
                if not tries_left:
                    raise
                continue
            self._read_at = time.monotonic()
            if abs(reading.hz - hz) <= _TUNING_STEP_HZ:
                return reading
            for _ in range(15 if tries_left else 0):
                self._stop_if_asked()
                time.sleep(0.01)
        return None

    def _act(self, driver: Driver) -> bool:
        """Do what the operator asked; true if the reading may have changed."""
        self._stop_if_asked()
        acted = bool(self._commands)
        if acted and self.cw.sounding and not driver.can_stop_cw:  # it has to finish where it began
            return False
        if acted and self.keyed:
            self._release(driver)
        try:
            while self._commands:
                self._commands.popleft()(driver)
            self._send_cw(driver)
            if time.monotonic() < self._ptt_until and not self.on_air:
                self.keyed = self._unreleased = True
                self._key(driver, True)
                self.on_air = True
        except RefusedError as error:
            self._ptt_until = 0
            self.cw.clear()
            self._events.refused(str(error))
        if self.keyed and time.monotonic() >= self._ptt_until:
            self._release(driver)
        return acted

    def _release(self, driver: Driver) -> None:
        """Most rigs do not acknowledge it, and RF can spoil any command, so the rig is asked afterwards."""
        self.on_air = False
        for _ in range(_RELEASE_TRIES):
            with suppress(RefusedError):
                self._key(driver, False)
                if self._keyed_again_within(driver.ptt_cache_seconds, driver):
                    return
                if self._ptt_line or not _is_transmitting(driver):
                    break
            time.sleep(0.1)
        else:  # it may be the operator's own PTT, which must not be fought for ever
            self._events.refused("THE RIG IS STILL TRANSMITTING. Unless you are keying it, switch it off.")
        self.keyed = self._unreleased = False

    def _keyed_again_within(self, seconds: float, driver: Driver) -> bool:
        """Wait until the rig itself will be asked. The next message need not: its release is checked too."""
        until = time.monotonic() + seconds
        while time.monotonic() < until:
            if time.monotonic() < self._ptt_until:
                return True
            self._poll(driver)
            time.sleep(0.05)
        return False

    def _key(self, driver: Driver, on: bool) -> None:
        if self._ptt_line and isinstance(self.transport, SerialTransport):
            self.transport.set_line(self._ptt_line, on)
        elif self.model.ptt:
            driver.set_ptt(on)

    def _send_cw(self, driver: Driver) -> None:
        self._follow_speed(driver)
        # Each piece waits out the space after the last, since rigs differ on whether they keep one.
        most, lead = self.model.cw_chars, -0.2 if driver.plays_from_memory else 0.0
        # Asking for room takes time, in which Esc may come: hence the second look.
        if self.cw.peek(most, lead) and driver.has_room_for_cw() and (piece := self.cw.peek(most, lead)):
            stops = driver.stops
            self.cw.sent(piece)
            self._follow_speed(driver)
            if driver.stops == stops:  # or Esc came while the speed was being set
                self._cw_ends_at, self._stop_sent = self.cw.free_at, False
                driver.send_cw(piece)

    def _follow_speed(self, driver: Driver) -> None:
        if (self.cw.busy or self._speed_set) and self._speed_set != (wpm := self.cw.due_wpm):
            self._speed_set = wpm
            with suppress(RefusedError):  # better at the rig's own speed than not at all
                driver.set_speed(wpm)

    def _stop_if_asked(self) -> None:
        if not self._driver and time.monotonic() < self._cw_ends_at:  # it is for when the rig is back
            return
        wanted, self._stop_wanted = self._stop_wanted, False
        if wanted and self._driver:
            self._driver.stops += 1
            if self._driver.can_stop_cw:
                self._driver.stop_cw()
                self._stop_sent = True

    def _poll(self, driver: Driver) -> None:
        stopped, reading = self._stop_sent, driver.read()
        if stopped:  # a rig that answers has heard
            self._cw_ends_at, self._stop_sent = 0, False
        if reading != self.reading:
            # No protocol here has a checksum, so a change counts only when a second reading bears it out.
            first, reading = reading, driver.read()
            if first.mode != reading.mode or abs(first.hz - reading.hz) > _DIAL_STEP_HZ:
                return
        if reading.hz < 30_000:
            raise SilenceError(b"?")
        news = reading != self.reading or not self.live
        with self._lock:
            self._read_at = time.monotonic()
            if not self._commands:
                self.reading = reading
        self._report("")
        if news:
            self._events.changed()

    def _abandon(self) -> None:
        """Drop what was asked, and try to unkey. If that goes unheard, `keyed` has it repeated on return."""
        self._ptt_until, self._stop_wanted = 0, self._stop_wanted or self.cw.busy
        self._commands.clear()
        self.cw.clear()
        self.on_air = False
        if self._driver:
            with suppress(OSError, DeviceError):
                self._stop_if_asked()
            with suppress(OSError, DeviceError):
                if self.keyed:
                    self._release(self._driver)
        self._doubt_the_stop()
        self._driver = None

    def _doubt_the_stop(self) -> None:
        """It may have gone unheard, so it is repeated for as long as the CW could last."""
        self._stop_wanted |= self._stop_sent and time.monotonic() < self._cw_ends_at
        self._stop_sent = False

    def _explain(self, silence: SilenceError) -> str:
        if isinstance(silence, OutOfReachError):
            return str(silence)
        if self.spec.kind == "rigctld":
            # Hamlib goes on trying a silent rig for many seconds, and says nothing meanwhile.
            return "The rig is off, or rigctld has hung; switch the rig on, or else restart rigctld."
        baud = " or ".join(map(str, sorted(self._bauds)))
        if silence.heard:
            return f"The rig's answers are garbled; check that it is a {self.spec.kind} set to {baud} baud."
        also = (
            "its CI-V address"
            if self.model.address
            else "flow control (,rts=on, but never if RTS is wired to PTT)"
        )
        return f"The rig is silent; check its power, its cable, {baud} baud, and {also}."


def _is_transmitting(driver: Driver) -> bool:
    try:
        return driver.is_transmitting()
    except RefusedError:  # it cannot say, but a rig that answers has heard
        return False

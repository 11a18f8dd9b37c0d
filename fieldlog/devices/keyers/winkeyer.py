"""A K1EL WinKeyer in host mode."""

import threading
import time
from contextlib import closing, suppress

from fieldlog.devices.keyers.morse import CwQueue
from fieldlog.devices.link import DeviceError, Link
from fieldlog.devices.wires import Line, SerialWire, SilenceError, Wire

_NO_OPS, _ECHO_TEST, _OPEN, _CLOSE = b"\x13\x13\x13", b"\x00\x04", b"\x00\x02", b"\x00\x03"
_SPEED, _ABORT, _STATUS = b"\x02", b"\x0a", b"\x15"
_STATUS_BITS, _PADDLE = 0xC0, 0x02
_BUTTON_REPORT = 0x08
_PING_SECONDS = 0.6


class WinKeyer(Link):
    can_stop = True

    def __init__(self, device: str, powered_by_dtr: bool = False) -> None:
        """DTR is otherwise left low: were this a rig's port by mistake, it would key the rig."""
        super().__init__()
        self._raised: frozenset[Line] = frozenset({"dtr"} if powered_by_dtr else ())
        self.cw = CwQueue()
        self._device = device
        self._ready = self._stop_wanted = False
        self._work = threading.Event()

    @property
    def cw_problem(self) -> str:
        return "" if self._ready else self.problem or "The WinKeyer is not ready yet."

    def send(self, text: str) -> None:
        if self._ready:
            self.cw.add(text)
            self._wake()

    def stop(self) -> None:
        self.cw.clear()
        self._stop_wanted = True
        self._wake()

    def _wake(self) -> None:
        self._work.set()

    def _session(self) -> None:
        with closing(SerialWire(self._device, 1200, stop_bits=2, raised=self._raised)) as wire:
            while not self._closing.is_set() and not wire.replugged:
                opened = False
                try:
                    wire.ask(_NO_OPS + _ECHO_TEST + b"U", lambda heard: b"U" in heard or None, 1)
                    opened = True
                    wire.ask(_OPEN, lambda heard: heard, 1)
                    self._serve(wire)
                except SilenceError:
                    self._report(f"No WinKeyer answers on {self._device}; check the port and its cable.")
                finally:
                    self._ready = False
                    self.cw.clear()
                    with suppress(OSError, DeviceError):
                        wire.write((_ABORT + _CLOSE) * opened)

    def _serve(self, wire: Wire) -> None:
        def stop_if_asked() -> None:
            wanted, self._stop_wanted = self._stop_wanted, False
            if wanted:
                wire.write(_ABORT)

        wire.while_waiting, self._ready = stop_if_asked, True
        self._report("")
        self.changed()
        speed, due = 0, 0.0
        while not self._closing.is_set():
            self._work.clear()
            stop_if_asked()
            if speed != self.cw.wpm:
                speed = self.cw.wpm
                wire.write(_SPEED + bytes([speed]))
            # Short pieces: at 1200 baud, an abort queues behind whatever is still on the wire.
            if piece := self.cw.peek(4, lead=0.5):
                wire.write(piece.encode() + b" " * self.cw.sent(piece))
            if self.cw.busy:
                self._heed_paddle(wire.read())
            else:
                self._work.wait(_PING_SECONDS)
            if time.monotonic() >= due and not self._work.is_set():
                self._heed_paddle(wire.ask(_STATUS, lambda heard: heard, 0.8))
                due = time.monotonic() + _PING_SECONDS

    def _heed_paddle(self, heard: bytes) -> None:
        """Touching the paddle empties the keyer's buffer, so the rest of the message must not follow."""
        if any(byte & (_STATUS_BITS | _BUTTON_REPORT | _PADDLE) == _STATUS_BITS | _PADDLE for byte in heard):
            self.cw.clear()

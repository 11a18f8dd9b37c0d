"""A K1EL WinKeyer in host mode."""

import threading
import time
from contextlib import closing, suppress

from fieldlog.devices.keyers.morse import CwQueue
from fieldlog.devices.link import UNHEARD, DeviceError, DeviceEvents, Link
from fieldlog.devices.transports import ControlLine, SerialTransport, SilenceError

_NO_OPS, _ECHO_TEST, _OPEN, _CLOSE = b"\x13\x13\x13", b"\x00\x04", b"\x00\x02", b"\x00\x03"
_SPEED, _ABORT, _STATUS = b"\x02", b"\x0a", b"\x15"
_SPEED_IN_TURN, _END_SPEED_IN_TURN = b"\x1c", b"\x1e"  # these wait in the buffer with the text
_STATUS_BITS, _PADDLE = 0xC0, 0x02
_BUTTON_REPORT = 0x08
_FEED_SECONDS, _LISTEN_SECONDS, _PING_SECONDS, _ANSWER_SECONDS = 0.01, 0.05, 0.6, 0.8


class WinKeyer(Link):
    can_stop = True

    def __init__(self, device: str, powered_by_dtr: bool = False, events: DeviceEvents = UNHEARD) -> None:
        """DTR is otherwise left low: were this a rig's port by mistake, it would key the rig."""
        super().__init__(events)
        self._raised: frozenset[ControlLine] = frozenset({"dtr"} if powered_by_dtr else ())
        self.cw = CwQueue()
        self._device = device
        self._ready = self._stop_wanted = False
        self._work = threading.Event()

    @property
    def cw_problem(self) -> str:
        return "" if self._ready else self.problem or "The WinKeyer is not ready yet."

    def send(self, text: str, faster: int = 0) -> None:
        if self._ready:
            self.cw.add(text, faster)
            self._wake()

    def stop(self) -> None:
        self.cw.clear()
        self._stop_wanted = True
        self._wake()

    def _wake(self) -> None:
        self._work.set()

    def _session(self) -> None:
        with closing(SerialTransport(self._device, 1200, stop_bits=2, raised=self._raised)) as transport:
            while not self._closing.is_set() and not transport.replugged:
                opened = False
                try:
                    transport.ask(_NO_OPS + _ECHO_TEST + b"U", lambda heard: b"U" in heard or None, 1)
                    opened = True
                    transport.ask(_OPEN, lambda heard: heard, 1)
                    self._serve(transport)
                except SilenceError:
                    self._report(f"No WinKeyer answers on {self._device}; check the port and its cable.")
                finally:
                    self._ready = False
                    self.cw.clear()
                    with suppress(OSError, DeviceError):
                        transport.write(_ABORT + _CLOSE if opened else b"")

    def _serve(self, transport: SerialTransport) -> None:
        self._ready = True
        self._report("")
        self._events.changed()
        speed, changed_to, asked_at, heard_at = 0, 0, 0.0, time.monotonic()
        while not self._closing.is_set():
            self._work.clear()
            # Nothing is ever discarded unread: a touch of the paddle is reported once, unasked.
            if heard := transport.arrived():
                heard_at = time.monotonic()
                self._heed_paddle(heard)
            elif heard_at < asked_at < time.monotonic() - _ANSWER_SECONDS:
                raise SilenceError
            wanted, self._stop_wanted = self._stop_wanted, False
            if wanted:
                transport.write(_ABORT)
            # The plain speed command also ends a change inside a message, whose own ending an abort drops.
            if speed != self.cw.wpm or (changed_to and not self.cw.busy):
                speed, changed_to = self.cw.wpm, 0
                transport.write(_SPEED + bytes([speed]))
            # Short pieces: at 1200 baud, an abort queues behind whatever is still on the wire.
            if piece := self.cw.peek(4, lead=0.5):
                ends_word, wpm = self.cw.sent(piece), self.cw.piece_wpm
                if wpm != (changed_to or speed):
                    changed_to = 0 if wpm == speed else wpm
                    transport.write(_SPEED_IN_TURN + bytes([wpm]) if changed_to else _END_SPEED_IN_TURN)
                transport.write(piece.encode() + (b" " if ends_word else b""))
            if asked_at <= heard_at < time.monotonic() - _PING_SECONDS:
                asked_at = time.monotonic()
                transport.write(_STATUS)
            self._work.wait(_FEED_SECONDS if self.cw.waiting else _LISTEN_SECONDS)

    def _heed_paddle(self, heard: bytes) -> None:
        """Touching the paddle empties the keyer's buffer, so the rest of the message must not follow."""
        if any(byte & (_STATUS_BITS | _BUTTON_REPORT | _PADDLE) == _STATUS_BITS | _PADDLE for byte in heard):
            self.cw.clear()
            self.cw.paddle_touches += 1
            self._events.changed()

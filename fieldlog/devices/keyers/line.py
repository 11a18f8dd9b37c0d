"""CW keyed on a serial port's DTR or RTS line, timed by this computer."""

import threading
import time
from contextlib import closing, suppress

from fieldlog.devices.keyers.morse import CwQueue, dot_seconds, elements
from fieldlog.devices.link import UNHEARD, DeviceError, DeviceEvents, Link
from fieldlog.devices.rigs.rig import Rig
from fieldlog.devices.transports import ControlLine, SerialTransport


class LineKeyer(Link):
    can_stop = True

    def __init__(self, line: ControlLine, port: str | Rig, events: DeviceEvents = UNHEARD) -> None:
        """Given a rig, it shares the port that CAT already has open."""
        super().__init__(events)
        self.cw = CwQueue()
        self._line: ControlLine = line
        self._port = port
        self._ready = False
        self._work, self._stopped = threading.Event(), threading.Event()

    @property
    def cw_problem(self) -> str:
        return "" if self._ready else self.problem or "The keying port is not open yet."

    def send(self, text: str, faster: int = 0) -> None:
        if self._ready:
            self.cw.add(text, faster)
            self._work.set()

    def stop(self) -> None:
        self.cw.clear()
        self._stopped.set()

    def _wake(self) -> None:
        self.stop()
        self._work.set()

    def _session(self) -> None:
        if isinstance(self._port, str):
            with closing(SerialTransport(self._port, 9600)) as own:
                self._serve(own)
        elif isinstance(shared := self._port.transport, SerialTransport):
            self._serve(shared)
        else:
            raise DeviceError(self._port.problem or "The rig's port is not open yet.")

    def _serve(self, transport: SerialTransport) -> None:
        try:
            transport.set_line(self._line, False)
            self._ready = True
            self._report("")
            self._events.changed()
            while not self._closing.is_set() and self._is_current(transport):
                self._work.clear()
                self._stopped.clear()
                if self.cw.waiting:
                    self._key(transport)
                else:
                    self._work.wait(0.5)
        finally:
            self._ready = False
            self.cw.clear()
            with suppress(OSError, DeviceError):
                transport.set_line(self._line, False)

    def _is_current(self, transport: SerialTransport) -> bool:
        return not transport.replugged and (isinstance(self._port, str) or self._port.transport is transport)

    def _key(self, transport: SerialTransport) -> None:
        due = time.monotonic()
        while word := self.cw.peek(40, lead=3600).partition(" ")[0]:
            self.cw.sent(word)
            for down, dots in elements(word):
                transport.set_line(self._line, down)
                # Timed from the start, so errors do not add up; but a stall is not made good by rushing.
                dot = dot_seconds(self.cw.piece_wpm)
                due = max(due, time.monotonic() - dot / 4) + dots * dot
                if self._stopped.wait(due - time.monotonic()):
                    transport.set_line(self._line, False)
                    return

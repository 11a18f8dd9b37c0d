"""Textual's terminal driver for Linux and macOS, made to notice Esc at once."""

import os
import select
from codecs import getincrementaldecoder

from textual._xterm_parser import XTermParser
from textual.drivers.linux_driver import LinuxDriver

_IDLE_SECONDS, _ALERT_SECONDS, _ALERT_LOOKS = 0.2, 0.003, 15


class QuickEscapeDriver(LinuxDriver):
    def run_input_thread(self) -> None:
        """Textual's own loop takes 100 ms to see that nothing has followed an Esc, whatever ESCDELAY is."""
        parser, decoder, looks = XTermParser(), getincrementaldecoder("utf-8")("replace"), 0
        while not self.exit_event.is_set():
            looks -= 1
            if select.select([self.fileno], [], [], _ALERT_SECONDS if looks > 0 else _IDLE_SECONDS)[0]:
                if not (data := os.read(self.fileno, 4096)):
                    return  # the terminal has gone
                looks = _ALERT_LOOKS if b"\x1b" in data else 0
                for event in parser.feed(text) if (text := decoder.decode(data)) else ():
                    self.process_message(event)
            for event in parser.tick():
                self.process_message(event)

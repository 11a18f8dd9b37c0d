"""Textual's terminal driver for Linux and macOS, made to notice Esc at once, and never to lose one."""

import asyncio
import os
import re
import select
import signal
from codecs import getincrementaldecoder
from collections.abc import Iterator

from textual import events
from textual._xterm_parser import XTermParser
from textual.drivers.linux_driver import LinuxDriver
from textual.message import Message

_IDLE_SECONDS, _ESCAPE_SECONDS = 0.2, 0.025
_PASTE_BEGINS, _PASTE_ENDS = "\x1b[200~", "\x1b[201~"
_NOT_A_SEQUENCE = r"\x1b(?!\[|O[A-DFHMP-Sa-z0-9])"
_PIECES = re.compile(f"({re.escape(_PASTE_BEGINS)}|{re.escape(_PASTE_ENDS)}|{_NOT_A_SEQUENCE})")
_UNFINISHED = re.compile(r"\x1b(?:O|\[[0-9;<]*)?\Z")


class InputParser:
    """Textual's own takes an Esc that other keys follow closely for Alt or a ^, or drops it."""

    def __init__(self) -> None:
        self.unfinished = ""  # it may yet become a sequence
        self._parser, self._pasting = XTermParser(), False

    def feed(self, text: str) -> Iterator[Message]:
        text = self.unfinished + text
        self.unfinished = tail[0] if (tail := _UNFINISHED.search(text)) else ""
        return self._parse(text.removesuffix(self.unfinished))

    def pause(self) -> Iterator[Message]:
        """Nothing more has come."""
        if not self._pasting:
            text, self.unfinished = self.unfinished, ""
            yield from self._parse(text)
        yield from self._parser.tick()

    def _parse(self, text: str) -> Iterator[Message]:
        for piece in filter(None, _PIECES.split(text)):
            self._pasting = piece == _PASTE_BEGINS or (self._pasting and piece != _PASTE_ENDS)
            if piece != "\x1b":
                yield from self._parser.feed(piece)
            elif not self._pasting:
                yield events.Key("escape", "\x1b")


class QuickEscapeDriver(LinuxDriver):
    def start_application_mode(self) -> None:
        """A second resize can interrupt Textual's handler for the first, whose old size then comes last."""
        super().start_application_mode()  # type: ignore[no-untyped-call]
        loop = asyncio.get_running_loop()
        if callable(on_resize := signal.getsignal(signal.SIGWINCH)):
            signal.signal(signal.SIGWINCH, lambda *given: loop.call_soon_threadsafe(on_resize, *given))

    def run_input_thread(self) -> None:
        """Textual's own loop takes 100 ms to see that nothing has followed an Esc, whatever ESCDELAY is."""
        parser, decoder = InputParser(), getincrementaldecoder("utf-8")("replace")
        while not self.exit_event.is_set():
            if not select.select(
                [self.fileno], [], [], _ESCAPE_SECONDS if parser.unfinished else _IDLE_SECONDS
            )[0]:
                messages = parser.pause()
            elif data := os.read(self.fileno, 4096):
                messages = parser.feed(decoder.decode(data))
            else:
                return  # the terminal has gone
            for message in messages:
                self.process_message(message)

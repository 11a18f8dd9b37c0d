"""The Textual application: one widget, fed keys in order and redrawn only where it changed."""

import asyncio
import gc
import os
import signal
import sys
import threading
import time
from contextlib import suppress
from typing import ClassVar

from rich.segment import Segment
from textual import events
from textual.app import App, ComposeResult
from textual.binding import BindingType
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from fieldlog.model.text import one_line
from fieldlog.tui.lines import StyledLine, fit
from fieldlog.tui.overlay import Key
from fieldlog.tui.session import Session
from fieldlog.tui.themes import styles

_TICK_SECONDS = 0.5
_MOMENT_SECONDS = 0.015
_THREAD_TURN_SECONDS = 0.0003  # how long a busy thread can keep a key, or the edge of a dot, waiting
_ALIASES = {"ctrl+j": "enter", "ctrl+h": "backspace"}


class Canvas(Widget):
    def __init__(self) -> None:
        super().__init__()
        self._lines: list[StyledLine] = []
        self._theme = ""
        self._colour = not os.environ.get("NO_COLOR")

    def show(self, lines: list[StyledLine], theme: str) -> None:
        old, restyled = self._lines, theme != self._theme
        self._lines, self._theme = lines, theme
        if restyled or len(old) != len(lines):
            self.refresh()
        elif changed := [Region(0, y, self.size.width, 1) for y, line in enumerate(lines) if line != old[y]]:
            self.refresh(*changed)

    def render_line(self, y: int) -> Strip:
        if y >= len(self._lines):
            return Strip.blank(self.size.width)
        style = styles(self._theme, self._colour)
        return Strip(
            [Segment(text, style[role]) for text, role in fit(self._lines[y], self.size.width) if text]
        )


class FieldlogApp(App[None], inherit_bindings=False):
    BINDINGS: ClassVar[list[BindingType]] = []
    ENABLE_COMMAND_PALETTE = False
    CSS = "Screen { overflow: hidden; } Canvas { width: 100%; height: 100%; }"

    def __init__(self, session: Session) -> None:
        self._canvas = Canvas()  # first: Textual takes NO_COLOR out of the environment
        super().__init__(ansi_color=True)
        if sys.platform != "win32":
            from fieldlog.tui.keyboard import PromptDriver

            self.driver_class = PromptDriver
        self._session = session
        self._last_key = ""
        self._update_due = self._work_due = False
        self._typed_at = 0.0

    def compose(self) -> ComposeResult:
        yield self._canvas

    def on_mount(self) -> None:
        self._events = asyncio.get_running_loop()
        self._session.wake = self._wake
        self._session.begin()
        # What is loaded by now lives for good. Sparing the collector a walk over it avoids pauses in CW.
        gc.freeze()
        gc.enable()
        sys.setswitchinterval(_THREAD_TURN_SECONDS)
        if threading.current_thread() is threading.main_thread():
            for name in ("SIGTERM", "SIGHUP", "SIGINT", "SIGBREAK"):
                if number := getattr(signal, name, None):
                    signal.signal(number, lambda *_: self._events.call_soon_threadsafe(self._terminate))
        self._tick()

    def on_resize(self) -> None:
        self._wake()

    async def on_event(self, event: events.Event) -> None:
        """Keys are handled here, in the order that they came, before Textual can queue them for a widget."""
        if isinstance(event, events.Key):
            self._key(event)
        elif isinstance(event, events.Paste):
            self._session.paste(event.text)
        else:
            await super().on_event(event)
            return
        self._typed_at = time.monotonic()
        if self.message_queue_size:  # in a burst, drawing waits for its last key
            self._wake()
        elif self._session.saving:  # the disk wakes it sooner, and one drawing then does for both
            self._events.call_later(_MOMENT_SECONDS, self._wake)
        else:
            self._update()

    def _key(self, event: events.Key) -> None:
        name, character = event.key, event.character if event.is_printable and event.character else ""
        after_return, self._last_key = self._last_key == "enter", name
        if name == "ctrl+j" and after_return:
            return  # the line feed of a CR LF
        if name.startswith("alt+"):  # Esc, with the next key hard on its heels
            self._session.press(Key("escape"))
            name = name.removeprefix("alt+").removeprefix("shift+")
            character = character or (name if len(name) == 1 else "")
        self._session.press(Key(_ALIASES.get(name, name), character))

    def _wake(self) -> None:
        if not self._update_due:
            self._update_due = True
            with suppress(RuntimeError, AttributeError):  # before the loop has begun, or after it has ended
                self._events.call_soon_threadsafe(self._update)
                return
            self._update_due = False

    def _tick(self) -> None:
        self._events.call_later(_TICK_SECONDS - time.time() % _TICK_SECONDS + 0.002, self._tick)
        self._update()

    def _update(self) -> None:
        session, self._update_due = self._session, False
        if session.finished:
            self.exit()
            return
        session.update()
        if session.take_bell():
            self.bell()
        with self._context():
            self._canvas.show(session.frame(*self.size), session.preferences.current.theme)
        if session.has_work and not self._work_due:
            self._work_due = True
            self._events.call_later(_MOMENT_SECONDS, self._work)

    def _work(self) -> None:
        if time.monotonic() - self._typed_at > _MOMENT_SECONDS / 2:  # or a key is on its way to the screen
            self._session.work()
        if self._session.has_work:
            self._events.call_later(0.001, self._work)
        else:
            self._work_due = False
            self._wake()

    def _terminate(self) -> None:
        """Unkey and save first: with the terminal gone, Textual's own shutdown may never end."""
        self._session.close()
        self._session.finished = True
        watchdog = threading.Timer(2, _leave_at_once, [self._session.farewells])
        watchdog.daemon = True
        watchdog.start()
        self.exit()


def _leave_at_once(farewells: list[str]) -> None:
    with suppress(OSError):
        os.write(2, "".join(f"{one_line(line)}\r\n" for line in farewells).encode(errors="replace"))
    os._exit(bool(farewells))

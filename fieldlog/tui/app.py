"""The Textual application: it hands input to the router, and keeps the station and the screen up to date."""

import asyncio
import os
import signal
import sys
import threading
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress
from contextvars import Context, copy_context
from functools import partial
from typing import Any, ClassVar, cast

from textual import events
from textual.app import App
from textual.binding import BindingType
from textual.scrollbar import ScrollBarRender

from fieldlog.model.bugs import record_bug
from fieldlog.model.text import one_line
from fieldlog.services.session import Session
from fieldlog.settings.preferences import Preferences
from fieldlog.settings.values import THEMES
from fieldlog.station.assembly import MakeEquipment
from fieldlog.station.location.clock import Clock
from fieldlog.tui import collector
from fieldlog.tui.delivery import until_handled
from fieldlog.tui.keys import Key, keys_in
from fieldlog.tui.operating.frame import top_screen
from fieldlog.tui.operating.input_state import InputState
from fieldlog.tui.operating.panel import Chosen, QsoChosen, UpdateOrder
from fieldlog.tui.operating.screen import OperatingScreen
from fieldlog.tui.operating.views import Views
from fieldlog.tui.router import Router
from fieldlog.tui.themes import textual_theme

_TICK_SECONDS = 0.5
_QUIET_SECONDS = 2
_MOMENT_SECONDS = 0.015
_THREAD_TURN_SECONDS = 0.0003  # how long a busy thread can keep a key, or the edge of a dot, waiting
ScrollBarRender.VERTICAL_BARS = [" "] * len(ScrollBarRender.VERTICAL_BARS)  # the Linux console has no eighths


class FieldlogApp(App[None], inherit_bindings=False):
    BINDINGS: ClassVar[list[BindingType]] = []
    CSS_PATH = "operating/operating.tcss"
    ENABLE_COMMAND_PALETTE = False  # the router opens it, by the operator's key
    ALLOW_SELECT = False

    def __init__(
        self,
        preferences: Preferences,
        clock: Clock,
        equipment: MakeEquipment,
        greeting: str = "",
        coach: Callable[[int], str] | None = None,
    ) -> None:
        """`greeting` says why there is no log, if this is not the first run. `coach` is the demo's."""
        super().__init__(ansi_color=True)
        if sys.platform != "win32":
            from fieldlog.tui.keyboard import QuickEscapeDriver

            self.driver_class = QuickEscapeDriver
        self.animation_level = "none"
        self._running_in: tuple[asyncio.AbstractEventLoop, Context] | None = None
        self._greeting, self._last_key = greeting, ""
        self._update_due = self._work_due = False
        self._typed_at = 0.0
        state = InputState()
        self.session = Session(preferences, clock, equipment, self._wake)
        self.views = Views(self.session, state, coach)
        self.router = Router(self, self.session, state, self._to_widgets, self._wake)
        for name in THEMES:
            self.register_theme(textual_theme(name))
        self.set_reactive(App.theme, preferences.current.theme)
        self.stylesheet.set_variables(self.get_css_variables())

    def get_default_screen(self) -> OperatingScreen:
        return OperatingScreen()

    def on_mount(self) -> None:
        self._running_in = asyncio.get_running_loop(), copy_context()
        self.screen_change_signal.subscribe(self, lambda _: self._wake(), immediate=True)
        if not self.is_headless:
            self._take_over_the_process()
        self.router.queue.wait_for(self._start)

    async def _start(self) -> None:
        """The screen comes first, and is drawn once, not at each step of Textual's first layout."""
        with self.batch_update():
            await until_handled(self, self.screen)
        self.screen.refresh(layout=True)
        drawn = asyncio.Event()
        self.screen.call_after_refresh(drawn.set)
        await drawn.wait()
        asyncio.get_running_loop().call_soon(self._tick)
        self.session.begin()
        if not self.session.has_log:
            self.router.open("new_log", self._greeting)

    # Input.

    async def on_event(self, event: events.Event) -> None:
        """Input goes to the router, in the order that it came, before Textual can queue it for a widget."""
        if isinstance(event, events.AppBlur):
            return  # Textual would take the focus from the field, and the next key would find none
        if not isinstance(event, events.InputEvent | events.Paste) or event.is_forwarded:
            await super().on_event(event)
        elif isinstance(event, events.Key):
            keys, self._last_key = keys_in(event, after_return=self._last_key == "enter"), event.key
            for key in keys:
                self._attempt(partial(self.router.press, key))
                self._after_key(key)
        elif isinstance(event, events.Paste):
            self.router.paste(event.text)
            self._wake()
        elif isinstance(event, events.MouseEvent):
            self.router.mouse(event)

    def _after_key(self, key: Key) -> None:
        self._typed_at = time.monotonic()
        if self.message_queue_size:  # in a burst, drawing waits for its last key
            self._wake()
        elif self.session.saving:  # the disk wakes it sooner, and one drawing then does for both
            asyncio.get_running_loop().call_later(_MOMENT_SECONDS, self._wake)
        else:
            typed = key.character.isalnum() or key.name in ("space", "backspace")
            self.bring_up_to_date(UpdateOrder.AFTER_A_CHARACTER if typed else UpdateOrder.LAST)

    def _to_widgets(self, event: events.InputEvent) -> Awaitable[None]:
        return super().on_event(event)

    def on_chosen(self, message: Chosen) -> None:
        self._attempt(lambda: self.router.choose(message.name))
        self._wake()

    def on_confirmed(self) -> None:
        self._attempt(self.router.touches.confirm)
        self._wake()

    def on_qso_chosen(self, message: QsoChosen) -> None:
        self.router.open("edit", message.qso_id)

    # Faults. Textual would end the program for any of them.

    def _attempt(self, job: Callable[[], None]) -> None:
        try:
            job()
        except Exception as error:
            self.router.complain(error)

    async def run_action(self, *arguments: Any, **named: Any) -> bool:
        try:
            return await super().run_action(*arguments, **named)
        except Exception as error:
            self.router.complain(error)
            return True

    def _handle_exception(self, error: Exception) -> None:
        """A widget that has failed takes no more messages, so its screen is given up or made afresh."""
        if self.router.finished:  # a screen that was opening is being torn down
            return
        record_bug(error)
        if not (self._running_in and self.session.has_log):
            super()._handle_exception(error)
        elif len(self.screen_stack) > 1:
            self.router.screens.close_all()
        elif self.screen_stack:
            cast(OperatingScreen, self.screen).make_afresh()

    # Keeping up to date.

    def on_resize(self) -> None:
        self._wake()

    def bring_up_to_date(self, as_far_as: UpdateOrder = UpdateOrder.LAST) -> None:
        """The entry line and the log are drawn first, and only then is the rest worked out."""
        if self.router.finished:
            self.exit()
        elif self.is_running and self.screen_stack:
            self._attempt(partial(self._update, as_far_as))

    def _update(self, as_far_as: UpdateOrder) -> None:
        session = self.session
        session.take_jobs()
        self.views.forget()
        top_screen(self).update_panels(UpdateOrder.FIRST)
        session.update()
        if not self.router.queue.holding:
            self.router.touches.tick()
        if session.take_bell():
            self.bell()
        self.theme = session.preferences.current.theme
        if as_far_as is UpdateOrder.LAST:
            self.views.forget()
        for order in UpdateOrder:
            if order <= as_far_as:
                top_screen(self).update_panels(order)
        if session.has_work and not self._work_due:
            self._work_due = True
            asyncio.get_running_loop().call_later(_MOMENT_SECONDS, self._work)

    def _wake(self) -> None:
        """From any thread."""
        if self._running_in and not self._update_due:
            self._update_due = True
            loop, context = self._running_in
            with suppress(RuntimeError):  # the loop has ended
                loop.call_soon_threadsafe(self._woken, context=context)

    def _woken(self) -> None:
        self._update_due = False
        self.bring_up_to_date()

    def _tick(self) -> None:
        asyncio.get_running_loop().call_later(_TICK_SECONDS - time.time() % _TICK_SECONDS + 0.002, self._tick)
        self._fit_the_terminal()
        self.bring_up_to_date()
        if not self.router.sending and time.monotonic() - self._typed_at > _QUIET_SECONDS:
            collector.collect_if_due()

    def _fit_the_terminal(self) -> None:
        """Textual drops a resize that comes while the screen is being laid out for the one before."""
        if self.is_running and self.screen_stack and self.screen.outer_size != self.size:
            self.screen.post_message(events.Resize(self.size, self.size))

    def _work(self) -> None:
        if time.monotonic() - self._typed_at > _MOMENT_SECONDS / 2:  # or a key is on its way to the screen
            self.session.work()
        if self.session.has_work:
            asyncio.get_running_loop().call_later(0.001, self._work)
        else:
            self._work_due = False
            self._wake()

    # The process.

    def _take_over_the_process(self) -> None:
        collector.take_charge()
        sys.setswitchinterval(_THREAD_TURN_SECONDS)
        loop = asyncio.get_running_loop()
        for name in ("SIGTERM", "SIGHUP", "SIGINT", "SIGBREAK"):
            if number := getattr(signal, name, None):
                signal.signal(number, lambda *_: loop.call_soon_threadsafe(self._terminate))

    def _terminate(self) -> None:
        """Unkey and save first: with the terminal gone, Textual's own shutdown may never end."""
        self.router.finish()
        self.session.close()
        watchdog = threading.Timer(2, _leave_at_once, [self.session.farewells])
        watchdog.daemon = True
        watchdog.start()
        self.exit()


def _leave_at_once(farewells: list[str]) -> None:
    with suppress(OSError):
        os.write(2, "".join(f"{one_line(line)}\r\n" for line in farewells).encode(errors="replace"))
    os._exit(bool(farewells))

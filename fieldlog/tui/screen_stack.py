"""Opening and closing screens, and giving keys to their widgets, with later input held meanwhile."""

import asyncio
import re
from collections.abc import Callable
from functools import partial
from importlib import import_module
from types import ModuleType

from textual.app import App
from textual.widgets import Input

from fieldlog.services.session import Session
from fieldlog.tui.delivery import Forward, until_handled
from fieldlog.tui.input_queue import InputQueue
from fieldlog.tui.keys import Key
from fieldlog.tui.operating.frame import FramedScreen, top_screen

_CATALOG = "fieldlog.tui.screens.catalog"
# An Input would cut or erase with these, where the operator meant keyboard CW or the run frequency.
_NOT_FOR_WIDGETS = re.compile(r"ctrl\+(?!u)[a-z]")


class ScreenStack:
    def __init__(self, app: App[None], session: Session, queue: InputQueue, forward: Forward) -> None:
        self._app, self._session, self._queue, self._forward = app, session, queue, forward
        self._catalog: ModuleType | None = None
        self._typed_into: Input | None = None  # whose screen has yet to hear of what was typed

    @property
    def top(self) -> FramedScreen:
        return top_screen(self._app)

    def open(self, name: str, arguments: tuple[object, ...], opened: Callable[[], None]) -> None:
        self._queue.wait_for(partial(self._open, name, arguments, opened))

    def close_top(self) -> None:
        if self.top.covers_the_log:
            self._app.pop_screen()

    def close_all(self) -> None:
        while self.top.covers_the_log:
            self._app.pop_screen()

    def type(self, text: str) -> bool:
        """Straight into the field that has the focus, so that a burst does not wait on each letter."""
        if not isinstance(field := self._app.focused, Input):
            return False
        field.replace(text, *field.selection)
        self._typed_into = field
        return True

    def press(self, key: Key) -> None:
        if not (key.character and self.type(key.character)) and not _NOT_FOR_WIDGETS.fullmatch(key.name):
            self._queue.wait_for(partial(self._deliver, key))

    def run_shortcut(self, shortcut: Callable[[], None]) -> None:
        """It may open a screen or change a widget, and the next key has to find that done."""
        shortcut()
        self._queue.wait_for(partial(until_handled, self._app, self._app.focused or self.top))

    async def catch_up(self) -> None:
        """With what has been typed."""
        field, self._typed_into = self._typed_into, None
        if field is not None and field.is_attached:
            await until_handled(self._app, field)
        await self.top.until_ready()

    async def _deliver(self, key: Key) -> None:
        await self.catch_up()
        target = self._app.focused or self.top
        await self._forward(key.as_event())
        await until_handled(self._app, target)

    async def _open(self, name: str, arguments: tuple[object, ...], opened: Callable[[], None]) -> None:
        # On another thread, so that Esc and the drawing do not wait for it.
        self._catalog = self._catalog or await asyncio.to_thread(import_module, _CATALOG)
        screen: FramedScreen = self._catalog.make_screen(name, self._session, *arguments)
        if not self.top.takes_typing:  # a page gives way
            self.close_top()
        self._app.push_screen(screen)
        await until_handled(self._app, screen)
        opened()

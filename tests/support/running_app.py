"""The real application with no terminal. Its event loop runs only within these calls."""

import asyncio
import re
import time
from contextvars import copy_context

from textual import events

from fieldlog.tui.app import FieldlogApp
from fieldlog.tui.keys import Key

_PATIENCE_SECONDS = 30
_NAMES = {"\n": "enter", "\t": "tab", " ": "space", "?": "question_mark"}


def keys_of(text):
    """A newline is Enter, and <ctrl+w> is a key by name."""
    for name, character in re.findall(r"<([a-z+0-9]{2,})>|(.)", text, re.DOTALL):
        yield Key(name or _NAMES.get(character, character), character if character.isprintable() else "")


class RunningApp:
    def __init__(self, preferences, clock, equipment, log, size):
        self.app = FieldlogApp(preferences, clock, equipment)
        self.session, self.router = self.app.session, self.app.router
        self.bells, self._size = 0, size
        self.app.bell = self._ring
        if log:
            self.session.open_log(log)
        self._loop, self._context = asyncio.new_event_loop(), None
        self._task = self._loop.create_task(self.app.run_async(headless=True, size=size, auto_pilot=self._up))
        self._run_until(lambda: self._context and not self.router.queue.holding)

    def close(self):
        if not self._loop.is_closed():
            self.inside(self.app.exit)
            self._loop.run_until_complete(self._task)
            for task in asyncio.all_tasks(self._loop):
                task.cancel()
            self._turn()
            self._loop.close()
        self.session.close()

    def press(self, text, burst=False):
        """In a burst, the keys are all typed ahead, and nothing comes between those for the entry line."""
        for key in keys_of(text):
            self.inside(self.router.press, key)
            if not burst:
                self.catch_up()
                self.update()
        self.catch_up()

    def press_ahead(self, text):
        """Without waiting for any screen that they open."""
        for key in keys_of(text):
            self.inside(self.router.press, key)

    def paste(self, text):
        self.inside(self.router.paste, text)
        self.catch_up()

    def touch(self, x, y, button=1, lifted_at=None):
        for kind, place in ((events.MouseDown, (x, y)), (events.MouseUp, lifted_at or (x, y))):
            self.inside(self.router.mouse, kind(None, *place, 0, 0, button, False, False, False))
        self.catch_up()

    def catch_up(self):
        self._run_until(lambda: self.router.finished or not self.router.queue.holding)

    def update(self):
        """What the application does between keys, short of drawing."""
        self.session.update()
        self.session.work()
        self.bells += self.session.take_bell()

    def lines(self, size):
        if size != self._size:
            self._size = size
            self.app.post_message(events.Resize.from_dimensions(size, None))
            self._run_until(lambda: self.app.screen.outer_size == size and self.app.size == size)
        self.update()
        self.inside(self.app.bring_up_to_date)
        self._until_drawn()
        return [strip.text for strip in self.inside(self.app.screen._compositor.render_strips)]

    def _until_drawn(self):
        """Textual would draw at its next frame. This does not wait for that."""
        quiet, deadline = 0, time.monotonic() + _PATIENCE_SECONDS
        while quiet < 3:
            assert time.monotonic() < deadline, f"{self.app.screen} is laid out for ever at {self._size}"
            self._turn()
            screen = self.app.screen
            nodes = [self.app, *screen.walk_children(with_self=True)]
            due = screen._layout_required or screen._scroll_required or screen._recompose_required
            busy = (
                any(node.message_queue_size or not node._is_mounted for node in nodes)
                or self.app._batch_count
            )
            if due or screen._callbacks:
                self.inside(screen._on_timer_update)
            quiet = 0 if busy or due or screen.lock.is_locked else quiet + 1

    async def _up(self, pilot):
        self._context = copy_context()

    def _ring(self):
        self.bells += 1

    def inside(self, function, *arguments):
        """As if the loop had called it, though nothing else gets a turn."""
        asyncio._set_running_loop(self._loop)
        try:
            return self._context.run(function, *arguments)
        finally:
            asyncio._set_running_loop(None)

    def _turn(self):
        self._loop.call_soon(self._loop.stop)
        self._loop.run_forever()

    def _run_until(self, condition):
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while not condition():
            assert not self._task.done() and time.monotonic() < deadline, (
                "the application has ended, or hangs"
            )
            self._turn()
            if not self._loop._ready:
                time.sleep(0.0005)

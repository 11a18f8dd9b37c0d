"""Where a touch or click goes, on a road where fingers bounce and land by accident."""

from collections.abc import Awaitable, Callable
from enum import Enum, auto
from math import inf

from textual import events
from textual.app import App
from textual.widget import Widget

from fieldlog.tui.delivery import until_handled
from fieldlog.tui.operating.attention import Attention
from fieldlog.tui.operating.frame import top_screen

_BOUNCE_SECONDS = 0.4
_LEFT_BUTTON = 1


class Touch(Enum):
    FIRST = auto()  # on the operating screen or a page, where it may be a stray one
    FURTHER = auto()  # in a form, list or prompt that is in use


class Touches:
    def __init__(
        self,
        app: App[None],
        attention: Attention,
        steady: Callable[[], float],
        forward: Callable[[events.InputEvent], Awaitable[None]],
        end_trial: Callable[[], None],
    ) -> None:
        self.current: Touch | None = None  # while one is being delivered
        self._app, self._attention, self._steady = app, attention, steady
        self._forward, self._end_trial = forward, end_trial
        self._deaf_until = -inf
        self._down = False

    def lets_through(self, event: events.MouseEvent, at: float) -> bool:
        """`at` is when it came, on the steady clock."""
        if isinstance(event, events.MouseDown):
            self._down = event.button == _LEFT_BUTTON and at >= self._deaf_until
            return self._down
        if isinstance(event, events.MouseUp):
            down, self._down = self._down, False
            return down
        return top_screen(self._app).covers_the_log and not self._attention.on_trial  # the wheel, or a drag

    async def deliver(self, event: events.MouseEvent) -> None:
        screen, attention = top_screen(self._app), self._attention
        if not screen.region.contains(event.x, event.y):
            return
        target = self._app.mouse_captured or screen.get_widget_at(event.x, event.y)[0]
        if isinstance(event, events.MouseDown) and not self._begins_on(target):
            self._down = False
            return
        in_use = screen.takes_typing or attention.prompt
        before = screen, attention.prompt, attention.confirmation
        self.current = Touch.FURTHER if in_use else Touch.FIRST
        try:
            await self._forward(event)
            await until_handled(self._app, target)
        finally:
            self.current = None
        changed = before != (self._app.screen, attention.prompt, attention.confirmation)
        if isinstance(event, events.MouseUp) and (changed or not in_use):
            self.rest()

    def rest(self) -> None:
        """What is under the finger has just changed, so a bounce would land on something else."""
        self._deaf_until = self._steady() + _BOUNCE_SECONDS

    def _begins_on(self, target: Widget) -> bool:
        """False if that widget is not to have it."""
        attention = self._attention
        parts = {name for node in target.ancestors_with_self for name in node.classes}
        if attention.confirmation and "confirmation" not in parts:
            attention.confirmation = None  # and everything moves into its room
            self.rest()
            return False
        if attention.on_trial:
            if ("prompt" if attention.prompt else "dialog") not in parts:
                self._end_trial()
                self.rest()
                return False
            attention.on_trial_until = None
        return not attention.prompt or bool(parts & {"prompt", "confirmation", "keys"})

"""Touches and clicks, on a road where fingers bounce, drag and land by accident.

docs/operating.md has the rules. A stray one must not transmit, delete, or take the typing.
"""

from collections.abc import Callable
from math import inf

from textual import events
from textual.app import App
from textual.geometry import Offset
from textual.widget import Widget

from fieldlog.model.errors import FieldlogError
from fieldlog.services.session import Session
from fieldlog.tui.delivery import Forward, until_handled
from fieldlog.tui.keys import Key
from fieldlog.tui.operating.input_state import Confirmation, InputState
from fieldlog.tui.operating.key_bar import ConfirmationView
from fieldlog.tui.screen_stack import ScreenStack

_BOUNCE_SECONDS, _CONFIRM_SECONDS, _PROVISIONAL_SECONDS = 0.4, 5, 15
_FINGER = Offset(4, 0)  # how far apart two reports of one place may be
_LEFT_BUTTON = 1
_KEYS_THAT_TAKE_UP = ("tab", "down", "left", "right")


class Touches:
    def __init__(
        self, app: App[None], session: Session, state: InputState, screens: ScreenStack, forward: Forward
    ) -> None:
        self.delivering = False
        self._app, self._session, self._state = app, session, state
        self._screens, self._forward, self._steady = screens, forward, session.clock.steady
        self._may_be_stray = False  # the one being delivered is not in a form, list or prompt that is in use
        self._deaf_until = -inf
        self._finger: Offset | None = None  # where it came down, unless that was ignored
        self._last_at = self._opened_at = Offset()
        self._keys_may_be_astray = False

    # From the terminal to a widget.

    def lets_through(self, event: events.MouseEvent, at: float) -> bool:
        """`at` is when it came, on the steady clock."""
        if isinstance(event, events.MouseDown):
            is_a_bounce = at < self._deaf_until
            if is_a_bounce:
                self._deaf_until = max(self._deaf_until, at + _BOUNCE_SECONDS)
            self._finger = None if is_a_bounce or event.button != _LEFT_BUTTON else event.screen_offset
            return self._finger is not None
        if isinstance(event, events.MouseUp):
            began, self._finger = self._finger, None
            return began is not None and (
                _is_near(began, event.screen_offset) or bool(self._app.mouse_captured)
            )
        return self._screens.top.covers_the_log  # the wheel, or the dragging of a scroll bar

    async def deliver(self, event: events.MouseEvent) -> None:
        await self._screens.catch_up()
        screen = self._screens.top
        if not screen.region.contains(event.x, event.y):
            return
        target = self._app.mouse_captured or screen.get_widget_at(event.x, event.y)[0]
        if isinstance(event, events.MouseDown) and not self._begins_on(target, event.screen_offset):
            self._finger = None
            self._ignore_bounces()
            return
        in_use = (screen.takes_typing or self._state.prompt) and not self._state.provisional
        self.delivering, self._may_be_stray, self._last_at = True, not in_use, event.screen_offset
        try:
            await self._forward(event)
            await until_handled(self._app, target)
        finally:
            self.delivering = self._may_be_stray = False
        if isinstance(event, events.MouseUp):
            self._ignore_bounces()

    def _begins_on(self, target: Widget, at: Offset) -> bool:
        """False if that widget is not to have it."""
        state, parts = self._state, {name for node in target.ancestors_with_self for name in node.classes}
        if self._session.has_log:
            self._session.station.transmitter.stop_repeating()  # as any key does
        if state.confirmation and "confirmation" not in parts:
            state.confirmation = None  # and what is under the finger moves into its room
            return False
        if state.provisional and "confirmation" not in parts:
            if _is_near(at, self._opened_at) and not self._is_a_page:
                return False  # a finger that is resting there
            if not parts & {"prompt" if state.prompt else "dialog", "keys"}:
                self._close_provisional()
                return False
            if "keys" not in parts or self._is_a_page:
                self._take_up()
        return not state.prompt or bool(parts & {"prompt", "confirmation", "keys"})

    def _ignore_bounces(self) -> None:
        self._deaf_until = self._steady() + _BOUNCE_SECONDS

    # What a touch leads to.

    def about_to_open(self) -> Callable[[], None]:
        """It gives what to call once the screen or prompt is there."""
        by_touch, may_be_stray, at = self.delivering, self._may_be_stray, self._last_at

        def opened() -> None:
            if may_be_stray:
                self._state.provisional_until, self._opened_at = self._steady() + _PROVISIONAL_SECONDS, at
            if by_touch:
                self._ignore_bounces()

        return opened

    def refuse_a_prompt_mid_qso(self) -> None:
        """It could not be typed in, and what was meant for it would go into their call."""
        if self._may_be_stray and self._is_typing_a_qso:
            raise FieldlogError("The QSO in hand keeps the typing. Finish it first, or use the keyboard.")

    def confirm_first(self, does: str, run: Callable[[], None]) -> None:
        """The button is on the side away from the finger."""
        view = ConfirmationView(does, button_on_left=self._last_at.x >= self._app.size.width // 2)
        self._state.confirmation = Confirmation(view, run, self._steady() + _CONFIRM_SECONDS)

    def confirm(self) -> None:
        confirmation, self._state.confirmation = self._state.confirmation, None
        if confirmation:
            self._session.station.read_devices()
            confirmation.run()

    def tick(self) -> None:
        state, now = self._state, self._steady()
        if state.confirmation and now > state.confirmation.until:
            state.confirmation = None
        nothing_is_open = not (state.prompt or self._screens.top.covers_the_log)
        if state.provisional_until is not None and (nothing_is_open or now > state.provisional_until):
            self._close_provisional()

    # Keys that come after a touch.

    def lets_key_through(self, key: Key, action: str) -> bool:
        """A key that is plainly meant for what is provisional takes it up. Any other closes it."""
        self.tick()
        if not self._state.provisional:
            return not (key.name == "enter" and self._holds_back_enter())
        screen = self._screens.top
        is_its_own = not self._state.prompt and (action in screen.shortcuts or key.name in screen.moving_keys)
        if self._is_a_page and is_its_own:
            self._take_up()
            return True
        if self._is_typing_a_qso or self._is_a_page:
            swallowed = key.name == "enter" and screen.closes_on_enter and not self._is_typing_a_qso
            self._close_provisional()
            return not swallowed
        if key.name in _KEYS_THAT_TAKE_UP:
            self._take_up()
            return key.name != "tab"
        self._close_provisional()
        self._keys_may_be_astray = not action
        # These mean one thing there and another here, such as which QSO to delete, or to save and to call CQ.
        return key.name != "enter" and action not in screen.shortcuts

    def _holds_back_enter(self) -> bool:
        """A county or a menu's word that was meant for what a touch opened must not be sent as a call."""
        suspect, self._keys_may_be_astray = self._keys_may_be_astray, False
        station = self._session.station
        typed = " ".join(station.line.fields.all_words)
        if not suspect or any(map(str.isdigit, typed)):
            return False
        astray = f"{typed} is on the entry line; Ctrl+W wipes it." if typed else "Nothing was changed."
        station.notices.say(f"{astray} To type in what a touch has opened, first touch inside it.", "warn")
        return True

    def _take_up(self) -> None:
        """A QSO that is being typed keeps the typing, however many touches there are."""
        stays = self._is_typing_a_qso and not self._is_a_page
        self._state.provisional_until = self._steady() + _PROVISIONAL_SECONDS if stays else None

    def _close_provisional(self) -> None:
        self._state.provisional_until = self._state.prompt = None
        self._screens.close_all()

    @property
    def _is_a_page(self) -> bool:
        return not (self._state.prompt or self._screens.top.takes_typing)

    @property
    def _is_typing_a_qso(self) -> bool:
        return self._session.has_log and not self._session.station.line.fields.empty


def _is_near(one: Offset, other: Offset) -> bool:
    return abs(one.x - other.x) <= _FINGER.x and abs(one.y - other.y) <= _FINGER.y

"""Where each key and touch goes. There is one router, and it takes them in the order that they came."""

import asyncio
from collections.abc import Awaitable, Callable
from functools import partial
from importlib import import_module
from types import ModuleType

from textual import events
from textual.app import App

from fieldlog.model.bugs import record_bug
from fieldlog.model.errors import FieldlogError
from fieldlog.services.session import Session
from fieldlog.station.station import Station
from fieldlog.tui.actions import ACTIONS, Action
from fieldlog.tui.delivery import until_handled
from fieldlog.tui.input_queue import InputQueue, SlowStep
from fieldlog.tui.keys import Key
from fieldlog.tui.operating.attention import Attention, Confirmation
from fieldlog.tui.operating.frame import FramedScreen, top_screen
from fieldlog.tui.operating.prompts import CwKeyboard, Prompt, Question
from fieldlog.tui.touch import Touch, Touches

_EDITING_KEYS = ("tab", "shift+tab", "backspace", "delete", "left", "right", "home", "end")
_MOVING_KEYS = ("tab", "shift+tab", "up", "down", "left", "right")
_CONFIRM_SECONDS = 5  # for the second touch that a risky action needs
_TRIAL_SECONDS = 15  # for taking up what a touch has opened
_CATALOG = "fieldlog.tui.screens.catalog"


class Router:
    def __init__(
        self,
        app: App[None],
        session: Session,
        attention: Attention,
        forward: Callable[[events.InputEvent], Awaitable[None]],
        redraw: Callable[[], None],
    ) -> None:
        """`forward` hands an event to Textual, for its widgets."""
        self.session = session
        self.finished = False
        self._app, self._attention, self._forward = app, attention, forward
        self._queue = InputQueue(self.complain, redraw)
        self._touches = Touches(app, attention, session.clock.steady, forward, self._end_trial)
        self._catalog: ModuleType | None = None

    @property
    def station(self) -> Station:
        return self.session.station

    @property
    def holding(self) -> bool:
        return self._queue.holding

    # What comes in.

    def press(self, key: Key) -> None:
        if key.name == "escape" and self.holding and self._sending:
            self._stop_sending()  # a slow screen must not keep the transmitter keyed
            self._queue.put(self._stop_sending)  # nor may a key that was held start it again
        else:
            self._queue.put(partial(self._route, key))

    def paste(self, text: str) -> None:
        self._queue.put(partial(self._paste, text.replace("\r\n", "\n").replace("\r", "\n").split("\n")))

    def point(self, event: events.MouseEvent) -> None:
        if not isinstance(event, events.MouseMove) or self._app.mouse_captured:  # as by a scroll bar
            self._queue.put(partial(self._point, event, self.session.clock.steady()))

    def wait_for(self, slow: SlowStep) -> None:
        """Input is held until it has ended."""
        self._queue.wait_for(slow)

    def tick(self) -> None:
        attention, now = self._attention, self.session.clock.steady()
        if attention.confirmation and now > attention.confirmation.until:
            attention.confirmation = None
        if attention.on_trial_until is not None and now > attention.on_trial_until and not self.holding:
            self._end_trial()

    def complain(self, error: Exception) -> None:
        """Whatever goes wrong, the entry line stays up."""
        if isinstance(error, FieldlogError) and self.session.has_log:
            self.station.notices.say(str(error), "bad")
        else:
            record_bug(error)

    # What actions, screens and touched panels ask for.

    def open(self, name: str, *arguments: object) -> None:
        """One of the catalog's screens."""
        self._queue.wait_for(
            partial(self._open, name, arguments, by_touch=self._touches.current is Touch.FIRST)
        )

    def ask(self, prompt: Prompt) -> None:
        self._attention.prompt = prompt
        if self._touches.current is Touch.FIRST:
            self._begin_trial()

    def ask_to_quit(self) -> None:
        def leave() -> None:
            self.finished = True

        def question() -> str:
            unlogged = "" if self.station.line.fields.empty else " The line being typed is not logged."
            return f"{self.session.unsaved() or 'The log is saved.'}{unlogged} Quit fieldlog? Y or N"

        if self.session.has_log:
            self.ask(Question("Quit?", question, leave))
        else:
            leave()

    def close_screens(self) -> None:
        while self._screen.covers_the_log:
            self._app.pop_screen()

    def choose(self, name: str) -> None:
        """An action, or a key by its name, from the key bar or the menu."""
        if action := ACTIONS.get(name):
            shortcut = self._screen.shortcuts.get(name)
            run = partial(self._run_shortcut, shortcut) if shortcut else partial(action.run, self)
            if self._touches.current and action.risky:
                self._confirm_first(self._screen.meaning_of(name) or action.does, run)
            else:
                run()
        elif isinstance(self._attention.prompt, CwKeyboard) and name != "escape":
            self._confirm_first("Send the word", partial(self._route, Key(name)))
        else:
            self._route(Key(name, name if len(name) == 1 else ""))

    def confirm(self) -> None:
        confirmation, self._attention.confirmation = self._attention.confirmation, None
        if confirmation:
            self.station.read_devices()
            confirmation.run()

    # Keys.

    def _route(self, key: Key) -> None:
        attention, keymap = self._attention, self.session.preferences.keymap
        name = keymap.action_for(key.character or key.name)
        action, attention.confirmation = ACTIONS.get(name), None
        if not self.session.has_log:
            self._route_with_no_log(key, name)
            return
        station = self.station
        station.read_devices()
        if name != "repeat_cq":
            station.transmitter.stop_repeating()
        if key.name == "escape":
            self._escape()
            return
        if attention.on_trial and not self._decide_trial(key, name):
            return
        if attention.prompt and self._to_prompt(attention.prompt, key, action):
            return
        if not self._to_screen(key, name, action):
            self._to_entry_line(key, action)

    def _route_with_no_log(self, key: Key, name: str) -> None:
        if name == "quit" and not key.character:
            self.finished = True
        elif key.name == "escape":
            self._screen.close_part()
        else:
            self._to_screen(key, name, None)

    def _escape(self) -> None:
        sending, prompt = self._sending, self._attention.prompt
        self._stop_sending()
        if sending and not isinstance(prompt, CwKeyboard):
            return
        self._attention.on_trial_until = None
        if prompt:
            self._attention.prompt = None
        elif self._screen.covers_the_log and not self._screen.close_part():
            self._app.pop_screen()

    def _to_prompt(self, prompt: Prompt, key: Key, action: Action | None) -> bool:
        """False if the key has closed the prompt, and is for what lies beneath."""
        try:
            used = prompt.press(key)
        finally:
            if prompt.closed and self._attention.prompt is prompt:
                self._attention.prompt = None
        if not (used or prompt.closed) and action:
            if action.anywhere:
                action.run(self)
            elif action is ACTIONS["wipe"]:
                prompt.clear()
        return used or not prompt.closed

    def _to_screen(self, key: Key, name: str, action: Action | None) -> bool:
        screen = self._screen
        if name in screen.shortcuts and not (key.character and screen.takes_typing):
            self._run_shortcut(screen.shortcuts[name])
        elif key.name in screen.moving_keys and not screen.takes_typing:
            screen.move(key.name)
        elif not screen.takes_typing:
            return False
        elif action and action.anywhere and not key.character and key.name not in screen.moving_keys:
            action.run(self)
        else:
            self._queue.wait_for(partial(self._deliver_key, key))
        return True

    def _to_entry_line(self, key: Key, action: Action | None) -> None:
        station = self.station
        line = station.line
        if action and (key.character != "?" or line.fields.empty):  # mid-call, ? stands for a missed letter
            action.run(self)
        elif key.character:
            line.type(key.character)
        elif key.name in _EDITING_KEYS:
            line.edit(key.name)
        elif key.name == "enter" and self._screen.closes_on_enter and line.fields.empty:
            self._app.pop_screen()
        elif key.name == "enter":
            station.notices.clear()
            line.enter()
            if wanted := line.take_request():
                ACTIONS[wanted].run(self)

    def _paste(self, lines: list[str]) -> None:
        """As if typed, but only its first line goes into a form."""
        text = filter(str.isprintable, " ".join(lines[0].split()))
        steps = [partial(self._route, Key("space" if each == " " else "", each)) for each in text]
        self._queue.put_first([*steps, partial(self._paste_on, lines[1:])])

    def _paste_on(self, lines: list[str]) -> None:
        if lines and not (self._attention.prompt or self._screen.takes_typing):
            self._queue.put_first(
                [partial(self.station.line.enter, pasted=True), partial(self._paste, lines)]
            )

    async def _deliver_key(self, key: Key) -> None:
        if not key.character:
            await self._screen.until_ready()
        target = self._app.focused or self._screen
        await self._forward(key.as_event())
        await until_handled(self._app, target)

    # Touches.

    def _point(self, event: events.MouseEvent, at: float) -> None:
        if self._touches.lets_through(event, at):
            self._queue.wait_for(partial(self._touches.deliver, event))

    def _begin_trial(self) -> None:
        self._attention.on_trial_until = self.session.clock.steady() + _TRIAL_SECONDS

    def _decide_trial(self, key: Key, name: str) -> bool:
        """A key that is plainly meant for what a touch has opened takes it up. Any other closes it.

        False if the key has done all that it should.
        """
        attention, action = self._attention, ACTIONS.get(name)
        if action and action.anywhere and not key.character:
            if name != "quit":
                action.run(self)
                return False
            self._end_trial()
        elif not self.station.line.fields.empty:
            self._end_trial()
        elif key.name in _MOVING_KEYS or (not attention.prompt and name in self._screen.shortcuts):
            attention.on_trial_until = None
            return key.name != "tab"
        else:
            self._end_trial()
            return key.name != "enter"  # it may have been meant for the form, and must not call CQ
        return True

    def _end_trial(self) -> None:
        attention = self._attention
        attention.on_trial_until = None
        if attention.prompt:
            attention.prompt = None
        else:
            self.close_screens()

    def _confirm_first(self, does: str, run: Callable[[], None]) -> None:
        until = self.session.clock.steady() + _CONFIRM_SECONDS
        self._attention.confirmation = Confirmation(does, run, until)

    # Screens.

    @property
    def _screen(self) -> FramedScreen:
        return top_screen(self._app)

    def _run_shortcut(self, shortcut: Callable[[], None]) -> None:
        """It may open a screen or change a widget, and the next key has to find that done."""
        shortcut()
        self._queue.wait_for(partial(until_handled, self._app, self._app.focused or self._screen))

    async def _open(self, name: str, arguments: tuple[object, ...], by_touch: bool) -> None:
        # On another thread, so that Esc and the drawing do not wait for it.
        self._catalog = self._catalog or await asyncio.to_thread(import_module, _CATALOG)
        screen: FramedScreen = self._catalog.make_screen(name, self.session, *arguments)
        if self._screen.covers_the_log and not self._screen.takes_typing:  # a page gives way
            self._app.pop_screen()
        if by_touch and screen.takes_typing:
            self._begin_trial()
        self._app.push_screen(screen)
        await until_handled(self._app, screen)
        if by_touch:
            self._touches.rest()

    @property
    def _sending(self) -> bool:
        return self.session.has_log and self.station.transmitter.busy

    def _stop_sending(self) -> None:
        self.station.line.stop()

"""Where each key and touch goes. There is one router, and it takes them in the order that they came."""

from collections.abc import Callable
from functools import partial

from textual import events
from textual.app import App

from fieldlog.model.bugs import record_bug
from fieldlog.model.errors import FieldlogError
from fieldlog.services.session import Session
from fieldlog.station.entry.line import EntryLine
from fieldlog.station.station import Station
from fieldlog.tui.actions import ACTIONS, Action
from fieldlog.tui.delivery import Forward
from fieldlog.tui.input_queue import InputQueue
from fieldlog.tui.keys import Key
from fieldlog.tui.operating.input_state import InputState
from fieldlog.tui.operating.prompts import CwKeyboard, Prompt, Question
from fieldlog.tui.screen_stack import ScreenStack
from fieldlog.tui.touch import Touches

_EDITING_KEYS = ("tab", "shift+tab", "backspace", "delete", "left", "right", "home", "end")


class Router:
    def __init__(
        self,
        app: App[None],
        session: Session,
        state: InputState,
        forward: Forward,
        redraw: Callable[[], None],
    ) -> None:
        self.session = session
        self.finished = False
        self.queue = InputQueue(self.complain, redraw)
        self.screens = ScreenStack(app, session, self.queue, forward)
        self.touches = Touches(app, session, state, self.screens, forward)
        self._app, self._state = app, state

    @property
    def station(self) -> Station:
        return self.session.station

    # What comes in.

    def press(self, key: Key) -> None:
        if key.name == "escape" and self.queue.holding and self.sending:
            self._line.stop()  # a slow screen must not keep the transmitter keyed
            self.queue.put(lambda: self._line.stop())  # nor may a key that was held start it again
        else:
            self.queue.put(partial(self._route, key))

    def paste(self, text: str) -> None:
        self.queue.put(partial(self._paste, text.replace("\r\n", "\n").replace("\r", "\n").split("\n")))

    def mouse(self, event: events.MouseEvent) -> None:
        at = self.session.clock.steady()

        def route() -> None:
            if self.touches.lets_through(event, at):
                self.queue.wait_for(partial(self.touches.deliver, event))

        if not isinstance(event, events.MouseMove) or self._app.mouse_captured:  # as by a scroll bar
            self.queue.put(route)

    def finish(self) -> None:
        self.finished = True
        self.queue.close()

    def complain(self, error: Exception) -> None:
        """Whatever goes wrong, the entry line stays up."""
        if isinstance(error, FieldlogError) and self.session.has_log:
            self.station.notices.say(str(error), "bad")
        else:
            record_bug(error)

    # What actions, the menu and touched panels ask for.

    def open(self, name: str, *arguments: object) -> None:
        """One of the screens in screens/catalog.py."""
        self.screens.open(name, arguments, self.touches.about_to_open())

    def ask(self, prompt: Prompt) -> None:
        self.touches.refuse_a_prompt_mid_qso()
        self._state.prompt = prompt
        self.touches.about_to_open()()

    def ask_to_quit(self) -> None:
        def question() -> str:
            unlogged = "" if self._line.fields.empty else " The line being typed is not logged."
            behind = self.station.positions.apart_from
            apart = f" It is not in step with {behind}." if behind else ""
            return f"{self.session.unsaved() or 'The log is saved.'}{apart}{unlogged} Quit fieldlog?"

        if not self.session.has_log:
            self.finish()
        elif self.touches.delivering:
            self.touches.confirm_first(question(), self.finish)
        else:
            self.ask(Question("Quit?", lambda: f"{question()} Y or N", self.finish))

    def choose(self, name: str) -> None:
        """An action, or a key by its name."""
        screen = self.screens.top
        if action := ACTIONS.get(name):
            shortcut = screen.shortcuts.get(name)
            run = partial(self.screens.run_shortcut, shortcut) if shortcut else partial(action.run, self)
            if self.touches.delivering and action.risky and self.session.has_log:
                self.touches.confirm_first(screen.meaning_of(name) or action.does, run)
            else:
                run()
        elif isinstance(self._state.prompt, CwKeyboard) and name in ("space", "enter"):
            self.touches.confirm_first("Send the word", partial(self._route, Key(name)))
        elif name == "stop":
            self._line.stop()
        else:
            self._route(Key(name, name if len(name) == 1 else ""))

    # A key's way: Esc, what a touch has opened, the prompt, the screen, and last the entry line.

    def _route(self, key: Key) -> None:
        state, keymap = self._state, self.session.preferences.keymap
        name = "" if key.pasted else keymap.action_for(key.character or key.name)
        action, state.confirmation = ACTIONS.get(name), None
        if not self.session.has_log:
            self._route_with_no_log(key, name)
            return
        self.station.read_devices()
        if name != "repeat_cq":
            self.station.transmitter.stop_repeating()
        if key.name == "escape":
            self._escape()
        elif state.provisional and action and action.anywhere and name != "quit":
            action.run(self)
        elif not self.touches.lets_key_through(key, name) or self._to_prompt(key, name, action):
            return
        elif not self._to_screen(key, name, action):
            self._to_entry_line(key, action)

    def _route_with_no_log(self, key: Key, name: str) -> None:
        if name == "quit" and not key.character:
            self.finish()
        elif key.name == "escape":
            self.screens.top.close_part()
        else:
            self._to_screen(key, name, None)

    def _escape(self) -> None:
        state, sending = self._state, self.sending
        self._line.stop()
        if sending and not isinstance(state.prompt, CwKeyboard):
            return
        if not sending and self.station.pointing.stop_turning():
            return
        if state.prompt:
            state.prompt = None
        elif not self.screens.top.close_part():
            self.screens.close_top()
        self.touches.tick()

    def _to_prompt(self, key: Key, name: str, action: Action | None) -> bool:
        """False if there is none, or the key has closed it and is for what lies beneath."""
        if not (prompt := self._state.prompt):
            return False
        try:
            used = prompt.press(key)
        finally:
            if prompt.closed and self._state.prompt is prompt:
                self._state.prompt = None
        if (
            action
            and action.anywhere
            and not key.character
            and (name != "quit" if prompt.closed else not used)
        ):
            action.run(self)
        elif name == "wipe" and not used:
            prompt.clear()
        return used or not prompt.closed

    def _to_screen(self, key: Key, name: str, action: Action | None) -> bool:
        screen = self.screens.top
        if name in screen.shortcuts and not (key.character and screen.takes_typing):
            self.screens.run_shortcut(screen.shortcuts[name])
        elif key.name in screen.moving_keys and not screen.takes_typing:
            screen.move(key.name)
        elif not screen.takes_typing:
            return False
        elif action and action.anywhere and not key.character and key.name not in screen.moving_keys:
            action.run(self)
        else:
            self.screens.press(key)
        return True

    def _to_entry_line(self, key: Key, action: Action | None) -> None:
        line = self._line
        if action and (key.character != "?" or line.fields.empty):  # mid-call, ? stands for a missed letter
            action.run(self)
        elif key.character:
            line.type(key.character)
        elif key.name in _EDITING_KEYS:
            line.edit(key.name)
        elif key.name == "enter" and self.screens.top.closes_on_enter and line.fields.empty:
            self.screens.top.confirm()
            self.screens.close_top()
        elif key.name == "enter":
            self.station.notices.clear()
            line.enter()
            if wanted := line.take_request():
                ACTIONS[wanted].run(self)

    def _paste(self, lines: list[str]) -> None:
        """As if typed, though it runs no action, and only its first line goes into a form."""
        text = "".join(filter(str.isprintable, " ".join(lines[0].split())))
        state = self._state
        if (
            self.screens.top.takes_typing
            and not (state.prompt or state.provisional)
            and self.screens.type(text)
        ):
            return
        steps = [partial(self._route, Key("", each, pasted=True)) for each in text]
        self.queue.put_first([*steps, partial(self._paste_on, lines[1:])])

    def _paste_on(self, lines: list[str]) -> None:
        if lines and not (self._state.prompt or self.screens.top.takes_typing):
            self.queue.put_first([partial(self._line.enter, pasted=True), partial(self._paste, lines)])

    @property
    def _line(self) -> EntryLine:
        return self.station.line

    @property
    def sending(self) -> bool:
        return self.session.has_log and self.station.transmitter.busy

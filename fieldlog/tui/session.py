"""One sitting at the keyboard: the open log, what is open over it, and where each key goes.

It knows nothing of terminals, so tests can drive it with keys and read its lines.
"""

from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from fieldlog.model.bugs import record_bug
from fieldlog.model.errors import FieldlogError
from fieldlog.services.closing import ClosingLog
from fieldlog.settings.preferences import Preferences
from fieldlog.station.alarms import AlarmMonitor
from fieldlog.station.entry.line import EntryLine
from fieldlog.station.location.clock import Clock
from fieldlog.station.logbook.unsaved import before_leaving
from fieldlog.station.station import Station
from fieldlog.station.survey import survey
from fieldlog.store.lock import locked
from fieldlog.tui import dialogs
from fieldlog.tui.actions import BY_KEY, usual_keys
from fieldlog.tui.lines import StyledLine, fit, to_height
from fieldlog.tui.operating import key_bar, operating_screen, safely
from fieldlog.tui.overlay import Key, Overlay, Question
from fieldlog.tui.setup import SetupForm

_EDITING_KEYS = ("tab", "shift+tab", "backspace", "delete", "left", "right", "home", "end")
_REOPEN_SECONDS = 0.5


class Session:
    station: Station
    line: EntryLine
    watch: AlarmMonitor

    def __init__(self, preferences: Preferences, start: Callable[[Station], None], clock: Clock) -> None:
        self.preferences = preferences
        self.overlays: list[Overlay] = []
        self.page_number = 0
        self.finished = False
        self.greeting = ""  # why the set-up screen has come up, if it is not the first time
        self.farewells: list[str] = []  # to print once the terminal is back
        self.wake: Callable[[], None] = lambda: None
        self.has_log = False
        self._start, self._clock = start, clock
        self._started = False
        self._held = ExitStack()
        self._closing: list[ClosingLog] = []

    def open_log(self, path: Path) -> None:
        """If the new log will not open, the old one stays."""
        for closing in [each for each in self._closing if each.book.path.resolve() == path.resolve()]:
            if not closing.let_go(_REOPEN_SECONDS):
                raise FieldlogError(
                    f"{path.name} is still being saved; try again when its disk has answered."
                )
            self._closing.remove(closing)
        with ExitStack() as held:
            held.enter_context(locked(path))
            station = Station(path, self.preferences, self._clock)
            self.close_log()
            self._held = held.pop_all()
        self.station, self.line, self.watch = (
            station,
            EntryLine(station),
            AlarmMonitor(station, self._left_unsaved),
        )
        self.has_log = True
        station.jobs.wake = lambda: self.wake()
        if self._started:
            self._start_station()

    def begin(self) -> None:
        """Start the devices. It is left until the screen is up."""
        self._started = True
        if self.has_log:
            self._start_station()
        else:
            self.new_log()

    def close_log(self) -> None:
        """It does not wait for the disk."""
        if self.has_log:
            self.has_log = False
            try:
                self.station.stop()
            finally:
                self._closing.append(ClosingLog(self.station.book, self.station.diagnostics, self._held))

    def close(self) -> None:
        while self.overlays:
            self.overlays.pop().close()
        self.close_log()
        for closing in self._closing:
            closing.give_up()
        while self._closing:
            self.farewells += self._closing.pop(0).farewells()
        self.preferences.finish_saving()

    def _left_unsaved(self) -> list[str]:
        """Of the logs that were open before this one."""
        books = [
            each.book for each in self._closing if each.book.saver.failing and each.book.unsaved_changes()
        ]
        return [f"{book.path.name}: {before_leaving(book)}" for book in books]

    def _start_station(self) -> None:
        self._start(self.station)
        self.station.remember_log()

    def show(self, overlay: Overlay) -> None:
        """A page takes the place of a page."""
        self.overlays = [each for each in self.overlays if each.takes_typing and not each.closed]
        self.overlays.append(overlay)
        self.page_number = 0

    def new_log(self) -> None:
        last = self.station.book.entry if self.has_log else None
        self.show(SetupForm(self.preferences, self.open_log, last, "" if last else self.greeting))

    def ask_to_quit(self) -> None:
        def leave() -> None:
            self.finished = True

        def question() -> str:
            unlogged = "" if self.line.fields.empty else " The line being typed is not logged."
            unsaved = " ".join(filter(None, [before_leaving(self.station.book), *self._left_unsaved()]))
            return f"{unsaved or 'The log is saved.'}{unlogged} Quit fieldlog? Y or N"

        if self.has_log:
            self.show(Question("Quit?", question, leave))
        else:
            leave()

    @property
    def overlay(self) -> Overlay | None:
        self.overlays = [each for each in self.overlays if not each.closed]
        return self.overlays[-1] if self.overlays else None

    def press(self, key: Key) -> None:
        if self.has_log:
            self.station.jobs.attempt(lambda: self._route(key))
            return
        try:
            if key.name in ("ctrl+q", "ctrl+c"):
                self.ask_to_quit()
            elif self.overlay:
                self.overlay.press(key)
        except Exception as error:
            record_bug(error)

    def paste(self, text: str) -> None:
        """As if typed, but only its first line goes into a form."""
        for number, words in enumerate(text.replace("\r\n", "\n").replace("\r", "\n").split("\n")):
            if number and self.overlay and self.overlay.takes_typing:
                break
            if number and self.has_log:
                self.station.jobs.attempt(lambda: self.line.enter(pasted=True))
            for character in " ".join(words.split()):
                if character.isprintable():
                    self.press(Key("space" if character == " " else "", character))

    def _route(self, key: Key) -> None:
        overlay, action, line = self.overlay, BY_KEY.get(key.name), self.line
        self.station.refresh()
        if key.name != "ctrl+r":
            self.station.transmitter.stop_repeating()
        if key.name == "escape":
            sending = self.station.transmitter.busy
            line.stop()
            if overlay and (not sending or isinstance(overlay, dialogs.CwKeyboard)):
                overlay.close()
                self.page_number = 0
        elif overlay and overlay.press(key):
            return
        elif self.overlay and self.overlay.takes_typing:
            if action and action.anywhere:
                action.run(self)
        elif action and (not key.character or line.fields.empty):  # mid-call, ? stands for a missed letter
            action.run(self)
        elif key.character:
            line.type(key.character)
        elif key.name in _EDITING_KEYS:
            line.edit(key.name)
        elif key.name == "enter" and overlay and overlay.closes_on_enter and line.fields.empty:
            overlay.close()
        elif key.name == "enter":
            self.station.notices.clear()
            line.enter()
            if wanted := line.take_request():
                self.show(
                    dialogs.location_prompt(line)
                    if wanted == "location"
                    else dialogs.operator_prompt(self.station)
                )

    def update(self) -> None:
        """Take in what the devices and the disk have done, and what the time brings."""
        if self.has_log and self._started:
            station = self.station
            station.jobs.drain()
            station.jobs.attempt(station.refresh)
            for step in (self.line.tick, station.tick, self.watch.look, partial(survey, station)):
                station.jobs.attempt(step)

    @property
    def has_work(self) -> bool:
        return self.has_log and self.station.book.rescoring

    def work(self) -> None:
        """A millisecond or so of what is too slow to do between two keys."""
        if self.has_log:
            self.station.jobs.attempt(self.station.book.rescore_a_little)

    @property
    def saving(self) -> bool:
        return self.has_log and self.station.book.saving

    def take_bell(self) -> bool:
        return self.has_log and self.station.notices.take_bell()

    def frame(self, width: int, height: int) -> list[StyledLine]:
        overlay = self.overlay
        if self.has_log:
            keys = usual_keys(self.station)
            lines = safely(operating_screen, self.line, self.watch, overlay, keys, width, height)
        else:
            title = fit(
                [(" fieldlog", "bar strong"), ("  the contest logger for mobiles and rovers", "bar")],
                width,
                "bar",
            )
            body = safely(overlay.draw, width, height - 2) if overlay else []
            lines = [title, *to_height(body, height - 2), key_bar(overlay.keys, width) if overlay else []]
        return to_height(lines, height)

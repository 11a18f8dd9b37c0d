"""One-line questions that come up during a QSO. They take each key at once, with no screen to open."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, datetime
from typing import NamedTuple

from fieldlog.formats.dates import readings
from fieldlog.model.errors import FieldlogError
from fieldlog.scoring.places import Places
from fieldlog.station.entry.commands import Commands
from fieldlog.station.entry.line import EntryLine
from fieldlog.station.entry.text_field import TextField
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.notices import Note
from fieldlog.station.radio.transmitter import Transmitter
from fieldlog.station.sharing.positions import NOT_SHARED, Positions
from fieldlog.tui.keys import Key
from fieldlog.tui.lines import StyledLine, with_cursor, wrapped
from fieldlog.tui.operating.key_bar import KeyHints
from fieldlog.tui.operating.panel import Panel, UpdateOrder


class PromptView(NamedTuple):
    title: str = ""  # empty when there is no prompt
    note: Note | None = None
    label: str = ""  # empty when there is nothing to type
    text: str = ""
    cursor: int | None = None


class PromptPanel(Panel[PromptView]):
    order, fits_its_lines = UpdateOrder.FIRST, True

    def update_frame(self, view: PromptView) -> None:
        self.display = bool(view.title)
        self.set_titles(view.title)

    def draw(self, view: PromptView, width: int, height: int) -> list[StyledLine]:
        field = with_cursor(view.text, view.cursor, width - len(view.label) - 4, "field")
        typed: StyledLine = [(f"{view.label} ", "title"), ("[", "frame"), *field, ("]", "frame")]
        said = wrapped(view.note.text, view.note.tone, width) if view.note else []
        return [typed, *said] if view.label else said


class Prompt(ABC):
    key_hints: KeyHints = (("enter", "OK"), ("escape", "Cancel"))

    def __init__(self) -> None:
        self.closed = False
        self._field = TextField()

    @abstractmethod
    def view(self) -> PromptView: ...

    @abstractmethod
    def press(self, key: Key) -> bool:
        """True if the key was used. Esc never arrives: it closes."""

    def clear(self) -> None:
        self._field.set("")


class TextPrompt(Prompt):
    def __init__(
        self,
        title: str,
        label: str,
        hint: str,
        submit: Callable[[str], None],
        text: str = "",
        upper: bool = True,
    ) -> None:
        super().__init__()
        self._title, self._label, self._hint, self._submit, self._upper = title, label, hint, submit, upper
        self._error = ""
        self._field.set(text)

    def view(self) -> PromptView:
        note = Note(self._error, "bad") if self._error else Note(self._hint, "dim")
        return PromptView(self._title, note, self._label, self._field.text, self._field.cursor)

    def press(self, key: Key) -> bool:
        self._error = ""
        if key.character:
            self._field.insert(key.character.upper() if self._upper else key.character)
        elif key.name == "enter":
            try:
                self._submit(self._field.text)
                self.closed = True
            except FieldlogError as error:
                self._error = str(error)
        else:
            return self._field.edit(key.name) or key.name in ("up", "down")
        return True


class Question(Prompt):
    """Only Y says yes, so that a key meant for a QSO cannot."""

    key_hints = (("y", "Yes"), ("n", "No"))

    def __init__(self, title: str, text: Callable[[], str], yes: Callable[[], None]) -> None:
        """The text is asked for at each drawing, since what it says may change."""
        super().__init__()
        self._title, self._text, self._yes = title, text, yes

    def view(self) -> PromptView:
        return PromptView(self._title, Note(self._text(), "warn"))

    def press(self, key: Key) -> bool:
        self.closed = True
        if key.pasted:
            return False
        if key.character.lower() == "y":
            self._yes()
        return key.character.lower() in ("y", "n") or not key.character


class CwKeyboard(Prompt):
    """Each word goes out when it is ended, so a slip can still be rubbed out."""

    key_hints = (("space", "Send the word"), ("enter", "Send and close"), ("escape", "Stop"))

    def __init__(self, transmitter: Transmitter) -> None:
        super().__init__()
        self._transmitter = transmitter

    def view(self) -> PromptView:
        return PromptView("Send CW", None, "Word", self._field.text, self._field.cursor)

    def press(self, key: Key) -> bool:
        if key.name in ("space", "enter"):
            word, self.closed = self._field.text, key.name == "enter"
            self.clear()
            if word:
                self._transmitter.send_text(word)
        elif key.character:
            self._field.insert(key.character.upper())
        else:
            return self._field.edit(key.name)
        return True


def location_prompt(places: Places, commands: Commands, line: EntryLine) -> Prompt:
    if not places.in_exchange:
        raise FieldlogError("This contest's exchange has no location.")

    def set_it(text: str) -> None:
        if text.strip() in ("", "GPS"):
            commands.follow_gps()
        else:
            commands.set_location(text)
        line.relocate()

    what = "A code or name; join a county line with /" if places.counties else f"A {places.wording.described}"
    return TextPrompt(
        "Set the location", places.wording.area.capitalize(), f"{what}. Empty follows the GPS.", set_it
    )


def operator_prompt(commands: Commands) -> Prompt:
    return TextPrompt(
        "Change operator", "Call", "It is logged with each QSO from now on.", commands.set_operator
    )


def note_prompt(logbook: LiveLog) -> Prompt:
    qso = logbook.last_qso
    if not qso:
        raise FieldlogError("A note goes on the last QSO, and there is none yet.")

    def save(text: str) -> None:
        noted = [replace(each, note=text.strip()) for each in logbook.as_they_stand([qso])]
        logbook.change(f"Noted on {qso.call}", noted)

    hint = "It stays out of the Cabrillo file."
    return TextPrompt(f"Note on {qso.call}", "Note", hint, save, qso.note, upper=False)


def talk_prompt(positions: Positions) -> Prompt:
    if not positions.membership.on:
        raise FieldlogError(NOT_SHARED)

    def tell(text: str) -> None:
        if text.strip():
            positions.tell(text.strip())

    return TextPrompt("Tell the other positions", "Say", "It is not transmitted.", tell, upper=False)


def paper_prompt(line: EntryLine, logbook: LiveLog, now: datetime) -> Prompt:
    def begin(text: str) -> None:
        days = set(readings(text).values())
        if len(days) != 1:
            raise FieldlogError("Write the date as 2026-09-12.")
        line.use_paper(datetime.combine(days.pop(), datetime.min.time(), UTC))

    running, period = logbook.score.running, logbook.scorer.period
    past = [each for year in (now.year - 1, now.year) for each in period.windows(year) if each.start <= now]
    day = (running or past[-1:])[0].start if running or past else now
    hint = "Of its first QSO. Set each location with Ctrl+L and each band as usual."
    return TextPrompt("Type in a paper log", "UTC date", hint, begin, f"{day:%Y-%m-%d}", upper=False)

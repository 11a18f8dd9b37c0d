"""The whole log: search it, and edit, delete or move what is found."""

from collections.abc import Callable, Sequence

from fieldlog.model.band import band_label
from fieldlog.model.errors import FieldlogError
from fieldlog.model.mode import Mode, mode_named
from fieldlog.model.qso import Qso
from fieldlog.model.text import counted
from fieldlog.scoring.score import Row
from fieldlog.station.logbook import corrections
from fieldlog.station.station import Station
from fieldlog.tui.chooser import Chooser
from fieldlog.tui.form import Field, Form, Values
from fieldlog.tui.lines import StyledLine
from fieldlog.tui.overlay import Key, Overlay
from fieldlog.tui.qso_form import qso_form
from fieldlog.tui.qso_rows import QsoTable

Numbered = tuple[int, Row]


def _searchable(qso: Qso) -> str:
    sides = (f"{side.serial} {side.name} {side.location}" for side in (qso.sent, qso.received))
    time = f"{qso.time.hour:02}{qso.time.minute:02}"
    return " ".join((time, band_label(qso.band), qso.mode, qso.call, *sides, qso.note, qso.operator)).lower()


class LogView(Chooser[Numbered]):
    keys = "Tab Mark a run  ^L Move/shift  ^D Delete  ^Z Undo  Enter Edit  Esc Close"

    def __init__(self, station: Station, show: Callable[[Overlay], None]) -> None:
        super().__init__("Log")
        self._station, self._show = station, show
        self._mark: int | None = None
        self._texts: list[str] = []
        # By identity, since an edit leaves the other QSOs as they were.
        self._known: dict[int, tuple[Qso, str]] = {}
        self._for: tuple[object, tuple[str, ...]] = None, ()
        self._found: list[Numbered] = []
        self._table = QsoTable(station.book, [], 0)
        self.searched()

    def searched(self) -> None:
        self.index, self._mark = self._station.book.shown.score.rows, None

    def items(self, words: tuple[str, ...]) -> list[Numbered]:
        shown = self._station.book.shown
        if self._for[0] is not shown or self._for[1] != words:
            rows = shown.last(shown.score.rows)
            if self._for[0] is not shown:
                self._texts = []
            if words and not self._texts:
                self._texts = [self._text(row.qso) + row.reason.lower() for row in rows]
            found: list[int] | range = range(len(rows))
            for word in words:
                found = [at for at in found if word in self._texts[at]]
            self._for, self._found = (shown, words), [(at + 1, rows[at]) for at in found]
        return self._found

    def _text(self, qso: Qso) -> str:
        if id(qso) not in self._known:
            self._known[id(qso)] = qso, f"{_searchable(qso)} "
        return self._known[id(qso)][1]

    def heading(self, width: int) -> list[StyledLine]:
        near = self.found[max(0, self.index - 60) : self.index + 60]
        self._table = QsoTable(self._station.book, [row for _, row in near], width)
        return [[(" ", "plain"), *self._table.heading()]]

    def row(self, item: Numbered, width: int) -> StyledLine:
        run = self._run() if self._mark is not None else []
        marked = bool(run) and run[0][0] <= item[0] <= run[-1][0]
        return [(">" if marked else " ", "warn"), *self._table.line(*item)]

    def _run(self) -> Sequence[Numbered]:
        found = self.found  # first, since it brings the index within range
        first, last = sorted((self.index, self.index if self._mark is None else self._mark))
        return found[first : last + 1]

    def _contacts(self) -> list[Qso]:
        """Every row of a county-line contact stands for the whole of it."""
        ids = dict.fromkeys(row.qso.id for _, row in self._run())
        if qsos := [qso for qso_id in ids if (qso := self._station.book.log.current(qso_id))]:
            return qsos
        raise FieldlogError("No QSO is selected.")

    def choose(self, item: Numbered) -> None:
        self._mark = None
        self._show(qso_form(self._station, self._contacts()[0]))

    def press(self, key: Key) -> bool:
        if key.name == "tab":
            self._mark = self.index if self._mark is None else None
        elif key.name == "ctrl+d":
            corrections.delete(self._station, *self._contacts())
            self._mark = None
        elif key.name == "ctrl+z":
            self._station.book.undo()
        elif key.name == "ctrl+l":
            self._show(self._move_form(self._contacts()))
        else:
            return super().press(key)
        return True

    def _move_form(self, qsos: list[Qso]) -> Form:
        def move(values: Values) -> None:
            shift, mode = corrections.parse_shift(values["shift"]), mode_named(values["mode"])
            corrections.move(
                self._station, qsos, values.get("location", ""), shift, mode, values["frequency"]
            )
            self._mark = None

        word = self._station.rules.places.wording.area
        fields = [
            Field(
                "location",
                "Sent from",
                f"The {word} they were really made from. Empty leaves it.",
                upper=True,
            ),
            Field("shift", "Shift time by", "Such as +11d, -6h or +1h30m. Empty leaves it."),
            Field("frequency", "Band", "Such as 40m, or a frequency. Empty leaves it."),
            Field("mode", "Mode", "", {"": "as it is"} | {mode.value: mode.value for mode in Mode}),
        ]
        return Form(
            f"Move {counted(len(qsos), 'QSO')}",
            fields[0 if self._station.location.matters else 1 :],
            {},
            move,
        )

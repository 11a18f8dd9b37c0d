"""The whole log: search it, and edit, delete or move what is found."""

from collections.abc import Callable, Iterator, Mapping
from typing import ClassVar

from textual import events
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.geometry import Region, Size
from textual.scroll_view import ScrollView
from textual.strip import Strip
from textual.widget import Widget

from fieldlog.model.errors import FieldlogError
from fieldlog.model.qso import Qso
from fieldlog.model.text import counted
from fieldlog.station.logbook import corrections
from fieldlog.station.logbook.entries import where_it_counts
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.logbook.search import LogSearch, Numbered
from fieldlog.station.notices import Note
from fieldlog.tui.lines import StyledLine, fit, width_of
from fieldlog.tui.operating.key_bar import KeyHints
from fieldlog.tui.operating.panel import Chosen, as_strip
from fieldlog.tui.operating.qso_rows import QsoTable, remarks
from fieldlog.tui.screens.base import Dialog, Notes, NotesPanel
from fieldlog.tui.screens.fields import TextInput, search_box
from fieldlog.tui.screens.qso_form import QsoForm, move_form

_NEAR = 60  # rows to either side, whose widths decide the columns


class QsoList(ScrollView, can_focus=False, inherit_bindings=False):
    """Only the rows in view are drawn. A DataTable would have to be given every row of a long log."""

    def __init__(self, logbook: LiveLog) -> None:
        super().__init__()
        self._logbook = logbook
        self.found: list[Numbered] = []
        self.index = 0
        self.mark: int | None = None  # the other end of a run
        self._table: tuple[object, QsoTable] | None = None

    @property
    def run(self) -> list[Numbered]:
        first, last = sorted((self.index, self.index if self.mark is None else self.mark))
        return self.found[first : last + 1]

    def show(self, found: list[Numbered], index: int) -> None:
        self.found = found
        self.virtual_size = Size(0, len(found) + 1)
        self.go_to(index)

    def go_to(self, index: int) -> None:
        self.index = max(0, min(index, len(self.found) - 1))
        self.call_after_refresh(self._keep_in_view)
        self._keep_in_view()
        self.refresh()

    def on_resize(self) -> None:
        self._keep_in_view()

    def on_click(self, event: events.Click) -> None:
        if event.y and (index := self.scroll_offset.y + event.y - 1) < len(self.found):
            self.go_to(index)
            if self.mark is None:
                self.post_message(Chosen("enter"))

    def is_cut_short(self) -> bool:
        """The current row."""
        return bool(self.found) and width_of(self._line(self.index)) > self.scrollable_content_region.width

    def render_line(self, y: int) -> Strip:
        width, index = self.scrollable_content_region.width, self.scroll_offset.y + y - 1
        line = [(" ", "plain"), *self._columns().heading()] if y == 0 else self._line(index)
        if y and index == self.index and self.found:
            line = fit([(text, "selected") for text, _ in line], width, "selected")
        return as_strip(line, width, self.app.theme)

    def _line(self, index: int) -> StyledLine:
        if index >= len(self.found):
            return []
        number, row = self.found[index]
        marked = self.mark is not None and min(self.mark, self.index) <= index <= max(self.mark, self.index)
        row, counts_in = where_it_counts(self._logbook, row)
        return [
            (">" if marked else " ", "warn"),
            *self._columns().line(number, row, self._logbook.was_refused(row.qso), counts_in),
        ]

    def _columns(self) -> QsoTable:
        top, width = self.scroll_offset.y, self.scrollable_content_region.width
        if not self._table or self._table[0] != (top, width, id(self.found)):
            near = [row for _, row in self.found[max(0, top - _NEAR) : top + 2 * _NEAR]]
            self._table = (top, width, id(self.found)), QsoTable(self._logbook.rules, near, width)
        return self._table[1]

    def _keep_in_view(self) -> None:
        self.scroll_to_region(Region(0, self.index, 1, 2), animate=False, immediate=True, x_axis=False)


class LogScreen(Dialog):
    AUTO_FOCUS = "Input"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "move(-1)"),
        Binding("down", "move(1)"),
        Binding("pageup", "page(-1)", priority=True),
        Binding("pagedown", "page(1)", priority=True),
        Binding("tab,shift+tab", "mark"),
    ]
    scrolls_by_pages = True
    key_hints: KeyHints = (
        ("tab", "Mark a run"),
        ("location", "Move/shift"),
        ("delete", "Delete"),
        ("undo", "Undo"),
        ("enter", "Edit"),
        ("escape", "Close"),
    )

    def __init__(self, logbook: LiveLog) -> None:
        super().__init__("Log")
        self._logbook, self._search = logbook, LogSearch()
        self._words, self._list = TextInput(), QsoList(logbook)
        self._box = Vertical(
            search_box(self._words),
            self._list,
            NotesPanel(self._remarks),
        )

    def content(self) -> Iterator[Widget]:
        yield self.boxed(self._box)

    @property
    def shortcuts(self) -> Mapping[str, Callable[[], None]]:
        return {
            "delete": self._delete,
            "undo": self._logbook.undo,
            "location": self._move,
            "wipe": self._words.clear,
        }

    def meaning_of(self, shortcut: str) -> str:
        if shortcut != "delete":
            return ""
        qsos = self._contacts()
        return (
            f"Delete the QSO with {qsos[0].call}" if len(qsos) == 1 else f"Delete {counted(len(qsos), 'QSO')}"
        )

    def on_mount(self) -> None:
        self._look(afresh=True)

    def update_widgets(self) -> None:
        if self.is_mounted:
            self._look()

    def on_input_changed(self) -> None:
        self._look(afresh=True)

    def on_input_submitted(self) -> None:
        self._look()
        self._unmark()
        for qso in self._logbook.as_they_stand(row.qso for _, row in self._list.run):
            self.app.push_screen(QsoForm(self._logbook, qso))

    def action_move(self, rows: int) -> None:
        self._look()
        self._list.go_to(self._list.index + rows)

    def action_page(self, pages: int) -> None:
        self.action_move(pages * max(1, self._list.size.height - 1))

    def action_mark(self) -> None:
        self._list.mark = self._list.index if self._list.mark is None else None
        self._list.refresh()

    def _unmark(self) -> None:
        self._list.mark = None
        self._list.refresh()

    def _look(self, afresh: bool = False) -> None:
        """A new search starts from the latest QSO."""
        rows, found = self._list, self._search.find(self._logbook.shown, self._words.value)
        if afresh:
            rows.mark = None
        if afresh or found is not rows.found:
            rows.show(found, len(found) if afresh else rows.index)
        place = f"{rows.index + 1} of {len(found)}" if found else "nothing found"
        if place != self._box.border_subtitle:
            self._box.border_subtitle = place

    def _contacts(self) -> list[Qso]:
        """Every row of a county-line contact stands for the whole of it."""
        self._look()
        ids = dict.fromkeys(row.qso.id for _, row in self._list.run)
        if qsos := [qso for qso_id in ids if (qso := self._logbook.log.current(qso_id))]:
            return qsos
        raise FieldlogError("No QSO is selected.")

    def _delete(self) -> None:
        corrections.delete(self._logbook, *self._contacts())
        self._unmark()

    def _move(self) -> None:
        self.app.push_screen(move_form(self._logbook, self._contacts(), self._unmark))

    def _remarks(self) -> Notes:
        if not (self._list.is_mounted and self._list.is_cut_short()):
            return ()
        row = self._list.found[self._list.index][1]
        return (Note("".join(text for text, _ in remarks(row)), "warn"),)

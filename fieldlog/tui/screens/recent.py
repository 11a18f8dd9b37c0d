"""Going back to another log."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.widget import Widget
from textual.widgets import OptionList
from textual.widgets.option_list import Option

from fieldlog.model.errors import FieldlogError
from fieldlog.settings.recent import recent_logs
from fieldlog.station.notices import Note
from fieldlog.tui.operating.key_bar import KeyHints
from fieldlog.tui.operating.panel import plain
from fieldlog.tui.screens.base import Dialog, Notes, NotesPanel
from fieldlog.tui.screens.fields import TextInput, search_box


class RecentLogs(Dialog):
    AUTO_FOCUS = "Input"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("up", "move(-1)"), Binding("down", "move(1)")]
    key_hints: KeyHints = (("Type", "Search"), ("Up/Down", "Move"), ("enter", "Open"), ("escape", "Close"))

    def __init__(self, current: Path, open_log: Callable[[Path], None]) -> None:
        self._logs = [path for path in recent_logs() if path.exists() and path != current.resolve()]
        if not self._logs:
            raise FieldlogError("No other log has been opened on this computer.")
        super().__init__("Recent logs")
        self._open_log, self._search, self._list = open_log, TextInput(), OptionList(compact=True)
        self._list.can_focus = False
        self._problem: Notes = ()

    def content(self) -> Iterator[Widget]:
        search = search_box(self._search)
        yield self.boxed(Vertical(search, self._list, NotesPanel(lambda: self._problem)))

    def on_mount(self) -> None:
        self.on_input_changed()

    def on_input_changed(self) -> None:
        words = self._search.value.lower().split()
        found = [path for path in self._logs if all(word in path.name.lower() for word in words)]
        self._list.set_options(Option(plain(f"{path.name}  in {path.parent}"), str(path)) for path in found)
        self._list.highlighted = 0 if found else None

    def action_move(self, step: int) -> None:
        if self._list.highlighted is not None:
            self._list.highlighted = max(0, self._list.highlighted + step)

    def on_input_submitted(self) -> None:
        if option := self._list.highlighted_option:
            self._open(option)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self._open(event.option)

    def _open(self, option: Option) -> None:
        try:
            self._open_log(Path(str(option.id)))
        except FieldlogError as error:
            self._problem = (Note(str(error), "bad"),)
        else:
            self.close()

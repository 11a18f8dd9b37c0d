"""The box that a screen's own widgets go in, and the pages that are only read."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from textual.app import ComposeResult
from textual.containers import Container, VerticalScroll
from textual.widget import Widget

from fieldlog.station.notices import Note
from fieldlog.tui.lines import StyledLine, folded, wrapped
from fieldlog.tui.operating.frame import FramedScreen
from fieldlog.tui.operating.key_bar import KeyHints
from fieldlog.tui.operating.panel import Panel, UpdateOrder, plain

STYLE_SHEET = Path(__file__).with_name("screens.tcss")
_MOST_NOTES = 500
Notes = tuple[Note, ...]


class Scroller(VerticalScroll, can_focus=False, inherit_bindings=False):
    """The screen decides what the arrow keys do."""

    def move(self, key: str) -> None:
        page = max(1, self.size.height - 1)
        rows = {"up": -1, "down": 1, "pageup": -page, "pagedown": page}[key]
        self.scroll_relative(y=rows, animate=False, immediate=True)


class NotesPanel(Panel[Notes]):
    order, fits_its_lines = UpdateOrder.AFTER_A_CHARACTER, True

    def draw(self, view: Notes, width: int, height: int) -> list[StyledLine]:
        return [line for note in view for line in wrapped(note.text, note.tone, width - 1, indent=2)]


class LinesPanel(Panel[list[StyledLine]]):
    """A line's first span is a column, which what is folded keeps clear of."""

    fits_its_lines = True

    def draw(self, view: list[StyledLine], width: int, height: int) -> list[StyledLine]:
        return [part for line in view for part in folded(line, width, len(line[0][0]) if line[1:] else 0)]


class Dialog(FramedScreen):
    CSS_PATH = STYLE_SHEET

    def __init__(self, heading: str) -> None:
        super().__init__()
        self.heading = heading

    def content(self) -> Iterator[Widget]:
        raise NotImplementedError

    def compose(self) -> ComposeResult:
        yield from self.top()
        yield Container(*self.content(), classes="room")
        yield from self.bottom()

    def boxed(self, box: Widget) -> Widget:
        box.border_title = plain(self.heading)
        return box.add_class("dialog")

    def close(self) -> None:
        if self.is_active:
            self.app.pop_screen()


class Page(Dialog):
    """Something to read. Typing still goes to the entry line below it."""

    takes_typing = False
    closes_on_enter = True  # which is how one dismisses a page, and must not end in a CQ
    scrolls_by_pages = True
    key_hints: KeyHints = (("Up/Down", "Scroll"), ("escape", "Close"))

    def __init__(self, heading: str, make_panel: Callable[[], Widget]) -> None:
        super().__init__(heading)
        self._make_panel = make_panel

    def content(self) -> Iterator[Widget]:
        yield self.boxed(Scroller(self._make_panel()))

    def move(self, key: str) -> None:
        self.query_one(Scroller).move(key)


class NotesPage(Page):
    def __init__(self, heading: str, notes: Callable[[], Sequence[Note]]) -> None:
        """The notes are asked for at each drawing."""
        super().__init__(heading, lambda: NotesPanel(lambda: self._shown(notes())))

    def _shown(self, notes: Sequence[Note]) -> Notes:
        shown = [Note(self.views.reword(note.text), note.tone) for note in notes[:_MOST_NOTES]]
        if notes[_MOST_NOTES:]:
            shown.append(Note(f"And {len(notes) - _MOST_NOTES:,} more, which the command line lists.", "dim"))
        return tuple(shown)

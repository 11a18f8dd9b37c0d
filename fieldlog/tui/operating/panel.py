"""A widget that draws one small, immutable view as lines of plain text."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, ClassVar, Generic, Self, TypeVar

from rich.segment import Segment
from textual.content import Content
from textual.geometry import Region, Size
from textual.message import Message
from textual.strip import Strip
from textual.widget import Widget

from fieldlog.model.bugs import record_bug
from fieldlog.model.text import one_line
from fieldlog.tui.lines import StyledLine, fit
from fieldlog.tui.themes import styles

View = TypeVar("View")
_FAILED: list[StyledLine] = [[(" This part of the screen has failed. Logging goes on.", "warn")]]


class UpdateOrder(IntEnum):
    """When a panel is brought up to date. What the operator waits for is drawn before the rest is known."""

    FIRST = 1
    AFTER_A_CHARACTER = 2
    LAST = 3  # typing alone does not change it


@dataclass
class Chosen(Message):
    """An action, or a key by its name, from a touch or the menu."""

    name: str


@dataclass
class QsoChosen(Message):
    qso_id: str


class Confirmed(Message):
    pass


def as_strip(line: StyledLine, width: int, theme: str) -> Strip:
    style = styles(theme)
    return Strip([Segment(text, style[role]) for text, role in fit(line, width) if text])


def plain(text: str) -> Content:
    """For one of Textual's widgets, which would read a string as markup."""
    return Content(one_line(text))


class Panel(Widget, Generic[View]):
    """Only the rows that have changed are drawn again. A fault in one panel leaves the others working."""

    order: ClassVar[UpdateOrder] = UpdateOrder.LAST
    fits_its_lines: ClassVar[bool] = False  # its height is `auto`, and `draw` is given none

    def __init__(self, look: Callable[[], View], classes: str = "") -> None:
        self._strips: tuple[object, list[Strip]] | None = None
        super().__init__(classes=classes)
        self._look = look
        self.view: View | None = None  # also None if looking has failed
        self._lines: list[StyledLine] = []
        self._drawn_at: tuple[int, int] | None = None
        self._titles = "", ""
        self._take(self._looked())

    def draw(self, view: View, width: int, height: int) -> list[StyledLine]:
        raise NotImplementedError

    def update_frame(self, view: View) -> None:
        """Set whatever of the widget is not its lines, such as its titles."""

    def set_titles(self, top: str, bottom: str = "") -> None:
        if (top, bottom) != self._titles:
            self._titles = top, bottom
            self.border_title, self.border_subtitle = (
                plain(text) if text else None for text in (top, bottom)
            )

    def update(self) -> bool:
        """True if its view has changed."""
        if (view := self._looked()) == self.view:
            return False
        self._take(view)
        self.redraw()
        return True

    def redraw(self) -> None:
        if not self._drawn_at:
            return
        old, (width, height) = self._lines, self._drawn_at
        new = self._lines = self._drawn(width, height)
        if len(old) != len(new):
            self.refresh(layout=self.fits_its_lines)
        elif changed := [Region(0, y, width, 1) for y, line in enumerate(new) if line != old[y]]:
            self.refresh(*changed)

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return len(self._lines_at(width, 0))

    def refresh(self, *regions: Region, **options: Any) -> Self:
        self._strips = None
        return super().refresh(*regions, **options)

    def render_lines(self, crop: Region) -> list[Strip]:
        """Textual asks every panel for these whenever one has changed."""
        asked = crop, self.outer_size, self.app.theme
        if not self._strips or self._strips[0] != asked:
            self._strips = asked, super().render_lines(crop)
        return self._strips[1]

    def render_line(self, y: int) -> Strip:
        width, height = self.size
        lines = self._lines_at(width, 0 if self.fits_its_lines else height)
        return as_strip(lines[y] if y < len(lines) else [], width, self.app.theme)

    def _lines_at(self, width: int, height: int) -> list[StyledLine]:
        if (width, height) != self._drawn_at:
            self._drawn_at, self._lines = (width, height), self._drawn(width, height)
        return self._lines

    def _looked(self) -> View | None:
        try:
            return self._look()
        except Exception as error:
            record_bug(error)
            return None

    def _take(self, view: View | None) -> None:
        self.view = view
        if view is not None:
            self.update_frame(view)

    def _drawn(self, width: int, height: int) -> list[StyledLine]:
        try:
            return _FAILED if self.view is None else self.draw(self.view, width, height)
        except Exception as error:
            record_bug(error)
            return _FAILED

"""What every screen has: the status, the alerts, the entry line and the key bar; and how it takes keys."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any, ClassVar, Protocol, cast

from textual.app import App
from textual.screen import Screen
from textual.widget import Widget

from fieldlog.tui.operating.alerts import AlertsPanel
from fieldlog.tui.operating.entry_line import EntryLinePanel
from fieldlog.tui.operating.hints_panel import HintsPanel
from fieldlog.tui.operating.key_bar import ConfirmationPanel, KeyBar, KeyHints
from fieldlog.tui.operating.panel import Panel, UpdateOrder
from fieldlog.tui.operating.prompts import PromptPanel
from fieldlog.tui.operating.status_bar import StatusBar, TitleBar
from fieldlog.tui.operating.views import Views


class _HasViews(Protocol):
    views: Views


class FramedScreen(Screen[None]):
    BLANK = True  # there is nothing of its own to draw
    covers_the_log: ClassVar[bool] = True
    takes_typing: ClassVar[bool] = True  # or else typing goes on in the entry line below it
    closes_on_enter: ClassVar[bool] = False  # unless something has been typed under it
    scrolls_by_pages: ClassVar[bool] = False
    key_hints: KeyHints = ()

    @property
    def views(self) -> Views:
        return cast(_HasViews, self.app).views

    @property
    def moving_keys(self) -> tuple[str, ...]:
        """Those that are its own, whatever else they do."""
        if not self.covers_the_log:
            return ()
        return ("up", "down", "pageup", "pagedown") if self.scrolls_by_pages else ("up", "down")

    @property
    def shortcuts(self) -> Mapping[str, Callable[[], None]]:
        """The actions that mean something else here, by name."""
        return {}

    def meaning_of(self, shortcut: str) -> str:
        """For the confirmation of a risky one."""
        return ""

    def move(self, key: str) -> None:
        """One of its `moving_keys`, for a screen that does not take the typing."""

    def confirm(self) -> None:
        """Enter is about to close it."""

    def close_part(self) -> bool:
        """Esc closes a list that has dropped down before it closes the screen."""
        return False

    async def until_ready(self) -> None:
        """Until it has caught up with what has been typed, and can be given a key that acts on that."""

    def update_panels(self, order: UpdateOrder) -> None:
        if order is UpdateOrder.LAST:
            self.update_widgets()
        if order is UpdateOrder.AFTER_A_CHARACTER:
            self.set_class(self.views.provisional and self.covers_the_log, "provisional")
        changed = {panel for panel in self._panels() if panel.order is order and panel.update()}
        if changed and order is UpdateOrder.FIRST:
            self._draw_now(changed)

    def _draw_now(self, panels: set[Panel[Any]]) -> None:
        """Textual would draw them after three messages and a timer, which is a quarter of a key's time."""
        widgets = self._dirty_widgets | panels  # it forgets those that were waiting, so they are drawn too
        # A batch drops what is drawn. A widget that is yet to be laid out would hide what its coming moves.
        if not self.app._batch_count and widgets <= self._compositor.visible_widgets.keys():
            self._compositor.update_widgets(widgets)
            self._compositor_refresh()

    def update_widgets(self) -> None:
        """Those that are not panels."""

    def on_mount(self) -> None:
        self.app.theme_changed_signal.subscribe(self, self._repaint)

    def on_unmount(self) -> None:
        self.app.theme_changed_signal.unsubscribe(self)  # or it would keep every screen that was ever open

    def top(self) -> Iterator[Widget]:
        if not self.views.has_log:
            yield TitleBar(lambda: "the contest logger for mobiles and rovers")
            return
        yield StatusBar(partial(self.views.status, with_location=self.covers_the_log))
        if self.covers_the_log:
            yield AlertsPanel(partial(self.views.alerts, most_rows=1))

    def bottom(self) -> Iterator[Widget]:
        views = self.views
        if views.has_log:
            yield PromptPanel(views.prompt, classes="prompt")
            yield ConfirmationPanel(views.confirmation, classes="confirmation")
            yield EntryLinePanel(partial(views.entry_line, self.takes_typing))
            yield HintsPanel(partial(views.hints, self.takes_typing, self.covers_the_log))
        yield KeyBar(lambda: views.keys(self.key_hints, self.takes_typing), classes="keys")

    def _panels(self) -> list[Panel[Any]]:
        return [node for node in self.walk_children() if isinstance(node, Panel)]

    def _repaint(self, _: object) -> None:
        for panel in self._panels():
            panel.refresh()


def top_screen(app: App[None]) -> FramedScreen:
    return cast(FramedScreen, app.screen)

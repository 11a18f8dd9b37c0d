"""The operating screen: which panel goes where, at any size. operating.tcss has their sizes."""

from collections.abc import Iterator
from typing import NamedTuple

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.widget import Widget

from fieldlog.tui.operating.alerts import AlertsPanel, AlertsView
from fieldlog.tui.operating.bands_panel import BandsPanel, BandsView
from fieldlog.tui.operating.frame import FramedScreen
from fieldlog.tui.operating.location_panel import HoursPanel, LocationPanel
from fieldlog.tui.operating.log_panel import LogPanel
from fieldlog.tui.operating.map_panel import MapPanel
from fieldlog.tui.operating.multipliers import MultipliersPanel
from fieldlog.tui.operating.positions_panel import PositionsPanel, PositionsView
from fieldlog.tui.operating.score_panel import ScorePanel
from fieldlog.tui.operating.spots_panel import SpotsPanel, SpotsView


class Arrangement(NamedTuple):
    size: str  # tiny, narrow, usual, wide or roomy
    tall: bool
    by_the_hour: bool
    has_multipliers: bool
    is_shared: bool
    runs_bands: bool


def _size_of(width: int, height: int) -> str:
    if height < 16:
        return "tiny"
    if width >= 120 and height >= 35:
        return "roomy"
    return "wide" if width >= 116 else "usual" if width >= 76 else "narrow"


class OperatingScreen(FramedScreen):
    covers_the_log = takes_typing = False
    _arranged: Arrangement | None = None

    def update_widgets(self) -> None:
        if self.views.has_log and self._arrangement() != self._arranged:
            self.refresh(recompose=True)

    def make_afresh(self) -> None:
        """At the next update."""
        self._arranged = None

    def compose(self) -> ComposeResult:
        if not self.views.has_log:
            return
        arranged = self._arranged = self._arrangement()
        yield from self.top()
        yield from self._roomy(arranged) if arranged.size == "roomy" else self._compact(arranged)
        yield from self.bottom()

    def _compact(self, arranged: Arrangement) -> Iterator[Widget]:
        views, sizes = self.views, f"{arranged.size} {'tall' if arranged.tall else ''}"
        if arranged.size == "narrow":
            yield self._place(arranged, sizes)
            yield ScorePanel(views.score, sizes)
        elif arranged.size != "tiny":
            yield Horizontal(
                self._place(arranged, sizes), ScorePanel(views.score, sizes), classes=f"top {sizes}"
            )
        if arranged.is_shared and arranged.size != "tiny":
            yield PositionsPanel(self._positions)
        yield AlertsPanel(self._alerts)
        if arranged.runs_bands and arranged.size != "tiny":
            yield BandsPanel(self._bands)
        log: Widget = LogPanel(views.log)
        if arranged.size == "wide" and arranged.has_multipliers:
            log = Horizontal(log, MultipliersPanel(views.multipliers, sizes))
        # The two share what is left, so that spots can crowd out neither the log nor the entry line.
        yield log if arranged.size == "tiny" else Vertical(SpotsPanel(self._spots), log)

    def _roomy(self, arranged: Arrangement) -> Iterator[Widget]:
        views = self.views
        multipliers = [MultipliersPanel(views.multipliers, "roomy")] if arranged.has_multipliers else []
        others = [PositionsPanel(self._positions)] if arranged.is_shared else []
        above = [self._place(arranged, "tall"), *multipliers, *others]
        bands = [BandsPanel(self._bands)] if arranged.runs_bands else []
        yield Horizontal(
            Vertical(*above, AlertsPanel(self._alerts), *bands, SpotsPanel(self._spots), LogPanel(views.log)),
            Vertical(ScorePanel(views.score, "roomy"), MapPanel(views.map), classes="side"),
        )

    def _place(self, arranged: Arrangement, sizes: str) -> Widget:
        views = self.views
        return (
            HoursPanel(views.hours, sizes) if arranged.by_the_hour else LocationPanel(views.location, sizes)
        )

    def _alerts(self) -> AlertsView:
        return self.views.alerts(most_rows=4 if self.app.size.height >= 24 else 3)

    def _bands(self) -> BandsView:
        height = self.app.size.height
        return self.views.bands(most_rows=1 if height < 24 else 3 if height < 32 else 4)

    def _spots(self) -> SpotsView:
        height = self.app.size.height
        return self.views.spots(most_rows=1 if height < 24 else 2 if height < 32 else 4)

    def _positions(self) -> PositionsView:
        return self.views.positions(most_rows=3 if self.app.size.height >= 24 else 1)

    def _arrangement(self) -> Arrangement:
        (width, height), rules = self.app.size, self.views.rules
        return Arrangement(
            size=_size_of(width, height),
            tall=height >= 32 and width >= 100,
            by_the_hour=bool(rules.score.best_hours) and not rules.places.in_exchange,
            has_multipliers=bool(rules.multipliers),
            is_shared=self.views.is_shared,
            runs_bands=rules.is_vhf,
        )

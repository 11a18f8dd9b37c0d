"""How the contest is going: multipliers, locations, rate and map, on four tabs."""

from collections.abc import Callable, Iterator, Mapping
from datetime import datetime, timedelta
from typing import NamedTuple

from rich.text import Text
from textual.containers import Vertical
from textual.widget import Widget
from textual.widgets import DataTable, TabbedContent, TabPane

from fieldlog.model.text import one_line
from fieldlog.scoring.rates import counts, hourly_rate
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.logbook.snapshot import LogSnapshot
from fieldlog.tui.lines import StyledLine
from fieldlog.tui.operating.key_bar import KeyHints
from fieldlog.tui.operating.map_panel import MapPanel
from fieldlog.tui.operating.multipliers import MultipliersList
from fieldlog.tui.operating.panel import Panel, plain
from fieldlog.tui.operating.score_panel import time_left
from fieldlog.tui.screens.base import Dialog, Scroller

_TABS = ("multipliers", "locations", "rate", "map")
_MOST_BARS = 100


class RateView(NamedTuple):
    bars: tuple[int, ...]  # QSOs an hour in each ten minutes, the latest last
    rates: str
    time_left: str


class RateChart(Panel[RateView]):
    def draw(self, view: RateView, width: int, height: int) -> list[StyledLine]:
        bars = view.bars[-max(1, (width - 6) // 3) :]
        top, rows = max(30, -(-max(bars) // 30) * 30), max(2, height - 3)
        lines: list[StyledLine] = [[(view.rates, "strong"), (f"   {view.time_left}", "plain")]]
        for row in range(rows - 1, -1, -1):
            halves = (-(-bar * rows * 2 // top) - row * 2 for bar in bars)
            cells = "".join("██ " if half >= 2 else "▄▄ " if half == 1 else "   " for half in halves)
            label = f"{top * (row + 1) // rows}" if row in (rows - 1, rows // 2 - 1) else ""
            lines.append([(f"{label:>4}│", "dim"), (cells, "good")])
        ago = f"{len(bars) * 10 // 60}:{len(bars) * 10 % 60:02} ago"
        return [
            *lines,
            [("   0└" + "─" * 3 * len(bars), "dim")],
            [(f"     {ago.ljust(3 * len(bars) - 4)}now", "dim")],
        ]


def rate_view(logbook: LiveLog, now: datetime) -> RateView:
    qsos = logbook.scorer.qsos
    return RateView(
        tuple(count * 6 for count in counts(qsos, now, timedelta(minutes=10), _MOST_BARS)),
        f"Last 10 min {hourly_rate(qsos, now, 10)}/h   Last hour {hourly_rate(qsos, now, 60)}/h",
        time_left(logbook, now),
    )


class LocationsTable(DataTable[Text], can_focus=False):
    def __init__(self, logbook: LiveLog) -> None:
        super().__init__(show_cursor=False)
        self._logbook = logbook
        self._filled_from: tuple[LogSnapshot, int] | None = None

    def fill(self) -> None:
        logbook, scorer, width = self._logbook, self._logbook.scorer, self.app.size.width
        if (logbook.shown, width) == self._filled_from:
            return
        self._filled_from = logbook.shown, width
        alone = logbook.rules.score.each_location or scorer.station_type.scores_each_location
        headings = "From", "", "QSOs", "Points", "Mults", "Score" if alone else "Bonus", ""
        rows = []
        for place in logbook.shown.locations.values():
            numbers = place.qsos, place.points, place.multipliers, place.score if alone else place.bonus
            rows.append(
                (
                    Text(one_line(place.code)),
                    Text(place.name[: max(0, width - 50)]),
                    *(Text(f"{number:,}", justify="right") for number in numbers),
                    Text(f"need {place.short_by}", "bold")
                    if place.short_by
                    else Text("done" if place.goal else ""),
                )
            )
        self.clear(columns=True)
        # Textual would measure the columns later, and for good keep whatever it had drawn before that.
        for heading, *cells in zip(map(Text, headings), *rows, strict=True):
            self.add_column(heading, width=max(each.cell_len for each in (heading, *cells)))
        self.add_rows(rows)


class TablesScreen(Dialog):
    """Typing still goes to the entry line below it."""

    AUTO_FOCUS = ""
    takes_typing = False
    scrolls_by_pages = True

    def __init__(self, logbook: LiveLog, now: Callable[[], datetime], first: str) -> None:
        super().__init__("Tables")
        self._logbook, self._now, self._first = logbook, now, first
        self._tabs, self._locations = TabbedContent(initial=first), LocationsTable(logbook)

    def content(self) -> Iterator[Widget]:
        views, places = self.views, self._logbook.rules.places
        panes = {
            "Multipliers": Scroller(MultipliersList(views.multipliers)),
            f"By {places.wording.area}": Scroller(self._locations),
            "QSOs an hour": RateChart(lambda: rate_view(self._logbook, self._now())),
            "Map": MapPanel(views.map, places.map_km),
        }
        for name, (title, widget) in zip(_TABS, panes.items(), strict=True):
            self._tabs.compose_add_child(TabPane(plain(title), widget, id=name))
        self._name_keys(self._first)
        yield Vertical(self._tabs, classes="dialog tables")

    @property
    def shortcuts(self) -> Mapping[str, Callable[[], None]]:
        return {"tables": self._next_tab}

    def update_widgets(self) -> None:
        if self.is_mounted:
            self._name_keys(self._tabs.active)
            self._locations.fill()

    def move(self, key: str) -> None:
        if self._tabs.active == "map":
            self.query_one(MapPanel).zoom(-1 if key.endswith("up") else 1)
        for scroller in self._tabs.get_pane(self._tabs.active).query(Scroller):
            scroller.move(key)

    def _next_tab(self) -> None:
        self._tabs.active = _TABS[(_TABS.index(self._tabs.active) + 1) % len(_TABS)]

    def _name_keys(self, tab: str) -> None:
        moving: KeyHints = (
            (("up", "Zoom in"), ("down", "Zoom out")) if tab == "map" else (("Up/Down", "Scroll"),)
        )
        self.key_hints = (*moving, ("tables", "Next page"), ("escape", "Close"))

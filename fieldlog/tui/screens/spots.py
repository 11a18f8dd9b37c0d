"""Everybody who is on, on every band, with a cursor to choose one."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from textual import events
from textual.widget import Widget

from fieldlog.model.band import BANDS, show_frequency
from fieldlog.station.radio.radio import Radio
from fieldlog.station.spotting.band_map import Listed
from fieldlog.station.spotting.spotter import Spotter
from fieldlog.station.spotting.wanted import AT_THE_DIAL_HZ
from fieldlog.tui.lines import StyledLine, fit, flowed, wrapped
from fieldlog.tui.operating.key_bar import KeyHints
from fieldlog.tui.operating.panel import Chosen, Panel
from fieldlog.tui.operating.spots_panel import VALUE_ROLES, report_of
from fieldlog.tui.screens.base import Dialog

_NOBODY = (
    "Nobody is listed. A call that you type while tuning is listed when you wipe it, log it or tune on. "
    "For spots, give a cluster under Spots and beacons, in the menu."
)
_HEADINGS = f"{'Frequency':>10} {'Call':<13}{'Mode':<5}{'Mark':<7}{'QTH':<8}{'Age':>3} From"
_REPORT_ROWS = 2


class _View(NamedTuple):
    """It tells only when to draw again. The stations that fit are scored then."""

    circumstances: object
    chosen: Listed | None
    reports: tuple[str, ...]
    minute: int


class _List(Panel[_View]):
    def __init__(self, spotter: Spotter, start_hz: int, steady: Callable[[], float]) -> None:
        self._spotter, self._steady = spotter, steady
        self._cursor: Listed | None = None
        self._start_hz, self._top = start_hz, 0
        self._rows: list[Listed | None] = []  # as they were last drawn
        super().__init__(self._viewed)

    @property
    def chosen(self) -> Listed | None:
        """The same station, however the list changes round it."""
        stations, cursor = self._spotter.band_map.by_frequency, self._cursor
        same = (each for each in stations if cursor and _is_the_same(each, cursor))
        at = bisect_left(stations, cursor.hz if cursor else self._start_hz, key=lambda each: each.hz)
        self._cursor = next(same, None) or (stations[min(at, len(stations) - 1)] if stations else None)
        return self._cursor

    def move(self, rows: int) -> None:
        if chosen := self.chosen:
            stations = self._spotter.band_map.by_frequency
            self._cursor = stations[max(0, min(stations.index(chosen) + rows, len(stations) - 1))]

    def on_click(self, event: events.Click) -> None:
        if (at := event.get_content_offset(self)) and at.y < len(self._rows):
            if (touched := self._rows[at.y]) and self._cursor and _is_the_same(touched, self._cursor):
                self.post_message(Chosen("next_spot"))
            self._cursor = touched or self._cursor

    def _viewed(self) -> _View:
        spotter, now = self._spotter, self._steady()
        reports = tuple(report_of(each, now) for each in reversed(spotter.band_map.reports))
        return _View(spotter.wanted.circumstances, self.chosen, reports, int(now // 20))

    def draw(self, view: _View, width: int, height: int) -> list[StyledLine]:
        heard = [[(f"Heard by {text}" if not at else text, "good")] for at, text in enumerate(view.reports)]
        above, stations = flowed(heard, width)[:_REPORT_ROWS], self._spotter.band_map.by_frequency
        if not (chosen := self.chosen):
            self._rows = []
            return [*above, *wrapped(_NOBODY, "plain", width - 1)]
        above.append([(_HEADINGS, "title")])
        room, at = max(1, height - len(above)), stations.index(chosen)
        self._top = max(0, at - room + 1, min(self._top, at, len(stations) - room))
        shown = stations[self._top : self._top + room]
        self._rows = [*(None for _ in above), *shown]
        return [*above, *(self._row(each, each is chosen, width) for each in shown)]

    def _row(self, listed: Listed, is_chosen: bool, width: int) -> StyledLine:
        valued, minutes = self._spotter.wanted.of(listed), int((self._steady() - listed.at) // 60)
        source = f"{listed.spotter}: {listed.comment}".removesuffix(": ") if listed.spotter else "typed here"
        facts = f"{show_frequency(listed.hz):>9} {listed.call:<12} {listed.mode:<4} {valued.value:<6} "
        text = f"{'>' if is_chosen else ' '}{facts}{valued.location:<7} {minutes:>2}m {source}"
        role = "selected" if is_chosen else VALUE_ROLES.get(valued.value, "dim")
        return fit([(text, role)], width, role)


def _is_the_same(one: Listed, other: Listed) -> bool:
    return (one.call, one.band, one.mode) == (other.call, other.band, other.mode)


class SpotsPage(Dialog):
    """Typing still goes to the entry line below it."""

    takes_typing = False
    closes_on_enter = scrolls_by_pages = True
    key_hints: KeyHints = (("Up/Down", "Choose"), ("next_spot", "or Enter tunes to it"), ("escape", "Close"))

    def __init__(self, spotter: Spotter, radio: Radio, steady: Callable[[], float]) -> None:
        super().__init__("Who is on")
        start_hz = radio.hz - AT_THE_DIAL_HZ if radio.hz or not radio.band else BANDS[radio.band].low_hz
        self._spotter, self._list = spotter, _List(spotter, start_hz, steady)

    def content(self) -> Iterator[Widget]:
        yield self.boxed(self._list)

    @property
    def shortcuts(self) -> Mapping[str, Callable[[], None]]:
        return {"next_spot": self._tune_and_close}

    def meaning_of(self, shortcut: str) -> str:
        return f"Tune to {chosen.call}" if shortcut == "next_spot" and (chosen := self._list.chosen) else ""

    def move(self, key: str) -> None:
        page = max(1, self._list.size.height - _REPORT_ROWS - 1)
        self._list.move({"up": -1, "down": 1, "pageup": -page, "pagedown": page}[key])

    def confirm(self) -> None:
        if chosen := self._list.chosen:
            self._spotter.call(chosen)

    def _tune_and_close(self) -> None:
        self.confirm()
        self.close()

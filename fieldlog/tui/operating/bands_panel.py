"""The bands that each recent station is still needed on from here, and those that it is known to have."""

from collections.abc import Sequence
from typing import NamedTuple

from textual import events

from fieldlog.model.band import band_label
from fieldlog.station.entry.needs import Need
from fieldlog.tui.lines import Span, StyledLine, fit, folded, width_of
from fieldlog.tui.operating.panel import Chosen, Panel

MOST_STATIONS = 12
_GAP: Span = " │", "dim"


class BandsView(NamedTuple):
    here: str
    carried: tuple[str, ...]
    stations: tuple[Need, ...]  # the latest first
    most_rows: int = 0


class BandsPanel(Panel[BandsView]):
    """A touch opens them all."""

    fits_its_lines = True

    def draw(self, view: BandsView, width: int, height: int) -> list[StyledLine]:
        if not view.stations:
            return []
        stations = _stations(view, width)
        across = max(1, (width + len(_GAP[0])) // (max(map(width_of, stations)) + len(_GAP[0])))
        rows = [
            [span for station in stations[at : at + across] for span in (_GAP, *station)][1:]
            for at in range(0, len(stations), across)
        ]
        legend = [_legend(view)] if view.most_rows > 1 else []
        return [*legend, *[part for row in rows for part in folded(row, width, 2)][: view.most_rows]]

    def on_click(self, event: events.Click) -> None:
        self.post_message(Chosen("bands"))


class BandsList(Panel[BandsView]):
    fits_its_lines = True

    def draw(self, view: BandsView, width: int, height: int) -> list[StyledLine]:
        if not view.stations:
            return [[("Nobody has been worked yet.", "dim")]]
        return [
            _legend(view),
            *(row for station in _stations(view, width) for row in folded(station, width, 2)),
        ]


def _legend(view: BandsView) -> StyledLine:
    return [(f" Needed from {view.here or 'here'}", "title"), ("   * known to have it   - worked", "dim")]


def _stations(view: BandsView, width: int) -> list[StyledLine]:
    """Each band keeps a column of its own, if there is room for that."""
    call_width = min(13, max(len(need.call) for need in view.stations))
    lines = [_station(need, view.carried, call_width) for need in view.stations]
    if width_of(lines[0]) <= width:
        return lines
    return [_station(need, need.bands, call_width) for need in view.stations]


def _station(need: Need, bands: Sequence[str], call_width: int) -> StyledLine:
    line = [*fit([(f" {need.call}", "strong")], call_width + 2), (f"{need.location[:4]:<4}", "dim")]
    for band in bands:
        label, has = band_label(band), band in need.has
        text, role = (f"{label}*", "good") if has else (label, "plain")
        text, role = (text, role) if band in need.bands else (" -", "dim")
        line.append((f" {text:<{len(label) + 1}}", role))
    return line

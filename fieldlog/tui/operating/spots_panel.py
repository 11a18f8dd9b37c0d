"""What has been sent of our whereabouts, who has heard us, and who is on near the dial."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from textual import events

from fieldlog.model.band import show_frequency
from fieldlog.station.spotting.band_map import Report
from fieldlog.station.spotting.spotter import Spotter
from fieldlog.station.spotting.wanted import AT_THE_DIAL_HZ, Value, Wanted
from fieldlog.tui.lines import RULE, Span, StyledLine, fit, flowed, joined, width_of
from fieldlog.tui.operating.panel import Chosen, Panel

VALUE_ROLES = {Value.MULTIPLIER: "good", Value.NEEDED: "plain", Value.MAY_HAVE_MOVED: "warn"}
_MOST_STATIONS, _MOST_LOOKED_AT = 20, 150
_CELL = 24  # a frequency, a call with /M, and its value


class OnTheBand(NamedTuple):
    hz: int
    call: str
    value: Value
    is_next: bool


class SpotsView(NamedTuple):
    news: tuple[Span, ...]
    stations: tuple[OnTheBand, ...]  # those that are most worth their room come first
    next_key: str
    most_rows: int  # for each of the two parts


class SpotsPanel(Panel[SpotsView]):
    """A touch opens them all."""

    fits_its_lines = True

    def draw(self, view: SpotsView, width: int, height: int) -> list[StyledLine]:
        news = flowed(([span] for span in view.news), width)[: view.most_rows]
        cells = {each: _cell(each, view.next_key) for each in view.stations}
        cell_width = max([_CELL, *map(width_of, cells.values())])
        across = max(1, (width - 1 + width_of([RULE])) // (cell_width + width_of([RULE])))
        shown = sorted(view.stations[: across * view.most_rows])
        return [*flowed((fit(cells[each], cell_width) for each in shown), width), *news]

    def on_click(self, event: events.Click) -> None:
        self.post_message(Chosen("spots"))


def _cell(station: OnTheBand, next_key: str) -> StyledLine:
    role = VALUE_ROLES.get(station.value, "dim")
    mark = ((next_key if len(next_key) == 1 else ">"), "selected") if station.is_next else (" ", "plain")
    call = station.call, "dim" if role == "dim" else "strong"
    return [mark, *joined([(show_frequency(station.hz), role), call, (station.value, role)], " ")]


def stations_near(wanted: Wanted, dial: int) -> tuple[OnTheBand, ...]:
    """The next to call, any at the dial, the others that are needed, and last the dupes."""
    ranked: list[tuple[int, OnTheBand]] = []
    needed = 0
    for each in islice(wanted.from_the_dial(), _MOST_LOOKED_AT):
        listed, is_next = each.listed, each.is_wanted and not needed
        rank = 0 if is_next else 1 if abs(listed.hz - dial) <= AT_THE_DIAL_HZ else 2 if each.is_wanted else 3
        ranked.append((rank, OnTheBand(listed.hz, listed.call, each.value, is_next)))
        if (needed := needed + each.is_wanted) == _MOST_STATIONS:
            break
    return tuple(station for _, station in sorted(ranked, key=lambda pair: pair[0])[:_MOST_STATIONS])


def news_of(spotter: Spotter, now: float) -> tuple[Span, ...]:
    reports = spotter.band_map.reports
    heard = [(f"Heard by {report_of(reports[-1], now)}", "good")] if reports else []
    return *_beacon(spotter), *_cluster(spotter), *heard


def report_of(report: Report, now: float) -> str:
    strength = "" if report.db is None else f" {report.db} dB"
    return f"{report.skimmer}{strength} on {show_frequency(report.hz)}, {_ago(now - report.at)}"


def _ago(seconds: float) -> str:
    return f"{int(seconds // 60)} min ago" if seconds >= 60 else "just now"


def _beacon(spotter: Spotter) -> Iterator[Span]:
    link, beacons = spotter.links.aprs, spotter.beacons
    if link and (not link.ready or beacons.waits_for):
        yield f"APRS waits for {beacons.waits_for if link.ready else link.name}", "warn"
    elif link and (last := beacons.pace.last):
        yield f"APRS sent {last.time:%H%M}Z {last.place}".rstrip(), "dim"


def _cluster(spotter: Spotter) -> Iterator[Span]:
    cluster, spots = spotter.links.cluster, spotter.self_spots
    if not cluster:
        return
    if not cluster.ready:
        standing = (
            "login refused" if cluster.is_refused else "out of reach" if cluster.problem else "connecting"
        )
        yield f"Cluster {standing}", "warn"
    elif waits := spotter.spot_waits_for():
        yield f"No spot here yet: {waits}", "plain"
    elif last := spots.pace.last:
        where = f"{last.place} {show_frequency(last.hz)}".strip()
        outcome, role = ("refused", "warn") if spots.was_refused else ("sent", "dim")
        yield f"Spot {outcome} {last.time:%H%M}Z {where}", role
    else:
        yield "Cluster on", "dim"

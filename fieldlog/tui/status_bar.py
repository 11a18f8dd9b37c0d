"""The top line: who, on what frequency, and the health of each device."""

from fieldlog.devices.gps.receiver import NO_FIX
from fieldlog.model.band import show_frequency
from fieldlog.station.entry.line import EntryLine
from fieldlog.station.station import Station
from fieldlog.tui.lines import Span, StyledLine, joined, spread, width_of


def status_bar(line: EntryLine, width: int, show_location: bool) -> StyledLine:
    station = line.station
    radio, settings = station.radio, station.preferences.current
    tuned = show_frequency(radio.hz) if radio.hz else radio.band
    manner = "PAPER" if line.paper_time else "RUN" if station.running else "S&P"
    # Each has a rank. On a narrow screen the highest go first.
    left: list[tuple[int, Span]] = [
        (2, (station.rules.call_of(station.book.entry), "bar strong")),
        (0, (station.location.code * show_location, "bar strong")),
        (5, (station.rules.name, "bar")),
        (0, (f"{tuned} {radio.mode}{' SAT' * station.satellite}", "bar strong")),
        (3, (manner + " ESM" * settings.enter_sends_message, "bar")),
        (4, (f"Op {station.operator}" if station.operator else "", "bar")),
    ]
    right: list[tuple[int, Span]] = [
        (1, _gps(station)),
        (1, _rig(station)),
        (4, _mirror(station)),
        (2, (f"{station.clock.now():%H:%M:%S}Z", "bar strong")),
    ]
    for rank in range(5, -1, -1):
        sides = [joined((span for r, span in side if r <= rank), role="bar") for side in (left, right)]
        if sum(map(width_of, sides)) + 4 <= width:
            break
    return spread([(" ", "bar"), *sides[0]], [*sides[1], (" ", "bar")], width, "bar")


def _gps(station: Station) -> Span:
    gps = station.equipment.gps
    if not gps:
        return "GPS off", "bar"
    if gps.live and gps.fix:
        return ("GPS replay" if not gps.tells_the_time else "GPS 3D" if gps.fix.three_d else "GPS 2D"), "bar"
    return ("GPS stale" if gps.fix else "GPS no fix" if gps.problem in ("", NO_FIX) else "GPS absent"), "bad"


def _rig(station: Station) -> Span:
    rig = station.equipment.rig
    return ("RIG off", "bar") if not rig else ("RIG ok", "bar") if rig.live else ("RIG stale", "bad")


def _mirror(station: Station) -> Span:
    mirror = station.book.copies.mirror
    if not mirror:
        return "", "bar"
    if mirror.problem or mirror.slow:
        return "MIRROR out" if mirror.problem else "MIRROR slow", "bad"
    return "MIRROR same disk" if mirror.on_same_disk else "MIRROR ok", "bar"

"""The top line: who, on what frequency, and the health of each device."""

from typing import NamedTuple

from fieldlog.devices.gps.receiver import NO_FIX, Receiver
from fieldlog.devices.rigs.rig import Rig
from fieldlog.model.band import show_frequency
from fieldlog.station.logbook.context import QsoContext
from fieldlog.store.mirror import Mirror
from fieldlog.tui.lines import Span, StyledLine, fit, joined, spread, width_of
from fieldlog.tui.operating.panel import Panel


class StatusView(NamedTuple):
    call: str
    position: str
    location: str  # empty where the location panel shows it
    contest: str
    tuned: str
    manner: str
    operator: str
    gps: Span
    rig: Span
    mirror: Span
    time: str


class StatusBar(Panel[StatusView]):
    def draw(self, view: StatusView, width: int, height: int) -> list[StyledLine]:
        # Each has a rank. On a narrow screen the highest go first.
        left: list[tuple[int, Span]] = [
            (2, (view.call, "bar strong")),
            (3, (f"@{view.position}" if view.position else "", "bar")),
            (0, (view.location, "bar strong")),
            (5, (view.contest, "bar")),
            (0, (view.tuned, "bar strong")),
            (3, (view.manner, "bar")),
            (4, (f"Op {view.operator}" if view.operator else "", "bar")),
        ]
        mirror_rank = 2 if view.mirror[1] == "bad" else 4
        right = [(1, view.gps), (1, view.rig), (mirror_rank, view.mirror), (2, (view.time, "bar strong"))]
        for rank in range(5, -1, -1):
            sides = [joined((span for r, span in side if r <= rank), role="bar") for side in (left, right)]
            if sum(map(width_of, sides)) + 4 <= width:
                break
        return [spread([(" ", "bar"), *sides[0]], [*sides[1], (" ", "bar")], width, "bar")]


class TitleBar(Panel[str]):
    """In the status bar's place, until there is a log."""

    def draw(self, view: str, width: int, height: int) -> list[StyledLine]:
        return [fit([(" fieldlog", "bar strong"), (f"  {view}", "bar")], width, "bar")]


def tuned(context: QsoContext) -> str:
    radio = context.radio
    where = show_frequency(radio.hz) if radio.hz else radio.band
    return f"{where} {radio.mode}{' SAT' if context.satellite else ''}"


def gps_health(gps: Receiver | None) -> Span:
    if not gps:
        return "GPS off", "bar"
    if gps.live and gps.lender:
        return f"GPS {'from' if gps.tells_the_time else 'replay from'} {gps.lender[:12]}", "bar"
    if gps.live and gps.fix:
        return ("GPS replay" if not gps.tells_the_time else "GPS 3D" if gps.fix.three_d else "GPS 2D"), "bar"
    return ("GPS stale" if gps.fix else "GPS no fix" if gps.problem in ("", NO_FIX) else "GPS absent"), "bad"


def rig_health(rig: Rig | None) -> Span:
    return ("RIG off", "bar") if not rig else ("RIG ok", "bar") if rig.live else ("RIG stale", "bad")


def mirror_health(mirror: Mirror | None) -> Span:
    if not mirror:
        return "", "bar"
    if mirror.problem or mirror.slow:
        return "MIRROR out" if mirror.problem else "MIRROR slow", "bad"
    return "MIRROR same disk" if mirror.on_same_disk else "MIRROR ok", "bar"

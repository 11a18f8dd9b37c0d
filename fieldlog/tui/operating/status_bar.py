"""The top line: who, on what frequency, and the health of each device."""

from typing import TYPE_CHECKING, NamedTuple

from fieldlog.devices.gps.receiver import NO_FIX, Receiver
from fieldlog.devices.rigs.rig import Rig
from fieldlog.devices.rotator import Rotator
from fieldlog.model.band import MHZ
from fieldlog.station.equipment import Equipment
from fieldlog.station.logbook.context import QsoContext
from fieldlog.station.radio.radio import Radio
from fieldlog.store.mirror import Mirror
from fieldlog.tui.lines import Span, StyledLine, fit, joined, spread, width_of
from fieldlog.tui.operating.panel import Panel

if TYPE_CHECKING:
    from fieldlog.devices.uplinks.uplink import Uplink


class StatusView(NamedTuple):
    call: str
    aprs: Span
    position: str
    location: str  # empty where the location panel shows it
    contest: str
    tuned: str
    radio: Span
    manner: str
    operator: str
    gps: Span
    rig: Span
    rotator: Span
    mirror: Span
    time: str


class StatusBar(Panel[StatusView]):
    def draw(self, view: StatusView, width: int, height: int) -> list[StyledLine]:
        # Each has a rank. On a narrow screen the highest go first.
        left: list[tuple[int, Span]] = [
            (2, (view.call, "bar strong")),
            (0, view.aprs),
            (3, (f"@{view.position}" if view.position else "", "bar")),
            (0, (view.location, "bar strong")),
            (5, (view.contest, "bar")),
            (0, (view.tuned, "bar strong")),
            (0, view.radio),
            (3, (view.manner, "bar")),
            (4, (f"Op {view.operator}" if view.operator else "", "bar")),
        ]
        mirror_rank = 2 if view.mirror[1] == "bad" else 4
        right = [
            (1, view.gps),
            (1, view.rig),
            (4, view.rotator),
            (mirror_rank, view.mirror),
            (2, (view.time, "bar strong")),
        ]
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
    tuning = context.radio.tuning
    return f"{tuning.where} {tuning.mode}{'' if context.satellite is None else ' SAT'}"


def radio_in_use(radio: Radio, equipment: Equipment) -> Span:
    """Nothing, for a station's only radio."""
    label, transverter = radio.tuning.radio, radio.route.transverter
    if not radio.rig:
        return label, "caution"
    via = f"via {transverter.dial_hz / MHZ:g}" if transverter else ""
    return f"{label if len(equipment.radios) > 1 else ''} {via}".strip(), "bar"


def gps_health(gps: Receiver | None) -> Span:
    if not gps:
        return "GPS off", "bar"
    if gps.live and gps.lender:
        return f"GPS {'from' if gps.tells_the_time else 'replay from'} {gps.lender[:12]}", "bar"
    if gps.live and gps.fix:
        return ("GPS replay" if not gps.tells_the_time else "GPS 3D" if gps.fix.three_d else "GPS 2D"), "bar"
    return ("GPS stale" if gps.fix else "GPS no fix" if gps.problem in ("", NO_FIX) else "GPS absent"), "bad"


def rig_health(in_use: Rig | None, rigs: list[Rig]) -> Span:
    live = in_use.live if in_use else all(rig.live for rig in rigs)
    return ("RIG off", "bar") if not rigs else ("RIG ok", "bar") if live else ("RIG stale", "bad")


def rotator_health(rotator: Rotator | None) -> Span:
    if not rotator:
        return "", "bar"
    return (
        ("ROT stale", "bad") if rotator.azimuth is None else (f"ROT {round(rotator.azimuth) % 360}°", "bar")
    )


def mirror_health(mirror: Mirror | None) -> Span:
    if not mirror:
        return "", "bar"
    if mirror.problem or mirror.slow:
        return "MIRROR out" if mirror.problem else "MIRROR slow", "bad"
    return "MIRROR same disk" if mirror.on_same_disk else "MIRROR ok", "bar"


def aprs_health(link: "Uplink | None") -> Span:
    """For as long as a beacon could go out."""
    return ("", "bar") if not link else ("APRS on", "caution") if link.ready else ("APRS on, no link", "bad")

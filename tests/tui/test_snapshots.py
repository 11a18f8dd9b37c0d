"""The main screens, as they were last looked at. With FIELDLOG_SNAPSHOTS=update it writes them afresh."""

import os
from pathlib import Path

import pytest

from fieldlog.tui.operating.map_panel import MapPanel
from fieldlog.tui.screens import setup
from tests.support.gps import DM78_DM79, SIERRA_LASSEN, north
from tests.support.logs import CALIFORNIA, ROVER, call_number
from tests.support.waiting import until

FOLDER = Path(__file__).parent / "snapshots"
SIZES = [(80, 24), (60, 20), (120, 35)]
STATES = ["MA", "GA", "ON", "WA", "TX", "IL", "CA", "NY", "OH", "FL", "ELP", "AZ", "MN"]
RUN = [
    f"{'OTE' if n < 14 else 'CRO' if n < 20 else 'PUE'} {14040 if n % 5 else 7040} CW {call_number(n * 7)} "
    f"{STATES[n % 13]} @{n * 2 - n % 3}"
    for n in range(27)
]


def colorado(headless, keys=""):
    at = headless(lines=RUN, station="mobile", call="W0ABC/M")
    at.wait(1200)
    at.drive((38.27, -104.5), north(-3_000), speed=200)
    at.drive(north(-3_500), north(-3_000))
    at.station.notices.withdraw()
    return at.type(f"14040\n{keys}")


def crossing(headless):
    at = colorado(headless, "N4AAA SA")
    at.drive(north(-100), north(150))
    return at


def county_line(headless):
    at = headless("cqp-2026", CALIFORNIA, station="expedition", call="W6ABC")
    at.park(*north(60, SIERRA_LASSEN))
    at.station.notices.withdraw()
    return at.type("14250 SSB\nK6AAA 12 KERN/INYO")


def rover(headless):
    at = headless("fm-sprint-2011", ROVER[:3], station="rover")
    at.drive(north(-5_200, DM78_DM79), north(-5_000, DM78_DM79))
    at.station.notices.withdraw()
    return at.type("146.52\nK0BBB DN70")


SCENES = {
    "setup": lambda headless: headless(None, at="2026-06-01 12:00").type("w0abc/m<down>coqp-2026<down>"),
    "first-qso": lambda headless: headless(station="mobile"),
    "operating": lambda headless: colorado(headless, "K7AAA"),
    "crossing": crossing,
    "county-line": county_line,
    "rover": rover,
    "qrp-day": lambda headless: headless(
        "coqc-qrp-2011", ["- 7030 CW ZL1AAA -", "- 7030 CW VK3AAA - @61"], call="VK2AAA", power="qrp"
    ),
    "collegiate": lambda headless: headless(
        "collegiate-2024",
        ["CO 14250 SSB W4DFU FL"],
        station="school",
        location="CO",
        colleges=("W4DFU", "W1MX"),
    ).type("W1MX MA"),
    "log": lambda headless: colorado(headless, "<ctrl+f>\t<up><up>"),
    "edit": lambda headless: colorado(headless, "<up>"),
    "menu": lambda headless: colorado(headless, "<ctrl+p>"),
    "multipliers": lambda headless: colorado(headless, "<ctrl+t>"),
    "counties": lambda headless: colorado(headless, "<ctrl+t>" * 2),
    "rate": lambda headless: colorado(headless, "<ctrl+t>" * 3),
    "map": lambda headless: colorado(headless, "<ctrl+t>" * 4),
    "help": lambda headless: colorado(headless, "?"),
}


def drawn(at, size):
    at.size = size

    def is_finished():
        at.screen  # noqa: B018
        return not any(panel.painting for panel in at.app.screen.query(MapPanel))

    until(is_finished)
    return at.glance().replace(str(Path.cwd()), "~")


@pytest.mark.parametrize("scene", SCENES)
def test_the_screen_is_as_it_was(scene, headless, monkeypatch):
    monkeypatch.setattr(setup, "serial_ports", list)
    at, path = SCENES[scene](headless), FOLDER / f"{scene}.txt"
    pictures = "".join(f"{size[0]}x{size[1]}\n{drawn(at, size)}\n\n" for size in SIZES)
    if os.environ.get("FIELDLOG_SNAPSHOTS") == "update":
        path.write_text(pictures, "utf-8")
    assert pictures == path.read_text("utf-8")
    assert pictures.encode("cp437"), "the Linux console has only these glyphs"

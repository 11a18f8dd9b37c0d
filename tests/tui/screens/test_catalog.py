"""What holds for every screen."""

import gc
import subprocess
import sys
from dataclasses import replace

import pytest

from fieldlog.tui.screens.qso_form import QsoForm
from tests.support.logs import make_log
from tests.support.slow import first_quick
from tests.support.terminal import Terminal

# What is typed in the menu, and what the screen then shows.
SCREENS = {
    "edit": "Their QTH",
    "find": "1 of 1",
    "help": "Next field",
    "export": "Into folder",
    "import": "Cabrillo, ADIF",
    "check": "header",
    "score": "point",
    "entry_details": "Your full name",
    "devices": "Mirror folder",
    "messages": "F2 Exch",
    "settings": "Distances",
    "keys": "log_as_it_stands",
    "claims": "Claimed bonuses",
    "multipliers": "States",
    "locations": "Mults",
    "rate": "Last 10 min",
    "map": "The map needs a GPS fix",
    "warnings": "Warnings",
    "new_log": "Start logging",
    "recent_logs": "other.fieldlog",
    "share": "Listen on",
}


@pytest.mark.parametrize(
    "look", first_quick({"TERM": "linux", "COLORTERM": ""}, {"NO_COLOR": "1"}), ids=["console", "no colour"]
)
def test_each_opens_and_closes_by_keyboard_at_80_by_24(look, keep, cli):
    cli("new", "other.fieldlog", "--contest", "cqp", "--call", "W0ABC")
    make_log("collegiate-2024", ["CO 14250 SSB W4DFU FL"], station="school", location="CO")
    screen = keep(Terminal("run", "test.fieldlog", "--gps", "none", **look))
    screen.shows("Call [")
    for name, sign in SCREENS.items():
        screen.type(f"\x10{name}\n")
        screen.until(lambda sign=sign: sign in screen.text and "Type to search" not in screen.text)
        screen.until(lambda: "Esc" in screen.text.splitlines()[-1] and "Choose  Esc" not in screen.text)
        assert screen.text.encode("cp437"), "the Linux console has only these glyphs"
        screen.type("\x1b")
        screen.shows("You are in")
    cells = [cell for row in screen.screen.buffer.values() for cell in row.values()]
    assert b"38;2;" not in screen.output and b"38;5;" not in screen.output
    assert ({cell.fg for cell in cells} == {"default"}) == ("NO_COLOR" in look)


def test_they_load_when_first_opened_and_without_numpy():
    """So they need not wait for the lock that guards its import."""
    program = (
        "import sys, fieldlog.tui.app; assert 'fieldlog.tui.screens' not in sys.modules;"
        "import fieldlog.tui.screens.catalog; assert 'numpy' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


def test_text_from_a_log_is_never_markup_or_an_escape_code(headless):
    at = headless(lines=["ELP 14040 CW K1AAA MA"])
    nasty = replace(at.logged[0], call="[B]K1[/X]", note="[@click=app.quit]x[/] \x1b[2J")
    at.station.logbook.change("As from a file", [nasty])
    assert "Edit [B]K1[/X]" in at.type("<up>").screen and "[@click=app.quit]x[/]  [2J" in at.screen
    assert at.type("\n").logged == [nasty], "a field that was not typed in is kept as it was"
    assert "[B]K1[/X]" in at.type("<ctrl+f>[b]").screen and "\x1b" not in at.screen


def test_one_that_has_been_closed_is_not_kept(headless):
    at = headless(lines=["ELP 14040 CW K1AAA MA"])
    for _ in range(8):
        at.type("<up>").glance()
        at.type("<escape>").glance()
    gc.collect()
    assert (
        sum(isinstance(each, QsoForm) and each._logbook is at.station.logbook for each in gc.get_objects())
        <= 2
    )

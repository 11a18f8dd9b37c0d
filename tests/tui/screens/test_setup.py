"""From the set-up screen to the sponsor's file."""

from pathlib import Path

import pytest

from fieldlog.settings.preferences import Preferences
from fieldlog.settings.values import settings_path
from fieldlog.tui.screens.setup import SetupForm
from tests.support.logs import STARTS
from tests.support.rigs import FakeIcom
from tests.support.waiting import until

# What is typed at the set-up screen, a QSO, and its score.
RUNS = {
    "coqp-2015": ({"Station": "mob", "Name": "pat", "Location": "elp"}, "K1AAA LEE MA", 4),
    "coqp-2026": ({"Location": "el paso"}, "K1AAA MA", 2),
    "cqp-2019": ({"Location": "lass"}, "SSB\nK1AAA 1 MA", 2),
    "cqp-2023": ({"Location": "ma"}, "K6AAA 1 KERN", 3),
    "cqp-2026": ({"Station": "exp", "Location": "lass/sier"}, "SSB\nK1AAA 1 MA", 6),
    "collegiate-2024": ({"Colleges": "W4DFU", "Location": "co"}, "W4DFU FL", 8),
    "coqc-qrp-2011": ({}, "ZL1AAA 1", 5),
    "fm-sprint-2011": ({"Station": "rov", "Location": "dm79"}, "K0AAA DM78", 2),
    "arrl-vhf-jan": ({"Station": "fix", "Location": "dm79"}, "1296.1\nK0AAA DM78", 4),
    "arrl-vhf-jun": ({"Station": "fix", "Location": "dm79"}, "1296.1\nK0AAA DM78", 3),
    "arrl-vhf-sep": ({"Station": "fix", "Location": "dm79"}, "446.0\nK0AAA DM78", 2),
}


def fill(at, answers):
    """Goes down the form, answering the fields whose labels start so."""
    while isinstance(at.app.screen, SetupForm):
        focused = next((line[4:] for line in at.glance().splitlines() if line.startswith("│ > ")), "")
        at.type("".join(answers.pop(label) for label in list(answers) if focused.startswith(label)) + "\n")
        assert focused or at.session.has_log, at.glance()
    assert not answers


@pytest.mark.parametrize("contest", STARTS)
def test_each_contest_from_set_up_to_export(contest, headless, cli):
    answers, typed, score = RUNS[contest]
    at = headless(None)
    fill(at, {"Your call": "w0abc", "Contest": contest, **answers})
    assert at.type(f"{typed}\n").shows(f"│ {score} point")
    at.type("<ctrl+p>export\n\n").shows("Wrote")
    (entry,) = Path.home().glob("*-entry/*.log")
    assert cli.json("score", entry)["score"] == score


def test_a_mistake_is_explained_at_its_field(headless):
    at = headless(None).type("pat<down>coqp-2026<up><up>\n")
    assert "'PAT' is not a call sign" in at.screen and "> Your call" in at.screen


def test_california_warns_of_spotting(headless):
    at = headless(None).type("<down>cqp")
    assert "spot" in at.screen
    assert "spot" not in at.touch("More choices").type("<down><down>y<down>").screen


def test_the_rig_is_tested_live_and_remembered(headless, keep):
    rig, at = keep(FakeIcom()), headless(None)
    at.type(f"w0abc<down>coqp-2026<up><up><up>7300<down>{rig.path}")
    assert rig.heard == b"", "a port is not opened until it has been chosen"
    assert at.type("<down>").shows("Rig ok: 14040.0 CW")
    assert at.type("\n").shows("RIG ok")
    until(lambda: Preferences(settings_path()).saved.rig == f"ic-7300:{rig.path}")


def test_details_claims_colleges_and_other_logs_from_the_menu(headless, cli):
    at = headless("collegiate-2024", station="school", location="CO")
    at.type("W4DFU FL\nCOLLEGE\nSAT\n145.9 FM\nK1AAA MA\n<ctrl+p>claim\n<down><right>\n")
    assert "│ 125 points" in at.screen  # (2 + 1) x (2 + 3), a satellite QSO and a public operation
    at.type("<ctrl+p>entry\n<backspace>D\n").settle()
    assert cli.json("score", at.path)["call"] == "W0ABD"
    at.type("<ctrl+p>new log\n")
    fill(at, {"Contest": "cqp"})
    assert at.logged == []
    assert len(at.type("<ctrl+p>recent\n\n").logged) == 2
    assert at.type("<ctrl+p>check\n").shows("header")


def test_a_rovers_bands_are_offered_for_the_next_log_and_every_button_is_whole(rover):
    at = rover(bands=("2m", "1.25m", "23cm")).type("<ctrl+p>new log\n")
    assert at.shows("Your bands [ 144 222 1.2G") and at.shows("[ Cancel ]")
    assert at.type("<up>\n").shows("0 QSOs") and at.station.logbook.path.name != "test.fieldlog"
    assert at.station.logbook.entry.bands == ("2m", "1.25m", "23cm")


def test_entry_details_take_bands_watts_by_band_and_a_band_category(rover):
    at = rover(bands=("2m", "23cm"), watts=160, band_watts=(("23cm", 10),)).type("<ctrl+p>entry details\n")
    at.size = 100, 40
    assert at.shows("Your bands [ 2m 1.2G") and at.shows("Watts [ 160, 1.2G=10")
    at.type("<down>" * 3 + "<end> 432" + "<down>" * 7 + "<right><down><down><end>,432=50\n")
    entry = at.station.logbook.entry
    assert (entry.bands, entry.band_category) == (("2m", "70cm", "23cm"), "VHF-3-BAND")
    assert [entry.watts_on(band) for band in entry.bands] == [160, 50, 10]

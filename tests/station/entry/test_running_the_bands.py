"""One key up the bands, the bands that each station is needed on, skeds, and the hints for both entries."""

import os
from dataclasses import replace

import pytest

from fieldlog.settings.recent import remember
from tests.support.gps import EL_PASO
from tests.support.headless import InstantKeyer
from tests.support.logs import make_log
from tests.support.rover import ic_7100, is_on, on_the_air, top
from tests.support.sound import pretend_player, record

FOUR = ("6m", "2m", "1.25m", "70cm")
DENVER = 39.7, -104.9


def work(at, keys):
    """Each after as long as a quick QSO takes."""
    for key in keys.split("|"):
        at.wait(15)
        at.type(key)
    return at


def bands(at):
    return [(qso.call, qso.band, qso.received.location) for qso in at.logged]


@pytest.fixture
def at(rover):
    return rover(bands=FOUR).type("144.2\n")


@pytest.mark.parametrize(
    "keys", ["K0AAA DM79MR\n|<down>|<down>|<down>|\n", "K0AAA DM79MR<down>|<down>|<down>|<down>"]
)
def test_four_bands_take_four_keys_after_the_first_qso(rover, keep, keys):
    rig = keep(ic_7100())
    at = rover(f"ic-7100:{rig.path}", bands=FOUR)
    for key in keys.split("|"):
        is_on(work(at, key), "RIG ok")
    assert on_the_air(at) == [
        ("K0AAA", "2m", 144_200, "SSB", "ic-7100"),
        ("K0AAA", "1.25m", 0, "FM", "by hand"),
        ("K0AAA", "70cm", 432_100, "SSB", "ic-7100"),
        ("K0AAA", "6m", 50_125, "SSB", "ic-7100"),
    ]
    assert {(qso.received.location, qso.note) for qso in at.logged} == {("DM79MR", "")}
    assert at.station.line.fields.empty and at.type("<down>").shows(
        "K0AAA is worked on all your bands from here"
    )
    assert is_on(at.type("<ctrl+x>"), "144.200 SSB")


def test_a_rover_keeps_its_grid_and_each_band_its_frequency_and_mode(at):
    work(at, "432.15 CW\n|223.52\n|144.2\n|K0RRR/R DN70<down>|<down>|\n")
    assert [row[2:4] for row in on_the_air(at)] == [(144_200, "SSB"), (223_520, "FM"), (432_150, "CW")]
    assert {qso.received.location for qso in at.logged} == {"DN70"}


def test_a_key_that_bounces_or_is_held_logs_once(at):
    at.type("K0AAA DM79<down>")
    for _ in range(8):
        at.wait(0.5)
        at.type("<down>")
    at.type("\n")
    assert bands(at) == [("K0AAA", "2m", "DM79")] and at.shows("K0AAA is not logged on 222 yet")


def test_a_band_that_is_skipped_is_not_logged_nor_offered_again(at):
    work(at, "K0AAA DM79<down>|<ctrl+w><down>|<down>|<down>")
    assert [band for _, band, _ in bands(at)] == ["2m", "70cm", "6m"]
    assert at.station.line.fields.empty and at.shows("K0AAA has no other band to try")


@pytest.mark.parametrize(("typed", "band"), [("222.12", "1.25m"), ("50", "6m"), ("70CM CW", "70cm")])
def test_the_station_goes_along_to_a_typed_frequency(at, typed, band):
    assert work(at, f"K0RRR/R DM79<down>|{typed}").shows(
        f"Enter keeps K0RRR/R on the line, not logged, for {typed}."
    )
    assert len(work(at, "\n").logged) == 1
    assert bands(work(at, "\n"))[1:] == [("K0RRR/R", band, "DM79")]


def test_another_caller_does_not_inherit_the_grid(at):
    assert work(at, "K0RRR/R DM79<down>|W7XYZ\n").shows("No grid yet")
    assert bands(work(at, "DN70\n"))[1:] == [("W7XYZ", "1.25m", "DN70")]


def test_a_station_that_is_typed_over_is_said_not_to_be_logged_and_can_be_brought_back(at):
    assert work(at, "K0RRR/R DM79<down>|W7XYZ DN70").shows("K0RRR/R is NOT logged on 222.")
    assert work(at, "\n").shows("K0RRR/R was NOT logged. Ctrl+W brings it back.")
    assert bands(work(at, "<ctrl+w>|\n"))[1:] == [("W7XYZ", "1.25m", "DN70"), ("K0RRR/R", "1.25m", "DM79")]


@pytest.mark.parametrize(
    ("keys", "call"), [(" K0BBC", "K0BBC"), ("K0BBC", "K0BBC"), ("<backspace>C", "K0BBC"), ("/R", "K0BBB/R")]
)
def test_a_call_that_is_corrected_in_mid_run_keeps_its_grid(at, keys, call):
    assert work(at, f"K0BBB DN70<down>|{keys}").shows("It stays K0BBB on the bands before")
    assert bands(work(at, "<down>|\n"))[1:] == [(call, "1.25m", "DN70"), (call, "70cm", "DN70")]


@pytest.mark.parametrize("keys", ["K0BBB DN70<down>", "K0BBB DN70\n|K0BBB<down>"])
def test_an_edit_of_the_qso_just_logged_is_followed_on_the_line(at, keys):
    work(at, f"{keys}|<up><backspace>C\n|\n")
    assert bands(at) == [("K0BBC", "2m", "DN70"), ("K0BBC", "1.25m", "DN70")]


def test_it_stays_on_a_band_that_the_dial_has_gone_to_already(rover, keep):
    rig = keep(ic_7100())
    at = rover(f"ic-7100:{rig.path}", bands=FOUR).type("K0AAA DM79")
    rig.hz = 432_130_000
    is_on(at, "432.130")
    assert [row[2] for row in on_the_air(work(at, "<down>|\n"))] == [144_200, 432_130]


def test_a_band_typed_after_the_exchange_is_where_the_station_goes(at):
    work(at, "K0AAA DM79 432.12<down>|\n")
    assert [(qso.hz, qso.note) for qso in at.logged] == [(144_200_000, ""), (432_120_000, "")]


def test_a_typed_band_and_down_also_logs_a_station_whose_grid_was_filled_in(at):
    work(at, "K0AAA DM79<down>|432.15<down>|\n")
    assert [(qso.band, qso.note) for qso in at.logged] == [("2m", ""), ("1.25m", ""), ("70cm", "")]
    assert len(work(at, "K0AAA 50<down>|<ctrl+w>K0BBB 144<down>").logged) == 3 and at.shows("Call [K0BBB")


def test_after_a_break_in_it_is_the_new_station_that_moves(at):
    assert work(at, "K0AAA DM79<down>|W7XYZ DN70\n|<down>").shows("W7XYZ on 432")
    assert work(at, "N5QQQ DM65<down>").shows("W7XYZ was NOT logged on 432.")


def test_a_skip_does_not_lapse(at):
    at.type("K0AAA DM79<down><ctrl+w>").wait(600)
    assert at.type("<down>").shows("K0AAA on 432")


def test_a_command_in_mid_run_leaves_the_station_on_the_line_and_holds_nothing(at):
    work(at, "K0AAA DM79<down>|HEADING 270\n|SKED K0BBB +9 432\n|ROVERQTH DM88\n|\n")
    assert [(qso.call, qso.band, qso.sent.location) for qso in at.logged][1:] == [("K0AAA", "1.25m", "DM88")]


def test_a_band_with_a_figure_missing_is_asked_about(at):
    assert work(at, "K0AAA DM79<down>|43\n").shows("43 is not a band") and len(at.logged) == 1


def test_the_hints_go_by_the_grid_that_will_be_logged(at):
    at.fix(*EL_PASO)
    work(at, "K0AAA DM79<down>").fix(*DENVER, times=3)
    assert at.shows("Send: DM78 (began there)") and at.shows("Needed here: 50 222 432.")


def test_an_enter_that_sends_does_not_log_at_a_bounce_either(rover):
    at = rover(bands=FOUR, keyer=InstantKeyer(), settings={"enter_sends_message": True}).type("144.1 CW\n")
    assert at.keys("K0AAA DM79<down>\n\n") == "K0AAA DM78" and len(at.logged) == 1


def test_a_sprint_band_that_was_worked_on_ssb_is_still_to_be_tried_on_fm(rover):
    at = work(rover(contest="fm-sprint-2011"), "144.2\n|K0AAA DM79<down>|\n")
    assert [row[1:4:2] for row in on_the_air(at)] == [("2m", "SSB"), ("2m", "FM")]


def test_on_fm_an_arrl_log_goes_on_to_what_the_sprint_needs(rover):
    at = work(rover(bands=("2m", "70cm")), "144.2\n|K0AAA DM79<down>|<down>")
    assert at.shows("but for the Sprint is needed on 144 432.")
    assert [row[1:4:2] for row in on_the_air(work(at, "146.55\n|K0AAA<down>|\n"))[2:]] == [
        ("2m", "FM"),
        ("70cm", "FM"),
    ]


def test_a_paper_log_has_neither_the_rig_nor_its_frequencies(rover, keep):
    at = rover(f"ic-7100:{keep(ic_7100()).path}")
    is_on(at.type("432.11\n144.2\n"), "144.200")
    assert (
        at.type("<ctrl+p>paper\n\n432\n\\").shows("A paper log has no rig.") and "Next band" not in at.screen
    )
    assert on_the_air(at.type("1805 K0AAA DM79\n")) == [("K0AAA", "70cm", 0, "SSB", "")]


def test_a_doubtful_qso_is_asked_about_before_anything_moves(at):
    assert work(at, "K0AAA DM7<down>").shows("DM7 is not a grid square") and "144.200" in top(at)
    assert bands(work(at, "DM79<down>|\n")) == [("K0AAA", "2m", "DM79"), ("K0AAA", "1.25m", "DM79")]


def test_a_dupe_that_is_looked_up_is_moved_without_being_logged(at):
    work(at, "K0AAA DM79\n|K0BBB DM79\n|K0AAA<down>|\n")
    assert bands(at)[2:] == [("K0AAA", "1.25m", "DM79")]


def test_it_sends_nothing_whatever_enter_would(rover):
    at = rover(bands=FOUR, keyer=InstantKeyer(), settings={"enter_sends_message": True}).type("144.1 CW\n")
    assert at.keys("K0AAA DM79<down>") == "" and len(at.logged) == 1


def test_on_hf_it_does_nothing_until_the_bands_are_given(headless):
    at = headless("cqp-2026", location="SCLA").type("K1AAA 12 MA<down>")
    assert at.shows("give your bands under Entry details") and at.logged == []
    at.station.logbook.set_entry(replace(at.station.logbook.entry, bands=("40m", "20m")))
    work(at, "<down>|13\n")
    assert [(qso.band, qso.sent.serial, qso.received.serial) for qso in at.logged] == [
        ("20m", "1", "12"),
        ("40m", "2", "13"),
    ]


def test_in_the_sprint_it_goes_to_fm_with_no_set_up(rover):
    at = work(rover(contest="fm-sprint-2011"), "432.1\n|146.58\n|K0AAA DM79<down>|<down>|\n")
    assert [row[1:4:2] for row in on_the_air(at)] == [("2m", "FM"), ("1.25m", "FM"), ("70cm", "FM")]


def test_a_new_grid_lists_who_is_workable_and_starts_with_the_bands_that_they_have(at):
    at.fix(*EL_PASO)
    work(at, "K0AAA DM79\n|432\n|K0AAA\n|K0BBB DN70\n|144\n")
    assert at.shows("K0BBB DN70 50 144 222 - │ K0AAA DM79 50 - 222 -") and "Workable" not in at.screen
    at.fix(*DENVER, times=3)
    assert at.shows("Workable again from DM79: K0BBB K0AAA.")
    assert at.shows("K0BBB DN70 50 144 222 432* │ K0AAA DM79 50 144* 222 432*")
    assert work(at, "K0AAA<down>").shows("K0AAA on 432") and "Workable" not in at.screen


def test_bands_from_earlier_logs_are_known(rover):
    remember(
        make_log("arrl-vhf-jun", ["DM78 432.1 SSB K0AAA DM79", "DM78 1296.1 CW K0AAA DM79"], "june.fieldlog")
    )
    assert rover(bands=FOUR).type("K0AAA").shows("Has 432 1.2G.")


def test_ten_bands_fit_in_80_columns_in_order_and_only_those_carried(rover):
    ten = ("6m", "2m", "1.25m", "70cm", "33cm", "23cm", "13cm", "9cm", "6cm", "3cm")
    lines = [f"DM78 {mhz} SSB WA0AAA/R DM79" for mhz in ("24192.1", "10368.1", "1296.1", "432.1")]
    at = rover(lines=lines, bands=ten).type("144.2\nWA0AAA/R DM79")
    assert at.shows("WA0AAA/R DM79 50 144 222 - 902 - 2.3G 3.4G 5.7G -")
    assert at.shows("Needed here: 50 144 222 902 2.3G 3.4G 5.7G.") and at.shows("Has 432 1.2G 10G 24G.")
    tables = at.type("<ctrl+w><ctrl+t>").screen
    assert tables.index("Grids on 432") < tables.index("Grids on 1.2G") < tables.index("Grids on 10G")
    assert at.type("<escape><ctrl+p>bands\n").shows("│ WA0AAA/R DM79 50 144 222 -")


def test_a_sked_rings_once_outlives_a_restart_and_ends_with_its_qso(at):
    assert at.type("SKED K0AAA 1830 432.12 CW\n").shows("Sked: K0AAA at 1830Z on 432.120 CW, in 30 minutes.")
    at.restart().wait(27 * 60)
    assert "SKED" not in at.screen and at.bells == 0
    at.wait(60)
    assert at.shows("SKED in 2 minutes: K0AAA at 1830Z on 432.120 CW. Ctrl+Y goes there.") and at.bells == 1
    assert at.type("K0BBB<ctrl+y>").shows("Log or wipe the QSO in hand first.") and "144.200" in top(at)
    work(at, " DM79\n<ctrl+y>|DN70\n")
    assert on_the_air(at)[1][:4] == ("K0AAA", "70cm", 432_120, "CW") and "SKED" not in at.screen
    assert at.bells == 1 and at.type("SKED\n").shows("There are none.")


def test_skeds_are_listed_replaced_and_cancelled(at):
    at.type("K0AAA DM79\nSKED K0AAA +5 144\nSKED K0BBB 0010 1296\nSKED K0BBB 00:20 23CM\nSKED K0CCC +9 50\n")
    assert at.type("SKED K0CCC\n").shows("Cancelled: K0CCC at 1809Z on 6m.")
    assert at.type("SKED\n").shows(
        "K0AAA at 1805Z on 2m, in 5 minutes │ │ K0BBB at 0020Z on 1.2G, in 6 hours │ │ │"
    )
    at.wait(16 * 60)
    assert "SKED now" not in at.type("<escape>").screen


@pytest.mark.parametrize(
    ("typed", "complaint"),
    [
        ("SKED K0AAA 432.1 1930", "432.1 is not a time"),
        ("SKED K0AAA 2460 432.1", "2460 is not a time"),
        ("SKED K0AAA 1930 400.1", "400.1 is not in an amateur band"),
        ("SKED K0AAA 432 1930", "1930 is on 160m, which is not in this contest"),
        ("SKED K0AAA 1930", "Type SKED, the call, the UTC time and the frequency"),
        ("SKED K0AAA 1930 432.1 XX", "XX is not a mode"),
        ("SKED K0AAA", "There is no sked with K0AAA"),
    ],
)
def test_a_mistyped_sked_is_refused_and_logs_nothing(at, typed, complaint):
    assert at.type(f"{typed}\n").shows(complaint)
    assert (at.logged, at.station.skeds.all) == ([], []) and "144.200" in top(at)


def test_the_hints_speak_for_both_entries(at):
    work(at, "432.1\n|K0AAA DM79\n|446.0\n|K0AAA")
    assert at.shows("Dupe for the ARRL contest, but new for the Sprint.") and "DUPE" not in at.screen
    assert at.shows("NEW MULT DM79, from DM78 for the Sprint") and at.shows("For the Sprint: 432.")
    assert work(at, "\n").shows("DM78 0 for the Sprint") and "DUPE" not in at.screen
    assert at.type("K0AAA").shows("DUPE")


def test_once_the_sprint_is_over_a_dupe_is_a_dupe(rover):
    at = rover(at="2011-09-11 12:00")
    assert work(at, "432.1\n|K0AAA DM79\n|446.0\n|K0AAA").shows("DUPE") and "the Sprint" not in at.screen


def test_a_sprint_log_knows_the_arrls_dupes(rover):
    at = work(rover(contest="fm-sprint-2011"), "432.1\n|K0AAA DM79\n|K0AAA")
    assert at.shows("DUPE") and "counts in" not in at.screen
    assert work(at, "<ctrl+w>446.0\n|K0AAA").shows("Dupe for the ARRL contest, but new for the Sprint.")


def test_enter_turns_away_only_a_dupe_in_both(rover, home, monkeypatch):
    record(home, "F2", "F3", "F6", "DM78")
    monkeypatch.setenv("PATH", pretend_player(), prepend=os.pathsep)
    at = rover(lines=["DM78 432.1 SSB K0AAA DM79"], settings={"enter_sends_message": True})
    assert at.type("432.1\nK0AAA\n").station.transmitter.text == "Call B4"
    assert at.type("<escape><ctrl+w>446.0\nK0AAA\n").station.transmitter.text == "Call Exch"

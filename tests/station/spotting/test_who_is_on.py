"""The list of stations by frequency, and the key that tunes to one."""

import re

import pytest

from fieldlog.devices.rigs.rig import Rig
from fieldlog.station.spotting.band_map import MOST_LISTED
from tests.support.logs import call_number, summary
from tests.support.rigs import FakeKenwood
from tests.support.rover import ic_7100, is_on, top
from tests.support.servers import skimmed, spot
from tests.support.spotting import connected, hear, listed, spots_sent
from tests.support.waiting import until

WORKED = ["ELP 14040 CW K1AAA MA", "ELP 7040 CW N4AAA GA", "ELP 14040 CW W0MOB/M PUE"]


def on_the_line(at):
    return at.station.line.fields.call


def test_each_is_marked_for_what_it_is_worth_from_this_county(on_the_cluster, cluster):
    at = on_the_cluster(lines=WORKED)
    at.wait(900)
    hear(
        at,
        cluster,
        skimmed("K1AAA", 14050),
        skimmed("N4AAA", 14020),
        spot("K0AAA", 14030, "COQP BOU"),
        spot("K0BBB", 14035, "COQP PUE"),
        skimmed("W0MOB/M", 14045),
        skimmed("K9ZZZ", 14060),
    )
    assert listed(at) == [
        ("14020.0", "N4AAA", "need"),
        ("14030.0", "K0AAA", "MULT"),
        ("14035.0", "K0BBB", "need"),
        ("14045.0", "W0MOB/M", "moved?"),
        ("14050.0", "K1AAA", "dupe"),
        ("14060.0", "K9ZZZ", "need"),
    ]
    assert ("14050.0", "K1AAA", "need") in listed(at.type("ROVERQTH TEL<enter>"))
    at.type("K0CCC BOU<enter>K1AAA MA<enter>")
    assert {("14030.0", "K0AAA", "need"), ("14050.0", "K1AAA", "dupe")} <= set(listed(at))
    assert ("14050.0", "K1AAA", "MULT") not in listed(at.type("<ctrl+d>"))
    assert ("14050.0", "K1AAA", "need") in listed(at)


@pytest.mark.parametrize(
    ("comment", "value"),
    [
        ("COQP PUE", "dupe"),
        ("CO QSO Party: BOU", "MULT"),
        ("BOU/PUE", "MULT"),
        ("up to par", "moved?"),
        ("KSQP LIN", "moved?"),
        ("KS QSO Party LIN", "moved?"),
        ("CO", "moved?"),
        ("NM", "MULT"),
    ],
)
def test_a_mobiles_county_is_taken_from_the_spot_and_outlasts_a_skimmers(
    on_the_cluster, cluster, comment, value
):
    at = on_the_cluster(lines=WORKED)
    at.wait(900)
    hear(at, cluster, spot("W0MOB/M", 14045, comment), skimmed("W0MOB", 14045.1))
    assert [(khz, worth) for khz, _, worth in listed(at)] == [("14045.0", value)]
    at.wait(901)
    hear(at, cluster, skimmed("W0MOB/M", 14045))
    assert listed(at) == [("14045.0", "W0MOB/M", "moved?")]


def test_one_that_scores_nothing_from_outside_the_state_is_passed_over(on_the_cluster, cluster):
    at = on_the_cluster(lines=["KS 7040 CW K1AAA MA"], location="KS")
    hear(at, cluster, skimmed("K1AAA", 14050))
    assert listed(at) == [("14050.0", "K1AAA", "no pts")]
    assert at.type("]").shows("Nobody is needed on this band and mode.")


def test_beacons_and_other_contests_bands_and_modes_are_left_out(on_the_cluster, cluster):
    at = on_the_cluster("cqp-2026", location="LASS", assisted=True)
    lines = skimmed("W6WX", 14100, kind="NCDXF B"), skimmed("K1AAA", 18080), spot("K2AAA", 14075)
    hear(at, cluster, *lines, spot("K3AAA", 14250, "TNX FOR CW"), spot("K4AAA", 7030, "QSY SSB NEXT"))
    stations = at.station.spotter.band_map.by_frequency
    assert [(each.call, each.mode) for each in stations] == [("K4AAA", "CW"), ("K3AAA", "SSB")]
    assert listed(at) == []


def test_one_key_tunes_the_rig_and_fills_in_the_call_and_keys_nothing(headless, cluster, keep):
    rig = keep(FakeKenwood())
    settings = {"cluster": cluster.address, "rig": f"ts-590sg:{rig.path}"}
    is_on(at := connected(headless("coqp-2026", WORKED, settings, location="ELP")), "14040.0")
    hear(at, cluster, skimmed("K1AAA", 14045), skimmed("K2AAA", 14050.5), skimmed("K3AAA", 14020))
    assert "]14050.5 K2AAA" in at.screen
    for call, hz in (("K2AAA", 14_050_500), ("K3AAA", 14_020_000), ("K2AAA", 14_050_500)):
        assert on_the_line(at.type("]")) == call
        until(lambda hz=hz: rig.hz == hz)
    is_on(at, "14050.5 CW S&P")
    at.type(" NY<enter><ctrl+x>")
    until(lambda: rig.hz == 14_040_000)
    assert (at.logged[-1].call, at.logged[-1].hz) == ("K2AAA", 14_050_500)
    assert (rig.morse, rig.times_keyed) == ([], 0)


def test_a_silent_rig_is_not_taken_to_have_gone_there(headless, cluster, keep):
    rig = keep(FakeKenwood())
    settings = {"cluster": cluster.address, "rig": f"ts-590sg:{rig.path}"}
    is_on(at := connected(headless("coqp-2026", settings=settings, location="ELP")), "14040.0")
    hear(at, cluster, skimmed("K2AAA", 14050))
    rig.unplug()
    at.shows("RIG stale")
    assert at.type("]").shows("The rig is not answering, so it was not tuned to 14050.0.")
    assert "14040.0 CW RUN" in top(at)


def test_where_each_hour_is_a_fresh_start_a_dupe_is_needed_again(on_the_cluster, cluster):
    at = on_the_cluster(
        "coqc-qrp-2011", lines=["- 7030 CW VK2AAA - @0"], at="2011-09-03 08:57", station="fixed", location=""
    )
    hear(at.type("7020<enter>"), cluster, skimmed("VK2AAA", 7030))
    assert listed(at) == [("7030.0", "VK2AAA", "dupe")]
    at.wait(180)
    assert listed(at) == [("7030.0", "VK2AAA", "need")]


def test_enter_calls_a_spot_and_does_not_log_it_or_trust_its_county(on_the_cluster, cluster):
    at = on_the_cluster(esm=True)
    hear(at, cluster, spot("K0AAA", 14050, "COQP BOU"))
    assert at.keys("]<enter><enter>") == "W0ABC W0ABC"
    assert at.logged == []
    assert at.station.line.preview().draft.qso.received.location == ""


def test_the_key_stops_a_cq_before_it_tunes(on_the_cluster, cluster):
    hear(at := on_the_cluster(), cluster, skimmed("K2AAA", 14050))
    at.keyer.busy_until_stopped()
    assert at.type("]").shows("Tune the radio to 14050.0 CW for K2AAA. Ctrl+X goes back.")
    assert not at.keyer.cw.busy


@pytest.mark.parametrize("keys", ["K1AA", "K1AAA M", "<ctrl+u>K1AAA M", "<ctrl+u>K1AAA<f2>"])
def test_a_slip_onto_the_key_does_not_leave_a_qso(on_the_cluster, cluster, keys):
    hear(at := on_the_cluster(), cluster, skimmed("K2AAA", 14050))
    assert at.type(f"{keys}]").shows("Log or wipe the QSO in hand first.")
    assert on_the_line(at).startswith("K1AA")
    assert "14040.0" in top(at)


@pytest.mark.parametrize(("has_cat", "third"), [(True, "K0CCC"), (False, "K0AAA")])
def test_a_rover_goes_through_those_on_one_frequency_and_with_cat_on_to_its_other_bands(
    on_the_cluster, cluster, keep, has_cat, third
):
    settings = {"rig": f"ic-7100:{keep(ic_7100()).path}"} if has_cat else {}
    at = on_the_cluster(
        "arrl-vhf-sep", settings, "144.2", station="rover", location="DM78", bands=("2m", "70cm")
    )
    is_on(at, "144.200")
    lines = spot("K0AAA", 144200, "DM78<TR>DN70"), spot("K0BBB", 144200), spot("K0CCC", 432100)
    hear(at, cluster, *lines, spot("K0DDD", 50125))
    assert listed(at)[0] == ("144.200", "K0AAA", "MULT")
    assert [on_the_line(at.type("]")) for _ in range(3)] == ["K0AAA", "K0BBB", third]


def test_calls_typed_while_tuning_are_listed_with_no_network(cw):
    at = cw("coqp-2026", location="ELP").type("<ctrl+u>14020<enter>K1AAB<ctrl+w>K1AAA<ctrl+w>")
    at.type("14030<enter>K2AAB NY K2AAA<enter>14050<enter>K3AAA<backspace><backspace><backspace><ctrl+w>")
    assert listed(at) == [("14020.0", "K1AAA", "need"), ("14030.0", "K2AAA", "dupe")]
    assert listed(at.type("ROVERQTH TEL<enter>"))[1] == ("14030.0", "K2AAA", "need")
    assert on_the_line(at.type("]")) == "K1AAA"
    assert at.station.logbook.entry.spots_read is None
    at.type("<ctrl+w>").wait(1201)
    assert listed(at) == []


def test_turning_the_dial_lists_the_call_where_it_was_heard(headless, keep):
    rig = keep(FakeKenwood())
    is_on(at := headless("coqp-2026", settings={"rig": f"ts-590sg:{rig.path}"}, location="ELP"), "14040.0")
    at.type("K1AAA")
    rig.hz = 14_043_000
    assert at.shows("14040.0 K1AAA need")
    assert on_the_line(at.type("B")) == "K1AAAB"
    at.type("<ctrl+w><ctrl+u>K2AAA")
    rig.hz = 14_043_200
    is_on(at, "14043.2")
    assert on_the_line(at.type("B")) == "K2AAAB"
    rig.hz = 14_046_000
    is_on(at, "14046.0")
    at.type("K3AAA<ctrl+w>")
    assert [each[:2] for each in listed(at)] == [
        ("14040.0", "K1AAA"),
        ("14043.2", "K2AAAB"),
        ("14046.0", "K3AAA"),
    ]


@pytest.fixture
def searching(cw, keep):
    """It gives the station, and what turns its dial by so many hertz."""
    rig = keep(FakeKenwood())
    at = cw("cqp-2026", settings={"rig": f"ts-590sg:{rig.path}"}, location="LASS")
    is_on(at, "14040.0")

    def turn(hz):
        rig.hz += hz
        is_on(at, f"{rig.hz / 1000:.1f}")
        return at

    return at.type("<ctrl+u>"), turn


@pytest.mark.parametrize(
    ("before", "hz", "after", "logged"),
    [
        ("K3AAA<f4>", 600, "12 PA<f2>", ["K3AAA 12 PA"]),
        ("K3AAA", 600, "12 PA", ["K3AAA 12 PA"]),
        ("K3A", 600, "BC 12 PA", ["K3ABC 12 PA"]),
        ("K3AAA", 3000, "W9XYZ 7 IL", ["W9XYZ 7 IL"]),
        ("K3AAA<f4><f2>", 3000, "W9XYZ 7 IL", ["K3AAA", "W9XYZ 7 IL"]),
        ("K3AAA<f4><f2>", 300, "W9XYZ 7 IL", ["W9XYZ 7 IL"]),
    ],
)
def test_turning_the_dial_costs_no_call_and_no_qso(searching, before, hz, after, logged):
    at, turn = searching
    at.type(before)
    assert list(map(summary, turn(hz).type(f"{after}<enter>").logged)) == logged


def test_going_back_to_run_from_a_station_that_has_had_the_exchange_says_so(cw):
    at = cw("coqp-2026", location="ELP").type("14040<enter><f1><ctrl+u>14050<enter>K3AAA<f4><f2><ctrl+x>")
    assert at.shows("K3AAA was NOT logged")


def test_a_call_that_was_only_filled_in_is_never_sent_an_exchange_by_a_running_station(
    on_the_cluster, cluster
):
    hear(at := on_the_cluster(settings={"self_spot": True}, esm=True), cluster, skimmed("K2AAA", 14050))
    assert on_the_line(at.type("]<ctrl+u>")) == ""
    assert at.keys("W9XYZ<enter>") == "W9XYZ 5NN ELP"
    assert "K2AAA" not in at.keys("<ctrl+w>]<f1>")
    assert spots_sent(at, cluster) == []
    assert at.keys("<enter>").startswith("CQ")
    assert len(spots_sent(at, cluster)) == 1


def test_to_tune_to_a_spot_and_hear_nobody_does_not_keep_it_listed(on_the_cluster, cluster):
    hear(at := on_the_cluster(), cluster, skimmed("K2AAA", 14050))
    at.wait(1100)
    assert listed(at.type("]<ctrl+w>"))
    at.wait(101)
    assert listed(at) == []


def test_a_call_that_was_only_filled_in_does_not_follow_the_dial(headless, cluster, keep):
    rig = keep(FakeKenwood())
    settings = {"cluster": cluster.address, "rig": f"ts-590sg:{rig.path}"}
    is_on(at := connected(headless("coqp-2026", settings=settings, location="ELP")), "14040.0")
    hear(at, cluster, skimmed("K2AAA", 14050))
    at.type("]")
    until(lambda: rig.hz == 14_050_000)
    is_on(at, "14050.0")
    for hz, call in ((14_050_900, "K2AAA"), (7_030_000, "")):
        rig.hz = hz
        is_on(at, f"{rig.hz / 1000:.1f}")
        assert on_the_line(at) == call


@pytest.mark.parametrize(
    ("keys", "call"),
    [
        ("K9XYZ ", "K9XYZ"),
        ("NY ", "K2AAA"),
        ("/M", "K2AAA/M"),
        ("<backspace>B", "K2AAB"),
        (" NY", "K2AAA"),
        ("A", "K2AAAA"),
        ("7040<enter>", ""),
    ],
)
def test_what_is_typed_after_a_filled_in_call_is_taken_for_what_it_is(on_the_cluster, cluster, keys, call):
    hear(at := on_the_cluster(), cluster, skimmed("K2AAA", 14050))
    assert on_the_line(at.type(f"]{keys}")) == call


def test_a_slip_onto_the_key_neither_lists_a_wiped_caller_nor_loses_it(on_the_cluster, cluster):
    hear(at := on_the_cluster(), cluster, skimmed("K2AAA", 14050))
    at.type("N2QQ NY<ctrl+w>]<ctrl+x>")
    assert [call for _, call, _ in listed(at)] == ["K2AAA"]
    assert at.type("<ctrl+w>").station.line.fields.all_words == ["N2QQ", "NY"]


def test_a_mobile_is_where_it_was_just_copied_until_a_spot_or_time_says_otherwise(on_the_cluster, cluster):
    hear(at := on_the_cluster(), cluster, spot("K0ONE/M", 14050, "COQP BOU"))
    assert listed(at.type("] ADA<enter>")) == [("14050.0", "K0ONE/M", "dupe")]
    at.wait(901)
    hear(at, cluster, skimmed("K0ONE/M", 14050))
    assert listed(at) == [("14050.0", "K0ONE/M", "moved?")]
    at.type("K0ONE/M ADA<enter>").wait(60)
    hear(at, cluster, spot("K0ONE/M", 14050, "COQP DEN"))
    assert listed(at) == [("14050.0", "K0ONE/M", "MULT")]


def test_a_rig_that_must_finish_its_message_is_not_tuned(headless, cluster, keep, monkeypatch):
    rig = keep(FakeKenwood())
    monkeypatch.setattr(Rig, "can_stop", False)
    settings = {"cluster": cluster.address, "rig": f"ts-590sg:{rig.path}", "wpm": 5}
    is_on(at := connected(headless("coqp-2026", settings=settings, location="ELP")), "14040.0")
    hear(at.type("<f1>"), cluster, skimmed("K2AAA", 14050))
    until(lambda: at.station.context.radio.rig.cw.sounding)
    assert at.type("]").shows("The rig cannot be stopped, so it was not tuned")
    assert "14040.0 CW RUN" in top(at)


def test_those_who_answer_a_cq_are_not_listed(cw):
    at = cw("coqp-2026", location="ELP").type("14040<enter><f1>K1AAA MA<enter>K2AAA<ctrl+w>14050<enter>")
    assert listed(at) == []


def test_it_shows_when_a_skimmer_last_heard_us_and_how_strongly(on_the_cluster, cluster):
    at = on_the_cluster(call="W0ABC/M")
    hear(at, cluster, skimmed("W0ABC", 14040.1, 31), skimmed("W0ABC/M", 14040, 9, "VE6WZ-#"))
    assert at.shows("Heard by VE6WZ 9 dB on 14040.0, just now")
    at.wait(200)
    assert at.shows("3 min ago")
    assert listed(at) == []
    assert at.type("<ctrl+p>who is on<enter>").shows("KM3T 31 dB on 14040.1")


def test_a_flood_of_skimmer_spots_is_bounded_and_displaces_no_other(on_the_cluster, cluster):
    at = on_the_cluster().type("<ctrl+u>W9TYP<ctrl+w>")
    hear(at, cluster, spot("W0HUM", 7040))
    for batch in range(4):
        hear(at, cluster, *(skimmed(call_number(batch * 190 + n), 14000 + n / 4) for n in range(190)))
    calls = {each.call for each in at.station.spotter.band_map.by_frequency}
    assert len(calls) == MOST_LISTED
    assert {"W9TYP", "W0HUM", call_number(759)} <= calls
    assert len(listed(at)) == 6


@pytest.mark.parametrize("key", ["<enter>", "]"])
def test_the_page_has_every_band_and_keeps_its_cursor_on_a_station(on_the_cluster, cluster, key):
    at = on_the_cluster()
    hear(at, cluster, skimmed("K2AAA", 14050), spot("K3AAA", 7200, "[b]big[/] \x1b[2J"))
    assert at.type("<ctrl+p>who is on<enter>").shows("> 14050.0 K2AAA CW need")
    hear(at.type("<up>"), cluster, skimmed("K4AAA", 3530), skimmed("K5AAA", 7030))
    assert at.shows("> 7200.0 K3AAA SSB need 0m W3LPL: [B]BIG[/] [2J")
    assert on_the_line(at.type(key)) == "K3AAA"
    assert "7200.0 SSB" in top(at)
    assert "Who is on" not in at.screen


def test_a_touch_chooses_and_only_a_second_that_confirms_tunes(on_the_cluster, cluster):
    hear(at := on_the_cluster(), cluster, skimmed("K2AAA", 14050), skimmed("K3AAA", 14060))
    at.touch("K2AAA").shows("Who is on")
    assert at.touch("K3AAA").touch("K3AAA").shows("Tune to K3AAA")
    assert "14040.0" in top(at)
    assert "14060.0" in top(at.touch("Touch to confirm"))


def test_the_empty_page_says_how_it_is_filled(cw):
    at = cw("coqp-2026").type("<ctrl+p>who is on<enter><down><pagedown>")
    assert at.shows("Nobody is listed. A call that you type")
    assert "Who is on" not in at.type("<enter>").screen


@pytest.mark.parametrize("size", [(80, 24), (60, 20), (120, 30), (130, 40)])
def test_a_crowded_screen_keeps_the_last_qso_and_the_entry_line(on_the_cluster, cluster, tnc, size):
    lines = [f"DM78 144.2 SSB {call_number(n)} DM79" for n in range(12)]
    settings, bands = {"aprs": tnc.spec, "self_spot": True}, ("6m", "2m", "1.25m", "70cm")
    at = on_the_cluster(
        "arrl-vhf-sep", settings, "144.2", lines=lines, station="rover", location="DM78", bands=bands
    )
    at.size = size
    hear(at, cluster, skimmed("W0ABC", 144200), *(spot(call_number(n), 144100 + n) for n in range(20, 40)))
    screen = at.type("K9ZZZ").screen
    assert listed(at)
    assert re.search(r"1811 +144 SSB +K1BAA", screen), screen
    assert "[K9ZZZ" in screen
    assert "Menu" in screen.splitlines()[-1]

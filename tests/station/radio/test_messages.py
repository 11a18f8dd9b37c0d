"""Enter Sends Message, and the keys that a CW operator expects."""

import tomllib

import pytest

from fieldlog.settings.values import settings_path
from tests.support.logs import summary
from tests.support.rigs import FakeKenwood
from tests.support.waiting import until

CQ, TU = "CQ CQP W0ABC LASS", "TU W0ABC"


def play(at, script):
    """Each step is some keys, and all that they should put on the air."""
    assert [(keys, at.keys(keys)) for keys, _ in script] == script
    return [summary(qso) for qso in at.logged]


@pytest.mark.parametrize(
    ("script", "logged"),
    [
        ([("N5XY\n", "N5XY 001 LASS"), ("N5XYZ\n", "N5XYZ"), ("3 LA\n", TU), ("\n", CQ)], ["N5XYZ 3 LA"]),
        ([("N5XY\n", "N5XY 001 LASS"), ("<backspace>Z\n", "N5XYZ"), ("3 LA\n", TU)], ["N5XYZ 3 LA"]),
        ([("N5XY\n", "N5XY 001 LASS"), ("3 LA N5XYZ\n", f"N5XYZ {TU}")], ["N5XYZ 3 LA"]),
        ([("N5XY\n", "N5XY 001 LASS"), ("3 N5XYZ\n", "N5XYZ QTH?"), ("LA\n", TU)], ["N5XYZ 3 LA"]),
        ([("N2Q?\n", "N2Q?"), ("\n", "N2Q?"), ("<backspace>RS\n", "N2QRS 001 LASS")], []),
        ([("N2Q?\n", "N2Q?"), ("RS\n", "N2QRS 001 LASS")], []),
        ([("N2Q?\n", "N2Q?"), ("N2QRS\n", "N2QRS 001 LASS")], []),
        ([("N?QRS\n", "N?QRS"), ("2\n", "N2QRS 001 LASS")], []),
        ([("W9\n", "W9"), ("XYZ\n", "W9XYZ 001 LASS")], []),
        ([("XYZ\n", "XYZ"), ("W9XYZ\n", "W9XYZ 001 LASS")], []),
        ([("K1AAA\n", "K1AAA 001 LASS"), ("W9?\n", "W9?"), ("XYZ\n", "W9XYZ 001 LASS")], []),
        ([("K1AAA\n", "K1AAA 001 LASS"), ("12\n", "QTH?"), ("\n", "QTH?"), ("MA\n", TU)], ["K1AAA 12 MA"]),
        ([("K1AAA\n", "K1AAA 001 LASS"), ("MA\n", "NR?"), ("12\n", TU)], ["K1AAA 12 MA"]),
        ([("K1AAA\n", "K1AAA 001 LASS"), ("12 MQ\n", "QTH?"), ("\n", TU)], ["K1AAA 12 MQ"]),
        ([("K1AAA\n", "K1AAA 001 LASS"), ("12\n", "QTH?"), ("<ctrl+a>", "")], ["K1AAA 12"]),
        ([("K1AAA\n", "K1AAA 001 LASS"), ("12\n", "QTH?"), ("W7XYZ\n", "W7XYZ 002 LASS")], ["K1AAA 12"]),
        ([("K1AAA\n", "K1AAA 001 LASS"), ("\n", "AGN?"), ("W7XYZ\n", "W7XYZ 001 LASS")], []),
        ([("K1AAA\n", "K1AAA 001 LASS"), (" 12 MA\n", TU)], ["K1AAA 12 MA"]),
        ([("SERAIL 12\n", "")], []),
        ([("K1AAA\n12 MA<f3>", f"K1AAA 001 LASS {TU}"), ("W7XYZ\n", "W7XYZ 002 LASS")], ["K1AAA 12 MA"]),
        ([("K1AA\n12 NQ\n<f1>", f"K1AA 001 LASS QTH? {CQ}"), ("K1AB\n", "K1AB 002 LASS")], ["K1AA 12 NQ"]),
        ([("K1AAA 12 MA\n", "K1AAA 001 LASS"), ("\n", TU)], ["K1AAA 12 MA"]),
        ([("K1AAA<insert>", "K1AAA 001 LASS"), (" 12 MA\n", TU)], ["K1AAA 12 MA"]),
        ([("K1AAA\n<f1>", f"K1AAA 001 LASS {CQ}"), ("\n", "K1AAA 001 LASS")], []),
        (
            [
                ("K1AAA\n1 MA\n", f"K1AAA 001 LASS {TU}"),
                ("K1AAA\n", "K1AAA QSO B4"),
                ("\n", "K1AAA 002 LASS"),
            ],
            ["K1AAA 1 MA"],
        ),
    ],
)
def test_running(script, logged, cw):
    assert play(cw(esm=True, location="LASS"), script) == logged


def test_a_corrected_call_is_sent_before_its_remembered_exchange_is_logged(cw):
    at = cw("coqp-2026", esm=True, location="ELP", lines=["ELP 7040 CW N5XYZ LA"]).type("14040\n")
    assert len(play(at, [("N5XY\n", "N5XY 5NN ELP"), ("N5XYZ\n", "N5XYZ")])) == 1
    assert play(at, [("LA\n", TU)]) == ["N5XYZ LA"] * 2


@pytest.mark.parametrize(
    ("script", "logged"),
    [
        ([("\n", "W0ABC")], []),
        ([("DL3SP\n", "W0ABC"), ("\n", "W0ABC"), ("\n", "W0ABC")], []),
        ([("DL3SP \n", "W0ABC"), ("\n", "W0ABC")], []),
        ([("DL3SP\n", "W0ABC"), (" \n", "5NN ELP")], ["DL3SP DX"]),
        ([("K1AAA MA<tab>\n", "W0ABC"), ("\n", "W0ABC"), (" \n", "5NN ELP")], ["K1AAA MA"]),
        ([("K1AAA\n", "W0ABC"), (" \n", "W0ABC"), ("MA\n", "5NN ELP")], ["K1AAA MA"]),
        ([("K1AA\n", "W0ABC"), ("B\n", "W0ABC"), (" MA\n", "5NN ELP")], ["K1AAB MA"]),
        ([("K1AAA\n", "W0ABC"), ("MQ\n", "QTH?"), ("MA\n", "5NN ELP")], ["K1AAA MA"]),
        ([("K1AAA\n", "W0ABC"), ("<f2> MA\n", "5NN ELP"), ("<f3>", "TU")], ["K1AAA MA"]),
        ([("K1AAA\n", "W0ABC"), ("W7XYZ\n", "W0ABC")], []),
        ([("DL3SP\n", "W0ABC"), ("DL4XY\n", "W0ABC"), ("\n", "W0ABC")], []),
        ([("DL3SP\n", "W0ABC"), ("DL3SB\n", "W0ABC"), ("\n", "W0ABC")], []),
    ],
)
def test_searching(script, logged, cw):
    assert play(cw("coqp-2026", esm=True, location="ELP").type("<ctrl+u>"), script) == logged


@pytest.mark.parametrize(
    ("contest", "location", "fills"),
    [
        ("cqp-2026", "LASS", "NR? QTH? 001 001"),
        ("coqp-2015", "ELP", "NAME? QTH? PAT PAT"),
        ("arrl-vhf-sep", "DM78", "RST? GRID? DM78 DM78"),
    ],
)
def test_the_fills_are_the_contests(contest, location, fills, cw):
    assert cw(contest, location=location).keys("CW\nK1AAA<f10><f11><f12>") == fills


def test_searching_has_its_own_messages_and_falls_back_on_those_for_running(cw):
    at = cw(
        location="LASS", settings={"messages": {"cqp": {"F2": "NR {EXCH}", "F3": "73", "F4": "DE {MYCALL}"}}}
    )
    at.type("<ctrl+p>search and pounce mess\n<ctrl+w>TU {EXCH}\n")
    assert at.keys("K1AAA<f2><f4>") == "NR 001 LASS DE W0ABC"
    assert at.keys("<ctrl+u><f2><f3><f4>") == "TU 001 LASS 73 DE W0ABC"
    at.session.close()
    assert tomllib.loads(settings_path().read_text())["search_messages"] == {"cqp": {"F2": "TU {EXCH}"}}


def test_stacked_calls_are_worked_in_turn_each_with_its_own_serial(cw):
    at = cw(esm=True, location="LASS").type("N4AAA<ctrl+s>K1AAA\nW7AAA<ctrl+s>12 ")
    assert "Next: N4AAA W7AAA" in at.screen
    script = [("MA\n", "TU NW N4AAA 002 LASS"), ("3 GA\n", "TU NW W7AAA 003 LASS"), ("4 WA\n", TU)]
    assert play(at, script) == ["K1AAA 12 MA", "N4AAA 3 GA", "W7AAA 4 WA"]
    assert [qso.sent.serial for qso in at.logged] == ["1", "2", "3"] and "Next:" not in at.screen


def test_without_enter_sends_message_a_stacked_call_comes_up_and_nothing_is_sent(cw):
    at = cw(location="LASS")
    assert play(at, [("K1AAA 12 MA N4AAA <ctrl+s>\n", ""), ("3 GA\n", "")]) == ["K1AAA 12 MA", "N4AAA 3 GA"]
    assert "Call [W7AAA" in at.type("W7AAA<ctrl+s><ctrl+s>").screen
    assert "Type the next call in the exchange" in at.type("5<ctrl+s>").screen


def test_a_stacked_call_gets_the_new_county_and_is_forgotten_after_five_minutes(cw):
    at = cw(esm=True, location="LASS").type("K1AAA\nN4AAA<ctrl+s>W7AAA<ctrl+s><ctrl+l>SIER\n")
    assert at.keys("12 MA\n") == "TU NW N4AAA 002 SIER"
    at.wait(301)
    assert at.keys("3 GA\n") == TU


def test_one_key_goes_back_to_the_run_frequency(cw, keep):
    rig = keep(FakeKenwood())
    at = cw(esm=True, location="LASS", settings={"rig": f"ts-590sg:{rig.path}"})
    at.shows("14040.0 CW")
    assert "no run frequency yet" in at.type("<ctrl+x>").screen
    at.type("<f1><ctrl+u>").restart()
    rig.hz, rig.mode = 7_250_000, "LSB"
    at.shows("7250.0 SSB")
    assert at.keys("K1AAA<ctrl+x>") == ""
    until(lambda: (rig.hz, rig.mode) == (14_040_000, "CW"))
    assert at.shows("14040.0 CW RUN") and at.keys("\n") == CQ


def test_with_a_microphone_the_run_frequency_is_that_of_the_last_qso_made_running(headless):
    at = headless(location="ELP").type(
        "14250\nK1AAA LEE MA\n<ctrl+u>7040\nN4AAA SAM GA\n<ctrl+x>W7AAA JO WA\n"
    )
    assert [(qso.hz, qso.mode) for qso in at.logged[::2]] == [(14_250_000, "SSB")] * 2


def test_a_frequency_typed_after_a_call_that_came_to_nothing_is_tuned(cw):
    at = cw(esm=True, location="LASS").type("<ctrl+u>K1AAA\n")
    assert at.keys("7040\n") == "" and "7040.0 CW" in at.screen and at.logged == []


def test_a_dupe_is_not_called_and_the_screen_says_so(cw):
    at = cw(esm=True, lines=["LASS 14040 CW K1AAA MA"])
    assert at.keys("<ctrl+u>K1AAA\n") == "" and "A dupe, so it was not called" in at.screen


def test_an_exchange_cut_short_while_searching_goes_again(cw):
    at = cw(esm=True, location="LASS").type("<ctrl+u>K1AAA 5 MA<f2>")
    at.keyer.cw.add("STILL GOING")
    assert at.keys("<escape>\n") == "001 LASS"


@pytest.mark.parametrize(
    ("keys", "last"),
    [
        ("K1AAA\nW7XYZ <ctrl+s>12 MA\n", "TU NW W7XYZ 002 LASS"),
        ("W7XYZ<ctrl+s>W7XYZ\n12 WA\n", TU),
        ("W7XYZ<ctrl+s>7040\nK1AAA\n12 MA\n", TU),
    ],
)
def test_the_stack_allows_for_a_space_a_call_typed_again_and_a_change_of_band(keys, last, cw):
    assert cw(esm=True, location="LASS").keys(keys).endswith(f"001 LASS {last}")


@pytest.mark.parametrize("keys", ["7040\n", "<ctrl+x>"])
def test_tuning_drops_the_rest_of_a_message(keys, headless, keep):
    rig = keep(FakeKenwood())
    at = headless(location="ELP", settings={"rig": f"ts-590sg:{rig.path}", "wpm": 5})
    at.shows("14040.0 CW")
    at.type("<f1><f1>")
    until(lambda: rig.morse)
    at.type(keys)
    until(lambda: rig.stops)
    assert not at.station.transmitter.busy


@pytest.mark.parametrize(
    ("keys", "heard", "logged"),
    [
        ("K1AAA\n12 MAW7XYZ\n7 WA\n", f"W7XYZ 002 LASS {TU}", ["1 K1AAA 12 MA !", "2 W7XYZ 7 WA"]),
        ("K1AAA 12 MA\nW7XYZ\n7 WA\n", f"W7XYZ 001 LASS {TU}", ["1 K1AAA 12 MA !", "1 W7XYZ 7 WA"]),
        ("K1AAA\n12 MA W7XYZ\n\n", f"W7XYZ 001 LASS {TU}", ["1 W7XYZ 12 MA"]),
        ("<ctrl+u>K1AAA\n12 MA<f2> W7XYZ\n", "001 LASS W0ABC", ["1 K1AAA 12 MA !"]),
        ("K1AAA\n12 MA<f3><f1>W1AAA<f2>7 NH\n", f"002 LASS {TU}", ["1 K1AAA 12 MA !", "2 W1AAA 7 NH"]),
        ("K2AAC\n14 NQ\nK2AAD\n<f2>7 VT\n", f"001 LASS {TU}", ["1 K2AAC 14 NQ", "1 K2AAD 7 VT"]),
        ("K4AAC\n14 NHW6\nQRS\n7 WA\n", f"W6QRS 002 LASS {TU}", ["1 K4AAC 14 NH !", "2 W6QRS 7 WA"]),
        ("K4AAC\n14 NH W6\nQRS\n7 WA\n", f"W6QRS 001 LASS {TU}", ["1 K4AAC 14 NH !", "1 W6QRS 7 WA"]),
        ("K3AAA\n12<f11><f1>W7XYZ\nWA\n", "W7XYZ 002 LASS NR?", ["1 K3AAA 12"]),
        ("K1AAA\n12 MAW7XYZ<ctrl+s>\n", "TU NW W7XYZ 002 LASS", ["1 K1AAA 12 MA"]),
    ],
)
def test_a_whole_qso_is_not_lost_to_the_next_call(keys, heard, logged, cw):
    at = cw(esm=True, location="LASS")
    assert at.keys(keys).endswith(heard)
    assert [f"{q.sent.serial} {summary(q)}{' !' * q.is_flagged}" for q in at.logged] == logged


@pytest.mark.parametrize(
    ("before", "serial"), [("", "001"), ("K1AAC 14 NQ\n", "002"), ("K1AAC 14 NH", "002"), ("K1AAC ", "001")]
)
@pytest.mark.parametrize(("part", "rest"), [("W7?", "XYZ"), ("W7", "XYZ"), ("W?XYZ", "7"), ("W7?", "W7XYZ")])
def test_a_partial_call_sent_by_its_key_is_completed_by_what_follows(before, serial, part, rest, cw):
    at = cw(location="LASS")
    assert at.keys(f"{before}{part}<f5>{rest}<insert>") == f"{part} W7XYZ {serial} LASS"


@pytest.mark.parametrize(
    ("esm", "typed", "logged"),
    [
        (True, "W9XYZ\n7 IL", []),
        (False, "W9XYZ 7 IL<f4>", []),
        (True, "W9XYZ\n7 IL<f2>", [7_030_000]),
        (False, "W9XYZ 7 IL", [7_030_000]),
    ],
)
def test_a_station_found_by_searching_is_never_worked_on_the_run_frequency(esm, typed, logged, cw):
    at = cw(esm=esm, location="LASS").type(f"14040\n<f1><ctrl+u>7030\n{typed}<ctrl+x>")
    assert ("W9XYZ was NOT logged. Ctrl+W brings it back." in at.screen) == (not logged)
    assert "W9XYZ" not in at.keys("\n\n") and [qso.hz for qso in at.logged] == logged


def test_enter_closes_the_help_and_sends_nothing(cw):
    at = cw(esm=True, location="LASS")
    assert at.keys("?\n") == "" and "Help ─" not in at.screen
    assert at.keys("?K1AAA\n") == "K1AAA 001 LASS" and "Help ─" in at.screen


@pytest.mark.parametrize("key", ["<f2>", "<f5>", "<f8>"])
def test_a_letter_added_to_a_call_stays_there_after_a_message(key, cw):
    at = cw("coqp-2026", esm=True, location="ELP")
    assert summary(at.type(f"N5XY\n Z{key}LA\n").logged[0]) == "N5XYZ LA"


def test_ctrl_x_on_the_run_frequency_leaves_a_qso_alone(cw):
    at = cw(esm=True, location="LASS").type("14040\n<f1>W9XYZ 7 IL<ctrl+x>")
    assert at.keys("\n") == "W9XYZ 001 LASS"

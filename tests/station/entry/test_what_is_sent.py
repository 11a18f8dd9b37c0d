"""What was sent is what is logged: each row of the manual's table."""

import pytest

from tests.support.gps import EL_PASO, PARK, TELLER
from tests.support.rigs import FakeKenwood


@pytest.fixture
def at(cw):
    at = cw("coqp-2015")
    at.fix(*EL_PASO)
    return at


def sent(at):
    return [f"{qso.call} {qso.sent.location}" for qso in at.logged]


def drive_on(at, seconds=0, to=TELLER):
    at.fix(*to)
    at.wait(seconds)
    return at


@pytest.mark.parametrize(
    "mending",
    [
        "",
        "<backspace>B",
        " K1AAB ",
        "<home><delete>W<end>",
        "/M",
        "<backspace>" * 5 + "W1AAA",
        "<ctrl+l>PAR\n",
    ],
)
def test_what_was_keyed_is_fixed_for_that_call_and_its_corrections(mending, at):
    assert at.keys("K1AAA<f2>") == "PAT ELP"
    drive_on(at, 200).type(mending)
    assert "Send: PAT ELP (as sent)" in at.screen and at.keys("<f7>") == "ELP ELP"
    assert at.type(" LEE MA\n").logged[0].sent.location == "ELP"


def test_what_was_keyed_to_part_of_a_call_is_fixed_for_the_whole(at):
    drive_on(at.type("W9?<f5><f2>")).type("<backspace>XYZ LEE IL\n")
    assert sent(at) == ["W9XYZ ELP"]


@pytest.mark.parametrize("keyed", ["", "<f2>"])
@pytest.mark.parametrize(
    "change",
    ["<ctrl+w>N4XYZ", "<backspace>" * 4 + "4XYZ", "<backspace>" * 5 + "N4XYZ", " N4XYZ", "<f6> N4XYZ"],
)
def test_a_leftover_call_edited_into_another_lets_go(keyed, change, at):
    drive_on(at.type(f"K1AAA{keyed}"))
    assert at.keys(f"{change}<f2>").endswith("PAT TEL")
    assert at.type(" SAM GA\n").logged[0].sent.location == "TEL"


@pytest.mark.parametrize("ending", ["<f6>", "<ctrl+w>K1AAA"])
def test_a_wipe_or_qso_b4_lets_go_even_for_the_same_call(ending, at):
    assert drive_on(at.type("K1AAA<f2>")).type(ending).keys("<f2>") == "PAT TEL"


@pytest.mark.parametrize(("seconds", "county"), [(55, "ELP"), (61, "TEL")])
def test_with_nothing_keyed_the_location_is_held_for_a_minute_after_the_last_key(seconds, county, at):
    drive_on(at.type("K1A"), 50).type("AA").wait(seconds)
    assert f"Send: PAT {county}" in at.screen
    assert sent(at.type(" LEE MA\n")) == [f"K1AAA {county}"]


def test_calling_a_station_for_miles_does_not_hold_the_county(at):
    drive_on(at.type("<ctrl+u>K1AAA"))
    for _ in range(7):
        at.type("<f4>").wait(10)
    assert at.keys("<f2>") == "PAT TEL"


@pytest.mark.parametrize(("seconds", "county"), [(25, "ELP"), (31, "TEL")])
def test_what_is_keyed_with_no_call_is_for_a_call_begun_within_30_seconds(seconds, county, at):
    drive_on(at.type("<f2>"), seconds).type("K").wait(100)
    assert sent(at.type("1AAA LEE MA\n")) == [f"K1AAA {county}"]


def test_a_further_key_with_no_call_sends_the_present_location(at):
    assert at.keys("<f7>") == "ELP ELP"
    assert drive_on(at).keys("<f7>") == "TEL TEL"
    assert "Send: PAT PAR" in drive_on(at, to=PARK).screen
    assert sent(at.type("<ctrl+l>FRE\nK1AAA LEE MA\n")) == ["K1AAA FRE"]


@pytest.mark.parametrize("left", ["for five minutes", "for a CQ"])
@pytest.mark.parametrize(
    ("then", "keyed", "logged"),
    [
        (" LEE MA\n", "", "K1AAA ELP"),
        ("<f2> LEE MA\n", "PAT TEL", "K1AAA TEL"),
        ("<backspace>B LEE MA\n", "", "K1AAB TEL"),
    ],
)
def test_a_keyed_call_that_is_left_logs_as_it_was_sent_but_never_keys_that_again(
    left, then, keyed, logged, at
):
    drive_on(at.type("K1AAA<f2>"), 301 if left == "for five minutes" else 0)
    at.type("<f1>" if left == "for a CQ" else "")
    assert "Send: PAT TEL" in at.screen and "Logs what it was sent: PAT ELP." in at.screen
    assert (at.keys(then), sent(at)) == (keyed, [logged])


def test_ctrl_l_moves_a_qso_that_has_not_been_sent(at):
    assert sent(at.type("K1AAA LEE<ctrl+l>PAR\n MA\n")) == ["K1AAA PAR"]


def test_a_message_that_the_keyer_refuses_fixes_nothing(at):
    at.keyer.cw_problem = "It is unplugged."
    assert "Nothing was sent" in at.type("K1AAA<f2>").screen
    assert sent(drive_on(at, 61).type(" LEE MA\n")) == ["K1AAA TEL"]


def test_the_serial_that_was_keyed_is_kept_though_the_count_moves_on(cw):
    at = cw(location="LASS")
    assert at.keys("K1AAA<f2>") == "001 LASS"
    at.station.logbook.set_serial(9)
    assert at.keys("<f12>") == "001 001"
    assert [qso.sent.serial for qso in at.type(" 5 MA\nN4AAA 5 GA\n").logged] == ["1", "9"]


def test_a_caller_who_may_have_had_the_last_qsos_exchange_is_flagged(cw):
    at = cw(location="LASS").type("K1AAA<f2> 5 MA\n")
    assert at.keys("<f2>") == "001 LASS"
    assert "The last QSO's exchange was keyed last" in at.type("N4AAA 5 GA").screen
    at.type("\n<f2>W7AAA<f2> 5 WA\n<f2>").wait(31)
    assert [qso.is_flagged for qso in at.type("K5AAA 5 TX\n").logged] == [False, True, False, False]


@pytest.mark.parametrize(
    ("before", "after", "logged"),
    [
        ("K1AAA", " MA\n", "40m SSB 59"),
        ("K1AAA M", "A\n", "20m CW 599"),
        ("K1AAA M", "<backspace>MA\n", "40m SSB 59"),
        ("K1AAA<f2>", " MA\n", "20m CW 599"),
        ("K1AAA<f2> M", "<backspace>W7XYZ WA\n", "40m SSB 59"),
    ],
)
def test_band_and_mode_are_held_from_the_first_exchange_either_way(before, after, logged, cw, keep):
    rig = keep(FakeKenwood())
    at = cw("coqp-2026", location="ELP", settings={"rig": f"ts-590sg:{rig.path}"})
    at.shows("14040.0 CW")
    at.type(before)
    rig.hz, rig.mode = 7_250_000, "LSB"
    at.shows("7250.0 SSB")
    assert ("logs on 20m CW" in at.screen) == (before != "K1AAA")
    assert [f"{q.band} {q.mode} {q.sent.rst}" for q in at.type(after).logged] == [logged]


def test_an_exchange_keyed_again_on_another_band_is_logged_there(cw, keep):
    rig = keep(FakeKenwood())
    at = cw(location="LASS", settings={"rig": f"ts-590sg:{rig.path}"})
    at.shows("14040.0 CW")
    at.type("K1AAA<f2> 5")
    rig.hz = 7_040_000
    at.shows("7040.0 CW")
    assert at.type("<f2> MA\n").logged[0].hz == 7_040_000


def test_after_a_restart_the_cursor_is_in_the_first_gap_and_all_is_as_it_was_sent(cw):
    at = cw(location="LASS").type("7040\nK1AAA<f2><ctrl+l>SIER\n")
    at.restart()
    (qso,) = at.type("<ctrl+w>5 MA\n").logged
    assert (qso.call, qso.received.serial, qso.sent.location, qso.hz) == ("K1AAA", "5", "LASS", 7_040_000)


def test_the_exchange_keyed_to_the_next_call_after_a_missed_enter_has_the_next_serial(cw):
    at = cw(location="LASS")
    assert at.keys("K1AAA<insert> 12 MAW7XYZ<insert> 7 WA\n") == "K1AAA 001 LASS W7XYZ 002 LASS"
    assert [(q.call, q.sent.serial, q.is_flagged) for q in at.logged] == [
        ("K1AAA", "1", True),
        ("W7XYZ", "2", False),
    ]


@pytest.mark.parametrize("typed", ["14 NQ\nW7XYZ", "14 NQ\nK1AAD ", "14 NH W7XYZ "])
def test_with_a_microphone_the_next_caller_is_shown_the_next_serial(typed, headless):
    at = headless("cqp-2026", location="LASS").type(f"K1AAC {typed}")
    assert "Send: 2 LASS" in at.screen
    assert [qso.sent.serial for qso in at.type(" 7 WA\n").logged] == ["1", "2"]


def test_a_correction_typed_straight_after_the_call_keeps_what_was_keyed(at):
    drive_on(at.type("W7AC<f2>")).type("<shift+tab><tab>W7AN LEE MA\n")
    assert sent(at) == ["W7AN ELP"]


def test_a_number_alone_does_not_move_a_qso_that_was_left(cw):
    at = cw(location="LASS").type("K1AAA<f2> 12 MA<f1><ctrl+l>SIER\n")
    assert at.keys("<f12>\n") == "001 001" and sent(at) == ["K1AAA LASS"]


def test_a_like_call_that_was_never_sent_its_own_number_is_flagged(cw):
    at = cw(location="LASS").type("K1AAA<f2> 14 NQ\nK1AAB 15 NH\n")
    assert [(q.sent.serial, q.note) for q in at.logged] == [("1", ""), ("2", "check: had 1 LASS?")]


@pytest.mark.parametrize("gap", ["", " "])
def test_a_missed_enter_loses_nothing_when_their_call_is_keyed_first(gap, cw):
    at = cw(location="LASS")
    assert at.keys(f"K1AAA<f2> 12 MA{gap}W7XYZ<f5><f2> 7 WA\n") == "001 LASS W7XYZ 002 LASS"
    assert sent(at) == ["K1AAA LASS", "W7XYZ LASS"]

"""Their call and exchange, as a fumbling operator types them."""

from datetime import timedelta

import pytest

from tests.support.gps import EL_PASO, TELLER
from tests.support.logs import summary

SERIAL, NAME, REPORT, GRID = "cqp-2026", "coqp-2015", "coqp-2026", "arrl-vhf-sep"
HOME = {SERIAL: "LASS", NAME: "ELP", REPORT: "ELP", GRID: "DM78", "coqc-qrp-2011": ""}


def rows(at):
    """A flagged one ends in !."""
    at.settle()
    return [
        summary(row.qso) + (" !" if row.qso.is_flagged or (row.reason and not row.dupe) else "")
        for row in at.station.logbook.scorer.rows
    ]


@pytest.mark.parametrize(
    ("contest", "typed", "logged"),
    [
        (SERIAL, "12 TX OK", "12 OK"),
        (SERIAL, "12 TX 13", "13 TX"),
        (SERIAL, "12 13 TX", "13 TX"),
        (SERIAL, "TX 12 OK 13 TX", "13 TX"),
        (SERIAL, "12 12 TX TX", "12 TX"),
        (SERIAL, "599 14 NH", "14 NH"),
        (SERIAL, "ENN 14 NH", "14 NH"),
        (SERIAL, "5NN ANA NH", "191 NH"),
        (SERIAL, "14 NH 5NN", "14 NH"),
        (SERIAL, "599 NH", "599 NH"),
        (SERIAL, "1T8T MA MA", "1080 MA"),
        (SERIAL, "12 TX 1TN", "109 TX"),
        (SERIAL, "12 TX NE", "12 NE"),
        (SERIAL, "NE MA", "95 MA"),
        (SERIAL, "14 NQ NH", "14 NH"),
        (SERIAL, "1Q 14 NH", "14 NH"),
        (SERIAL, "12 TX NEW YORK", "12 NY"),
        (SERIAL, "12 VA WEST VIRGINIA", "12 WV"),
        (SERIAL, "1 2 3 4 5 6 7 8 9 10 11 12 TX", "12 TX"),
        (SERIAL, "12 TX 13<shift+tab><backspace>4", "14 TX"),
        (SERIAL, "12 TX   OK", "12 OK"),
        (SERIAL, "12 TX  OK", "12 OK"),
        (SERIAL, "12 TX  13", "13 TX"),
        (REPORT, "579 GA GA", "GA"),
        (REPORT, " GA", "GA"),
        (GRID, "DM79 DM78", "DM78"),
        (GRID, "59 DM79", "DM79"),
        (GRID, "DM79A DM79AB", "DM79AB"),
        (NAME, "LEE MA ME", "LEE ME"),
        (NAME, "LEE MA LEO", "LEO MA"),
        (NAME, "ROB BOB MA", "BOB MA"),
        (NAME, "LEE LEE MA MA", "LEE MA"),
        (NAME, "5NN LEE MA", "LEE MA"),
        (NAME, "LEE NQ NH", "LEE NH"),
        (NAME, "LEE TLE TEL", "LEE TEL"),
        (NAME, "AL MA ME", "AL ME"),
        (NAME, "DOUG TEL ELP", "DOUG ELP"),
        (NAME, "JIM JEFF MA", "JEFF MA"),
        (NAME, "JIM ELP TELLER", "JIM TEL"),
        (NAME, "MA AL", "AL MA"),
        (NAME, "B0B BOB MA", "BOB MA"),
        (GRID, "DM7O DM79", "DM79"),
        (NAME, "MA LEE ME", "LEE ME"),
        (NAME, "T TOM ELP", "TOM ELP"),
        (NAME, "JIM TOM TX", "TOM TX"),
        (NAME, "K?VIN KEVIN MA", "KEVIN MA"),
        ("coqc-qrp-2011", "599 7 8", "8"),
    ],
)
def test_the_last_value_of_each_part_wins(contest, typed, logged, headless):
    assert rows(headless(contest, location=HOME[contest]).type(f"K1AAA {typed}\n")) == [f"K1AAA {logged}"]


def test_a_repeat_or_report_does_not_become_a_remembered_name(headless):
    at = headless(NAME, location="ELP").type(
        "K1AAA LEE MA\n7040\nK1AAA MA MA\n21040\nK1AAA 599 MA\n28040\nK1AAA MA AL\n"
    )
    assert rows(at) == [*["K1AAA LEE MA"] * 3, "K1AAA LEE AL"]


def test_the_last_report_wins(headless):
    assert headless(REPORT, location="ELP").type("K1AAA 579 GA 55N\n").logged[0].received.rst == "559"


@pytest.mark.parametrize(
    ("contest", "typed"),
    [
        (SERIAL, "12 TX NQ"),
        (SERIAL, "12 TX TU"),
        (SERIAL, "12 TX 1Q"),
        (SERIAL, "5NN TX"),
        (GRID, "DM79 DM7O"),
        (GRID, "DM79 433"),
        (SERIAL, "MA 7040"),
        ("coqc-qrp-2011", "599001"),
        (NAME, "BOB MA JEFF"),
        (NAME, "BOB DEN BOL"),
        (NAME, "BOB DENVER COLORADO"),
        (NAME, "MA JIMAD8OQM ANN NE"),
        (NAME, "LEE MA NQ"),
    ],
)
def test_a_slip_at_the_end_is_asked_about(contest, typed, headless):
    at = headless(contest, location=HOME[contest]).type(f"K1AAA {typed}\n")
    assert at.logged == [] and "Enter again logs it, flagged" in at.screen
    assert rows(at.type("\n"))[0].endswith("!")


def test_the_screen_says_what_enter_will_log(headless):
    at = headless(SERIAL, location="LASS").type("K1AAA 12 TX")
    assert "Logs as" not in at.screen
    assert "Logs as K1AAA 12 OK." in at.type(" OK").screen
    assert "Logs as K1AAB 12 OK." in at.type(" K1AAB").screen
    assert "Call [K1AAB " in at.type(" ").screen and "QTH [TX OK " in at.screen


@pytest.mark.parametrize("burst", [False, True])
@pytest.mark.parametrize(
    ("typed", "logged"),
    [
        ("K1AAC 14 NQ\nK1AAD 7 VT\n\n", ["K1AAC 14 NQ !", "K1AAD 7 VT"]),
        ("K1AAC 14 NQ\nK1AAD 7 VQ\n\n", ["K1AAC 14 NQ !", "K1AAD 7 VQ !"]),
        ("K1AAC 14\nK1AAD 7\nVT\n", ["K1AAC 14 !", "K1AAD 7 VT"]),
        ("K1AAC 14 NQ\nK1AAD\t7\tVT\n", ["K1AAC 14 NQ !", "K1AAD 7 VT"]),
        ("N7CCC 16 WQ\nWA0DEF\n11 MN\n", ["N7CCC 16 WQ !", "WA0DEF 11 MN"]),
        ("N7CCC 16 WQ\nWA0DEF\t11 MN\n", ["N7CCC 16 WQ !", "WA0DEF 11 MN"]),
        ("N7CCC 16 WQ\n WA0DEF 11 MN\n", ["N7CCC 16 WQ !", "WA0DEF 11 MN"]),
        ("N7CCC 16 WQ\n\tWA0DEF 11 MN\n", ["N7CCC 16 WQ !", "WA0DEF 11 MN"]),
        ("N7CCC 16 WQ\nW?0DEF 11 MN\nA\n", ["N7CCC 16 WQ !", "WA0DEF 11 MN"]),
        ("N7CCC\nWA0DEF 11 MN\n", ["N7CCC !", "WA0DEF 11 MN"]),
        ("N7C?C 16 WA\nWA0DEF 11 MN\n", ["N7C?C 16 WA !", "WA0DEF 11 MN"]),
        ("N7CCC 16 WQ\nWA0<ctrl+w>K5XYZ 11 TX\n", ["N7CCC 16 WQ !", "K5XYZ 11 TX"]),
        ("K1AAC 14 NQ\nK1AAD <ctrl+w>K5XYZ 11 TX\n", ["K1AAC 14 NQ !", "K5XYZ 11 TX"]),
        ("K1AAC 14 NQ\nK1AAD " + "<backspace>" * 6 + "NH\n", ["K1AAC 14 NH"]),
        # An answer, with or without a correction of the call.
        ("K1AAC 14 NQ\nNH\n", ["K1AAC 14 NH"]),
        ("K1AAC 14 NQ\n<backspace>H\n", ["K1AAC 14 NH"]),
        ("K1AAC 14 NQ\n15 NH\n", ["K1AAC 15 NH"]),
        ("K1AAC 14 NQ\nK1AAC 14 NH\n", ["K1AAC 14 NH"]),
        ("K1AAC 14 NQ\nK1AAD\nNH\n", ["K1AAD 14 NH"]),
        ("K1AAC 14 NQ\nK1AAD 14 NH\n", ["K1AAD 14 NH"]),
        ("K1A\nK1AAB 14 NH\n", ["K1AAB 14 NH"]),
        ("W9?\nW9XYZ 1 IL\n", ["W9XYZ 1 IL"]),
        ("K1AAC 14 NQ\nK1AAD NH\n", ["K1AAD 14 NH"]),
        ("K1AAC NH\n20\n", ["K1AAC 20 NH"]),
        ("K1A?C 14 NH\nB\n", ["K1ABC 14 NH"]),
        ("K1A?C 14 NH\nK1ABC\n", ["K1ABC 14 NH"]),
        # What was never a QSO is not made one.
        ("SERAIL 12\nW7XYZ 7 WA\n", ["W7XYZ 7 WA"]),
        ("X\nW7XYZ 7 WA\n", ["W7XYZ 7 WA"]),
        ("W9?\nN4QQ 3 GA\n", ["N4QQ 3 GA"]),
        ("1404\nN4QQ 3 GA\n", ["N4QQ 3 GA"]),
        ("ROVERQTH XXXX\nN4QQ 3 GA\n", ["N4QQ 3 GA"]),
        ("<ctrl+u>K1AAA\nW7XYZ 7 WA\n", ["W7XYZ 7 WA"]),
        ("KIAAA 12 MA\nW7XYZ 7 WA\n", ["KIAAA 12 MA !", "W7XYZ 7 WA"]),
        ("1404N4QQ 3 GA\n", []),
        # No question, because Enter was missed.
        ("K1AAA 12 MA W7XYZ 7 WA\n", ["K1AAA 12 MA !", "W7XYZ 7 WA"]),
        ("K1AAA 12 MAW7XYZ 7 WA\n", ["K1AAA 12 MA !", "W7XYZ 7 WA"]),
        ("K6AAA 12 KERNKA7XYZ 7 WA\n", ["K6AAA 12 KERN !", "KA7XYZ 7 WA"]),
        ("K1AAA MA 12W7XYZ 7 WA\n", ["K1AAA 12 MA !", "W7XYZ 7 WA"]),
        ("K1AAA 12 MA W7XYZ\n", ["W7XYZ 12 MA"]),
        ("K1AAA 12 MA K1AAB 13\n", ["K1AAB 13 MA"]),
        ("K1AAA 12 W7XYZ 7 WA\n", ["W7XYZ 7 WA"]),
        ("K8AAC 14 NHK8AAD 7 VT\n", ["K8AAC 14 NH !", "K8AAD 7 VT"]),
        ("K8AAC 14 NH K8AAD 7 VT\n", ["K8AAC 14 NH !", "K8AAD 7 VT"]),
        ("K8AAC 14 NQ\nK8AAD\n7 VT\n", ["K8AAC 14 NQ !", "K8AAD 7 VT"]),
        ("K8AAC 14 NH K8AAD 15 16\n", ["K8AAD 16 NH"]),
        ("K8AAC 14 NH K8AAD \t<backspace>C 7 VT\n", ["K8AAC 7 VT"]),
        ("W9XW9XYZ 7 IL\nW9XYZ\n", ["W9XYZ 7 IL"]),
        ("W9XW9XYZ 7 IL\n\n", ["W9XW9XYZ 7 IL !"]),
        ("K8AAC 14 NH K8AAD 15 NH\n", ["K8AAD 15 NH"]),
        ("K8AAC 14 NH K8AAD 14 VT\n", ["K8AAD 14 VT"]),
        ("K8AAC 14 NH K8AAC 7 VT\n", ["K8AAC 7 VT"]),
        ("K6AAC 14 K?RN\nKERN\n", ["K6AAC 14 KERN"]),
        # Space goes round to the call, and only what can belong to a call is added to it.
        ("N5XY 3 LA  Z\n", ["N5XYZ 3 LA"]),
        ("N5XY 3 LA  /M\n", ["N5XY/M 3 LA"]),
        ("N5XY 3 LA  N5XYZ\n", ["N5XYZ 3 LA"]),
    ],
)
def test_a_question_never_costs_a_qso(typed, logged, burst, headless):
    assert rows(headless(SERIAL, location="LASS").type(typed, burst)) == logged


def test_the_screen_says_what_the_call_after_a_question_will_do(headless):
    at = headless(SERIAL, location="LASS").type("K1AAC 14 NQ\nK1AAD")
    assert "Enter corrects K1AAC to K1AAD; an exchange makes it the next QSO." in at.screen
    assert "K1AAC goes in flagged; this is the next QSO." in at.type("<ctrl+w>W7XYZ").screen
    assert "K1AAC was NOT logged. Ctrl+W brings it back." in at.type("<ctrl+w><ctrl+w>").screen


@pytest.mark.parametrize(
    ("command", "then"),
    [
        ("7040", "40m CW LASS"),
        ("40M", "40m CW LASS"),
        ("SSB", "20m SSB LASS"),
        ("ROVERQTH SIER", "20m CW SIER"),
    ],
)
def test_a_command_after_a_missed_question_is_obeyed(command, then, headless):
    at = headless(SERIAL, location="LASS").type(f"K1AAC 14 NQ\n{command}\nW7XYZ 7 WA\n")
    assert [f"{summary(q)} {q.band} {q.mode} {q.sent.location}" for q in at.logged] == [
        "K1AAC 14 NQ 20m CW LASS",
        f"W7XYZ 7 WA {then}",
    ]


@pytest.mark.parametrize("restart", [False, True])
def test_a_question_unseen_for_miles_keeps_its_time_and_county(restart, headless):
    at = headless(NAME, station="mobile")
    at.fix(*EL_PASO)
    asked = at.type("K1AAC LEE NQ\n").now
    at.wait(1200)
    at.fix(*TELLER)
    if restart:
        at.restart()
        assert "K1AAC is not logged yet" in at.screen and "Unknown location NQ" in at.screen
        at.restart()
    assert [(q.call, q.sent.location, q.time - asked) for q in at.type("W7XYZ JO WA\n").logged] == [
        ("K1AAC", "ELP", timedelta()),
        ("W7XYZ", "TEL", timedelta(seconds=1202)),
    ]


@pytest.mark.parametrize(
    "typed",
    ["JUNK<ctrl+w>K<backspace>", "JUNK<ctrl+w>7040\n", "JUNK<ctrl+w>K1AAA 1 MA\n", "JUNK<ctrl+w><f1>"],
)
def test_only_the_last_wipe_comes_back(typed, cw):
    at = cw(location="LASS").type(f"{typed}<ctrl+w>")
    assert "Call [          ]" in at.screen
    assert "Call [K1B " in at.type("K1A<ctrl+w>K1B<ctrl+w><ctrl+w>").screen
    at.type("<ctrl+w>").wait(61)
    assert "Call [          ]" in at.type("<ctrl+w>").screen


def test_a_missed_enter_between_a_grid_and_a_call(headless):
    assert rows(headless(GRID, location="DM78").type("K0AAA DM79KB0XYZ DN70\n")) == [
        "K0AAA DM79 !",
        "KB0XYZ DN70",
    ]


def test_a_command_that_is_refused_can_be_brought_back_and_mended(headless):
    at = headless(SERIAL, location="LASS").type("1404\n")
    assert "1404 is not in an amateur band" in at.screen
    assert at.type("<ctrl+w>0\nK1AAA 1 MA\n").logged[0].hz == 14_040_000


def test_a_high_serial_number_is_not_a_frequency(headless):
    at = headless(SERIAL, location="LASS").type("K1AAA MA\n3550\n7040\nK1AAA 3560\n")
    assert rows(at) == ["K1AAA 3550 MA", "K1AAA 3560 MA"]


def test_two_counties_with_a_space_between_get_a_hint(headless):
    assert (
        "A county line is SBEN/MONT." in headless(SERIAL, location="LASS").type("K6AAA 12 SBEN MONT").screen
    )


def test_a_word_that_can_be_parted_two_ways_goes_by_the_likelier_call_or_is_asked_about(headless):
    at = headless(REPORT, location="ELP").type("W4BNS ALAD8PR FL\nN4AAA ALAK1AA MA\n")
    assert rows(at) == ["W4BNS AL !", "AD8PR FL"] and "Left over: ALAK1AA" in at.screen


def test_with_one_word_to_copy_a_corrected_call_and_word_are_one_qso(headless):
    assert rows(headless(REPORT, location="ELP").type("K1AAC MA K1AAD 579 ME\n")) == ["K1AAD ME"]


@pytest.mark.parametrize("esm", [False, True])
@pytest.mark.parametrize(
    ("contest", "typed", "logged"),
    [
        (SERIAL, "1<f10>12 MA", "12 MA"),
        (SERIAL, "12<f8>12 MA", "12 MA"),
        (SERIAL, "12<f11>MA", "12 MA"),
        (SERIAL, "12 M<f11>MA", "12 MA"),
        (SERIAL, "1<f10><backspace>12 MA", "12 MA"),
        (SERIAL, "1<f12>2 MA", "12 MA"),
        (REPORT, "LA<f11>LAK", "LAK"),
    ],
)
def test_the_answer_to_a_fill_is_a_new_word(contest, typed, logged, esm, cw):
    at = cw(contest, esm, location=HOME[contest])
    assert rows(at.type(f"K1AAA<insert> {typed}\n")) == [f"K1AAA {logged}"]


@pytest.mark.parametrize(
    ("typed", "logged"),
    [
        ("K2BBB 5 NY<f4><f4>W7XYZ<f4> 7 WA\n", ["W7XYZ 7 WA"]),
        ("K2BBB 5 NY<f4> W7XYZ<f4> 7\n\n", ["W7XYZ 7 !"]),
        ("K2BBB NY<f4> W7XYZ 7\n\n", ["W7XYZ 7 !"]),
        ("K2BBB NY\n<f4>14030\n", []),
        ("K2BBB 5 NY<f4>14030\n", []),
        ("K2BBB 5 NY<f4><f1>N4QQ 3 GA\n", ["N4QQ 3 GA"]),
        ("<ctrl+e>K2BBB\n5 NY 14030\n", []),
        ("<ctrl+e>K2BBB\n5 NY W7XYZ\n7 WA\n", ["W7XYZ 7 WA"]),
        # It did answer.
        ("K2BBB 5 NY<f4>\n", ["K2BBB 5 NY"]),
        ("K2BBB 5 NY<f4><f12><f7> 14030\n", ["K2BBB 5 NY !"]),
        ("K2BBB 5 NY<f4> 14030\n<ctrl+w>\n", ["K2BBB 5 NY"]),
        ("<ctrl+e>K2BBB\n5 NY<f12> 14030\n", ["K2BBB 5 NY !"]),
        ("<ctrl+e>K2BBB\n5 NY<f8> 14030\n", ["K2BBB 5 NY !"]),
        ("K2BBB 5 NY<f4> K2BBC\n", ["K2BBC 5 NY"]),
        ("K2BBB 5 NY<f4><f2>W7XYZ 7 WA\n", ["K2BBB 5 NY !", "W7XYZ 7 WA"]),
        ("K2BBB NY<f4> 5 W7XYZ 7 WA\n", ["K2BBB 5 NY !", "W7XYZ 7 WA"]),
        ("<ctrl+u>K2BBB 5 NY<f4>W7XYZ 7 WA\n", ["K2BBB 5 NY !", "W7XYZ 7 WA"]),
    ],
)
def test_a_station_that_was_copied_and_called_but_never_answered_is_not_logged(typed, logged, cw):
    at = cw(location="LASS").type(f"<ctrl+u>{typed}")
    assert rows(at) == logged
    assert [int(qso.sent.serial) for qso in at.logged] == list(range(1, len(logged) + 1))


@pytest.mark.parametrize(
    ("typed", "band"),
    [
        *(("2M", "2m"), (" 2M", "2m"), ("144.200", "2m"), (" 432", "70cm"), ("222", "1.25m")),
        (" 2M FM", "2m"),
        (" SSB", "6m"),
        *((" DM7\n432", "70cm"), (" DM7\n144", "2m")),
    ],
)
def test_a_rover_who_misses_enter_before_the_next_band_keeps_both_qsos(typed, band, headless):
    at = headless(GRID, location="DM78").type(f"6M\nK0AAA DM79{typed}\nK0AAA DM79\n")
    assert rows(at) == ["K0AAA DM79 !", "K0AAA DM79"] and [qso.band for qso in at.logged] == ["6m", band]


@pytest.mark.parametrize("gap", ["", " "])
def test_a_frequency_after_a_whole_exchange_is_tuned(gap, headless):
    at = headless(SERIAL, location="LASS").type(f"K1AAA 12 MA{gap}7040\nW7XYZ 7 WA\n")
    assert rows(at) == ["K1AAA 12 MA !", "W7XYZ 7 WA"] and [qso.band for qso in at.logged] == ["20m", "40m"]


def test_the_screen_says_that_enter_will_retune(headless):
    at = headless(SERIAL, location="LASS")
    assert "Enter leaves" not in at.type("14040 CW").screen
    screen = at.type("\nK1AAA 12 MA 7040").screen
    assert "Enter leaves K1AAA for 7040." in screen and "Logs as" not in screen


def test_a_missing_digit_of_a_grid_is_not_a_band(headless):
    at = headless(GRID, location="DM78").type("6M\nK0AAA DM7\n2\nDM72\nN0AAA DM79\n")
    assert [qso.band for qso in at.logged] == ["6m", "6m"]


@pytest.mark.parametrize(
    ("typed", "logged"),
    [
        ("<insert><f3> 432\n", ["K0AAA DM79 !"]),
        ("<insert><f3> W7XYZ<insert> DN70\n", ["K0AAA DM79 !", "W7XYZ DN70"]),
        ("<insert><f3> K0AAB<insert> DN70\n", ["K0AAA DM79 !", "K0AAB DN70"]),
        ("<insert><f3> K0AAB<f5>DM79\n", ["K0AAA DM79 !", "K0AAB DM79"]),
        ("<insert> DM79<f3> K0AAB<f5>\n", ["K0AAB DM79"]),
        # With no thanks, it may have come to nothing.
        ("<insert> 432\n", []),
        (" 432\n", []),
    ],
)
def test_a_missed_enter_after_an_exchange_that_was_filled_in(typed, logged, cw):
    at = cw(GRID, station="rover", location="DM78").type(f"6M CW\nK0AAA DM79\n2M\nK0AAA{typed}")
    assert rows(at)[1:] == logged
    if not logged:
        assert "K0AAA was NOT logged. Ctrl+W brings it back." in at.screen
        at.type("<ctrl+w>\n")
    assert at.logged[1].band == "2m"


def test_a_qso_after_a_band_that_had_no_enter_is_flagged(headless):
    at = headless(GRID, location="DM78").type("6M\n2M K0AAA DM79")
    assert "2M had no Enter: this is still on 6m." in at.screen
    assert [(qso.band, qso.note) for qso in at.type("\n").logged] == [("6m", "check: on 2M?")]


def test_the_answer_to_my_own_again_is_the_same_station_however_much_it_changes(cw):
    assert rows(cw(location="LASS").type("K1AAC<insert> 14 NH<f8>K1AAD 15 NY\n")) == ["K1AAD 15 NY"]


@pytest.mark.parametrize("key", ["<f5>", "<f8>", "<insert>"])
@pytest.mark.parametrize(("first", "then"), [("W9X", "W9XYZ"), ("W9XYY", "W9XYZ"), ("W9X", "YZ")])
def test_a_call_typed_again_after_a_message_is_not_joined_to_the_first(first, then, key, cw):
    at = cw(location="LASS").type(f"{first}{key}")
    assert at.keys(f"{then}<insert> 7 IL\n") == "W9XYZ 001 LASS" and rows(at) == ["W9XYZ 7 IL"]


def test_on_paper_a_call_with_no_time_of_its_own_is_a_correction(headless):
    at = headless(SERIAL, location="LASS").type("<ctrl+p>paper\n\n1601 1 K8AAC 14 NH K8AAD 7 VT\n")
    assert rows(at) == ["K8AAD 7 VT"]

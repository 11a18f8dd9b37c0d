"""Typing, knowing the caller, and correcting."""

from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import pytest

from fieldlog.model.band import parse_frequency
from fieldlog.scoring.scorer import Scorer
from fieldlog.settings.recent import remember
from tests.support.gps import EL_PASO, TELLER
from tests.support.logs import call_number, make_log, summary


@pytest.mark.parametrize(
    ("contest", "typed", "logged"),
    [
        ("coqp-2015", "K1AAA LEE MA", "K1AAA LEE MA"),
        ("coqp-2015", "k1aaa  lee   ma ", "K1AAA LEE MA"),
        ("coqp-2015", "K1AAA MA LEE", "K1AAA LEE MA"),
        ("coqp-2015", "K0AAA AL MONTR", "K0AAA AL MOT"),
        ("coqp-2015", "K0AAA LEE EL PASO", "K0AAA LEE ELP"),
        ("coqp-2015", "KØAAA LEE TEL", "K0AAA LEE TEL"),
        ("coqp-2015", "K1AAB LEE MA K1AAA", "K1AAA LEE MA"),
        ("coqp-2015", "K1AAA/MON LEE", "K1AAA/MON LEE MON"),
        ("coqp-2015", "ON4AAA JAN", "ON4AAA JAN ON"),
        ("coqp-2015", "K1AAX<backspace>A<home><delete>W<end> LEE MA", "W1AAA LEE MA"),
        ("coqp-2026", "K1AAA MA", "K1AAA MA"),
        ("cqp-2026", "K1AAA 59 12 MA", "K1AAA 12 MA"),
        ("cqp-2026", "K1AAA 59 MA", "K1AAA 59 MA"),
        ("cqp-2026", "K1AAA MA 12", "K1AAA 12 MA"),
        ("cqp-2026", "K1AAA 1TN MA", "K1AAA 109 MA"),
        ("cqp-2026", "K6AAA 123 SLUI+MONT", "K6AAA 123 SLUI/MONT"),
        ("cqp-2026", "K6AAA 123 SLUI,MONT", "K6AAA 123 SLUI/MONT"),
        ("coqc-qrp-2011", "ZL1AAA TT7", "ZL1AAA 7"),
        ("fm-sprint-2011", "k0aaa/r dm78ab", "K0AAA/R DM78AB"),
    ],
)
def test_what_is_typed_is_understood(contest, typed, logged, headless):
    assert [summary(qso) for qso in headless(contest).type(f"{typed}\n").logged] == [logged]


def test_space_skips_the_report_and_tab_visits_it(headless):
    at = headless("coqp-2026", location="ELP").type("K1AAA MA\nSSB\nK1AAA MA\nN4AAA\t57\tGA\n")
    assert [(qso.sent.rst, qso.received.rst) for qso in at.logged] == [
        ("599", "599"),
        ("59", "59"),
        ("59", "57"),
    ]


def test_a_location_is_always_named_and_a_wrong_one_offers_the_near_ones(headless):
    at = headless(location="ELP")
    assert "MON Montezuma" in at.type("K0AAA LEE MON").screen
    assert "MOT Montrose" in at.type("<backspace>T").screen
    assert "perhaps TEL (Teller)" in at.type("<ctrl+w>K0AAA LEE TLE").screen


def test_a_doubtful_exchange_asks_once_and_can_be_forced_in(headless):
    at = headless("cqp-2026", location="LASS").type("K6AAA 123 SLUI/XXXX\n")
    assert "Unknown location XXXX" in at.screen and at.logged == []
    rows = [line for line in at.type("\n").screen.splitlines() if "K6AAA" in line]
    assert "SLUI" in rows[0] and "NEW" in rows[0]
    assert "XXXX" in rows[1] and rows[1].endswith(" 0") and "! unknown location XXXX" in at.screen


def test_a_call_with_a_missed_letter_is_kept_but_scores_nothing(headless):
    assert headless(location="ELP").type("K1A?A LEE MA\n\n").shows("ELP 0 ! the call is not a call sign")


def test_a_question_in_a_burst_does_not_swallow_the_next_qso(headless):
    at = headless(location="ELP").type("K1AAA LEE\nN4AAA SAM XXXX\nW7AAA JO WA\n", burst=True)
    assert [summary(qso) for qso in at.logged] == ["K1AAA LEE", "N4AAA SAM XXXX", "W7AAA JO WA"]


def test_a_question_that_goes_unseen_does_not_swallow_the_next_qso(headless, cli):
    at = headless("cqp-2026", location="LASS").type("VE3AAA 7 ON XQ\nDL1XYZ 5 DX\nK1AAB 1\nK1AAA MA\n")
    assert [summary(qso) for qso in at.logged] == ["VE3AAA 7 ON", "DL1XYZ 5 DX", "K1AAA 1 MA"]
    assert "! left over: XQ" in at.screen and "VE3AAA: left over: XQ" in cli("check", at.path).stdout


def test_with_no_rig_the_mode_follows_the_band_plan_unless_one_is_typed(headless):
    at = headless(location="ELP").type("14250\nK1AAA LEE MA\n7030\nK1AAA\n7250 CW\nN4AAA SAM GA\n")
    assert [qso.mode for qso in at.logged] == ["SSB", "CW", "CW"]
    assert [qso.mode for qso in at.type("<ctrl+f>\t<up><ctrl+l><up>ssb\n").logged] == ["SSB"] * 3


def test_a_paper_qso_has_its_own_serial_and_is_the_last_one_entered(headless):
    at = headless("cqp-2026", location="LASS")
    at.wait(3600)
    at.type("K1AAA 1 MA\n<ctrl+p>paper\n\n1601 41 N4AAA 5 GA\n1602 42 W7AAA 6 WA\n<ctrl+d>")
    assert [(qso.call, qso.sent.serial) for qso in at.logged] == [("N4AAA", "41"), ("K1AAA", "1")]


def test_a_wipe_can_be_undone(headless):
    at = headless(location="ELP").type("K1AAA LEE<ctrl+w>")
    assert "K1AAA" not in at.screen.partition("Call [")[2].splitlines()[0]
    assert [summary(qso) for qso in at.type("<ctrl+w> MA\n").logged] == ["K1AAA LEE MA"]


def test_frequency_mode_and_band_are_typed_in_the_call_field(headless):
    at = headless(location="ELP").type("7050\ncw\nK1AAA LEE MA\n146.58 FM\nK1AAA\n15M\nRTTY\nK1AAA\n")
    assert [(q.band, q.hz, q.mode) for q in at.logged] == [
        *(("40m", 7_050_000, "CW"), ("2m", 146_580_000, "FM"), ("15m", 0, "RTTY"))
    ]
    assert "12345 is not in an amateur band" in at.type("12345\n").screen


def test_9_centimetres_is_given_in_megahertz_only_in_a_vhf_contest(headless):
    at = headless("arrl-vhf-jun", location="DM78").type("3456.1\nK0AAA DM79\n")
    assert at.logged[0].hz == 3_456_100_000
    assert at.type("<up><down><down><down><down>3400.1\n").logged[0].hz == 3_400_100_000
    assert parse_frequency("3456.1") is None


def test_a_deleted_serial_is_not_used_again(headless):
    at = headless("cqp-2026", location="LASS").type("K1AAA 1 MA\nK2AAA 1 NY\nK3AAA 1 PA\n<ctrl+d>")
    at.restart()
    assert [qso.sent.serial for qso in at.type("K4AAA 1 GA\n").logged] == ["1", "2", "4"]


def test_new_after_either_side_moves_and_a_dupe_on_going_back(headless):
    at = headless(station="mobile", location="ELP").type("K0AAA/M MAX PUE\n")
    assert "DUPE" not in at.type("K0AAA/M").screen
    assert "new if it has moved" in at.screen
    assert "QTH [       ]" in at.screen, "a mobile's old county is not refilled"
    assert "DUPE" in at.type(" MAX PUE").screen
    assert "NEW MULT FRE" in at.type("<ctrl+w>K0AAA/M MAX FRE").screen
    assert "DUPE" not in at.type("\nROVERQTH TEL\nK0AAA/M MAX PUE").screen
    assert "DUPE" in at.type("\nROVERQTH ELP\nK0AAA MAX FRE").screen


def test_a_chaser_is_filled_in_and_shown_where_it_is_needed(headless):
    at = headless(station="mobile", location="ELP").type(
        "14040\nK1AAA LEE MA\n7040\nK1AAA\nROVERQTH TEL\nK1AAA\nK1AAA"
    )
    assert "DUPE" in at.screen and "Needed here: 20 CW." in at.screen
    assert "here on 40 CW; from ELP on 40 CW, 20 CW" in at.screen
    assert {summary(qso) for qso in at.logged} == {"K1AAA LEE MA"}


def test_a_rover_typed_without_r_gets_a_hint_with_bearing_and_distance(headless):
    at = headless("arrl-vhf-sep", location="DM78").type("K0AAA/R DM78\nK0AAA DM79")
    assert "add /R?" in at.screen
    assert "bearing 0°, 69.1 mi" in at.screen  # one degree of latitude


def test_calls_and_exchanges_come_from_lists_and_earlier_logs(headless, home, cli):
    (home / "MASTER.SCP").write_text("# calls\nK1ABC\nW1ABD\nN7XYZ\n")
    Path("history.txt").write_text("!!Order!!,Call,Name,Exch1,\nN7XYZ,ANN,WA,\n")
    remember(make_log("coqp-2015", ["ELP 14040 CW K1ABE VT"], "last-year.fieldlog"))
    at = headless(location="ELP", settings={"call_history": "history.txt"}).type("K1ABF JO NH\n1AB")
    assert at.shows("K1ABF* K1ABE K1ABC W1ABD")
    assert "N7XYZ" in at.type("<ctrl+w>N7XYQ").screen
    at.type("<ctrl+w>N7XYZ\nK1ABE\n")
    assert [summary(qso) for qso in at.logged[1:]] == ["N7XYZ ANN WA", "K1ABE LEE VT"]


def test_long_calls_and_a_four_county_line_are_shown_whole(headless):
    at = headless("cqp-2026", station="expedition").type(
        "COUNTYLINE LASS SIER PLUM NEVA\nVP2E/WB6AAA/M 1234 DX"
    )
    for at.size in ((80, 24), (60, 20)):
        assert "VP2E/WB6AAA/M" in at.screen and "Send: 1 LASS/SIER/PLUM/NEVA" in at.screen
    at.type("\n")
    for at.size in ((80, 24), (60, 20)):
        rows = [line.split() for line in at.screen.splitlines() if "VP2E" in line]
        assert [row[-6:-1] for row in rows[-1:]] == [["VP2E/WB6AAA/M", "1234", "DX", "1", "NEVA"]]
        assert len(rows) == 4


def test_the_last_qso_is_edited_deleted_and_brought_back(headless):
    at = headless("cqp-2026", location="LASS").type("K1AAA 1 MA\nN4AAA 2 MA\n")
    assert "│ 6 points" in at.screen
    assert "│ 12 points" in at.type("<up><down><down><backspace><backspace>GA\n").screen
    assert "it had location MA" in at.type("<up>").screen
    assert "│ 3 points" in at.type("<escape><ctrl+d>").screen
    assert "│ 6 points" in at.type("<ctrl+z><ctrl+z>").screen
    assert [summary(qso) for qso in at.logged] == ["K1AAA 1 MA", "N4AAA 2 MA"]


def test_a_bad_edit_is_explained_and_changes_nothing(headless):
    at = headless(location="ELP").type("K1AAA LEE MA\n")
    before = at.logged
    assert "Write the time in UTC" in at.type("<up><down><down><down><down>x\n").screen
    assert at.type("<escape>").logged == before


def test_any_qso_is_found_and_a_line_contact_goes_whole(headless):
    at = headless("cqp-2026", ["LASS/SIER 14040 CW K6AAA KERN/INYO", "LASS 14040 CW K1AAA MA"])
    assert "4 of 4" in at.type("<ctrl+f>k6aaa").screen
    assert {row.qso.call for row in at.type("\n<backspace>B\n").station.logbook.scorer.rows} == {
        "K6AAB",
        "K1AAA",
    }
    assert [qso.call for qso in at.type("<backspace><ctrl+d>").logged] == ["K1AAA"]


def test_a_run_of_qsos_is_moved_and_shifted_in_one_step(headless):
    at = headless(lines=[f"ELP 14040 CW {call_number(n)} MA" for n in range(4)], station="mobile")
    before = at.logged
    after = at.type("<ctrl+f>\t<up><up><ctrl+l>teller<down>+1h30m\n").logged
    assert [(q.sent.location, f"{q.time:%H%M}") for q in after] == [
        *(("ELP", "1300"), ("TEL", "1431"), ("TEL", "1432"), ("TEL", "1433"))
    ]
    assert at.type("<ctrl+z>").logged == before


def test_typing_goes_on_while_a_long_log_is_rescored(headless):
    at = headless(
        "cqp-2026", [f"LASS 14040 CW {call_number(n)} MA @{n // 10}" for n in range(900)], location="LASS"
    )
    logbook = at.station.logbook
    logbook.set_entry(replace(logbook.entry, club="Sierra ARC"))
    at.type("<ctrl+d>K6AAA 1 KERN\nK6AAA 2 KERN\n", burst=True)
    assert at.station.logbook.rescoring
    assert "│ 5,400 points" in at.screen  # 900 QSOs x 3 x (MA and CA)
    assert len(at.logged) == 901


def test_typing_need_not_wait_for_a_long_log_to_be_scored_on_opening(headless):
    at = headless("cqp-2026", [f"LASS 14040 CW {call_number(n)} MA @0" for n in range(2100)], location="LASS")
    at.start -= timedelta(minutes=2000)
    assert "Scoring 2,100 QSOs" in at.glance()
    assert "│ 6,300 points" in at.type("K0AAA 1 MA\n", burst=True).screen and "DUPE" in at.screen
    assert at.logged[-1].sent.serial == "2101"


def test_notes_and_operators(headless):
    at = headless("cqp-2026", location="LASS", category="multi-single")
    at.type("OPON K6A\nK1AAA 1 MA\n<ctrl+n>[bold]loud\x1b[2J\n")
    assert "[bold]loud" in at.screen and "\x1b" not in at.screen
    at.wait(240)
    assert "wait 6 min" in at.type("<ctrl+o>K6B\n").screen
    at.wait(360)
    assert "Too soon" not in at.screen
    assert [qso.operator for qso in at.type("N4AAA 1 GA\n").logged] == ["K6A", "K6B"]


def test_a_paper_log_is_typed_in_afterwards(headless):
    at = headless(station="mobile")
    at.wait(3 * 86400)
    at.type("<ctrl+p>paper\n\nROVERQTH ELP\n7040\n2359 K1AAA LEE MA\nROVERQTH TEL\n0002 K1AAA\n")
    assert [(f"{q.time:%m-%d %H%M}", q.band, q.sent.location, q.time_source) for q in at.logged] == [
        ("09-05 2359", "40m", "ELP", "typed"),
        ("09-06 0002", "40m", "TEL", "typed"),
    ]


def test_a_station_that_does_not_move_is_warned_of_when_its_exchange_changes(headless, cli):
    at = headless(location="ELP").type("K1AAA LEE MA\nK0AAA/M MAX PUE\n7040\n")
    assert "was" not in at.type("K1AAA MA").screen
    assert "K1AAA was MA." in at.type("<backspace>E").screen
    assert "K0AAA/M was" not in at.type("\nK0AAA/M FRE").screen
    assert "K1AAA was LEE." in at.type("\nK1AAA LEO ME").screen
    found = [f["message"] for f in cli.json("check", at.path)["findings"] if f["kind"] == "qso"]
    assert [message.split(" ", 4)[-1] for message in found] == [
        "K1AAA: it sent ME, but was MA and does not sign as moving."
    ]


def test_check_lets_a_county_line_and_an_unsigned_mobile_be(cli):
    lines = ["LASS 14040 CW K6AAA KERN @1", "LASS 14040 CW K6AAA INYO @1", "LASS 7040 CW K6AAA INYO/KERN"]
    lines += [f"LASS 14040 CW K6BBB {county}" for county in ("MONO", "INYO", "KERN")]
    lines += ["LASS 14040 CW K1AAA MA", "LASS 7040 CW K1AAA/4 FL"]
    assert "does not sign" not in cli("check", make_log("cqp-2026", lines)).stdout


@pytest.mark.parametrize(("typed", "hz"), [("40m", 0), ("40", 0), ("7035", 7_035_000)])
def test_a_run_on_the_wrong_band_is_moved(typed, hz, headless):
    at = headless(lines=[f"ELP 14040 CW {call_number(n)} MA" for n in range(3)])
    assert "Write a frequency or a band" in at.type("<ctrl+f>\t<up><ctrl+l><down><down>41m\n").screen
    after = at.type(f"<ctrl+w>{typed}\n").logged
    assert [(qso.band, qso.hz) for qso in after] == [("20m", 14_040_000), ("40m", hz), ("40m", hz)]


def test_a_run_moved_to_phone_gets_phone_reports(headless):
    at = headless("coqp-2026", location="ELP").type("K1AAA MA\nN4AAA 579 GA\n")
    at.settle()
    at.type("<ctrl+f>\t<up><ctrl+l><up>ssb\n")
    assert [(qso.sent.rst, qso.received.rst) for qso in at.logged] == [("59", "59"), ("59", "579")]


@pytest.mark.parametrize("mending", ["<up><down><down><down>2\n", "<ctrl+d>1602 2 N4AAA 5 GA\n"])
def test_a_slip_in_a_paper_serial_does_not_stay_in_the_count(mending, headless):
    at = headless("cqp-2026", location="LASS")
    at.wait(3600)
    at.type(f"<ctrl+p>paper\n\n1601 1 K1AAA 1 MA\n1602 2222 N4AAA 5 GA\n{mending}<ctrl+p>paper\n")
    assert "Send: 3 LASS" in at.screen
    at.restart()
    assert "Send: 3 LASS" in at.screen


def test_a_serial_that_went_on_the_air_is_not_freed_by_an_edit(headless):
    at = headless("cqp-2026", location="LASS").type("K1AAA 1 MA\nN4AAA 5 GA\n")
    assert "Send: 3 LASS" in at.type("<up><down><down><down>1\n").screen
    assert "Send: 223 LASS" in at.type("<up><down><down><down>222\n").screen
    assert "Send: 3 LASS" in at.type("<ctrl+z>").screen


def test_the_next_serial_can_be_set_either_way_and_stays(headless):
    at = headless("cqp-2026", location="LASS").type("SERIAL 1200\nK1AAA 1 MA\nSERIAL 120\n")
    assert "though 1200 is in the log already" in at.screen
    at.restart()
    assert [qso.sent.serial for qso in at.type("N4AAA 1 GA\nW7AAA 1 WA\n").logged] == ["1200", "120", "121"]
    for wrong in ("0", "X", "", "1234567"):
        assert "from 1 to 99999" in at.type(f"SERIAL {wrong}\n").screen


@pytest.mark.parametrize("ending", ["menu", "restart"])
def test_the_real_station_carries_on_behind_a_paper_log(ending, cw):
    at = cw("coqp-2015")
    at.wait(3600)
    at.fix(*EL_PASO)
    at.type("14040\nOPON W0XYZ\n<ctrl+p>paper\n\nROVERQTH PAR\n7250 SSB\nOPON K0OLD\n1301 K1AAA LEE MA\n")
    at.fix(*TELLER)
    assert at.keys("1302 N4AAA SAM GA\n<f1><ctrl+r>") == "" and not at.station.transmitter.repeating
    at.type("<ctrl+p>paper\n") if ending == "menu" else at.restart()
    assert [(q.sent.location, q.hz, q.mode, q.operator) for q in at.type("W7AAA JO WA\n").logged] == [
        *[("PAR", 7_250_000, "SSB", "K0OLD")] * 2,
        ("TEL", 14_040_000, "CW", "W0XYZ"),
    ]
    at.fix(*EL_PASO)
    assert "Send: PAT ELP" in at.screen


def test_a_question_on_paper_does_not_swallow_the_next_line(headless):
    at = headless("cqp-2026", location="LASS")
    at.wait(3600)
    at.type("<ctrl+p>paper\n\n1601 7 K1AAC 14 NQ\n1602 8 K1AAD 7 VT\n")
    assert [(f"{q.time:%H%M}", q.sent.serial, summary(q)) for q in at.logged] == [
        ("1601", "7", "K1AAC 14 NQ"),
        ("1602", "8", "K1AAD 7 VT"),
    ]


def test_a_paper_log_does_not_take_the_qso_in_hand(headless):
    at = headless(location="ELP").type("K1AAA LEE<ctrl+p>paper\n\n")
    assert "Log or wipe the QSO in hand first" in at.screen
    assert [summary(qso) for qso in at.type("<escape> MA\n").logged] == ["K1AAA LEE MA"]


def test_a_paper_time_out_of_order_at_midnight_moves_no_other(headless):
    at = headless(location="ELP")
    at.wait(3 * 86400)
    at.type("<ctrl+p>paper\n\n")
    for n, time in enumerate(["2359", "0001", "2358", "0002"]):
        at.type(f"{time} {call_number(n)} LEE MA\n")
    assert [f"{qso.time:%d %H%M}" for qso in at.logged] == ["05 2358", "05 2359", "06 0001", "06 0002"]


def test_a_paper_line_with_no_time_is_not_joined_to_the_next_and_a_restart_says_that_paper_has_ended(
    headless,
):
    at = headless(location="ELP")
    at.wait(3600)
    assert "a line begins with its UTC time" in at.type("<ctrl+p>paper\n\nN5BB AL OK\n").screen
    assert [summary(qso) for qso in at.type("1311 K1AA LEE MA\n").logged] == ["K1AA LEE MA"]
    assert "The paper log has ended" in at.restart().screen


@pytest.mark.parametrize(
    ("opens", "saves"), [("<up>", "<down>JO\n"), ("<ctrl+n>", "loud\n"), ("<ctrl+f><ctrl+l>", "TEL\n")]
)
def test_a_form_does_not_write_back_what_changed_while_it_was_open(opens, saves, headless):
    at = headless(lines=["ELP 14040 CW K1AAA MA"])
    corrected = replace(at.type(opens).logged[0], call="K1AAB")
    at.station.logbook.change("As from the mirror", [corrected])
    (qso,) = at.type(saves).logged
    assert qso.call == "K1AAB" and qso != corrected


def test_practice_ends_on_the_screen_at_the_first_qso_in_the_period(headless):
    at = headless(location="ELP", at="2015-09-05 12:58").type("K1AAA LEE MA\nK2AAA LEE NY\n")
    assert "│ 16 points" in at.screen  # 2 QSOs x 2 x low power's 2 x 2 states
    at.wait(120)
    assert "│ 4 points" in at.type("K1AAA LEE MA\n").screen and "DUPE" not in at.screen


def test_fifty_early_qsos_replay_nothing_and_hide_no_dupe(headless, monkeypatch):
    lines = [f"LASS 14040 CW {call_number(n)} MA @{60 + n // 10}" for n in range(3000)]
    at = headless("cqp-2026", lines, location="LASS", category="multi-multi")
    at.start -= timedelta(minutes=2600)
    at.type("<ctrl+p>paper\n\n").settle()
    monkeypatch.delattr(Scorer, "replay_in_steps")
    at.program.paste("".join(f"16{n:02} {5000 + n} {call_number(2990 + n)} 1 MA\n" for n in range(50)))
    scorer = at.station.logbook.scorer
    assert (len(scorer.qsos), scorer.score().dupes, at.station.logbook.rescoring) == (3050, 10, False)
    assert [row.dupe for row in scorer.rows] == [False] * 3040 + [True] * 10

"""The location, the bonus and the clock, as the car moves."""

import time
from datetime import timedelta
from pathlib import Path

import pytest

from fieldlog.devices.speech import say
from fieldlog.model.fix import Fix
from fieldlog.station.location.clock import unrolled
from tests.support.disks import stalled
from tests.support.gps import DM78_DM79, EL_PASO, SIERRA_LASSEN, TELLER, WELD_WYOMING, north
from tests.support.logs import call_number, utc
from tests.support.rigs import FakeKenwood
from tests.support.waiting import until


def sent(at):
    return [qso.sent.location for qso in at.logged]


@pytest.fixture
def mobile(headless):
    return headless(station="mobile")


def test_a_crossing_is_announced_and_a_qso_keeps_the_county_it_began_in(mobile, spoken):
    mobile.drive(north(-300), north(-50))
    bells = mobile.type("K1AAA").bells
    mobile.drive(north(-25), north(150))
    assert "NOW IN ELP El Paso" in mobile.screen and "Send: PAT PUE (began there)" in mobile.screen
    assert mobile.bells > bells and "El Paso County" in spoken
    assert sent(mobile.type(" LEE MA\nK1AAA\n")) == ["PUE", "ELP"]


def test_one_key_undoes_a_change(mobile):
    mobile.drive(north(-100), north(200))
    mobile.type("<ctrl+b>").drive(north(200), north(400))
    assert "Sending PUE, but the GPS says ELP" in mobile.screen
    mobile.type("K1AAA LEE MA\n").fix(*TELLER)
    assert sent(mobile.type("K1AAA\n")) == ["PUE", "TEL"]


def test_the_location_is_set_by_hand_and_handed_back(mobile):
    mobile.fix(*EL_PASO)
    assert "perhaps TEL" in mobile.type("<ctrl+l>tle\n").screen
    mobile.type("<escape><ctrl+l>park\n").fix(*TELLER)
    mobile.restart()
    mobile.fix(*TELLER)
    assert sent(mobile.type("K1AAA LEE MA\n<ctrl+g>K1AAA\n")) == ["PAR", "TEL"]


def test_a_lost_fix_holds_the_county_and_says_so(mobile):
    mobile.fix(*EL_PASO)
    mobile.gps.silent_for = 90
    assert "GPS stale" in mobile.screen and "Held: no GPS fix for 2 minutes" in mobile.screen
    mobile.fix(0, 0)
    assert "GPS 3D" not in mobile.screen
    (qso,) = mobile.type("K1AAA LEE MA\n").logged
    assert (qso.sent.location, qso.lat) == ("ELP", None)


def test_with_no_fix_and_no_county_the_qso_is_kept_and_named(mobile, cli):
    assert "NO COUNTY SET" in mobile.type("K1AAA LEE MA\n").screen
    assert "K1AAA: no location was sent" in cli("check", mobile.path, code=1).stdout
    mobile.fix(*EL_PASO)
    assert sent(mobile) == [""] and "1 QSO logged with no county" in mobile.screen
    assert sent(mobile.type("<ctrl+y>")) == ["ELP"]


def test_leaving_the_state_changes_the_exchange_with_a_warning(mobile):
    mobile.drive(north(-100, WELD_WYOMING), north(200, WELD_WYOMING))
    assert "LEFT COLORADO: now sending WY" in mobile.screen and "Send: PAT WY" in mobile.screen


@pytest.mark.parametrize(("units", "far"), [("miles", "1.9 mi"), ("km", "3.0 km")])
def test_it_warns_once_before_leaving_a_county_short(units, far, headless, spoken):
    lines = [f"PUE 14040 CW {call_number(n)} MA" for n in range(7)]
    at = headless(lines=lines, station="mobile", settings={"units": units})
    at.drive(north(-9_000), north(-8_900))
    assert "7/10 need 3" in at.screen and "more QSOs" not in at.screen
    at.drive(north(-3_300), north(-3_000))
    assert "3 more QSOs; the line is 2 minutes away" in at.screen and f"Next ELP {far}, 2 min" in at.screen
    assert sum("more contacts" in words for words in spoken) == 1
    at.type("N1AAA A MA\nN2AAA B MA\nN3AAA C MA\n")
    assert "10/10 done" in at.screen and "more QSO" not in at.screen


def test_a_county_line_is_offered_never_taken_and_watched(headless):
    at = headless("cqp-2026", station="expedition", settings={"units": "km"})
    at.park(*north(60, SIERRA_LASSEN))
    assert "County line: SIER 60 m. Ctrl+Y sends LASS/SIER." in at.screen
    at.type("K1AAA 1 MA\n<ctrl+y>N4AAA 1 GA\n").park(*north(55, SIERRA_LASSEN))
    assert sent(at) == ["LASS", "LASS/SIER"] and "OFF THE LINE" not in at.screen
    at.drive(north(60, SIERRA_LASSEN), north(400, SIERRA_LASSEN))
    assert "OFF THE LINE, but still sending LASS/SIER" in at.screen


@pytest.mark.parametrize(
    ("contest", "point", "said"),
    [
        ("cqp-2026", north(145, SIERRA_LASSEN), "too close to call"),
        ("cqp-2026", north(260, SIERRA_LASSEN), None),
        ("cqp-2026", (39.6, -120.002), None),  # beside Nevada
        ("coqp-2015", north(15), "Ctrl+Y sends ELP/PUE"),
        ("coqp-2015", north(100), None),
        ("coqp-2015", (39.1296, -104.6628), "Ctrl+Y sends "),
        ("arrl-vhf-sep", north(5, DM78_DM79), None),
    ],
)
def test_which_lines_are_offered(contest, point, said, headless):
    at = headless(contest)
    at.park(*point)
    assert said in " ".join(at.screen.split()) if said else "Ctrl+Y" not in at.screen


def test_a_rover_changes_grid_and_sees_both_scores(headless, spoken):
    at = headless("fm-sprint-2011", station="rover")
    at.drive(north(-200, DM78_DM79), north(-100, DM78_DM79))
    at.type("146.58\nK0AAA DM79\n").drive(north(-100, DM78_DM79), north(100, DM78_DM79))
    assert "NOW IN DM79" in at.screen and "D M 7 9" in spoken
    screen = at.type("K0AAA DM79\n50.125 SSB\nK0AAA DM79\n").screen
    assert "│ 6 points" in screen and "│ 12 " in screen  # 2 x (1 + 2), and 3 x (2 + 2)
    assert "share a line" in at.type("ROVERQTH DM78/DM79\n").screen
    assert sent(at.type("<ctrl+w>K0BBB DM79\n")) == ["DM78", "DM79", "DM79", "DM79"]


def test_the_calling_frequency_is_warned_of_while_the_rig_is_on_it(headless, keep):
    rig = keep(FakeKenwood())
    rig.hz, rig.mode = 146_520_000, "FM"
    at = headless("fm-sprint-2011", location="DM79", settings={"rig": f"ts-2000:{rig.path}"})
    assert at.shows("146.52 MHz is barred")
    at.type("146.58\n")
    until(lambda: rig.hz == 146_580_000)
    assert "barred" not in at.screen
    rig.deaf = True
    assert at.shows("RIG stale")
    assert at.type("K0AAA DM78\n").logged[0].hz == 146_580_000


def test_check_names_each_qso_sent_from_where_the_car_was_not(mobile, cli):
    mobile.fix(*EL_PASO)
    mobile.type("K1AAA LEE MA\nROVERQTH TEL\nN4AAA SAM GA\n").settle()
    mobile.gps.silent_for = 10  # so that this one has only the track to go by
    mobile.type("W7AAA JO WA\n").settle()
    found = [f["message"] for f in cli.json("check", mobile.path, code=1)["findings"] if f["kind"] == "track"]
    assert [message.split(" ", 4)[-1] for message in found] == [
        f"{call}: sent TEL, but the car was in ELP (El Paso)." for call in ("N4AAA", "W7AAA")
    ]
    assert sent(mobile) == ["ELP", "TEL", "TEL"]


def test_the_track_is_thinned(mobile):
    mobile.drive(north(1_000), north(6_000))
    assert 20 <= len(mobile.station.logbook.log.track) <= 26  # one in 200 m, from 200 fixes


def test_a_wrong_clock_that_then_steps_costs_nothing(mobile):
    mobile.system_error = timedelta(days=-11)
    mobile.start = utc("2026-09-05 14:00")
    mobile.type("ROVERQTH ELP\nK1AAA LEE MA\n").wait(58)
    mobile.fix(*EL_PASO, timed=True)
    assert "1 QSO stamped 11 days early" in mobile.screen
    assert mobile.logged[0].time == utc("2026-08-25 14:00")
    mobile.type("N4AAA SAM GA\n<ctrl+y>")
    assert "clock is 11 days behind GPS" in mobile.screen
    mobile.system_error = timedelta()
    mobile.wait(60)
    assert [(qso.time, qso.time_source) for qso in mobile.type("W7AAA JO WA\n").logged] == [
        (utc(f"2026-09-05 14:0{minute}"), "gps") for minute in range(3)
    ]


def test_one_report_with_a_wild_time_is_ignored(mobile):
    mobile.start = utc("2026-09-05 14:00")
    mobile.fix(*EL_PASO, timed=True)
    mobile.gps.give(Fix(*EL_PASO, utc("2031-01-01 00:00")))
    assert mobile.type("K1AAA LEE MA\n").logged[0].time == utc("2026-09-05 14:00:02")


@pytest.mark.parametrize("weeks", [-2048, -1024, 0, 1024])
@pytest.mark.parametrize("system", ["2026-08-25 10:00", "1970-01-01 00:00"])
def test_week_rollover(weeks, system):
    assert unrolled(utc("2026-09-05 14:00") + timedelta(weeks=weeks), utc(system)) == utc("2026-09-05 14:00")


def test_local_time_never_reaches_the_log(headless, cli, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "America/Denver")
        time.tzset()
        at = headless(location="ELP")
        at.start = utc("2015-09-05 23:59")
        at.type("K1AAA LEE MA\n").wait(180)
        at.type("N4AAA SAM GA\n").settle()
        entry = Path(cli("export", at.path).stdout.strip()).read_text()
    time.tzset()
    assert "2015-09-05 2359" in entry and "2015-09-06 0002" in entry


def test_speech_goes_to_the_systems_voice_as_text(monkeypatch, tmp_path):
    voice = tmp_path / "espeak-ng"
    voice.write_text("#!/bin/sh\n/bin/cat > heard.tmp && /bin/mv heard.tmp heard\n")
    voice.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    say("--Teller; $HOME")
    until(Path("heard").exists)
    assert Path("heard").read_text() == "--Teller; $HOME"


def test_a_receiver_that_died_hours_ago_has_no_say(mobile):
    mobile.fix(*EL_PASO)
    mobile.gps.silent_for = 3 * 3600
    mobile.type("<ctrl+l>PAR\n<ctrl+g>K1AAA LEE MA\n", burst=True)
    mobile.fix(*TELLER, times=1)  # the county is still taken to be El Paso until a second fix agrees
    mobile.type("N4AAA SAM GA\n").fix(*TELLER, times=1)
    assert sent(mobile.type("W7AAA JO WA\n")) == ["PAR", "PAR", "TEL"]


def test_ctrl_g_with_no_fix_says_what_is_being_sent(mobile):
    assert "The GPS has no fix. Sending PAR until it has." in mobile.type("<ctrl+l>PAR\n<ctrl+g>").screen


def test_a_wild_fix_is_not_logged_as_a_qsos_position(mobile):
    mobile.fix(*EL_PASO)
    mobile.fix(*TELLER, times=1)
    assert mobile.type("K1AAA LEE MA\n").logged[0].lat == EL_PASO[0]


def test_check_goes_by_the_track_at_the_qsos_time_and_not_only_where_it_began(cw, cli):
    at = cw("coqp-2015")
    at.fix(*EL_PASO)
    at.type("K1AAA<f2> LEE MA").wait(600)
    at.fix(*TELLER)
    assert [(qso.sent.location, qso.lat) for qso in at.type("\n").logged] == [("ELP", EL_PASO[0])]
    assert "K1AAA: sent ELP, but the car was in TEL" in cli("check", at.path, code=1).stdout


def tell_time(at, out_by, times):
    for _ in range(times):
        at.wait(1)
        at.gps.give(Fix(*EL_PASO, at.now + out_by))
        at.session.update()


@pytest.fixture
def timed(mobile):
    mobile.start = utc("2026-09-05 14:00")
    return mobile.type("ROVERQTH ELP\nK1AAA LEE MA\n")


WILD = timedelta(days=1600)


def minutes(at):
    return [f"{qso.time:%Y %H%M}" for qso in at.logged]


def test_a_first_time_that_is_wild_is_not_believed(timed):
    tell_time(timed, WILD, 1)
    timed.type("N4AAA SAM GA\n")
    tell_time(timed, timedelta(), 2)
    assert "Nothing is on offer" in timed.type("<ctrl+y>").screen
    assert minutes(timed) == ["2026 1400"] * 2
    assert {point.time.year for point in timed.station.logbook.log.track} == {2026}


@pytest.mark.parametrize("accepted", [False, True])
def test_corrections_are_worked_out_afresh_when_the_first_time_proves_wrong(accepted, timed):
    tell_time(timed, WILD, 2)
    timed.type("N4AAA SAM GA\n" + "<ctrl+y>" * accepted)
    assert minutes(timed) == ["2031 1400" if accepted else "2026 1400", "2031 1400"]
    tell_time(timed, timedelta(), 2)
    assert f"{'2 QSOs' if accepted else '1 QSO'} stamped 1,600 days late" in timed.screen
    assert minutes(timed.type("<ctrl+y>W7AAA JO WA\n")) == ["2026 1400"] * 3


def test_a_time_that_has_stood_outlasts_a_short_lie_and_a_stuck_one(timed):
    tell_time(timed, timedelta(), 60)
    tell_time(timed, WILD, 29)
    stuck = timed.now
    for metres in range(120):
        timed.wait(1)
        timed.gps.give(Fix(*north(metres, EL_PASO), stuck))
        timed.session.update()
    assert minutes(timed.type("N4AAA SAM GA\n"))[-1] == "2026 1403"


def test_the_clock_offer_leaves_the_qso_in_hand_alone(mobile):
    mobile.system_error, mobile.start = timedelta(days=-11), utc("2026-09-05 14:00")
    mobile.fix(*EL_PASO)
    mobile.type("K1AAA LEE MA\nN4AAA").fix(*TELLER, timed=True)
    assert [(f"{q.time:%d}", q.sent.location) for q in mobile.type("<ctrl+y> SAM GA\n").logged] == [
        ("05", "ELP")
    ] * 2


def test_ctrl_y_on_a_slow_disk_does_only_what_was_offered(mobile, monkeypatch):
    mobile.type("K1AAA LEE MA\nN4AAA SAM GA\nW7AAA JO WA\n").settle()
    mobile.fix(*EL_PASO)
    with stalled(monkeypatch):
        mobile.type("<ctrl+d><up><backspace>B\n<ctrl+y>").fix(*TELLER)
        assert "Nothing is on offer" in mobile.type("<ctrl+y>").glance()
    assert [(qso.call, qso.sent.location) for qso in mobile.logged] == [("K1AAA", "ELP"), ("N4AAB", "ELP")]


def test_one_alarm_that_fails_does_not_silence_the_others(mobile, monkeypatch, home):
    monkeypatch.setattr("fieldlog.station.logbook.live_log.LiveLog.still_needed", lambda *_: 1 / 0)
    assert mobile.shows("NO COUNTY SET") and mobile.shows("after an internal error")
    (home / "errors.txt").unlink()


def test_a_wild_first_fix_does_not_displace_the_county_that_was_given(headless):
    at = headless(station="mobile", location="ELP")
    for point in (TELLER, EL_PASO, EL_PASO, EL_PASO):
        at.fix(*point, times=1)
        assert "Send: PAT ELP" in at.screen


def test_a_county_line_that_is_accepted_goes_for_the_qso_being_typed(headless):
    at = headless("cqp-2026", station="expedition")
    at.park(*north(60, SIERRA_LASSEN))
    assert sent(at.type("K1AAA<ctrl+y> 1 MA\n")) == ["LASS/SIER"]

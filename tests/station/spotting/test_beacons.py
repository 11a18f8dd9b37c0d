"""When a beacon goes, and what it says."""

import re
import subprocess
import sys

import aprslib
import pytest

from fieldlog.cli.options import last_preferences
from fieldlog.devices.rigs.rig import Rig
from fieldlog.scoring.catalog import find_rules
from fieldlog.settings.values import settings_path
from tests.support.gps import EL_PASO, PARK, TELLER
from tests.support.ports import FakeDevice
from tests.support.rigs import FakeKenwood
from tests.support.rover import is_on, top
from tests.support.servers import FakeAprsIs, reports_in
from tests.support.spotting import comments, connected, flushed
from tests.support.waiting import until


def arrive(at, place):
    at.fix(*place, times=4)


def stay(at, place, seconds):
    at.wait(seconds - 1)
    at.fix(*place, times=1, speed=0.0)


def test_nothing_runs_until_it_is_asked_for(cw):
    at = cw("coqp-2026")
    arrive(at.type("14040<enter><f1>"), EL_PASO)
    assert not (at.station.spotter.links.aprs or at.station.spotter.links.cluster)
    assert "APRS" not in at.screen


def test_nor_is_any_of_it_loaded():
    script = "import sys, fieldlog.tui.app; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert "spotter" in loaded
    assert not re.search("uplinks|network.spots|n1mm|broadcaster", loaded)


def test_a_new_county_goes_out_as_it_is_settled(beaconing, tnc):
    at = beaconing()
    assert at.shows("APRS waits for a GPS fix")
    arrive(at, EL_PASO)
    arrive(at, TELLER)
    assert comments(at, tnc) == ["COQP 14.040 ELP", "COQP 14.040 TEL"]
    assert at.shows("APRS sent 1400Z TEL")


def test_aprs_is_gets_a_login_and_a_packet_that_aprslib_reads(cw, keep):
    server = keep(FakeAprsIs())
    at = connected(cw("coqp-2026", settings={"aprs": server.spec}, call="W0ABC/M").type("7041.2<enter>"))
    at.fix(*TELLER, times=4, speed=25.0, heading=270)
    packet = aprslib.parse(until(lambda: server.packets)[0])
    assert server.lines[0].startswith(f"user W0ABC-9 pass {aprslib.passcode('W0ABC')} vers fieldlog ")
    assert (packet["from"], packet["path"], packet["comment"]) == ("W0ABC-9", ["TCPIP*"], "COQP 7.041 TEL")
    assert (packet["latitude"], packet["longitude"]) == pytest.approx(TELLER, abs=1e-4)


def test_a_rover_gives_its_grid(beaconing, tnc):
    at = beaconing("arrl-vhf-sep", station="rover").type("144.2<enter>")
    arrive(at, EL_PASO)
    arrive(at, PARK)
    assert comments(at, tnc) == ["144.200 DM78", "144.200 DM79"]


def test_a_county_line_is_given_whole(beaconing, tnc):
    arrive(at := beaconing(), EL_PASO)
    assert comments(at.type("COUNTYLINE ELP/TEL<enter>"), tnc)[1:] == ["COQP 14.040 ELP/TEL"]


def test_it_repeats_in_three_minutes_on_the_move_and_twenty_when_parked(beaconing, tnc):
    at = beaconing()
    arrive(at, EL_PASO)
    further = EL_PASO[0] + 0.003, EL_PASO[1]
    for seconds, count in ((170, 1), (12, 2), (1190, 2), (12, 3)):
        stay(at, further, seconds)
        assert len(comments(at, tnc)) == count


def test_a_new_frequency_waits_a_minute_and_for_the_dial_to_rest(beaconing, tnc):
    arrive(at := beaconing(), EL_PASO)
    stay(at.type("7040<enter>"), EL_PASO, 50)
    at.type("7045<enter>")
    stay(at, EL_PASO, 9)
    assert comments(at, tnc) == ["COQP 14.040 ELP"]
    stay(at, EL_PASO, 2)
    assert comments(at, tnc)[1:] == ["COQP 7.045 ELP"]


def test_the_frequency_of_somebody_who_is_being_called_is_never_given(beaconing, tnc):
    arrive(at := beaconing(), EL_PASO)
    arrive(at.type("<ctrl+u>14025<enter>"), TELLER)
    stay(at, TELLER, 310)
    assert comments(at, tnc) == ["COQP 14.040 ELP", "COQP 14.040 TEL", "COQP TEL"]


def test_a_band_that_one_station_is_being_taken_to_is_not_announced(beaconing, tnc):
    at = beaconing("arrl-vhf-sep", station="rover", bands=("2m", "70cm"))
    at.type("432.1<enter>144.2<enter>")
    arrive(at, EL_PASO)
    stay(at.type("K0AAA DM79<down>"), EL_PASO, 70)
    assert "432.100" in top(at)
    assert comments(at, tnc) == ["144.200 DM78"]


@pytest.mark.parametrize("typed", ["", "20M<enter>", "18080<enter>"])
def test_a_frequency_that_is_unknown_or_outside_the_contest_is_left_out(cw, tnc, typed):
    arrive(at := connected(cw("coqp-2026", settings={"aprs": tnc.spec}).type(typed)), EL_PASO)
    assert comments(at, tnc) == ["COQP ELP"]


def test_a_winding_road_is_not_a_flood_and_a_new_county_still_goes_at_once(beaconing, tnc):
    at = beaconing()
    for _ in range(5):
        arrive(at, EL_PASO)
        arrive(at, TELLER)
    arrive(at, PARK)
    arrive(at, TELLER)
    assert [each[-3:] for each in comments(at, tnc)] == ["ELP", "TEL"] * 3 + ["PAR"]
    stay(at, TELLER, 60)
    assert comments(at, tnc)[7:] == ["COQP 14.040 TEL"]


def test_nothing_goes_from_a_stale_fix(beaconing, tnc):
    arrive(at := beaconing(), EL_PASO)
    at.gps.silent_for = 5
    at.wait(3000)
    assert len(comments(at.type("ROVERQTH TEL<enter>"), tnc)) == 1
    assert at.shows("APRS waits for a GPS fix")


def test_after_a_restart_the_old_county_is_not_given_with_the_new_position(beaconing, tnc):
    arrive(at := beaconing(), EL_PASO)
    assert len(comments(at, tnc)) == 1
    connected(at.restart())
    arrive(at, PARK)
    assert comments(at, tnc)[1:] == ["COQP 14.040 PAR"]


def test_nor_is_the_county_that_the_log_was_to_start_in(beaconing, tnc):
    arrive(at := beaconing(location="ELP"), PARK)
    assert comments(at, tnc) == ["COQP 14.040 PAR"]


def test_the_first_waits_a_moment_for_the_rigs_frequency(headless, tnc, keep, monkeypatch):
    rig = keep(FakeKenwood())
    monkeypatch.setattr(Rig, "live", False)
    at = connected(headless("coqp-2026", settings={"aprs": tnc.spec, "rig": f"ts-590sg:{rig.path}"}))
    arrive(at, EL_PASO)
    assert at.shows("APRS waits for the rig")
    stay(at, EL_PASO, 10)
    assert comments(at, tnc) == ["COQP ELP"]


def test_a_flag_that_was_turned_off_in_the_form_stays_off_after_a_power_cut(cw, tnc):
    at = cw("coqp-2026")
    at.flags = {"aprs": tnc.spec}
    connected(at.restart()).session.preferences.finish_saving()
    assert last_preferences().current.aprs == tnc.spec
    at.type("<ctrl+p>aprs<enter><ctrl+w><enter>").session.preferences.finish_saving()
    assert last_preferences().current.aprs == "none"


def test_a_frequency_that_the_contest_bars_is_not_given(cw, tnc, home):
    (home / "contests").mkdir()
    text = find_rules("coqp-2026").source.replace("exchange =", "barred_mhz = [14.04]\nexchange =", 1)
    (home / "contests/coqp-2026.toml").write_text(text)
    arrive(at := connected(cw("coqp-2026", settings={"aprs": tnc.spec}).type("14040<enter>")), EL_PASO)
    assert comments(at, tnc) == ["COQP ELP"]


def test_one_wild_fix_is_not_sent(beaconing, tnc):
    arrive(at := beaconing(), EL_PASO)
    at.wait(1300)
    at.fix(45.0, -93.0, times=1)
    assert [report[:9] for report in flushed(at, tnc).reports] == ["!3850.03N"] * 2


def test_nothing_goes_from_a_replay(beaconing, tnc):
    at = beaconing()
    at.gps.tells_the_time = False
    arrive(at, EL_PASO)
    assert comments(at, tnc) == []
    assert at.shows("APRS waits for a real GPS, not a replay")


def test_the_demo_connects_to_nothing(cw, tnc, cluster):
    at = cw("coqp-2026", location="ELP")
    at.session.preferences.path = None
    at.station.configure(aprs=tnc.spec, cluster=cluster.address, self_spot=True)
    assert at.shows("No spots or beacons: the demo sends and receives nothing.")
    assert not (at.station.spotter.links.aprs or at.station.spotter.links.cluster)
    assert at.type("=").shows("No spot was sent: the demo")


def test_after_an_outage_only_the_present_county_is_sent(beaconing, tnc):
    arrive(at := beaconing(), EL_PASO)
    flushed(at, tnc).stop()
    assert at.shows("APRS on, no link")
    arrive(at, TELLER)
    arrive(at, PARK)
    tnc.start()
    assert comments(connected(at), tnc) == ["COQP 14.040 ELP", "COQP 14.040 PAR"]


def test_a_beacon_that_may_have_been_lost_is_made_good_with_a_fresh_one(beaconing, tnc):
    arrive(at := beaconing(), EL_PASO)
    flushed(at, tnc).hang_up()
    until(lambda: at.station.spotter.links.aprs.losses)
    assert len(comments(connected(at), tnc)) == 1
    stay(at, EL_PASO, 31)
    assert len(comments(at, tnc)) == 2


def test_a_phones_signal_comes_and_goes_without_a_warning_or_a_bell(cw, keep):
    server = keep(FakeAprsIs())
    at = connected(cw("coqp-2026", settings={"aprs": server.spec}, location="ELP"))
    bells = at.bells
    server.stop()
    assert at.shows("APRS waits for APRS-IS")
    until(lambda: "Cannot reach" in at.station.spotter.links.aprs.problem)
    assert "Cannot reach" not in at.screen
    assert at.bells == bells


def test_a_server_that_has_never_answered_is_named(cw):
    server = FakeAprsIs()
    assert cw("coqp-2026", settings={"aprs": server.spec}).shows(f"Cannot reach APRS-IS at {server.address}")


@pytest.mark.parametrize("size", [(80, 24), (60, 20), (40, 12)])
@pytest.mark.parametrize("keys", ["", "<ctrl+p>", "<ctrl+t>", "?"])
def test_every_screen_shows_that_it_is_on(beaconing, size, keys):
    at = beaconing()
    at.size = size
    assert "APRS on" in top(at.type(keys))


def test_the_form_turns_it_on_and_off(cw, tnc):
    at = cw("coqp-2026").type(f"<ctrl+p>aprs<enter>{tnc.spec}<down>w0abc/m<enter>")
    assert at.shows("An APRS call has at most six characters")
    assert not at.station.spotter.links.aprs
    arrive(connected(at.type("<ctrl+w>w0abc-7<enter>")), EL_PASO)
    assert bytes(ord(each) << 1 for each in "W0ABC ") + bytes([0x60 | 7 << 1]) in flushed(at, tnc).heard
    at.type("<ctrl+p>aprs<enter><ctrl+w><enter>")
    until(lambda: not tnc.client)
    assert "APRS on" not in at.screen
    at.session.preferences.finish_saving()
    assert 'aprs = "none"' in settings_path().read_text()


def test_a_port_that_answers_in_text_is_sent_no_beacon(cw, cluster):
    at = cw("coqp-2026", settings={"aprs": f"kiss:{cluster.address}"})
    assert at.shows("answers in text, so it is not a KISS TNC")
    arrive(at, EL_PASO)
    assert not at.station.spotter.beacons.pace.last


def test_a_serial_tnc_may_announce_itself_but_not_stay_at_its_prompt(cw, keep):
    port = keep(FakeDevice())
    at = connected(cw("coqp-2026", settings={"aprs": f"kiss:{port.path}"}))
    port.say(b"KPC3P VERSION 9.1\r\n")
    arrive(at, EL_PASO)
    until(lambda: reports_in(port.heard))
    assert at.station.spotter.links.aprs.ready
    port.say(port.heard + b"\r\nEH?\r\ncmd:")
    assert at.shows("put it in KISS mode")
    assert at.station.spotter.links.aprs._retry_seconds() == 60


@pytest.mark.parametrize(("time", "warns"), [("2026-09-12 08:00", False), ("2026-09-05 14:00", True)])
def test_beacons_far_from_the_contests_weekend_are_warned_of(beaconing, time, warns):
    at = beaconing(at=time, location="ELP")
    assert ("The contest is not on, but" in at.screen) == warns


def test_a_call_that_is_too_long_is_explained(beaconing):
    assert beaconing(call="K100ABC").shows("No APRS beacons: your call is too long for one")


def test_the_rigs_port_is_never_taken_for_the_tnc(headless, keep):
    rig = keep(FakeKenwood())
    at = headless("coqp-2026", settings={"rig": f"ts-590sg:{rig.path}"})
    is_on(at, "RIG ok")
    assert at.type(f"<ctrl+p>aprs<enter>kiss:{rig.path}<enter>").shows(
        "The TNC and the rig cannot both be on"
    )
    at.flags = {"aprs": f"kiss:{rig.path}"}
    assert at.restart().shows("cannot both be on")
    assert not at.station.spotter.links.aprs


def test_the_diagnostic_file_has_what_was_sent(beaconing, home):
    arrive(at := beaconing(), EL_PASO)
    at.restart()
    assert "beacon   W0ABC-9 COQP 14.040 ELP" in (home / "events.txt").read_text()

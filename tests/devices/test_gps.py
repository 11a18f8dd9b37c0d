import json
import re
from contextlib import closing, contextmanager
from datetime import UTC, datetime, timedelta
from itertools import pairwise

import pytest

from fieldlog.devices.gps import gpsd_client, receiver
from fieldlog.devices.gps.gpsd_client import fix_from
from fieldlog.devices.link import DeviceEvents
from fieldlog.devices.specs import parse_gps
from fieldlog.formats.nmea import NmeaDecoder
from fieldlog.station.assembly import receiver_for
from tests.support.daemons import Gpsd, free_port
from tests.support.gps import EL_PASO, TELLER, FakeReceiver, gpx, nmea, north
from tests.support.waiting import until

CAPTURES = """ublox-neo-m9n-nmea bt-q818 garmin38 navika-100-fix bu353s4 bu353-glonass garmin-10x mtk-3301
tr737A+ mt3339 ublox-lea-5q neo-m8n gp-320fw-2019-04-07-coldboot"""


@contextmanager
def running(spec):
    gps = receiver_for(parse_gps(spec))
    gps.start()
    try:
        yield gps
    finally:
        gps.close()


def is_at(gps, point):
    return until(
        lambda: gps.live and (gps.fix.lat, gps.fix.lon) == pytest.approx(point, abs=1e-5), lambda: gps.problem
    )


@pytest.fixture(params=[pytest.param("gpsd", marks=pytest.mark.needs("gpsd")), "nmea"])
def car(request, keep, monkeypatch):
    monkeypatch.setattr(receiver, "STALE_SECONDS", 1.0)
    fake = keep(FakeReceiver())
    gps = keep(running(keep(Gpsd(fake.path)).spec if request.param == "gpsd" else f"nmea:{fake.path}"))
    is_at(gps, EL_PASO)
    return fake, gps


def test_a_fix_has_its_time_speed_and_heading(car):
    _, gps = car
    fix = until(lambda: gps.fix.speed and gps.fix.time and gps.fix)
    assert (fix.speed, fix.heading) == (pytest.approx(20.58, abs=0.01), 300)  # 40 knots
    assert abs(fix.time - datetime.now(UTC)) < timedelta(minutes=1)


def test_a_fix_then_no_fix_then_silence_then_zero_zero(car):
    fake, gps = car
    fake.valid, fake.position = False, TELLER
    until(lambda: "no fix" in gps.problem)
    fake.position = None
    until(lambda: "silent" in gps.problem)
    fake.valid, fake.position = True, (0, 0)
    until(lambda: "no fix" in gps.problem)
    assert not gps.live
    assert (gps.fix.lat, gps.fix.lon) == pytest.approx(EL_PASO, abs=1e-5)
    fake.position = TELLER
    is_at(gps, TELLER)


def test_a_receiver_that_repeats_itself_goes_stale(car):
    fake, gps = car
    stuck = nmea(*EL_PASO, datetime.now(UTC) + timedelta(seconds=1))
    fake.spoil = lambda _: stuck
    assert until(lambda: not gps.live)


@pytest.mark.needs("gpsd")
def test_gpsd_may_be_absent_hang_die_and_restart(keep, monkeypatch):
    monkeypatch.setattr(gpsd_client, "_HUNG_SECONDS", 2)
    fake = keep(FakeReceiver())
    daemon = Gpsd(fake.path)
    gps = keep(running(daemon.spec))
    until(lambda: "Cannot reach gpsd" in gps.problem)
    keep(daemon)
    is_at(gps, EL_PASO)
    daemon.hang()
    until(lambda: "stopped answering" in gps.problem)
    daemon.kill()
    fake.position = TELLER
    daemon.start()
    assert is_at(gps, TELLER)


def test_a_serial_receiver_may_be_unplugged_or_at_another_baud_rate(keep):
    fake = keep(FakeReceiver())
    gps = keep(running(f"nmea:{fake.path}"))
    is_at(gps, EL_PASO)
    fake.unplug()
    until(lambda: "is not there" in gps.problem)
    fake.position, fake.spoil = TELLER, lambda data: bytes(byte ^ 0xA5 for byte in data)
    fake.plug_in()
    until(lambda: "check the baud rate" in gps.problem)
    fake.spoil = lambda data: data
    assert is_at(gps, TELLER)


@pytest.mark.parametrize("report", [{}, {"mode": 1}, {"mode": 3}, {"mode": 1, "lat": 39.0, "lon": -105.0}])
def test_a_report_without_a_position_is_not_a_fix_at_zero(report):
    assert fix_from(report) is None


def test_a_report_may_lack_its_time_and_speed():
    fix = fix_from({"mode": 2, "lat": 39.0, "lon": -105.0})
    assert (fix.lat, fix.lon, fix.time, fix.speed, fix.heading) == (39, -105, None, None, None)


@pytest.mark.parametrize("name", CAPTURES.split())
def test_each_capture_gives_gpsds_positions(name, reference):
    decoder, lines = NmeaDecoder(), (reference / f"nmea/{name}.log").read_bytes().splitlines()
    ours = {(round(fix.lat, 6), round(fix.lon, 6)) for fix in map(decoder.feed, lines) if fix}
    checked = (reference / f"nmea/{name}.log.chk").read_text("latin-1").splitlines()
    reports = [
        json.loads(line)
        for before, line in pairwise(checked)
        # gpsd itself reports a fix from some void GGA sentences.
        if line.startswith('{"class":"TPV"') and not re.match("...GGA(,[^,]*){5},0,", before)
    ]
    theirs = {(report["lat"], report["lon"]) for report in reports if report["mode"] > 1 and "lat" in report}

    def lacking(wanted, given):
        return [a for a in wanted if not any(a == pytest.approx(b, abs=2e-6) for b in given)]

    assert (lacking(ours, theirs), lacking(theirs, ours)) == ([], [])


def test_a_replay_drives_the_route_and_parks_at_its_end(keep):
    gps = keep(running(f"replay:{gpx([north(-500), north(500)])}@100"))
    is_at(gps, north(500))
    until(lambda: gps.fix.speed == 0)
    assert gps.fix.time is None and not gps.tells_the_time


@pytest.mark.needs("gpsd")
def test_where_asks_the_gps(cli, keep):
    daemon = keep(Gpsd(keep(FakeReceiver(TELLER)).path))
    assert cli.json("where", "--gps", daemon.spec)["code"] == "TEL"
    assert "Cannot reach gpsd" in cli("where", "--gps", f"gpsd://127.0.0.1:{free_port()}", code=1).stderr


@pytest.mark.needs("gpsd")
@pytest.mark.parametrize("good_first", [True, False])
def test_of_two_receivers_the_one_with_a_fix_is_used(keep, good_first):
    good, blind = keep(FakeReceiver(name="good")), keep(FakeReceiver(TELLER, name="blind", period=0.07))
    blind.valid, fixes, problems = False, [], []
    daemon = keep(Gpsd(*[good.path, blind.path][:: 1 if good_first else -1]))
    gps = receiver_for(
        parse_gps(daemon.spec), DeviceEvents(lambda: problems.append(gps.problem), got_fix=fixes.append)
    )
    gps.start()
    keep(closing(gps))
    is_at(gps, EL_PASO)
    problems.clear()
    until(lambda: len(fixes) > 10)
    assert {round(fix.lat, 4) for fix in fixes} == {EL_PASO[0]} and not any(problems)
    blind.valid, good.valid = True, False
    assert is_at(gps, TELLER)


def test_the_error_is_eph_where_there_is_no_epx():
    assert fix_from({"mode": 3, "lat": 39, "lon": -105, "eph": 42.5}).error_m == 42.5
    assert fix_from({"mode": 3, "lat": 39, "lon": -105, "eph": 42.5, "epx": 7, "epy": 9}).error_m == 9


def test_the_receivers_of_one_gpsd_are_told_apart():
    fixes = []
    gps = receiver_for(parse_gps("gpsd://127.0.0.1:9"), DeviceEvents(got_fix=fixes.append))

    def hear(device, lat, *sentences, mode=3):
        report = {"class": "TPV", "device": device, "mode": mode, "lat": lat, "lon": -105}
        for line in (*sentences, json.dumps(report)):
            gps._hear(line.encode())

    hear("a", 39.1, "$GPRMC,1,A,")
    hear("b", 40.0, "$GPRMC,1,A,")  # a second good one does not make the car jump
    hear("b", 40.0, "$GPRMC,1,V,", mode=1)
    hear("a", 39.2, "$GPGSA,")  # the last word on a fix was the other's
    assert gps.live and [fix.lat for fix in fixes] == [39.1, 39.2]

"""Along longitude -104.6, a hundredth of a degree is 1.112 km, so 66.7 km/h is one a minute."""

import re
from pathlib import Path

import pytest

from fieldlog.cli import routes
from fieldlog.devices.gps.replay import ReplayReceiver
from fieldlog.devices.link import UNHEARD
from fieldlog.formats.tracks import read_drive
from fieldlog.geo.atlas import Atlas
from fieldlog.geo.navigator import Navigator
from fieldlog.geo.route import Route
from fieldlog.model.fix import Fix
from fieldlog.settings.values import settings_path
from fieldlog.station.location.clock import Clock
from fieldlog.station.notices import Notices
from tests.support.logs import utc
from tests.support.routes import DEGREE_M, kml, layer, northward, saved
from tests.support.waiting import until

GARMIN = """<gpx><rte><rtept lat="38.834" lon="-104.821"><extensions><gpxx:RoutePointExtension>
<gpxx:rpt lat="38.994" lon="-105.057"/><gpxx:rpt lat="38.946" lon="-105.290"/>
<gpxx:rpt lat="38.441" lon="-105.242"/></gpxx:RoutePointExtension></extensions></rtept>
<rtept lat="38.254" lon="-104.609"/></rte></gpx>"""
TWO_TRACKS = """<gpx>
<trk><trkseg><trkpt lat="38.83" lon="-104.82"/><trkpt lat="38.85" lon="-104.82"/></trkseg></trk>
<trk><trkseg><trkpt lat="39.06" lon="-108.55"/><trkpt lat="39.08" lon="-108.55"/></trkseg></trk></gpx>"""
OUT_AND_BACK = kml(layer("Out", northward(38.42, 38.72)), layer("Back", northward(38.72, 38.47)))


@pytest.fixture
def plan(cli, monkeypatch):
    """In Pueblo for 10 minutes, in El Paso for 40, and in Pueblo for 5."""
    monkeypatch.setattr(routes, "Clock", lambda: Clock(lambda: utc("2026-06-01 00:00")))
    settings_path().write_text('units = "km"')

    def plan(*words, contest="coqp-2026", content=OUT_AND_BACK, code=0):
        return cli("route", saved(content), "--contest", contest, "--speed", 66.7, *words, code=code)

    return plan


def rows(result):
    return [" ".join(line.split()[:3]) for line in result.stdout.splitlines() if line[:4].isdigit()]


def test_a_garmin_route_follows_its_shape_and_few_points_are_a_guess(cli):
    found = cli.json("route", saved(GARMIN))
    assert [each["code"] for each in found["counties"]] == ["ELP", "TEL", "FRE", "PUE"]
    result = cli("route", "route")
    assert result.stderr.splitlines() == found["notes"] and "are a guess" in result.stderr
    assert "guess" not in result.stdout and not cli("route", saved(OUT_AND_BACK)).stderr


@pytest.mark.parametrize(
    ("shaped", "straight", "is_a_guess"), [(0.1, 0.05, True), (0.3, 0.05, False), (0.9, 0.19, True)]
)
def test_a_straight_line_is_a_guess_if_it_is_long_or_much_of_the_route(shaped, straight, is_a_guess, cli):
    points = [*northward(38, 38 + shaped), (38 + shaped + straight, -104.6)]
    assert ("are a guess" in cli("route", saved(kml(layer("", points)))).stderr) == is_a_guess


def test_a_real_garmin_route(cli, reference):
    found = cli.json("route", reference / "files/garmin-rpt.gpx")
    (county,) = found["counties"]
    assert (round(county["length_m"] / 1609.344, 1), county["seconds"]) == (18.8, None)
    assert found["notes"] == ["The file's times cannot be those of one drive, and are ignored."]


def test_a_real_tunnel_is_no_gap(reference):
    assert len(read_drive(reference / "tracks/co-i70-tunnel.gpx.gz").parts) == 1


def test_a_gap_is_named_and_left_out_of_the_distances(cli):
    found = cli.json("route", saved(TWO_TRACKS))
    each_m = round(0.02 * DEGREE_M)
    assert [(each["code"], each["start_m"], each["length_m"]) for each in found["counties"]] == [
        *(("ELP", 0, each_m), ("MES", each_m, each_m))
    ]
    (gap,) = found["gaps"]
    # 3.73 degrees of longitude at 38.955 are 322.5 km, and 0.21 of latitude 23.4 km.
    assert (gap["from"]["code"], gap["to"]["grid"]) == ("ELP", "DM59")
    assert gap["length_m"] == pytest.approx(323_400, abs=200)
    result = cli("route", "route")
    assert "201 mi, from El Paso, CO (38.850, -104.820) to Mesa, CO (39.060, -108.550)" in result.stderr
    assert result.stdout.splitlines()[2] == "(a gap of 201 mi)"


def test_next_does_not_look_across_a_gap():
    navigator = Navigator(Atlas(), None, None, None)
    content = kml(layer("A", northward(38.83, 38.85)), layer("B", northward(38.50, 38.54)))
    navigator.route = Route(Atlas(), read_drive(saved(content)))
    before = navigator.locate(Fix(38.84, -104.6, speed=20, heading=0))
    assert (before.by_route, before.next_county) == (True, None)
    for _ in range(3):
        after = navigator.locate(Fix(38.50, -104.6, speed=20, heading=0))
    assert (after.next_county[0].name, after.next_county[1]) == ("El Paso", pytest.approx(2_237, abs=60))


def test_a_replay_jumps_a_gap():
    seen = []

    class Recorded(ReplayReceiver):
        def _deliver(self, fix):
            seen.append(fix)

    gps = Recorded(lambda: read_drive(saved(TWO_TRACKS)), 10_000, UNHEARD)
    gps.start()
    try:
        until(lambda: seen and seen[-1].lat == 39.08)
    finally:
        gps.close()
    assert {fix.lon for fix in seen} == {-104.82, -108.55}
    assert max(fix.speed for fix in seen) < 30


def test_the_screen_tells_of_a_routes_doubts_once(headless):
    at = headless(settings={"route": str(saved(TWO_TRACKS).absolute())})
    assert at.shows("The route has a gap of 201 mi, from El Paso")
    at.wait(11)
    at.fix(38.84, -104.82, heading=0)
    assert "gap" not in at.screen


def test_doubts_do_not_displace_another_warning():
    notices = Notices(print, lambda: 0, print)
    notices.say("The disk is full.", "bad")
    notices.add_warning("A gap.")
    assert (notices.message.text, notices.message.tone) == ("The disk is full. A gap.", "bad")


def test_the_plan(plan):
    result = plan("--call", "w\u00d8abc/m", "--stop", "el paso=30", "--stop", "20")
    assert (result.stderr, result.stdout) == (
        "",
        """\
W0ABC/M in the Colorado QSO Party
Times are UTC, estimated at 66.7 km/h with the stops shown.

In    Out        County     Km    Stop
Saturday 2026-09-12
1400  1430  PUE  Pueblo   11.2  20 min
1430  1540  ELP  El Paso  44.4  30 min
1540  1545  PUE  Pueblo    5.6

2 counties in 61 km, ending Saturday 2026-09-12 at 1545.
""",
    )


def test_a_second_stop_in_a_county_is_on_the_second_visit(plan):
    assert rows(plan("--stop", "pue=0", "--stop", "PUE=15")) == [
        "1400 1410 PUE",
        "1410 1450 ELP",
        "1450 1510 PUE",
    ]


def test_the_usual_stop_is_only_in_the_contests_own_counties(plan):
    result = plan("--stop", "20", content=kml(layer("", northward(40.90, 41.10))))
    weld, laramie = (line for line in result.stdout.splitlines() if line[:4].isdigit())
    assert weld.endswith("20 min") and "Laramie, WY" in laramie and "min" not in laramie


def test_miles_are_the_usual_units(cli):
    words = "--contest", "coqp-2026", "--start", "2026-09-12", "--speed", "41.45"  # 66.7 km/h
    visits = cli.json("route", saved(OUT_AND_BACK), *words)["plan"]
    assert [visit["leaves"] for visit in visits] == [f"2026-09-12T14:{m}:00Z" for m in (10, 50, 55)]


def test_the_date_is_shown_when_it_changes(plan):
    assert re.search("2355  0005  PUE.*\nSunday 2026-09-13\n0005", plan("--start", "2026-09-12T23:55").stdout)
    assert "Sunday 2026-09-13\n0100" in plan("--start", "0100").stdout


@pytest.mark.parametrize(
    ("contest", "start", "said"),
    [
        ("coqp-2026", "2026-09-13T03:30", "The contest ends at 0400, in ELP."),
        ("coqp-2026", "1355", "The contest starts only at 1400, in PUE."),
        ("ksqp-2026", "2026-08-30T01:30", "The contest has a break from 0200 to 1400, in El Paso, CO."),
        ("ksqp-2026", "2026-08-30T05:00", "The contest has a break from 0200 to 1400, in Pueblo, CO."),
    ],
)
def test_the_contests_hours_are_marked(contest, start, said, plan):
    result = plan("--start", start, contest=contest)
    assert result.stdout.count(said) == result.stderr.count(said) == 1


def test_a_plan_that_misses_the_contest(plan):
    assert "it runs 2026-09-12 1400 to 2026-09-13 0400" in plan("--start", "2026-09-19").stderr
    assert "never enters Kansas" in plan(contest="ksqp-2026").stderr


def test_a_gap_takes_the_least_time_that_it_could(plan):
    result = plan(content=kml(layer("A", northward(38.30, 38.40)), layer("B", northward(38.70, 38.75))))
    assert rows(result) == ["1400 1410 PUE", "1440 1445 ELP"]
    assert "A gap of 33 km" in result.stdout and "2 counties in 17 km" in result.stdout


def test_a_rovers_plan_lists_grids(plan):
    road = kml(layer("", northward(38.90, 39.05)))
    result = plan("--stop", "dm79=60", "--page", "plan.html", contest="arrl-vhf-sep", content=road)
    assert rows(result) == ["1800 1810 DM78", "1810 1915 DM79"]
    assert re.findall('area activated".*<title>(.*)</title>', Path("plan.html").read_text()) == [
        "DM78",
        "DM79",
    ]


@pytest.mark.parametrize(
    ("words", "code", "said"),
    [
        ("--stop TEL=30", 1, "TEL is not a county on this route, which has PUE, ELP."),
        ("--stop ELP=1 --stop ELP=2", 1, "has 1 visit to ELP"),
        ("--stop TEL", 2, "is not a stop"),
        ("--stop 9999", 2, "is not a stop"),
        ("--speed nan", 2, "is not a driving speed"),
        ("--speed 0", 2, "is not a driving speed"),
        ("--start soon", 2, "is not a start"),
        ("--call <b>W0ABC", 2, "is not a call"),
        ("--page run.fieldlog", 2, "ends in .html"),
    ],
)
def test_a_mistake_is_one_sentence(words, code, said, plan):
    result = plan(*words.split(), code=code)
    assert said in result.stderr and (result.stderr.count("\n"), result.stdout) == (1, "")


def test_the_page_never_replaces_the_route(cli):
    route = saved(OUT_AND_BACK, "route.html")
    assert "would replace" in cli("route", route, "--page", route.absolute(), code=1).stderr
    assert route.read_text() == OUT_AND_BACK


def test_the_page_stands_alone_and_names_stay_text(plan, home):
    (home / "contests").mkdir()
    rules = (Path(routes.__file__).parents[2] / "contests/coqp-2026.toml").read_text("utf-8")
    name = "Cañon <script> " + "long " * 20
    (home / "contests/own.toml").write_text(rules.replace('"Colorado QSO Party"', f'"{name}"'), "utf-8")
    layers = layer("A", northward(38.42, 38.6)), layer("\x9b2J", northward(38.7, 38.6))
    result = plan("--page", "out/plan.html", contest="own", content=kml(*layers, layer("", [(38.9, -104.6)])))
    assert "Taken backwards" in result.stderr and "\x9b" not in result.stderr
    assert result.stdout.isascii() and max(map(len, result.stdout.splitlines())) < 72
    page = Path("out/plan.html").read_text("utf-8")
    assert "Cañon &lt;script&gt;" in page and not re.search("<script|http|src=|href=|url\\(", page)
    assert sorted(re.findall('area activated".*<title>(.*)</title>', page)) == ["El Paso, CO", "Pueblo, CO"]
    assert page.count('class="track"') == 2

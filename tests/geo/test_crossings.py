from datetime import timedelta
from pathlib import Path

import pytest

from fieldlog.geo.atlas import Atlas
from fieldlog.geo.navigator import Navigator
from fieldlog.geo.route import Route
from fieldlog.model.drive import Drive
from fieldlog.model.fix import Fix
from tests.support.gps import DM78_DM79, EL_PASO, PARK, PUEBLO_EL_PASO, TELLER, gpx, nmea, north
from tests.support.logs import utc


@pytest.fixture
def navigator():
    return Navigator(Atlas(), None, None, 150)


@pytest.fixture
def locate(navigator):
    def locate(metres, speed=25.0, line=PUEBLO_EL_PASO, heading=0.0):
        return navigator.locate(Fix(*north(metres, line), None, speed, heading))

    return locate


@pytest.mark.parametrize("speed", [3, 15, 25, 36])
def test_a_real_crossing_counts_within_150_metres(speed, locate):
    assert 0 < next(m for m in range(-500, 500, speed) if locate(m, speed).county.name == "El Paso") <= 150
    locate(-600, speed, DM78_DM79)
    assert 0 < next(m for m in range(-500, 500, speed) if locate(m, speed, DM78_DM79).grid == "DM79") <= 150


def test_stopping_just_inside_counts_sooner(locate):
    assert [locate(metres).county.name for metres in (-30, 0, 30, 40)] == ["Pueblo"] * 4
    assert [locate(40, speed=0).county.name for _ in range(5)][-1] == "El Paso"


def test_a_road_along_the_line_changes_nothing(locate):
    assert {locate(metres).county.name for metres in [-20, 30, 70, 20, -60, -10, 80, 90, -80] * 5} == {
        "Pueblo"
    }


def test_one_wild_fix_changes_nothing_but_the_far_end_of_a_tunnel_does(locate):
    assert {locate(metres).county.name for metres in (-900, -875, 30_000, -825, 2_000, -775)} == {"Pueblo"}
    assert [locate(metres).county.name for metres in (2_000, 2_025)] == ["Pueblo", "El Paso"]


def test_what_is_ahead_on_this_heading(locate):
    county, metres = locate(-3_000).next_county
    assert (county.name, metres) == ("El Paso", pytest.approx(3_000, abs=20))
    assert locate(-3_100, heading=180).next_county[0].name in ("Huerfano", "Las Animas")
    assert locate(-5_000, line=DM78_DM79).next_grid == ("DM79", pytest.approx(5_000, abs=20))


def test_with_a_route_next_follows_the_road(navigator, locate):
    start, turn = north(-3_000), (north(-3_000)[0], -104.55)
    assert locate(-3_000, heading=90).next_county[0].name == "Crowley"
    navigator.route = Route(Atlas(), Drive([[Fix(*start), Fix(*turn), Fix(38.6, -104.55)]]))
    county, metres = locate(-3_000, heading=90).next_county
    assert (county.name, metres) == ("El Paso", pytest.approx(4_350 + 3_000, abs=150))
    assert not locate(-9_000, heading=90).by_route


@pytest.mark.parametrize(
    ("name", "counties"),
    [
        ("co-i70-tunnel", "Jefferson, Clear Creek, Summit, Clear Creek, Jefferson"),
        ("ca-golden-gate", "Santa Cruz, San Mateo, San Francisco, Marin, Sonoma, Mendocino"),
    ],
)
def test_recorded_drives(name, counties, cli, reference):
    route = cli.json("route", reference / f"tracks/{name}.gpx.gz")
    assert ", ".join(stretch["county"] for stretch in route["counties"]) == counties


def test_the_ridge_road_is_calm(cli, reference):
    assert 1 <= len(cli.json("route", reference / "tracks/ca-ridge-road.gpx.gz")["counties"]) - 1 <= 12


def test_a_planned_route_has_distances_and_bonuses(cli):
    plan = gpx([EL_PASO, TELLER, PARK, TELLER], kind="rtept")
    route = cli.json("route", plan, "--contest", "coqp-2015")
    assert [(s["code"], s["bonus"]) for s in route["counties"]] == [
        *(("ELP", 1000), ("TEL", 1000), ("PAR", 1000), ("TEL", 0))
    ]
    assert [stretch["grid"] for stretch in route["grids"]] == ["DM78", "DM79", "DM78"]
    assert sum(s["length_m"] for s in route["counties"]) == pytest.approx(27_050 + 2 * 63_900, rel=0.01)
    assert "Teller" in cli("route", plan).stdout


def test_an_nmea_recording_has_the_time_in_each_county(cli):
    start = utc("2026-09-12 23:59")
    seconds = range(200)
    Path("drive").write_bytes(
        b"".join(nmea(*north(20 * s - 3_000), start + timedelta(seconds=s)) for s in seconds)
    )
    stretches = cli.json("route", "drive")["counties"]
    assert [(s["code"], s["seconds"]) for s in stretches] == [
        ("PUE", pytest.approx(150, abs=2)),
        ("ELP", pytest.approx(49, abs=2)),
    ]
    assert stretches[1]["start_time"].startswith("2026-09-13T00:01:")


@pytest.mark.parametrize(
    "vary",
    [
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-8-sig").replace(b"\n", b"\r"),
        lambda text: ("Here is the route:\n" + text.upper() + "\n-- sent from my phone").encode(),
        lambda text: text.replace("<trk>", "<trk><name>Cañon & back</name>").encode("cp1252"),
    ],
    ids=["UTF-16", "BOM and CR", "case and text around", "code page"],
)
def test_ordinary_variation_in_gpx_changes_nothing(vary, cli):
    clean = gpx([EL_PASO, TELLER])
    Path("varied").write_bytes(vary(clean.read_text()))
    assert cli.json("route", "varied") == cli.json("route", clean)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("<html></html>", "is not GPX, KML, KMZ, GeoJSON or NMEA"),
        ("<gpx></gpx>", "has no positions"),
        ('<gpx>\n<trkpt lat="39"/></gpx>', "line 2: a point lacks"),
        ('<!DOCTYPE gpx [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><gpx>&b;</gpx>', "not valid GPX"),
        ('<gpx><rtept lat="39" lon="-105"/><rtept lat="-33" lon="151"/></gpx>', "over the limit"),
    ],
)
def test_a_file_that_is_no_route(text, said, cli):
    Path("route.gpx").write_text(text)
    assert said in cli("route", "route.gpx", code=1).stderr

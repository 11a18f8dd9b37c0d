import csv
import gzip
import json
import zipfile
from pathlib import Path

import pytest
import shapefile
import shapely

from fieldlog.formats import boundaries
from fieldlog.geo.atlas import Atlas
from fieldlog.geo.counties import all_counties
from fieldlog.geo.party_areas import areas_listed
from tests.support.gps import EL_PASO


@pytest.mark.parametrize(
    ("lat", "lon", "fips", "code"),
    [
        (38.8339, -104.8214, "08041", "ELP"),
        (39.705, -104.9336, "08005", "ARA"),  # Glendale, a hole in Denver
        (39.7392, -104.9903, "08031", "DEN"),
        (35.3733, -119.0187, "06029", "KERN"),
        (41.14, -104.82, "56021", None),  # Cheyenne
        (21.3069, -157.8583, "15003", None),  # Honolulu
        (61.2181, -149.9003, "02020", None),  # Anchorage
        (52.89, 173.0, "02016", None),  # Attu, east of the date line
    ],
)
def test_a_point_is_in_its_county(lat, lon, fips, code, cli):
    found = cli.json("where", lat, lon)
    assert (found["fips"], found["code"], found["approximate"]) == (fips, code, False)


def test_every_county_is_bundled_and_both_parties_have_all_their_codes():
    assert (len(all_counties()), len(areas_listed("CO")), len(areas_listed("CA"))) == (3233, 64, 58)


def test_only_the_states_needed_are_loaded():
    atlas = Atlas()
    atlas.county_at(*EL_PASO)
    assert list(atlas._states) == ["CO"]


@pytest.mark.parametrize(
    ("lat", "lon", "code"), [(37.814, -122.478, "SFRA"), (37.824, -122.479, "MARN"), (36.6, -122.03, "MONT")]
)
def test_a_bridge_or_the_sea_takes_the_nearest_county_as_approximate(lat, lon, code, cli):
    found = cli.json("where", lat, lon)
    assert (found["code"], found["approximate"]) == (code, True)


@pytest.mark.parametrize(
    "place",
    ["32.52 -117.03", "31.73 -106.48", "42.30 -83.03", "49.02 -122.75", "36.0 -124.0", "-33.87 151.21"],
    ids=["Tijuana", "Juarez", "Windsor", "Surrey", "far out to sea", "Sydney"],
)
def test_abroad_there_is_a_grid_but_no_county(place, cli):
    found = cli.json("where", *place.split())
    assert [found[key] for key in ("fips", "state", "county", "code")] == [None] * 4
    assert (len(found["grid"]), found["nearby"]) == (6, [])


@pytest.mark.parametrize(
    ("lat", "lon", "grid"),
    [
        (41.714775, -72.727260, "FN31pr"),  # W1AW
        (39.999999, -105.27, "DM79ix"),
        (40, -105.27, "DN70ia"),
        (39.5, -104.000001, "DM79xm"),
        (39.5, -104, "DM89am"),
        (-33.87, 151.21, "QF56od"),
    ],
)
def test_grids_are_exact_up_to_the_line(lat, lon, grid, cli):
    assert cli.json("where", lat, lon)["grid"] == grid


def test_the_four_corners_has_three_other_states_nearby(cli):
    found = cli.json("where", 36.9993, -109.0448)
    assert (found["code"], {near["state"] for near in found["nearby"]}) == ("MON", {"UT", "AZ", "NM"})


def test_a_bad_row_keeps_its_place(cli):
    Path("points.csv").write_text(
        "name;Latitude;Longitude\na;38,8339;104,8214W\nb;98;0\nc;39.705;-104.9336\n"
    )
    result = cli("where", "--csv", "points.csv", "--json", code=1)
    assert [json.loads(line)["code"] for line in result.stdout.splitlines()] == ["ELP", None, "ARA"]
    assert "line 3: '98' is not a latitude" in result.stderr


@pytest.mark.parametrize("words", ["39.7", "-104.9 39.7", "nan 0", "39 -190"])
def test_a_bad_position_is_bad_usage(words, cli):
    assert len(cli("where", *words.split(), code=2).stderr.splitlines()) == 1


def agreement(cli, points):
    answers = cli("where", "--csv", points, "--json").stdout.splitlines()
    labels = [row["county_fips"] for row in csv.DictReader(points.read_text("utf-8").splitlines())]
    return sum(json.loads(a)["fips"] == b for a, b in zip(answers, labels, strict=True)) / len(labels)


def test_agreement_with_published_places_before_and_after_installing_tiger(cli, reference):
    points = reference / "points/co-gnis.csv"
    assert 0.985 <= agreement(cli, points) < 0.989
    assert (
        "64 counties in CO" in cli("counties", "install", reference / "boundaries/tiger-co.geojson.gz").stdout
    )
    assert agreement(cli, points) >= 0.989
    assert "good to about 10 m" in cli("counties").stdout


def wider_teller():
    """Teller County with a kilometre taken from each neighbour."""
    return Atlas().shape(all_counties()["08119"]).buffer(0.01)


def write_shapefile(outline):
    with shapefile.Writer("county") as writer:
        writer.field("GEOID", "C")
        writer.shape(outline.__geo_interface__)
        writer.record("08119")
    return "county.shp"


def write_zip(outline):
    write_shapefile(outline)
    with zipfile.ZipFile("tl.zip", "w") as archive:
        for suffix in ("shp", "shx", "dbf"):
            archive.write(f"county.{suffix}", f"../tl_2024_us_county.{suffix}")
    return "tl.zip"


def write_geojson(outline, properties=None):
    properties = {"STATEFP": "08", "COUNTYFP": "119"} if properties is None else properties
    features = [{"geometry": outline.__geo_interface__, "properties": properties}]
    Path("c.json").write_text(json.dumps({"features": features}))
    return "c.json"


@pytest.mark.parametrize("write", [write_shapefile, write_zip, write_geojson])
def test_installed_boundaries_are_used_until_they_are_reset(write, cli):
    just_outside = 39.05, -105.025
    assert cli.json("where", *just_outside)["code"] == "ELP"
    cli("counties", "install", write(wider_teller()))
    assert [cli.json("where", *point)["code"] for point in (just_outside, EL_PASO)] == ["TEL", "ELP"]
    assert "Installed for CO" in cli("counties").stdout
    cli("counties", "reset")
    assert cli.json("where", *just_outside)["code"] == "ELP"


def write_bytes(content):
    Path("odd").write_bytes(content)
    return "odd"


@pytest.mark.parametrize(
    ("write", "said"),
    [
        (lambda: write_geojson(shapely.box(-100, 30, -99, 31)), "puts Teller, CO in the wrong place"),
        (lambda: write_geojson(shapely.box(480e3, 4300e3, 490e3, 4310e3)), "not in degrees"),
        (lambda: write_geojson(wider_teller(), {"NAME": "Teller"}), "no five-digit county"),
        (lambda: write_bytes(Path(write_zip(wider_teller())).read_bytes()[:900]), "not a whole shapefile"),
        (lambda: write_bytes(b"<html>Not found</html>"), "not a whole shapefile"),
        (lambda: write_bytes(gzip.compress(b" " * 2_000_000)), "over the limit"),
    ],
)
def test_unusable_boundaries_are_refused_and_change_nothing(write, said, cli, monkeypatch):
    monkeypatch.setattr(boundaries, "MAX_GEOJSON_BYTES", 1_000_000)
    assert said in cli("counties", "install", write(), code=1).stderr
    assert "Installed" not in cli("counties").stdout


def test_a_damaged_installed_file_falls_back_to_the_bundled_lines(cli, home):
    cli("counties", "install", write_geojson(wider_teller()))
    next(home.rglob("CO.json.xz")).write_bytes(b"half a file")
    assert cli.json("where", *EL_PASO)["code"] == "ELP"

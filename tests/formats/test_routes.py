import gzip
import io
import json
import re
import zipfile
from itertools import count, permutations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fieldlog.formats import geojson as geojson_reader
from fieldlog.formats import packed, sketch, xml_tags
from fieldlog.formats.tracks import read_drive
from fieldlog.model.errors import FieldlogError
from tests.support.routes import (
    coordinates,
    feature,
    geojson,
    kml,
    layer,
    lon_lat,
    northward,
    recording,
    saved,
    stamp,
)
from tests.test_properties import damaged

ROAD = northward(38.50, 38.54)
MINUTES = [stamp(60 * n) for n in range(5)]
IGNORED = "The file's times cannot be those of one drive, and are ignored."


def read(content):
    """The points of each part, and the notes."""
    drive = read_drive(saved(content))
    return [[(fix.lat, fix.lon) for fix in part] for part in drive.parts], list(drive.notes)


def times(content):
    (part,) = read_drive(saved(content)).parts
    return [fix.time and f"{fix.time:%Y-%m-%dT%H:%M:%S}Z" for fix in part]


def refusal(content):
    with pytest.raises(FieldlogError) as caught:
        read(content)
    return str(caught.value)


def zipped(members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(content := io.BytesIO(), "w", method) as archive:
        for name, text in members.items():
            archive.writestr(zipfile.ZipInfo(name), text, method)
    return content.getvalue()


def track(points, whens):
    coords = "".join(f"<gx:coord>{lon} {lat} 1800</gx:coord>" for lat, lon in points)
    return "<gx:Track>" + "".join(f"<when>{when}</when>" for when in whens) + coords + "</gx:Track>"


def line(written):
    return kml(f"<Placemark><LineString><coordinates>{written}</coordinates></LineString></Placemark>")


OUTLINE = (
    f"<Polygon><outerBoundaryIs><LinearRing>{coordinates(northward(40, 40.02))}</LinearRing>"
    "</outerBoundaryIs></Polygon>"
)
LINK = "<NetworkLink><Link><href>map.kml</href></Link></NetworkLink>"
TEXTS = {
    "my maps": kml(layer("Day", ROAD)),
    "earth": kml(
        f"<Placemark><MultiGeometry>{OUTLINE}<LineString>{coordinates(ROAD)}</LineString></MultiGeometry>"
        "</Placemark>"
    ),
    "track": kml(f"<Placemark><gx:MultiTrack>{track(ROAD, MINUTES)}</gx:MultiTrack></Placemark>"),
    "geojson": geojson(
        feature("Point", [-104.61, 38.52]),
        feature("Polygon", [lon_lat(northward(40, 40.02))]),
        {"type": "Feature", "geometry": None, "properties": None},
        feature("LineString", lon_lat(ROAD), name="Cañon <kml>", coordTimes=MINUTES),
    ),
    "geometries": json.dumps(
        {
            "type": "GeometryCollection",
            "geometries": [{"type": "MultiLineString", "coordinates": [lon_lat(ROAD[:5])]}],
        }
    ),
    "garmin": '<gpx><wpt lat="40" lon="-100"/>\n<rte><rtept lat="38.5" lon="-104.6"><extensions>'
    + "".join(f'<gpxx:rpt lat="{lat}" lon="{lon}"/>\n' for lat, lon in ROAD[1:-1])
    + '</extensions></rtept><rtept lat="38.54" lon="-104.6"/></rte></gpx>',
}
WAYS = {
    "as it is": str.encode,
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16, no mark": lambda text: text.encode("utf-16-be"),
    "BOM and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "code page and CR": lambda text: text.replace("\n", "\r").encode("cp1252"),
    "capitals": lambda text: re.sub("NULL", "null", text.upper()).encode(),
    "text around": lambda text: f"My route:\n{text}\n-- sent from my phone".encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("kind", TEXTS)
def test_each_format_gives_the_road_however_it_is_saved(kind):
    assert {way: read(save(TEXTS[kind])) for way, save in WAYS.items()} == dict.fromkeys(WAYS, ([ROAD], []))


def test_a_kmz_is_read_from_its_main_document():
    other, main = kml(layer("Other", northward(39, 39.02))), TEXTS["my maps"]
    assert read(zipped({"__MACOSX/._a.kml": "x", "icon.png": "x", "A.KML": main})) == ([ROAD], [])
    assert read(zipped({"a.kml": other, "doc.kml": main.encode("utf-16")})) == (
        [ROAD],
        ["Passed over 1 more KML file in the archive."],
    )


@pytest.mark.parametrize(
    "written",
    [
        "-104.6, 38.5, 0 -104.6 , 38.51, 0",
        "\t-104.6,38.5\n\n-104.6,\n38.51\n",
        "-104.6,38.5\xa0-1.046e2,38.51",
    ],
)
def test_spaces_in_coordinates(written):
    assert read(line(written)) == ([ROAD[:2]], [])


def test_quoted_numbers():
    assert read(geojson(feature("LineString", [[str(lon), str(lat)] for lat, lon in ROAD]))) == ([ROAD], [])


def test_points_alone_are_joined_with_a_note():
    marks = (f"<Placemark><Point>{coordinates([point])}</Point></Placemark>" for point in ROAD)
    for content in (kml(*marks), geojson(*(feature("Point", each) for each in lon_lat(ROAD)))):
        assert read(content) == (
            [ROAD],
            ["The file has points but no line, so they are joined in the file's order."],
        )


def test_times_are_read():
    since_1970 = [1_789_171_200_000 + 60_000 * n for n in range(5)]  # 2026-09-12, in milliseconds
    nested = feature("MultiLineString", [lon_lat(ROAD)], coordinateProperties={"times": [since_1970]})
    assert times(TEXTS["track"]) == times(TEXTS["geojson"]) == times(geojson(nested)) == MINUTES


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (kml(layer("Day", ROAD), LINK), "links to another map, which is not fetched"),
        (kml(track(ROAD, MINUTES[1:])), "times do not pair"),
        (geojson(feature("LineString", lon_lat(ROAD), coordTimes=MINUTES[1:])), "times do not pair"),
        (geojson(feature("LineString", lon_lat([*ROAD, (0, 0)]))), "Left out 1 point with an impossible"),
        (recording((ROAD, count(0, 60))).partition("</trkseg")[0], "cut short"),
        (
            recording((ROAD, count(0, 60))).replace("<trk>", '<rte><rtept lat="1" lon="1"/></rte><trk>'),
            "both",
        ),
    ],
    ids=range(6),
)
def test_what_is_left_out_is_said(content, said):
    parts, (note,) = read(content)
    assert parts == [ROAD] and said in note


LAUGHS = '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
REFUSED = {
    '"Keep data up to date"': kml(LINK),
    "only a link": zipped({"doc.kml": kml(LINK)}),
    "only outlines of areas": kml(OUTLINE),
    "draw the route as a line": geojson(feature("MultiPolygon", [])),
    "has no positions": kml(),
    "is empty": "\r" * 200_000,
    "the type 'topology'": '{"type": "Topology"}',
    "is cut short": TEXTS["my maps"][:-30],
    "no KML in it": zipped({"sheet.xml": "<a/>"}),
    "is damaged": zipped({"doc.kml": TEXTS["my maps"]})[:-30],
    "packed in an unusual way": zipped({"doc.kml": TEXTS["my maps"]}, zipfile.ZIP_BZIP2),
    "line 4: '-104,6,38,5' is not a position": line("-104,6,38,5"),
    "'nan,38' is not a position": line("nan,38"),
    "latitude -104.6 and longitude 38.5, which look swapped": geojson(feature("LineString", ROAD)),
    "latitude -72.5 and longitude 42.1, which look swapped": line("42.1,-72.5 42.2,-72.5"),
    "export it in WGS 84": geojson(feature("LineString", [[534_880, 4_261_300], [534_900, 4_262_000]])),
    "not two numbers": '{"type": "LineString", "coordinates": [[NaN, 38], [-104, 38]]}',
    "is not two numbers": '{"type": "Point", "coordinates": [1e999, 38]}',
    "that is not two numbers": '{"type": "Point", "coordinates": [true, ' + "9" * 5000 + "]}",
    "JSON but not GeoJSON": '{"routes": []}',
    "line 2: it is not valid GeoJSON": '{"type":\n',
    "too deeply to be GeoJSON": '{"a":' + "[" * 100_000,
    "nested too deeply to be GeoJSON": '{"type": "Feature", "geometry":' * 30 + "null" + "}" * 30,
    "too deeply to be KML": kml("<Folder>" * 60),
    "not valid KML (undefined entity)": f"<!DOCTYPE kml [{LAUGHS}]><kml><name>&e12;</name></kml>",
    "KML (undefined entity)": zipped({"doc.kml": f"<!DOCTYPE kml [{LAUGHS}]><kml><a b='&e12;'/></kml>"}),
    "200 separate lines": geojson(*(feature("LineString", [[-104, 30 + n / 50]] * 2) for n in range(201))),
    "10,000 km": line("-104,38 151,-33"),
    "2,000 files": zipped({f"{n}.png": "" for n in range(2001)}),
    "500,000 points": line("1,1 " * 500_001),
    "1,000,000 lists": '{"a": [' + "[]," * 1_000_000,
}


@pytest.mark.parametrize("said", REFUSED)
def test_a_refusal_gives_the_cause(said):
    assert said in refusal(REFUSED[said])


def test_an_external_entity_is_never_read():
    secret = saved("-104.6,38.5 -104.6,38.6", "secret").absolute().as_uri()
    document = line("&road;").replace("<kml", f'<!DOCTYPE kml [<!ENTITY road SYSTEM "{secret}">]><kml')
    assert "undefined entity" in refusal(document)


@pytest.mark.parametrize("kind", TEXTS)
def test_the_limit_on_points_counts_them_all(kind, monkeypatch):
    monkeypatch.setattr(sketch, "MAX_POINTS", 4)
    assert "over the limit of 4 points" in refusal(TEXTS[kind])


def test_the_other_limits(monkeypatch):
    monkeypatch.setattr(geojson_reader, "MAX_VALUES", 10)
    assert "or 10 values" in refusal(TEXTS["geojson"])
    monkeypatch.setattr(xml_tags, "MAX_TAGS", 10)
    assert "10 XML tags" in refusal(TEXTS["my maps"])
    monkeypatch.setattr(packed, "MAX_FILE_BYTES", 10**6)
    assert "unpacks to over the limit of 1 MB" in refusal(zipped({"doc.kml": kml(" " * 10**6)}))


def test_layers_are_joined_in_any_order_with_any_one_backwards():
    legs = {"A": northward(38.0, 38.1), "B": northward(38.1, 38.2), "C": northward(38.2, 38.3)}
    for order, backwards in product(permutations(legs), ["", *legs]):
        parts, notes = read(kml(*(layer(n, legs[n][:: -1 if n == backwards else 1]) for n in order)))
        assert parts == [legs["A"] + legs["B"] + legs["C"]]
        assert (f'Taken backwards, to meet the rest: "{backwards}".' in notes) == bool(backwards)
        assert any("order in which they meet" in note for note in notes) == (order != ("A", "B", "C"))


def test_two_days_out_from_home_are_not_one_drive():
    saturday, sunday = northward(38.0, 38.3), northward(38.0, 37.9)
    assert read(kml(layer("Sat", saturday), layer("Sun", sunday))) == ([saturday, sunday], [])


def test_a_copy_or_a_plan_b_is_no_drive_home():
    other = [ROAD[0], (38.52, -104.62), ROAD[-1]]
    left_out = ['Left out, as another way between the same two ends: "B".']
    assert read(kml(layer("A", ROAD), layer("B", other))) == ([ROAD], left_out)
    timed = feature("LineString", lon_lat(ROAD), coordTimes=MINUTES)
    assert times(geojson(feature("LineString", lon_lat(other)), timed)) == MINUTES


def test_a_line_that_is_switched_off_is_left_out_unless_all_are():
    hidden = layer("B", ROAD[::-1]).replace("</name>\n", "</name><visibility>0</visibility>")
    assert read(kml(layer("A", ROAD), hidden)) == ([ROAD], ["Left out 1 line that the map has switched off."])
    assert read(kml(hidden)) == ([ROAD[::-1]], [])


def test_what_else_a_file_has_is_read_or_named():
    more = northward(38.54, 38.58)
    one_a_line = "\n".join(json.dumps(feature("LineString", lon_lat(each))) for each in (ROAD, more))
    assert read(one_a_line) == ([ROAD + more], [])
    for each in (kml(layer("A&nbsp;B", ROAD)), recording((ROAD, count(0, 60)))):
        assert read(each * 2) == (
            [ROAD],
            ["The file has more than one document, and only the first is read."],
        )
    pins = feature("MultiPoint", lon_lat([(38.52, -104.61), (38.7, -104.6)]))
    said = ["Passed over 1 point that no line comes near, the first at 38.700, -104.600."]
    assert read(geojson(feature("LineString", lon_lat(ROAD)), pins)) == ([ROAD], said)


def test_a_way_out_and_back_is_kept_as_it_is():
    out, back, on = northward(38.0, 38.1), northward(38.1, 38.0), northward(38.0, 37.9)
    assert read(kml(layer("", out), layer("", back), layer("", on))) == ([out + back + on], [])


@pytest.mark.parametrize(("start", "parts"), [(38.544, 1), (38.545, 2)])  # 445 m and 556 m on
def test_lines_meet_within_500_m(start, parts):
    assert len(read(kml(layer("A", ROAD), layer("B", [(start, -104.6), (38.6, -104.6)])))[0]) == parts


@pytest.mark.parametrize(
    ("resumes", "later", "parts"),
    [(38.57, 180, 1), (38.57, 7200, 2), (38.60, 400, 2), (38.54, 7200, 1)],
    ids=["a tunnel", "off for hours", "off for miles", "parked"],
)
def test_a_break_between_the_segments_of_a_recording(resumes, later, parts):
    after = northward(resumes, resumes + 0.04), count(240 + later, 60)
    found, notes = read(recording(after, (ROAD, count(0, 60))))  # its times give the order
    assert (len(found), found[0][0], notes) == (parts, ROAD[0], [])


def test_a_recorder_that_was_off_leaves_a_gap_inside_a_segment():
    before, after = ([(lat + n / 1000, -104.6) for n in range(10)] for lat in (38.0, 38.5))
    assert read(recording((before + after, [*range(0, 50, 5), *range(3000, 3050, 5)])))[0] == [before, after]
    seldom = northward(38.0, 38.5)[::10]
    assert read(recording((seldom, count(0, 600)))) == ([seldom], [])


@pytest.mark.parametrize("seconds", [[0] * 5, range(5), range(0, 10**6, 10**5), range(600, 0, -120)], ids=str)
def test_times_that_are_not_a_drives_are_ignored(seconds):
    there_and_back = [*ROAD[:3], *ROAD[1::-1]]
    content = recording((there_and_back, seconds))
    assert (read(content), times(content)) == (([there_and_back], [IGNORED]), [None] * 5)


def test_close_points_that_share_one_time_are_no_drive():
    assert read(recording(([(38 + n / 5000, -104.6) for n in range(20)], [0] * 20)))[1] == [IGNORED]


def test_one_wild_fix_costs_only_itself():
    road = northward(38.0, 38.2)
    parts, (note,) = read(recording(([*road[:9], (45, -90), *road[10:]], count(0, 60))))
    assert parts == [road[:9] + road[10:]] and note.startswith("Left out 1 point that no car")


def gives_a_drive_or_a_sentence(content):
    try:
        parts = read_drive(saved(content)).parts
    except FieldlogError as error:
        assert str(error).endswith((".", "?")) and str(error).isprintable()
    else:
        assert parts and all(part and all(fix.plausible for fix in part) for part in parts)


@pytest.mark.parametrize("kind", [*TEXTS, "kmz"])
@given(st.data())
def test_a_damaged_file(kind, data):
    sample = zipped({"doc.kml": TEXTS["my maps"]}) if kind == "kmz" else TEXTS[kind].encode()
    gives_a_drive_or_a_sentence(data.draw(damaged(sample)))


VALUES = st.recursive(
    st.none() | st.floats() | st.sampled_from([38.5, -104.6, True, "", *MINUTES, ROAD, lon_lat(ROAD)]),
    lambda values: st.lists(values, max_size=3),
    max_leaves=5,
)


@given(st.sampled_from(["Point", "MultiPoint", "LineString", "MultiLineString", "Feature"]), VALUES, VALUES)
def test_json_of_any_shape(kind, positions, moments):
    gives_a_drive_or_a_sentence(geojson(feature(kind, positions, coordTimes=moments, name=moments)))


ELEMENTS = st.recursive(
    st.sampled_from(["", "-104.6,38.5", "-104.6 38.6", "0001-01-01T00:00+12", *MINUTES[:2]]),
    lambda inner: st.builds(
        lambda name, parts: f'<{name} lat="38.5" lon="-104.6">{"".join(parts)}</{name}>',
        st.sampled_from(
            [
                "trk",
                "trkseg",
                "trkpt",
                "rte",
                "rtept",
                "rpt",
                "wpt",
                "time",
                "name",
                "Track",
                "when",
                "coord",
                "Point",
                "LineString",
                "coordinates",
            ]
        ),
        st.lists(inner, max_size=3),
    ),
    max_leaves=8,
)


@given(st.sampled_from(["gpx", "kml"]), ELEMENTS)
def test_elements_in_any_place(root, elements):
    gives_a_drive_or_a_sentence(f"<{root}>{elements}</{root}>")

"""Each party's counties, lines, bonuses and breaks, as the operator meets them."""

import json
from itertools import combinations
from pathlib import Path

import pytest
import shapely

from fieldlog.devices.wsjtx.messages import parse_message
from fieldlog.geo.atlas import Atlas
from fieldlog.geo.counties import regions
from fieldlog.model.qso import Exchange
from fieldlog.scoring.catalog import find_rules, headings
from fieldlog.services.parties import in_order
from fieldlog.settings.recent import remember
from tests.devices.test_wsjtx import qso_logged
from tests.parties.party import run
from tests.parties.test_every_party import SHEETS
from tests.support.gps import gpx
from tests.support.logs import make_log, utc
from tests.support.waiting import until

HILO, KALAUPAPA, HARTFORD, SPRINGFIELD = (19.72, -155.09), (21.19, -156.97), (41.764, -72.68), (42.1, -72.59)
UTAH_IDAHO = 42.0025, -111.2  # 100 m north of the line between Rich and Bear Lake


def mobile(headless, contest, lines=(), **details):
    return headless(contest, lines, at=SHEETS[contest].start, **({"station": "mobile"} | details))


def a_corner(contest):
    """A point where three of its counties meet, and their codes."""
    atlas, places = Atlas(), find_rules(contest).places
    for area in places.counties.values():
        for lon, lat in shapely.get_coordinates(atlas.shape(area.county))[::3]:
            codes = {places.code_for(county) for county, _ in atlas.counties_within(lat, lon, 20)}
            if len(codes) == 3 and codes <= places.counties.keys():
                return (float(lat), float(lon)), codes
    raise AssertionError


@pytest.mark.parametrize(
    ("contest", "station", "offered"),
    [
        ("okqp-2026", "mobile", 3),
        ("inqp-2026", "mobile", 2),
        ("ohqp-2026", "mobile", 0),
        ("mnqp-2027", "mobile", 0),
        ("mnqp-2027", "rover", 2),
    ],
)
def test_a_corner_offers_as_many_counties_as_the_party_allows(contest, station, offered, headless):
    at, (point, codes) = mobile(headless, contest, station=station), a_corner(contest)
    at.park(*point)
    assert ("County line" in at.screen) == bool(offered)
    sent = set(
        at.type("<ctrl+y>K1AAA LEE MA\n" if "mn" in contest else "<ctrl+y>K1AAA MA\n")
        .logged[0]
        .sent.location.split("/")
    )
    assert sent <= codes and len(sent) == (offered or 1)
    assert "County line" not in at.screen and "OFF THE LINE" not in at.screen


def test_a_line_beyond_the_limits_is_refused_with_the_reason(headless, cli):
    assert (
        mobile(headless, "inqp-2026")
        .type("COUNTYLINE INADA INALL INMRN\n")
        .shows("allows 2 on a county line")
    )
    said = cli(
        "new", "x.fieldlog", "--contest", "ohqp", "--call", "K8AAA", "--location", "ADAM/ALLE", code=2
    ).stderr
    assert "one county at a time" in said


def test_a_line_crosses_a_state_line_only_inside_one_party(headless, cli):
    at = mobile(headless, "7qp-2026")
    at.park(*UTAH_IDAHO)
    assert at.shows("Ctrl+Y sends IDBEA/UTRIC")
    assert cli.json("where", *UTAH_IDAHO, "--contest", "7qp")["line"] == ["IDBEA", "UTRIC"]
    idaho = cli.json("where", *UTAH_IDAHO, "--contest", "idqp")
    assert (idaho["code"], idaho["line"], idaho["nearby"][0]["sends"]) == ("BEA", [], "UT")


def test_where_gives_the_contests_code(cli):
    def code(point, *contest):
        return cli.json("where", *point, *(("--contest", *contest) if contest else ()))["code"]

    assert [code((33.45, -112.07), *each) for each in ((), ("azqp",), ("7qp",), ("nmqp",))] == [
        "MCP",
        "MCP",
        "AZMCP",
        None,
    ]
    assert [code(point, "mdcqp") for point in ((38.9, -77.03), (39.29, -76.61))] == ["WDC", "BAL"]
    assert (code(KALAUPAPA, "hiqp"), code(HILO, "hiqp"), code(HILO, "arrl-vhf-jun")) == ("KAL", None, "BK29")
    said = cli("where", *HILO, "--contest", "hiqp").stdout
    assert "HIL or KOH or KON or VOL" in said and "cannot tell which" in said
    assert cli.json("where", 30.27, -97.74, "--contest", "paqp")["candidates"] == ["NTX", "STX", "WTX"]


def test_a_route_has_the_contests_codes_and_only_the_bonuses_on_offer(cli):
    drive = gpx([(43.615, -116.2), (43.87, -116.5)])
    by_code = {c["code"]: c["bonus"] for c in cli.json("route", drive, "--contest", "idqp-2027")["counties"]}
    assert (by_code["ADA"], by_code["GEM"]) == (0, 500)
    assert cli.json("route", drive, "--contest", "7qp")["counties"][0]["code"] == "IDADA"
    assert cli.json("route", drive)["contest"] == "idqp-2027"


def test_a_mobile_that_enters_connecticut_chooses_its_region_and_then_follows_the_gps_again(headless):
    at = mobile(headless, "neqp-2026")
    at.fix(*SPRINGFIELD)
    at.type("K2AAA NY\n").fix(*HARTFORD, times=4)
    assert at.shows("The outlines show only the county, Hartford") and at.shows("CTNOW")
    at.type("K2BBB NY\n<ctrl+l>CTCAP\n<ctrl+y>").fix(*HARTFORD)
    assert "GPS says" not in at.screen
    at.restart().fix(*HARTFORD, times=4)
    at.type("K2CCC NY\n").fix(*SPRINGFIELD, times=4)
    assert [qso.sent.location for qso in at.type("K2DDD NY\n").logged] == ["MAHMD", "CTCAP", "CTCAP", "MAHMD"]


def test_the_wrong_islands_district_is_noticed(headless):
    at = mobile(headless, "hiqp-2026", station="fixed", location="MAU")
    at.fix(*HILO)
    assert at.shows("Sending MAU, but the GPS says HIL or KOH or KON or VOL")


def install_regions(cli):
    """Stand-ins: Hartford County for the Capitol region, and a speck for each of the others."""
    atlas = Atlas()
    outlines = {
        fips: atlas.shape(r.overlaps[0]).representative_point().buffer(0.001) for fips, r in regions().items()
    }
    outlines["09110"] = atlas.shape(regions()["09110"].overlaps[0])
    features = [
        {"geometry": shape.__geo_interface__, "properties": {"GEOID": fips}}
        for fips, shape in outlines.items()
    ]
    Path("ct.json").write_text(json.dumps({"features": features}))
    cli("counties", "install", "ct.json")


def test_installed_regions_are_used_and_may_be_removed_again(cli, headless):
    install_regions(cli)
    assert cli.json("where", *HARTFORD, "--contest", "neqp")["code"] == "CTCAP"
    assert cli.json("where", *HARTFORD)["county"] == "Hartford"
    at = mobile(headless, "neqp-2026")
    at.fix(*HARTFORD)
    assert at.type("K2AAA NY\n").logged[0].sent.location == "CTCAP"
    assert "track" not in [each["kind"] for each in cli.json("check", "test.fieldlog")["findings"]]
    cli("counties", "reset")
    at.restart().fix(*HARTFORD, times=4)
    assert at.type("K2BBB NY\n").logged[1].sent.location == "CTCAP" and "internal error" not in at.screen


@pytest.mark.parametrize(
    ("contest", "county", "details", "shown"),
    [
        ("nmqp-2026", "BER", {}, "3/15 need 12"),
        ("moqp-2026", "ADR", {}, "3/50 need 47"),
        ("idqp-2027", "GEM", {"station": "fixed"}, "3/11 need 8"),
        ("idqp-2027", "ADA", {}, "3 QSOs from here"),
        ("wiqp-2026", "ADA", {"home_county": "ADA"}, "3 QSOs from here"),
        ("wiqp-2026", "ADA", {"home_county": "ASH"}, "3/12 need 9"),
    ],
)
def test_the_bar_shows_what_this_county_offers(contest, county, details, shown, headless):
    assert mobile(headless, contest, run(county, 3), location=county, **details).shows(shown)


def test_virginia_counts_stations_and_stops_once_the_county_is_worked(headless, cli):
    at = mobile(headless, "vaqp-2026", [*run("ACC", 3), *run("ACC", 3, on="7040 CW")], location="ACC")
    assert at.shows("3/10 need 7")
    assert "7 QSOs short of its multiplier" in cli("check", "test.fieldlog").stdout
    assert at.type("K4AAA 5 ACC\n").shows("7 QSOs from here")


def test_a_multiplier_past_its_limit_is_not_announced(headless):
    dx = [f"ADAM 14040 CW {prefix}1AAA DX" for prefix in ("DL", "F", "G", "I", "JA")]
    at = mobile(headless, "ilqp-2026", dx, location="ADAM")
    assert at.type("LY2ZZ LY").shows("Lithuania") and "NEW MULT" not in at.screen
    assert at.type("\n").shows("6 QSOs, 5 mults") and "NEW Lith" not in at.screen


def test_the_overnight_break(headless):
    at = headless("flqp-2026", ["DAD 14040 CW K1AAA MA"], at="2026-04-26 00:59", location="DAD")
    assert at.shows("1:00 to break")
    at.wait(2 * 3600)
    assert at.shows("resumes in 9") and at.type("K1BBB MA").shows("outside the contest period")
    at.wait(9 * 3600)
    assert at.shows("10:00 left")


def test_cq_is_signed_with_the_county_where_the_sponsor_asks(cw):
    at = cw("njqp-2026", at=SHEETS["njqp-2026"].start, location="ATLA")
    assert at.keys("<f1>") == "CQ NJQP W0ABC/ATLA"


def test_set_up_offers_what_is_on_and_what_shares_its_weekend(headless):
    at = headless(None, at="2026-05-02 14:00")
    assert at.shows("7th Call Area QSO Party, 2026 rules (on now)")
    assert at.shows("On the same weekend: deqp inqp neqp")
    at.type("W7ABC").touch("More choices ]").shows("Also entering")
    at.type("<down><down><down>inqp neqp\n\n")
    assert at.shows("INQP 0") and at.station.logbook.entry.also == ("inqp-2026", "neqp-2026")


def test_set_up_offers_the_party_of_the_state_that_the_gps_gives(headless):
    at = headless("coqp-2026", at="2026-11-15 12:00", station="mobile")
    at.fix(36.154, -95.99)
    assert at.type("<ctrl+p>new log\n").shows("Oklahoma QSO Party")


def test_the_calendar_is_in_order_of_date(cli):
    lines = cli("contests").stdout.split("\n\n")[0].splitlines()[1:]
    dates = [word for line in lines for word in line.split() if word.count("-") == 2 and word[:4].isdigit()]
    assert len(dates) > 30 and dates == sorted(dates)


def test_a_county_from_another_partys_log_is_remembered_only_as_its_state(headless):
    remember(make_log("coqp-2026", ["ELP 14040 CW K0AAA ADA"], "earlier.fieldlog").absolute())
    at = mobile(headless, "okqp-2026", location="TUL")
    until(lambda: at.station.callers.memory.facts)
    assert at.type("K0AAA\n").logged[0].received.location == "CO"


@pytest.mark.parametrize(
    ("contest", "county", "words", "received", "total"),
    [
        ("msqp-2026", "ADA", "", "DM79", 2 * 1),
        ("hiqp-2026", "HIL", "", "DM79", 0),
        ("deqp-2026", "KDE", "2A DE", "", 50),
    ],
)
def test_ft8_from_wsjtx_keeps_the_county_and_takes_the_grid(
    contest, county, words, received, total, headless
):
    at = mobile(headless, contest, location=county)
    heard = parse_message(qso_logged(hz=14_074_000, my_grid="EM41", exchange=words)).qso
    at.station.recorder.log_from_wsjtx(heard, at.station.context.location.position, Exchange(), 0)
    (qso,) = at.logged
    assert (qso.sent.location, qso.received.location, qso.grid) == (county, received, "EM41")
    assert at.station.logbook.score.total == total


def test_the_first_set_up_moves_the_states_party_up_when_the_gps_gets_a_fix(headless):
    drive = gpx([(36.154, -95.99), (36.16, -95.99)])
    at = headless(None, at="2026-11-15 12:00", settings={"gps": f"replay:{drive}"})
    assert at.shows("Contest < Oklahoma QSO Party") and at.shows("Start date")


def test_qsos_with_no_region_are_not_offered_a_county_that_they_were_not_made_in(headless):
    at = mobile(headless, "neqp-2026")
    at.fix(*HARTFORD)
    at.type("K2AAA NY\n").fix(*SPRINGFIELD, times=4)
    assert at.shows("and not from here") and at.type("<ctrl+y>").logged[0].sent.location == ""


def test_ctrl_b_undoes_leaving_for_a_county_of_districts_and_a_wrong_choice(cw):
    at = cw("neqp-2026", at=SHEETS["neqp-2026"].start)
    at.fix(*SPRINGFIELD)
    at.fix(*HARTFORD, times=4)
    at.type("<ctrl+b>").fix(*HARTFORD)
    assert at.keys("<f7>") == "MAHMD MAHMD"
    at.type("ROVERQTH CTCAP\nROVERQTH CTNAU\n<ctrl+b><ctrl+g>")
    assert at.shows("The GPS says only CTCAP or CTNAU or CTNOW. Sending CTCAP.")


def test_with_no_district_cq_has_no_stroke(cw):
    assert cw("hiqp-2026", at=SHEETS["hiqp-2026"].start).keys("<f1>") == "CQ HQP W0ABC"


def test_at_a_corner_any_two_may_be_chosen(headless):
    at, (point, codes) = mobile(headless, "inqp-2026"), a_corner("inqp-2026")
    at.park(*point)
    for pair in combinations(sorted(codes), 2):
        at.type(f"COUNTYLINE {'/'.join(pair)}\n")
        assert "County line" not in at.screen and "OFF THE LINE" not in at.screen


def test_what_is_on_this_week_comes_before_the_states_own_party():
    order = in_order(headings(pytest.fail), utc("2026-04-22 12:00"), {"TX", "NE"})
    assert order[:3] == ["nebqp-2026", "flqp-2026", "txqp-2026"]


def test_a_report_in_decibels_is_kept_beside_a_party_that_has_serial_numbers(headless):
    at = headless("okqp-2026", at="2026-03-14 18:00", location="TUL", also=("vaqp-2026",))
    assert at.type("14080 RTTY\nK1AAA -10 MA\n").logged[0].received.rst == "-10"

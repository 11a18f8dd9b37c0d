"""Scores worked out from the rule sheets of the parties from Louisiana to New Mexico."""

import pytest

from tests.parties.party import Party, run
from tests.support.logs import call_number

LOUISIANA = Party("laqp-2026", "2026-04-04 14:00", "2026-04-05 02:00")
MARYLAND = Party("mdcqp-2026", "2026-08-08 14:00", "2026-08-09 04:00")
MAINE = Party("meqp-2026", "2026-09-26 12:00", "2026-09-27 12:00")
MICHIGAN = Party("miqp-2026", "2026-04-18 16:00", "2026-04-19 04:00")
MICHIGAN_2027 = Party("miqp-2027", "2027-04-17 16:00", "2027-04-18 04:00")
MINNESOTA = Party("mnqp-2026", "2026-02-07 14:00", "2026-02-08 00:00")
MINNESOTA_2027 = Party("mnqp-2027", "2027-02-06 14:00", "2027-02-07 00:00")
MISSOURI = Party("moqp-2026", "2026-04-11 14:00", "2026-04-12 04:00", "2026-04-12 14:00", "2026-04-12 20:00")
MISSISSIPPI = Party("msqp-2026", "2026-04-04 14:00", "2026-04-05 02:00")
NEBRASKA = Party("nebqp-2026", "2026-04-25 14:00", "2026-04-27 02:00")
NEW_ENGLAND = Party(
    "neqp-2026", "2026-05-02 20:00", "2026-05-03 05:00", "2026-05-03 13:00", "2026-05-04 00:00"
)
NEW_HAMPSHIRE = Party(
    "nhqp-2026", "2026-09-19 16:00", "2026-09-20 04:00", "2026-09-20 12:00", "2026-09-20 22:00"
)
NEW_JERSEY = Party("njqp-2026", "2026-09-12 14:00", "2026-09-13 02:00")
NEW_MEXICO = Party("nmqp-2026", "2026-04-11 14:00", "2026-04-12 02:00")


def one_in_each(sent, places, on="14040 CW"):
    """A QSO with another station in each of the places."""
    return [f"{sent} {on} {call_number(n)} {place}" for n, place in enumerate(places)]


@pytest.mark.parametrize("station", ["mobile", "rover"])
def test_louisiana_mobile(station):
    log = [
        "ORLE 14040 CW K1AAA MA",
        "JEFF 14040 CW K1AAA MA",
        "JEFF 7040 CW N5LCC EBR",
        "ORLE 14040 CW K1AAA MA",  # a dupe on coming back
        "SCHL/SJB 14250 SSB K2AAA NY",
        "TANG 10110 CW K1AAA MA",  # a barred band activates nothing
    ]
    assert LOUISIANA.score(log, station=station) == (3 * 4 + 2 * 2) * 3 + 100 + 4 * 50


def test_louisiana_fixed():
    log = [
        "ORLE 14040 CW K1AAA MA",
        "ORLE 14080 RTTY K1AAA MA",  # a dupe of the CW QSO
        "ORLE 14250 SSB K1AAA MA",  # MA again, on phone
        "ORLE 7080 RTTY K1AAA MA",  # and on 40 m
        "ORLE 14070 PSK31 K1BBB MA",  # no new multiplier
        "ORLE 14040 CW K5AAA EBR",  # EBR without LA
        "ORLE 14040 CW K5BBB LA",  # no parish
        "ORLE 14040 CW K3AAA MD",
        "ORLE 14040 CW K3BBB DC",  # apart from MD
        "ORLE 14040 CW VE3AAA ON",
        "ORLE 14040 CW ON4AAA ON",  # Belgium
        "ORLE 14040 CW DL1AAA DL",
        "ORLE 14040 CW DL2AAA DL",
        "ORLE 14040 CW KL7AAA AK",  # a state only
        "ORLE 14074 FT8 K2AAA NY",  # barred
        "ORLE 14080 FT4 K2BBB NY",  # barred
    ]
    assert LOUISIANA.score(log) == (11 * 4 + 2) * (8 + 1 + 1)
    assert LOUISIANA.score(log, power="qrp") == (11 * 4 + 2) * (8 + 1 + 1)


def test_louisiana_outsider():
    log = [
        "CO 14040 CW N5LCC EBR",
        "CO 7040 CW N5LCC EBR",  # the bonus is paid once
        "CO 14250 SSB N5LCC EBR",
        "CO 14080 RTTY K5AAA EBR",  # no new multiplier
        "CO 14040 CW K5BBB ORLE/JEFF",
        "CO 1820 CW K5AAA EBR",
        "CO 50.125 SSB K5AAA EBR",
        "CO 144.2 SSB K5AAA EBR",
        "CO 432.1 SSB K5AAA EBR",  # barred
        "CO 14040 CW K1AAA MA",  # another outsider
        "CO 21040 CW K5CCC CADD @719",
        "CO 21040 CW K5DDD BOSS @720",  # too late
    ]
    assert LOUISIANA.score(log) == (7 * 4 + 3 * 2) * (6 + 3) + 100
    assert LOUISIANA.score(log, station="mobile") == (7 * 4 + 3 * 2) * (6 + 3) + 100
    assert LOUISIANA.score(log, mode="cw") == 7 * 4 * 6 + 100
    assert LOUISIANA.score(log, mode="phone") == 3 * 2 * 3 + 100


@pytest.mark.parametrize(("station", "factor"), [("mobile", 2), ("portable", 3), ("rover", 4)])
def test_maryland_mobile(station, factor):
    log = [
        "ANA 14040 CW K1AAA MA",
        "PGE 14040 CW K1AAA MA",
        "ANA 14040 CW K1AAA MA",  # a dupe on coming back
        "WDC 14040 CW K1AAA MA",  # DC is inside
        "WDC 14040 CW K1AAA NH",  # the other station has moved
        "WDC 14250 SSB W3VPR ANA",
    ]
    assert MARYLAND.score(log, station=station) == (4 * 3 + 1) * 2 * factor * 3 + 50


@pytest.mark.parametrize(("power", "factor"), [("qrp", 3), ("low", 2), ("high", 1), ("", 1)])
def test_maryland_fixed(power, factor):
    log = [
        "ANA 14040 CW K1AAA MA",
        "ANA 7040 CW K1AAA MA",
        "ANA 14250 SSB K1AAA MA",
        "ANA 14286 AM K1AAA MA",  # a dupe
        "ANA 14040 CW K3AAA BAL",  # BAL without MD
        "ANA 14040 CW K3BBB BCT",
        "ANA 14040 CW K3CCC WDC",
        "ANA 14040 CW K3DDD DC",  # WDC again
        "ANA 14040 CW K3EEE MD",  # no county
        "ANA 14040 CW VE3AAA ON",
        "ANA 14040 CW ON4AAA ON",  # Belgium
        "ANA 14040 CW DL1AAA DL",
        "ANA 14040 CW KH6AAA HI",  # a state only
        "ANA 14080 RTTY K2AAA NY",  # barred, like the next two
        "ANA 50.125 SSB K2AAA NY",
        "ANA 28040 CW K2AAA NY sat",
    ]
    assert MARYLAND.score(log, power=power) == (10 * 3 + 1) * factor * 8


@pytest.mark.parametrize(("station", "factor"), [("fixed", 1), ("mobile", 2), ("portable", 3), ("rover", 2)])
def test_maryland_outsider(station, factor):
    log = [
        "CO 14040 CW W3VPR ANA",
        "CO 1820 CW W3VPR ANA",  # the multiplier and the bonus count once
        "CO 14250 SSB W3VPR ANA",
        "CO 14040 CW K3AAA DC",  # WDC
        "CO 14040 CW K1AAA MA",  # another outsider
        "CO 14040 CW K3BBB GAR @839",
        "CO 14040 CW K3CCC ALY @840",  # too late
    ]
    assert MARYLAND.score(log, station=station) == (4 * 3 + 1) * 2 * factor * 3 + 50


@pytest.mark.parametrize("sent", ["CO", "ANA"])
@pytest.mark.parametrize(("count", "bonus"), [(12, 0), (13, 250), (24, 250), (25, 500)])
def test_maryland_sweep(sent, count, bonus):
    # ANA comes last, so that operating from it would tip 12 and 24 over if it counted.
    areas = (
        "WDC ALY BAL BCT CLV CLN CRL CEC CHS DRC FRD GAR HFD HWD KEN MON PGE QAN STM SMR TAL WAS WIC WRC ANA"
    )
    assert MARYLAND.score(one_in_each(sent, areas.split()[:count])) == count * 3 * 2 * count + bonus


def test_maryland_sweep_leaves_out_states():
    log = one_in_each(
        "ANA", ["WDC", "ALY", "BAL", "BCT", "CLV", "CLN", "CRL", "CEC", "CHS", "DRC", "FRD", "GAR", "MA"]
    )
    assert MARYLAND.score(log) == 13 * 3 * 2 * 13


def test_maine_mobile():
    log = [
        "YOR 14040 CW K1AAA MA",
        "CBL 14040 CW K1AAA MA",  # a point, but MA is not new
        "YOR 14040 CW K1AAA MA",  # a dupe on coming back
        "OXF/AND 14040 CW K1BBB PEN",  # PEN and ME
    ]
    assert MAINE.score(log, station="mobile") == (2 * 1 + 2 * 2) * 3


def test_maine_fixed():
    log = [
        "CBL 14040 CW K1AAA MA",
        "CBL 14040 CW K1AAA MA",  # a dupe
        "CBL 7040 CW K1AAA MA",  # MA again, on 40 m
        "CBL 14250 SSB K1AAA MA",  # and on phone
        "CBL 14040 CW K1BBB PSQ",  # PSQ and ME
        "CBL 14040 CW K1CCC YOR",
        "CBL 14250 SSB K1BBB PSQ",  # PSQ and ME on phone
        "CBL 14040 CW K1DDD ME",  # no county
        "CBL 14040 CW K3AAA MD",
        "CBL 14040 CW K3BBB DC",  # MD again
        "CBL 14040 CW DL1AAA DX",
        "CBL 14040 CW DL2AAA DX",
        "CBL 14040 CW G4AAA DX",
        "CBL 14040 CW KL7AAA AK",  # a state only
        "CBL 14040 CW VE3AAA ON",
        "CBL 14080 RTTY K2AAA NY",  # barred
        "CBL 50.125 SSB K2AAA NY",  # barred
    ]
    assert MAINE.score(log) == (10 * 1 + 3 * 2) * (9 + 1 + 3)
    assert MAINE.score(log, power="qrp") == (10 * 1 + 3 * 2) * (9 + 1 + 3)


def test_maine_outsider():
    log = [
        "CO 14040 CW K1AAA CBL",  # CBL and ME
        "CO 14040 CW K1AAA YOR/OXF",
        "CO 1820 CW K1BBB CBL",  # CBL and ME on 160 m
        "CO 14250 SSB K1BBB CBL",  # and on phone
        "CO 14040 CW K2AAA NY",  # outsiders count here
        "CO 14040 CW VE3AAA ON",
        "CO 14040 CW DL1AAA DX",
        "CO 14040 CW G4AAA DX @1439",
        "CO 14040 CW K1CCC ARO @1440",  # too late
    ]
    assert MAINE.score(log) == (5 * 2 + 4 * 1) * (8 + 2 + 2)


@pytest.mark.parametrize(
    ("party", "sent", "points"), [(MAINE, "CBL", 1), (MAINE, "CO", 1), (NEW_ENGLAND, "MAMID", 2)]
)
def test_newfoundland_and_labrador_count_apart(party, sent, points):
    def score(*worked):
        return party.score([f"{sent} 14040 CW {each}" for each in worked])

    assert score("VO1AAA NF", "VO2AAA LB") == 2 * points * 2
    assert score("VO1AAA NF", "VO1BBB NL") == 2 * points * 1
    assert score("VO2AAA LB", "VO2BBB NL") == 2 * points * 1


@pytest.mark.parametrize("station", ["mobile", "rover"])
def test_michigan_mobile(station):
    log = [
        "WAYN 14040 CW K1AAA MA",
        "OAKL 14040 CW K1AAA MA",
        "WAYN 14040 CW K1AAA MA",  # a dupe on coming back
        "WAYN 14040 CW K1AAA NH",  # the other station has moved
        "MACO 14250 SSB K8AAA BAY",
    ]
    assert MICHIGAN.score(log, station=station) == (3 * 2 + 1) * (2 + 1)


def test_michigan_fixed():
    log = [
        "WAYN 14040 CW K1AAA MA",
        "WAYN 7040 CW K1AAA MA",  # no new multiplier
        "WAYN 14250 SSB K1AAA MA",  # MA again, on phone
        "WAYN 14286 AM K1AAA MA",  # a dupe
        "WAYN 29600 FM K1AAA MA",  # counts as SSB
        "WAYN 14040 CW K8AAA BAY",  # BAY without MI
        "WAYN 14040 CW K8BBB MI",  # no county
        "WAYN 14040 CW K3AAA MD",
        "WAYN 14040 CW K3BBB DC",  # apart from MD
        "WAYN 14040 CW VE3AAA ON",
        "WAYN 14040 CW KH6AAA HI",
        "WAYN 14040 CW DL1AAA DX",
        "WAYN 14040 CW KP4AAA DX",  # all DX is one
        "WAYN 14250 SSB DL1AAA DX",  # on each mode
        "WAYN 14080 RTTY K2AAA NY",  # barred, like the next two
        "WAYN 1820 CW K2AAA NY",
        "WAYN 50.125 SSB K2AAA NY",
    ]
    assert MICHIGAN.score(log) == (9 * 2 + 3) * (7 + 2)
    assert MICHIGAN.score(log, power="qrp") == (9 * 2 + 3) * (7 + 2)


def test_michigan_outsider():
    log = [
        "CO 14040 CW K8AAA WAYN",
        "CO 3540 CW K8AAA WAYN",  # no new multiplier
        "CO 14250 SSB K8AAA WAYN",  # WAYN again, on phone
        "CO 14040 CW K8AAA OAKL",
        "CO 14040 CW K1AAA MA",  # another outsider
        "CO 21040 CW K8BBB KZOO @719",
        "CO 21040 CW K8CCC KENT @720",  # too late
    ]
    assert MICHIGAN.score(log) == (4 * 2 + 1) * (3 + 1)


def test_michigan_2027_changes_only_the_date():
    log = [
        "WAYN 14040 CW K3AAA MD",
        "WAYN 14040 CW K3BBB DC",
        "WAYN 14250 SSB K3BBB DC",
        "WAYN 14040 CW K8AAA BAY @719",
        "WAYN 14040 CW K8BBB KENT @720",  # too late
    ]
    assert MICHIGAN_2027.score(log) == (3 * 2 + 1) * (3 + 1)


MINNESOTA_MOBILE = [
    "HEN 14040 CW K1AAA MA",
    "RAM 14040 CW K1AAA MA",
    "HEN 14040 CW K1AAA MA",  # a dupe on coming back
    "HEN 14040 CW K1AAA NH",  # the other station has moved
    "DAK 14250 SSB K0AAA STL",
]
MINNESOTA_FIXED = [
    "HEN 14040 CW K1AAA MA",
    "HEN 1820 CW K1AAA MA",
    "HEN 14250 SSB K1AAA MA",
    "HEN 14286 AM K1AAA MA",  # a dupe
    "HEN 14040 CW K0AAA STL",
    "HEN 14040 CW K0BBB OLM",
    "HEN 14040 CW K0CCC DAK",
    "HEN 14250 SSB K0AAA STL",
    "HEN 14040 CW K0DDD MN",  # no county
    "HEN 14040 CW K3AAA MD",
    "HEN 14040 CW K3BBB DC",  # apart from MD
    "HEN 14040 CW VE3AAA ON",
    "HEN 14040 CW DL1AAA DX",
    "HEN 14040 CW G4AAA DX",  # all DX is one
    "HEN 14080 RTTY K2AAA NY",  # barred
    "HEN 50.125 SSB K2AAA NY",  # barred
]
MINNESOTA_OUTSIDER = [
    "CO 14040 CW K0AAA HEN",
    "CO 7040 CW K0AAA HEN",
    "CO 14250 SSB K0AAA HEN",
    "CO 14040 CW K0AAA RAM",
    "CO 14040 CW K1AAA MA",  # another outsider
    "CO 14040 CW K0BBB STL @599",
    "CO 14040 CW K0CCC OLM @600",  # too late
]


@pytest.mark.parametrize("station", ["mobile", "rover"])
def test_minnesota_mobile(station):
    assert MINNESOTA.score(MINNESOTA_MOBILE, station=station) == (3 * 2 + 2) * 3


def test_minnesota_fixed():
    # Three counties, then MA, MD, DC, ON and DX.
    assert MINNESOTA.score(MINNESOTA_FIXED) == (10 * 2 + 2 * 2) * (3 + 5)
    assert MINNESOTA.score(MINNESOTA_FIXED, power="qrp") == (10 * 2 + 2 * 2) * (3 + 5)


def test_minnesota_outsider():
    assert MINNESOTA.score(MINNESOTA_OUTSIDER) == (4 * 2 + 2) * 3
    assert MINNESOTA.score(MINNESOTA_OUTSIDER, mode="cw") == 4 * 2 * 3
    assert MINNESOTA.score(MINNESOTA_OUTSIDER, mode="phone") == 2 * 1


def test_minnesota_2027_mobile():
    assert MINNESOTA_2027.score(MINNESOTA_MOBILE, station="mobile") == (3 * 3 + 2) * (2 + 1)


def test_minnesota_2027_rover_may_sit_on_a_line():
    assert MINNESOTA_2027.score(["HEN/RAM 14040 CW K1AAA MA"], station="rover") == 2 * 3 * 1
    assert MINNESOTA_2027.score(["CO 14040 CW K0AAA HEN/RAM"]) == 2 * 3 * 2


def test_minnesota_2027_fixed():
    # MA, MN, MD, DC, ON and DX on CW; MA and MN on phone.
    assert MINNESOTA_2027.score(MINNESOTA_FIXED) == (10 * 3 + 2 * 2) * (6 + 2)


def test_minnesota_2027_outsider():
    assert MINNESOTA_2027.score(MINNESOTA_OUTSIDER) == (4 * 3 + 2) * (3 + 1)
    assert MINNESOTA_2027.score(MINNESOTA_OUTSIDER, mode="cw") == 4 * 3 * 3


@pytest.mark.parametrize("station", ["mobile", "portable"])
def test_missouri_mobile(station):
    log = [
        *run("COL", 30),
        *run("BOO", 49),
        "BOO 14040 CW K1AAA MA",  # a dupe, so BOO stays one short
        *run("COL", 20, first=30),  # two visits make 50
        *run("CAL", 49),
        "CAL 14040 CW W0AAA CAL",  # both activated and worked, it counts once
        "OSA/GAS 14250 SSB W2AAA NY",
    ]
    # MA, NY, COL and CAL.
    assert MISSOURI.score(log, station=station) == ((50 + 49 + 50) * 2 + 2 * 1) * 4 + 100


@pytest.mark.parametrize(("station", "multipliers"), [("mobile", 2), ("fixed", 1), ("expedition", 1)])
def test_missouri_gives_its_own_county_only_to_a_moving_station(station, multipliers):
    assert MISSOURI.score(run("COL", 50), station=station) == 50 * 2 * multipliers + 100


def test_missouri_fixed():
    log = [
        "BOO 14040 CW K1AAA MA",
        "BOO 7040 CW K1AAA MA",  # a low-band point
        "BOO 14250 SSB K1AAA MA",
        "BOO 14080 RTTY K1AAA MA",
        "BOO 14070 PSK31 K1AAA MA",  # a dupe
        "BOO 14040 CW W0MA SLC",  # SLC without MO
        "BOO 14040 CW K0AAA STL",
        "BOO 14040 CW K0BBB HLT",
        "BOO 14040 CW K0CCC HTL",  # Holt again
        "BOO 14040 CW K0DDD MO",  # no county
        "BOO 14040 CW K3AAA MD",
        "BOO 14040 CW K3BBB DC",  # MD again
        "BOO 14040 CW VE3AAA ON",
        "BOO 14040 CW DL1AAA DX",
        "BOO 14040 CW G4AAA DX",  # all DX is one
        "BOO 223.5 FM K0AAA STL",
        "BOO 432.1 SSB K0AAA STL",
        "BOO 7074 FT8 K2AAA NY",  # barred, like the rest
        "BOO 14080 FT4 K2AAA NY",
        "BOO 10110 CW K2AAA NY",
        "BOO 903.1 SSB K2AAA NY",
        "BOO 145.9 FM K2AAA NY sat",
    ]
    assert MISSOURI.score(log) == (12 * 2 + 3 * 1 + 1) * 7 + 100 + 100
    assert MISSOURI.score(log, power="qrp") == (12 * 2 + 3 * 1 + 1) * 7 + 100 + 100


def test_missouri_outsider():
    log = [
        "CO 3850 SSB W0MA SLC",  # a low-band point
        "CO 14040 CW W0MA SLC",  # the bonus is paid once
        "CO 1820 CW K0GQ JAC",  # 160 m earns no low-band point
        "CO 14250 SSB K0GQ JAC",
        "CO 7040 CW K1AAA MA",  # another outsider
        "CO 7040 CW K0AAA BOO @360",  # Saturday's last low-band point
        "CO 7040 CW K0BBB BOO @361",
        "CO 14040 CW K0CCC COL/CAL @839",
        "CO 14040 CW K0DDD ADR @840",  # the break begins
        "CO 14040 CW K0EEE AND @1439",
        "CO 7040 CW K0FFF BOO @1440",  # a low-band point
        "CO 3540 CW K0FFF BOO @1799",  # and the last
        "CO 7040 CW K0GGG ATC @1800",  # too late
    ]
    assert MISSOURI.score(log) == (8 * 2 + 2 * 1 + 4) * 5 + 2 * 100 + 100


@pytest.mark.parametrize(("count", "extra"), [(249, 249), (250, 250), (251, 250)])
def test_missouri_caps_low_band_points_over_both_days(count, extra):
    log = [
        *run("CO", 200, "BOO", on="7040 CW"),
        "CO 3540 CW W0AAA COL @1440",
        *run("CO", count - 201, "BOO", on="3540 CW"),
    ]
    assert MISSOURI.score(log) == (count * 2 + extra) * 2 + 100


@pytest.mark.parametrize("station", ["mobile", "portable"])
def test_mississippi_mobile(station):
    log = [
        "HIN 14040 CW K1AAA MA",
        "HIN 14250 SSB K2AAA NY",
        "WAR 14040 CW K1AAA MA",  # MA counts afresh
        "WAR 7040 CW K5AAA HIN",
        "HIN 14040 CW K1AAA MA",  # a dupe on coming back
        "HIN 14040 CW K3AAA PA",  # joins the first visit
        "HIN 7040 CW K1AAA MA",
    ]
    assert MISSISSIPPI.score(log, station=station) == (3 * 2 + 1) * 3 + (2 * 2) * 2


def test_mississippi_mobile_rounds_grids_up_in_each_county():
    log = [
        *one_in_each("HIN", ["FN41", "FN42", "FN43", "FN44", "FN31"], "14074 FT8"),
        "WAR 14074 FT8 W1AAA FN42",
    ]
    # An FT8 line has grids for both locations, so Cabrillo loses the county.
    assert MISSISSIPPI.score(log, station="mobile", exports=False) == (5 * 2) * 2 + 2 * 1


def test_mississippi_fixed():
    log = [
        "HIN 14040 CW K1AAA MA",
        "HIN 7040 CW K1AAA MA",
        "HIN 14250 SSB K1AAA MA",
        "HIN 14080 RTTY K1AAA MA",
        "HIN 14074 FT8 K1AAA FN42",
        "HIN 14080 FT4 K1AAA FN42",  # a dupe
        "HIN 14080 FT4 F5AAA JN18",  # a grid, but not France
        "HIN 7074 FT8 K1AAA FN42",  # FN42 counts once
        "HIN 21074 FT8 K1AAA FN42",
        "HIN 28074 FT8 K1AAA FN42",
        "HIN 14040 CW K5AAA WAR",  # WAR without MS
        "HIN 14040 CW K5BBB MS",  # no county
        "HIN 14040 CW K3AAA MD",
        "HIN 14040 CW K3BBB DC",  # MD again
        "HIN 14040 CW VE3AAA ON",
        "HIN 14040 CW ON4AAA ON",  # Belgium
        "HIN 14040 CW DL1AAA DL",
        "HIN 14040 CW KL7AAA AK",  # a state only
        "HIN 14070 PSK31 K2AAA NY",  # barred
        "HIN 10110 CW K2AAA NY",  # barred
    ]
    assert MISSISSIPPI.score(log) == (15 * 2 + 1) * (7 + 1)
    assert MISSISSIPPI.score(log, power="qrp") == (15 * 2 + 1) * (7 + 1)


@pytest.mark.parametrize(("count", "multipliers"), [(4, 1), (5, 2), (100, 25)])
def test_mississippi_counts_a_quarter_of_the_grids(count, multipliers):
    log = one_in_each("HIN", [f"EN{n:02}" for n in range(count)], "14074 FT8")
    assert MISSISSIPPI.score(log) == count * 2 * multipliers


@pytest.mark.parametrize("station", ["fixed", "mobile"])
def test_mississippi_outsider(station):
    log = [
        "CO 14040 CW K5AAA HIN",
        "CO 1820 CW K5AAA HIN",
        "CO 50.125 SSB K5AAA HIN",
        "CO 144.2 SSB K5AAA HIN",
        "CO 432.1 SSB K5AAA HIN",  # barred
        "CO 14040 CW K5AAA WAR",
        "CO 14074 FT8 K5BBB EM42",
        "CO 7074 FT8 K5BBB EM42",  # EM42 counts once
        "CO 14080 FT4 K5CCC EM54",
        "CO 14074 FT8 K5DDD EM40",  # not one of the nine
        "CO 14040 CW K1AAA MA",  # another outsider
        "CO 14080 RTTY K5EEE LEE @719",
        "CO 14040 CW K5FFF ADA @720",  # too late
    ]
    assert MISSISSIPPI.score(log, station=station) == (7 * 2 + 2 * 1) * (3 + 2)


def test_mississippi_outsider_counts_all_nine_grids():
    grids = ["EM41", "EM42", "EM43", "EM44", "EM50", "EM51", "EM52", "EM53", "EM54"]
    assert MISSISSIPPI.score(one_in_each("CO", grids, "14074 FT8")) == 9 * 2 * 9


def test_nebraska_mobile():
    log = [
        "DGLS 14040 CW K1AAA MA",
        "SARP 14040 CW K1AAA MA",
        "DGLS 14040 CW K1AAA MA",  # a dupe on coming back
        "DGLS 7040 CW K0NEB SAUN",  # SAUN and NE
        "CASS/OTOE 14250 SSB K2AAA NY",
        "OTOE 7040 CW K0NEB SAUN",  # paid again from a new county
    ]
    assert NEBRASKA.score(log, station="mobile") == (4 * 3 + 2 * 2) * 2 * 4 + 2 * 50


@pytest.mark.parametrize(("power", "factor"), [("qrp", 5), ("low", 2), ("high", 1)])
def test_nebraska_fixed(power, factor):
    log = [
        "LNCS 14040 CW K1AAA MA",
        "LNCS 7040 CW K1AAA MA",
        "LNCS 14250 SSB K1AAA MA",
        "LNCS 14080 RTTY K1AAA MA",
        "LNCS 14070 PSK31 K1AAA MA",  # a dupe
        "LNCS 14040 CW K0AAA DGLS",  # DGLS and NE
        "LNCS 14040 CW K0BBB NE",  # no county
        "LNCS 14040 CW K3AAA MD",
        "LNCS 14040 CW K3BBB DC",  # MD again
        "LNCS 14040 CW VE3AAA ON",
        "LNCS 14040 CW K5AAA OK",
        "LNCS 14040 CW OK1AB OK",  # the Czech Republic
        "LNCS 14040 CW OK2AB DX",  # and again
        "LNCS 14040 CW DL1AAA DX",
        "LNCS 14040 CW KL7AAA AK",  # a state only
        "LNCS 14074 FT8 K2AAA NY",  # barred, like the rest
        "LNCS 14080 FT4 K2BBB NY",
        "LNCS 10110 CW K2AAA NY",
        "LNCS 5332 CW K2AAA NY",
    ]
    assert NEBRASKA.score(log, power=power) == (11 * 3 + 2 + 1) * factor * 9


def test_nebraska_outsider():
    log = [
        "CO 14040 CW KA0BOJ DGLS",
        "CO 14040 CW KA0BOJ DGLS",  # a dupe earns no bonus
        "CO 1820 CW KA0BOJ DGLS",  # another band does
        "CO 14250 SSB KA0BOJ DGLS",  # and another mode
        "CO 14040 CW K0SMM DGLS",
        "CO 14040 CW K0RPT DGLS",
        "CO 14040 CW K0NEB DGLS",
        "CO 50.125 SSB NF0N LNCS",
        "CO 146.55 FM N0FER LNCS",
        "CO 432.1 SSB KE0XQ LNCS",
        "CO 14040 CW K1AAA MA",  # another outsider
        "CO 14080 RTTY K0AAA CASS/OTOE @2159",
        "CO 14040 CW K0BBB HALL @2160",  # too late
    ]
    assert NEBRASKA.score(log) == (5 * 3 + 4 * 2 + 2 * 1) * 2 * 4 + 3 * 100 + 6 * 50


def test_nebraska_satellite():
    log = ["LNCS 145.9 FM K1AAA MA sat", "LNCS 145.9 CW K2AAA NY sat"]
    assert NEBRASKA.score(log, exports=False) == (4 + 4) * 2 * 2


@pytest.mark.parametrize(("grid", "bonus"), [("DN91CE", 25), ("DN91DE", 25), ("DN91EE", 25), ("DN91FE", 0)])
def test_nebraska_rare_grid(grid, bonus):
    log = [
        f"KEIT 14250 SSB K1AAA MA grid={grid}",
        f"KEIT 14040 CW K1AAA MA grid={grid}",
        f"KEIT 14040 CW K1AAA MA grid={grid}",  # a dupe
        "KEIT 14040 CW K2AAA NY grid=DN91DD",  # driven out of it
    ]
    assert NEBRASKA.score(log, station="mobile", exports=False) == (2 + 3 + 3) * 2 * 2 + bonus


def test_new_england_mobile():
    log = [
        "MAMID 14040 CW K2AAA NY",
        "NHHIL 14040 CW K2AAA NY",  # being in a state does not earn it
        "MAMID 14040 CW K2AAA NY",  # a dupe on coming back
        "CTCAP/CTNOE 14250 SSB K1AAA VTWND",
    ]
    assert NEW_ENGLAND.score(log, station="mobile") == (2 * 2 + 2 * 1) * 2


def test_new_england_fixed():
    log = [
        "MAMID 14040 CW K2AAA NY",
        "MAMID 14080 RTTY K2AAA NY",  # a dupe of the CW QSO
        "MAMID 7070 PSK31 K2AAA NY",
        "MAMID 14250 SSB K2AAA NY",
        "MAMID 14040 CW K1AAA MAWOR",  # MA and no county
        "MAMID 14040 CW K1BBB MAESS",
        "MAMID 14040 CW K1CCC MASUF",
        "MAMID 14040 CW K1DDD CTCAP",  # CT
        "MAMID 14040 CW K1EEE RI",  # no county
        "MAMID 14040 CW K3AAA MD",
        "MAMID 14040 CW K3BBB DC",  # MD again
        "MAMID 14040 CW VE3AAA ON",
        "MAMID 14040 CW DL1AAA DX",
        "MAMID 14040 CW DL2AAA DX",
        "MAMID 14040 CW G4AAA DX",
        "MAMID 14040 CW KH6AAA HI",  # a state only
        "MAMID 1820 CW K4AAA GA",  # barred
        "MAMID 50.125 SSB K4AAA GA",  # barred
    ]
    assert NEW_ENGLAND.score(log) == (13 * 2 + 1) * 8
    assert NEW_ENGLAND.score(log, power="qrp") == (13 * 2 + 1) * 8


def test_new_england_entrant_earns_all_six_states():
    log = one_in_each("MAMID", ["CTWES", "MABAR", "MECUM", "NHCOO", "RIPRO", "VTCHI"])
    assert NEW_ENGLAND.score(log) == 6 * 2 * 6


def test_new_england_outsider():
    log = [
        "CO 14040 CW K1AAA MAMID",
        "CO 3540 CW K1AAA MAMID",
        "CO 14250 SSB K1AAA MAMID",
        "CO 14040 CW K1BBB MABRI/RIBRI",
        "CO 14040 CW K2AAA NY",  # another outsider
        "CO 14040 CW K1CCC CTCAP @539",
        "CO 14040 CW K1DDD MEAND @540",  # the break begins
        "CO 14040 CW K1EEE NHCOO @1019",
        "CO 14040 CW K1FFF VTWND @1020",
        "CO 14040 CW K1GGG VTWNH @1679",
        "CO 14040 CW K1HHH MEYOR @1680",  # too late
    ]
    assert NEW_ENGLAND.score(log) == (7 * 2 + 1) * 6


@pytest.mark.parametrize("station", ["mobile", "portable"])
def test_new_hampshire_mobile(station):
    log = [
        "ROC 14040 CW K1AAA MA",
        "STR 14040 CW K1AAA MA",
        "ROC 14040 CW K1AAA MA",  # a dupe on coming back
        "MER/BEL 14250 SSB K1BBB COO",
    ]
    assert NEW_HAMPSHIRE.score(log, station=station) == (2 * 2 + 2 * 1) * 2


def test_new_hampshire_fixed():
    log = [
        "ROC 14040 CW K1AAA MA",
        "ROC 7040 CW K1AAA MA",
        "ROC 14250 SSB K1AAA MA",
        "ROC 14040 CW K1BBB COO",  # COO without NH
        "ROC 7040 CW K1BBB COO",  # once only, from inside
        "ROC 14040 CW K1CCC NH",  # no county
        "ROC 14040 CW K3AAA MD",
        "ROC 14040 CW K3BBB DC",  # MD again
        "ROC 14040 CW VO1AAA NL",
        "ROC 14040 CW VO2AAA NL",  # one province here
        "ROC 14040 CW DL1AAA DX",
        "ROC 14040 CW DL2AAA DX",
        "ROC 14040 CW KL7AAA AK",  # a state only
        "ROC 14080 RTTY K2AAA NY",  # barred, like the next two
        "ROC 1820 CW K2AAA NY",
        "ROC 50.125 SSB K2AAA NY",
    ]
    assert NEW_HAMPSHIRE.score(log) == (11 * 2 + 1) * 6
    assert NEW_HAMPSHIRE.score(log, power="qrp") == (11 * 2 + 1) * 6


@pytest.mark.parametrize(("count", "countries"), [(9, 9), (10, 10), (11, 10)])
def test_new_hampshire_caps_countries(count, countries):
    prefixes = ["DL1", "G4", "F5", "I2", "EA3", "ON4", "PA3", "OK1", "SM5", "JA1", "OH2"]
    log = [*(f"ROC 14040 CW {prefix}AAA DX" for prefix in prefixes[:count]), "ROC 14040 CW KH6AAA HI"]
    assert NEW_HAMPSHIRE.score(log) == (count + 1) * 2 * (countries + 1)


def test_new_hampshire_outsider():
    log = [
        "CO 14040 CW K1AAA ROC",
        "CO 3540 CW K1AAA ROC",  # ROC again, on 80 m
        "CO 7040 CW K1AAA ROC",  # and on 40 m
        "CO 14250 SSB K1AAA ROC",  # but not on phone
        "CO 14040 CW K1AAA MER/BEL",
        "CO 14040 CW K2AAA NY",  # another outsider
        "CO 14040 CW K1BBB COO @719",
        "CO 14040 CW K1CCC CAR @720",  # the break begins
        "CO 14040 CW K1DDD CHE @1199",
        "CO 14040 CW K1EEE GRA @1200",
        "CO 14040 CW K1FFF HIL @1799",
        "CO 14040 CW K1GGG SUL @1800",  # too late
    ]
    assert NEW_HAMPSHIRE.score(log) == (8 * 2 + 1) * (6 + 1 + 1)


def test_new_jersey_mobile():
    log = [
        "BURL 14040 CW K1AAA MA",
        "OCEA 14040 CW K1AAA MA",
        "BURL 14040 CW K1AAA MA",  # a dupe on coming back
        "BURL 14040 CW K1AAA NH",  # the other station has moved
        "CMDN 14250 SSB K2AAA WRRN",
    ]
    assert NEW_JERSEY.score(log, station="mobile") == (3 * 2 + 1) * 3 * 2


@pytest.mark.parametrize(("power", "factor"), [("qrp", 4), ("low", 2), ("high", 1)])
def test_new_jersey_fixed(power, factor):
    log = [
        "BURL 14040 CW K1AAA MA",
        "BURL 7040 CW K1AAA MA",
        "BURL 14250 SSB K1AAA MA",
        "BURL 14080 RTTY K1AAA MA",
        "BURL 14070 PSK31 K1AAA MA",  # a dupe
        "BURL 14040 CW K2AAA CMDN",  # CMDN without NJ
        "BURL 14040 CW K2BBB NJ",  # no county
        "BURL 14040 CW K3AAA MD",
        "BURL 14040 CW K3BBB DC",  # MD again
        "BURL 14040 CW VO1AAA NF",
        "BURL 14040 CW VO2AAA NL",  # NF again
        "BURL 14040 CW DL1AAA DX",
        "BURL 14040 CW G4AAA DX",  # all DX is one
        "BURL 14074 FT8 K4AAA GA",  # barred, like the rest
        "BURL 14080 FT4 K4BBB GA",
        "BURL 1820 CW K4AAA GA",
        "BURL 50.125 SSB K4AAA GA",
    ]
    assert NEW_JERSEY.score(log, power=power) == (10 * 2 + 1) * 5 * factor


def test_new_jersey_outsider():
    log = [
        "CO 14040 CW K2AAA BURL",
        "CO 3540 CW K2AAA BURL",
        "CO 14250 SSB K2AAA BURL",
        "CO 14040 CW K2AAA OCEA",
        "CO 14040 CW K1AAA MA",  # another outsider
        "CO 14070 PSK31 K2BBB WRRN @719",
        "CO 14040 CW K2CCC SUSS @720",  # too late
    ]
    assert NEW_JERSEY.score(log) == (4 * 2 + 1) * 3 * 2


def test_new_jersey_example_from_outside():
    log = [
        *run("CO", 13, "ATLA", on="14250 SSB"),
        *one_in_each(
            "CO", ["ATLA", "ATLA", "BERG", "BURL", "CAPE", "CMDN", "CUMB", "ESSE", "GLOU", "HUDS"], "7040 CW"
        ),
        *run("CO", 3, "ATLA", on="14080 RTTY"),
    ]
    assert NEW_JERSEY.score(log) == (13 + 10 * 2 + 3 * 2) * 9 * 2 == 702


def test_new_jersey_example_from_inside():
    log = [
        *one_in_each("BURL", ["ATLA", "BERG", "CAPE", "CMDN", "CUMB"], "14250 SSB"),
        *run("BURL", 1, "ESSE", first=5),
        "BURL 14040 CW W1AAA MA",
        "BURL 14040 CW W2AAA NY",
        "BURL 14040 CW W3AAA PA",
        "BURL 14040 CW W4AAA GA",
        "BURL 14080 RTTY W5AAA TX",
        "BURL 14080 RTTY VE3AAA ON",
        "BURL 14080 RTTY VE7AAA BC",
        "BURL 14080 RTTY DL1AAA DX",
    ]
    assert NEW_JERSEY.score(log, power="qrp") == (5 + 5 * 2 + 4 * 2) * (6 + 5 + 2 + 1) * 4 == 1288


def test_new_jersey_example_of_a_rover():
    log = [
        "BURL 7250 SSB K3AAA PA",
        "BURL 7250 SSB K3BBB DE",
        "BURL 7250 SSB K2AAA UNIO",
        "BURL 7250 SSB K2BBB ATLA",
        "BURL 7250 SSB VY2AAA PE",
        "OCEA 7250 SSB K3AAA PA",
        "OCEA 7250 SSB K3CCC MD",
        "OCEA 7250 SSB K2CCC SALE",
        "OCEA 7250 SSB K2DDD CUMB",
        "OCEA 7250 SSB DL1AAA DX",
        "OCEA 7250 SSB K2AAA UNIO",
    ]
    assert NEW_JERSEY.score(log, station="mobile") == 11 * 9 * 2 == 198


@pytest.mark.parametrize(("station", "bonus"), [("mobile", 2 * 5000), ("expedition", 0)])
def test_new_mexico_county_bonus(station, bonus):
    log = [*run("BER", 30), *run("SAN", 30)]
    assert NEW_MEXICO.score(log, station=station) == 60 * 2 * 2 * 1 + bonus


def test_new_mexico_mobile():
    log = [
        *run("BER", 10),
        *run("SAN", 14),
        "SAN 14040 CW K1AAA MA",  # a dupe, so SAN stays one short
        *run("BER", 5, first=10),  # two visits make 15
        *run("TOR", 14),
        "TOR/SFE 14250 SSB W1AW/5 LEA",  # the 15th from TOR; LEA and NM
    ]
    points = (15 + 14 + 14) * 2 + 2 * 1
    assert NEW_MEXICO.score(log, station="mobile") == points * 2 * 3 + 2 * 5000 + 250


@pytest.mark.parametrize(("power", "factor"), [("qrp", 5), ("low", 2), ("high", 1)])
def test_new_mexico_fixed(power, factor):
    log = [
        *run("BER", 15),  # no county bonus for a fixed station
        "BER 7040 CW K1AAA MA",
        "BER 14250 SSB K1AAA MA",
        "BER 14080 RTTY K1AAA MA",
        "BER 14070 PSK31 K1AAA MA",  # a dupe
        "BER 14074 FT8 W2AAA NY",  # counts with the party's exchange
        "BER 14074 FT8 W4AAA EM73",  # but not with a grid
        "BER 14040 CW W1AW SFE",  # SFE and NM, and no bonus without the /5
        "BER 14040 CW W5AAA NM",  # no county
        "BER 14040 CW W3AAA MD",
        "BER 14040 CW W3BBB DC",  # MD again
        "BER 14040 CW VE3AAA ON",
        "BER 14040 CW DL1AAA DX",
        "BER 14040 CW DL2AAA DX",
        "BER 14040 CW G4AAA DX",
        "BER 14040 CW KL7AAA AK",  # a state only
        "BER 10110 CW W6AAA CA",  # barred, like the next two
        "BER 432.1 SSB W6AAA CA",
        "BER 145.9 FM W6AAA CA sat",
    ]
    assert NEW_MEXICO.score(log, power=power) == ((15 + 11) * 2 + 1) * factor * 9


def test_new_mexico_bonus_station_must_send_a_county():
    assert NEW_MEXICO.score(["BER 14040 CW W1AW/5 TX"]) == 2 * 2 * 1


def test_new_mexico_outsider():
    log = [
        "CO 14040 CW W1AW/5 BER",
        "CO 1820 CW W1AW/5 BER",  # the bonus is paid once
        "CO 14040 CW W1AW/5 SFE",  # even from a new county
        "CO 50.125 SSB K5AAA BER",
        "CO 144.2 SSB K5AAA BER",
        "CO 14040 CW K1AAA MA",  # another outsider
        "CO 14080 RTTY K5BBB TAO/COL @719",
        "CO 14040 CW K5CCC LEA @720",  # too late
    ]
    assert NEW_MEXICO.score(log) == (5 * 2 + 2 * 1) * 2 * 4 + 250


def test_new_mexico_example_of_a_fixed_station():
    log = [
        "BER 7250 SSB K5AAA SAN",
        "BER 7250 SSB K5BBB SJU",
        "BER 7040 CW K5CCC LEA",
        "BER 7040 CW K5DDD BER",
        "BER 14040 CW K1AAA CT",
        "BER 14040 CW VE7AAA BC",
        "BER 14040 CW LY2AAA DX",
    ]
    assert NEW_MEXICO.score(log) == (2 * 1 + 5 * 2) * 2 * (7 + 1) == 192


def test_new_mexico_example_of_a_mobile():
    log = [
        "SAN 14040 CW K4AAA GA",
        "SAN 14040 CW K4BBB NC",
        "SAN 14040 CW K5AAA BER",
        "SFE 14040 CW K5AAA BER",
        "SFE 14040 CW K9AAA IN",
        "SFE 14040 CW K8AAA OH",
    ]
    # The sponsor counts five; NM is the sixth.
    assert NEW_MEXICO.score(log, station="mobile") == 6 * 2 * 2 * (5 + 1)


@pytest.mark.parametrize(
    ("party", "station", "counties"),
    [
        (MARYLAND, "mobile", "ANA/PGE"),
        (MICHIGAN, "mobile", "WAYN/OAKL"),
        (MINNESOTA, "rover", "HEN/RAM"),
        (MINNESOTA_2027, "mobile", "HEN/RAM"),
        (MINNESOTA_2027, "rover", "HEN/RAM/ANO"),
        (MISSISSIPPI, "mobile", "HIN/WAR"),
        (NEBRASKA, "mobile", "CASS/OTOE/LNCS"),
        (NEW_ENGLAND, "mobile", "MAMID/MAWOR/MANOR"),
        (NEW_HAMPSHIRE, "mobile", "MER/BEL/STR"),
        (NEW_JERSEY, "mobile", "BURL/OCEA"),
        (NEW_MEXICO, "mobile", "BER/SFE/TOR"),
    ],
)
def test_a_barred_county_line_does_not_pay_in_full(party, station, counties):
    # The sheets do not say whether any part of such a QSO survives.
    apart = [f"{county} 14040 CW K2AAA NY" for county in counties.split("/")]
    together = [f"{counties} 14040 CW K2AAA NY"]
    assert party.score(together, station=station) < party.score(apart, station=station)

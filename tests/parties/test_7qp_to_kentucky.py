"""The QSO parties from the 7th Call Area to Kentucky, with scores worked out from their rule sheets."""

from fieldlog.formats.summary import working
from tests.parties.party import Party, run

SEVENTH_AREA = Party("7qp-2026", "2026-05-02 13:00", "2026-05-03 07:00")
ALABAMA = Party("alqp-2026", "2026-07-25 15:00", "2026-07-26 03:00")
ARKANSAS = Party("arqp-2026", "2026-05-16 14:00", "2026-05-17 02:00")
ARIZONA = Party("azqp-2026", "2026-10-10 15:00", "2026-10-11 05:00")
DELAWARE = Party("deqp-2026", "2026-05-02 17:00", "2026-05-04 00:00")
FLORIDA = Party("flqp-2026", "2026-04-25 16:00", "2026-04-26 02:00", "2026-04-26 12:00", "2026-04-26 22:00")
GEORGIA = Party("gaqp-2026", "2026-04-11 18:00", "2026-04-12 04:00", "2026-04-12 14:00", "2026-04-13 00:00")
HAWAII = Party("hiqp-2026", "2026-08-22 16:00", "2026-08-24 04:00")
IOWA = Party("iaqp-2026", "2026-09-19 14:00", "2026-09-20 02:00")
IDAHO = Party("idqp-2026", "2026-03-14 16:00", "2026-03-15 04:00", "2026-03-15 14:00", "2026-03-16 02:00")
IDAHO_2027 = Party(
    "idqp-2027", "2027-03-13 16:00", "2027-03-14 04:00", "2027-03-14 14:00", "2027-03-15 02:00"
)
ILLINOIS = Party("ilqp-2026", "2026-10-18 17:00", "2026-10-19 01:00")
INDIANA = Party("inqp-2026", "2026-05-02 15:00", "2026-05-03 03:00")
KANSAS = Party("ksqp-2026", "2026-08-29 14:00", "2026-08-30 02:00", "2026-08-30 14:00", "2026-08-30 20:00")
KENTUCKY = Party("kyqp-2026", "2026-06-06 13:00", "2026-06-07 01:00")
KENTUCKY_2027 = Party("kyqp-2027", "2027-06-05 13:00", "2027-06-06 01:00")

CW_FREQUENCY = {
    160: "1815",
    80: "3540",
    60: "5358",
    40: "7040",
    30: "10110",
    20: "14040",
    17: "18080",
    15: "21040",
    12: "24900",
    10: "28040",
    6: "50.09",
    2: "144.05",
    1.25: "222.1",
    0.7: "432.1",
}
TWELVE_ENTITIES = ["DL", "F", "G", "I", "EA", "JA", "VK", "ZL", "PY", "LU", "OH", "SM"]


def cw_on(sent, worked, *metres):
    """One station, given as its call and location, on each of these bands."""
    return [f"{sent} {CW_FREQUENCY[band]} CW {worked}" for band in metres]


def spread(sent, count, places, on="14040 CW"):
    """So many QSOs with different stations, which take these locations in turn."""
    return [line for n in range(count) for line in run(sent, 1, places[n % len(places)], n, on)]


def test_seventh_area_mobile():
    log = [
        "ORDES 14040 CW K3AAA DC",  # MD
        "ORJEF 14040 CW K3AAA DC",
        "ORDES 14040 CW K3AAA DC",  # back in the first county: a dupe
        "UTRIC/IDBEA 14250 SSB K2AAA NY",  # two QSOs, across a state line
        "ORDES/JEF 7040 CW K7AAA WAKNG/WAPIE",  # four QSOs, and WA
        "ORJEF 14040 CW DL1AA DX",
        "ORJEF 14040 CW DL2AA DX",  # the same entity
        "ORJEF 14040 CW OK1AB OK",  # not Oklahoma
        "ORJEF 14040 CW K5AAA OK",
        "ORJEF 14040 CW KL7AA AK",  # a state only
    ]
    states, entities = 5, 2
    assert SEVENTH_AREA.score(log, station="mobile") == (11 * 3 + 2 * 2) * (states + entities)


def test_seventh_area_fixed():
    log = [
        *cw_on("ORDES", "K3AAA MD", 160, 80, 40, 20, 15, 10),
        *cw_on("ORDES", "K5ZZZ TX", 30, 6, 2),  # barred bands
        "ORDES 28400 SSB K3AAA MD",
        "ORDES 29600 FM K3AAA MD",  # a dupe
        "ORDES 14080 RTTY K3AAA MD",
        "ORDES 14070 PSK31 K3AAA MD",  # a dupe
        "ORDES 14074 FT8 K5ZZZ TX",  # barred
        "ORDES 14080 FT4 K5ZZZ TX",  # barred
        "ORDES 28040 CW K5ZZZ TX sat",  # barred
        "ORDES 14040 CW K3BBB DC",  # MD again
        "ORDES 14040 CW K7AAA ORJEF",  # OR
        "ORDES 14040 CW K7BBB ORLAN",  # nothing new
        "ORDES 14040 CW K7ZZZ WA",  # no county: invalid
        "ORDES 14040 CW VE3AA ON",
        *(f"ORDES 14040 CW {prefix}2AA DX" for prefix in TWELVE_ENTITIES),
        "ORDES 14040 CW KH6AA HI",  # a state, so the cap on DX does not touch it
    ]
    assert SEVENTH_AREA.score(log, power="qrp") == ((6 + 4 + 12 + 1) * 3 + 2 + 4) * (3 + 1 + 10)


def test_seventh_area_takes_the_codes_of_the_days_other_parties():
    log = [
        "ORDES 14040 CW K9AAA INMRN",  # IN
        "ORDES 14040 CW K9AAA INHAM",  # new in another county
        "ORDES 14040 CW K9AAA INMRN",  # a dupe
        "ORDES 14040 CW K9BBB IN",
        "ORDES 14040 CW K1AAA MAMID",  # MA
        "ORDES 14040 CW K3AAA NDE",  # DE
        "ORDES 14040 CW K0AAA CO",
        "ORDES 14040 CW K0AAA KS",  # new in another state
    ]
    assert SEVENTH_AREA.score(log) == 7 * 3 * 5


def test_seventh_area_outsider():
    log = [
        *cw_on("CO", "K7AAA ORJEF", 40, 20),
        "CO 14250 SSB K7AAA ORJEF",
        "CO 14080 RTTY K7AAA ORJEF",
        "CO 14040 CW K7BBB WAJEF",  # the same name in another state
        "CO 14040 CW K7CCC AZAPH/AZNVO/AZGHM",
        "CO 14040 CW K1AAA MA",  # both outside
        "CO 14040 CW K9AAA INMRN",  # both outside
        "CO 14040 CW K7DDD NVCAR @1079",
        "CO 14040 CW K7EEE WYALB @1080",  # too late
    ]
    assert SEVENTH_AREA.score(log) == (7 * 3 + 2 + 4) * 6


def test_alabama_mobile():
    log = [
        "AUTA 14040 CW K3AAA DC",  # MD
        "ELMO 14040 CW K3AAA DC",
        "AUTA 14040 CW K3AAA DC",  # a dupe
        "ELMO 14250 SSB K3AAA DC",
    ]
    assert ALABAMA.score(log, station="mobile") == 3 * 2 * (1 + 1)
    assert ALABAMA.score(log, station="mobile", mode="cw") == 2 * 2 * 1
    assert ALABAMA.score(log, station="mobile", mode="phone") == 2 * 1


def test_alabama_fixed():
    log = [
        *cw_on("AUTA", "K3AAA MD", 80, 40, 20, 15, 10),
        *cw_on("AUTA", "K5ZZZ TX", 160, 30, 6, 2),  # barred bands
        "AUTA 14080 RTTY K5ZZZ TX",  # barred
        "AUTA 14040 CW K3BBB DC",  # MD again
        "AUTA 14040 CW K4AAA BALD",  # BALD and AL
        "AUTA 14040 CW K4BBB LEE",
        "AUTA 14040 CW K4ZZZ AL",  # no county: invalid
        "AUTA 14040 CW VE3AA ON",
        "AUTA 14040 CW ON4AA ON",  # Belgium
        "AUTA 14040 CW KP4AA KP4",
        "AUTA 14040 CW KL7AA AK",  # a state only
        *(f"AUTA 14040 CW {prefix}2AA {prefix}" for prefix in TWELVE_ENTITIES),
        "AUTA 14250 SSB K3AAA MD",
        "AUTA 14250 SSB K4AAA BALD",  # BALD and AL again
        "AUTA 14250 SSB ON4AA ON",
    ]
    counties, states, provinces, entities = 2, 3, 1, 2 + 12
    on_phone = 4
    assert ALABAMA.score(log, power="qrp") == (5 + 7 + 12 + 3) * 2 * (
        counties + states + provinces + entities + on_phone
    )


def test_alabama_outsider():
    log = [
        *cw_on("CO", "K4AAA AUTA", 80, 40, 20),
        "CO 14250 SSB K4AAA AUTA",
        "CO 14040 CW K4AAA/M AUTA",  # a dupe
        "CO 14040 CW K1AAA MA",  # both outside
        "CO 14040 CW K4AAA/M ELMO @719",
        "CO 14040 CW K4BBB BALD @720",  # too late
    ]
    assert ALABAMA.score(log) == 5 * 2 * (2 + 1)


def test_alabama_worked_example():
    states = ["MA", "NY", "NJ", "VA", "FL", "TX", "CA", "WA", "MI", "CO"]
    counties = ["AUTA", "BALD", "BARB", "BIBB", "BLOU", "BULL", "BUTL", "CHOU", "CHMB", "CKEE"]
    for sent, places in (("AUTA", states), ("CO", counties)):
        log = spread(sent, 25, places) + spread(sent, 25, places, "14250 SSB")
        assert ALABAMA.score(log) == 100 * 20


def test_arkansas_mobile():
    log = [
        "PUL 14040 CW K3AAA DC",  # MD
        "PUL 14250 SSB WR5P BEN",
        "SAL 14250 SSB WR5P BEN",  # the bonus again, and one QSO activates SAL
        "PUL 14250 SSB WR5P BEN",  # a dupe
        "GAR/HSP/MGY 14080 RTTY K3AAA DC",
        "PIK 10110 CW K3AAA DC",  # barred, so PIK is not activated
    ]
    for station in ("mobile", "rover"):
        assert ARKANSAS.score(log, station=station) == 6 * 2 * 2 + 2 * 200 + 5 * 200


def test_arkansas_activation_needs_two_counties_and_a_station_away_from_home():
    one, two = ["PUL 14040 CW K1AAA MA"], ["PUL 14040 CW K1AAA MA", "SAL 14040 CW K1BBB MA"]
    assert ARKANSAS.score(one, station="mobile") == 2 * 1
    assert ARKANSAS.score(two, station="mobile") == 2 * 2 * 1 + 2 * 200
    assert ARKANSAS.score(["PUL/SAL 14040 CW K1AAA MA"], station="portable") == 2 * 2 * 1 + 2 * 200
    assert ARKANSAS.score(two) == 2 * 1


def test_arkansas_fixed():
    log = [
        *cw_on("PUL", "K3AAA MD", 160, 80, 40, 20, 15, 10, 6, 2),
        *cw_on("PUL", "K5ZZZ TX", 30, 0.7),  # barred bands
        "PUL 14250 SSB K3AAA MD",
        "PUL 14080 RTTY K3AAA MD",
        "PUL 14070 PSK31 K3AAA MD",  # a dupe
        "PUL 14074 FT8 K5ZZZ TX",  # barred
        "PUL 14080 FT4 K5ZZZ TX",  # barred
        "PUL 14040 CW K3BBB DC",  # MD again
        "PUL 14040 CW K5AAA/M SAL",  # one point, and no AR
        "PUL 14040 CW K5YYY AR",  # no county: invalid
        "PUL 14040 CW VE3AA ON",
        "PUL 14040 CW DL1AA DX",
        "PUL 14040 CW JA1AA DX",  # all DX is one multiplier
    ]
    assert ARKANSAS.score(log, power="qrp") == (8 + 2 + 5) * 4
    assert ARKANSAS.score(log, claims=["live-stream"], exports=False) == (8 + 2 + 5) * 4 + 500


def test_arkansas_outsider():
    log = [
        *cw_on("CO", "WR5P BEN", 40, 20),
        "CO 14250 SSB WR5P BEN",
        "CO 14250 SSB WR5P BEN",  # a dupe
        "CO 14250 SSB WR5P WAS",
        "CO 14040 CW K1AAA MA",  # both outside
        "CO 14040 CW K5AAA/M PUL/SAL @719",
        "CO 14040 CW K5BBB YEL @720",  # too late
    ]
    assert ARKANSAS.score(log) == 6 * 4 + 4 * 200
    for station in ("mobile", "portable"):
        assert ARKANSAS.score(log, station=station) == 6 * 2 * 4 + 4 * 200


def test_arizona_mobile():
    log = [
        "MCP 14040 CW K3AAA DC",  # MD
        "MCP 14250 SSB K7A PMA",  # AZ
        "PNL 14250 SSB K7A PMA",  # no second bonus
        "MCP 14040 CW K3AAA DC",  # a dupe
        "MCP/PNL/GLA 7040 CW K3AAA DC",
    ]
    for station in ("mobile", "expedition"):
        assert ARIZONA.score(log, station=station) == (4 * 2 + 2 * 1) * (1 + 1) + 100


def test_arizona_fixed():
    log = [
        *cw_on("MCP", "K3AAA MD", 160, 80, 40, 20, 15, 10),
        *cw_on("MCP", "K5ZZZ TX", 30, 6),  # barred bands
        "MCP 14080 RTTY K5ZZZ TX",  # barred
        "MCP 14040 CW K3BBB DC",  # MD again
        "MCP 14040 CW K7AAA PMA",  # AZ
        "MCP 14040 CW K7BBB YMA",  # nothing new
        "MCP 14040 CW K7ZZZ AZ",  # no county: invalid
        "MCP 14040 CW VE3AA ON",
        "MCP 14040 CW ON4AA ON",  # Belgium
        "MCP 14040 CW KH6AA HI",  # a state only
        *(f"MCP 14040 CW {prefix}2AA {prefix}" for prefix in TWELVE_ENTITIES),
        "MCP 14250 SSB K3AAA MD",
        "MCP 14250 SSB K7AAA PMA",
        "MCP 14250 SSB ON4AA ON",
    ]
    assert ARIZONA.score(log, power="qrp") == (24 * 2 + 3 * 1) * ((3 + 1 + 13) + 3)
    assert ARIZONA.score(log, mode="cw") == 24 * 2 * (3 + 1 + 13)
    assert ARIZONA.score(log, mode="phone") == 3 * 1 * 3


def test_arizona_outsider():
    log = [
        *cw_on("CO", "K7A PMA", 40, 20),  # a multiplier on each band, but one bonus
        "CO 14250 SSB K7A PMA",
        "CO 14040 CW K7AAA PMA",
        "CO 14040 CW K1AAA MA",  # both outside
        "CO 14040 CW K7AAA MCP/PNL @839",
        "CO 14040 CW K7BBB YMA @840",  # too late
    ]
    assert ARIZONA.score(log) == (5 * 2 + 1) * 5 + 100


def test_delaware_mobile():
    log = [
        "NDE 14040 CW K3AAA DC",  # MD
        "KDE 14040 CW K3AAA DC",
        "NDE 14040 CW K3AAA DC",  # a dupe
        "KDE/SDE 7200 SSB K3AAA DC",  # MD on another band
    ]
    for power, factor in (("qrp", 3), ("low", 2), ("high", 1), ("", 1)):
        assert DELAWARE.score(log, station="mobile", power=power) == (2 * 2 + 2 * 1) * 2 * factor + 50


def test_delaware_fixed():
    log = [
        *cw_on("NDE", "K3AAA MD", 160, 80, 40, 20, 15, 10, 6, 2, 0.7),
        *cw_on("NDE", "K5ZZZ TX", 60, 30, 17, 12),  # barred bands
        "NDE 14250 SSB K3AAA MD",
        "NDE 14080 RTTY K3AAA MD",
        "NDE 14040 CW K3BBB DC",  # MD again
        "NDE 14040 CW K3CCC KDE",  # points only
        "NDE 14040 CW VE3AA ON",
        "NDE 14040 CW KL7AA AK",  # a state only
        *(f"NDE 14040 CW {prefix}2AA DX" for prefix in TWELVE_ENTITIES),
        "NDE 7040 CW DL2AA DX",  # Germany on another band
    ]
    assert DELAWARE.score(log) == ((9 + 4 + 12 + 1) * 2 + 1 + 2) * (9 + 2 + 12 + 1) * 2 + 50


def test_delaware_ft8_sections_give_their_states():
    log = [
        "KDE 14040 CW K1AAA MA",
        "KDE 14074 FT8 K1AAA EMA",
        "KDE 14080 FT4 K1AAA EMA",  # a dupe
        "KDE 14074 FT8 K1BBB WMA",  # MA still
        "KDE 14074 FT8 K5AAA NTX",  # TX
    ]
    assert DELAWARE.score(log) == 4 * 2 * 2 * 2 + 50


def test_delaware_outsider():
    log = [
        *cw_on("PA", "K3AAA NDE", 40, 20),
        "PA 14250 SSB K3AAA NDE",
        "PA 14080 RTTY K3AAA NDE",
        "PA 14074 FT8 K3AAA NDE",  # a dupe
        "PA 14074 FT8 K3BBB KDE",
        "PA 50.09 CW K3AAA NDE",  # from 6 m up the points are a tenth
        "PA 50.29 RTTY K3AAA NDE",
        "PA 146.55 FM K3AAA NDE",
        "PA 14040 CW K1AAA MA",  # both outside
        "PA 14040 CW K3CCC SDE @1859",  # 2359Z counts
        "PA 7040 CW K3CCC SDE @1860",  # too late
    ]
    assert DELAWARE.score(log) == (5 * 20 + 10 + 2 + 2 + 1) * (1 + 3 + 1 + 1) * 2 + 50


def test_delaware_published_scores():
    counties = ["NDE", "KDE", "SDE"]
    thirteen = spread("IL", 7, counties) + spread("IL", 6, counties, "7040 CW")
    assert DELAWARE.score(thirteen, power="qrp") == 260 * 6 * 3 + 50
    assert DELAWARE.score(["KS 14250 SSB K3AAA NDE", "KS 14040 CW K3BBB NDE"], power="high") == 30 * 1 + 50


def test_florida_mobile():
    log = [
        "ALC 14040 CW K1AAA MA",
        "BRA 14040 CW K1AAA MA",
        "ALC 14040 CW K1AAA MA",  # a dupe
        "BAK/UNI 14250 SSB K1AAA MA",
    ]
    for power, factor in (("qrp", 3), ("low", 2), ("high", 1), ("", 1)):
        assert FLORIDA.score(log, station="mobile", power=power) == (2 * 2 + 2 * 1) * (1 + 1) * factor
    assert FLORIDA.score(log, station="expedition") == (2 * 2 + 2 * 1) * (1 + 1) * 2
    assert FLORIDA.score(log, station="mobile", mode="cw") == 2 * 2 * 1 * 2


def test_florida_fixed():
    log = [
        *cw_on("DAD", "K3AAA MD", 40, 20, 15, 10),
        *cw_on("DAD", "K5ZZZ TX", 160, 80, 30, 6),  # barred bands
        "DAD 14080 RTTY K5ZZZ TX",  # barred
        "DAD 14040 CW K3BBB DC",  # apart from MD
        "DAD 14040 CW K4AAA BRO",  # FL
        "DAD 14040 CW K4BBB PAL",  # nothing new
        "DAD 14040 CW K4ZZZ FL",  # no county: invalid
        "DAD 14040 CW VE3AA ON",
        "DAD 14040 CW ON4AA ON",  # Belgium
        "DAD 14040 CW KP4AA KP4",
        "DAD 14040 CW KL7AA AK",  # a state only
        *(f"DAD 14040 CW {prefix}2AA {prefix}" for prefix in TWELVE_ENTITIES),
        "DAD 14250 SSB K3AAA MD",
        "DAD 14250 SSB K4AAA BRO",
        "DAD 14250 SSB ON4AA ON",
    ]
    assert FLORIDA.score(log) == ((4 + 7 + 12) * 2 + 3 * 1) * ((4 + 1 + 14) + 3) * 2


def test_florida_maritime_mobiles_give_their_regions():
    log = [
        "DAD 14040 CW K1AAA/MM R2",
        "DAD 14040 CW DL1AA/MM 2",  # R2 again, and not Germany
        "DAD 14040 CW G3AA/MM 1",
        "DAD 14040 CW JA1AA/MM R3",
        "DAD 14250 SSB K1AAA/MM R2",
    ]
    assert FLORIDA.score(log) == (4 * 2 + 1) * (3 + 1) * 2


def test_florida_one_by_one_station_competes_on_its_number_of_qsos():
    log = [
        "DAD 14040 CW K1AAA MA",
        "DAD 14040 CW K1AAA MA",  # a dupe
        "DAD 14040 CW K2AAA NY",
        "DAD 14250 SSB K2AAA NY",
    ]
    assert "QSO total, on which you compete: 3" in working(
        FLORIDA.scorer(log, call="W4U", station="special-1x1")
    )


def test_florida_outsider():
    log = [
        *cw_on("CO", "K4AAA ALC", 40, 20, 15),
        "CO 14250 SSB K4AAA ALC",
        "CO 14040 CW K1AAA MA",  # both outside
        "CO 14040 CW K4AAA BAK/UNI @599",
        "CO 14040 CW K4BBB DAD @600",  # the break begins
        "CO 14040 CW K4CCC BRO @1199",
        "CO 14040 CW K4DDD PAL @1200",  # the second window opens
        "CO 14040 CW K4EEE LEE @1800",  # too late
    ]
    assert FLORIDA.score(log) == (6 * 2 + 1) * (4 + 1) * 2


def test_georgia_mobile():
    log = [
        "TROU 14040 CW K1AAA MA",
        "MERI 14040 CW K1AAA MA",
        "TROU 14040 CW K1AAA MA",  # a dupe
        "HARR/MUSC 14250 SSB K1AAA MA",
    ]
    for station in ("mobile", "rover", "portable"):
        assert GEORGIA.score(log, station=station) == (2 * 2 + 2 * 1) * (1 + 1)
    assert GEORGIA.score(log, station="mobile", mode="cw") == 2 * 2 * 1


def test_georgia_fixed():
    log = [
        *cw_on("FULT", "K3AAA MD", 160, 80, 40, 20, 15, 10, 6),
        *cw_on("FULT", "K5ZZZ TX", 30, 2),  # barred bands
        "FULT 14080 RTTY K5ZZZ TX",  # barred
        "FULT 14040 CW K3BBB DC",  # apart from MD
        "FULT 14040 CW K4AAA COBB",  # GA
        "FULT 14040 CW K4BBB LEE",  # nothing new
        "FULT 14040 CW K4ZZZ GA",  # no county: invalid
        "FULT 14040 CW VE3AA ON",
        "FULT 14040 CW DL1AA DX",  # points only
        "FULT 28400 SSB K3AAA MD",
        "FULT 29000 AM K3AAA MD",  # a dupe
        "FULT 29600 FM K4AAA COBB",  # GA on phone
    ]
    assert GEORGIA.score(log, power="qrp") == ((7 + 5) * 2 + 2 * 1) * (4 + 2)


def test_georgia_outsider():
    log = [
        *cw_on("CO", "K4AAA FULT", 80, 40, 20),
        "CO 14250 SSB K4AAA FULT",
        "CO 14040 CW K1AAA MA",  # both outside
        "CO 14040 CW K4AAA HARR/MUSC @599",
        "CO 14040 CW K4BBB COBB @600",  # the break begins
        "CO 14040 CW K4CCC BIBB @1199",
        "CO 14040 CW K4DDD LEE @1200",  # the second window opens
        "CO 14040 CW K4EEE WARE @1799",
        "CO 14040 CW K4FFF TIFT @1800",  # too late
    ]
    assert GEORGIA.score(log) == (7 * 2 + 1) * (5 + 1)


def test_hawaii_mobile():
    log = [
        "HIL 14040 CW K1AAA MA",
        "VOL 14040 CW K1AAA MA",  # another district of the same county
        "HIL 14040 CW K1AAA MA",  # a dupe
        "KOH/KON 14250 SSB K1AAA MA",
    ]
    assert HAWAII.score(log, station="mobile", call="KH6ABC") == (2 * 3 + 2 * 2) * 1


def test_hawaii_fixed():
    log = [
        *cw_on("HON", "K3AAA MD", 160, 80, 40, 20, 15, 10),
        *cw_on("HON", "K5ZZZ TX", 30, 6),  # barred bands
        "HON 28400 SSB K3AAA MD",
        "HON 29600 FM K3AAA MD",  # a dupe
        "HON 14080 RTTY K3AAA MD",
        "HON 14074 FT8 K3AAA FM19",  # a dupe
        "HON 14074 FT8 K1AAA FN42",  # a grid earns points only
        "HON 14080 FT4 BV2AA PL05",  # even from a new entity
        "HON 14040 CW K3BBB DC",  # apart from MD
        *cw_on("HON", "KH6AA MAU", 40, 20),  # MAU once, and no HI
        "HON 14040 CW VE3AA ON",
        "HON 14040 CW KL7AA AK",  # a state only
        *(f"HON 14040 CW {prefix}2AA DX" for prefix in TWELVE_ENTITIES),
    ]
    points = (6 + 5 + 12) * 3 + 2 + 3 * 3
    assert HAWAII.score(log, call="KH6ABC", power="qrp") == points * (1 + 3 + 1 + 12)


def test_hawaii_outsider():
    log = [
        *cw_on("CO", "KH6AA HIL", 40, 20, 15),  # a multiplier on each band
        "CO 14250 SSB KH6AA HIL",
        "CO 14040 CW K1AAA MA",  # both outside
        "CO 14074 FT8 KH6BB BL11",  # points only
        "CO 14074 FT8 KH6CC ZZ00",  # the call is Hawaiian
        "CO 14074 FT8 K6AAA BL11",  # the grid is Hawaiian
        "CO 14074 FT8 K1AAA FN42",  # neither is
        "CO 14074 FT8 KH6DD -",  # no location: invalid
        "CO 14040 CW KH6AA KOH/KON @2159",
        "CO 14040 CW KH6EE MAU @2160",  # too late
    ]
    assert HAWAII.score(log) == (5 * 3 + 2 + 3 * 3) * (3 + 2)


def test_iowa_mobile():
    log = [
        "POL 14040 CW K3AAA DC",  # MD
        "STR 14040 CW K3AAA DC",
        "POL 14040 CW K3AAA DC",  # a dupe
        "ADR/ADM/CAS/UNI 14250 SSB K3AAA DC",
    ]
    assert IOWA.score(log, station="mobile") == (2 * 2 + 4 * 1) * 1


def test_iowa_fixed():
    log = [
        *cw_on("STR", "K3AAA MD", 160, 80, 40, 20, 15, 10, 6, 2, 1.25, 0.7),
        *cw_on("STR", "K5ZZZ TX", 60, 30, 17, 12),  # barred bands
        "STR 14250 SSB K3AAA MD",
        "STR 14080 RTTY K3AAA MD",
        "STR 14070 PSK31 K3AAA MD",  # a dupe
        "STR 14074 FT8 K5ZZZ TX",  # barred
        "STR 14080 FT4 K5ZZZ TX",  # barred
        "STR 14040 CW K3BBB DC",  # MD again
        *cw_on("STR", "K0AAA POL", 40, 20),  # POL and IA, once
        "STR 14040 CW K0BBB BEN",
        "STR 14040 CW K0ZZZ IA",  # no county: invalid
        "STR 14040 CW VE3AA ON",
        "STR 14040 CW DL1AA DX",  # points only
    ]
    assert IOWA.score(log, power="qrp") == ((10 + 6) * 2 + 1 + 2) * (2 + 2 + 1)


def test_iowa_outsider():
    log = [
        *cw_on("CO", "K0AAA POL", 40, 20),
        "CO 14250 SSB K0AAA POL",
        "CO 145.9 FM K0BBB STR sat",
        "CO 145.9 FM K0CCC LEE sat",
        "CO 146.55 FM K0CCC LEE",  # a dupe on the uplink's band
        "CO 14040 CW K1AAA MA",  # both outside
        "CO 14040 CW K0AAA BOO/DAL @719",
        "CO 14040 CW K0DDD VAN @720",  # too late
    ]
    assert IOWA.score(log) == (4 * 2 + 3 * 1) * 5


def test_idaho_mobile():
    log = [
        *run("BUT", 11, "DC"),  # MD; 2026 has no list of dormant counties
        *run("CUS", 1, "DC"),
        *run("BUT", 1, "DC"),  # a dupe
        "CUS/LEM 14250 SSB K3AAA DC",
        "LEM 14080 RTTY K3AAA DC",
    ]
    assert IDAHO.score(log, station="mobile") == (12 * 2 + 2 * 1 + 2) * 3
    assert IDAHO.score(log, station="mobile", power="qrp") == 15 * 5 * 3
    assert IDAHO.score(log, station="mobile", power="") == (12 * 2 + 2 * 1 + 2) * 3
    assert IDAHO.score(log, station="mobile", mode="cw") == 12 * 2 * 1


def test_idaho_fixed():
    log = [
        *cw_on("ADA", "K3AAA MD", 160, 80, 40, 20, 15, 10),
        *cw_on("ADA", "K5ZZZ TX", 30, 6),  # barred bands
        "ADA 14040 CW K3BBB DC",  # MD again
        "ADA 14040 CW K7AAA CAN",  # ID
        "ADA 14040 CW K7BBB BOI",  # nothing new
        "ADA 14040 CW K7ZZZ ID",  # no county: invalid
        "ADA 14040 CW VE3AA ON",
        "ADA 14040 CW ON4AA ON",  # Belgium
        "ADA 14040 CW KH6AA HI",  # a state only
        *(f"ADA 14040 CW {prefix}2AA {prefix}" for prefix in TWELVE_ENTITIES),
        "ADA 14250 SSB K7AAA CAN",
        "ADA 14250 SSB ON4AA ON",
        "ADA 14080 RTTY K3AAA MD",
        "ADA 14070 PSK31 K3AAA MD",  # a dupe
        "ADA 14074 FT8 K5ZZZ TX",  # barred
        "ADA 14080 FT4 K5ZZZ TX",  # barred
    ]
    assert IDAHO.score(log) == (24 * 2 + 2 * 1 + 2) * ((3 + 1 + 13) + 2 + 1)


def test_idaho_outsider():
    log = [
        *cw_on("CO", "K7S ADA", 80, 40, 20),  # no bonus for this call
        "CO 14250 SSB K7AAA/QRP ADA",  # the other station's power does not matter
        "CO 14040 CW K1AAA MA",  # both outside
        "CO 14040 CW K7P BUT/CUS @719",
        "CO 14040 CW K7BBB GEM @720",  # the break begins
        "CO 14040 CW K7CCC VAL @1319",
        "CO 14040 CW K7U CAN @1320",  # the second window opens
        "CO 14040 CW K7D BOI @2039",
        "CO 14040 CW K7DDD LEM @2040",  # too late
    ]
    assert IDAHO.score(log) == (7 * 2 + 1) * (5 + 1)
    assert IDAHO.score(log, power="qrp") == 8 * 5 * (5 + 1)


def test_idaho_2027_dormant_county_pays_once_from_eleven_qsos():
    log = [
        *run("BUT", 11),
        *run("BUT", 11, on="7200 SSB"),  # no second bonus
        *run("BIN", 11),
        *run("CUS", 10),
        *run("CUS", 1),  # a dupe, so CUS is one short
        *run("ADA", 11),  # not listed
    ]
    assert IDAHO_2027.score(log, station="mobile") == (43 * 2 + 11 * 1) * 2 + 1000 + 500
    assert IDAHO_2027.score(run("CO", 11, "BUT")) == 11 * 2 * 1


def test_idaho_2027_pays_a_fixed_station_in_each_dormant_county():
    lists = {
        1000: "BUT CLA CUS JEF VAL",
        500: "ADM BEA BEN BIN BOU CAR CAS FRE GEM GOO IDA JER LAT LEW MIN NEZ POW SHO TET WAS",
    }
    for bonus, counties in lists.items():
        for county in counties.split():
            assert IDAHO_2027.score(run(county, 11)) == 11 * 2 * 1 + bonus, county


def test_illinois_mobile():
    log = [
        "ADAM 14040 CW K3AAA DC",  # MD
        "ADAM 14040 CW W9AWE HANC",  # HANC and IL
        "BROW 14040 CW W9AWE HANC",  # no second bonus
        "ADAM 14040 CW K3AAA DC",  # a dupe
        "BROW 14250 SSB DL1AA DL",
        "BROW 14250 SSB DL2AA DL",  # the same entity
        "BROW 14250 SSB OK1AB OK",  # not Oklahoma
        "BROW 14250 SSB K5AAA OK",
    ]
    assert ILLINOIS.score(log, station="mobile") == (3 * 2 + 4 * 1) * (1 + 3 + 2) + 100


def test_illinois_corner_of_four_counties():
    for station in ("rover", "portable"):
        assert ILLINOIS.score(["ADAM/HANC/MCDN/SCHY 14040 CW K1AAA MA"], station=station) == 4 * 2 * 1


def test_illinois_fixed():
    log = [
        *cw_on("COOK", "K3AAA MD", 160, 80, 40, 20, 15, 10, 6, 2),
        *cw_on("COOK", "K5ZZZ TX", 30, 0.7),  # barred bands
        "COOK 14250 SSB K3AAA MD",
        "COOK 14080 RTTY K3AAA MD",  # a dupe of the CW QSO
        "COOK 14070 PSK31 K3BBB DC",  # MD again
        "COOK 14074 FT8 K5ZZZ TX",  # barred
        "COOK 14080 FT4 K5ZZZ TX",  # barred
        *cw_on("COOK", "K9AAA MACN", 40, 20),  # MACN and IL, once
        "COOK 14040 CW K9BBB LEE",
        "COOK 14040 CW K9ZZZ IL",  # no county: invalid
        *(f"COOK 14040 CW {prefix}2AA {prefix}" for prefix in TWELVE_ENTITIES[:6]),
        "COOK 14040 CW VE3AA ON",  # neither this nor Alaska is under the cap on DX
        "COOK 14040 CW KL7AA AK",
    ]
    assert ILLINOIS.score(log, power="qrp") == ((8 + 1 + 3 + 6 + 2) * 2 + 1) * (2 + 3 + 1 + 5)


def test_illinois_outsider():
    log = [
        *cw_on("CO", "W9AWE ADAM", 40, 20),
        "CO 14250 SSB W9AWE ADAM",
        "CO 14250 SSB W9OAB ADAM",
        "CO 14040 CW K1AAA MA",  # both outside
        "CO 14040 CW K9AAA HANC/MCDN/SCHY @479",
        "CO 14040 CW K9BBB COOK @480",  # too late
    ]
    assert ILLINOIS.score(log) == (5 * 2 + 2 * 1) * 4 + 2 * 100


def test_indiana_mobile():
    log = [
        "INMRN 14040 CW K3AAA DC",  # MD
        "INHAM 14040 CW K3AAA DC",
        "INMRN 14040 CW K3AAA DC",  # a dupe
        "INBOO/INCLI 14250 SSB K3AAA DC",
    ]
    for station in ("mobile", "rover"):
        assert INDIANA.score(log, station=station) == 4 * 2 * (1 + 1)


def test_indiana_fixed():
    log = [
        *cw_on("INMRN", "K3AAA MD", 160, 80, 40, 20, 15, 10),
        *cw_on("INMRN", "K5ZZZ TX", 30, 6),  # barred bands
        "INMRN 14080 RTTY K5ZZZ TX",  # barred
        "INMRN 14040 CW K3BBB DC",  # MD again
        "INMRN 14040 CW K9AAA INHAM",  # no IN
        "INMRN 14040 CW K9ZZZ IN",  # no county: invalid
        "INMRN 14040 CW VE3AA ON",
        "INMRN 14040 CW DL1AA DX",  # points only
        "INMRN 14250 SSB K3AAA MD",
        "INMRN 14250 SSB K9AAA INHAM",
    ]
    assert INDIANA.score(log, power="qrp") == (6 + 4 + 2) * 2 * (3 + 2)


def test_indiana_takes_the_codes_of_the_days_other_parties():
    log = [
        "INMRN 14040 CW K7AAA ORDES",  # OR
        "INMRN 14040 CW K7AAA ORJEF",  # new in another county
        "INMRN 14040 CW K7AAA ORDES",  # a dupe
        "INMRN 14040 CW K7BBB OR",
        "INMRN 14040 CW K1AAA MAMID",  # MA
        "INMRN 14040 CW K3AAA NDE",  # DE
    ]
    assert INDIANA.score(log) == 5 * 2 * 3


def test_indiana_outsider():
    log = [
        *cw_on("CO", "K9AAA INMRN", 80, 40, 20),
        "CO 14250 SSB K9AAA INMRN",
        "CO 14040 CW K1AAA MA",  # both outside
        "CO 14040 CW K7AAA ORDES",  # both outside
        "CO 14040 CW K9AAA INBOO/INCLI @719",
        "CO 14040 CW K9BBB INHAM @720",  # too late
    ]
    assert INDIANA.score(log) == 6 * 2 * (3 + 1)


def test_indiana_worked_examples():
    states = """
        AL AR AZ CA CO CT DE FL GA IA ID IL KS KY LA MA MD ME MI MN
        MO MS MT NC ND NE NH NJ NM NV NY OH OK OR PA RI SC SD TN
    """
    counties = """
        INADA INALL INBAR INBEN INBLA INBOO INBRO INCAR INCAS INCLR INCLY INCLI INCRA INDAV
        INDEA INDEC INDEK INDEL INDUB INELK INFAY INFLO INFOU INFRA INFUL INGIB INGRA
    """
    assert INDIANA.score(spread("INMRN", 354, states.split() + counties.split())) == 708 * (39 + 27)
    assert INDIANA.score(spread("CO", 103, counties.split()[:24])) == 206 * 24


def test_kansas_mobile():
    log = [
        "SED 14040 CW K3AAA DC",  # MD
        "SED 14040 CW KS0KS JOH",  # KS
        "BUT 14040 CW KS0KS JOH",  # no second bonus
        "SED 14040 CW K3AAA DC",  # a dupe
        "BUT/HVY/MRN 14250 SSB K3AAA DC",
    ]
    for station in ("mobile", "rover"):
        assert KANSAS.score(log, station=station) == (3 * 3 + 3 * 2) * 2 + 100
    assert KANSAS.score(log, station="mobile", mode="phone") == 3 * 2 * 1


def test_kansas_fixed():
    log = [
        *cw_on("SED", "K3AAA MD", 80, 40, 20, 15, 10, 6),
        *cw_on("SED", "K5ZZZ TX", 160, 30, 2),  # barred bands
        "SED 14250 SSB K3AAA MD",
        "SED 14080 RTTY K3AAA MD",
        "SED 14070 PSK31 K3AAA MD",  # a dupe
        "SED 14070 PSK31 K3BBB DC",  # MD again
        "SED 14074 FT8 K5ZZZ TX",  # barred
        "SED 14080 FT4 K5ZZZ TX",  # barred
        "SED 14040 CW K0AAA JOH",  # KS
        "SED 14040 CW K0BBB WYA",  # nothing new
        "SED 14040 CW K0ZZZ KS",  # no county: invalid
        "SED 14040 CW VE3AA ON",
        "SED 14040 CW DL1AA DX",
        "SED 14040 CW JA1AA DX",  # all DX is one multiplier
    ]
    assert KANSAS.score(log, power="qrp") == ((6 + 5) * 3 + 2 + 2 * 3) * (2 + 1 + 1)


def test_kansas_outsider():
    log = [
        *cw_on("CO", "KS0KS JOH", 40, 20),
        "CO 14250 SSB KS0KS JOH",
        "CO 14040 CW K1AAA MA",  # both outside
        "CO 14040 CW K0AAA BUT/SED @719",
        "CO 14040 CW K0BBB WYA @720",  # the break begins
        "CO 14040 CW K0CCC FIN @1439",
        "CO 14040 CW K0AAA HVY @1440",  # the second window opens
        "CO 14040 CW K0DDD REN @1800",  # too late
    ]
    assert KANSAS.score(log) == (5 * 3 + 2) * 4 + 100


def test_kentucky_mobile():
    log = [
        "FRA 14040 CW K4KCG JEF",  # JEF and KY
        "WOO 14040 CW K4KCG JEF",  # points, but no second bonus
        "FRA 14040 CW K4KCG JEF",  # a dupe
        "SCO/FAY/BOU 14250 SSB K1AAA MA",
    ]
    for party in (KENTUCKY, KENTUCKY_2027):
        for power, factor in (("qrp", 3), ("low", 2), ("high", 1), ("", 1)):
            assert party.score(log, station="mobile", power=power) == (2 * 2 + 3 * 1) * 3 * factor + 100 + 100
        assert party.score(log, station="expedition") == (2 * 2 + 3 * 1) * 3 * 2 + 100 + 100
        assert party.score(log, station="mobile", mode="phone") == 3 * 1 * 1 * 2 + 100


def test_kentucky_fixed():
    log = [
        *cw_on("FAY", "K3AAA MD", 80, 40, 20, 15, 10, 6, 2),
        *cw_on("FAY", "K5ZZZ TX", 160, 30, 0.7),  # barred bands
        "FAY 14080 RTTY K5ZZZ TX",  # barred
        "FAY 14250 SSB K3AAA MD",
        "FAY 14040 CW K3BBB DC",  # apart from MD
        "FAY 14040 CW K4AAA JEF",  # JEF and KY
        "FAY 146.55 FM K4AAA JEF",
        "FAY 14040 CW K4BBB SCO",
        "FAY 14040 CW K4ZZZ KY",  # no county: invalid
        "FAY 14040 CW VE3AA ON",
        "FAY 14040 CW DL1AA DX",  # points only
    ]
    for party in (KENTUCKY, KENTUCKY_2027):
        assert party.score(log) == ((7 + 5) * 2 + 2 * 1) * (2 + 3 + 1) * 2 + 100


def test_kentucky_outsider():
    """The two editions differ only in their dates."""
    log = [
        *cw_on("CO", "K4KCG JEF", 40, 20),  # a bonus on each band
        "CO 14250 SSB K4KCG JEF",  # and on each mode
        "CO 14250 SSB K4KCG FAY",  # but not for another county
        "CO 14040 CW K1AAA MA",  # both outside
        "CO 14040 CW K4AAA SCO/FAY @719",
        "CO 14040 CW K4BBB WOO @720",  # too late
    ]
    for party in (KENTUCKY, KENTUCKY_2027):
        assert party.score(log) == (4 * 2 + 2 * 1) * 3 * 2 + 3 * 100 + 100

"""The QSO parties from New York to Wisconsin, with scores worked out from their rule sheets alone."""

import pytest

from tests.parties.party import Party, run

NEW_YORK = Party("nyqp-2026", "2026-10-17 14:00", "2026-10-18 02:00")
NORTH_CAROLINA = Party("ncqp-2026", "2026-03-01 15:00", "2026-03-02 01:00")
NORTH_DAKOTA = Party("ndqp-2026", "2026-04-11 18:00", "2026-04-12 18:00")
OHIO = Party("ohqp-2026", "2026-08-22 16:00", "2026-08-23 04:00")
OKLAHOMA = Party("okqp-2026", "2026-03-14 14:00", "2026-03-15 02:00", "2026-03-15 14:00", "2026-03-15 22:00")
PENNSYLVANIA = Party(
    "paqp-2026", "2026-10-10 16:00", "2026-10-11 04:00", "2026-10-11 13:00", "2026-10-11 22:00"
)
SOUTH_CAROLINA = Party("scqp-2026", "2026-02-28 15:00", "2026-03-01 02:00")
SOUTH_DAKOTA = Party("sdqp-2026", "2026-10-10 18:00", "2026-10-11 18:00")
SOUTH_DAKOTA_2027 = Party("sdqp-2027", "2027-10-09 18:00", "2027-10-10 18:00")
TENNESSEE = Party("tnqp-2026", "2026-09-06 17:00", "2026-09-07 03:00")
TEXAS = Party("txqp-2026", "2026-09-19 14:00", "2026-09-20 02:00", "2026-09-20 14:00", "2026-09-20 20:00")
VERMONT = Party("vtqp-2026", "2026-02-07 00:00", "2026-02-09 00:00")
VERMONT_2027 = Party("vtqp-2027", "2027-02-06 00:00", "2027-02-08 00:00")
VIRGINIA = Party("vaqp-2026", "2026-03-21 14:00", "2026-03-22 04:00", "2026-03-22 12:00", "2026-03-23 00:00")
WASHINGTON = Party(
    "waqp-2026", "2026-09-19 16:00", "2026-09-20 07:00", "2026-09-20 16:00", "2026-09-21 00:00"
)
WEST_VIRGINIA = Party("wvqp-2026", "2026-06-20 16:00", "2026-06-21 04:00")
WISCONSIN = Party("wiqp-2026", "2026-03-15 18:00", "2026-03-16 01:00")

FIVE_BANDS = ("3540", "7040", "14040", "21040", "28040")
WARC = ("10110", "18080", "24900")
SIXTY = "5357"


def each(line, *values):
    """The line once for each value, which goes where `{}` is."""
    return [line.format(value) for value in values]


def test_new_york_mobile():
    log = [
        "ALB 14040 CW W1AAA MA",
        "DUT/PUT 14040 CW W1AAA MA",
        "ALB 14040 CW W1AAA MA",  # back in the first county: a dupe
        "ALB 14250 SSB W3AAA DC",
        *run("ULS", 15),  # no bonus, and no NY without working a county
    ]
    assert NEW_YORK.score(log, station="mobile") == (2 + 2 * 2 + 1 + 15 * 2) * 2
    assert NEW_YORK.score(log, station="portable") == (2 + 2 * 2 + 1 + 15 * 2) * 2


def test_new_york_fixed():
    log = [
        *each("ALB {} CW W1AAA MA", "1820", *FIVE_BANDS, SIXTY, "50.09", "432.1"),
        "ALB 14250 SSB W1AAA MA",
        "ALB 14080 RTTY W1AAA MA",
        "ALB 14070 PSK31 W1AAA MA",  # a dupe of the RTTY
        *each("ALB 14040 CW {}", "W3AAA MD", "W3BBB DC", "VE3AAA ON"),  # MD and ON
        "ALB 14040 CW DL1AAA DX",  # points only
        "ALB 14040 CW W2AAA ERI",  # ERI and NY
        *each("ALB {} CW W4AAA GA", *WARC),  # none of the rest count
        *each("ALB {} W4AAA GA", "14074 FT8", "7047 FT4"),
    ]
    assert NEW_YORK.score(log) == (9 * 2 + 1 + 3 + 5 * 2) * (3 + 2)


def test_new_york_outsider():
    log = [
        *each("MA {} W2AAA ALB", "14040 CW", "7040 CW", "14250 SSB", "14080 RTTY"),
        "MA 14040 CW W2AAA DUT/PUT",
        "MA 14040 CW W4AAA GA",  # both outside
    ]
    assert NEW_YORK.score(log, power="qrp") == (2 + 2 + 1 + 3 + 2 * 2) * 3


def test_new_york_single_mode_entries_get_nothing_for_digital():
    digital = "MA 14080 RTTY W2BBB ERI"
    assert NEW_YORK.score(["MA 14040 CW W2AAA ALB", digital], mode="cw") == 2 * 1
    assert NEW_YORK.score(["MA 14250 SSB W2AAA ALB", digital], mode="phone") == 1 * 1


def test_new_york_worked_example():
    counties = ("ALL", "BRM", "BRX", "CAT", "CAY", "CGO", "CHA", "CHE", "CLI")
    states = ("MA", "CT", "NH", "VT", "ME", "RI", "NJ", "GA", "FL")
    log = [
        *(f"ALB 14040 CW W2{county} {county}" for county in counties),
        *(f"ALB 14040 CW W1{state} {state}" for state in states),
        "ALB 14040 CW VE3AAA ON",
        *run("ALB", 7),
        *run("ALB", 14, on="14250 SSB"),
        *run("ALB", 4, on="14080 RTTY"),
    ]
    assert NEW_YORK.score(log) == (26 * 2 + 14 + 4 * 3) * (9 + 1 + 9 + 1) == 1560


def test_north_carolina_mobile():
    log = [
        "CAB 14040 CW W3AAA DC",  # being in a rare county adds no points
        "WAK/DUR 14040 CW W3AAA DC",
        "CAB 14040 CW W3AAA DC",  # a dupe
        *each("CAB 14040 CW W4AAA {}", "GRM", "VAN", "MAC", "DAV"),  # one short of the sweep
        "CAB 14250 SSB W4AAA GRM",
        "CAB 14040 CW W4BBB WAK",  # worked and operated from: one multiplier
        "ORA 10110 CW W4CCC CUR",  # invalid, so neither ORA nor a fifth rare county
    ]
    expected = (3 + 2 * 3 + 4 * 30 + 20 + 3) * (1 + 4 + 3)
    assert NORTH_CAROLINA.score(log, station="mobile") == expected
    assert NORTH_CAROLINA.score(log, station="portable") == expected


def test_north_carolina_fixed():
    log = [
        *each("WAK {} CW W1AAA MA", *FIVE_BANDS, "50.09", "144.05"),  # MA, and WAK for being there
        "WAK 14250 SSB W1AAA MA",
        "WAK 14080 RTTY W1AAA MA",
        *each("WAK 14040 CW {}", "W3AAA MD", "W3BBB DC", "VE3AAA ON"),  # three multipliers
        *each("WAK 14040 CW {} DX", "DL1AAA", "XE1AAA", "KP4AAA"),  # one
        *each("WAK 14040 CW W4AAA {}", "CUR", "PAM", "ALL", "PER", "CAS"),  # the sweep, and no NC
        *each("WAK {} CW W4BBB GA", "1820", SIXTY, *WARC, "432.1"),  # none of the rest count
        *each("WAK {} W4BBB GA", "14074 FT8", "7047 FT4"),
        "WAK 144.2 SSB W4BBB GA sat",
    ]
    assert NORTH_CAROLINA.score(log) == (7 * 3 + 2 + 5 + 6 * 3 + 5 * 30) * (2 + 3 + 1 + 5) + 500


def test_north_carolina_outsider():
    rare = ("CAB", "GRM", "VAN", "MAC", "DAV", "CUR", "PAM", "ALL", "PER", "CAS")
    log = [
        *each("MA 14040 CW W4AAA {}", *rare),  # ten still make one sweep
        *each("MA {} W4AAA CAB", "7250 SSB", "7080 RTTY"),
        "MA 14040 CW W4BBB DVD/PEQ",  # ordinary counties
        "MA 14040 CW W4CCC GA",
    ]
    assert NORTH_CAROLINA.score(log, power="qrp") == (10 * 30 + 20 + 50 + 2 * 3) * 12 + 500


def test_north_dakota_mobile():
    log = [
        "ADM 14040 CW W1AAA MA",
        "BLL 14040 CW W1AAA MA",
        "ADM 14040 CW W1AAA MA",  # a dupe
        "ADM 14040 CW VO2AAA LB",
        *run("BOT", 15),
    ]
    assert NORTH_DAKOTA.score(log, station="mobile") == (3 + 15) * 2


def test_north_dakota_fixed():
    log = [
        *each("CSS {} CW W1AAA MA", "1820", *FIVE_BANDS, "50.09", "144.05"),
        *each("CSS {} W1AAA MA", "14250 SSB", "14080 RTTY", "7070 PSK31"),
        "CSS 14070 PSK31 W1AAA MA",  # a dupe of the RTTY
        *each("CSS 14040 CW {}", "W3AAA MD", "W3BBB DC", "VY0AAA NU"),  # three multipliers
        *each("CSS 14040 CW {}", "VO1AAA NF", "VO2AAA LB", "VO1BBB NL"),  # one
        *each("CSS 14040 CW {}", "OK1AB OK", "DL1AAA DX"),  # none
        "CSS 14040 CW W0AAA BUR",  # no ND
        *each("CSS {} CW W4AAA GA", SIXTY, *WARC, "432.1"),  # none of the rest count
        *each("CSS {} W4AAA GA", "14074 FT8", "7047 FT4"),
    ]
    assert NORTH_DAKOTA.score(log) == (8 + 3 + 3 + 3 + 2 + 1) * (1 + 3 + 1 + 1)


def test_north_dakota_outsider():
    log = [
        *each("MA {} W0AAA ADM", "14040 CW", "7040 CW", "14250 SSB"),
        "MA 14040 CW W0AAA BLL @2",  # a county line, logged as a QSO of its own
        "MA 14040 CW W4AAA GA",
    ]
    assert NORTH_DAKOTA.score(log, power="qrp") == 4 * 2


def test_ohio_mobile():
    log = [
        "ADAM 14040 CW W1AAA MA",
        "BROW 14040 CW W1AAA MA",
        "ADAM 14040 CW W1AAA MA",  # a dupe
        "ADAM 14040 CW VY1AAA YT",  # as NT
        "ADAM 14040 CW VO2AAA LB",  # as NL
        *run("CLER", 15),
    ]
    assert OHIO.score(log, station="mobile") == (4 + 15) * 2 * 3
    assert OHIO.score(log, station="rover") == (4 + 15) * 2 * 3


def test_ohio_fixed():
    log = [
        *each("FRAN {} CW W1AAA MA", "1820", *FIVE_BANDS),
        "FRAN 14040 CW W1AAA/M NH",  # new in another state
        *each("FRAN 14040 CW {}", "W3AAA MD", "W3BBB DC"),  # two multipliers
        *each("FRAN 14040 CW {}", "VE8AAA NT", "VY1AAA YT", "VY0AAA NU"),  # one
        *each("FRAN 14040 CW {}", "VO1AAA NF", "VO2AAA LB", "VO1BBB NL"),  # one
        *each("FRAN 14040 CW {} DX", "DL1AAA", "KP4AAA"),  # one
        "FRAN 14040 CW W8AAA CUYA",  # no OH
        *each("FRAN 14250 SSB {}", "W1AAA MA", "DL1AAA DX", "W8AAA CUYA"),  # each again on phone
        *each("FRAN {} CW W4AAA GA", SIXTY, *WARC, "50.09"),  # none of the rest count
        "FRAN 14080 RTTY W4AAA GA",
    ]
    assert OHIO.score(log) == ((6 + 1 + 2 + 3 + 3 + 2 + 1) * 2 + 3) * ((2 + 2 + 1 + 1 + 1 + 1) + 3)


def test_ohio_outsider():
    log = [
        *each("MA {} W8AAA ADAM", "14040 CW", "7040 CW", "14250 SSB"),
        "MA 14250 SSB W8AAA BROW @2",  # within the same minute
        "MA 14040 CW W4AAA GA",
    ]
    assert OHIO.score(log, power="qrp") == (2 + 2 + 1 + 1) * (1 + 2)


def test_ohio_mobile_outside_is_new_in_each_state():
    log = each("{} 14040 CW W8AAA ADAM", "MA", "NH", "MA")
    assert OHIO.score(log, station="mobile") == (2 + 2) * 1


def test_oklahoma_mobile():
    log = [
        *run("ADA", 6),
        *run("ALF", 9),
        "ALF 14040 CW K0AAA MA",  # a dupe is not the tenth
        *run("ADA", 4, on="7040 CW"),  # ten over two visits
        *run("TUL", 20),  # still one bonus
        "BEA/BEC/BLA/BRY 14250 SSB W3AAA DC",
    ]
    assert OKLAHOMA.score(log, station="mobile") == ((10 + 9 + 20) * 3 + 4 * 2) * 2 + 2 * 500


def test_oklahoma_fixed():
    log = [
        *run("TUL", 10),  # no county bonus
        *each("TUL {} CW W1AAA MA", *FIVE_BANDS, "50.09", "144.05"),
        "TUL 14250 SSB W1AAA MA",
        "TUL 14080 RTTY W1AAA MA",
        "TUL 14070 PSK31 W1AAA MA",  # a dupe of the RTTY
        *each("TUL 14040 CW {}", "W3AAA MD", "W3BBB DC", "VE3AAA ON", "KH6AAA HI"),  # three multipliers
        *each("TUL 14040 CW {}", "OK1AB OK", "DL1AAA DX", "DL2AAA DL", "KP4AAA KP4"),  # three
        "TUL 14040 CW W5AAA ADA",  # ADA and OK
        *each("TUL {} CW W4AAA GA", "1820", SIXTY, *WARC, "432.1"),  # none of the rest count
        *each("TUL {} W4AAA GA", "14074 FT8", "7047 FT4"),
    ]
    assert OKLAHOMA.score(log) == ((10 + 7) * 3 + 2 + 3 + 9 * 3) * (1 + 3 + 3 + 2)


def test_oklahoma_outsider():
    log = [
        *each("MA {} W5AAA ADA", "14040 CW", "7040 CW", "14250 SSB", "14070 PSK31"),
        "MA 14040 CW W5AAA BEA/BEC/BLA/BRY",
        "MA 14040 CW W4AAA GA",
        "MA 14040 CW W5BBB TUL @720",  # the break
        "MA 14040 CW W5CCC ADA @1440",
    ]
    assert OKLAHOMA.score(log, power="qrp") == (3 + 3 + 2 + 3 + 4 * 3 + 3) * 5


@pytest.mark.parametrize("station", ["mobile", "rover"])
def test_pennsylvania_mobile(station):
    log = [
        *run("ADA", 5, "EMA"),
        "ADA 14040 CW K3ZMC MGY",  # MGY and EPA, but no WPA
        *run("YOR", 8, "EMA"),
        "YOR 14040 CW K3ZMC MGY",  # pays again
        "YOR 14040 CW K3ZMC MGY",  # a dupe: no 200, and YOR stays at nine
        *run("ADA", 4, "DC", first=10),  # ten over two visits
    ]
    assert PENNSYLVANIA.score(log, station=station) == 19 * 2 * 4 + 2 * 200 + 500
    assert PENNSYLVANIA.score(log, station=station, power="qrp") == 19 * 2 * 2 * 4 + 2 * 200 + 500


def test_pennsylvania_fixed():
    log = [
        *run("CEN", 10, "EMA"),  # no county bonus
        *each("CEN {} CW W1AAA WMA", "1820", *FIVE_BANDS, "50.09", "432.1"),
        "CEN 14250 SSB W1AAA WMA",
        *each("CEN 14040 CW {}", "W3AAA MD", "W3BBB DC", "W3CCC MDC"),  # one multiplier
        *each("CEN 14040 CW {}", "VE3AAA ONS", "VE3BBB GH", "VY1AAA TER"),  # three
        *each("CEN 14040 CW {}", "KP4AAA PR", "KP2AAA VI", "KH6AAA PAC"),  # three
        *each("CEN 14040 CW {} DX", "DL1AAA", "G3AAA"),  # one
        *each("CEN 14040 CW W3DDD {}", "ALL", "ERI"),  # both, and WPA
        *each("CEN 14040 CW {}", "W5AAA TX", "VE3CCC ON"),  # not sections: none of the rest count
        *each("CEN {} CW W4AAA GA", SIXTY, *WARC),
        "CEN 14080 RTTY W4AAA GA",
        "CEN 144.2 SSB W4AAA GA sat",
    ]
    assert PENNSYLVANIA.score(log) == ((10 + 8) * 2 + 1 + 13 * 2) * (2 + 1 + 3 + 3 + 1 + 3)


def test_pennsylvania_outsider():
    log = [
        *each("EMA {} K3ZMC MGY", "14040 CW", "7040 CW", "14250 SSB"),
        "EMA 14040 CW W3AAA CAR/LEH/NHA/MOE",
        "EMA 14040 CW W3BBB ALL",  # neither EPA nor WPA
        "EMA 14040 CW W4AAA GA",
        "EMA 14040 CW W3CCC ERI @720",  # the break
        "EMA 14040 CW W3DDD ALL @1260",
    ]
    assert PENNSYLVANIA.score(log) == (2 + 2 + 1 + 4 * 2 + 2 + 2) * 6 + 3 * 200
    assert PENNSYLVANIA.score(log, power="qrp") == (2 + 2 + 1 + 4 * 2 + 2 + 2) * 2 * 6 + 3 * 200


def test_pennsylvania_county_line_station():
    log = ["CAR/LEH 14040 CW W1AAA EMA", "CAR/LEH 14250 SSB W3AAA PHI"]
    assert PENNSYLVANIA.score(log) == (2 * 2 + 2 * 1) * 3


def test_pennsylvania_counties_give_their_sections():
    east = "ADA BER BRA BUX CAR CHE COL CUM DAU DCO JUN LAC LAN LEB LEH LUZ LYC"
    east += " MOE MGY MTR NHA NUM PER PHI PIK SCH SNY SUL SUS TIO UNI WAY WYO YOR"
    west = "ALL ARM BEA BED BLA BUT CEN CLA CLE CLI CMB CRA CRN ELK ERI FAY FOR"
    west += " FRA FUL GRE HUN INN JEF LAW MCK MER MIF POT SOM VEN WAR WAS WES"
    line = "CEN 14040 CW W3AAA {}"
    assert PENNSYLVANIA.score(each(line, *east.split())) == 34 * 2 * (34 + 1)
    assert PENNSYLVANIA.score(each(line, *west.split())) == 33 * 2 * (33 + 1)
    assert PENNSYLVANIA.score(each(line, "ADA", "ALL")) == 2 * 2 * (2 + 2)


@pytest.mark.parametrize("station", ["mobile", "expedition"])
def test_south_carolina_mobile(station):
    log = [
        "ABBE 14040 CW W1AAA MA",  # 20 m CW: MA, ABBE
        "ABBE 14040 CW W4CAE RICH",  # RICH, SC
        "RICH 14040 CW W4CAE RICH",  # no second RICH, no second bonus
        "ABBE 14040 CW W1AAA MA",  # a dupe
        "ABBE 7040 CW W1AAA MA",  # 40 m CW: MA, ABBE, but no SC
        "AIKE/LEE 14250 SSB W1AAA MA",  # 20 m phone: MA, AIKE, LEE
        "YORK 10110 CW W1AAA MA",  # invalid, so no YORK
    ]
    assert SOUTH_CAROLINA.score(log, station=station) == (4 + 2 + 2 + 4 + 2 * 4) * (4 + 2 + 3) + 350


def test_south_carolina_mobile_in_one_county():
    assert SOUTH_CAROLINA.score(["ABBE 14040 CW W1AAA MA"], station="mobile") == 4 * 2


def test_south_carolina_fixed():
    log = [
        *each("RICH {} CW W1AAA MA", "1820", *FIVE_BANDS, "50.09", "144.05"),  # MA on each, and no RICH
        *each("RICH {} W1AAA MA", "14250 SSB", "14074 FT8", "7047 FT4"),  # three more
        "RICH 14080 RTTY W1AAA MA",  # a dupe of the FT8
        *each("RICH 14040 CW {}", "W3AAA MD", "W3BBB DC", "VE3AAA ON"),  # three
        *each("RICH 14040 CW {} DX", "DL1AAA", "KP4AAA"),  # none
        *each("RICH {} K4YTZ YORK", "14040 CW", "7250 SSB"),  # YORK and SC, twice
        *each("RICH {} CW W4AAA GA", SIXTY, *WARC, "432.1"),  # none of the rest count
        "RICH 14074 FT8 W4AAA EM73",
    ]
    assert SOUTH_CAROLINA.score(log) == ((8 + 3 + 3 + 2) * 4 + 2 * 2) * (8 + 3 + 3 + 2 * 2) + 2 * 250


def test_south_carolina_outsider():
    log = [
        *each("MA {} W4CAE RICH", "14040 CW", "7040 CW", "14250 SSB", "14080 RTTY"),
        "MA 14040 CW W4AAA AIKE/LEE",
        "MA 14040 CW W4BBB RICH",
        "MA 14040 CW W4CCC GA",
    ]
    assert SOUTH_CAROLINA.score(log, power="qrp") == 7 * 2 * (4 + 2) + 4 * 350
    assert SOUTH_CAROLINA.score(log, station="mobile") == 7 * 2 * (4 + 2) + 4 * 350


def test_south_carolina_worked_example():
    log = [f"MA 7040 CW WW4SF/{county} {county}" for county in ("CHAR", "GVIL", "JASP", "HORR")]
    assert SOUTH_CAROLINA.score(log) == 4 * 2 * 4 + 250


def test_south_dakota_mobile():
    log = [
        "AURO 14040 CW W0OJY YANK",
        "DAY 14040 CW W0OJY YANK",  # no second bonus
        "AURO 14040 CW W0OJY YANK",  # a dupe
        "BEAD/HAND/SPIN/FAUL 14250 SSB W3AAA DC",
        *run("OGLA", 15),
    ]
    assert SOUTH_DAKOTA.score(log, station="mobile") == (2 + 2 + 4 * 1 + 15 * 2) * 3 + 100


def test_south_dakota_fixed():
    log = [
        *each("MINN {} CW W1AAA MA", "1820", *FIVE_BANDS, "50.09", "144.05", "222.1", "432.1"),
        "MINN 14250 SSB W1AAA MA",
        *each("MINN 14040 CW {}", "W3AAA MD", "W3BBB DC", "VY0AAA NU"),  # two multipliers
        *each("MINN 14040 CW {}", "KL7AAA AK", "W5AAA OK"),  # two
        *each("MINN 14040 CW {}", "OK1AB OK", "DL1AAA DX", "DL2AAA DL", "G3AAA DX"),  # three
        "MINN 14040 CW W0AAA PENN",  # no SD
        *each("MINN {} CW W4AAA GA", SIXTY, *WARC, "902.1"),  # none of the rest count
        *each("MINN {} W4AAA GA", "14080 RTTY", "7074 FT8"),
    ]
    assert SOUTH_DAKOTA.score(log) == (10 * 2 + 1 + 10 * 2) * (1 + 2 + 2 + 3 + 1)


def test_south_dakota_outsider():
    log = [
        *each("MA {} W0OJY YANK", "14040 CW", "7040 CW", "14250 SSB"),  # one bonus
        "MA 14040 CW W0AAA DAY/CLRK",
        "MA 14040 CW W4AAA GA",
    ]
    assert SOUTH_DAKOTA.score(log, power="qrp") == (2 + 2 + 1 + 2 * 2) * 3 + 100


def test_south_dakota_worked_example():
    counties = "AURO BEAD BENN BONH BROO BRUL BRWN BUFF BUTT CAMP CHAR CLAY CLRK CODI CORS CUST DAVI DAY DEUE"
    log = [
        *each("MA 14250 SSB W0AAA {}", *counties.split()),
        "MA 14250 SSB W0OJY YANK",
        *run("MA", 30, "YANK", on="14250 SSB"),
    ]
    assert SOUTH_DAKOTA.score(log) == 50 * 20 + 100


def test_south_dakota_2027_claims_nothing_for_digital():
    log = [
        *each("MA {} W0OJY YANK", "14040 CW", "14250 SSB"),
        "MA 14074 FT8 W0AAA EN13",
        "MA 14080 RTTY W0BBB PENN",
    ]
    assert SOUTH_DAKOTA_2027.score(log) == (2 + 1) * 1 + 100


def test_tennessee_mobile():
    log = [
        *run("ANDE", 5),  # 20 m: MA
        *run("BEDF", 8),
        "BEDF 7040 CW K4TCG KNOX",  # 40 m: KNOX
        "BEDF 7040 CW K4TCG KNOX",  # a dupe is not the tenth
        *run("ANDE", 4, on="7040 CW"),  # 40 m: MA
        "ANDE 7040 CW K4TCG KNOX",  # the tenth, so ANDE once; no second 100
        *run("KNOX", 10),  # 500, but KNOX was worked, if on another band
        "HARD/HARN 14250 SSB W3AAA DC",  # 20 m: MD
    ]
    assert TENNESSEE.score(log, station="mobile") == (10 + 9 + 10 + 2) * 3 * (2 + 2 + 1) + 100 + 2 * 500


def test_tennessee_fixed():
    log = [
        *run("DAVI", 10),  # neither a bonus nor DAVI
        *each("DAVI {} CW W1AAA MA", "1820", *FIVE_BANDS, "50.09", "432.1"),  # MA on each
        *each("DAVI {} W1AAA MA", "14250 SSB", "14074 FT8"),
        "DAVI 14080 RTTY W1AAA MA",  # a dupe of the FT8
        *each("DAVI 14040 CW {}", "W3AAA MD", "W3BBB DC", "VE3AAA ON"),  # two multipliers
        *each("DAVI 14040 CW {}", "KH6AAA HI", "W5AAA OK"),  # two
        *each("DAVI 14040 CW {}", "OK1AB OK", "DL1AAA DX", "DL2AAA DL"),  # two
        "DAVI 7040 CW DL1AAA DX",  # again on 40 m
        "DAVI 14040 CW W4AAA KNOX",  # no TN
        *each("DAVI {} CW W4BBB GA", SIXTY, *WARC),  # barred
    ]
    assert TENNESSEE.score(log) == (10 + 8 + 2 + 3 + 2 + 3 + 1 + 1) * 3 * (8 + 2 + 2 + 2 + 1 + 1)


def test_tennessee_outsider():
    log = [
        *each("MA {} K4TCG KNOX", "14040 CW", "7040 CW", "14250 SSB", "14080 RTTY"),  # KNOX on two bands
        "MA 14040 CW W4AAA HARD/HARN",
        "MA 14040 CW W4BBB GA",
    ]
    assert TENNESSEE.score(log, power="qrp") == 6 * 3 * (2 + 2) + 4 * 100


def test_tennessee_worked_example_of_modes():
    assert TENNESSEE.score(each("MA {} W4AAA KNOX", "3540 CW", "3580 RTTY", "3850 SSB")) == 3 * 3 * 1
    assert TENNESSEE.score(each("MA {} W4AAA KNOX", "144.2 SSB", "146.55 FM")) == 1 * 3 * 1


def test_tennessee_worked_example_of_every_county():
    counties = """
        ANDE BEDF BENT BLED BLOU BRAD CAMP CANN CARR CART CHEA CHES CLAI CLAY COCK COFF CROC CUMB DAVI
        DECA DEKA DICK DYER FAYE FENT FRAN GIBS GILE GRAI GREE GRUN HAMB HAMI HANC HARD HARN HAWK HAYW
        HEND HENR HICK HOUS HUMP JACK JEFF JOHN KNOX LAKE LAUD LAWR LEWI LINC LOUD MACO MADI MARI MARS
        MAUR MCMI MCNA MEIG MONR MONT MOOR MORG OBIO OVER PERR PICK POLK PUTN RHEA ROAN ROBE RUTH SCOT
        SEQU SEVI SHEL SMIT STEW SULL SUMN TIPT TROU UNIC UNIO VANB WARR WASH WAYN WEAK WHIT WILL WILS
    """
    log = [f"MA {khz} CW W4AAA {county}" for county in counties.split() for khz in (7040, 14040)]
    assert TENNESSEE.score(log) == 190 * 3 * 190


def test_texas_mobile():
    log = [
        *run("ANDE", 2),
        *each("BEE 14040 CW W5AAA {}", "BELL", "BEXA", "BLAN", "BORD"),
        "BEE 14040 CW W5AAA BELL",  # a dupe is not the fifth
        "ANDE 14040 CW W5AAA BOSQ",  # W5AAA's fifth county
        "ANDE 14040 CW W5AAA BELL",
        "ANDE 7040 CW W3AAA DC",  # five from ANDE over two visits
        *run("TRAV", 10),  # still one bonus
        "LEE/BAST/FAYE/CALD 14250 SSB W1AAA MA",
    ]
    assert TEXAS.score(log, station="mobile") == ((5 + 4 + 10) * 3 + 4 * 2) * (2 + 5) + 500 + 2 * 1000


def test_texas_fixed():
    log = [
        *each("HARR {} CW W1AAA MA", "1820", *FIVE_BANDS, "50.09", "432.1"),  # no county bonus
        "HARR 14250 SSB W1AAA MA",
        "HARR 14074 FT8 W1AAA MA",
        "HARR 14080 RTTY W1AAA MA",  # a dupe of the FT8
        *each("HARR 14040 CW {}", "W3AAA MD", "W3BBB DC", "VE3AAA ON"),  # two multipliers
        *each("HARR 14040 CW {}", "KH6AAA HI", "W5AAA OK"),  # two
        *each("HARR 14040 CW {}", "OK1AB OK", "DL1AAA DX", "DL2AAA DL"),  # two
        *each("HARR 14040 CW W5BBB/M {}", "BELL", "BEXA", "BLAN", "BORD"),  # no TX
        "HARR 7040 CW W5BBB/M BELL",  # five QSOs, but four counties
        "HARR 14040 CW W5CCC/M BOSQ",  # another mobile
        *each("HARR {} CW W4AAA GA", SIXTY, *WARC),  # none of the rest count
        "HARR 14074 FT8 W4AAA EM73",
    ]
    assert TEXAS.score(log) == (8 * 3 + 2 + 3 + (8 + 6) * 3) * (1 + 2 + 2 + 2 + 5)


def test_texas_outsider():
    log = [
        "MA 14040 CW W5AAA ANDE/ANDR/ANGE/ARAN",
        "MA 7250 SSB W5AAA/M ARCH",  # five counties, whatever the band, mode or suffix
        "MA 7080 RTTY W5BBB ANDE",
        "MA 14040 CW W4AAA GA",
        "MA 14040 CW W5CCC HARR @720",  # the break
        "MA 14040 CW W5DDD ANDE @1440",
    ]
    assert TEXAS.score(log, power="qrp") == (4 * 3 + 2 + 3 + 3) * 5 + 500


def test_texas_chasing_bonus_goes_by_fives_for_each_mobile():
    counties = ("ANDE", "ANDR", "ANGE", "ARAN", "ARCH", "ARMS", "ATAS", "AUST", "BAIL", "BAND")
    log = each("MA 14040 CW W5AAA {}", *counties)
    assert TEXAS.score(log[:9]) == 9 * 3 * 9 + 500
    assert TEXAS.score(log) == 10 * 3 * 10 + 2 * 500
    assert TEXAS.score(log + each("MA 14040 CW W5BBB {}", *counties[:5])) == 15 * 3 * 10 + 3 * 500


def test_texas_maritime_mobile_is_no_multiplier():
    assert TEXAS.score(["HARR 14040 CW W1AAA MA", "HARR 14040 CW W4AAA/MM R2"]) == 2 * 3 * 1


def test_vermont_mobile():
    log = [
        "ADD 14040 CW W3AAA DC",
        "WNS/WNH 14040 CW W3AAA DC",
        "ADD 14040 CW W3AAA DC",  # a dupe
        *run("RUT", 15),
        "RUT 14074 FT8 W1AAA FN42",
        "RUT 14074 FT8 W2AAA FN20",  # two grids make no multiplier
        "RUT 7074 FT8 W1AAA FN42",
    ]
    assert VERMONT.score(log, station="mobile", power="qrp") == ((3 + 15) * 3 + 3 * 2) * 2 * 2


def test_vermont_fixed():
    log = [
        *each("WAS {} CW W1AAA MA", "1820", *FIVE_BANDS, SIXTY, "50.09", "432.1"),  # CW: MA
        *each("WAS 14040 CW {}", "W3AAA MD", "W3BBB DC", "VE3AAA ON"),  # two more
        *each("WAS 14040 CW {}", "KH6AAA HI", "W5AAA OK"),  # two
        *each("WAS 14040 CW {}", "OK1AB OK", "DL1AAA DX", "DL2AAA DL"),  # two
        "WAS 14040 CW W1NVT CHI",  # CHI, VT and the club
        "WAS 14040 CW W1AW/1 CHI",  # no extra points in Vermont
        *each("WAS 14250 SSB {}", "W1AAA MA", "W1NVT CHI"),  # phone: four
        "WAS 14080 RTTY W1AAA MA",  # digital: MA
        "WAS 14074 FT8 W1AAA FN42",  # a dupe of the RTTY
        *each("WAS {}", "10136 FT8 W2AAA FN20", "18100 FT8 W4AAA EM73", "24919 FT4 W1BBB FN34"),  # one
        *each("WAS {} W4BBB GA", "10110 CW", "18130 SSB", "24920 RTTY"),  # barred
    ]
    assert VERMONT.score(log, power="high") == ((9 + 8 + 2) * 3 + 2 * 1 + 2 + 3 * 2) * (10 + 4 + 2)


def test_vermont_outsider():
    log = [
        *each("MA {} W1NVT CHI", "14040 CW", "7040 CW", "14250 SSB", "14080 RTTY"),  # two on each mode
        *each("MA 14040 CW W1AW/1 {}", "CHI", "ADD", "ADD"),  # two extra points each; the last is a dupe
        "MA 7250 SSB W1AW/1 CHI",
        "MA 21040 CW W1AW CHI",  # no extra points
        *each("MA 14074 FT8 {}", "W1CCC FN32", "W1DDD FN33", "W1EEE FN34", "W1FFF FN35", "W1GGG FN44"),
        "MA 7047 FT4 W1BBB FN34",  # no new grid
        "MA 14074 FT8 W4AAA EM73",  # both outside
        "MA 14040 CW W4AAA GA",
    ]
    points = 3 + 3 + 1 + 2 + 2 * (3 + 2) + (1 + 2) + 3 + 6 * 2
    assert VERMONT.score(log, power="qrp") == points * (3 * 2 + 1 + 5) * 2


def test_vermont_w1aw_is_new_in_each_grid():
    log = each("MA 14074 FT8 W1AW/1 {}", "FN33", "FN34", "FN33")
    assert VERMONT.score(log, power="high") == 2 * (2 + 2) * 2


@pytest.mark.parametrize(("power", "total"), [("qrp", 3 * 2), ("low", 5), ("high", 3), ("", 3)])
def test_vermont_power(power, total):
    assert VERMONT.score(["MA 14040 CW W1AAA CHI"], power=power) == total  # low: 4.5 goes up


def test_vermont_worked_example():
    grids = [f"EM{n}" for n in range(50, 93)]
    log = [
        *(run("WAS", 1, grid, first=n, on="14074 FT8")[0] for n, grid in enumerate(grids)),
        *(f"WAS 14080 RTTY W1{state} {state}" for state in ("MA", "CT", "NH", "ME", "RI", "NY")),
    ]
    assert VERMONT.score(log, power="high") == (43 + 6) * 2 * (14 + 6)


def test_vermont_2027_has_no_extra_points_for_w1aw():
    log = ["MA 14040 CW W1AW/1 CHI", "MA 14250 SSB W1AAA CHI"]
    assert VERMONT.score(log) == (3 + 2 + 1) * 2 * 1.5
    assert VERMONT_2027.score(log) == (3 + 1) * 2 * 1.5


@pytest.mark.parametrize("station", ["mobile", "rover", "expedition"])
def test_virginia_mobile(station):
    log = [
        *run("FFX", 5),
        *run("FXX", 9),
        "FXX 7040 CW K0AAA/M MA",  # ten QSOs, but nine stations
        *run("FFX", 4, "DC", first=10),
        "FFX 7040 CW K4L LDN",  # the tenth station, so FFX counts
        *run("LDN", 10),  # LDN was worked, and counts once
        "ARL 7040 CW K4L LDN",  # one QSO earns the 100; no second 50
        "ALX 10110 CW W1AAA MA",  # invalid, so no 100
    ]
    assert VIRGINIA.score(log, station=station) == (10 + 10 + 10 + 1) * 2 * (2 + 1 + 1) + 4 * 100 + 50


def test_virginia_fixed():
    log = [
        *run("LDN", 10),  # neither a bonus nor LDN
        *each("LDN {} CW W1AAA MA", "1820", *FIVE_BANDS, "50.09", "432.1"),
        "LDN 14250 SSB W1AAA MA",
        "LDN 144.2 SSB W1AAA MA sat",
        "LDN 14074 FT8 W1AAA MA",
        "LDN 14080 RTTY W1AAA MA",  # a dupe of the FT8
        *each("LDN 14040 CW {}", "W3AAA/M MD", "W3BBB DC", "VY0AAA NU", "KH6AAA HI"),  # three multipliers
        *each("LDN 14040 CW {} DX", "DL1AAA", "DL2AAA", "G3AAA"),  # two
        "LDN 14250 SSB W4AAA/M RIC",  # three points, and no VA
        *each("LDN {} CW W4BBB GA", SIXTY, *WARC),  # none of the rest count
        "LDN 14074 FT8 W4BBB EM73",
    ]
    assert VIRGINIA.score(log) == ((10 + 8) * 2 + 1 + 1 + 2 + 7 * 2 + 3) * (1 + 3 + 2 + 1)


def test_virginia_outsider():
    log = [
        *each("MA 14250 SSB {} RIC", "W4AAA/M", "W4BBB/R", "W4CCC/P", "W4DDD/E", "W4EEE/RIC"),  # three each
        *each("MA {} W4AAA/M RIX", "14040 CW", "14080 RTTY"),  # three each
        "MA 7250 SSB W4AAA RIX",  # no suffix this time: one
        "MA 7250 SSB W4FFF/QRP RIX",  # one
        *each("MA 14040 CW {} LDN", "K4L", "K4O", "K4V", "K4E", "K4R", "K4S"),
        "MA 7250 SSB K4L LDN",  # no second 50
        "MA 14040 CW W4GGG GA",
        "MA 14040 CW W4HHH ARL @840",  # the break
        "MA 14040 CW W4JJJ LDN @1320",
    ]
    assert VIRGINIA.score(log, power="qrp") == (7 * 3 + 1 + 1 + 6 * 2 + 1 + 2) * 3 + 6 * 50


def test_washington_mobile():
    log = [
        "ADA 14040 CW W7DX KING",
        "ASO 7040 CW W7DX KING",  # no second bonus on CW
        "CLAL/JEFF 14040 CW W7DX KING",
        "ADA 14040 CW W7DX KING",  # a dupe
        *each("ADA 14250 SSB {}", "W3AAA DC", "W5AAA OK", "OK1AB OK"),  # three multipliers
        *run("YAK", 15),
    ]
    assert WASHINGTON.score(log, station="mobile") == (4 * 3 + 3 * 2 + 15 * 3) * 5 + 500
    assert WASHINGTON.score(log, station="expedition") == (4 * 3 + 3 * 2 + 15 * 3) * 5 + 500


def test_washington_fixed():
    prefixes = ("DL", "G", "F", "I", "JA", "EA", "SM", "SP", "HA", "LZ", "OK")
    log = [
        *each("KING {} CW W1AAA MA", "1820", *FIVE_BANDS, "50.09"),
        "KING 14250 SSB W1AAA MA",
        *each("KING 14040 CW {}", "W3AAA MD", "W3BBB DC", "VY0AAA NU", "KL7AAA AK"),  # three multipliers
        *(f"KING 14040 CW {prefix}3AAA {prefix}" for prefix in prefixes),  # ten of the eleven
        "KING 14040 CW W7AAA SPO",  # no WA
        *each("KING 14040 CW {}", "W7BBB WA", "W7CCC XYZ"),  # points only
        *each("KING {} CW W4AAA GA", SIXTY, *WARC, "144.05"),  # none of the rest count
        "KING 14080 RTTY W4AAA GA",
        "KING 28400 SSB W4AAA GA sat",
    ]
    assert WASHINGTON.score(log) == (7 * 3 + 2 + (4 + 11 + 1 + 2) * 3) * (1 + 3 + 10 + 1)


def test_washington_outsider():
    log = [
        *each("MA {} W7DX KING", "14040 CW", "7040 CW", "14250 SSB", "7250 SSB"),
        "MA 14040 CW W7AAA CLAL/JEFF",
        *each("MA 14040 CW {}", "W7BBB WA", "W7CCC XYZ"),  # points only
        *each("MA 14040 CW {}", "W4AAA GA", "VE3AAA ON", "DL1AAA DL"),  # nothing
        "MA 14040 CW W7DDD SPO @900",  # the break
        "MA 14040 CW W7EEE KING @1440",
    ]
    assert WASHINGTON.score(log, power="qrp") == (2 * 3 + 2 * 2 + (2 + 2 + 1) * 3) * 3 + 2 * 500


def test_washington_single_mode_entries_get_nothing_from_the_other_mode():
    log = [
        *each("MA 14040 CW {}", "W7DX KING", "W7AAA SPO"),
        *each("MA 14250 SSB {}", "W7DX KING", "W7BBB YAK"),
    ]
    assert WASHINGTON.score(log, mode="cw") == 2 * 3 * 2 + 500
    assert WASHINGTON.score(log, mode="phone") == 2 * 2 * 2 + 500


@pytest.mark.parametrize("power", ["low", "qrp"])
def test_west_virginia_mobile(power):
    log = [
        "BAR 14040 CW W8WVA KAN",  # KAN and WV
        "MAR/WET 14040 CW W8WVA KAN",  # two more counties, but W8WVA has paid
        "BAR 14040 CW W8WVA KAN",  # a dupe
        "BAR 7250 SSB W3AAA DC",
        "MRN 10110 CW W1AAA MA",  # invalid, so no 100
    ]
    assert WEST_VIRGINIA.score(log, station="mobile", power=power) == (3 * 2 + 1) * 3 + 100 + 3 * 100


def test_west_virginia_fixed():
    log = [
        *each("KAN {} CW VE3AAA ON", *FIVE_BANDS),  # ON once, and no county bonus
        "KAN 14250 SSB VE3AAA ON",
        "KAN 14074 FT8 VE3AAA ON",
        "KAN 14080 RTTY VE3AAA ON",  # a dupe of the FT8
        *each("KAN 14040 CW {}", "W3AAA MD", "W3BBB DC", "KH6AAA HI", "W5AAA OK"),  # three multipliers
        "KAN 7040 CW W3AAA MD",
        *each("KAN 14040 CW {}", "OK1AB OK", "DL1AAA DX", "DL2AAA DL"),  # two
        "KAN 14040 CW W8AAA/M MON",  # the usual points; MON and WV
        *each("KAN {} CW W4AAA GA", "1820", SIXTY, *WARC, "50.09"),  # none of the rest count
        "KAN 14074 FT8 W4AAA EM73",
    ]
    assert WEST_VIRGINIA.score(log) == (5 * 2 + 1 + 2 + 9 * 2) * (1 + 3 + 2 + 2)


def test_west_virginia_outsider():
    log = [
        *each("MA {} W8WVA KAN", "14040 CW", "7040 CW", "14250 SSB", "14080 RTTY"),
        "MA 14040 CW W8AAA MAR/WET",
        "MA 14040 CW W4AAA GA",
    ]
    assert WEST_VIRGINIA.score(log) == (2 + 2 + 1 + 2 + 2 * 2) * 3 + 4 * 100


def test_wisconsin_mobile():
    log = [
        *run("ADA", 6),
        *run("DAN", 12),
        *run("SAU", 10),
        "SAU 14040 CW W9FK MIL",  # MIL and WI
        "SAU 14040 CW W9FK MIL",  # a dupe is not the twelfth
        *run("ADA", 5, "DC", first=10, on="7040 CW"),
        "ADA 14040 CW W9FK MIL",  # twelve over two visits; no second 100
    ]
    multiplied = (12 + 12 + 11) * 2 * 1.5 * 4
    assert WISCONSIN.score(log, station="mobile", home_county="DAN") == multiplied + 100 + 500
    assert WISCONSIN.score(log, station="mobile") == multiplied + 100 + 2 * 500


def test_wisconsin_fixed():
    log = [
        *run("DAN", 12),  # no county bonus
        *each("DAN {} CW W1AAA MA", "1820", *FIVE_BANDS, "50.09", "432.1"),
        "DAN 14250 SSB W1AAA MA",
        "DAN 14080 RTTY W1AAA MA",
        "DAN 14070 PSK31 W1AAA MA",  # a dupe of the RTTY
        *each("DAN 14040 CW {}", "W3AAA MD", "W3BBB DC", "VE3AAA ON"),  # two multipliers
        "DAN 14040 CW DL1AAA DX",  # none
        "DAN 14040 CW W9AAA MIL",  # MIL and WI
        *each("DAN {} CW W4AAA GA", SIXTY, *WARC),  # none of the rest count
        *each("DAN {} W4AAA GA", "14074 FT8", "7047 FT4"),
    ]
    assert WISCONSIN.score(log, power="high") == ((12 + 8) * 2 + 1 + 2 + 5 * 2) * (1 + 2 + 2)


def test_wisconsin_outsider():
    log = [
        *each("MA {} W9FK MIL", "28040 CW", "1820 CW", "28400 SSB", "28080 RTTY"),
        *each("MA {} W9FK MIL", "50.125 SSB", "146.55 FM"),  # too high for the bonus
        *each("MA {} CW W9AAA/M ADA", "14040", "7040"),
        "MA 14040 CW W9AAA/M SAU",
        "MA 14040 CW W4AAA GA",
    ]
    assert WISCONSIN.score(log, power="qrp") == (2 + 2 + 1 + 2 + 2 * 1 + 3 * 2) * 2 * 3 + 4 * 100


def test_wisconsin_rounds_half_a_point_up_at_the_end():
    log = each("MA 14250 SSB W9AAA {}", "ADA", "DAN", "SAU")
    assert WISCONSIN.score(log) == 3 * 1.5 * 3 + 0.5
    assert WISCONSIN.score(run("MA", 3, "ADA", on="14250 SSB")) == 3 * 1.5 * 1 + 0.5


@pytest.mark.parametrize(
    ("party", "county", "points"),
    [
        (OKLAHOMA, "TUL", 3),
        (TENNESSEE, "KNOX", 3),
        (TEXAS, "HARR", 3),
        (VIRGINIA, "LDN", 2),
        (WEST_VIRGINIA, "KAN", 2),
        (WISCONSIN, "DAN", 2),
    ],
    ids=["okqp", "tnqp", "txqp", "vaqp", "wvqp", "wiqp"],
)
def test_a_mobile_outside_the_state_earns_no_county_bonus(party, county, points):
    assert party.score(run("MA", 12, county), station="mobile", power="high") == 12 * points * 1


@pytest.mark.parametrize(
    ("party", "one", "other"),
    [
        (NORTH_DAKOTA, "ADM", "BOW"),
        (OHIO, "ADAM", "BROW"),
        (VIRGINIA, "FFX", "LDN"),
        (WISCONSIN, "DAN", "SAU"),
    ],
    ids=["ndqp", "ohqp", "vaqp", "wiqp"],
)
def test_where_county_lines_are_barred_one_earns_no_more_than_a_single_county(party, one, other):
    first = f"MA 7040 CW W1BBB {one}"
    line, single = each("MA 14040 CW W1AAA {}", f"{one}/{other}", one)
    assert party.score([first]) <= party.score([first, line]) <= party.score([first, single])

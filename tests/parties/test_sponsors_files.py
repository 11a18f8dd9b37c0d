"""The header lines, columns, codes and file names that each sponsor asks for."""

from pathlib import Path

import pytest

from fieldlog.formats.export import export
from tests.parties.test_every_party import SHEETS


def files(contest, lines, **details):
    paths = export(SHEETS[contest].scorer(lines, **details), ["cabrillo"], Path())
    return {path.name: [" ".join(line.split()) for line in path.read_text().splitlines()] for path in paths}


def written(contest, lines, **details):
    (text,) = files(contest, lines, **details).values()
    return text


@pytest.mark.parametrize(
    ("contest", "sent", "details", "wanted"),
    [
        ("7qp-2026", "ORDES/JEF", {}, ["CONTEST: 7QP", "LOCATION: ORDES/ORJEF"]),
        ("nyqp-2026", "MON", {"awards": ("YL",)}, ["LOCATION: MON", "CATEGORY-OVERLAY: YL"]),
        ("nyqp-2026", "CO", {}, ["LOCATION: CO"]),
        ("nmqp-2026", "BER", {"station": "expedition"}, ["LOCATION: NM", "SOAPBOX: EXPEDITION"]),
        ("neqp-2026", "MAMID", {}, ["CONTEST: NEQP", "LOCATION: MA"]),
        ("gaqp-2026", "LEE", {"station": "mobile"}, ["CATEGORY-STATION: ROVER", "LOCATION: GA"]),
        ("scqp-2026", "LEE", {"station": "expedition"}, ["CATEGORY-STATION: MOBILE"]),
        ("ncqp-2026", "ALA", {"station": "mobile"}, ["CATEGORY-OPERATOR: MOBILE", "ARRL-SECTION: NC"]),
        ("flqp-2026", "DAD", {"station": "mobile"}, ["CONTEST: FCG-FQP", "CATEGORY-OVERLAY: NO-DRIVER"]),
        ("flqp-2026", "DAD", {"station": "mobile-with-driver"}, ["CATEGORY-OVERLAY: DRIVER"]),
        ("okqp-2026", "ADA", {"station": "mobile"}, ["CATEGORY: OKLAHOMA MOBILE NON-ASSISTED LOW CW"]),
        ("okqp-2026", "ADA", {"power": "high"}, ["CATEGORY: OKLAHOMA FIXED SINGLE-OP HIGH CW"]),
        ("okqp-2026", "CO", {"power": "qrp"}, ["CATEGORY: NON-OKLAHOMA SINGLE-OP QRP CW"]),
        ("okqp-2026", "DL", {"call": "DL1AAA"}, ["CATEGORY: DX SINGLE-OP LOW CW", "LOCATION: DX"]),
        (
            "wiqp-2026",
            "ADA",
            {"station": "mobile", "home_county": "ASH"},
            ["CATEGORY: SOM", "ADDRESS-COUNTY: ASH"],
        ),
        ("ilqp-2026", "ADAM", {}, ["IL-COUNTY: Adams"]),
        ("vaqp-2026", "ACC", {"station": "mobile"}, ["CALLSIGN: W0ABC/M"]),
    ],
)
def test_header_lines(contest, sent, details, wanted):
    text = written(contest, [f"{sent} 14040 CW K1AAA {'ADA' if sent in ('CO', 'DL') else 'TX'}"], **details)
    for line in wanted:
        assert [each for each in text if each.startswith(line.split()[0])] == [line]


@pytest.mark.parametrize(
    ("contest", "line", "details", "wanted"),
    [
        ("okqp-2026", "ADA 14040 CW K5AAA/ALF ALF", {"call": "W5ABC/M"}, "CW W5ABC 599 ADA K5AAA 599 ALF"),
        ("mnqp-2026", "AIT 14040 CW K0AAA/ANO ANO", {}, "CW W0ABC PAT AIT K0AAA LEE ANO"),
        ("vaqp-2026", "ACC 14040 CW K4AAA/M ALB", {}, "CW W0ABC 1 ACC K4AAA/M 7 ALB"),
        ("mdcqp-2026", "BAL 14040 CW K3AAA DC", {}, "CW W0ABC BAL K3AAA WDC"),
        ("paqp-2026", "ADA 14040 CW K3AAA MD", {}, "CW W0ABC 1 ADA K3AAA 7 MDC"),
        ("ohqp-2026", "ADAM 29600 FM VY1AA YT", {}, "PH W0ABC 59 ADAM VY1AA 59 NT"),
        ("njqp-2026", "ATLA 14040 CW VO1AA NL", {}, "CW W0ABC 599 ATLA VO1AA 599 NF"),
        ("neqp-2026", "MAMID 14040 CW VO2AA NL", {}, "CW W0ABC 599 MAMID VO2AA 599 LB"),
        ("neqp-2026", "MAMID 14040 CW K1AAA ANDME", {}, "CW W0ABC 599 MAMID K1AAA 599 MEAND"),
        ("moqp-2026", "ADR 14040 CW K0AAA HTL", {}, "CW W0ABC 599 ADR K0AAA 599 HLT"),
        ("nmqp-2026", "BER 14070 PSK31 LY2ZZ LY", {}, "RY W0ABC 599 BER LY2ZZ 599 DX"),
        ("waqp-2026", "ADA 14040 CW LY2ZZ DX", {}, "CW W0ABC 599 ADA LY2ZZ 599 LY"),
        ("hiqp-2026", "HIL 14080 RTTY K1AAA MA", {}, "DG W0ABC 599 HIL K1AAA 599 MA"),
        ("msqp-2026", "ADA 14074 FT8 K1AAA FN42 grid=EM41HM", {}, "DG W0ABC 599 EM41 K1AAA 599 FN42"),
    ],
)
def test_qso_lines(contest, line, details, wanted):
    (words,) = (each.split() for each in written(contest, [line], **details) if each.startswith("QSO:"))
    assert " ".join([words[2], *words[5:]]) == wanted


@pytest.mark.parametrize(
    ("contest", "county", "name"),
    [
        ("ksqp-2026", "ALL", "W0ABC_FT.log"),
        ("vtqp-2026", "ADD", "W0ABC.adi"),
        ("ncqp-2026", "ALA", "W0ABC-FT8.adi"),
    ],
)
def test_ft8_is_set_apart(contest, county, name):
    both = files(contest, [f"{county} 14040 CW K1AAA MA", f"{county} 14074 FT8 K2BBB FN20 grid=FN33AA"])
    calls = {
        each: [call for call in ("K1AAA", "K2BBB") if call in " ".join(text)] for each, text in both.items()
    }
    assert calls == {"W0ABC.log": ["K1AAA"], name: ["K2BBB"]}
    assert "X-QSO" not in " ".join(both[name])


def test_a_mississippi_mobiles_ft8_keeps_its_county_in_a_file_that_shows_only_grids():
    log = ["ADA 14040 CW K1AAA MA", "ADA 14040 CW K2AAA NY", "WIL 14074 FT8 K1AAA FN42 grid=EM41HC"]
    assert SHEETS["msqp-2026"].score(log, station="mobile") == 4 * 2 + 2 * 1


def cabrillo(contest, *lines, header=""):
    Path("in.log").write_text(
        f"START-OF-LOG: 3.0\nCONTEST: {contest}\nCALLSIGN: W3ABC\n{header}\n"
        + "".join(f"QSO: {line}\n" for line in lines)
        + "END-OF-LOG:\n"
    )
    return "in.log"


def test_delawares_field_day_exchange_is_read_and_written_in_its_own_file(cli):
    log = cabrillo(
        "DE-QSO-PARTY",
        "14040 CW 2026-05-02 1800 W3ABC 599 KDE K1AAA 599 MA",
        "14074 DG 2026-05-02 1801 W3ABC 2A DE K1BBB 1A EMA",
        "14074 DG 2026-05-02 1802 W3ABC 2A DE K5AAA 1A NTX",
        "14074 DG 2026-05-02 1803 W3ABC 2A DE K3AAA 3A DE",
    )
    assert cli.json("score", log)["score"] == 8 * 2 + 50
    assert cli("export", log, "--out", "out").stdout.split() == [
        str(Path("out", f"W3ABC.{e}")) for e in ("log", "cbr")
    ]
    assert "W3ABC 2A DE K3AAA 3A DE" in " ".join(Path("out/W3ABC.cbr").read_text().split())
    assert cli.json("score", "out/W3ABC.log", "out/W3ABC.cbr")["score"] == 66


@pytest.mark.parametrize(
    ("contest", "line", "score"),
    [
        ("NC-QSO-PARTY", "14040 CW 2026-03-01 1600 W3ABC PA K4AAA ALA", 3),
        ("NE-QSO-PARTY", "14040 CW 2026-04-25 1600 W3ABC PA K0AAA ADMS", 3),
        ("WI-QSO-PARTY", "14040 CW 2026-03-15 1900 W3ABC 599 PA K9AAA 599 ADA", 2),
        ("7QP", "14040 CW 2026-05-02 1600 W3ABC 599 PA K7AAA 599 ORDES/JEF", 6 * 2),
        ("OH-QSO-PARTY", "14040 CW 2026-08-22 1700 W3ABC 599 PA K8AAA 599 ADAM", 2),
        ("ILLINOIS QSO PARTY", "14040 CW 2026-10-18 1800 W3ABC 599 PA K9AAA 599 ADAM", 2),
    ],
)
def test_other_loggers_lines_and_names(contest, line, score, cli):
    assert cli.json("score", cabrillo(contest, line))["score"] == score


def test_a_log_from_a_later_year_than_its_rules_draws_a_warning(cli):
    for day, warned in (("2026-10-10", False), ("2027-10-09", True)):
        log = cabrillo("AZ-QSO-PARTY", f"14040 CW {day} 1600 W3ABC 599 PA K7AAA 599 APH")
        assert ("known only up to 2026" in cli("score", log).stderr) == warned
        assert ("known only up to 2026" in cli("check", log).stdout) == warned


@pytest.mark.parametrize(
    ("contest", "header", "county", "wanted"),
    [
        ("WI-QSO-PARTY", "CATEGORY: SOM", "ADA", "CATEGORY: SOM"),
        ("WI-QSO-PARTY", "CATEGORY: MOM", "ADA", "CATEGORY: MOM"),
        ("FCG-FQP", "CATEGORY-STATION: MOBILE\nCATEGORY-OVERLAY: DRIVER", "DAD", "CATEGORY-OVERLAY: DRIVER"),
        ("OK-QSO-PARTY", "CATEGORY: OKLAHOMA MOBILE ASSISTED LOW CW", "ADA", "MOBILE ASSISTED LOW CW"),
        ("OK-QSO-PARTY", "CATEGORY: OKLAHOMA MOBILE UNLIMITED", "ADA", "MOBILE UNLIMITED"),
        ("KYQP", "CATEGORY-ASSISTED: ASSISTED", "ADA", "CATEGORY-STATION: FIXED"),
        ("IL-QSO-PARTY", "ENTRY-CLASS: ILLINOIS ROVER", "LEE", "ENTRY-CLASS: ILLINOIS ROVER"),
        (
            "NC-QSO-PARTY",
            "CATEGORY-OPERATOR: CHECKLOG\nCATEGORY-STATION: MOBILE",
            "ALA",
            "OPERATOR: CHECKLOG",
        ),
        ("NC-QSO-PARTY", "CATEGORY-OPERATOR: MOBILE", "ALA", "CATEGORY-STATION: MOBILE"),
        ("NC-QSO-PARTY", "ARRL-SECTION: NTX", "TX", "ARRL-SECTION: NTX"),
    ],
)
def test_a_sponsors_own_header_lines_are_read_back(contest, header, county, wanted, cli):
    log = cabrillo(contest, f"14040 CW 2026-01-01 1600 W3ABC 599 {county} K1AAA 599 MA", header=header)
    assert wanted in Path(cli("export", log, "--out", "out").stdout.strip()).read_text()


def test_forms_that_the_sponsors_accept_draw_no_complaint(cli):
    details = "NAME: P\nEMAIL: p@example.org\nADDRESS: 1 Main St\nCATEGORY-MODE: MIXED"
    for contest, power, *lines in (
        ("NEQP", "LOW", "14040 CW 2026-05-02 2100 W3ABC 599 MA MID K1BB 599 ME AND"),
        ("MDC-QSO-PARTY", "LOW", "14040 CW 2026-08-08 2100 W3ABC 599 BAL K1BB 599 MA"),
        ("MS-QSO-PARTY", "", "14040 CW 2026-04-04 2100 W3ABC 599 ADA K1BB 599 MA"),
        (
            "KS-QSO-PARTY",
            "LOW",
            "14040 CW 2026-08-29 2100 W3ABC 599 ALL K1BB 599 MA",
            "14074 DG 2026-08-29 2101 W3ABC -10 EM18 K9CC -04 EN52",
        ),
        (
            "DE-QSO-PARTY",
            "LOW",
            "14040 CW 2026-05-02 2100 W3ABC 599 MA K3BB 599 KDE",
            "14074 DG 2026-05-02 2101 W3ABC 1A EMA K3CC 1A DE",
        ),
    ):
        log = cabrillo(contest, *lines, header=f"{details}\nCATEGORY-POWER: {power}")
        assert cli.json("check", log)["findings"] == [], contest


def test_wsjtxs_own_file_takes_its_county_from_the_main_log(cli):
    log = cabrillo("VT-QSO-PARTY", "14040 CW 2026-02-07 1600 W3ABC 599 ADD K1AAA 599 MA")
    record = (
        "<call:5>K2AAA <gridsquare:4>FN2{0} <mode:3>FT8 <rst_sent:3>-10 <rst_rcvd:3>-04 <qso_date:8>20260207 "
        "<time_on:6>17000{0} <band:3>{1} <station_callsign:5>W3ABC <my_gridsquare:4>FN33 <eor>"
    )
    Path("w.adi").write_text(
        "WSJT-X ADIF Export<eoh>\n"
        + "\n".join(record.format(*each) for each in enumerate(["20m", "40m", "80m"]))
    )
    assert cli.json("score", log, "w.adi", "--contest", "vtqp")["score"] == (3 + 3 * 2) * (1 + 1)
    cli("import", "v.fieldlog", log, "w.adi")
    assert cli.json("score", "v.fieldlog")["score"] == 18


def test_a_sponsor_that_wants_call_dot_log_gets_it():
    assert list(files("inqp-2026", ["INMRN 14040 CW K1AAA MA"], call="K9AA/M")) == ["K9AA.log"]


def test_a_start_in_another_editions_year_is_pointed_out(cli):
    said = cli("new", "s.fieldlog", "--contest", "mnqp", "--call", "W0AA", "--start", "2026-02-07").stderr
    assert "mnqp-2026 has those" in said

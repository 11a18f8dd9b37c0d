"""What other programs really write, and that each guess about it is said once."""

from pathlib import Path

import pytest
from cabrillo.parser import parse_log_file

from tests.support.files import CASES, adif, cabrillo
from tests.support.logs import make_log, stored


@pytest.fixture
def read(cli):
    def read(file, *options):
        said = cli("import", "test.fieldlog", file, *options).stderr
        return stored(), said

    return read


def reasons(cli, file, *options):
    return [each["reason"] for each in cli.json("score", file, *options)["unscored"]]


@pytest.mark.parametrize(
    ("name", "options", "score"),
    [
        ("unclaimed.adi", [], 2),  # one QSO of 2 points, and MA
        ("rpt.adi", [], 0),
        ("n3fjp-cqp.adi", ["--location", "SCLA"], 12),  # (3 + 3) x (MA, CA)
        ("mobile-no-category.adi", [], 1060),  # 30 x 2 x MA, and 500 for each of two counties
        ("mobile-no-category.adi", ["--station", "fixed"], 60),
        ("modes.adi", [], 22),  # 11 x (DM78, and the rover's own)
    ],
)
def test_the_samples_score_as_their_rules_say(name, options, score, cli):
    assert cli.json("score", CASES / name, *options)["score"] == score
    cli("import", "test.fieldlog", CASES / name, *options)
    for kind, ending in (("adif", "adi"), ("csv", "csv"), ("cabrillo", "log")):
        cli("export", "test.fieldlog", "--format", kind, "--out", kind)
        assert cli.json("score", *Path(kind).glob(f"*.{ending}"))["score"] == score, kind


def test_what_is_no_contest_qso_scores_nothing_each_with_its_reason(cli):
    expected = [
        "QSOs through a repeater do not count",
        "QSOs through EchoLink do not count",
        "satellite QSOs do not count",
        "QSOs through the Internet do not count",
        "not claimed (heard only)",
        "not claimed (incomplete)",
    ]
    assert reasons(cli, CASES / "rpt.adi") == expected
    (exported,) = cli("export", CASES / "rpt.adi", "--format", "adif", "--out", "out").stdout.split()
    assert reasons(cli, exported) == expected


def test_an_ordinary_path_counts_and_a_doubtful_qso_is_flagged(read, cli):
    records = [{"prop_mode": "tr"}, {"swl": "N", "qso_complete": "Y"}, {"qso_complete": "?"}]
    qsos, said = read(adif("vhf", *records, {"qso_complete": "nil"}, {"prop_mode": "IRL"}))
    assert cli.json("score", "test.fieldlog")["points"] == 3 and qsos[0].propagation == "TR"
    assert "line 3: 2026-06-13 1902 144 SSB K1ACA: check: was it complete?" in said


def test_delaware_takes_its_own_repeaters_from_6_metres_up(cli):
    via = {"qso_date": "20260502", "prop_mode": "RPT", "band": "2m", "mode": "FM", "stx_string": "NDE"}
    inside = via | {"srx_string": "KDE"}
    records = inside, via | {"srx_string": "MD"}, inside | {"band": "10m"}, inside | {"prop_mode": "ECH"}
    unscored = cli.json("score", adif("coqp", *records), "--contest", "deqp")["unscored"]
    assert [each["call"] for each in unscored] == ["K1ABA", "K1ACA", "K1ADA"]


@pytest.mark.parametrize(
    ("contest", "band", "freq", "expected", "remark"),
    [
        ("vhf", "", "144200", ("2m", 144_200_000), "cannot be in MHz was read as kHz"),
        ("vhf", "", "432100", ("70cm", 432_100_000), "read as kHz"),
        ("vhf", "", "1296100", ("23cm", 1_296_100_000), "read as kHz"),
        ("vhf", "2m", "144200", ("2m", 144_200_000), "read as kHz"),
        ("vhf", "2mm", "144200", ("2mm", 144_200_000_000), ""),
        ("vhf", "", "10120", ("3cm", 10_120_000_000), ""),
        ("vhf", "", "241100", ("1mm", 241_100_000_000), "above 100 GHz"),
        ("coqp", "", "3500", ("80m", 3_500_000), "read as kHz"),
        ("coqp", "", "7040000", ("40m", 7_040_000), "read as Hz"),
        ("coqp", "40m", "14.040", ("40m", 0), "not in the band, so the band was taken"),
        ("coqp", "41m", "7.040", ("40m", 7_040_000), "a band that is not known"),
        ("coqp", "40m", "0.000", ("40m", 0), ""),
        ("coqp", "630m", ".475", ("630m", 475_000), ""),
        ("coqp", "8m", "40", ("", 40_000_000), ""),
    ],
)
def test_an_implausible_unit_gives_way_and_is_named(contest, band, freq, expected, remark, read):
    (qso,), said = read(adif(contest, {"band": band, "freq": freq, "srx_string": "MA" * (contest != "vhf")}))
    assert (qso.band, qso.hz) == expected
    assert remark in said if remark else not said


def test_each_kind_of_guess_is_said_once_with_a_count(read):
    _, said = read(adif("vhf", {}, *[{"band": "", "freq": "144200"}] * 3))
    assert (
        said
        == "in.adi: a frequency that cannot be in MHz was read as kHz. 3 QSOs, first at line 2: 144200.\n"
    )


def test_a_file_with_no_location_of_yours_says_so_once(read):
    said = read(adif("coqp", *[{"stx_string": "", "srx_string": "TEL"}] * 4))[1]
    assert said.count("\n") == 1 and "no location was sent, and so in 3 more; --location" in said


def test_one_fault_in_many_lines_is_said_once(read):
    said = read(adif("coqp", *[{"rst_rcvd": "", "srx_string": "MA"}] * 21))[1]
    assert said.count("\n") == 1 and "was received, and so in 20 more; `check` lists them." in said


@pytest.mark.parametrize(("call", "second"), [("W0TST", "ELP"), ("W0TST/M", "")])
def test_a_station_that_stays_put_needs_its_county_in_only_one_record(call, second, read):
    usual = {"stx_string": "", "srx_string": "TEL", "station_callsign": call}
    qsos, said = read(adif("coqp", usual | {"my_cnty": "CO,El Paso"}, usual))
    assert [qso.sent.location for qso in qsos] == ["ELP", second] and "line 2" in said


def test_a_valid_grid_beats_an_invalid_one(read, cli):
    qsos, said = read(CASES / "grids.adi")
    assert [(qso.sent.location[:4], qso.received.location) for qso in qsos] == [
        *(("DM79", theirs) for theirs in ("DM78AB12", "VARIOUS", "DM78,DM79", "RR73", "DM68")),
        ("DM78", "DM67"),
        *[("DM79", "DM68")] * 3,
    ]
    assert "your location is not valid in one field, so another's was taken. 2 QSOs" in said
    assert (
        "two fields disagree on their location" in said
        and "line 5: 2026-06-13 1902 144 SSB K1AAC: two grids" in said
    )
    assert set(reasons(cli, "test.fieldlog")) == {
        "VARIOUS is not a grid square",
        "two grids are given, DM78 and DM79; keep the one that counts",
        "RR73 is not a grid square",
    }


@pytest.mark.parametrize(
    ("fields", "location", "remark"),
    [
        ({"call": "W0AAA/TEL", "cnty": "CO,Denver"}, "TEL", "disagree on their location"),
        ({"call": "W0AAA/TEL", "srx_string": "PAR"}, "PAR", "disagree on their location"),
        ({"call": "W0AAA/TEL/PAR", "cnty": "CO,Park"}, "TEL/PAR", ""),
        ({"call": "W0AAA/M", "cnty": "CO,Denver"}, "DEN", "signs as away from home"),
        ({"call": "K1AAA/7", "state": "MA"}, "MA", "signs as away from home"),
        ({"srx_string": "CO", "cnty": "CO,Teller"}, "TEL", "not valid in one field"),
        ({"srx_string": "ME", "state": "MA"}, "ME", "disagree on their location"),
        ({"srx_string": "TEL", "state": "CO"}, "TEL", ""),
        ({"srx_string": "MA", "state": "MA", "cnty": "MA,Essex"}, "MA", ""),
        ({"srx_string": "QQQ", "state": "CO"}, "QQQ", "unknown location QQQ"),
        ({"state": "TX", "cnty": "CO,El Paso"}, "ELP", "disagree on their location"),
        ({"state": "MA", "STATE": "NH"}, "NH", "a field is given twice"),
        ({"arrl_sect": "EMA"}, "MA", ""),
        ({"call": "DL1AAA"}, "DX", "taken from the call"),
    ],
)
def test_what_was_sent_or_signed_beats_what_was_looked_up(fields, location, remark, read):
    (qso,), said = read(adif("coqp", fields))
    assert qso.received.location == location
    assert remark in said if remark else not said


def test_your_own_signed_county_beats_the_logbooks_home_county(read):
    home = {"stx_string": "", "my_cnty": "CO,Denver", "srx_string": "MA"}
    qsos, _ = read(adif("coqp", *(home | {"station_callsign": f"W0TST/{each}"} for each in ("TEL", "PAR"))))
    assert [qso.sent.location for qso in qsos] == ["TEL", "PAR"]


@pytest.mark.parametrize(
    ("theirs", "serial"),
    [("599 - GA", ""), ("599 GA", ""), ("599 599 GA", "599"), ("579 7 GA", "7"), ("45 GA", "45")],
)
def test_a_report_is_no_serial_number(theirs, serial, read):
    lines = f"14040 CW 2026-10-03 1903 W6TST 599 2 SCLA K4AAA {theirs}"
    assert [(q.sent.serial, q.received.serial, q.received.location) for q in read(cabrillo(lines))[0]] == [
        ("2", serial, "GA")
    ]
    qsos, _ = read(adif("cqp", {"stx_string": "599 3 SCLA", "srx_string": theirs, "time_on": "2000"}))
    assert (qsos[1].sent.serial, qsos[1].received.serial, qsos[1].received.location) == ("3", serial, "GA")


def test_serial_numbers_beside_reports(read, cli):
    assert reasons(cli, CASES / "polo-cqp-no-serial.log") == ["no serial number was received"] * 2
    (qso,), _ = read(cabrillo("14040 CW 2026-10-03 1903 W6TST 59 - K4AAA 599 GA"))
    assert (qso.sent.serial, qso.received.serial) == ("59", "599")
    qrp = cabrillo("7030 CW 2011-09-03 0900 VK2AAA 599 1 VK3AAA 599 1", header="CONTEST: COQC-QRP-DAY")
    cli("import", "qrp.fieldlog", qrp)
    assert [(qso.sent.serial, qso.received.serial) for qso in stored("qrp.fieldlog")] == [("1", "1")]


@pytest.mark.parametrize(("field", "serial"), [("0", "12"), ("x", "12"), ("13", "13")])
def test_two_serial_numbers_that_disagree(field, serial, read):
    (qso,), said = read(adif("cqp", {"srx": field, "srx_string": "12 MA"}))
    assert qso.received.serial == serial and "two serial numbers disagree" in said


@pytest.mark.parametrize(
    ("fields", "remark"),
    [
        ({"time_on": "", "time_off": "1901"}, "so its end was taken"),
        ({"time_on": "9999", "time_off": "1901"}, "so its end was taken"),
        ({"rst_sent": ""}, "the usual one was taken"),
        ({"station_callsign": "W0XYZ"}, "logged under another call, and taken as W0TST's"),
        ({"contest_id": "WAE"}, "for another contest than COQP"),
        ({"submode": "USB"}, "the submode does not go with the mode"),
    ],
)
def test_other_things_that_are_assumed(fields, remark, read):
    qsos, said = read(adif("coqp", {"srx_string": "MA"}, {"srx_string": "ME"} | fields))
    assert remark in said and "1 QSO, at line 2" in said and said.count("\n") == 1
    assert (f"{qsos[1].time:%H%M}", qsos[1].mode, qsos[1].sent.rst) == ("1901", "CW", "599")


def test_a_damaged_adif_says_where(read):
    path = Path(adif("coqp", {"srx_string": "MA"}, {"srx_string": "ME"}))
    path.write_text(path.read_text().replace("<call:5>K1AAA", "<call:9>K1AAA").removesuffix("<eor>\n"))
    said = read(path)[1]
    assert "length is wrong, so it was read by its look. 1 QSO, at line 1: CALL K1AAA." in said
    assert "no <EOR>, and may have been cut short. 1 QSO, at line 2." in said


@pytest.mark.parametrize(
    ("contest", "call", "places", "station"),
    [
        ("coqp", "W0TST", ["ELP", "TEL"], "mobile"),
        ("coqp", "W0TST/M", ["ELP"], "mobile"),
        ("coqp", "W0TST/P", ["ELP"], "portable"),
        ("coqp", "W0TST", ["ELP/TEL", "ELP"], "fixed"),
        ("coqp", "W0TST", ["ELP", "EPL"], "fixed"),
        ("coqp", "W1TST/M", ["MA", "NH"], "fixed"),
        ("vhf", "W0TST", ["DM78", "DM79"], "rover"),
        ("vhf", "W0TST", ["DM78AA", "DM78BB"], "fixed"),
    ],
)
def test_the_type_of_station_is_told_from_the_file(contest, call, places, station, read, cli):
    theirs = {"station_callsign": call, "my_gridsquare": "", "srx_string": "DEN" if contest == "coqp" else ""}
    _, said = read(adif(contest, *(theirs | {"stx_string": place} for place in places)))
    assert cli.json("score", "test.fieldlog")["station"] == station
    assert (f"taken for a {station} entry" in said) == (station != "fixed")


def test_a_stated_type_of_station_stands(cli):
    lines = (
        f"14040 CW 2026-10-03 190{n} W6TST/M {n} {at} K4AAA 1 GA" for n, at in ((1, "SCLA"), (2, "ALAM"))
    )
    file = cabrillo(*lines, header="CONTEST: CA-QSO-PARTY\nCATEGORY-STATION: FIXED")
    assert cli.json("score", file)["station"] == "fixed"


def test_a_long_header_stays_within_the_specification_and_loses_nothing(cli):
    operators = [f"W0A{a}{b}" for a in "ABCDE" for b in "ABCDE"]
    address = [f"Line {n} of an address that runs on and on" for n in range(1, 10)]
    long = {"club": "Radio " * 15 + "Club", "full_name": "Pat " * 20 + "Doe", "address": "; ".join(address)}
    make_log("cqp-2026", ["LASS 14040 CW K1AAA MA"], operators=" ".join(operators), **long)
    cli("export", "test.fieldlog")
    lines = Path("W0ABC.log").read_text().splitlines()
    values = [line.partition(": ")[::2] for line in lines]
    assert max(map(len, lines)) <= 75
    assert [len(text) <= 45 for tag, text in values if tag == "ADDRESS"] == [True] * 6
    assert sorted(parse_log_file("W0ABC.log", ignore_unknown_key=True).operators) == operators
    assert all(word in " ".join(lines) for word in ("Line 9", "Doe", "Radio Club"))
    cli("import", "again.fieldlog", "W0ABC.log")
    cli("export", "again.fieldlog", "--out", "again")
    assert operators[-1] in Path("again/W0ABC.log").read_text()


def test_many_short_lines_of_an_address_are_joined(cli):
    make_log(
        "cqp-2026", ["LASS 14040 CW K1AAA MA"], address="Flat 1;Block 2;3 Elm St;Susanville;CA;96130;USA"
    )
    cli("export", "test.fieldlog")
    address = parse_log_file("W0ABC.log", ignore_unknown_key=True).address
    assert " ".join(address) == "Flat 1, Block 2, 3 Elm St, Susanville, CA, 96130, USA"

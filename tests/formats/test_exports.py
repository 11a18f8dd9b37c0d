import csv
import re
from dataclasses import replace
from html.parser import HTMLParser
from pathlib import Path

import adif_io
import pytest
from cabrillo.parser import parse_log_file

from fieldlog import __version__
from fieldlog.model.entry import Claim
from tests.support.logs import CALIFORNIA, COLORADO, ROVER, make_log, qsos, utc

GOLDEN = Path(__file__).parent / "golden"
QRP_DAY = ["- 7030 CW ZL1AAA -", "- 7090 SSB VK3AAA -", "- 7030 CW ZL1AAA - @60"]
COLLEGIATE = ["CO 14250 SSB W4DFU FL", "CO 7074 FT8 DL1AAA DX", "CO 145.9 FM K1AAA MA sat"]
SCHOOL = {"station": "school", "colleges": ("W4DFU",), "affiliations": ("Colorado College",)}
SCHOOL["claims"] = (Claim("public", utc("2024-10-05 12:00")),)
VHF = {"station": "rover", "section": "CO"}
ENTRIES = {
    "coqp-2015": (COLORADO, {"station": "mobile"}),
    "coqp-2026": ([*COLORADO[:3], "TEL 14040 CW DL1AAA DX"], {"station": "mobile", "call": "W0ABC/M"}),
    "cqp-2019": (CALIFORNIA, {"station": "expedition"}),
    "cqp-2023": (CALIFORNIA[:2], {"category": "multi-single", "operators": "K6A K6B", "assisted": True}),
    "cqp-2026": (CALIFORNIA[:1], {"station": "expedition", "awards": ("COUNTY-LINE EXPEDITION", "YL")}),
    "collegiate-2024": (COLLEGIATE, SCHOOL),
    "coqc-qrp-2011": (QRP_DAY, {"call": "VK2AAA/QRP", "power": "qrp"}),
    "fm-sprint-2011": (ROVER, VHF),
    "arrl-vhf-sep": (ROVER, VHF),
    "arrl-vhf-jun": (["DM78AB 223.5 FM K0AAA DM79XX", "DM78AB 50.313 FT8 K0AAA DM79"], {"section": "CO"}),
    "arrl-vhf-jan": (["DM78 1296.1 CW K0AAA/R DM79"], {"station": "portable", "section": "CO"}),
}


def export(cli, log, *words):
    return [Path(name) for name in cli("export", log, "--out", "out", *words).stdout.splitlines()]


@pytest.mark.parametrize("contest", ENTRIES)
def test_each_contests_cabrillo(contest, cli):
    """The golden files were typed from the sponsors' templates, with scores worked out from the rules."""
    lines, details = ENTRIES[contest]
    (path,) = export(cli, make_log(contest, lines, **details), "--format", "cabrillo")
    assert path.read_text() == (GOLDEN / f"{contest}.log").read_text().replace("VERSION", __version__)
    if contest != "collegiate-2024":  # its sponsor's own lines are not standard Cabrillo
        assert len(parse_log_file(path).qso) == path.read_text().count("QSO: ")


def test_the_naqp_columns_fall_where_the_template_has_them(cli):
    template = "QSO: ***** ** yyyy-mm-dd nnnn **********      aaaaaaaaaa aaa **********      aaaaaaaaaa aaa"
    (path,) = export(cli, make_log("coqp-2015", COLORADO[:1]))

    def starts(line):
        return [word.start() for word in re.finditer(r"\S+", line)]

    assert (path.name, starts(path.read_text().splitlines()[-2])) == ("W0ABC-ELP.log", starts(template))


def test_a_portable_gets_a_file_for_each_county_and_they_add_up(cli):
    paths = export(cli, make_log("coqp-2015", COLORADO, station="portable", call="W0ABC/P"))
    assert {p.name: parse_log_file(p).claimed_score for p in paths} == {
        "W0ABC-ELP.log": 572,
        "W0ABC-TEL.log": 4,
    }
    assert cli.json("score", *paths)["score"] == 576


def test_one_log_gives_the_arrl_and_the_sprint_entry(cli):
    log = make_log("arrl-vhf-sep", ROVER, station="rover-limited", full_name="Pat Doe", address="1 Main St")
    (arrl,), (sprint, summary) = export(cli, log), export(cli, log, "--contest", "fm-sprint")
    assert [cli.json("score", path)["score"] for path in (arrl, sprint)] == [30, 16]
    sheet = summary.read_text()
    assert (
        "4 points x 4 multipliers" in sheet
        and "1 Main St" in sheet
        and "in accordance with FCC rules." in sheet
    )


def test_qrp_day_has_a_sheet_for_each_mode_with_its_hours_apart(cli):
    paths = export(cli, make_log("coqc-qrp-2011", QRP_DAY, call="VK2AAA"), "--format", "summary")
    scores = {p.name: int(re.search(r"(?m)^Score +(\d+)", p.read_text())[1]) for p in paths}
    assert scores == {
        f"VK2AAA-{mode}-summary.txt": score for mode, score in (("cw", 6), ("phone", 1), ("mixed", 7))
    }
    mixed = paths[-1].read_text()
    assert "Hour from 2011-09-03 0800: 4 points" in mixed and "Hour from 2011-09-03 0900: 3 points" in mixed
    assert re.search(r"0801 +VK3AAA +40 +SSB +002 +007 +1\n", mixed)


def test_qsos_outside_the_period_go_in_as_x_qso_in_time_order(cli):
    lines = ["ELP 14040 CW K1AAA MA @5", "ELP 14040 CW K2AAA NY @-5"]
    (path,) = export(cli, make_log("coqp-2026", lines))
    assert [(qso.dx_call, qso.valid) for qso in parse_log_file(path).qso] == [
        ("K2AAA", False),
        ("K1AAA", True),
    ]


def test_a_practice_log_says_so_everywhere(cli):
    log = make_log("coqp-2015", COLORADO, on="2026-12-19 12:00", station="mobile")
    result = cli("export", log)
    assert (
        "practice log" in result.stderr and "SOAPBOX: Practice log" in Path(result.stdout.strip()).read_text()
    )
    assert "PRACTICE" in cli("score", log).stdout
    again = cli.json("score", result.stdout.strip())
    assert (again["contest"], again["score"], again["practice"]) == ("coqp-2015", 640, True)


def test_a_long_call_a_four_county_line_and_a_gap_keep_their_columns(cli):
    lines = ["LASS/SIER/PLUM/NEVA 14040 CW VP2E/WA1AAA/QRP DX", "- 14040 CW K1AAA -"]
    (path,) = export(cli, make_log("cqp-2026", lines))
    read = [(q.de_exch, q.dx_call, q.dx_exch) for q in parse_log_file(path).qso]
    line = [(["1", county], "VP2E/WA1AAA/QRP", ["7", "DX"]) for county in ("LASS", "SIER", "PLUM", "NEVA")]
    assert read == [*line, (["2", "-"], "K1AAA", ["7", "-"])]


def test_adif_has_the_place_of_each_qso_and_splits_by_it(cli):
    first, second = qsos("coqp-2015", ["ELP 14040 CW K0AAA MON", "TEL 7074 FT4 VE3AAA ON"])
    log = make_log("coqp-2015", [replace(first, lat=38.8339, lon=-104.8214), second], station="mobile")
    (one, two), _ = adif_io.read_from_file(export(cli, log, "--format", "adif")[0])
    wanted = {"MY_CNTY": "CO,El Paso", "MY_STATE": "CO", "MY_GRIDSQUARE": "DM78ou", "MY_LAT": "N038 50.034"}
    wanted |= {
        "CNTY": "CO,Montezuma",
        "CONTEST_ID": "CO-QSO-PARTY",
        "STX_STRING": "PAT ELP",
        "FREQ": "14.040000",
    }
    assert {key: one[key] for key in wanted} == wanted
    assert [two[key] for key in ("MY_CNTY", "STATE", "MODE", "SUBMODE")] == ["CO,Teller", "ON", "MFSK", "FT4"]
    names = [path.name for path in export(cli, log, "--format", "adif", "--split")]
    assert names == ["W0ABC-CO-El-Paso-DM78.adi", "W0ABC-CO-Teller.adi"]


def test_adif_keeps_the_detail_that_cabrillo_drops(cli):
    (qso,) = qsos("arrl-vhf-sep", ["DM78 146.58 FM K0AAA DM78AB"])
    log = make_log("arrl-vhf-sep", [replace(qso, lat=38.8339, lon=-104.8214)])
    (read,), _ = adif_io.read_from_file(export(cli, log, "--format", "adif")[0])
    assert [read[key] for key in ("FREQ", "GRIDSQUARE", "MY_CNTY")] == ["146.580000", "DM78ab", "CO,El Paso"]


NASTY = "=1+1 [bold]x <script>alert(1)</script> <eor>;\nQSO: 1 \x1b[2J é"


@pytest.fixture
def nasty_log():
    (qso,) = qsos("coqp-2015", COLORADO[:1])
    qso = replace(qso, note=NASTY, received=replace(qso.received, name=NASTY.upper()))
    return make_log("coqp-2015", [qso], call="../../W0ABC", full_name=NASTY, soapbox=NASTY * 4, address=NASTY)


@pytest.mark.parametrize("kind", ["cabrillo", "adif", "csv", "summary", "html"])
def test_users_text_stays_text_and_in_its_folder(kind, nasty_log, cli):
    (path,) = export(cli, nasty_log, "--format", kind)
    text = path.read_text(encoding="utf-8-sig")
    assert path.resolve().parent == Path("out").resolve() and "\x1b" not in text and "\nQSO: 1 " not in text
    if kind == "cabrillo":
        assert [qso.dx_exch[1] for qso in parse_log_file(path).qso] == ["MA"]
        assert max(len(line) for line in text.splitlines() if line.startswith("SOAPBOX")) <= 75
    elif kind == "adif":
        assert [("<eor>" in qso["COMMENT"]) for qso in adif_io.read_from_file(path)[0]] == [True]
    elif kind == "csv":
        (row,) = csv.DictReader(text.splitlines())
        assert row["note"].startswith("'=1+1") and row["received_name"].startswith("'=")
    elif kind == "html":
        parser, tags = HTMLParser(), set()
        parser.handle_starttag = lambda tag, _: tags.add(tag)
        parser.feed(text)
        assert not tags & {"script", "eor", "link", "img"} and "&lt;script&gt;" in text
    if kind in ("cabrillo", "adif", "csv"):
        assert cli.json("score", path)["score"] == 4


@pytest.mark.parametrize(
    ("contest", "lines", "station", "labels"),
    [
        ("coqp-2015", COLORADO, "mobile", [">ELP!<", ">MON<"]),
        ("arrl-vhf-sep", ROVER, "rover", [">DM78*<", ">DM68<"]),
    ],
)
def test_the_page_has_its_map_chart_and_table(contest, lines, station, labels, cli):
    page = export(cli, make_log(contest, lines, station=station), "--format", "html")[0].read_text()
    assert all(text in page for text in (*labels, 'class="bar"', "<table>")) and "http" not in page


def test_a_failed_export_leaves_the_old_file_whole(cli, monkeypatch):
    (path,) = export(cli, make_log("coqp-2015", COLORADO))
    before = path.read_bytes()

    def full(file, content):
        file.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", full)
    assert "no space left" in cli("export", "test.fieldlog", "--out", "out", "--power", "qrp", code=1).stderr
    assert (path.read_bytes(), list(Path("out").iterdir())) == (before, [path])


def test_an_export_never_replaces_the_log(cli):
    log = make_log("coqp-2026", COLORADO, path="W0ABC.log")
    assert "would replace the log" in cli("export", log, code=1).stderr
    assert cli.json("score", log)["qsos"] == 8


def test_score_shows_its_working_and_what_scored_nothing(cli):
    said = " ".join(
        cli("score", make_log("coqp-2015", COLORADO, station="portable"), "--unscored").stdout.split()
    )
    for part in (
        "ELP Digital-CW 10 points x 2 power x 3 multipliers 60",
        "ELP Phone 2 points x 2 power x 3 multipliers 12",
        "QSOs with AF0S or WA0VTU: 1 500",
        "TEL Teller 1 2 1 0 4 9 short of 10",
        "Score 576",
        "1306 20 CW K1AAA: dupe",
    ):
        assert part in said

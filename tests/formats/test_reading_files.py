import gzip
import re
import zipfile
from pathlib import Path

import pytest

from fieldlog.formats import raw
from tests.support.logs import CALIFORNIA, COLORADO, make_log, stored

# 3 + 3 + 3 + 3 points; NY, California and TX.
CABRILLO = """START-OF-LOG: 3.0
CONTEST: CA-QSO-PARTY
CALLSIGN: W0ABC
NAME: José
CATEGORY-POWER: LOW
QSO: 14040 CW 2026-10-03 1600 W0ABC 1 LASS K2AAA 12 NY
QSO: 14250 PH 2026-10-03 1601 W0ABC 2 LASS K6AAA 13 SLUI
QSO:  7040 CW 2026-10-03 1602 W0ABC 3 LASS K6AAA 14 SLUI
QSO:  7040 CW 2026-10-04 0005 W0ABC 4 LASS N0AAA 15 TX
END-OF-LOG:
"""
CSV = """Date,Time,Frequency,Mode,Call,Sent Nr,My County,Rcvd Nr,QTH,Notes
2026-10-03,1600,14040,CW,K2AAA,1,LASS,12,NY,José
2026-10-03,1601,14250,SSB,K6AAA,2,LASS,13,SLUI,
2026-10-03,1602,7040,CW,K6AAA,3,LASS,14,SLUI,
2026-10-04,0005,7040,CW,N0AAA,4,LASS,15,TX,
"""
ADIF = "made by hand <eoh>\n" + "".join(
    f"<comment:4>José<call:5>{call}<qso_date:8>{day}<time_on:4>{time}<freq:{len(mhz)}>{mhz}<mode:{len(mode)}>{mode}"
    f"<stx:1>{n}<my_cnty:9>CA,Lassen<srx:2>{11 + n}{where}<eor>\n"
    for n, (call, day, time, mhz, mode, where) in enumerate(
        [
            ("K2AAA", "20261003", "1600", "14.04", "CW", "<state:2>NY"),
            ("K6AAA", "20261003", "1601", "14.25", "SSB", "<state:2>CA<cnty:18>CA,San Luis Obispo"),
            ("K6AAA", "20261003", "1602", "7.04", "CW", "<srx_string:4>SLUI"),
            ("N0AAA", "20261004", "0005", "7.04", "CW", "<srx_string:5>15 TX"),
        ],
        1,
    )
)
SAMPLES = {"cabrillo": CABRILLO, "csv": CSV, "adif": ADIF}


def swap(*pairs):
    def change(text):
        for old, new in zip(pairs[::2], pairs[1::2], strict=True):
            text = text.replace(old, new)
        return text

    return change


ANY_KIND = {
    "clean": str,
    **{
        name: lambda text, name=name: text.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")
    },
    "crlf": swap("\n", "\r\n"),
    "cr": swap("\n", "\r"),
    "lower case": str.lower,
    "upper case": str.upper,
    "slashed zero": swap("N0AAA", "NØAAA"),
    "blank lines": swap("\n", "\n\n"),
    "a letter before": lambda text: f"Hello,\nmy log is below.\n\n{text}",
    "end-of-file mark": lambda text: text + "\x1a",
}
VARIATIONS = [(kind, name, change) for kind in SAMPLES for name, change in ANY_KIND.items()] + [
    (kind, name, change)
    for kind, changes in {
        "cabrillo": {
            "tabs and odd spaces": swap(" CW ", "\tCW\xa0", " LASS ", "\u2003LASS\t "),
            "spelled out": swap("NY", "New York", "SLUI", "San Luis Obispo", "TX", "Texas", "LASS", "Lassen"),
            "megahertz": swap("14040", "14.040", "14250", "14.25", " 7040", "7.040"),
            "text after": lambda text: text + "73, Pat\nCALLSIGN: K1XYZ\n",
            "quoted in a reply": lambda text: re.sub("(?m)^", "> ", text),
            "version 2": swap("3.0", "2.0", "CATEGORY-POWER: LOW", "CATEGORY: SINGLE-OP ALL LOW"),
            "transmitter number": swap("NY\n", "NY 0\n", "SLUI\n", "SLUI 1\n"),
            "other dates": swap("2026-10-03", "2026/10/03", "2026-10-04", "20261004", " 1600", " 16:00"),
        },
        "csv": {
            "semicolons": swap(",", ";", "14040", "14,040"),
            "tabs": swap(",", "\t"),
            "titles and empty rows": lambda text: "sep=,\nMy log,,,\n,,,\n" + text + ",,,,\n",
            "month first": swap("2026-10-03", "10/3/2026", "2026-10-04", "10/4/26"),
            "day first": swap("2026-10-03", "03/10/2026", "2026-10-04", "04.10.2026"),
            "month names": swap("2026-10-03", "3-Oct-26", "2026-10-04", '"October 4, 2026"'),
            "day numbers": swap("2026-10-03", "46298", "2026-10-04", "46299"),
            "other times": swap("1600", "4:00 PM", "1601", "16:01:00", "1602", "1602Z", "0005", "5"),
            "one column for both": swap("Date,Time", "UTC", "-03,16", "-03T16:", ",0005", " 00:05"),
            "bands": swap("Frequency", "Band", "14040", "20m", "14250", "20", "7040", "40M"),
            "written once": swap("2026-10-03,1602", ",1602", "7040,CW,N0AAA,4,LASS", ",,N0AAA,4,"),
            "spelled out": swap("NY", "New York", "SLUI", "San Luis Obispo County"),
            "a note of two lines": swap("José", '"one,\ntwo"'),
            "a stray quote": swap("José", '"6 el'),
        },
        "adif": {
            "lengths in bytes": swap(":4>José", ":5>José"),
            "no header": swap("made by hand <eoh>\n", ""),
            "unfinished": lambda text: text.removesuffix("<eor>\n"),
            "a lost end of record": lambda text: text.replace("<eor>\n<comment:4>José", "", 1),
            "a wrong length": swap("<call:5>K2", "<call:9>K2", "<call:5>N0", "<call:4>N0"),
            "a field a line": swap("<", "\n<"),
        },
    }.items()
    for name, change in changes.items()
]


def write(content, name="in.txt"):
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return name


@pytest.mark.parametrize(("kind", "name", "change"), VARIATIONS, ids=[f"{k} {n}" for k, n, _ in VARIATIONS])
def test_ordinary_variation_changes_nothing(kind, name, change, cli):
    cli("import", "new.fieldlog", write(change(SAMPLES[kind])), "--contest", "cqp", "--call", "W0ABC")
    read = [
        (
            f"{q.time:%d %H%M}",
            q.band,
            q.call,
            q.sent.serial,
            q.sent.location,
            q.received.serial,
            q.received.location,
        )
        for q in stored("new.fieldlog")
    ]
    assert read == [
        ("03 1600", "20m", "K2AAA", "1", "LASS", "12", "NY"),
        ("03 1601", "20m", "K6AAA", "2", "LASS", "13", "SLUI"),
        ("03 1602", "40m", "K6AAA", "3", "LASS", "14", "SLUI"),
        ("04 0005", "40m", "N0AAA", "4", "LASS", "15", "TX"),
    ]
    assert cli.json("score", "new.fieldlog")["score"] == 12 * 3


@pytest.mark.parametrize("name", ["NCCC-CQP", "California QSO Party 2026", "cqp", "ca qso party"])
def test_other_names_for_the_contest(name, cli):
    assert cli.json("score", write(CABRILLO.replace("CA-QSO-PARTY", name)))["contest"] == "cqp-2026"


def test_numbers_as_a_spreadsheet_formats_them(cli):
    sheet = "Date;Time;Freq;Mode;Call;Rcvd Nr;Rcvd QTH;Notes;Remarks\n"
    sheet += "".join(f"2026-10-03;1601;1.4040E+04;CW;K1AAA;1{gap}200;MA;;ok\n" for gap in ",. ")
    said = cli("import", "new.fieldlog", write(sheet), "--contest", "cqp", "--call", "W6ABC").stderr
    assert "were not read: Notes." in said
    assert [(q.hz, q.received.serial) for q in stored("new.fieldlog")] == [(14_040_000, "1200")] * 3


def test_a_sheet_copied_from_the_collegiate_template(cli):
    sheet = "freq,mo,date,time,call,rst,call,snt,exch\n14000,PH,2024-10-05,1801,KK4LWR,57,KD8RTT,59,KS\n"
    cli("import", "new.fieldlog", write(sheet), "--contest", "collegiate")
    ((qso),) = stored("new.fieldlog")
    assert (qso.call, qso.sent.rst, qso.received.rst, qso.received.location) == ("KD8RTT", "57", "59", "KS")


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("QSO: 14040 CW 2026-10-03 1610 W0ABC 5 LASS K1BAD MA", "K1BAD: no serial number was received"),
        ("QSO: 14040 CW 2026-10-03 1610 W0ABC 5 LASS K1BAD NEW YORK", "K1BAD: no serial number was received"),
        ("QSO: 14040 CW 2026-10-03 1610 W0ABC 5 K1BAD 9 MA", "K1BAD: no location was sent"),
        ("QSO: 14040 CW 2026-10-03 1610 W0ABC 5 LASS K1BAD 9", "K1BAD: no location was received"),
        ("QSO: 14040 CW 2026-10-03 2575 W0ABC 5 LASS K1BAD 9 MA", "2575 is not a time"),
        ("QSO: 14040 CW 2026-13-45 1610 W0ABC 5 LASS K1BAD 9 MA", "2026-13-45 is not a date"),
        ("QSO: 14040 2026-10-03 1610 W0ABC 5 LASS K1BAD 9 MA", "it has no mode"),
        ("QSO: twenty CW 2026-10-03 1610 W0ABC 5 LASS K1BAD 9 MA", "TWENTY is not a frequency"),
        ("QS0: 14040 CW 2026-10-03 1610 W0ABC 5 LASS K1BAD 9 MA", "does not begin with QSO:"),
        ("QSO: K1BAD", "it has no date"),
    ],
)
def test_a_bad_line_is_kept_flagged_and_reported_by_number(line, said, cli):
    file = write(CABRILLO.replace("END-OF", f"{line}\nEND-OF"))
    assert re.search(f"in.txt line 10: .*{said}", cli("import", "new.fieldlog", file).stderr)
    assert "line 10" in cli("check", file, code=1).stdout
    for scored in (file, "new.fieldlog", exported := cli("export", "new.fieldlog").stdout.strip()):
        assert [cli.json("score", scored)[key] for key in ("score", "qsos", "invalid")] == [36, 5, 1]
    assert "K1BAD" in Path(exported).read_text()


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("", "is empty"),
        ("Dear diary", "is not a fieldlog log, Cabrillo, ADIF, or a sheet"),
        (b"PK\x03\x04", "is damaged"),
        (gzip.compress(b"x"), "unpack it first"),
        (CSV, "does not name its contest"),
        (CABRILLO.replace("CA-QSO-PARTY", "CQ-WW-CW"), "is for 'CQ-WW-CW', which fieldlog does not know"),
        (
            "Contest,cqp\n" + CSV.replace("2026-10-03", "3/4/2026"),
            "line 3: 3/4/2026 could be month first or day",
        ),
        (CSV.replace("Sent Nr", "Nr"), "has two columns for the serial"),
    ],
    ids=range(8),
)
def test_what_cannot_be_read_gets_one_sentence(content, said, cli):
    error = cli("import", "new.fieldlog", write(content), code=1).stderr
    assert said in error and error.count("\n") == 1 and not Path("new.fieldlog").exists()


def test_the_limits(cli, monkeypatch):
    with Path("huge").open("wb") as file:
        file.truncate(10**10)
    assert "over the limit of 50 MB" in cli("score", "huge", code=1).stderr
    monkeypatch.setattr(raw, "MAX_QSOS", 3)
    assert "over the limit of 3 QSOs" in cli("score", write(CABRILLO), code=1).stderr
    with gzip.open("bomb.gpx.gz", "wb", 1) as file:
        file.writelines([b" " * 10**6] * 60)
    assert "unpacks to over the limit" in cli("route", "bomb.gpx.gz", code=1).stderr
    with (
        zipfile.ZipFile("bomb.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as zipped,
        zipped.open("c.shp", "w") as file,
    ):
        for _ in range(510):
            file.write(bytes(10**6))
    assert "over the limit of 500 MB" in cli("counties", "install", "bomb.zip", code=1).stderr
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    laughs = write(f'<!DOCTYPE gpx [<!ENTITY e0 "ha">{entities}]><gpx><name>&e12;</name></gpx>')
    assert "undefined entity" in cli("route", laughs, code=1).stderr


def test_the_same_qsos_twice_add_nothing_in_any_format(cli):
    log = make_log("coqp-2015", COLORADO, station="mobile")
    files = [cli("export", log, "--format", kind).stdout.strip() for kind in ("cabrillo", "adif", "csv")]
    assert cli("import", log, *files).stdout.count("added 0 QSOs") == 3
    cli("import", "new.fieldlog", *files, *files, log)
    assert [cli.json("score", "new.fieldlog")[key] for key in ("score", "qsos", "dupes")] == [640, 8, 1]


def test_two_positions_combine_and_their_real_dupes_are_kept(cli):
    one = make_log("cqp-2026", CALIFORNIA[:3], path="one.fieldlog", station="expedition")
    two = make_log("cqp-2026", [*(f"{line} @9" for line in CALIFORNIA[2:])], path="two.fieldlog")
    cli("import", "both.fieldlog", one, cli("export", two).stdout.strip())
    assert [cli.json("score", "both.fieldlog")[key] for key in ("score", "qsos", "dupes")] == [84, 8, 1]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("vhfjun-2020-W6REK-R.log", {"score": 754}),
        ("vhfjan-2018-W6REK-R.log", {"score": 3051, "dupes": 6}),
        ("vhfjun-2017-W6REK.log", {"score": 352}),
        ("vhfsep-2017-W6REK-R-arrlcopy.log", {"score": 130, "contest": "arrl-vhf-sep"}),
        ("vhfjan-2023-VA2IW.log", {"qsos": 73, "invalid": 0}),
        ("cqp-2023-N7AAE-6-countyline.log", {"qsos": 166, "invalid": 6}),
        ("cqp-2023-W6DOJ.log", {"qsos": 693, "invalid": 9 + 8}),
        ("cqp-2023-K3YP.log", {"qsos": 285, "invalid": 16}),
        ("cqp-2023-AF6HO.log", {"qsos": 33}),
        ("cqp-2022-N6DVS-excerpt.log", {"qsos": 9, "contest": "cqp-2019", "invalid": 0}),
        ("cqp-2009-N6RNO-excerpt-v2.log", {"qsos": 186, "invalid": 0}),
    ],
)
def test_real_logs(name, expected, reference, cli):
    score = cli.json("score", reference / "logs" / name)
    assert {key: score[key] for key in expected} == expected
    cli("import", "new.fieldlog", reference / "logs" / name)
    assert cli.json("score", cli("export", "new.fieldlog").stdout.strip())["score"] == score["score"]


def test_the_real_adif_and_the_log_that_is_not_cabrillo(reference, cli):
    logs = reference / "logs"
    assert cli.json("score", logs / "vhfjan-2023-VA2IW.adi", "--contest", "arrl-vhf-jan")["qsos"] == 73
    merged = cli("import", "new.fieldlog", logs / "vhfjan-2023-VA2IW.log", logs / "vhfjan-2023-VA2IW.adi")
    assert "added 0 QSOs" in merged.stdout
    assert "is not Cabrillo" in cli("score", logs / "cqp-2008-VE3HX-handmade.txt", code=1).stderr


def cabrillo_of(contest, *lines):
    return "\n".join([f"START-OF-LOG: 3.0\nCONTEST: {contest}\nCALLSIGN: W6ABC", *lines, "END-OF-LOG:\n"])


def test_importing_a_fuller_copy_fills_the_gaps(cli):
    line = "QSO: 14040 CW 2026-10-03 1600 W6ABC 1 LASS K1AAA 7"
    cli("import", "new.fieldlog", write(cabrillo_of("CA-QSO-PARTY", line)))
    assert (
        "filled gaps in 1"
        in cli("import", "new.fieldlog", write(cabrillo_of("CA-QSO-PARTY", f"{line} MA"))).stdout
    )
    assert [qso.received.location for qso in stored("new.fieldlog")] == ["MA"]


def test_words_too_many_on_a_line(cli):
    start = "QSO: 14040 CW 2026-10-03 1600 W6ABC"
    lines = (
        f"{start} 599 1 LASS K1AAA 599 17 MA {start} 2 LASS K2AAA 3 NY",
        f"{start} 3 LASS K6AAA 4 KERN INYO",
    )
    said = cli("import", "new.fieldlog", write(cabrillo_of("CA-QSO-PARTY", *lines))).stderr
    assert [(q.sent.serial, q.received.serial) for q in stored("new.fieldlog")] == [
        ("1", "17"),
        ("2", "3"),
        ("3", "4"),
    ]
    assert "line 5: 2026-10-03 1600 20 CW K6AAA: left over: INYO" in said


def test_a_state_of_two_words_is_not_a_name_and_a_state(cli):
    text = cabrillo_of("COQP", "QSO: 14040 CW 2015-09-05 1400 W6ABC PAT ELP K8AAA WEST VIRGINIA")
    assert "no name was received" in cli("import", "new.fieldlog", write(text)).stderr
    assert stored("new.fieldlog")[0].received.location == "WV"


def test_one_mistyped_year_costs_only_its_own_qso(cli):
    days = "2025-10-04", "2026-10-03", "2026-10-03"
    lines = [f"QSO: 14040 CW {day} 1700 W6ABC {n} LASS K{n}AAA 7 MA" for n, day in enumerate(days, 1)]
    assert cli.json("score", write(cabrillo_of("CA-QSO-PARTY", *lines)))["score"] == 6


def test_the_9_centimetre_band_in_megahertz(cli):
    text = cabrillo_of("ARRL-VHF-JUN", "QSO: 3456.1 PH 2020-06-13 1900 W6ABC CM97 K6AAA CM98")
    assert cli.json("score", write(text))["score"] == 4


def test_a_sheets_blank_dates_run_past_midnight_and_unknown_columns_are_named(cli):
    sheet = "Date,Time,Freq,Mode,Call,From County,RST,QTH,Antenna\n"
    sheet += "2026-09-12,2355,14040,CW,K1AAA,ELP,599,MA,whip\n"
    sheet += ",0005,,,N4AAA,TEL,599,GA\n,0010,,,W7AAA,,599,WA\n"
    said = cli("import", "new.fieldlog", write(sheet), "--contest", "coqp", "--call", "W0ABC").stderr
    assert [(q.time.day, q.sent.rst, q.sent.location) for q in stored("new.fieldlog")] == [
        *((12, "599", "ELP"), (13, "599", "TEL"), (13, "599", "TEL"))
    ]
    assert "were not read: Antenna." in said


def test_implausible_qsos_are_warned_of(cli):
    calls = "K1AAA 3 DX", "G4AAA 3 TX", "W6ABC 3 KERN"
    lines = [f"QSO: 14040 CW 2026-10-03 1700 W6ABC {n} LASS {call}" for n, call in enumerate(calls, 1)]
    said = cli("check", write(cabrillo_of("CA-QSO-PARTY", *lines))).stdout
    assert all(words in said for words in ("not DX", "by its call it counts as DX", "your own call"))

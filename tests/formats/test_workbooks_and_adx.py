"""Excel's files, as another library writes them, and ADIF as XML."""

import io
import re
import tracemalloc
import zipfile
from contextlib import suppress
from datetime import date, datetime, time
from pathlib import Path

import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from fieldlog.formats import packed, workbook
from fieldlog.formats.loading import load
from fieldlog.model.errors import FieldlogError
from tests.formats.test_reading_files import ADIF, ANY_KIND, write
from tests.support.logs import stored
from tests.test_properties import damaged

HEADINGS = ["Date", "UTC", "Freq", "Mode", "Call", "Sent Nr", "Rcvd Nr", "QTH"]
TITLE = [["California QSO Party"], ["Call:", "W6TST", "County:", "Lassen"], []]
ROWS = [
    [date(2026, 10, 3), time(23, 59), 14.04, "CW", "K2AAA", 1, 12, "NY"],
    [date(2026, 10, 4), time(0, 0), 7040, "CW", "K1AAA", 2, 13, "MA"],
]
RIGHT = ["03 23:59:00 14040000 K2AAA 1 LASS 12 NY", "04 00:00:00 7040000 K1AAA 2 LASS 13 MA"]
FORMATS = {date: "m/d/yy", time: "h:mm", datetime: "m/d/yy h:mm"}
ENTITIES = '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))


def book(*sheets, **options):
    """A cell may be a value, or a value and its format. A sheet whose name begins with _ is hidden."""
    with xlsxwriter.Workbook("paper.xlsx", options) as made:
        for name, rows in sheets:
            sheet = made.add_worksheet(name)
            if name.startswith("_"):
                sheet.hide()
            for y, row in enumerate(rows):
                for x, cell in enumerate(row):
                    value, layout = (
                        cell if isinstance(cell, tuple) else (cell, FORMATS.get(type(cell), "General"))
                    )
                    sheet.write(y, x, value, made.add_format({"num_format": layout}))
    return "paper.xlsx"


def repacked(change, compression=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(book(("Log", [*TITLE, HEADINGS, *ROWS]))) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    change(members)
    with zipfile.ZipFile("paper.xlsx", "w", compression, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return "paper.xlsx"


def in_the_sheet(old, new, part="xl/worksheets/sheet1.xml"):
    return lambda members: members.update({part: re.sub(old, new, members[part], count=1)})


@pytest.fixture
def read(cli):
    def read(file):
        read.said = cli("import", "test.fieldlog", file, "--contest", "cqp").stderr
        sides = ((q, *(f"{side.serial} {side.location}" for side in (q.sent, q.received))) for q in stored())
        return [
            q.fault or f"{q.time:%d %H:%M:%S} {q.hz} {q.call} {sent} {received}"
            for q, sent, received in sides
        ]

    return read


@pytest.mark.parametrize("date_1904", [False, True])
def test_real_dates_and_times_under_a_title(date_1904, read):
    assert read(book(("Log", [*TITLE, HEADINGS, *ROWS]), date_1904=date_1904)) == RIGHT and not read.said
    assert stored()[0].origin == "paper.xlsx row 5"


@pytest.mark.parametrize(
    "times",
    [
        (2359, 0),
        ("2359", "0000"),
        ((2359, "0000"), (0, "0000")),
        ((2359, "h:mm"), (0, "h:mm")),
        ((23.59, "0.00"), (0, "0.00")),
        ((1439 / 1440 - 2e-6, "[h]:mm"), (1, "[h]:mm")),
        (datetime.fromisoformat("2026-10-03 23:58:59.9"), datetime.fromisoformat("2026-10-04 00:00")),
    ],
    ids=str,
)
def test_however_a_time_was_typed(times, read):
    rows = [[row[0], typed, *row[2:]] for row, typed in zip(ROWS, times, strict=True)]
    assert read(book(("Log", [*TITLE, HEADINGS, *rows]))) == RIGHT


def test_one_cell_for_the_date_and_the_time_even_at_midnight(read):
    rows = [[datetime.combine(*row[:2]), *row[2:]] for row in ROWS]
    assert read(book(("Log", [*TITLE, HEADINGS[1:], *rows]))) == RIGHT


def test_the_date_in_the_title_and_headings_in_two_rows(read):
    headings = [["UTC", "Freq", "Mode", "Call", "Sent", "Rcvd"], ["", "", "", "", "Nr", "Nr", "QTH"]]
    sheet = [*TITLE, ["Date", date(2026, 10, 3)], *headings, *(row[1:] for row in ROWS)]
    assert read(book(("Log", sheet))) == RIGHT and "after midnight was taken to be the next day" in read.said


def test_a_sheet_for_each_county_and_those_that_are_passed_over(read):
    first, second = (
        [*TITLE, HEADINGS, ROWS[0]],
        [["County: Sierra"], HEADINGS, ROWS[1], ["soon", *ROWS[1][1:]]],
    )
    sheets = ("Notes", [["Buy petrol"]]), ("Sat", first), ("Sun", second), ("_old", first), ("Blank", [])
    assert read(book(*sheets)) == [RIGHT[0], RIGHT[1].replace("LASS", "SIER"), "SOON is not a date"]
    assert "were not read: Notes, _old." in read.said and "paper.xlsx sheet Sun row 4: " in read.said


def test_a_formula_gives_its_saved_value_and_a_wrong_size_is_ignored(read):
    def change(members):
        in_the_sheet(rb"<v>2</v></c><c r=\"G6\"", rb'<f>F5+1</f><v>2</v></c><c r="G6"')(members)
        in_the_sheet(rb'<dimension ref="[^"]*"', b'<dimension ref="A1"')(members)
        assert b"<f>" in members["xl/worksheets/sheet1.xml"]

    assert read(repacked(change)) == RIGHT


def test_a_format_in_the_very_last_row_is_no_row(read):
    assert (
        read(repacked(in_the_sheet(b"</sheetData>", b'<row r="1048576"><c s="1"/></row></sheetData>')))
        == RIGHT
    )


def with_entities(encoding):
    def change(members):
        text = members["xl/sharedStrings.xml"].decode().replace("UTF-8", encoding).replace("K2AAA", "&e12;")
        members["xl/sharedStrings.xml"] = text.replace("<sst", f"<!DOCTYPE sst [{ENTITIES}]><sst").encode(
            encoding
        )

    return change


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (with_entities("UTF-8"), "defines XML entities"),
        (with_entities("UTF-16"), "defines XML entities"),
        (lambda members: members.update({"xl/big.xml": bytes(51 * 10**6)}), "over the limit of 50 MB"),
        (lambda members: members.update({f"{n}.png": b"" for n in range(2000)}), "limit of 2,000 files"),
        (in_the_sheet(b"<sheetData>", b"<sheetData><row>" + b"<c/>" * 500_001 + b"</row>"), "500,000 cells"),
        (in_the_sheet(b"</sheetData>", b""), "is a damaged workbook"),
        (in_the_sheet(rb"(<sheet [^>]*>)", rb"\1\1", "xl/workbook.xml"), "is a damaged workbook"),
        (in_the_sheet(b'<row r="6"', b'<row r="99999999999"'), "rows"),
        (in_the_sheet(b">Call<", b">Who<", "xl/sharedStrings.xml"), "has no sheet with columns headed"),
        (lambda members: members.pop("[Content_Types].xml"), "no .xlsx workbook; unpack it"),
    ],
    ids=range(10),
)
def test_a_workbook_that_is_refused(change, said, cli):
    error = cli("score", repacked(change), "--contest", "cqp", code=1).stderr
    assert said in error and error.count("\n") == 1


def test_an_archive_cannot_lie_about_its_size_or_hide_it(cli, monkeypatch):
    assert "unusual way" in cli("score", repacked(dict, zipfile.ZIP_BZIP2), code=1).stderr
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.xml", bytes(10**6))
    lying = content.getvalue().replace((10**6).to_bytes(4, "little"), (10).to_bytes(4, "little"))
    tracemalloc.start()
    with pytest.raises(FieldlogError, match="is damaged"):
        packed.zip_members(Path("a"), lying, (".xml",))
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert most < 10**6  # so it was never unpacked
    monkeypatch.setattr(workbook, "MAX_SHEETS", 1)
    assert "limit of 1 sheets" in cli("score", book(("A", [HEADINGS]), ("B", [HEADINGS])), code=1).stderr


@given(data=st.data(), part=st.sampled_from(["worksheets/sheet1", "sharedStrings", "styles", "workbook"]))
def test_a_damaged_workbook_gives_a_result_or_a_sentence(data, part):
    name = f"xl/{part}.xml"
    path = Path(repacked(lambda members: members.update({name: data.draw(damaged(members[name]))})))
    with suppress(FieldlogError):
        assert all(qso.call or qso.fault for qso in load(path, "cqp", str).qsos)


@given(st.data())
def test_a_damaged_archive_gives_a_result_or_a_sentence(data):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr(zipfile.ZipInfo("a.xml"), b"<a/>" * 20, zipfile.ZIP_DEFLATED)
    with suppress(FieldlogError):
        found = packed.zip_members(Path("a"), data.draw(damaged(content.getvalue())), (".xml",))
        assert set(found.values()) <= {b"<a/>" * 20}


def adx(records):
    return f'<?xml version="1.0"?>\n<ADX>\n<HEADER></HEADER>\n<RECORDS>\n{records}</RECORDS></ADX>'


ADX = adx(
    "".join(
        "<RECORD>" + re.sub(r"<(\w+):\d+>([^<]*)", r"<\1>\2</\1>", record) + "</RECORD>\n"
        for record in ADIF.replace("comment", "comment_intl").split("<eoh>")[1].split("<eor>")[:-1]
    )
)


@pytest.mark.parametrize("change", ANY_KIND.values(), ids=ANY_KIND)
def test_adx_is_read_as_its_adi_is_however_it_was_saved(change):
    def facts(content):
        qsos = load(Path(write(content)), "cqp", str).qsos
        return [(q.time, q.hz, q.mode, q.call, q.sent, q.received, q.note.upper()) for q in qsos]

    assert facts(change(ADX)) == facts(ADIF) and len(facts(ADIF)) == 4


def test_adx_has_other_loggers_fields_and_may_be_cut_short(cli):
    mark = '<RECORD><APP PROGRAMID="N1MM" FIELDNAME="ClaimedQso">0</APP><NOTES><![CDATA[a & <b>]]></NOTES>'
    text = (
        ADX.replace("<RECORD>", mark, 1)
        .replace("<comment_intl>José</comment_intl>", "")
        .partition("<srx_string>15")[0]
    )
    said = cli("import", "test.fieldlog", write(text), "--contest", "cqp", "--call", "W6TST").stderr
    assert "may have been cut short" in said and len(stored()) == 4
    assert (stored()[0].excluded, stored()[0].note) == (True, "a & <b>")


@pytest.mark.parametrize("entities", [ENTITIES, '<!ENTITY e12 SYSTEM "secret.txt">'], ids=["inner", "outer"])
def test_adx_entities_are_never_expanded(entities, cli):
    text = adx("<RECORD><CALL>&e12;</CALL></RECORD>").replace("<ADX>", f"<!DOCTYPE ADX [{entities}]>\n<ADX>")
    assert "line 6: it is not valid ADX (undefined entity)" in cli("score", write(text), code=1).stderr


def test_the_real_adx(reference):
    qsos = load(reference / "files" / "sample.adx", "cqp", str).qsos
    assert [(q.call, q.band, q.mode_name) for q in qsos] == [
        ("VK9NS", "20m", "RTTY"),
        ("ON4UN", "40m", "PSK63"),
    ]


@given(damaged(ADX.encode()))
def test_damaged_adx_gives_a_result_or_a_sentence(content):
    with suppress(FieldlogError):
        assert all(qso.call or qso.fault for qso in load(Path(write(content)), "cqp", str).qsos)

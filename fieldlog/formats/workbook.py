"""A paper log typed into an Excel workbook. Each sheet is read as the CSV that it would be saved as."""

import csv
import io
import warnings
import zipfile
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from pathlib import Path
from typing import Any

from fieldlog.formats.csv_reader import read_csv
from fieldlog.formats.dates import SPREADSHEET_EPOCH
from fieldlog.formats.packed import zip_members
from fieldlog.formats.raw import RawLog
from fieldlog.model.errors import FieldlogError
from fieldlog.model.late_imports import LATE_IMPORTS
from fieldlog.model.text import one_line

MAX_CELLS, MAX_ROWS, MAX_COLUMNS, MAX_SHEETS = 500_000, 2_200_000, 60, 300
_DAY_ZERO, _HALF_A_SECOND = datetime.combine(SPREADSHEET_EPOCH, time()), timedelta(seconds=0.5)


def read_workbook(path: Path, content: bytes) -> RawLog:
    log, unread, found = RawLog(str(path), "CSV"), [], []
    sheets = _sheets(path, _checked(path, content))
    for title, is_hidden, text in sheets:
        name = f"{path} sheet {title}" if len(sheets) > 1 else str(path)
        if not is_hidden and (sheet := read_csv(text, name)):
            found.append((title, sheet))
        elif text.strip():
            unread.append(title)
    if not found:
        raise FieldlogError(f"{path} has no sheet with columns headed Date, Time and Call.")
    for title, sheet in found:
        log.tags, log.warnings = sheet.tags | log.tags, log.warnings + sheet.warnings
        for qso in sheet.qsos:
            qso.unit = f"sheet {title} row" if len(found) > 1 else "row"
            log.add(qso)
    if unread:
        named = ", ".join(unread)[:200]
        log.warnings.append(
            f"{path}: these sheets are hidden or have no log's headings, and were not read: {named}."
        )
    return log


def _checked(path: Path, content: bytes) -> io.BytesIO:
    """A new archive of its XML alone, so that the library sees nothing that has not been measured."""
    members = zip_members(path, content, (".xml", ".rels"))
    if "[Content_Types].xml" not in members or not any(name.startswith("xl/work") for name in members):
        raise FieldlogError(
            f"{path} is an archive but no .xlsx workbook; unpack it, or save the sheet as CSV."
        )
    if any(b"<!DOCTYPE" in each.replace(b"\0", b"") for each in members.values()):
        raise FieldlogError(f"{path} defines XML entities, which no spreadsheet does; save it again.")
    if _is_over_the_limit(b"".join(members.values())):
        raise FieldlogError(f"{path} is over the limit of {MAX_CELLS:,} cells; save the log's sheet as CSV.")
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return packed


def _is_over_the_limit(xml: bytes) -> bool:
    return xml.count(b"<") > 8 * MAX_CELLS or sum(map(xml.count, (b"<c ", b"<c>", b"<c/"))) > MAX_CELLS


def _sheets(path: Path, packed: io.BytesIO) -> list[tuple[str, bool, str]]:
    """The title of each, whether it is hidden, and its text."""
    with LATE_IMPORTS:
        from openpyxl import load_workbook

    stored_sheets = sum(
        "sheets/" in name and name.endswith(".xml") for name in zipfile.ZipFile(packed).namelist()
    )
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not needed
            book = load_workbook(packed, read_only=True, data_only=True, keep_links=False)
            if len(book.worksheets) > MAX_SHEETS:
                raise FieldlogError(
                    f"{path} is over the limit of {MAX_SHEETS} sheets; save the log's as CSV."
                )
            if len(book.worksheets) > stored_sheets:
                raise ValueError("one part is named many times, and would be read as often")
            rows_left = iter(range(MAX_ROWS))
            return [
                (
                    one_line(each.title)[:40],
                    each.sheet_state != "visible",
                    "".join(_lines(path, each, rows_left)).rstrip(),
                )
                for each in book.worksheets
            ]
    except FieldlogError:
        raise
    except Exception as error:  # the library raises whatever a damaged part happens to cause
        raise FieldlogError(f"{path} is a damaged workbook; save it again, or save it as CSV.") from error


def _lines(path: Path, sheet: Any, rows_left: Iterator[int]) -> Iterator[str]:
    """One for each row, so that they keep their numbers."""
    sheet.reset_dimensions()  # some programs state them wrongly
    blank = None  # the library gives one object for every row that the sheet lacks
    for row in sheet.iter_rows(max_col=MAX_COLUMNS):
        if next(rows_left, None) is None:
            raise FieldlogError(
                f"{path} is over the limit of {MAX_ROWS:,} rows; save the log's sheet as CSV."
            )
        if row is blank or not (used := [at for at, cell in enumerate(row) if cell.value is not None]):
            blank = row
            yield "\n"
            continue
        line = io.StringIO()
        csv.writer(line, quoting=csv.QUOTE_ALL, lineterminator="\n").writerow(map(_text, row[: used[-1] + 1]))
        yield line.getvalue()


def _text(cell: Any) -> str:
    match value := cell.value:
        case None:
            return ""
        case datetime() if value.year < 1950:  # 1405 typed into a cell that is laid out as a time
            days = (value - _DAY_ZERO).days
            return f"{value + _HALF_A_SECOND:%H:%M:%S}" if value.time() != time() else str(days - (days < 61))
        case datetime():
            has_a_time = value.time() != time() or "h" in cell.number_format.lower()
            return f"{value + _HALF_A_SECOND:%Y-%m-%d %H:%M:%S}" if has_a_time else f"{value:%Y-%m-%d}"
        case time():
            return f"{datetime.combine(_DAY_ZERO, value) + _HALF_A_SECOND:%H:%M:%S}"
        case timedelta():
            return f"{_DAY_ZERO + value + _HALF_A_SECOND:%H:%M:%S}"
        case float() | int() if cell.number_format == "0.00" and value < 24:  # 14.10 may be a time
            return f"{value:.2f}" if round(value, 2) == value else f"{value:.12g}"
        case float():
            return f"{value:.12g}"
    return one_line(str(value))[:1000]

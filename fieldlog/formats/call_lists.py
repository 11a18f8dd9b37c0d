"""Lists of calls: registered colleges, MASTER.SCP and N1MM+ call history."""

import re
from pathlib import Path

from fieldlog.formats.spreadsheet import find_table
from fieldlog.geo.grid import is_grid
from fieldlog.model.callsign import is_call
from fieldlog.model.errors import FieldlogError
from fieldlog.model.text import code, read_text

_HISTORY_COLUMNS = {
    "CALL": "call",
    "CALLSIGN": "call",
    "NAME": "name",
    "LOC1": "grid",
    "GRID": "grid",
    "STATE": "state",
    "SECT": "section",
    "EXCH1": "exchange",
    "QTH": "exchange",
    "USERTEXT": "remark",
    "MISC": "misc",
}
# N1MM+'s columns when a file has no !!Order!! line.
_DEFAULT_ORDER = "Call,Name,Loc1,Loc2,Sect,State,CK,BirthDate,Exch1,Misc,Power,CqZone,ITUZone,UserText"
_MOVING = re.compile(r"\b(?:MOBILE|ROVER|ROVING|PORTABLE)\b|(?:^|\s)/[MRP]\b")


def _without_comments(text: str) -> str:
    return re.sub(r'(?m)^[ \t"]*#.*$', "", text)


def read_colleges(path: Path) -> tuple[str, ...]:
    """Every call in the file, however it is laid out, so a list pasted from the sponsor's page will do."""
    words = re.findall("[A-Z0-9/]+", code(_without_comments(read_text(path))))
    calls = tuple(
        dict.fromkeys(w for w in words if len(w) < 20 and is_call(w) and not (len(w) == 6 and is_grid(w)))
    )
    if not calls:
        raise FieldlogError(f"{path} has no call signs in it; list the registered colleges' calls.")
    return calls


def read_partial_calls(path: Path) -> str:
    """The calls of a MASTER.SCP, each between newlines: one string is small, and quick to search."""
    text = _without_comments(read_text(path))
    text = text.upper() if text.isascii() else code(text)
    return "\n" + re.sub(r"[^A-Z0-9/]+", "\n", re.sub(r"VER[0-9]{8}", "", text)).strip() + "\n"


def read_call_history(path: Path) -> dict[str, dict[str, str]]:
    """By call, as it is signed: any of name, grid, state, section, exchange and moving."""
    text = re.sub(r'(?im)^[ \t"]*!!order!![ \t"]*[,;\t|]', "", _without_comments(read_text(path)))

    def columns_in(table: str) -> dict[str, dict[str, str]] | None:
        sheet = find_table(
            table, lambda h: _HISTORY_COLUMNS.get(h, ""), lambda c: "call" in c and len(c - {""}) > 1
        )
        if not sheet:
            return None
        rows = ({name: code(cell) for name, cell in row.cells.items()} for row in sheet.rows())
        return {row["call"]: _marked(row) for row in rows if is_call(row.get("call", "")[:20])}

    separator = max(",;\t", key=text.count)
    history = columns_in(text) or columns_in(_DEFAULT_ORDER.replace(",", separator) + "\n" + text)
    if not history:
        raise FieldlogError(f"{path} has no calls in it; a call history file has lines such as K1AAA,LEE.")
    return history


def _marked(row: dict[str, str]) -> dict[str, str]:
    """The files have no column for it, so their keepers write MOBILE wherever there is room."""
    marked = [key for key, text in row.items() if key != "call" and _MOVING.search(text)]
    facts = {key: text for key, text in row.items() if key not in ("remark", "misc", *marked)}
    return facts | {"moving": "yes"} if marked else facts

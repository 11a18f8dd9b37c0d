"""A paper log typed into a spreadsheet."""

import re
from collections.abc import Iterator
from datetime import timedelta
from functools import lru_cache
from itertools import pairwise

from fieldlog.formats.dates import is_past_midnight, time_of_day
from fieldlog.formats.raw import RawLog, RawQso, Remark
from fieldlog.formats.spreadsheet import find_table
from fieldlog.model.errors import FieldlogError
from fieldlog.model.text import letters

_COLUMNS = {
    "date": "DATE QSODATE DAY DATETIME TIMESTAMP DATEANDTIME",
    "time": "TIME TIMEON QSOTIME UTC GMT ZULU",
    "band": "BAND BANDM",
    "frequency": "FREQ FREQUENCY QRG KHZ FREQKHZ FREQUENCYKHZ FREQBAND BANDFREQ",
    "mhz": "MHZ FREQMHZ FREQUENCYMHZ BANDMHZ",
    "mode": "MODE MO",
    "call": "CALL CALLSIGN STATION STATIONWORKED WORKED CALLWORKED",
    "operator": "OPERATOR OP",
    "satellite": "SATELLITE SAT",
    "satellite_name": "SATELLITENAME SATNAME",
    "propagation": "PROPAGATION PROPMODE",
    "submode": "SUBMODE",
    "excluded": "EXCLUDED",
    "lat": "LAT LATITUDE",
    "lon": "LON LONGITUDE",
    "note": "NOTE NOTES COMMENT COMMENTS REMARKS",
    "contest": "CONTEST CONTESTID",
    "my_call": "STATIONCALLSIGN",
    "my_station": "MYSTATION",
    "my_power": "MYPOWER",
}
_PARTS = {
    "": "EXCH EXCHANGE INFO",
    "_call": "CALL CALLSIGN",
    "_rst": "RST RS REPORT SIGNALREPORT SIGNAL",
    "_serial": "SERIAL NR NO NUM NUMBER SERIALNUMBER SERIALNO",
    "_name": "NAME",
    "_location": "LOCATION LOC QTH STATEPROVINCE STATEPROV STATEPROVINCEDX STATEPROVDX SPC "
    "COUNTYSTATE STATECOUNTY CNTYSTATE STATECNTY",
    "_county": "COUNTY CNTY",
    "_state": "STATE PROVINCE",
    "_grid": "GRID GRIDSQUARE LOCATOR GRIDLOCATOR",
}
_SIDES = {"sent": "SENT SNT MY TX OWN OUR S FROM", "received": "RECEIVED RCVD RECD RECV THEIR HIS RX DX R"}
# A paper log writes these once, and leaves the lines below blank or dittoed until they change.
_CARRIED = ("date", "mode", "my_call", "sent_location", "sent_county", "sent_grid", "sent_name")
_TUNING = ("band", "frequency", "mhz")
_DERIVED = re.compile("|NO|QSO|QSONO|PTS|POINTS|SCORE|DUPE|REASON|(NEW)?MULT(IPLIER)?S?")
_DITTO = ('"', "''", "'", "\u3003", "\u201d")
_TITLE_TAGS = {"CALL": "CALLSIGN", "CALLSIGN": "CALLSIGN", "CONTEST": "CONTEST", "POWER": "CATEGORY-POWER"}
# What a title says of every line below it.
_TITLE_FIELDS = {"DATE": "date", "BAND": "band", "MODE": "mode"}
_TITLE_FIELDS |= dict.fromkeys(("COUNTY", "MYCOUNTY", "QTH", "MYQTH", "GRID", "MYGRID"), "sent_location")


def _headings() -> dict[str, str]:
    names: dict[str, str] = {}
    for part, part_words in _PARTS.items():
        names |= dict.fromkeys(part_words.split(), f"received{part}")
        for side, side_words in _SIDES.items():
            name = {"sent_call": "my_call", "received_call": "call"}.get(side + part, side + part)
            for marker in side_words.split():
                names |= {h: name for word in part_words.split() for h in (marker + word, word + marker)}
    names |= {"SENT": "sent", "SNT": "sent", "RECEIVED": "received", "RCVD": "received", "RECD": "received"}
    # A bare No. numbers the sheet's lines.
    del names["NO"]
    return names | {word: name for name, words in _COLUMNS.items() for word in words.split()}


_HEADINGS = _headings()


@lru_cache(maxsize=1024)
def _column(heading: str) -> str:
    return _HEADINGS.get(heading) or _HEADINGS.get(re.sub("UTC|GMT|ZULU|Z$|YYYYMMDD|HHMM", "", heading), "")


def read_csv(text: str, name: str) -> RawLog | None:
    """None if no row looks like the headings of a log."""
    sheet = find_table(text, _column, lambda columns: "call" in columns and bool(columns & {"date", "time"}))
    if not sheet:
        return None
    _name_both_sides(sheet.columns)
    while sheet.columns.count("note") > 1:
        sheet.columns[sheet.columns.index("note")] = ""
    if twice := next((c for c in sheet.columns if c and sheet.columns.count(c) > 1), None):
        what = twice.replace("_", " ")
        cure = "head one Sent and the other Received" if twice.startswith("received") else "rename one"
        raise FieldlogError(f"{name} has two columns for the {what.removeprefix('received ')}; {cure}.")
    log = RawLog(name, "CSV")
    unread = [heading for heading, column in zip(sheet.headings, sheet.columns, strict=True) if not column]
    if unread := [heading for heading in unread if not _DERIVED.fullmatch(letters(heading))]:
        log.warnings.append(f"{name}: these columns were not read: {', '.join(unread)[:200]}.")
    titles = dict(pair for cells in sheet.titles() for pair in _labelled(cells))
    last_time: timedelta | None = None
    log.tags = {_TITLE_TAGS[label]: [value] for label, value in titles.items() if label in _TITLE_TAGS}
    above = {_TITLE_FIELDS[label]: value for label, value in titles.items() if label in _TITLE_FIELDS}
    if {"sent", "sent_county", "sent_grid"} & set(sheet.columns):
        above.pop("sent_location", "")
    for row in sheet.rows():
        if _column(letters(row.cells.get("call", ""))) == "call":
            continue  # the headings again, at the top of a new page
        if ":" in row.text and (said := _subheading(list(row.cells.values()))):
            stale = (*(_TUNING if "band" in said else ()), *(("days_later",) if "date" in said else ()))
            above = {key: cell for key, cell in above.items() if key not in stale} | said
            last_time = None if "date" in said else last_time
            continue
        remarks: list[Remark] = []
        fields = {key: above.get(key, "") if cell in _DITTO else cell for key, cell in row.cells.items()}
        if "call" in fields:
            time = time_of_day(fields.get("time", ""))
            is_next_day = time is not None and last_time is not None and is_past_midnight(last_time - time)
            last_time = last_time if time is None else time
            if "date" not in row.cells or row.cells["date"] in _DITTO:
                fields["days_later"] = str(int(above.get("days_later", 0)) + is_next_day)
                if fields["days_later"] != "0" and "date" in above:
                    remarks.append(("a blank date after midnight was taken to be the next day", ""))
            carried = _CARRIED + (() if fields.keys() & _TUNING else _TUNING)
            # Our own export leaves blank only what is unknown.
            fields = {
                key: above[key] for key in carried if key in above and "my_station" not in fields
            } | fields
            above = fields
        fault = "it has more cells than there are headings" if row.overflows else ""
        log.add(RawQso(row.line, row.text, fields, fault=fault, remarks=remarks))
    return log


def _labelled(cells: list[str]) -> Iterator[tuple[str, str]]:
    """From `Call: W0ABC`, in one cell or two."""
    pieces = [piece.strip() for cell in cells for piece in cell.split(":", 1) if piece.strip()]
    for label, value in pairwise(pieces):
        if letters(value) not in _TITLE_TAGS | _TITLE_FIELDS:
            yield letters(label), value


def _subheading(cells: list[str]) -> dict[str, str]:
    """A row such as `Band: 40m`, which holds for those below it."""
    pairs = list(_labelled(cells)) if len(cells) < 3 else []
    return {_TITLE_FIELDS[label]: value for label, value in pairs if label in _TITLE_FIELDS}


def _name_both_sides(columns: list[str]) -> None:
    """A sheet copied from a Cabrillo template has `call ... call ...`: first what was sent."""
    calls = [at for at, name in enumerate(columns) if name == "call"]
    if len(calls) == 2:
        columns[calls[0]] = "my_call"
        for at in range(calls[0] + 1, len(columns)):
            old, new = ("received", "sent") if at < calls[1] else ("sent", "received")
            columns[at] = columns[at].replace(old, new)
        # With an Exch column after it, a bare Snt or Rcvd can only be the report.
        for side in ("sent", "received"):
            if columns.count(side) == 2 and f"{side}_rst" not in columns:
                columns[columns.index(side)] = f"{side}_rst"

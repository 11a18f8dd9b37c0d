"""ADIF's ADI form, including files whose lengths count bytes and whose last record is unfinished."""

import re
from collections.abc import Iterator

from fieldlog.formats.adif_writer import APP_PREFIX
from fieldlog.formats.raw import RawLog, RawQso, Remark

_TAG = re.compile(r"<\s?([A-Za-z][A-Za-z0-9_]{0,80})\s?(?::\s?([0-9]{1,7})\s?(?::[A-Za-z]?)?)?>")
_CLEAN_END = re.compile(r"[ \t\n]{0,200}(?:<|//|\Z)")
_SIGNS = re.compile(r"<(?:call|qso_date|adif_ver):[0-9]+(?::[a-z])?>", re.IGNORECASE)
LONGEST_VALUE, MOST_FIELDS = 10_000, 500
_UNCLAIMED = re.compile("APP_.*_(?:(?:IS)?CLAIMEDQSO=(?:0|N|NO|FALSE)|X_?QSO=(?:1|Y|YES|TRUE))")
_FIELDS = {
    "call": "CALL",
    "date": "QSO_DATE",
    "time": "TIME_ON",
    "date_off": "QSO_DATE_OFF",
    "time_off": "TIME_OFF",
    "mode": f"MODE {APP_PREFIX}MODE",
    "submode": "SUBMODE",
    "band": "BAND",
    "mhz": "FREQ",
    "my_call": "STATION_CALLSIGN OPERATOR",
    "operator": "OPERATOR",
    "contest": "CONTEST_ID",
    "sent_rst": "RST_SENT",
    "received_rst": "RST_RCVD",
    "sent_serial": "STX N3FJP_SERIAL_NO_SENT",
    "received_serial": "SRX N3FJP_SERIAL_NO_RCVD",
    "sent_name": "MY_NAME MY_NAME_INTL",
    "received_name": "NAME NAME_INTL",
    "sent": "STX_STRING",
    "received": "SRX_STRING APP_N1MM_EXCHANGE1",
    "received_location": "N3FJP_SPCNUM",
    "sent_section": "MY_ARRL_SECT",
    "received_section": "ARRL_SECT",
    "sent_county": "MY_CNTY",
    "received_county": "CNTY",
    "sent_state": "MY_STATE",
    "received_state": "STATE VE_PROV",
    "sent_grid": "MY_GRIDSQUARE",
    "sent_as_logged": f"{APP_PREFIX}MY_QTH",
    "received_as_logged": f"{APP_PREFIX}QTH",
    "received_grid": "GRIDSQUARE",
    "note": "COMMENT NOTES COMMENT_INTL NOTES_INTL",
    "sent_grids": "MY_VUCC_GRIDS",
    "received_grids": "VUCC_GRIDS",
    "propagation": "PROP_MODE",
    "satellite_name": "SAT_NAME",
    "heard_only": "SWL",
    "complete": "QSO_COMPLETE",
    "excluded": f"{APP_PREFIX}EXCLUDED",
}
_NEEDED = {name for ours, theirs in _FIELDS.items() if ours != "note" for name in theirs.split()}


def adif_starts_at(text: str) -> int | None:
    return match.start() if (match := _SIGNS.search(text)) else None


def read_adif(text: str, name: str) -> RawLog:
    log = RawLog(name, "ADIF")
    record: dict[str, str] = {}
    start, line, counted_to = 0, 1, 0

    remarks: list[Remark] = []

    def finish(end: int, is_closed: bool) -> None:
        nonlocal line, counted_to
        line, counted_to = line + text.count("\n", counted_to, start), start
        if not is_closed:
            remarks.append(("a record has no <EOR>, and may have been cut short", ""))
        written = " ".join(text[start : min(end, start + 2000)].split())
        log.add(RawQso(line, written, record_fields(record), remarks=remarks[:]))
        record.clear()
        remarks.clear()

    for at, tag, value, length in _tags(text):
        if tag == "EOH":
            add_header(log, record)
            record.clear()
            remarks.clear()
        elif tag == "EOR":
            if record:
                finish(at, True)
        elif value is not None:
            if tag in ("CALL", "QSO_DATE") and tag in record:  # an <EOR> was lost
                finish(at, False)
            start = start if record else at
            if tag in _NEEDED and record.get(tag, "").upper() not in ("", value.strip().upper()):
                remarks.append(("a field is given twice, so the later was taken", f"{tag} {value.strip()}"))
            if len(record) < MOST_FIELDS:
                record[tag] = value.strip()
            if value.isascii() and len(value.strip()) != length and tag in _NEEDED and len(value) != length:
                remarks.append(
                    ("a field's length is wrong, so it was read by its look", f"{tag} {value.strip()}")
                )
    if record and (log.qsos or record.keys() & _NEEDED):
        finish(len(text), False)
    return log


def _tags(text: str) -> Iterator[tuple[int, str, str | None, int]]:
    """Where each is, its name, its value, and the length that it claims."""
    at = 0
    while match := _TAG.search(text, at):
        at = match.end()
        value = None if match[2] is None else _value(text, at, min(int(match[2]), LONGEST_VALUE))
        at += len(value or "")
        yield match.start(), match[1].upper(), value, int(match[2] or 0)


def _value(text: str, at: int, length: int) -> str:
    value = text[at : at + length]
    if not value.isascii():
        by_bytes = value.encode(errors="replace")[:length].decode(errors="ignore")
        if _CLEAN_END.match(text, at + len(by_bytes)):
            return by_bytes
    if len(value) == length and _CLEAN_END.match(text, at + length):
        return value
    # The length is wrong, so the next tag ends the value. Text on a later line is a comment.
    following = _TAG.search(text, at, at + length + 200)
    if following and following.start() < at + length:
        return text[at : following.start()]
    rest = re.match(r"[^\s<]{0,200}", text[at + length : at + length + 200])
    return value + (rest[0] if rest else "")


def add_header(log: RawLog, fields: dict[str, str]) -> None:
    for name, value in fields.items():
        if name.startswith(f"{APP_PREFIX}UNREAD"):
            log.add(RawQso(1, value, fault="it could not be read when it was first imported"))
        elif name.startswith(APP_PREFIX):
            log.tags[name.removeprefix(APP_PREFIX).replace("_", "-")] = [value]


def record_fields(record: dict[str, str]) -> dict[str, str]:
    fields = {
        ours: value
        for ours, theirs in _FIELDS.items()
        if (value := next(filter(None, map(record.get, theirs.split())), ""))
    }
    if any(
        _UNCLAIMED.fullmatch(f"{name}={value.upper()}")
        for name, value in record.items()
        if name[:4] == "APP_"
    ):
        fields["unclaimed"] = "yes"
    for ours, theirs in (("lat", "MY_LAT"), ("lon", "MY_LON")):
        if match := re.fullmatch(r"([NSEW])([0-9]{3}) ([0-9]{2}\.[0-9]+)", record.get(theirs, "").upper()):
            fields[ours] = str((int(match[2]) + float(match[3]) / 60) * (-1 if match[1] in "SW" else 1))
    return fields

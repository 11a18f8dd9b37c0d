"""ADIF's ADI form, including files whose lengths count bytes and whose last record is unfinished."""

import re
from collections.abc import Iterator

from fieldlog.formats.adif_writer import APP_PREFIX
from fieldlog.formats.raw import RawLog, RawQso
from fieldlog.model.mode import mode_named

_TAG = re.compile(r"<\s?([A-Za-z][A-Za-z0-9_]{0,80})\s?(?::\s?([0-9]{1,7})\s?(?::[A-Za-z]?)?)?>")
_CLEAN_END = re.compile(r"[ \t\n]{0,200}(?:<|//|\Z)")
_SIGNS = re.compile(r"<(?:call|qso_date|adif_ver):[0-9]+(?::[a-z])?>", re.IGNORECASE)
_LONGEST_VALUE = 10_000
_FIELDS = {
    "call": "CALL",
    "date": "QSO_DATE",
    "time": "TIME_ON TIME_OFF",
    "band": "BAND",
    "mhz": "FREQ",
    "my_call": "STATION_CALLSIGN OPERATOR",
    "operator": "OPERATOR",
    "contest": "CONTEST_ID",
    "sent_rst": "RST_SENT",
    "received_rst": "RST_RCVD",
    "sent_serial": "STX",
    "received_serial": "SRX",
    "sent_name": "MY_NAME",
    "received_name": "NAME",
    "sent": "STX_STRING",
    "received": "SRX_STRING APP_N1MM_EXCHANGE1",
    "sent_county": "MY_CNTY",
    "received_county": "CNTY",
    "sent_state": "MY_STATE",
    "received_state": "STATE VE_PROV",
    "sent_grid": "MY_GRIDSQUARE",
    "sent_as_logged": f"{APP_PREFIX}MY_QTH",
    "received_as_logged": f"{APP_PREFIX}QTH",
    "received_grid": "GRIDSQUARE",
    "note": "COMMENT NOTES",
    "excluded": f"{APP_PREFIX}EXCLUDED",
}


def adif_starts_at(text: str) -> int | None:
    return match.start() if (match := _SIGNS.search(text)) else None


def read_adif(text: str, name: str) -> RawLog:
    log = RawLog(name, "ADIF")
    record: dict[str, str] = {}
    start, line, counted_to = 0, 1, 0

    def finish(end: int) -> None:
        nonlocal line, counted_to
        line, counted_to = line + text.count("\n", counted_to, start), start
        log.add(RawQso(line, " ".join(text[start : min(end, start + 2000)].split()), _fields(record)))
        record.clear()

    for at, tag, value in _tags(text):
        if tag == "EOH":
            _header(log, record)
            record.clear()
        elif tag == "EOR":
            if record:
                finish(at)
        elif value is not None:
            if tag in ("CALL", "QSO_DATE") and tag in record:  # an <EOR> was lost
                finish(at)
            start = start if record else at
            if len(record) < 500:
                record[tag] = value.strip()
    if record:
        finish(len(text))
    return log


def _tags(text: str) -> Iterator[tuple[int, str, str | None]]:
    at = 0
    while match := _TAG.search(text, at):
        at = match.end()
        value = None if match[2] is None else _value(text, at, min(int(match[2]), _LONGEST_VALUE))
        at += len(value or "")
        yield match.start(), match[1].upper(), value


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


def _header(log: RawLog, fields: dict[str, str]) -> None:
    for name, value in fields.items():
        if name.startswith(f"{APP_PREFIX}UNREAD"):
            log.add(RawQso(1, value, fault="it could not be read when it was first imported"))
        elif name.startswith(APP_PREFIX):
            log.tags[name.removeprefix(APP_PREFIX).replace("_", "-")] = [value]


def _fields(record: dict[str, str]) -> dict[str, str]:
    fields = {
        ours: value
        for ours, theirs in _FIELDS.items()
        if (value := next(filter(None, map(record.get, theirs.split())), ""))
    }
    modes = [record[name] for name in ("SUBMODE", "MODE", f"{APP_PREFIX}MODE") if record.get(name)]
    # ADIF lists dozens of modes. Those that are neither CW nor voice all carry data.
    other = "SSB" if "DIGITALVOICE" in map(str.upper, modes) else "DIGI" if modes else ""
    fields["mode"] = next((mode for mode in modes if mode_named(mode)), other)
    fields["satellite"] = "yes" if record.get("PROP_MODE", "").upper() == "SAT" else ""
    for ours, theirs in (("lat", "MY_LAT"), ("lon", "MY_LON")):
        if match := re.fullmatch(r"([NSEW])([0-9]{3}) ([0-9]{2}\.[0-9]+)", record.get(theirs, "").upper()):
            fields[ours] = str((int(match[2]) + float(match[3]) / 60) * (-1 if match[1] in "SW" else 1))
    return fields

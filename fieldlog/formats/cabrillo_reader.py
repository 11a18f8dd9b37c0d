"""Cabrillo 2 and 3, as loggers write it and as people then edit and e-mail it."""

import re

from fieldlog.formats.cabrillo_writer import MISSING, UNREAD_TAG
from fieldlog.formats.raw import RawLog, RawQso
from fieldlog.formats.written_exchange import has_a_report_too, without_reports
from fieldlog.geo.grid import is_grid
from fieldlog.model.band import band_named
from fieldlog.model.callsign import is_call, resembles_call
from fieldlog.model.errors import FieldlogError
from fieldlog.model.mode import mode_named
from fieldlog.model.qso import LEFT_OVER
from fieldlog.model.text import code, each_line
from fieldlog.scoring.exchange import read_exchange
from fieldlog.scoring.rules import Rules

_START = re.compile(r"^[ \t>\xa0]*START[-_ ]?OF[-_ ]?LOG", re.IGNORECASE | re.MULTILINE)
_QSO_LINE = re.compile(r"^[ \t>\xa0]*QSO ?:", re.IGNORECASE | re.MULTILINE)
_TAG = re.compile(r"([A-Za-z][-_A-Za-z0-9]{1,40}) ?:(.*)")
_DATE = re.compile(r"[0-9]{1,4}[-/.][0-9A-Z]{1,3}[-/.][0-9]{1,4}|[12][0-9]{7}")
_LOOKS_LIKE_A_QSO = re.compile(r"\b[0-9]{4}-[0-9]{2}-[0-9]{2} +[0-9]{4} +\S+ +\S+ +\S")
_NEXT_QSO = re.compile(r"(?<!X-)QSO:(?= \S+ \S+ [0-9]{4}-)")  # where a line ending was lost
_MOST_HEADER_LINES = 10_000


def is_cabrillo(text: str) -> bool:
    return bool(_START.search(text) or _QSO_LINE.search(text))


def read_cabrillo(text: str, name: str) -> RawLog:
    log, start = RawLog(name, "Cabrillo"), _START.search(text)
    first_line = text.count("\n", 0, start.start()) + 1 if start else 1
    ended, header_lines = False, 0
    for number, raw in enumerate(each_line(text), 1):
        line = " ".join(raw[:2000].split()).lstrip("> ")
        if not line:
            continue
        match = _TAG.fullmatch(line)
        tag, value = (match[1].upper().replace("_", "-"), match[2].strip()) if match else ("", "")
        inside = number >= first_line and not ended
        if tag in ("QSO", "X-QSO"):
            for each in _NEXT_QSO.split(value):
                log.add(_qso(number, line, each, excluded=tag == "X-QSO"))
        elif tag == UNREAD_TAG:
            log.add(RawQso(number, value, fault="it could not be read when it was first imported"))
        elif inside and not line.startswith("#") and _is_stray_qso(tag, line):
            log.add(RawQso(number, line, fault="it does not begin with QSO:"))
        elif line.upper().startswith(("END-OF-LOG", "START-OF-LOG")):
            ended = line.upper().startswith("END")
        elif inside and (header_lines := header_lines + 1) < _MOST_HEADER_LINES:
            if tag:
                log.tags.setdefault(tag, []).append(value)
            elif start and log.qsos and not line.startswith("#"):
                log.add(RawQso(number, line, fault="it is neither a header nor a QSO"))
            elif start and not line.startswith("#"):
                log.warnings.append(f"{name} line {number} is not a header line: {line[:60]!r}.")
    if not start and not (log.tag("CALLSIGN") or any(_in_order(qso) for qso in log.qsos)):
        raise FieldlogError(
            f"{name} is not Cabrillo: it has no START-OF-LOG line and its QSO lines are laid out another "
            "way; export it again, or save it as CSV with a heading on each column."
        )
    if start and not ended:
        log.warnings.append(f"{name} has no END-OF-LOG line, so it may have been cut short.")
    return log


def _is_stray_qso(tag: str, line: str) -> bool:
    prose = tag.startswith(("SOAPBOX", "OFFTIME", "X-", "HQ-"))
    return not prose and bool(_LOOKS_LIKE_A_QSO.search(line))


def _in_order(qso: RawQso) -> bool:
    return not qso.fault and "-" in qso.fields["date"]


def _qso(number: int, line: str, value: str, excluded: bool) -> RawQso:
    words = code(value).split()
    at = next((i for i, word in enumerate(words[:4]) if i and _DATE.fullmatch(word)), None)
    if at is None or len(words) < at + 3:
        return RawQso(number, line, fault="it has no date" if at is None else "it is cut short")
    mode = words[at - 1] if at > 1 or mode_named(words[0]) else ""
    frequency = " ".join(words[: at - bool(mode)])
    fields = {
        "band" if band_named(frequency) else "frequency": frequency,
        "mode": mode,
        "date": words[at],
        "time": words[at + 1],
        "excluded": "yes" if excluded else "",
    }
    return RawQso(number, line, fields, words[at + 2 :])


def sort_words(rules: Rules, words: list[str]) -> dict[str, str]:
    """Fields for a line's calls and exchanges, found by what they look like when some are missing."""
    columns = rules.columns
    expected = sum(column.side == "sent" for column in columns)
    reports = 2 if has_a_report_too(rules, words[1 : expected + 1]) else 0
    if len(words) > len(columns) + reports and words[-1] in ("0", "1"):
        words = words[:-1]  # the transmitter number of a multi-two entry

    def likeness(at: int) -> tuple[bool, int]:
        sure = is_call(words[at]) and not (rules.places.grid_in(words[at]) and at != expected)
        return sure, -abs(at - expected)

    calls = [at for at in range(1, min(len(words), 12)) if resembles_call(words[at])]
    calls = [at for at in calls if likeness(at)[0] or not is_grid(words[at])]
    if not calls and len(words) != len(columns):
        return {}
    theirs, mine = max(calls, key=likeness, default=expected), words[0]
    fields = {"my_call": mine, "call": words[theirs]}
    sent, received = without_reports(rules, words[1:theirs], words[theirs + 1 :])
    for side, call, said in (("sent", mine, sent), ("received", words[theirs], received)):
        parts = [column.part for column in columns if column.side == side and column.part != "call"]
        if len(said) == len(parts) and _in_their_columns(rules, parts, said):
            fields |= {f"{side}_{p}": "" if w == MISSING else w for p, w in zip(parts, said, strict=True)}
        else:
            reading = read_exchange(parts, rules.places, call, [word for word in said if word != MISSING])
            fields |= {f"{side}_{part}": reading.exchange.get(part) for part in parts}
            if reading.left_over:
                fields["note"] = reading.note + fields.get("note", "").replace(LEFT_OVER, " ")
    return fields


def _in_their_columns(rules: Rules, parts: list[str], words: list[str]) -> bool:
    """`NEW YORK` with no serial number is two words, like `12 NY`; only their look tells them apart."""
    if "name" in parts and MISSING not in words and rules.places.spelled_out(" ".join(words)):
        return False
    pairs = [(part, word) for part, word in zip(parts, words, strict=True) if word != MISSING]
    return all(any(map(str.isdigit, word)) for part, word in pairs if part in ("rst", "serial"))

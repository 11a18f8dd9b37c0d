"""A log is a list of records that only grows. Each is one line of JSON that ends in its own checksum.

The same lines are the rows of the SQLite file and the text of the mirror, so copies merge by union, and whole
lines can be picked out of a damaged file.
"""

import json
import re
import zlib
from collections.abc import Iterator
from dataclasses import fields
from datetime import datetime
from typing import Any

from fieldlog.model.entry import Claim, ContestEntry
from fieldlog.model.mode import Mode
from fieldlog.model.qso import Exchange, Qso

Record = dict[str, Any]
# How a line of each of these kinds begins. A state is kept only in emergency copies.
LOG_RECORD, STATE_RECORD, _TRACK_RECORD = (f'{{"record":"{kind}"' for kind in ("log", "state", "track"))
_TAIL = len(',"crc":"00000000"}')
_IN_WRECKAGE = re.compile(rb'\{"record":"(?:(?!\{"record":")[ -~])*?,"crc":"[0-9a-f]{8}"\}')
_QSO_FIELDS = [field.name for field in fields(Qso)]
_PARTS = [field.name for field in fields(Exchange)]
_ALWAYS_WRITTEN = ("band", "hz", "call")
_MODES = {mode.value: mode for mode in Mode}


def to_line(kind: str, **values: object) -> str:
    body = json.dumps({"record": kind, **values}, separators=(",", ":"), default=datetime.isoformat)[:-1]
    return f'{body},"crc":"{zlib.crc32(body.encode()):08x}"}}'


def is_whole(line: str) -> bool:
    return line[-10:-2] == f"{zlib.crc32(line[:-_TAIL].encode(errors='replace')):08x}"


def is_change(line: str) -> bool:
    """A QSO, an edit, a deletion or the entry's details. The track is nothing to warn the operator of."""
    return not line.startswith(_TRACK_RECORD)


def lines_in(content: bytes) -> Iterator[str]:
    """Every undamaged record, whatever lies around it."""
    return filter(is_whole, (match[0].decode() for match in _IN_WRECKAGE.finditer(content)))


def qso_values(qso: Qso) -> Record:
    values = {name: getattr(qso, name) for name in _QSO_FIELDS}
    for side in ("sent", "received"):
        values[side] = {part: text for part in _PARTS if (text := getattr(values[side], part))}
    blank = {name for name, value in values.items() if value is None or value is False or value == ""}
    return {name: value for name, value in values.items() if name in _ALWAYS_WRITTEN or name not in blank}


def qso_from(values: Record) -> Qso:
    values["time"] = datetime.fromisoformat(values["time"])
    values["mode"] = _MODES[values["mode"]]
    values["sent"], values["received"] = Exchange(**values["sent"]), Exchange(**values["received"])
    return Qso(**values)


def entry_from(values: Record) -> ContestEntry:
    values = {name: tuple(value) if isinstance(value, list) else value for name, value in values.items()}
    values["claims"] = tuple(Claim(c["bonus"], datetime.fromisoformat(c["time"])) for c in values["claims"])
    values["start"] = values["start"] and datetime.fromisoformat(values["start"])
    return ContestEntry(**values)

"""A log is a set of records that only grows. Each is one line of JSON that ends in its own checksum.

The same lines are the rows of the SQLite file, the text of the mirror and what positions send each other. So
copies merge by union, and whole lines can be picked out of a damaged file. docs/files.md has the format.
"""

import json
import re
import zlib
from collections.abc import Iterator
from dataclasses import fields
from datetime import datetime
from typing import Annotated, Any

import msgspec

from fieldlog.model.entry import ContestEntry
from fieldlog.model.qso import Exchange, Qso

Values = dict[str, Any]
_Count = Annotated[int, msgspec.Meta(ge=0, le=2**53)]


class Record(msgspec.Struct, tag_field="record", kw_only=True, gc=False):
    """Format 1's have no writer, and their clock of 0 puts them before all others."""

    writer: str = ""
    seq: _Count = 0
    clock: _Count = 0
    revision: _Count = 0  # format 1's order among the records of one QSO or entry
    at: str = ""  # when it was made, by a clock that may be wrong
    crc: str
    line: int = 0  # its place in this copy's Log.lines

    @property
    def order(self) -> tuple[int, str, int, int, str, str]:
        """The same in every copy."""
        return self.clock, self.writer, self.seq, self.revision, self.at, self.crc


class QsoRecord(Record, tag="qso"):
    """An edit holds the whole QSO too, in case the first record is lost. Only what it `changed` counts."""

    qso: Qso
    changed: tuple[str, ...] | None = None
    after: tuple[str, ...] = ()  # the checksums of the edits that its writer had seen
    deleted: bool = False
    outside: str | None = None  # a series of serial numbers that began while its number was in hand

    @property
    def is_edit(self) -> bool:
        return self.changed is not None or self.revision > 1


class EntryRecord(Record, tag="entry"):
    entry: ContestEntry
    was: Values | None = None  # the fields that it changed, as they were


class RulesRecord(Record, tag="rules"):
    contest: str
    text: str


class LogRecord(Record, tag="log"):
    id: Annotated[str, msgspec.Meta(pattern=r"^[0-9a-f]{8,40}\Z")]


class TrackRecord(Record, tag="track"):
    time: datetime
    lat: float
    lon: float


class SerialRecord(Record, tag="serial"):
    next: Annotated[int, msgspec.Meta(ge=1, lt=10**7)]
    seen: dict[str, _Count] = {}  # the last `seq` of each writer whose QSOs came before it


class UndoRecord(Record, tag="undo"):
    """The records that it names no longer count, or else count again. It is no edit, and outranks none."""

    of: dict[str, tuple[str, ...]]  # checksums, by their QSO's id or else under ""
    restores: bool = False
    of_import: bool = False


class OrderRecord(Record, tag="order"):
    """Format 1's QSOs as they were logged, which their random ids do not tell."""

    first: _Count
    qsos: tuple[str, ...]


class HereRecord(Record, tag="here"):
    """Its writer was this position. It never leaves this copy's own file, backups and mirror."""


_KNOWN = (
    QsoRecord
    | EntryRecord
    | RulesRecord
    | LogRecord
    | TrackRecord
    | SerialRecord
    | UndoRecord
    | OrderRecord
    | HereRecord
)
_DECODER = msgspec.json.Decoder(_KNOWN)
_KINDS = ("qso", "entry", "rules", "log", "track", "serial", "undo", "order", "here")


def _beginning(*kinds: str) -> tuple[str, ...]:
    return tuple(f'{{"record":"{kind}"' for kind in kinds)


# A state is kept only in emergency copies.
LOG_RECORD, STATE_RECORD = _beginning("log", "state")
_OF_A_KNOWN_KIND, _LOCAL = _beginning(*_KINDS), _beginning("here", "state")
_BOOKKEEPING = _beginning("track", "order", "here")
_TAIL = len(',"crc":"00000000"}')
_IN_WRECKAGE = re.compile(rb'\{"record":"(?:(?!\{"record":")[ -~])*?,"crc":"[0-9a-f]{8}"\}')
_QSO_FIELDS = [field.name for field in fields(Qso) if field.name != "conflict"]
_PARTS = [field.name for field in fields(Exchange)]
_ALWAYS_WRITTEN = ("band", "hz", "call")


def to_line(kind: str, **values: object) -> str:
    body = json.dumps({"record": kind, **values}, separators=(",", ":"), default=datetime.isoformat)[:-1]
    return f'{body},"crc":"{zlib.crc32(body.encode()):08x}"}}'


def parse(line: str) -> Record | None:
    """None for a kind that only a later fieldlog knows. ValueError if it makes no sense."""
    try:
        record: Record = _DECODER.decode(line)
    except (msgspec.MsgspecError, RecursionError):
        try:  # a file's name can hold half a surrogate pair, which only Python's own reader takes
            values = json.loads(line)
            if not line.startswith(_OF_A_KNOWN_KIND):
                return None
            record = msgspec.convert(values, _KNOWN)
        except (msgspec.MsgspecError, RecursionError) as error:
            raise ValueError(str(error)) from error
    if not _is_sound(record, line):
        raise ValueError("a value is missing or impossible")
    return record


def _is_sound(record: Record, line: str) -> bool:
    if isinstance(record, QsoRecord):
        qso = record.qso
        return (
            f'"id":"{qso.id}"' in line  # or else each copy would make one up
            and _is_a_time(qso.time)
            and abs(qso.hz) < 10**300
            and ((qso.lat is None and qso.lon is None) or _is_on_earth(qso.lat or 0, qso.lon or 0))
        )
    if isinstance(record, TrackRecord):
        return _is_a_time(record.time) and _is_on_earth(record.lat, record.lon)
    if isinstance(record, EntryRecord):
        entry = record.entry
        times = filter(None, [entry.start, entry.spots_read, *(claim.time for claim in entry.claims)])
        return bool(entry.contest) and all(map(_is_a_time, times))
    return True


def _is_a_time(time: datetime) -> bool:
    return time.tzinfo is not None and 1 < time.year < 9999


def _is_on_earth(lat: float, lon: float) -> bool:
    return abs(lat) <= 90 and abs(lon) <= 180


def is_whole(line: str) -> bool:
    return line[-10:-2] == f"{zlib.crc32(line[:-_TAIL].encode(errors='replace')):08x}"


def is_well_formed(line: str) -> bool:
    """Whether `lines_in` would give it back from a mirror just as it is."""
    return (
        line.isascii()
        and line.isprintable()
        and line.rfind('{"record":"') == 0
        and line.find(',"crc":"') == len(line) - _TAIL
        and line.endswith('"}')
        and is_whole(line)
    )


def is_change(line: str) -> bool:
    """Something that the operator did. The track is nothing to warn of."""
    return not line.startswith(_BOOKKEEPING)


def is_track_or_order(line: str) -> bool:
    return line.startswith(_BOOKKEEPING) and not is_local(line)


def is_local(line: str) -> bool:
    """It speaks of one copy, and is given to no other."""
    return line.startswith(_LOCAL)


def lines_in(content: bytes) -> Iterator[str]:
    """Every undamaged record, whatever lies around it."""
    return filter(is_whole, (match[0].decode() for match in _IN_WRECKAGE.finditer(content)))


def qso_values(qso: Qso) -> Values:
    values = {name: getattr(qso, name) for name in _QSO_FIELDS}
    for side in ("sent", "received"):
        values[side] = {part: text for part in _PARTS if (text := getattr(values[side], part))}
    # A latitude of 0.0 is not a blank.
    return {k: v for k, v in values.items() if v or k in _ALWAYS_WRITTEN or isinstance(v, float | dict)}

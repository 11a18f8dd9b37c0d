"""The messages, to and from bytes."""

import struct
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from fieldlog.model.text import letters

_MAGIC = 0xADBCCBDA
HEARTBEAT, _STATUS, _QSO_LOGGED, CLOSED, _LOCATION = 0, 1, 5, 6, 11
_LONGEST_PERIOD = 1800
_NULL = 0xFFFFFFFF
_JULIAN_DAY_OF_1970 = 2440588


@dataclass(frozen=True, slots=True)
class LoggedQso:
    ended: datetime
    call: str
    grid: str
    hz: int
    mode: str
    report_sent: str
    report_received: str
    name: str
    began: datetime
    my_grid: str
    exchange_sent: str
    exchange_received: str
    propagation: str  # ADIF's PROP_MODE
    grid_sent: str = ""  # as its transmissions showed; `my_grid` is only what it had when it logged


@dataclass(frozen=True, slots=True)
class Status:
    their_call: str
    tx_enabled: bool
    transmitting: bool
    my_grid: str
    tx_message: str  # only from WSJT-X 2.3 on
    period: int  # seconds; 0 if it does not say


@dataclass(frozen=True, slots=True)
class Message:
    schema: int
    kind: int
    client: str
    qso: LoggedQso | None
    status: Status | None


class _Fields:
    def __init__(self, data: bytes) -> None:
        self._data, self._at = data, 0

    @property
    def ended(self) -> bool:
        return self._at >= len(self._data)

    def numbers(self, layout: str) -> tuple[int, ...]:
        values = struct.unpack_from(f">{layout}", self._data, self._at)
        self._at += struct.calcsize(f">{layout}")
        return values

    def text(self) -> str:
        if self.ended:  # older versions stop early
            return ""
        (length,) = self.numbers("I")
        if length == _NULL:
            return ""
        if length > len(self._data) - self._at:
            raise ValueError("a string runs past the end")
        self._at += length
        return self._data[self._at - length : self._at].decode(errors="replace")[:200]

    def moment(self) -> datetime:
        day, milliseconds, zone = self.numbers("qIB")
        (offset,) = self.numbers("i") if zone == 2 else (0,)
        since_1970 = timedelta(days=day - _JULIAN_DAY_OF_1970, milliseconds=milliseconds, seconds=-offset)
        return datetime(1970, 1, 1, tzinfo=UTC) + since_1970


def parse_message(data: bytes) -> Message | None:
    """None for anything that is not a whole WSJT-X message."""
    fields = _Fields(data)
    try:
        magic, schema, kind = fields.numbers("III")
        if magic != _MAGIC:
            return None
        # Each contact also comes as a "Logged ADIF" message, which is left unread.
        client, qso = fields.text(), _qso(fields) if kind == _QSO_LOGGED else None
        return Message(schema, kind, client, qso, _status(fields) if kind == _STATUS else None)
    except (struct.error, ValueError, OverflowError):
        return None


def _status(fields: _Fields) -> Status:
    _hz, _mode, their_call, _report, _tx_mode = fields.numbers("Q"), *(fields.text() for _ in range(4))
    tx_enabled, transmitting, _decoding, _rx_offset, _tx_offset = fields.numbers("BBBII")
    _my_call, my_grid, _their_grid = (fields.text() for _ in range(3))
    tx_message, period = "", 0
    with suppress(struct.error, ValueError):  # from here on its relatives differ
        _watchdog, _submode, (*_, period) = fields.numbers("B"), fields.text(), fields.numbers("BBII")
        _configuration, tx_message = fields.text(), fields.text()
    call, grid, period = their_call.upper(), my_grid.upper(), period if period <= _LONGEST_PERIOD else 0
    return Status(call, bool(tx_enabled), bool(transmitting), grid, tx_message.upper(), period)


def _qso(fields: _Fields) -> LoggedQso:
    ended, call, grid, (hz,) = fields.moment(), fields.text(), fields.text(), fields.numbers("Q")
    mode, sent, received, _power, _comments, name = (fields.text() for _ in range(6))
    began = ended if fields.ended else fields.moment()
    _operator, _my_call, my_grid, exchange_sent, exchange_received, path = (fields.text() for _ in range(6))
    return LoggedQso(
        *(
            ended,
            call,
            grid,
            hz,
            mode,
            sent,
            received,
            name,
            began,
            my_grid,
            exchange_sent,
            exchange_received,
        ),
        propagation=letters(path)[:20],
    )


def location_message(schema: int, client: str, grid: str) -> bytes:
    strings = b"".join(struct.pack(">I", len(text)) + text for text in (client.encode(), grid.encode()))
    return struct.pack(">III", _MAGIC, min(schema, 3), _LOCATION) + strings

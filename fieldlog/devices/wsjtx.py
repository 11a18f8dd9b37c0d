"""WSJT-X's UDP messages: QSOs from it, and our grid to it."""

import socket
import struct
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

from fieldlog.devices.link import UNHEARD, DeviceError, DeviceEvents, Link
from fieldlog.model.errors import reason

_MAGIC = 0xADBCCBDA
_HEARTBEAT, _QSO_LOGGED, _CLOSED, _LOCATION = 0, 5, 6, 11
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
    satellite: bool


@dataclass(frozen=True, slots=True)
class Message:
    schema: int
    kind: int
    client: str
    qso: LoggedQso | None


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
        return Message(schema, kind, fields.text(), _qso(fields) if kind == _QSO_LOGGED else None)
    except (struct.error, ValueError, OverflowError):
        return None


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
        satellite=path.upper() == "SAT",
    )


def location_message(schema: int, client: str, grid: str) -> bytes:
    strings = b"".join(struct.pack(">I", len(text)) + text for text in (client.encode(), grid.encode()))
    return struct.pack(">III", _MAGIC, min(schema, 3), _LOCATION) + strings


class Wsjtx(Link):
    def __init__(self, host: str, port: int, events: DeviceEvents = UNHEARD) -> None:
        super().__init__(events)
        self.grid = ""  # set it, and every WSJT-X that has been heard from is told
        self.clients: dict[str, tuple[Any, int]] = {}
        self._address = host, port
        self._told: dict[str, str] = {}

    def _session(self) -> None:
        family = socket.AF_INET6 if ":" in self._address[0] else socket.AF_INET
        with socket.socket(family, socket.SOCK_DGRAM) as listener:
            try:
                listener.bind(self._address)
            except OSError as error:
                raise DeviceError(
                    f"Cannot listen for WSJT-X on port {self._address[1]} ({reason(error)}); "
                    "close the other program that does, or choose another port in both."
                ) from error
            self._report("")
            listener.settimeout(0.3)
            while not self._closing.is_set():
                # Windows reports an earlier datagram's failure to arrive as a reset here.
                with suppress(TimeoutError, ConnectionResetError):
                    self._hear(*listener.recvfrom(65_536))
                grid = self.grid
                for client, (address, schema) in self.clients.items():
                    if grid and self._told.get(client) != grid:
                        listener.sendto(location_message(schema, client, grid), address)
                        self._told[client] = grid

    def _hear(self, data: bytes, sender: Any) -> None:
        message = parse_message(data)
        if not message:
            return
        if message.kind == _CLOSED:
            self.clients.pop(message.client, None)
        elif len(self.clients) < 10 or message.client in self.clients:
            self.clients[message.client] = sender, message.schema
        if message.kind in (_HEARTBEAT, _CLOSED):  # UDP loses messages, and WSJT-X forgets when it restarts
            self._told.pop(message.client, None)
        if message.qso:
            self._events.logged_qso(message.qso)

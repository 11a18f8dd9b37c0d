"""Datagrams to any number of addresses. Each has a thread, so that a slow name holds up no other."""

import socket
import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from fieldlog.devices.specs import Spec
from fieldlog.model.bugs import bug_file, record_bug
from fieldlog.model.errors import reason

_MOST_WAITING = 500
_STALE_SECONDS = 10
_FULL_BUFFER_SECONDS = 1
# A listener that writes each to a database must keep up, and its buffer holds only a few dozen.
_GAP_SECONDS, _BURST = 0.02, 20


class _Datagram(NamedTuple):
    content: bytes
    made_at: float


class Broadcaster:
    """Only `wait` waits. What cannot be sent at its time is dropped."""

    def __init__(self, addresses: Sequence[Spec], steady: Callable[[], float]) -> None:
        self._steady = steady
        self._outlets = [_Outlet(each.target, int(each.number), steady) for each in addresses]

    @property
    def problem(self) -> str:
        return next((outlet.problem for outlet in self._outlets if outlet.problem), "")

    @property
    def sent(self) -> int:
        """To the address that has had the most."""
        return max(outlet.sent for outlet in self._outlets)

    @property
    def waiting(self) -> int:
        """For the address that is furthest on."""
        return min(len(outlet.queue) for outlet in self._outlets)

    def send(self, content: bytes) -> None:
        for outlet in self._outlets:
            outlet.queue.append(_Datagram(content, self._steady()))
            outlet.due.set()

    def send_status(self, content: bytes) -> None:
        """Ahead of the rest, and in place of an earlier one that is still waiting."""
        for outlet in self._outlets:
            outlet.status.append(_Datagram(content, self._steady()))
            outlet.due.set()

    def close(self) -> None:
        """What is waiting still goes."""
        for outlet in self._outlets:
            outlet.closing = True
            outlet.due.set()

    def wait(self, seconds: float) -> None:
        """After `close`, for the last of it."""
        deadline = time.monotonic() + seconds
        for outlet in self._outlets:
            outlet.thread.join(max(0, deadline - time.monotonic()))


class _Outlet:
    def __init__(self, host: str, port: int, steady: Callable[[], float]) -> None:
        self.problem, self.sent, self.closing = "", 0, False
        self.queue: deque[_Datagram] = deque(maxlen=_MOST_WAITING)
        self.status: deque[_Datagram] = deque(maxlen=1)
        self.due = threading.Event()
        self._host, self._port, self._steady = host, port, steady
        self._open: tuple[socket.socket, Any] | None = None
        self._paid_until = 0.0
        self.thread = threading.Thread(target=self._run, daemon=True, name="Broadcast")
        self.thread.start()

    def _run(self) -> None:
        self._attempt(None)  # so that a wrong name is told of before a QSO is lost to it
        while True:
            self.due.clear()
            closing = self.closing  # read first, since the last datagram is queued just before it is set
            if waiting := self.status or self.queue:
                if self._is_fresh(datagram := waiting.popleft()):
                    self._attempt(datagram)
                    self._keep_pace()
            elif closing:
                break
            else:
                self.due.wait()
        self._shut()

    def _is_fresh(self, datagram: _Datagram) -> bool:
        return self._steady() - datagram.made_at < _STALE_SECONDS

    def _attempt(self, datagram: _Datagram | None) -> None:
        name = f"[{self._host}]:{self._port}" if ":" in self._host else f"{self._host}:{self._port}"
        try:
            self._open = self._open or _socket_to(self._host, self._port)
            if datagram and self._is_fresh(datagram):  # the name may have taken long
                _send(*self._open, datagram.content)
                self.sent += 1
            self.problem = ""
        except (socket.gaierror, UnicodeError):
            self.problem = f"Broadcasts are not reaching {name}: no computer has that name; check it."
        except OSError as error:
            self.problem = f"Broadcasts are not reaching {name} ({reason(error)}); check the network."
            self._shut()  # on another network the name may mean another address
        except Exception as error:
            record_bug(error)
            self.problem = f"An internal error is recorded in {bug_file()}; please report it."

    def _keep_pace(self) -> None:
        now = time.monotonic()
        self._paid_until = max(self._paid_until, now - _BURST * _GAP_SECONDS) + _GAP_SECONDS
        time.sleep(max(0, self._paid_until - now))

    def _shut(self) -> None:
        if self._open:
            self._open[0].close()
        self._open = None


def _socket_to(host: str, port: int) -> tuple[socket.socket, Any]:
    """IPv4 where the name has both, since most listeners have only that."""
    found = socket.getaddrinfo(host, port, type=socket.SOCK_DGRAM)
    family, *_, address = min(found, key=lambda each: each[0] != socket.AF_INET)
    sender = socket.socket(family, socket.SOCK_DGRAM)
    sender.settimeout(_FULL_BUFFER_SECONDS)
    if family == socket.AF_INET:
        sender.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
    return sender, address


def _send(sender: socket.socket, address: Any, content: bytes) -> None:
    try:
        sender.sendto(content, address)
    except ConnectionResetError:  # Windows says so of an earlier datagram that nobody was listening for
        sender.sendto(content, address)

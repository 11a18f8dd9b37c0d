"""The socket that WSJT-X sends to."""

import ipaddress
import socket
import sys
import time
from contextlib import suppress
from typing import Any, NamedTuple

from fieldlog.devices.link import UNHEARD, DeviceError, DeviceEvents, Link
from fieldlog.devices.wsjtx.client import Client
from fieldlog.devices.wsjtx.messages import CLOSED, HEARTBEAT, Message, location_message, parse_message
from fieldlog.model.errors import reason

_MOST_CLIENTS = 10
_GONE_SECONDS = 50  # three heartbeats


class OldGrid(NamedTuple):
    """A program that is not sending the present grid."""

    program: str
    grid: str
    working: str  # the call that it is finishing with; empty if it has been told, and takes no notice
    began_late: bool = False


class Wsjtx(Link):
    def __init__(self, host: str, port: int, events: DeviceEvents = UNHEARD) -> None:
        super().__init__(events)
        self.grid = ""  # set it, and every WSJT-X that has been heard from is told, between its QSOs
        self.clients: dict[str, Client] = {}
        self.old_grids: tuple[OldGrid, ...] = ()
        self._address = host, port
        self._senders: dict[str, tuple[Any, int]] = {}  # each client's address and schema

    @property
    def heard(self) -> str:
        """Each program, with the grid that it has."""
        clients = self.clients.copy().items()
        return ", ".join(
            f"{name} in {each.status.my_grid}" if each.status else name for name, each in clients
        )

    def _session(self) -> None:
        family = socket.AF_INET6 if ":" in self._address[0] else socket.AF_INET
        with socket.socket(family, socket.SOCK_DGRAM) as listener:
            self._listen(listener)
            self._report("")
            listener.settimeout(0.3)
            while not self._closing.is_set():
                message = None
                # Windows reports an earlier datagram's failure to arrive as a reset here.
                with suppress(TimeoutError, ConnectionResetError):
                    data, sender = listener.recvfrom(65_536)
                    if message := parse_message(data):
                        self._hear(message, sender)
                self._tell_the_grid(
                    listener, message.client if message and message.kind == HEARTBEAT else None
                )

    def _listen(self, listener: socket.socket) -> None:
        host, port = self._address
        try:
            if _is_multicast(host):
                _join(listener, host, port)
            else:
                listener.bind(self._address)
        except OSError as error:
            raise DeviceError(
                f"Cannot listen for WSJT-X on port {port} ({reason(error)}); close the other program that "
                f"does, or give them all one multicast address, such as 224.0.0.73:{port}."
            ) from error

    def _hear(self, message: Message, sender: Any) -> None:
        name, now, qso = message.client, time.monotonic(), message.qso
        if message.kind == CLOSED:
            self.clients.pop(name, None)
        elif name in self.clients or len(self.clients) < _MOST_CLIENTS:
            client = self.clients.setdefault(name, Client(now))
            client.heard_at, self._senders[name] = now, (sender, message.schema)
            if message.status:
                client.note_status(message.status, now)
            qso = qso and client.note_logged(qso)
        if qso:
            self._events.logged_qso(qso)

    def _tell_the_grid(self, listener: socket.socket, again: str | None) -> None:
        grid, now, old = self.grid, time.monotonic(), []
        self.clients = {
            name: each for name, each in self.clients.items() if now - each.heard_at < _GONE_SECONDS
        }
        self._senders = {name: self._senders[name] for name in self.clients}
        for name, client in self.clients.items():
            if client.is_due(grid, now, again=name == again):
                address, schema = self._senders[name]
                with suppress(OSError):  # it then counts as taking no notice
                    listener.sendto(location_message(schema, name, grid), address)
            if client.status and client.ignores(grid, now):
                old.append(OldGrid(name, client.status.my_grid[:4], ""))
            elif client.status and client.lags_behind(grid) and client.working(now):
                old.append(OldGrid(name, client.status.my_grid[:4], client.working(now), client.began_late))
        if tuple(old) != self.old_grids:
            self.old_grids = tuple(old)
            self._events.changed()


def _is_multicast(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_multicast
    except ValueError:
        return False


def _join(listener: socket.socket, group: str, port: int) -> None:
    """In a way that lets GridTracker and the like have the same port."""
    if listener.family != socket.AF_INET:
        raise DeviceError(f"WSJT-X's multicast address must be an IPv4 one, such as 224.0.0.73:{port}.")
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    if sys.platform == "darwin":
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEPORT, 1)
    # Only Linux can answer from a socket that is bound to the group, which keeps other traffic out.
    listener.bind((group if sys.platform == "linux" else "", port))
    # WSJT-X sends on loopback unless told otherwise, and in a car there may be no other interface.
    failures = []
    for interface in ("127.0.0.1", "0.0.0.0"):
        try:
            request = socket.inet_aton(group) + socket.inet_aton(interface)
            listener.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, request)
        except OSError as error:
            failures.append(error)
    if len(failures) == 2:
        raise failures[0]

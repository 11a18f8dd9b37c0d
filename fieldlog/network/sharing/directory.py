"""The addresses worth trying: those that were typed, found on the network, or told by another position."""

import socket
import threading
from contextlib import suppress
from typing import TYPE_CHECKING

from fieldlog.model.errors import FieldlogError
from fieldlog.network.sharing.addresses import Address, parse_address
from fieldlog.network.sharing.libraries import open_discovery
from fieldlog.network.sharing.notice import Notice

if TYPE_CHECKING:
    from fieldlog.network.sharing.discovery import Discovery

_MOST_TOLD = 32
_LOOK_UP_SECONDS = 5


class Directory:
    def __init__(self, typed: list[Address], search: bool) -> None:
        """Slow. Without `search`, only typed addresses lead off this computer."""
        self._discovery: Discovery | None = open_discovery() if search else None
        self._typed = {address: address for address in typed if address.ip}
        self._told: dict[Address, None] = {}
        self._own: set[Address] = set()
        self._search, self._closing = search, threading.Event()
        for name in (address for address in typed if not address.ip):
            threading.Thread(target=self._look_up, args=[name], daemon=True, name="Look-up").start()

    @property
    def searches(self) -> bool:
        return bool(self._discovery)

    @property
    def found(self) -> list[Notice]:
        return self._discovery.found if self._discovery else []

    def addresses(self, log: str) -> list[Address]:
        """For that log, or for any."""
        found = (each for notice in self.found if log in ("", notice.log) for each in notice.addresses)
        known = dict.fromkeys([*self._typed.copy().values(), *found, *self._told])
        return [address for address in known if address not in self._own]

    def reachable_at(self, listening: Address) -> tuple[Address, ...]:
        """What another position would type."""
        if listening.is_any and self._discovery:
            return tuple(Address(host, listening.port) for host in self._discovery.hosts)
        return (listening,)

    def announce(self, own: Notice) -> None:
        if self._discovery:
            self._discovery.announce(own)

    def is_own(self, address: Address) -> None:
        self._own.add(address)

    def told(self, text: str, by_this_computer: bool) -> None:
        with suppress(FieldlogError):
            address = parse_address(text)
            in_reach = by_this_computer if address.is_loopback else self._search
            if address.ip and in_reach and not address.is_any:
                self._told[address] = None
        if len(self._told) > _MOST_TOLD:
            del self._told[next(iter(self._told))]

    def close(self) -> None:
        self._closing.set()
        if self._discovery:
            self._discovery.close()

    def _look_up(self, name: Address) -> None:
        """ZeroMQ would do it on the thread that carries every connection, and with no Internet it hangs."""
        while not self._closing.is_set():
            with suppress(OSError, UnicodeError):
                self._typed[name] = name._replace(host=socket.gethostbyname(name.host))
            self._closing.wait(_LOOK_UP_SECONDS)

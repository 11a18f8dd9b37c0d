"""Where a position listens, and where it looks for the others."""

import re
from contextlib import suppress
from ipaddress import IPv4Address, IPv6Address, ip_address
from typing import NamedTuple

from fieldlog.model.errors import FieldlogError

USUAL_PORT = 7373
ANY_HOST = "0.0.0.0"
_WRITTEN = re.compile(r"(?:tcp://)?(?:\[([0-9a-f:.]+)\]|([-a-z0-9_.]{0,253}|\*))(?::([0-9]{1,5}))?/?")


class Address(NamedTuple):
    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    @property
    def ip(self) -> IPv4Address | IPv6Address | None:
        """None if the host is a name."""
        with suppress(ValueError):
            return ip_address(self.host)
        return None

    @property
    def is_loopback(self) -> bool:
        return bool(self.ip and self.ip.is_loopback)

    @property
    def is_any(self) -> bool:
        return bool(self.ip and self.ip.is_unspecified)


def parse_address(text: str) -> Address:
    """A port alone is on every interface, and a host alone has the usual port."""
    typed = text.strip().lower()
    if match := _WRITTEN.fullmatch(f":{typed}" if typed.isdecimal() else typed):
        host = match[1] or match[2]
        host = {"": ANY_HOST, "*": ANY_HOST, "localhost": "127.0.0.1"}.get(host, host)
        address = Address(host, int(match[3] or USUAL_PORT))
        is_a_name = re.fullmatch(r"(?:\w[-\w]{0,62}\.)*[a-z][-\w]{0,62}\.?", host)
        if 0 < address.port < 65536 and (address.ip or is_a_name):
            return address
    raise FieldlogError(f"{text!r} is not an address; write it as 192.168.1.20:{USUAL_PORT}.")


def parse_peers(text: str) -> list[Address]:
    """Separated by spaces or commas."""
    peers = list(dict.fromkeys(map(parse_address, text.replace(",", " ").split())))
    if any(peer.is_any for peer in peers):
        raise FieldlogError(f"Give the other computer's own address, as in 192.168.1.20:{USUAL_PORT}.")
    return peers


def parse_listen(text: str) -> Address | None:
    address = parse_address(text) if text.strip() else None
    if address and not address.ip:
        raise FieldlogError(f"Give the address to listen on in figures, as in {ANY_HOST}:{USUAL_PORT}.")
    return address


def stays_on_loopback(peers: list[Address]) -> bool:
    return bool(peers) and all(peer.is_loopback for peer in peers)

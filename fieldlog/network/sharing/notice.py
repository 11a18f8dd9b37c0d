"""All that a shared log tells those who lack its code."""

from typing import NamedTuple

from fieldlog.network.sharing.addresses import Address


class Notice(NamedTuple):
    log: str  # its id
    title: str  # the call and the contest
    addresses: tuple[Address, ...]

"""The other positions: who they are, whether their copies are like this one, and how their clocks differ."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from fieldlog.network.sharing.addresses import Address
from fieldlog.network.sharing.messages import Digest, Presence, Status

LOST_SECONDS = 4
_CATCHING_UP_SECONDS = 3  # a record is always on its way to someone
_LONGEST_DELAY_SECONDS = 20
_MOST_POSITIONS, _CLOCK_SAMPLES = 32, 10


class Peer(NamedTuple):
    node: str
    presence: Presence
    standing: Literal["in step", "catching up", "lost"]
    clock_offset: int  # seconds ahead of this position
    refused: int  # records


@dataclass(slots=True)
class _Heard:
    status: Status
    presence: Presence
    at: float
    address: Address | None = None  # where it listens
    alike_at: float | None = None  # None until the two copies have first been seen to be alike
    offsets: deque[float] = field(default_factory=lambda: deque(maxlen=_CLOCK_SAMPLES))


class Roster:
    def __init__(self) -> None:
        self._heard: dict[str, _Heard] = {}
        self._left: set[str] = set()

    def hear(self, status: Status, address: Address | None, now: float, time: float) -> bool:
        """False if it is old news. `now` is on a steady clock, and `time` is what a QSO would be given."""
        node, known = status.node, self._heard.get(status.node)
        if not status.presence or node in self._left or (known and status.number <= known.status.number):
            return False
        if status.leaving:
            self._heard.pop(node, None)
            self._left.add(node)
            return False
        if not known and len(self._heard) >= _MOST_POSITIONS:
            del self._heard[min(self._heard, key=lambda each: self._heard[each].at)]
        if not known and address:  # one that listened there before has gone, whatever it was called
            self._heard = {key: each for key, each in self._heard.items() if each.address != address}
        heard = self._heard.setdefault(node, _Heard(status, status.presence, now))
        heard.status, heard.presence, heard.at = status, status.presence, now
        heard.address = address
        if heard.offsets and max(heard.offsets) - (status.time - time) > _LONGEST_DELAY_SECONDS:
            heard.offsets.clear()  # one of the two clocks has been set
        heard.offsets.append(status.time - time)
        return True

    def is_there(self, node: str, now: float) -> bool:
        return node in self._heard and now - self._heard[node].at < LOST_SECONDS

    def addresses(self, now: float) -> dict[str, Address]:
        """Of those that are there, by node."""
        return {node: x.address for node, x in self._heard.items() if x.address and self.is_there(node, now)}

    def peers(self, holds: Digest, refused: Mapping[str, int], now: float) -> tuple[Peer, ...]:
        """By name. One that has been started again takes its old self's place."""
        latest = {each.presence.name: each.at for each in sorted(self._heard.values(), key=lambda x: x.at)}
        peers = []
        for node, heard in list(self._heard.items()):
            is_there = self.is_there(node, now)
            if not is_there and heard.at < latest[heard.presence.name]:
                del self._heard[node]
                continue
            if heard.status.holds == holds and is_there:
                heard.alike_at = now
            elif not is_there:
                heard.alike_at = None
            in_step = heard.alike_at is not None and now - heard.alike_at < _CATCHING_UP_SECONDS
            peers.append(
                Peer(
                    node,
                    heard.presence,
                    "lost" if not is_there else "in step" if in_step else "catching up",
                    round(max(heard.offsets)),  # a delay only ever makes its clock look slower
                    refused.get(node, 0),
                )
            )
        return tuple(sorted(peers, key=lambda peer: (peer.presence.name, peer.node)))

"""Lines of text between the operators. They are shown, and nothing else is ever done with them."""

import textwrap
from collections import deque
from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from fieldlog.network.sharing.messages import LONGEST_TALK, Talk
from fieldlog.network.sharing.roster import Peer
from fieldlog.station.location.clock import Clock

_REPEATED_SECONDS = 60  # so that a line outlasts a short dropout
_MOST_REPEATED, _MOST_KEPT = 10, 50


class Remark(NamedTuple):
    number: int
    who: str  # empty for this position
    text: str
    time: datetime
    at: float  # on the steady clock


class Conversation:
    def __init__(self, clock: Clock) -> None:
        self.remarks: deque[Remark] = deque(maxlen=_MOST_KEPT)
        self._clock, self._count = clock, 0
        self._heard: dict[str, int] = {}  # by node, the number of its last line

    @property
    def outgoing(self) -> tuple[Talk, ...]:
        own = [each for each in self.lately(_REPEATED_SECONDS) if not each.who]
        return tuple(Talk(each.number, each.text) for each in own[-_MOST_REPEATED:])

    def lately(self, seconds: float) -> list[Remark]:
        now = self._clock.steady()
        return [each for each in self.remarks if now - each.at < seconds]

    def say(self, text: str) -> None:
        for part in textwrap.wrap(text, LONGEST_TALK):
            self._add("", part)

    def listen_to(self, peers: Iterable[Peer]) -> None:
        for peer in peers:
            for talk in peer.presence.talk:
                if talk.number > self._heard.get(peer.node, 0):
                    self._heard[peer.node] = talk.number
                    self._add(peer.presence.name or "?", talk.text)

    def _add(self, who: str, text: str) -> None:
        self._count += 1
        self.remarks.append(Remark(self._count, who, text, self._clock.now(), self._clock.steady()))

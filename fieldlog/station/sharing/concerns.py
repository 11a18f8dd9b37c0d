"""What an operator should hear about the other positions."""

from collections.abc import Callable, Iterator
from datetime import timedelta
from typing import NamedTuple

from fieldlog.model.mode import mode_named
from fieldlog.model.qso import split_locations
from fieldlog.model.text import counted
from fieldlog.model.wording import span
from fieldlog.network.sharing.joining import OTHER_PROTOCOL
from fieldlog.network.sharing.messages import Presence
from fieldlog.scoring.catalog import say_the_same
from fieldlog.settings.preferences import Preferences
from fieldlog.station.location.clock import CLOCK_TOLERANCE
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.notices import Tone
from fieldlog.station.sharing.positions import Positions
from fieldlog.store.membership import CODE_IS_LOST

_TALK_SECONDS = 45
_SETTLING_SECONDS = 6


class Concern(NamedTuple):
    kind: str
    text: str
    tone: Tone = "warn"
    rings: bool = False
    location: str = ""  # that this position is offered
    may_pass: bool = False  # as at a county line or a restart, so it is not said at once


class Concerns:
    def __init__(
        self, positions: Positions, logbook: LiveLog, preferences: Preferences, steady: Callable[[], float]
    ) -> None:
        self._positions, self._logbook, self._preferences, self._steady = (
            positions,
            logbook,
            preferences,
            steady,
        )
        self._since: dict[str, float] = {}
        self._rules_seen = (
            logbook.log.rule_text(logbook.entry.contest) if logbook.membership.on else "",
            False,
        )

    def now(self) -> list[Concern]:
        if not self._positions.membership.on:
            return list(self._unshared())
        found = [*self._talk(), *self._on_the_air(), *self._locations(), *self._copies()]
        found += [*self._clocks(), *self._network()]
        now = self._steady()
        self._since = {each.kind: self._since.get(each.kind, now) for each in found}
        return [
            each for each in found if not each.may_pass or now - self._since[each.kind] > _SETTLING_SECONDS
        ]

    @property
    def _others(self) -> list[Presence]:
        return [peer.presence for peer in self._positions.view.in_reach]

    def _unshared(self) -> Iterator[Concern]:
        if original := self._logbook.copy_of:
            yield Concern(
                "copy", f"This copy of {original.name} is not shared, unless Share is given the code."
            )
        elif self._positions.membership.code_is_lost:
            yield Concern("unshared", CODE_IS_LOST)
        elif self._preferences.flags.keys() & {"listen", "peer"} and not self._positions.membership.code:
            yield Concern("unshared", "This log is not shared, so nothing listens. Share is in the menu.")

    def _talk(self) -> Iterator[Concern]:
        for remark in reversed(self._positions.conversation.lately(_TALK_SECONDS)):
            if remark.who:
                yield Concern(
                    f"talk {remark.number}", f"{remark.who} says: {remark.text}", "good", rings=True
                )

    def _on_the_air(self) -> Iterator[Concern]:
        own, logbook = self._positions.own, self._logbook
        for other in self._others:
            if own.band and (other.band, _kind(other.mode)) == (own.band, _kind(own.mode)):
                text = f"{other.name} is on {other.band} {other.mode} too."
                yield Concern(f"same band {other.name}", text, "bad", rings=True)
        by_category = logbook.entry.category in ("single", "multi-single")
        allowed = logbook.rules.operating.transmitters or int(by_category)
        if 0 < allowed < (active := sum(each.on_the_air for each in (own, *self._others))):
            who = (
                "the rules allow"
                if logbook.rules.operating.transmitters
                else f"{logbook.entry.category} allows"
            )
            text = f"{active} positions are on the air; {who} {counted(allowed, 'transmitter')} at a time."
            yield Concern("transmitters", text, rings=True)

    def _locations(self) -> Iterator[Concern]:
        own = self._positions.own
        for other in self._others if self._logbook.rules.places.in_exchange else ():
            if other.location and set(split_locations(other.location)) != set(split_locations(own.location)):
                offered = other.location if other.vouches_for_location or not own.location else ""
                kind, text = f"sending {other.location}", f"{other.name} is sending {other.location}."
                yield Concern(kind, text, location=offered, may_pass=bool(own.location) and not offered)

    def _copies(self) -> Iterator[Concern]:
        view, own = self._positions.view, self._positions.own
        if lost := [peer.presence.name for peer in view.peers if peer.standing == "lost"]:
            names = ", ".join(lost)
            yield Concern(
                f"lost {names}", f"No word from {names}. Keep logging: it all merges later.", rings=True
            )
        for peer in view.in_reach:
            name = peer.presence.name
            if peer.presence.disk_failing:
                kept = " too." if own.disk_failing else ". Its QSOs are kept here."
                yield Concern(f"disk {name}", f"{name}'s disk is failing{kept}")
            if peer.refused:
                yield Concern(
                    f"refused {name}", f"{name} sent records that make no sense; they were refused."
                )
            if name == own.name:
                text = f"Another position is called {name} too. Share, in the menu, renames this one."
                yield Concern("same name", text, may_pass=True)
        if self._rules_differ():
            yield Concern(
                "other rules", "The shared log's rules are not those in use here; quit and start again."
            )

    def _clocks(self) -> Iterator[Concern]:
        worst = max(self._positions.view.in_reach, key=lambda peer: abs(peer.clock_offset), default=None)
        if worst and abs(offset := worst.clock_offset) > CLOCK_TOLERANCE.total_seconds():
            apart = f"{span(timedelta(seconds=offset))} {'behind' if offset < 0 else 'ahead of'}"
            text = f"{worst.presence.name}'s clock is {apart} this one. Set the one that is wrong."
            yield Concern("clocks", text, may_pass=True)

    def _rules_differ(self) -> bool:
        logbook = self._logbook
        if (text := logbook.log.rule_text(logbook.entry.contest)) != self._rules_seen[0]:
            self._rules_seen = text, not say_the_same(text, logbook.rules.source)
        return self._rules_seen[1]

    def _network(self) -> Iterator[Concern]:
        view = self._positions.view
        if view.problem:
            yield Concern("sharing", view.problem)
        if view.other_protocol:
            yield Concern("protocol", OTHER_PROTOCOL)
        for address in view.refusing[:1]:
            text = f"{address} has another join code. Under Share, give all the same one."
            yield Concern("shut out", text, "dim") if self._others else Concern("code", text)


def _kind(mode: str) -> str:
    known = mode_named(mode)
    return known.kind if known else mode

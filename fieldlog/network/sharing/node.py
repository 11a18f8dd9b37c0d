"""One position's part in sharing a log, on a thread of its own so that no key ever waits for a peer."""

import socket
import threading
import time
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass
from math import inf
from typing import TYPE_CHECKING, NamedTuple

from fieldlog.model.bugs import record_bug
from fieldlog.model.errors import FieldlogError, reason
from fieldlog.network.sharing import messages
from fieldlog.network.sharing.addresses import ANY_HOST, USUAL_PORT, Address, parse_address, stays_on_loopback
from fieldlog.network.sharing.directory import Directory
from fieldlog.network.sharing.libraries import open_transport
from fieldlog.network.sharing.messages import LentFix, Message, OtherProtocolError, Presence, Status
from fieldlog.network.sharing.notice import Notice
from fieldlog.network.sharing.replicator import Replicator
from fieldlog.network.sharing.roster import LOST_SECONDS, Peer, Roster
from fieldlog.store.log import Log, Parsed

if TYPE_CHECKING:
    from fieldlog.network.sharing.transport import Link, Received, Transport

_BEAT_SECONDS = 1.0
_TRIES_AT_THE_USUAL_PORT = 3  # the log that was open before may still have it
_FAREWELL_MS = 300


class Plan(NamedTuple):
    code: str
    listen: Address | None  # None for the usual
    peers: list[Address]
    title: str


class NodeView(NamedTuple):
    peers: tuple[Peer, ...] = ()
    reachable_at: tuple[Address, ...] = ()
    searches: bool = False
    refusing: tuple[Address, ...] = ()  # they have another code
    other_protocol: bool = False
    problem: str = ""

    @property
    def in_reach(self) -> list[Peer]:
        return [peer for peer in self.peers if peer.standing != "lost"]


@dataclass(frozen=True, slots=True)
class NodeEvents:
    """Each is called on the node's thread."""

    changed: Callable[[], None]
    got_records: Callable[[list[Parsed]], None]
    got_fix: Callable[[str, LentFix], None]  # and from which position


class _Way(NamedTuple):
    node: str
    heard_at: float


class Node:
    def __init__(
        self,
        log: Log,
        name: str,
        plan: Plan,
        presence: Presence,
        time: Callable[[], float],
        events: NodeEvents,
    ) -> None:
        """`name` is this run's alone. `time` is what a QSO would be given, and is asked on another thread."""
        self.view = NodeView()
        self._log, self._name, self._plan, self._time, self._events = log, name, plan, time, events
        self._presence = presence
        self._fix: LentFix | None = None  # yet to be sent
        self._replicator, self._roster = Replicator(log, name, events.got_records), Roster()
        self._ways: dict[Link, _Way] = {}
        self._listening: Address | None = None
        self._problem, self._failed_binds, self._statuses = "", 0, 0
        self._other_protocol_at = -inf
        self._closing = threading.Event()
        self._alarm, self._bell = socket.socketpair()
        self._alarm.setblocking(False)
        self._bell.setblocking(False)
        self._thread = threading.Thread(target=self._run, daemon=True, name="Sharing")
        self._thread.start()

    def wake(self) -> None:
        """The log has grown."""
        with suppress(OSError):
            self._bell.send(b"!")

    def show(self, presence: Presence) -> None:
        if presence != self._presence:
            self._presence = presence
            self.wake()

    def lend(self, fix: LentFix) -> None:
        self._fix = fix
        self.wake()

    def close(self) -> None:
        """It does not wait."""
        self._closing.set()
        self.wake()

    def wait(self, patience: float) -> bool:
        """True if it has ended."""
        self._thread.join(patience)
        return not self._thread.is_alive()

    def _run(self) -> None:
        plan = self._plan
        local = plan.listen.is_loopback if plan.listen else stays_on_loopback(plan.peers)
        wanted = plan.listen or Address("127.0.0.1" if local else ANY_HOST, USUAL_PORT)
        with self._alarm, self._bell:
            while not self._closing.is_set():
                try:
                    self._session(wanted)
                except FieldlogError as error:
                    self._publish(NodeView(problem=str(error)))
                    self._closing.wait()
                except Exception as error:
                    record_bug(error)
                    self._closing.wait(_BEAT_SECONDS)

    def _session(self, wanted: Address) -> None:
        transport, self._listening = open_transport(self._plan.code), None
        try:
            with closing(Directory(self._plan.peers, search=not wanted.is_loopback)) as directory:
                self._serve(transport, directory, wanted)
        finally:
            transport.close(_FAREWELL_MS)

    def _serve(self, transport: "Transport", directory: Directory, wanted: Address) -> None:
        beat_at, shown = -inf, self._presence
        while True:
            leaving, now = self._closing.is_set(), time.monotonic()
            if news := self._replicator.news():
                self._send(transport, self._best_ways(), news)
            if beat := now - beat_at >= _BEAT_SECONDS:
                beat_at = now
                self._listen(transport, directory, wanted)
                transport.dial(directory.addresses(self._log.id))
                self._ways = {link: way for link, way in self._ways.items() if now - way.heard_at < 60}
            if beat or leaving or self._fix or shown is not self._presence:
                shown, fix, self._fix = self._presence, self._fix, None
                self._send(transport, [*{*transport.dialled, *self._ways}], self._status(fix, leaving))
            if leaving:
                return
            self._publish(self._view(transport, directory, now))
            for received in transport.receive(beat_at + _BEAT_SECONDS - now, self._alarm):
                self._hear(transport, directory, received)
            if connected := transport.newly_connected():
                self._send(transport, [*connected], self._status())
            with suppress(BlockingIOError):
                self._alarm.recv(4096)

    def _listen(self, transport: "Transport", directory: Directory, wanted: Address) -> None:
        if self._listening:
            return
        any_will_do = not self._plan.listen and self._failed_binds >= _TRIES_AT_THE_USUAL_PORT
        try:
            self._listening = transport.listen(wanted._replace(port=0) if any_will_do else wanted)
        except OSError as error:
            self._failed_binds += 1
            if self._failed_binds > _TRIES_AT_THE_USUAL_PORT:
                self._problem = f"Cannot listen on {wanted}: {reason(error)}. Share, in the menu, changes it."
        else:
            self._problem = ""
            directory.announce(Notice(self._log.id, self._plan.title, (self._listening,)))

    def _hear(self, transport: "Transport", directory: Directory, received: "Received") -> None:
        link, now = received.link, time.monotonic()
        try:
            message = messages.decode(received.data)
        except ValueError as error:
            if isinstance(error, OtherProtocolError):
                self._other_protocol_at = now
            return
        if message.node == self._name and isinstance(link, Address):
            directory.is_own(link)
        if message.log not in ("", self._log.id):
            return
        is_new, self._ways[link] = link not in self._ways, _Way(message.node, now)
        if is_new:
            self._send(transport, [link], self._status())
        if message.node == self._name:
            return
        if isinstance(message, Status) and self._roster.hear(
            message, _address(message, received.host), now, self._time()
        ):
            self._learn(message, received.host, directory, now)
        if answer := self._replicator.answer(message, now):
            self._send(transport, [link], answer)

    def _learn(self, status: Status, host: str, directory: Directory, now: float) -> None:
        """Positions that were each given one address come to know them all, and so outlast that one."""
        if status.fix and status.presence:
            self._events.got_fix(status.presence.name, status.fix)
        for node, address in status.others.items():
            if node != self._name and not self._roster.is_there(node, now):
                directory.told(address, by_this_computer=Address(host, 0).is_loopback)

    def _status(self, fix: LentFix | None = None, leaving: bool = False) -> Status:
        self._statuses += 1
        return Status(
            log=self._log.id,
            node=self._name,
            number=self._statuses,
            holds=self._replicator.holdings.whole,
            time=min(max(0, self._time()), messages.LATEST_TIME),
            presence=self._presence,
            fix=fix,
            listens=str(self._listening or ""),
            others={node: str(address) for node, address in self._roster.addresses(time.monotonic()).items()},
            leaving=leaving,
        )

    def _best_ways(self) -> "list[Link]":
        """One to each position."""
        by_age = sorted(self._ways.items(), key=lambda item: item[1].heard_at)
        return list({way.node: link for link, way in by_age if way.node != self._name}.values())

    def _send(self, transport: "Transport", links: "list[Link]", message: Message) -> None:
        data = messages.encode(message)
        for link in links:
            transport.send(link, data)

    def _view(self, transport: "Transport", directory: Directory, now: float) -> NodeView:
        return NodeView(
            self._roster.peers(self._replicator.holdings.whole, self._replicator.refused, now),
            directory.reachable_at(self._listening) if self._listening else (),
            directory.searches,
            tuple(transport.refusing),
            now - self._other_protocol_at < LOST_SECONDS,
            self._problem,
        )

    def _publish(self, view: NodeView) -> None:
        if view != self.view:
            self.view = view
            self._events.changed()


def _address(status: Status, host: str) -> Address | None:
    """Where its sender listens."""
    with suppress(FieldlogError):
        if status.listens:
            listens = parse_address(status.listens)
            return listens._replace(host=host) if listens.is_any else listens
    return None

"""Turning sharing on and off, telling the others what this position is doing, and hearing from them."""

import os
import socket
from math import inf

from fieldlog.devices.link import DeviceEvents
from fieldlog.model.text import file_name, one_line
from fieldlog.network.sharing.addresses import parse_listen, parse_peers
from fieldlog.network.sharing.libraries import require_transport
from fieldlog.network.sharing.messages import Presence
from fieldlog.network.sharing.node import Node, NodeEvents, NodeView, Plan
from fieldlog.network.sharing.roster import Peer
from fieldlog.settings.preferences import Preferences
from fieldlog.station.equipment import Devices
from fieldlog.station.jobs import JobQueue
from fieldlog.station.location.clock import Clock
from fieldlog.station.logbook.context import QsoContext
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.logbook.saved_state import SavedState
from fieldlog.station.notices import Notices
from fieldlog.station.radio.transmitter import Transmitter
from fieldlog.station.sharing.incoming import IncomingRecords
from fieldlog.station.sharing.lending import GpsLending
from fieldlog.station.sharing.talk import Conversation
from fieldlog.store.home import name_of_copies
from fieldlog.store.membership import Membership
from fieldlog.store.records import is_change

NOT_SHARED = "This log is not shared; Share, in the menu, starts that."
_ON_THE_AIR_SECONDS = 300
_LEAVING_SECONDS = 0.5


class Positions:
    """Until the log is shared it has no thread and no socket."""

    def __init__(
        self,
        logbook: LiveLog,
        context: QsoContext,
        devices: Devices,
        transmitter: Transmitter,
        saved: SavedState,
        preferences: Preferences,
        clock: Clock,
        jobs: JobQueue,
        notices: Notices,
        gps_events: DeviceEvents,
    ) -> None:
        self.view, self.own = NodeView(), Presence()
        self.conversation = Conversation(clock)
        self._logbook, self._context, self._devices, self._transmitter = (
            logbook,
            context,
            devices,
            transmitter,
        )
        self._saved, self._preferences, self._clock = saved, preferences, clock
        self._jobs, self._notices, self._gps_events = jobs, notices, gps_events
        self._incoming = IncomingRecords(jobs, saved.take_from_peer)
        self._running: tuple[Node, GpsLending] | None = None
        self._lines_told, self._logged, self._on_the_air_at = 0, 0, -inf
        self._stopped: Node | None = None
        self._lines_when_in_step: int | None = None  # with any other, in this run
        self._have_been_in_step: set[str] = set()
        # Every Pi is called raspberrypi until it is given a name.
        host, copy = socket.gethostname().partition(".")[0], name_of_copies(logbook.path, logbook.log.id)
        self.usual_name = f"{file_name(host)[:9]}-{copy[-2:]}".upper()

    @property
    def membership(self) -> Membership:
        return self._logbook.membership

    @property
    def name(self) -> str:
        """Empty for a position that has never needed one."""
        return self._preferences.current.position or (self.usual_name if self.membership.on else "")

    @property
    def out_of_step(self) -> list[Peer]:
        return [peer for peer in self.view.peers if peer.standing != "in step"]

    @property
    def apart_from(self) -> str:
        """The positions whose copies may differ from this one. Those that left while in step do not."""
        if not self.membership.on:
            return ""
        log = self._logbook.log
        own = {log.history[key][0].qso.position for key in log.own}
        unseen = log.positions - own - self._have_been_in_step
        if behind := unseen | {peer.presence.name for peer in self.out_of_step}:
            return ", ".join(sorted(behind))
        if self.view.peers:
            return ""
        lines = self._lines_when_in_step
        is_known = lines is not None and not any(map(is_change, self._logbook.log.lines[lines:]))
        return "" if is_known else "any other position"

    def share(self, membership: Membership) -> None:
        """Or stop sharing."""
        if membership.on:
            require_transport()
        if membership != self.membership:
            if self.membership.on and not membership.on:
                self._notices.say("This position now logs alone. Share, in the menu, starts again.", "warn")
            self._logbook.share(membership)
            self._saved.save(at_once=True)
            self.start()

    def start(self) -> None:
        """Afresh, by the settings as they now stand."""
        self.stop()
        settings, logbook = self._preferences.current, self._logbook
        if self.membership.on:
            peers = parse_peers(f"{settings.peer} {self.membership.peers}")
            title = f"{logbook.own_call} in the {logbook.rules.name}"
            plan = Plan(self.membership.code, parse_listen(settings.listen), peers, title)
            lending, self.own = GpsLending(self._devices, self._gps_events), self._presence()
            events = NodeEvents(self._jobs.wake, self._incoming.add, lending.borrow)
            node = Node(logbook.log, os.urandom(6).hex(), plan, self.own, self._time, events)
            self._running = node, lending

    def stop(self) -> None:
        """It does not wait."""
        running, self._running, self.view = self._running, None, NodeView()
        self._logbook.serials.held_by_others = 0
        if running:
            self._stopped = running[0]
            for each in running:
                each.close()

    def wait_until_left(self) -> bool:
        """So that the last QSO and a goodbye get out before the program ends. False if it gave up."""
        return not self._stopped or self._stopped.wait(_LEAVING_SECONDS)

    def tell(self, text: str) -> None:
        """It never fails, or the prompt would stay open and swallow the next QSO."""
        self.conversation.say(text)
        if there := [peer.presence.name for peer in self.view.in_reach]:
            self._notices.say(f"Sent to {', '.join(there)}.", "good")
        else:
            self._notices.say("Nobody is in reach. It goes to any that is back within a minute.", "warn")

    def hear_the_others(self) -> None:
        """Before every key, since it may send a serial number."""
        if not self._running:
            return
        before, self.view, serials = self.view, self._running[0].view, self._logbook.serials
        claims = [peer.presence for peer in self.view.peers if peer.presence.series == serials.series]
        serials.held_by_others = max((each.serial_held for each in claims), default=0)
        serials.sent_by_others = max([serials.sent_by_others, *(each.serial_sent for each in claims)])
        peers = *before.peers, *self.view.peers
        if in_step := {peer.presence.name for peer in peers if peer.standing == "in step"}:
            self._have_been_in_step |= in_step
            self._lines_when_in_step = len(self._logbook.log.lines)
        if self.view is not before:
            self.conversation.listen_to(self.view.peers)
            known = {each for peer in self.view.peers for each in (peer.node, peer.presence.name)}
            for peer in before.peers:
                if known.isdisjoint([peer.node, peer.presence.name]):
                    self._notices.say(f"{peer.presence.name} has left the shared log.")

    def tell_the_others(self) -> None:
        if not self._running:
            return
        (node, lending), lines = self._running, len(self._logbook.log.lines)
        if self._transmitter.busy or self._logged != self._logbook.live_qsos:
            self._logged, self._on_the_air_at = self._logbook.live_qsos, self._clock.steady()
        if lines != self._lines_told:
            self._lines_told = lines
            node.wake()
        self.own = self._presence()
        node.show(self.own)
        if fix := lending.to_lend():
            node.lend(fix)

    def _presence(self) -> Presence:
        live, serials = self._context.live, self._logbook.serials
        location, (held, sent) = live.location, serials.claims
        on_the_air = self._clock.steady() - self._on_the_air_at < _ON_THE_AIR_SECONDS
        return Presence(
            name=self.name,
            operator=one_line(live.operator)[:20],
            band=live.radio.band if on_the_air or not live.radio.is_guess else "",
            mode=live.radio.mode.value,
            location=one_line(location.code)[:60],
            vouches_for_location=location.by_hand and not (location.disagrees or location.off_its_line),
            on_the_air=on_the_air,
            disk_failing=bool(self._logbook.saver.trouble),
            series=serials.series,
            serial_held=held,
            serial_sent=sent,
            talk=self.conversation.outgoing,
        )

    def _time(self) -> float:
        return self._clock.reading().timestamp()

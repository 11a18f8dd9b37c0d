"""What the machine is shown of the station."""

from collections.abc import Iterable
from datetime import datetime

from fieldlog.model.qso import Qso
from fieldlog.settings.preferences import Preferences
from fieldlog.station.entry.callers import Callers
from fieldlog.station.entry.state import Situation
from fieldlog.station.location.clock import Clock
from fieldlog.station.logbook import entries
from fieldlog.station.logbook.context import Ours, QsoContext
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.logbook.serials import number_in
from fieldlog.station.radio.transmitter import Transmitter


class Surroundings:
    def __init__(
        self,
        logbook: LiveLog,
        context: QsoContext,
        callers: Callers,
        transmitter: Transmitter,
        preferences: Preferences,
        clock: Clock,
    ) -> None:
        self._logbook, self._context, self._callers = logbook, context, callers
        self._transmitter, self._preferences, self._clock = transmitter, preferences, clock

    @property
    def own_call(self) -> str:
        return self._logbook.own_call

    def situation(self, paper_time: datetime | None, paper_start: datetime | None) -> Situation:
        logbook, context, transmitter, clock = self._logbook, self._context, self._transmitter, self._clock
        enter_sends = self._preferences.current.enter_sends_message and transmitter.can_send
        serials = logbook.serials
        return Situation(
            rules=logbook.rules,
            steady=clock.steady(),
            now=clock.now(),
            time_source=clock.source,
            ours=Ours(context.location.position, context.radio.tuning, str(serials.next)),
            shares_serials=logbook.membership.on and "serial" in logbook.rules.exchange and not paper_time,
            sends_by_hand=serials.sent_by_hand or not transmitter.can_key,
            last_serial=str(serials.last_logged),
            name=logbook.entry.name,
            operator=context.operator,
            satellite=context.satellite,
            running=transmitter.run.running,
            enter_sends=enter_sends and not paper_time,
            paper_time=paper_time,
            paper_start=paper_start,
            known=lambda call: self._callers.about(call).known,
            is_taken=serials.is_taken,
            is_dupe=self._is_dupe,
            why_wait=transmitter.why_wait,
            logged=logbook.log.current,
            carries=transmitter.carried_by,
        )

    def hold_serial(self, serials: Iterable[str]) -> None:
        """The highest of them is kept from the other positions."""
        self._logbook.serials.in_hand = max(map(number_in, serials))

    def note_keyed(self, serial: str) -> None:
        self._logbook.serials.last_keyed = number_in(serial)

    def _is_dupe(self, qso: Qso) -> bool:
        return entries.is_dupe(entries.worth_in_each(self._logbook, qso))

"""What the machine is shown of the station."""

from datetime import datetime

from fieldlog.model.qso import Qso
from fieldlog.settings.preferences import Preferences
from fieldlog.station.entry.callers import Callers
from fieldlog.station.entry.state import Situation
from fieldlog.station.location.clock import Clock
from fieldlog.station.logbook.context import Ours, QsoContext
from fieldlog.station.logbook.live_log import LiveLog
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
        return Situation(
            rules=logbook.rules,
            steady=clock.steady(),
            now=clock.now(),
            time_source=clock.source,
            ours=Ours(context.location.position, context.radio.tuning, str(logbook.serials.next)),
            name=logbook.entry.name,
            operator=context.operator,
            satellite=context.satellite,
            running=transmitter.run.running,
            enter_sends=enter_sends and not paper_time,
            paper_time=paper_time,
            paper_start=paper_start,
            known=lambda call: self._callers.about(call).known,
            is_dupe=self._is_dupe,
            logged=logbook.log.current,
            carries=transmitter.carried_by,
        )

    def _is_dupe(self, qso: Qso) -> bool:
        return all(row.dupe for row in self._logbook.preview(qso))

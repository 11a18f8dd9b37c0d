"""Where a chaser would find this station: in which county or grid, and on what frequency."""

from collections.abc import Callable
from math import inf

from fieldlog.model.errors import FieldlogError
from fieldlog.scoring.judge import is_barred
from fieldlog.station.equipment import Devices
from fieldlog.station.logbook.context import QsoContext
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.radio.run_mode import RunMode

_EXCURSION_SECONDS = 300  # a station that has gone to work a spot is expected back for so long
_DIAL_PLAY_HZ = 200


class Findable:
    def __init__(
        self,
        logbook: LiveLog,
        context: QsoContext,
        devices: Devices,
        run: RunMode,
        is_between_qsos: Callable[[], bool],
    ) -> None:
        self.hz = 0  # where it is running, or lately was; 0 if that is not known
        self.hz_since = inf
        self._logbook, self._context, self._devices = logbook, context, devices
        self._run, self._is_between_qsos = run, is_between_qsos
        self._seen_at = -inf

    @property
    def place(self) -> str:
        """As it is sent."""
        location = self._context.live.location
        return self._logbook.rules.as_sent(location.code) if location.matters and location.code else ""

    @property
    def is_a_rehearsal(self) -> bool:
        return bool((gps := self._devices.gps) and not gps.tells_the_time)

    def running_hz(self) -> int:
        """At this moment. The error is a clause that says why there is none."""
        radio, contests = self._context.live.radio, self._logbook.rules_and_other
        if not self._run.running:
            raise FieldlogError("you are searching, and this may be somebody else's frequency")
        if radio.rig and not radio.rig.live:
            raise FieldlogError("the rig is not answering, so the frequency is not known")
        if radio.is_guess or not radio.hz:
            raise FieldlogError("the frequency is not known; type it, and press Enter")
        if not any(radio.band in each.bands and not is_barred(each, radio.hz) for each in contests):
            raise FieldlogError(f"{radio.tuning.where} is not in this contest")
        return radio.hz

    def follow(self, now: float) -> None:
        """A band that one station is being taken to is not announced: that would be help with a QSO."""
        try:
            hz = self.running_hz()
        except FieldlogError:
            self.hz = self.hz if now - self._seen_at < _EXCURSION_SECONDS else 0
            return
        if abs(hz - self.hz) <= _DIAL_PLAY_HZ:
            self._seen_at = now
        elif self._is_between_qsos() or not self.hz:
            self.hz, self.hz_since, self._seen_at = hz, now, now

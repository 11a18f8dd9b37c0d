"""The QSOs that were stamped by a wrong clock, and their true times."""

from datetime import datetime

from fieldlog.model.qso import Qso
from fieldlog.station.location.clock import CLOCK_TOLERANCE, Clock
from fieldlog.store.log import Log

_BY_A_CLOCK = ("system", "gps")


class Stamps:
    def __init__(self, log: Log, clock: Clock, saved: dict[str, str]) -> None:
        self.true_times = saved  # by id. Replace it whole; the saver's thread reads it
        self._log, self._clock = log, clock
        self._steady: dict[str, float] = {}

    def note(self, qso: Qso, steady: float) -> None:
        if qso.time_source in _BY_A_CLOCK:
            self._steady[qso.id] = steady

    def work_out(self) -> None:
        """Afresh whenever the clock is set, since an earlier time from the GPS may have been wrong too."""
        times = {key: time for key, time in self.true_times.items() if key not in self._steady}
        for key, steady in self._steady.items():
            true_time, stamps = self._clock.at(steady), [each.qso.time for each in self._log.history[key]]
            if true_time and any(abs(true_time - stamp) > CLOCK_TOLERANCE for stamp in stamps):
                times[key] = true_time.isoformat(timespec="seconds")
        self.true_times = times

    def wrong(self) -> list[tuple[Qso, datetime]]:
        """As they stand now. A time that the operator has typed is left alone."""
        pairs = ((self._log.current(key), datetime.fromisoformat(t)) for key, t in self.true_times.items())
        return [
            (qso, time)
            for qso, time in pairs
            if qso and qso.time_source in _BY_A_CLOCK and abs(time - qso.time) > CLOCK_TOLERANCE
        ]

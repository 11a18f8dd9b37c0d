"""The calls that are typed while tuning, each with where the dial was."""

from collections import deque

from fieldlog.model.callsign import is_call
from fieldlog.model.qso import Qso
from fieldlog.station.entry.draft import TWO_CALLS
from fieldlog.station.radio.run_mode import RunMode
from fieldlog.station.radio.tuning import Tuning

_SAME_STATION_HZ, _RUN_FREQUENCY_HZ = 300, 1000
_Heard = tuple[str, Tuning]


class HeardCalls:
    """A call is taken once it is finished with, so that none of its beginnings is."""

    def __init__(self, run: RunMode) -> None:
        self._run = run
        self._call, self._was_running = "", False
        self._done_with = ""  # it is still on the line, but was filled in or heard elsewhere
        self._latest: _Heard | None = None
        self._heard: deque[_Heard] = deque(maxlen=20)

    def follow(self, call: str, tuning: Tuning, was_typed: bool) -> None:
        """A running station's callers are on no frequency of their own, so there only the dial tells."""
        if latest := self._latest:
            hz = latest[1].hz
            if abs(hz - tuning.hz) > _SAME_STATION_HZ or not (call or self._was_running):
                self._latest, self._done_with = None, latest[0]
                if not self._was_running or abs(hz - self._run.frequency.get("hz", 0)) > _RUN_FREQUENCY_HZ:
                    self._heard.append(latest)
        if call and call != self._call:
            is_one_call = is_call(call) and not TWO_CALLS.search(call)
            self._done_with = self._done_with if was_typed else call
            self._latest = (call, tuning) if call != self._done_with and tuning.hz and is_one_call else None
            self._was_running = self._run.running
        self._call, self._done_with = call, self._done_with if call else ""

    def note_logged(self, qso: Qso) -> None:
        """From the next county it is worth going back to."""
        self._latest = None
        if qso.is_live and qso.hz and is_call(qso.call) and not self._run.running:
            self._heard.append((qso.call, Tuning(qso.band, qso.hz, qso.mode)))

    def take(self) -> list[_Heard]:
        return [self._heard.popleft() for _ in range(len(self._heard))]

"""One running WSJT-X, as its messages show it: whether it is in a QSO, and which grid each station had."""

from dataclasses import replace
from math import inf

from fieldlog.devices.wsjtx.messages import LoggedQso, Status
from fieldlog.geo.grid import is_grid

_FIRST_STATUS_SECONDS = 16  # one that is listening reports in each period
_PAUSE_SECONDS = 60  # with Tx off, after which a QSO is taken to be abandoned
_CQ_SECONDS, _SAME_QSO_SECONDS = 120, 300
_TO_OBEY_SECONDS = 3
_CALLS_KEPT = 50


class Client:
    """Each `now` is in seconds, on any steady clock."""

    def __init__(self, now: float) -> None:
        self.status: Status | None = None
        self.heard_at = self._first_heard_at = now
        self._working, self._working_at = "", -inf
        self._logged = ""  # its DX Call field goes on showing that
        self._cq = "", -inf  # the grid in it, and when
        self._given: dict[str, tuple[str, float]] = {}  # by call: the grid, and our last transmission to it
        self._told = "", inf  # the grid, and since when

    def note_status(self, status: Status, now: float) -> None:
        before, self.status = self.status, status
        words = [word.strip("<>") for word in status.tx_message.split()]
        is_cq, call = words[:1] == ["CQ"], status.their_call
        if call != self._logged:
            self._logged = ""
        # The message is the last one sent, so an old CQ says nothing once a new call has been chosen.
        chosen = call != (before.their_call if before else call) or call == self._working
        if not call or self._logged or (is_cq and (status.transmitting or not chosen)):
            self._working = ""
        elif status.tx_enabled or status.transmitting or (before and before.tx_enabled):
            self._working, self._working_at = call, now
        elif call != self._working:
            self._working = ""
        if status.transmitting:
            self._note_transmission(words, call, status.my_grid, now)

    def _note_transmission(self, words: list[str], call: str, my_grid: str, now: float) -> None:
        grid = words[-1] if words[2:] and words[-1] != "RR73" and is_grid(words[-1]) else ""
        if words[:1] == ["CQ"]:
            self._cq = grid, now
        elif grid or not self._logged:
            given, given_at = self._given.pop(call, ("", -inf))
            grid = grid or (given if now - given_at < _SAME_QSO_SECONDS else "")
            grid = grid or (self._cq[0] if now - self._cq[1] < _CQ_SECONDS else "")
            self._given = dict([*self._given.items(), (call, (grid or my_grid, now))][-_CALLS_KEPT:])
            if self._logged:  # it is being worked again, on another band or from another grid
                self._logged, self._working, self._working_at = "", call, now

    def note_logged(self, qso: LoggedQso) -> LoggedQso:
        call = qso.call.upper()
        if self.status and self.status.their_call == call:
            self._logged, self._working = call, ""
        return replace(qso, grid_sent=self._given.pop(call, ("", 0))[0])

    def working(self, now: float) -> str:
        """The call, while a QSO is under way."""
        active = self.status and (self.status.tx_enabled or self.status.transmitting)
        return self._working if active or now - self._working_at < _PAUSE_SECONDS else ""

    def lags_behind(self, grid: str) -> bool:
        return bool(grid and self.status and self.status.my_grid[:4] != grid)

    def is_due(self, grid: str, now: float, again: bool) -> bool:
        """Whether to tell it the grid now. UDP loses messages, so it is told `again` now and then."""
        if self.status:
            busy = self.working(now) or self.status.transmitting
            wanted = self.lags_behind(grid)
        else:
            busy, wanted = now - self._first_heard_at < _FIRST_STATUS_SECONDS, bool(grid)
        if not wanted:
            self._told = "", inf
        if not wanted or busy or (self._told[0] == grid and not again):
            return False
        self._told = grid, self._told[1] if self._told[0] == grid else now
        return True

    def ignores(self, grid: str, now: float) -> bool:
        return self.lags_behind(grid) and self._told[0] == grid and now - self._told[1] > _TO_OBEY_SECONDS

"""One running WSJT-X, as its messages show it: whether it is in a QSO, and which grid each station had."""

from dataclasses import replace
from math import inf
from typing import NamedTuple

from fieldlog.devices.wsjtx.messages import LoggedQso, Status
from fieldlog.geo.grid import is_grid

_FIRST_STATUS_SECONDS = 16  # one that is listening reports in each period
_TO_OBEY_SECONDS = 3
# These are in transmit periods, which are taken to be 30 seconds at the least.
_PAUSE, _CQ_HEARD_FOR, _LONGEST_QSO = 2, 4, 10
_SHORTEST_PERIOD_SECONDS = 30
_FAREWELLS = ("73", "RR73", "RRR")
_CALLS_KEPT = 50


class _Since(NamedTuple):
    grid: str = ""
    at: float = -inf


class Client:
    """Each `now` is in seconds, on any steady clock."""

    def __init__(self, now: float) -> None:
        self.status: Status | None = None
        self.heard_at = self._first_heard_at = now
        self._working = ""  # from the first transmission to it
        self._began_at = self._active_at = -inf
        self._logged = ""  # its DX Call field goes on showing that
        self._cq = _Since()
        self._given: dict[str, _Since] = {}  # by call: the grid, and our last transmission to it
        self._lagging = self._told = _Since()

    def note_status(self, status: Status, now: float) -> None:
        before, self.status, call = self.status, status, status.their_call
        self._logged = self._logged if call == self._logged else ""
        self._working = self._working if call == self._working else ""
        if status.transmitting:
            self._note_transmission([word.strip("<>") for word in status.tx_message.split()], status, now)
        elif not before and status.tx_enabled and not status.tx_message.startswith("CQ "):
            self._working = call  # it may have begun before we were listening
        if any(each and (each.tx_enabled or each.transmitting) for each in (before, status)):
            self._active_at = now

    def _note_transmission(self, words: list[str], status: Status, now: float) -> None:
        grid = words[-1] if words[2:] and words[-1] != "RR73" and is_grid(words[-1]) else ""
        call = status.their_call
        if words[:1] == ["CQ"]:
            self._cq, self._working, self._logged = _Since(grid, now), "", ""
            return
        if words[2:] and not words[0].startswith(call):  # the call was changed in mid-message
            return
        if self._logged and (not words or words[-1] in _FAREWELLS):
            return
        given = self._given.pop(call, _Since())
        if not grid and self._cq.at > given.at and now - self._cq.at < self._seconds(_CQ_HEARD_FOR):
            grid = self._cq.grid
        if not grid and now - given.at < self._seconds(_LONGEST_QSO):
            grid = given.grid
        self._given = dict([*self._given.items(), (call, _Since(grid or status.my_grid, now))][-_CALLS_KEPT:])
        if call != self._working:
            self._began_at = now
        self._working, self._logged = call, ""

    def note_logged(self, qso: LoggedQso) -> LoggedQso:
        call = qso.call.upper()
        if self.status and self.status.their_call == call:
            self._logged, self._working = call, ""
        return replace(qso, grid_sent=self._given.pop(call, _Since()).grid)

    def working(self, now: float) -> str:
        """The call, while a QSO is under way. None goes on for ever once the grid has changed."""
        active = self.status and (self.status.tx_enabled or self.status.transmitting)
        abandoned = not active and now - self._active_at > self._seconds(_PAUSE)
        overdue = self._lagging.grid and now - self._lagging.at > self._seconds(_LONGEST_QSO)
        return "" if abandoned or overdue else self._working

    @property
    def began_late(self) -> bool:
        """The QSO was begun from a grid that had already been left."""
        return bool(self._lagging.grid) and self._began_at > self._lagging.at

    def lags_behind(self, grid: str) -> bool:
        return bool(grid and self.status and self.status.my_grid[:4] != grid)

    def is_due(self, grid: str, now: float, again: bool) -> bool:
        """Whether to tell it the grid now. UDP loses messages, so it is told `again` now and then."""
        if not (self.lags_behind(grid) if self.status else grid):
            self._lagging = self._told = _Since()
            return False
        if not self._lagging.grid:
            self._lagging = _Since(grid, now)
        if self.status:
            busy = bool(self.working(now)) or self.status.transmitting
        else:
            busy = now - self._first_heard_at < _FIRST_STATUS_SECONDS
        if busy or (self._told.grid == grid and not again):
            return False
        if self._told.grid != grid:
            self._told = _Since(grid, now)
        return True

    def ignores(self, grid: str, now: float) -> bool:
        return self.lags_behind(grid) and self._told.grid == grid and now - self._told.at > _TO_OBEY_SECONDS

    def _seconds(self, periods: int) -> int:
        return periods * max(_SHORTEST_PERIOD_SECONDS, self.status.period if self.status else 0)

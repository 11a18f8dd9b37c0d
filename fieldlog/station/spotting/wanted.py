"""What each station on the band map is worth from here, and which to call next."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from datetime import datetime
from enum import StrEnum
from typing import NamedTuple

from fieldlog.model.callsign import split_call
from fieldlog.model.qso import Exchange, Qso
from fieldlog.station.entry.callers import Callers
from fieldlog.station.entry.needs import Needs
from fieldlog.station.logbook import entries
from fieldlog.station.logbook.context import QsoContext
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.spotting.band_map import MOST_LISTED, BandMap, Listed

AT_THE_DIAL_HZ = 300


class Value(StrEnum):
    MULTIPLIER = "MULT"
    NEEDED = "new"
    MAY_HAVE_MOVED = "moved?"
    WORKED = "dupe"
    WORTHLESS = "no pts"


class Valued(NamedTuple):
    listed: Listed
    value: Value
    location: str  # theirs, as far as is known

    @property
    def is_wanted(self) -> bool:
        return self.value not in (Value.WORKED, Value.WORTHLESS)


class _Verdict(NamedTuple):
    value: Value
    location: str
    as_of: int  # lines of the log
    qsos: tuple[Qso, ...]  # with that station


class Wanted:
    """Only the stations that are asked about are scored, so a full list costs no more than a short one."""

    def __init__(
        self,
        band_map: BandMap,
        logbook: LiveLog,
        context: QsoContext,
        callers: Callers,
        needs: Needs,
        now: Callable[[], datetime],
    ) -> None:
        self._band_map, self._logbook, self._context = band_map, logbook, context
        self._callers, self._needs, self._now = callers, needs, now
        self._verdicts: dict[tuple[str, ...], _Verdict] = {}
        self._judged_in: object = None
        self.last_called: Listed | None = None

    @property
    def circumstances(self) -> object:
        """What `from_the_dial` gives is the same for as long as these are."""
        radio = self._context.live.radio
        return self._setting(), self._logbook.shown, self._band_map.changes, radio.tuning, self.last_called

    def from_the_dial(self) -> Iterator[Valued]:
        """Upward and round again: on this band and mode, or above 50 MHz on all that are carried."""
        radio, last = self._context.live.radio, self.last_called
        if self._logbook.rules.is_vhf:
            bands = {radio.band, *self._needs.carried()}
            near = [each for each in self._band_map.by_frequency if each.band in bands]
        else:
            slot = radio.band, radio.mode.kind
            near = [each for each in self._band_map.by_frequency if (each.band, each.mode.kind) == slot]
        if last and abs(last.hz - radio.hz) <= AT_THE_DIAL_HZ:
            at = bisect_right(near, (last.hz, last.call), key=lambda each: (each.hz, each.call))
            order = sorted(
                near[at:] + near[:at], key=lambda each: (each.call, each.band) == (last.call, last.band)
            )
        else:
            at = bisect_left(near, radio.hz - AT_THE_DIAL_HZ, key=lambda each: each.hz)
            order = near[at:] + near[:at]
        return map(self.of, order)

    def of(self, listed: Listed) -> Valued:
        logbook = self._logbook
        if (setting := self._setting()) != self._judged_in or len(self._verdicts) > 2 * MOST_LISTED:
            self._verdicts, self._judged_in = {}, setting
        key = listed.call, listed.band, listed.mode, listed.location
        qsos, lines = tuple(logbook.worked.qsos_with(split_call(listed.call).home)), logbook.shown.lines
        known = self._verdicts.get(key)
        # Another station's QSO can take away a multiplier, but it leaves a dupe a dupe.
        if not (known and known.qsos == qsos and (known.as_of == lines or known.value is Value.WORKED)):
            known = self._verdicts[key] = _Verdict(*self._judge(listed), lines, qsos)
        return Valued(listed, known.value, known.location)

    def _setting(self) -> object:
        """Some contests let a station be worked again each hour."""
        logbook, ours = self._logbook, self._context.live.location.code
        return ours, self._now().hour, id(logbook.scorer), logbook.rescoring, id(self._callers.memory)

    def _judge(self, listed: Listed) -> tuple[Value, str]:
        logbook, caller = self._logbook, self._callers.about(listed.call)
        theirs = listed.location or caller.known.location
        ours, report = self._context.live.location.code, listed.mode.report
        sent, received = Exchange(report, location=ours), Exchange(report, location=theirs)
        trial = Qso(self._now(), listed.band, listed.hz, listed.mode, listed.call, sent, received, id="")
        if logbook.rules.places.in_exchange and not (theirs and ours):
            if not any(each.has_worked(trial) for each in logbook.party_scorers):
                return Value.NEEDED, theirs
            return Value.MAY_HAVE_MOVED if caller.moving else Value.WORKED, theirs
        placed = [worth for worth in entries.worth_in_each(logbook, trial) if worth.has_a_place]
        if any(row.new_multipliers for worth in placed for row in worth.rows):
            return Value.MULTIPLIER, theirs
        return Value.WORKED if entries.is_dupe(
            placed
        ) else Value.NEEDED if placed else Value.WORTHLESS, theirs

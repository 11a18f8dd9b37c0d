"""What each station on the band map is worth from here, and which to call next."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

from fieldlog.model.callsign import split_call
from fieldlog.model.qso import Exchange, Qso
from fieldlog.station.entry.callers import Callers
from fieldlog.station.entry.needs import Needs
from fieldlog.station.location.clock import Clock
from fieldlog.station.logbook import entries
from fieldlog.station.logbook.context import QsoContext
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.spotting.band_map import LOCATED_SECONDS, MOST_LISTED, BandMap, Listed

AT_THE_DIAL_HZ = 300


class Value(StrEnum):
    MULTIPLIER = "MULT"
    NEEDED = "need"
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
        clock: Clock,
    ) -> None:
        self._band_map, self._logbook, self._context = band_map, logbook, context
        self._callers, self._needs, self._clock = callers, needs, clock
        self._verdicts: dict[tuple[str, ...], _Verdict] = {}
        self._judged_in: object = None
        self.last_called: Listed | None = None

    @property
    def circumstances(self) -> object:
        """What `from_the_dial` gives is the same for as long as these are."""
        radio = self._context.live.radio
        lists = self._logbook.shown, self._band_map.changes, self._clock.now().minute
        return self._setting(), lists, radio.tuning, self.last_called

    def from_the_dial(self) -> Iterator[Valued]:
        """Upward and round again: on this band and mode, or above 50 MHz on all that a rig can go to."""
        radio, last = self._context.live.radio, self.last_called
        if self._logbook.rules.is_vhf:
            bands = {radio.band, *(self._needs.carried() if radio.rig else ())}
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
        qsos, lines = tuple(logbook.worked.qsos_with(split_call(listed.call).home)), logbook.shown.lines
        latest = self._latest_location(listed, qsos)
        known = self._verdicts.get(key := (listed.call, listed.band, listed.mode, latest))
        # Another station's QSO can take away a multiplier, but it leaves a dupe a dupe.
        if not (known and known.qsos == qsos and (known.as_of == lines or known.value is Value.WORKED)):
            known = self._verdicts[key] = _Verdict(*self._judge(listed, latest), lines, qsos)
        return Valued(listed, known.value, known.location)

    def _latest_location(self, listed: Listed, qsos: tuple[Qso, ...]) -> str:
        """What was copied a moment ago, unless a spot has since said otherwise."""
        if last := max(qsos, key=lambda qso: qso.time, default=None):
            age = (self._clock.now() - last.time).total_seconds()
            is_newer = not listed.location or age <= self._clock.steady() - listed.located_at + 1
            if age < LOCATED_SECONDS and is_newer and last.received.location:
                return last.received.location
        return listed.location

    def _setting(self) -> object:
        """Some contests let a station be worked again each hour."""
        logbook, ours = self._logbook, self._context.live.location.code
        return ours, self._clock.now().hour, id(logbook.scorer), logbook.rescoring, id(self._callers.memory)

    def _judge(self, listed: Listed, latest: str) -> tuple[Value, str]:
        logbook, caller = self._logbook, self._callers.about(listed.call)
        theirs = latest or caller.known.location
        ours, report = self._context.live.location.code, listed.mode.report
        sent, received = Exchange(report, location=ours), Exchange(report, location=theirs)
        trial = Qso(
            self._clock.now(), listed.band, listed.hz, listed.mode, listed.call, sent, received, id=""
        )
        if logbook.rules.places.in_exchange and not (theirs and ours):
            if not any(each.has_worked(trial) for each in logbook.party_scorers):
                return Value.NEEDED, theirs
            return Value.MAY_HAVE_MOVED if caller.moving else Value.WORKED, theirs
        placed = [worth for worth in entries.worth_in_each(logbook, trial) if worth.has_a_place]
        if any(row.new_multipliers for worth in placed for row in worth.rows):
            return Value.MULTIPLIER, theirs
        if not placed:
            return Value.WORTHLESS, theirs
        return Value.WORKED if entries.is_dupe(placed) else Value.NEEDED, theirs

"""The bands that this station carries, and those on which each other station is still needed from here."""

from collections.abc import Callable, Iterator
from datetime import datetime
from typing import NamedTuple

from fieldlog.model.band import by_frequency
from fieldlog.model.qso import Exchange, Qso
from fieldlog.scoring.judge import station_key
from fieldlog.scoring.scorer import Scorer
from fieldlog.station.entry.callers import Callers
from fieldlog.station.entry.state import Carried
from fieldlog.station.equipment import Devices
from fieldlog.station.logbook.context import QsoContext
from fieldlog.station.logbook.entries import alongside
from fieldlog.station.logbook.live_log import LiveLog

_FEW_BANDS = 3  # in a contest with no more, everybody is taken to carry them all
_RECENT_QSOS = 500


class Need(NamedTuple):
    call: str
    location: str
    bands: tuple[str, ...]  # of those carried, by frequency
    alongside: tuple[str, ...]  # done for this contest, and not for the one alongside
    has: frozenset[str]


class Needs:
    def __init__(
        self,
        logbook: LiveLog,
        context: QsoContext,
        callers: Callers,
        devices: Devices,
        now: Callable[[], datetime],
    ) -> None:
        self._logbook, self._context, self._callers = logbook, context, callers
        self._devices, self._now = devices, now
        self._used: tuple[object, set[str]] = None, set()

    @property
    def are_known(self) -> bool:
        """Whether the bands that are carried are more than a guess."""
        return bool(self._logbook.entry.bands) or len(self._logbook.rules.bands) <= _FEW_BANDS

    def carried(self) -> tuple[str, ...]:
        """As the entry says. Or else those that a radio or transverter is named for, or a QSO was made on."""
        logbook, equipment = self._logbook, self._devices.current
        allowed = logbook.rules.bands | (logbook.other_rules.bands if logbook.other_rules else set())
        if logbook.entry.bands:
            return by_frequency(allowed & set(logbook.entry.bands))
        if self._used[0] is not logbook.shown:
            self._used = logbook.shown, {qso.band for qso in logbook.scorer.qsos[-_RECENT_QSOS:]}
        named = {band for radio in equipment.radios for band in radio.bands}
        named |= {each.band for each in equipment.transverters}
        named |= logbook.rules.bands if len(logbook.rules.bands) <= _FEW_BANDS else set()
        return by_frequency(allowed & (named | self._used[1]))

    def of(self, call: str, location: str, ours: str = "") -> Need:
        """`location` is theirs, and may be empty. `ours` is the present one unless it is given."""
        logbook, now = self._logbook, self._now()
        own, other = logbook.scorer, alongside(logbook, now)
        has = self._callers.bands_of(call)
        sent, received = (
            Exchange(location=ours or self._context.location.code),
            Exchange("-", "1", "-", location),
        )

        def is_needed(scorer: Scorer | None, band: str) -> bool:
            if not (scorer and band in scorer.rules.bands):
                return False
            if band not in has:
                return True
            mode = self._context.radio.mode
            mode = mode if mode in scorer.rules.modes else next(iter(scorer.rules.modes))
            trial = Qso(now, band, 0, mode, call, sent, received, id="")
            return not (
                all(row.dupe for row in scorer.preview(trial)) if location else scorer.has_worked(trial)
            )

        carried = self.carried()
        bands = tuple(band for band in carried if is_needed(own if band in own.rules.bands else other, band))
        elsewhere = tuple(band for band in carried if band not in bands and is_needed(other, band))
        return Need(call, location, bands, elsewhere, frozenset(has))

    def recent(self) -> Iterator[Need]:
        """Each station that has been worked, the latest first, where it last was."""
        rules, seen = self._logbook.rules, set[str]()
        for qso in reversed(self._logbook.scorer.qsos[-_RECENT_QSOS:]):
            key = station_key(rules, qso.call)
            if key not in seen and not qso.fault and rules.places.resolve(qso.call, qso.received.location):
                seen.add(key)
                yield self.of(qso.call, qso.received.location)

    def next_band(self, need: Need, station: Carried) -> str:
        """The present one, or upward from it and round again, first among those that it is known to have."""
        radio, other = self._context.radio, self._logbook.other_rules
        # A run that begins in the one mode of the contest alongside is taken to be for that one too.
        also = need.alongside if other and set(other.modes) == {station.began_in} else ()
        order = by_frequency({*need.bands, *also, radio.band})
        at = order.index(radio.band) if radio.band in order else 0
        open_bands = [
            band for band in order[at:] + order[:at] if band in {*need.bands, *also} - station.tried
        ]
        return min(open_bands, key=lambda band: (band != radio.band, band not in need.has), default="")

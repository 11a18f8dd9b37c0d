"""NMEA 0183 sentences to fixes."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta
from typing import Any

from pynmeagps import NMEAReader

from fieldlog.model.fix import Fix

_SENTENCE = re.compile(rb"\$([A-OQ-Z][A-Z])(RMC|GGA|GLL|GSA),([ -#%-)+-~]{0,120})\*([0-9A-Fa-f]{2})")
_ANY_SENTENCE = re.compile(rb"\$[A-Z]{4,6},[ -~]{0,120}\*[0-9A-Fa-f]{2}")
_KNOT = 1852 / 3600


def is_nmea(data: bytes) -> bool:
    return bool(_ANY_SENTENCE.search(data))


class NmeaDecoder:
    """A receiver tells of each moment in several sentences. This gives one fix for each moment."""

    def __init__(self) -> None:
        self.has_fix = False
        self._rmc: Any = None
        self._last_time: time | None = None
        self._three_d = True

    def feed(self, line: bytes) -> Fix | None:
        match = _SENTENCE.search(line)
        if match:
            # The library raises many kinds of error at a damaged sentence; each means the same.
            with suppress(Exception):
                checked = match[0][:-2] + match[4].upper() + b"\r\n"
                return self._read(NMEAReader.parse(checked, validate=1))
        return None

    def _read(self, sentence: Any) -> Fix | None:
        kind = sentence.msgID
        if kind == "GSA":
            self._three_d = sentence.navMode != 2
            return None
        # A void sentence can carry a plausible position.
        valid = sentence.quality not in ("", 0) if kind == "GGA" else sentence.status == "A"
        valid = valid and getattr(sentence, "posMode", "") != "N" and "" not in (sentence.lat, sentence.lon)
        if kind == "RMC":
            self._rmc = sentence if valid else None
        self.has_fix = valid and Fix(sentence.lat, sentence.lon).plausible
        clock = sentence.time if isinstance(sentence.time, time) else None
        if not self.has_fix or (clock is not None and clock == self._last_time):
            return None
        self._last_time, rmc = clock, self._rmc
        return Fix(
            float(sentence.lat),
            float(sentence.lon),
            time=self._moment(clock),
            speed=rmc.spd * _KNOT if rmc and rmc.spd != "" else None,
            heading=float(rmc.cog) if rmc and rmc.cog != "" else None,
            three_d=self._three_d,
        )

    def _moment(self, clock: time | None) -> datetime | None:
        """Only RMC has the date, and it may be the last second's."""
        rmc = self._rmc
        if clock is None or not (rmc and isinstance(rmc.date, date) and isinstance(rmc.time, time)):
            return None
        past_midnight = clock.hour < rmc.time.hour - 12
        return datetime.combine(rmc.date + timedelta(days=past_midnight), clock, UTC)

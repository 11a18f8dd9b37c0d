"""Arrangements to meet a station at a time and frequency."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from fieldlog.model.band import band_at, band_or_frequency, band_spoken, show_frequency
from fieldlog.model.callsign import is_call, split_call
from fieldlog.model.errors import FieldlogError
from fieldlog.model.mode import mode_named
from fieldlog.model.qso import Qso
from fieldlog.scoring.rules import Rules

_EARLY, _LATE = timedelta(minutes=2), timedelta(minutes=10)  # how long it is reminded of
_MOST = 100
_USAGE = "Type SKED, the call, the UTC time and the frequency, as in SKED K0AAA 1930 432.1."


@dataclass(frozen=True, slots=True)
class Sked:
    call: str
    time: datetime
    band: str
    hz: int  # 0 for wherever that band was left
    mode: str  # empty for the usual one
    made: datetime

    def __str__(self) -> str:
        where = show_frequency(self.hz) if self.hz else band_spoken(self.band)
        return f"{self.call} at {self.time:%H%M}Z on {where} {self.mode}".rstrip()

    def is_kept_by(self, qso: Qso) -> bool:
        return qso.band == self.band and qso.time > max(self.made, self.time - _LATE)


class Skeds:
    def __init__(self, state: list[Any], rules: Rules, other_rules: Rules | None) -> None:
        self.all: list[Sked] = []  # by time
        self._vhf, self._bands = rules.is_vhf, rules.bands | (other_rules or rules).bands
        with suppress(ValueError, TypeError):
            for call, time, band, hz, mode, made in state:
                self.all.append(
                    Sked(call, datetime.fromisoformat(time), band, hz, mode, datetime.fromisoformat(made))
                )

    def state(self) -> list[Any]:
        return [[s.call, s.time.isoformat(), s.band, s.hz, s.mode, s.made.isoformat()] for s in self.all]

    def add(self, words: Sequence[str], now: datetime) -> Sked:
        """From a call, a time, a frequency or band, and perhaps a mode. It replaces one on that band."""
        if len(words) not in (3, 4) or not is_call(words[0]):
            raise FieldlogError(_USAGE)
        call, when, where, *mode_words = words
        time, (band, hz) = _time(when, now), band_or_frequency(where, self._vhf)
        if not (band := band or band_at(hz or 0)):
            raise FieldlogError(f"{where} is not in an amateur band, in kHz or MHz.")
        if band.name not in self._bands:
            raise FieldlogError(f"{where} is on {band.name}, which is not in this contest. {_USAGE}")
        mode = mode_named(mode_words[0]) if mode_words else ""
        if mode is None:
            raise FieldlogError(f"{mode_words[0]} is not a mode.")
        sked = Sked(call, time, band.name, hz or 0, str(mode), now.replace(microsecond=0))
        others = [each for each in self.all if not (_is_with(each, call) and each.band == sked.band)]
        if len(others) >= _MOST:
            raise FieldlogError(f"There are {_MOST} skeds already; SKED and a call alone cancels one.")
        self.all = sorted([*others, sked], key=lambda each: each.time)
        return sked

    def cancel(self, call: str) -> list[Sked]:
        if not (gone := [each for each in self.all if _is_with(each, call)]):
            raise FieldlogError(f"There is no sked with {call}. {_USAGE}")
        self.all = [each for each in self.all if each not in gone]
        return gone

    def due(self, now: datetime, qsos_with: Callable[[str], list[Qso]]) -> list[Sked]:
        """One that has been kept is dropped. One that is past only goes quiet: the clock may be wrong."""
        self.all = [s for s in self.all if not any(map(s.is_kept_by, qsos_with(split_call(s.call).home)))]
        return [each for each in self.all if each.time - _EARLY <= now < each.time + _LATE]


def _is_with(sked: Sked, call: str) -> bool:
    return split_call(sked.call).home == split_call(call).home


def _time(word: str, now: datetime) -> datetime:
    minute = now.replace(second=0, microsecond=0)
    if re.fullmatch(r"\+[0-9]{1,3}", word):
        return minute + timedelta(minutes=int(word))
    if not (match := re.fullmatch("([01]?[0-9]|2[0-3]):?([0-5][0-9])Z?", word)):
        raise FieldlogError(f"{word} is not a time; give it in UTC as 1930, or as +15 for minutes from now.")
    earliest = minute - _LATE
    time = earliest.replace(hour=int(match[1]), minute=int(match[2]))
    return time if time > earliest else time + timedelta(days=1)

"""Which transverter was in use when, for a program that shares the rig and reports only its dial."""

from collections import deque
from datetime import datetime
from typing import NamedTuple

from fieldlog.devices.radio_specs import Transverter

_KEPT = 200
_AUDIO_HZ = 6000  # how far from the dial WSJT-X may put a signal


class _Setting(NamedTuple):
    since: datetime
    dial_hz: int
    transverter: Transverter | None


class DialHistory:
    def __init__(self) -> None:
        self._settings: deque[_Setting] = deque(maxlen=_KEPT)

    def note(self, now: datetime, air_hz: int, transverter: Transverter | None) -> None:
        new = _Setting(now, air_hz - transverter.offset_hz if transverter else 0, transverter)
        if not self._settings or self._settings[-1][1:] != new[1:]:
            self._settings.append(new)

    def on_the_air(self, hz: int, time: datetime) -> int:
        then = next((each for each in reversed(self._settings) if each.since <= time), None)
        if then and then.transverter and abs(hz - then.dial_hz) < _AUDIO_HZ:
            return hz + then.transverter.offset_hz
        return hz

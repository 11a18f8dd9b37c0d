"""A frequency and mode, how a rig has them, and where each band was left."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from fieldlog.devices.rigs.driver import RigMode
from fieldlog.model.band import MHZ, band_rank, band_spoken, show_frequency
from fieldlog.model.mode import Mode

_FROM_RIG = {"USB": Mode.SSB, "LSB": Mode.SSB, "DATA": Mode.DIGI}
_TO_RIG: dict[Mode, RigMode] = {Mode.CW: "CW", Mode.AM: "AM", Mode.FM: "FM", Mode.RTTY: "RTTY"}


@dataclass(frozen=True, slots=True)
class Tuning:
    band: str
    hz: int  # on the air; 0 when only the band is known
    mode: Mode
    radio: str = ""

    @property
    def where(self) -> str:
        return show_frequency(self.hz) if self.hz else band_spoken(self.band)

    def state(self) -> dict[str, Any]:
        return {"band": self.band, "hz": self.hz, "mode": self.mode.value, "radio": self.radio}

    def rig_mode(self, word: str = "") -> RigMode:
        """`word` is what was typed, which may name a sideband."""
        if self.mode is not Mode.SSB:
            return _TO_RIG.get(self.mode, "DATA")
        usually_lower = (self.hz or band_rank(self.band)) < 10 * MHZ and self.band != "60m"
        return "LSB" if word == "LSB" or (word != "USB" and usually_lower) else "USB"


def mode_of_rig(rig_mode: RigMode, has_data_mode: bool, last: Mode) -> Mode:
    """A rig cannot tell FT8 from PSK31, nor, if it has no data mode, either from speech."""
    data = rig_mode == "DATA" or (rig_mode == "USB" and not has_data_mode)
    return last if data and last.kind == "digital" else _FROM_RIG.get(rig_mode) or Mode(rig_mode)


class BandMemory:
    """Each band as it was left in each kind of mode. FM has frequencies of its own."""

    def __init__(self, state: list[Any]) -> None:
        self._left: list[Tuning] = []  # the latest last
        with suppress(ValueError, TypeError):
            self._left = [Tuning(band, hz, Mode(mode)) for band, hz, mode in state]

    def state(self) -> list[Any]:
        return [[each.band, each.hz, each.mode.value] for each in self._left]

    def note_move(self, old: Tuning, new: Tuning) -> None:
        if old.band and _slot(old.band, old.mode) != (_slot(new.band, new.mode)):
            others = (each for each in self._left if _slot(each.band, each.mode) != _slot(old.band, old.mode))
            self._left = [*others, old]

    def last_on(self, band: str, mode: Mode | None, present: Tuning | None) -> Tuning | None:
        for each in filter(None, (present, *reversed(self._left))):
            if _slot(each.band, each.mode) == _slot(band, mode or each.mode):
                return each
        return None


def _slot(band: str, mode: Mode) -> tuple[str, str]:
    return band, "fm" if mode is Mode.FM else mode.kind

"""The frequency and mode that a QSO is logged with: the rig's, or else the last that were typed."""

from dataclasses import dataclass
from typing import Any

from fieldlog.devices.rigs.driver import RigMode
from fieldlog.devices.rigs.rig import Rig
from fieldlog.model.band import BANDS, KHZ, MHZ, Band, band_at
from fieldlog.model.mode import Mode
from fieldlog.scoring.rules import Rules
from fieldlog.station.equipment import Devices

_FROM_RIG = {"USB": Mode.SSB, "LSB": Mode.SSB, "DATA": Mode.DIGI}
_TO_RIG: dict[Mode, RigMode] = {Mode.CW: "CW", Mode.AM: "AM", Mode.FM: "FM", Mode.RTTY: "RTTY"}
# Where typing a band takes the rig the first time, in kilohertz.
_PHONE = {"160m": 1870, "80m": 3850, "40m": 7230, "20m": 14250, "15m": 21350, "10m": 28450}
_WEAK_SIGNAL = {"6m": 50125, "2m": 144200, "1.25m": 222100, "70cm": 432100, "23cm": 1296100}
_PHONE_ONLY = ((3700, 4000), (7150, 7300), (14150, 14350), (21200, 21450), (28300, 29000))
_CW_ONLY = ((3500, 3535), (7000, 7050), (14000, 14070), (21000, 21070), (28000, 28070))
_FM = {"6m": 52525, "2m": 146580, "1.25m": 223500, "70cm": 446000}


@dataclass(frozen=True, slots=True)
class Tuning:
    band: str
    hz: int
    mode: Mode


class Radio:
    def __init__(self, rules: Rules, devices: Devices, state: dict[str, Any]) -> None:
        vhf = "20m" not in rules.bands
        first_band = next((band for band in ("20m", "2m", *BANDS) if band in rules.bands), "20m")
        first_mode = Mode.FM if vhf and Mode.FM in rules.modes else next(iter(rules.modes))
        self._devices = devices
        self.band, self.hz, self.mode, self.is_guess = first_band, 0, first_mode, True
        self._last_on: dict[tuple[str, str], int] = {}
        self.resume(state)

    @property
    def rig(self) -> Rig | None:
        return self._devices.current.rig

    @property
    def tuning(self) -> Tuning:
        return Tuning(self.band, self.hz, self.mode)

    def resume(self, state: dict[str, Any]) -> None:
        """The rig is not told."""
        self.band, self.hz = state.get("band", self.band), state.get("hz", self.hz)
        self.mode, self.is_guess = Mode(state.get("mode", self.mode)), state.get("is_guess", self.is_guess)

    def state(self) -> dict[str, Any]:
        return {"band": self.band, "hz": self.hz, "mode": self.mode.value, "is_guess": self.is_guess}

    def follow_rig(self) -> None:
        reading = self.rig.reading if self.rig and self.rig.live else None
        if not (self.rig and reading):
            return
        self._note(reading.hz)
        # The rig cannot tell FT8 from PSK31, nor, if it has no data mode, either from speech.
        data = reading.mode == "DATA" or (reading.mode == "USB" and not self.rig.has_data_mode)
        if not (data and self.mode.kind == "digital"):
            self.mode = _FROM_RIG.get(reading.mode) or Mode(reading.mode)

    def tune(self, hz: int) -> None:
        usual_before = self._usual_sideband
        self._note(hz)
        if self.rig:
            self.rig.tune(hz)
            if self.mode is Mode.SSB and self._usual_sideband != usual_before:
                self.rig.set_mode(self._usual_sideband)

    def follow_band_plan(self) -> bool:
        """With no rig to ask, 14250 is not CW and 14040 is not phone. True if that changed the mode."""
        other, segments = (Mode.SSB, _PHONE_ONLY) if self.mode is Mode.CW else (Mode.CW, _CW_ONLY)
        misplaced = any(low <= self.hz / KHZ < high for low, high in segments)
        if self.rig or self.mode not in (Mode.CW, Mode.SSB) or not misplaced:
            return False
        self.mode = other
        return True

    def go_to(self, band: Band) -> None:
        if hz := self._last_on.get((band.name, self.mode.kind)):
            self.tune(hz)
        elif self.rig and self.rig.live:
            table = (
                _FM if self.mode is Mode.FM else _WEAK_SIGNAL | (_PHONE if self.mode.kind == "phone" else {})
            )
            self.tune(table.get(band.name, 0) * KHZ or min(band.low_hz + 40 * KHZ, band.high_hz))
        else:
            self.band, self.hz, self.is_guess = band.name, 0, False

    def return_to(self, state: dict[str, Any]) -> None:
        """To what `state` once gave."""
        mode = Mode(state["mode"])
        if state["hz"]:
            self.mode = mode
            self.tune(state["hz"])
        elif state["band"]:
            self.band, self.hz = state["band"], 0
        self.set_mode(mode)

    def set_mode(self, mode: Mode, word: str = "") -> None:
        """`word` is what was typed, which may name a sideband."""
        self.mode = mode
        if self.rig:
            sideband: RigMode = "USB" if word == "USB" else "LSB" if word == "LSB" else self._usual_sideband
            self.rig.set_mode(sideband if mode is Mode.SSB else _TO_RIG.get(mode, "DATA"))

    @property
    def _usual_sideband(self) -> RigMode:
        hz = self.hz or (BANDS[self.band].low_hz if self.band else 0)
        return "LSB" if hz < 10 * MHZ and self.band != "60m" else "USB"

    def _note(self, hz: int) -> None:
        band = band_at(hz)
        self.band, self.hz, self.is_guess = band.name if band else "", hz, False
        self._last_on[self.band, self.mode.kind] = hz

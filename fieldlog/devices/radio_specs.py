"""How the operator names each radio, with its bands and keyer, and each transverter."""

import re
from dataclasses import dataclass, replace

from fieldlog.devices.specs import Spec, parse_keyer, parse_rig
from fieldlog.model.band import MHZ, band_at, parse_bands
from fieldlog.model.errors import FieldlogError

# A value may hold commas, as plughw:1,0 does, so it runs to the next option. A WinKeyer keeps its own.
_OPTION = re.compile(
    r"(?i),\s*(bands?|name|keyer|audio)\s*=\s*(winkeyer:[^,]*,dtr=on|.*?)"
    r"(?=,\s*(?:bands?|name|keyer|audio|address|dtr|rts|ptt)\s*=|$)"
)
_MHZ = r"([0-9]{1,6}(?:\.[0-9]{1,6})?)"
_REACH_HZ = 2 * MHZ  # of a transverter, to either side of its frequency


@dataclass(frozen=True, slots=True)
class RadioSpec:
    cat: Spec  # of kind `none` for a radio that is tuned by hand
    name: str = ""
    bands: tuple[str, ...] = ()  # empty: all that it can tune
    keyer: Spec | None = None
    audio: str | None = None


@dataclass(frozen=True, slots=True)
class Transverter:
    air_hz: int
    dial_hz: int

    @property
    def band(self) -> str:
        return _band_name(self.air_hz)

    @property
    def dial_band(self) -> str:
        return _band_name(self.dial_hz)

    @property
    def offset_hz(self) -> int:
        return self.air_hz - self.dial_hz

    def takes(self, dial_hz: int) -> bool:
        return abs(dial_hz - self.dial_hz) <= _REACH_HZ

    def reaches(self, air_hz: int) -> bool:
        return self.takes(air_hz - self.offset_hz)

    def tunes_well_to(self, air_hz: int) -> bool:
        """With the dial inside the IF's own band, where any rig transmits."""
        return self.reaches(air_hz) and _band_name(air_hz - self.offset_hz) == self.dial_band


def _band_name(hz: int) -> str:
    return band.name if (band := band_at(hz)) else ""


def parse_radios(text: str) -> list[RadioSpec]:
    """One to a line. A bare `none` is no radio."""
    radios: list[RadioSpec] = []
    for radio in map(_radio, text.split("\n")):
        if radio == RadioSpec(Spec("none")):
            continue
        names = [each.name for each in radios]
        if radio.name and radio.name in names:
            raise FieldlogError(f"Two radios are called {radio.name}; give each a name of its own.")
        if radio.cat.kind != "none" and not radio.name:
            kind = radio.cat.kind
            radio = replace(radio, name=f"{kind} #{len(radios) + 1}" if kind in names else kind)
        radios.append(radio)
    return radios


def _radio(text: str) -> RadioSpec:
    options = {key.lower().removesuffix("s"): value.strip() for key, value in _OPTION.findall(text)}
    cat, name = parse_rig(_OPTION.sub("", text)), options.get("name", "")
    bands = parse_bands(options.get("band", ""))
    if "band" in options and not bands:
        raise FieldlogError("bands= names no band; write it as bands=6m+2m.")
    if cat.kind == "none" and options and not bands:
        raise FieldlogError("A radio with no CAT needs its bands, as in none,bands=222.")
    if not re.fullmatch(r"[-\w./]{0,10}", name, re.ASCII):
        raise FieldlogError(f"{name!r} cannot be a radio's name; use up to 10 letters and figures.")
    keyer = parse_keyer(options["keyer"]) if "keyer" in options else None
    return RadioSpec(cat, name, bands, keyer, options.get("audio"))


def parse_transverters(text: str) -> tuple[Transverter, ...]:
    found: list[Transverter] = []
    words = re.findall(r"[^\s,;]+", re.sub(r"\s*=\s*", "=", text))
    for word in [] if text.strip().lower() == "none" else words:
        if not (match := re.fullmatch(f"{_MHZ}={_MHZ}", word)):
            raise FieldlogError(
                f"{word!r} is not a transverter; write MHz on the air = MHz on the dial, as in 1296=144."
            )
        new = Transverter(round(float(match[1]) * MHZ), round(float(match[2]) * MHZ))
        if not new.band:
            raise FieldlogError(f"{match[1]} MHz, in the transverter {word}, is not in an amateur band.")
        if not new.dial_hz or new.band == new.dial_band:
            raise FieldlogError(f"The transverter {word} needs its IF after the =, as in 1296=144.")
        if new.dial_hz > new.air_hz:
            raise FieldlogError(f"The frequency on the air comes first: {match[2]}={match[1]}, not {word}.")
        if any(abs(other.air_hz - new.air_hz) < MHZ for other in found):
            raise FieldlogError(f"There are two transverters for {match[1]} MHz; keep one.")
        found.append(new)
    return tuple(found)

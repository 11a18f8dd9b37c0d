"""Amateur bands, and frequencies as operators write them."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from fieldlog.model.errors import FieldlogError

KHZ, MHZ = 1_000, 1_000_000


@dataclass(frozen=True, slots=True)
class Band:
    name: str  # ADIF's name for it
    low_hz: int
    high_hz: int
    designator: str = ""  # what Cabrillo writes for a frequency above 30 MHz

    @property
    def label(self) -> str:
        """As contesters say it: 20 on HF, 144 above."""
        return self.designator or self.name.removesuffix("m")


BANDS = {
    name: Band(name, round(low * MHZ), round(high * MHZ), designator)
    for name, low, high, designator in (
        ("2190m", 0.1357, 0.1378, ""),
        ("630m", 0.472, 0.479, ""),
        ("160m", 1.8, 2.0, ""),
        ("80m", 3.5, 4.0, ""),
        ("60m", 5.06, 5.45, ""),
        ("40m", 7.0, 7.3, ""),
        ("30m", 10.1, 10.15, ""),
        ("20m", 14.0, 14.35, ""),
        ("17m", 18.068, 18.168, ""),
        ("15m", 21.0, 21.45, ""),
        ("12m", 24.89, 24.99, ""),
        ("10m", 28.0, 29.7, ""),
        ("6m", 50, 54, "50"),
        ("4m", 70, 71, "70"),
        ("2m", 144, 148, "144"),
        ("1.25m", 222, 225, "222"),
        ("70cm", 420, 450, "432"),
        ("33cm", 902, 928, "902"),
        ("23cm", 1240, 1300, "1.2G"),
        ("13cm", 2300, 2450, "2.3G"),
        ("9cm", 3300, 3500, "3.4G"),
        ("6cm", 5650, 5925, "5.7G"),
        ("3cm", 10000, 10500, "10G"),
        ("1.25cm", 24000, 24250, "24G"),
        ("6mm", 47000, 47200, "47G"),
        ("4mm", 75500, 81000, "75G"),
        ("2.5mm", 119980, 123000, "122G"),
        ("2mm", 134000, 149000, "134G"),
        ("1mm", 241000, 250000, "241G"),
        ("submm", 300000, 7500000, "LIGHT"),
    )
}
# ADIF has these too. No contest does, and as bands they would make frequencies of a typed 40 or 59.
_UNUSED = {"560m": (0.501, 0.504), "8m": (40, 45), "5m": (54.000001, 69.9)}
_BY_WORD = {word.upper(): band for band in BANDS.values() for word in (band.name, band.designator) if word}
_BY_WORD |= {"75M": BANDS["80m"], "220": BANDS["1.25m"], "123G": BANDS["2.5mm"]}
# Whole numbers that are a band to a VHF operator, and a frequency in a file.
_SPOKEN = {"440": "70cm", "903": "33cm", "1296": "23cm", "2304": "13cm", "3400": "9cm", "3456": "9cm"}
_SPOKEN |= {"5760": "6cm", "10368": "3cm", "24192": "1.25cm"}
_NUMBER = re.compile(r"([0-9]{1,12}(?:[.,][0-9]{0,9})?) ?(KHZ|MHZ|GHZ|HZ)?")
_UNITS = {"HZ": 1, "KHZ": KHZ, "MHZ": MHZ, "GHZ": 1000 * MHZ}


def band_at(hz: int) -> Band | None:
    return next((band for band in BANDS.values() if band.low_hz <= hz <= band.high_hz), None)


def unused_band_at(hz: int) -> str:
    return next((name for name, (low, high) in _UNUSED.items() if low <= hz / MHZ <= high), "")


def band_label(name: str) -> str:
    return BANDS[name].label if name in BANDS else "?"


def band_named(word: str) -> Band | None:
    """The band for `20m`, `70cm`, `144` or `1.2G`."""
    return _BY_WORD.get(word.upper().replace(" ", ""))


def parse_frequency(text: str, vhf: bool = False) -> int | None:
    """Hertz for `14050`, `14.050` or `146.58`: kilohertz or megahertz, whichever is in a band."""
    match = _NUMBER.fullmatch(text.strip().upper())
    if not match:
        return None
    number = float(match[1].replace(",", "."))
    # Kilohertz comes first, and outside a VHF contest 3450 is a slip on 80 m, not a visit to 9 cm.
    units = [_UNITS[match[2]]] if match[2] else [KHZ] if 3300 <= number < 3500 and not vhf else [KHZ, MHZ]
    return next((hz for unit in units if band_at(hz := round(number * unit))), None)


def show_frequency(hz: int) -> str:
    return f"{hz / KHZ:.1f}" if hz < 30 * MHZ else f"{hz / MHZ:.3f}"


def band_or_frequency(word: str, vhf: bool) -> tuple[Band | None, int | None]:
    """One or the other, for `40`, `70CM`, `144`, `7040` or `146.58`."""
    band = (band_named(f"{word}m") if word.isdigit() else None) or band_named(word)
    band = band or (BANDS[_SPOKEN[word]] if vhf and word in _SPOKEN else None)
    return band, None if band else parse_frequency(word, vhf=vhf)


def band_spoken(name: str) -> str:
    """On its own, as a band is named on the air: 20m, 2m, 222, 1.2G."""
    return band_label(name) if band_rank(name) > 200 * MHZ else name


def band_rank(name: str) -> int:
    """For sorting by frequency. What is no band comes first."""
    return BANDS[name].low_hz if name in BANDS else 0


def by_frequency(names: Collection[str]) -> tuple[str, ...]:
    return tuple(name for name in BANDS if name in names)


def parse_bands(text: str) -> tuple[str, ...]:
    """From `6m+2m+70cm`, or `50 144 432`."""
    names = set()
    for word in re.findall(r"[^\s+,;]+", re.sub(r"(?<=[0-9]) (?=[A-Z])", "", text.upper())):
        band, hz = band_or_frequency(
            word.removesuffix("HZ").removesuffix("M") if "HZ" in word else word, True
        )
        if not (band := band or band_at(hz or 0)):
            raise FieldlogError(f"{word!r} is not a band; write bands as 6m+2m+222+70cm.")
        names.add(band.name)
    return by_frequency(names)


def band_labels(names: Collection[str]) -> str:
    return " ".join(map(band_label, by_frequency(names)))

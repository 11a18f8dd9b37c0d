"""A QSO's band and frequency, in whatever unit a file has them."""

import re

from fieldlog.formats.raw import Remark, UnreadableError
from fieldlog.model.band import KHZ, MHZ, Band, band_at, band_named, parse_frequency
from fieldlog.model.text import code

_EXOTIC_HZ = 100_000 * MHZ  # 144200 "MHz" is in a band too, where next to nobody has been
_MICROWAVE_HZ = 1000 * MHZ


def read_tuning(fields: dict[str, str], vhf: bool, unit: str, remarks: list[Remark]) -> tuple[str, int]:
    """The band and the hertz. `unit` is the one that the format calls for, if it does."""
    named, written = fields.get("band", ""), fields.get("frequency") or fields.get("mhz", "")
    unit = unit if fields.get("frequency") or not written else "MHz"
    band = band_named(named) or band_named(f"{named}m")
    # 1.8 to 28 are how a paper log names the HF bands; 10 and 15 are taken above, as metres.
    written = written or ("" if band else named)
    digits = re.sub(r"(?<=[0-9])[ '](?=[0-9]{3})", "", re.sub(r"^\.", "0.", code(written)))
    if re.fullmatch(r"[0-9]\.[0-9]{1,15}[eE]\+?[0-9]{1,2}", digits):  # from a column too narrow for it
        digits = f"{float(digits):.3f}"
    hz, read_in = _hertz(digits, unit, band, vhf)
    heard = band_at(hz)
    if heard and band in (None, heard):
        if unit and read_in not in ("", unit):
            remarks.append((f"a frequency that cannot be in {unit} was read as {read_in}", written))
        elif hz > _EXOTIC_HZ and not band:
            remarks.append(("a frequency is above 100 GHz, unless it is a slip", written))
        if not band and named not in ("", written):
            remarks.append(("a band that is not known was passed over for the frequency", named))
        return heard.name, hz
    if band:
        if written.strip("0.,") and band not in (band_named(written), band_named(f"{written}m")):
            # ADIF says that the band is right.
            remarks.append(("the frequency is not in the band, so the band was taken", f"{written}, {named}"))
        return band.name, 0
    if named in ("", written) and (band := band_named(written) or band_named(f"{written}m")):
        return band.name, 0
    # A real frequency, outside every band.
    if unit == "MHz" and re.fullmatch(r"[0-9]{1,3}(?:\.[0-9]{0,9})?", digits) and float(digits):
        return "", round(float(digits) * MHZ)
    if re.fullmatch("[0-9]{1,9}", digits):
        return "", int(digits) * KHZ
    raise UnreadableError(f"{written} is not a frequency or band" if written else "it has no frequency")


def _hertz(digits: str, unit: str, band: Band | None, vhf: bool) -> tuple[int, str]:
    """With the unit that puts it in the likeliest band; none if it names its own."""
    if digits[-1:].isalpha():
        return parse_frequency(digits) or 0, ""
    units = ["MHz", "kHz", "Hz"] if unit == "MHz" else ["kHz", "MHz", "Hz"]
    if unit != "MHz" and not (vhf or band) and re.fullmatch("3[34][0-9]{2}(?:[.,].*)?", digits):
        units.remove("MHz")  # 3450 is a slip on 80 m, not a visit to 9 cm
    plain = digits, re.sub(r"[.,](?=[0-9]{3}[.,])", "", digits)
    readings = [(hz, each) for text in plain for each in units if (hz := parse_frequency(text + each))]

    def unlikeliness(reading: tuple[int, str]) -> tuple[bool, ...]:
        hz = reading[0]
        return band not in (None, band_at(hz)), hz > _EXOTIC_HZ, hz > _MICROWAVE_HZ and not vhf

    return min(readings, key=unlikeliness, default=(0, ""))

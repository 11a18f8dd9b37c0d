"""Where each mode is usually found. The figures are in kilohertz, as is the custom in North America."""

from fieldlog.model.band import KHZ, Band
from fieldlog.model.mode import Mode

_Segments = tuple[tuple[int, int], ...]
_PHONE = {"160m": 1870, "80m": 3850, "40m": 7230, "20m": 14250, "15m": 21350, "10m": 28450}
_WEAK_SIGNAL = {"6m": 50_125, "4m": 70_200, "2m": 144_200, "1.25m": 222_100, "70cm": 432_100}
_WEAK_SIGNAL |= {"33cm": 902_100, "23cm": 1_296_100, "13cm": 2_304_100, "9cm": 3_400_100, "6cm": 5_760_100}
_WEAK_SIGNAL |= {"3cm": 10_368_100, "1.25cm": 24_192_100, "6mm": 47_088_100, "4mm": 78_192_100}
_FM = {"6m": 52_525, "2m": 146_580, "1.25m": 223_500, "70cm": 446_000, "33cm": 927_500, "23cm": 1_294_500}
_FM_RADIOS = ("2m", "1.25m", "70cm")  # a radio with no CAT for one of these is most likely FM only

_PHONE_ONLY = ((3700, 4000), (7150, 7300), (14150, 14350), (21200, 21450), (28300, 29000))
_CW_ONLY = ((3500, 3535), (7000, 7050), (14000, 14070), (21000, 21070), (28000, 28070))
_FM_ONLY: _Segments = ((51_100, 54_000), (144_900, 145_000), (146_000, 148_000), (222_340, 225_000))
_FM_ONLY += ((440_000, 450_000), (927_000, 928_000), (1_294_000, 1_295_000))
_NO_FM: _Segments = ((50_000, 50_400), (144_000, 144_300), (222_000, 222_150), (432_000, 432_400))
_NO_FM += ((0, 29_000), (902_000, 902_400), (903_000, 903_400), (1_296_000, 1_296_400))
_HF_PHONE: _Segments = (
    (1850, 2000),
    (3600, 4000),
    (7120, 7300),
    (14100, 14350),
    (18110, 18168),
    (21150, 21450),
)
_HF_PHONE += ((24930, 24990), (28300, 29700))
_VHF_CW = ((50_000, 50_100), (144_000, 144_100))
_FT8_DIALS = (1840, 3573, 7074, 10136, 14074, 18100, 21074, 24915, 28074, 50_313, 144_174)
_FT8 = tuple((dial, dial + 3) for dial in _FT8_DIALS)


def _within(hz: int, segments: _Segments) -> bool:
    return any(low <= hz / KHZ < high for low, high in segments)


def first_mode(band: Band, mode: Mode, by_hand: bool) -> Mode:
    """On a band that has not been used, for a radio that was in `mode`."""
    if band.name in _FM_RADIOS:
        return Mode.FM if by_hand else mode
    return Mode.SSB if mode is Mode.FM and band.name != "6m" else mode


def calling_hz(band: Band, mode: Mode) -> int:
    """Where a band is first tuned to."""
    table = _WEAK_SIGNAL | (_FM if mode is Mode.FM else _PHONE if mode.kind == "phone" else {})
    return table.get(band.name, 0) * KHZ or min(band.low_hz + 40 * KHZ, band.high_hz)


def usual_mode(hz: int, mode: Mode, has_cat: bool) -> Mode:
    """`mode`, unless nobody uses it there. On HF a rig that can be asked is left to say."""
    if _within(hz, _FM_ONLY):
        return Mode.FM
    if mode is Mode.FM and _within(hz, _NO_FM):
        return Mode.CW if _within(hz, _CW_ONLY) else Mode.SSB
    if has_cat:
        return mode
    if mode is Mode.CW and _within(hz, _PHONE_ONLY):
        return Mode.SSB
    return Mode.CW if mode is Mode.SSB and _within(hz, _CW_ONLY) else mode


def likely_mode(hz: int, named: Mode | None) -> Mode:
    """Of a station that was spotted there. A word in a comment counts only where that mode is used."""
    unused = {"cw": _HF_PHONE, "phone": _NO_FM if named is Mode.FM else _CW_ONLY, "digital": _PHONE_ONLY}
    if named and named is not Mode.AM and not _within(hz, unused[named.kind]):  # AM is more often am
        return named
    if _within(hz, _FT8):
        return Mode.FT8
    is_cw = _within(hz, _VHF_CW) or (hz < 30_000 * KHZ and not _within(hz, _HF_PHONE))
    return Mode.CW if is_cw else Mode.FM if _within(hz, _FM_ONLY) else Mode.SSB

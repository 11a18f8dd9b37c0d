"""Modes of emission."""

from enum import StrEnum


class Mode(StrEnum):
    CW = "CW"
    SSB = "SSB"
    AM = "AM"
    FM = "FM"
    RTTY = "RTTY"
    FT8 = "FT8"
    FT4 = "FT4"
    PSK31 = "PSK31"
    MSK144 = "MSK144"
    DIGI = "DIGI"  # any other data mode

    @property
    def kind(self) -> str:
        """`cw`, `phone` or `digital`."""
        return "cw" if self is Mode.CW else "phone" if self in _PHONE else "digital"

    @property
    def report(self) -> str:
        """The report that everybody gives in a contest."""
        return "59" if self in _PHONE else "599"


_PHONE = frozenset({Mode.SSB, Mode.AM, Mode.FM})
_BY_WORD = {mode.value: mode for mode in Mode} | {
    word: mode
    for mode, words in {
        Mode.CW: "CW-R CWR CW-U CW-L",
        Mode.SSB: "USB LSB PH PHONE VOICE",
        Mode.FM: "NFM FM-N",
        Mode.RTTY: "RY FSK RTTY-R",
        Mode.PSK31: "PSK BPSK31",
        Mode.DIGI: "DG DIG DIGITAL DATA MFSK JT65 JT9 Q65 FST4 JS8 PSK63 OLIVIA PKT",
    }.items()
    for word in words.split()
}


def mode_named(word: str) -> Mode | None:
    return _BY_WORD.get(word.strip().upper())

"""The modes and submodes of ADIF 3.1.6, and which of ours each is scored as."""

import re
from functools import lru_cache
from typing import NamedTuple

from fieldlog.model.mode import Mode, mode_named

NO_KNOWN_KIND = "DATA"  # ADIF has no name for that; this is Logbook of the World's
# The submodes of each mode, with _ for a space.
_SUBMODES = {
    "CHIP": "CHIP64 CHIP128",
    "CW": "PCW",
    "DIGITALVOICE": "C4FM DMR DSTAR FREEDV M17",
    "DOMINO": "DOM-M DOM4 DOM5 DOM8 DOM11 DOM16 DOM22 DOM44 DOM88 DOMINOEX DOMINOF",
    "DYNAMIC": "VARA_HF VARA_SATELLITE VARA_FM_1200 VARA_FM_9600",
    "FSK": "SCAMP_FAST SCAMP_SLOW SCAMP_VSLOW",
    "HELL": "FMHELL FSKH105 FSKH245 FSKHELL HELL80 HELLX5 HELLX9 HFSK PSKHELL SLOWHELL",
    "ISCAT": "ISCAT-A ISCAT-B",
    "JT4": "JT4A JT4B JT4C JT4D JT4E JT4F JT4G",
    "JT9": "JT9-1 JT9-2 JT9-5 JT9-10 JT9-30 JT9A JT9B JT9C JT9D JT9E JT9F JT9G JT9H "
    "JT9E_FAST JT9F_FAST JT9G_FAST JT9H_FAST",
    "JT65": "JT65A JT65B JT65B2 JT65C JT65C2",
    "MFSK": "FSQCALL FST4 FST4W FT4 JS8 JTMS Q65 MFSK4 MFSK8 MFSK11 MFSK16 MFSK22 MFSK31 MFSK32 MFSK64 "
    "MFSK64L MFSK128 MFSK128L",
    "MTONE": "SCAMP_OO SCAMP_OO_SLW",
    "OLIVIA": "OLIVIA_4/125 OLIVIA_4/250 OLIVIA_8/250 OLIVIA_8/500 OLIVIA_16/500 OLIVIA_16/1000 "
    "OLIVIA_32/1000",
    "OPERA": "OPERA-BEACON OPERA-QSO",
    "PAC": "PAC2 PAC3 PAC4",
    "PAX": "PAX2",
    "PSK": "8PSK125 8PSK125F 8PSK125FL 8PSK250 8PSK250F 8PSK250FL 8PSK500 8PSK500F 8PSK1000 8PSK1000F "
    "8PSK1200F FSK31 PSK10 PSK31 PSK63 PSK63F PSK63RC4 PSK63RC5 PSK63RC10 PSK63RC20 PSK63RC32 PSK125 "
    "PSK125RC4 PSK125RC5 PSK125RC10 PSK125RC12 PSK125RC16 PSK250 PSK250RC2 PSK250RC3 PSK250RC5 PSK250RC6 "
    "PSK250RC7 PSK500 PSK500RC2 PSK500RC3 PSK500RC4 PSK800RC2 PSK1000 PSK1000RC2 PSKAM10 PSKAM31 PSKAM50 "
    "PSKFEC31 QPSK31 QPSK63 QPSK125 QPSK250 QPSK500 SIM31",
    "QRA64": "QRA64A QRA64B QRA64C QRA64D QRA64E",
    "ROS": "ROS-EME ROS-HF ROS-MF",
    "RTTY": "ASCI",
    "SSB": "LSB USB",
    "THOR": "THOR-M THOR4 THOR5 THOR8 THOR11 THOR16 THOR22 THOR25X4 THOR50X1 THOR50X2 THOR100",
    "THRB": "THRBX THRBX1 THRBX2 THRBX4 THROB1 THROB2 THROB4",
    "TOR": "AMTORFEC GTOR NAVTEX SITORB",
}
_ALONE = "AM ARDOP ATV CLO CONTESTI FAX FM FSK441 FT8 JT6M JT44 MSK144 MT63 PKT PSK2K Q15 RTTYM SSTV T10 V4 "
_ALONE += "VOI WINMOR WSPR"
# What programs and people write for some of them.
_OTHER_NAMES = {"FUSION": "C4FM", "YSF": "C4FM", "DV": "DIGITALVOICE", "PACKET": "PKT", "PACTOR": "PAC"}
_OTHER_NAMES |= {"CONTESTIA": "CONTESTI", "JS8CALL": "JS8", "AMTOR": "TOR", "CLOVER": "CLO", "THROB": "THRB"}
_USUAL = {Mode.FT4: ("MFSK", "FT4"), Mode.PSK31: ("PSK", "PSK31"), Mode.DIGI: (NO_KNOWN_KIND, "")}
_PLAUSIBLE = re.compile("[A-Z0-9][-A-Z0-9_/+. ]{0,29}")

Names = tuple[str, str]  # a mode and its submode


class ExactMode(NamedTuple):
    """The names are blank where `mode` says as much."""

    mode: Mode
    adif_mode: str = ""
    adif_submode: str = ""
    doubt: str = ""


def _key(word: str) -> str:
    return re.sub("[-_ ]", "", word)


_NAMES: dict[str, Names] = {mode: (mode, "") for mode in (*_SUBMODES, *_ALONE.split())} | {
    _key(each): (mode, each if each.startswith("SCAMP") else each.replace("_", " "))
    for mode, submodes in _SUBMODES.items()
    for each in submodes.split()
}


def usual_names(mode: Mode) -> Names:
    return _USUAL.get(mode, (mode.value, ""))


def _names_of(word: str) -> Names | None:
    key = re.sub("^B(?=PSK)|(?<=^Q65)[0-9]*[A-E]$", "", _key(word))
    ours = mode_named(word)
    return _NAMES.get(_OTHER_NAMES.get(key, key)) or (usual_names(ours) if ours else None)


def _scored_as(names: Names) -> Mode:
    mode, submode = names
    if mode == "DIGITALVOICE":
        return Mode.SSB  # phone, and not the plain FM that some contests ask for
    return Mode.FT4 if submode == "FT4" else mode_named(mode) or Mode.DIGI


def _exact(names: Names, doubt: str = "") -> ExactMode:
    mode = _scored_as(names)
    return ExactMode(mode, *(("", "") if names == usual_names(mode) else names), doubt)


def exact_mode(word: str) -> ExactMode | None:
    """For any mode or submode that is known, and nothing else."""
    return _exact(names) if (names := _names_of(word.strip().upper())) else None


@lru_cache(maxsize=512)
def mode_from_a_program(mode: str, submode: str = "") -> ExactMode:
    """ADIF keeps growing, so a name that is not known is kept. New modes nearly always carry data."""
    mode, submode = (word.strip().upper() for word in (mode or submode, submode))
    broad, fine = _names_of(mode), _names_of(submode)
    submode = submode if _PLAUSIBLE.fullmatch(submode) and submode != mode else ""
    if (
        broad
        and fine
        and (_scored_as(broad).kind != _scored_as(fine).kind or fine[0] == NO_KNOWN_KIND != broad[0])
    ):
        return _exact(broad, "the submode does not go with the mode, so the mode was taken")
    if fine:
        fits = not broad or broad[0] in (fine[0], "MFSK", NO_KNOWN_KIND)
        return _exact(fine, "" if fits else "the mode does not go with the submode, which was taken")
    if broad:
        return _exact((broad[0], broad[1] or submode))
    doubt = "a mode that ADIF 3.1.6 does not list was taken for a data mode"
    return ExactMode(Mode.DIGI, *((mode, submode) if _PLAUSIBLE.fullmatch(mode) else ("", "")), doubt)

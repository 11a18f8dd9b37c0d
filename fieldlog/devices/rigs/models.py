"""The rigs that fieldlog drives itself. Any other goes through rigctld."""

import re
from dataclasses import dataclass, replace

from fieldlog.model.band import BANDS, MHZ

HF = frozenset(name for name, band in BANDS.items() if band.high_hz < 30 * MHZ)
_TO_6M, _TO_4M, _TO_70CM = HF | {"6m"}, HF | {"6m", "4m"}, HF | {"6m", "2m", "70cm"}


@dataclass(frozen=True, slots=True)
class Model:
    protocol: str  # icom, kenwood, yaesu or five-byte
    baud: int  # as it leaves the factory
    stop_bits: int = 1
    address: int = 0  # CI-V
    ptt: bool = True
    data_flag: bool = False  # data mode is a sideband plus a flag
    cw_chars: int = 0  # how much CW one command carries; 0 for none
    cw_command: str = ""  # {} stands for the text; without that, it plays keyer memory 1
    cw_stop: str = ""
    wpm: tuple[int, int] = (4, 60)
    data_mode: str = ""  # its own code for data, in the ASCII protocols
    ptt_command: str = "TX;"
    data_ptt_command: str = ""  # where `ptt_command` would choose the microphone over the computer's audio
    bands: frozenset[str] = frozenset(BANDS)  # with its options. An Elecraft may show any transverter's
    other_baud: int = 0  # tried in turn, where none is given
    shows_vfo_b: bool = False  # a Yaesu that can listen on VFO B without swapping it with A
    has_c4fm: bool = False  # a Yaesu whose mode E is that, and not PSK


_ICOM = Model("icom", 19200, data_flag=True, cw_chars=30, wpm=(6, 48))
# Kenwood wants exactly 24 characters; the TS-590S wants the padding in front.
_PADDED, _PADDED_LEFT = "KY {:<24};", "KY {:>24};"
_KENWOOD = Model(
    "kenwood",
    115200,
    data_flag=True,
    cw_chars=24,
    cw_command=_PADDED,
    cw_stop="KY0;",
    data_ptt_command="TX1;",
    bands=_TO_6M,
)
_ELECRAFT = Model(
    "kenwood",
    38400,
    cw_chars=24,
    cw_command="KY {};",
    cw_stop="KY \x04;RX;",
    wpm=(8, 50),
    data_mode="6",
    other_baud=4800,
)
# These play only from a memory, so each message overwrites text memory 1.
_YAESU = Model("yaesu", 4800, 2, cw_chars=48, cw_command="KY6;", data_mode="C", ptt_command="TX1;")
_FIVE_BYTE = Model("five-byte", 4800, 2, bands=_TO_70CM)

MODELS = {
    "ic-7300": replace(_ICOM, address=0x94, bands=_TO_4M),
    "ic-705": replace(_ICOM, address=0xA4, bands=_TO_70CM),
    "ic-9700": replace(_ICOM, address=0xA2, bands=frozenset({"2m", "70cm", "23cm"})),
    "ic-7100": replace(_ICOM, address=0x88, bands=_TO_70CM | _TO_4M),
    "ic-7000": Model("icom", 19200, address=0x70, bands=_TO_70CM),
    "ic-706mkiig": Model("icom", 19200, address=0x58, ptt=False, bands=_TO_70CM),
    "g90": Model("icom", 19200, address=0x70, data_flag=True, bands=HF),
    "ts-480": replace(_KENWOOD, baud=9600, data_flag=False, cw_stop=_PADDED.format("")),
    "ts-590s": replace(_KENWOOD, cw_command=_PADDED_LEFT),
    "ts-590sg": _KENWOOD,
    "ts-2000": Model(
        "kenwood", 9600, cw_chars=24, cw_command=_PADDED, wpm=(10, 60), bands=_TO_70CM | {"23cm"}
    ),
    "k3": replace(_ELECRAFT, baud=4800, other_baud=38400),
    "kx2": _ELECRAFT,
    "kx3": _ELECRAFT,
    "ft-891": replace(_YAESU, bands=_TO_6M),
    "ft-991a": replace(_YAESU, bands=_TO_70CM, has_c4fm=True),
    "ft-710": replace(
        _YAESU, baud=38400, stop_bits=1, cw_command="KY01;", cw_stop="KY00;", bands=_TO_4M, shows_vfo_b=True
    ),
    "ft-817": _FIVE_BYTE,
    "ft-818": _FIVE_BYTE,
    "ft-857": _FIVE_BYTE,
    "ft-897": _FIVE_BYTE,
}
# Other names for a model, by their letters and digits alone.
SPELLINGS = {re.sub("[^a-z0-9]", "", name): name for name in MODELS} | {
    "ts590": "ts-590sg",
    "ic706": "ic-706mkiig",
    "xiegug90": "g90",
    "k3s": "k3",
    "ft991": "ft-991a",
    "ft817nd": "ft-817",
    "ft818nd": "ft-818",
    "ft857d": "ft-857",
    "ft897d": "ft-897",
}

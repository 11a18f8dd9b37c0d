"""Any rig that Hamlib knows, through its daemon."""

import re
from contextlib import suppress

from fieldlog.devices.hamlib import SWITCHED_OFF, HamlibDaemon, OutOfReachError
from fieldlog.devices.link import DeviceError, RefusedError
from fieldlog.devices.rigs.driver import Driver, RigMode, RigReading
from fieldlog.devices.rigs.models import HF, Model
from fieldlog.devices.transports import SilenceError, Transport
from fieldlog.model.band import BANDS

ANY_RIG = Model("rigctld", 0, data_mode="PKTUSB", cw_chars=24, wpm=(5, 60))
_LONGEST_USUAL_CACHE_MS, _LONGEST_AWAITED_CACHE_MS = 1000, 5000
_STARTS: dict[str, RigMode] = {
    "CW": "CW",
    "USB": "USB",
    "ECSSUSB": "USB",
    "DSB": "USB",
    "LSB": "LSB",
    "ECSSLSB": "LSB",
    "AM-D": "DATA",
    "AM": "AM",
    "SA": "AM",
    "FM-D": "DATA",
    "FM": "FM",
    "WFM": "FM",
    "C4FM": "FM",
    "D-STAR": "FM",
    "RTTY": "RTTY",
    "PKT": "DATA",
    "PSK": "DATA",
}


class RigctldDriver(Driver):
    def __init__(self, transport: Transport, model: Model) -> None:
        super().__init__(transport, model)
        self._daemon = HamlibDaemon(transport, "rigctld", "rig")

    def identify(self) -> None:
        self._leave_vfo_mode()
        self.read()
        with suppress(RefusedError, SilenceError):
            self.bands = _bands_in(self._daemon.ask("dump_state", seconds=0.5)) or self.bands
        # Harmless on any rig, and the only way to learn whether Esc will work.
        self.can_stop_cw = False
        with suppress(RefusedError, SilenceError):
            self._daemon.ask("stop_morse", seconds=0.5)
            self.can_stop_cw = True
        milliseconds = _LONGEST_USUAL_CACHE_MS
        with suppress(RefusedError, SilenceError):
            if said := re.search(r"\(msecs\): ([0-9]{1,6})", self._daemon.ask("get_cache", seconds=0.5)):
                milliseconds = min(int(said[1]), _LONGEST_AWAITED_CACHE_MS)
        self.ptt_cache_seconds = milliseconds / 1000 + 0.1

    def _leave_vfo_mode(self) -> None:
        """Under --vfo some commands want a VFO, and which differs by version. Other clients keep theirs."""
        if self._is_in_vfo_mode():
            with suppress(RefusedError):  # it obeys, and then complains that the rig has no such function
                self._daemon.ask("set_vfo_opt", "0")
            if self._is_in_vfo_mode():
                raise DeviceError("This rigctld cannot leave VFO mode; start it without --vfo.")

    def _is_in_vfo_mode(self) -> bool:
        try:
            return self._transport.ask(b"\\chk_vfo\n", re.compile(rb"(-?[0-9]+)\n").search, 0.5)[1] == b"1"
        except SilenceError:  # not every imitation of rigctld knows the command
            return False

    def read(self) -> RigReading:
        if not (answer := self._daemon.ask("get_freq")).strip():  # as Hamlib 4.5 has it
            raise OutOfReachError(SWITCHED_OFF.format(device="rig"))
        frequency = re.search(r"(?m)^Frequency: ([0-9]{1,12})(\.[0-9]*)?$", answer)
        named = re.search(r"(?m)^Mode: (\S+)$", self._daemon.ask("get_mode"))
        mode = next((mode for start, mode in _STARTS.items() if named and named[1].startswith(start)), None)
        if not frequency or not mode:
            raise RefusedError("rigctld gives no frequency or mode; check its model and port.")
        return RigReading(int(frequency[1]), mode)

    def set_frequency(self, hz: int) -> None:
        self._daemon.ask("set_freq", str(hz))

    def set_mode(self, mode: RigMode) -> None:
        self._daemon.ask("set_mode", f"{self.model.data_mode if mode == 'DATA' else mode} -1")

    def set_ptt(self, on: bool) -> None:
        self._daemon.ask("set_ptt", str(int(on)))

    def is_transmitting(self) -> bool:
        return bool(re.search(r"(?m)^PTT: [1-3]$", self._daemon.ask("get_ptt")))

    def send_cw(self, text: str) -> None:
        # To a Yaesu, Hamlib 4.6 takes one character for the number of a memory to play.
        self._daemon.ask("send_morse", text.ljust(2))

    def stop_cw(self) -> None:
        self._transport.write(b"+\\stop_morse\n")

    def set_speed(self, wpm: int) -> None:
        self._daemon.ask("set_level", f"KEYSPD {self._within_range(wpm)}")


def _bands_in(state: str) -> frozenset[str]:
    """Those that it transmits on: the second list of ranges. Each list ends with a line of zeros."""
    ranges = "".join(re.split(r"(?m)^0 0 0 0 0 0 0$", state)[1:2])
    found = {
        band.name
        for low, high in re.findall(r"(?m)^([0-9]{1,13})\.[0-9]* ([0-9]{1,13})\.", ranges)
        for band in BANDS.values()
        if int(low) < band.high_hz and band.low_hz < int(high)
    }
    return frozenset(found | HF if found & HF else found)  # Hamlib's lists often lack 60 m

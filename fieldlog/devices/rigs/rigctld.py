"""Any rig that Hamlib knows, through its daemon."""

import re
from contextlib import suppress

from fieldlog.devices.rigs.driver import Driver, RefusedError, RigMode, RigReading
from fieldlog.devices.rigs.models import Model
from fieldlog.devices.transports import SilenceError

ANY_RIG = Model("rigctld", 0, data_mode="PKTUSB", cw_chars=24, wpm=(5, 60))
_ANSWER_SECONDS = 2.0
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
    def identify(self) -> None:
        self.read()
        # Harmless on any rig, and the only way to learn whether Esc will work.
        self.can_stop_cw = False
        with suppress(RefusedError, SilenceError):
            self._ask("stop_morse", seconds=0.5)
            self.can_stop_cw = True
        milliseconds = _LONGEST_USUAL_CACHE_MS
        with suppress(RefusedError, SilenceError):
            if said := re.search(r"\(msecs\): ([0-9]{1,6})", self._ask("get_cache", seconds=0.5)):
                milliseconds = min(int(said[1]), _LONGEST_AWAITED_CACHE_MS)
        self.ptt_cache_seconds = milliseconds / 1000 + 0.1

    def read(self) -> RigReading:
        frequency = re.search(r"(?m)^Frequency: ([0-9]{1,12})(\.[0-9]*)?$", self._ask("get_freq"))
        named = re.search(r"(?m)^Mode: (\S+)$", self._ask("get_mode"))
        mode = next((mode for start, mode in _STARTS.items() if named and named[1].startswith(start)), None)
        if not frequency or not mode:
            raise RefusedError("rigctld gives no frequency or mode; check its model and port.")
        return RigReading(int(frequency[1]), mode)

    def set_frequency(self, hz: int) -> None:
        self._ask("set_freq", str(hz))

    def set_mode(self, mode: RigMode) -> None:
        self._ask("set_mode", f"{self.model.data_mode if mode == 'DATA' else mode} -1")

    def set_ptt(self, on: bool) -> None:
        self._ask("set_ptt", str(int(on)))

    def is_transmitting(self) -> bool:
        return bool(re.search(r"(?m)^PTT: [1-3]$", self._ask("get_ptt")))

    def send_cw(self, text: str) -> None:
        self._ask("send_morse", text)

    def stop_cw(self) -> None:
        self._transport.write(b"+\\stop_morse\n")

    def set_speed(self, wpm: int) -> None:
        self._ask("set_level", f"KEYSPD {self._within_range(wpm)}")

    def _ask(self, command: str, arguments: str = "", seconds: float = _ANSWER_SECONDS) -> str:
        """The + form repeats the command's name, so no answer is taken for another's."""
        answer = re.compile(rf"(?s){command}:(.*?)RPRT (-?[0-9]{{1,4}})\n")
        request = f"+\\{command} {arguments}".rstrip() + "\n"
        match = self._transport.ask(
            request.encode(), lambda heard: answer.search(heard.decode("latin-1")), seconds
        )
        if int(match[2]):
            raise RefusedError(
                f"rigctld reports Hamlib error {match[2]} for {command}; check the rig and its cable."
            )
        return match[1]

"""The semicolon protocols: Kenwood's, which Elecraft speaks too, and Yaesu's."""

import re
import time
from typing import ClassVar

from fieldlog.devices.link import DeviceError, RefusedError
from fieldlog.devices.rigs.driver import ANSWER_SECONDS, Driver, RigMode, RigReading

_CODES: dict[RigMode, str] = {"LSB": "1", "USB": "2", "CW": "3", "FM": "4", "AM": "5", "RTTY": "6"}
_MODES: dict[str, RigMode] = {code: mode for mode, code in _CODES.items()} | {"7": "CW", "9": "RTTY"}
_KENWOOD_IF = "IF([0-9]{11})[-+ 0-9]{15}([01])([1-79])([0-9])[ 0-9]{6};"
_MAKERS = {3: "a Kenwood or Elecraft", 4: "a Yaesu"}


class _AsciiDriver(Driver):
    id_digits: ClassVar[int]
    _vfo = "A"  # the one on the display

    def identify(self) -> None:
        # The leading semicolon ends whatever noise the rig has heard so far, and may itself draw a "?;".
        digits = self._query(";ID;", "ID([0-9]{3,4});", refusable=False)[1]
        if len(digits) != self.id_digits:
            # Yaesu's command to stop transmitting keys a Kenwood.
            raise DeviceError(f"The rig is {_MAKERS[len(digits)]} (ID {digits}); choose its model instead.")

    def stop_cw(self) -> None:
        self._transport.write(self.model.cw_stop.encode())

    def set_speed(self, wpm: int) -> None:
        self._write(f"KS{self._within_range(wpm):03};")

    def _write(self, commands: str) -> None:
        self._transport.write(commands.encode())

    def _query(self, request: str, answer: str, refusable: bool = True) -> re.Match[str]:
        def find(heard: bytes) -> re.Match[str] | None:
            text = heard.decode("latin-1")
            return re.search(answer, text) or (re.fullmatch("[?EO];", text) if refusable else None)

        match = self._transport.ask(request.encode(), find, ANSWER_SECONDS)
        if len(match[0]) == 2:
            raise RefusedError("The rig is busy, or refused that.")
        return match


class KenwoodDriver(_AsciiDriver):
    id_digits = 3

    def read(self) -> RigReading:
        try:
            # IF gives the frequency on the display, whichever VFO or memory it is from.
            hz, _, code, vfo = self._query("IF;", _KENWOOD_IF).groups()
            self._vfo = "B" if vfo == "1" else "A"
        except RefusedError:
            hz, code = self._query("FA;", "FA([0-9]{11});")[1], self._query("MD;", "MD([1-79]);")[1]
        mode = "DATA" if self.model.data_mode and code in "69" else _MODES[code]
        if self.model.data_flag and mode in ("USB", "LSB") and self._data_flag():
            mode = "DATA"
        return RigReading(int(hz), mode)

    def _data_flag(self) -> bool:
        try:
            return self._query("DA;", "DA([01]);")[1] == "1"
        except RefusedError:
            return False

    def set_frequency(self, hz: int) -> None:
        if hz >= 10**11:
            raise RefusedError("The rig cannot tune that high.")
        self._write(f"F{self._vfo}{hz:011};")

    def set_mode(self, mode: RigMode) -> None:
        flag = f"DA{int(mode == 'DATA')};" if self.model.data_flag and mode in ("USB", "LSB", "DATA") else ""
        self._write(f"MD{_CODES.get(mode) or self.model.data_mode or _CODES['USB']};{flag}")

    def set_ptt(self, on: bool) -> None:
        self._write(self.model.ptt_command if on else "RX;")

    def is_transmitting(self) -> bool:
        return self._query("IF;", _KENWOOD_IF)[2] == "1"

    def send_cw(self, text: str) -> None:
        self._write(self.model.cw_command.format(text))

    def has_room_for_cw(self) -> bool:
        return self._query("KY;", "KY([012]);")[1] != "1"


class YaesuDriver(_AsciiDriver):
    id_digits = 4
    plays_from_memory = True

    def read(self) -> RigReading:
        if self.model.shows_vfo_b:
            self._vfo = "AB"[int(self._query("VS;", "VS([01]);")[1])]
        hz = self._query(f"F{self._vfo};", f"F{self._vfo}([0-9]{{9}});")[1]
        code = self._query("MD0;", "MD0([1-9A-F]);")[1]  # of whichever VFO is in use
        others: dict[str, RigMode] = {"B": "FM", "D": "AM", "E": "FM" if self.model.has_c4fm else "DATA"}
        return RigReading(int(hz), _MODES.get(code) or others.get(code, "DATA"))

    def set_frequency(self, hz: int) -> None:
        if hz >= 10**9:
            raise RefusedError("The rig cannot tune that high.")
        self._write(f"F{self._vfo}{hz:09};")

    def set_mode(self, mode: RigMode) -> None:
        self._write(f"MD0{_CODES.get(mode, self.model.data_mode)};")

    def set_ptt(self, on: bool) -> None:
        self._write(self.model.ptt_command if on else "TX0;")

    def is_transmitting(self) -> bool:
        return self._query("TX;", "TX([0-2]);")[1] == "1"  # 2 is the operator's own PTT

    def send_cw(self, text: str) -> None:
        stops = self.stops
        self._write(f"KM1{text}}};")
        # Were the text not stored, the rig would send the last message, with the last county in it.
        if self._query("KM1;", "KM1([^;]*);")[1].partition("}")[0].strip() != text:
            raise RefusedError("Nothing was sent: the rig did not store the message in keyer memory 1.")
        if self.stops == stops:  # or Esc came between storing it and playing it
            self._write(self.model.cw_command)

    def _write(self, commands: str) -> None:
        super()._write(commands)
        for _ in range(5):  # an FT-891 needs 50 ms after each command
            time.sleep(0.01)
            self._transport.while_waiting()

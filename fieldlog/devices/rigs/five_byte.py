"""The five-byte protocol of the Yaesu FT-817, 818, 857 and 897."""

from contextlib import suppress

from fieldlog.devices.link import RefusedError
from fieldlog.devices.rigs.driver import ANSWER_SECONDS, Driver, RigMode, RigReading
from fieldlog.devices.transports import SilenceError

_CODES: dict[RigMode, int] = {"LSB": 0, "USB": 1, "CW": 2, "AM": 4, "FM": 8, "DATA": 0x0A}
_MODES: dict[int, RigMode] = {code: mode for mode, code in _CODES.items()}
_MODES |= {0x03: "CW", 0x06: "FM", 0x0C: "DATA", 0x7C: "DATA"}
_NARROW_FILTER = 0x80


class FiveByteDriver(Driver):
    """Nothing marks where a frame ends, and a slipped one could write the EEPROM: each goes out whole."""

    @property
    def has_data_mode(self) -> bool:
        return True

    def identify(self) -> None:
        self.read()

    def read(self) -> RigReading:
        answer = self._transport.ask(
            b"\0\0\0\0\x03", lambda heard: heard if len(heard) >= 5 else None, ANSWER_SECONDS
        )
        digits, mode = answer[:4].hex(), _MODES.get(answer[4] & ~_NARROW_FILTER)
        if len(answer) != 5 or not digits.isdigit() or not mode:
            raise SilenceError(answer)
        return RigReading(int(digits) * 10, mode)

    def set_frequency(self, hz: int) -> None:
        if hz >= 10**9 - 5:
            raise RefusedError("The rig cannot tune that high.")
        self._command(bytes.fromhex(f"{(hz + 5) // 10:08}"), 0x01)

    def set_mode(self, mode: RigMode) -> None:
        self._command(bytes([_CODES.get(mode, _CODES["DATA"]), 0, 0, 0]), 0x07)

    def set_ptt(self, on: bool) -> None:
        self._command(bytes(4), 0x08 if on else 0x88)

    def is_transmitting(self) -> bool:
        return self._transport.ask(b"\0\0\0\0\xf7", lambda heard: heard, ANSWER_SECONDS)[-1] < 0x80

    def _command(self, parameters: bytes, opcode: int) -> None:
        with suppress(SilenceError):  # the one-byte answer may never come
            self._transport.ask(parameters + bytes([opcode]), lambda heard: heard, 0.2)

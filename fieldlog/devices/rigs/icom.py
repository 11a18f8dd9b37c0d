"""Icom's CI-V, which Xiegu speaks too."""

import re
from collections.abc import Iterator
from contextlib import suppress

from fieldlog.devices.link import DeviceError, RefusedError
from fieldlog.devices.rigs.driver import ANSWER_SECONDS, Driver, RigMode, RigReading
from fieldlog.devices.rigs.models import Model
from fieldlog.devices.transports import SilenceError, Transport

_COMPUTER, _EVERY_RIG = 0xE0, 0x00
_ACCEPTED, _REFUSED = b"\xfb", b"\xfa"
_FRAME = re.compile(rb"\xfe\xfe([^\xfc-\xfe])([^\xfc-\xfe])([^\xfc-\xfe]{1,60})\xfd")
_CODES: dict[RigMode, int] = {"LSB": 0, "USB": 1, "AM": 2, "CW": 3, "RTTY": 4, "FM": 5}
_MODES: dict[int, RigMode] = {code: mode for mode, code in _CODES.items()}
_MODES |= {6: "FM", 7: "CW", 8: "RTTY", 0x17: "FM", 0x22: "DATA"}


def _frames(heard: bytes) -> Iterator[tuple[int, bytes]]:
    """Sender and body of each frame meant for us. That leaves out our own echo and transceive reports."""
    return ((sender[0], body) for to, sender, body in _FRAME.findall(heard) if to[0] == _COMPUTER)


class IcomDriver(Driver):
    def __init__(self, transport: Transport, model: Model) -> None:
        super().__init__(transport, model)
        self.can_stop_cw = bool(model.cw_chars)
        self._reads_data_flag = model.data_flag

    def identify(self) -> None:
        try:
            self._frequency()
        except SilenceError as silence:
            with suppress(SilenceError):
                request = self._frame(b"\x19\x00", _EVERY_RIG)
                address = self._transport.ask(request, lambda heard: next(_frames(heard), None), 0.3)[0]
                if address != self.model.address:
                    raise DeviceError(
                        f"The rig's CI-V address is {address:02X}, not {self.model.address:02X}; "
                        f"add ,address={address:02X} after the port."
                    ) from None
            raise SilenceError(silence.heard.replace(self._frame(b"\x03"), b"")) from None

    def read(self) -> RigReading:
        hz, mode = self._frequency(), _MODES.get(self._query(b"\x04", "..(..)?")[0])
        if not mode:
            raise SilenceError(b"?")
        if self._reads_data_flag and mode in ("USB", "LSB"):
            try:
                mode = "DATA" if self._query(b"\x1a\x06", "0[0-3](..)?")[0] else mode
            except RefusedError:  # some Xiegu firmware
                self._reads_data_flag = False
        return RigReading(hz, mode)

    def set_frequency(self, hz: int) -> None:
        if hz >= 10**10:
            raise RefusedError("The rig cannot tune that high.")
        self._command(b"\x05" + bytes.fromhex(f"{hz:010}")[::-1])

    def set_mode(self, mode: RigMode) -> None:
        self._command(bytes([0x06, _CODES.get(mode, _CODES["USB"])]))
        if self._reads_data_flag and mode in ("USB", "LSB", "DATA"):
            self._command(b"\x1a\x06" + (b"\x01\x01" if mode == "DATA" else b"\x00\x00"))

    def set_ptt(self, on: bool) -> None:
        self._command(bytes([0x1C, 0x00, on]))

    def is_transmitting(self) -> bool:
        return self._query(b"\x1c\x00", "0[01]") == b"\x01"

    def send_cw(self, text: str) -> None:
        self._command(b"\x17" + text.encode())

    def stop_cw(self) -> None:
        self._transport.write(self._frame(b"\x17\xff"))

    def set_speed(self, wpm: int) -> None:
        level = round((self._within_range(wpm) - 6) * 255 / 42)
        self._command(b"\x14\x0c" + bytes.fromhex(f"{level:04}"))

    def _frequency(self) -> int:
        return int(self._query(b"\x03", "[0-9]{10}")[::-1].hex())

    def _frame(self, body: bytes, to: int | None = None) -> bytes:
        return bytes([0xFE, 0xFE, self.model.address if to is None else to, _COMPUTER, *body, 0xFD])

    def _exchange(self, request: bytes, answer: str) -> bytes:
        def find(heard: bytes) -> bytes | None:
            ours = (body for sender, body in _frames(heard) if sender == self.model.address)
            return next((body for body in ours if body == _REFUSED or re.fullmatch(answer, body.hex())), None)

        body = self._transport.ask(self._frame(request), find, ANSWER_SECONDS)
        if body == _REFUSED:
            raise RefusedError("The rig refused that.")
        return body

    def _query(self, request: bytes, data: str) -> bytes:
        return self._exchange(request, request.hex() + data)[len(request) :]

    def _command(self, request: bytes) -> None:
        # A Xiegu acknowledges PTT by repeating the command.
        self._exchange(request, _ACCEPTED.hex() + ("|1c.*" if request.startswith(b"\x1c") else ""))

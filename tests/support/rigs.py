"""Rigs on a pty, written from the protocols and apart from the drivers. Hamlib vouches for them."""

import re
import socketserver
import threading
from contextlib import suppress

from tests.support.ports import FakeDevice


class FakeRig(FakeDevice):
    def __init__(self, name="rig"):
        super().__init__(name)
        self.ranges = ((0, 10_000),)  # the MHz that it tunes
        self.hz, self.mode, self.data = 14_040_000, "CW", False
        self.transmitting, self.times_keyed, self.releases_to_miss = False, 0, 0
        self.morse, self.stops, self.wpm = [], 0, None
        self._unread = b""

    def tune(self, hz):
        """False if it cannot."""
        can = any(low <= hz / 1e6 <= high for low, high in self.ranges)
        self.hz = hz if can else self.hz
        return can

    def key(self, on):
        if self.transmitting and not on and self.releases_to_miss:
            self.releases_to_miss -= 1
            return
        self.times_keyed += on and not self.transmitting
        self.transmitting = on

    def code(self, table):
        return next(code for code, mode in table.items() if mode == self.mode)


class FakeAsciiRig(FakeRig):
    def hear(self, data):
        *commands, self._unread = (self._unread + data).split(b";")
        for command in commands:
            answer = self.answer(command.decode("latin-1"))
            self.say(f"{answer};".encode() if answer else b"")


class FakeKenwood(FakeAsciiRig):
    MODES = dict(zip("12345679", ["LSB", "USB", "CW", "FM", "AM", "RTTY", "CW-R", "RTTY-R"], strict=True))

    def __init__(self, identity="021", elecraft=False):
        super().__init__()
        self.elecraft, self.buffer_full = elecraft, False
        self.fixed = {
            "ID": identity,
            "PS": "1",
            "AI": "0",
            "FR": "0",
            "FT": "0",
            "FB": "00014000000",
            "FV": "1.08",
        }
        self.fixed |= {"FW": "0500", "SH": "05", "SL": "05"}
        if elecraft:
            self.fixed |= {
                "K2": "0",
                "K3": "0",
                "OM": " AP----------",
                "RVM": "05.67",
                "BW": "0050",
                "DT": "0",
            }

    def answer(self, command):
        name, value = command[:2], command[2:]
        if command in self.fixed:
            return command + self.fixed[command]
        match name, value:
            case "FA", "":
                return f"FA{self.hz:011}"
            case "FA", _ if re.fullmatch("[0-9]{11}", value):
                return "" if self.tune(int(value)) else "?"
            case "MD", "":
                return f"MD{self.code(self.MODES)}"
            case "MD", _ if value in self.MODES:
                self.mode = self.MODES[value]
            case "DA", "":
                return f"DA{int(self.data)}"
            case "DA", "0" | "1":
                self.data = value == "1"
            case "IF", "":
                return f"IF{self.hz:011}     +000000000{int(self.transmitting)}{self.code(self.MODES)}0000000"
            case "TX" | "RX", _:
                self.key(name == "TX")
            case "TQ", "" if self.elecraft:
                return f"TQ{int(self.transmitting)}"
            case "KS", _ if re.fullmatch("[0-9]{3}", value):
                self.wpm = int(value)
            case "KY", "":
                return f"KY{int(self.buffer_full)}"
            case "KY", _ if value in ("0", " \x04", " " * 25):
                self.stops += 1
            case "KY", _ if value[0] == " " and (len(value) == 25 or (self.elecraft and len(value) < 25)):
                self.morse.append(value.strip())
            case _ if name not in self.fixed:
                return "?"
        return ""


class FakeYaesu(FakeAsciiRig):
    MODES = dict(
        zip(
            "12345678CE", ["LSB", "USB", "CW", "FM", "AM", "RTTY", "CW-R", "DATA-L", "DATA", "E"], strict=True
        )
    )

    def __init__(self, identity="0670", name="rig"):
        super().__init__(name)
        self.memory, self.memory_locked = "", False
        self.fixed = {
            "ID": identity,
            "PS": "1",
            "AI": "0",
            "VS": "0",
            "FT": "0",
            "ST": "0",
            "FB": "014000000",
        }
        self.fixed |= {"NA0": "0", "SH0": "00", "EX032": "0", "EX0507": "0", "BS": "05", "MD1": "3"}

    def answer(self, command):
        name, value = command[:2], command[2:]
        if command in self.fixed:
            return command + self.fixed[command]
        match name, value:
            case "FA", "":
                return f"FA{self.hz:09}"
            case "FA", _ if re.fullmatch("[0-9]{9}", value):
                return "" if self.tune(int(value)) else "?"
            case "FB", _ if re.fullmatch("[0-9]{9}", value):
                self.fixed["FB"] = value
            case "MD", "0":
                return f"MD0{self.code(self.MODES)}"
            case "MD", _ if value[:1] == "0" and value[1:] in self.MODES:
                self.mode = self.MODES[value[1]]
            case "IF" | "OI", "":
                return f"{name}001{self.hz:09}+000000{self.code(self.MODES)}00000"
            case "TX", "":
                return f"TX{int(self.transmitting)}"
            case "TX", "0" | "1":
                self.key(value == "1")
            case "KS", _ if re.fullmatch("[0-9]{3}", value):
                self.wpm = int(value)
            case "KM", "1":
                return f"KM1{self.memory}}}"
            case "KM", _ if re.fullmatch("1.{1,49}}", value) and not self.memory_locked:
                self.memory = value[1:-1]
            case "KY", "6" | "01" if (value == "01") == (self.fixed["ID"] == "0800"):
                self.morse.append(self.memory)
            case "KY", "00":
                self.stops += 1
            case _ if not any(known.startswith(name) for known in self.fixed):
                return "?"
        return ""


class FakeIcom(FakeRig):
    MODES = dict(zip((0, 1, 2, 3, 4, 5, 7), ["LSB", "USB", "AM", "CW", "RTTY", "FM", "CW-R"], strict=True))

    def __init__(self, address=0x94, echo=True, transceive=False, name="rig"):
        super().__init__(name)
        self.address, self.echo, self.transceive = address, echo, transceive

    def hear(self, data):
        *frames, self._unread = (self._unread + data).split(b"\xfd")
        for frame in frames:
            self.say((frame + b"\xfd") * self.echo)
            to, sender, *body = frame.lstrip(b"\xfe").ljust(2)
            if frame.startswith(b"\xfe\xfe") and to in (self.address, 0):
                stray = bytes.fromhex(f"fefe00{self.address:02x}000000302100fd") * self.transceive
                self.say(
                    stray + bytes([0xFE, 0xFE, sender, self.address]) + self.answer(bytes(body)) + b"\xfd"
                )

    def answer(self, body):
        frequency, mode = bytes.fromhex(f"{self.hz:010}")[::-1], self.code(self.MODES)
        match list(body):
            case [0x03] | [0x25, _]:
                return body + frequency
            case [0x05, *digits] | [0x25, 0, *digits] if len(digits) == 5:
                return b"\xfb" if self.tune(int(bytes(digits)[::-1].hex())) else b"\xfa"
            case [0x04]:
                return body + bytes([mode, 1])
            case [0x26, _]:
                return body + bytes([mode, self.data, 1])
            case [0x06, code, *_] | [0x26, 0, code, *_] if code in self.MODES:
                self.mode = self.MODES[code]
            case [0x1A, 0x06]:
                return body + bytes([self.data, self.data])
            case [0x1A, 0x06, flag, *_]:
                self.data = bool(flag)
            case [0x1C, 0x00]:
                return body + bytes([self.transmitting])
            case [0x1C, 0x00, on]:
                self.key(bool(on))
            case [0x17, 0xFF]:
                self.stops += 1
            case [0x17, *text] if len(text) <= 30:
                self.morse.append(bytes(text).decode())
            case [0x14, 0x0C, *level] if len(level) == 2:
                self.wpm = round(6 + int(bytes(level).hex()) * 42 / 255)
            case [0x19, 0x00]:
                return body + bytes([self.address])
            case [0x0F] | [0x16, 0x5A]:
                return body + b"\0"
            case [0x1A, 0x03, _]:
                pass
            case [0x1A, 0x03]:
                return body + b"\x09"
            case [command, *_] if command != 0x07:
                return b"\xfa"
        return b"\xfb"


class FakeFiveByte(FakeRig):
    MODES = dict(zip((0, 1, 2, 3, 4, 8, 10), ["LSB", "USB", "CW", "CW-R", "AM", "FM", "DATA"], strict=True))

    def __init__(self, acknowledges=True):
        super().__init__()
        self.acknowledges, self.eeprom_writes = acknowledges, 0

    def hear(self, data):
        self._unread += data
        while len(self._unread) >= 5:
            frame, self._unread = self._unread[:5], self._unread[5:]
            self.say(self.answer(frame[:4], frame[4]))

    def answer(self, parameters, opcode):
        if opcode == 0x03:
            return bytes.fromhex(f"{self.hz // 10:08}") + bytes([self.code(self.MODES)])
        if opcode in (0xF7, 0xBB):
            return bytes(2) if opcode == 0xBB else b"\x00" if self.transmitting else b"\xff"
        if opcode == 0x01:
            self.tune(int(parameters.hex()) * 10)
        elif opcode == 0x07:
            self.mode = self.MODES[parameters[0]]
        elif opcode in (0x08, 0x88):
            self.key(opcode == 0x08)
        self.eeprom_writes += opcode == 0xBC
        return b"\0" * self.acknowledges


class FakeWinKeyer(FakeDevice):
    def __init__(self):
        super().__init__("keyer")
        self.open, self.text, self.stops, self.wpm, self.unknown = False, "", 0, None, []
        self.changed_to, self.speeds = None, []  # the speed of each character
        self._unread = b""

    def hear(self, data):
        self._unread += data
        while match := re.match(rb"(?s)\x00\x04.|\x00[^\x04]|[\x02\x1c].|[^\x00\x02\x1c]", self._unread):
            command, self._unread = match[0], self._unread[match.end() :]
            if command[:2] == b"\x00\x04":
                self.say(command[2:])
            elif command in (b"\x00\x02", b"\x00\x03"):
                self.open = command == b"\x00\x02"
                self.say(b"\x17" * self.open)
            elif command == b"\x15":
                self.say(b"\xc0" * self.open)
            elif command == b"\x0a":
                self.stops += 1
            elif command[0] == 2:
                self.wpm, self.changed_to = command[1], None
            elif command[0] in (0x1C, 0x1E):
                self.changed_to = command[1] if command[1:] else None
            elif command[0] >= 0x20 and self.open:
                self.text += command.decode()
                self.speeds += [self.changed_to or self.wpm] * (command != b" ")
            elif command != b"\x13":
                self.unknown.append(command)


class FakeRigctld(socketserver.ThreadingTCPServer):
    """For Hamlib's errors, which the real one takes many seconds to come to."""

    daemon_threads, transmitting, error = True, False, 0

    def __init__(self):
        super().__init__(("127.0.0.1", 0), None)
        self.spec = f"rigctld://127.0.0.1:{self.server_address[1]}"
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def finish_request(self, request, _):
        with suppress(OSError), request.makefile() as lines:
            for command, *words in (line.lstrip("+\\").split() for line in lines):
                if command == "set_ptt" and not self.error:
                    self.transmitting = words == ["1"]
                facts = f"Frequency: 14040000\nMode: CW\nPTT: {self.transmitting:d}\nTimeout (msecs): 0\n"
                answer = f"{command}:\n{'' if self.error else facts}RPRT {self.error}\n"
                request.sendall(b"0\n" if command == "chk_vfo" else answer.encode())


# Each model's simulator, and Hamlib's number for it.
RIGS = {
    "ic-7300": (lambda: FakeIcom(0x94, echo=False, transceive=True), 3073),
    "ic-705": (lambda: FakeIcom(0xA4, echo=False), 3085),
    "ic-9700": (lambda: FakeIcom(0xA2), 3081),
    "ic-7100": (lambda: FakeIcom(0x88, transceive=True), 3070),
    "ic-7000": (lambda: FakeIcom(0x70), 3060),
    "ic-706mkiig": (lambda: FakeIcom(0x58), 3011),
    "g90": (lambda: FakeIcom(0x70), 3088),
    "ts-480": (lambda: FakeKenwood("020"), 2028),
    "ts-590s": (lambda: FakeKenwood("021"), 2031),
    "ts-590sg": (lambda: FakeKenwood("023"), 2037),
    "ts-2000": (lambda: FakeKenwood("019"), 2014),
    "k3": (lambda: FakeKenwood("017", elecraft=True), 2029),
    "kx2": (lambda: FakeKenwood("017", elecraft=True), 2044),
    "kx3": (lambda: FakeKenwood("017", elecraft=True), 2045),
    "ft-891": (lambda: FakeYaesu("0650"), 1036),
    "ft-991a": (lambda: FakeYaesu("0670"), 1035),
    "ft-710": (lambda: FakeYaesu("0800"), 1049),
    "ft-817": (FakeFiveByte, 1020),
    "ft-818": (FakeFiveByte, 1041),
    "ft-857": (FakeFiveByte, 1022),
    "ft-897": (FakeFiveByte, 1023),
}

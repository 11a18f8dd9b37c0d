"""An APRS position report: as text for APRS-IS, and as an AX.25 frame inside KISS for a TNC."""

import re
from typing import NamedTuple

from fieldlog.model.text import plain_ascii

_DESTINATION = "APZFLG"  # APZ is for software that has no destination of its own
_TWO_HOPS = ("WIDE1-1", "WIDE2-1")
_COMMENT_ROOM = 43  # with the course and speed
_KNOT = 1852 / 3600  # metres a second
FEND, _FESC, _TFEND, _TFESC = b"\xc0", b"\xdb", b"\xdc", b"\xdd"
_UI_FRAME, _NO_LAYER_3, _KISS_DATA = b"\x03", b"\xf0", b"\x00"


class Beacon(NamedTuple):
    source: str
    lat: float
    lon: float
    motion: tuple[float, float] | None  # degrees true, and metres a second
    comment: str
    is_a_car: bool


def is_address(text: str) -> bool:
    """AX.25 has room for six characters and a number."""
    return bool(re.fullmatch("[A-Z0-9]{3,6}(?:-(?:[1-9]|1[0-5]))?", text))


def report(beacon: Beacon) -> str:
    lat, lon = _degrees_and_minutes(beacon.lat, 90, "NS"), _degrees_and_minutes(beacon.lon, 180, "EW")
    comment, motion = re.sub("[|~]", " ", plain_ascii(beacon.comment)), ""  # a TNC may act on those two
    if beacon.motion:
        course, speed = beacon.motion
        motion = f"{round(course) % 360 or 360:03}/{min(round(speed / _KNOT), 999):03}"  # 000 is unknown
    symbol = ">" if beacon.is_a_car else ";"  # a tent, for a station that stays put
    return f"!{lat}/{lon}{symbol}{(motion + comment)[:_COMMENT_ROOM]}"


def _degrees_and_minutes(degrees: float, limit: int, sides: str) -> str:
    """Rounded first, or there would be 60.00 minutes. Some readers refuse the limit itself."""
    whole, hundredths = divmod(min(round(abs(degrees) * 6000), limit * 6000 - 1), 6000)
    return f"{whole:0{len(str(limit))}}{hundredths / 100:05.2f}{sides[degrees < 0]}"


def internet_line(beacon: Beacon) -> bytes:
    return f"{beacon.source}>{_DESTINATION},TCPIP*:{report(beacon)}\r\n".encode()


def passcode(address: str) -> int:
    """What APRS-IS asks of a station that sends. It follows from the call."""
    code = 0x73E2
    for at, byte in enumerate(address.partition("-")[0].encode()):
        code ^= byte if at % 2 else byte << 8
    return code & 0x7FFF


def kiss_frame(beacon: Beacon) -> bytes:
    addresses = bytearray(b"".join(map(_shifted, (_DESTINATION, beacon.source, *_TWO_HOPS))))
    addresses[6] |= 0x80  # a command
    addresses[-1] |= 0x01  # the last address
    frame = bytes(addresses) + _UI_FRAME + _NO_LAYER_3 + report(beacon).encode()
    return FEND + _KISS_DATA + frame.replace(_FESC, _FESC + _TFESC).replace(FEND, _FESC + _TFEND) + FEND


def _shifted(address: str) -> bytes:
    call, _, ssid = address.partition("-")
    return bytes([*(byte << 1 for byte in call.ljust(6).encode()), 0x60 | int(ssid or 0) << 1])

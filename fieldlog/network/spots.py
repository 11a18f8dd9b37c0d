"""The lines of a DX cluster or the Reverse Beacon Network. Anybody may have written them."""

import re
from typing import NamedTuple

from fieldlog.model.band import KHZ, band_at
from fieldlog.model.callsign import is_call
from fieldlog.model.mode import Mode, mode_named
from fieldlog.model.text import plain_ascii

_LONGEST_LINE, _MOST_LINES, _LONGEST_COMMENT = 200, 200, 30
_TELNET_OR_COLOUR = re.compile(rb"\xff(?:[\xfb-\xfe].|[\xf0-\xfa])|\x1b\[[0-9;]*m", re.DOTALL)
# Columns drift, and the colon may be missing. What follows the time is the spotter's grid or zone.
_SPOT = re.compile(
    r"DX DE ([-A-Z0-9/#]{3,16})[: ] ?([0-9]{3,9}(?:\.[0-9]{0,3})?) ([A-Z0-9/]{3,15})"
    r"(?: (.*?))?? ?[0-9]{4}Z(?: (?![0-9]{4}Z)[A-Z0-9]{1,6}){0,3}"
)
_SKIMMED = re.compile(r"([A-Z0-9]{2,6}) ([-+]?[0-9]{1,3}) ?DB\b")
_BEACON = re.compile(r"\b(?:BEACON|NCDXF|BCN)\b")


class Spot(NamedTuple):
    call: str
    hz: int
    band: str
    spotter: str  # without an SSID
    comment: str
    mode: Mode | None  # if the comment names one
    by_skimmer: bool
    db: int | None
    is_beacon: bool


def read_spot(line: str) -> Spot | None:
    """None for any other line, and for one whose calls or frequency cannot be right."""
    if not (match := _SPOT.fullmatch(line.upper())):
        return None
    spotter, call, comment = match[1].partition("-")[0], match[3], match[4] or ""
    if not ((band := band_at(hz := round(float(match[2]) * KHZ))) and is_call(call) and is_call(spotter)):
        return None
    skimmed = _SKIMMED.match(comment)
    return Spot(
        call=call,
        hz=hz,
        band=band.name,
        spotter=spotter,
        comment=comment[:_LONGEST_COMMENT].rstrip(),
        mode=next(filter(None, map(mode_named, comment.split())), None),
        by_skimmer=match[1].endswith("-#"),
        db=int(skimmed[2]) if skimmed else None,
        is_beacon=call.endswith("/B") or bool(_BEACON.search(comment)),
    )


def spot_command(hz: int, call: str, comment: str) -> bytes:
    return (
        f"DX {hz / KHZ:.1f} {plain_ascii(f'{call} {plain_ascii(comment)[:_LONGEST_COMMENT]}')}\r\n".encode()
    )


class Lines:
    """A server's bytes as lines of plain text, however they are cut up and however many there are."""

    def __init__(self) -> None:
        self._rest = b""

    def take(self, data: bytes) -> list[str]:
        """Of a flood, the latest."""
        *lines, rest = (self._rest + data).rsplit(b"\n", _MOST_LINES + 1)
        self._rest = rest[: _LONGEST_LINE + 1]
        return [text for line in lines[-_MOST_LINES:] if (text := _text_of(line))]

    def take_prompt(self, *prompts: re.Pattern[str]) -> list[str]:
        """The line that has no end yet, if it is one of those."""
        text = _text_of(self._rest)
        if not any(prompt.search(text) for prompt in prompts):
            return []
        self._rest = b""
        return [text]


def _text_of(line: bytes) -> str:
    if len(line) > _LONGEST_LINE:
        return ""
    return plain_ascii(_TELNET_OR_COLOUR.sub(b"", line).decode(errors="replace"))

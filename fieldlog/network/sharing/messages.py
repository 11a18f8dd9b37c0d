"""All that one position can say to another. None of it is a command."""

from typing import Annotated

import msgspec
from msgspec import Meta, Struct

PROTOCOL = 1
MOST_BYTES = 8_000_000
LONGEST_TALK = 200
LATEST_TIME = 10**10

Digest = tuple[int, int]  # how many records, and the sum of their checksums
_Word = Annotated[str, Meta(max_length=64)]
_Serial = Annotated[int, Meta(ge=0, lt=10**6)]
_Time = Annotated[float, Meta(ge=0, le=LATEST_TIME)]  # seconds since 1970
_Groups = Annotated[dict[_Word, Digest], Meta(max_length=100_000)]


class Talk(Struct, frozen=True):
    number: int
    text: Annotated[str, Meta(max_length=LONGEST_TALK)]


class Presence(Struct, frozen=True):
    """What a position is doing."""

    name: _Word = ""
    operator: _Word = ""
    band: _Word = ""  # empty until it is known
    mode: _Word = ""
    location: _Word = ""
    vouches_for_location: bool = False  # it was set by hand, and the GPS does not say otherwise
    on_the_air: bool = False  # in the last few minutes
    disk_failing: bool = False
    series: _Word = ""  # of serial numbers
    serial_held: _Serial = 0
    serial_sent: _Serial = 0
    talk: Annotated[tuple[Talk, ...], Meta(max_length=20)] = ()  # its latest lines, said again and again


class LentFix(Struct, frozen=True):
    lat: Annotated[float, Meta(ge=-90, le=90)]
    lon: Annotated[float, Meta(ge=-180, le=180)]
    time: _Time | None
    speed: Annotated[float, Meta(ge=0, le=10**4)] | None
    heading: Annotated[float, Meta(ge=-360, le=720)] | None
    error_m: Annotated[float, Meta(ge=0, le=10**8)] | None
    three_d: bool
    is_rehearsal: bool


class Message(Struct, tag=str.lower, kw_only=True):
    protocol: int = PROTOCOL
    log: _Word  # its id, or nothing from one that is joining
    node: _Word  # new at every start


class Status(Message):
    """Every second, and whenever the presence changes or there is a new fix."""

    number: int = 0  # it may come by two ways, and the older is ignored
    holds: Digest = (0, 0)
    time: _Time = 0
    presence: Presence | None = None
    fix: LentFix | None = None
    listens: _Word = ""
    others: Annotated[dict[_Word, _Word], Meta(max_length=64)] = {}  # addresses by node
    leaving: bool = False


class Ask(Message):
    """For a summary."""


class Summary(Message):
    holds: Digest
    groups: _Groups


class Want(Message):
    groups: Annotated[list[_Word], Meta(max_length=100_000)]


class Records(Message):
    lines: list[str]
    groups: _Groups = {}  # those that are given whole, in answer to a Want


class OtherProtocolError(ValueError):
    pass


class _AnyProtocol(Struct):
    protocol: int = PROTOCOL


_DECODER = msgspec.json.Decoder(Status | Ask | Summary | Want | Records)


def encode(message: Message) -> bytes:
    return msgspec.json.encode(message)


def decode(data: bytes) -> Message:
    """ValueError if it makes no sense."""
    try:
        if msgspec.json.decode(data, type=_AnyProtocol).protocol != PROTOCOL:
            raise OtherProtocolError
        message: Message = _DECODER.decode(data)
    except (msgspec.MsgspecError, RecursionError) as error:
        raise ValueError(str(error)) from error
    return message

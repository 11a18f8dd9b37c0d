"""N1MM+'s UDP packets, which maps, uploaders and band decoders read. Each is one XML document."""

import re
from collections.abc import Mapping
from datetime import timedelta
from hashlib import blake2s
from typing import NamedTuple

from fieldlog.model.band import BANDS, MHZ
from fieldlog.model.qso import Qso
from fieldlog.model.text import one_line
from fieldlog.scoring.dxcc import entity_of, wpx_prefix
from fieldlog.scoring.score import Row

_MOST_BYTES = 2048  # n1mm_view reads no more of a datagram
_USUAL_ROOM = 20  # with every field full, these still leave some for the comment
_ROOM = {"ID": 32, "dbname": 40, "contestname": 32, "SentExchange": 40, "CabrilloString": 140}
_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})


class Source(NamedTuple):
    """Who is sending."""

    app: str
    station: str
    computer: str
    call: str
    log_name: str
    log_number: int


class Contact(NamedTuple):
    """One row of a QSO, with what the row itself does not tell."""

    source: Source
    row: Row
    number: int  # among the rows of a county line, from 0
    contest: str
    operator: str
    mode: str
    grid: str
    cabrillo: str
    radio: int
    has_cat: bool
    running: bool


class RadioState(NamedTuple):
    source: Source
    number: int
    name: str
    hz: int
    mode: str
    operator: str
    running: bool
    transmitting: bool
    connected: bool


def contact_info(contact: Contact) -> bytes:
    return _contact_packet("contactinfo", contact, contact)


def contact_replace(was: Contact, now: Contact) -> bytes:
    return _contact_packet("contactreplace", was, now)


def contact_delete(contact: Contact) -> bytes:
    source, qso = contact.source, contact.row.qso
    fields = {
        "app": source.app,
        "timestamp": _timestamp(contact),
        "mycall": source.call,
        "band": _band(qso),
        "call": qso.call,
        "contestnr": source.log_number,
        "StationName": source.station,
        "ID": _id(contact),
    }
    return _packet("contactdelete", fields)


def radio_info(radio: RadioState) -> bytes:
    fields = {
        "app": radio.source.app,
        "StationName": radio.source.station,
        "RadioNr": radio.number,
        "Freq": _tens(radio.hz),
        "TXFreq": _tens(radio.hz),
        "Mode": radio.mode,
        "mycall": radio.source.call,
        "OpCall": radio.operator,
        "IsRunning": radio.running,
        "FocusEntry": 0,
        "EntryWindowHwnd": 0,
        "Antenna": -1,
        "Rotors": "",
        "FocusRadioNr": radio.number,
        "IsStereo": False,
        "IsSplit": False,
        "ActiveRadioNr": radio.number,
        "IsTransmitting": radio.transmitting,
        "FunctionKeyCaption": "",
        "RadioName": radio.name,
        "AuxAntSelected": -1,
        "AuxAntSelectedName": "",
        "IsConnected": radio.connected,
    }
    return _packet("RadioInfo", fields)


def _contact_packet(kind: str, was: Contact, contact: Contact) -> bytes:
    source, row, qso = contact.source, contact.row, contact.row.qso
    sent, received, entity = qso.sent, qso.received, entity_of(qso.call)
    frequency = _tens(qso.hz or (BANDS[qso.band].low_hz if qso.band in BANDS else 0))
    fields = {
        "app": source.app,
        "contestname": contact.contest,
        "dbname": source.log_name,
        "contestnr": source.log_number,
        "timestamp": _timestamp(contact),
        "mycall": source.call,
        "band": _band(qso),
        "rxfreq": frequency,
        "txfreq": frequency,
        "operator": contact.operator,
        "mode": contact.mode,
        "call": qso.call,
        "countryprefix": entity.prefix if entity else "",
        "wpxprefix": wpx_prefix(qso.call),
        "stationprefix": source.call,
        "continent": entity.continent if entity else "",
        "snt": sent.rst,
        "sntnr": _serial(sent.serial),
        "rcv": received.rst,
        "rcvnr": _serial(received.serial),
        "gridsquare": contact.grid,
        "exchange1": received.location,
        "section": "",
        "comment": "",
        "qth": "",
        "name": received.name,
        "power": "",
        "misctext": "",
        "zone": entity.cq_zone if entity else 0,
        "prec": "",
        "ck": 0,
        **{f"ismultiplier{n}": int(len(row.new_multipliers) >= n) for n in (1, 2, 3)},
        "points": row.points,
        "radionr": contact.radio,
        "run1run2": 1,
        "RoverLocation": sent.location,
        "RadioInterfaced": int(contact.has_cat),
        "NetworkedCompNr": 0,
        "IsOriginal": True,
        "NetBiosName": source.computer,
        "IsRunQSO": int(contact.running),
        "StationName": source.station,
        "ID": _id(contact),
        "IsClaimedQso": int(row.claimed),
        "oldtimestamp": _timestamp(was),
        "oldcall": was.row.qso.call,
        "SentExchange": " ".join(filter(None, (sent.serial, sent.name, sent.location))),
        "CabrilloString": contact.cabrillo,
    }
    packet = _packet(kind, fields)
    note = _text(qso.note, _MOST_BYTES - len(packet))  # it has whatever room is left
    return packet.replace(b"<comment>", f"<comment>{note}".encode())


def _id(contact: Contact) -> str:
    """By the row's place and not its county, so that it outlasts any edit."""
    return blake2s(f"{contact.row.qso.id} {contact.number}".encode(), digest_size=16).hexdigest()


def _timestamp(contact: Contact) -> str:
    """A second apart on a county line, for the listeners that know a contact by its call and time."""
    return f"{contact.row.qso.time + timedelta(seconds=contact.number):%Y-%m-%d %H:%M:%S}"


def _band(qso: Qso) -> str:
    """Its lower edge in MHz: 3.5, 10, 420, 1240."""
    hz = BANDS[qso.band].low_hz if qso.band in BANDS else qso.hz
    return f"{hz / MHZ:.3g}" if hz < 5 * MHZ else str(hz // MHZ)


def _tens(hz: int) -> int:
    return (hz + 5) // 10


def _serial(text: str) -> int:
    """Listeners read it as a whole number, whatever was copied."""
    return int(text) if re.fullmatch("[0-9]{1,9}", text) else 0


def _packet(kind: str, fields: Mapping[str, object]) -> bytes:
    elements = (
        f"\t<{tag}>{_text(str(value), _ROOM.get(tag, _USUAL_ROOM))}</{tag}>" for tag, value in fields.items()
    )
    lines = '<?xml version="1.0" encoding="utf-8"?>', f"<{kind}>", *elements, f"</{kind}>"
    return "\r\n".join(lines).encode()


def _text(text: str, room: int) -> str:
    """In so many bytes, and never cut within a character or an escape."""
    if len(text) <= room and text.isascii() and text.isalnum():
        return text
    cut = one_line(text[:room]).translate(_ESCAPES).encode()[:room].decode(errors="ignore")
    whole, ampersand, last = cut.rpartition("&")
    return whole if ampersand and ";" not in last else cut

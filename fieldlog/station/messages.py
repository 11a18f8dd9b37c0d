"""The F-key messages: their text on CW, and their recordings on phone."""

import re
from dataclasses import dataclass
from pathlib import Path

from fieldlog.devices.keyers.morse import sendable
from fieldlog.model.errors import FieldlogError, did_you_mean
from fieldlog.model.folders import config_folder
from fieldlog.model.qso import Exchange, split_locations
from fieldlog.model.text import file_name, plain_ascii
from fieldlog.scoring.catalog import family
from fieldlog.scoring.rules import Rules
from fieldlog.station.settings import Settings

CQ, EXCHANGE, THANKS, MY_CALL, THEIR_CALL, WORKED_BEFORE, MY_LOCATION, AGAIN = (f"F{n}" for n in range(1, 9))
LABELS = {
    CQ: "CQ",
    EXCHANGE: "Exch",
    THANKS: "TU",
    MY_CALL: "Me",
    THEIR_CALL: "Call",
    WORKED_BEFORE: "B4",
    MY_LOCATION: "QTH",
    AGAIN: "Agn",
}
_USUAL = {
    CQ: "CQ TEST {MYCALL}",
    EXCHANGE: "{EXCH}",
    THANKS: "TU {MYCALL}",
    MY_CALL: "{MYCALL}",
    THEIR_CALL: "{CALL}",
    WORKED_BEFORE: "QSO B4",
    MY_LOCATION: "{LOC} {LOC}",
    AGAIN: "AGN?",
}
_MACRO = re.compile(r"\{([^{}]*)\}")
_PART_MACROS = {"RST": "rst", "SERIAL": "serial", "NAME": "name", "LOC": "location"}
_PART_MACROS |= {"COUNTY": "location", "GRID": "location"}
MACROS = ("MYCALL", "CALL", "EXCH", *_PART_MACROS)


@dataclass(frozen=True, slots=True)
class Facts:
    my_call: str
    their_call: str
    sent: Exchange


def usual_messages(rules: Rules, moves: bool) -> dict[str, str]:
    messages = _USUAL | dict(rules.messages)
    if moves and "location" in rules.exchange and "location" not in parts_in(messages[CQ], rules):
        messages[CQ] += " {LOC}"  # so that chasers know at once whether they need this county
    if "location" not in rules.exchange and MY_LOCATION not in rules.messages:
        messages[MY_LOCATION] = "{EXCH} {EXCH}"
    return messages


def messages_for(rules: Rules, moves: bool, settings: Settings) -> dict[str, str]:
    return usual_messages(rules, moves) | settings.messages.get(family(rules.id), {})


def check_macros(message: str) -> None:
    for name in _MACRO.findall(message.upper()):
        if name not in MACROS:
            raise FieldlogError(f"{{{name}}} is not a macro; {did_you_mean(name, MACROS)}")


def parts_in(message: str, rules: Rules) -> set[str]:
    """The parts of the exchange that a message sends."""
    names = _MACRO.findall(message.upper())
    return {*(rules.exchange if "EXCH" in names else ()), *filter(None, map(_PART_MACROS.get, names))}


def expand(message: str, rules: Rules, facts: Facts, cut_numbers: bool) -> str:
    check_macros(message)
    sent = facts.sent
    serial = sent.serial.zfill(3) if sent.serial else ""
    parts = {
        "rst": sent.rst.replace("9", "N"),
        "serial": serial.replace("0", "T").replace("9", "N") if cut_numbers else serial,
        "name": plain_ascii(sent.name),
        "location": sent.location[:4] if rules.places.grids else sent.location,
    }
    values = {name: parts[part] for name, part in _PART_MACROS.items()}
    values |= {"MYCALL": facts.my_call, "CALL": facts.their_call}
    values["EXCH"] = " ".join(parts[part] for part in rules.exchange)
    return sendable(_MACRO.sub(lambda match: values[match[1]], message.upper()))


def voice_folder() -> Path:
    return config_folder() / "voice"


def recordings(key: str, location: str, location_required: bool) -> list[Path]:
    """`F2-ELP.wav`, or else `F2.wav` and then `ELP.wav`. `location` is empty for a message without one."""
    folder = voice_folder()
    files = {path.stem.upper(): path for path in folder.glob("*.[wW][aA][vV]")}
    if whole := files.get(file_name(f"{key} {location}")):
        return [whole]
    if key not in files:
        raise FieldlogError(f"Nothing was sent: record {key}.wav in {folder}.")
    places = split_locations(location)
    if missing := next((place for place in places if place not in files), None):
        if location_required:
            raise FieldlogError(f"Nothing was sent: record {missing}.wav or {key}-{missing}.wav in {folder}.")
        return [files[key]]
    return [files[name] for name in (key, *places)]

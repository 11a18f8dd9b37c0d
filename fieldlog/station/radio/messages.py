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
from fieldlog.scoring.conditions import COUNTY
from fieldlog.scoring.rules import Rules
from fieldlog.settings.values import Settings

CQ, EXCHANGE, THANKS, MY_CALL, THEIR_CALL, WORKED_BEFORE, MY_LOCATION, AGAIN = (f"F{n}" for n in range(1, 9))
ASK_NUMBER, ASK_LOCATION, MY_NUMBER = "F10", "F11", "F12"  # the name, in a contest with no number
QUESTIONS = (AGAIN, ASK_NUMBER, ASK_LOCATION)
NEXT = "NEXT"  # in place of THANKS, when a stacked call follows
LABELS = {
    CQ: "CQ",
    EXCHANGE: "Exch",
    THANKS: "TU",
    MY_CALL: "Me",
    THEIR_CALL: "Call",
    WORKED_BEFORE: "B4",
    MY_LOCATION: "QTH",
    AGAIN: "Agn",
    ASK_NUMBER: "Nr?",
    ASK_LOCATION: "QTH?",
    MY_NUMBER: "Nr",
    NEXT: "caller",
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
    ASK_NUMBER: "RST?",
    ASK_LOCATION: "QTH?",
    MY_NUMBER: "{EXCH} {EXCH}",
    NEXT: "TU NW",
}
_SPEED_STEPS = {"<": 2, ">": -2}  # words a minute, as in N1MM+
_MACRO = re.compile(r"\{([^{}]*)\}")
_PART_MACROS = {"RST": "rst", "SERIAL": "serial", "NAME": "name", "LOC": "location"}
_PART_MACROS |= {"COUNTY": "location", "GRID": "location"}
MACROS = ("MYCALL", "CALL", "EXCH", *_PART_MACROS)


@dataclass(frozen=True, slots=True)
class Facts:
    my_call: str
    their_call: str
    sent: Exchange
    their_location: str = ""
    parts: tuple[str, ...] = ()  # of the exchange, if they do not need them all


def usual_messages(rules: Rules, moves: bool, running: bool = True, here: str = "") -> dict[str, str]:
    messages, party = dict(_USUAL), rules.contest_at(here)
    if "serial" in rules.exchange:
        messages |= {ASK_NUMBER: "NR?", MY_NUMBER: "{SERIAL} {SERIAL}"}
    elif "name" in rules.exchange:
        messages |= {ASK_NUMBER: "NAME?", MY_NUMBER: "{NAME} {NAME}"}
    if not rules.places.in_exchange:
        messages[MY_LOCATION] = "{EXCH} {EXCH}"
    elif rules.is_vhf:
        messages[ASK_LOCATION] = "GRID?"
    if not running:
        messages[THANKS] = "TU"  # the frequency is theirs
    messages |= party.messages
    if moves and rules.places.in_exchange and "location" not in parts_in(messages[CQ], rules):
        # So that chasers know at once whether they need this county.
        signs = any(station.signs == COUNTY for station in party.stations.values())
        messages[CQ] += "/{LOC}" if signs and messages[CQ].endswith("{MYCALL}") else " {LOC}"
    return messages


def messages_for(
    rules: Rules, moves: bool, settings: Settings, running: bool, here: str = ""
) -> dict[str, str]:
    """A message with no searching form of its own serves for both."""
    own = settings.messages.get(family(rules.id), {})
    searching = {} if running else settings.search_messages.get(family(rules.id), {})
    return usual_messages(rules, moves, running, here) | own | searching


def asking_for(part: str, rules: Rules) -> str:
    """The key of the message that asks for one part of their exchange."""
    first = "serial" if "serial" in rules.exchange else "name"
    return ASK_LOCATION if part == "location" else ASK_NUMBER if part == first else AGAIN


def check_macros(message: str) -> None:
    for name in _MACRO.findall(message.upper()):
        if name not in MACROS:
            raise FieldlogError(f"{{{name}}} is not a macro; {did_you_mean(name, MACROS)}")


def parts_in(message: str, rules: Rules) -> set[str]:
    """The parts of the exchange that a message sends, and `call` if it sends theirs."""
    names = _MACRO.findall(message.upper())
    parts = map((_PART_MACROS | {"CALL": "call"}).get, names)
    return {*(rules.exchange if "EXCH" in names else ()), *filter(None, parts)}


def expand(message: str, rules: Rules, facts: Facts, cut_numbers: bool) -> list[tuple[str, int]]:
    """Passages of text, each with how many words a minute faster it goes."""
    check_macros(message)
    sent = facts.sent
    serial = sent.serial.zfill(3) if sent.serial else ""
    parts = {
        "rst": sent.rst.replace("9", "N"),
        "serial": serial.replace("0", "T").replace("9", "N") if cut_numbers else serial,
        "name": plain_ascii(sent.name),
        "location": rules.as_sent(sent.location, facts.their_location),
    }
    values = {name: parts[part] for name, part in _PART_MACROS.items()}
    values |= {"MYCALL": facts.my_call, "CALL": facts.their_call}
    values["EXCH"] = " ".join(parts[part] for part in facts.parts or rules.exchange)
    passages, faster, message = [], 0, message if sent.location else message.replace("/{LOC}", "")
    for piece in re.split("([<>])", message.upper()):  # first, so that no call or name can change the speed
        faster += _SPEED_STEPS.get(piece, 0)
        if text := sendable(_MACRO.sub(lambda match: values[match[1]], piece)):
            passages.append((text, faster))
    return passages


def voice_folder() -> Path:
    return config_folder() / "voice"


def recordings(key: str, location: str, location_required: bool, running: bool) -> list[Path]:
    """`F2-ELP.wav`, or else `F2.wav` and then `ELP.wav`. `location` is empty for a message without one."""
    folder = voice_folder()
    files, searching = _recordings_in(folder), {} if running else _recordings_in(folder / "search")
    if key in searching:
        files = {name: path for name, path in files.items() if not name.startswith(f"{key}-")}
    files |= searching
    if key in (ASK_NUMBER, ASK_LOCATION) and key not in files and AGAIN in files:
        key = AGAIN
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


def _recordings_in(folder: Path) -> dict[str, Path]:
    return {path.stem.upper(): path for path in folder.glob("*.[wW][aA][vV]")}

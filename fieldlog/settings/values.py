"""The settings, and how they are read from the operator's TOML file. docs/settings.md lists them."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from fieldlog.devices.keyers.morse import FASTEST_WPM, SLOWEST_WPM
from fieldlog.devices.radio_specs import parse_radios, parse_transverters
from fieldlog.devices.specs import (
    parse_aprs,
    parse_broadcasts,
    parse_cluster,
    parse_gps,
    parse_keyer,
    parse_rotator,
    parse_wsjtx,
)
from fieldlog.model.callsign import is_call
from fieldlog.model.errors import FieldlogError
from fieldlog.model.folders import config_folder
from fieldlog.model.table import Table
from fieldlog.model.text import code, plain_ascii, read_text
from fieldlog.network.aprs import is_address
from fieldlog.network.sharing.addresses import parse_listen, parse_peers
from fieldlog.scoring.rule_file import MESSAGE_KEYS
from fieldlog.settings.keys import read_keys

THEMES = ("dark", "sunlight", "night")
UNITS = ("miles", "km")
SPEC_PARSERS: dict[str, Callable[[str], object]] = {
    "gps": parse_gps,
    "rig": parse_radios,
    "transverter": parse_transverters,
    "rotator": parse_rotator,
    "keyer": parse_keyer,
    "wsjtx": parse_wsjtx,
}
# Those that may be a list, in the file or as repeated flags, and what is kept between the items.
SEPARATORS = {"rig": "\n", "transverter": " ", "peer": " ", "broadcast": " "}
_ADDRESS_PARSERS: dict[str, Callable[[str], object]] = {
    "listen": parse_listen,
    "peer": parse_peers,
    "aprs": parse_aprs,
    "cluster": parse_cluster,
    "broadcast": parse_broadcasts,
}


@dataclass(frozen=True, slots=True)
class Settings:
    gps: str = "gpsd://127.0.0.1:2947"
    rig: str = "none"  # one radio to a line
    keyer: str = "rig"
    transverter: str = ""
    rotator: str = "none"
    wsjtx: str = "off"
    mirror: str = ""
    route: str = ""
    position: str = ""
    listen: str = ""
    peer: str = ""  # any number, separated by spaces
    aprs: str = "none"
    aprs_call: str = ""
    cluster: str = "none"
    cluster_login: str = ""
    cluster_password: str = field(default="", repr=False)
    cluster_commands: str = ""  # separated by semicolons
    self_spot: bool = False
    broadcast: str = ""  # any number, separated by spaces
    broadcast_app: str = "N1MM"  # some listeners take no other name
    audio_device: str = ""
    partial_calls: str = ""
    call_history: str = ""
    theme: str = "dark"
    units: str = "miles"
    speech: bool = True
    wpm: int = 24
    cut_numbers: bool = False
    enter_sends_message: bool = False
    repeat_seconds: float = 3.0
    messages: dict[str, dict[str, str]] = field(default_factory=dict)  # by contest family, then key
    search_messages: dict[str, dict[str, str]] = field(default_factory=dict)
    keys: dict[str, str] = field(default_factory=dict)  # by action, those that are not the usual ones


def settings_path() -> Path:
    return config_folder() / "settings.toml"


def read_settings(path: Path, complain: Callable[[str], None]) -> Settings:
    """A mistake costs only its own key."""
    values: dict[str, Any] = {}
    try:
        table = Table.parse(read_text(path), str(path))
        for key in (each.name for each in fields(Settings)):
            try:
                values[key] = _read_key(table, key, complain)
            except FieldlogError as error:
                complain(str(error))
        table.refuse_unknown_keys()
    except FieldlogError as error:
        complain(str(error))
    return Settings(**values)


def _read_key(table: Table, key: str, complain: Callable[[str], None]) -> Any:
    default = getattr(Settings(), key)
    if key == "keys":
        return read_keys(table.table(key), complain)
    if key in ("messages", "search_messages"):
        families = table.table(key)
        tables = {name: families.table(name) for name in families}
        return {name: {k: each.text(k) for k in MESSAGE_KEYS if k in each} for name, each in tables.items()}
    if key == "cluster_password":
        try:
            return checked(key, table.text(key, default))
        except FieldlogError:  # whose complaint may quote it
            table.fail(key, "should be plain letters, figures and punctuation, in quotes")
    if isinstance(default, bool):
        return table.flag(key, default)
    if key == "wpm":
        return max(SLOWEST_WPM, table.whole(key, default, FASTEST_WPM))
    if isinstance(default, float):
        return table.number(key, default, 600)
    if key in SEPARATORS and isinstance(
        items := table.value(key, (str, list), "text in quotes", default), list
    ):
        text = SEPARATORS[key].join(item.strip() for item in table.words(key, items))
    else:
        text = table.text(key, default, {"theme": THEMES, "units": UNITS}.get(key, ())).strip()
    try:
        return checked(key, text)
    except FieldlogError as error:
        table.fail(key, f"is wrong: {error}")


def checked(key: str, text: str) -> str:
    """A setting or its flag, as it is kept."""
    if key == "position":
        if not re.fullmatch("[-A-Z0-9_/. ]{0,12}", name := " ".join(plain_ascii(text).upper().split())):
            raise FieldlogError("A position's name is at most 12 letters and figures, such as RUN or 40CW.")
        return name
    if key in ("aprs_call", "cluster_login"):
        return _checked_login(key, code(text))
    if key == "cluster_password" and not (text.isascii() and text.isprintable()):
        raise FieldlogError("A cluster's password has only plain letters, figures and punctuation.")
    if key == "cluster_commands":
        return "; ".join(cluster_commands(text))
    if check := (SPEC_PARSERS | _ADDRESS_PARSERS).get(key):
        check(text)
    return text


def _checked_login(key: str, login: str) -> str:
    if key == "aprs_call":
        if login and not (is_address(login) and is_call(login.partition("-")[0])):
            raise FieldlogError(
                "An APRS call has at most six characters, no /, and perhaps -1 to -15: K0MOB-9."
            )
    elif login and not re.fullmatch("[A-Z0-9/]{3,15}(?:-[0-9]{1,2})?", login):
        raise FieldlogError("A cluster's login is a call, perhaps with a number: K0MOB or K0MOB-2.")
    return login


def cluster_commands(text: str) -> tuple[str, ...]:
    """Only those that choose what is received. Any other would be sent again at each reconnection."""
    commands = tuple(filter(None, map(plain_ascii, re.split("[;\n]", text))))
    if not all(re.match("(?i)(?:set|unset|acc|accept|rej|reject|clear)[/ ]", each) for each in commands):
        raise FieldlogError(
            "Each cluster command must begin with set, unset, accept, reject or clear, as in set/skimmer."
        )
    return commands

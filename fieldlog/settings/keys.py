"""Which key does what: the usual ones, and the operator's own."""

import re
from collections.abc import Callable, Mapping

from fieldlog.model.errors import FieldlogError
from fieldlog.model.table import Table

# A key is a character, or else has Textual's name. An action with none is only in the menu.
USUAL_KEYS = {
    "wipe": "ctrl+w",
    "log_as_it_stands": "ctrl+a",
    "stack": "ctrl+s",
    "edit": "up",
    "delete": "ctrl+d",
    "undo": "ctrl+z",
    "find": "ctrl+f",
    "note": "ctrl+n",
    "operator": "ctrl+o",
    "location": "ctrl+l",
    "follow_gps": "ctrl+g",
    "location_back": "ctrl+b",
    "accept": "ctrl+y",
    "send_cq": "f1",
    "send_exchange": "f2",
    "send_thanks": "f3",
    "send_my_call": "f4",
    "send_their_call": "f5",
    "send_worked_before": "f6",
    "send_my_location": "f7",
    "ask_again": "f8",
    "ask_number": "f10",
    "ask_location": "f11",
    "send_my_number": "f12",
    "send_call_and_exchange": "insert",
    "repeat_cq": "ctrl+r",
    "keyboard_cw": "ctrl+k",
    "faster": "pageup",
    "slower": "pagedown",
    "run_or_search": "ctrl+u",
    "back_to_run": "ctrl+x",
    "next_band": "down",
    "next_rig": "\\",
    "turn_antenna": "[",
    "next_spot": "]",
    "spot_me": "=",
    "enter_sends_message": "ctrl+e",
    "talk": "ctrl+v",
    "tables": "ctrl+t",
    "theme": "f9",
    "menu": "ctrl+p",
    "help": "?",
    "quit": "ctrl+q",
} | dict.fromkeys(
    [
        *("export", "import", "check", "score", "entry_details", "devices", "messages", "search_messages"),
        *("settings", "keys", "claims", "multipliers", "locations", "bands", "skeds", "rate"),
        *("map", "paper_log", "warnings", "hide_warnings", "new_log", "recent_logs"),
        *("share", "positions", "join", "spots", "spotting"),
    ],
    "",
)
_ALWAYS_QUITS = "ctrl+c"
_FREE_CHARACTERS = "?;'=\\[]`"
_F_KEY = "f(?:[1-9]|1[0-9]|2[0-4])"
_USABLE = re.compile(
    rf"ctrl\+[a-z]|(?:ctrl\+|shift\+)?(?:{_F_KEY}|up|down|pageup|pagedown|insert)|ctrl\+(?:left|right|home|end)"
)
_SENT_AS = {"ctrl+h": "Backspace", "ctrl+i": "Tab", "ctrl+j": "Enter", "ctrl+m": "Enter"}
_SPELLINGS = {"control": "ctrl", "pgup": "pageup", "pgdn": "pagedown", "pgdown": "pagedown", "ins": "insert"}
_LABELS = {"pageup": "PgUp", "pagedown": "PgDn", "escape": "Esc"}
_MENTION = re.compile(
    r"Ctrl\+[A-Z]\b|\bF[0-9]{1,2}(?= (?:sends|repeats) )|\bDown(?= logs )|\\(?= goes )"
    r"|=(?= sends )"
)


def key_named(text: str) -> str:
    """`Ctrl+W`, `ctrl-w` and `^W` are one key. `none`, or nothing, is no key."""
    text = text.strip()
    if text.lower() in ("", "none"):
        return ""
    if len(text) == 1 and text in _FREE_CHARACTERS:
        return text
    words = re.split("[-+ ]+", re.sub("page[-_ ]", "page", text.lower().replace("^", "ctrl+")))
    key = "+".join(_SPELLINGS.get(word, word) for word in words)
    if key in _SENT_AS:
        raise FieldlogError(f"{key_label(key)} cannot be used, since terminals send it as {_SENT_AS[key]}.")
    if key == _ALWAYS_QUITS:
        raise FieldlogError("Ctrl+C cannot be used, since it always quits.")
    if not _USABLE.fullmatch(key):
        raise FieldlogError(
            f"{text!r} is not a key that is free to use; give one such as Ctrl+T, F9, Shift+F2, PgUp or ;."
        )
    return key


def key_label(key: str) -> str:
    return "+".join(_LABELS.get(part, part.capitalize()) for part in key.split("+"))


def with_key(chosen: Mapping[str, str], action: str, text: str) -> dict[str, str]:
    """The operator's choices, and one more."""
    key = key_named(text)
    if key and (other := next((name for name, its in chosen.items() if its == key and name != action), "")):
        raise FieldlogError(f"{key_label(key)} is already given to {other}.")
    choices = {**chosen, action: key}
    if not Keymap(choices).key_for("menu"):
        raise FieldlogError("The menu needs a key, since it leads to everything else; give it another.")
    return choices


def menu_first(action: str) -> bool:
    """An order of choosing that lets the menu's usual key go to another action."""
    return action != "menu"


def read_keys(table: Table, complain: Callable[[str], None]) -> dict[str, str]:
    chosen: dict[str, str] = {}
    for action in sorted(USUAL_KEYS, key=menu_first):
        try:
            text = table.text(action, "")
            try:
                chosen = with_key(chosen, action, text) if action in table else chosen
            except FieldlogError as error:
                table.fail(action, f"is wrong: {error}")
        except FieldlogError as error:
            complain(str(error))
    return chosen


class Keymap:
    """A key that the operator gives to an action is taken from the action that usually has it."""

    def __init__(self, chosen: Mapping[str, str]) -> None:
        taken = set(chosen.values())
        self._keys = {action: "" if key in taken else key for action, key in USUAL_KEYS.items()} | {**chosen}
        self._actions = {key: action for action, key in self._keys.items() if key} | {_ALWAYS_QUITS: "quit"}
        self._moved = {
            key_label(usual): self.label(action) or f"{self.label('menu')} {action}"
            for action, usual in USUAL_KEYS.items()
            if usual and usual != self._keys[action]
        }

    def key_for(self, action: str) -> str:
        return self._keys[action]

    def action_for(self, key: str) -> str:
        return self._actions.get(key, "")

    def label(self, action: str) -> str:
        return key_label(self._keys[action])

    def reword(self, advice: str) -> str:
        """Advice is written with the usual keys, as in `Ctrl+L sets it`, and shown with the operator's."""
        return _MENTION.sub(lambda key: self._moved.get(key[0], key[0]), advice) if self._moved else advice

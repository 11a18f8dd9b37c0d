"""A key as the router sees it."""

from dataclasses import dataclass

from textual import events

_ALIASES = {"ctrl+j": "enter", "ctrl+h": "backspace"}


@dataclass(frozen=True, slots=True)
class Key:
    name: str
    character: str = ""  # only for a key that types something
    pasted: bool = False

    def as_event(self) -> events.Key:
        return events.Key(self.name or self.character, self.character or None)


def keys_in(event: events.Key, after_return: bool) -> list[Key]:
    name, character = event.key, event.character if event.is_printable and event.character else ""
    if name == "ctrl+j" and after_return:
        return []  # the line feed of a CR LF
    if not name.startswith("alt+"):
        return [Key(_ALIASES.get(name, name), character)]
    name = name.removeprefix("alt+").removeprefix("shift+")  # Esc, with the next key hard on its heels
    return [Key("escape"), Key(_ALIASES.get(name, name), character or (name if len(name) == 1 else ""))]

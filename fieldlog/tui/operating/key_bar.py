"""The bottom line: the keys that matter now, each of which can also be touched."""

from collections.abc import Sequence
from typing import NamedTuple

from textual import events

from fieldlog.settings.keys import USUAL_KEYS, Keymap, key_label
from fieldlog.tui.lines import StyledLine, wrapped
from fieldlog.tui.operating.panel import Chosen, Confirmed, Panel, Turn

# An action's name, a key's name, or words with a capital that cannot be touched; and its meaning.
KeyHints = tuple[tuple[str, str], ...]


class KeyItem(NamedTuple):
    label: str
    meaning: str
    chooses: str

    @property
    def width(self) -> int:
        return len(self.label) + len(self.meaning) + 3


def key_items(hints: KeyHints, keymap: Keymap) -> tuple[KeyItem, ...]:
    """An action that has been left with no key can still be touched."""

    def item(name: str, meaning: str) -> KeyItem:
        if name[0].isupper():
            return KeyItem(name, meaning, "")
        label = keymap.label(name) if name in USUAL_KEYS else key_label(name)
        return KeyItem(label.replace("Ctrl+", "^"), meaning, name)

    return tuple(item(*hint) for hint in hints)


def _that_fit(items: Sequence[KeyItem], width: int) -> list[KeyItem]:
    """Those before the last three give way."""
    kept = list(items)
    while len(kept) > 3 and sum(item.width for item in kept) > width:
        del kept[-4 if len(kept) > 4 else 0]
    return kept


class KeyBar(Panel[tuple[KeyItem, ...]]):
    turn = Turn.AFTER_A_CHARACTER

    def draw(self, view: tuple[KeyItem, ...], width: int, height: int) -> list[StyledLine]:
        items = _that_fit(view, width)
        return [[span for it in items for span in ((f" {it.label}", "title"), (f" {it.meaning} ", "plain"))]]

    def on_click(self, event: events.Click) -> None:
        x = event.x
        for item in _that_fit(self.view or (), self.size.width):
            if 0 <= x < item.width and item.chooses:
                self.post_message(Chosen(item.chooses))
            x -= item.width


class ConfirmationPanel(Panel[str]):
    """It is away from the key bar, so that a finger that rests there cannot confirm."""

    turn, fits_its_lines = Turn.AFTER_A_CHARACTER, True

    def dress(self, view: str) -> None:
        self.display = bool(view)
        self.entitle("Touch here to confirm")

    def draw(self, view: str, width: int, height: int) -> list[StyledLine]:
        return wrapped(view, "warn", width)

    def on_click(self) -> None:
        self.post_message(Confirmed())

"""The bottom line: the keys that matter now, each of which can also be touched."""

from collections.abc import Sequence
from typing import NamedTuple

from textual import events

from fieldlog.settings.keys import USUAL_KEYS, Keymap, key_label
from fieldlog.tui.lines import StyledLine, fit, wrapped
from fieldlog.tui.operating.panel import Chosen, Confirmed, Panel, UpdateOrder

# An action's name, a key's name, or words with a capital that cannot be touched; and its meaning.
KeyHints = tuple[tuple[str, str], ...]
_BUTTON = "  Touch to confirm  "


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
        label = (
            (keymap.label(name) or "Touch:")
            if name in USUAL_KEYS
            else key_label("escape" if name == "stop" else name)
        )
        return KeyItem(label.replace("Ctrl+", "^"), meaning, name)

    return tuple(item(*hint) for hint in hints)


def _that_fit(items: Sequence[KeyItem], width: int) -> list[KeyItem]:
    """Those before the last three give way."""
    kept = list(items)
    while len(kept) > 3 and sum(item.width for item in kept) > width:
        del kept[-4 if len(kept) > 4 else 0]
    return kept


class KeyBar(Panel[tuple[KeyItem, ...]]):
    order = UpdateOrder.AFTER_A_CHARACTER

    def draw(self, view: tuple[KeyItem, ...], width: int, height: int) -> list[StyledLine]:
        items = _that_fit(view, width)
        return [[span for it in items for span in ((f" {it.label}", "title"), (f" {it.meaning} ", "plain"))]]

    def on_click(self, event: events.Click) -> None:
        x = event.x
        for item in _that_fit(self.view or (), self.size.width):
            if 0 <= x < item.width and item.chooses:
                self.post_message(Chosen(item.chooses))
            x -= item.width


class ConfirmationView(NamedTuple):
    does: str = ""  # empty when there is nothing to confirm
    button_on_left: bool = False


class ConfirmationPanel(Panel[ConfirmationView]):
    order, fits_its_lines = UpdateOrder.AFTER_A_CHARACTER, True

    def update_frame(self, view: ConfirmationView) -> None:
        self.display = bool(view.does)

    def draw(self, view: ConfirmationView, width: int, height: int) -> list[StyledLine]:
        room = width - len(_BUTTON) - 2
        lines = [fit(line, room + 1) for line in wrapped(view.does, "warn", room)]
        buttons = [(_BUTTON, "caution"), *((" " * len(_BUTTON), "plain") for _ in lines[1:])]
        pairs = zip(lines, buttons, strict=True)
        return [
            [button, (" ", "plain"), *line] if view.button_on_left else [*line, button]
            for line, button in pairs
        ]

    def on_click(self, event: events.Click) -> None:
        from_its_edge = event.x if self.view and self.view.button_on_left else self.outer_size.width - event.x
        if from_its_edge <= len(_BUTTON) + 3:
            self.post_message(Confirmed())

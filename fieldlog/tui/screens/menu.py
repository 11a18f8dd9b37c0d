"""The menu of everything, which is Textual's command palette."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress

from rich.text import Text
from textual.app import ComposeResult
from textual.command import (
    Command,
    CommandInput,
    CommandList,
    CommandPalette,
    DiscoveryHit,
    Hit,
    Hits,
    Provider,
)
from textual.containers import Container
from textual.widgets import Input, OptionList
from textual.worker import WorkerError

from fieldlog.settings.keys import USUAL_KEYS, Keymap
from fieldlog.tui.actions import ACTIONS, KNOWN_AS
from fieldlog.tui.operating.frame import FramedScreen
from fieldlog.tui.operating.key_bar import KeyHints
from fieldlog.tui.operating.panel import Chosen
from fieldlog.tui.screens.base import STYLE_SHEET

_KEY_COLUMN = 49


def _provider(keymap: Keymap, choose: Callable[[str], None]) -> type[Provider]:
    listed = [
        name
        for name, action in ACTIONS.items()
        if name != "menu" and (name == "quit" or not (action.anywhere and keymap.key_for(name)))
    ]
    listed.sort(key=lambda name: bool(USUAL_KEYS[name]))

    def item(name: str) -> tuple[Text, Callable[[], None]]:
        return Text(f"{ACTIONS[name].does:<{_KEY_COLUMN}}{keymap.label(name)}"), lambda: choose(name)

    def matching(words: list[str]) -> Iterator[tuple[int, str]]:
        """Not fuzzy: Enter on a loose match might transmit."""
        for name in listed:
            does = ACTIONS[name].does.lower()
            if words == [name]:
                yield 4, name
            elif all(word in does for word in words):
                yield 3 if does.startswith(words[0]) else 2, name
            elif all(word in f"{does} {KNOWN_AS.get(name, '')}" for word in words):
                yield 1, name

    class Actions(Provider):
        async def discover(self) -> Hits:
            for name in listed:
                yield DiscoveryHit(*item(name))

        async def search(self, query: str) -> Hits:
            for score, name in matching(query.lower().split()):
                yield Hit(score / 4, *item(name))

    return Actions


class Menu(CommandPalette, FramedScreen):
    CSS_PATH = STYLE_SHEET
    scrolls_by_pages = True
    key_hints: KeyHints = (("Type", "Search"), ("Up/Down", "Move"), ("enter", "Choose"), ("escape", "Close"))

    def __init__(self, keymap: Keymap) -> None:
        super().__init__([_provider(keymap, self._choose)], placeholder="Type to search")

    def compose(self) -> ComposeResult:
        yield from self.top()
        with Container(classes="room"), Container(classes="dialog") as box:
            box.border_title = "Menu"
            yield from super().compose()
        yield from self.bottom()

    @property
    def shortcuts(self) -> Mapping[str, Callable[[], None]]:
        return {"wipe": self.query_one(CommandInput).clear}

    def on_mount(self) -> None:
        self.query_one(CommandInput).cursor_blink = False

    async def until_ready(self) -> None:
        """The palette searches in a worker, and would act on the list from before the last letter."""
        for worker in [each for each in self.workers if each.node is self]:
            with suppress(WorkerError):
                await worker.wait()

    # The palette's own handlers run the command some messages later, when the next key may have gone by.

    def on_input_submitted(self, event: Input.Submitted) -> None:
        self._select(event, self.query_one(CommandList).highlighted_option)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self._select(event, event.option)

    def _select(self, event: Input.Submitted | OptionList.OptionSelected, option: object) -> None:
        event.prevent_default()
        if isinstance(option, Command):
            option.hit.command()

    def _choose(self, name: str) -> None:
        self.app.pop_screen()
        self.app.post_message(Chosen(name))

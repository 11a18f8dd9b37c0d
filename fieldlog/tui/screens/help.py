"""The keys and typed commands, as they are now."""

from pathlib import Path

from fieldlog.settings.keys import Keymap
from fieldlog.station.entry import commands
from fieldlog.tui.actions import key_table
from fieldlog.tui.lines import StyledLine
from fieldlog.tui.screens.base import LinesPanel, Page


class HelpPage(Page):
    def __init__(self, keymap: Keymap, log: Path) -> None:
        keys = list(key_table(keymap))
        width = max(len(key) for key, _ in keys) + 2
        lines: list[StyledLine] = [
            [("Type their call and exchange with spaces between, then Enter.", "strong")],
            *([(key.ljust(width), "title"), (does, "plain")] for key, does in keys),
            [],
            [("Typed in the call field, then Enter:", "strong")],
            *([(f"{words:<20}", "title"), (does, "plain")] for words, does in commands.HELP),
            [],
            [(f"This log is {log}", "dim")],
        ]
        super().__init__("Help", lambda: LinesPanel(lambda: lines))

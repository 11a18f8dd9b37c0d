"""The least that a Textual program with somewhere to type can be."""

from textual.app import App, ComposeResult
from textual.widgets import Input, Label


class Bare(App[None]):
    def compose(self) -> ComposeResult:
        yield Label("Ready")
        yield Input()


if __name__ == "__main__":
    Bare().run()

"""One row of a form: its label, and an Input, a Select, or a Select that gives way to an Input."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import ClassVar

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import Horizontal
from textual.message import Message
from textual.widgets import Input, Label, OptionList, Select
from textual.widgets.input import Selection

from fieldlog.model.text import one_line
from fieldlog.tui.operating.panel import plain

YES_NO = {"no": "no", "yes": "yes"}
_LONGEST = 2000


@dataclass(frozen=True, slots=True)
class Field:
    key: str
    label: str
    hint: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)  # value to what is shown
    free: bool = False  # the choices are only suggestions
    upper: bool = False
    secret: bool = False
    required: bool = False  # Enter does not go past it while it is empty


def typed_path(text: str) -> Path:
    """A file manager puts quotes round a name that is dropped on a terminal."""
    return Path(os.path.expanduser(text.strip().strip("'\""))).absolute()  # noqa: PTH111 - Path's own may raise


class TextInput(Input):
    def __init__(self, text: str = "", upper: bool = False, secret: bool = False) -> None:
        super().__init__(
            one_line(text), select_on_focus=False, compact=True, max_length=_LONGEST, password=secret
        )
        self.cursor_blink = False
        self._upper = upper

    def replace(self, text: str, start: int, end: int) -> None:
        super().replace(text.upper() if self._upper else text, start, end)

    def action_delete_left(self) -> None:
        """On arriving at a field, typing replaces its text, and Backspace takes off only the last letter."""
        self.selection = Selection.cursor(self.selection.end)
        super().action_delete_left()


def search_box(field: TextInput) -> Horizontal:
    return Horizontal(Label(plain("Search [")), field, Label(plain("]")), classes="search")


class Choice(Select[str], inherit_bindings=False):
    """Up, Down and Enter are the form's."""

    BINDINGS: ClassVar[list[BindingType]] = []

    def __init__(self, choices: Mapping[str, str], value: str) -> None:
        options = [(Text(one_line(shown)), each) for each, shown in choices.items()]
        super().__init__(options, allow_blank=False, value=value, compact=True)


class FieldRow(Horizontal):
    class Edited(Message):
        def __init__(self, row: "FieldRow") -> None:
            super().__init__()
            self.row = row

    def __init__(self, field: Field, value: str | None) -> None:
        super().__init__()
        self.field, choices = field, field.choices
        known = value is not None and (value in choices or field.free or not choices)
        self.value = value if value is not None and known else next(iter(choices), "")
        self._typed = ""  # in search of a choice
        self._label, self._closing_bracket = Label(classes="name"), Label(classes="bracket")
        self._input = TextInput(self.value, field.upper, field.secret) if field.free or not choices else None
        self._choice = (
            Choice(choices, self.value if self.value in choices else next(iter(choices))) if choices else None
        )
        self._label_width, self._current = len(field.label), False
        self._show_text(self.value not in choices)

    def compose(self) -> ComposeResult:
        yield from (
            each
            for each in (self._label, self._choice, self._input, self._closing_bracket)
            if each is not None
        )

    def mark(self, current: bool, label_width: int) -> None:
        if (current, label_width) != (self._current, self._label_width):
            resized, self._current, self._label_width = label_width != self._label_width, current, label_width
            self._label.set_class(current, "current")
            self._relabel(resized)

    def enter(self, select_all: bool) -> None:
        """The focus is set at once, where `focus` would let the next key get there first."""
        self._typed = ""
        if self._input is not None and self._is_text:
            end = len(self._input.value)
            self._input.selection = Selection(0 if select_all else end, end)
        self.screen.set_focus(self._input if self._is_text else self._choice, scroll_visible=False)
        self.scroll_visible(animate=False)

    def clear(self) -> None:
        if self._input is not None and self._choice is None:
            self._input.value = ""
        elif self.field.free:
            self._choose(next(iter(self.field.choices)))

    @property
    def is_listing(self) -> bool:
        return self._choice is not None and self._choice.expanded

    def close_list(self) -> bool:
        if self._choice is None or not self.is_listing:
            return False
        self._choice.expanded = False
        self.enter(select_all=False)
        return True

    def choose_from_list(self) -> None:
        """What is highlighted, if the list has dropped down."""
        if self.is_listing and (index := self.query_one(OptionList).highlighted) is not None:
            self._choose(list(self.field.choices)[index])
        self.close_list()

    def on_click(self, event: events.Click) -> None:
        """The label makes a bigger target, and a choice's brackets are its Left and Right."""
        if not self.has_focus_within:
            self.enter(select_all=False)
        opening = event.widget is self._label and event.screen_x >= self._label.region.right - 3
        if not self._is_text and (opening or event.widget is self._closing_bracket):
            self._step(-1 if opening else 1)

    def _step(self, step: int) -> None:
        choices, self._typed = list(self.field.choices), ""
        self._choose(
            choices[0] if self._is_text else choices[(choices.index(self.value) + step) % len(choices)]
        )

    def on_key(self, event: events.Key) -> None:
        step = {"left": -1, "right": 1}.get(event.key, 0)
        if self._choice is None or self._choice.expanded or (self._is_text and (self.value or not step)):
            return
        if step:
            self._step(step)
        elif event.key == "space" and not self._typed:
            self._choice.action_show_overlay()
        elif self.field.free and event.key == "backspace":
            self._type_instead(self.value[:-1])
        elif self.field.free and event.character and event.is_printable:
            adds_an_option = event.character in "@,"
            self._type_instead(self.value + event.character if adds_an_option else event.character)
        elif event.character and event.is_printable:
            self._jump(event.character.lower())

    def on_input_changed(self, event: Input.Changed) -> None:
        event.stop()
        if self._is_text and event.input.value != one_line(self.value):
            self._set(event.input.value)

    def on_select_changed(self, event: Select.Changed) -> None:
        event.stop()
        if not self._is_text and event.select.value != self.value:
            self._set(str(event.select.value))

    def _jump(self, character: str) -> None:
        """Typing picks the choice that starts with, or else contains, what has been typed."""
        for typed in (self._typed + character, character):
            for test in (str.startswith, str.__contains__):
                for value, shown in self.field.choices.items():
                    if test(value.lower(), typed) or test(shown.lower(), typed):
                        self._choose(value)
                        self._typed = typed
                        return

    def _choose(self, value: str) -> None:
        assert self._choice is not None
        self._choice.value = value
        self._set(value)
        if self._is_text:
            self._show_text(False)
            self.enter(select_all=False)

    def _type_instead(self, text: str) -> None:
        assert self._input is not None
        self._input.value = text
        self._set(text)
        self._show_text(True)
        self.enter(select_all=False)

    def _set(self, value: str) -> None:
        self.value = value
        self.post_message(self.Edited(self))

    def _show_text(self, is_text: bool) -> None:
        self._is_text = is_text
        for widget, shown in ((self._input, is_text), (self._choice, not is_text)):
            if widget is not None:
                widget.display = shown
        self._closing_bracket.update(plain(" ]" if is_text else " >"))
        self._relabel(resized=False)

    def _relabel(self, resized: bool) -> None:
        marker, bracket = ">" if self._current else " ", "[" if self._is_text else "<"
        self._label.update(
            plain(f"{marker} {self.field.label:<{self._label_width}} {bracket} "), layout=resized
        )

"""A form: labelled fields, each text or a choice."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from fieldlog.model.errors import FieldError, FieldlogError
from fieldlog.station.entry.text_field import TextField
from fieldlog.tui.lines import StyledLine, box, with_cursor, wrapped
from fieldlog.tui.overlay import Key, Overlay

Values = Mapping[str, str]
YES_NO = {"no": "no", "yes": "yes"}
_BUTTON = "button"


@dataclass(frozen=True, slots=True)
class Field:
    key: str
    label: str
    hint: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)  # value to what is shown
    free: bool = False  # the choices are only suggestions
    upper: bool = False


class Form(Overlay):
    def __init__(
        self,
        title: str,
        fields: Sequence[Field] | Callable[[Values], Sequence[Field]],
        values: Values,
        submit: Callable[[Values], None],
        button: str = "",
    ) -> None:
        """With a button, Enter moves down to it. Without, Enter submits from any field."""
        self.title = title
        self.footer: Callable[[Values, int], list[StyledLine]] = lambda values, width: []
        self.left_field: Callable[[Values], None] = lambda values: None
        self.shortcuts: dict[str, Callable[[], None]] = {}
        self.keys = (
            f"Up/Down Move  Left/Right Choose  ^W Clear  Enter {'Next' if button else 'Save'}  Esc Cancel"
        )
        self._fields_for = fields if callable(fields) else lambda _: fields
        self._texts: dict[str, TextField] = defaultdict(TextField)
        for key, value in values.items():
            self._texts[key].set(value)
        self._chosen = dict(values)  # as distinct from a choice that is only the first on offer
        self._submit, self._button = submit, button
        self._error = self._typed = ""
        self._selected = False  # on arriving at a field, typing replaces its text
        self.focus = self._fields()[0].key

    @property
    def values(self) -> dict[str, str]:
        return {each.key: self._texts[each.key].text for each in self._fields()}

    def _fields(self) -> Sequence[Field]:
        fields = self._fields_for(defaultdict(str, {key: text.text for key, text in self._texts.items()}))
        for each in fields:  # one answer can change another's choices
            if each.choices and not each.free:
                chosen = self._chosen.get(each.key, "?")
                self._texts[each.key].set(chosen if chosen in each.choices else next(iter(each.choices)))
        return fields

    def height(self, width: int) -> int:
        return len(self._fields()) + bool(self._button) + len(self._below(width - 4)) + 2

    def _below(self, width: int) -> list[StyledLine]:
        fields = self._fields()
        hint = next((each.hint for each in fields if each.key == self.focus), "")
        said = wrapped(self._error, "bad", width) if self._error else wrapped(hint, "dim", width)
        # Room for the longest hint, so that the fields do not jump as the focus moves.
        room = max(len(wrapped(each.hint, "", width)) for each in fields)
        gap: list[StyledLine] = [[]] if len(fields) > 1 else []
        return [*gap, *said, *([] for _ in range(room - len(said))), *self.footer(self.values, width)]

    def draw(self, width: int, height: int) -> list[StyledLine]:
        fields, below = self._fields(), self._below(width - 4)[: max(2, height - 7)]
        label_width = max(len(each.label) for each in fields) + 1
        rows = [self._row(each, label_width, width - 10 - label_width) for each in fields]
        if self._button:
            role = "cursor" if self.focus == _BUTTON else "title"
            rows.append([(" " * (label_width + 2), "plain"), (f"[ {self._button} ]", role)])
        room, at = max(1, height - 2 - len(below)), self._order().index(self.focus)
        top = max(0, min(at - room + 2, len(rows) - room, at))
        more = len(rows) - top - room
        return box(
            self.title, [*rows[top : top + room], *below], width, height, f"{more} more below" * (more > 0)
        )

    def _row(self, each: Field, label_width: int, width: int) -> StyledLine:
        focused, text = each.key == self.focus, self._texts[each.key]
        label = (f"{'>' if focused else ' '} {each.label:<{label_width}}", "title" if focused else "plain")
        role = "selected" if focused and self._selected else "field"
        if each.choices and text.text in each.choices:
            shown = each.choices[text.text][:width]
            return [label, ("< ", "frame"), (shown, "cursor" if focused else "strong"), (" >", "frame")]
        return [
            label,
            ("[ ", "frame"),
            *with_cursor(text.text, text.cursor if focused else None, width, role),
            (" ]", "frame"),
        ]

    def _order(self) -> list[str]:
        return [each.key for each in self._fields()] + [_BUTTON] * bool(self._button)

    def press(self, key: Key) -> bool:
        self._error = ""
        try:
            if key.name in self.shortcuts:
                self.shortcuts[key.name]()
            elif key.name == "enter" and (not self._button or self.focus == _BUTTON):
                self._submit(self.values)
                self.close()
            elif step := {"up": -1, "shift+tab": -1, "down": 1, "tab": 1, "enter": 1}.get(key.name):
                self.left_field(self.values)
                order = self._order()
                self.focus, self._typed = order[(order.index(self.focus) + step) % len(order)], ""
                self._selected = True
            elif each := next((each for each in self._fields() if each.key == self.focus), None):
                return self._edit(each, key)
            else:
                return bool(key.character)
        except FieldlogError as error:
            self._error = str(error)
            if isinstance(error, FieldError) and error.key in self._order():
                self.focus = error.key
        return True

    def _edit(self, each: Field, key: Key) -> bool:
        text, choices = self._texts[each.key], list(each.choices)
        chosen, selected, self._selected = text.text in choices, self._selected, False
        step = {"left": -1, "right": 1}.get(key.name, 0)
        if step and choices and (chosen or not text.text):
            self._choose(each, choices[(choices.index(text.text) + step) % len(choices) if chosen else 0], "")
        elif choices and not each.free:
            self._jump(each, key.character.lower())
            return bool(key.character)
        elif key.character:
            adds_an_option = each.free and key.character in "@,"
            if (selected or (chosen and not self._typed)) and not adds_an_option:
                text.set("")
            self._typed += key.character
            text.insert(key.character.upper() if each.upper else key.character)
        else:
            return text.edit(key.name)
        return True

    def _jump(self, each: Field, character: str) -> None:
        """Typing picks the choice that starts with, or else contains, what has been typed."""
        for typed in (self._typed + character, character) if character else ():
            for test in (str.startswith, str.__contains__):
                for value, shown in each.choices.items():
                    if test(value.lower(), typed) or test(shown.lower(), typed):
                        self._choose(each, value, typed)
                        return

    def _choose(self, each: Field, value: str, typed: str) -> None:
        self._texts[each.key].set(value)
        self._chosen[each.key], self._typed = value, typed


def prompt(title: str, field: Field, value: str, submit: Callable[[str], None]) -> Form:
    form = Form(title, [field], {field.key: value}, lambda values: submit(values[field.key]))
    form.keys = "Enter OK  Esc Cancel"
    return form

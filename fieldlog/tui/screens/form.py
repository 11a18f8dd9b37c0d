"""A screen of labelled fields, with a button that saves them."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import ClassVar

from textual import events
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.geometry import Size
from textual.widget import Widget
from textual.widgets import Button

from fieldlog.model.errors import FieldError, FieldlogError
from fieldlog.station.notices import Note
from fieldlog.tui.operating.key_bar import KeyHints
from fieldlog.tui.operating.panel import plain
from fieldlog.tui.screens.base import Dialog, Notes, NotesPanel, Scroller
from fieldlog.tui.screens.fields import Field, FieldRow

_WIDEST = 100  # as in screens.tcss
Values = Mapping[str, str]
Configure = Callable[..., None]  # `Station.configure`


def button(label: str, name: str, can_focus: bool = False) -> Button:
    made = Button(plain(f"[ {label} ]"), id=name, compact=True)
    made.can_focus, made.active_effect_duration = can_focus, 0
    return made


class _FormNotes(NotesPanel):
    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        """Textual measures a form without its scroll bar's gutter, which would leave it a row short."""
        form = self.query_ancestor(Scroller)
        outer = min(viewport.width, _WIDEST)
        return super().get_content_height(
            container, viewport, outer - form.gutter.width - form.styles.scrollbar_size_vertical
        )


class Form(Dialog):
    """A subclass gives `fields` and `submit`. A FieldError from either hook is shown at its field."""

    AUTO_FOCUS = ""
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down,tab", "move(1)"),
        Binding("up,shift+tab", "move(-1)"),
        Binding("pagedown", "move(10)"),
        Binding("pageup", "move(-10)"),
    ]
    submit_label: ClassVar[str] = "Save"
    walks_to_its_button: ClassVar[bool] = False  # or else Enter submits from any field
    replaces_first_field: ClassVar[bool] = False  # or else typing adds to it, as /M to a call
    key_hints: KeyHints = (
        ("Up/Down", "Move"),
        ("Left/Right", "Choose"),
        ("wipe", "Clear"),
        ("enter", "Save"),
        ("escape", "Cancel"),
    )

    def __init__(self, heading: str, values: Values) -> None:
        super().__init__(heading)
        self._answers = dict(values)  # as distinct from a choice that is only the first on offer
        self._rows: dict[str, FieldRow] = {}
        self._current = ""  # the key of the field that has the focus, if one has
        self._error = ""
        self._asked: Values = {}  # the values when the fields last agreed with them

    def fields(self, values: Values) -> Sequence[Field]:
        """They may depend on the answers so far."""
        raise NotImplementedError

    async def submit(self, values: Values) -> Dialog | None:
        """It may give a screen to take this one's place, or itself to stay open."""
        raise NotImplementedError

    def left_field(self, values: Values) -> None:
        """The operator has finished with a field and moved on."""

    def notes(self, values: Values) -> Sequence[Note]:
        return ()

    def buttons(self) -> Iterator[Button]:
        yield button(self.submit_label, "submit", can_focus=self.walks_to_its_button)
        yield button("Cancel", "cancel")

    @property
    def values(self) -> dict[str, str]:
        return {key: row.value for key, row in self._rows.items()}

    @property
    def shortcuts(self) -> Mapping[str, Callable[[], None]]:
        return {"wipe": self._clear}

    def meaning_of(self, shortcut: str) -> str:
        return "Clear this field" if shortcut == "wipe" else ""

    def content(self) -> Iterator[Widget]:
        self._rows = {each.key: FieldRow(each, self._answers.get(each.key)) for each in self._wanted()}
        self._current, self._asked = next(iter(self._rows)), self.values
        self._mark()
        footer = Vertical(
            Horizontal(*self.buttons(), classes="buttons"), _FormNotes(self._notes), classes="footer"
        )
        yield self.boxed(Scroller(*self._rows.values(), footer, classes="form"))

    def on_mount(self) -> None:
        self._rows[self._current].enter(select_all=self.replaces_first_field)

    def on_resize(self) -> None:
        if row := self._rows.get(self._current):
            self.call_after_refresh(row.scroll_visible, animate=False)

    @property
    def moving_keys(self) -> tuple[str, ...]:
        is_listing = any(row.is_listing for row in self._rows.values())
        return ("up", "down", "pageup", "pagedown") if is_listing else super().moving_keys

    def close_part(self) -> bool:
        return any(row.close_list() for row in self._rows.values())

    # Moving about.

    def action_move(self, step: int) -> None:
        if self._current:
            self._rows[self._current].choose_from_list()
        if not self._leave_field():
            return
        stops: list[Widget] = [*self._rows.values(), *(each for each in self.query(Button) if each.can_focus)]
        at = next((n for n, stop in enumerate(stops) if stop.has_focus or stop.has_focus_within), 0)
        if at + step < 0 and self.walks_to_its_button:
            self._go_to(self.query_one("#submit"))
        else:
            self._go_to(stops[(at + step) % len(stops)])

    async def on_key(self, event: events.Key) -> None:
        """Enter in a field. A button, and a list that has dropped down, have their own."""
        row = self._rows.get(self._current)
        if row is None and event.key in ("left", "right"):  # along the buttons
            self.action_move(1 if event.key == "right" else -1)
        if event.key != "enter" or row is None or row.is_listing:
            return
        event.stop()
        if not self.walks_to_its_button:
            await self._submit()
        elif row.field.required and not row.value.strip():
            self._error = f"Type {row.field.label.lower()} first."
        elif self._current != next(reversed(self._rows)):
            self.action_move(1)
        elif self._leave_field():
            self._go_to(self.query_one("#submit"))

    def on_mouse_down(self, event: events.MouseDown) -> None:
        touched = self.get_widget_at(*event.screen_offset)[0].ancestors
        for row in self._rows.values():
            if row not in touched:
                row.close_list()

    def on_descendant_focus(self, event: events.DescendantFocus) -> None:
        """By a touch."""
        row = next((each for each in self._rows.values() if each.has_focus_within), None)
        if row is not None and row.field.key != self._current:
            self._current = row.field.key
            self._leave_field()
            self._mark()

    def go_to_field(self, key: str) -> None:
        self._go_to(self._rows[key], select_all=False)

    def _leave_field(self) -> bool:
        self._error = ""
        try:
            self.left_field(self.values)
        except FieldlogError as error:
            self._object(error)
        return not self._error

    def _go_to(self, stop: Widget, select_all: bool = True) -> None:
        self._current = stop.field.key if isinstance(stop, FieldRow) else ""
        self._mark()
        if isinstance(stop, FieldRow):
            stop.enter(select_all)
        else:
            self.set_focus(stop, scroll_visible=False)

    def _mark(self) -> None:
        width = max(len(row.field.label) for row in self._rows.values())
        for key, row in self._rows.items():
            row.mark(key == self._current, width)

    # Changing and saving.

    def _clear(self) -> None:
        if self._current:
            self._rows[self._current].clear()

    async def on_field_row_edited(self, event: FieldRow.Edited) -> None:
        self._answers[event.row.field.key], self._error = event.row.value, ""
        await self.ask_again()

    async def ask_again(self) -> None:
        """One answer can change what else is asked. Rows that are the same stay as they are."""
        old, wanted = self._rows, self._wanted()
        if [row.field for row in old.values()] == wanted:
            self._asked = self.values
            return
        kept = {each.key: old[each.key] for each in wanted if each.key in old and old[each.key].field == each}
        self._rows = {
            each.key: kept[each.key] if each.key in kept else FieldRow(each, self._answers.get(each.key))
            for each in wanted
        }
        self._asked = self.values
        self._mark()
        form = self.query_one(Scroller)
        with self.app.batch_update():
            await form.remove_children([row for key, row in old.items() if key not in kept])
            for at, (key, row) in enumerate(self._rows.items()):
                if key not in kept:
                    await form.mount(row, before=at)

    async def offer_afresh(self, key: str) -> None:
        """For a field that has not been answered, and whose choices are now in another order."""
        await self._rows.pop(key).remove()
        await self.ask_again()

    def _wanted(self) -> list[Field]:
        return list(self.fields(defaultdict(str, self._answers | self.values)))

    async def on_button_pressed(self, event: Button.Pressed) -> None:
        if event.button.id == "submit":
            await self._submit()
        elif event.button.id == "cancel":
            self.close()

    async def _submit(self) -> None:
        try:
            following = await self.submit(self.values)
        except FieldlogError as error:
            self._object(error)
            return
        if following is not self:
            self.close()
            if following is not None:
                self.app.push_screen(following)

    def _object(self, error: FieldlogError) -> None:
        self._error = str(error)
        if isinstance(error, FieldError) and error.key in self._rows:
            self.go_to_field(error.key)

    def _notes(self) -> Notes:
        hint = self._rows[self._current].field.hint if self._current in self._rows else ""
        first = Note(self._error, "bad") if self._error else Note(hint, "dim")
        return tuple(
            replace(note, text=self.views.reword(note.text)) for note in (first, *self.notes(self._asked))
        )


class SimpleForm(Form):
    """Its fields are fixed, and saving them is one call."""

    def __init__(
        self,
        heading: str,
        fields: Sequence[Field],
        values: Values,
        save: Callable[[Values], None],
        notes: Sequence[Note] = (),
    ) -> None:
        super().__init__(heading, values)
        self._fields, self._save, self._fixed_notes = fields, save, notes

    def fields(self, values: Values) -> Sequence[Field]:
        return self._fields

    async def submit(self, values: Values) -> None:
        self._save(values)

    def notes(self, values: Values) -> Sequence[Note]:
        return self._fixed_notes

"""The entry line, with what will be sent and what is on the air."""

from dataclasses import replace
from typing import NamedTuple

from fieldlog.scoring.rules import Rules
from fieldlog.station.entry.fields import Fields
from fieldlog.station.entry.preview import Preview
from fieldlog.station.logbook.context import QsoContext
from fieldlog.station.radio.transmitter import Transmitter
from fieldlog.tui.lines import Span, StyledLine, fit, spread, width_of, with_cursor
from fieldlog.tui.operating.panel import Panel, UpdateOrder

_LABELS = {"time": "UTC", "sent": "Sent", "call": "Call", "rst": "RST", "serial": "Nr", "name": "Name"}
_WIDTHS = {"time": 5, "sent": 4, "call": 10, "rst": 4, "serial": 5, "name": 7, "location": 7}


class FieldView(NamedTuple):
    label: str
    text: str
    ghost: str  # what would be logged for it while it is empty
    cursor: int | None  # None unless it has the typing
    least_width: int


class EntryLineView(NamedTuple):
    fields: tuple[FieldView, ...]
    to_send: tuple[Span, ...]
    on_air: tuple[Span, ...]
    wpm: int  # 0 unless it can send CW


class EntryLinePanel(Panel[EntryLineView]):
    order = UpdateOrder.FIRST

    def draw(self, view: EntryLineView, width: int, height: int) -> list[StyledLine]:
        """A rule and the fields. What to send goes beside the fields if it fits, else in the rule."""
        fields, send, on_air = (
            [span for each in view.fields for span in _field(each)],
            view.to_send,
            view.on_air,
        )
        beside = width_of(fields) + width_of(send) + 2 <= width
        speed = [(f" {view.wpm} wpm ", "dim"), ("─", "frame")] if view.wpm else []
        in_rule = speed if beside else [(" ", "plain"), *send]
        rule = [
            ("─", "frame"),
            *fit(on_air, min(width_of(on_air), max(0, width - 1 - width_of(in_rule)))),
            ("─" * (width - 1 - width_of(on_air) - width_of(in_rule)), "frame"),
            *in_rule,
        ]
        return [rule, spread(fields, [*send] if beside else [], width)]


def _field(field: FieldView) -> StyledLine:
    size = max(field.least_width, min(max(len(field.text), len(field.ghost)) + 1, 24))
    label = (f" {field.label} ", "dim" if field.cursor is None else "title")
    return [
        label,
        ("[", "frame"),
        *with_cursor(field.text, field.cursor, size, "field", field.ghost),
        ("]", "frame"),
    ]


def field_views(
    typed: Fields, preview: Preview | None, rules: Rules, has_typing: bool
) -> tuple[FieldView, ...]:
    """The fields are drawn even if working out the preview has failed."""
    return tuple(
        FieldView(
            label=_LABELS.get(name, rules.places.wording.heading),
            text=text,
            ghost=preview.draft.qso.received.get(name) if preview and name in typed.parts else "",
            cursor=typed.cursor if has_typing and name == typed.focus else None,
            least_width=_WIDTHS[name],
        )
        for name, text in typed.texts.items()
    )


def to_send(preview: Preview, context: QsoContext, rules: Rules) -> tuple[Span, ...]:
    """Whatever no longer follows the station is marked."""
    sent, qso = preview.to_send, preview.draft.qso
    spoken = (
        sent if rules.is_vhf else replace(sent, location=rules.as_sent(sent.location, qso.received.location))
    )
    words = " ".join(
        spoken.get(part) or "?"
        for part in rules.exchange_between(sent.location, qso.received.location, qso.time)
    )
    moved = sent.location != context.location.code and rules.places.in_exchange
    why = [("as sent" if preview.is_fixed else "began there")] if moved else []
    if (qso.band, qso.mode) != (context.radio.band, context.radio.mode):
        why.append(f"logs on {qso.band} {qso.mode}")
    return (
        ("Send: ", "dim"),
        (words, "caution" if moved else "good"),
        (f" ({'; '.join(why)}) " if why else " ", "warn"),
    )


def on_air(transmitter: Transmitter, stack: list[str]) -> tuple[Span, ...]:
    waiting = [(f" Next: {' '.join(stack)[:24]} ", "title")] if stack else []
    if transmitter.busy:
        return *waiting, (f" TX {transmitter.text[-40:]} ", "caution")
    if transmitter.repeating:
        return *waiting, (" Repeating CQ; any key stops it ", "warn")
    return tuple(waiting)

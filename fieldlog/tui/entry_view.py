"""The entry line, and the lines under it that know the caller."""

from fieldlog.station.entry import hints
from fieldlog.station.entry.line import EntryLine, EntryView
from fieldlog.tui.lines import (
    StyledLine,
    fit,
    joined,
    of_notes,
    spread,
    to_height,
    width_of,
    with_cursor,
    wrapped,
)

_LABELS = {
    "time": "UTC",
    "sent": "Sent",
    "call": "Call",
    "rst": "RST",
    "serial": "Nr",
    "name": "Name",
    "location": "QTH",
}
_WIDTHS = {"time": 5, "sent": 4, "call": 10, "rst": 4, "serial": 5, "name": 7, "location": 7}
HINT_ROWS = 3


def to_send(line: EntryLine, view: EntryView) -> StyledLine:
    """Whatever no longer follows the station is marked."""
    station, sent, qso = line.station, view.to_send, view.draft.qso
    words = " ".join(sent.get(part) or "?" for part in station.rules.exchange)
    moved = sent.location != station.location.code and station.rules.places.in_exchange
    why = [("as sent" if view.is_fixed else "began there")] if moved else []
    if (qso.band, qso.mode) != (station.radio.band, station.radio.mode):
        why.append(f"logs on {qso.band} {qso.mode}")
    return [
        ("Send: ", "dim"),
        (words, "caution" if moved else "good"),
        (f" ({'; '.join(why)}) " if why else " ", "warn"),
    ]


def entry_rows(line: EntryLine, view: EntryView | None, width: int, active: bool) -> list[StyledLine]:
    """A rule and the fields. What to send goes beside the fields if it fits, else in the rule."""
    typed, grids = line.fields, line.station.rules.is_vhf
    fields: StyledLine = []
    for name, text in typed.texts.items():
        focused = active and name == typed.focus
        # An empty field shows what would be logged for it.
        ghost = view.draft.qso.received.get(name) if view and name in typed.parts else ""
        size = max(_WIDTHS[name], min(max(len(text), len(ghost)) + 1, 24))
        label = "Grid" if grids and name == "location" else _LABELS[name]
        fields += [(f" {label} ", "title" if focused else "dim"), ("[", "frame")]
        fields += [
            *with_cursor(text, typed.cursor if focused else None, size, "field", ghost),
            ("]", "frame"),
        ]
    send, transmitter = to_send(line, view) if view else [], line.station.transmitter
    on_air: StyledLine = [(f" TX {transmitter.text[-40:]} ", "caution")] if transmitter.busy else []
    on_air += [(" Repeating CQ; any key stops it ", "warn")] * (
        transmitter.repeating and not transmitter.busy
    )
    if view and view.stack:
        on_air = [(f" Next: {' '.join(view.stack)[:24]} ", "title"), *on_air]
    beside = width_of(fields) + width_of(send) + 2 <= width
    on_cw = transmitter.can_send and line.station.radio.mode.kind == "cw"
    speed = [(f" {line.station.preferences.current.wpm} wpm ", "dim"), ("─", "frame")] * on_cw
    in_rule = speed if beside else [(" ", "plain"), *send]
    rule = [
        ("─", "frame"),
        *fit(on_air, min(width_of(on_air), max(0, width - 1 - width_of(in_rule)))),
        ("─" * (width - 1 - width_of(on_air) - width_of(in_rule)), "frame"),
        *in_rule,
    ]
    return [rule, spread(fields, send if beside else [], width)]


def hint_rows(line: EntryLine, view: EntryView, width: int) -> list[StyledLine]:
    station, qso, doubt = line.station, view.draft.qso, view.draft.doubt
    if view.asking and doubt:
        key = "Ctrl+A" if view.enter_sends and doubt.missing else "Enter again"
        rows = wrapped(f"{doubt.text[0].upper()}{doubt.text[1:]}. {key} logs it, flagged.", "bad", width - 2)
    elif view.fields.empty:
        rows = [row for text in _guidance(line, view) for row in wrapped(text, "dim", width - 2)]
    else:
        matches = station.callers.matches(qso.call, width // 7)
        others = [(call + "*" * logged, "strong" if logged else "dim") for call, logged in matches]
        while others and width_of(joined(others, " ")) > width - 2:
            others.pop()
        verdict, history = hints.verdict(station, view), hints.history(station, qso)
        if len(verdict) > 1 and width_of(of_notes(verdict)) > width - 1:
            history.insert(0, verdict.pop())
        rows = [of_notes(verdict), of_notes(history), joined(others, " ")]
        if reading := hints.reading(view, station.rules):
            rows.insert(0, of_notes(reading))
    if coaching := station.coach():
        rows = [*to_height(rows, HINT_ROWS - 1), [(coaching, "title")]]
    return [[(" ", "plain"), *row] for row in to_height(rows, HINT_ROWS)]


def _guidance(line: EntryLine, view: EntryView) -> list[str]:
    """What an empty line has to say, most of it only until the first few QSOs are in."""
    station, texts = line.station, []
    rules, radio = station.rules, station.radio
    if (last := view.repeatable) and station.transmitter.can_send and not line.paper_time:
        changed = (p for p in ("serial", "location") if last.sent.get(p) != view.to_send.get(p))
        if old := " ".join(map(last.sent.get, changed)):
            texts.append(f"Until a call is typed, F2 repeats {old} for {last.call}.")
    if view.unwipes:
        texts.append(f"Ctrl+W brings back {view.unwipes}.")
    if line.paper_time:
        order = f"time, {'number sent, ' * ('serial' in rules.exchange)}call, exchange"
        texts.append(f"Paper log for {line.paper_time:%Y-%m-%d}: {order}. The menu, Ctrl+P, ends it.")
    elif station.book.shown.score.rows < 3 and not station.coach():
        county = next(iter(rules.places.counties), "")
        place = (
            "DM79"
            if rules.is_vhf
            else "MA"
            if station.location.code in rules.places.counties or not county
            else county
        )
        examples = {"rst": "", "serial": "12", "name": "LEE", "location": place}
        example = " ".join(filter(None, ["K1AAA", *map(examples.get, rules.exchange)]))
        texts.append(f"Type call and exchange, as {example}, then Enter.")
    if radio.is_guess and not station.equipment.rig:
        example = "14050" if "20m" in rules.bands else "146.58"
        texts.append(f"On {radio.band} {radio.mode}. To change, type {example} or a mode, then Enter.")
    return texts

"""The entry line, and the lines under it that know the caller."""

from fieldlog.station import hints
from fieldlog.station.entry_line import EntryLine
from fieldlog.tui.lines import Line, joined, of_notes, spread, to_height, width_of, with_cursor, wrapped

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


def to_send(line: EntryLine) -> Line:
    sent, rules = line.sent, line.station.rules
    words = " ".join(sent.get(part) or "?" for part in rules.exchange)
    held = sent.location != line.station.location.code and "location" in rules.exchange
    return [
        ("Send: ", "dim"),
        (words, "caution" if held else "good"),
        (" (began there)" * held + " ", "warn"),
    ]


def entry_rows(line: EntryLine, width: int, active: bool) -> list[Line]:
    """A rule and the fields. What to send goes beside the fields if it fits, else in the rule."""
    draft, known, grids = line.draft, line.known, line.station.rules.places.grids
    read = draft.reading(known).exchange if draft.words else known
    fields: Line = []
    for name, field in draft.fields.items():
        focused = active and name == draft.focus
        # An empty field shows what would be logged for it.
        ghost = "" if name in ("time", "sent", "call") else read.get(name)
        size = max(_WIDTHS[name], min(max(len(field.text), len(ghost)) + 1, 24))
        label = "Grid" if grids and name == "location" else _LABELS[name]
        fields += [(f" {label} ", "title" if focused else "dim"), ("[", "frame")]
        fields += [
            *with_cursor(field.text, field.cursor if focused else None, size, "field", ghost),
            ("]", "frame"),
        ]
    send, sender = to_send(line), line.station.sender
    on_air: Line = [(f" TX {sender.text[-40:]} ", "caution")] if sender.busy else []
    on_air += [(" Repeating CQ; any key stops it ", "warn")] * (sender.repeating and not sender.busy)
    beside = width_of(fields) + width_of(send) + 2 <= width
    on_cw = sender.can_send and line.station.radio.mode.kind == "cw"
    speed = [(f" {line.station.preferences.now.wpm} wpm ", "dim"), ("─", "frame")] * on_cw
    in_rule = speed if beside else [(" ", "plain"), *send]
    rule = [
        ("─", "frame"),
        *on_air,
        ("─" * (width - 1 - width_of(on_air) - width_of(in_rule)), "frame"),
        *in_rule,
    ]
    return [rule, spread(fields, send if beside else [], width)]


def hint_rows(line: EntryLine, width: int) -> list[Line]:
    station, draft = line.station, line.draft
    if draft.question:
        rows = wrapped(draft.question, "bad", width - 2)
    elif draft.empty:
        rows = [row for text in _guidance(line) for row in wrapped(text, "dim", width - 2)]
    else:
        matches = station.callers.matches(draft.call, width // 7)
        others = [(call + "*" * logged, "strong" if logged else "dim") for call, logged in matches]
        while others and width_of(joined(others, " ")) > width - 2:
            others.pop()
        verdict, history = hints.verdict(line), hints.history(line)
        if len(verdict) > 1 and width_of(of_notes(verdict)) > width - 1:
            history.insert(0, verdict.pop())
        rows = [of_notes(verdict), of_notes(history), joined(others, " ")]
    if coaching := station.coach():
        rows = [*to_height(rows, HINT_ROWS - 1), [(coaching, "title")]]
    return [[(" ", "plain"), *row] for row in to_height(rows, HINT_ROWS)]


def _guidance(line: EntryLine) -> list[str]:
    """What an empty line has to say, most of it only until the first few QSOs are in."""
    station, texts = line.station, []
    rules, radio = station.rules, station.radio
    if (last := line.repeatable) and last.sent.location != line.sent.location and station.sender.can_send:
        texts.append(f"Until a call is typed, F2 repeats {last.sent.location} for {last.call}.")
    if line.paper_time:
        order = f"time, {'number sent, ' * ('serial' in rules.exchange)}call, exchange"
        texts.append(f"Paper log for {line.paper_time:%Y-%m-%d}: {order}. The menu, Ctrl+P, ends it.")
    elif station.book.shown.score.rows < 3 and not station.coach():
        county = next(iter(rules.places.counties), "")
        place = (
            "DM79"
            if rules.places.grids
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

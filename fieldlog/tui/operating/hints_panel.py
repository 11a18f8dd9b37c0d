"""The lines under the entry line, which know the caller."""

from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from fieldlog.model.callsign import resembles_call
from fieldlog.scoring.rules import Rules
from fieldlog.station.entry import hints
from fieldlog.station.entry.callers import Callers
from fieldlog.station.entry.needs import Needs
from fieldlog.station.entry.pointing import Pointing
from fieldlog.station.entry.preview import Preview
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.notices import Note
from fieldlog.station.radio.radio import Radio
from fieldlog.tui.lines import StyledLine, folded, joined, of_notes, to_height, width_of
from fieldlog.tui.operating.panel import Panel, UpdateOrder

_ROWS, _MOST_MATCHES = 3, 20
Notes = tuple[Note, ...]


class HintsView(NamedTuple):
    shown: bool = True
    advice: tuple[Notes, ...] = ()  # each begins a row, and is never cut short
    verdict: Notes = ()
    needed: Notes = ()
    history: Notes = ()
    matches: tuple[tuple[str, bool], ...] = ()  # like calls, and whether each is in this log
    coaching: str = ""


class HintsPanel(Panel[HintsView]):
    order, fits_its_lines = UpdateOrder.AFTER_A_CHARACTER, True

    def draw(self, view: HintsView, width: int, height: int) -> list[StyledLine]:
        if not view.shown:
            return []
        rows = [row for notes in view.advice for row in folded(of_notes(notes), width - 2)]
        if view.verdict or view.needed or view.history or view.matches:
            rows += _about_the_caller(view, width)
        if view.coaching:
            rows = [*to_height(rows, _ROWS - 1), [(view.coaching, "title")]]
        return [[(" ", "plain"), *row] for row in to_height(rows, _ROWS)]


def _about_the_caller(view: HintsView, width: int) -> list[StyledLine]:
    others = [(f"{call}*", "strong") if logged else (call, "dim") for call, logged in view.matches]
    while others and width_of(joined(others, " ")) > width - 2:
        others.pop()
    rows = [*_flowed(view.verdict, width - 1), *_flowed(view.needed, width - 1)]
    if len(rows) > _ROWS:
        rows = folded(of_notes((*view.verdict, *view.needed)), width - 1)
    # Where it has been worked may be cut short. A band that is needed, or a reason for no points, may not.
    if len(rows) < 2:
        rows = [*to_height(rows, 1), of_notes(view.history)]
    elif view.history:
        rows[-1] += [("  ", "plain"), *of_notes(view.history)]
    return [*rows, joined(others, " ")]


def _flowed(notes: Notes, width: int) -> list[StyledLine]:
    """A note is broken only if it is longer than a row."""
    rows: list[list[Note]] = []
    for note in notes:
        if rows and width_of(of_notes([*rows[-1], note])) <= width:
            rows[-1].append(note)
        else:
            rows.append([note])
    return [line for row in rows for line in folded(of_notes(row), width)]


def question_view(preview: Preview) -> HintsView | None:
    if not (preview.asking and (doubt := preview.draft.doubt)):
        return None
    key = "Ctrl+A" if preview.enter_sends and doubt.missing else "Enter again"
    return HintsView(
        advice=((Note(f"{doubt.text[0].upper()}{doubt.text[1:]}. {key} logs it, flagged.", "bad"),),)
    )


def caller_view(
    preview: Preview, logbook: LiveLog, callers: Callers, needs: Needs, pointing: Pointing
) -> HintsView:
    qso, rules = preview.draft.qso, logbook.rules
    reading, bearing = hints.reading(preview, rules), pointing.hint(qso)
    advice = (tuple(reading),) if reading else ()
    if not resembles_call(qso.call) or (rules.places.grid_in(qso.call) and not qso.received.location):
        return HintsView(
            advice=advice, verdict=tuple(bearing), matches=tuple(callers.matches(qso.call, _MOST_MATCHES))
        )
    caller = callers.about(qso.call)
    if rules.is_vhf:
        location = rules.places.grid_in(qso.received.location) or caller.last_location
        other_name = logbook.other_rules.short_name if logbook.other_rules else ""
        needed, history = hints.bands_needed(needs.of(qso.call, location, qso.sent.location), other_name), []
    else:
        scorer = logbook.scorer_at(qso.sent.location, qso.received.location or caller.last_location)
        needed, history = hints.slots_needed(qso, caller, scorer), hints.history(qso, caller)
    return HintsView(
        advice=advice,
        verdict=tuple(hints.verdict(preview, caller, logbook, bearing)),
        needed=tuple(needed),
        history=tuple(history),
        matches=tuple(callers.matches(qso.call, _MOST_MATCHES)),
    )


def reminders(preview: Preview, rules: Rules, can_send: bool) -> list[str]:
    """What an empty line still holds."""
    texts = []
    if (last := preview.repeatable) and can_send:
        changed = (p for p in ("serial", "location") if last.sent.get(p) != preview.to_send.get(p))
        sent = replace(last.sent, location=rules.as_sent(last.sent.location, last.received.location))
        if old := " ".join(filter(None, map(sent.get, changed))):
            texts.append(f"Until a call is typed, F2 repeats {old} for {last.call}.")
    if preview.unwipes:
        texts.append(f"Ctrl+W brings back {preview.unwipes}.")
    return texts


def paper_guidance(day: datetime, rules: Rules) -> str:
    order = "time, number sent, call, exchange" if "serial" in rules.exchange else "time, call, exchange"
    return f"Paper log for {day:%Y-%m-%d}: {order}. The menu, Ctrl+P, ends it."


def first_qso_guidance(rules: Rules, own_location: str) -> str:
    examples = {"rst": "", "serial": "12", "name": "LEE", "location": rules.places.example(own_location)}
    example = " ".join(
        filter(
            None, ["K1AAA", *map(examples.get, rules.contest_at(own_location, examples["location"]).exchange)]
        )
    )
    return f"Type call and exchange, as {example}, then Enter."


def band_guidance(radio: Radio, rules: Rules) -> str:
    example = "14050" if "20m" in rules.bands else "146.58"
    return f"On {radio.band} {radio.mode}. To change, type {example} or a mode, then Enter."

"""The QSO in hand across a power cut: what is saved of it, and how it comes back."""

from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from fieldlog.model.mode import Mode
from fieldlog.station.entry import holds
from fieldlog.station.entry.events import Outcome, Say
from fieldlog.station.entry.state import InHand, Progress, Question, Situation, Stage, State
from fieldlog.station.location.sent_location import Position
from fieldlog.station.logbook.context import Ours
from fieldlog.station.radio.tuning import Tuning

_OFFERED_SECONDS = 300


class Unlogged(NamedTuple):
    call: str
    ours: Ours
    question: Question | None


def worth_saving(state: State) -> Unlogged | None:
    """Only once it has been keyed or asked about, so that typing alone writes nothing."""
    earlier = _unlogged(state.earlier) if state.earlier else None
    return earlier if earlier and earlier.question else _unlogged(state.qso) or earlier


def _unlogged(qso: InHand) -> Unlogged | None:
    if not (hold := qso.hold) or hold.stage not in (Stage.FIXED, Stage.STALE) or not hold.call:
        return None
    return Unlogged(hold.call, hold.ours, qso.question)


def saved(unlogged: Unlogged | None, now: Situation) -> dict[str, Any]:
    if now.paper_time or not unlogged:
        return {}
    call, ours, question = unlogged
    position, tuning = ours.position, ours.tuning
    facts = {"call": call, "serial": ours.serial}
    facts |= {"location": position.location, "band": tuning.band, "mode": tuning.mode.value}
    numbers = {"lat": position.lat, "lon": position.lon, "hz": tuning.hz, "radio": tuning.radio}
    if not (question and question.fields.words):
        return facts | numbers
    asked = {
        "texts": {part: question.fields.texts[part] for part in question.fields.parts},
        "time": (now.now - timedelta(seconds=now.steady - question.at)).isoformat(timespec="seconds"),
    }
    return facts | numbers | {"asked": asked}


def restored(facts: dict[str, Any], now: Situation) -> Outcome:
    """One that Enter was pressed on goes back on the line. One that was only keyed is offered."""
    blank, call, present = now.blank(), facts["call"], now.ours.tuning
    tuning = (
        Tuning(facts["band"], facts["hz"], Mode(facts["mode"]), facts.get("radio", ""))
        if "band" in facts
        else present
    )
    ours = Ours(Position(facts["location"], facts["lat"], facts["lon"]), tuning, facts["serial"])
    asked = facts.get("asked", {})
    texts = {part: text for part, text in asked.get("texts", {}).items() if part in blank.fields.parts}
    fields = blank.fields.put(call=call, **texts).focus_on_gap()
    # Only what every station is sent can be counted on to have gone.
    keyed = frozenset(
        now.rules.exchange_between(ours.position.location, "", now.now) if now.rules.members else ()
    )
    progress = Progress(called=True, call_sent=call, exchange_sent=True, parts_keyed=keyed)
    qso = holds.fixed(InHand(fields, progress=progress), ours, now)
    if not asked:
        offer = Say(f"{call} had your exchange, but was not logged. Ctrl+W brings it back.", "warn")
        return State(blank, wiped=(qso, now.steady + _OFFERED_SECONDS)), [offer]
    at = now.steady - (now.now - datetime.fromisoformat(asked["time"])).total_seconds()
    return State(replace(qso, question=Question(fields, at))), [Say(f"{call} is not logged yet.", "warn")]

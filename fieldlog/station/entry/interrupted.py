"""The QSO in hand across a power cut: what is saved of it, and how it comes back."""

from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

from fieldlog.model.mode import Mode
from fieldlog.station.entry import holds
from fieldlog.station.entry.events import Outcome, Say
from fieldlog.station.entry.state import (
    InHand,
    Ours,
    Position,
    Progress,
    Question,
    Situation,
    Stage,
    State,
    Tuning,
)

_OFFERED_SECONDS = 300


def saved(qso: InHand, now: Situation) -> dict[str, Any]:
    """Only once it has been keyed or asked about, so that typing alone writes nothing."""
    hold, question = qso.hold, qso.question
    if now.paper_time or not hold or hold.stage not in (Stage.FIXED, Stage.STALE) or not hold.call:
        return {}
    position, tuning = hold.ours.position, hold.ours.tuning
    facts = {"call": hold.call, "serial": hold.ours.serial}
    facts |= {"location": position.location, "band": tuning.band, "mode": tuning.mode.value}
    numbers = {"lat": position.lat, "lon": position.lon, "hz": tuning.hz}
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
    tuning = Tuning(facts["band"], facts["hz"], Mode(facts["mode"])) if "band" in facts else present
    ours = Ours(Position(facts["location"], facts["lat"], facts["lon"]), tuning, facts["serial"])
    asked = facts.get("asked", {})
    texts = {part: text for part, text in asked.get("texts", {}).items() if part in blank.fields.parts}
    fields = blank.fields.put(call=call, **texts).focus_on_gap()
    qso = holds.fixed(InHand(fields, progress=Progress(True, call, True)), ours, now)
    if not asked:
        offer = Say(f"{call} had your exchange, but was not logged. Ctrl+W brings it back.", "warn")
        return State(blank, wiped=(qso, now.steady + _OFFERED_SECONDS)), [offer]
    at = now.steady - (now.now - datetime.fromisoformat(asked["time"])).total_seconds()
    return State(replace(qso, question=Question(fields, at))), [Say(f"{call} is not logged yet.", "warn")]

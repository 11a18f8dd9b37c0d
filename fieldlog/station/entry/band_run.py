"""Running the bands: one key logs a station and takes it to the next."""

from dataclasses import replace

from fieldlog.model.qso import Exchange, Qso
from fieldlog.station.entry import next_call
from fieldlog.station.entry.draft import Draft, is_sound
from fieldlog.station.entry.events import MoveOn, Outcome, Say
from fieldlog.station.entry.state import Carried, InHand, Situation, State

_BOUNCE_SECONDS = 0.7  # longer than a held key waits before it repeats


def on_the_line(state: State, station: Carried, now: Situation) -> State:
    """Their exchange is filled in, and not typed, so nothing counts as a QSO until a key says so."""
    return replace(state, qso=replace(next_call.begun(station.call, now), carried=station), wiped=None)


def on_an_empty_line(state: State, now: Situation) -> Outcome:
    """One that has just been wiped skips its band."""
    return state, [MoveOn(state.wiped[0].carrying if state.wiped else None)]


def without_logging(state: State, draft: Draft, now: Situation) -> Outcome | None:
    """A key that bounces must not log a QSO on every band, and a dupe that was only looked up is none."""
    qso = state.qso
    if qso.fields.words or qso.progress.exchange_sent:
        return None
    if (station := qso.carrying) and now.steady - station.since < _BOUNCE_SECONDS:
        again = replace(qso, carried=replace(station, since=now.steady))
        too_soon = f"Too quick for a QSO, so {station.call} is not logged on {draft.qso.band} yet."
        return replace(state, qso=again), [Say(too_soon, "warn")]
    return (replace(state, qso=now.blank()), [after(qso, draft.qso, now)]) if now.is_dupe(draft.qso) else None


def after(hand: InHand, logged: Qso, now: Situation) -> MoveOn:
    tried = hand.carrying.tried if hand.carrying else frozenset()
    location = logged.received.location if is_sound(logged, "location", now.rules) else ""
    exchange = Exchange(name=logged.received.name, location=location)
    return MoveOn(Carried(logged.call, exchange, tried | {logged.band}))

"""Running the bands: one key logs a station and takes it to the next."""

from dataclasses import replace

from fieldlog.model.band import band_spoken
from fieldlog.model.qso import Exchange, Qso
from fieldlog.station.entry import next_call
from fieldlog.station.entry.draft import Draft, draft_of, is_sound
from fieldlog.station.entry.events import (
    Edited,
    Effect,
    Event,
    LogQso,
    MoveOn,
    Outcome,
    RunCommand,
    Say,
    Then,
    Typed,
)
from fieldlog.station.entry.state import Carried, InHand, Situation, State

_BOUNCE_SECONDS = 0.7  # longer than a held key waits before it repeats


def on_the_line(state: State, station: Carried, now: Situation) -> State:
    """Their exchange is filled in, and not typed, so nothing counts as a QSO until a key says so."""
    qso = next_call.begun(station.call, now)
    qso = replace(qso, carried=replace(station, since=now.steady))
    return replace(state, qso=qso, wiped=None)


def following_edits(qso: InHand, now: Situation) -> InHand:
    """A call or grid that is put right in the log is put right on the line."""
    station = qso.carried
    if not (station and qso.fields.all_words == [station.call] and (last := now.logged(station.logged_as))):
        return qso
    edited = replace(station, call=last.call, exchange=_exchange_of(last, now))
    if edited == station:
        return qso
    return replace(qso, fields=qso.fields.put(call=last.call), carried=edited)


def ready_for(qso: InHand, event: Event) -> InHand:
    """The cursor waits in their exchange, but a Backspace or a /R can only be meant for the call."""
    if qso.carrying and event in (Edited("backspace"), Typed("/")) and not qso.fields.words:
        return qso if qso.fields.focus == "call" else replace(qso, fields=qso.fields.resume_call())
    return qso


def on_an_empty_line(state: State, now: Situation) -> Outcome:
    """One that has just been wiped skips its band."""
    station = state.skipping
    return replace(state, skipping=None), [
        MoveOn(station and replace(station, tried=station.tried | {now.ours.tuning.band}))
    ]


def too_soon(state: State, now: Situation) -> Outcome | None:
    """A key that bounces must not log a QSO on every band."""
    qso, station = state.qso, state.qso.carrying
    if not station or qso.fields.words or now.steady - station.since >= _BOUNCE_SECONDS:
        return None
    said = f"Too quick for a QSO, so {station.call} is not logged on {band_spoken(now.ours.tuning.band)} yet."
    return replace(state, qso=replace(qso, carried=replace(station, since=now.steady))), [Say(said, "warn")]


def looked_up(state: State, draft: Draft, now: Situation) -> Outcome | None:
    """A dupe of which only the call was typed is moved, and not logged."""
    if _is_under_way(state.qso) or not now.is_dupe(draft.qso):
        return None
    return replace(state, qso=now.blank()), [MoveOn(carried_on(state.qso, draft.qso, now))]


def to_typed_band(state: State, qso: InHand, command: list[str], now: Situation) -> Outcome | None:
    """It is logged as ever, but goes where the operator says. A call with no QSO to it only goes there."""
    draft = draft_of(qso, now)
    if not qso.fields.call or (draft.doubt and qso.fields.words):
        return None
    if draft.doubt or (not _is_under_way(qso) and now.is_dupe(draft.qso)):
        return through_command(state, qso, command, now)
    logged = LogQso(draft.qso, draft.at, after_a_move=bool(qso.carrying))
    moved = RunCommand(command), Then(carried_on(qso, draft.qso, now))
    return replace(state, qso=now.blank()), [logged, *moved, *left_behind(qso, now)]


def through_command(state: State, qso: InHand, command: list[str], now: Situation) -> Outcome:
    """It is put on the line afresh, so that nothing from before the command is held."""
    draft = draft_of(qso, now).qso
    same = qso.carried and qso.carried.call == draft.call
    station = qso.carried if qso.carried and same else Carried(draft.call, _exchange_of(draft, now))
    return replace(state, qso=now.blank()), [RunCommand(command), Then(station)]


def left_behind(qso: InHand, now: Situation) -> list[Effect]:
    """The station that this one broke in on."""
    band = band_spoken(now.ours.tuning.band)
    return [Say(f"{qso.dropped.fields.call} was NOT logged on {band}.", "warn")] if qso.dropped else []


def carried_on(hand: InHand, logged: Qso, now: Situation) -> Carried:
    """A band that was worked in a mode that does not count is still to be tried."""
    counts = logged.mode in now.rules.modes or logged.band not in now.rules.bands
    before = hand.carrying or Carried("", Exchange(), began_in=logged.mode)
    tried = before.tried | ({logged.band} if counts else set())
    return replace(
        before, call=logged.call, exchange=_exchange_of(logged, now), tried=tried, logged_as=logged.id
    )


def _exchange_of(qso: Qso, now: Situation) -> Exchange:
    return Exchange(location=qso.received.location if is_sound(qso, "location", now.rules) else "")


def _is_under_way(qso: InHand) -> bool:
    return bool(qso.fields.words) or qso.progress.exchange_sent

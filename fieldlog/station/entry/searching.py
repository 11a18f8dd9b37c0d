"""A call that is on the line from the band map, or that the dial has been turned away from."""

from dataclasses import replace

from fieldlog.model.callsign import is_call
from fieldlog.station.entry import holds
from fieldlog.station.entry.events import Event, MessageKeys, Signal, Typed
from fieldlog.station.entry.state import InHand, Situation, State
from fieldlog.station.radio import messages

_TUNED_ON_HZ = 500
_LEFT_THE_SPOT_HZ = 2000  # more than a spot is out by


def found(state: State, call: str, now: Situation) -> State:
    """The cursor stays in the call, so that Enter calls it and cannot log it."""
    blank = now.blank()
    qso = holds.typed(blank, InHand(blank.fields.put(call=call).resume_call()), now)
    return replace(state, qso=replace(qso, filled_in=True, typed_on=now.ours.tuning.hz), just_logged=None)


def before(qso: InHand, event: Event, now: Situation) -> InHand:
    """As that event is to find it. Nothing that the operator typed is dropped here."""
    fields, tuned_by = qso.fields, abs(now.ours.tuning.hz - qso.typed_on)
    if qso.filled_in:
        calls_cq = isinstance(event, MessageKeys) and messages.CQ in event.keys
        if now.running or calls_cq or tuned_by > _LEFT_THE_SPOT_HZ:
            return now.blank()
        return (
            qso if event in (Signal.TICK, Signal.WIPE, Signal.BACK_TO_RUN) else replace(qso, filled_in=False)
        )
    at_its_end = fields.focus == "call" and fields.cursor == len(fields.call) and not fields.resumed
    if isinstance(event, Typed) and at_its_end and qso.typed_on and tuned_by >= _TUNED_ON_HZ:
        # What follows may finish that call, or be its exchange, or be the next station.
        return replace(qso, fields=fields.resume_call()) if is_call(fields.call) else qso
    return qso

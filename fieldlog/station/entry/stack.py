"""The callers who are waiting their turn."""

from dataclasses import replace

from fieldlog.model.text import code
from fieldlog.station.entry import holds, next_call
from fieldlog.station.entry.draft import call_words
from fieldlog.station.entry.events import Outcome, Say
from fieldlog.station.entry.missed_enter import unglued
from fieldlog.station.entry.state import Situation, Stacked, State

_STACK_SECONDS, _STACK_SIZE = 300, 8


def push_or_pop(state: State, now: Situation) -> Outcome:
    qso, fields = state.qso, unglued(state.qso.fields, now)
    if fields.empty:
        if not state.stack:
            return state, [Say("No call is waiting. Type one, and Ctrl+S stacks it.")]
        return replace(state, qso=next_call.begun(state.stack[0].call, now), stack=state.stack[1:]), []
    if calls := call_words(fields, now.rules):
        call, qso = code(calls[-1]), holds.typed(qso, replace(qso, fields=fields.without(calls[-1])), now)
    elif state.earlier and not fields.words:
        call, qso, state = fields.call, state.earlier, replace(state, earlier=None)
    elif fields.call and not (fields.words or qso.progress.exchange_sent):
        call, qso = fields.call, now.blank()
    else:
        return state, [Say("Type the next call in the exchange, then Ctrl+S.")]
    stack = (*without(call, state), Stacked(call, now.ours.tuning.band, now.steady))
    return replace(state, qso=qso, stack=stack[-_STACK_SIZE:]), []


def without(call: str, state: State) -> tuple[Stacked, ...]:
    return tuple(each for each in state.stack if each.call != call)


def still_waiting(state: State, now: Situation) -> tuple[Stacked, ...]:
    band = now.ours.tuning.band
    return tuple(
        each for each in state.stack if each.band == band and now.steady - each.since < _STACK_SECONDS
    )

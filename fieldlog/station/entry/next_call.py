"""A call typed in the exchange: does it correct this QSO, or begin the next?"""

import re
from collections.abc import Sequence
from dataclasses import replace
from enum import Enum, auto

from fieldlog.model.callsign import resembles_call
from fieldlog.model.qso import UNCONFIRMED
from fieldlog.model.text import code
from fieldlog.station.entry import holds
from fieldlog.station.entry.calls import are_alike, is_part_of
from fieldlog.station.entry.draft import call_words, draft_of, is_sound
from fieldlog.station.entry.events import Effect, LogQso, Outcome, Say
from fieldlog.station.entry.fields import Fields
from fieldlog.station.entry.missed_enter import is_retuning, never_answered, unglued
from fieldlog.station.entry.state import InHand, Situation, State
from fieldlog.station.radio import messages

_ANOTHER_STATION_HZ = 1000


class _NewCall(Enum):
    NEXT_QSO = auto()
    UNDECIDED = auto()  # until it is seen whether an exchange follows
    LIKELY_CORRECTION = auto()  # unless a whole and different exchange follows
    CORRECTION = auto()


def end_word(state: State, now: Situation) -> Outcome:
    """It may log the QSO before this one, and then the caller has to look at the station afresh."""
    qso, earlier = replace(state.qso, fields=unglued(state.qso.fields, now)), state.earlier
    if earlier and _follows(qso, earlier, now):
        # If it was only a correction after all, it has had the earlier QSO's exchange and no other.
        keyed = earlier.progress.exchange_sent and are_alike(earlier.fields.call, qso.fields.call)
        overheard = (draft_of(earlier, now).qso.sent, now.steady) if keyed else None
        return replace(state, qso=replace(qso, overheard=overheard), earlier=None), as_it_stands(earlier, now)
    if not (calls := call_words(qso.fields, now.rules)):
        if qso.uncorrected and (other := _another_station(qso, qso.uncorrected, now)):
            return replace(state, qso=other), as_it_stands(qso.uncorrected, now)
        return replace(state, qso=holds.call_settled(qso, now)), []
    call, fields = code(calls[-1]), qso.fields
    for word in calls:
        fields = fields.without(word)
    rest, was = replace(qso, fields=fields), fields.call
    if was and call != was and not earlier and (fields.words or not is_part_of(was, call)):
        if qso.question and (numbers := _paper_numbers(rest, now)):
            return replace(state, qso=begun(call, now, **numbers)), as_it_stands(as_asked(qso), now)
        match _meaning_of(call, rest, qso.fields != state.qso.fields, now):
            case _NewCall.NEXT_QSO:
                return replace(state, qso=begun(call, now)), as_it_stands(rest, now)
            case _NewCall.UNDECIDED:
                return replace(state, qso=begun(call, now), earlier=rest), []
            case _NewCall.LIKELY_CORRECTION:
                rest = replace(rest, uncorrected=rest)
    corrected = _with_call(rest, fields, call, now)
    if is_retuning(was, now.rules):
        corrected = replace(corrected, skipped_command=was)
    if rest.carried and not are_alike(rest.carried.call, call):
        dropped = replace(begun(rest.carried.call, now), carried=rest.carried)
        corrected = replace(corrected, carried=None, dropped=dropped)
    return replace(state, qso=corrected, replaced=qso), []


def _meaning_of(call: str, before: InHand, glued: bool, now: Situation) -> _NewCall:
    """`before` is the QSO without that call. It is `glued` if no space came between them."""
    doubt, alike = draft_of(before, now).doubt, are_alike(before.fields.call, call)
    left, thanked, words = holds.is_stale(before), before.progress.thanked, before.fields.words
    unfinished = doubt and (before.question or (left and words))
    whole = (words or thanked) and not doubt
    keyed_on = before.hold.ours.tuning.hz if before.hold and before.progress.exchange_sent else 0
    tuned_on = keyed_on and not now.running and abs(now.ours.tuning.hz - keyed_on) >= _ANOTHER_STATION_HZ
    signs = (  # the first that holds decides
        (not alike and tuned_on, _NewCall.NEXT_QSO),
        (unfinished and (left or not alike), _NewCall.NEXT_QSO),
        (not alike and whole and (left or glued or thanked), _NewCall.NEXT_QSO),
        (not alike and never_answered(before, now), _NewCall.NEXT_QSO),
        (unfinished, _NewCall.UNDECIDED),
        (whole and (left or thanked or not alike), _NewCall.UNDECIDED),
        (whole and not before.repeat_asked, _NewCall.LIKELY_CORRECTION),
    )
    return next((meaning for holds_here, meaning in signs if holds_here), _NewCall.CORRECTION)


def on_message_key(state: State, keys: Sequence[str], now: Situation) -> Outcome:
    """To key the exchange to an unlike call is to begin its QSO. Any other message leaves that open."""
    if not (state.earlier and _may_be_another(state.qso, state.earlier)):
        return as_correction(state, now), []
    if messages.EXCHANGE in keys:
        return replace(state, earlier=None), as_it_stands(state.earlier, now)
    return state, []


def on_enter(state: State, sends: bool, now: Situation) -> Outcome:
    """An Enter that only answers the new call leaves it open too, for their exchange to settle."""
    qso, earlier = state.qso, state.earlier
    if not (sends and earlier and _may_be_another(qso, earlier)):
        return as_correction(state, now), []
    if now.running and not qso.progress.exchange_sent:
        return state, []
    if now.running and draft_of(qso, now).doubt:
        return as_correction(state, now), []
    return replace(state, earlier=None), as_it_stands(earlier, now)


def _may_be_another(qso: InHand, earlier: InHand) -> bool:
    over = holds.is_stale(earlier) or earlier.progress.thanked
    return over or not are_alike(earlier.fields.call, qso.fields.call)


def as_correction(state: State, now: Situation) -> State:
    """No exchange of its own came after the call."""
    if not (earlier := state.earlier):
        return state
    fields = earlier.fields.with_words(state.qso.fields.words)
    qso = _with_call(replace(earlier, uncorrected=earlier), fields, state.qso.fields.call, now)
    if state.qso.progress.exchange_sent:
        qso = replace(qso, hold=state.qso.hold, progress=state.qso.progress)
    return replace(state, qso=qso, earlier=None)


def begun(call: str, now: Situation, **others: str) -> InHand:
    blank = now.blank()
    return holds.typed(blank, InHand(blank.fields.put(call=call, **others).focus_on_gap()), now)


def since_question(qso: InHand) -> list[str]:
    return qso.fields.added_since(qso.question.fields) if qso.question else []


def as_asked(qso: InHand) -> InHand:
    return replace(qso, fields=qso.question.fields) if qso.question else qso


def _with_call(qso: InHand, fields: Fields, call: str, now: Situation) -> InHand:
    progress = replace(qso.progress, called=False)  # to type a call is not to move on to its exchange
    corrected = replace(qso, fields=fields.put(call=call or fields.call).focus_on_gap(), progress=progress)
    return holds.call_settled(holds.typed(qso, corrected, now), now)


def _follows(qso: InHand, earlier: InHand, now: Situation) -> bool:
    """After a like call, words that only answer the question are still about the earlier QSO."""
    if len(qso.fields.words) == len(call_words(qso.fields, now.rules)):
        return False
    new, old = draft_of(qso, now), draft_of(earlier, now).qso
    typed = draft_of(qso, now, filled_in=False).qso.received
    if not are_alike(old.call, new.qso.call):
        return True
    if old.received.serial and typed.serial == old.received.serial:  # the whole line typed again
        return False
    if not (new.doubt and new.doubt.missing):
        return True
    return any(
        is_sound(old, part, now.rules) and typed.get(part) not in ("", old.received.get(part))
        for part in now.rules.exchange
        if part != "rst"
    )


def _another_station(qso: InHand, first: InHand, now: Situation) -> InHand | None:
    """A like call was no correction after all, if a whole exchange follows with nothing of the first's."""
    parts, call = [part for part in now.rules.exchange if part != "rst"], qso.fields.call
    added = qso.fields.added_since(first.fields.put(call=call))
    if len(parts) < 2 or len(added) < len(parts) or call == first.fields.call:
        return None
    other = InHand(now.blank().fields.put(call=call).with_words(added), progress=qso.progress)
    new, old = draft_of(other, now, filled_in=False), draft_of(first, now).qso.received
    if now.paper_time or new.doubt or any(new.qso.received.get(part) == old.get(part) for part in parts):
        return None
    return holds.fixed(other, holds.to_log(qso, call, now), now)  # the number that it was given


def _paper_numbers(qso: InHand, now: Situation) -> dict[str, str]:
    """On paper the next line begins with its time, and perhaps the number that was sent."""
    names, words = [name for name in ("time", "sent") if name in qso.fields.texts], since_question(qso)
    begins = now.paper_time and words and re.fullmatch("[0-9]{1,2}:?[0-9]{2}", words[0])
    return dict(zip(names, words, strict=False)) if begins else {}


def as_it_stands(qso: InHand, now: Situation) -> list[Effect]:
    """The operator has gone on, so it is logged flagged, unless there was never a QSO in it."""
    draft, call, words = draft_of(qso, now), qso.fields.call, qso.fields.words
    whole = all(map(draft_of(qso, now, filled_in=False).qso.received.get, now.rules.exchange))
    somebody = resembles_call(call.replace("?", "A") if words else call)
    only_called = not (now.running or words or qso.progress.exchange_sent)
    if never_answered(qso, now):
        return [Say(f"{call} {' '.join(words)} was only called, and was not logged.", "warn")]
    if draft.doubt and (only_called or not (whole or somebody)):
        return [Say(f"{call} had no exchange, and was not logged.", "warn")]
    if draft.doubt or draft.qso.note:
        return [LogQso(draft.qso, draft.at)]
    return [LogQso(replace(draft.qso, note=f"{UNCONFIRMED}no Enter"), draft.at)]

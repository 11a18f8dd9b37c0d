"""A call typed in the exchange: does it correct this QSO, or begin the next?"""

import re
from collections import Counter
from dataclasses import replace

from fieldlog.model.qso import UNCONFIRMED
from fieldlog.model.text import code
from fieldlog.station.entry import holds
from fieldlog.station.entry.calls import are_alike
from fieldlog.station.entry.draft import call_words, draft_of, is_sound
from fieldlog.station.entry.events import Log, Outcome
from fieldlog.station.entry.fields import Fields
from fieldlog.station.entry.state import InHand, Situation, State


def end_word(state: State, now: Situation) -> Outcome:
    """It may log the QSO before this one, and then the caller has to look at the station afresh."""
    qso, earlier = state.qso, state.earlier
    if earlier and _follows(qso, earlier, now):
        return replace(state, earlier=None), [_log(earlier, now)]
    if not (calls := call_words(qso.fields, now.rules)):
        return replace(state, qso=holds.call_settled(qso, now)), []
    call, fields = code(calls[-1]), qso.fields
    for word in calls:
        fields = fields.without(word)
    rest, was = replace(qso, fields=fields), fields.call
    if was and call != was and not earlier:
        asked, alike = bool(qso.question and draft_of(rest, now).doubt), are_alike(was, call)
        if qso.question and (numbers := _paper_numbers(rest, now)):
            return replace(state, qso=begun(call, now, **numbers)), [_log(as_asked(qso), now)]
        if asked and not alike:
            return replace(state, qso=begun(call, now)), [_log(rest, now)]
        if asked or (not alike and fields.words and not draft_of(rest, now).doubt):
            return replace(state, qso=begun(call, now), earlier=rest), []
    return replace(state, qso=_with_call(rest, fields, call, now)), []


def as_correction(state: State, now: Situation) -> State:
    """No exchange of its own came after the call."""
    if not (earlier := state.earlier):
        return state
    fields = earlier.fields
    for word in state.qso.fields.words:
        fields = fields.focus_on_gap()
        for character in word:
            fields = fields.type(character)
    return replace(state, qso=_with_call(earlier, fields, state.qso.fields.call, now), earlier=None)


def begun(call: str, now: Situation, **others: str) -> InHand:
    blank = now.blank()
    return holds.typed(blank, InHand(blank.fields.put(call=call, **others).focus_on_gap()), now)


def since_question(qso: InHand) -> list[str]:
    """The words that have been added. None, if what was asked about has been edited."""
    if not qso.question:
        return []
    asked, present = Counter(qso.question.fields.all_words), Counter(qso.fields.all_words)
    return [] if asked - present else list((present - asked).elements())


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
    if not are_alike(old.call, new.qso.call) or not (new.doubt and new.doubt.missing):
        return True
    return any(
        is_sound(old, part, now.rules) and typed.get(part) not in ("", old.received.get(part))
        for part in now.rules.exchange
        if part != "rst"
    )


def _paper_numbers(qso: InHand, now: Situation) -> dict[str, str]:
    """On paper the next line begins with its time, and perhaps the number that was sent."""
    names, words = [name for name in ("time", "sent") if name in qso.fields.texts], since_question(qso)
    begins = now.paper_time and words and re.fullmatch("[0-9]{1,2}:?[0-9]{2}", words[0])
    return dict(zip(names, words, strict=False)) if begins else {}


def _log(qso: InHand, now: Situation) -> Log:
    draft = draft_of(qso, now)
    if draft.doubt or draft.qso.note:
        return Log(draft.qso, draft.at)
    return Log(replace(draft.qso, note=f"{UNCONFIRMED}Enter was not pressed"), draft.at)

"""From a state and an event to the next state, and what is to be sent, logged or said. It changes nothing."""

from dataclasses import replace

from fieldlog.model.callsign import resembles_call
from fieldlog.model.mode import Mode
from fieldlog.station.entry import band_run, command_words, holds, keying, next_call, searching, stack
from fieldlog.station.entry.draft import Doubt, Draft, draft_of, paper_moment
from fieldlog.station.entry.enter_sends import Next, next_move
from fieldlog.station.entry.events import (
    Edited,
    Effect,
    Event,
    Found,
    LogQso,
    MessageKeys,
    MoveOn,
    Outcome,
    RunCommand,
    Say,
    Signal,
    Then,
    Typed,
    WentOut,
)
from fieldlog.station.entry.fields import Fields
from fieldlog.station.entry.missed_enter import before_command, never_answered, stays_through
from fieldlog.station.entry.state import Carried, InHand, Question, Situation, State
from fieldlog.station.radio import messages

_REPEAT_SECONDS = 45
_UNWIPE_SECONDS = 60
_WORD_ENDINGS = (
    *(Typed(" "), Edited("tab"), Edited("shift+tab")),
    *(Signal.ENTER, Signal.PASTED_ENTER, Signal.LOG_AS_IT_STANDS, Signal.NEXT_BAND),
)


def step(state: State, event: Event, now: Situation) -> Outcome:
    state = replace(state, qso=searching.before(state.qso, event, now))
    if event is Signal.STACK and state.replaced:
        state = replace(state, qso=state.replaced)
    if event not in (Signal.TICK, Signal.NEXT_BAND):
        state = replace(state, skipping=state.qso.carrying if event is Signal.WIPE else None)
    state = _aged(state if event is Signal.TICK else replace(state, replaced=None), now)
    if isinstance(event, MessageKeys) or event in _WORD_ENDINGS:
        was = state.qso.fields
        state, logged = next_call.end_word(state, now)
        moved = state.qso.fields.texts != was.texts
        if isinstance(event, MessageKeys) and not logged:
            state, logged = next_call.on_message_key(replace(state, replaced=None), event.keys, now)
        elif isinstance(event, Signal) and not logged:
            sends = now.enter_sends and event is Signal.ENTER
            state, logged = next_call.on_enter(replace(state, replaced=None), sends, now)
        if moved and isinstance(event, Edited) and not state.qso.fields.words:
            return _retyped(state, state.qso.fields.focus_on("call").edit(event.key), now), logged
        if moved and isinstance(event, Typed | Edited):  # the cursor has gone on with it
            return state, logged
        if isinstance(event, MessageKeys):
            state = replace(state, qso=keying.awaiting_answer(state.qso, event.keys, moved))
        if logged:
            return state, [*logged, Then(event)]
    state = replace(state, qso=band_run.ready_for(state.qso, event))
    match event:
        case Typed(" "):
            return _retyped(state, state.qso.fields.space(), now), []
        case Typed(character):
            return _retyped(state, state.qso.fields.type(character), now), []
        case Edited(key):
            return _retyped(state, state.qso.fields.edit(key), now), []
        case MessageKeys(keys):
            return keying.message(state, keys, now)
        case WentOut(message):
            return keying.went_out(state, message, now), []
        case Carried():
            return band_run.on_the_line(state, event, now), []
        case Found(call):
            return searching.found(state, call, now), []
        case Signal.NEXT_BAND if state.qso.fields.empty:
            return band_run.on_an_empty_line(state, now)
        case Signal.ENTER | Signal.PASTED_ENTER | Signal.LOG_AS_IT_STANDS | Signal.NEXT_BAND:
            return _enter(state, event, now)
        case Signal.WIPE:
            return _wipe(state, now)
        case Signal.STACK:
            return stack.push_or_pop(state, now)
        case Signal.RELOCATED:
            return replace(state, qso=holds.relocated(state.qso, now)), []
        case Signal.BACK_TO_RUN:
            return _back_to_run(replace(state, just_logged=None), now)
        case Signal.STOPPED if not now.running:  # so that Enter sends the exchange again
            progress = replace(state.qso.progress, exchange_sent=False)
            return replace(state, qso=replace(state.qso, progress=progress)), []
        case Signal.COMMAND_REFUSED:  # or the next call would be joined to it
            return _wiped(state, now), []
        case Signal.COMMAND_DONE:
            return replace(state, qso=now.blank()), []
    return state, []


def is_asking(qso: InHand) -> bool:
    """Whether the line is still as it was when its question was asked."""
    return bool(qso.question and qso.question.fields.all_words == qso.fields.all_words)


def _aged(state: State, now: Situation) -> State:
    wiped, last = state.wiped, state.just_logged
    return State(
        band_run.following_edits(holds.aged(state.qso, now), now),
        state.earlier,
        wiped if wiped and now.steady < wiped[1] else None,
        last if last and now.steady - last[1] < _REPEAT_SECONDS else None,
        stack.still_waiting(state, now),
        state.replaced,
        state.skipping,
    )


def _retyped(state: State, fields: Fields, now: Situation) -> State:
    qso = state.qso
    if fields.empty and state.earlier:
        return replace(state, qso=state.earlier, earlier=None)
    if _has_gone_back(qso.fields, fields):
        fields = _tidied(fields, draft_of(qso, now))
    wiped = state.wiped if fields.empty else None
    typed = replace(qso, fields=fields, typed_on=now.ours.tuning.hz)
    return replace(state, qso=holds.typed(qso, typed, now), wiped=wiped)


def _has_gone_back(before: Fields, after: Fields) -> bool:
    names = list(before.texts)
    return names.index(after.focus) < names.index(before.focus)


def _tidied(fields: Fields, draft: Draft) -> Fields:
    """Each value goes to its own field, so that no word further on can outrank an edit made there."""
    if not draft.passed_over or draft.qso.note:
        return fields
    tidy = fields.put(**{part: draft.qso.received.get(part) for part in fields.parts})
    return tidy.resume_call() if fields.resumed else tidy


def _enter(state: State, key: Signal, now: Situation) -> Outcome:
    qso, fields = state.qso, state.qso.fields
    sends, forced = now.enter_sends and key is Signal.ENTER, key is Signal.LOG_AS_IT_STANDS
    if fields.empty:
        return (
            keying.message(state, (messages.CQ if now.running else messages.MY_CALL,), now)
            if sends
            else (state, [])
        )
    if command := _command(state, key, now):
        return command
    if refusal := _refusal(state, now):
        return refusal
    draft, state = draft_of(qso, now), replace(state, stack=stack.without(fields.call, state))
    may_log = not (forced or (sends and not qso.progress.called))
    if may_log and (bounced := band_run.too_soon(state, now)):
        return bounced
    if sends:
        return _send_next(state, draft, now)
    if key is Signal.NEXT_BAND and (moved := band_run.looked_up(state, draft, now)):
        return moved
    if draft.doubt and not forced and not is_asking(qso):
        return replace(state, qso=_asking(qso, draft.doubt, now)), []
    state = replace(state, qso=now.blank(), wiped=None, just_logged=(draft.qso.id, now.steady))
    logged = LogQso(draft.qso, draft.at, after_a_move=bool(qso.carrying))
    if key is Signal.NEXT_BAND:
        return state, [
            logged,
            MoveOn(band_run.carried_on(qso, draft.qso, now)),
            *band_run.left_behind(qso, now),
        ]
    if qso.dropped:
        return _wiped(replace(state, qso=qso.dropped), now), [logged, _not_logged(qso.dropped)]
    return state, [logged, *([Then(Signal.STACK)] if state.stack and now.running else [])]


def _command(state: State, key: Signal, now: Situation) -> Outcome | None:
    qso, fields = state.qso, state.qso.fields
    # On paper the first field is the time, so a frequency is a number with no call after it.
    on_paper = now.paper_time and fields.texts["time"][:1].isdigit() and resembles_call(fields.call)
    if not on_paper and command_words.parse(fields.all_words, now.rules):
        return state, [RunCommand(fields.all_words)]
    if command_words.is_unmistakable(later := next_call.since_question(qso), now.rules):
        before, command = next_call.as_asked(qso), later
    elif parted := before_command(qso, now):
        before, command = parted
    else:
        return None
    tunes = isinstance(command_words.parse(command, now.rules), command_words.Tune)
    if key is Signal.NEXT_BAND and tunes and (moved := band_run.to_typed_band(state, before, command, now)):
        return moved
    if stays_through(before, command, now):
        return band_run.through_command(state, before, command, now)
    effects: list[Effect] = []
    if before.question or before.fields.words or before.progress.thanked:
        effects = next_call.as_it_stands(before, now)
    elif before.progress.exchange_sent or not draft_of(before, now).doubt:
        effects = [_not_logged(before)]
    if any(isinstance(effect, LogQso) for effect in effects):
        return replace(state, qso=now.blank()), [*effects, RunCommand(command)]
    return _wiped(replace(state, qso=before), now), [*effects, RunCommand(command)]


def _refusal(state: State, now: Situation) -> Outcome | None:
    fields = state.qso.fields
    if now.paper_time and resembles_call(fields.texts["time"]):
        return _wiped(state, now), [Say("Not logged: a line begins with its UTC time, such as 1405.")]
    if not fields.call:
        field, why = "call", "Type the call first."
    elif len(fields.call) == 4 and now.rules.places.grid_in(fields.call) and not fields.words:
        field, why = "call", f"{fields.call} is a grid. Type their call first; Ctrl+L sets your own grid."
    elif now.paper_time and not paper_moment(fields, now):
        field, why = "time", "Type the QSO's UTC time, such as 1405."
    else:
        return None
    return replace(state, qso=replace(state.qso, fields=fields.focus_on(field))), [Say(why)]


def _asking(qso: InHand, doubt: Doubt, now: Situation) -> InHand:
    fields = qso.fields
    if fields.words:  # the QSO has been made, and must not follow the car while the question goes unseen
        qso = qso if holds.is_stale(qso) else holds.fixed(qso, holds.to_log(qso, fields.call, now), now)
    fields = fields.resume_call() if doubt.part == "call" else fields.focus_on_gap(doubt.part)
    return replace(qso, fields=fields, question=Question(fields, now.steady))


def _send_next(state: State, draft: Draft, now: Situation) -> Outcome:
    qso = state.qso
    move = next_move(qso, draft, is_asking(qso), now)
    keys, after = move.keys, list[Effect]()
    if keys and not (move.next is Next.LOG and now.running) and (why := now.why_wait()):
        return state, [Say(why)]  # and the next Enter tries the same again
    if move.next is Next.LOG:
        after.append(Then(Signal.LOG_AS_IT_STANDS))
        if state.stack and now.running and now.ours.tuning.mode is Mode.CW:
            keys = tuple(messages.NEXT if key == messages.THANKS else key for key in keys)
            after.append(Then(Signal.ENTER))
    elif move.next is Next.ASK and draft.doubt:
        qso = _asking(qso, draft.doubt, now)
    elif move.next is Next.CALL:
        qso = replace(qso, fields=qso.fields.resume_call())
    else:
        qso = replace(qso, fields=qso.fields.focus_on_gap())
    if not keys:
        uncalled = (
            [Say("A dupe, so it was not called. F4 calls it.", "warn")] if move.next is Next.CALL else []
        )
        return replace(state, qso=qso), [*after, *uncalled]
    # Even if the keyer refuses it: the operator can send by hand, and the next Enter has to move on.
    state, sent = keying.message(replace(state, qso=keying.progressed(qso, keys, now)), keys, now)
    return state, [*sent, *after]


def _wipe(state: State, now: Situation) -> Outcome:
    qso = state.qso
    # What was typed after a question that went unseen goes first, and alone.
    if state.earlier:
        return replace(state, qso=state.earlier, earlier=None), []
    if next_call.since_question(qso):
        return replace(state, qso=next_call.as_asked(qso)), []
    if qso.fields.empty:
        back = state.wiped[0] if state.wiped else now.blank()
        return replace(state, qso=back, wiped=None), _if_its_number_has_gone(back, now)
    return _wiped(state, now), [_not_logged(qso)] if qso.question and qso.fields.words else []


def _back_to_run(state: State, now: Situation) -> Outcome:
    """The station that was being called must not be sent its exchange here."""
    qso = state.qso
    if qso.fields.empty or state.earlier:
        return state, []
    if not qso.fields.words:
        return _wiped(state, now), [_not_logged(qso)] if qso.progress.exchange_sent else []
    unsent = never_answered(qso, now) or (now.enter_sends and not qso.progress.exchange_sent)
    if unsent and qso.tuning != now.ours.tuning:
        return _wiped(state, now), [_not_logged(qso)]
    return state, []


def _if_its_number_has_gone(qso: InHand, now: Situation) -> list[Effect]:
    """Only the operator knows whether it had been spoken."""
    if not (qso.serial and now.is_taken(qso.serial[0])):
        return []
    return [
        Say(f"Another position has taken {qso.serial[0]}. If you have not sent it, wipe and retype.", "warn")
    ]


def _not_logged(qso: InHand) -> Say:
    return Say(f"{qso.fields.call} was NOT logged. Ctrl+W brings it back.", "warn")


def _wiped(state: State, now: Situation) -> State:
    is_worth_less = state.qso.fields.empty or (state.qso.filled_in and state.wiped)
    wiped = state.wiped if is_worth_less else (state.qso, now.steady + _UNWIPE_SECONDS)
    return replace(state, qso=now.blank(), wiped=wiped)

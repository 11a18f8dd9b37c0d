"""What a message key sends, and what it fixes once it has gone out."""

from dataclasses import replace

from fieldlog.model.callsign import is_call
from fieldlog.model.qso import Exchange, Qso
from fieldlog.station.entry import holds
from fieldlog.station.entry.draft import draft_of
from fieldlog.station.entry.events import Outcome, Say, Send
from fieldlog.station.entry.state import InHand, Progress, Situation, State
from fieldlog.station.logbook.context import Ours
from fieldlog.station.radio import messages


def repeatable(state: State, now: Situation) -> Qso | None:
    """With nothing typed just after a QSO, a message is for the station just worked."""
    last = state.just_logged
    return now.logged(last[0]) if last and state.qso.fields.empty else None


def message(state: State, keys: tuple[str, ...], now: Situation) -> Outcome:
    if now.paper_time:
        return state, [Say("Nothing was sent: a paper log is being typed in. The menu, Ctrl+P, ends it.")]
    call = state.qso.fields.call

    def send(to: str, exchange: Exchange, theirs: str, ours: Ours | None = None) -> Outcome:
        parts = now.rules.exchange_between(exchange.location, theirs, now.now)
        return state, [Send(keys, to, exchange, ours, theirs, parts)]

    if messages.CQ in keys:
        return send(call, now.exchange(now.ours), "")
    if last := repeatable(state, now):
        return send(last.call, last.sent, last.received.location)
    ours = (holds.to_key if _renews(keys, now) else holds.to_log)(state.qso, call, now)
    ours = replace(ours, tuning=now.ours.tuning)  # whatever is keyed goes out where the radio is now
    theirs = draft_of(state.qso, now).qso.received.location if now.rules.members else ""
    return send(call, now.exchange(ours), theirs, ours)


def awaiting_answer(qso: InHand, keys: tuple[str, ...], call_is_new: bool) -> InHand:
    """What is typed next completes the call, or is a new word and not the end of what was missed."""
    fields, asks = qso.fields, any(key in messages.QUESTIONS for key in keys)
    in_call = fields.focus == "call" and (fields.resumed or fields.cursor == len(fields.call))
    if in_call or (call_is_new and not is_call(fields.call)):
        fields = fields.resume_call()
    elif asks and fields.focus in fields.parts:
        fields = replace(fields, word_ended=True)
    return replace(qso, fields=fields, repeat_asked=qso.repeat_asked or asks)


def _renews(keys: tuple[str, ...], now: Situation) -> bool:
    """A number alone does not tell a station that has been left waiting where the car is now."""
    return "location" in now.carries(keys) or not now.rules.places.in_exchange


def went_out(state: State, sent: Send, now: Situation) -> State:
    qso, keys = state.qso, sent.keys
    if messages.CQ in keys:
        return replace(state, qso=holds.after_cq(qso), wiped=None, just_logged=None)
    if sent.ours and messages.WORKED_BEFORE in keys:
        return replace(state, qso=progressed(holds.let_go(qso), keys, now))
    tells = any(part in now.carries(keys) for part in now.rules.exchange)
    if not sent.ours:
        overheard = tells and messages.THANKS not in keys
        return replace(state, qso=replace(qso, overheard=(sent.exchange, now.steady))) if overheard else state
    if tells and (_renews(keys, now) or not holds.is_stale(qso)):
        qso = replace(holds.fixed(qso, sent.ours, now), overheard=None)
    return replace(state, qso=_noting_parts(progressed(qso, keys, now), sent, now))


def _noting_parts(qso: InHand, sent: Send, now: Situation) -> InHand:
    """An exchange that goes before their location is known may lack a part that their party wants."""
    if not (now.rules.members and qso.progress.exchange_sent):
        return qso
    carried, keyed = set(now.carries(sent.keys)), qso.progress.parts_keyed
    if carried.issuperset(now.rules.exchange):
        keyed |= set(sent.parts)
    elif keyed:
        keyed |= carried
    return replace(qso, progress=replace(qso.progress, parts_keyed=keyed))


def progressed(qso: InHand, keys: tuple[str, ...], now: Situation) -> InHand:
    before, carried = qso.progress, now.carries(keys)
    exchange = messages.EXCHANGE in keys or all(part in carried for part in now.rules.exchange)
    # If the exchange goes alone, the operator has given the call some other way.
    named = "call" in carried or messages.THEIR_CALL in keys or (exchange and not before.call_sent)
    calling = messages.MY_CALL in keys and not now.running
    progress = Progress(
        called=before.called or exchange or messages.MY_CALL in keys,
        copied_before_calling=tuple(qso.fields.words) if calling else (),
        call_sent=qso.fields.call if named else before.call_sent,
        exchange_sent=before.exchange_sent or exchange,
        parts_keyed=before.parts_keyed,
        told_dupe=before.told_dupe or messages.WORKED_BEFORE in keys,
        thanked=before.thanked or messages.THANKS in keys,
    )
    return replace(qso, progress=progress)

"""Enter Sends Message, after N1MM+: what Enter sends next, and whether it then logs."""

from dataclasses import dataclass
from enum import Enum, auto

from fieldlog.model.callsign import is_call
from fieldlog.station.entry.draft import Doubt, Draft
from fieldlog.station.entry.holds import is_stale
from fieldlog.station.entry.state import InHand, Situation
from fieldlog.station.radio import messages


class Next(Enum):
    CALL = auto()  # the cursor stays in the call
    EXCHANGE = auto()  # it moves on to their exchange
    ASK = auto()
    LOG = auto()


@dataclass(frozen=True, slots=True)
class Move:
    keys: tuple[str, ...]
    next: Next


def next_move(hand: InHand, draft: Draft, asked: bool, now: Situation) -> Move:
    """For a line with a call on it. `asked` says that this very line has had its question."""
    return (_running if now.running else _searching)(hand, draft, asked, now)


def _running(hand: InHand, draft: Draft, asked: bool, now: Situation) -> Move:
    call, words, progress, doubt = draft.qso.call, hand.fields.words, hand.progress, draft.doubt
    if "?" in call or not (is_call(call) or words):
        return Move((messages.THEIR_CALL,), Next.CALL)
    if not (is_call(call) or asked or progress.exchange_sent):  # such as a mistyped command
        return Move((), Next.ASK)
    if (is_stale(hand) and not words) or not progress.exchange_sent:
        dupe = not words and not progress.told_dupe and now.is_dupe(draft.qso)
        return Move(
            (messages.THEIR_CALL, messages.WORKED_BEFORE if dupe else messages.EXCHANGE), Next.EXCHANGE
        )
    changed = (messages.THEIR_CALL,) if call != progress.call_sent else ()
    if not words and (changed or doubt):
        return Move(changed or (messages.AGAIN,), Next.EXCHANGE)
    if doubt and doubt.is_ours:
        return Move((*changed, messages.EXCHANGE, messages.THANKS), Next.LOG)
    if doubt and (doubt.missing or not asked):
        return Move((*changed, *_fill(doubt, now)), Next.ASK)
    return Move((*changed, messages.THANKS), Next.LOG)


def _searching(hand: InHand, draft: Draft, asked: bool, now: Situation) -> Move:
    doubt = draft.doubt
    if hand.fields.focus == "call" or (not hand.fields.words and (doubt or not hand.progress.called)):
        return Move(() if now.is_dupe(draft.qso) else (messages.MY_CALL,), Next.CALL)
    if doubt and doubt.is_ours:
        return Move((messages.EXCHANGE,), Next.LOG)
    if doubt and (doubt.missing or not asked):
        return Move(_fill(doubt, now), Next.ASK)
    had_it = hand.progress.exchange_sent and not is_stale(hand)
    return Move(() if had_it else (messages.EXCHANGE,), Next.LOG)


def _fill(doubt: Doubt, now: Situation) -> tuple[str, ...]:
    """A word too many, or an odd call, is the operator's to look at and not theirs to repeat."""
    return (messages.asking_for(doubt.part, now.rules),) if doubt.part in now.rules.exchange else ()

"""When our side of a QSO follows the station, and when it stays as it was sent."""

from dataclasses import replace

from fieldlog.model.callsign import is_call, resembles_call
from fieldlog.station.entry.calls import are_alike
from fieldlog.station.entry.state import Hold, InHand, Progress, Situation, Stage
from fieldlog.station.logbook.context import Ours

CALL_DUE_SECONDS = 30
# How long each stage outlasts its last key, and what it then becomes.
_LIFE = {
    Stage.HELD: (60, None),
    Stage.WAITING: (CALL_DUE_SECONDS, None),
    Stage.FIXED: (300, Stage.STALE),
}


def to_log(qso: InHand, call: str, now: Situation) -> Ours:
    hold, present = qso.hold, now.ours
    if now.paper_time or (hold and not _is_for(hold, call)):
        return present
    position = hold.ours.position if hold and hold.ours.position.location else present.position
    if hold and hold.stage is not Stage.HELD:
        return replace(hold.ours, position=position)
    return Ours(position, qso.tuning or present.tuning, qso.serial[0] if qso.serial else present.serial)


def claimed_serial(qso: InHand) -> str:
    """The number that no other position should take."""
    if qso.hold and qso.hold.stage is not Stage.HELD:
        return qso.hold.ours.serial
    return qso.serial[0] if qso.serial else ""


def to_key(qso: InHand, call: str, now: Situation) -> Ours:
    return now.ours if is_stale(qso) else to_log(qso, call, now)


def is_stale(qso: InHand) -> bool:
    return bool(qso.hold and qso.hold.stage is Stage.STALE)


def aged(qso: InHand, now: Situation) -> InHand:
    if qso.overheard and qso.fields.empty and now.steady - qso.overheard[1] > CALL_DUE_SECONDS:
        qso = replace(qso, overheard=None)
    if qso.serial and qso.fields.empty and now.steady - qso.serial[1] > CALL_DUE_SECONDS:
        qso = replace(qso, serial=None)
    elif qso.serial and qso.serial[0] == now.last_serial:  # the QSO before it, logged late, has taken it
        qso = replace(qso, serial=(now.ours.serial, now.steady))
    elif not qso.serial and (serial := _held_serial(qso, now)):  # as when the keyer fails in mid-QSO
        qso = replace(qso, serial=serial)
    if not (hold := qso.hold) or hold.stage not in _LIFE:
        return qso
    seconds, after = _LIFE[hold.stage]
    if now.steady - hold.since <= seconds:
        return qso
    if hold.stage is Stage.WAITING:
        return replace(qso, hold=None, progress=Progress())
    return replace(qso, hold=replace(hold, stage=after) if after else None)


def typed(before: InHand, qso: InHand, now: Situation) -> InHand:
    """After any change to the text."""
    hold, fields = qso.hold, qso.fields
    if fields.empty:
        if before.fields.empty:
            return qso
        # A call is often rubbed out whole to put its first letter right.
        keyed = hold and hold.stage is Stage.FIXED and hold.call
        waiting = replace(hold, stage=Stage.WAITING, since=now.steady) if hold and keyed else None
        return InHand(fields, waiting, serial=qso.serial)
    if hold and hold.stage is Stage.STALE and fields.call != before.fields.call and not fields.words:
        qso, hold = let_go(qso), None
    if not hold or (hold.stage is Stage.HELD and not hold.ours.position.location):
        hold = Hold(Stage.HELD, now.ours, "", now.steady)
    # What is added to a finished call may yet turn out to be the next word.
    grown = is_call(fields.call) and fields.call.startswith(hold.call) and not (fields.resumed and hold.call)
    hold = Hold(
        Stage.FIXED if hold.stage is Stage.WAITING else hold.stage,
        hold.ours,
        fields.call if grown else hold.call,
        now.steady,
    )
    tuning = (qso.tuning or now.ours.tuning) if fields.words else None
    began = now.steady if qso.began is None else qso.began
    return replace(qso, hold=hold, tuning=tuning, began=began, serial=_held_serial(qso, now))


def _held_serial(qso: InHand, now: Situation) -> tuple[str, float] | None:
    if qso.serial:
        return qso.serial[0], now.steady
    if not (now.shares_serials and resembles_call(qso.fields.call)) or claimed_serial(qso):
        return None
    # A running station gives its number first, so if theirs is being typed, ours went by the paddle.
    return (now.ours.serial, now.steady) if now.sends_by_hand or (now.running and qso.fields.words) else None


def call_settled(qso: InHand, now: Situation) -> InHand:
    """At the end of a word. In mid-edit, any call can be unlike what it was and what it will be."""
    hold, call = qso.hold, qso.fields.call
    if not call or not (whose := hold.call if hold else qso.progress.call_sent) or whose == call:
        return qso
    if are_alike(whose, call):
        return replace(qso, hold=replace(hold, call=call)) if hold and is_call(call) else qso
    return typed(qso, let_go(qso), now)


def let_go(qso: InHand) -> InHand:
    return InHand(qso.fields)


def fixed(qso: InHand, ours: Ours, now: Situation) -> InHand:
    stage = Stage.WAITING if qso.fields.empty else Stage.FIXED
    return replace(qso, hold=Hold(stage, ours, qso.fields.call, now.steady), serial=None)


def after_cq(qso: InHand) -> InHand:
    """Whoever answers it is not the station on the line."""
    if qso.fields.empty:
        return let_go(qso)
    if qso.hold and qso.hold.stage is not Stage.HELD:
        return replace(qso, hold=replace(qso.hold, stage=Stage.STALE))
    return qso if qso.fields.words else let_go(qso)


def relocated(qso: InHand, now: Situation) -> InHand:
    """A station that has had the location keeps it."""
    if qso.fields.empty:
        return let_go(qso)
    if qso.hold and qso.hold.stage is Stage.HELD:
        return replace(qso, hold=replace(qso.hold, ours=now.ours))
    return qso


def _is_for(hold: Hold, call: str) -> bool:
    """With no call on the line, a further message is for whoever is there now."""
    if hold.stage is Stage.WAITING:
        return False
    return not hold.call or not call or are_alike(hold.call, call)

"""What the entry line amounts to at this moment, for the screen."""

from dataclasses import replace

from fieldlog.model.qso import Exchange
from fieldlog.station.entry import holds, keying, machine, next_call
from fieldlog.station.entry.draft import Draft, draft_of
from fieldlog.station.entry.events import (
    LogQso,
)
from fieldlog.station.entry.missed_enter import before_command, stays_through
from fieldlog.station.entry.state import Situation, Stage, State


class Preview:
    def __init__(self, state: State, now: Situation) -> None:
        self.fields = state.qso.fields
        self.stack = [each.call for each in state.stack]
        self.repeatable = keying.repeatable(state, now)
        self.unwipes = state.wiped[0].fields.call if state.wiped else ""
        self.enter_sends = now.enter_sends
        self.asking = machine.is_asking(state.qso)
        # As it will be once the word that is being typed has ended.
        ended, logged = next_call.end_word(state, now)
        first = next((each.qso for each in logged if isinstance(each, LogQso)), None)
        self.logs_first = first.call if first else ""
        self.may_correct = ended.earlier.fields.call if ended.earlier else ""
        before = first or (draft_of(ended.earlier, now).qso if ended.earlier else None)
        # The QSO before is about to use up the present number.
        if before and (first or not now.enter_sends) and before.sent.serial == now.ours.serial:
            now = replace(now, ours=replace(now.ours, serial=str(int(now.ours.serial) + 1)))
        self.skipped_command = ended.qso.skipped_command
        qso, self.command = before_command(ended.qso, now) or (ended.qso, [])
        self.goes_along = stays_through(qso, self.command, now)
        self.dropped = qso.dropped.fields.call if qso.dropped else ""
        self.carried_as = qso.carrying.call if qso.carrying and qso.carrying.logged_as else ""
        self.draft: Draft = draft_of(qso, now)
        to_key = replace(holds.to_key(ended.qso, self.draft.qso.call, now), tuning=now.ours.tuning)
        self.to_send: Exchange = self.draft.qso.sent if now.paper_time else now.exchange(to_key)
        self.is_fixed = bool(ended.qso.hold and ended.qso.hold.stage is Stage.FIXED)

"""The entry line: it shows the machine the station, and does what the machine asks."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from fieldlog.model.errors import FieldlogError
from fieldlog.model.qso import Exchange, Qso
from fieldlog.station.entry import holds, interrupted, keying, machine, next_call
from fieldlog.station.entry.commands import run_command
from fieldlog.station.entry.draft import Draft, draft_of
from fieldlog.station.entry.events import (
    Edited,
    Effect,
    Event,
    Log,
    MessageKeys,
    RunCommand,
    Say,
    Send,
    Signal,
    Then,
    Typed,
    WentOut,
)
from fieldlog.station.entry.fields import Fields
from fieldlog.station.entry.missed_enter import before_command
from fieldlog.station.entry.state import Ours, Situation, Stage, State, Tuning
from fieldlog.station.radio import messages
from fieldlog.station.radio.messages import Facts
from fieldlog.station.station import Station


class EntryView:
    """The line as it stands, for one drawing of the screen."""

    def __init__(self, state: State, now: Situation) -> None:
        self.fields = state.qso.fields
        self.stack = [each.call for each in state.stack]
        self.repeatable = keying.repeatable(state, now)
        self.unwipes = state.wiped[0].fields.call if state.wiped else ""
        self.enter_sends = now.enter_sends
        self.asking = machine.is_asking(state.qso)
        # As it will be once the word that is being typed has ended.
        ended, logged = next_call.end_word(state, now)
        first = next((each.qso for each in logged if isinstance(each, Log)), None)
        self.logs_first = first.call if first else ""
        self.may_correct = ended.earlier.fields.call if ended.earlier else ""
        before = first or (draft_of(ended.earlier, now).qso if ended.earlier else None)
        # The QSO before is about to use up the present number.
        if before and (first or not now.enter_sends) and before.sent.serial == now.ours.serial:
            now = replace(now, ours=replace(now.ours, serial=str(int(now.ours.serial) + 1)))
        self.skipped_command = ended.qso.skipped_command
        qso, self.command = before_command(ended.qso, now) or (ended.qso, [])
        self.draft: Draft = draft_of(qso, now)
        to_key = replace(holds.to_key(ended.qso, self.draft.qso.call, now), tuning=now.ours.tuning)
        self.to_send: Exchange = self.draft.qso.sent if now.paper_time else now.exchange(to_key)
        self.is_fixed = bool(ended.qso.hold and ended.qso.hold.stage is Stage.FIXED)


class EntryLine:
    def __init__(self, station: Station) -> None:
        self.station = station
        self._paper_time: datetime | None = None
        self._paper_start: datetime | None = None
        self._request = ""
        self._state = State(self._situation().blank())
        self._restored = bool(station.interrupted)  # until a key is pressed
        if station.interrupted:
            self._state, effects = interrupted.restored(station.interrupted, self._situation())
            self._carry_out(effects)

    @property
    def fields(self) -> Fields:
        return self._state.qso.fields

    @property
    def paper_time(self) -> datetime | None:
        """Set while a paper log is being typed in: its last time."""
        return self._paper_time

    def view(self) -> EntryView:
        return EntryView(self._state, self._situation())

    def type(self, character: str) -> None:
        self._handle(Typed(character))

    def edit(self, key: str) -> None:
        self._handle(Edited(key))

    def enter(self, pasted: bool = False) -> None:
        self._handle(Signal.PASTED_ENTER if pasted else Signal.ENTER)

    def log_as_it_stands(self) -> None:
        self._handle(Signal.LOG_AS_IT_STANDS)

    def wipe(self) -> None:
        self._handle(Signal.WIPE)

    def stack(self) -> None:
        self._handle(Signal.STACK)

    def send(self, *keys: str) -> None:
        self.station.transmitter.stop_repeating()
        self._handle(MessageKeys(keys))

    def relocate(self) -> None:
        """The operator has put the location right, which the QSO in hand follows unless it has been sent."""
        self._handle(Signal.RELOCATED)
        self.station.notices.withdraw()

    def use_paper(self, start: datetime | None) -> None:
        if not self.fields.empty:
            raise FieldlogError("Log or wipe the QSO in hand first.")
        self._paper_time = self._paper_start = start
        self.station.use_paper(bool(start))
        self._state = State(self._situation().blank())

    def return_to_run(self) -> None:
        self.station.return_to_run()
        self._handle(Signal.BACK_TO_RUN)

    def take_request(self) -> str:
        """The form that a typed command has asked for, if any."""
        request, self._request = self._request, ""
        return request

    def repeat_cq(self) -> None:
        if self.station.transmitter.repeating:
            self.station.transmitter.stop_repeating()
            return
        self.send(messages.CQ)
        if not self._paper_time:
            self.station.transmitter.start_repeating()

    def tick(self) -> None:
        transmitter = self.station.transmitter
        if self._restored and not self.station.interrupted:
            self._withdraw_restored()
        self._handle(Signal.TICK)
        if transmitter.cq_is_due():
            with transmitter.still_repeating():
                self.send(messages.CQ)

    def stop(self) -> None:
        if self.station.transmitter.busy:
            self._handle(Signal.STOPPED)
        if not self.station.transmitter.stop():
            self.station.notices.say(
                "This keyer cannot be stopped; it will finish what it has been given.", "warn"
            )

    def _withdraw_restored(self) -> None:
        """The mirror has brought back later QSOs."""
        self._restored = False
        self._state = replace(self._state, qso=self._situation().blank(), wiped=None)
        self.station.note_in_hand({})

    def _handle(self, event: Event) -> None:
        before, now = self._state, self._situation()
        self._state, effects = machine.step(before, event, now)
        if event is not Signal.TICK:
            self._restored = False
        if (unlogged := interrupted.worth_saving(self._state)) != interrupted.worth_saving(before):
            self.station.note_in_hand(interrupted.saved(unlogged, now))
        self._carry_out(effects)

    def _carry_out(self, effects: Sequence[Effect]) -> None:
        """A keyer's error must not cost the QSO, so every effect has its turn before it is raised."""
        failure = None
        for effect in effects:
            try:
                self._do(effect)
            except Exception as error:
                failure = failure or error
        if failure:
            raise failure

    def _do(self, effect: Effect) -> None:
        station = self.station
        match effect:
            case Send(keys, call, exchange):
                station.send(keys, Facts(station.rules.call_of(station.book.entry), call, exchange))
                self._handle(WentOut(effect))
            case Log(qso, at):
                station.log(qso, at)
                self._paper_time = self._paper_time and qso.time
            case RunCommand(words):
                try:
                    self._request = run_command(station, words)
                except FieldlogError:
                    self._handle(Signal.COMMAND_REFUSED)
                    raise
                self._handle(Signal.COMMAND_DONE)
            case Say(text, tone):
                station.notices.say(text, tone)
            case Then(event):
                self._handle(event)

    def _situation(self) -> Situation:
        station = self.station
        radio, book = station.radio, station.book
        return Situation(
            rules=station.rules,
            steady=station.clock.steady(),
            now=station.clock.now(),
            time_source=station.clock.source,
            ours=Ours(station.position(), Tuning(radio.band, radio.hz, radio.mode), str(book.serials.next)),
            name=book.entry.name,
            operator=station.operator,
            satellite=station.satellite,
            running=station.running,
            enter_sends=(
                station.preferences.current.enter_sends_message
                and station.transmitter.can_send
                and not self._paper_time
            ),
            paper_time=self._paper_time,
            paper_start=self._paper_start,
            known=lambda call: station.callers.about(call).known,
            is_dupe=self._is_dupe,
            logged=book.log.current,
            carries=station.carried_by,
        )

    def _is_dupe(self, qso: Qso) -> bool:
        return all(row.dupe for row in self.station.book.preview(qso))

"""The entry line: it shows the machine the station, and does what the machine asks."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from fieldlog.model.errors import FieldlogError
from fieldlog.model.mode import Mode
from fieldlog.model.qso import Exchange
from fieldlog.station.entry import holds, interrupted, machine
from fieldlog.station.entry.commands import Commands
from fieldlog.station.entry.draft import call_words
from fieldlog.station.entry.events import (
    Edited,
    Effect,
    Event,
    Found,
    LogQso,
    MessageKeys,
    MoveOn,
    RunCommand,
    Say,
    Send,
    Signal,
    Then,
    Typed,
    WentOut,
)
from fieldlog.station.entry.fields import Fields
from fieldlog.station.entry.heard import HeardCalls
from fieldlog.station.entry.preview import Preview
from fieldlog.station.entry.state import Carried, Situation, State
from fieldlog.station.entry.surroundings import Surroundings
from fieldlog.station.logbook.recorder import Recorder
from fieldlog.station.logbook.saved_state import SavedState
from fieldlog.station.notices import Notices
from fieldlog.station.radio import messages
from fieldlog.station.radio.messages import Facts
from fieldlog.station.radio.skeds import Sked
from fieldlog.station.radio.transmitter import Transmitter


class EntryLine:
    def __init__(
        self,
        surroundings: Surroundings,
        commands: Commands,
        transmitter: Transmitter,
        recorder: Recorder,
        saved: SavedState,
        notices: Notices,
    ) -> None:
        self._surroundings, self._commands, self._transmitter = surroundings, commands, transmitter
        self._recorder, self._saved, self._notices = recorder, saved, notices
        self._paper_time: datetime | None = None
        self._paper_start: datetime | None = None
        self._request = ""
        self.heard = HeardCalls(transmitter.run)
        self._state = State(self._situation().blank())
        self._restored = bool(saved.interrupted)  # until a key is pressed
        if saved.interrupted:
            self._state, effects = interrupted.restored(saved.interrupted, self._situation())
            surroundings.note_keyed(saved.interrupted["serial"])
            self._carry_out(effects)

    @property
    def fields(self) -> Fields:
        return self._state.qso.fields

    @property
    def paper_time(self) -> datetime | None:
        """Set while a paper log is being typed in: its last time."""
        return self._paper_time

    def preview(self) -> Preview:
        return Preview(self._state, self._situation())

    def type(self, character: str) -> None:
        self._handle(Typed(character))

    def edit(self, key: str) -> None:
        self._handle(Edited(key))

    def enter(self, pasted: bool = False) -> None:
        self._handle(Signal.PASTED_ENTER if pasted else Signal.ENTER)

    def log_as_it_stands(self) -> None:
        self._handle(Signal.LOG_AS_IT_STANDS)

    def next_band(self) -> None:
        self._commands.tuner.check_can_move()
        self._notices.clear()
        self._handle(Signal.NEXT_BAND)
        self._saved.save(at_once=True)

    def next_rig(self) -> None:
        self._commands.tuner.next_rig()
        self._saved.save(at_once=True)

    def keep_sked(self, sked: Sked) -> None:
        if not self.fields.empty:
            raise FieldlogError("Log or wipe the QSO in hand first.")
        self._commands.tuner.go_to_sked(sked)
        self._handle(Carried(sked.call, Exchange()))

    def go_to_station(self, call: str, hz: int, mode: Mode) -> None:
        """A call that is only being listened to or called gives way. A QSO that has begun does not."""
        qso = self._state.qso
        exchange = set(qso.fields.words) - set(call_words(qso.fields, self._situation().rules))
        has_begun = exchange or qso.progress.exchange_sent or qso.question or qso.carrying
        self._commands.tuner.check_is_live()
        if self._state.earlier or (not qso.fields.empty and (has_begun or self._transmitter.run.running)):
            raise FieldlogError("Log or wipe the QSO in hand first.")
        self._commands.tuner.go_to_station(call, hz, mode)
        self._handle(Found(call))
        self._saved.save(at_once=True)

    def wipe(self) -> None:
        self._handle(Signal.WIPE)

    def stack(self) -> None:
        self._handle(Signal.STACK)

    def send(self, *keys: str) -> None:
        self._transmitter.stop_repeating()
        self._handle(MessageKeys(keys))

    def relocate(self) -> None:
        """The operator has put the location right, which the QSO in hand follows unless it has been sent."""
        self._handle(Signal.RELOCATED)
        self._notices.withdraw()

    def use_paper(self, start: datetime | None) -> None:
        if not self.fields.empty:
            raise FieldlogError("Log or wipe the QSO in hand first.")
        self._paper_time = self._paper_start = start
        self._commands.use_paper(bool(start))
        self._state = State(self._situation().blank())

    def return_to_run(self) -> None:
        self._commands.tuner.return_to_run()
        self._handle(Signal.BACK_TO_RUN)

    def take_request(self) -> str:
        """The prompt that a typed command has asked for, if any."""
        request, self._request = self._request, ""
        return request

    def repeat_cq(self) -> None:
        if self._transmitter.repeating:
            self._transmitter.stop_repeating()
            return
        self.send(messages.CQ)
        if not self._paper_time:
            self._transmitter.start_repeating()

    def tick(self) -> None:
        transmitter = self._transmitter
        if self._restored and not self._saved.interrupted:
            self._withdraw_restored()
        self._handle(Signal.TICK)
        if transmitter.cq_is_due():
            with transmitter.still_repeating():
                self.send(messages.CQ)

    def stop(self) -> None:
        if self._transmitter.busy:
            self._handle(Signal.STOPPED)
        if not self._transmitter.stop():
            self._notices.say("This keyer cannot be stopped; it will finish what it has been given.", "warn")

    def _withdraw_restored(self) -> None:
        """The mirror has brought back later QSOs."""
        self._restored = False
        self._state = replace(self._state, qso=self._situation().blank(), wiped=None)
        self._saved.note_in_hand({})

    def _handle(self, event: Event) -> None:
        before, now = self._state, self._situation()
        self._state, effects = machine.step(before, event, now)
        if event is not Signal.TICK:
            self._restored = False
        if (unlogged := interrupted.worth_saving(self._state)) != interrupted.worth_saving(before):
            self._saved.note_in_hand(interrupted.saved(unlogged, now))
        in_hand = filter(None, [self._state.qso, self._state.earlier])
        self._surroundings.hold_serial(map(holds.claimed_serial, in_hand))
        was_typed = isinstance(event, Typed | Edited) and not self._paper_time
        self.heard.follow(
            [self.fields.call, *call_words(self.fields, now.rules)][-1], now.ours.tuning, was_typed
        )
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
        match effect:
            case Send(keys, call, exchange):
                self._transmitter.send(
                    keys,
                    Facts(self._surroundings.own_call, call, exchange, effect.their_location, effect.parts),
                )
                if "serial" in self._transmitter.carried_by(keys):
                    self._surroundings.note_keyed(exchange.serial)
                self._handle(WentOut(effect))
            case MoveOn(station):
                if moved := self._commands.tuner.move_on(station):
                    self._handle(moved)
            case LogQso(qso, at, after_a_move):
                self._recorder.log(qso, at, on_the_run=not after_a_move)
                self.heard.note_logged(qso)
                self._paper_time = self._paper_time and qso.time
            case RunCommand(words):
                try:
                    self._request = self._commands.run(words)
                    if not self._request:
                        self._saved.save(at_once=True)
                except FieldlogError:
                    self._handle(Signal.COMMAND_REFUSED)
                    raise
                self._handle(Signal.COMMAND_DONE)
            case Say(text, tone):
                self._notices.say(text, tone)
            case Then(event):
                self._handle(event)

    def _situation(self) -> Situation:
        return self._surroundings.situation(self._paper_time, self._paper_start)

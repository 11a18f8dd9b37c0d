"""Every change of band, frequency, mode or radio that the operator asks for."""

from dataclasses import replace

from fieldlog.model.band import BANDS, band_labels, band_spoken, show_frequency
from fieldlog.model.errors import FieldlogError
from fieldlog.model.mode import Mode
from fieldlog.model.qso import Exchange
from fieldlog.station.entry.command_words import Tune
from fieldlog.station.entry.needs import Need, Needs
from fieldlog.station.entry.state import Carried
from fieldlog.station.logbook.context import QsoContext
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.notices import Notices
from fieldlog.station.radio.band_plan import usual_mode
from fieldlog.station.radio.radio import Radio
from fieldlog.station.radio.routes import UNKNOWN_RADIO
from fieldlog.station.radio.skeds import Sked
from fieldlog.station.radio.transmitter import Transmitter


class Tuner:
    def __init__(
        self, logbook: LiveLog, context: QsoContext, transmitter: Transmitter, needs: Needs, notices: Notices
    ) -> None:
        self._logbook, self._context, self._transmitter = logbook, context, transmitter
        self._needs, self._notices = needs, notices

    @property
    def _radio(self) -> Radio:
        return self._context.radio

    def tune(self, tune: Tune) -> None:
        radio, before = self._radio, self._radio.tuning
        if tune.word and not (tune.band or tune.hz):
            raise FieldlogError(f"{tune.word} is not in an amateur band, in kHz or MHz.")
        self._fall_silent()
        if tune.band:
            radio.go_to(tune.band, tune.mode, tune.mode_word)
        elif tune.hz:
            radio.tune(tune.hz, tune.mode, tune.mode_word)
        elif tune.mode:
            radio.set_mode(tune.mode, tune.mode_word)
        after = radio.tuning
        if delay := self._delay():
            self._notices.say(delay, "warn")
        elif radio.route.radio is UNKNOWN_RADIO and after.radio != before.radio:
            self._notices.say(
                f"On {self._describe()}: no rig has that band. \\ goes back to the rig.", "warn"
            )
        elif not tune.mode and after.mode is not before.mode:
            by_plan = tune.hz and usual_mode(tune.hz, before.mode, has_cat=False) is after.mode
            why = ", as is usual there" if by_plan else ""
            self._notices.say(f"The mode is now {radio.mode}{why}.", "warn")

    def check_is_live(self) -> None:
        if self._context.on_paper:
            raise FieldlogError("A paper log has no rig. The menu, Ctrl+P, ends it.")

    def next_rig(self) -> None:
        self.check_is_live()
        self._fall_silent()
        self._radio.next_rig()
        self._notices.say(f"On {self._describe()}.", "good")

    def return_to_run(self) -> None:
        run, radio = self._transmitter.run, self._radio
        if not run.frequency:
            raise FieldlogError("There is no run frequency yet: it is where you last called CQ.")
        self._fall_silent()
        radio.return_to(run.frequency)
        run.running = True
        self._notices.say(f"Running on {radio.tuning.where} {radio.mode}.", "good")

    def check_can_move(self) -> None:
        if self._context.on_paper:
            raise FieldlogError("A paper log's bands are typed, as 70CM and Enter.")
        if not (self._logbook.rules.is_vhf or self._logbook.entry.bands):
            raise FieldlogError("To move a station to the next band, give your bands under Entry details.")

    def move_on(self, station: Carried | None) -> Carried | None:
        """To the next band that it is needed on. None is the last station worked, and no band to go to."""
        last = self._logbook.last_qso
        if last and not station:
            station = Carried(last.call, Exchange(location=last.received.location))
        if not station:
            raise FieldlogError("There is nobody to move yet. Down logs a QSO and goes to the next band.")
        logged_as = last.id if last and last.call == station.call else ""
        station = replace(station, began_in=station.began_in or self._radio.mode, logged_as=logged_as)
        need = self._needs.of(station.call, station.exchange.location)
        if not (band := self._needs.next_band(need, station)):
            self._notices.say(self._nowhere_to_go(need), "good")
            return None
        rules = (self._logbook.other_rules if band in need.alongside else None) or self._logbook.rules
        only_mode = next(iter(rules.modes)) if len(rules.modes) == 1 and band in rules.bands else None
        if band != self._radio.band or only_mode not in (None, self._radio.mode):
            last_there = self._radio.last_on(band)
            self._fall_silent()
            self._radio.go_to(BANDS[band], only_mode or (last_there.mode if last_there else None))
        station = replace(station, tried=station.tried | {band})
        after = self._needs.next_band(need, station)
        then = f"Down logs it and goes to {band_spoken(after)}." if after else "It is the last band."
        delay = self._delay()
        self._notices.say(
            f"{station.call} on {self._describe()}. {delay or then}", "warn" if delay else "good"
        )
        return station

    def _nowhere_to_go(self, need: Need) -> str:
        other = self._logbook.other_rules
        done = "has no other band to try" if need.bands else "is worked on all your bands from here"
        if other and need.alongside:
            return (
                f"{need.call} {done}, but for {other.short_name} is needed on {band_labels(need.alongside)}."
            )
        more = "" if self._needs.are_known else " Entry details, in the menu, takes your bands."
        return f"{need.call} {done}.{more}"

    def go_to_sked(self, sked: Sked) -> None:
        mode = Mode(sked.mode) if sked.mode else None
        self._fall_silent()
        if sked.hz:
            self._radio.tune(sked.hz, mode)
        else:
            self._radio.go_to(BANDS[sked.band], mode)
        delay = self._delay()
        self._notices.say(f"{sked.call} on {self._describe()}. {delay}".rstrip(), "warn" if delay else "good")

    def go_to_station(self, call: str, hz: int, mode: Mode) -> None:
        """To search and pounce, leaving a way back."""
        radio, run = self._radio, self._transmitter.run
        if radio.rig and not radio.rig.live:
            raise FieldlogError(f"The rig is not answering, so it was not tuned to {show_frequency(hz)}.")
        if self._delay():
            raise FieldlogError(
                "The rig cannot be stopped, so it was not tuned; try again when it has finished."
            )
        if run.running and radio.hz and not (radio.is_guess or run.frequency.get("cq")):
            run.frequency = radio.tuning.state()
        back = " Ctrl+X goes back." if run.running and run.frequency else ""
        self._transmitter.stop()
        radio.tune(hz, mode)
        run.running = False
        if not radio.rig:
            self._notices.say(f"Tune the radio to {self._describe()} for {call}.{back}", "warn")
        else:
            self._notices.say(f"{call} on {self._describe()}.{back}", "good")

    def _delay(self) -> str:
        """Why the rig is not going there at once."""
        if (rig := self._radio.rig) and rig.live and rig.cw.sounding and not rig.can_stop:
            return "The rig cannot be stopped, and will be tuned once it has finished sending."
        return ""

    def _describe(self) -> str:
        tuning, transverter = self._radio.tuning, self._radio.route.transverter
        via = f"via {show_frequency(tuning.hz - transverter.offset_hz)}" if transverter else ""
        return " ".join(filter(None, (tuning.where, tuning.mode, tuning.radio, via)))

    def _fall_silent(self) -> None:
        """The rest of a message must not go out on somebody else's frequency, nor beside another radio."""
        if self._radio.tuning.radio and self._transmitter.busy:
            self._transmitter.stop()

"""The frequency and mode that a QSO is logged with, and the radio: a rig's, or else as they were typed."""

from typing import Any

from fieldlog.devices.rigs.driver import RigReading
from fieldlog.devices.rigs.rig import Rig
from fieldlog.model.band import BANDS, KHZ, Band, band_at
from fieldlog.model.errors import FieldlogError
from fieldlog.model.mode import Mode
from fieldlog.scoring.rules import Rules
from fieldlog.station.equipment import Devices, Equipment, Transceiver
from fieldlog.station.radio import band_plan, routes
from fieldlog.station.radio.routes import UNKNOWN_RADIO, Route
from fieldlog.station.radio.tuning import BandMemory, Tuning, mode_of_rig

_SHIFT_HZ = 3 * KHZ  # WSJT-X moves a rig by less than this


class Radio:
    def __init__(self, rules: Rules, devices: Devices, state: dict[str, Any]) -> None:
        vhf = "20m" not in rules.bands
        first_band = next((band for band in ("20m", "2m", *BANDS) if band in rules.bands), "20m")
        first_mode = Mode.FM if vhf and Mode.FM in rules.modes else next(iter(rules.modes))
        self._devices, self._is_vhf = devices, rules.is_vhf
        self.band, self.hz, self.mode, self.is_guess = first_band, 0, first_mode, True
        self._label = ""
        self._route = Route(UNKNOWN_RADIO)
        self._routed_by: Equipment | None = None
        self._unconfirmed = self._was_typed = False  # the rig has yet to show that it is on this band
        self._idle_at: dict[str, int] = {}  # the dial of each rig that is not in use
        self.resume(state)

    @property
    def route(self) -> Route:
        if self._routed_by is not self._equipment:
            self._reroute()
        return self._route

    @property
    def rig(self) -> Rig | None:
        return self.route.radio.rig

    @property
    def tuning(self) -> Tuning:
        label = self._label_of(self.route) or self._label  # which is kept until the devices have been made
        return Tuning(self.band, self.hz, self.mode, label)

    @property
    def _equipment(self) -> Equipment:
        return self._devices.current

    # Across a restart.

    def resume(self, state: dict[str, Any]) -> None:
        """No rig is told."""
        self.band, self.hz = state.get("band", self.band), state.get("hz", self.hz)
        self.mode, self.is_guess = Mode(state.get("mode", self.mode)), state.get("is_guess", self.is_guess)
        self._label, self._routed_by = state.get("radio", ""), None
        self._memory = BandMemory(state.get("left", []))
        # The transverter that each rig was last on, by its frequency on the air. The latest rig is last.
        self._last_via: dict[str, int] = dict(state.get("via", []))

    def state(self) -> dict[str, Any]:
        tuning, via = self.tuning.state(), [list(each) for each in self._last_via.items()]
        return tuning | {"is_guess": self.is_guess, "left": self._memory.state(), "via": via}

    def _reroute(self) -> None:
        """The devices have changed, or have only now been made."""
        equipment = self._routed_by = self._equipment
        if not equipment.radios:
            self._route = Route(UNKNOWN_RADIO)
        elif self.is_guess or not self.band:
            self._take(Route(routes.first_radio(equipment)))
        else:
            self._take(routes.route_back_to(equipment, Tuning(self.band, self.hz, self.mode, self._label)))
            self._unconfirmed = True

    # What the rigs say.

    def follow_rig(self) -> str:
        """It gives a warning if the rig has not gone where it was asked to."""
        if not (rig := self.rig):
            self._rejoin_a_rig()
            return ""
        reading, radio, was = _reading_of(rig), self._route.radio, self.tuning
        # The refusal is looked at second: a reading that is made after it never comes without it.
        refused = self._unconfirmed and was.hz and rig.refused_hz == was.hz - self._route.offset_hz
        if not reading:
            return ""
        route = routes.route_of_dial(radio, reading.hz, self._route.transverter, self._equipment)
        band = band_at(hz := reading.hz + route.offset_hz)
        elsewhere = self._unconfirmed and was.band != (band.name if band else "")
        lacks = elsewhere and was.band and not (self._route.transverter or routes.tunes(radio, was.band))
        warn, self._unconfirmed, self._was_typed = self._was_typed, False, False
        if lacks or (refused and (elsewhere or self._is_vhf)):
            self._take(Route(UNKNOWN_RADIO))
            why = "would not go to" if refused else "does not have"
            return f"The rig {why} {was.where}, so that is logged by hand. \\ goes back to the rig."
        self._take(route)
        self._move(band.name if band else "", hz, self._mode_of(rig, reading))
        if refused or (elsewhere and warn):
            return f"The rig did not go to {was.where}: QSOs are logged on {self.tuning.where}."
        return ""

    def _mode_of(self, rig: Rig, reading: RigReading) -> Mode:
        return mode_of_rig(reading.mode, rig.has_data_mode, self.mode)

    @property
    def untuned(self) -> Tuning | None:
        """Where the rig was told to put its dial, if it has not answered since."""
        if not (self._was_typed and (rig := self.rig) and not rig.live):
            return None
        return Tuning(self.band, self.hz and self.hz - self._route.offset_hz, self.mode)

    def moved_rig(self) -> tuple[Transceiver, int] | None:
        """One that has been tuned while another radio was in use, and its dial."""
        for radio in self._equipment.radios:
            reading = _reading_of(radio.rig) if radio.rig and radio is not self.route.radio else None
            if reading and abs(reading.hz - self._idle_at.setdefault(radio.name, reading.hz)) > _SHIFT_HZ:
                return radio, reading.hz
        return None

    def _rejoin_a_rig(self) -> None:
        """Its own dial has been turned to the band that it was thought to lack."""
        moved = self.moved_rig()
        if moved and self._route.radio is UNKNOWN_RADIO and band_at(moved[1]) == BANDS.get(self.band):
            self._take(Route(moved[0]))

    # What the operator asks for.

    def tune(self, hz: int, mode: Mode | None = None, word: str = "") -> None:
        """With no `mode`, it is the one usual there. `word` is what was typed, which may name a sideband."""
        band = band_at(hz)
        name = band.name if band else ""
        route = self._route_to(name, hz, mode or band_plan.usual_mode(hz, self.mode, has_cat=True))
        usual = band_plan.usual_mode(hz, self._mode_on(route, name), bool(route.radio.rig))
        self._go(route, Tuning(name, hz, mode or usual), bool(mode), word)

    def go_to(self, band: Band, mode: Mode | None = None, word: str = "") -> None:
        """To the frequency last used there, or else the calling one. On HF the mode goes along."""
        stays = self._route_to(band.name, 0, self.mode).radio is self.route.radio
        goes_along = not self._is_vhf and stays and self.mode is not Mode.FM
        wanted = mode or (self.mode if goes_along else None)
        last = self.last_on(band.name, wanted)
        if last and last.hz:
            self.tune(last.hz, mode or (None if goes_along else last.mode), word)
            return
        wanted = wanted or (last.mode if last else None)
        route = self._route_to(band.name, 0, wanted)
        by_hand = not route.radio.rig and bool(self._label_of(route))
        chosen = wanted or band_plan.first_mode(band, self._mode_on(route, band.name), by_hand)
        chosen = Mode.SSB if route.transverter and not wanted and chosen is Mode.FM else chosen
        hz = band_plan.calling_hz(band, chosen)
        if (transverter := route.transverter) and not transverter.tunes_well_to(hz):
            other = self._route_to(band.name, hz, chosen)
            if chosen is Mode.FM and not other.transverter:
                route = other
            else:
                hz = round(transverter.air_hz, -6) + 100 * KHZ
        is_tuned = route.radio.rig and route.radio.rig.live
        self._go(
            route, Tuning(band.name, hz if is_tuned or route.transverter else 0, chosen), bool(mode), word
        )

    def last_on(self, band: str, mode: Mode | None = None) -> Tuning | None:
        return self._memory.last_on(band, mode, None if self.is_guess else self.tuning)

    def return_to(self, state: dict[str, Any]) -> None:
        """To what `Tuning.state` once gave."""
        tuning = Tuning(state["band"], state["hz"], Mode(state["mode"]), state.get("radio", ""))
        route = routes.route_back_to(self._equipment, tuning)
        if route.radio.rig and not route.radio.rig.live:
            raise FieldlogError("The rig is not answering, so it was not tuned.")
        self._go(route, tuning, sets_mode=True)

    def set_mode(self, mode: Mode, word: str = "") -> None:
        if self.is_guess:
            self.mode = mode
        elif self.band and self._route_to(self.band, self.hz, mode) != self.route and self._shares_its_band():
            self.go_to(BANDS[self.band], mode, word)
            return
        else:
            self._move(self.band, self.hz, mode)
        if self.rig:
            self.rig.set_mode(self.tuning.rig_mode(word))

    def next_rig(self) -> None:
        """The one whose dial was turned, or the last that was in use, or else the next. None is tuned."""
        rigs, present = [radio for radio in self._equipment.radios if radio.rig], self.route.radio
        if not rigs:
            raise FieldlogError("No rig is set up; see Devices in the menu, Ctrl+P.")
        if moved := self.moved_rig():
            order = [moved[0]]
        elif present in rigs:
            order = rigs[(at := rigs.index(present) + 1) :] + rigs[:at]
        else:
            used = [radio for name in reversed(self._last_via) for radio in rigs if radio.name == name]
            order = used + rigs
        if not (radio := next((each for each in order if each.rig and each.rig.live), None)):
            raise FieldlogError("The rig is not answering.")
        last = (
            each for each in self._equipment.transverters if each.air_hz == self._last_via.get(radio.name)
        )
        self._take(Route(radio, next(last, None)))
        self._unconfirmed = False
        self.follow_rig()

    def _shares_its_band(self) -> bool:
        return any(self.band in radio.bands and not radio.rig for radio in self._equipment.radios)

    def _route_to(self, band: str, hz: int, mode: Mode | None) -> Route:
        present = self.route if band == self.band else Route(UNKNOWN_RADIO)
        route = routes.route_to(self._equipment, band, hz, mode is Mode.FM, present)
        # A rig that is on a band has it, whatever its model is said to have.
        is_there = present.radio.rig and not present.transverter and not self.is_guess
        return present if route.radio is UNKNOWN_RADIO and is_there else route

    def _mode_on(self, route: Route, band: str) -> Mode:
        """What that radio is set to, as far as is known."""
        rig = route.radio.rig
        if route.radio is self.route.radio and (rig or band == self.band or not self._label):
            return self.mode
        if rig and (reading := _reading_of(rig)):
            return self._mode_of(rig, reading)
        return last.mode if (last := self.last_on(band)) else self.mode

    def _go(self, route: Route, to: Tuning, sets_mode: bool, word: str = "") -> None:
        """A rig is told the mode only if that was typed, or has to change."""
        was = self.tuning.rig_mode() if route.radio is self.route.radio else None
        self._take(route)
        self._move(to.band, to.hz, to.mode)
        self._idle_at.clear()
        if rig := route.radio.rig:
            mode = self.tuning.rig_mode(word)
            self._unconfirmed = self._was_typed = True
            if to.hz:
                rig.tune(to.hz - route.offset_hz, mode if sets_mode or self._is_vhf or mode != was else None)
            elif sets_mode:
                rig.set_mode(mode)

    def _take(self, route: Route) -> None:
        if route.radio is not self._route.radio:
            self._idle_at.clear()
        self._route, self._label = route, self._label_of(route)
        if route.radio.rig:
            self._last_via.pop(route.radio.name, None)
            self._last_via[route.radio.name] = route.transverter.air_hz if route.transverter else 0

    def _label_of(self, route: Route) -> str:
        return routes.label_of(route.radio, self._equipment)

    def _move(self, band: str, hz: int, mode: Mode) -> None:
        if not self.is_guess:
            self._memory.note_move(Tuning(self.band, self.hz, self.mode), Tuning(band, hz, mode))
        self.band, self.hz, self.mode, self.is_guess = band, hz, mode, False


def _reading_of(rig: Rig) -> RigReading | None:
    return rig.reading if rig.live else None

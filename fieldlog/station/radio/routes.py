"""Which radio, and which transverter, puts a signal on a band."""

from collections.abc import Iterator
from dataclasses import dataclass

from fieldlog.devices.radio_specs import Transverter
from fieldlog.model.band import band_at
from fieldlog.model.mode import Mode
from fieldlog.model.qso import BY_HAND
from fieldlog.station.equipment import Equipment, Transceiver
from fieldlog.station.radio.tuning import Tuning

UNKNOWN_RADIO = Transceiver()  # on a band that none of the operator's own has


@dataclass(frozen=True, slots=True)
class Route:
    radio: Transceiver
    transverter: Transverter | None = None

    @property
    def offset_hz(self) -> int:
        return self.transverter.offset_hz if self.transverter else 0


def label_of(radio: Transceiver, equipment: Equipment) -> str:
    """As the screen and the log have it. With no rig at all, being by hand goes without saying."""
    by_hand = not radio.rig and (equipment.rigs or radio.name)
    return f"{radio.name} {BY_HAND}".strip() if by_hand else radio.name


def first_radio(equipment: Equipment) -> Transceiver:
    return next((radio for radio in equipment.radios if radio.rig or not radio.bands), UNKNOWN_RADIO)


def tunes(radio: Transceiver, band: str) -> bool:
    """With no transverter, as far as is known."""
    return band in radio.bands if radio.bands else not radio.rig or band in radio.rig.bands


def transverters_of(radio: Transceiver, equipment: Equipment) -> list[Transverter]:
    return [each for each in equipment.transverters if _driver_of(each, equipment) is radio]


def _driver_of(transverter: Transverter, equipment: Equipment) -> Transceiver | None:
    with_cat = [radio for radio in equipment.radios if radio.rig]
    candidates = (
        *(radio for radio in with_cat if transverter.band in radio.bands),
        *(radio for radio in with_cat if tunes(radio, transverter.dial_band)),
        *(radio for radio in with_cat if radio.rig and transverter.dial_band in radio.rig.bands),
        *with_cat,
    )
    return next(iter(candidates), None)


def _routes(equipment: Equipment, band: str, hz: int) -> Iterator[Route]:
    """Every way there, the likeliest first. `hz` is 0 for anywhere in the band."""
    converters = [each for each in equipment.transverters if each.band == band]
    for each in converters:
        if (not hz or each.reaches(hz)) and (radio := _driver_of(each, equipment)):
            yield Route(radio, each)
    for radio in sorted(equipment.radios, key=lambda radio: (not radio.bands, not radio.rig)):
        if tunes(radio, band):
            yield Route(radio)


def route_to(equipment: Equipment, band: str, hz: int, is_fm: bool, present: Route) -> Route:
    """`present` is kept if it serves, so a caller passes it only within a band."""
    routes = list(_routes(equipment, band, hz))
    by_hand = [route for route in routes if route.radio.bands and not route.radio.rig]
    # Where a radio with no CAT shares a band with a rig that was given it too, it is the one for FM.
    if is_fm and by_hand:
        return by_hand[0]
    if present.radio.rig and present in routes:
        return present
    return routes[0] if routes else Route(UNKNOWN_RADIO)


def route_back_to(equipment: Equipment, tuning: Tuning) -> Route:
    """By the radio that it names, if that is still there."""
    usual = route_to(equipment, tuning.band, tuning.hz, tuning.mode is Mode.FM, Route(UNKNOWN_RADIO))
    if tuning.radio.endswith(BY_HAND) and usual.radio.rig:
        by_hand = (each for each in equipment.radios if tuning.band in each.bands and not each.rig)
        return Route(next(by_hand, UNKNOWN_RADIO))
    if not (
        radio := next((each for each in equipment.radios if each.rig and each.name == tuning.radio), None)
    ):
        return usual
    return Route(
        radio, next((each for each in transverters_of(radio, equipment) if each.reaches(tuning.hz)), None)
    )


def route_of_dial(radio: Transceiver, dial_hz: int, last: Transverter | None, equipment: Equipment) -> Route:
    """Only the operator knows which of several transverters on one IF is switched in: the `last` chosen."""
    possible = [each for each in transverters_of(radio, equipment) if each.takes(dial_hz)]
    if last in possible:
        return Route(radio, last)
    band = band_at(dial_hz)
    only_an_if = not band or (radio.bands and band.name not in radio.bands)
    return Route(radio, possible[0] if possible and only_an_if else None)

"""The devices that are in use, started and stopped together."""

import threading
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field

from fieldlog.devices.gps.receiver import Receiver
from fieldlog.devices.keyers.keyer import Keyer
from fieldlog.devices.keyers.voice import VoiceKeyer
from fieldlog.devices.link import Link
from fieldlog.devices.radio_specs import Transverter
from fieldlog.devices.rigs.rig import Rig
from fieldlog.devices.rotator import Rotator
from fieldlog.devices.wsjtx.listener import Wsjtx
from fieldlog.model.band import band_labels


@dataclass(frozen=True, slots=True)
class Transceiver:
    """One radio, and what sends through it."""

    rig: Rig | None = None  # None with no CAT
    keyer: Keyer | None = None
    voice: VoiceKeyer | None = None
    name: str = ""
    bands: tuple[str, ...] = ()  # as the operator gave them

    @property
    def title(self) -> str:
        return self.name or f"the radio for {band_labels(self.bands) or 'other bands'}"

    @property
    def devices(self) -> tuple[object, ...]:
        return self.rig, self.keyer, self.voice

    @property
    def busy(self) -> bool:
        return bool((self.keyer and self.keyer.cw.busy) or (self.voice and self.voice.busy))

    def stop_sending(self) -> None:
        for device in (self.keyer, self.voice):
            if device:
                device.stop()
        if self.rig:
            self.rig.set_ptt(False)


@dataclass(frozen=True, slots=True)
class Equipment:
    gps: Receiver | None = None
    radios: tuple[Transceiver, ...] = ()
    transverters: tuple[Transverter, ...] = ()
    wsjtx: Wsjtx | None = None
    rotator: Rotator | None = None
    made_from: Mapping[Hashable, Link] = field(default_factory=dict)  # each device, by all that defines it

    @property
    def rigs(self) -> list[Rig]:
        return [radio.rig for radio in self.radios if radio.rig]

    @property
    def keyers(self) -> list[Keyer]:
        return [radio.keyer for radio in self.radios if radio.keyer]

    @property
    def links(self) -> list[Link]:
        """In the order to close them: whatever transmits, before the rig that it transmits through."""
        keyers = [keyer for keyer in self.keyers if keyer not in self.rigs]
        voices = [radio.voice for radio in self.radios]
        devices = (*voices, *keyers, *reversed(self.rigs), self.rotator, self.wsjtx, self.gps)
        return list(dict.fromkeys(device for device in devices if isinstance(device, Link)))

    def owner_of(self, link: Link) -> str:
        """The radio's name, where there are several to tell apart."""
        names = (radio.name for radio in self.radios if link in radio.devices)
        return next(names, "") if len(self.rigs) > 1 else ""

    def start(self) -> None:
        for link in reversed(self.links):
            link.start()

    def stop_sending(self) -> None:
        for radio in self.radios:
            radio.stop_sending()

    def close(self) -> None:
        self.stop_sending()
        for link in self.links:
            link.close()


class Devices:
    """The equipment that is in use, which changes with the settings."""

    def __init__(self) -> None:
        self.current = Equipment()
        self.borrowed: Receiver | None = None
        self._swapping: threading.Thread | None = None

    @property
    def gps(self) -> Receiver | None:
        """The one to go by: this position's own, unless only another's has a fix."""
        own, borrowed = self.current.gps, self.borrowed
        if borrowed and borrowed.fix and not (own and own.live) and (borrowed.live or not (own and own.fix)):
            return borrowed
        return own

    def change_to(self, new: Equipment) -> None:
        """Devices in both stay open. The new start once the old have let go; it does not wait for that."""
        old, self.current, earlier = self.current, new, self._swapping

        def swap() -> None:
            if earlier:
                earlier.join()
            for link in old.links:
                if link not in new.links:
                    link.close()
            for link in reversed(new.links):
                if link not in old.links:
                    link.start()

        if old.radios != new.radios:
            old.stop_sending()
        self._swapping = threading.Thread(target=swap, daemon=True, name="Equipment")
        self._swapping.start()

"""The devices that the settings name, started and stopped together."""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from fieldlog.devices.gps.gpsd_client import GpsdReceiver
from fieldlog.devices.gps.nmea_port import NmeaReceiver
from fieldlog.devices.gps.receiver import Receiver
from fieldlog.devices.gps.replay import ReplayReceiver
from fieldlog.devices.keyers.keyer import Keyer
from fieldlog.devices.keyers.line import LineKeyer
from fieldlog.devices.keyers.voice import VoiceKeyer
from fieldlog.devices.keyers.winkeyer import WinKeyer
from fieldlog.devices.link import UNHEARD, DeviceEvents, Link
from fieldlog.devices.rigs.rig import LINES, Rig
from fieldlog.devices.specs import Spec, parse_gps, parse_keyer, parse_rig, parse_wsjtx
from fieldlog.devices.wsjtx import Wsjtx
from fieldlog.model.errors import FieldlogError
from fieldlog.model.fix import Fix
from fieldlog.model.late_imports import LATE_IMPORTS
from fieldlog.settings.values import Settings

DEVICE_SETTINGS = ("gps", "rig", "keyer", "wsjtx", "audio_device")


@dataclass(frozen=True, slots=True)
class Equipment:
    gps: Receiver | None = None
    rig: Rig | None = None
    keyer: Keyer | None = None
    voice: VoiceKeyer | None = None
    wsjtx: Wsjtx | None = None

    @property
    def links(self) -> list[Link]:
        """In the order to close them: whatever transmits, before the rig that it transmits through."""
        devices = (
            self.voice,
            self.keyer if self.keyer is not self.rig else None,
            self.rig,
            self.wsjtx,
            self.gps,
        )
        return [device for device in devices if isinstance(device, Link)]

    def start(self) -> None:
        for link in reversed(self.links):
            link.start()

    def stop_sending(self) -> None:
        for device in (self.keyer, self.voice):
            if device:
                device.stop()
        if self.rig:
            self.rig.set_ptt(False)

    def close(self) -> None:
        self.stop_sending()
        for link in self.links:
            link.close()


class Devices:
    """The equipment that is in use, which changes with the settings."""

    def __init__(self) -> None:
        self.current = Equipment()
        self.borrowed: Receiver | None = None

    @property
    def gps(self) -> Receiver | None:
        """The one to go by: this position's own, unless only another's has a fix."""
        own, borrowed = self.current.gps, self.borrowed
        if borrowed and borrowed.fix and not (own and own.live) and (borrowed.live or not (own and own.fix)):
            return borrowed
        return own

    def change_to(self, new: Equipment) -> None:
        """The new devices start once the old have let go of their ports. It does not wait for that."""
        old, self.current = self.current, new

        def swap() -> None:
            old.close()
            new.start()

        old.stop_sending()
        threading.Thread(target=swap, daemon=True, name="Equipment").start()


MakeEquipment = Callable[[Settings, DeviceEvents], Equipment]


def drive_from(path: str) -> list[Fix]:
    with LATE_IMPORTS:
        from fieldlog.formats.tracks import read_drive  # slow to import

    return read_drive(Path(path).expanduser())


def receiver_for(spec: Spec, events: DeviceEvents = UNHEARD) -> Receiver | None:
    if spec.kind == "gpsd":
        return GpsdReceiver(spec.target, int(spec.number), events)
    if spec.kind == "nmea":
        return NmeaReceiver(spec.target, int(spec.number), events)
    return (
        ReplayReceiver(lambda: drive_from(spec.target), spec.number, events)
        if spec.kind == "replay"
        else None
    )


def equipment_for(settings: Settings, events: DeviceEvents = UNHEARD) -> Equipment:
    """Nothing is opened until it is started."""
    gps, rig_spec, wsjtx = parse_gps(settings.gps), parse_rig(settings.rig), parse_wsjtx(settings.wsjtx)
    keyer = parse_keyer(settings.keyer)
    if gps.kind == "nmea" and _same_port(gps, rig_spec):
        raise FieldlogError(f"The GPS and the rig cannot both be on {gps.target}.")
    rig = Rig(rig_spec, events=events) if rig_spec.kind != "none" else None
    return Equipment(
        receiver_for(gps, events),
        rig,
        _keyer(keyer, rig, events),
        VoiceKeyer(rig, settings.audio_device, events),
        Wsjtx(wsjtx.target, int(wsjtx.number), events) if wsjtx.kind != "none" else None,
    )


def _same_port(one: Spec, other: Spec) -> bool:
    return bool(other.target) and Path(one.target).resolve() == Path(other.target).resolve()


def _keyer(spec: Spec, rig: Rig | None, events: DeviceEvents) -> Keyer | None:
    if spec.kind == "winkeyer":
        if rig and _same_port(spec, rig.spec):
            raise FieldlogError(f"The WinKeyer and the rig cannot both be on {spec.target}.")
        return WinKeyer(spec.target, "dtr" in spec.options, events)
    if spec.kind == "rigctld":
        return rig if rig and rig.spec == spec else Rig(spec, events=events)
    for line in LINES:
        if spec.kind == line and spec.target and not (rig and _same_port(spec, rig.spec)):
            return LineKeyer(line, spec.target, events)
        if spec.kind == line:
            if not rig or rig.spec.kind == "rigctld":
                raise FieldlogError(f"The {line} keyer needs its own port here, as in {line}:/dev/ttyUSB1.")
            if rig.spec.options.get(line) == "on" or rig.spec.options.get("ptt") == line:
                raise FieldlogError(f"{line.upper()} cannot key CW while the rig's options use it too.")
            return LineKeyer(line, rig, events)
    return rig if spec.kind == "rig" else None

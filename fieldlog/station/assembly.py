"""From the settings to the devices that they name. Nothing is opened until it is started."""

import sys
from collections.abc import Callable, Hashable
from pathlib import Path
from typing import TypeVar, cast

from fieldlog.devices.gps.gpsd_client import GpsdReceiver
from fieldlog.devices.gps.nmea_port import NmeaReceiver
from fieldlog.devices.gps.receiver import Receiver
from fieldlog.devices.gps.replay import ReplayReceiver
from fieldlog.devices.keyers.keyer import Keyer
from fieldlog.devices.keyers.line import LineKeyer
from fieldlog.devices.keyers.voice import VoiceKeyer
from fieldlog.devices.keyers.winkeyer import WinKeyer
from fieldlog.devices.link import UNHEARD, DeviceEvents, Link
from fieldlog.devices.radio_specs import RadioSpec, parse_radios, parse_transverters
from fieldlog.devices.rigs.rig import LINES, Rig
from fieldlog.devices.rotator import Rotator
from fieldlog.devices.specs import Spec, parse_aprs, parse_gps, parse_keyer, parse_rotator, parse_wsjtx
from fieldlog.devices.wsjtx.listener import Wsjtx
from fieldlog.model.drive import Drive
from fieldlog.model.errors import FieldlogError
from fieldlog.model.late_imports import LATE_IMPORTS
from fieldlog.settings.values import Settings
from fieldlog.station.equipment import Equipment, Transceiver

DEVICE_SETTINGS = ("gps", "rig", "transverter", "keyer", "rotator", "wsjtx", "audio_device")
MakeEquipment = Callable[[Settings, DeviceEvents], Equipment]
_Device = TypeVar("_Device", bound=Link)


def drive_from(path: str) -> Drive:
    with LATE_IMPORTS:
        from fieldlog.formats.tracks import read_drive  # slow to import

    return read_drive(Path(path).expanduser())


def receiver_for(spec: Spec, events: DeviceEvents = UNHEARD) -> Receiver:
    """Of any kind but `none`."""
    if spec.kind == "gpsd":
        return GpsdReceiver(spec.target, int(spec.number), events)
    if spec.kind == "nmea":
        return NmeaReceiver(spec.target, int(spec.number), events)
    return ReplayReceiver(lambda: drive_from(spec.target), spec.number, events)


def equipment_for(
    settings: Settings, events: DeviceEvents = UNHEARD, old: Equipment | None = None
) -> Equipment:
    """Each device of `old` that the settings still name is taken over as it is."""
    return _Assembly(settings, events, old or Equipment()).equipment()


class _Assembly:
    def __init__(self, settings: Settings, events: DeviceEvents, old: Equipment) -> None:
        self._settings, self._events, self._old = settings, events, old
        self._made: dict[Hashable, Link] = {}
        self._users: dict[str, str] = {}  # of each port

    def equipment(self) -> Equipment:
        settings, events = self._settings, self._events
        gps, wsjtx, rotator = (
            parse_gps(settings.gps),
            parse_wsjtx(settings.wsjtx),
            parse_rotator(settings.rotator),
        )
        if gps.kind == "nmea":
            self._claim(gps, "GPS")
        if (tnc := parse_aprs(settings.aprs)).kind == "tnc":
            self._claim(tnc, "TNC")
        return Equipment(
            gps=self._device(gps, lambda: receiver_for(gps, events)),
            radios=self._radios(),
            transverters=parse_transverters(settings.transverter),
            wsjtx=self._device(wsjtx, lambda: Wsjtx(wsjtx.target, int(wsjtx.number), events)),
            rotator=self._device(rotator, lambda: Rotator(rotator.target, int(rotator.number), events)),
            made_from=self._made,
        )

    def _radios(self) -> tuple[Transceiver, ...]:
        """The `keyer` and `audio_device` settings are the first rig's. With no rig they serve any band."""
        specs, usual_keyer = parse_radios(self._settings.rig), parse_keyer(self._settings.keyer)
        if all(spec.cat.kind == "none" for spec in specs):
            specs.append(RadioSpec(Spec("none")))
        first = next(spec for spec in specs if spec.cat.kind != "none" or not spec.bands)
        rigs = [self._rig(spec.cat) for spec in specs]
        radios = []
        for spec, rig in zip(specs, rigs, strict=True):
            keyer = self._keyer(spec.keyer or (usual_keyer if spec is first else Spec("rig")), rig)
            # Sound that was meant for another radio would trip the first one's VOX, or go out unheard.
            audio = self._settings.audio_device if spec.audio is None and spec is first else spec.audio
            voice = None if audio is None else self._voice(rig, audio)
            radios.append(Transceiver(rig, keyer, voice, spec.name, spec.bands))
        return tuple(radios)

    def _rig(self, spec: Spec) -> Rig | None:
        if spec.kind != "none":
            self._claim(spec, "rig")
        return self._device(spec, lambda: Rig(spec, events=self._events))

    def _voice(self, rig: Rig | None, audio: str) -> VoiceKeyer | None:
        return self._device(Spec("voice", audio), lambda: VoiceKeyer(rig, audio, self._events), rig)

    def _keyer(self, spec: Spec, rig: Rig | None) -> Keyer | None:
        """Two radios that name one keyer share it."""
        events = self._events
        if spec.kind in ("rig", "none"):
            return rig if spec.kind == "rig" else None
        if spec.kind == "rigctld":
            return self._device(spec, lambda: Rig(spec, events=events))
        line = next((line for line in LINES if line == spec.kind), None)
        if not line or (spec.target and not (rig and _port_of(spec) == _port_of(rig.spec))):
            if (repr(spec), None) not in self._made:
                self._claim(spec, f"{line} keyer" if line else "WinKeyer")
            if line:
                return self._device(spec, lambda: LineKeyer(line, spec.target, events))
            return self._device(spec, lambda: WinKeyer(spec.target, "dtr" in spec.options, events))
        if not rig or rig.spec.kind == "rigctld":
            raise FieldlogError(f"The {line} keyer needs its own port here, as in {line}:/dev/ttyUSB1.")
        if rig.spec.options.get(line) == "on" or rig.spec.options.get("ptt") == line:
            raise FieldlogError(f"{line.upper()} cannot key CW while the rig's options use it too.")
        return self._device(spec, lambda: LineKeyer(line, rig, events), rig)

    def _device(self, spec: Spec, make: Callable[[], _Device], through: Rig | None = None) -> _Device | None:
        if spec.kind == "none":
            return None
        key = repr(spec), through
        if key not in self._made:
            self._made[key] = self._old.made_from.get(key) or make()
        return cast(_Device, self._made[key])

    def _claim(self, spec: Spec, user: str) -> None:
        port, shown = (
            _port_of(spec),
            f"{spec.target}:{spec.number}" if spec.kind == "rigctld" else spec.target,
        )
        if other := self._users.get(port):
            first, second = (other, user) if user == "rig" else (user, other)
            both = f"Two {user}s" if user == other else f"The {first} and the {second}"
            raise FieldlogError(f"{both} cannot both be on {shown}.")
        self._users[port] = user


def _port_of(spec: Spec) -> str:
    """Not `Path.resolve`, which on Windows opens the port."""
    if spec.kind == "rigctld":
        return f"{spec.target.replace('localhost', '127.0.0.1')}:{spec.number}"
    return spec.target.upper() if sys.platform == "win32" else str(Path(spec.target).resolve())

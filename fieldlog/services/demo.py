"""A pretend mobile run west on US 24, with stations calling."""

from pathlib import Path

from fieldlog.devices.gps.replay import ReplayReceiver
from fieldlog.devices.keyers.voice import VoiceKeyer
from fieldlog.devices.link import DeviceEvents
from fieldlog.devices.rigs.rig import Rig
from fieldlog.devices.rigs.simulator import SimulatedKenwood
from fieldlog.devices.specs import Spec
from fieldlog.model.drive import Drive
from fieldlog.model.entry import ContestEntry
from fieldlog.model.fix import Fix
from fieldlog.scoring.catalog import find_rules
from fieldlog.services.create import create_log
from fieldlog.settings.values import Settings
from fieldlog.station.equipment import Equipment, Transceiver

# Cascade, Green Mountain Falls, Woodland Park, Divide, Florissant, Lake George, Hartsel,
# Antero Junction, Buena Vista, Leadville.
_TOWNS = [
    (38.8966, -104.9722),
    (38.9345, -105.0150),
    (38.9939, -105.0569),
    (38.9419, -105.1578),
    (38.9458, -105.2894),
    (38.9797, -105.3575),
    (39.0217, -105.7958),
    (38.9233, -105.9650),
    (38.8422, -106.1311),
    (39.2508, -106.2925),
]
_TIMES_AS_FAST = 8
# The same chasers come round again, as they do, and are new in each county.
_CALLERS = (
    "K1AAA LEE MA",
    "N4AAA SAM GA",
    "VE3AAA KIM ON",
    "W7AAA JO WA",
    "AF0S ROB ELP",
    "ON4AAA JAN ON",
    "K5AAA ANN TX",
    "W0AAA/M MAX MON",
    "N9AAA SUE IL",
    "K6AAA TOM CA",
    "KH6AAA KAI HI",
    "W2AAA EVE NY",
)


def create_demo_log(folder: Path) -> Path:
    rules, path = find_rules("coqp-2015"), folder / "demo.fieldlog"
    create_log(path, ContestEntry(rules.id, "W0ABC/M", "mobile", "low", name="PAT"), rules)
    return path


def demo_equipment(_: Settings, events: DeviceEvents) -> Equipment:
    rig = Rig(Spec("ts-590sg"), lambda: SimulatedKenwood(14_040_000), events)
    car = ReplayReceiver(lambda: Drive([[Fix(*town) for town in _TOWNS]]), _TIMES_AS_FAST, events)
    return Equipment(car, (Transceiver(rig, rig, VoiceKeyer(rig, "", events), rig.spec.kind),))


def coach(qsos_logged: int) -> str:
    return f"DEMO  Calling you: {_CALLERS[qsos_logged % len(_CALLERS)]}   Type that and press Enter."

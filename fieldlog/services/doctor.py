"""Testing the station without transmitting, with the cure for whatever fails."""

import os
import shutil
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from pathlib import Path

from fieldlog.devices.gps.receiver import NO_FIX
from fieldlog.devices.keyers.voice import player_command
from fieldlog.devices.specs import parse_aprs, parse_cluster
from fieldlog.devices.uplinks.aprs import AprsServer, KissTnc
from fieldlog.devices.uplinks.cluster import Cluster
from fieldlog.devices.uplinks.uplink import open_transport
from fieldlog.model.band import show_frequency
from fieldlog.model.errors import FieldlogError, reason
from fieldlog.model.wording import span
from fieldlog.settings.values import Settings
from fieldlog.station.assembly import equipment_for
from fieldlog.station.equipment import Equipment, Transceiver
from fieldlog.station.location.clock import Clock, unrolled
from fieldlog.station.radio.messages import voice_folder

_PATIENCE_SECONDS = 6
_LOW_SPACE = 50_000_000


@dataclass(frozen=True, slots=True)
class Result:
    name: str
    state: str  # ok, failed, waiting or off
    detail: str


def device_results(equipment: Equipment) -> list[Result]:
    """How running devices stand at this moment."""
    gps, wsjtx, rotator = equipment.gps, equipment.wsjtx, equipment.rotator
    fix = gps.fix if gps and gps.live else None
    results = [_result("GPS", gps, f"fix at {fix.lat:.4f}, {fix.lon:.4f}" if fix else "")]
    for radio in equipment.radios:
        whose = f"{radio.title}: " if len(equipment.radios) > 1 else ""
        results += [replace(each, detail=whose + each.detail) for each in _radio_results(radio)]
    if rotator:
        results.append(
            _result("Rotator", rotator, "" if rotator.azimuth is None else f"at {rotator.azimuth:.0f}°")
        )
    heard = wsjtx.heard if wsjtx else ""
    listening = "" if wsjtx and wsjtx.problem else f"hearing {heard}" if heard else "listening"
    return [*results, _result("WSJT-X", wsjtx, listening)]


def _radio_results(radio: Transceiver) -> Iterator[Result]:
    rig, keyer = radio.rig, radio.keyer
    reading = rig.reading if rig and rig.live else None
    yield _result("Rig", rig, f"{show_frequency(reading.hz)} {reading.mode}" if reading else "")
    if rig and keyer is rig and not rig.model.cw_chars:
        yield Result("Keyer", "off", rig.cw_problem)
    else:
        ready = "ready" if keyer and keyer.can_stop else "ready; Esc cannot stop it mid-message"
        yield _result("Keyer", keyer, "" if keyer and keyer.cw_problem else ready)


def _result(name: str, device: object, working: str) -> Result:
    if not device:
        return Result(name, "off", "none")
    problem = getattr(device, "problem", "")
    return Result(
        name, "ok" if working else "failed" if problem else "waiting", working or problem or "no answer yet"
    )


def examine(settings: Settings, log_folder: Path, clock: Clock) -> list[Result]:
    equipment = equipment_for(settings)
    equipment.start()
    try:
        began = time.monotonic()
        while time.monotonic() - began < _PATIENCE_SECONDS:
            time.sleep(0.2)
            states = {result.state for result in device_results(equipment)}
            searching = equipment.gps and equipment.gps.problem == NO_FIX
            if "waiting" not in states and not searching:
                break
        results = [*device_results(equipment), _clock(equipment, clock.now())]
    finally:
        equipment.close()
    return [
        *results,
        *_voice(settings),
        *_uplinks(settings),
        _disk("Disk", log_folder),
        *_mirror(settings, log_folder),
    ]


def _clock(equipment: Equipment, now: datetime) -> Result:
    gps = equipment.gps
    if not (gps and gps.live and gps.fix and gps.fix.time and gps.tells_the_time):
        return Result(
            "Clock", "off", f"{now:%Y-%m-%d %H:%M} UTC, with no GPS time to hold it against; check it"
        )
    error = now - unrolled(gps.fix.time, now) - timedelta(seconds=gps.age or 0)
    if abs(error) < timedelta(seconds=3):
        return Result("Clock", "ok", "agrees with GPS")
    side = "behind" if error.days < 0 else "ahead of"
    return Result(
        "Clock", "failed", f"{span(error)} {side} GPS. QSOs get GPS time, but set the clock for WSJT-X."
    )


def _voice(settings: Settings) -> Iterator[Result]:
    if files := list(voice_folder().glob("*.[wW][aA][vV]")):
        try:
            player = Path(player_command(settings.audio_device)[0]).name
            yield Result("Voice", "ok", f"{len(files)} recordings, played by {player}")
        except FieldlogError as error:
            yield Result("Voice", "failed", str(error))


def _uplinks(settings: Settings) -> Iterator[Result]:
    """It does not log in, which would end the login of a logger that is running."""
    aprs, cluster = parse_aprs(settings.aprs), parse_cluster(settings.cluster)
    if settings.self_spot and cluster.kind == "none":
        yield Result("Cluster", "failed", "Self-spots need a cluster; give one with --cluster HOST:PORT.")
    way = AprsServer.name if aprs.kind == "aprsis" else KissTnc.name
    for label, name, spec in (("APRS", way, aprs), ("Cluster", Cluster.name, cluster)):
        if spec.kind != "none":
            try:
                open_transport(spec, name).close()
                yield Result(label, "ok", f"{name} can be reached; nothing was sent")
            except FieldlogError as error:
                yield Result(label, "failed", str(error))


def _disk(name: str, folder: Path) -> Result:
    existing = next(path for path in (folder, *folder.absolute().parents) if path.is_dir())
    try:
        with tempfile.TemporaryFile(dir=existing, buffering=0) as file:
            began = time.monotonic()
            file.write(bytes(4096))
            os.fsync(file.fileno())
            took = time.monotonic() - began
        free = shutil.disk_usage(existing).free
    except OSError as error:
        return Result(
            name, "failed", f"Cannot write in {existing} ({reason(error)}); free it or use another."
        )
    if free < _LOW_SPACE:
        return Result(name, "failed", f"{existing} has only {free // 10**6} MB free; clear some space.")
    return Result(name, "ok", f"{free // 10**6:,} MB free in {existing}; a sync took {took * 1000:.0f} ms")


def _mirror(settings: Settings, log_folder: Path) -> Iterator[Result]:
    folder = Path(settings.mirror).expanduser()
    if settings.mirror and not folder.is_dir():
        yield Result("Mirror", "failed", f"{folder} is not there; plug the stick in, or make the folder.")
    elif settings.mirror:
        result = _disk("Mirror", folder)
        same = log_folder.is_dir() and folder.stat().st_dev == log_folder.stat().st_dev
        yield Result(
            "Mirror", result.state, result.detail + ("; it is on the log's own disk" if same else "")
        )

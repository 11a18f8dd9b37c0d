"""The commands that use the devices."""

import gc
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from fieldlog.cli import options
from fieldlog.cli.output import say, warn
from fieldlog.model.bugs import bug_file
from fieldlog.model.errors import FieldlogError
from fieldlog.station.location.clock import Clock

if TYPE_CHECKING:
    from fieldlog.settings.preferences import Preferences
    from fieldlog.station.assembly import MakeEquipment


def _operate(
    preferences: "Preferences",
    log: Path | None,
    greeting: str = "",
    equipment: "MakeEquipment | None" = None,
    coach: Callable[[int], str] | None = None,
) -> None:
    # Textual reads these on import. Esc must stop the sending at once, and a redraw not wait for its frame.
    os.environ.setdefault("ESCDELAY", "25")
    os.environ.setdefault("TEXTUAL_FPS", "2000")
    from fieldlog.station.assembly import equipment_for
    from fieldlog.tui.app import FieldlogApp

    app = FieldlogApp(preferences, Clock(), equipment or equipment_for, greeting, coach)
    session = app.session
    try:
        if log:
            session.open_log(log)
        if not (sys.stdin.isatty() and sys.stdout.isatty()):
            raise FieldlogError(
                "The operating screen needs a terminal; `fieldlog --help` lists the other commands."
            )
        app.run()
        if not app.router.finished:
            raise FieldlogError(f"The screen has failed, as is recorded in {bug_file()}; run fieldlog again.")
    finally:
        session.close()
        with suppress(OSError):  # the terminal may be gone; the diagnostic file has them too
            for line in session.farewells:
                warn(line)
    sys.exit(app.return_code or bool(session.farewells))


def _load_in_a_hurry() -> None:
    """The collector rests until the screen is up: nearly all that is made before then lives for good."""
    gc.disable()
    click.get_current_context().call_on_close(gc.enable)


def resume() -> None:
    _load_in_a_hurry()
    from fieldlog.settings.recent import recent_logs

    preferences, last = options.last_preferences(), next(iter(recent_logs()), None)
    if last and not last.exists():
        _operate(preferences, None, greeting=_missing(last))
    else:
        _operate(preferences, last)


def _missing(last: Path) -> str:
    return f"The last log, {last}, is not there. `fieldlog recover` may rebuild it."


@click.command()
@click.argument("log", type=options.PATH)
@options.devices
@click.option(
    "--route",
    metavar="FILE",
    help="The planned drive, in any format that `route` reads, so that `next` follows the road.",
)
@click.option("--position", metavar="NAME", help="What the other positions of a shared log call this one.")
@click.option("--listen", metavar="HOST:PORT", help="Where they reach it. On loopback there is no discovery.")
@options.peer
@options.spotting
def run(log: Path, **flags: Any) -> None:
    """Open a log on the operating screen."""
    _load_in_a_hurry()
    from fieldlog.devices.specs import parse_gps

    preferences, gps = options.preferences(flags), parse_gps(flags["gps"] or "")
    for name in (flags["route"], gps.target if gps.kind == "replay" else ""):
        if name and not Path(name).expanduser().is_file():  # better heard of now than on the road
            raise FieldlogError(f"There is no file {name}.")
    _operate(preferences, log)


@click.command()
def demo() -> None:
    """Try a simulated drive and radio, in a throwaway log."""
    _load_in_a_hurry()
    import tempfile

    from fieldlog.services.demo import coach, create_demo_log, demo_equipment
    from fieldlog.settings.preferences import Preferences

    with tempfile.TemporaryDirectory(prefix="fieldlog-demo-", ignore_cleanup_errors=True) as folder:
        preferences, log = Preferences(None, {"gps": "none"}), create_demo_log(Path(folder))
        _operate(preferences, log, equipment=demo_equipment, coach=coach)


@click.command()
@options.devices
@options.spotting
def doctor(**flags: Any) -> None:
    """List the serial ports and test the station, without transmitting."""
    from fieldlog.devices.ports import serial_ports
    from fieldlog.model.folders import data_folder
    from fieldlog.services.doctor import Result, examine
    from fieldlog.settings.recent import recent_logs
    from fieldlog.station.diagnostics import diagnostics_files

    preferences = options.preferences(flags)
    ports = [f"  {port.name}  {port.description}".rstrip() for port in serial_ports()]
    usual, *others = diagnostics_files(preferences.current.mirror)
    records = " and ".join(map(str, [usual, *filter(Path.exists, others)]))
    say([f"Settings: {preferences.path}", f"What happened in the last runs: {records}"])
    say(["Serial ports:", *(ports or ["  none found"]), ""])
    folder = next((log.parent for log in recent_logs()[:1] if log.exists()), data_folder())
    results = [
        *(Result("Settings", "failed", text) for text in preferences.problems),
        *examine(preferences.current, folder, Clock()),
        *(Result("Log", "off", _missing(log)) for log in recent_logs()[:1] if not log.exists()),
    ]
    labels = {"ok": "ok", "off": "--"}
    say(f"{result.name:<9}{labels.get(result.state, 'FAIL'):<6}{result.detail}" for result in results)
    sys.exit(any(result.state not in labels for result in results))

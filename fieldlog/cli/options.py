"""Options that several commands share."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from fieldlog.model.errors import FieldError, FieldlogError
from fieldlog.station.location.clock import Clock

if TYPE_CHECKING:
    from fieldlog.model.entry import ContestEntry
    from fieldlog.scoring.rules import Rules
    from fieldlog.settings.preferences import Preferences

Command = TypeVar("Command", bound=Callable[..., Any])
PATH = click.Path(path_type=Path, readable=False)
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
contest = click.option("--contest", metavar="ID", help="An edition or family from `fieldlog contests`.")
also = click.option(
    "--also",
    metavar="ID",
    multiple=True,
    help="Another party that the log is an entry in, or none; repeatable.",
)
gps = click.option(
    "--gps", metavar="SPEC", help="gpsd://HOST:PORT, nmea:DEVICE[@BAUD], replay:FILE[@SPEED] or none."
)
peer = click.option(
    "--peer", metavar="HOST:PORT", multiple=True, help="Another position, if it is not found; repeatable."
)


def _all(*options: Callable[[Command], Command]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def devices(command: Command) -> Command:
    return _all(
        gps,
        click.option(
            "--rig",
            metavar="SPEC",
            multiple=True,
            help="MODEL:DEVICE[@BAUD], rigctld://HOST:PORT or none, perhaps with ,bands=6m+2m; repeatable.",
        ),
        click.option(
            "--transverter",
            metavar="MHZ=MHZ",
            multiple=True,
            help="On the air = on the dial, as in 1296=144; repeatable.",
        ),
        click.option(
            "--keyer", metavar="SPEC", help="rig, winkeyer:DEVICE, dtr[:DEVICE], rts[:DEVICE] or none."
        ),
        click.option("--rotator", metavar="SPEC", help="rotctld://HOST:PORT or none."),
        click.option("--wsjtx", metavar="on|[HOST:]PORT", help="Log QSOs from WSJT-X, and send it the grid."),
        click.option(
            "--mirror", metavar="DIR", help="Keep a plain-text copy in this folder, on a second medium."
        ),
    )(command)


def spotting(command: Command) -> Command:
    return _all(
        click.option(
            "--aprs",
            metavar="SPEC",
            help="Transmit beacons: kiss://HOST:PORT, kiss:DEVICE[@BAUD], aprsis://HOST:PORT or none.",
        ),
        click.option("--cluster", metavar="HOST:PORT", help="Read spots from this DX cluster, or none."),
        click.option(
            "--self-spot/--no-self-spot",
            default=None,
            help="Spot yourself there, at the first CQ in each county and on each frequency.",
        ),
        click.option(
            "--broadcast",
            metavar="HOST:PORT",
            multiple=True,
            help="Send QSOs and the frequency there as N1MM+ does, or none; repeatable.",
        ),
    )(command)


def entry_details(command: Command) -> Command:
    """Each is named after a field of Entry."""
    option = click.option
    return _all(
        option("--call", metavar="CALL", help="Your call, as you sign it."),
        option(
            "--station",
            metavar="TYPE",
            help="fixed, mobile, portable, rover... `fieldlog contests ID` lists them.",
        ),
        option("--power", metavar="qrp|low|high"),
        option(
            "--watts", metavar="N", help="Held against the category's limit; 160,222=25 gives a band its own."
        ),
        option("--bands", metavar="BANDS", help="Those that you carry, as in 6m+2m+70cm."),
        option("--band-category", metavar="NAME", help="all, or VHF-3-BAND in the ARRL VHF contests."),
        option("--category", metavar="KIND", help="single, multi-single, multi-multi or checklog."),
        option("--assisted/--unassisted", default=None, help="Whether you use spots."),
        option("--mode", metavar="KIND", help="The entry's mode category: mixed, cw, phone, digital or fm."),
        option("--name", metavar="NAME", help="The name that you send, where the exchange has one."),
        option("--location", metavar="CODE", help="County, state or grid at the start; ELP/TEL is a line."),
        option("--section", metavar="CODE", help="ARRL or RAC section, for a VHF entry."),
        option("--home-county", metavar="CODE", help="Where you live, if a bonus leaves that out."),
        option("--operators", metavar="CALLS"),
        option("--full-name", metavar="TEXT"),
        option("--address", metavar="TEXT", help="Separate its lines with semicolons."),
        option("--email", metavar="TEXT"),
        option("--club", metavar="TEXT"),
        option("--soapbox", metavar="TEXT"),
        option(
            "--affiliation",
            "affiliations",
            metavar="TEXT",
            multiple=True,
            help="A college or club; repeatable.",
        ),
        option(
            "--award",
            "awards",
            metavar="NAME",
            multiple=True,
            help="An award claimed in the header; repeatable.",
        ),
        option("--colleges", metavar="FILE|CALLS", help="The registered colleges."),
        option(
            "--claim", "claims", metavar="BONUS[@TIME]", multiple=True, help="A claimed bonus; repeatable."
        ),
        option(
            "--start",
            metavar="DATE",
            help="UTC start, if not the rules' own: 2027-10-02 or 2027-10-02T16:00.",
        ),
    )(command)


def amender(said: Mapping[str, Any]) -> Callable[["ContestEntry", "Rules"], "ContestEntry"]:
    from fieldlog.services.details import amend

    def apply(entry: "ContestEntry", rules: "Rules") -> "ContestEntry":
        try:
            return amend(entry, rules, said, Clock().now())
        except FieldError as error:
            raise click.UsageError(str(error)) from error

    return apply


def preferences(flags: Mapping[str, Any]) -> "Preferences":
    from fieldlog.settings.preferences import Preferences
    from fieldlog.settings.values import SEPARATORS, checked, settings_path
    from fieldlog.station.assembly import equipment_for

    given = {
        key: SEPARATORS[key].join(value) if key in SEPARATORS else value
        for key, value in flags.items()
        if value not in (None, ())
    }
    for key in given.keys() & {"mirror", "route"}:  # a later run may start in another folder
        given[key] = given[key] and str(Path(given[key]).expanduser().absolute())
    try:
        given = {
            key: checked(key, value) if isinstance(value, str) else value for key, value in given.items()
        }
    except FieldlogError as error:
        raise click.UsageError(str(error)) from error
    chosen = Preferences(settings_path(), given)
    try:
        equipment_for(chosen.current)
    except FieldlogError as error:
        if given:
            raise click.UsageError(str(error)) from error
    return chosen


def last_preferences() -> "Preferences":
    """The settings under the last run's flags."""
    from fieldlog.settings.preferences import Preferences
    from fieldlog.settings.recent import last_flags
    from fieldlog.settings.values import settings_path

    return Preferences(settings_path(), last_flags(Preferences(settings_path()).saved))


def last_mirror() -> Path | None:
    folder = last_preferences().current.mirror
    return Path(folder).expanduser() if folder else None

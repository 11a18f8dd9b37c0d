"""The command about a route, and the plan that is made from one."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from fieldlog.cli import options
from fieldlog.cli.output import say, say_json, warn
from fieldlog.cli.places import county_facts
from fieldlog.model.errors import FieldlogError
from fieldlog.station.location.clock import Clock

if TYPE_CHECKING:
    from fieldlog.formats.route_plan import Plan, Stop
    from fieldlog.geo.route import Route, Spot, Stretch
    from fieldlog.scoring.rules import Rules

_USUAL_SPEED = {"miles": 50, "km": 80}
_SLOWEST, _FASTEST = 1, 200
_LONGEST_STOP = 48 * 60


def _stops(_: click.Context, __: click.Parameter, texts: Sequence[str]) -> "list[Stop]":
    stops = []
    for text in texts:
        match = re.fullmatch(r"(?:([^=]+)=)? *([0-9]{1,4}) *(?:m|min)?", text.strip(), re.IGNORECASE)
        if not match or int(match[2]) > _LONGEST_STOP:
            raise click.UsageError(
                f"{text!r} is not a stop; give up to {_LONGEST_STOP} minutes, as 20 or TEL=30."
            )
        stops.append(((match[1] or "").strip(), int(match[2])))
    return stops


def _speed(_: click.Context, __: click.Parameter, speed: float | None) -> float | None:
    if speed is not None and not _SLOWEST <= speed <= _FASTEST:
        raise click.UsageError(f"{speed:g} is not a driving speed; give {_SLOWEST} to {_FASTEST}.")
    return speed


def _call(_: click.Context, __: click.Parameter, text: str | None) -> str:
    from fieldlog.model.callsign import resembles_call
    from fieldlog.model.text import code

    if text and not resembles_call(code(text)):
        raise click.UsageError(f"{text!r} is not a call; give one such as W0ABC/M.")
    return code(text or "")


@click.command()
@click.argument("file", type=options.PATH)
@click.option(
    "--contest", metavar="ID", help="Whose codes and bonuses; by default the QSO party of the first county."
)
@click.option("--plan", "as_plan", is_flag=True, help="Print a plan to post. The next five options imply it.")
@click.option(
    "--start", metavar="TIME", help="UTC, as 1500 or 2027-10-02T16:00; by default the contest's next."
)
@click.option(
    "--stop",
    "stops",
    metavar="[PLACE=]MINUTES",
    multiple=True,
    callback=_stops,
    help="A stop in that county or grid, or else in each; repeatable.",
)
@click.option("--speed", type=float, callback=_speed, metavar="N", help="In your units; 50 mph or 80 km/h.")
@click.option("--call", metavar="CALL", callback=_call, help="For the plan's title.")
@click.option("--page", type=options.PATH, metavar="FILE", help="Also write the plan as HTML, with a map.")
@options.as_json
def route(
    file: Path,
    contest: str | None,
    as_plan: bool,
    start: str | None,
    stops: "list[Stop]",
    speed: float | None,
    call: str,
    page: Path | None,
    as_json: bool,
) -> None:
    """List the counties and grids along a GPX, KML, KMZ, GeoJSON or NMEA file, or plan their times."""
    from fieldlog.formats.plan_report import plan_lines, plan_page
    from fieldlog.formats.route_doubts import doubts_of
    from fieldlog.formats.route_plan import make_plan
    from fieldlog.formats.route_report import bonus_rules, route_lines
    from fieldlog.formats.tracks import read_drive
    from fieldlog.geo.atlas import Atlas
    from fieldlog.geo.route import Route
    from fieldlog.scoring.catalog import find_rules

    chosen, units = find_rules(contest) if contest else None, options.preferences({}).current.units
    atlas = Atlas(with_regions=bool(chosen and chosen.places.has_regions))
    drive = Route(atlas, read_drive(file))
    rules, notes, plan = chosen or bonus_rules(drive), doubts_of(drive, units), None
    if as_plan or start or stops or speed or call or page:
        if not rules:
            raise click.UsageError("No QSO party is on this route; name the plan's contest with --contest.")
        plan = make_plan(drive, rules, call, _start(start, rules), stops, speed or _USUAL_SPEED[units], units)
        notes += [] if chosen else [f"The plan is for the {rules.name}; --contest names another."]
        notes += plan.warnings
        if page:
            _write_page(page, file, plan_page(plan, atlas))
    for note in notes:
        warn(note)
    if as_json:
        say_json(_facts(drive, rules, chosen) | {"notes": notes} | ({"plan": _visits(plan)} if plan else {}))
    else:
        say(plan_lines(plan) if plan else route_lines(drive, rules, units))


def _start(text: str | None, rules: "Rules") -> datetime:
    from fieldlog.formats.dates import parse_moment, time_of_day
    from fieldlog.services.details import typed_start

    if text and time_of_day(text) is None:
        try:
            if dated := typed_start(text, rules):
                return dated.replace(second=0)
        except FieldlogError as error:
            raise click.UsageError(str(error)) from error
    if not (window := rules.period.next_window(Clock().now())):
        raise click.UsageError(f"The next date of the {rules.name} is not known; give it with --start.")
    if len(rules.period.windows(window.start.year)) > 1:
        warn(f"The {rules.name} has more than one possible date; --start gives another.")
    start = (parse_moment(text or "", window.start.date()) or window.start).replace(second=0)
    # In a contest that runs through midnight, 0100 is on its second day; just before its start is not.
    next_day = start + timedelta(days=1)
    return next_day if window.start - start > timedelta(hours=6) and next_day in window else start


def _write_page(path: Path, source: Path, html: str) -> None:
    from fieldlog.model.files import write_file

    # Its ending keeps a slip of the tab key from replacing a log, or another route.
    if path.suffix.lower() not in (".html", ".htm"):
        raise click.UsageError(f"A page's name ends in .html, and {path} does not.")
    if path.resolve() == source.resolve():
        raise FieldlogError(f"The page would replace the route {source}; give --page another name.")
    write_file(path, html.encode())


def _facts(drive: "Route", rules: "Rules | None", chosen: "Rules | None") -> dict[str, Any]:
    from fieldlog.formats.route_report import bonuses_along

    def spot(at: "Spot") -> dict[str, Any]:
        return {"lat": at.lat, "lon": at.lon, **county_facts(at.county, chosen), "grid": at.grid}

    return {
        "contest": rules and rules.id,
        "counties": [
            county_facts(stretch.area, chosen) | _extent(stretch) | {"bonus": bonus}
            for stretch, bonus in zip(drive.counties, bonuses_along(drive, rules), strict=True)
        ],
        "grids": [{"grid": stretch.area} | _extent(stretch) for stretch in drive.grids],
        "gaps": [
            {
                "from": spot(gap.start),
                "to": spot(gap.end),
                "start_m": round(gap.at_m),
                "length_m": round(gap.length_m),
            }
            for gap in drive.gaps
        ],
    }


def _extent(stretch: "Stretch[Any]") -> dict[str, Any]:
    return {
        "start_m": round(stretch.start_m),
        "length_m": round(stretch.length_m),
        "start_time": stretch.start_time,
        "seconds": None if stretch.seconds is None else round(stretch.seconds),
    }


def _visits(plan: "Plan") -> list[dict[str, Any]]:
    return [
        {
            "code": visit.code or None,
            "name": visit.name or None,
            "enters": visit.enters,
            "leaves": visit.leaves,
            "length_m": round(visit.length_m),
            "stop_minutes": visit.stop_minutes,
        }
        for visit in plan.visits
    ]

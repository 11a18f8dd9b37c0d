"""The commands about counties and grids."""

import re
import time
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from fieldlog.cli import options
from fieldlog.cli.output import say, say_json, warn
from fieldlog.model.errors import FieldlogError
from fieldlog.model.text import counted

if TYPE_CHECKING:
    from fieldlog.geo.atlas import Atlas
    from fieldlog.geo.counties import County
    from fieldlog.scoring.rules import Rules

_NEARBY_M = 150
_GPS_SECONDS = 10


def county_facts(county: "County | None", rules: "Rules | None" = None) -> dict[str, Any]:
    from fieldlog.geo.party_areas import usual_code

    if not county:
        return dict.fromkeys(("fips", "state", "county", "code"))
    facts: dict[str, Any] = {"fips": county.fips, "state": county.state, "county": county.name}
    if not (rules and rules.states):
        return facts | {"code": usual_code(county)}
    codes, code = rules.places.codes_for(county), rules.places.code_for(county)
    return facts | {
        "code": code if code in rules.places.counties else None,
        "sends": code or None,
        "candidates": codes if len(codes) > 1 else [],
    }


def _named(facts: dict[str, Any]) -> str:
    code = facts["code"] or facts.get("sends") or " or ".join(facts.get("candidates", []))
    return f"{code} {facts['county']}, {facts['state']}".strip() if facts["fips"] else "No US county"


def _answer(atlas: "Atlas", rules: "Rules | None", lat: float, lon: float, as_json: bool) -> None:
    from fieldlog.geo.grid import grid_at

    found, grid = atlas.county_at(lat, lon), grid_at(lat, lon)
    near = (
        atlas.counties_within(lat, lon, max(_NEARBY_M, (rules and rules.county_line.metres) or 0))
        if found
        else []
    )
    nearby = [
        county_facts(c, rules) | {"distance_m": round(m)} for c, m in near if found and c != found.county
    ]
    approximate, facts = (
        bool(found and found.approximate),
        county_facts(found.county if found else None, rules),
    )
    line = _line(atlas, rules, near) if rules and rules.states else []
    if as_json:
        facts |= {"code": grid[:4]} if rules and rules.is_vhf else {"line": line} if rules else {}
        say_json(
            {"lat": lat, "lon": lon, **facts, "grid": grid, "approximate": approximate, "nearby": nearby}
        )
        return
    others = "".join(f"; {_named(other)} is {other['distance_m']} m away" for other in nearby)
    doubt = " (approximate: the nearest shore)" if approximate else ""
    why = "; the outlines show only the county, so they cannot tell which" if facts.get("candidates") else ""
    claim = f"; the rules allow {'/'.join(line)}" if line else ""
    say([f"{_named(facts)}{doubt}, grid {grid}{others}{claim}{why}"])


def _line(atlas: "Atlas", rules: "Rules", near: "list[tuple[County, float]]") -> list[str]:
    from fieldlog.scoring.county_lines import claimable, within_reach

    error_m = atlas.error_m(near[0][0].state) if near else 0
    return [each.code for each in claimable(rules, None, within_reach(rules, near, error_m))]


def _degrees(text: str, most: int, signs: str) -> float:
    """39.705, 39,705 or 104.9336W."""
    written = text.strip().rstrip(",").replace("\u2212", "-").upper()
    match = re.fullmatch(
        rf"([{signs}]?) ?([-+]?[0-9]*[.,]?[0-9]+(?:E[-+]?[0-9]{{1,2}})?)\.?°? ?([{signs}]?)", written
    )
    if not match or abs(angle := float(match[2].replace(",", "."))) > most:
        what = "latitude" if most == 90 else "longitude"
        raise FieldlogError(f"{text!r} is not a {what}; give degrees from -{most} to {most}.")
    return -abs(angle) if signs[1] in (match[1], match[3]) else angle


def _from_csv(atlas: "Atlas", rules: "Rules | None", path: Path, as_json: bool) -> None:
    from fieldlog.formats.spreadsheet import find_table
    from fieldlog.model.text import read_text

    names = {"LAT": "lat", "LATITUDE": "lat", "LON": "lon", "LONG": "lon", "LNG": "lon", "LONGITUDE": "lon"}
    sheet = find_table(read_text(path), lambda heading: names.get(heading, ""), {"lat", "lon"}.issubset)
    if not sheet:
        raise FieldlogError(f"{path} has no columns headed lat and lon.")
    failed = False
    for row in sheet.rows():
        try:
            _answer(
                atlas,
                rules,
                _degrees(row.cells.get("lat", ""), 90, "NS"),
                _degrees(row.cells.get("lon", ""), 180, "EW"),
                as_json,
            )
        except FieldlogError as error:
            failed = True
            warn(f"{path} line {row.line}: {error}")
            # Its place in the output is kept, so that answers stay beside their rows.
            if as_json:
                say_json(county_facts(None) | {"grid": None, "nearby": [], "error": str(error)})
            else:
                say(["?"])
    if failed:
        raise SystemExit(1)


def _from_gps(spec: str | None) -> tuple[float, float]:
    from fieldlog.devices.specs import parse_gps
    from fieldlog.station.assembly import receiver_for

    gps = parse_gps(options.preferences({"gps": spec}).current.gps)
    if gps.kind == "none":
        raise FieldlogError("No GPS is set up; give a latitude and longitude, or --gps.")
    receiver = receiver_for(gps)
    receiver.start()
    deadline = time.monotonic() + _GPS_SECONDS
    while not receiver.fix and time.monotonic() < deadline and not receiver.problem.startswith("Cannot"):
        time.sleep(0.05)
    receiver.close()
    if not receiver.fix:
        raise FieldlogError(
            receiver.problem or "The GPS gave no fix; check its cable and its view of the sky."
        )
    return receiver.fix.lat, receiver.fix.lon


@click.command(context_settings={"ignore_unknown_options": True})  # so that -104.9 is not taken for one
@click.argument("position", nargs=-1, metavar="[LAT LON]")
@click.option("--csv", "table", type=options.PATH, metavar="FILE", help="A file with lat and lon columns.")
@click.option("--contest", metavar="ID", help="Whose codes and county lines to give.")
@options.gps
@options.as_json
def where(
    position: tuple[str, ...], table: Path | None, contest: str | None, gps: str | None, as_json: bool
) -> None:
    """Name the county and grid of a point, of each row of a file, or of the GPS."""
    from fieldlog.geo.atlas import Atlas
    from fieldlog.scoring.catalog import find_rules

    rules = find_rules(contest) if contest else None
    atlas = Atlas(with_regions=bool(rules and rules.places.has_regions))
    if len(position) == 1:
        position = tuple(position[0].replace(",", " ").split())
    if len(position) not in (0, 2) or (position and table):
        raise click.UsageError("Give a latitude and a longitude, or --csv FILE, or neither to ask the GPS.")
    if table:
        _from_csv(atlas, rules, table, as_json)
        return
    try:
        point = position and (_degrees(position[0], 90, "NS"), _degrees(position[1], 180, "EW"))
    except FieldlogError as error:
        raise click.UsageError(str(error)) from error
    _answer(atlas, rules, *(point or _from_gps(gps)), as_json)


@click.group(invoke_without_command=True)
@click.pass_context
def counties(context: click.Context) -> None:
    """Show which county boundaries are in use, or change them."""
    if context.invoked_subcommand:
        return
    from fieldlog.geo.counties import BUNDLED_ERROR_M, all_counties
    from fieldlog.geo.installed import installed_states

    sources: dict[tuple[str, int], list[str]] = {}
    for state, each in sorted(installed_states().items()):
        sources.setdefault((each.source, each.error_m), []).append(state)
    say(
        f"Installed for {', '.join(states)}: {source}, good to about {error} m."
        for (source, error), states in sources.items()
    )
    say(
        [
            f"Bundled{', used elsewhere' if sources else ''}: {len(all_counties()):,} counties, "
            f"US Census 1:500,000 (2016), good to about {BUNDLED_ERROR_M} m.",
            "`fieldlog counties reset` goes back to them."
            if sources
            else "`fieldlog counties install FILE` installs better ones.",
        ]
    )


@counties.command()
@click.argument("file", type=options.PATH)
def install(file: Path) -> None:
    """Use the Census TIGER/Line county zip, a shapefile or GeoJSON from now on."""
    from fieldlog.formats.boundaries import read_boundaries
    from fieldlog.geo import installed
    from fieldlog.geo.counties import BUNDLED_ERROR_M

    outcome = installed.install(read_boundaries(file), file.name)
    if outcome.unknown:
        warn(f"Passed over codes that were not counties in 2016: {', '.join(outcome.unknown[:20])}.")
    if coarse := [state for state, each in outcome.states.items() if each.error_m == BUNDLED_ERROR_M]:
        warn(f"For {', '.join(coarse)} the file is partial, or no finer than the bundled lines.")
    total = sum(len(each.bounds) for each in outcome.states.values())
    say([f"Installed {counted(total, 'county')} in {', '.join(sorted(outcome.states))}."])


@counties.command()
def reset() -> None:
    """Go back to the bundled boundaries."""
    from fieldlog.geo import installed

    installed.uninstall()
    say(["Using the bundled boundaries."])

"""One self-contained page about a log: map, rate and locations."""

from collections.abc import Sequence
from datetime import timedelta
from math import ceil

import shapely

from fieldlog.formats.html_map import CREDIT, MapArea, svg_map
from fieldlog.formats.html_page import WIDTH, as_text, page, table_row
from fieldlog.formats.summary import working
from fieldlog.geo.atlas import Atlas
from fieldlog.geo.counties import counties_of
from fieldlog.geo.grid import grid_at, grid_bounds
from fieldlog.geo.shapes import Shape
from fieldlog.model.fix import TrackPoint
from fieldlog.scoring.areas import MARKS, standings
from fieldlog.scoring.grid_places import GridPlaces
from fieldlog.scoring.rates import counts
from fieldlog.scoring.scorer import Scorer


def write_html(scorer: Scorer, track: Sequence[TrackPoint]) -> str:
    rules, score = scorer.rules, scorer.score()
    title = f"{rules.call_of(scorer.entry)} in the {rules.name}"
    figures = [(score.total, "score"), (score.valid, "QSOs")]
    if rules.multipliers:
        figures.append((score.multipliers, "multipliers"))
    if rules.bonuses:
        figures.append((score.bonus, "bonus"))
    about = [
        scorer.entry.full_name,
        scorer.station_type.id,
        rules.id,
        "practice log" if score.practice else "",
    ]
    sections = {
        "Map": _map(scorer, track),
        "Rate": _rate(scorer),
        f"By {rules.places.wording.area}": _locations(scorer),
        "Working": "<pre>" + "\n".join(map(as_text, working(scorer))) + "</pre>",
    }
    return page(
        title,
        [
            f"<p>{as_text(', '.join(filter(None, about)))}</p>",
            '<p class="figures">'
            + " ".join(f"<span><b>{n:,}</b> {what}</span>" for n, what in figures)
            + "</p>",
            *(f"<h2>{heading}</h2>{body}" for heading, body in sections.items() if body),
            f"<p>{as_text(scorer.entry.soapbox)}</p>",
        ],
    )


def _areas(scorer: Scorer, track: Sequence[TrackPoint]) -> tuple[dict[str, Shape], list[Shape]]:
    """The contest's counties or grids, and any outlines to draw faintly under them."""
    places, atlas = scorer.rules.places, Atlas()
    if not isinstance(places, GridPlaces):
        counties = {
            county for area in places.counties.values() for county in area.found_in if atlas.has(county)
        }
        in_order = sorted(counties, key=lambda county: (places.codes_for(county), county.fips))
        return {places.code_for(county) or county.name: atlas.shape(county) for county in in_order}, []
    own = {*scorer.score().locations, *(grid_at(point.lat, point.lon)[:4] for point in track)}
    if not own:
        return {}, []
    west, south, east, north = map(int, shapely.total_bounds([shapely.box(*grid_bounds(g)) for g in own]))
    # Two grids around the station's own. Further ones are in the working, and would shrink these to specks.
    corners = [
        (lat, lon)
        for lat in range(max(south - 2, -90), min(north + 2, 90))
        for lon in range(west - 4, east + 4, 2)
    ]
    grids: dict[str, Shape] = {
        grid_at(lat + 0.5, lon + 1)[:4]: shapely.box(lon, lat, lon + 2, lat + 1)
        for lat, lon in corners[:2000]
    }
    states = {
        found.county.state for lat, lon in corners[:200] if (found := atlas.county_at(lat + 0.5, lon + 1))
    }
    return grids, [atlas.shape(county) for state in sorted(states) for county in counties_of([state])]


def _map(scorer: Scorer, track: Sequence[TrackPoint]) -> str:
    areas, underneath = _areas(scorer, track)
    if not areas:
        return ""
    places = scorer.rules.places
    standing = standings(places, scorer.rows, scorer.score().locations)
    drawn = [
        MapArea(
            shape,
            [code + MARKS.get(standing.get(code, ""), "")],
            f"{code} {places.name_of(code)}",
            standing.get(code, ""),
        )
        for code, shape in areas.items()
    ]
    drives = [[(point.lon, point.lat) for point in track]] if track else []
    svg = svg_map(shapely.total_bounds(list(areas.values())), drawn, underneath, drives)
    key = "".join(f'<span class="key {name}">{mark} {name}</span>' for name, mark in MARKS.items())
    return f"{svg}<p>{key} {'The red line is the drive. ' if track else ''}{CREDIT}</p>"


def _rate(scorer: Scorer) -> str:
    running = scorer.score().running
    qsos = [q for q in scorer.qsos if not q.fault and (not running or any(q.time in w for w in running))]
    if not qsos:
        return ""
    # Counting takes in each step's end, so the steps stop just short of the hour.
    start = qsos[0].time.replace(minute=0, second=0, microsecond=0)
    hours = (qsos[-1].time - start) // timedelta(hours=1) + 1
    minutes = 15 if hours <= 10 else 30 if hours <= 20 else 60 * ceil(hours / 40)
    steps, step = ceil(hours * 60 / minutes), timedelta(minutes=minutes)
    bars = counts(qsos, start + step * steps - timedelta(microseconds=1), step, steps)
    width, parts = min(WIDTH / steps, 60), []
    for at, count in enumerate(bars):
        x, height, time = at * width, 150 * count / max(bars), start + step * at
        parts.append(
            f'<rect class="bar" x="{x + 1:.0f}" y="{170 - height:.0f}" '
            f'width="{width - 2:.0f}" height="{height:.0f}"/>'
        )
        parts.append(f'<text x="{x + width / 2:.0f}" y="{165 - height:.0f}">{count or ""}</text>')
        if not time.minute and (width >= 30 or minutes < 60 or at % 2 == 0):
            parts.append(f'<text x="{max(x + width / 2, 14):.0f}" y="186">{time:%H%M}</text>')
    svg = f'<svg viewBox="0 0 {WIDTH} 192" role="img" aria-label="Rate">{"".join(parts)}</svg>'
    return f"{svg}<p>QSOs in each {minutes} minutes from {start:%Y-%m-%d %H%M} UTC.</p>"


def _locations(scorer: Scorer) -> str:
    rows = [
        (
            place.code,
            place.name,
            place.qsos,
            place.points,
            place.multipliers,
            place.bonus,
            f"{place.short_by} short" if place.short_by else "",
        )
        for place in scorer.score().locations.values()
    ]
    if not rows:
        return ""

    are_numbers = [isinstance(cell, int) for cell in rows[0]]
    heading = table_row("th", ("From", "", "QSOs", "Points", "Multipliers", "Bonus", ""), are_numbers)
    return "<table>" + "\n".join([heading, *(table_row("td", row, are_numbers) for row in rows)]) + "</table>"

"""One self-contained page about a log: map, rate and locations."""

from collections.abc import Iterable, Sequence
from datetime import timedelta
from html import escape
from math import ceil, cos, radians

import shapely

from fieldlog.formats.summary import working
from fieldlog.geo.atlas import Atlas
from fieldlog.geo.counties import counties_of
from fieldlog.geo.grid import grid_at, grid_bounds
from fieldlog.geo.shapes import Shape
from fieldlog.model.fix import TrackPoint
from fieldlog.model.text import one_line
from fieldlog.scoring.areas import MARKS, standings
from fieldlog.scoring.grid_places import GridPlaces
from fieldlog.scoring.rates import counts
from fieldlog.scoring.scorer import Scorer

_WIDTH, _TALLEST = 900, 760
_STYLE = """
body { font: 16px/1.4 system-ui, sans-serif; color: #1b1f24; max-width: 900px; margin: 2em auto }
h1 { margin-bottom: 0 } h2 { margin-top: 1.6em } p { color: #4a525c }
pre { overflow-x: auto; font-size: 14px }
.figures b { font-size: 28px; color: #1b1f24 } .figures span { margin-right: 1.6em; white-space: nowrap }
svg { width: 100%; height: auto } text { font-size: 11px; text-anchor: middle; fill: #39414b }
.area { fill: #f4f5f7; stroke: #a3abb5; stroke-width: .7; fill-rule: evenodd }
.under { fill: none; stroke: #c9ced6; stroke-width: .5 }
.activated { fill: #8fd19e; background: #8fd19e } .short { fill: #ffd27a; background: #ffd27a }
.worked { fill: #c5def7; background: #c5def7 } .key { padding: .1em .6em; margin-right: .5em; color: #1b1f24 }
.track { fill: none; stroke: #c62828; stroke-width: 2; stroke-linejoin: round } .bar { fill: #3b78b8 }
table { border-collapse: collapse } .n { text-align: right }
th, td { padding: .25em .9em; border-bottom: 1px solid #dde1e6; text-align: left }
"""


def _text(value: object) -> str:
    return escape(one_line(f"{value:,}" if isinstance(value, int) else str(value)))


def write_html(scorer: Scorer, track: Sequence[TrackPoint]) -> str:
    rules, score = scorer.rules, scorer.score()
    title = _text(f"{rules.call_of(scorer.entry)} in the {rules.name}")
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
        "Working": "<pre>" + "\n".join(map(_text, working(scorer))) + "</pre>",
    }
    return "\n".join(
        [
            '<!doctype html><html lang="en"><meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f"<title>{title}</title><style>{_STYLE}</style><h1>{title}</h1>",
            f"<p>{_text(', '.join(filter(None, about)))}</p>",
            '<p class="figures">'
            + " ".join(f"<span><b>{n:,}</b> {what}</span>" for n, what in figures)
            + "</p>",
            *(f"<h2>{heading}</h2>{body}" for heading, body in sections.items() if body),
            f"<p>{_text(scorer.entry.soapbox)}</p></html>\n",
        ]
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
    west, south, east, north = shapely.total_bounds(list(areas.values()))
    squeeze = cos(radians((south + north) / 2))
    scale = min(_WIDTH / ((east - west) * squeeze), _TALLEST / (north - south))
    left, standing = (
        (_WIDTH - (east - west) * squeeze * scale) / 2,
        standings(scorer.rules.places, scorer.rows, scorer.score().locations),
    )

    def point(lon: float, lat: float) -> tuple[float, float]:
        return left + (lon - west) * squeeze * scale, (north - lat) * scale

    def line(points: Iterable[Sequence[float]]) -> str:
        return "M" + " ".join("{:.1f},{:.1f}".format(*point(lon, lat)) for lon, lat in points)

    def path(shape: Shape) -> str:
        parts = shapely.get_parts(
            shapely.clip_by_rect(
                shape.simplify(0.4 / scale), west - 1e-6, south - 1e-6, east + 1e-6, north + 1e-6
            )
        )
        return "".join(line(shapely.get_coordinates(ring)) + "z" for ring in shapely.get_rings(parts))

    fills, labels = [], []
    for code, shape in areas.items():
        name = _text(f"{code} {scorer.rules.places.name_of(code)}")
        fills.append(
            f'<path class="area {standing.get(code, "")}" d="{path(shape)}"><title>{name}</title></path>'
        )
        inside = shape.centroid if shape.contains(shape.centroid) else shape.representative_point()
        x, y = point(inside.x, inside.y)
        labels.append(
            f'<text x="{x:.0f}" y="{y + 4:.0f}">{_text(code)}{MARKS.get(standing.get(code, ""), "")}</text>'
        )
    under = f'<path class="under" d="{"".join(map(path, underneath))}"/>'
    drive = f'<path class="track" d="{line((p.lon, p.lat) for p in track)}"/>' if track else ""
    key = "".join(f'<span class="key {name}">{mark} {name}</span>' for name, mark in MARKS.items())
    svg = f'<svg viewBox="0 0 {_WIDTH} {(north - south) * scale:.0f}" role="img" aria-label="Map">'
    credit = ("The red line is the drive. " if track else "") + "County lines: US Census Bureau."
    return "\n".join([svg, *fills, under, drive, *labels, f"</svg><p>{key} {credit}</p>"])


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
    width, parts = min(_WIDTH / steps, 60), []
    for at, count in enumerate(bars):
        x, height, time = at * width, 150 * count / max(bars), start + step * at
        parts.append(
            f'<rect class="bar" x="{x + 1:.0f}" y="{170 - height:.0f}" '
            f'width="{width - 2:.0f}" height="{height:.0f}"/>'
        )
        parts.append(f'<text x="{x + width / 2:.0f}" y="{165 - height:.0f}">{count or ""}</text>')
        if not time.minute and (width >= 30 or minutes < 60 or at % 2 == 0):
            parts.append(f'<text x="{max(x + width / 2, 14):.0f}" y="186">{time:%H%M}</text>')
    svg = f'<svg viewBox="0 0 {_WIDTH} 192" role="img" aria-label="Rate">{"".join(parts)}</svg>'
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

    def row(tag: str, cells: Sequence[object]) -> str:
        kinds = [' class="n"' if isinstance(cell, int) else "" for cell in rows[0]]
        return "<tr>" + "".join(
            f"<{tag}{kind}>{_text(c)}</{tag}>" for c, kind in zip(cells, kinds, strict=True)
        )

    heading = row("th", ("From", "", "QSOs", "Points", "Multipliers", "Bonus", ""))
    return "<table>" + "\n".join([heading, *(row("td", cells) for cells in rows)]) + "</table>"

"""A plan as text to paste into an e-mail, and as a page with a map."""

from collections.abc import Iterable, Iterator, Sequence
from math import ceil, floor
from textwrap import wrap

import shapely

from fieldlog.formats.html_map import CREDIT, MapArea, svg_map
from fieldlog.formats.html_page import as_text, page, table_row
from fieldlog.formats.route_doubts import distance, guesswork
from fieldlog.formats.route_plan import Plan, Visit
from fieldlog.geo.atlas import Atlas
from fieldlog.geo.counties import County, all_counties, regions
from fieldlog.geo.grid import grid_at
from fieldlog.geo.shapes import Shape
from fieldlog.model.text import counted, plain_ascii
from fieldlog.model.wording import UNIT_METRES

_COLUMNS = 71  # a mail program wraps anything longer
_LONGEST_NAME = 28
_ARE_NUMBERS = (False, False, False, False, True, True)
_MOST_TIMES = 3  # in one area of the map
_LABELLED_SHARE = 0.15  # of an area; less of it at the edge of the map has no room for a label


def plan_lines(plan: Plan) -> list[str]:
    heading, rows = _heading(plan), list(_rows(plan))
    cells = [heading, *(row for row in rows if not isinstance(row, str))]
    widths = [min(max(map(len, column)), _LONGEST_NAME) for column in zip(*cells, strict=True)]

    def laid_out(row: str | tuple[str, ...]) -> list[str]:
        if isinstance(row, str):
            return wrap(plain_ascii(row), _COLUMNS) or [""]
        padded = [
            (str.rjust if right else str.ljust)(plain_ascii(cell)[:width], width)
            for cell, width, right in zip(row, widths, _ARE_NUMBERS, strict=True)
        ]
        return ["  ".join(filter(None, padded)).rstrip()]

    whole = [_title(plan), _basis(plan), "", heading, *rows, "", *_totals(plan)]
    return [line for row in whole for line in laid_out(row)]


def plan_page(plan: Plan, atlas: Atlas) -> str:
    rows = [
        f'<tr><td colspan="{len(_ARE_NUMBERS)}"><b>{as_text(row)}</b></td>'
        if isinstance(row, str)
        else table_row("td", row, _ARE_NUMBERS)
        for row in _rows(plan)
    ]
    return page(
        _title(plan),
        [
            f"<p>{as_text(' '.join([_basis(plan), *_totals(plan)]))}</p>",
            _map(plan, atlas),
            f"<p>The red line is the route, from the dot. Times are of entering. {CREDIT}</p>",
            "<table>" + table_row("th", _heading(plan), _ARE_NUMBERS),
            *rows,
            "</table>",
        ],
    )


def _title(plan: Plan) -> str:
    return f"{plan.call or 'A route'} in the {plan.rules.name}"


def _basis(plan: Plan) -> str:
    stops = " with the stops shown" if any(visit.stop_minutes for visit in plan.visits) else " with no stops"
    return f"Times are UTC, estimated at {plan.speed:g} {'mph' if plan.units == 'miles' else 'km/h'}{stops}."


def _area_word(plan: Plan) -> str:
    places = plan.rules.places
    return places.wording.area if plan.rules.is_vhf or places.counties else "county"


def _heading(plan: Plan) -> tuple[str, ...]:
    word = _area_word(plan).title()
    stop = "Stop" if any(visit.stop_minutes for visit in plan.visits) else ""
    return "In", "Out", *((word, "") if plan.rules.is_vhf else ("", word)), plan.units.title(), stop


def _rows(plan: Plan) -> Iterator[str | tuple[str, ...]]:
    """The cells of each visit, and between them the dates and remarks."""
    day = None
    for visit in plan.visits:
        if visit.enters.date() != day:
            day = visit.enters.date()
            yield f"{day:%A %Y-%m-%d}"
        yield (
            f"{visit.enters:%H%M}",
            f"{visit.leaves:%H%M}",
            visit.code,
            visit.name,
            f"{visit.length_m / UNIT_METRES[plan.units]:.1f}",
            f"{visit.stop_minutes} min" if visit.stop_minutes else "",
        )
        yield from visit.remarks


def _totals(plan: Plan) -> list[str]:
    areas = counted(len({visit.area for visit in plan.visits if visit.counts}), _area_word(plan))
    end = plan.visits[-1].leaves
    return [
        f"{areas} in {distance(plan.route.length_m, plan.units)}, ending {end:%A %Y-%m-%d at %H%M}.",
        *(
            ["Part of the route is drawn as straight lines, so this list is a guess."]
            if guesswork(plan.route, plan.units)
            else []
        ),
    ]


def _map(plan: Plan, atlas: Atlas) -> str:
    # Each begins twice over, since a line needs two points.
    lines = [shapely.LineString([(f.lon, f.lat) for f in (part[0], *part)]) for part in plan.route.parts]
    west, south, east, north = shapely.total_bounds(lines)
    margin = max(0.6 if plan.rules.is_vhf else 0.25, 0.1 * (east - west), 0.1 * (north - south))
    around = shapely.box(west - 1.5 * margin, south - margin, east + 1.5 * margin, north + margin)
    frame = around.intersection(shapely.box(-180, -90, 180, 90))
    counties = {
        county: atlas.shape(county)
        for county in (all_counties() | regions()).values()
        if atlas.has(county) and frame.intersects(_box(county.bounds))
    }
    shapes: Iterable[tuple[County | str, Shape]] = _grids_in(frame) if plan.rules.is_vhf else counties.items()
    areas = [
        _drawn(plan, area, shown, shown.area > _LABELLED_SHARE * shape.area)
        for area, shape in shapes
        if (shown := shapely.clip_by_rect(shape, *frame.bounds)).area
    ]
    # A recording has far more points than the map can show.
    drives = [list(line.simplify(margin / 1000).coords) for line in lines]
    return svg_map(frame.bounds, areas, counties.values() if plan.rules.is_vhf else (), drives)


def _box(bounds: Sequence[float]) -> Shape:
    west, south, east, north = bounds
    return shapely.box(west, south, east, north)


def _grids_in(frame: Shape) -> Iterator[tuple[str, Shape]]:
    west, south, east, north = frame.bounds
    for lat in range(floor(south), ceil(north)):
        for lon in range(floor(west / 2) * 2, ceil(east), 2):
            yield grid_at(lat + 0.5, lon + 1)[:4], shapely.box(lon, lat, lon + 2, lat + 1)


def _drawn(plan: Plan, area: County | str, shape: Shape, has_room: bool) -> MapArea:
    visits: Sequence[Visit] = [visit for visit in plan.visits if visit.area == area]
    if isinstance(area, County):
        code, name = plan.rules.places.code_for(area), f"{area.name}, {area.state}"
        code = code if code in plan.rules.places.counties else area.name if visits else ""
    else:
        code = name = area
    if not visits:
        return MapArea(shape, [code] if code and has_room else [], name, "")
    times = [f"{visit.enters:%H%M}" for visit in visits[:_MOST_TIMES]]
    return MapArea(shape, [code, *times], name, "activated" if visits[0].counts else "worked")

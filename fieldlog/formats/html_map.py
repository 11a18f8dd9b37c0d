"""A map of counties or grids and a drive, as SVG for a page."""

from collections.abc import Iterable, Sequence
from math import cos, radians
from typing import NamedTuple

import shapely

from fieldlog.formats.html_page import WIDTH, as_text
from fieldlog.geo.shapes import Shape

CREDIT = "County lines: US Census Bureau."
_TALLEST = 760
_LINE_HEIGHT = 12


class MapArea(NamedTuple):
    shape: Shape
    label: Sequence[str]  # its lines
    name: str
    style: str


def svg_map(
    bounds: Iterable[float],
    areas: Iterable[MapArea],
    underneath: Iterable[Shape],
    drives: Sequence[Sequence[Sequence[float]]],
) -> str:
    """The bounds are west, south, east and north, and a drive's points longitude and latitude."""
    west, south, east, north = bounds
    squeeze = cos(radians((south + north) / 2))
    scale = min(WIDTH / ((east - west) * squeeze), _TALLEST / (north - south))
    left = (WIDTH - (east - west) * squeeze * scale) / 2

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
    for shape, label, name, style in areas:
        fills.append(f'<path class="area {style}" d="{path(shape)}"><title>{as_text(name)}</title></path>')
        inside = shape.centroid if shape.contains(shape.centroid) else shape.representative_point()
        x, y = point(inside.x, inside.y)
        top = y + 4 - _LINE_HEIGHT * (len(label) - 1) / 2
        labels += [
            f'<text x="{x:.0f}" y="{top + _LINE_HEIGHT * row:.0f}">{as_text(text)}</text>'
            for row, text in enumerate(label)
        ]
    under = f'<path class="under" d="{"".join(map(path, underneath))}"/>'
    tracks = [f'<path class="track" d="{line(drive)}"/>' for drive in drives]
    starts = [
        '<circle class="start" cx="{:.1f}" cy="{:.1f}" r="6"/>'.format(*point(*d[0])) for d in drives[:1]
    ]
    svg = f'<svg viewBox="0 0 {WIDTH} {(north - south) * scale:.0f}" role="img" aria-label="Map">'
    return "\n".join([svg, *fills, under, *tracks, *starts, *labels, "</svg>"])

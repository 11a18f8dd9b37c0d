"""Which county a point is in, and how far it is from others. Importing this loads shapely."""

from dataclasses import dataclass
from functools import cached_property
from math import cos, floor, radians

import shapely

from fieldlog.geo.abroad import is_abroad
from fieldlog.geo.counties import County, all_counties
from fieldlog.geo.earth import METRES_PER_DEGREE, distance_m
from fieldlog.geo.shapes import Shape, unpack
from fieldlog.model.folders import bundled

OFFSHORE_M = 10_000


@dataclass(frozen=True, slots=True)
class Found:
    county: County
    approximate: bool = False  # on a bridge or on water: this is only the nearest county


class _Outline:
    def __init__(self, shape: Shape) -> None:
        self.shape = shape
        shapely.prepare(shape)
        _, south, _, north = shape.bounds
        self._squeeze = cos(radians((south + north) / 2))

    @cached_property
    def _edge(self) -> Shape:
        """The boundary with a degree east as long as a degree north, so that nearest means nearest."""
        edge = shapely.transform(self.shape.boundary, lambda points: points * (self._squeeze, 1))
        shapely.prepare(edge)
        return edge

    def holds(self, lat: float, lon: float) -> bool:
        return bool(shapely.intersects_xy(self.shape, lon, lat))

    def metres_to_edge(self, lat: float, lon: float) -> float:
        line = shapely.shortest_line(self._edge, shapely.Point(lon * self._squeeze, lat))
        x, y = shapely.get_coordinates(line)[0]
        return distance_m(lat, lon, y, x / self._squeeze)


class Atlas:
    """County outlines, loaded a state at a time as points come near. For use by one thread."""

    def __init__(self) -> None:
        self._states: dict[str, dict[str, _Outline]] = {}
        self._cells: dict[tuple[int, int], list[County]] = {}

    @property
    def loaded_states(self) -> list[str]:
        return sorted(self._states)

    def county_at(self, lat: float, lon: float) -> Found | None:
        for county in self._candidates(lat, lon, 0):
            if self._outline(county).holds(lat, lon):
                return Found(county)
        if is_abroad(lat, lon):
            return None
        near = self.counties_within(lat, lon, OFFSHORE_M)
        return Found(near[0][0], approximate=True) if near else None

    def counties_within(self, lat: float, lon: float, metres: float) -> list[tuple[County, float]]:
        """Nearest first, with distances; the county that holds the point is at 0."""
        found = ((c, self.metres_outside(c, lat, lon)) for c in self._candidates(lat, lon, metres))
        return sorted((pair for pair in found if pair[1] <= metres), key=lambda pair: pair[1])

    def metres_outside(self, county: County, lat: float, lon: float) -> float:
        outline = self._outline(county)
        return 0.0 if outline.holds(lat, lon) else outline.metres_to_edge(lat, lon)

    def _candidates(self, lat: float, lon: float, metres: float) -> list[County]:
        cell = floor(lat), floor(lon)
        if cell not in self._cells:
            self._cells[cell] = [
                c for c in all_counties().values() if _near(c, cell[0] + 0.5, cell[1] + 0.5, 0.7, 1.0)
            ]
        # The index rounds each county's bounds, hence the extra.
        north = metres / METRES_PER_DEGREE + 0.002
        east = north / max(cos(radians(lat)), 0.1)
        return [county for county in self._cells[cell] if _near(county, lat, lon, north, east)]

    def _outline(self, county: County) -> _Outline:
        if county.state not in self._states:
            shapes = unpack((bundled("data") / "counties" / f"{county.state}.json.xz").read_bytes())
            self._states[county.state] = {fips: _Outline(shape) for fips, shape in shapes.items()}
        return self._states[county.state][county.fips]


def _near(county: County, lat: float, lon: float, north_by: float, east_by: float) -> bool:
    west, south, east, north = county.bounds
    return south - north_by <= lat <= north + north_by and west - east_by <= lon <= east + east_by

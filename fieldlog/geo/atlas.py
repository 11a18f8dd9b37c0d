"""Which county a point is in, and how far it is from others. Importing this loads shapely."""

from dataclasses import dataclass
from functools import cached_property
from lzma import LZMAError
from math import cos, floor, radians

import shapely

from fieldlog.geo.counties import BUNDLED_ERROR_M, County, all_counties, regions
from fieldlog.geo.earth import METRES_PER_DEGREE, distance_m
from fieldlog.geo.foreign_land import is_foreign_land
from fieldlog.geo.installed import bundled_shapes, installed_shapes, installed_states
from fieldlog.geo.shapes import Shape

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

    def __init__(self, with_regions: bool = False) -> None:
        """`with_regions` puts those that are installed in place of the counties that they overlap."""
        self._installed = installed_states()
        self._wider = {fips: b for state in self._installed.values() for fips, b in state.bounds.items()}
        self._counties = all_counties()
        if with_regions and regions().keys() <= self._wider.keys() and self._regions_can_be_read():
            replaced = {county.fips for region in regions().values() for county in region.overlaps}
            self._counties = {
                fips: c for fips, c in self._counties.items() if fips not in replaced
            } | regions()
        self._states: dict[str, dict[str, _Outline]] = {}
        self._cells: dict[tuple[int, int], list[County]] = {}

    def has(self, county: County) -> bool:
        return county.fips in self._counties

    def error_m(self, state: str) -> int:
        """How far from the truth that state's lines may be."""
        return self._installed[state].error_m if state in self._installed else BUNDLED_ERROR_M

    def county_at(self, lat: float, lon: float) -> Found | None:
        for county in self._candidates(lat, lon, 0):
            if self._outline(county).holds(lat, lon):
                return Found(county)
        if is_foreign_land(lat, lon):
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

    def shape(self, county: County) -> Shape:
        return self._outline(county).shape

    @staticmethod
    def _regions_can_be_read() -> bool:
        try:
            shapes = {state: installed_shapes(state) for state in {each.state for each in regions().values()}}
        except (OSError, ValueError, LZMAError):
            return False
        return all(fips in shapes[region.state] for fips, region in regions().items())

    def _candidates(self, lat: float, lon: float, metres: float) -> list[County]:
        cell = floor(lat), floor(lon)
        if cell not in self._cells:
            near = (
                c for c in self._counties.values() if self._near(c, cell[0] + 0.5, cell[1] + 0.5, 0.7, 1.0)
            )
            # Where an installed outline overlaps a bundled neighbour, the better one answers.
            self._cells[cell] = sorted(near, key=lambda county: county.fips not in self._wider)
        # The index rounds each county's bounds, hence the extra.
        north = metres / METRES_PER_DEGREE + 0.002
        east = north / max(cos(radians(lat)), 0.1)
        return [county for county in self._cells[cell] if self._near(county, lat, lon, north, east)]

    def _near(self, county: County, lat: float, lon: float, north_by: float, east_by: float) -> bool:
        west, south, east, north = self._wider.get(county.fips) or county.bounds
        return south - north_by <= lat <= north + north_by and west - east_by <= lon <= east + east_by

    def _outline(self, county: County) -> _Outline:
        state = county.state
        if state not in self._states:
            shapes = bundled_shapes(state)
            try:
                shapes |= installed_shapes(state) if state in self._installed else {}
            except (OSError, ValueError, LZMAError):  # a damaged file must not cost the operator the county
                del self._installed[state]
            self._states[state] = {fips: _Outline(shape) for fips, shape in shapes.items()}
        return self._states[state][county.fips]

"""The next county or grid in a straight line."""

from math import cos, inf, radians, sin

import shapely

from fieldlog.geo.atlas import Atlas
from fieldlog.geo.counties import County
from fieldlog.geo.earth import METRES_PER_DEGREE, distance_m, step
from fieldlog.geo.grid import grid_at, grid_bounds

_LOOK_AHEAD_M = 100_000
_BEYOND_M = 20


def county_ahead(
    atlas: Atlas, county: County, lat: float, lon: float, heading: float
) -> tuple[County, float] | None:
    """With the metres to its line. A shore with only the same county beyond it is no line."""
    end_lat, end_lon = step(lat, lon, heading, _LOOK_AHEAD_M)
    ray = shapely.LineString([(lon, lat), (end_lon, end_lat)])
    edges = shapely.get_coordinates(shapely.intersection(ray, atlas.shape(county).boundary))
    for metres in sorted(distance_m(lat, lon, y, x) for x, y in edges)[:10]:
        beyond = ray.interpolate((metres + _BEYOND_M + metres / 200) / _LOOK_AHEAD_M, normalized=True)
        found = atlas.county_at(beyond.y, beyond.x)
        if found and found.county != county:
            return found.county, metres
    return None


def grid_ahead(lat: float, lon: float, heading: float) -> tuple[str, float]:
    west, south, east, north = grid_bounds(grid_at(lat, lon))
    northward = cos(radians(heading)) / METRES_PER_DEGREE
    eastward = sin(radians(heading)) / METRES_PER_DEGREE / cos(radians(lat))
    metres = min(
        ((north if northward > 0 else south) - lat) / northward if abs(northward) > 1e-12 else inf,
        ((east if eastward > 0 else west) - lon) / eastward if abs(eastward) > 1e-12 else inf,
    )
    beyond = metres + _BEYOND_M
    return grid_at(max(lat + northward * beyond, -90), lon + eastward * beyond)[:4], metres

"""Distance and bearing on a spherical Earth."""

from math import asin, atan2, cos, degrees, radians, sin, sqrt

from fieldlog.model.fix import Fix

RADIUS_M = 6_371_000
METRES_PER_DEGREE = radians(RADIUS_M)


def distance_m(lat: float, lon: float, to_lat: float, to_lon: float) -> float:
    north, east = sin(radians(to_lat - lat) / 2), sin(radians(to_lon - lon) / 2)
    return 2 * RADIUS_M * asin(min(1, sqrt(north**2 + cos(radians(lat)) * cos(radians(to_lat)) * east**2)))


def metres_between(a: Fix, b: Fix) -> float:
    return distance_m(a.lat, a.lon, b.lat, b.lon)


def bearing(lat: float, lon: float, to_lat: float, to_lon: float) -> float:
    start, end, east = radians(lat), radians(to_lat), radians(to_lon - lon)
    return (
        degrees(atan2(sin(east) * cos(end), cos(start) * sin(end) - sin(start) * cos(end) * cos(east))) % 360
    )


def step(lat: float, lon: float, heading: float, metres: float) -> tuple[float, float]:
    """The point that far along a steady heading. Good for tens of kilometres."""
    north = metres * cos(radians(heading)) / METRES_PER_DEGREE
    east = metres * sin(radians(heading)) / METRES_PER_DEGREE / cos(radians(lat + north / 2))
    return lat + north, lon + east

"""Maidenhead grid squares."""

import re

import maidenhead

from fieldlog.geo.earth import distance_m

_GRID = re.compile("[A-R]{2}[0-9]{2}(?:[A-X]{2}(?:[0-9]{2})?)?")


def is_grid(text: str) -> bool:
    """RR73 is how an FT8 QSO ends, and programs log it for a grid. That square is polar sea."""
    return bool(_GRID.fullmatch(text.upper())) and text.upper() != "RR73"


def grid_at(lat: float, lon: float) -> str:
    """Six characters, as DM78nw."""
    # The library rounds in its last place, so ask for far more places than are kept.
    locator: str = maidenhead.to_maiden(min(lat, 89.999999), lon, precision=8)
    return locator[:4] + locator[4:6].lower()


def grid_bounds(grid: str) -> tuple[float, float, float, float]:
    """West, south, east and north of the four-character square."""
    south, west = maidenhead.to_location(grid[:4])
    return west, south, west + 2, south + 1


def grid_centre(grid: str) -> tuple[float, float]:
    lat, lon = maidenhead.to_location(grid, center=True)
    return lat, lon


def metres_outside(grid: str, lat: float, lon: float) -> float:
    west, south, east, north = grid_bounds(grid)
    return distance_m(lat, lon, min(max(lat, south), north), min(max(lon, west), east))

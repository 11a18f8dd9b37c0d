"""Deciding, fix by fix, when the car has really changed county or grid."""

from collections.abc import Callable
from math import inf
from typing import Generic, TypeVar

from fieldlog.geo.atlas import Atlas, Found
from fieldlog.geo.counties import County
from fieldlog.geo.earth import distance_m
from fieldlog.geo.grid import grid_at, metres_outside
from fieldlog.model.fix import Fix

Area = TypeVar("Area")
# How far past a line the car must be, moving and stopped. County lines are less exact than grid lines,
# and many roads follow them.
COUNTY_MARGINS_M = (100, 25)
GRID_MARGINS_M = (50, 8)
_FIX_SPACING_M = 60  # a second's travel at any road speed
_STOPPED_FIXES = 5
_WALKING_PACE = 1.0


class _Follower(Generic[Area]):
    def __init__(self, current: Area | None, margins_m: tuple[int, int]) -> None:
        self.current = current
        self._settled = current is not None
        self._moving_m, self._stopped_m = margins_m
        self._candidate: Area | None = None
        self._depths: list[float] = []

    def follow(self, area: Area | None, depth: Callable[[Area], float], stopped: bool) -> None:
        """`depth` gives how far this fix is beyond the edge of an area."""
        if not self._settled or area == self.current:
            self.current, self._settled, self._depths = area, True, []
            return
        if area != self._candidate:
            self._candidate, self._depths = area, []
        metres = inf if self.current is None else depth(self.current)
        depths = self._depths = [*self._depths[1 - _STOPPED_FIXES :], metres]
        # The fix before must bear this one out, so that one wild fix moves nothing.
        vouched = len(depths) > 1 and depths[-2] >= max(self._moving_m - _FIX_SPACING_M, self._stopped_m)
        parked_inside = stopped and len(depths) == _STOPPED_FIXES and min(depths) >= self._stopped_m
        if (vouched and metres >= self._moving_m) or parked_inside:
            self.current, self._depths = area, []


class Crossings:
    def __init__(self, atlas: Atlas, county: County | None = None, grid: str | None = None) -> None:
        """Start from where a log left off, or else trust the first fix."""
        self._atlas = atlas
        self._county = _Follower(county, COUNTY_MARGINS_M)
        self._grid = _Follower(grid, GRID_MARGINS_M)
        self._recent: list[Fix] = []
        self.found: Found | None = None  # where the last fix itself was, margin or no margin
        self.found_grid = ""

    @property
    def county(self) -> County | None:
        return self._county.current

    @property
    def found_county(self) -> County | None:
        return self.found.county if self.found else None

    @property
    def grid(self) -> str:
        return self._grid.current or ""

    @property
    def stopped(self) -> bool:
        if len(self._recent) < _STOPPED_FIXES:
            return False
        first = self._recent[0]
        return all(
            distance_m(first.lat, first.lon, fix.lat, fix.lon) < 15
            if fix.speed is None
            else fix.speed < _WALKING_PACE
            for fix in self._recent
        )

    def follow(self, fix: Fix) -> None:
        self._recent = [*self._recent[1 - _STOPPED_FIXES :], fix]
        lat, lon, stopped = fix.lat, fix.lon, self.stopped
        found = self.found = self._atlas.county_at(lat, lon)
        self.found_grid = grid_at(lat, lon)

        def past(county: County) -> float:
            # On water the line is taken to run midway between the shores.
            to_shore = (
                self._atlas.metres_outside(found.county, lat, lon) if found and found.approximate else 0
            )
            return self._atlas.metres_outside(county, lat, lon) - to_shore

        self._county.follow(self.found_county, past, stopped)
        self._grid.follow(self.found_grid[:4], lambda grid: metres_outside(grid, lat, lon), stopped)

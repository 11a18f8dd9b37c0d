"""Fixes to whereabouts."""

from fieldlog.geo.ahead import county_ahead, grid_ahead
from fieldlog.geo.atlas import Atlas
from fieldlog.geo.counties import County
from fieldlog.geo.crossings import Crossings
from fieldlog.geo.earth import bearing, distance_m
from fieldlog.geo.route import Route
from fieldlog.geo.whereabouts import Whereabouts
from fieldlog.model.fix import Fix

_LINE_SEARCH_M = 100  # beyond the contest's own distance, to cover every error
_AIM_AGAIN_M, _AIM_AGAIN_DEGREES = 200, 10


class Navigator:
    def __init__(self, atlas: Atlas, county: County | None, grid: str | None, line_m: int | None) -> None:
        """`line_m` is the contest's county-line distance, if it has one."""
        self.route: Route | None = None
        self._atlas = atlas
        self._crossings = Crossings(atlas, county if county and atlas.has(county) else None, grid)
        self._line_m = line_m
        self._last: Fix | None = None
        self._speed = 0.0
        self._heading: float | None = None
        self._aimed: tuple[Fix, float, County] | None = None
        self._aim: tuple[County, float] | None = None

    def locate(self, fix: Fix) -> Whereabouts:
        crossings, atlas = self._crossings, self._atlas
        crossings.follow(fix)
        self._follow_motion(fix)
        county, found, stopped = crossings.county, crossings.found, crossings.stopped
        nearby: list[tuple[County, float]] = []
        if stopped and self._line_m is not None:
            nearby = atlas.counties_within(fix.lat, fix.lon, self._line_m + _LINE_SEARCH_M)
        progress = self.route.progress_m(fix.lat, fix.lon, self._heading) if self.route else None
        next_county = next_grid = None
        if self.route and progress is not None:
            next_county = self.route.next_on(self.route.counties, county)
            next_grid = self.route.next_on(self.route.grids, crossings.grid)
        elif self._heading is not None:
            next_county = self._county_ahead(found.county, fix, self._heading) if found else None
            next_grid = grid_ahead(fix.lat, fix.lon, self._heading)
        # Inside the margin the line is already behind the car, and the change is about to come.
        if found and found.county != county:
            next_county = found.county, 0.0
        if crossings.found_grid[:4] != crossings.grid:
            next_grid = crossings.found_grid[:4], 0.0
        return Whereabouts(
            fix=fix,
            county=county,
            grid=crossings.grid,
            exact_grid=crossings.found_grid,
            in_county=crossings.found_county == county,
            approximate=bool(found and found.approximate),
            stopped=stopped,
            speed=0 if stopped else self._speed,
            heading=self._heading,
            line_error_m=atlas.error_m(county.state if county else ""),
            nearby=tuple(nearby),
            next_county=next_county,
            next_grid=next_grid,
            by_route=progress is not None,
        )

    def _follow_motion(self, fix: Fix) -> None:
        last, speed, heading = self._last, fix.speed, fix.heading
        if last and (metres := distance_m(last.lat, last.lon, fix.lat, fix.lon)) > 2:
            heading = bearing(last.lat, last.lon, fix.lat, fix.lon) if heading is None else heading
            if speed is None and fix.time and last.time and fix.time > last.time:
                speed = min(metres / (fix.time - last.time).total_seconds(), 70)
        self._last = fix
        if speed is not None:
            self._speed += (speed - self._speed) * (0.2 if self._speed > 2 else 1)
        # A receiver's heading wanders when it is still, so keep the one that the car stopped on.
        if heading is not None and (speed is None or speed > 1.5):
            self._heading = heading

    def _county_ahead(self, county: County, fix: Fix, heading: float) -> tuple[County, float] | None:
        """Casting the ray is the dearest step, so a straight run reuses it."""
        if self._aimed:
            aimed_from, aimed_along, aimed_in = self._aimed
            gone = distance_m(aimed_from.lat, aimed_from.lon, fix.lat, fix.lon)
            turned = abs((heading - aimed_along + 180) % 360 - 180)
            if aimed_in == county and gone < _AIM_AGAIN_M and turned < _AIM_AGAIN_DEGREES:
                return self._aim and (self._aim[0], max(0, self._aim[1] - gone))
        self._aimed = fix, heading, county
        self._aim = county_ahead(self._atlas, county, fix.lat, fix.lon, heading)
        return self._aim

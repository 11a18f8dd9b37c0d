"""The counties and grids along a drive, found by the logic that runs in the car."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise
from math import ceil, cos, radians
from typing import Generic

import numpy as np

from fieldlog.geo.atlas import Atlas
from fieldlog.geo.counties import County
from fieldlog.geo.crossings import Area, Crossings
from fieldlog.geo.earth import METRES_PER_DEGREE, bearing, distance_m
from fieldlog.model.errors import FieldlogError
from fieldlog.model.fix import Fix

MAX_ROUTE_M = 10_000_000
_STEP_M = 50
_OFF_ROUTE_M = 400
_FASTEST_CAR = 70  # metres a second


@dataclass(frozen=True, slots=True)
class Stretch(Generic[Area]):
    area: Area | None
    start_m: float
    length_m: float
    start_time: datetime | None
    seconds: float | None


def _metres(a: Fix, b: Fix) -> float:
    return distance_m(a.lat, a.lon, b.lat, b.lon)


def without_wild_fixes(fixes: Sequence[Fix]) -> list[Fix]:
    """Drop each point that the car could only have reached, and come back from, by flying."""

    def flown(a: Fix, b: Fix) -> bool:
        seconds = abs((b.time - a.time).total_seconds()) if a.time and b.time else None
        return seconds is not None and _metres(a, b) > _FASTEST_CAR * max(seconds, 1)

    kept = list(fixes[:1])
    for fix, after in pairwise(fixes[1:]):
        if not (flown(kept[-1], fix) and flown(fix, after) and not flown(kept[-1], after)):
            kept.append(fix)
    return kept + list(fixes[1:][-1:])


def filled_in(fixes: Sequence[Fix], step_m: float) -> Iterator[Fix]:
    """The drive with a fix at least every `step_m`, as a receiver would have given it."""
    if sum(_metres(a, b) for a, b in pairwise(fixes)) > MAX_ROUTE_M:
        raise FieldlogError(f"The route is over the limit of {MAX_ROUTE_M // 1000:,} km; split it by day.")
    yield from fixes[:1]
    for a, b in pairwise(fixes):
        steps = ceil(_metres(a, b) / step_m)
        for n in range(1, steps):
            part = n / steps
            time = a.time + (b.time - a.time) * part if a.time and b.time else None
            yield Fix(a.lat + (b.lat - a.lat) * part, a.lon + (b.lon - a.lon) * part, time)
        yield b


class Route:
    def __init__(self, atlas: Atlas, fixes: Sequence[Fix]) -> None:
        self.fixes = list(filled_in(without_wild_fixes(fixes), _STEP_M))
        self._lats = np.array([fix.lat for fix in self.fixes])
        self._lons = np.array([fix.lon for fix in self.fixes])
        self._along = np.cumsum([0, *(_metres(a, b) for a, b in pairwise(self.fixes))])
        self._at = 0
        crossings = Crossings(atlas)
        counties: list[tuple[County | None, County | None]] = []
        grids: list[tuple[str | None, str | None]] = []
        for fix in self.fixes:
            crossings.follow(fix)
            counties.append((crossings.county, crossings.found_county))
            grids.append((crossings.grid, crossings.found_grid[:4]))
        self.counties, self.grids = self._stretches(counties), self._stretches(grids)

    def _stretches(self, seen: list[tuple[Area | None, Area | None]]) -> list[Stretch[Area]]:
        """From the settled and the raw area at each fix. A stretch begins at the line itself."""
        starts = [0]
        for at, ((before, _), (area, _)) in enumerate(pairwise(seen), 1):
            if area != before:
                start = at
                while start - 1 > starts[-1] and seen[start - 1][1] == area:
                    start -= 1
                starts.append(start)
        stretches = []
        for start, end in pairwise([*starts, len(seen) - 1]):
            began, ended = self.fixes[start].time, self.fixes[end].time
            start_m, end_m = float(self._along[start]), float(self._along[end])
            seconds = (ended - began).total_seconds() if began and ended else None
            stretches.append(Stretch(seen[start][1], start_m, end_m - start_m, began, seconds))
        return stretches

    def progress_m(self, lat: float, lon: float, heading: float | None) -> float | None:
        """How far along the route the car is; None when it has left it.

        A road driven out and back is there twice. The heading tells which, and then the order does.
        """
        for first, last in ((max(0, self._at - 20), self._at + 100), (0, len(self.fixes))):
            north, east = self._lats[first:last] - lat, (self._lons[first:last] - lon) * cos(radians(lat))
            off_m = np.hypot(north, east) * METRES_PER_DEGREE
            for near in np.flatnonzero(off_m < _OFF_ROUTE_M)[np.argsort(off_m[off_m < _OFF_ROUTE_M])][:40]:
                if self._runs_toward(first + int(near), heading):
                    self._at = first + int(near)
                    return float(self._along[self._at])
        return None

    def _runs_toward(self, at: int, heading: float | None) -> bool:
        a, b = self.fixes[max(at - 2, 0)], self.fixes[min(at + 2, len(self.fixes) - 1)]
        return heading is None or cos(radians(bearing(a.lat, a.lon, b.lat, b.lon) - heading)) > 0


def next_on(
    stretches: Sequence[Stretch[Area]], progress_m: float, here: Area | None
) -> tuple[Area, float] | None:
    for stretch in stretches:
        if stretch.start_m > progress_m and stretch.area is not None and stretch.area != here:
            return stretch.area, stretch.start_m - progress_m
    return None

"""The counties and grids along a drive, found by the logic that runs in the car."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import accumulate, pairwise
from math import ceil, cos, radians
from typing import Generic

import numpy as np

from fieldlog.geo.atlas import Atlas
from fieldlog.geo.counties import County
from fieldlog.geo.crossings import Area, Crossings
from fieldlog.geo.earth import METRES_PER_DEGREE, bearing, metres_between
from fieldlog.geo.recordings import LOST_FIX_M
from fieldlog.model.drive import Drive
from fieldlog.model.fix import Fix

_STEP_M = 50
_OFF_ROUTE_M = 400


@dataclass(frozen=True, slots=True)
class Stretch(Generic[Area]):
    area: Area | None
    start_m: float
    length_m: float
    start_time: datetime | None
    seconds: float | None
    part: int  # how many gaps come before it


@dataclass(frozen=True, slots=True)
class Spot:
    lat: float
    lon: float
    county: County | None
    grid: str


@dataclass(frozen=True, slots=True)
class Gap:
    start: Spot
    end: Spot
    at_m: float
    length_m: float  # as the crow flies


def filled_in(fixes: Sequence[Fix], step_m: float) -> Iterator[Fix]:
    """The drive with a fix at least every `step_m`, as a receiver would have given it."""
    yield from fixes[:1]
    for a, b in pairwise(fixes):
        steps = ceil(metres_between(a, b) / step_m)
        for n in range(1, steps):
            part = n / steps
            time = a.time + (b.time - a.time) * part if a.time and b.time else None
            yield Fix(a.lat + (b.lat - a.lat) * part, a.lon + (b.lon - a.lon) * part, time)
        yield b


class Route:
    """Distances along it leave its gaps out."""

    def __init__(self, atlas: Atlas, drive: Drive) -> None:
        self.parts, self.notes = drive.parts, drive.notes
        steps = (metres_between(a, b) for part in drive.parts for a, b in pairwise(part))
        self.long_steps_m = [metres for metres in steps if metres > LOST_FIX_M]
        self.counties: list[Stretch[County]] = []
        self.grids: list[Stretch[str]] = []
        self.gaps: list[Gap] = []
        self.length_m = 0.0
        self._fixes: list[Fix] = []
        self._along: list[float] = []
        self._starts: list[int] = []  # of each part, among the fixes
        for part in drive.parts:
            self._add(atlas, list(filled_in(part, _STEP_M)))
        self._lats = np.array([fix.lat for fix in self._fixes])
        self._lons = np.array([fix.lon for fix in self._fixes])
        self._at = 0

    def _add(self, atlas: Atlas, fixes: list[Fix]) -> None:
        crossings = Crossings(atlas)
        counties: list[tuple[County | None, County | None]] = []
        grids: list[tuple[str | None, str | None]] = []
        for fix in fixes:
            crossings.follow(fix)
            counties.append((crossings.county, crossings.found_county))
            grids.append((crossings.grid, crossings.found_grid[:4]))
        if self._fixes:
            last, first = self._fixes[-1], fixes[0]
            start = Spot(last.lat, last.lon, self.counties[-1].area, self.grids[-1].area or "")
            end = Spot(first.lat, first.lon, counties[0][0], grids[0][0] or "")
            self.gaps.append(Gap(start, end, self.length_m, metres_between(last, first)))
        self._starts.append(len(self._fixes))
        self._fixes += fixes
        self._along += accumulate((metres_between(a, b) for a, b in pairwise(fixes)), initial=self.length_m)
        self.length_m = self._along[-1]
        self.counties += self._stretches(counties)
        self.grids += self._stretches(grids)

    def _stretches(self, seen: list[tuple[Area | None, Area | None]]) -> list[Stretch[Area]]:
        """From the settled and the raw area at each fix of the last part. One begins at the line itself."""
        fixes, along = self._fixes[self._starts[-1] :], self._along[self._starts[-1] :]
        starts = [0]
        for at, ((before, _), (area, _)) in enumerate(pairwise(seen), 1):
            if area != before:
                start = at
                while start - 1 > starts[-1] and seen[start - 1][1] == area:
                    start -= 1
                starts.append(start)
        stretches = []
        for start, end in pairwise([*starts, len(seen) - 1]):
            began, ended = fixes[start].time, fixes[end].time
            length_m = along[end] - along[start]
            seconds = max((ended - began).total_seconds(), 0) if began and ended else None
            stretches.append(Stretch(seen[start][1], along[start], length_m, began, seconds, len(self.gaps)))
        return stretches

    def progress_m(self, lat: float, lon: float, heading: float | None) -> float | None:
        """How far along the route the car is; None when it has left it.

        A road driven out and back is there twice. The heading tells which, and then the order does.
        """
        for first, last in ((max(0, self._at - 20), self._at + 100), (0, len(self._fixes))):
            north, east = self._lats[first:last] - lat, (self._lons[first:last] - lon) * cos(radians(lat))
            off_m = np.hypot(north, east) * METRES_PER_DEGREE
            for near in np.flatnonzero(off_m < _OFF_ROUTE_M)[np.argsort(off_m[off_m < _OFF_ROUTE_M])][:40]:
                if self._runs_toward(first + int(near), heading):
                    self._at = first + int(near)
                    return self._along[self._at]
        return None

    def next_on(self, stretches: Sequence[Stretch[Area]], here: Area | None) -> tuple[Area, float] | None:
        """From where `progress_m` last found the car, and no further than the next gap."""
        part, progress_m = self._part_of(self._at), self._along[self._at]
        for stretch in stretches:
            is_ahead = stretch.part == part and stretch.start_m > progress_m
            if is_ahead and stretch.area is not None and stretch.area != here:
                return stretch.area, stretch.start_m - progress_m
        return None

    def _part_of(self, at: int) -> int:
        return bisect_right(self._starts, at) - 1

    def _runs_toward(self, at: int, heading: float | None) -> bool:
        part = self._part_of(at)
        first, end = [*self._starts, len(self._fixes)][part : part + 2]
        a, b = self._fixes[max(at - 2, first)], self._fixes[min(at + 2, end - 1)]
        return heading is None or cos(radians(bearing(a.lat, a.lon, b.lat, b.lon) - heading)) > 0

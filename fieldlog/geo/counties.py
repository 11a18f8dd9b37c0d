"""The names of US counties. Their outlines are in `atlas`, which is slower to load."""

import csv
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from functools import cache

from fieldlog.model.folders import bundled

BUNDLED_ERROR_M = 35  # 95% of the bundled lines lie this near to TIGER/Line


@dataclass(frozen=True, slots=True)
class County:
    fips: str
    state: str
    name: str
    bounds: tuple[float, ...]  # west, south, east, north


@dataclass(frozen=True, slots=True)
class Region(County):
    """What the Census now has in place of counties. No outline of one is bundled."""

    overlaps: tuple[County, ...]


@cache
def all_counties() -> dict[str, County]:
    return {county.fips: county for county in _listed(lambda _: True)}


def counties_of(states: Collection[str]) -> list[County]:
    """Without reading the rest, since a launch waits for it."""
    return _listed(lambda line: line[6:8] in states)


def counties_numbered(numbers: Collection[str]) -> dict[str, County]:
    found = {county.fips: county for county in _listed(lambda line: line[:5] in numbers)}
    return {fips: found.get(fips) or regions()[fips] for fips in numbers}


def states_near(lat: float, lon: float) -> set[str]:
    """By the box around each county, so it needs no outlines, and near a state line gives both sides."""
    boxes = ((county.state, county.bounds) for county in all_counties().values())
    return {
        state for state, (west, south, east, north) in boxes if west <= lon <= east and south <= lat <= north
    }


@cache
def regions() -> dict[str, Region]:
    rows = list(csv.reader(_lines("regions.csv")))
    counties = {county.fips: county for county in counties_of({state for _, state, _, _ in rows})}
    found = {}
    for fips, state, name, numbers in rows:
        overlaps = tuple(counties[number] for number in numbers.split())
        found[fips] = Region(fips, state, name, bounds_around(overlaps), overlaps)
    return found


def bounds_around(counties: Iterable[County]) -> tuple[float, ...]:
    wests, souths, easts, norths = zip(*(county.bounds for county in counties), strict=True)
    return min(wests), min(souths), max(easts), max(norths)


def _listed(is_wanted: Callable[[str], bool]) -> list[County]:
    rows = csv.reader(filter(is_wanted, _lines("index.csv")))
    return [County(fips, state, name, tuple(map(float, bounds))) for fips, state, name, *bounds in rows]


def _lines(name: str) -> list[str]:
    return (bundled("data") / "counties" / name).read_text(encoding="utf-8").splitlines()[1:]

"""The names and codes of US counties. Their outlines are in `atlas`, which is slower to load."""

import csv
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


@cache
def all_counties() -> dict[str, County]:
    return {county.fips: county for county in _listed_with(",")}


def counties_of(state: str) -> list[County]:
    """Without reading the rest, since a launch waits for it."""
    return [county for county in _listed_with(f",{state},") if county.state == state]


def county_numbered(fips: str) -> County:
    return next(county for county in _listed_with(f"{fips},") if county.fips == fips)


def _listed_with(text: str) -> list[County]:
    lines = (bundled("data") / "counties" / "index.csv").read_text(encoding="utf-8").splitlines()
    rows = csv.reader(line for line in lines[1:] if text in line)
    return [County(fips, state, name, tuple(map(float, bounds))) for fips, state, name, *bounds in rows]


@cache
def county_codes(state: str) -> dict[str, str]:
    """The abbreviations of a state's QSO party by FIPS code, where fieldlog ships them."""
    path = bundled("data") / "counties" / f"codes-{state}.csv"
    if not path.exists():
        return {}
    return {row["fips"]: row["code"] for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines())}

"""The areas that QSO parties divide their states into, under the sponsors' codes. Most are counties."""

import csv
from collections import Counter
from functools import cache

from msgspec import Struct

from fieldlog.geo.counties import County, Region, counties_numbered
from fieldlog.model.folders import bundled


class Area(Struct, frozen=True):
    code: str
    name: str
    county: County  # that it is, or is a part of

    @property
    def state(self) -> str:
        return self.county.state

    @property
    def found_in(self) -> tuple[County, ...]:
        """Whatever the outlines may say of a point inside it."""
        return (self.county, *self.county.overlaps) if isinstance(self.county, Region) else (self.county,)


@cache
def code_lists() -> tuple[str, ...]:
    """Each is named after its state, or else its party."""
    paths = (bundled("data") / "counties").glob("codes-*.csv")
    return tuple(sorted(path.stem.removeprefix("codes-") for path in paths))


@cache
def areas_listed(name: str) -> dict[str, Area]:
    rows = _rows(name)
    parts = Counter(fips for _, _, fips in rows)
    known = counties_numbered(parts)
    return {
        code: Area(code, own_name if parts[fips] > 1 else known[fips].name, known[fips])
        for code, own_name, fips in rows
    }


@cache
def usual_code(county: County) -> str | None:
    """In its state's own party. None if it has several, or none."""
    rows = _rows(county.state) if county.state in code_lists() else []
    codes = [code for code, _, fips in rows if fips == county.fips]
    return codes[0] if len(codes) == 1 else None


def _rows(name: str) -> list[list[str]]:
    text = (bundled("data") / "counties" / f"codes-{name}.csv").read_text(encoding="utf-8")
    return list(csv.reader(text.splitlines()[1:]))

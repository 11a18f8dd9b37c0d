"""County outlines that the operator has installed in place of the bundled ones."""

import json
import shutil
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

import shapely

from fieldlog.geo.counties import BUNDLED_ERROR_M, Region, all_counties, regions
from fieldlog.geo.shapes import Shape, pack, unpack
from fieldlog.model.errors import FieldlogError, reason
from fieldlog.model.files import write_file
from fieldlog.model.folders import bundled, data_folder

DETAILED_ERROR_M = 10  # TIGER/Line aims at 7.6 m


@dataclass(frozen=True, slots=True)
class InstalledState:
    source: str
    error_m: int
    bounds: dict[str, list[float]]  # by FIPS code


@dataclass(slots=True)
class Outcome:
    states: dict[str, InstalledState] = field(default_factory=dict)
    unknown: list[str] = field(default_factory=list)


def _folder() -> Path:
    return data_folder() / "counties"


def installed_states() -> dict[str, InstalledState]:
    try:
        index = json.loads((_folder() / "installed.json").read_bytes())
        return {state: InstalledState(**values) for state, values in index.items()}
    except (OSError, ValueError, TypeError, AttributeError):
        return {}


def bundled_shapes(state: str) -> dict[str, Shape]:
    return unpack((bundled("data") / "counties" / f"{state}.json.xz").read_bytes())


def installed_shapes(state: str) -> dict[str, Shape]:
    return unpack((_folder() / f"{state}.json.xz").read_bytes())


def install(outlines: Iterable[tuple[str, Shape]], source: str) -> Outcome:
    """Nothing is written unless every outline lies where its county does."""
    outcome = Outcome()
    states: dict[str, dict[str, Shape]] = defaultdict(dict)
    for fips, outline in outlines:
        if county := all_counties().get(fips) or regions().get(fips):
            known = states[county.state]
            known[fips] = shapely.union(known[fips], _valid(outline)) if fips in known else _valid(outline)
        else:
            outcome.unknown.append(fips)
    if not states:
        raise FieldlogError(f"{source} has no US county in it; get the Census TIGER/Line county file.")
    for state, shapes in states.items():
        error_m = DETAILED_ERROR_M if _more_detailed(state, shapes, source) else BUNDLED_ERROR_M
        bounds = {fips: list(shape.bounds) for fips, shape in shapes.items()}
        outcome.states[state] = InstalledState(source, error_m, bounds)
    for state, shapes in states.items():
        write_file(_folder() / f"{state}.json.xz", pack(shapes, source, effort=1))
    index = {
        state: {"source": each.source, "error_m": each.error_m, "bounds": each.bounds}
        for state, each in (installed_states() | outcome.states).items()
    }
    write_file(_folder() / "installed.json", json.dumps(index).encode())
    return outcome


def uninstall() -> None:
    try:
        if _folder().exists():
            shutil.rmtree(_folder())
    except OSError as error:
        raise FieldlogError(f"Cannot remove {_folder()}: {reason(error)}.") from error


def _valid(outline: Shape) -> Shape:
    parts = shapely.get_parts(shapely.get_parts(shapely.make_valid(outline)))
    return shapely.MultiPolygon([part for part in parts if isinstance(part, shapely.Polygon)])


def _more_detailed(state: str, shapes: dict[str, Shape], source: str) -> bool:
    own = bundled_shapes(state)
    for fips, shape in shapes.items():
        county = all_counties().get(fips) or regions()[fips]
        parts = county.overlaps if isinstance(county, Region) else (county,)
        ours, name = shapely.union_all([_valid(own[each.fips]) for each in parts]), f"{county.name}, {state}"
        west, south, east, north = shape.bounds
        if not shape.is_empty and not (-180 <= west <= east <= 180 and -90 <= south <= north <= 90):
            raise FieldlogError(
                f"{source} is not in degrees of latitude and longitude; convert it to WGS 84."
            )
        whole = shape if isinstance(county, Region) else ours
        if shape.is_empty or shapely.intersection(shape, ours).area < 0.5 * whole.area:
            raise FieldlogError(f"{source} puts {name} in the wrong place; nothing was installed.")
    theirs, bundled_points = (sum(map(shapely.get_num_coordinates, each.values())) for each in (shapes, own))
    state_regions = {fips for fips, region in regions().items() if region.state == state}
    is_whole = own.keys() <= shapes.keys() or bool(state_regions and state_regions <= shapes.keys())
    return is_whole and bool(theirs > 2 * bundled_points)

"""The lines and points of a GeoJSON file."""

import json
import re
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from math import isfinite
from typing import Any

from fieldlog.formats.sketch import Sketch, moment_of
from fieldlog.model.errors import FieldlogError
from fieldlog.model.fix import Fix

MAX_CONTAINERS, MAX_VALUES = 1_000_000, 5_000_000
_DEEPEST = 20
_NEXT_TEXT = re.compile(r"[\s,]*(?=\{)")
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def read_geojson(sketch: Sketch, text: str) -> None:
    # Counted first, since each takes far more memory than it does text.
    if text.count("[") + text.count("{") > MAX_CONTAINERS or text.count(",") > MAX_VALUES:
        raise FieldlogError(
            f"{sketch.file} is over the limit of {MAX_CONTAINERS:,} lists and objects "
            f"or {MAX_VALUES:,} values; export only the route."
        )
    decoder = json.JSONDecoder(object_hook=_in_lower_case, parse_int=float, strict=False)
    text, at = text.replace("\xa0", " "), text.index("{")
    try:
        while start := _NEXT_TEXT.match(text, at):  # some programs write a feature a line
            item, at = decoder.raw_decode(text, start.end())
            _take(sketch, item, {}, 0)
    except json.JSONDecodeError as error:
        problem = error.msg.removesuffix(" at").removesuffix(" starting").lower()
        raise FieldlogError(
            f"{sketch.file} line {error.lineno}: it is not valid GeoJSON ({problem})."
        ) from None
    except RecursionError:
        raise FieldlogError(f"{sketch.file} is nested too deeply to be GeoJSON.") from None


def _in_lower_case(members: dict[str, Any]) -> dict[str, Any]:
    return {key.lower(): value for key, value in members.items()}


def _take(sketch: Sketch, item: object, properties: dict[str, Any], depth: int) -> None:
    if depth > _DEEPEST:
        raise RecursionError
    if item is None:  # a feature need have no geometry
        return
    members = _members(item)
    coordinates, name = members.get("coordinates"), _text(properties.get("name") or properties.get("title"))
    times = properties.get("coordtimes") or _members(properties.get("coordinateproperties")).get("times")
    match _text(members.get("type")).strip().lower():
        case "featurecollection":
            for feature in _listed(sketch, members.get("features")):
                _take(sketch, feature, {}, depth + 1)
        case "feature":
            _take(sketch, members.get("geometry"), _members(members.get("properties")), depth + 1)
        case "geometrycollection":
            for geometry in _listed(sketch, members.get("geometries")):
                _take(sketch, geometry, {"name": name}, depth + 1)
        case "linestring":
            sketch.add_line(name, _fixes(sketch, coordinates, times))
        case "multilinestring":
            lines = _listed(sketch, coordinates)
            paired = times if isinstance(times, list) and len(times) == len(lines) else [times] * len(lines)
            for line, its_times in zip(lines, paired, strict=True):
                sketch.add_line(name, _fixes(sketch, line, its_times))
        case "point":
            sketch.points += _fixes(sketch, [coordinates] if coordinates else [], None)
        case "multipoint":
            sketch.points += _fixes(sketch, coordinates, None)
        case "polygon" | "multipolygon":
            sketch.has_outlines = True
        case unknown if unknown:
            raise FieldlogError(
                f"{sketch.file} has the type {unknown[:30]!r}, which is not GeoJSON's; export it again."
            )
        case _:
            raise FieldlogError(f"{sketch.file} is JSON but not GeoJSON; export it as GeoJSON, GPX or KML.")


def _members(item: object) -> dict[str, Any]:
    return item if isinstance(item, dict) else {}


def _text(item: object) -> str:
    return item if isinstance(item, str) else ""


def _listed(sketch: Sketch, item: object) -> list[Any]:
    if not isinstance(item, list):
        raise FieldlogError(f"{sketch.file} lacks a list of features or coordinates; export it again.")
    return item


def _fixes(sketch: Sketch, coordinates: object, times: object) -> list[Fix]:
    positions = _listed(sketch, coordinates)
    sketch.expect(len(positions))
    if isinstance(times, list) and len(times) == len(positions):
        return [_fix(sketch, each, _moment(time)) for each, time in zip(positions, times, strict=True)]
    if times:
        sketch.notes.append("A line's times do not pair with its points, and are ignored.")
    return [_fix(sketch, position, None) for position in positions]


def _fix(sketch: Sketch, position: object, time: datetime | None) -> Fix:
    match position:
        case [float() | str() as lon, float() | str() as lat, *_]:  # some converters quote their numbers
            with suppress(ValueError):
                if isfinite(float(lon) + float(lat)):
                    return Fix(float(lat), float(lon), time)
    raise FieldlogError(f"{sketch.file} has a position that is not two numbers such as [-104.82, 38.83].")


def _moment(time: object) -> datetime | None:
    """ISO 8601, or seconds or milliseconds since 1970: no count is a likely date as both."""
    if isinstance(time, float) and 0 < time < 1e13:
        return _EPOCH + timedelta(seconds=time / 1000 if time > 1e10 else time)
    return moment_of(_text(time))

"""KML, and the KMZ that packs it, as Google My Maps and Earth write them. No link is ever followed."""

import re
from collections.abc import Sequence
from datetime import datetime
from math import isfinite
from pathlib import Path

from fieldlog.formats.packed import zip_members
from fieldlog.formats.sketch import MAX_POINTS, Sketch, moment_of
from fieldlog.formats.xml_tags import Tag, root_at, tags_of
from fieldlog.model.errors import FieldlogError
from fieldlog.model.fix import Fix
from fieldlog.model.text import counted, decode

_POSITIONS = re.compile(r"<(?:\w{1,20}:)?coord(?:inates)?\b", re.IGNORECASE)
_MOST_WORDS = 5 * MAX_POINTS  # three numbers and two commas each


def read_kmz(sketch: Sketch, path: Path, content: bytes) -> None:
    members = zip_members(path, content, (".kml",))
    names = [name for name in members if not name.startswith("__MACOSX/")]  # which holds no documents
    main = min(names, key=lambda name: name.lower() != "doc.kml", default=None)
    if main is None or root_at(text := decode(members[main]), "kml") is None:
        raise FieldlogError(f"{path} is a zip file with no KML in it; unpack it, and give the route's file.")
    read_kml(sketch, text)
    if len(names) > 1:
        sketch.notes.append(f"Passed over {counted(len(names) - 1, 'more KML file')} in the archive.")


def read_kml(sketch: Sketch, text: str) -> None:
    sketch.expect_each(_POSITIONS, text)
    sketch.note_any_second(text, "kml")
    inside: list[str] = []
    name, has_link, is_hidden = "", False, False
    hidden: list[tuple[str, list[Fix]]] = []
    whens: list[datetime | None] = []
    coords: list[Tag] = []
    for tag in tags_of(sketch.file, text, "kml"):
        if tag.opens:
            inside.append(tag.name)
            continue
        inside.pop()
        match inside[-1] if inside else "", tag.name:
            case "placemark", "name":
                name = tag.text
            case "placemark", "visibility":
                is_hidden = tag.text.strip().lower() in ("0", "false")
            case _, "placemark":
                name, is_hidden = "", False
            case "linestring", "coordinates" if is_hidden:
                hidden.append((name, _positions(sketch, tag)))
            case "linestring", "coordinates":
                sketch.add_line(name, _positions(sketch, tag))
            case "point", "coordinates":
                sketch.points += _positions(sketch, tag)
            case "track", "when":
                whens.append(moment_of(tag.text))
            case "track", "coord":
                coords.append(tag)
            case _, "track":
                sketch.add_line(name, _track(sketch, coords, whens))
                whens, coords = [], []
            case _, "linearring":
                sketch.has_outlines = True
            case _, "networklink":
                has_link = True
    if inside:
        raise FieldlogError(f"{sketch.file} is cut short; export it again.")
    if hidden and sketch.has_lines:
        sketch.notes.append(f"Left out {counted(len(hidden), 'line')} that the map has switched off.")
    for name, fixes in () if sketch.has_lines else hidden:
        sketch.add_line(name, fixes)
    if has_link and sketch.is_empty:
        raise FieldlogError(
            f"{sketch.file} is only a link to a map kept elsewhere; export it again from My Maps without "
            '"Keep data up to date", or in Earth save the route itself.'
        )
    if has_link:
        sketch.notes.append("The file links to another map, which is not fetched.")


def _positions(sketch: Sketch, tag: Tag) -> list[Fix]:
    """Spaces part one position from the next, except beside a comma."""
    spaced = " ".join(tag.text.split(maxsplit=_MOST_WORDS))
    positions = spaced.replace(" ,", ",").replace(", ", ",").split(maxsplit=MAX_POINTS)
    sketch.expect(len(positions) - 1)  # the first was counted with its tag
    return [_fix(sketch, tag, position.rstrip(",").split(",", 3)) for position in positions]


def _track(sketch: Sketch, coords: Sequence[Tag], whens: Sequence[datetime | None]) -> list[Fix]:
    if whens and len(whens) != len(coords):
        sketch.notes.append("A track's times do not pair with its points, and are ignored.")
    times = whens if len(whens) == len(coords) else [None] * len(coords)
    return [
        _fix(sketch, tag, numbers, time)
        for tag, time in zip(coords, times, strict=True)
        if (numbers := tag.text.replace(",", " ").split(maxsplit=3))  # an empty one is a time with no fix
    ]


def _fix(sketch: Sketch, tag: Tag, numbers: Sequence[str], time: datetime | None = None) -> Fix:
    try:
        lon, lat, *height = map(float, numbers)
        if len(height) < 2 and isfinite(lon + lat):
            return Fix(lat, lon, time)
    except ValueError:
        pass
    written = ",".join(numbers)[:40]
    raise FieldlogError(
        f"{sketch.file} line {tag.line}: {written!r} is not a position such as -104.82,38.83."
    )

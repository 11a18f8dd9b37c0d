"""GPX tracks, routes and waypoints, with the road's shape that Garmin keeps inside a route's points."""

import re
from dataclasses import replace

from fieldlog.formats.sketch import Sketch, moment_of
from fieldlog.formats.xml_tags import Tag, tags_of
from fieldlog.model.errors import FieldlogError
from fieldlog.model.fix import Fix

_POINT = re.compile(r"<(?:\w{1,20}:)?(?:trkpt|rtept|rpt|wpt)\b", re.IGNORECASE)
_KIND_OF = {"trkpt": "trk", "rtept": "rte", "rpt": "rte"}


def read_gpx(sketch: Sketch, text: str) -> None:
    sketch.expect_each(_POINT, text)
    sketch.note_any_second(text, "gpx")
    lines: dict[str, list[tuple[str, list[Fix]]]] = {"trk": [], "rte": []}
    inside: list[str] = []
    name, begins = "", True
    timed: tuple[list[Fix], int] | None = None  # where the point is that a time would belong to
    for tag in tags_of(sketch.file, text, "gpx"):
        if not tag.opens:
            inside.pop()
            if tag.name == "name" and inside[-1] in lines:
                name = tag.text
            elif tag.name == "time" and timed and inside[-1] in ("trkpt", "rtept", "wpt"):
                fixes, at = timed
                fixes[at] = replace(fixes[at], time=moment_of(tag.text))
            continue
        inside.append(tag.name)
        if tag.name in lines:
            name, begins = "", True
        elif tag.name == "trkseg":
            begins = True
        elif tag.name == "wpt":
            timed = sketch.points, len(sketch.points)
            sketch.points.append(_position(sketch, tag))
        elif kind := _KIND_OF.get(tag.name):
            if begins or not lines[kind]:
                lines[kind].append((name, []))
            fixes, begins = lines[kind][-1][1], False
            timed = timed if tag.name == "rpt" else (fixes, len(fixes))
            fixes.append(_position(sketch, tag))
    for name, fixes in lines["trk"] or lines["rte"]:
        sketch.add_line(name, fixes)
    if sketch.has_lines:
        sketch.points.clear()  # a receiver exports every waypoint that it has ever been given
    if lines["trk"] and lines["rte"]:
        sketch.notes.append("The file has both tracks and routes; only its tracks are used.")
    if inside:  # as a recorder that loses its power leaves it
        sketch.notes.append("The file is cut short, so the end of the drive may be missing.")


def _position(sketch: Sketch, tag: Tag) -> Fix:
    try:
        lat, lon = (float(tag.attributes[key].replace(",", ".")) for key in ("lat", "lon"))
    except (KeyError, ValueError):
        raise FieldlogError(
            f"{sketch.file} line {tag.line}: a point lacks its latitude or longitude."
        ) from None
    return Fix(lat, lon)

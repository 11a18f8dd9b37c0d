"""A drive from a GPX, KML, KMZ, GeoJSON or NMEA file, plain or gzipped. Its content tells which."""

import io
import re
from pathlib import Path

from fieldlog.formats.geojson import read_geojson
from fieldlog.formats.gpx import read_gpx
from fieldlog.formats.kml import read_kml, read_kmz
from fieldlog.formats.nmea import NmeaDecoder, is_nmea
from fieldlog.formats.packed import ZIP_MARK, unzipped
from fieldlog.formats.sketch import Sketch
from fieldlog.formats.xml_tags import root_at
from fieldlog.geo.joining import joined
from fieldlog.model.drive import Drive
from fieldlog.model.errors import FieldlogError
from fieldlog.model.text import MAX_FILE_BYTES, decode

_HEAD = 100_000  # characters, in which a file must show what it is


def read_drive(path: Path) -> Drive:
    content, sketch = unzipped(path, MAX_FILE_BYTES), Sketch(str(path))
    if content.startswith(ZIP_MARK):
        read_kmz(sketch, path, content)
    else:
        _read_text(sketch, decode(content))
    drive = joined(sketch.lines())
    return Drive(drive.parts, [*dict.fromkeys(sketch.notes), *drive.notes])


def _read_text(sketch: Sketch, text: str) -> None:
    head = text[:_HEAD]
    # The first to begin is the file's own kind: a description inside it may quote any other.
    roots = {read_gpx: root_at(head, "gpx"), read_kml: root_at(head, "kml")}
    starts = {read: at for read, at in roots.items() if at is not None}
    has_sentences = is_nmea(head.encode(errors="replace"))
    if re.match(r'[^{<]*\{\s*"', head) and not has_sentences:  # gpsd puts JSON among a receiver's sentences
        read_geojson(sketch, text)
    elif starts:
        min(starts, key=starts.__getitem__)(sketch, text)
    elif has_sentences:
        _read_nmea(sketch, text)
    elif not text.strip():
        raise FieldlogError(f"{sketch.file} is empty; export the route again.")
    else:
        raise FieldlogError(
            f"{sketch.file} is not GPX, KML, KMZ, GeoJSON or NMEA; export the route as one of those."
        )


def _read_nmea(sketch: Sketch, text: str) -> None:
    decoder, fixes = NmeaDecoder(), []
    for line in io.BytesIO(text.encode(errors="replace")):
        if fix := decoder.feed(line):
            sketch.expect(1)
            fixes.append(fix)
    sketch.add_line("", [fix for fix in fixes if fix.time] or fixes)  # the date comes only with the first RMC

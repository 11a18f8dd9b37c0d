"""A drive from a GPX or NMEA file, plain or gzipped."""

import io
import re
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from xml.parsers import expat

from fieldlog.formats.nmea import NmeaDecoder, is_nmea
from fieldlog.formats.packed import unzipped
from fieldlog.model.errors import FieldlogError
from fieldlog.model.fix import Fix
from fieldlog.model.text import MAX_FILE_BYTES, decode

MAX_POINTS = 500_000
_POINT_KINDS = ("trkpt", "rtept", "wpt")  # in order of preference


def read_drive(path: Path) -> list[Fix]:
    text = decode(unzipped(path, MAX_FILE_BYTES))
    if start := re.search(r"<(?:\w{1,20}:)?gpx\b", text, re.IGNORECASE):
        # Starting at the root leaves any DOCTYPE behind, and with it every entity that could expand.
        fixes = _gpx(path, text[start.start() :], text.count("\n", 0, start.start()))
    elif is_nmea(text[:100_000].encode(errors="replace")):
        decoder = NmeaDecoder()
        fixes = [fix for line in io.BytesIO(text.encode(errors="replace")) if (fix := decoder.feed(line))]
        fixes = [fix for fix in fixes if fix.time] or fixes  # the date comes only with the first RMC
    else:
        raise FieldlogError(f"{path} is neither GPX nor NMEA; export the route from your planner as GPX.")
    if not fixes:
        raise FieldlogError(f"{path} has no positions in it.")
    return fixes


class _RootClosedError(Exception):
    """Whatever follows the document is not ours to judge."""


def _gpx(path: Path, text: str, lines_before: int) -> list[Fix]:
    points: dict[str, list[Fix]] = {kind: [] for kind in _POINT_KINDS}
    position: tuple[float, float] | None = None
    chunks: list[str] = []
    moment: datetime | None = None
    depth = 0
    parser = expat.ParserCreate()

    def refuse(problem: str) -> FieldlogError:
        return FieldlogError(f"{path} line {parser.CurrentLineNumber + lines_before}: {problem}.")

    def opened(name: str, attributes: dict[str, str]) -> None:
        nonlocal position, moment, depth
        chunks.clear()
        if (depth := depth + 1) > 50:
            raise refuse("it is nested too deeply to be GPX")
        if name.lower().rpartition(":")[2] in points:
            named = {key.lower(): value.replace(",", ".") for key, value in attributes.items()}
            try:
                position, moment = (float(named["lat"]), float(named["lon"])), None
            except (KeyError, ValueError):
                raise refuse("a point lacks its latitude or longitude") from None

    def closed(name: str) -> None:
        nonlocal position, moment, depth
        name, depth = name.lower().rpartition(":")[2], depth - 1
        if name == "time":
            with suppress(ValueError, OverflowError):
                read = datetime.fromisoformat("".join(chunks).strip().upper())
                moment = read.astimezone(UTC) if read.tzinfo else read.replace(tzinfo=UTC)
        elif name in points and position:
            if (fix := Fix(*position, moment)).plausible:
                points[name].append(fix)
            if len(points[name]) > MAX_POINTS:
                raise refuse(f"it is over the limit of {MAX_POINTS:,} points")
            position = None
        if not depth:
            raise _RootClosedError

    parser.StartElementHandler, parser.EndElementHandler = opened, closed
    parser.CharacterDataHandler = chunks.append
    try:
        # Not final: a recorder that lost its power leaves the document open, and its points are still good.
        parser.Parse(re.sub(r"&(?!#?\w{1,20};)", "&amp;", text).replace("\xa0", " "), False)
    except _RootClosedError:
        pass
    except expat.ExpatError as error:
        raise refuse(f"it is not valid GPX ({expat.ErrorString(error.code)})") from error
    return next(filter(None, points.values()), [])

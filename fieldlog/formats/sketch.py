"""What a route file holds, before its lines are joined into a drive."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime
from itertools import islice

import shapely

from fieldlog.formats.xml_tags import root_at
from fieldlog.model.drive import Line
from fieldlog.model.errors import FieldlogError
from fieldlog.model.fix import Fix
from fieldlog.model.text import counted, one_line

MAX_POINTS = 500_000
_MOST_PINS, _NEAR_DEGREES = 200, 0.05  # about 5 km
_ANTARCTIC = -60  # read as a latitude, the longitude of anywhere in the US is south of this


class Sketch:
    def __init__(self, file: str) -> None:
        self.file = file
        self.points: list[Fix] = []  # those that are on no line
        self.notes: list[str] = []
        self.has_outlines = False
        self._lines: list[Line] = []
        self._count = 0

    @property
    def is_empty(self) -> bool:
        return not (self._lines or self.points)

    @property
    def has_lines(self) -> bool:
        return bool(self._lines)

    def note_any_second(self, text: str, root: str) -> None:
        end = re.search(rf"</(?:\w{{1,20}}:)?{root}\s*>", text, re.IGNORECASE)
        if end and root_at(text[end.end() :], root) is not None:
            self.notes.append("The file has more than one document, and only the first is read.")

    def expect(self, points: int) -> None:
        """Called before they are read, so that too many are refused quickly."""
        self._count += points
        if self._count > MAX_POINTS:
            raise FieldlogError(f"{self.file} is over the limit of {MAX_POINTS:,} points; split it by day.")

    def expect_each(self, tag: re.Pattern[str], text: str) -> None:
        self.expect(sum(1 for _ in islice(tag.finditer(text), MAX_POINTS + 1)))

    def add_line(self, name: str, fixes: Sequence[Fix]) -> None:
        if fixes:
            name = " ".join(one_line(name.strip()[:200]).split())
            name = name if len(name) <= 40 else name[:37] + "..."
            self._lines.append(Line(f'"{name}"' if name else f"line {len(self._lines) + 1}", fixes))

    def lines(self) -> list[Line]:
        """Lone points are the stops along a line, and make the route only where there is no line."""
        if self.is_empty:
            if self.has_outlines:
                raise FieldlogError(f"{self.file} has only outlines of areas; draw the route as a line.")
            raise FieldlogError(f"{self.file} has no positions in it.")
        if not self._lines and len(self.points) > 1:
            self.notes.append("The file has points but no line, so they are joined in the file's order.")
        lines = self._lines or [Line("", self.points)]
        strays = [fix for line in lines for fix in line.fixes if not _is_a_place(fix)]
        if not strays:
            self._note_far_points()
            return lines
        if 2 * len(strays) >= sum(len(line.fixes) for line in lines):
            raise FieldlogError(f"{self.file} {_fault_of(strays[0])}.")
        self.notes.append(f"Left out {counted(len(strays), 'point')} with an impossible position.")
        kept = (Line(line.name, list(filter(_is_a_place, line.fixes))) for line in lines)
        return [line for line in kept if line.fixes]

    def _note_far_points(self) -> None:
        """A pin that no line reaches is a stop that the route lacks."""
        if not (self._lines and (pins := list(filter(_is_a_place, self.points[:_MOST_PINS])))):
            return
        drawn = [[(fix.lon, fix.lat) for fix in (line.fixes[0], *line.fixes)] for line in self._lines]
        road = shapely.MultiLineString(drawn).simplify(_NEAR_DEGREES / 10, preserve_topology=False)
        far = [pin for pin in pins if road.distance(shapely.Point(pin.lon, pin.lat)) > _NEAR_DEGREES]
        if far:
            first = f"the first at {far[0].lat:.3f}, {far[0].lon:.3f}"
            self.notes.append(f"Passed over {counted(len(far), 'point')} that no line comes near, {first}.")


def _is_a_place(fix: Fix) -> bool:
    return fix.plausible and fix.lat > _ANTARCTIC


def _fault_of(fix: Fix) -> str:
    if _is_a_place(Fix(fix.lon, fix.lat)):
        return f"has latitude {fix.lat:g} and longitude {fix.lon:g}, which look swapped; export it again"
    if max(abs(fix.lat), abs(fix.lon)) > 180:
        return (
            f"has coordinates such as {fix.lon:.7g}, {fix.lat:.7g}, which are not latitude and longitude; "
            "export it in WGS 84 (EPSG:4326)"
        )
    return f"has no positions to drive between, only such as {fix.lat:g}, {fix.lon:g}"


def moment_of(text: str) -> datetime | None:
    """From ISO 8601, in which a time with no zone is UTC."""
    try:
        read = datetime.fromisoformat(text.strip().upper())
        return read.astimezone(UTC) if read.tzinfo else read.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        return None

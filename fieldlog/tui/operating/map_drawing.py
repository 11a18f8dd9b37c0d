"""Counties or grids as box-drawing characters. It needs shapely, so it runs off the typing path."""

from collections.abc import Mapping, Sequence
from math import cos, radians

import numpy as np
import shapely

from fieldlog.geo.atlas import Atlas
from fieldlog.geo.counties import all_counties
from fieldlog.geo.earth import METRES_PER_DEGREE
from fieldlog.geo.grid import grid_at
from fieldlog.scoring.areas import MARKS
from fieldlog.scoring.grid_places import GridPlaces
from fieldlog.scoring.places import Places
from fieldlog.tui.lines import StyledLine

# By which of up, down, left and right a line leaves the cell.
_JOINTS = " ╶╴─╷┌┐┬╵└┘┴│├┤┼".translate(str.maketrans("╶╴╷╵", "──││"))
_DOUBLE_JOINTS = " ═══║╔╗╦║╚╝╩║╠╣╬"
_FILLS = {"activated": ("░", "good"), "short": ("░", "warn"), "worked": (" ", "title")}
Point = tuple[float, float]


class Outlines:
    """The outlines for one centre, scale and size."""

    def __init__(
        self, atlas: Atlas, places: Places, centre: Point, km_wide: float, width: int, height: int
    ) -> None:
        self._size = width, height
        # A character is about twice as tall as it is wide.
        self._lat_step = 2 * km_wide * 1000 / width / METRES_PER_DEGREE
        self._lon_step = self._lat_step / 2 / max(cos(radians(centre[0])), 0.1)
        self._north, self._west = (
            centre[0] + self._lat_step * height / 2,
            centre[1] - self._lon_step * width / 2,
        )
        lons, lats = np.meshgrid(
            self._west + self._lon_step * np.arange(width + 1),
            self._north - self._lat_step * np.arange(height + 1),
        )
        if isinstance(places, GridPlaces):
            self._corners = np.vectorize(lambda lat, lon: grid_at(max(lat, -90), lon)[:4])(lats, lons)
            return
        self._corners = np.full(lats.shape, "", dtype=object)
        for county in all_counties().values():
            west, south, east, north = county.bounds
            near = (lons >= west) & (lons <= east) & (lats >= south) & (lats <= north)
            if near.any():
                inside = shapely.contains_xy(atlas.shape(county), lons, lats)
                self._corners[inside] = places.code_for(county) or county.name

    def draw(
        self,
        standing: Mapping[str, str],
        track: Sequence[Point],
        car: Point | None,
        next_line: frozenset[str],
    ) -> list[StyledLine]:
        """`next_line` is the two areas that it lies between. It is drawn double."""
        width, height = self._size
        corners = self._corners.tolist()
        cells = [[(" ", "plain")] * width for _ in range(height)]
        inner: dict[str, set[tuple[int, int]]] = {}
        for row in range(height):
            for column in range(width):
                nw, ne = corners[row][column : column + 2]
                sw, se = corners[row + 1][column : column + 2]
                if joint := (nw != ne) * 8 + (sw != se) * 4 + (nw != sw) * 2 + (ne != se):
                    ahead = len(next_line & {nw, ne, sw, se}) == 2
                    cells[row][column] = (
                        (_DOUBLE_JOINTS[joint], "warn") if ahead else (_JOINTS[joint], "frame")
                    )
                elif nw:
                    cells[row][column] = _FILLS.get(standing.get(nw, ""), (" ", "plain"))
                    inner.setdefault(nw, set()).add((row, column))
        for point in track:
            self._put(cells, point, "·", "strong")
        car_cell = self._cell(car) if car else None
        for code, room in inner.items():
            label = code + MARKS.get(standing.get(code, ""), "")
            if spot := _spot_for(label, room - {car_cell}):
                role = _FILLS[standing[code]][1] if code in standing else "dim"
                cells[spot[0]][spot[1] : spot[1] + len(label)] = [(letter, role) for letter in label]
        if car:
            self._put(cells, car, "@", "caution")
        return cells

    def _cell(self, point: Point) -> tuple[int, int]:
        return int((self._north - point[0]) // self._lat_step), int((point[1] - self._west) // self._lon_step)

    def _put(self, cells: list[StyledLine], point: Point, character: str, role: str) -> None:
        row, column = self._cell(point)
        if 0 <= row < self._size[1] and 0 <= column < self._size[0]:
            cells[row][column] = character, role


def _spot_for(label: str, room: set[tuple[int, int]]) -> tuple[int, int] | None:
    """The place nearest an area's middle where its label fits."""
    fits = [
        (row, column)
        for row, column in sorted(room)
        if all((row, column + n) in room for n in range(len(label)))
    ]
    if not fits:
        return None
    middle_row, middle_column = np.mean(list(room), axis=0)
    return min(
        fits, key=lambda at: (2 * (at[0] - middle_row)) ** 2 + (at[1] + len(label) / 2 - middle_column) ** 2
    )

"""The map: outlines, the car, its track, and how each county or grid stands."""

from typing import TYPE_CHECKING

from fieldlog.geo.grid import grid_centre, is_grid
from fieldlog.model.late_imports import LATE_IMPORTS
from fieldlog.model.wording import distance
from fieldlog.scoring.areas import MARKS, standings
from fieldlog.station.station import Station
from fieldlog.tui.lines import StyledLine, box
from fieldlog.tui.overlay import Key, Overlay

if TYPE_CHECKING:
    from fieldlog.geo.atlas import Atlas

_WIDTHS_KM = (30, 60, 120, 240, 480, 960, 1920)


class MapPage(Overlay):
    takes_typing = False
    keys = "Up/Down Zoom  ^T Next page  Esc Close"

    def __init__(self, station: Station) -> None:
        self._station = station
        self._zoom = 5 if station.rules.is_vhf else 3
        self._atlas: Atlas | None = None
        self._picture: list[StyledLine] = [[("Drawing the map...", "dim")]]
        self._drawn_for: object = None
        self._drawing = False

    def press(self, key: Key) -> bool:
        step = {"up": -1, "down": 1}.get(key.name, 0)
        self._zoom = max(0, min(self._zoom + step, len(_WIDTHS_KM) - 1))
        return bool(step)

    def _centre(self) -> tuple[float, float] | None:
        location, counties = self._station.location, self._station.rules.places.counties
        if location.last_whereabouts:
            return location.last_whereabouts.fix.lat, location.last_whereabouts.fix.lon
        if is_grid(location.code):
            return grid_centre(location.code)
        boxes = [counties[code].bounds for code in location.codes if code in counties]
        boxes = boxes or [county.bounds for county in counties.values()]
        if not boxes:
            return None
        return sum(b[1] + b[3] for b in boxes) / len(boxes) / 2, sum(b[0] + b[2] for b in boxes) / len(
            boxes
        ) / 2

    def draw(self, width: int, height: int) -> list[StyledLine]:
        station, centre, km = self._station, self._centre(), _WIDTHS_KM[self._zoom]
        if not centre:
            return box("Map", [[("The map needs a GPS fix or a location.", "dim")]], width, height)
        step = km / 111 / width  # it is redrawn when the car has moved about a character
        wanted = (
            round(centre[0] / step),
            round(centre[1] / step),
            km,
            width,
            height,
            station.book.shown.lines,
        )
        if wanted != self._drawn_for and not self._drawing and height > 3:
            self._drawn_for, self._drawing = wanted, True
            station.jobs.in_background(lambda: self._redraw(centre, km, width - 3, height - 2))
        legend = "  ".join(["@ car", "· track", *(f"{mark} {name}" for name, mark in MARKS.items())])
        return box(
            f"Map, {distance(km * 1000, station.preferences.current.units)} across",
            self._picture,
            width,
            height,
            legend,
        )

    def _redraw(self, centre: tuple[float, float], km: int, width: int, height: int) -> None:
        with LATE_IMPORTS:
            from fieldlog.geo.atlas import Atlas
            from fieldlog.tui.map_drawing import MapView

        station = self._station
        try:
            self._atlas = self._atlas or Atlas()
            view = MapView(self._atlas, station.rules.places, centre, km, width, height)
            track = [(point.lat, point.lon) for point in station.book.log.track[:]]
            shown = station.book.shown
            standing = standings(station.rules.places, shown.last(shown.score.rows), shown.score)
            self._picture = view.draw(standing, track, centre if station.location.last_whereabouts else None)
        finally:
            self._drawing = False
            station.jobs.wake()

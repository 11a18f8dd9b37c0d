"""The map: outlines, the car, its track, the next line, and how each county or grid stands."""

import threading
import time
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from fieldlog.geo.grid import grid_centre, is_grid
from fieldlog.model.bugs import record_bug
from fieldlog.model.fix import TrackPoint
from fieldlog.model.late_imports import LATE_IMPORTS
from fieldlog.model.wording import distance
from fieldlog.scoring.areas import MARKS, standings
from fieldlog.scoring.places import Places
from fieldlog.station.location.sent_location import SentLocation
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.logbook.snapshot import LogSnapshot
from fieldlog.tui.lines import StyledLine
from fieldlog.tui.operating.panel import Chosen, Panel

if TYPE_CHECKING:
    from fieldlog.geo.atlas import Atlas

Point = tuple[float, float]
_WIDTHS_KM = (15, 30, 60, 120, 240, 480, 960, 1920)
_LEGEND = "  ".join(["@ car", "· track", *(f"{mark} {name}" for name, mark in MARKS.items())])
_SHORT_LEGEND = "@ car  * done  ! short  + worked"
_NEAREST_KM = 60
_GIVE_WAY_SECONDS = 0.1  # to the drawing of the key or QSO that has changed it


class MapView(NamedTuple):
    centre: Point | None
    is_the_car: bool
    next_line: frozenset[str]  # the two areas that it lies between
    metres_to_line: float
    ahead: str
    units: str
    snapshot: LogSnapshot
    places: Places
    track: Sequence[TrackPoint]


class MapPanel(Panel[MapView]):
    """It is drawn on another thread, and the last picture stays until the next is ready."""

    def __init__(self, look: Callable[[], MapView], km: int = 0) -> None:
        """With no width given, it zooms to keep the next line in view."""
        self._km, self._zooms_itself = km, not km
        self._atlas: Atlas | None = None
        self._picture: list[StyledLine] = [[("Drawing the map...", "dim")]]
        self._drawn_for: object = None
        self._shown_km = 0
        self.painting = False
        super().__init__(look)
        self.set_titles("Map")

    def zoom(self, steps: int) -> None:
        self._km = _WIDTHS_KM[max(0, min(_WIDTHS_KM.index(self._km) + steps, len(_WIDTHS_KM) - 1))]
        self.redraw()

    def update_frame(self, view: MapView) -> None:
        if self._shown_km:
            legend = _LEGEND if len(_LEGEND) <= self.size.width - 4 else _SHORT_LEGEND
            legend = legend if view.places.scores_own_location else "@ car  · track"
            ahead = f"@ car  ══ {view.ahead}" if self._zooms_itself and view.ahead else ""
            self.set_titles(f"Map, {distance(self._shown_km * 1000, view.units)} across", ahead or legend)

    def draw(self, view: MapView, width: int, height: int) -> list[StyledLine]:
        if not view.centre:
            return [[("The map needs a GPS fix or a location.", "dim")]]
        if self._zooms_itself:
            self._km = _km_to_show(view, min(1, 2 * height / max(width, 1)))
        step = self._km / 111 / max(width, 1)  # it is redrawn when the car has moved about a character
        cell = round(view.centre[0] / step), round(view.centre[1] / step)
        wanted = cell, self._km, width, height, view.snapshot, view.next_line, view.is_the_car
        if wanted != self._drawn_for and not self.painting and height > 1 and width > 1:
            self._drawn_for, self.painting = wanted, True
            job = view, view.centre, self._km, width, height
            threading.Thread(target=self._paint, args=job, daemon=True, name="Map").start()
        return self._picture

    def on_click(self) -> None:
        if self._zooms_itself:
            self.post_message(Chosen("map"))

    def _paint(self, view: MapView, centre: Point, km: int, width: int, height: int) -> None:
        picture = self._picture
        try:
            time.sleep(_GIVE_WAY_SECONDS)
            with LATE_IMPORTS:
                from fieldlog.geo.atlas import Atlas
                from fieldlog.tui.operating.map_drawing import Outlines

            self._atlas = self._atlas or Atlas()
            shown, track = view.snapshot, [(point.lat, point.lon) for point in view.track[:]]
            standing = standings(view.places, shown.last(shown.score.rows), shown.locations)
            outlines = Outlines(self._atlas, view.places, centre, km, width, height)
            picture = outlines.draw(standing, track, centre if view.is_the_car else None, view.next_line)
        except Exception as error:
            record_bug(error)
        self.call_later(self._painted, picture, km)

    def _painted(self, picture: list[StyledLine], km: int) -> None:
        self._picture, self._shown_km, self.painting = picture, km, False
        if self.view:
            self.update_frame(self.view)
        self.redraw()


def _km_to_show(view: MapView, narrowest: float) -> int:
    """`narrowest` is the shorter side of the map, as a part of its width."""
    least = _NEAREST_KM if view.next_line else view.places.map_km // 2
    needed = min(view.metres_to_line / 1000 / (0.3 * narrowest), view.places.map_km * 2) if narrowest else 0
    return next((km for km in _WIDTHS_KM if km >= max(least, needed)), _WIDTHS_KM[-1])


def map_view(location: SentLocation, logbook: LiveLog, units: str) -> MapView:
    places, coming = logbook.rules.places, location.next_area
    here = places.area_at(location.whereabouts) if location.whereabouts else ""
    is_ahead = coming and here and coming.code != here
    return MapView(
        centre=_centre(location, places),
        is_the_car=bool(location.last_whereabouts),
        next_line=frozenset({here, coming.code} if coming and is_ahead else ()),
        metres_to_line=coming.metres if coming and is_ahead else 0,
        ahead=f"{coming.code} in {distance(coming.metres, units)}" if coming and is_ahead else "",
        units=units,
        snapshot=logbook.shown,
        places=places,
        track=logbook.log.track,
    )


def _centre(location: SentLocation, places: Places) -> Point | None:
    if location.last_whereabouts:
        fix = location.last_whereabouts.fix
        return fix.lat, fix.lon
    if is_grid(location.code):
        return grid_centre(location.code)
    counties = [places.counties[code] for code in location.codes if code in places.counties]
    boxes = [area.county.bounds for area in counties or places.counties.values()]
    if not boxes:
        return None
    west, south, east, north = (sum(edges) / len(boxes) for edges in zip(*boxes, strict=True))
    return (south + north) / 2, (west + east) / 2

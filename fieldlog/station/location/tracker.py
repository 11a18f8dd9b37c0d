"""Turning fixes into whereabouts on the receiver's thread, away from the typing."""

import threading
from typing import TYPE_CHECKING

from fieldlog.geo.counties import County
from fieldlog.geo.whereabouts import Whereabouts
from fieldlog.model.fix import Fix
from fieldlog.model.late_imports import LATE_IMPORTS
from fieldlog.station.assembly import drive_from

if TYPE_CHECKING:
    from fieldlog.geo.navigator import Navigator
    from fieldlog.geo.route import Route

_MOST_DOUBTS = 2  # more would push the log off a small screen


class Tracker:
    """The geometry is imported at the first fix, which keeps it out of the time to the first key."""

    def __init__(self, county: County | None, grid: str, line_m: int | None, with_regions: bool) -> None:
        self._with_regions = with_regions
        self.route: Route | None = None
        self._start = county, grid or None, line_m
        self._navigator: Navigator | None = None
        self._lock = threading.Lock()  # an old receiver's thread may outlast a change of devices

    def locate(self, fix: Fix) -> Whereabouts:
        with self._lock:
            if not self._navigator:
                with LATE_IMPORTS:
                    from fieldlog.geo.atlas import Atlas
                    from fieldlog.geo.navigator import Navigator

                self._navigator = Navigator(Atlas(self._with_regions), *self._start)
            self._navigator.route = self.route
            return self._navigator.locate(fix)

    def load_route(self, path: str, units: str) -> str:
        """Gives what to warn of. Slow, so it runs on a thread of its own."""
        self.route = None
        if not path:
            return ""
        with LATE_IMPORTS:
            from fieldlog.formats.route_doubts import doubts_of
            from fieldlog.geo.atlas import Atlas
            from fieldlog.geo.route import Route

        route = self.route = Route(Atlas(self._with_regions), drive_from(path))
        doubts = doubts_of(route, units)
        more = len(doubts) - _MOST_DOUBTS
        return " ".join(doubts[:_MOST_DOUBTS]) + (
            f" `fieldlog route` tells of {more} more." if more > 0 else ""
        )

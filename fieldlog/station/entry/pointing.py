"""Which way a station lies, and turning the antenna to it."""

from fieldlog.geo.earth import bearing, distance_m
from fieldlog.geo.grid import grid_centre
from fieldlog.model.errors import FieldlogError
from fieldlog.model.qso import Qso
from fieldlog.model.wording import distance
from fieldlog.settings.preferences import Preferences
from fieldlog.station.entry.callers import Callers
from fieldlog.station.equipment import Devices
from fieldlog.station.logbook.context import QsoContext
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.notices import Note, Notices

_STRAIGHT_DEGREES = 3


class Pointing:
    def __init__(
        self,
        logbook: LiveLog,
        context: QsoContext,
        callers: Callers,
        devices: Devices,
        preferences: Preferences,
        notices: Notices,
    ) -> None:
        self._logbook, self._context, self._callers = logbook, context, callers
        self._devices, self._preferences, self._notices = devices, preferences, notices

    def hint(self, qso: Qso) -> list[Note]:
        """For the QSO in hand, or a grid that is typed alone."""
        if not ((grid := self._grid_of(qso)) and self._context.location.centre_grid):
            return []
        if not (way := self._way_to(grid)):
            return [Note(self._why_no_bearing(grid), "dim")]
        degrees, metres = way
        words = [f"bearing {round(degrees) % 360}°", distance(metres, self._preferences.current.units)]
        if (heading := self._context.location.heading) is not None and self._logbook.moves():
            words.append(_from_the_car(degrees - heading))
        return [Note(", ".join(words))]

    def turn(self, qso: Qso) -> None:
        """A rotator on a vehicle has its zero straight ahead. Any other has it at true north."""
        rotator, location = self._devices.current.rotator, self._context.location
        if not rotator:
            raise FieldlogError("No rotator is set up; see Devices in the menu, Ctrl+P.")
        if not (grid := self._grid_of(qso)):
            raise FieldlogError("Not turned: type their grid first, with or without the call.")
        if not location.centre_grid:
            raise FieldlogError("Not turned: your own grid is not known; Ctrl+L sets it.")
        if not (way := self._way_to(grid)):
            raise FieldlogError(f"Not turned: {self._why_no_bearing(grid)}.")
        if (zero := location.heading if self._logbook.moves() else 0) is None:
            raise FieldlogError("Not turned: the car's heading is not known. Type it, as HEADING 270.")
        azimuth = round(way[0] - zero) % 360
        rotator.turn_to(azimuth)
        on_the_car = f", which is {azimuth}° from the car's nose" if self._logbook.moves() else ""
        self._notices.say(f"Turning to {grid} at {round(way[0]) % 360}°{on_the_car}. Esc stops it.", "good")

    def stop_turning(self) -> bool:
        """False unless it was seen to be turning."""
        if not (rotator := self._devices.current.rotator):
            return False
        if was_turning := rotator.turning:
            self._notices.say("The rotator is stopped.")
        rotator.stop()
        return was_turning

    def _grid_of(self, qso: Qso) -> str:
        grid_in = self._logbook.rules.places.grid_in
        if grid := grid_in(qso.received.location):
            return self._callers.exact_grid(qso.call, grid)
        return grid_in(qso.call)

    def _way_to(self, grid: str) -> tuple[float, float] | None:
        """Degrees and metres, from centre to centre, as the other end reckons it too."""
        own = self._context.location.centre_grid.upper()
        if own.startswith(grid) or grid.startswith(own):
            return None
        ends = *grid_centre(own), *grid_centre(grid)
        return bearing(*ends), distance_m(*ends)

    def _why_no_bearing(self, grid: str) -> str:
        if len(grid) < 6:
            return "your own grid; six characters give a bearing"
        if len(self._context.location.centre_grid) < 6:
            return "your own grid; a bearing needs six characters of yours"
        return "too near for a bearing"


def _from_the_car(degrees: float) -> str:
    turn = round((degrees + 180) % 360 - 180)
    if abs(turn) <= _STRAIGHT_DEGREES or abs(turn) >= 180 - _STRAIGHT_DEGREES:
        return "ahead" if abs(turn) < 90 else "behind"
    return f"{abs(turn)}° {'right' if turn > 0 else 'left'}"

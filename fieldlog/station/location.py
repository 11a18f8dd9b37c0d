"""The location that the station sends, and who decides it: the GPS or the operator."""

from dataclasses import dataclass
from typing import Any

from fieldlog.geo.counties import County, all_counties
from fieldlog.geo.earth import distance_m
from fieldlog.geo.grid import is_grid
from fieldlog.geo.sighting import Sighting
from fieldlog.model.entry import Entry
from fieldlog.model.errors import FieldlogError
from fieldlog.model.qso import split_locations
from fieldlog.model.text import code
from fieldlog.scoring.rules import Rules

_MOVING = 2.0  # metres a second
_LEAP_M = 500


@dataclass(frozen=True, slots=True)
class LineCounty:
    code: str
    metres: float
    doubtful: bool  # the errors are larger than its distance from the contest's limit


class Location:
    def __init__(self, rules: Rules, entry: Entry, state: dict[str, Any]) -> None:
        self._rules = rules
        self._call = entry.call
        self.matters = "location" in rules.exchange
        self._stays = bool(entry.location) and (
            not rules.station_for(entry.station).moves or "/" in entry.location
        )
        self.code: str = state.get("code", entry.location)
        self.by_hand: bool = state.get("by_hand", self._stays)
        self.county: County | None = all_counties()[state["fips"]] if state.get("fips") else None
        self.grid: str = state.get("grid", "")
        self.before = ""  # what was sent before the GPS last changed it
        self.sighting: Sighting | None = None  # only while the fix is live
        self.last_sighting: Sighting | None = None
        self.point: tuple[float, float] | None = None  # of the last live fix that was not a wild one
        # After a gap the settled county may be hours old, and a first fix may be wild.
        self._borne_out = False
        self._refused: str = state.get("refused", "")  # a change that the operator undid

    def state(self) -> dict[str, Any]:
        fips = self.county.fips if self.county else ""
        return {
            "code": self.code,
            "by_hand": self.by_hand,
            "fips": fips,
            "grid": self.grid,
            "refused": self._refused,
        }

    def resume(self, state: dict[str, Any]) -> None:
        if state["code"] != self.code:
            self.code, self.by_hand = state["code"], state.get("by_hand", self._stays)

    @property
    def codes(self) -> list[str]:
        return split_locations(self.code)

    @property
    def gps_code(self) -> str:
        """What the GPS would have the station send."""
        if not (self.sighting and self._borne_out and self.matters):
            return ""
        if self._rules.places.grids:
            return self.sighting.grid
        return self._rules.places.code_for(self.sighting.county) if self.sighting.county else ""

    @property
    def disagrees(self) -> bool:
        sent = [self.code[:4]] if self._rules.places.grids else self.codes
        return bool(self.gps_code) and self.gps_code not in sent

    def name_of(self, location: str) -> str:
        return " / ".join(filter(None, map(self._rules.places.name_of, split_locations(location))))

    def see(self, sighting: Sighting) -> None:
        last, fix = self.sighting, sighting.fix
        follows_on = bool(last and distance_m(last.fix.lat, last.fix.lon, fix.lat, fix.lon) < _LEAP_M)
        if follows_on or (sighting.agreed and not self.point):
            self.point = fix.lat, fix.lon
        self.sighting = self.last_sighting = sighting
        self.county, self.grid = sighting.county, sighting.grid
        inside = sighting.in_grid if self._rules.places.grids else sighting.in_county
        self._borne_out |= inside and (follows_on or not self.code)
        if self.gps_code and self.gps_code != self._refused:
            self._refused = ""
            if not self.by_hand and self.gps_code != self.code:
                self.before, self.code = self.code, self.gps_code

    def lose_fix(self) -> None:
        self.sighting, self.point, self._borne_out = None, None, False

    def set_by_hand(self, text: str) -> None:
        location, problem = self._rules.places.own_location(self._call, code(text))
        if problem or not location:
            raise FieldlogError(f"Location not set: {problem or 'none was given'}.")
        self.code, self.by_hand, self.before = location, True, ""

    def follow_gps(self) -> None:
        """With no fix, the first county of a line stays until there is one."""
        self.by_hand, self._refused, self.before = False, "", ""
        self.code = self.gps_code or "".join(self.codes[:1])

    def undo_change(self) -> None:
        """Go back, and stay there until the GPS has something else to say."""
        if not self.before:
            raise FieldlogError("There is no change of location to undo.")
        self._refused, self.code, self.before = self.code, self.before, ""

    @property
    def centre_grid(self) -> str:
        """The best grid to measure a distance from."""
        if self.sighting and not (self._rules.places.grids and self.disagrees):
            return self.sighting.exact_grid
        return self.code if is_grid(self.code) else ""

    @property
    def grid_to_send(self) -> str:
        return self.code[:4] if self._rules.places.grids else self.grid

    def line_counties(self) -> list[LineCounty]:
        """The contest's counties that a parked car may be able to claim, nearest first."""
        sighting, limit, places = self.sighting, self._rules.county_line_metres, self._rules.places
        if not sighting or limit is None or not sighting.county or sighting.county.state != places.state:
            return []
        error = sighting.error_m
        return [
            LineCounty(places.code_for(county), metres, doubtful=metres > 0 and metres + error > limit)
            for county, metres in sighting.nearby
            if places.code_for(county) in places.counties and metres <= limit + error
        ][:4]

    @property
    def off_its_line(self) -> bool:
        if len(self.codes) < 2 or not self.sighting:
            return False
        if not self.sighting.stopped:
            return self.sighting.speed > _MOVING
        return not set(self.codes) <= {county.code for county in self.line_counties()}

"""The location that the station sends, and who decides it: the GPS or the operator."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from fieldlog.geo.counties import County, counties_numbered
from fieldlog.geo.earth import distance_m
from fieldlog.geo.grid import is_grid
from fieldlog.geo.whereabouts import Whereabouts
from fieldlog.model.entry import ContestEntry
from fieldlog.model.errors import FieldlogError
from fieldlog.model.qso import split_locations
from fieldlog.model.text import code
from fieldlog.scoring.county_lines import LineCounty, claimable, within_reach
from fieldlog.scoring.places import NextArea
from fieldlog.scoring.rules import Rules

_MOVING = 2.0  # metres a second
_LEAP_M, _SAME_SPOT_M = 500, 100


@dataclass(frozen=True, slots=True)
class Position:
    """The location to send, and the fix that goes with it."""

    location: str
    lat: float | None = None
    lon: float | None = None
    fips: str = ""  # of the county that the GPS has the car in


class SentLocation:
    def __init__(self, rules: Rules, entry: ContestEntry, state: dict[str, Any]) -> None:
        self._rules, self._places = rules, rules.places
        self._call, self._station = entry.call, entry.station
        self.matters = rules.places.in_exchange
        self._stays = bool(entry.location) and (
            not rules.station_for(entry.station).moves or "/" in entry.location
        )
        self.code: str = state.get("code", entry.location)
        self.by_hand: bool = state.get("by_hand", self._stays)
        self.county: County | None = counties_numbered([fips])[fips] if (fips := state.get("fips")) else None
        self.grid: str = state.get("grid", "")
        self.before = ""  # what was sent before the GPS last changed it
        self.whereabouts: Whereabouts | None = None  # only while the fix is live
        self.last_whereabouts: Whereabouts | None = None
        self.point: tuple[float, float] | None = None  # of the last live fix that was not a wild one
        # After a gap the settled county may be hours old, and a first fix may be wild.
        self._confirmed = False
        self._refused: str = state.get("refused", "")  # a change that the operator undid
        self._keeps_heading = rules.is_vhf
        # The heading, and where the car stands on it. No receiver can tell it again after a power cut.
        self._parked: list[float] = state.get("parked", [])
        self.heading: float | None = self._parked[0] if self._parked else None  # of the car, in degrees

    def state(self) -> dict[str, Any]:
        fips = self.county.fips if self.county else ""
        return {
            "code": self.code,
            "by_hand": self.by_hand,
            "fips": fips,
            "grid": self.grid,
            "refused": self._refused,
        } | ({"parked": self._parked} if self._parked and self._keeps_heading else {})

    def resume(self, state: dict[str, Any]) -> None:
        if state["code"] != self.code:
            self.code, self.by_hand = state["code"], state.get("by_hand", self._stays)

    @property
    def codes(self) -> list[str]:
        return split_locations(self.code)

    @property
    def position(self) -> Position:
        if not self.point:
            return Position(self.code)
        return Position(
            self.code, *self.point, self.county.fips if self.county and not self.disagrees else ""
        )

    @property
    def gps_code(self) -> str:
        """What the GPS would have the station send."""
        return self._places.area_at(self.whereabouts) if self.whereabouts and self._confirmed else ""

    @property
    def choices(self) -> list[str]:
        """Those that it could be, where the outlines cannot tell."""
        county = self.whereabouts.county if self.whereabouts and self._confirmed and self.matters else None
        codes = self._places.codes_for(county) if county else []
        return codes if len(codes) > 1 else []

    @property
    def _for_want_of_a_choice(self) -> str:
        """The state, where only one of the log's parties needs more than that."""
        state = self.county.state if self.county and self.choices else ""
        return state if self._places.resolve("", state) else ""

    @property
    def has_to_choose(self) -> bool:
        return bool(self.choices) and self.code in ("", self._for_want_of_a_choice)

    @property
    def gps_says(self) -> str:
        return self.gps_code or " or ".join(self.choices)

    @property
    def areas(self) -> list[str]:
        """What is scored of it: more than one on a county line."""
        return [self._places.area_of(code) for code in self.codes]

    @property
    def disagrees(self) -> bool:
        if self.gps_code:
            return self.gps_code not in self.areas
        possible = {*self.choices, self._for_want_of_a_choice}
        return bool(self.code and self.choices) and possible.isdisjoint(self.areas)

    @property
    def next_area(self) -> NextArea | None:
        return self._places.next_area(self.whereabouts) if self.whereabouts else None

    @property
    def time_to_line(self) -> timedelta | None:
        """Only while the car is moving."""
        ahead, speed = self.next_area, self.whereabouts.speed if self.whereabouts else 0
        return timedelta(seconds=ahead.metres / speed) if ahead and speed > _MOVING else None

    def name_of(self, location: str) -> str:
        return " / ".join(filter(None, map(self._places.name_of, split_locations(location))))

    def follow(self, whereabouts: Whereabouts) -> None:
        last, fix = self.whereabouts, whereabouts.fix
        follows_on = bool(last and distance_m(last.fix.lat, last.fix.lon, fix.lat, fix.lon) < _LEAP_M)
        if follows_on or (whereabouts.agreed and not self.point):
            self.point = fix.lat, fix.lon
        self.whereabouts = self.last_whereabouts = whereabouts
        self.county, self.grid = whereabouts.county, whereabouts.grid
        self._follow_heading(whereabouts, follows_on)
        self._confirmed |= self._places.fix_confirms_area(whereabouts) and (follows_on or not self.code)
        if self.gps_says not in ("", self._refused):
            self._refused = ""
            if not self.by_hand and self.gps_code != self.code and (self.gps_code or self.disagrees):
                self.before, self.code = self.code, self.gps_code
            if not self.by_hand:
                self.code = self.code or self._for_want_of_a_choice

    def _follow_heading(self, whereabouts: Whereabouts, follows_on: bool) -> None:
        fix, parked = whereabouts.fix, self._parked
        strayed_m = distance_m(parked[1], parked[2], fix.lat, fix.lon) if follows_on and parked[1:] else 0
        if whereabouts.speed > _MOVING or strayed_m > _SAME_SPOT_M:
            self.heading, self._parked = whereabouts.heading, []
        elif whereabouts.stopped and not parked:
            self.set_heading(self.heading if whereabouts.heading is None else whereabouts.heading)

    def set_heading(self, degrees: float | None) -> None:
        """Until the car moves."""
        self.heading, self._parked = degrees, [] if degrees is None else [degrees, *(self.point or ())]

    def lose_fix(self) -> None:
        self.heading = self.heading if self._parked else None
        self.whereabouts, self.point, self._confirmed = None, None, False

    def set_by_hand(self, text: str) -> None:
        here = self.county if self.whereabouts else self._places.county_of("".join(self.codes[:1]))
        parts = (
            self._places.meant_in(here.state if here else "", each) for each in split_locations(code(text))
        )
        location, problem = self._places.own_location(self._call, "/".join(parts))
        problem = problem or self._rules.line_limit(self._station, location)
        if problem or not location:
            raise FieldlogError(f"Location not set: {problem or 'none was given'}.")
        if location != self.code and not self.point:  # with no GPS, nothing else shows that the car has moved
            self.set_heading(None)
        # To choose among those that the GPS cannot tell apart is not to overrule it.
        is_a_choice = location in self.choices and not self._stays
        self.before = self.code if is_a_choice and self.code in self.choices else ""
        self.code, self.by_hand = location, not is_a_choice

    def follow_gps(self) -> None:
        """With no fix, the first county of a line stays until there is one."""
        self.by_hand, self._refused, self.before = False, "", ""
        self.code = self.gps_code or ("" if self.disagrees else "".join(self.codes[:1]))

    def undo_change(self) -> None:
        """Go back, and stay there until the GPS has something else to say."""
        if not self.before:
            raise FieldlogError("There is no change of location to undo.")
        self._refused, self.code, self.before = self.code or self.gps_says, self.before, ""

    @property
    def centre_grid(self) -> str:
        """The best grid to measure a distance from."""
        if self.whereabouts and not (self._places.grid_in(self.code) and self.disagrees):
            return self.whereabouts.exact_grid
        return self.code if is_grid(self.code) else ""

    @property
    def grid_to_send(self) -> str:
        return self._places.grid_in(self.code)[:4] or self.grid

    def _within_reach(self) -> list[LineCounty]:
        here = self.whereabouts
        return within_reach(self._rules, here.nearby, here.error_m) if here else []

    def line_counties(self) -> list[LineCounty]:
        """Those that a parked car may be able to claim, nearest first."""
        near = self._within_reach()
        line = claimable(self._rules, self._station, near)
        own = [each for each in near if each.code in self.codes]
        return own if len(own) == len(self.codes) == len(line) else line  # it may choose its two at a corner

    @property
    def off_its_line(self) -> bool:
        if len(self.codes) < 2 or not self.whereabouts:
            return False
        if not self.whereabouts.stopped:
            return self.whereabouts.speed > _MOVING
        if self.choices:  # lines that are not drawn cannot be checked
            return self.disagrees
        return not set(self.codes) <= {county.code for county in self._within_reach()}

"""One edition of a contest's rules: its rule file, and what follows from that."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from functools import cached_property
from typing import Annotated, NamedTuple

from fieldlog.geo.party_areas import areas_listed
from fieldlog.model.callsign import split_call
from fieldlog.model.entry import ContestEntry
from fieldlog.model.qso import split_locations
from fieldlog.model.table import Table
from fieldlog.scoring.bonuses import ActivationBonus, Bonus, ClaimedBonus, SatelliteBonus
from fieldlog.scoring.conditions import AWAY, COUNTY
from fieldlog.scoring.county_places import CountyPlaces, Geography, NoPlaces
from fieldlog.scoring.declared import GIVEN, read
from fieldlog.scoring.grid_places import GridPlaces
from fieldlog.scoring.places import Places
from fieldlog.scoring.regions import STATES
from fieldlog.scoring.rule_file import RuleFile
from fieldlog.scoring.rule_tables import StationType

_PART_NAMES = {"rst": "report", "serial": "serial number", "name": "name"}


class Column(NamedTuple):
    side: str  # sent or received
    part: str  # call, or a part of the exchange
    width: int


class Rules(RuleFile, frozen=True, kw_only=True, dict=True, eq=False):
    id: Annotated[str, GIVEN]
    source: Annotated[str, GIVEN]  # the rule file's text
    # `joint` fills these in, for a log that is an entry in several contests.
    shared_geography: Annotated[Geography | None, GIVEN] = None
    partners: Annotated[tuple["Rules", ...], GIVEN] = ()  # the others
    members: Annotated[tuple["Rules", ...], GIVEN] = ()  # all of them, in the rules that the entry line has

    @property
    def title(self) -> str:
        return f"{self.name} ({self.id})"

    @cached_property
    def geography(self) -> Geography:
        return self.shared_geography or Geography(
            states=self.states,
            name=self.area_name or " or ".join(map(STATES.__getitem__, self.states)),
            county_word=self.county_word,
            areas=self.counties,
            other_areas={
                code: area for name in self.other_codes for code, area in areas_listed(name).items()
            },
            keeps_other_areas=self.other_codes_are == "counties",
            same_as=self.multipliers.same_as if self.multipliers else {},
            spellings=self.spellings,
            dx_sends=self.dx_sends,
            outside_sends=self.outside_sends,
            takes_grids=bool(self.ft8 and self.ft8.takes_grids),
        )

    @cached_property
    def places(self) -> Places:
        if self.is_vhf:
            return GridPlaces()
        return (CountyPlaces if "location" in self.exchange else NoPlaces)(self.geography)

    @cached_property
    def columns(self) -> list[Column]:
        """Of a Cabrillo line."""
        sides = {"sent": self.exchange if self.cabrillo.sent is None else self.cabrillo.sent}
        return [
            Column(side, part, self.cabrillo.widths.get(part, 0))
            for side, parts in (sides | {"received": self.exchange}).items()
            for part in ("call", *parts)
        ]

    @cached_property
    def takes_satellites(self) -> bool:
        return self.satellites or any(isinstance(bonus, SatelliteBonus) for bonus in self.bonuses)

    @property
    def contests(self) -> tuple["Rules", ...]:
        return self.members or (self,)

    def contests_with(self, *locations: str) -> Iterator["Rules"]:
        """Those whose area holds any of the locations, in that order."""
        for code in (code for location in locations for code in split_locations(location)):
            area = self.places.county_of(code)
            yield from (rules for rules in self.contests if area and area.state in rules.states)

    def contest_at(self, *locations: str) -> "Rules":
        """The one that matters most to a station there."""
        return next(self.contests_with(*locations), self.contests[0]) if self.members else self

    def exchange_between(self, ours: str, theirs: str, when: datetime) -> tuple[str, ...]:
        """What every contest that such a QSO counts in asks for."""
        if not self.members:
            return self.exchange
        contests = [*self.contests_with(ours, theirs), *(each for each in self.members if not each.states)]
        contests = [each for each in contests if each.may_be_on(when)] or contests or [self.members[0]]
        return tuple(part for part in self.exchange if any(part in each.exchange for each in contests))

    def may_be_on(self, when: datetime) -> bool:
        windows = self.period.windows(when.year)
        return not windows or any(when in window for window in windows)

    def as_sent(self, ours: str, theirs: str = "") -> str:
        """This station's location, as it goes on the air to a station there."""
        places = self.contest_at(ours, theirs).places
        return places.as_sent(places.written("", ours) if self.members and "/" not in ours else ours)

    def line_limit(self, station: str | None, location: str) -> str:
        """Why that kind of station may not send that county line, if it may not."""
        codes, rules = split_locations(location), self.contest_at(location)
        line, word = rules.county_line, rules.places.wording.area
        if len(codes) < 2:
            return ""
        if not all(code in rules.places.counties for code in codes):
            return f"a {word} line cannot leave {rules.places.state_name}"
        if line.counties == 1:
            return f"the {rules.name} allows one {word} at a time"
        if 0 < line.counties < len(codes):
            return f"the {rules.name} allows {line.counties} on a {word} line at most"
        kind = rules.station_for(station) if station else None
        if line.stations and kind and kind.moves and kind.id not in line.stations:
            allowed = " or ".join(name for name in rules.stations if name in line.stations)
            return f"in the {rules.name} only a {allowed} station may use a {word} line"
        return ""

    def too_old_for(self, year: int) -> str:
        """A warning, if these rules are not known to hold in that year."""
        if year <= self.last_year:
            return ""
        return f"The {self.id} rules are known only up to {self.last_year}; check the sponsor's for {year}."

    def part_name(self, part: str) -> str:
        """What the operator calls a part of the exchange."""
        return self.places.wording.part if part == "location" else _PART_NAMES[part]

    def station_named(self, word: str) -> StationType | None:
        """By fieldlog's name for it, or Cabrillo's."""
        by_cabrillo = (station for station in self.stations.values() if station.cabrillo == word.upper())
        return self.stations.get(word.lower()) or next(by_cabrillo, None)

    def station_for(self, word: str) -> StationType:
        """The nearest that this contest has to a station type from a file or another contest."""
        stations = list(self.stations.values())
        if word.lower().startswith(("rover", "mobile")):
            stations.sort(key=lambda station: not station.moves)
        return self.station_named(word) or stations[0]

    def bonuses_for(self, entry: ContestEntry) -> list[Bonus]:
        station = self.station_for(entry.station).id
        return [bonus for bonus in self.bonuses if not bonus.stations or station in bonus.stations]

    def claims_for(self, entry: ContestEntry) -> list[ClaimedBonus]:
        """The bonuses that it may claim, in any of the log's contests."""
        bonuses = (bonus for rules in self.contests for bonus in rules.bonuses_for(entry))
        return [bonus for bonus in bonuses if isinstance(bonus, ClaimedBonus)]

    def asks_home_county(self, entry: ContestEntry) -> bool:
        bonuses = (bonus for rules in self.contests for bonus in rules.bonuses_for(entry))
        return any(isinstance(bonus, ActivationBonus) and AWAY in bonus.when.ours for bonus in bonuses)

    def call_of(self, entry: ContestEntry) -> str:
        """The call as it is signed."""
        station, parts = self.station_for(entry.station), split_call(entry.call)
        if station.rover and not parts.rover:
            return f"{entry.call}/R"
        unsigned = (
            station.signs not in ("", COUNTY) and not parts.moving and station.signs not in parts.suffixes
        )
        return f"{entry.call}/{station.signs}" if unsigned else entry.call

    def adopt(self, entry: ContestEntry, made_with: "Rules") -> ContestEntry:
        """An entry in another contest, as an entry in this one."""
        if made_with.id == self.id:
            return entry
        own = made_with.station_for(entry.station)
        same_name = self.stations.get(own.id) if self.partners else None
        station = same_name or self.station_named(own.cabrillo) or self.station_for(own.id)
        # One contest may lie inside the other, so only a shared hour can share an overridden date.
        start = entry.start if self.period.start == made_with.period.start else None
        if self.partners and entry.start:
            start = self._start_beside(entry.start, made_with)
        return replace(entry, contest=self.id, station=station.id, start=start)

    def _start_beside(self, start: datetime, other: "Rules") -> datetime | None:
        """A party with no date that year keeps its place in the weekend that it shared with the other."""
        own, theirs = self.period.windows(self.year), other.period.windows(self.year)
        if self.period.windows(start.year) or not (own and theirs):
            return None
        return start + (own[0].start - theirs[0].start)


def parse_rules(text: str, contest_id: str, file: str) -> Rules:
    top = Table.parse(text, file)
    rules = read(Rules, top, id=contest_id, source=text)
    top.refuse_unknown_keys()
    return rules

"""One edition of a contest's rules. docs/rule-files.md describes the file that they come from."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from fieldlog.model.callsign import split_call
from fieldlog.model.entry import ContestEntry
from fieldlog.model.mode import Mode
from fieldlog.scoring.period import Period
from fieldlog.scoring.places import Places

_PART_NAMES = {"rst": "report", "serial": "serial number", "name": "name"}


@dataclass(frozen=True, slots=True)
class StationType:
    id: str
    cabrillo: str
    moves: bool
    in_state_only: bool
    rover: bool
    min_locations: int
    max_watts: int
    min_power_multiplier: int
    mode_groups: bool
    log_per_location: bool
    qsos_per_location: int
    competes_on: str
    highest_band: str
    max_qsos_with_one_rover: int


@dataclass(frozen=True, slots=True)
class PowerClass:
    watts: int  # 0: no limit
    multiplier: int
    by_band: Mapping[str, int]  # the bands with a limit of their own


@dataclass(frozen=True, slots=True)
class Points:
    by_mode: Mapping[str, int]
    by_band: Mapping[str, int]
    by_call_area: Mapping[str, int]
    call_areas: Mapping[str, tuple[str, ...]]
    dx_times: int


@dataclass(frozen=True, slots=True)
class Multipliers:
    inside: frozenset[str]
    outside: frozenset[str]
    per: str  # contest, mode or band
    same_as: Mapping[str, str]
    limit: int
    college_value: int


@dataclass(frozen=True, slots=True)
class Bonus:
    id: str
    name: str
    kind: str  # activation, calls, satellite or claimed
    points: int
    stations: frozenset[str]  # empty: all
    qsos: int
    calls: frozenset[str]
    limit: int
    daily_limit: int
    hours_apart: float


@dataclass(frozen=True, slots=True)
class Column:
    side: str  # sent or received
    part: str  # call, or a part of the exchange
    width: int


@dataclass(frozen=True, slots=True)
class CabrilloRules:
    contest: str
    other_names: tuple[str, ...]
    columns: tuple[Column, ...]
    digital_as_cw: bool
    county_in_file_name: bool
    affiliations: int
    awards: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class OperatingLimits:
    single_op_hours: float
    off_time_minutes: int
    later_qsos_score: bool
    operator_change_minutes: int
    transmitters: int  # at a time, whatever the category; 0 leaves it to the category


@dataclass(frozen=True, slots=True)
class Rules:
    id: str
    source: str  # the rule file's text
    name: str
    short_name: str  # in a hint about the contest that runs alongside
    year: int
    period: Period
    exchange: tuple[str, ...]  # parts of Exchange; a grid is its location
    is_vhf: bool  # the customs above 50 MHz hold: MHz, sections, /R as a call of its own, FM as a mode
    places: Places
    county_line_metres: int | None
    bands: frozenset[str]
    barred_hz: tuple[int, ...]
    modes: Mapping[Mode, str]  # to the contest's own name for it
    once_per: frozenset[str]
    points: Points
    multipliers: Multipliers | None
    power: Mapping[str, PowerClass]
    band_categories: Mapping[str, Mapping[str, int]]  # the bands of each, with their most watts
    stations: Mapping[str, StationType]
    bonuses: tuple[Bonus, ...]
    mode_groups: Mapping[str, str]  # the contest's mode to its group
    best_hours: int
    score_each_location: bool
    entry_per_mode: bool
    operating: OperatingLimits
    cabrillo: CabrilloRules
    adif_contest: str
    summary_required: bool
    declaration: str
    unassisted_notice: str
    alongside: str
    messages: Mapping[str, str]

    @property
    def title(self) -> str:
        return f"{self.name} ({self.id})"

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

    def call_of(self, entry: ContestEntry) -> str:
        """The call as it is signed."""
        unsigned = self.station_for(entry.station).rover and not split_call(entry.call).rover
        return f"{entry.call}/R" if unsigned else entry.call

    def adopt(self, entry: ContestEntry, made_with: "Rules") -> ContestEntry:
        """An entry in another contest, as an entry in this one."""
        if made_with.id == self.id:
            return entry
        own = made_with.station_for(entry.station)
        station = self.station_named(own.cabrillo) or self.station_for(own.id)
        # One contest may lie inside the other, so only a shared hour can share an overridden date.
        start = entry.start if self.period.start == made_with.period.start else None
        return replace(entry, contest=self.id, station=station.id, start=start)

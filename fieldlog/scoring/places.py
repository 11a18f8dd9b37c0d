"""What the location in an exchange means. A contest has counties, grids or no location."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar, Literal

from fieldlog.geo.counties import County, Region
from fieldlog.geo.party_areas import Area
from fieldlog.geo.whereabouts import Whereabouts
from fieldlog.model.callsign import split_call
from fieldlog.model.qso import split_locations
from fieldlog.scoring.regions import STATES

Kind = Literal["county", "state", "province", "section", "dx", "sea", "grid", "unknown"]
MOST_ON_A_LINE = 4


@dataclass(frozen=True, slots=True)
class Place:
    kind: Kind
    code: str  # for DX the entity's prefix, at sea the ITU region; empty where those are unknown
    name: str
    via: str = ""  # another party's county, for which its state stands here


@dataclass(frozen=True, slots=True)
class NextArea:
    code: str
    name: str
    metres: float


@dataclass(frozen=True, slots=True)
class Wording:
    """How the operator is told of one kind of location."""

    area: str  # what a moving station changes
    part: str  # the part of the exchange
    heading: str  # over its field and its column
    described: str  # what to type for it


class Places(ABC):
    """Ask it, and not which kind it is. The defaults are those of a kind whose places have no names."""

    in_exchange: ClassVar[bool] = True
    map_km: ClassVar[int]  # the width of a map that shows a useful number of areas

    def __init__(
        self, wording: Wording, states: tuple[str, ...], state_name: str, counties: Mapping[str, Area]
    ) -> None:
        """`states` are the party's own, and `state_name` is what they are called together."""
        self.wording = wording
        self.states, self.state_name = states, state_name
        self.counties = counties

    @abstractmethod
    def resolve(self, call: str, location: str) -> Place | None:
        """Where a station with that call is when it sends that location; None if it makes no sense."""

    @abstractmethod
    def is_code(self, call: str, word: str) -> bool:
        """Whether the word is, beyond doubt, a location for that call."""

    @abstractmethod
    def complaint(self, location: str) -> str:
        """Why a location is unknown, with the likely ones."""

    @abstractmethod
    def area_of(self, location: str) -> str:
        """As much of a location as is sent and scored."""

    @abstractmethod
    def can_be_activated(self, location: str) -> bool:
        """Whether it is one of the small areas that stations drive between, as a far state is not."""

    @abstractmethod
    def grid_in(self, location: str) -> str:
        """The location, if it is a grid here."""

    @abstractmethod
    def spoken(self, location: str) -> str: ...

    @abstractmethod
    def example(self, own: str) -> str:
        """A location that a station sending `own` might receive."""

    @abstractmethod
    def area_at(self, whereabouts: Whereabouts) -> str:
        """What a station there sends; nothing if that cannot be told."""

    @abstractmethod
    def fix_confirms_area(self, whereabouts: Whereabouts) -> bool:
        """Whether the latest fix lies in the area that has been settled on."""

    @abstractmethod
    def next_area(self, whereabouts: Whereabouts) -> NextArea | None: ...

    @property
    def scores_own_location(self) -> bool:
        """Whether a QSO is worthless unless this station's own location is known."""
        return bool(self.states)

    def of_kind(self, kind: Kind) -> list[Place]:
        return []

    def name_of(self, code: str) -> str:
        return ""

    def usual_dx_location(self, call: str) -> str:
        """What a call from outside the US and Canada is expected to send; else nothing."""
        return ""

    def spelled_out(self, text: str) -> str | None:
        """The code for a place's whole name."""
        return None

    def starting_with(self, text: str) -> list[str]:
        """The codes of the places whose names begin so."""
        return []

    def codes_for(self, county: County) -> list[str]:
        """What a station in that county may send: several where the outlines cannot tell which."""
        return [county.state if county.state in STATES else "DX"]

    def code_for(self, county: County) -> str:
        codes = self.codes_for(county)
        return codes[0] if len(codes) == 1 else ""

    def is_sent_from(self, location: str, county: County) -> bool:
        if area := self.county_of(location):
            return county in area.found_in
        place = self.resolve("", location)
        return (place.code if place else location) in self.codes_for(county) or location == county.state

    @property
    def has_regions(self) -> bool:
        return any(isinstance(area.county, Region) for area in self.counties.values())

    def county_of(self, location: str) -> Area | None:
        """In this party or another."""
        return None

    def is_small(self, location: str) -> bool:
        """Whether a mobile that is there may soon be somewhere else."""
        return self.can_be_activated(location) or bool(self.county_of(location))

    def stands_in(self, location: str) -> bool:
        """Whether it is a grid that was given for want of a proper location."""
        return False

    def county_named(self, state: str, name: str) -> str:
        """Its code, if it has one. The state may be spelled out, or be missing."""
        return ""

    def codes_in(self, text: str) -> list[str]:
        """Those of a line."""
        return split_locations(text)

    def as_sent(self, location: str) -> str:
        """This station's own, as it goes on the air."""
        return self.area_of(location)

    def written(self, call: str, location: str) -> str:
        """As the sponsor spells it."""
        return location

    def meant_by(self, call: str, location: str, last: str) -> str:
        """A code that two of the log's parties use, as where it was `last` or its district settles it."""
        return location

    def meant_in(self, state: str, location: str) -> str:
        """That state's county of that code, if there is a choice."""
        return location

    def rivals_of(self, call: str, location: str) -> str:
        """What to say of a code that two of the log's parties use, unless the call leaves little doubt."""
        return ""

    def fips_of(self, location: str) -> str:
        """Of those of its parts that are counties."""
        return "/".join(
            area.county.fips for code in split_locations(location) if (area := self.county_of(code))
        )

    def county_suffix(self, call: str) -> str:
        """MON for K1AAA/MON, and SLUI/MONT for a station that signs a line."""
        return "/".join(suffix for suffix in split_call(call).suffixes if self.county_of(suffix))

    def signs_away(self, call: str) -> bool:
        """Whether the way that it signs says that it may be away from home: /M, /R, /7, KH6/ and the like."""
        parts = split_call(call)
        return bool(parts.prefix or set(parts.suffixes) - {"QRP"})

    def own_location(self, call: str, text: str) -> tuple[str, str]:
        """The location that the operator means by `tel`, `Teller` or `LASS/SIER`, or else why not."""
        codes = []
        for part in filter(None, map(str.strip, self.codes_in(text.upper()))):
            starts = self.starting_with(part)
            code = part if self.is_code(call, part) else self.spelled_out(part)
            code = code or (starts[0] if len(starts) == 1 and part not in self.states else part)
            place = self.resolve(call, code)
            if not place or (place.kind == "grid" and not self.grid_in(code)):
                return "", self.complaint(part)
            codes.append(place.code if place.kind == "county" else code)
        codes = list(dict.fromkeys(codes))
        if len(codes) > 1 and not all(code in self.counties for code in codes):
            return "", "only counties of the contest's state can share a line"
        if len(codes) > MOST_ON_A_LINE:
            return "", "a line has four counties at most"
        return "/".join(codes), ""

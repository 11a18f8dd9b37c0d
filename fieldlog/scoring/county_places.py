"""Locations that have names: a party's counties, and the states, provinces and DX beyond them."""

import re
from collections.abc import Iterator, Mapping
from difflib import SequenceMatcher
from functools import cached_property

from msgspec import Struct

from fieldlog.geo.counties import County
from fieldlog.geo.grid import is_grid
from fieldlog.geo.lotw_names import lotw_name
from fieldlog.geo.party_areas import Area
from fieldlog.geo.whereabouts import Whereabouts
from fieldlog.model.callsign import split_call
from fieldlog.model.qso import split_locations
from fieldlog.model.text import letters
from fieldlog.scoring.dxcc import entity_of, entity_of_prefix, operating_prefix
from fieldlog.scoring.places import Kind, NextArea, Place, Places, Wording
from fieldlog.scoring.regions import (
    CALL_DISTRICT,
    ITU_REGIONS,
    OTHER_SPELLINGS,
    PARTS_OF_PROVINCES,
    PROVINCES,
    STATES,
)
from fieldlog.scoring.sections import SECTIONS, region_of, sections_of

NO_GRID = "ZZ00"  # holds the place of one that was never received
_STATES_ONLY = Wording("location", "location", "QTH", "state, province or DX")


class Geography(Struct, frozen=True, kw_only=True):
    """Areas are under the codes that the log has for them, which nearly always are their own."""

    states: tuple[str, ...]
    name: str
    county_word: str
    areas: Mapping[str, Area]
    other_areas: Mapping[str, Area]  # of other parties
    keeps_other_areas: bool  # or else each is only its state
    same_as: Mapping[str, str]
    spellings: Mapping[str, str]
    dx_sends: str
    outside_sends: str  # a state, or a section
    takes_grids: bool
    takes_both: bool = False  # states and sections, since the log's contests differ
    shared_codes: Mapping[str, tuple[Area, ...]] = {}


class CountyPlaces(Places):
    """A contest that belongs to no state has no counties, and is otherwise the same."""

    map_km = 240

    def __init__(self, geography: Geography) -> None:
        word, areas = geography.county_word, geography.areas
        beyond = "section or DX" if geography.outside_sends == "section" else "state or province"
        wording = Wording(word, "location", "QTH", f"{word}, {beyond}") if areas else _STATES_ONLY
        super().__init__(wording, geography.states, geography.name, areas)
        self.geography = geography
        self._all_areas = {**geography.other_areas, **areas}
        self._by_code = {place.via or place.code: place for place in self._listed()}
        self._spellings = {**dict(self._other_spellings()), **geography.spellings}
        self._by_name: dict[str, list[str]] = {name: [code] for name, code in OTHER_SPELLINGS.items()}
        self._letters = {
            code: letters(self._all_areas.get(code, place).name) for code, place in self._by_code.items()
        }
        for code, name in self._letters.items():
            if not self._by_code[code].via:
                self._by_name.setdefault(name, []).append(code)
            if code in areas:
                self._by_name.setdefault(name + word.upper(), []).append(code)
        self._codes_by_fips: dict[str, list[str]] = {}
        for code, area in areas.items():
            for county in area.found_in:
                self._codes_by_fips.setdefault(county.fips, []).append(code)

    def _listed(self) -> Iterator[Place]:
        geography, names = self.geography, STATES | PROVINCES | PARTS_OF_PROVINCES
        beyond = {
            code: Place("state" if code in STATES else "province", code, names[code])
            for code in STATES | PROVINCES
        }
        if geography.outside_sends == "section":
            sections = {
                code: Place("section", code, names.get(region_of(code), "")) for code in sorted(SECTIONS)
            }
            beyond = beyond | sections if geography.takes_both else sections
        for member, area in (*geography.same_as.items(), *geography.spellings.items()):
            if (like := beyond.get(member.split()[0])) and area not in self._all_areas:
                beyond.setdefault(area, Place(like.kind, area, names.get(area, f"Area {area}")))
        for code, place in beyond.items():  # its own stations send a county
            if region_of(code) not in self.states and code not in geography.spellings:
                yield place
        for code, other in geography.other_areas.items():
            if code not in geography.areas and (state := beyond.get(other.state)):
                yield Place(state.kind, state.code, f"{other.name}, {other.state}", via=code)
        for code, own in geography.areas.items():
            yield Place("county", code, f"{own.name}, {own.state}" if len(self.states) > 1 else own.name)

    def _other_spellings(self) -> Iterator[tuple[str, str]]:
        """A county's code with its state in front, or with its state moved behind."""
        for code, area in self._all_areas.items():
            has_state = len(area.code) == 5 and area.code.startswith(area.state)
            other = area.code[2:] + area.state if has_state else area.state + area.code
            if other not in self._by_code:
                yield other, code

    def _place(self, call: str, location: str) -> Place | None:
        if location in self._spellings:
            by_prefix = self._spellings.get(f"{location} FROM {operating_prefix(call)[:3]}")
            location = by_prefix or self._spellings[location]
        return self._by_code.get(location)

    def of_kind(self, kind: Kind) -> list[Place]:
        return [place for place in self._by_code.values() if place.kind == kind and not place.via]

    def name_of(self, code: str) -> str:
        return place.name if (place := self._place("", code)) else ""

    def resolve(self, call: str, location: str) -> Place | None:
        place, geography = self._place(call, location), self.geography
        if place and (place.kind == "county" or place.via):
            return place
        if self.stands_in(location):
            return Place("grid", "" if location == NO_GRID else location[:4], "")
        if geography.dx_sends == "prefix" and location and split_call(call).at_sea_or_aloft:
            region = next((each for each in (location, f"R{location}") if each in ITU_REGIONS), "")
            return Place("sea", region, ITU_REGIONS.get(region, "at sea or aloft"))
        entity = entity_of(call)
        if location and entity and not entity.is_w_or_ve:
            # Many who were licensed in a US territory live in a state and keep the call.
            return place if place and entity.prefix[0] == "K" else Place("dx", entity.prefix, entity.name)
        if location == "DX" and geography.dx_sends != "prefix":
            return Place("dx", "", "DX")
        return place

    def usual_dx_location(self, call: str) -> str:
        entity = None if split_call(call).at_sea_or_aloft else entity_of(call)
        if not entity or entity.is_w_or_ve:
            return ""
        return entity.prefix.split("/")[0] if self.geography.dx_sends == "prefix" else "DX"

    def is_code(self, call: str, word: str) -> bool:
        if word in self._by_code or word in self._spellings or word in ITU_REGIONS or word == "DX":
            return True
        if self.stands_in(word):
            return True
        foreign = self.usual_dx_location(call) and (len(word) <= 2 or not word.isalpha())
        return bool(foreign) and entity_of_prefix(word) == entity_of(call)

    def codes_in(self, text: str) -> list[str]:
        """In ORDES/JEF the state is not repeated."""
        codes: list[str] = []
        for part in split_locations(text):
            before = self._all_areas.get(codes[-1].strip()) if codes else None
            whole = before.state + part.strip() if before else ""
            codes.append(whole if whole in self._all_areas else part)
        return list(dict.fromkeys(codes))

    def county_of(self, location: str) -> Area | None:
        return self._all_areas.get(self._spellings.get(location, location))

    def stands_in(self, location: str) -> bool:
        return self.geography.takes_grids and (is_grid(location) or location == NO_GRID)

    @cached_property
    def _by_county_name(self) -> dict[str, list[str]]:
        """Each area is under its own name, and Logbook of the World's for its county."""
        codes: dict[str, list[str]] = {}
        for code, area in self._all_areas.items():
            if code in self._letters:
                for name in {self._letters[code], letters(lotw_name(area.county))} - {""}:
                    codes.setdefault(name, []).append(code)
        return codes

    def county_named(self, state: str, name: str) -> str:
        state, name = letters(state), re.sub("(COUNTY|PARISH)$", "", letters(name))
        codes = [
            code
            for code in self._by_county_name.get(name, ())
            for area in [self._all_areas[code]]
            if (state in (area.state, letters(STATES[area.state])) if state else code in self.counties)
        ]
        codes = [code for code in codes if self._letters[code] == name] or codes
        return codes[0] if len(codes) == 1 else ""

    def as_sent(self, location: str) -> str:
        return "/".join(area.code if (area := self.county_of(code)) else code for code in location.split("/"))

    def written(self, call: str, location: str) -> str:
        place, geography = self.resolve(call, location), self.geography
        if not place or place.kind in ("sea", "grid"):
            return location
        if place.kind == "dx":
            is_right = not geography.dx_sends or (geography.dx_sends == "prefix" and location != "DX")
            return location if is_right else self.usual_dx_location(call) or location
        if place.kind == "county" or (place.via and geography.keeps_other_areas):
            return self._all_areas[place.via or place.code].code
        return place.code

    def meant_by(self, call: str, location: str, last: str) -> str:
        areas, before = self.geography.shared_codes.get(location, ()), self.county_of(last)
        if before in areas and last != location:
            return last
        likely = self._in_the_calls_district(call, areas)
        return self.meant_in(likely[0].state, location) if len(likely) == 1 else location

    def meant_in(self, state: str, location: str) -> str:
        shared = location in self.geography.shared_codes
        return state + location if shared and state + location in self.counties else location

    def rivals_of(self, call: str, location: str) -> str:
        areas = self.geography.shared_codes.get(location, ())
        if not areas or self._in_the_calls_district(call, areas) == [areas[0]]:
            return ""
        choices = " or ".join(f"{area.state}{area.code} ({area.name})" for area in areas)
        return f"{location} is in more than one party; type {choices}"

    @staticmethod
    def _in_the_calls_district(call: str, areas: tuple[Area, ...]) -> list[Area]:
        digit = re.search("[0-9]", operating_prefix(call)[1:]) if areas else None
        return [area for area in areas if digit and CALL_DISTRICT.get(area.state) == digit[0]]

    def spelled_out(self, text: str) -> str | None:
        """The code for `Texas` or `El Paso`. Washington in Colorado is ambiguous, so it has none."""
        codes = [code for code in self._by_name.get(letters(text), []) if self._place("", code)]
        return codes[0] if len(codes) == 1 else None

    def starting_with(self, text: str) -> list[str]:
        start = letters(text)
        return [code for code, name in self._letters.items() if start and name.startswith(start)]

    def _near(self, word: str) -> list[str]:
        """What an unknown location was most likely meant to be."""
        word = letters(word)[:30]
        starts = self.starting_with(word)

        def likeness(code: str) -> float:
            by_code = 0.9 if sorted(word) == sorted(code) else _ratio(word, code)
            by_name = _ratio(word, self._letters[code][: len(word) + 1]) - 0.1
            same_start = 0.05 if word[:1] == code[0] else 0
            return 1 if code in starts else max(by_code, by_name) + same_start

        ranked = sorted(((likeness(code), code) for code in self._by_code), key=lambda pair: -pair[0])
        return [code for score, code in ranked[:3] if score >= max(0.55, ranked[0][0] - 0.15)]

    def complaint(self, location: str) -> str:
        if region_of(location) in self.states:
            return f"{location} needs its {self.wording.area}"
        if self.geography.outside_sends == "section" and len(sections := sections_of(location)) > 1:
            return f"{location} needs its section: {' or '.join(sections)}"
        likely = " or ".join(f"{code} ({self.name_of(code)})" for code in self._near(location))
        return f"unknown location {location}" + (f"; perhaps {likely}" if likely else "")

    def area_of(self, location: str) -> str:
        return location

    def can_be_activated(self, location: str) -> bool:
        return location in self.counties

    def grid_in(self, location: str) -> str:
        return ""

    def spoken(self, location: str) -> str:
        if (area := self.counties.get(location)) and type(area.county) is County:
            return area.name if area.name.endswith(" City") else f"{area.name} {self.wording.area.title()}"
        return " / ".join(filter(None, map(self.name_of, split_locations(location))))

    def example(self, own: str) -> str:
        beyond = next(code for code in ("MA", "OH", "IA") if code in self._by_code)
        return beyond if own in self.counties else next(iter(self.counties), beyond)

    def codes_for(self, county: County) -> list[str]:
        if codes := self._codes_by_fips.get(county.fips):
            return codes[:]
        in_sections = self.geography.outside_sends == "section" and county.state in STATES
        return sections_of(county.state) if in_sections else super().codes_for(county)

    def area_at(self, whereabouts: Whereabouts) -> str:
        return self.code_for(whereabouts.county) if whereabouts.county else ""

    def fix_confirms_area(self, whereabouts: Whereabouts) -> bool:
        return whereabouts.in_county

    def next_area(self, whereabouts: Whereabouts) -> NextArea | None:
        if not whereabouts.next_county:
            return None
        county, metres = whereabouts.next_county
        return NextArea(self.code_for(county), county.name, metres)


class NoPlaces(CountyPlaces):
    """The exchange has no location. An entry may still name its state, for the header."""

    in_exchange = False

    def area_at(self, whereabouts: Whereabouts) -> str:
        return ""


def _ratio(one: str, other: str) -> float:
    return SequenceMatcher(None, one, other).ratio()

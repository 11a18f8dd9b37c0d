"""Locations that have names: a state's counties, and the states, provinces and DX beyond them."""

from collections.abc import Mapping
from difflib import SequenceMatcher

from fieldlog.geo.counties import County
from fieldlog.geo.whereabouts import Whereabouts
from fieldlog.model.callsign import split_call
from fieldlog.model.qso import split_locations
from fieldlog.model.text import letters
from fieldlog.scoring.dxcc import entity_of, entity_of_prefix
from fieldlog.scoring.places import Kind, NextArea, Place, Places, Wording
from fieldlog.scoring.regions import ITU_REGIONS, OTHER_SPELLINGS, PROVINCES, STATES

_WITH_COUNTIES = Wording("county", "location", "QTH", "county, state or province")
_STATES_ONLY = Wording("location", "location", "QTH", "state, province or DX")


class CountyPlaces(Places):
    """A contest that belongs to no state has no counties, and is otherwise the same."""

    map_km = 240

    def __init__(
        self, state: str, counties: Mapping[str, County], same_as: Mapping[str, str], dx_sends_prefix: bool
    ) -> None:
        super().__init__(_WITH_COUNTIES if counties else _STATES_ONLY, state, counties)
        self._dx_sends_prefix = dx_sends_prefix
        self._by_code = {code: Place("state", code, name) for code, name in STATES.items()}
        self._by_code |= {code: Place("province", code, name) for code, name in PROVINCES.items()}
        for member, area in same_as.items():
            self._by_code.setdefault(area, Place(self._by_code[member].kind, area, f"Area {area}"))
        self._by_code.pop(state, None)  # its stations send a county
        self._by_code |= {code: Place("county", code, c.name) for code, c in counties.items()}
        self._by_name: dict[str, list[str]] = {name: [code] for name, code in OTHER_SPELLINGS.items()}
        self._letters = {code: letters(place.name) for code, place in self._by_code.items()}
        for code, name in self._letters.items():
            self._by_name.setdefault(name, []).append(code)
            if code in counties:
                self._by_name[name + "COUNTY"] = [code]

    def of_kind(self, kind: Kind) -> list[Place]:
        return [place for place in self._by_code.values() if place.kind == kind]

    def name_of(self, code: str) -> str:
        return place.name if (place := self._by_code.get(code)) else ""

    def resolve(self, call: str, location: str) -> Place | None:
        place = self._by_code.get(location)
        if place and place.kind == "county":
            return place
        if self._dx_sends_prefix and location and split_call(call).at_sea_or_aloft:
            region = location if location in ITU_REGIONS else ""
            return Place("sea", region, ITU_REGIONS.get(region, "at sea or aloft"))
        entity = entity_of(call)
        if location and entity and not entity.is_w_or_ve:
            # Many who were licensed in a US territory live in a state and keep the call.
            return place if place and entity.prefix[0] == "K" else Place("dx", entity.prefix, entity.name)
        if location == "DX" and not self._dx_sends_prefix:
            return Place("dx", "", "DX")
        return place

    def usual_dx_location(self, call: str) -> str:
        entity = None if split_call(call).at_sea_or_aloft else entity_of(call)
        if not entity or entity.is_w_or_ve:
            return ""
        return entity.prefix.split("/")[0] if self._dx_sends_prefix else "DX"

    def is_code(self, call: str, word: str) -> bool:
        if word in self._by_code or word in ITU_REGIONS or word == "DX":
            return True
        foreign = self.usual_dx_location(call) and (len(word) <= 2 or not word.isalpha())
        return bool(foreign) and entity_of_prefix(word) == entity_of(call)

    def spelled_out(self, text: str) -> str | None:
        """The code for `Texas` or `El Paso`. Washington in Colorado is ambiguous, so it has none."""
        codes = [code for code in self._by_name.get(letters(text), []) if code in self._by_code]
        return codes[0] if len(codes) == 1 else None

    def starting_with(self, text: str) -> list[str]:
        start = letters(text)
        return [code for code, name in self._letters.items() if start and name.startswith(start)]

    def near(self, word: str) -> list[Place]:
        """What an unknown location was most likely meant to be."""
        word = letters(word)[:30]
        starts = self.starting_with(word)

        def likeness(place: Place) -> float:
            by_code = 0.9 if sorted(word) == sorted(place.code) else _ratio(word, place.code)
            by_name = _ratio(word, self._letters[place.code][: len(word) + 1]) - 0.1
            same_start = 0.05 if word[:1] == place.code[0] else 0
            return 1 if place.code in starts else max(by_code, by_name) + same_start

        ranked = sorted(((likeness(p), p) for p in self._by_code.values()), key=lambda pair: -pair[0])
        return [place for score, place in ranked[:3] if score >= max(0.55, ranked[0][0] - 0.15)]

    def complaint(self, location: str) -> str:
        if location == self.state:
            return f"{location} needs its county"
        likely = " or ".join(f"{place.code} ({place.name})" for place in self.near(location))
        return f"unknown location {location}" + (f"; perhaps {likely}" if likely else "")

    def area_of(self, location: str) -> str:
        return location

    def can_be_activated(self, location: str) -> bool:
        return location in self.counties

    def grid_in(self, location: str) -> str:
        return ""

    def spoken(self, location: str) -> str:
        name = " / ".join(filter(None, map(self.name_of, split_locations(location))))
        return f"{name} County" if location in self.counties else name

    def example(self, own: str) -> str:
        return "MA" if own in self.counties else next(iter(self.counties), "MA")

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

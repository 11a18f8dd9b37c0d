"""What the location in an exchange means in one contest."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Literal

from fieldlog.geo.counties import County
from fieldlog.geo.grid import is_grid
from fieldlog.model.callsign import split_call
from fieldlog.model.text import letters
from fieldlog.scoring.dxcc import entity_of, entity_of_prefix
from fieldlog.scoring.regions import ITU_REGIONS, OTHER_SPELLINGS, PROVINCES, STATES

Kind = Literal["county", "state", "province", "dx", "sea", "grid"]


@dataclass(frozen=True, slots=True)
class Place:
    kind: Kind
    code: str  # for DX the entity's prefix, at sea the ITU region; empty where those are unknown
    name: str


class Places:
    def __init__(
        self,
        state: str,
        counties: Mapping[str, County],
        same_as: Mapping[str, str],
        *,
        grids: bool,
        dx_sends_prefix: bool,
    ) -> None:
        self.state = state
        self.state_name = STATES.get(state, "")
        self.counties = dict(counties)
        self.grids = grids
        self._dx_sends_prefix = dx_sends_prefix
        self._code_by_fips = {county.fips: code for code, county in counties.items()}
        self._by_code: dict[str, Place] = {}
        if not grids:
            self._by_code |= {code: Place("state", code, name) for code, name in STATES.items()}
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

    def code_for(self, county: County) -> str:
        """What a station in that county sends."""
        return self._code_by_fips.get(county.fips) or (county.state if county.state in STATES else "DX")

    def name_of(self, code: str) -> str:
        return place.name if (place := self._by_code.get(code)) else ""

    def county_suffix(self, call: str) -> str:
        """MON for K1AAA/MON, and SLUI/MONT for a station that signs a line."""
        return "/".join(suffix for suffix in split_call(call).suffixes if suffix in self.counties)

    def signs_away(self, call: str) -> bool:
        """Whether the way that it signs says that it may be away from home: /M, /R, /7, KH6/ and the like."""
        parts = split_call(call)
        return bool(parts.prefix or set(parts.suffixes) - {"QRP"})

    def resolve(self, call: str, location: str) -> Place | None:
        """Where a station with that call is when it sends that location; None if it makes no sense."""
        if self.grids:
            return Place("grid", location[:4], "") if is_grid(location) else None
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
        """What a call from outside the US and Canada is expected to send; else nothing."""
        entity = None if self.grids or split_call(call).at_sea_or_aloft else entity_of(call)
        if not entity or entity.is_w_or_ve:
            return ""
        return entity.prefix.split("/")[0] if self._dx_sends_prefix else "DX"

    def is_code(self, call: str, word: str) -> bool:
        """Whether the word is, beyond doubt, a location for that call."""
        if self.grids:
            return is_grid(word)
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
            return 1 if place.code in starts else max(by_code, by_name) + 0.05 * (word[:1] == place.code[0])

        ranked = sorted(((likeness(p), p) for p in self._by_code.values()), key=lambda pair: -pair[0])
        return [place for score, place in ranked[:3] if score >= max(0.55, ranked[0][0] - 0.15)]

    def complaint(self, location: str) -> str:
        """Why a location is unknown, with the likely ones."""
        if self.grids:
            return f"{location} is not a grid square"
        if location == self.state:
            return f"{location} needs its county"
        likely = " or ".join(f"{place.code} ({place.name})" for place in self.near(location))
        return f"unknown location {location}" + (f"; perhaps {likely}" if likely else "")

    def own_location(self, call: str, text: str) -> tuple[str, str]:
        """The location that the operator means by `tel`, `Teller` or `LASS/SIER`, or else why not."""
        codes = []
        for part in filter(None, map(str.strip, re.split("[/+,]", text.upper()))):
            starts = self.starting_with(part)
            code = part if self.is_code(call, part) else self.spelled_out(part)
            code = code or (starts[0] if len(starts) == 1 and part != self.state else part)
            if not self.resolve(call, code):
                return "", self.complaint(part)
            codes.append(code)
        codes = list(dict.fromkeys(codes))
        if len(codes) > 1 and not all(code in self.counties for code in codes):
            return "", "only counties of the contest's state can share a line"
        if len(codes) > 4:
            return "", "a line has four counties at most"
        return "/".join(codes), ""


def _ratio(one: str, other: str) -> float:
    return SequenceMatcher(None, one, other).ratio()

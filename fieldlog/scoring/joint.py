"""One log as an entry in several parties, each of which must make sense of the others' codes."""

from collections.abc import Sequence
from dataclasses import replace

from msgspec import structs

from fieldlog.geo.party_areas import Area
from fieldlog.model.qso import Qso
from fieldlog.scoring.county_places import Geography
from fieldlog.scoring.rules import Rules
from fieldlog.scoring.sections import SECTIONS, region_of

_PARTS_IN_ORDER = ("rst", "serial", "name", "location")


def can_join(rules: Rules) -> bool:
    return "location" in rules.exchange and not rules.is_vhf


def by_itself(rules: Rules) -> Rules:
    """A log's first contest, as if it had no others."""
    return structs.replace(rules.contests[0], shared_geography=None, partners=())


def as_logged(rules: Rules, location: str) -> str:
    """A location from that sponsor's own file, under the log's codes."""
    logged_as = {area.code: code for code, area in rules.places.counties.items()}
    return "/".join(logged_as.get(code, code) for code in location.split("/"))


def in_its_own_codes(rules: Rules, qso: Qso) -> Qso:
    """So that a file for one of the log's contests can be scored without the others."""
    if not rules.partners:
        return qso
    written = rules.places.written
    sent = replace(qso.sent, location=written("", qso.sent.location))
    return replace(
        qso, sent=sent, received=replace(qso.received, location=written(qso.call, qso.received.location))
    )


def joined(contests: Sequence[Rules]) -> Rules:
    """Rules for the entry line, which take whatever any of them does. Their `contests` do the scoring."""
    first = contests[0]
    if len(contests) == 1:
        return first
    codes = _Codes(contests)
    has_sections = any(rules.outside_sends == "section" for rules in contests)
    members = tuple(
        structs.replace(
            rules,
            shared_geography=codes.geography_of(rules, has_sections),
            partners=tuple(other for other in contests if other is not rules),
        )
        for rules in contests
    )
    each = [rules.geography for rules in members]
    spellings = {
        key: code for one in reversed(each) for key, code in one.spellings.items() if key not in SECTIONS
    }
    geography = structs.replace(
        each[0],
        states=tuple(dict.fromkeys(state for one in each for state in one.states)),
        name=" or ".join(one.name for one in each if one.name),
        areas=codes.areas,
        spellings={key: code for key, code in spellings.items() if key not in codes.areas},
        outside_sends="section" if has_sections else "state",
        takes_both=True,
        takes_grids=any(one.takes_grids for one in each),
        shared_codes={code: tuple(areas) for code, areas in codes.users.items() if len(areas) > 1},
    )
    distances = [rules.county_line.metres for rules in contests if rules.county_line.metres is not None]
    return structs.replace(
        first,
        shared_geography=geography,
        members=members,
        exchange=tuple(part for part in _PARTS_IN_ORDER if any(part in rules.exchange for rules in contests)),
        bands=frozenset().union(*(rules.bands for rules in contests)),
        modes={mode: rules.modes[mode] for rules in contests for mode in rules.modes} | dict(first.modes),
        satellites=any(rules.takes_satellites for rules in contests),
        county_line=structs.replace(first.county_line, metres=max(distances, default=None)),
    )


class _Codes:
    """A code that two parties use stays the first one's, so that adding a party changes no QSO's meaning.

    The log has the other's with its state in front.
    """

    def __init__(self, contests: Sequence[Rules]) -> None:
        self.areas: dict[str, Area] = {}
        self.users: dict[str, list[Area]] = {}  # by the sponsors' codes
        self._logged_as: dict[tuple[str, str], str] = {}
        self._aliases: dict[str, str] = {}  # one county's code in a second party
        for area in (area for rules in contests for area in rules.counties.values()):
            if known := self._logged_as.get(key := (area.county.fips, area.name)):
                self._aliases.setdefault(area.code, known)
                continue
            code = area.state + area.code if area.code in self.areas else area.code
            self.areas[code], self._logged_as[key] = area, code
            self.users.setdefault(area.code, []).append(area)

    def geography_of(self, rules: Rules, has_sections: bool) -> Geography:
        alone = rules.geography
        logged_as = {code: self._logged_as[area.county.fips, area.name] for code, area in alone.areas.items()}
        spellings = self._aliases | {key: logged_as.get(code, code) for key, code in alone.spellings.items()}
        if has_sections and rules.outside_sends != "section":
            spellings = {each: region_of(each) for each in SECTIONS if region_of(each) != each} | spellings
        return structs.replace(
            alone,
            areas={logged_as[code]: area for code, area in alone.areas.items()},
            other_areas={**alone.other_areas, **self.areas},
            spellings={key: code for key, code in spellings.items() if key not in self.areas},
        )

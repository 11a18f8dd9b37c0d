"""An entry's details as the operator words them, on the command line or the screen."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from fieldlog.formats.call_lists import read_colleges
from fieldlog.formats.dates import parse_moment, readings
from fieldlog.model.band import band_label, parse_bands
from fieldlog.model.callsign import is_call, split_call
from fieldlog.model.entry import MODE_CATEGORIES, OPERATOR_CATEGORIES, POWERS, Claim, ContestEntry
from fieldlog.model.errors import FieldError, FieldlogError, did_you_mean
from fieldlog.model.text import code, letters, one_line
from fieldlog.scoring.bonuses import ClaimedBonus
from fieldlog.scoring.catalog import rules_alongside
from fieldlog.scoring.rules import Rules
from fieldlog.scoring.sections import is_section, not_a_section, section_named
from fieldlog.services.parties import edition_for, not_on_together, other_parties, with_other_parties

_FIRST = {"call": 0, "start": 1, "also": 2}  # the others depend on them
_FREE_TEXT = ("full_name", "address", "email", "club", "soapbox")


def amend(entry: ContestEntry, rules: Rules, said: Mapping[str, Any], now: datetime) -> ContestEntry:
    """`said` is by the name of Entry's field: text, or a list of texts, or None where nothing was said."""
    for key, value in sorted(said.items(), key=lambda item: _FIRST.get(item[0], len(_FIRST))):
        if value is not None and value != ():
            try:
                changes = _watts(value) if key == "watts" else {key: _value(entry, rules, key, value, now)}
                entry = replace(entry, **changes)
                rules = with_other_parties(rules, entry.also) if key == "also" else rules
            except FieldlogError as error:
                raise FieldError(key, str(error)) from error
    return entry


def _choice(word: str, choices: tuple[str, ...], what: str) -> str:
    if word.lower() not in choices:
        raise FieldlogError(f"{word!r} is not {what}; {did_you_mean(word.lower(), filter(None, choices))}")
    return word.lower()


def _value(entry: ContestEntry, rules: Rules, key: str, said: Any, now: datetime) -> Any:
    text = one_line(said).strip() if isinstance(said, str) else ""
    items = [
        item.strip() for item in (text.split(";") if isinstance(said, str) else _items(said)) if item.strip()
    ]
    match key:
        case "call" if is_call(code(text)):
            return code(text)
        case "call":
            raise FieldlogError(f"{text!r} is not a call sign." if text else "Type your call sign.")
        case "station":
            named = rules.station_named(text)
            return (
                named.id if named else _choice(text, tuple(rules.stations), f"a station type in {rules.id}")
            )
        case "power":
            return _choice(text, ("", *POWERS), "a power category")
        case "category":
            return _choice(text, OPERATOR_CATEGORIES, "an operator category")
        case "mode":
            return _choice(
                {"ssb": "phone"}.get(text.lower(), text), ("", *MODE_CATEGORIES), "a mode category"
            )
        case "bands":
            return _bands(text, rules)
        case "band_category":
            return _band_category(text, rules)
        case "assisted":
            return said in (True, "yes")
        case "name":
            if len(text.split()) > 1:
                raise FieldlogError("The name that you send must be one word.")
            return text.upper()
        case "location":
            location, problem = rules.places.own_location(entry.call, code(text))
            if problem := problem or rules.line_limit(None, location):
                raise FieldlogError(f"Cannot start there: {problem}.")
            return location
        case "home_county":
            location, problem = rules.places.own_location(entry.call, code(text))
            if problem or (location and location not in rules.places.counties):
                cure = f"leave it empty unless you live in {rules.places.state_name or 'its area'}"
                raise FieldlogError(f"That is no home county: {problem or cure}.")
            return location
        case "also":
            return other_parties(entry, rules, " ".join(items), now)
        case "section":
            section = section_named(text)
            if section and rules.is_vhf and not is_section(section):
                raise FieldlogError(not_a_section(section))
            if not re.fullmatch("([A-Z]{2,4})?", section):
                raise FieldlogError(f"{text!r} is not a section; give its abbreviation, such as CO or SCV.")
            return section
        case "operators":
            return code(text)
        case "start":
            return typed_start(text, rules)
        case "affiliations" if len(items) > rules.cabrillo.affiliations:
            raise FieldlogError(f"{rules.id} takes {rules.cabrillo.affiliations} affiliations at most.")
        case "affiliations":
            return tuple(items)
        case "awards":
            known = tuple(award.lower() for each in rules.contests for award in each.cabrillo.awards)
            if items and not known:
                raise FieldlogError(f"{rules.id} has no awards to claim in the header.")
            meant = (next((a for a in known if letters(a).startswith(letters(i) or "?")), i) for i in items)
            return tuple(_choice(item, known, "an award").upper() for item in meant)
        case "colleges":
            return _colleges(entry, text)
        case "claims":
            return tuple(_claim(item, rules, now) for item in items)
    assert key in _FREE_TEXT
    return text


def _watts(said: str) -> dict[str, Any]:
    """`160`, or `160,222=25,432=50`."""
    watts, by_band = 0, dict[str, int]()
    for word in re.findall(r"[^\s,;]+", re.sub(r"\s*=\s*", "=", one_line(said))):
        bands, _, number = word.rpartition("=")
        if not (number.isdecimal() and len(number) < 6) or (watts and not bands):
            raise FieldlogError(
                f"{said!r} is not a whole number of watts, nor one for each band, as 160,222=25."
            )
        by_band |= dict.fromkeys(parse_bands(bands), int(number))
        watts = watts if bands else int(number)
    return {"watts": watts, "band_watts": tuple(by_band.items())}


def watts_as_text(entry: ContestEntry) -> str:
    by_band = (f"{band_label(band)}={watts}" for band, watts in entry.band_watts)
    return ", ".join(filter(None, (str(entry.watts or ""), *by_band)))


def _bands(text: str, rules: Rules) -> tuple[str, ...]:
    bands, other = parse_bands(text), rules_alongside(rules)
    if stray := [band for band in bands if band not in rules.bands and not (other and band in other.bands)]:
        raise FieldlogError(f"{stray[0]} is not a band in {rules.id}.")
    return bands


def _band_category(text: str, rules: Rules) -> str:
    """`3-band` will do for VHF-3-BAND."""
    known = tuple(name.lower() for name in band_categories(rules))
    meant = next((name for name in known if letters(name).endswith(letters(text) or "?")), text or "all")
    chosen = _choice(meant, ("all", *known), f"a band category in {rules.id}")
    return "" if chosen == "all" else chosen.upper()


def band_categories(rules: Rules) -> list[str]:
    """This log's, or those of the entry that it also makes."""
    other = rules_alongside(rules)
    return [*dict.fromkeys([*rules.band_categories, *(other.band_categories if other else ())])]


def _items(said: Any) -> list[str]:
    return list(said) if isinstance(said, tuple | list) else []


def typed_start(text: str, rules: Rules) -> datetime | None:
    if not text:
        return None
    days = set(readings(text).values())
    if start := parse_moment(text):
        return start
    if len(days) == 1:
        return datetime.combine(days.pop(), rules.period.start, UTC)
    raise FieldlogError(f"{text!r} is not a start; write it in UTC as 2027-10-02 or 2027-10-02 1600.")


def _colleges(entry: ContestEntry, text: str) -> tuple[str, ...]:
    """Calls, or the name of a file of them, which adds to the list."""
    calls = code(text).replace(",", " ").split()
    if all(map(is_call, calls)):
        return tuple(dict.fromkeys(calls))
    return tuple(dict.fromkeys([*entry.colleges, *read_colleges(Path(text).expanduser())]))


def _claim(text: str, rules: Rules, now: datetime) -> Claim:
    name, _, when = text.replace("@", " ", 1).partition(" ")
    bonuses = {
        bonus.id: bonus
        for each in rules.contests
        for bonus in each.bonuses
        if isinstance(bonus, ClaimedBonus)
    }
    if not bonuses:
        raise FieldlogError(f"{rules.id} has no bonuses to claim.")
    bonus = bonuses[_choice(name, tuple(bonuses), "a bonus")]
    time = parse_moment(when) if when else None if bonus.hours_apart else now.replace(microsecond=0)
    if not time:
        raise FieldlogError(f"The {bonus.id} claim needs its UTC time, as in {bonus.id}@2027-10-02T14:00.")
    return Claim(bonus.id, time)


def blank_entry(rules: Rules, call: str = "") -> ContestEntry:
    """Unless told otherwise, a call signed /R or /M is a rover's or a mobile's."""
    signs = split_call(code(call))
    station = "rover" if signs.rover else "mobile" if "M" in signs.suffixes else ""
    return ContestEntry(contest=rules.id, call="", station=rules.station_for(station).id)


def notes_on(entry: ContestEntry, rules: Rules, now: datetime) -> list[str]:
    """What an operator should hear before the contest, while it can still be put right."""
    contests = with_other_parties(rules, entry.also).contests
    now = (
        min(now, entry.start) if entry.start and entry.also else now
    )  # so that the others are seen in that year
    notes = [note for each in contests for note in _notes_on(each.adopt(entry, rules), each, now)]
    return [*dict.fromkeys(notes), *not_on_together(contests, now)]


def _notes_on(entry: ContestEntry, rules: Rules, now: datetime) -> Iterator[str]:
    station, window = rules.station_for(entry.station), rules.period.starting(entry.start).next_window(now)
    places = rules.places
    if rules.unassisted_notice and not entry.assisted:
        yield rules.unassisted_notice
    if station.max_watts and (entry.power == "high" or entry.watts > station.max_watts):
        yield f"A {station.id} station may run {station.max_watts} W at most."
    if "name" in rules.exchange and not entry.name:
        yield "The exchange includes your name, and none is set."
    if not entry.power and any(power.multiplier > 1 for power in rules.power.values()):
        yield "With no power stated, the power multiplier is 1."
    if rules.asks_home_county(entry) and not entry.home_county:
        yield f"If you live in {rules.geography.name}, give your home county, which earns no bonus."
    if (
        rules.partners
        and "/" not in entry.location
        and entry.location
        and not places.resolve(entry.call, entry.location)
    ):
        yield f"For {rules.short_name}, {places.complaint(entry.location)}."
    if station.moves and (county := places.county_suffix(entry.call)):
        yield f"Your call ends in /{county}, which will not change when the {places.wording.area} does."
    if entry.start and entry.start.year < rules.year and (older := edition_for(rules, entry.start.year)):
        yield f"The {rules.id} rules are not those of {entry.start.year}; {older} has those."
    if why := rules.line_limit(entry.station, entry.location):
        yield f"Only the first of {entry.location} will count: {why}."
    if not entry.start and not window:
        whose = f"The {rules.id} rules" if rules.partners else "These rules"
        yield f"{whose} have no future date, so this is a practice log until you give it a start."
    if window and (stale := rules.too_old_for(window.start.year)):
        yield stale

"""An entry from Cabrillo's header tags, ours or another logger's."""

import re
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime

from fieldlog.formats.header import (
    COLLEGES_TAG,
    HOME_TAG,
    MODE_TAGS,
    SITE_TAG,
    START_TAG,
    Tags,
    affiliation_numbers,
)
from fieldlog.model.callsign import split_call
from fieldlog.model.entry import ContestEntry
from fieldlog.model.text import code
from fieldlog.scoring.exchange import standard_location
from fieldlog.scoring.rule_tables import HEADER_VALUE
from fieldlog.scoring.rules import Rules

_MODE_WORDS = {tag: mode for mode, tag in MODE_TAGS.items()} | {
    "RTTY": "digital",
    "DIGITAL": "digital",
    "PH": "phone",
    "PHONE": "phone",
}
_STATIONS = ("ROVER", "MOBILE", "PORTABLE", "SCHOOL", "EXPEDITION", "FIXED")


def states_its_station(tags: Tags) -> bool:
    categories = code(
        " ".join(v for tag, values in tags.items() if tag.startswith("CATEGORY") for v in values)
    )
    return any(tags.get("CATEGORY-STATION", [])) or any(word in categories for word in _STATIONS)


def entry_from_tags(tags: Tags, rules: Rules) -> ContestEntry:
    def first(*names: str) -> str:
        return next((value for name in names for value in tags.get(name, []) if value), "")

    # Cabrillo 2 puts every category on one line.
    words = code(first("CATEGORY")).replace(",", " ").split()

    def category(name: str, *starts: str) -> str:
        return code(first(f"CATEGORY-{name}")) or next((w for w in words if w.startswith(starts)), "")

    call = code(first("CALLSIGN", "CALL"))
    operator = category("OPERATOR", "SINGLE", "MULTI", "CHECK")
    many = "MULTI-MULTI" in operator or category("TRANSMITTER") in ("UNLIMITED", "TWO")
    station = category("STATION", *_STATIONS[:-1])
    station = operator if operator in ("MOBILE", "PORTABLE", "EXPEDITION") else station
    power = category("POWER", "HIGH", "LOW", "QRP").lower()
    location = code(first("LOCATION", "ARRL-SECTION"))
    place = "" if rules.is_vhf else standard_location(rules.places, call, location)
    place = place if rules.places.resolve(call, place.split("/")[0]) else ""
    start = None
    with suppress(ValueError):
        start = datetime.strptime(first(START_TAG), "%Y-%m-%d %H%M").replace(tzinfo=UTC)
    soapbox = tags.get("SOAPBOX", [])
    entry = ContestEntry(
        contest=rules.id,
        call=call,
        station=rules.station_for(station or ("rover" if split_call(call).rover else "")).id,
        power=next((name for name in ("qrp", "low", "high") if power.startswith(name)), ""),
        category="checklog"
        if operator.startswith("CHECK")
        else ("multi-multi" if many else "multi-single")
        if operator.startswith("MULTI")
        else "single",
        mode=_MODE_WORDS.get(category("MODE", *_MODE_WORDS), ""),
        assisted=category("ASSISTED") == "ASSISTED" or operator.endswith("OP-ASSISTED"),
        location=code(first("GRID-LOCATOR")) if rules.is_vhf else place,
        section="" if place else location,
        operators=code(" ".join(tags.get("OPERATORS", []))),
        full_name=first("NAME"),
        address="; ".join(
            v
            for tag, values in tags.items()
            if tag.startswith("ADDRESS") and tag != HOME_TAG
            for v in values
            if v
        ),
        email=first("EMAIL"),
        club=first("CLUB"),
        soapbox="\n".join(line for line in soapbox if _is_the_operators(line, rules)),
        affiliations=tuple(filter(None, (first(f"AFFILIATION{n}") for n in affiliation_numbers(rules)))),
        awards=tuple(
            each
            for each in map(code, tags.get(rules.cabrillo.awards_tag, []))
            if each in rules.cabrillo.awards
        ),
        home_county=standard_location(rules.places, call, code(first(HOME_TAG))),
        colleges=tuple(code(" ".join(tags.get(COLLEGES_TAG, []))).split()),
        start=start,
        band_category=category("BAND") if category("BAND") in rules.band_categories else "",
    )
    return _as_the_sponsors_lines_say(entry, rules, tags, bool(station), bool(operator))


def _as_the_sponsors_lines_say(
    entry: ContestEntry, rules: Rules, tags: Tags, states_station: bool, states_operators: bool
) -> ContestEntry:
    """They fill in what the usual tags leave out, or tell apart two types that share a Cabrillo name."""
    for each in rules.cabrillo.header:
        tag, _, text = each.line.partition(": ")
        pattern = ".+".join(map(re.escape, HEADER_VALUE.split(text)[::2]))
        if not any(re.fullmatch(pattern, code(value)) for value in tags.get(tag, [])):
            continue
        is_settled, own = (
            states_station or tag.startswith("CATEGORY-"),
            rules.station_for(entry.station).cabrillo,
        )
        types = [
            n
            for n, s in rules.stations.items()
            if n in each.when.station and (s.cabrillo == own or not is_settled)
        ]
        if types and entry.station not in each.when.station:
            entry = replace(entry, station=types[0])
        if each.when.operators and not states_operators:
            entry, states_operators = replace(entry, category=max(each.when.operators)), True
    return entry


def _is_the_operators(line: str, rules: Rules) -> bool:
    return code(line) not in rules.cabrillo.awards and not line.startswith("Practice log:")


def sites_from_tags(tags: Tags) -> dict[str, str]:
    return {qso: site for qso, _, site in (code(line).rpartition(" ") for line in tags.get(SITE_TAG, []))}

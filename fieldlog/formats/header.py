"""An entry to Cabrillo's header tags and back. Our ADIF carries the same tags."""

import re
import textwrap
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime

from fieldlog import __version__
from fieldlog.model.band import BANDS
from fieldlog.model.callsign import split_call
from fieldlog.model.entry import ContestEntry
from fieldlog.model.mode import Mode
from fieldlog.model.text import code, plain_ascii
from fieldlog.scoring.conditions import COUNTY, DX, EntryFacts
from fieldlog.scoring.exchange import standard_location
from fieldlog.scoring.ft8_exchange import as_it_went
from fieldlog.scoring.rule_tables import HEADER_VALUE
from fieldlog.scoring.rules import Rules
from fieldlog.scoring.score import Row
from fieldlog.scoring.scorer import Scorer
from fieldlog.scoring.sections import is_section

Tags = dict[str, list[str]]
EDITION_TAG = "X-FIELDLOG-CONTEST"
_START_TAG, _COLLEGES_TAG = "X-FIELDLOG-START", "X-FIELDLOG-COLLEGES"
_SITE_TAG, _HOME_TAG = "X-FIELDLOG-FROM", "ADDRESS-COUNTY"
_MODES = {"mixed": "MIXED", "cw": "CW", "phone": "SSB", "digital": "DIGI", "fm": "FM"}
_MODE_WORDS = {tag: mode for mode, tag in _MODES.items()} | {
    "RTTY": "digital",
    "DIGITAL": "digital",
    "PH": "phone",
    "PHONE": "phone",
}
_SOAPBOX_WIDTH = 75 - len("SOAPBOX: ")


def first_location(scorer: Scorer, rows: list[Row]) -> str:
    """The first county that the entry was sent from, or failing that the first location of any kind."""
    ranked = sorted(rows, key=lambda row: not row.claimed)
    sent = [*filter(None, (row.qso.sent.location for row in ranked)), scorer.entry.location.split("/")[0]]
    return next((location for location in sent if location in scorer.rules.places.counties), sent[0])


def header_tags(scorer: Scorer, rows: list[Row], claimed_score: int | None) -> list[tuple[str, str]]:
    rules, entry = scorer.rules, scorer.entry
    operators = [*entry.operators.replace(",", " ").split(), *(row.qso.operator for row in rows)]
    single = entry.category == "single"
    fm_only = rules.is_vhf and single and entry.mode == "fm" and not scorer.station_type.moves
    declared = entry.band_category if entry.band_category in rules.band_categories else ""
    colleges = {split_call(call).home for call in entry.colleges} & {
        split_call(r.qso.call).home for r in rows
    }
    where = _whereabouts(scorer, rows)
    # A mobile in another of the log's parties is an ordinary station in this one.
    is_visitor = rules.partners and scorer.station_type.in_state_only and not where["county"]
    station = next(iter(rules.stations.values())) if is_visitor else scorer.station_type
    awards = [each for each in rules.cabrillo.awards if each in entry.awards]
    tags = [
        ("CONTEST", rules.cabrillo.contest),
        ("CALLSIGN", call_as_written(rules, rules.call_of(entry))),
        ("LOCATION", entry.section or ("" if rules.is_vhf else where["sent"])),
        ("GRID-LOCATOR", first_location(scorer, rows)[:4] if rules.is_vhf else ""),
        (
            "CATEGORY-OPERATOR",
            "SINGLE-OP" if single else "CHECKLOG" if entry.category == "checklog" else "MULTI-OP",
        ),
        ("CATEGORY-ASSISTED", "ASSISTED" if entry.assisted else "NON-ASSISTED"),
        ("CATEGORY-BAND", declared or ("VHF-FM-ONLY" if fm_only else "ALL")),
        ("CATEGORY-MODE", _mode_tag(scorer)),
        ("CATEGORY-POWER", entry.power.upper()),
        ("CATEGORY-STATION", station.cabrillo),
        *(("CATEGORY-OVERLAY", each) for each in awards if rules.cabrillo.awards_tag == "CATEGORY-OVERLAY"),
        ("CATEGORY-TRANSMITTER", "UNLIMITED" if entry.category == "multi-multi" else "ONE"),
        *((f"AFFILIATION{n}", "".join(entry.affiliations[n - 1 : n])) for n in _affiliation_numbers(rules)),
        ("CLAIMED-SCORE", "" if claimed_score is None else str(claimed_score)),
        ("OPERATORS", " ".join(filter(None, dict.fromkeys(operators))) or split_call(entry.call).home),
        ("CLUB", entry.club),
        ("NAME", entry.full_name),
        *(("ADDRESS", line) for part in re.split("[;\n]", entry.address) for line in _wrap(part, 45)),
        (_HOME_TAG, rules.places.as_sent(entry.home_county) if rules.asks_home_county(entry) else ""),
        ("EMAIL", entry.email),
        *(("SOAPBOX", line) for text in _soapbox(scorer) for line in _wrap(text, _SOAPBOX_WIDTH)),
        ("CREATED-BY", f"fieldlog {__version__}"),
        (EDITION_TAG, rules.id),
        (_START_TAG, f"{entry.start:%Y-%m-%d %H%M}" if entry.start else ""),
        *((_COLLEGES_TAG, line) for line in _wrap(" ".join(sorted(colleges)), 54)),
        *((_SITE_TAG, site) for site in _sites_of_grids(scorer, rows)),
    ]
    facts = replace(
        scorer.judge.entry_at(first_location(scorer, rows)), station=station.id, mode=scorer.mode_category
    )
    values = where | {"power": (entry.power or "high").upper(), "mode": _mode_tag(scorer)}
    tags = _with_sponsors_lines(tags, rules, facts, values)
    return [(tag, plain_ascii(value)) for tag, value in tags if value or tag.startswith("AFFILIATION")]


def call_as_written(rules: Rules, call: str) -> str:
    if not (unwanted := rules.cabrillo.drop_suffixes):
        return call
    parts = split_call(call)
    kept = (
        each for each in parts.suffixes if (COUNTY if rules.places.county_of(each) else each) not in unwanted
    )
    return "/".join(filter(None, (parts.prefix, parts.home, *kept)))


def _whereabouts(scorer: Scorer, rows: list[Row]) -> dict[str, str]:
    """What a sponsor's own header lines can say of them."""
    places, call, first = scorer.rules.places, scorer.entry.call, first_location(scorer, rows)
    place, area = places.resolve(call, first), places.counties.get(first)
    sent = place.code if place and place.via else places.written(call, first)
    state = area.state if area else DX if place and place.kind == "dx" else sent or scorer.entry.section
    line = next((q.sent.location for q in scorer.qsos if first in q.sent.location.split("/")), first)
    return {
        "sent": sent,
        "state": state,
        "section": scorer.entry.section or (state if is_section(state) else ""),
        "county": area.code if area else "",
        "counties": places.as_sent(line) if area else "",
        "county name": area.name if area else "",
    }


def _with_sponsors_lines(
    tags: list[tuple[str, str]], rules: Rules, facts: EntryFacts, values: dict[str, str]
) -> list[tuple[str, str]]:
    """For each tag, the first line that fits and has its values. It replaces ours, except in the soapbox."""
    chosen: dict[str, str] = {}
    for each in rules.cabrillo.header:
        tag, _, text = each.line.partition(": ")
        if each.when.fits_entry(facts) and all(values[name.lower()] for name in HEADER_VALUE.findall(text)):
            chosen.setdefault(tag, HEADER_VALUE.sub(lambda match: values[match[1].lower()], text))
    tags = [(tag, value if tag == "SOAPBOX" else chosen.pop(tag, value)) for tag, value in tags]
    at = next(at for at, (tag, _) in enumerate(tags) if tag == "CLAIMED-SCORE")
    return [*tags[:at], *chosen.items(), *tags[at:]]


def _sites_of_grids(scorer: Scorer, rows: list[Row]) -> Iterator[str]:
    """The county of each line that will show a grid in its place, where the lines before it would mislead."""
    before = ""
    for qso in (row.qso for row in rows):
        shows_a_grid = scorer.rules.places.stands_in(as_it_went(scorer.rules, qso).sent.location)
        if shows_a_grid and qso.sent.location != before:
            yield f"{qso.time:%Y-%m-%d %H%M} {qso.call} {scorer.rules.places.as_sent(qso.sent.location)}"
        before = qso.sent.location


def sites_from_tags(tags: Tags) -> dict[str, str]:
    return {qso: site for qso, _, site in (code(line).rpartition(" ") for line in tags.get(_SITE_TAG, []))}


def _affiliation_numbers(rules: Rules) -> range:
    return range(1, rules.cabrillo.affiliations + 1)


def _wrap(text: str, width: int) -> list[str]:
    return textwrap.wrap(plain_ascii(text), width)


def _mode_tag(scorer: Scorer) -> str:
    modes = {row.qso.mode for row in scorer.rows if row.claimed} or set(scorer.rules.modes)
    chosen = scorer.entry.mode
    # In a VHF contest FM is a category of its own, not a kind of phone.
    on_vhf = all(BANDS[band].designator for band in scorer.rules.bands)
    if on_vhf and Mode.FM in modes and (len(scorer.rules.modes) == 1 or not chosen):
        return "FM" if len(modes) == 1 else "MIXED"
    return _MODES[scorer.mode_category]


def _soapbox(scorer: Scorer) -> list[str]:
    rules, entry, score = scorer.rules, scorer.entry, scorer.score()
    claimed = (scorer.station_type.cabrillo, *entry.awards) if rules.cabrillo.awards_tag == "SOAPBOX" else ()
    awards = [award for award in rules.cabrillo.awards if award in claimed]
    vouched = {bonus.name for bonus in rules.bonuses if bonus.soapbox}
    satellites = [row.qso for row in scorer.rows if row.qso.satellite and not row.reason]
    return [
        *awards,
        *(["Practice log: no QSO is inside the contest period."] if score.practice else []),
        *(f"Bonus: {b.name}, {b.points} points" for b in score.bonuses if b.points and b.name in vouched),
        *(f"Satellite QSO: {qso.time:%Y-%m-%d %H%M} {qso.call}" for qso in satellites),
        *entry.soapbox.splitlines(),
    ]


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
    station = category("STATION", "ROVER", "MOBILE", "PORTABLE", "SCHOOL", "EXPEDITION")
    station = operator if operator in ("MOBILE", "PORTABLE", "EXPEDITION") else station
    power = category("POWER", "HIGH", "LOW", "QRP").lower()
    location = code(first("LOCATION", "ARRL-SECTION"))
    place = "" if rules.is_vhf else standard_location(rules.places, call, location)
    place = place if rules.places.resolve(call, place.split("/")[0]) else ""
    start = None
    with suppress(ValueError):
        start = datetime.strptime(first(_START_TAG), "%Y-%m-%d %H%M").replace(tzinfo=UTC)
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
            if tag.startswith("ADDRESS") and tag != _HOME_TAG
            for v in values
            if v
        ),
        email=first("EMAIL"),
        club=first("CLUB"),
        soapbox="\n".join(line for line in soapbox if _is_the_operators(line, rules)),
        affiliations=tuple(filter(None, (first(f"AFFILIATION{n}") for n in _affiliation_numbers(rules)))),
        awards=tuple(
            each
            for each in map(code, tags.get(rules.cabrillo.awards_tag, []))
            if each in rules.cabrillo.awards
        ),
        home_county=standard_location(rules.places, call, code(first(_HOME_TAG))),
        colleges=tuple(code(" ".join(tags.get(_COLLEGES_TAG, []))).split()),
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

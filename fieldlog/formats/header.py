"""An entry to Cabrillo's header tags. Our ADIF carries the same tags."""

import re
import textwrap
from collections.abc import Iterator

from msgspec import structs

from fieldlog import __version__
from fieldlog.model.band import BANDS
from fieldlog.model.callsign import split_call
from fieldlog.model.entry import ContestEntry
from fieldlog.model.mode import Mode
from fieldlog.model.text import plain_ascii
from fieldlog.scoring.conditions import COUNTY, DX, EntryFacts
from fieldlog.scoring.ft8_exchange import as_it_went
from fieldlog.scoring.rule_tables import HEADER_VALUE
from fieldlog.scoring.rules import Rules
from fieldlog.scoring.score import Row
from fieldlog.scoring.scorer import Scorer
from fieldlog.scoring.sections import is_section

Tags = dict[str, list[str]]
EDITION_TAG = "X-FIELDLOG-CONTEST"
START_TAG, COLLEGES_TAG = "X-FIELDLOG-START", "X-FIELDLOG-COLLEGES"
SITE_TAG, HOME_TAG = "X-FIELDLOG-FROM", "ADDRESS-COUNTY"
MODE_TAGS = {"mixed": "MIXED", "cw": "CW", "phone": "SSB", "digital": "DIGI", "fm": "FM"}
_LINE_WIDTH, _ADDRESS_WIDTH, _ADDRESS_LINES = 75, 45, 6
_SOAPBOX_WIDTH = _LINE_WIDTH - len("SOAPBOX: ")


def first_location(scorer: Scorer, rows: list[Row]) -> str:
    """The first county that the entry was sent from, or failing that the first location of any kind."""
    ranked = sorted(rows, key=lambda row: not row.claimed)
    sent = [*filter(None, (row.qso.sent.location for row in ranked)), scorer.entry.location.split("/")[0]]
    return next((location for location in sent if location in scorer.rules.places.counties), sent[0])


def header_tags(scorer: Scorer, rows: list[Row], claimed_score: int | None) -> list[tuple[str, str]]:
    rules, entry = scorer.rules, scorer.entry
    operators = [*entry.operators.replace(",", " ").split(), *(row.qso.operator for row in rows)]
    calls = " ".join(filter(None, dict.fromkeys(operators))) or split_call(entry.call).home
    personal = _personal_lines(entry)
    overflow = [f"{tag.title()}, continued: {rest}" for tag, (_, rest) in personal.items() if rest]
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
        *((f"AFFILIATION{n}", "".join(entry.affiliations[n - 1 : n])) for n in affiliation_numbers(rules)),
        ("CLAIMED-SCORE", "" if claimed_score is None else str(claimed_score)),
        *(("OPERATORS", line) for line in _wrap(calls, _LINE_WIDTH - len("OPERATORS: "))),
        *((tag, line) for tag, (lines, _) in personal.items() for line in lines),
        (HOME_TAG, rules.places.as_sent(entry.home_county) if rules.asks_home_county(entry) else ""),
        ("EMAIL", entry.email),
        *(
            ("SOAPBOX", line)
            for text in (*_soapbox(scorer), *overflow)
            for line in _wrap(text, _SOAPBOX_WIDTH)
        ),
        ("CREATED-BY", f"fieldlog {__version__}"),
        (EDITION_TAG, rules.id),
        (START_TAG, f"{entry.start:%Y-%m-%d %H%M}" if entry.start else ""),
        *((COLLEGES_TAG, line) for line in _wrap(" ".join(sorted(colleges)), 54)),
        *((SITE_TAG, site) for site in _sites_of_grids(scorer, rows)),
    ]
    facts = structs.replace(
        scorer.judge.entry_at(first_location(scorer, rows)), station=station.id, mode=scorer.mode_category
    )
    values = where | {"power": (entry.power or "high").upper(), "mode": _mode_tag(scorer)}
    tags = _with_sponsors_lines(tags, rules, facts, values)
    return [(tag, plain_ascii(value)) for tag, value in tags if value or tag.startswith("AFFILIATION")]


def _personal_lines(entry: ContestEntry) -> dict[str, tuple[list[str], str]]:
    """By tag: as many lines as Cabrillo allows, and the rest, which only the soapbox has room for."""
    parts = [part.strip() for part in re.split("[;\n]", entry.address) if part.strip()]
    address = [line for part in parts for line in _wrap(part, _ADDRESS_WIDTH)]
    if len(address) > _ADDRESS_LINES:
        address = _wrap(", ".join(parts), _ADDRESS_WIDTH)
    wrapped = {
        "CLUB": (_wrap(entry.club, _LINE_WIDTH - len("CLUB: ")), 1),
        "NAME": (_wrap(entry.full_name, _LINE_WIDTH - len("NAME: ")), 1),
        "ADDRESS": (address, _ADDRESS_LINES),
    }
    return {tag: (lines[:most], " ".join(lines[most:])) for tag, (lines, most) in wrapped.items()}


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


def affiliation_numbers(rules: Rules) -> range:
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
    return MODE_TAGS[scorer.mode_category]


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

"""An entry to Cabrillo's header tags and back. Our ADIF carries the same tags."""

import re
import textwrap
from contextlib import suppress
from datetime import UTC, datetime

from fieldlog import __version__
from fieldlog.model.band import BANDS
from fieldlog.model.callsign import split_call
from fieldlog.model.entry import ContestEntry
from fieldlog.model.mode import Mode
from fieldlog.model.text import code, plain_ascii
from fieldlog.scoring.check import modes_used
from fieldlog.scoring.exchange import standard_location
from fieldlog.scoring.rules import Rules
from fieldlog.scoring.score import Row
from fieldlog.scoring.scorer import Scorer

Tags = dict[str, list[str]]
EDITION_TAG = "X-FIELDLOG-CONTEST"
_START_TAG, _COLLEGES_TAG = "X-FIELDLOG-START", "X-FIELDLOG-COLLEGES"
_MODES = {"mixed": "MIXED", "cw": "CW", "phone": "SSB", "digital": "DIGI", "fm": "FM"}
_MODE_WORDS = {tag: mode for mode, tag in _MODES.items()} | {
    "RTTY": "digital",
    "PH": "phone",
    "PHONE": "phone",
}
_SOAPBOX_WIDTH = 75 - len("SOAPBOX: ")


def first_location(scorer: Scorer, rows: list[Row]) -> str:
    """The first county that the entry was sent from, or failing that the first location of any kind."""
    ranked = sorted(rows, key=lambda row: not row.claimed)
    sent = [*filter(None, (row.qso.sent.location for row in ranked)), scorer.entry.location.split("/")[0]]
    return next((location for location in sent if location in scorer.rules.places.counties), sent[0])


def header_tags(scorer: Scorer, rows: list[Row], claimed_score: int) -> list[tuple[str, str]]:
    rules, entry = scorer.rules, scorer.entry
    operators = [*entry.operators.replace(",", " ").split(), *(row.qso.operator for row in rows)]
    single = entry.category == "single"
    fm_only = rules.is_vhf and single and entry.mode == "fm" and not scorer.station_type.moves
    declared = entry.band_category if entry.band_category in rules.band_categories else ""
    colleges = {split_call(call).home for call in entry.colleges} & {
        split_call(r.qso.call).home for r in rows
    }
    tags = [
        ("CONTEST", rules.cabrillo.contest),
        ("CALLSIGN", rules.call_of(entry)),
        ("LOCATION", entry.section or ("" if rules.is_vhf else first_location(scorer, rows))),
        ("GRID-LOCATOR", first_location(scorer, rows)[:4] if rules.is_vhf else ""),
        (
            "CATEGORY-OPERATOR",
            "SINGLE-OP" if single else "CHECKLOG" if entry.category == "checklog" else "MULTI-OP",
        ),
        ("CATEGORY-ASSISTED", "ASSISTED" if entry.assisted else "NON-ASSISTED"),
        ("CATEGORY-BAND", declared or ("VHF-FM-ONLY" if fm_only else "ALL")),
        ("CATEGORY-MODE", _mode_tag(scorer)),
        ("CATEGORY-POWER", entry.power.upper()),
        ("CATEGORY-STATION", scorer.station_type.cabrillo),
        ("CATEGORY-TRANSMITTER", "UNLIMITED" if entry.category == "multi-multi" else "ONE"),
        *((f"AFFILIATION{n}", "".join(entry.affiliations[n - 1 : n])) for n in _affiliation_numbers(rules)),
        ("CLAIMED-SCORE", str(claimed_score)),
        ("OPERATORS", " ".join(filter(None, dict.fromkeys(operators))) or split_call(entry.call).home),
        ("CLUB", entry.club),
        ("NAME", entry.full_name),
        *(("ADDRESS", line) for part in re.split("[;\n]", entry.address) for line in _wrap(part, 45)),
        ("EMAIL", entry.email),
        *(("SOAPBOX", line) for text in _soapbox(scorer) for line in _wrap(text, _SOAPBOX_WIDTH)),
        ("CREATED-BY", f"fieldlog {__version__}"),
        (EDITION_TAG, rules.id),
        (_START_TAG, f"{entry.start:%Y-%m-%d %H%M}" if entry.start else ""),
        *((_COLLEGES_TAG, line) for line in _wrap(" ".join(sorted(colleges)), 54)),
    ]
    return [(tag, plain_ascii(value)) for tag, value in tags if value or tag.startswith("AFFILIATION")]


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
    kinds = modes_used(scorer.rows)
    return _MODES[chosen or (min(kinds) if len(kinds) == 1 else "mixed")]


def _soapbox(scorer: Scorer) -> list[str]:
    rules, entry, score = scorer.rules, scorer.entry, scorer.score()
    awards = [
        award for award in rules.cabrillo.awards if award in (scorer.station_type.cabrillo, *entry.awards)
    ]
    vouched = {bonus.name for bonus in rules.bonuses if bonus.kind in ("claimed", "satellite")}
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
    power = category("POWER", "HIGH", "LOW", "QRP").lower()
    location = code(first("LOCATION", "ARRL-SECTION"))
    place = "" if rules.is_vhf else standard_location(rules.places, call, location)
    place = place if rules.places.resolve(call, place.split("/")[0]) else ""
    start = None
    with suppress(ValueError):
        start = datetime.strptime(first(_START_TAG), "%Y-%m-%d %H%M").replace(tzinfo=UTC)
    soapbox = tags.get("SOAPBOX", [])
    return ContestEntry(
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
            v for tag, values in tags.items() if tag.startswith("ADDRESS") for v in values if v
        ),
        email=first("EMAIL"),
        club=first("CLUB"),
        soapbox="\n".join(line for line in soapbox if _is_the_operators(line, rules)),
        affiliations=tuple(filter(None, (first(f"AFFILIATION{n}") for n in _affiliation_numbers(rules)))),
        awards=tuple(code(line) for line in soapbox if code(line) in rules.cabrillo.awards),
        colleges=tuple(code(" ".join(tags.get(_COLLEGES_TAG, []))).split()),
        start=start,
        band_category=category("BAND") if category("BAND") in rules.band_categories else "",
    )


def _is_the_operators(line: str, rules: Rules) -> bool:
    return code(line) not in rules.cabrillo.awards and not line.startswith("Practice log:")

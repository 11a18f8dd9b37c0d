"""The top of a rule file, key by key, and the keys that have a form of their own."""

import re
from collections.abc import Mapping
from datetime import date, datetime, time, timedelta
from typing import Annotated

from fieldlog.geo.counties import counties_of
from fieldlog.geo.party_areas import Area, areas_listed, code_lists
from fieldlog.model.band import BANDS, MHZ
from fieldlog.model.entry import POWERS
from fieldlog.model.mode import Mode
from fieldlog.model.table import Table
from fieldlog.model.text import code, letters
from fieldlog.scoring.bonuses import Bonus, QsoBonus, read_bonuses
from fieldlog.scoring.conditions import MODE_WORDS, Words, modes_meant, read_modes
from fieldlog.scoring.declared import Key, Keys, Known, read
from fieldlog.scoring.period import Period, is_formula
from fieldlog.scoring.regions import ITU_REGIONS, PARTS_OF_PROVINCES, PROVINCES, STATES
from fieldlog.scoring.rule_tables import (
    About,
    AdifRules,
    Barred,
    CabrilloRules,
    CountyLine,
    Factor,
    Ft8,
    Multipliers,
    OperatingLimits,
    Points,
    PowerClass,
    Scoring,
    Spotting,
    StationType,
    SummaryRules,
)
from fieldlog.scoring.sections import SECTIONS

_PARTS = {"rst": "rst", "serial": "serial", "name": "name", "location": "location", "grid": "location"}
_LONGEST_BREAK_HOURS = 20
MESSAGE_KEYS = (*(f"F{number}" for number in (*range(1, 9), 10, 11, 12)), "NEXT")


def _exchange(top: Table, key: str, _: Known) -> tuple[str, ...]:
    exchange = tuple(_PARTS[part] for part in top.words(key, choices=_PARTS))
    if not exchange or len(set(exchange)) < len(exchange):
        top.fail(key, "should name each part once, and a location or a grid but not both")
    return exchange


def _states(top: Table, key: str, _: Known) -> tuple[str, ...]:
    return tuple(top.one_of(key, word, STATES) for word in top.word_or_words(key, []) if word)


def _period(top: Table, key: str, _: Known) -> Period:
    table, example = top.table(key, required=True), 'a date, or words such as "second Saturday of September"'
    day = table.value("date", (str, date, list), example)
    days = day if isinstance(day, list) else [day]
    if not (is_formula(day) if isinstance(day, str) else days and all(type(each) is date for each in days)):
        table.fail("date", f"should be {example}")
    start, hours = _start_and_hours(table)
    breaks, end = [], hours
    for session in table.tables("then"):
        resumes, more = _start_and_hours(session)
        ended = datetime.combine(date.min, start) + timedelta(hours=end)
        wait = (datetime.combine(ended, resumes) - ended) % timedelta(days=1) / timedelta(hours=1)
        if wait > _LONGEST_BREAK_HOURS:
            session.fail("start", f"comes {wait:g} hours after the window before it; do they overlap?")
        breaks.append((end, end + wait))
        end, hours = end + wait + more, hours + more
    return Period(day if isinstance(day, str) else tuple(sorted(days)), start, hours, tuple(breaks))


def _start_and_hours(table: Table) -> tuple[time, float]:
    start = re.fullmatch("([01][0-9]|2[0-3]):?([0-5][0-9])", table.text("start"))
    if not start:
        table.fail("start", 'should be a UTC time such as "1400"')
    return time(int(start[1]), int(start[2])), table.number("hours", most=24 * 366)


def _modes(top: Table, key: str, known: Known) -> dict[Mode, str]:
    table, barred = top.table(key, required=True), read_modes(top, "except_modes", known)
    modes = {mode: name for name in table for mode in modes_meant(table.words(name, choices=MODE_WORDS))}
    modes = {mode: name for mode, name in modes.items() if mode not in barred}
    return modes or top.fail(key, 'is empty; give it a line such as CW = ["cw"]')


def _bands(top: Table, key: str, _: Known) -> Words:
    return frozenset(top.words(key, list(BANDS), BANDS)) - set(top.words("except_bands", [], BANDS))


def _barred_hz(top: Table, key: str, _: Known) -> tuple[int, ...]:
    values = top.value(key, (list,), "a list such as [146.52]", [])
    if not all(type(value) in (int, float) and 0 < value < 10**6 for value in values):
        top.fail(key, "should hold only frequencies, such as 146.52")
    return tuple(round(value * MHZ) for value in values)


def _counties(top: Table, key: str, known: Known) -> Mapping[str, Area]:
    table, states = top.table(key), known["states"]
    listed = top.text("codes", "", code_lists()) or " ".join(states)
    if not states:
        return top.fail("state", "is missing, and the counties need it") if listed or list(table) else {}
    if "location" not in known["exchange"] or known["is_vhf"]:
        top.fail("exchange", 'needs "location" in a contest with a state')
    if not list(table):
        if listed not in code_lists():
            top.fail(key, f'is missing; list those of {listed} as CODE = "Name"')
        if {area.state for area in areas_listed(listed).values()} != set(states):
            top.fail("codes", f"has {listed!r}, which is for other states than {' '.join(states)}")
        return areas_listed(listed)
    by_name = {county.fips: county for county in counties_of(states)}
    for county in list(by_name.values()):
        by_name[letters(county.name if len(states) == 1 else county.name + county.state)] = county
    areas = {}
    for written in table:
        if not re.fullmatch("[A-Z0-9]{3,}", code(written)):
            table.fail(written, "should be three or more letters, to tell it from a state")
        county = by_name[table.one_of(written, letters(table.text(written)).removesuffix("COUNTY"), by_name)]
        areas[code(written)] = Area(code(written), county.name, county)
    return areas


def _spellings(top: Table, key: str, known: Known) -> dict[str, str]:
    table = top.table(key)
    choices = [*known["counties"], *STATES, *PROVINCES, *PARTS_OF_PROVINCES, *SECTIONS, *ITU_REGIONS]
    for written in table:
        if not re.fullmatch("[A-Z0-9]+( FROM [A-Z0-9]{3})?", code(written)):
            table.fail(
                written, 'should be a code, perhaps with a call\'s first three characters: "NL from VO2"'
            )
    return {code(written): table.text(written, None, choices) for written in table}


def _stations(top: Table, key: str, known: Known) -> dict[str, StationType]:
    tables = top.table(key, required=True).each_table()
    stations = {
        table.name.lower(): read(StationType, table, known, id=table.name.lower()) for table in tables
    }
    return stations or top.fail(key, "is empty; add [stations.fixed]")


def _power(top: Table, key: str, known: Known) -> dict[str, PowerClass]:
    table = top.table(key)
    classes = {name: read(PowerClass, table.table(name), known) for name in POWERS}
    return {name: power for name, power in classes.items() if name in table or not list(table)}


def _band_categories(top: Table, key: str, _: Known) -> dict[str, dict[str, int]]:
    return {
        code(table.name): {table.one_of(band, band, BANDS): table.whole(band) for band in table}
        for table in top.table(key).each_table()
    }


def _county_line(top: Table, key: str, known: Known) -> CountyLine:
    """`county_line_metres` is short for the table with nothing else in it."""
    top.allow(short := "county_line_metres")
    metres = top.whole(short, most=5000) if short in top else None
    return read(CountyLine, top.table(key), known, metres=metres)


def _spotting(top: Table, key: str, known: Known) -> Spotting:
    name = known["short_name"]
    keyword = name if re.fullmatch("[A-Z0-9]{3,8}", name) and "QP" in name else ""
    return read(Spotting, top.table(key), known, keyword=keyword)


def _messages(top: Table, key: str, _: Known) -> dict[str, str]:
    table = top.table(key)
    return {name: text for name in MESSAGE_KEYS if (text := table.text(name, ""))}


class Heading(Keys, frozen=True, kw_only=True):
    """Enough to list a contest."""

    name: str
    year: Annotated[int, Key(most=9999)]
    states: Annotated[tuple[str, ...], Key(name="state", read=_states)]
    period: Annotated[Period, Key(read=_period)]


class RuleFile(Heading, frozen=True, kw_only=True):
    """A key's choices may come from those above it."""

    short_name: Annotated[str, Key(read=lambda top, key, known: top.text(key, known["name"]))]
    last_year: Annotated[int, Key(read=lambda top, key, known: top.whole(key, known["year"], 9999))]
    exchange: Annotated[tuple[str, ...], Key(read=_exchange)]  # parts of Exchange; a grid is its location
    # The customs above 50 MHz hold: MHz, sections, /R as a call of its own, FM as a mode.
    is_vhf: Annotated[
        bool, Key(name="exchange", read=lambda top, key, _: "grid" in top.words(key, None, _PARTS))
    ]
    report_optional: bool = False
    modes: Annotated[Mapping[Mode, str], Key(read=_modes)]  # to the contest's own name for it
    bands: Annotated[Words, Key(read=_bands)]
    barred_hz: Annotated[tuple[int, ...], Key(name="barred_mhz", read=_barred_hz)]
    satellites: bool = False
    repeaters_inside: bool = False
    once_per: Annotated[Words, Key(choices=("band", "mode", "location", "hour"))]

    counties: Annotated[Mapping[str, Area], Key(read=_counties)]
    area_name: str = ""
    county_word: str = "county"
    other_codes: Annotated[tuple[str, ...], Key(choices=lambda _: code_lists())] = ()
    other_codes_are: Annotated[str, Key(choices=("states", "counties"))] = "states"
    spellings: Annotated[Mapping[str, str], Key(read=_spellings)]
    outside_sends: Annotated[str, Key(choices=("state", "section"))] = "state"
    dx_sends: Annotated[str, Key(choices=("DX", "prefix"))] = ""
    outside_works: Annotated[str, Key(choices=("inside", "anyone"))] = "inside"
    unknown_locations_score: bool = False

    stations: Annotated[Mapping[str, StationType], Key(read=_stations)]
    county_line: Annotated[CountyLine, Key(read=_county_line)]
    barred: tuple[Barred, ...] = ()
    ft8: Ft8 | None = None
    points: Points
    call_areas: Annotated[Mapping[str, tuple[str, ...]], Key(clean=code)] = {}
    multipliers: Multipliers | None = None
    power: Annotated[Mapping[str, PowerClass], Key(read=_power)]
    factors: tuple[Factor, ...] = ()
    bonuses: Annotated[tuple[Bonus, ...], Key(name="bonus", read=read_bonuses)]
    score: Scoring = Scoring()
    band_categories: Annotated[Mapping[str, Mapping[str, int]], Key(read=_band_categories)]
    operating: OperatingLimits = OperatingLimits()

    cabrillo: CabrilloRules
    adif: AdifRules = AdifRules()
    summary: SummaryRules = SummaryRules()
    spotting: Annotated[Spotting, Key(read=_spotting)]
    unassisted_notice: str = ""
    alongside: str = ""
    messages: Annotated[Mapping[str, str], Key(read=_messages)]
    about: About = About()

    def check(self, table: Table) -> None:
        points = self.points
        if sum(map(bool, (points.by_mode, points.by_band, points.by_call_area))) != 1:
            table.fail("points", "needs exactly one of by_mode, by_band, by_call_area")
        counted = self.multipliers.kinds(False) if self.multipliers else ()
        if "sections" in counted and self.outside_sends != "section":
            table.fail("outside_sends", 'should be "section" where sections are multipliers')
        by_place = any(each.scores_each_location for each in self.stations.values())
        for bonus in self.bonuses:
            multiplied = isinstance(bonus, QsoBonus) and bonus.multiplied
            if multiplied and (by_place or self.score.mode_groups or self.score.best_hours):
                table.fail(
                    f"bonus.{bonus.id}.multiplied", "needs a score that is one product, not a sum of them"
                )
        listed = {
            "multipliers.sections": set().union(*self.multipliers.sections.values())
            if self.multipliers
            else (),
            "ft8.classes": self.ft8.classes.values() if self.ft8 else (),
        }
        for key, codes in listed.items():
            for each in sorted(codes):
                table.one_of(key, each, self.counties)

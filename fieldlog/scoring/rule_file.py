"""A rule file's text to Rules."""

import re
from collections.abc import Mapping
from datetime import date, time

from fieldlog.geo.counties import County, counties_of, county_codes
from fieldlog.model.band import BANDS, MHZ
from fieldlog.model.entry import POWERS
from fieldlog.model.mode import Mode
from fieldlog.model.table import Table
from fieldlog.model.text import code, letters
from fieldlog.scoring.county_places import CountyPlaces, NoPlaces
from fieldlog.scoring.grid_places import GridPlaces
from fieldlog.scoring.period import Period, is_formula
from fieldlog.scoring.places import Places
from fieldlog.scoring.regions import PROVINCES, STATES
from fieldlog.scoring.rules import (
    Bonus,
    CabrilloRules,
    Column,
    Multipliers,
    OperatingLimits,
    Points,
    PowerClass,
    Rules,
    StationType,
)

_PARTS = {"rst": "rst", "serial": "serial", "name": "name", "location": "location", "grid": "location"}
_WIDTHS = {"call": 13, "rst": 3, "serial": 4, "name": 10, "location": 4}
_MULTIPLIERS = ("counties", "states", "provinces", "dxcc", "dx", "itu_regions", "grids")
MESSAGE_KEYS = (*(f"F{number}" for number in (*range(1, 9), 10, 11, 12)), "NEXT")


def parse_rules(text: str, contest_id: str, file: str) -> Rules:
    top = Table.parse(text, file)
    written_exchange = top.words("exchange", choices=_PARTS)
    exchange = tuple(_PARTS[part] for part in written_exchange)
    if not exchange or len(set(exchange)) < len(exchange):
        top.fail("exchange", "should name each part once, and a location or a grid but not both")
    modes = _modes(top)
    mode_names = list(dict.fromkeys(modes.values()))
    bands = frozenset(top.words("bands", list(BANDS), BANDS)) - set(top.words("except_bands", [], BANDS))
    multipliers = _multipliers(top) if "multipliers" in top else None
    stations = _stations(top)
    state = top.text("state", "", STATES)
    if state and "location" not in written_exchange:
        top.fail("exchange", 'needs "location" in a contest with a state')
    score, summary, messages = top.table("score"), top.table("summary"), top.table("messages")
    categories = top.table("band_categories")
    rules = Rules(
        id=contest_id,
        source=text,
        name=top.text("name"),
        short_name=top.text("short_name", top.text("name")),
        year=top.whole("year", most=9999),
        period=_period(top.table("period", required=True)),
        exchange=exchange,
        is_vhf="grid" in written_exchange,
        places=_places(top, written_exchange, state, multipliers.same_as if multipliers else {}),
        county_line_metres=top.whole("county_line_metres", most=5000)
        if "county_line_metres" in top
        else None,
        bands=bands,
        barred_hz=_barred(top),
        modes=modes,
        once_per=frozenset(top.words("once_per", choices=["band", "mode", "location", "hour"])),
        points=_points(top, mode_names, bands),
        multipliers=multipliers,
        power=_power(top.table("power")),
        band_categories={code(name): _watts_by_band(categories.table(name)) for name in categories},
        stations=stations,
        bonuses=_bonuses(top.table("bonus"), list(stations)),
        mode_groups=_mode_groups(score, mode_names),
        best_hours=score.whole("best_hours", 0),
        score_each_location=score.flag("each_location"),
        entry_per_mode=score.flag("entry_per_mode"),
        operating=_operating(top.table("operating")),
        cabrillo=_cabrillo(top.table("cabrillo", required=True), exchange),
        adif_contest=top.table("adif").text("contest", ""),
        summary_required=summary.flag("required"),
        declaration=summary.text("declaration", ""),
        unassisted_notice=top.text("unassisted_notice", ""),
        alongside=top.text("alongside", ""),
        messages={key: text for key in MESSAGE_KEYS if (text := messages.text(key, ""))},
    )
    top.refuse_unknown_keys()
    return rules


def _period(table: Table) -> Period:
    example = 'a date, or words such as "second Saturday of September"'
    day = table.value("date", (str, date), example)
    if isinstance(day, str) and not is_formula(day):
        table.fail("date", f"should be {example}")
    start = re.fullmatch("([01][0-9]|2[0-3]):?([0-5][0-9])", table.text("start"))
    if not start:
        table.fail("start", 'should be a UTC time such as "1400"')
    return Period(day, time(int(start[1]), int(start[2])), table.number("hours", most=24 * 366))


def _modes(top: Table) -> dict[Mode, str]:
    table = top.table("modes", required=True)
    choices = ["cw", "phone", "digital", *(mode.lower() for mode in Mode if mode is not Mode.CW)]
    modes = {
        mode: name
        for name in table
        for word in table.words(name, choices=choices)
        for mode in Mode
        if word in (mode.kind, mode.lower())
    }
    return modes or top.fail("modes", 'is empty; give it a line such as CW = ["cw"]')


def _barred(top: Table) -> tuple[int, ...]:
    values = top.value("barred_mhz", (list,), "a list such as [146.52]", [])
    if not all(type(value) in (int, float) and 0 < value < 10**6 for value in values):
        top.fail("barred_mhz", "should hold only frequencies, such as 146.52")
    return tuple(round(value * MHZ) for value in values)


def _places(top: Table, exchange: list[str], state: str, same_as: Mapping[str, str]) -> Places:
    counties, prefix = _counties(top, state), top.text("dx_sends", "DX", ["DX", "prefix"]) == "prefix"
    if "grid" in exchange:
        return GridPlaces()
    kind = CountyPlaces if "location" in exchange else NoPlaces
    return kind(state, counties, same_as, prefix)


def _counties(top: Table, state: str) -> dict[str, County]:
    table = top.table("counties")
    if not state:
        return top.fail("state", "is missing, and the counties need it") if list(table) else {}
    known = {county.fips: county for county in counties_of(state)}
    if not list(table):
        if not county_codes(state):
            top.fail("counties", f'is missing; list those of {state} as CODE = "Name"')
        return {abbreviation: known[fips] for fips, abbreviation in county_codes(state).items()}
    known |= {letters(county.name): county for county in known.values()}
    counties = {}
    for key in table:
        if not re.fullmatch("[A-Z0-9]{3,}", code(key)):
            table.fail(key, "should be three or more letters, to tell it from a state")
        name = letters(table.text(key)).removesuffix("COUNTY")
        counties[code(key)] = known[table.one_of(key, name, known)]
    return counties


def _points(top: Table, modes: list[str], bands: frozenset[str]) -> Points:
    table, areas = top.table("points", required=True), top.table("call_areas")
    ways = {
        "by_mode": modes,
        "by_band": [band for band in BANDS if band in bands],
        "by_call_area": ["same", "other", "one_dx", "both_dx"],
    }
    values: dict[str, dict[str, int]] = {way: {} for way in ways}
    for way, keys in ways.items():
        given = table.table(way)
        if way in table:
            others = given.whole("others", 0) if way == "by_band" else 0
            values[way] = {key: given.whole(key, others or None) for key in keys}
    if sum(map(bool, values.values())) != 1:
        top.fail("points", f"needs exactly one of {', '.join(ways)}")
    return Points(
        **values,
        call_areas={area: tuple(map(code, areas.words(area))) for area in areas},
        dx_times=table.whole("dx_times", 1),
    )


def _multipliers(top: Table) -> Multipliers:
    table = top.table("multipliers")
    same_as, inside = table.table("same_as"), table.words("count", choices=_MULTIPLIERS)
    return Multipliers(
        inside=frozenset(inside),
        outside=frozenset(table.words("count_outside", inside, _MULTIPLIERS)),
        per=table.text("per", "contest", ["contest", "mode", "band"]),
        same_as={same_as.one_of(key, key, STATES | PROVINCES): code(same_as.text(key)) for key in same_as},
        limit=table.whole("limit", 0),
        college_value=table.whole("college_value", 0),
    )


def _power(table: Table) -> dict[str, PowerClass]:
    classes = {name: table.table(name) for name in POWERS}
    return {
        name: PowerClass(
            power.whole("watts", 0), power.whole("multiplier", 1), _watts_by_band(power.table("by_band"))
        )
        for name, power in classes.items()
        if name in table or not list(table)
    }


def _watts_by_band(table: Table) -> dict[str, int]:
    return {table.one_of(band, band, BANDS): table.whole(band) for band in table}


def _stations(top: Table) -> dict[str, StationType]:
    tables = top.table("stations", required=True)
    stations = {}
    for name in tables:
        table = tables.table(name)
        stations[name.lower()] = StationType(
            id=name.lower(),
            cabrillo=code(table.text("cabrillo", name)),
            moves=table.flag("moves"),
            in_state_only=table.flag("in_state_only"),
            rover=table.flag("rover"),
            min_locations=table.whole("min_locations", 0),
            max_watts=table.whole("max_watts", 0),
            min_power_multiplier=table.whole("min_power_multiplier", 1),
            mode_groups=table.flag("mode_groups", True),
            log_per_location=table.flag("log_per_location"),
            qsos_per_location=table.whole("qsos_per_location", 0),
            competes_on=table.text("competes_on", "score", ["score", "qsos", "location scores"]),
            highest_band=table.text("highest_band", "", BANDS),
            max_qsos_with_one_rover=table.whole("max_qsos_with_one_rover", 0),
        )
    return stations or top.fail("stations", "is empty; add [stations.fixed]")


def _bonuses(tables: Table, stations: list[str]) -> tuple[Bonus, ...]:
    bonuses = []
    for name in tables:
        table = tables.table(name)
        kind = table.text("for", choices=["activation", "calls", "satellite", "claimed"])
        bonuses.append(
            Bonus(
                id=name.lower(),
                name=table.text("name", name),
                kind=kind,
                points=table.whole("points"),
                stations=frozenset(table.words("stations", [], stations)),
                qsos=max(1, table.whole("qsos")) if kind == "activation" else 0,
                calls=frozenset(map(code, table.words("calls") if kind == "calls" else [])),
                limit=table.whole("limit", 0),
                daily_limit=table.whole("daily_limit", 0) if kind == "claimed" else 0,
                hours_apart=table.number("hours_apart", 0) if kind == "claimed" else 0,
            )
        )
    return tuple(bonuses)


def _mode_groups(score: Table, modes: list[str]) -> dict[str, str]:
    table = score.table("mode_groups")
    groups = {mode: group for group in table for mode in table.words(group, choices=modes)}
    if groups and (left_out := [mode for mode in modes if mode not in groups]):
        score.fail("mode_groups", f"leaves out {left_out[0]}")
    return groups


def _operating(table: Table) -> OperatingLimits:
    hours = table.number("single_op_hours", 0)
    return OperatingLimits(
        single_op_hours=hours,
        off_time_minutes=table.whole("off_time_minutes", None if hours else 0),
        later_qsos_score=table.flag("later_qsos_score", True),
        operator_change_minutes=table.whole("operator_change_minutes", 0),
        transmitters=table.whole("transmitters", 0),
    )


def _cabrillo(table: Table, exchange: tuple[str, ...]) -> CabrilloRules:
    widths, parts = table.table("widths"), ["call", *exchange]
    width = {part: widths.whole(part, _WIDTHS[part], most=30) for part in parts}
    sent = table.words("sent", list(exchange), exchange)
    return CabrilloRules(
        contest=code(table.text("contest")),
        other_names=tuple(table.words("other_names", [])),
        columns=(
            *(Column("sent", part, width[part]) for part in ["call", *sent]),
            *(Column("received", part, width[part]) for part in parts),
        ),
        digital_as_cw=table.flag("digital_as_cw"),
        county_in_file_name=table.flag("county_in_file_name"),
        affiliations=table.whole("affiliations", 0),
        awards=tuple(map(code, table.words("awards", []))),
    )

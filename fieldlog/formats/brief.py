"""A contest's rules in brief, put into words from its rule file."""

import textwrap
from collections.abc import Collection, Iterable, Iterator

from msgspec import structs

from fieldlog.model.band import BANDS, band_labels, by_frequency
from fieldlog.model.mode import Mode
from fieldlog.model.text import counted, one_line, plural
from fieldlog.scoring.bonuses import (
    ActivationBonus,
    Bonus,
    CallsBonus,
    ClaimedBonus,
    PointsBonus,
    QsoBonus,
    SatelliteBonus,
    SweepBonus,
)
from fieldlog.scoring.conditions import AWAY, COUNTY, INSIDE, OUTSIDE, Condition, EntryCondition
from fieldlog.scoring.rule_tables import KIND_NAMES
from fieldlog.scoring.rules import Rules
from fieldlog.scoring.spotting import stations_meant

_WIDTH, _LABEL = 79, 14
_SPOTTING = {
    "": "not mentioned",
    "yes": "allowed",
    "no": "barred",
    "assisted": "makes a single operator assisted",
    "multi-op": "makes the entry multi-operator",
    "position": "allowed with no frequency",
}


def rules_in_brief(rules: Rules) -> list[str]:
    about, years = (
        rules.about,
        f"{rules.year}" + (f" to {rules.last_year}" if rules.last_year > rules.year else ""),
    )
    topics: dict[str, Iterable[str]] = {
        "Source": [f"For {years}. {about.source}"],
        "Period": [f"{window} UTC" for window in rules.period.windows(rules.year)],
        "Bands": [_bands(rules.bands)],
        "Modes": _modes(rules),
        "Exchange": _exchange(rules),
        "Dupes": [f"Once per {_joined(sorted(rules.once_per))}"],
        "Points": _points(rules),
        "Multipliers": _multipliers(rules),
        "Factors": _factors(rules),
        "Bonuses": (_bonus(bonus, rules) for bonus in rules.bonuses),
        "County lines": _county_lines(rules),
        "Spotting": _spotting(rules),
        "Entry": [f"Cabrillo, as {rules.cabrillo.contest}. {about.entry}"],
        "Our readings": about.readings,
        "Not modelled": about.not_modelled,
        "Second-hand": about.second_hand,
    }
    return [
        line
        for label, texts in topics.items()
        for at, text in enumerate(texts)
        for line in textwrap.wrap(
            one_line(text).strip().removesuffix(".") + ".",
            _WIDTH,
            initial_indent=("" if at else label).ljust(_LABEL),
            subsequent_indent=" " * (_LABEL + 2),
        )
    ]


def _joined(words: Collection[str], last: str = "and") -> str:
    *others, final = [*words] or ["contest"]
    return f"{', '.join(others)} {last} {final}" if others else final


def _bands(bands: Collection[str]) -> str:
    missing = [band for band in BANDS if band not in bands]
    if len(missing) < len(bands) / 2:
        return f"All but {_joined(missing)}" if missing else "All"
    return _joined(by_frequency(bands))


def _any_of(words: Iterable[str]) -> str:
    return _joined(sorted(words), "or")


def _when(when: EntryCondition) -> str:
    ours = ("outside the home county" if word == AWAY else word for word in when.ours)
    clauses = {
        "for {} stations": when.station,
        "at {} power": when.power,
        "for {} operator": when.operators,
        "in a {} entry": when.entry_mode,
        "from {}": list(ours),
    }
    if isinstance(when, Condition):
        clauses |= {
            "with {}": when.call,
            "with a station {}": when.theirs if when.theirs <= {INSIDE, OUTSIDE} else [],
            "with a station in {}": [] if when.theirs <= {INSIDE, OUTSIDE} else when.theirs,
            "signing {}": ["a county" if word == COUNTY else f"/{word}" for word in when.signs],
            "on {}": when.mode,
            "on bands {}": [_bands(when.band)] if when.band else [],
            "at {} UTC": [when.utc] if when.utc else [],
            "{} satellite": [] if when.satellite is None else ["by" if when.satellite else "not by"],
        }
    return " ".join(clause.format(_any_of(words)) for clause, words in clauses.items() if words)


def _modes(rules: Rules) -> Iterator[str]:
    kinds = {mode.kind for mode in rules.modes}
    barred = [mode for mode in (Mode.FT8, Mode.FT4) if mode.kind in kinds and mode not in rules.modes]
    yield _joined(dict.fromkeys(rules.modes.values())) + (f"; not {_any_of(barred)}" if barred else "")
    yield from (each.why[:1].upper() + each.why[1:] for each in rules.barred)
    if rules.takes_satellites:
        yield "Satellite QSOs count"


def _exchange(rules: Rules) -> Iterator[str]:
    places = rules.places
    yield _joined([rules.part_name(part) for part in rules.exchange]).capitalize()
    if rules.states:
        beyond = "section" if rules.outside_sends == "section" else "state or province"
        dx = "its prefix" if rules.dx_sends == "prefix" else "DX"
        areas = counted(len(places.counties), places.wording.area)
        yield f"Inside {places.state_name}, one of {areas}; outside, {beyond}; DX sends {dx}"
        yield "Anyone may work anyone" if rules.outside_works == "anyone" else "One side must be inside"
    if rules.ft8 and rules.ft8.sends:
        yield f"On FT8 a station sends its {rules.ft8.sends}"
    if rules.ft8 and rules.ft8.file:
        yield f"FT8 QSOs go in a file of their own, CALL{rules.ft8.file}"


def _points(rules: Rules) -> Iterator[str]:
    points = rules.points
    by_worth: dict[int, list[str]] = {}
    for band, worth in points.by_band.items():
        by_worth.setdefault(worth, []).append(band)
    usual = {**points.by_mode, **points.by_call_area, **{band_labels(b): w for w, b in by_worth.items()}}
    yield "; ".join(f"{name.replace('_', ' ')}: {worth}" for name, worth in usual.items())
    if points.dx_times != 1:
        yield f"x{points.dx_times} for DX"
    for each in points.exceptions:
        yield f"{f'x{each.times}' if each.worth is None else each.worth * each.times} {_when(each.when)}"
    if rules.score.best_hours:
        yield f"The best {rules.score.best_hours} clock hours count"


def _multipliers(rules: Rules) -> Iterator[str]:
    if not (multipliers := rules.multipliers):
        return
    names = KIND_NAMES | {"counties": plural(rules.county_word)}
    for label, outside in {"Inside: ": False, "Outside: ": True}.items() if rules.states else [("", False)]:
        kinds = [
            name + (f" ({multipliers.limits[kind]} at most)" if kind in multipliers.limits else "")
            for kind, name in names.items()
            if kind in multipliers.kinds(outside)
        ]
        scope = _joined(sorted(multipliers.scope(outside)))
        yield f"{label}{_joined([*kinds, *sorted(multipliers.calls)])}, once per {scope}"
    if multipliers.same_as:
        yield ", ".join(f"{code} counts as {other}" for code, other in multipliers.same_as.items())
    if multipliers.limit:
        yield f"{multipliers.limit} at most"
    if multipliers.college_value:
        yield f"Each registered college is {multipliers.college_value}"
    if rules.ft8 and rules.ft8.grids_per_multiplier > 1:
        yield f"Inside, {rules.ft8.grids_per_multiplier} grids make one; outside, only the area's grids count"
    if rule := multipliers.activated:
        needs = counted(rule.calls, "station") if rule.calls else counted(rule.qsos, "QSO")
        who = f"A {_any_of(rule.stations)} station" if rule.stations else "A station inside"
        yield f"{who} also gets a {rules.county_word} that it has not worked, for {needs} from it"
    for station in rules.stations.values():
        if station.rover:
            yield f"A {station.id} also gets each grid that it operates from"
        if station.scores_each_location:
            yield f"A {station.id} station's {plural(rules.county_word)} are scored apart, and added"


def _factors(rules: Rules) -> Iterator[str]:
    if any(power.multiplier != 1 for power in rules.power.values()):
        yield "Power: " + "; ".join(f"{name} x{power.multiplier:g}" for name, power in rules.power.items())
    for each in rules.factors:
        what = f"Power at least x{each.power_at_least:g}" if each.power_at_least else f"x{each.times:g}"
        yield f"{what} {_when(each.when)}"


def _bonus(bonus: Bonus, rules: Rules) -> str:
    match bonus:
        case ActivationBonus():
            what = f"for each {rules.county_word} with {counted(bonus.qsos, 'QSO')} {_when(bonus.when)}"
        case CallsBonus() if bonus.per:
            what = f"for {_any_of(bonus.calls)}, once per {_joined(sorted(bonus.per))} {_when(bonus.when)}"
        case CallsBonus():
            what = f"for each QSO with {_any_of(bonus.calls)} {_when(bonus.when)}"
        case SweepBonus():
            whose = "that one call is worked in" if bonus.per == "call" else "worked"
            among = f" of {_joined(sorted(codes))}" if (codes := bonus.when.theirs - {INSIDE}) else ""
            others = _when(structs.replace(bonus.when, theirs=frozenset()))
            what = f"for {counted(bonus.locations, rules.county_word)} {whose}{among} {others}"
        case SatelliteBonus():
            what = "for each satellite QSO"
        case QsoBonus():
            what = f"for each {'point made' if isinstance(bonus, PointsBonus) else 'QSO'} {_when(bonus.when)}"
        case _:
            what = f"for {bonus.name[:1].lower()}{bonus.name[1:]}" + (
                f" (--claim {bonus.id})" if isinstance(bonus, ClaimedBonus) else ""
            )
    clauses = [
        f"{bonus.points:,} {what}".rstrip(),
        f"{_any_of(bonus.stations)} stations only" if bonus.stations else "",
        f"{bonus.limit:,} at most" if bonus.limit > bonus.points else "",
        "before multiplying" if isinstance(bonus, QsoBonus) and bonus.multiplied else "",
    ]
    return "; ".join(filter(None, clauses))


def _county_lines(rules: Rules) -> Iterator[str]:
    line = rules.county_line
    if line.counties == 1:
        yield "Not allowed"
    elif line.metres is not None:
        clauses = [
            f"Within {line.metres:,} m" if line.metres else "On the line",
            f"{line.counties} at most" if line.counties else "",
            f"{_any_of(line.stations)} stations only" if line.stations else "",
        ]
        yield "; ".join(filter(None, clauses))


def _spotting(rules: Rules) -> Iterator[str]:
    table = rules.spotting
    only = f" only to {stations_meant(table.self_spot_when, rules)}" if table.self_spot_when else ""
    whose = f" for {stations_meant(table.aprs_when, rules)}" if table.aprs_when else ""
    keyword = f". Trackers look for {table.keyword}" if table.keyword and table.aprs != "no" else ""
    yield f"Reading spots: {_SPOTTING[table.read]}. Self-spots: {_SPOTTING[table.self_spot]}{only}"
    yield f"APRS: {_SPOTTING[table.aprs]}{whose}{keyword}"

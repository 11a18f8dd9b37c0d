"""Whether a log fits the category that it is entered in."""

from collections.abc import Iterable, Iterator, Mapping
from math import inf

from fieldlog.model.band import band_label, band_labels, by_frequency
from fieldlog.model.qso import Qso
from fieldlog.model.text import counted
from fieldlog.scoring.conditions import modes_meant
from fieldlog.scoring.findings import Finding, error, info, warning
from fieldlog.scoring.rules import Rules
from fieldlog.scoring.score import Row, Score
from fieldlog.scoring.scorer import Scorer
from fieldlog.scoring.spotting import header_denies_spots, permissions


def modes_used(rows: list[Row]) -> set[str]:
    return {row.qso.mode.kind for row in rows if row.claimed}


def category_findings(scorer: Scorer, score: Score) -> list[Finding]:
    return [
        *_category(scorer, score),
        *_lines_and_borders(scorer, score),
        *_power(scorer),
        *_band_category(scorer),
        *_spots(scorer, score),
    ]


def _category(scorer: Scorer, score: Score) -> Iterator[Finding]:
    rules, station, mode = scorer.rules, scorer.station_type, scorer.entry.mode
    word = rules.places.wording.area
    least = counted(station.min_locations, word) if station.min_locations > 2 else f"more than one {word}"
    visited = [code for code in score.locations if rules.places.can_be_activated(code)]
    if rules.partners and not visited:
        pass  # it is a mobile in another party, and here an ordinary outside entry
    elif score.valid and station.in_state_only and not visited:
        yield error("category", f"A {station.id} entry must be in {rules.places.state_name}.")
    elif score.valid and len(visited) < station.min_locations:
        yield error(
            "category",
            f"A {station.id} entry needs QSOs from {least}; this log has {len(visited)}.",
        )
    if not station.moves and len(sites := _sites(scorer)) > 1:
        yield error("category", f"A {station.id} station stays put, but this log sends {', '.join(sites)}.")
    used = modes_used(scorer.rows)
    entered = {rules.modes.get(each) for each in modes_meant([mode])}
    alike = {each.kind for each, name in rules.modes.items() if name in entered and not rules.is_vhf}
    if mode == "mixed" and len(used) == 1 and rules.operating.mixed_needs_two_modes:
        yield error(
            "category", f"The entry is mixed-mode but has only {min(used)} QSOs, so it would be moved."
        )
    elif mode in ("cw", "phone", "digital") and (others := used - {mode} - alike):
        yield error("category", f"The entry is {mode} only but has {' and '.join(sorted(others))} QSOs.")


def _lines_and_borders(scorer: Scorer, score: Score) -> Iterator[Finding]:
    rules, station, allowed = scorer.rules, scorer.station_type, scorer.rules.county_line.stations
    inside = [code for code in score.locations if code in rules.places.counties]
    line = next((site for site in _sites(scorer) if "/" in site and site.split("/")[0] in inside), "")
    if line and allowed and station.id not in allowed:
        kinds = " or ".join(name for name in rules.stations if name in allowed)
        yield warning("category", f"This log sends {line}, but only a {kinds} entry may use a line.")
    if rules.partners and inside and len(inside) < len(score.locations):
        where = rules.places.state_name
        yield info(
            "category", f"QSOs were made both inside and outside {where}; the sponsor may want two entries."
        )


def _sites(scorer: Scorer) -> list[str]:
    valid = [row.qso for row in scorer.rows if not row.reason and row.qso.sent.location]
    places = (scorer.judge.place_of(scorer.entry.call, row.sent.location, row) for row in valid)
    return _together(
        (row, place.code if place and place.code else row.sent.location)
        for row, place in zip(valid, places, strict=True)
    )


def sites_sent_from(rules: Rules, call: str, qsos: Iterable[Qso]) -> list[str]:
    """The contest's own counties or grids among them, without scoring anything."""
    places = rules.places
    found = ((row, places.resolve(call, row.sent.location)) for qso in qsos for row in qso.rows())
    return _together(
        (row, place.code) for row, place in found if place and places.can_be_activated(place.code)
    )


def _together(rows: Iterable[tuple[Qso, str]]) -> list[str]:
    """The places operated from. Counties that share a contact are one site on their line."""
    together: dict[tuple[object, ...], set[str]] = {}
    for row, code in rows:
        together.setdefault((row.time, row.call, row.band), set()).add(code)
    sites = {frozenset(codes) for codes in together.values()}
    return sorted("/".join(sorted(site)) for site in sites if not any(site < other for other in sites))


def _power(scorer: Scorer) -> Iterator[Finding]:
    entry, station, classes = scorer.entry, scorer.station_type, scorer.rules.power
    # With none stated, it is still held to the most that any category may run.
    name = entry.power or max(classes, key=lambda each: classes[each].watts or inf)
    if name not in classes:
        yield error("power", f"This contest has no {entry.power} power category.")
    elif over := _over_the_limit(scorer, classes[name].watts, classes[name].by_band):
        yield from (error("power", f"{each} of {name} power{where}.") for each, where in over)
    elif station.max_watts and (over := _over_the_limit(scorer, station.max_watts, {})):
        yield from (error("power", f"{each} of a {station.id} station{where}.") for each, where in over)
    elif station.max_watts and entry.power == "high":
        yield error("power", f"High power is over the {station.max_watts} W limit of a {station.id} station.")


def _over_the_limit(scorer: Scorer, limit: int, by_band: Mapping[str, int]) -> list[tuple[str, str]]:
    """Each excess on the bands that were used, and where, unless it is on them all."""
    used = by_frequency({row.qso.band for row in scorer.rows if row.claimed}) or ("",)
    over: dict[tuple[int, int], list[str]] = {}
    for band in used:
        if 0 < (most := by_band.get(band, limit)) < (watts := scorer.entry.watts_on(band)):
            over.setdefault((watts, most), []).append(band)
    return [
        (
            f"{watts} W is over the {most} W limit",
            ""
            if most == limit and len(bands) == len(used)
            else f" on {' and '.join(map(band_label, bands))}",
        )
        for (watts, most), bands in over.items()
    ]


def _band_category(scorer: Scorer) -> Iterator[Finding]:
    entry, name = scorer.entry, scorer.entry.band_category
    if limits := scorer.rules.band_categories.get(name):
        if entry.category != "single" or scorer.station_type.moves:
            yield warning("category", f"{name} is for a single operator who stays in one place.")
        if others := {row.qso.band for row in scorer.rows if not row.reason} - limits.keys():
            yield error(
                "category", f"{name} is for {band_labels(limits)}, but this log claims {band_labels(others)}."
            )
        if entry.power == "high":
            yield error("power", f"{name} has no high power category.")
        for each, where in _over_the_limit(scorer, 0, limits):
            yield error("power", f"{each} of {name}{where}.")


def _spots(scorer: Scorer, score: Score) -> Iterator[Finding]:
    """Those of a rehearsal count only while the log is one, which is when the operator can learn from it."""
    rules, entry, shown = scorer.rules, scorer.entry, scorer.entry.spots_read
    if not shown or not (score.practice or any(shown in window for window in score.running)):
        return
    used, may = f"This entry was shown spots at {shown:%Y-%m-%d %H%M}", permissions(rules, entry, "")
    cure = "`fieldlog edit LOG --assisted` puts that right"
    if category := may.to_read.get("category"):
        cure = f"`fieldlog edit LOG --category {category} --assisted` puts that right"
        yield error("category", f"{used}, and {may.reading.why}: a single operator is unassisted. {cure}.")
    elif not may.reading.allowed:
        yield error("category", f"{used}, and {may.reading.why}, but it is unassisted. {cure}.")
    elif header_denies_spots(rules, entry):
        yield warning("category", f"{used}, but is unassisted, so its header will say NON-ASSISTED. {cure}.")

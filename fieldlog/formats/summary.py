"""The working of a score, and the summary sheet built around it."""

import textwrap
from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from fieldlog.model.band import BANDS, band_label, band_rank
from fieldlog.model.qso import Exchange
from fieldlog.model.text import counted, one_line
from fieldlog.scoring.check import describe
from fieldlog.scoring.rule_tables import KIND_NAMES
from fieldlog.scoring.score import Row, Score
from fieldlog.scoring.scorer import Scorer


def table(rows: Sequence[Sequence[object]]) -> list[str]:
    """Columns of numbers to the right, and of words to the left."""
    numeric = [any(isinstance(cell, int) for cell in column) for column in zip(*rows, strict=True)]
    cells = [[f"{cell:,}" if isinstance(cell, int) else one_line(str(cell)) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return [
        "  ".join(
            cell.rjust(width) if right else cell.ljust(width)
            for cell, width, right in zip(row, widths, numeric, strict=True)
        ).rstrip()
        for row in cells
    ]


def hours_and_minutes(minutes: int) -> str:
    return f"{minutes // 60} h {minutes % 60:02} min"


def working(scorer: Scorer) -> list[str]:
    rules, entry, score = scorer.rules, scorer.entry, scorer.score()
    power = f"{entry.power} power" if entry.power else "power not stated"
    period = " or ".join(map(str, score.running))
    sections = [
        [
            one_line(
                f"{rules.call_of(entry) or 'No call'}, {rules.title}: {scorer.station_type.id}, {power}"
            ),
            f"Period: {period} UTC" if period else "PRACTICE LOG: no QSO is inside the contest period.",
            f"{counted(score.rows - score.elsewhere, 'QSO')}: {score.valid:,} valid, "
            f"{counted(score.dupes, 'dupe')}, {score.invalid:,} invalid"
            + (f"; {score.elsewhere:,} more for other contests" if score.elsewhere else ""),
        ],
        _by_band(scorer),
        _multipliers(scorer),
        _locations(scorer, score) + _competes_on(scorer, score),
        _operating_time(scorer, score),
        _arithmetic(scorer, score),
    ]
    return [line for section in sections if section for line in (*section, "")][:-1]


def unscored(scorer: Scorer) -> list[str]:
    rows = (row for row in scorer.rows if row.reason and not row.elsewhere)
    return [one_line(f"{describe(row.qso)}: {row.reason}") for row in rows]


def _by_band(scorer: Scorer) -> list[str]:
    qsos: Counter[tuple[str, str]] = Counter()
    points: Counter[tuple[str, str]] = Counter()
    for row in scorer.rows:
        if not row.reason:
            key = band_label(row.qso.band), scorer.rules.modes[row.qso.mode]
            qsos[key] += 1
            points[key] += row.points
    order = list(map(band_label, BANDS))
    rows = [
        (*key, qsos[key], points[key]) for key in sorted(qsos, key=lambda key: (order.index(key[0]), key[1]))
    ]
    return table([("Band", "Mode", "QSOs", "Points"), *rows]) if rows else []


def _multipliers(scorer: Scorer) -> list[str]:
    lines = []
    for sheet, multipliers in scorer.worked_multipliers().items():
        ordered = sorted(
            multipliers,
            key=lambda m: (band_rank(m.scope.partition(" ")[0]), m.scope, m.kind, m.label, m.code),
        )
        for scope, group in groupby(ordered, lambda multiplier: multiplier.scope):
            names = [f"{m.code} (x{m.value})" if m.kind == "college" else m.label for m in group]
            title = " ".join(filter(None, ("Multipliers", *sheet, scope)))
            lines += textwrap.wrap(f"{title}: {', '.join(names)}", 79, subsequent_indent="  ")
    if activated := [" ".join(filter(None, each)) for each in scorer.score().activated]:
        lines += textwrap.wrap(
            f"Multipliers for activating: {', '.join(activated)}", 79, subsequent_indent="  "
        )
    rules, limits = scorer.rules, scorer.rules.multipliers.limits if scorer.rules.multipliers else {}
    if lines and rules.ft8 and rules.ft8.grids_per_multiplier > 1:
        lines.append(
            f"Inside {rules.places.state_name}, {rules.ft8.grids_per_multiplier} grids make one multiplier."
        )
    return lines + [f"At most {most} {KIND_NAMES[kind]} count." for kind, most in limits.items() if lines]


def _locations(scorer: Scorer, score: Score) -> list[str]:
    places = score.locations.values()
    if not places or (len(places) == 1 and not scorer.station_type.moves):
        return []
    alone = scorer.rules.score.each_location or scorer.station_type.scores_each_location
    rows: list[tuple[object, ...]] = [
        ("From", "", "QSOs", "Points", "Mults", "Bonus", "Score" if alone else "", "")
    ]
    for place in places:
        short = f"{place.short_by} short of {place.goal}" if place.short_by else ""
        figures = place.qsos, place.points, place.multipliers, place.bonus, place.score if alone else ""
        rows.append((place.code, place.name, *figures, short))
    return table(rows)


def _competes_on(scorer: Scorer, score: Score) -> list[str]:
    station = scorer.station_type
    if station.competes_on == "location scores":
        total = sum(place.score for place in score.locations.values() if not place.short_by)
        which = f"counties with {station.qsos_per_location} QSOs"
        return [f"Sum of the scores of {which}, on which you compete: {total:,}"]
    return [f"QSO total, on which you compete: {score.valid:,}"] if station.competes_on == "qsos" else []


def _operating_time(scorer: Scorer, score: Score) -> list[str]:
    if not scorer.minutes_allowed:
        return []
    used = score.operating.minutes
    left = hours_and_minutes(max(0, scorer.minutes_allowed - used))
    return [
        f"Operating time: {hours_and_minutes(used)} used, {left} left",
        *(f"  Off from {a:%Y-%m-%d %H%M} to {b:%Y-%m-%d %H%M}" for a, b in score.operating.off_times),
    ]


def _arithmetic(scorer: Scorer, score: Score) -> list[str]:
    rules = scorer.rules
    with_power = any(power.multiplier > 1 for power in rules.power.values())
    rows: list[tuple[object, ...]] = []
    for sheet in score.sheets:
        sum_ = counted(sheet.points, "point") + (f" x {sheet.power:g} power" if with_power else "")
        sum_ += f" x {sheet.factor:g} for the category" if sheet.factor != 1 else ""
        sum_ += "" if sheet.multipliers is None else f" x {counted(sheet.multipliers, 'multiplier')}"
        note = "" if sheet.counts else f"not among the best {rules.score.best_hours} hours"
        rows.append((sheet.label or "QSOs", sum_, sheet.score, note))
    rows += [("", f"with {b.points:,} points for {b.name}", "", "") for b in score.bonuses if b.multiplied]
    rows += [("Bonus", f"{b.name}: {b.count}", b.points, "") for b in score.bonuses if not b.multiplied]
    return table([*rows, ("Score", "", score.total, "")])


def write_summary(scorer: Scorer) -> str:
    rules, entry = scorer.rules, scorer.entry
    details = [
        ("Call", rules.call_of(entry)),
        ("Name", entry.full_name),
        ("Address", entry.address),
        ("E-mail", entry.email),
        (
            "Category",
            ", ".join(filter(None, (scorer.station_type.id, f"{entry.category} operator", entry.mode))),
        ),
        (rules.places.wording.area.capitalize(), ", ".join(scorer.score().locations) or entry.location),
        ("Operators", entry.operators),
        ("Club", entry.club),
        *(("Affiliation", name) for name in entry.affiliations),
        ("Comments", entry.soapbox),
    ]
    lines = [
        f"{rules.name}: summary sheet",
        "",
        *table([(f"{label}:", value) for label, value in details if value or label in ("Name", "Address")]),
        "",
        *working(scorer),
        *(["", rules.summary.declaration, "", "Signed: " + "_" * 30] if rules.summary.declaration else []),
        "",
        "Log (times are UTC)",
        *_log(scorer),
        "",
    ]
    return "\r\n".join(lines)


def _log(scorer: Scorer) -> list[str]:
    def words(exchange: Exchange) -> str:
        parts = ((part, exchange.get(part) or "-") for part in scorer.rules.exchange)
        return " ".join(
            text.zfill(3) if part == "serial" and text.isdigit() else text for part, text in parts
        )

    def cells(row: Row) -> tuple[object, ...]:
        qso = row.qso
        facts = f"{qso.time:%Y-%m-%d %H%M}", qso.call, band_label(qso.band), qso.mode_name
        return (*facts, words(qso.sent), words(qso.received), row.points, row.reason)

    rows = [row for row in scorer.rows if row.claimed]
    heading, *lines = table(
        [("Time", "Call", "Band", "Mode", "Sent", "Received", "Points", ""), *map(cells, rows)]
    )
    if not scorer.rules.score.best_hours:
        return [heading, *lines]
    by_hour = []
    for hour, group in groupby(zip(rows, lines, strict=True), lambda pair: f"{pair[0].qso.time:%Y-%m-%d %H}"):
        pairs = list(group)
        points = counted(sum(row.points for row, _ in pairs), "point")
        by_hour += ["", f"Hour from {hour}00: {points}", heading, *(line for _, line in pairs)]
    return by_hour

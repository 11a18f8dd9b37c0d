"""The pages that show how the contest is going: multipliers, locations and rate."""

from collections.abc import Iterable
from datetime import timedelta

from fieldlog.formats.summary import table
from fieldlog.model.band import band_label
from fieldlog.scoring.judge import Multiplier
from fieldlog.scoring.places import Kind
from fieldlog.scoring.rates import counts, hourly_rate
from fieldlog.station.station import Station
from fieldlog.tui.lines import Span, StyledLine
from fieldlog.tui.score_panel import time_left

_LISTED: dict[Kind, str] = {"county": "counties", "state": "states", "province": "provinces"}
_OTHERS = {"dx": "DX", "sea": "At sea", "grid": "Grids", "college": "Colleges", "activated": "Activated"}


def _flowed(spans: Iterable[Span], width: int) -> list[StyledLine]:
    lines: list[StyledLine] = []
    room = 0
    for text, role in spans:
        if len(text) > room:
            lines.append([])
            room = width
        lines[-1].append((text, role))
        room -= len(text)
    return lines


def _worked_now(station: Station) -> tuple[set[Multiplier], str]:
    """The multipliers that a QSO on this mode from here would be adding to, and a name for that."""
    rules, scorer = station.rules, station.book.scorer
    mode = rules.modes.get(station.radio.mode, "")
    group = rules.mode_groups.get(mode, "") if scorer.station_type.mode_groups else ""
    here = "".join(station.location.codes[:1]) if scorer.station_type.log_per_location else ""
    worked = scorer.worked_multipliers().get((here, group), set())
    if rules.multipliers and rules.multipliers.per == "mode":
        return {multiplier for multiplier in worked if multiplier.scope == mode}, mode
    return worked, f"{here} {group}".strip()


def multiplier_lines(station: Station, width: int, height: int = 0) -> list[StyledLine]:
    rules, places = station.rules.multipliers, station.rules.places
    if not rules:
        return [[("This contest has no multipliers.", "dim")]]
    worked, scope = _worked_now(station)
    outside = places.state and station.location.code and station.location.codes[0] not in places.counties
    lines: list[StyledLine] = [[(f"{scope + ': ' if scope else ''}worked ones have a *", "dim")]]
    for kind, plural in _LISTED.items():
        if plural in (rules.outside if outside else rules.inside):
            every = {rules.same_as.get(place.code, place.code) for place in places.of_kind(kind)}
            every |= {places.state} if kind == "state" and places.state else set()
            have, size = {m.code for m in worked if m.kind == kind}, max(map(len, every), default=0) + 2
            lines.append([(f"{plural.capitalize()} {len(have)}/{len(every)}", "title")])
            marked = (
                (f"{c}*".ljust(size), "good") if c in have else (c.ljust(size), "dim") for c in sorted(every)
            )
            lines += _flowed(marked, width + 1)
    for other, title in _OTHERS.items():
        per_band = rules.per == "band" and other != "activated"
        for band in sorted({m.scope for m in worked if m.kind == other}):
            found = sorted(
                m.label if other in ("dx", "sea") else m.code
                for m in worked
                if (m.kind, m.scope) == (other, band)
            )
            lines.append([(f"{title}{f' on {band_label(band)}' * per_band}: {len(found)}", "title")])
            lines += _flowed(((f"{name}* ", "good") for name in found), width + 1)
    if needed := sorted(set(station.book.entry.colleges) - {m.code for m in worked if m.kind == "college"}):
        lines += [
            [("Colleges needed", "title")],
            *_flowed(((f"{call} ", "dim") for call in needed), width + 1),
        ]
    return lines


def location_lines(station: Station, width: int, height: int) -> list[StyledLine]:
    scorer, places = station.book.scorer, list(station.book.shown.score.locations.values())
    if not places:
        return [
            [(f"Each {station.rules.places.wording.area} that you operate from will be listed here.", "dim")]
        ]
    alone = station.rules.score_each_location or scorer.station_type.log_per_location
    rows = [
        (
            *(
                p.code,
                p.name[: max(0, width - 48)],
                p.qsos,
                p.points,
                p.multipliers,
                p.score if alone else p.bonus,
            ),
            f"need {p.short_by}" if p.short_by else "done" * bool(scorer.goal),
        )
        for p in places
    ]
    heading, *texts = table(
        [("From", "", "QSOs", "Points", "Mults", "Score" if alone else "Bonus", ""), *rows]
    )
    return [
        [(heading, "dim")],
        *([(text, "warn" if p.short_by else "plain")] for text, p in zip(texts, places, strict=True)),
    ]


def rate_lines(station: Station, width: int, height: int) -> list[StyledLine]:
    now, qsos, step = station.clock.now(), station.book.scorer.qsos, timedelta(minutes=10)
    bars = [count * 6 for count in counts(qsos, now, step, max(1, (width - 5) // 3))]
    top, rows = max(30, -(-max(bars) // 30) * 30), max(2, height - 3)
    rates = f"Last 10 min {hourly_rate(qsos, now, 10)}/h   Last hour {hourly_rate(qsos, now, 60)}/h"
    lines: list[StyledLine] = [[(rates, "strong"), (f"   {time_left(station)}", "plain")]]
    for row in range(rows - 1, -1, -1):
        halves = (-(-bar * rows * 2 // top) - row * 2 for bar in bars)
        cells = "".join("██ " if half >= 2 else "▄▄ " if half == 1 else "   " for half in halves)
        label = f"{top * (row + 1) // rows}" if row in (rows - 1, rows // 2 - 1) else ""
        lines.append([(f"{label:>4}│", "dim"), (cells, "good")])
    ago = f"{len(bars) * 10 // 60}:{len(bars) * 10 % 60:02} ago"
    return [
        *lines,
        [("   0└" + "─" * 3 * len(bars), "dim")],
        [(f"     {ago:<{3 * len(bars) - 4}}now", "dim")],
    ]

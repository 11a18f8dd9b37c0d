"""The live score, with whatever else this contest makes the operator watch."""

from collections.abc import Iterator

from fieldlog.model.text import counted
from fieldlog.model.wording import hours, span
from fieldlog.scoring.rates import hourly_rate
from fieldlog.station.station import Station
from fieldlog.tui.lines import StyledLine, box, joined, spread


def is_practice(station: Station) -> bool:
    """Not once the contest is under way: the next QSO will be a real one."""
    book = station.book
    return book.shown.score.practice and not book.scorer.calendar.running_at(station.clock.now())


def _total(station: Station) -> StyledLine:
    return [(f"{station.book.shown.score.total:,}", "good"), (" points", "plain")]


def _counts(station: Station) -> str:
    score = station.book.shown.score
    return counted(score.valid, "QSO") + f", {counted(score.multipliers, 'mult')}" * bool(
        station.rules.multipliers
    )


def score_line(station: Station) -> StyledLine:
    """For a screen too narrow for the panel."""
    other = next(_particulars(station), [])
    words = joined([(_counts(station), "plain"), ("PRACTICE" * is_practice(station), "warn")])
    return [(" ", "plain"), *_total(station), ("  ", "plain"), *words, ("  ", "plain"), *other]


def score_panel(station: Station, width: int, height: int) -> list[StyledLine]:
    now, qsos = station.clock.now(), station.book.scorer.qsos
    rate = f"Rate {hourly_rate(qsos, now, 10)}/h, hour {hourly_rate(qsos, now, 60)}"
    lines = [
        spread(_total(station), [("PRACTICE" * is_practice(station), "warn")], width - 4),
        [(_counts(station), "plain")],
        *_particulars(station),
        [(rate, "plain")],
    ]
    return box("Score", lines, width, height, time_left(station))


def _particulars(station: Station) -> Iterator[StyledLine]:
    book = station.book
    scorer, score = book.scorer, book.shown.score
    if book.other_rules and book.shown.other:
        yield [(f"{book.shown.other.total:,}", "good"), (f" in {book.other_rules.name}", "plain")]
    if scorer.minutes_allowed:
        used = score.operating.minutes
        yield [(f"On air {hours(used)}, {hours(max(0, scorer.minutes_allowed - used))} left", "plain")]
    if scorer.station_type.competes_on == "location scores":
        total = sum(place.score for place in score.locations.values() if not place.short_by)
        yield [(f"County total {total:,}", "plain")]
    if station.rules.multipliers and station.rules.multipliers.college_value:
        worked = sum(m.kind == "college" for each in scorer.worked_multipliers().values() for m in each)
        yield [(f"Colleges {worked}/{len(book.entry.colleges)}, bonus {score.bonus}", "plain")]
    elif scorer.activation_points:
        done = sum(
            code in station.rules.places.counties and not p.short_by for code, p in score.locations.items()
        )
        yield [(f"{counted(done, 'county', 'counties')}, bonus {score.bonus:,}", "plain")]
    elif score.bonus:
        yield [(f"Bonus {score.bonus:,}", "plain")]


def time_left(station: Station) -> str:
    now, running = station.clock.now(), station.book.shown.score.running
    window = station.book.scorer.period.next_window(now)
    if running and window not in running:
        return "contest over"
    if not window:
        return ""
    if now < window.start:
        return f"starts in {span(window.start - now)}"
    return f"{hours((window.end - now).total_seconds() / 60)} left"

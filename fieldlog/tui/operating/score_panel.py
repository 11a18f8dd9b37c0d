"""The live score, with whatever else this contest makes the operator watch."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from fieldlog.model.text import counted
from fieldlog.model.wording import hours, span
from fieldlog.scoring.rates import hourly_rate
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.tui.lines import Span, StyledLine, joined, spread, width_of
from fieldlog.tui.operating.panel import Panel


class ScoreView(NamedTuple):
    total: int
    counts: str
    practice: bool
    particulars: tuple[tuple[Span, ...], ...]
    rate: str
    time_left: str


class ScorePanel(Panel[ScoreView]):
    def update_frame(self, view: ScoreView) -> None:
        self.set_titles("Score", view.time_left)

    def draw(self, view: ScoreView, width: int, height: int) -> list[StyledLine]:
        total: StyledLine = [(f"{view.total:,}", "good"), (" points", "plain")]
        practice = ("PRACTICE" if view.practice else "", "warn")
        if height == 1:  # on a narrow screen
            words, other = joined([(view.counts, "plain"), practice]), next(iter(view.particulars), ())
            line = [*total, ("  ", "plain"), *words, ("  ", "plain")]
            return [[*line, *other] if width_of([*line, *other]) <= width else line]
        return [
            spread(total, [practice], width - 1),
            [(view.counts, "plain")],
            *([*line] for line in view.particulars),
            [(view.rate, "plain")],
        ]


def score_view(logbook: LiveLog, now: datetime) -> ScoreView:
    score, scorer = logbook.score, logbook.scorer
    multipliers = f", {counted(score.multipliers, 'mult')}" if logbook.rules.multipliers else ""
    return ScoreView(
        total=score.total,
        counts=counted(score.valid, "QSO") + multipliers,
        practice=score.practice and not scorer.calendar.running_at(now),  # or the next QSO is a real one
        particulars=tuple(_particulars(logbook)),
        rate=f"Rate {hourly_rate(scorer.qsos, now, 10)}/h, hour {hourly_rate(scorer.qsos, now, 60)}",
        time_left=time_left(logbook, now),
    )


def _particulars(logbook: LiveLog) -> Iterator[tuple[Span, ...]]:
    rules, scorer, score = logbook.rules, logbook.scorer, logbook.score
    if logbook.other_rules and (other := logbook.shown.other):
        yield (f"{other.total:,}", "good"), (f" in {logbook.other_rules.name}", "plain")
    if scorer.minutes_allowed:
        used = score.operating.minutes
        yield ((f"On air {hours(used)}, {hours(max(0, scorer.minutes_allowed - used))} left", "plain"),)
    if scorer.station_type.competes_on == "location scores":
        total = sum(place.score for place in score.locations.values() if not place.short_by)
        yield ((f"County total {total:,}", "plain"),)
    if rules.multipliers and rules.multipliers.college_value:
        worked = sum(m.kind == "college" for each in scorer.worked_multipliers().values() for m in each)
        yield ((f"Colleges {worked}/{len(logbook.entry.colleges)}, bonus {score.bonus}", "plain"),)
    elif scorer.activation_points:
        done = sum(code in rules.places.counties and not p.short_by for code, p in score.locations.items())
        yield ((f"{counted(done, 'county', 'counties')}, bonus {score.bonus:,}", "plain"),)
    elif score.bonus:
        yield ((f"Bonus {score.bonus:,}", "plain"),)


def time_left(logbook: LiveLog, now: datetime) -> str:
    running, window = logbook.score.running, logbook.scorer.period.next_window(now)
    if running and window not in running:
        return "contest over"
    if not window:
        return ""
    if now < window.start:
        return f"starts in {span(window.start - now)}"
    return f"{hours((window.end - now).total_seconds() / 60)} left"

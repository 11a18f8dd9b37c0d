"""The live score, with whatever else this contest makes the operator watch."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from fieldlog.model.text import counted
from fieldlog.model.wording import hours, span
from fieldlog.scoring.rates import hourly_rate
from fieldlog.scoring.score import Score
from fieldlog.scoring.scorer import Scorer
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.tui.lines import Span, StyledLine, joined, spread, width_of
from fieldlog.tui.operating.panel import Panel

_SPANS_ON_A_LINE = 4


class ScoreView(NamedTuple):
    total: int
    of_what: str
    counts: str
    practice: bool
    other_parties: tuple[Span, ...]  # a name and a score for each
    particulars: tuple[tuple[Span, ...], ...]
    rate: str
    time_left: str


class ScorePanel(Panel[ScoreView]):
    def update_frame(self, view: ScoreView) -> None:
        self.set_titles("Score", view.time_left)

    def draw(self, view: ScoreView, width: int, height: int) -> list[StyledLine]:
        total: StyledLine = [(f"{view.total:,}", "good"), (f" {view.of_what}", "plain")]
        practice = ("PRACTICE" if view.practice else "", "warn")
        if height == 1:  # on a narrow screen
            if view.other_parties:
                return [[*total, ("  ", "plain"), *view.other_parties, practice]]
            words, other = joined([(view.counts, "plain"), practice]), next(iter(view.particulars), ())
            line = [*total, ("  ", "plain"), *words, ("  ", "plain")]
            return [[*line, *other] if width_of([*line, *other]) <= width else line]
        return [
            spread(total, [practice], width - 1),
            [(view.counts, "plain")],
            *(
                [*view.other_parties[at : at + _SPANS_ON_A_LINE]]
                for at in range(0, len(view.other_parties), _SPANS_ON_A_LINE)
            ),
            *([*line] for line in view.particulars),
            [(view.rate, "plain")],
        ]


def score_view(logbook: LiveLog, here: str, now: datetime) -> ScoreView:
    score, scorer = logbook.score, logbook.scorer
    multipliers = f", {counted(score.multipliers, 'mult')}" if logbook.rules.multipliers else ""
    return ScoreView(
        total=score.total,
        of_what=f"in {logbook.rules.short_name}" if logbook.rules.members else "points",
        counts=counted(score.valid, "QSO") + multipliers,
        practice=score.practice and not scorer.calendar.season_at(now),  # or the next QSO is a real one
        other_parties=tuple(
            span
            for rules, other in zip(logbook.rules.members[1:], logbook.shown.others, strict=False)
            for span in ((f"{rules.short_name} ", "plain"), (f"{other.total:,}  ", "good"))
        ),
        particulars=tuple(_particulars(logbook, here)),
        rate=f"Rate {hourly_rate(scorer.qsos, now, 10)}/h, hour {hourly_rate(scorer.qsos, now, 60)}",
        time_left=time_left(logbook, now),
    )


def _particulars(logbook: LiveLog, here: str) -> Iterator[tuple[Span, ...]]:
    rules, scorer, score = logbook.rules, logbook.scorer, logbook.score
    if logbook.other_rules:
        yield (f"{logbook.shown.others[-1].total:,}", "good"), (f" in {logbook.other_rules.name}", "plain")
    if rules.members and not scorer.minutes_allowed:  # the rest is for the party that the car is in
        scorer = logbook.scorer_at(here)
        rules, score = scorer.rules, (score, *logbook.shown.others)[logbook.scorers.index(scorer)]
    if scorer.minutes_allowed:
        used = score.operating.minutes
        yield ((f"On air {hours(used)}, {hours(max(0, scorer.minutes_allowed - used))} left", "plain"),)
    if scorer.station_type.competes_on == "location scores":
        total = sum(place.score for place in score.locations.values() if not place.short_by)
        yield ((f"County total {total:,}", "plain"),)
    if rules.multipliers and rules.multipliers.college_value:
        worked = sum(m.kind == "college" for each in scorer.worked_multipliers().values() for m in each)
        yield ((f"Colleges {worked}/{len(logbook.entry.colleges)}, bonus {score.bonus}", "plain"),)
    elif scorer.has_activation_bonus:
        done = sum(bool(place.goal) and not place.short_by for place in score.locations.values())
        word = rules.places.wording.area
        yield ((f"{counted(done, word)}, bonus {score.bonus:,}", "plain"),)
    elif score.bonus:
        yield ((f"Bonus {score.bonus:,}", "plain"),)


def time_left(logbook: LiveLog, now: datetime) -> str:
    """In the first of the log's contests that is on, or else the next to start."""
    scores = logbook.score, *logbook.shown.others
    states = [
        _time_left(scorer, score, now) for scorer, score in zip(logbook.party_scorers, scores, strict=False)
    ]
    at, (_, text) = min(enumerate(states), key=lambda item: item[1][0])
    return f"{logbook.scorers[at].rules.short_name} {text}" if at else text


def _time_left(scorer: Scorer, score: Score, now: datetime) -> tuple[timedelta, str]:
    """With the wait until it is next on."""
    window = scorer.period.next_window(now)
    if not window or (score.running and window not in score.running):
        return timedelta.max, "contest over" if score.running else ""
    if now < window.start:
        return window.start - now, f"starts in {span(window.start - now)}"
    if pause := window.break_at(now):
        return pause.end - now, f"resumes in {span(pause.end - now)}"
    end = next((each.start for each in window.breaks if each.start > now), window.end)
    return (
        timedelta(),
        f"{hours((end - now).total_seconds() / 60)} {'left' if end == window.end else 'to break'}",
    )

"""Where the station is, how its bonus stands, and what is ahead."""

from datetime import datetime, timedelta
from typing import NamedTuple

from fieldlog.devices.gps.receiver import Receiver
from fieldlog.model.text import counted
from fieldlog.model.wording import distance, span
from fieldlog.scoring.places import Places
from fieldlog.scoring.score import Score
from fieldlog.station.location.sent_location import SentLocation
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.tui.lines import Span, StyledLine, joined, to_height
from fieldlog.tui.operating.big_letters import big
from fieldlog.tui.operating.panel import Panel

Spans = tuple[Span, ...]


class LocationView(NamedTuple):
    area: str  # in big letters
    live: bool
    code: str
    name: str
    exact_grid: str
    progress: Spans
    ahead: Spans
    source: Spans


class LocationPanel(Panel[LocationView]):
    def update_frame(self, view: LocationView) -> None:
        self.set_titles("You are in")

    def draw(self, view: LocationView, width: int, height: int) -> list[StyledLine]:
        letters = big(view.area or "?", double=height >= 6)
        if len(letters[0]) > width - 27 and height >= 6:
            letters = big(view.area or "?")
        if len(letters[0]) > width - 23:
            letters = [""] * 3  # a county line is too long to draw large
        names = _names(view, width - 2 - len(letters[0]))
        facts = to_height([names, [*view.progress], [*view.ahead]], len(letters))
        role = "good" if view.live and view.code else "warn"
        lines = [[(f"{row}  " if row else "", role), *fact] for row, fact in zip(letters, facts, strict=True)]
        return [*to_height(lines, height - 1), [*view.source]]


def _names(view: LocationView, width: int) -> StyledLine:
    if not view.code:
        return [(view.name, "warn")]
    fits = len(view.code) + len(view.name) + len(view.exact_grid) + 4 <= width
    return joined([(view.code, "strong"), (view.name, "strong"), (view.exact_grid if fits else "", "dim")])


def location_view(location: SentLocation, logbook: LiveLog, gps: Receiver | None, units: str) -> LocationView:
    places, whereabouts = logbook.rules.places, location.whereabouts
    by_hand = location.by_hand or bool(location.code and not gps)
    name = location.name_of(location.code) if location.code else f"No {places.wording.area} yet"
    if places.grid_in(location.code) and location.county and not location.disagrees:
        name = f"{location.county.name}, {location.county.state}"
    return LocationView(
        area=places.as_sent(location.code),
        live=bool(whereabouts) or by_hand,
        code=location.code if logbook.rules.is_vhf else places.as_sent(location.code),
        name=name,
        exact_grid=whereabouts.exact_grid if whereabouts else "",
        progress=_progress(location.areas, logbook),
        ahead=what_is_ahead(location, units),
        source=_set_by_hand(gps) if by_hand else _source(location, places, gps, units),
    )


def _progress(areas: list[str], logbook: LiveLog) -> Spans:
    if not areas:
        return ()
    visited, scorer = logbook.shown.locations, logbook.scorer_at(*areas)
    goal = max(visited[area].goal if area in visited else scorer.goal_at(area).qsos for area in areas)
    made = min(visited[area].qsos if area in visited else 0 for area in areas)
    needed = max(map(logbook.still_needed, areas))
    if goal <= 1 or not (needed or made >= goal):
        return (
            (f"New {scorer.rules.places.wording.area}: make 1 QSO", "warn")
            if needed
            else (f"{counted(made, 'QSO')} from here", "plain"),
        )
    made = min(made, goal - needed) if needed else made  # where it is stations that count
    filled = min(10, made * 10 // goal)
    return (
        ("Bonus " if scorer.goal_at(areas[0]).prize.endswith("bonus") else "Goal ", "plain"),
        ("█" * filled + "░" * (10 - filled), "warn" if needed else "good"),
        (f" {made}/{goal} ", "strong"),
        (f"need {needed}", "warn") if needed else ("done", "good"),
    )


def what_is_ahead(location: SentLocation, units: str) -> Spans:
    coming, time = location.next_area, location.time_to_line
    if not coming:
        return ()
    if not coming.metres:
        return ("At the line: ", "dim"), (f"{coming.code} {coming.name}", "warn")
    minutes = f", {max(1, round(time.total_seconds() / 60))} min" if time else ""
    far = distance(coming.metres, units)
    return (
        ("Next ", "dim"),
        (coming.code or coming.name, "strong"),
        (f" {far}{minutes}", "plain"),
        (f" {coming.name}" if coming.code else "", "dim"),
    )


def _set_by_hand(gps: Receiver | None) -> Spans:
    return ("Set by hand. ", "plain"), ("Ctrl+G follows the GPS." if gps else "Ctrl+L changes it.", "dim")


def _source(location: SentLocation, places: Places, gps: Receiver | None, units: str) -> Spans:
    whereabouts = location.whereabouts
    if not whereabouts and location.code:
        age = f" for {span(timedelta(seconds=gps.age))}" if gps and gps.age else ""
        return (f"Held: no GPS fix{age}.", "warn"), (" Ctrl+L sets it.", "dim")
    if not whereabouts:
        return (("Waiting for a fix. Ctrl+L sets it by hand." if gps else "Ctrl+L sets it by hand.", "dim"),)
    if gps and gps.lender and (places.grid_in(whereabouts.grid) or whereabouts.county):
        what = "Location and time" if gps.tells_the_time else "Location"
        return ((f"{what} from {gps.lender}'s GPS.", "dim"),)
    if places.grid_in(whereabouts.grid):  # its lines are exact
        return (("From the GPS. Next is by the route." if whereabouts.by_route else "From the GPS.", "dim"),)
    if not whereabouts.county:
        return (("Held: the GPS is outside every US county.", "warn"),)
    if location.choices:
        return ("Ctrl+L chooses: ", "dim"), (" ".join(location.choices), "dim")
    if whereabouts.approximate:
        return (("Approximate: on water, so the nearest county.", "warn"),)
    sources = "GPS and route" if whereabouts.by_route else "GPS"
    return ((f"From the {sources}; lines good to {distance(whereabouts.line_error_m, units)}.", "dim"),)


class HoursPanel(Panel[tuple[Spans, ...]]):
    """In the location's place, for a contest that has none and is scored by the hour."""

    def update_frame(self, view: tuple[Spans, ...]) -> None:
        self.set_titles("Hours")

    def draw(self, view: tuple[Spans, ...], width: int, height: int) -> list[StyledLine]:
        lines = [[*hour] for hour in view[-height:]]
        return lines or [[("Each station counts again every clock hour.", "dim")]]


def hours_view(score: Score, best_hours: int, now: datetime) -> tuple[Spans, ...]:
    this_hour = f"{now:%Y-%m-%d %H}00"
    return tuple(
        (
            (
                f"{sheet.label[-4:]}Z  {counted(sheet.qsos, 'QSO'):<9}{counted(sheet.points, 'point'):<11}",
                "strong" if sheet.label == this_hour else "plain",
            ),
            (f" in best {best_hours}" if sheet.counts else "", "good"),
            ("  now" if sheet.label == this_hour else "", "dim"),
        )
        for sheet in score.sheets
    )

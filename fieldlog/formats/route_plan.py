"""When a mobile or rover expects to be in each county or grid of its route."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from fieldlog.formats.route_doubts import distance
from fieldlog.geo.counties import County
from fieldlog.geo.route import Route, Stretch
from fieldlog.model.errors import FieldlogError
from fieldlog.model.text import counted, letters
from fieldlog.model.wording import UNIT_METRES
from fieldlog.scoring.rules import Rules

Stop = tuple[str, int]  # where, or nothing for everywhere; and minutes
_MOST_LISTED = 20


@dataclass(frozen=True, slots=True)
class Visit:
    area: County | str | None
    code: str
    name: str
    counts: bool  # whether it is one of the contest's own areas
    length_m: float
    stop_minutes: int
    enters: datetime
    leaves: datetime
    remarks: Sequence[str]  # on the time from entering it to entering the next


@dataclass(frozen=True, slots=True)
class Plan:
    route: Route
    rules: Rules
    call: str
    speed: float  # units an hour
    units: str
    visits: Sequence[Visit]
    warnings: Sequence[str]


def make_plan(
    route: Route, rules: Rules, call: str, start: datetime, stops: Sequence[Stop], speed: float, units: str
) -> Plan:
    stretches: Sequence[Stretch[str] | Stretch[County]] = route.grids if rules.is_vhf else route.counties
    labels = [_label(rules, stretch.area) for stretch in stretches]
    minutes = _stop_minutes(rules, labels, stops)

    def driving(metres: float) -> timedelta:
        return timedelta(hours=metres / UNIT_METRES[units] / speed)

    visits: list[Visit] = []
    warnings, clock = [], start
    for at, (stretch, (code, name, counts)) in enumerate(zip(stretches, labels, strict=True)):
        enters = _to_the_minute(clock)
        clock += driving(stretch.length_m) + timedelta(minutes=minutes[at])
        leaves, remarks = _to_the_minute(clock), []
        events = list(_events(rules, start, enters, leaves, f"in {code if counts else name}"))
        if at + 1 < len(stretches) and stretches[at + 1].part != stretch.part:
            # The road is unknown, but none is shorter than this.
            gap_m = route.gaps[stretch.part].length_m
            clock += driving(gap_m)
            remarks.append(
                f"A gap of {distance(gap_m, units)} in a straight line; later times are the earliest."
            )
            events += _events(rules, start, leaves, _to_the_minute(clock), "in a gap of the route")
        warnings += events
        visits.append(
            Visit(
                stretch.area,
                code,
                name,
                counts,
                stretch.length_m,
                minutes[at],
                enters,
                leaves,
                remarks + events,
            )
        )
    warnings += _misfits(rules, visits)
    return Plan(route, rules, call, speed, units, visits, warnings)


def _to_the_minute(moment: datetime) -> datetime:
    return (moment + timedelta(seconds=30)).replace(second=0, microsecond=0)


def _label(rules: Rules, area: County | str | None) -> tuple[str, str, bool]:
    """Its code and name, and whether it is the contest's own."""
    if not isinstance(area, County):
        return (area, "", True) if area else ("", "no US county", False)
    places = rules.places
    codes = places.codes_for(area)
    is_own = any(code in places.counties for code in codes)
    name = area.name if is_own and len(places.states) == 1 else f"{area.name}, {area.state}"
    return codes[0] if len(codes) == 1 else "", name, is_own or not places.counties


def _stop_minutes(rules: Rules, labels: Sequence[tuple[str, str, bool]], stops: Sequence[Stop]) -> list[int]:
    """A stop is made on the first visit. A second for the same place is made on the second."""
    usual = next((minutes for place, minutes in reversed(stops) if not place), 0)
    firsts = {label: at for at, label in reversed(list(enumerate(labels)))}
    minutes = [usual if label[2] and firsts[label] == at else 0 for at, label in enumerate(labels)]
    taken: set[int] = set()
    for place, length in stops:
        if not place:
            continue
        wanted = letters(place)
        visits = [at for at, (code, _, _) in enumerate(labels) if code and letters(code) == wanted] or [
            at
            for at, (_, name, _) in enumerate(labels)
            if name and wanted in (letters(name), letters(name.partition(",")[0]))
        ]
        if not visits:
            known = list(dict.fromkeys(code if counts and code else name for code, name, counts in labels))
            listed = ", ".join(known[:_MOST_LISTED]) + (" and more" if len(known) > _MOST_LISTED else "")
            word = "grid" if rules.is_vhf else "county"
            raise FieldlogError(f"{place} is not a {word} on this route, which has {listed}.")
        free = [at for at in visits if at not in taken]
        if not free:
            raise FieldlogError(
                f"The route has {counted(len(visits), 'visit')} to {place}; give one stop for each at most."
            )
        taken.add(free[0])
        minutes[free[0]] = length
    return minutes


def _events(rules: Rules, start: datetime, since: datetime, until: datetime, where: str) -> Iterator[str]:
    """What the contest does between two moments of a plan."""
    if not (window := rules.period.next_window(start)):
        return
    if since < window.start <= until:
        yield f"The contest starts only at {window.start:%H%M}, {where}."
    for pause in window.breaks:
        if since <= pause.start < until or (since == start < until and pause.start < start < pause.end):
            yield f"The contest has a break from {pause.start:%H%M} to {pause.end:%H%M}, {where}."
    if since <= window.end < until:
        yield f"The contest ends at {window.end:%H%M}, {where}."


def _misfits(rules: Rules, visits: Sequence[Visit]) -> Iterator[str]:
    start, end = visits[0].enters, visits[-1].leaves
    window = next(iter(rules.period.windows(start.year)), None)
    coming = rules.period.next_window(start)
    if not coming or coming.start > end:
        known = f"it runs {window} UTC" if window else f"its date in {start.year} is not known"
        yield f"The plan may not be during the {rules.name}: {known}."
    if not any(visit.counts for visit in visits):
        yield f"The route never enters {rules.places.state_name or 'a US county'}."
    if too_old := rules.too_old_for(start.year):
        yield too_old

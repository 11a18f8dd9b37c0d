"""A route's counties and grids as a table, with the bonus on offer in each."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from fieldlog.formats.route_doubts import distance
from fieldlog.formats.summary import table
from fieldlog.geo.counties import County
from fieldlog.geo.route import Route, Stretch
from fieldlog.model.text import counted
from fieldlog.model.wording import UNIT_METRES
from fieldlog.scoring.bonuses import ActivationBonus
from fieldlog.scoring.catalog import find_rules, headings
from fieldlog.scoring.conditions import AWAY, INSIDE
from fieldlog.scoring.rules import Rules

_ASSUMED_KM_PER_HOUR = 80


def bonus_rules(route: Route) -> Rules | None:
    """The newest rules of the first state along the route that has a party: its own, if it has one."""
    editions = sorted(headings(lambda _: None).items(), key=lambda item: (-len(item[1].states), item[1].year))
    by_state = {state: contest for contest, heading in editions for state in heading.states}
    states = (stretch.area.state for stretch in route.counties if stretch.area)
    return next((find_rules(by_state[state]) for state in states if state in by_state), None)


def _on_offer(rules: Rules | None, county: County | None) -> list[ActivationBonus]:
    if not (rules and county and (code := rules.places.code_for(county)) in rules.places.counties):
        return []
    bonuses = (bonus for bonus in rules.bonuses if isinstance(bonus, ActivationBonus))
    return [bonus for bonus in bonuses if not bonus.when.ours or bonus.when.ours & {code, INSIDE, AWAY}]


def bonuses_along(route: Route, rules: Rules | None) -> list[int]:
    """For each county stretch. A county pays once, however often the road returns to it."""
    counties = [stretch.area for stretch in route.counties]
    return [
        0 if county in counties[:at] else sum(bonus.points for bonus in _on_offer(rules, county))
        for at, county in enumerate(counties)
    ]


def route_lines(route: Route, rules: Rules | None, units: str) -> list[str]:
    unit, bonuses = "mi" if units == "miles" else "km", bonuses_along(route, rules)

    def extent(stretch: Stretch[Any]) -> tuple[str, str, str]:
        estimate = stretch.length_m / _ASSUMED_KM_PER_HOUR * 3.6
        minutes = f"~{estimate / 60:.0f}" if stretch.seconds is None else f"{stretch.seconds / 60:.0f}"
        start, length = (
            f"{metres / UNIT_METRES[units]:7.1f}" for metres in (stretch.start_m, stretch.length_m)
        )
        return start, length, f"{minutes:>7}"

    def with_gaps(rows: list[str], stretches: Sequence[Stretch[Any]]) -> Iterator[str]:
        yield from rows[:2]
        for row, (before, stretch) in zip(rows[2:], pairwise(stretches), strict=True):
            if stretch.part != before.part:
                yield f"(a gap of {distance(route.gaps[before.part].length_m, units)})"
            yield row

    heading = f"{f'At {unit}':>7}", f"{f'For {unit}':>7}", "Minutes"
    counties: list[tuple[object, ...]] = [("County", "", *heading, "Bonus" if any(bonuses) else "")]
    for stretch, bonus in zip(route.counties, bonuses, strict=True):
        county = stretch.area
        code = " or ".join(rules.places.codes_for(county)) if rules and county else ""
        counties.append(
            (
                code,
                f"{county.name}, {county.state}" if county else "no US county",
                *extent(stretch),
                bonus or "",
            )
        )
    grids = [("Grid", *heading), *((stretch.area, *extent(stretch)) for stretch in route.grids)]
    lines = [*with_gaps(table(counties), route.counties), "", *with_gaps(table(grids), route.grids)]
    if rules and any(bonuses):
        needed = max(bonus.qsos for each in route.counties for bonus in _on_offer(rules, each.area))
        lines += [
            "",
            f"On offer under {rules.id}: {sum(bonuses):,} points, "
            f"for {counted(needed, 'QSO')} from each county.",
        ]
    if any(stretch.seconds is None for stretch in route.counties):
        lines += [
            "",
            f"~ is at {_ASSUMED_KM_PER_HOUR} km/h (50 mph), where the file has no times of a drive.",
        ]
    return lines

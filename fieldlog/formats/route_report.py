"""A route's counties and grids as a table, with the bonus on offer in each."""

from typing import Any

from fieldlog.formats.summary import table
from fieldlog.geo.route import Route, Stretch
from fieldlog.scoring.catalog import all_rules
from fieldlog.scoring.rules import Rules

_UNIT_METRES = {"miles": 1609.344, "km": 1000}
_ASSUMED_KM_PER_HOUR = 80


def bonus_rules(route: Route) -> Rules | None:
    """The newest rules of a QSO party in the first state along the route that has one."""
    by_state = {
        rules.places.state: rules for rules in sorted(all_rules(lambda _: None), key=lambda r: r.year)
    }
    states = (stretch.area.state for stretch in route.counties if stretch.area)
    return next((by_state[state] for state in states if state in by_state), None)


def bonuses_along(route: Route, rules: Rules | None) -> list[int]:
    """For each county stretch. A county pays once, however often the road returns to it."""
    points = sum(bonus.points for bonus in rules.bonuses if bonus.kind == "activation") if rules else 0
    unpaid = {county.fips for county in rules.places.counties.values()} if rules else set()
    bonuses = []
    for stretch in route.counties:
        fips = stretch.area.fips if stretch.area else ""
        bonuses.append(points if fips in unpaid else 0)
        unpaid.discard(fips)
    return bonuses


def route_lines(route: Route, rules: Rules | None, units: str) -> list[str]:
    unit, bonuses = "mi" if units == "miles" else "km", bonuses_along(route, rules)

    def extent(stretch: Stretch[Any]) -> tuple[str, str, str]:
        estimate = stretch.length_m / _ASSUMED_KM_PER_HOUR * 3.6
        minutes = f"~{estimate / 60:.0f}" if stretch.seconds is None else f"{stretch.seconds / 60:.0f}"
        start, length = (
            f"{metres / _UNIT_METRES[units]:7.1f}" for metres in (stretch.start_m, stretch.length_m)
        )
        return start, length, f"{minutes:>7}"

    heading = f"{f'At {unit}':>7}", f"{f'For {unit}':>7}", "Minutes"
    counties: list[tuple[object, ...]] = [("County", "", *heading, "Bonus" if any(bonuses) else "")]
    for stretch, bonus in zip(route.counties, bonuses, strict=True):
        county = stretch.area
        code = rules.places.code_for(county) if rules and county else ""
        counties.append(
            (
                code,
                f"{county.name}, {county.state}" if county else "no US county",
                *extent(stretch),
                bonus or "",
            )
        )
    lines = [*table(counties), "", *table([("Grid", *heading), *((s.area, *extent(s)) for s in route.grids)])]
    if rules and any(bonuses):
        needed = max(bonus.qsos for bonus in rules.bonuses)
        lines += [
            "",
            f"On offer under {rules.id}: {sum(bonuses):,} points, for {needed} QSOs from each county.",
        ]
    if route.counties[0].seconds is None:
        lines += ["", f"The file has no times; ~ is at {_ASSUMED_KM_PER_HOUR} km/h (50 mph)."]
    return lines

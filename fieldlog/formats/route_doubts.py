"""What the operator should know before trusting a route."""

from fieldlog.geo.route import Gap, Route, Spot
from fieldlog.model.wording import UNIT_METRES

_MOST_STRAIGHT = 0.2  # of the route; roads on the plains do run straight for a few miles
_LONGEST_STRAIGHT_M = 20_000


def distance(metres: float, units: str) -> str:
    number = metres / UNIT_METRES[units]
    return f"{number:,.{1 if number < 10 else 0}f} {'mi' if units == 'miles' else 'km'}"


def doubts_of(route: Route, units: str) -> list[str]:
    return [*(_gap(gap, units) for gap in route.gaps), *filter(None, [guesswork(route, units)]), *route.notes]


def guesswork(route: Route, units: str) -> str:
    straight, longest = sum(route.long_steps_m), max(route.long_steps_m, default=0)
    if straight <= _MOST_STRAIGHT * route.length_m and longest <= _LONGEST_STRAIGHT_M:
        return ""
    return (
        f"For {distance(straight, units)} of {distance(route.length_m, units)} the route is straight lines "
        f"between points up to {distance(longest, units)} apart, so its counties and grids there are "
        "a guess; export it with the shape of the roads."
    )


def _gap(gap: Gap, units: str) -> str:
    return (
        f"The route has a gap of {distance(gap.length_m, units)}, from {_spot(gap.start)} "
        f"to {_spot(gap.end)}; nothing in it is counted."
    )


def _spot(spot: Spot) -> str:
    area = f"{spot.county.name}, {spot.county.state}" if spot.county else spot.grid
    return f"{area} ({spot.lat:.3f}, {spot.lon:.3f})"

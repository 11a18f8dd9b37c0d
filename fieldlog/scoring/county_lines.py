"""The county line that a parked station may claim, by its party's limits."""

from collections.abc import Sequence

from msgspec import Struct

from fieldlog.geo.counties import County
from fieldlog.scoring.places import MOST_ON_A_LINE
from fieldlog.scoring.rules import Rules


class LineCounty(Struct, frozen=True):
    code: str
    metres: float
    doubtful: bool  # the errors are larger than its distance from the contest's limit


def within_reach(rules: Rules, nearby: Sequence[tuple[County, float]], error_m: float) -> list[LineCounty]:
    """Of counties and their distances, nearest first, those of the party that the first one lies in."""
    code_for = rules.places.code_for
    party = rules.contest_at(code_for(nearby[0][0])) if nearby else rules
    limit, counties = party.county_line.metres, party.places.counties
    if limit is None or not nearby or code_for(nearby[0][0]) not in counties:
        return []
    return [
        LineCounty(code_for(county), metres, doubtful=metres > 0 and metres + error_m > limit)
        for county, metres in nearby
        if code_for(county) in counties and metres <= limit + error_m
    ]


def claimable(rules: Rules, station: str | None, near: list[LineCounty]) -> list[LineCounty]:
    """As many of the nearest as that kind of station may send; none, unless that makes a line."""
    lines = (near[:most] for most in range(min(len(near), MOST_ON_A_LINE), 1, -1))
    return next((line for line in lines if not rules.line_limit(station, "/".join(c.code for c in line))), [])

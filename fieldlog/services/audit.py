"""Everything that `check` reports, including each QSO whose sent location is not where the car was."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import timedelta
from operator import attrgetter

from fieldlog.geo.grid import grid_at, is_grid, metres_outside
from fieldlog.model.fix import TrackPoint
from fieldlog.model.late_imports import LATE_IMPORTS
from fieldlog.model.qso import Qso, split_locations
from fieldlog.scoring.check import check, describe
from fieldlog.scoring.findings import Finding, error
from fieldlog.scoring.grid_places import GridPlaces
from fieldlog.scoring.scorer import Scorer

_SLACK_M = 200  # the margin at a crossing, a second's travel, and the boundaries' error
_NEAR_IN_TIME = timedelta(minutes=2, seconds=30)
_SEVERITIES = ("error", "warning", "info")
Point = tuple[float, float]


def full_check(scorer: Scorer, track: Sequence[TrackPoint]) -> list[Finding]:
    """Errors first."""
    return sorted(
        [*check(scorer), *_misplaced(scorer, track)], key=lambda each: _SEVERITIES.index(each.severity)
    )


def check_each(scorers: Sequence[Scorer], track: Sequence[TrackPoint]) -> list[Finding]:
    """For a log in several contests. What not all of them object to has their names on it."""
    if len(scorers) == 1:
        return full_check(scorers[0], track)
    objectors: dict[Finding, list[str]] = {}
    for scorer in scorers:
        for finding in dict.fromkeys(full_check(scorer, track)):
            objectors.setdefault(finding, []).append(scorer.rules.short_name)
    named = (
        each if len(names) == len(scorers) else replace(each, message=f"{', '.join(names)}: {each.message}")
        for each, names in objectors.items()
    )
    return sorted(named, key=lambda each: _SEVERITIES.index(each.severity))


def _accounts(qso: Qso, track: Sequence[TrackPoint]) -> list[list[Point]]:
    """The QSO's own position, and everywhere the car was around its time, nearest first. Each must fit."""
    own = [(qso.lat, qso.lon)] if qso.lat is not None and qso.lon is not None else []
    if own and qso.time_source == "wsjtx":  # a meteor-scatter QSO may have begun many miles back
        return [own]
    first, last = (
        bisect_left(track, qso.time + d, key=attrgetter("time")) for d in (-_NEAR_IN_TIME, _NEAR_IN_TIME)
    )
    around = [(p.lat, p.lon) for p in sorted(track[first:last], key=lambda p: abs(p.time - qso.time))]
    return [points for points in (own, around) if points]


def _misplaced(scorer: Scorer, track: Sequence[TrackPoint]) -> Iterator[Finding]:
    rules, places, in_order = scorer.rules, scorer.rules.places, sorted(track, key=attrgetter("time"))
    entered = {row.qso.id for row in scorer.rows if not (row.elsewhere or row.qso.fault)}
    placed = [(qso, each) for qso in scorer.qsos if qso.id in entered and (each := _accounts(qso, in_order))]
    if not placed or not places.in_exchange:
        return
    with LATE_IMPORTS:
        from fieldlog.geo.atlas import Atlas  # slow to import

    atlas, reach = Atlas(), _SLACK_M + max(each.county_line.metres or 0 for each in (rules, *rules.partners))
    by_grid = isinstance(places, GridPlaces)  # this needs the atlas, which scoring never loads

    def could_send(code: str, point: Point) -> bool:
        if by_grid:
            return is_grid(code) and metres_outside(code, *point) <= _SLACK_M
        found = atlas.county_at(*point)
        if not found or places.is_sent_from(code, found.county):
            return True
        return any(places.is_sent_from(code, county) for county, _ in atlas.counties_within(*point, reach))

    def fits(qso: Qso, points: list[Point]) -> bool:
        codes = split_locations(qso.sent.location) or [""]
        return all(any(could_send(code, point) for point in points) for code in codes)

    for qso, accounts in placed:
        if points := next((points for points in accounts if not fits(qso, points)), None):
            found = None if by_grid else atlas.county_at(*points[0])
            was = (
                f"{' or '.join(places.codes_for(found.county))} ({found.county.name})"
                if found
                else grid_at(*points[0])[:4]
            )
            yield error(
                "track", f"{describe(qso)}: sent {qso.sent.location or 'nothing'}, but the car was in {was}."
            )

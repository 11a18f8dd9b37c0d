"""What the operator is told of the contest's rules on spots and beacons."""

from collections.abc import Iterator
from typing import NamedTuple

from fieldlog.devices.specs import parse_aprs, parse_cluster
from fieldlog.scoring.spotting import Permissions, Ruling
from fieldlog.settings.values import Settings


class Asked(NamedTuple):
    """What the settings have turned on."""

    reading: bool = True
    self_spot: bool = True
    aprs: bool = True

    @classmethod
    def by(cls, settings: Settings) -> "Asked":
        has_cluster = parse_cluster(settings.cluster).kind != "none"
        return cls(has_cluster, settings.self_spot, parse_aprs(settings.aprs).kind != "none")


def _each(asked: Asked, allowed: Permissions) -> Iterator[tuple[str, str, Ruling]]:
    if asked.reading:
        yield "reading spots", "No spots are shown", allowed.reading
    if asked.self_spot:
        yield "self-spots", "No self-spots", allowed.self_spot
    if asked.aprs:
        yield "APRS", "No APRS beacons", allowed.aprs


def bars(asked: Asked, allowed: Permissions) -> list[str]:
    """A sentence for each thing that is asked for and not done."""
    cure = " Entry details, in the menu, changes that." if allowed.to_read else ""
    return [
        f"{outcome}: {ruling.why}.{cure if ruling is allowed.reading else ''}"
        for _, outcome, ruling in _each(asked, allowed)
        if not ruling.allowed
    ]


def limits(asked: Asked, allowed: Permissions) -> list[str]:
    is_limited = asked.aprs and allowed.aprs.allowed and not allowed.aprs_frequency.allowed
    return [f"Beacons give no frequency: {allowed.aprs_frequency.why}."] if is_limited else []


def unmentioned(asked: Asked, allowed: Permissions) -> dict[str, str]:
    """Each thing that a sponsor is silent on, and the contest."""
    return {
        what: ruling.silent for what, _, ruling in _each(asked, allowed) if ruling.allowed and ruling.silent
    }


def silences(things: dict[str, str]) -> list[str]:
    by_contest: dict[str, list[str]] = {}
    for what, contest in things.items():
        by_contest.setdefault(contest, []).append(what)
    return [
        f"The {contest}'s rules do not mention {' or '.join(whats)}, so that is up to you."
        for contest, whats in by_contest.items()
    ]

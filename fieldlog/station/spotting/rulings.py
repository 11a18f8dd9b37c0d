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


def _each(asked: Asked, allowed: Permissions) -> Iterator[tuple[str, Ruling]]:
    if asked.aprs:
        yield "APRS beacons", allowed.aprs
    if asked.self_spot:
        yield "self-spots", allowed.self_spot
    if asked.reading:
        yield "reading spots", allowed.reading


def bars(asked: Asked, allowed: Permissions) -> list[str]:
    """Why what is asked for is not done, in as few sentences as may be."""
    by_reason: dict[str, list[str]] = {}
    for what, ruling in _each(asked._replace(reading=False), allowed):
        if not ruling.allowed:
            by_reason.setdefault(ruling.why, []).append(what)
    texts = [f"No {' or '.join(whats)}: {why}." for why, whats in by_reason.items()]
    if asked.reading and not allowed.reading.allowed:
        texts.append(f"No spots are shown: {allowed.reading.why}. Entry details, in the menu, changes that.")
    return texts


def limits(asked: Asked, allowed: Permissions) -> list[str]:
    is_limited = asked.aprs and allowed.aprs.allowed and not allowed.aprs_frequency.allowed
    return [f"Beacons give no frequency: {allowed.aprs_frequency.why}."] if is_limited else []


def unmentioned(asked: Asked, allowed: Permissions) -> dict[str, str]:
    """Each thing that a sponsor is silent on, and the contest."""
    return {what: ruling.silent for what, ruling in _each(asked, allowed) if ruling.allowed and ruling.silent}


def silences(things: dict[str, str]) -> list[str]:
    by_contest: dict[str, list[str]] = {}
    for what, contest in things.items():
        by_contest.setdefault(contest, []).append(what)
    return [
        f"The {contest}'s rules do not mention {' or '.join(whats)}, so that is up to you."
        for contest, whats in by_contest.items()
    ]

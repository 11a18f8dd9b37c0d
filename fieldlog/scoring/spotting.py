"""What the sponsors let an entry do with spots and APRS beacons."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from msgspec import structs

from fieldlog.model.entry import ContestEntry
from fieldlog.model.qso import split_locations
from fieldlog.scoring.conditions import AWAY, INSIDE, OUTSIDE, EntryCondition
from fieldlog.scoring.judge import Judge
from fieldlog.scoring.rules import Rules


class Ruling(NamedTuple):
    allowed: bool
    why: str = ""  # it is not allowed: a clause with no final stop
    silent: str = ""  # the name of a contest whose rules do not mention it, if allowed for want of a rule


class Permissions(NamedTuple):
    reading: Ruling  # for the entry as it stands
    to_read: dict[str, Any]  # the changes to the entry that would allow it
    self_spot: Ruling
    aprs: Ruling
    aprs_frequency: Ruling  # whether a beacon may carry it
    keyword: str


def permissions(rules: Rules, entry: ContestEntry, location: str) -> Permissions:
    """For a station that is sending `location`. Of a log's several contests, the strictest decides."""
    first = rules.contests[0]
    each = [_in_one(contest, contest.adopt(entry, first), location) for contest in rules.contests]
    each.sort(key=lambda one: -len(one.to_read))  # the changes that satisfy the first satisfy them all
    return Permissions(
        reading=_strictest(one.reading for one in each),
        to_read=each[0].to_read,
        self_spot=_strictest(one.self_spot for one in each),
        aprs=_strictest(one.aprs for one in each),
        aprs_frequency=_strictest(one.aprs_frequency for one in each),
        keyword=rules.contest_at(location).spotting.keyword,
    )


def header_denies_spots(rules: Rules, entry: ContestEntry) -> bool:
    """A sponsor with its own line for the category has its own meaning for assisted, such as a driver."""
    own_tags = {each.line.partition(":")[0] for each in rules.cabrillo.header}
    has_the_class = rules.spotting.assisted_class and own_tags.isdisjoint({"CATEGORY", "CATEGORY-ASSISTED"})
    return has_the_class and entry.category == "single" and not entry.assisted


def _strictest(rulings: Iterable[Ruling]) -> Ruling:
    return min(rulings, key=lambda ruling: (ruling.allowed, not ruling.silent))


def _in_one(rules: Rules, entry: ContestEntry, location: str) -> Permissions:
    table, contest = rules.spotting, f"the {rules.name}"

    def allowed(is_mentioned: object) -> Ruling:
        return Ruling(True, silent="" if is_mentioned else rules.name)

    reading, to_read = allowed(table.read), dict[str, Any]()
    if entry.category == "single" and table.read == "multi-op":
        reading = Ruling(False, f"in {contest} they make an entry multi-operator")
        to_read = {"category": "multi-single", "assisted": True}
    elif entry.category == "single" and table.read == "assisted" and not entry.assisted:
        reading, to_read = Ruling(False, f"in {contest} they make an entry assisted"), {"assisted": True}

    self_spot = allowed(table.self_spot)
    aprs = frequency = allowed(table.aprs and _fits(table.aprs_when, rules, entry, location))
    if table.self_spot == "no" or not _fits(table.self_spot_when, rules, entry, location):
        verb, only = "bars", ""
        if table.self_spot_when:
            verb, only = "allows", f" only to {stations_meant(table.self_spot_when, rules)}"
        self_spot = Ruling(False, f"{contest} {verb} them{only}")
        if aprs.silent:  # a beacon with a frequency is a self-spot
            frequency = Ruling(False, f"{contest} {verb} self-spots{only}")

    if table.aprs == "no":
        aprs, frequency = Ruling(False, f"{contest} bars them"), Ruling(False, f"{contest} bars beacons")
    elif table.aprs == "position":  # those that the sponsor leaves out get no more than those that it names
        frequency = Ruling(False, f"{contest} allows only a position")
    return Permissions(reading, to_read, self_spot, aprs, frequency, table.keyword)


def _fits(when: EntryCondition | None, rules: Rules, entry: ContestEntry, location: str) -> bool:
    """A station on a line is in each of its counties. One with no location is neither inside nor outside."""
    if not when:
        return True
    judge = Judge(rules, entry)
    ours = frozenset[str]().union(*(judge.entry_at(code).ours for code in split_locations(location)))
    return when.fits_entry(structs.replace(judge.entry_at(""), ours=ours))


def stations_meant(when: EntryCondition, rules: Rules) -> str:
    """Such as "mobile or portable stations in Ohio"."""
    area = rules.places.state_name or "the contest's area"
    places = {INSIDE: f"in {area}", OUTSIDE: f"outside {area}", AWAY: f"in {area} but away from home"}
    where = [places.get(word, f"in {word}") for word in when.ours]
    clauses = [
        f"{_any_of(when.station)} stations".lstrip(),
        _any_of(where),
        f"at {_any_of(when.power)} power" if when.power else "",
        f"entered as {_any_of(when.operators)}" if when.operators else "",
        f"with a {_any_of(when.entry_mode)} entry" if when.entry_mode else "",
    ]
    return " ".join(filter(None, clauses))


def _any_of(words: Iterable[str]) -> str:
    return " or ".join(sorted(words))

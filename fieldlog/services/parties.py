"""Finding the contest: what is on, what belongs here, and what shares a weekend."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta

from fieldlog.model.entry import ContestEntry
from fieldlog.model.errors import FieldlogError
from fieldlog.model.text import letters
from fieldlog.scoring.catalog import family, find_rules, headings, rules_alongside
from fieldlog.scoring.joint import by_itself, can_join, joined
from fieldlog.scoring.period import Window
from fieldlog.scoring.rule_file import Heading
from fieldlog.scoring.rules import Rules

_SOON, _WEEKEND = timedelta(days=7), timedelta(days=1)
_NEVER = datetime.max.replace(tzinfo=UTC)


def in_force(editions: Mapping[str, Heading], now: datetime) -> set[str]:
    """Of each family, the edition for its next running."""
    chosen: dict[str, str] = {}
    for contest, heading in sorted(editions.items(), key=lambda item: item[1].year):
        window = heading.period.next_window(now)
        if family(contest) not in chosen or heading.year <= (window.start.year if window else now.year):
            chosen[family(contest)] = contest
    return set(chosen.values())


def is_soon(heading: Heading, now: datetime) -> bool:
    window = heading.period.next_window(now)
    return bool(window and window.start - now < _SOON)


def in_order(editions: Mapping[str, Heading], now: datetime, states: Collection[str] = ()) -> list[str]:
    """What is on this week, then what belongs to those states, then the rest by date, then other editions."""
    current = in_force(editions, now)

    def rank(contest: str) -> tuple[bool, bool, bool, datetime]:
        heading, window = editions[contest], editions[contest].period.next_window(now)
        is_local = any(state in states for state in heading.states)
        return (
            contest not in current,
            not is_soon(heading, now),
            not is_local,
            window.start if window else _NEVER,
        )

    return sorted(editions, key=rank)


def on_with(rules: Rules, editions: Mapping[str, Heading], now: datetime) -> list[str]:
    """The other parties of its next weekend, by family."""
    window, current = rules.period.next_window(now), in_force(editions, now)
    return [
        family(contest)
        for contest, heading in editions.items()
        if contest in current and heading.states and can_join(rules) and family(contest) != family(rules.id)
        if window and _share_a_weekend(window, heading)
    ]


def not_on_together(contests: Sequence[Rules], now: datetime) -> Iterator[str]:
    first, *others = contests
    window = first.period.next_window(now) or next(iter(first.period.windows(first.year)), None)
    for other in others:
        if window and other.period.windows(window.start.year) and not _share_a_weekend(window, other):
            yield f"{other.id} is not on the same weekend as {first.id}."


def _share_a_weekend(window: Window, other: Heading) -> bool:
    weekend = Window(window.start - _WEEKEND, window.end + _WEEKEND)
    return any(map(weekend.overlaps, other.period.windows(window.start.year)))


def edition_for(rules: Rules, year: int) -> str:
    """That of its family which was in force then, if it is another."""
    with suppress(FieldlogError):
        then = find_rules(family(rules.id), year)
        return then.id if then.id != rules.id and then.year <= year else ""
    return ""


def other_parties(entry: ContestEntry, rules: Rules, said: str, now: datetime) -> tuple[str, ...]:
    """Those that the entry has, and those that are named. `none` drops all before it."""
    window, alongside = rules.period.starting(entry.start).next_window(now), rules_alongside(rules)
    year = entry.start.year if entry.start else window.start.year if window else rules.year
    if edition_for(rules, year) and not entry.start:  # an old one, asked for by name, goes with its own time
        year = rules.year
    chosen = {family(contest): contest for contest in entry.also}
    for name in re.findall(r"[^\s,;+]+", said.lower()):
        if name == "none":
            chosen = {}
            continue
        other = find_rules(_family_named(name), year)
        if family(other.id) in (family(rules.id), family(alongside.id) if alongside else ""):
            continue
        if not (can_join(rules) and can_join(other)):
            raise FieldlogError(
                f"{rules.id} and {other.id} cannot share a log; "
                "only contests that exchange counties and states can."
            )
        chosen[family(other.id)] = other.id
    return tuple(chosen.values())


def _family_named(word: str) -> str:
    """`indiana` will do for inqp."""
    editions = headings(lambda _: None)
    if word in editions or word in map(family, editions):
        return word
    named = {
        family(key) for key, each in editions.items() if letters(each.name).startswith(letters(word) or "?")
    }
    return named.pop() if len(named) == 1 else word


def with_other_parties(rules: Rules, also: Sequence[str]) -> Rules:
    """The rules for a log's entry line, once it is an entry in just those too."""
    known = {each.id: each for each in rules.contests[0].partners}
    if list(known) == list(also):
        return rules
    others = []
    for contest in also:
        with suppress(FieldlogError):  # opening the log says so
            others.append(known.get(contest) or find_rules(contest))
    return joined([by_itself(rules), *others])

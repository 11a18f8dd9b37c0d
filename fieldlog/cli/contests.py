"""The command that lists the contests, and describes one."""

from datetime import datetime
from typing import TYPE_CHECKING

import click

from fieldlog.cli import options
from fieldlog.cli.output import say, say_json, warn
from fieldlog.station.location.clock import Clock

if TYPE_CHECKING:
    from fieldlog.scoring.rule_file import Heading
    from fieldlog.scoring.rule_tables import Spotting


@click.command()
@click.argument("contest", required=False, metavar="[ID]")
@options.as_json
def contests(contest: str | None, as_json: bool) -> None:
    """List the contests by date, or give one's rules in brief."""
    from fieldlog.formats.brief import rules_in_brief
    from fieldlog.formats.summary import table
    from fieldlog.scoring.catalog import find_rules, headings, rule_files, user_rules_folder
    from fieldlog.services.parties import in_force, in_order

    problems: list[str] = []
    now, files, one = Clock().now(), rule_files(), find_rules(contest) if contest else None
    editions: dict[str, Heading] = {one.id: one} if one else headings(problems.append)
    order, current = in_order(editions, now), in_force(editions, now)
    rows = [
        (key, editions[key].name, _when(editions[key], now), f"{editions[key].period.hours:g}")
        for key in order
    ]
    lines = table([("Id", "Contest", "Next start (UTC)", "Hours"), *rows])
    if as_json:
        for key in sorted(editions):
            _say_facts(key, now)
    elif one:
        say(
            [
                *lines,
                "",
                *rules_in_brief(one),
                "",
                f"Stations: {', '.join(one.stations)}",
                f"Rule file: {files[one.id]}",
            ]
        )
    else:
        now_in_force, others = lines[: len(current) + 1], lines[len(current) + 1 :]
        say([*now_in_force, *(["", "Other years' rules:"] if others else []), *others])
        say(["", f"Your own rule files go in {user_rules_folder()}"])
    for problem in problems:
        warn(problem)
    if problems:
        raise SystemExit(1)


def _when(heading: "Heading", now: datetime) -> str:
    if not (window := heading.period.next_window(now)):
        return "none; give --start"
    first, *later = (each.start for each in heading.period.windows(window.start.year) if each.end > now)
    also = "".join(f" or {start:%m-%d}" for start in later)
    return f"{first:%Y-%m-%d}{also} {first:%H%M}" + (", on now" if first <= now else "")


def _say_facts(contest: str, now: datetime) -> None:
    import msgspec

    from fieldlog.scoring.catalog import find_rules, rule_files

    rules = find_rules(contest)
    window = rules.period.next_window(now)
    facts: dict[str, object] = {
        "id": rules.id,
        "name": rules.name,
        "next": window and window.start,
        "hours": rules.period.hours,
    }
    facts |= {"stations": list(rules.stations), "file": str(rule_files()[rules.id]), "states": rules.states}
    facts |= {"spotting": _spotting_json(rules.spotting)}
    say_json(facts | {"year": rules.year, "last_year": rules.last_year} | msgspec.structs.asdict(rules.about))


def _spotting_json(spotting: "Spotting") -> dict[str, object]:
    """As the rule file has it, with null for what it leaves out."""
    from msgspec.structs import asdict

    facts = {key: None if value == "" else value for key, value in asdict(spotting).items()}
    for key in ("self_spot_when", "aprs_when"):
        if when := facts[key]:
            facts[key] = {test: sorted(words) for test, words in asdict(when).items() if words}
    return facts

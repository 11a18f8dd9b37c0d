"""The rule files on this computer: fieldlog's own, and the user's."""

import os
import re
import tomllib
from collections.abc import Callable, Collection
from contextlib import suppress
from difflib import get_close_matches
from pathlib import Path

from msgspec import structs

from fieldlog.model.errors import FieldlogError
from fieldlog.model.folders import bundled, config_folder
from fieldlog.model.table import Table
from fieldlog.model.text import letters, read_text
from fieldlog.scoring.declared import read
from fieldlog.scoring.joint import by_itself, joined
from fieldlog.scoring.rule_file import Heading
from fieldlog.scoring.rules import Rules, parse_rules

Warn = Callable[[str], None]
_HEADING_LINES = r"(?m)^(?:year|state) = .*\n|^name = .*\n(?=year|short_name)|^\[period\]\n(?:.+\n)+"


def user_rules_folder() -> Path:
    return config_folder() / "contests"


def rule_files() -> dict[str, Path]:
    """By id. A user's file replaces a bundled one of the same name."""
    return {contest: Path(folder, name) for contest, (folder, name) in _file_names().items()}


def _file_names() -> dict[str, tuple[Path, str]]:
    found = {}
    for folder in (bundled("contests"), user_rules_folder()):
        with suppress(OSError):
            for name in sorted(os.listdir(folder)):  # noqa: PTH208 - a Path for each would cost a launch 3 ms
                if name.lower().endswith(".toml") and not name.startswith("."):
                    found[name.lower().removesuffix(".toml")] = folder, name
    return found


def _file_of(contest_id: str) -> Path | None:
    return Path(*found) if (found := _file_names().get(contest_id)) else None


def _load(path: Path) -> Rules:
    return parse_rules(read_text(path), path.stem.lower(), str(path))


def family(contest_id: str) -> str:
    return re.sub("-[0-9]{4}$", "", contest_id)


def headings(warn: Warn) -> dict[str, Heading]:
    """Of every edition that loads, by id. One broken file does not hide the others."""
    found: dict[str, Heading] = {}
    for contest_id, path in sorted(rule_files().items()):
        try:
            found[contest_id] = _load(path) if path.parent == user_rules_folder() else _heading(path)
        except FieldlogError as error:
            warn(str(error))
    return found


def _heading(path: Path) -> Heading:
    """A launch waits for them all, so of a bundled file only the few lines that matter are parsed."""
    return read(Heading, Table.parse("".join(re.findall(_HEADING_LINES, path.read_text("utf-8"))), str(path)))


def find_rules(name: str, year: int | None = None, warn: Warn = lambda _: None) -> Rules:
    """An edition by id, or by family: the newest, or the one in force in a log's year."""
    if path := _file_of(name := name.strip().lower()):
        return _load(path)
    files = rule_files()
    editions = sorted(
        (_load(path) for key, path in files.items() if family(key) == name), key=lambda r: r.year
    )
    if not editions:
        raise FieldlogError(f"There is no contest called {name}; {_the_nearest(name, files)}")
    in_force = [rules for rules in editions if year is None or rules.year <= year]
    if not in_force:
        warn(f"The log is from {year}, before the oldest rules on hand; scoring it by {editions[0].id}.")
    return in_force[-1] if in_force else editions[0]


def contest_called(name: str, rules: Rules) -> Rules | None:
    """Among a log's own, by id or family."""
    return next((each for each in rules.contests if name.strip().lower() in (each.id, family(each.id))), None)


def in_place_of_its_edition(edition: Rules, rules: Rules) -> Rules:
    """Another year's rules for one of a log's parties must know the other parties' codes too."""
    if not (rules.members and (own := contest_called(family(edition.id), rules))):
        return edition
    contests = [edition if each is own else by_itself(each) for each in rules.members]
    return joined(contests).contests[rules.members.index(own)]


def _the_nearest(name: str, ids: Collection[str]) -> str:
    """There are too many to list."""
    near = get_close_matches(name, sorted({*ids, *map(family, ids)}), n=3, cutoff=0.7)
    return f"did you mean {' or '.join(near)}?" if near else "`fieldlog contests` lists them."


def rules_alongside(rules: Rules) -> Rules | None:
    """Those of the contest that the same log is also an entry in."""
    try:
        return find_rules(rules.alongside) if rules.alongside else None
    except FieldlogError:
        return None


def rules_of_log(contest_id: str, stored_text: str, shared: bool, warn: Warn) -> Rules:
    """The installed edition, unless it is missing or faulty, or all positions must go by the log's copy."""
    path = _file_of(contest_id)

    def own_copy() -> Rules:
        return parse_rules(stored_text, contest_id, f"the log's copy of {contest_id}")

    if not path:
        return own_copy()
    try:
        installed = _load(path)
    except FieldlogError as error:
        rules = own_copy()
        warn(f"{error} The log's own copy of the rules is used.")
        return rules
    if say_the_same(installed.source, stored_text):
        return installed
    if shared:
        with suppress(FieldlogError):
            rules = own_copy()
            warn(
                f"{path} differs from the shared log's copy of the rules. Every position scores by the copy."
            )
            # A copy that an older release made must not lift a sponsor's ban.
            return structs.replace(rules, spotting=installed.spotting) if rules.spotting.is_silent else rules
    if shared or path.parent == user_rules_folder():  # a new release's corrections are nothing to warn of
        warn(f"{path} differs from the log's copy of the rules, and is used in its place.")
    return installed


def say_the_same(rule_text: str, other: str) -> bool:
    """Comments and layout aside."""
    try:
        return rule_text == other or tomllib.loads(rule_text) == tomllib.loads(other)
    except (ValueError, RecursionError):
        return False


def families_called(name: str, warn: Warn) -> list[str]:
    """The contests that a file's name for its contest could mean."""
    wanted = re.sub("^(19|20)[0-9]{2}|(19|20)[0-9]{2}$", "", letters(name))
    found = []
    for contest_id, path in sorted(rule_files().items()):
        try:
            if wanted in letters(contest_id + read_text(path)):  # most need not be parsed
                rules = _load(path)
                names = rules.cabrillo.contest, rules.name, family(rules.id), rules.adif.contest
                found += (
                    [family(rules.id)]
                    if wanted in map(letters, (*names, *rules.cabrillo.other_names))
                    else []
                )
        except FieldlogError as error:
            warn(str(error))
    return list(dict.fromkeys(found))

"""The rule files on this computer: fieldlog's own, and the user's."""

import re
import tomllib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from fieldlog.model.errors import FieldlogError, did_you_mean
from fieldlog.model.folders import bundled, config_folder
from fieldlog.model.text import letters, read_text
from fieldlog.scoring.rule_file import parse_rules
from fieldlog.scoring.rules import Rules

Warn = Callable[[str], None]


def user_rules_folder() -> Path:
    return config_folder() / "contests"


def rule_files() -> dict[str, Path]:
    """By id. A user's file replaces a bundled one of the same name."""
    folders = (bundled("contests"), user_rules_folder())
    return {
        path.stem.lower(): path
        for folder in folders
        for path in sorted(folder.glob("*.[tT][oO][mM][lL]"))
        if not path.name.startswith(".")
    }


def _load(path: Path) -> Rules:
    return parse_rules(read_text(path), path.stem.lower(), str(path))


def family(contest_id: str) -> str:
    return re.sub("-[0-9]{4}$", "", contest_id)


def all_rules(warn: Warn) -> list[Rules]:
    """Every edition that loads. One broken file does not hide the others."""
    found = []
    for _, path in sorted(rule_files().items()):
        try:
            found.append(_load(path))
        except FieldlogError as error:
            warn(str(error))
    return found


def find_rules(name: str, year: int | None = None, warn: Warn = lambda _: None) -> Rules:
    """An edition by id, or by family: the newest, or the one in force in a log's year."""
    files, name = rule_files(), name.strip().lower()
    if name in files:
        return _load(files[name])
    editions = sorted(
        (_load(path) for key, path in files.items() if family(key) == name), key=lambda r: r.year
    )
    if not editions:
        raise FieldlogError(f"There is no contest called {name}; {did_you_mean(name, sorted(files))}")
    in_force = [rules for rules in editions if year is None or rules.year <= year]
    if not in_force:
        warn(f"The log is from {year}, before the oldest rules on hand; scoring it by {editions[0].id}.")
    return in_force[-1] if in_force else editions[0]


def rules_alongside(rules: Rules) -> Rules | None:
    """Those of the contest that the same log is also an entry in."""
    try:
        return find_rules(rules.alongside) if rules.alongside else None
    except FieldlogError:
        return None


def rules_of_log(contest_id: str, stored_text: str, shared: bool, warn: Warn) -> Rules:
    """The installed edition, unless it is missing or faulty, or all positions must go by the log's copy."""
    path = rule_files().get(contest_id)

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
            return rules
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
    found = (
        family(rules.id)
        for rules in all_rules(warn)
        for known in (rules.cabrillo.contest, rules.name, family(rules.id), *rules.cabrillo.other_names)
        if letters(known) == wanted
    )
    return list(dict.fromkeys(found))

"""Building a whole log from a damaged one, its backups and its mirror."""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from fieldlog.model.errors import FieldlogError
from fieldlog.model.text import read_bytes
from fieldlog.scoring.catalog import Warn
from fieldlog.store.backups import backups_of
from fieldlog.store.emergency import emergency_copies_of, newest, split_off_state
from fieldlog.store.file import HOME, State, is_database, salvage
from fieldlog.store.home import former_names, name_of_copies
from fieldlog.store.log import Log, readable
from fieldlog.store.mirror import SUFFIX, mirrors_of, mirrors_with
from fieldlog.store.records import LOG_RECORD, lines_in

MAX_LOG_BYTES = 500_000_000


@dataclass(frozen=True, slots=True)
class Source:
    path: Path
    lines: list[str]  # in the order that they were written, as far as that can be told
    state: State

    @property
    def log_id(self) -> str:
        return next((json.loads(x)["id"] for x in self.lines if x.startswith(LOG_RECORD)), "")


def sources_for(path: Path, mirror_folder: Path | None, warn: Warn) -> list[Source]:
    """The file itself, then its backups from the newest, then its mirrors and emergency copies."""
    own = [_read(each) for each in (*filter(Path.is_file, [path]), *reversed(backups_of(path)))]
    # A name can be used again for another log, whose copies must not be mixed in.
    log_id = next((source.log_id for source in own if source.log_id), "")
    named = [*(mirrors_of(path, mirror_folder) if mirror_folder else []), *emergency_copies_of(path)]
    found = [*named, *(mirrors_with(log_id, mirror_folder) if mirror_folder and log_id else [])]
    mirrors = [_read(each) for each in dict.fromkeys(found) if not (path.exists() and each.samefile(path))]
    ids = {source.log_id for source in mirrors} - {""}
    if not log_id and len(ids) > 1:
        raise FieldlogError(f"There are mirrors of several logs of that name; name one: {_listed(mirrors)}.")
    log_id = log_id or next(iter(ids), "")
    own, mirrors = ([each for each in some if each.log_id in ("", log_id)] for some in (own, mirrors))
    strangers = _of_other_copies(path, log_id, last_state(own), mirrors) if log_id else []
    for source in strangers:
        warn(f"{source.path} is another copy's mirror, and was left out; `fieldlog import` can merge it.")
    return [*own, *(source for source in mirrors if source not in strangers)]


def _of_other_copies(path: Path, log_id: str, state: State, mirrors: list[Source]) -> list[Source]:
    """A practice copy's mirror has the log's id too, and deletions that must not reach the real one."""
    original = [name_of_copies(Path(state[HOME]), log_id)] if HOME in state else []
    names = (name_of_copies(path, log_id), *original, *former_names(path, log_id, state))
    others = [each for each in mirrors if not each.path.name.startswith(names)]
    if original or path.name.endswith(SUFFIX) or any(each.path.name.startswith(names[0]) for each in mirrors):
        return others
    # Nothing says where the log was, as on another computer.
    if len({each.path.name.removesuffix(SUFFIX).removesuffix("-unsaved") for each in others}) > 1:
        raise FieldlogError(f"There are mirrors of several copies of that log; name one: {_listed(others)}.")
    return []


def _listed(sources: list[Source]) -> str:
    return ", ".join(str(source.path) for source in sources)


def rebuild(sources: Iterable[Source]) -> Log:
    """The fullest gives the order, in which the last QSO says where the station was."""
    fullest_first = sorted(sources, key=lambda source: -len(source.lines))
    log = Log(readable(dict.fromkeys(line for source in fullest_first for line in source.lines)))
    log.adopt_format_1()
    return log


def last_state(sources: Iterable[Source]) -> State:
    """Where the operator left off, from the newest file that still says. A mirror never does."""
    return newest(*(source.state for source in sources))


def _read(path: Path) -> Source:
    found = list(lines_in(read_bytes(path, MAX_LOG_BYTES)))
    if path.name.endswith(SUFFIX):
        return Source(path, *split_off_state(found))
    # A database's pages hold their rows in no useful order.
    in_order, state = salvage(path) if is_database(path) else ([], {})
    return Source(path, list(dict.fromkeys([*in_order, *sorted(found, key=_written_at)])), state)


def _written_at(line: str) -> str:
    match = re.search('"(?:at|time)":"([^"]*)"', line)
    return match[1] if match else ""

"""Building a whole log from a damaged one, its backups and its mirror."""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from fieldlog.model.errors import FieldlogError
from fieldlog.model.text import read_bytes
from fieldlog.store.backups import backups_of
from fieldlog.store.emergency import emergency_copies_of, newest, split_off_state
from fieldlog.store.file import HOME, State, is_database, salvage
from fieldlog.store.home import former_names, name_of_copies
from fieldlog.store.log import Log, readable
from fieldlog.store.mirror import SUFFIX, mirrors_of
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


def sources_for(path: Path, mirror_folder: Path | None) -> list[Source]:
    """The file itself, then its backups from the newest, then its mirrors and emergency copies."""
    mirrors = [*(mirrors_of(path, mirror_folder) if mirror_folder else []), *emergency_copies_of(path)]
    paths = dict.fromkeys([*filter(Path.is_file, [path]), *reversed(backups_of(path)), *mirrors])
    sources = list(map(_read, paths))
    # A name can be used again for another log, whose copies must not be mixed in.
    ids = [source.log_id for source in sources if source.log_id]
    if len(set(ids)) > 1 and not any(source.log_id for source in sources if source.path not in mirrors):
        raise FieldlogError(
            f"There are mirrors of several logs of that name; name one: {', '.join(map(str, mirrors))}."
        )
    sources = [source for source in sources if not ids or source.log_id in ("", ids[0])]
    strangers = _of_other_copies(path, ids[0], sources, mirrors) if ids else []
    return [source for source in sources if source.path not in strangers]


def _of_other_copies(path: Path, log_id: str, sources: list[Source], mirrors: list[Path]) -> list[Path]:
    """A practice copy's mirror has the log's id too, and deletions that must not reach the real one."""
    state = last_state(source for source in sources if source.path not in mirrors)
    names = (name_of_copies(path, log_id), *former_names(path, log_id, state))
    found = [source.path for source in sources if source.path in mirrors]
    others = [each for each in found if not each.name.startswith(names)]
    if HOME in state or any(each.name.startswith(names[0]) for each in found):
        return others
    # Nothing says where the log was, as on another computer.
    if len({each.name[: len(names[0])] for each in others}) > 1:
        raise FieldlogError(
            f"There are mirrors of several copies of that log; name one: {', '.join(map(str, others))}."
        )
    return []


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

"""Building a whole log from a damaged one, its backups and its mirror."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from fieldlog.model.errors import FieldlogError
from fieldlog.model.text import read_bytes
from fieldlog.store.backups import backups_of
from fieldlog.store.log import Log
from fieldlog.store.mirror import mirrors_of
from fieldlog.store.records import lines_in

MAX_LOG_BYTES = 500_000_000


@dataclass(frozen=True, slots=True)
class Source:
    path: Path
    lines: list[str]

    @property
    def log_id(self) -> str:
        return next((json.loads(x)["id"] for x in self.lines if x.startswith('{"record":"log"')), "")


def sources_for(path: Path, mirror_folder: Path | None) -> list[Source]:
    """The file itself, then its backups from the newest, then its mirrors."""
    mirrors = mirrors_of(path, mirror_folder) if mirror_folder else []
    paths = dict.fromkeys([*filter(Path.is_file, [path]), *reversed(backups_of(path)), *mirrors])
    sources = [Source(each, list(lines_in(read_bytes(each, MAX_LOG_BYTES)))) for each in paths]
    # A name can be used again for another log, whose copies must not be mixed in.
    ids = [source.log_id for source in sources if source.log_id]
    if len(set(ids)) > 1 and not any(source.log_id for source in sources if source.path not in mirrors):
        raise FieldlogError(
            f"{mirror_folder} has mirrors of several logs of that name; name the one to recover."
        )
    return [source for source in sources if not ids or source.log_id in ("", ids[0])]


def rebuild(sources: Iterable[Source]) -> Log:
    return Log(dict.fromkeys(line for source in sources for line in source.lines))

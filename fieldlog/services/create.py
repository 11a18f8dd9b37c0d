"""Making a new log."""

from datetime import datetime
from pathlib import Path

from fieldlog.model.entry import ContestEntry
from fieldlog.model.folders import data_folder
from fieldlog.model.text import file_name
from fieldlog.scoring.rules import Rules
from fieldlog.store.editing import create_afresh
from fieldlog.store.log import Log


def create_log(path: Path, entry: ContestEntry, rules: Rules) -> None:
    create_afresh(path, Log.begin(entry, rules.source))


def unused_log_path(entry: ContestEntry, now: datetime) -> Path:
    stem = file_name(f"{entry.call} {entry.contest} {now:%Y%m%d}")
    names = (f"{stem}-{n}.fieldlog" if n > 1 else f"{stem}.fieldlog" for n in range(1, 10_000))
    return next(path for name in names if not (path := data_folder() / "logs" / name).exists())

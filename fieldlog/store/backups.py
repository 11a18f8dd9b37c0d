"""Rolling copies of a log, in a folder beside it."""

import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from fieldlog.store.file import State, write_whole

KEPT = 5


def _folder(log_path: Path) -> Path:
    return log_path.with_name(f"{log_path.name}.backups")


def backups_of(log_path: Path) -> list[Path]:
    """Oldest first. They are numbered, because a Pi's clock cannot be trusted to order them."""
    return sorted(_folder(log_path).glob("[0-9]" * 6 + ".fieldlog"))


def back_up(log_path: Path, lines: Sequence[str], state: State) -> None:
    _folder(log_path).mkdir(exist_ok=True)
    older = backups_of(log_path)
    number = int(older[-1].stem) + 1 if older else 1
    write_whole(_folder(log_path) / f"{number:06}.fieldlog", lines, state)
    for path in older[: 1 - KEPT]:
        path.unlink()


def set_aside(log_path: Path) -> None:
    """A new log must neither roll away the backups of an old one of its name, nor be recovered from them."""
    folder = _folder(log_path)
    with suppress(OSError):
        folder.rename(folder.with_name(f"{folder.name}-old-{os.urandom(2).hex()}"))

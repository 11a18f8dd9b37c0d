"""Making a log's file, opening one to write to it, and changing one from the command line."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from fieldlog.model.errors import FieldlogError
from fieldlog.store import backups, file
from fieldlog.store.emergency import with_emergency_copies
from fieldlog.store.lock import locked
from fieldlog.store.log import Log


def create_afresh(path: Path, log: Log, state: file.State | None = None) -> None:
    """Backups that an earlier log of that name left are not this one's."""
    file.create(path, log, state)
    backups.set_aside(path)


def opened_for_writing(path: Path, log: Log, state: file.State) -> file.State:
    """Add to the log all that its next write must carry. It gives the newest state."""
    was_format_1, state = log.is_format_1, with_emergency_copies(path, log, state)
    if was_format_1:
        log.adopt_format_1()
    return state


@contextmanager
def editing(path: Path) -> Iterator[tuple[Log, file.State]]:
    """All of the block's changes are saved, or none."""
    with locked(path):
        log, state = file.read(path)
        saved = len(log.lines)
        state = opened_for_writing(path, log, state)
        yield log, state
        try:
            with closing(file.connect(path)) as connection:
                file.append(connection, log.lines[saved:], state)
        except (OSError, sqlite3.Error) as error:
            raise FieldlogError(
                f"Cannot write to {path} ({file.in_plain_words(error)}); it is unchanged."
            ) from error

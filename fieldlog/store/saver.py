"""Writing the log's own file, off the typing path."""

import sqlite3
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from fieldlog.model.errors import FieldlogError
from fieldlog.store import file
from fieldlog.store.backups import back_up
from fieldlog.store.copier import Copier
from fieldlog.store.log import Log
from fieldlog.store.records import LOG_RECORD

_TRACK_SECONDS = 30  # track points wait for company, to spare the memory card
_FIRST_BACKUP_SECONDS, _BACKUP_SECONDS = 60, 600


class Saver(Copier):
    def __init__(self, path: Path, log: Log, changed: Callable[[], None]) -> None:
        super().__init__(log, changed)
        self.path = path.absolute()  # its thread can outlast a change of the working folder
        self.done = self._backed_up = len(log.lines)
        self.state: file.State = {}  # replace it whole; the thread reads it
        self._saved_state = self.state
        self._left_as, self._folder = self._signature(), _identity(path.parent)
        self._connection: sqlite3.Connection | None = None
        self._in_doubt = False
        self._last_write = time.monotonic()
        self._backup_due = time.monotonic() + _FIRST_BACKUP_SECONDS

    @property
    def has_it_all(self) -> bool:
        return not (self.behind or self.problem) and self.state == self._saved_state

    def _run(self) -> None:
        super()._run()
        if not self.behind:
            self._back_up()

    def _copy(self, asked: bool) -> None:
        now, state = time.monotonic(), self.state
        if self._signature() != self._left_as:  # deleted, replaced, or gone with its disk
            self._forget()
        due = asked or now - self._last_write > _TRACK_SECONDS
        if self._in_doubt or (due and (self.behind or state != self._saved_state)):
            self._write(state)
            self._last_write = now
        elif now > self._backup_due:
            self._backup_due = now + _BACKUP_SECONDS
            threading.Thread(target=self._back_up, daemon=True, name="Backup").start()

    def _write(self, state: file.State) -> None:
        count = len(self.log.lines)
        if not self.path.exists():
            # Where a disk was mounted there is still a folder, and a log made there would vanish again.
            if _identity(self.path.parent) != self._folder:
                raise FieldlogError("the log's disk is not there")
            self.done = 0
            file.write_whole(self.path, [], {})
        connection = self._connection = self._connection or file.connect(self.path)
        before, folder = self._signature(), _identity(self.path.parent)
        if self._in_doubt:  # a commit that reported failure may have happened all the same
            stored = set(file.stored_lines(connection))
            if stored and stored.isdisjoint(line for line in self.log.lines if line.startswith(LOG_RECORD)):
                raise FieldlogError("another log has taken its name")
            lines = [line for line in self.log.lines[:count] if line not in stored]
        else:
            lines = self.log.lines[self.done : count]
        file.append(connection, lines, state if self._in_doubt or state != self._saved_state else {})
        # What is under that name now may not be what was written to, and must not be taken for it.
        if not (before and (after := self._signature()) and after[0] == before[0]):
            raise FieldlogError("the log went as it was being written")
        self._left_as, self._folder = after, folder
        self.done, self._saved_state, self._in_doubt = count, state, False

    def _signature(self) -> tuple[int, int, int] | None:
        """Which file it is, and how it stands."""
        with suppress(OSError):
            status = self.path.stat()
            return status.st_ino, status.st_size, status.st_mtime_ns
        return None

    def _forget(self) -> None:
        self._in_doubt = True
        if self._connection:
            with suppress(sqlite3.Error):
                self._connection.close()
            self._connection = None

    def _back_up(self) -> None:
        state, count = self._saved_state, self.done
        if count > self._backed_up:
            with suppress(OSError, sqlite3.Error):  # a full disk is reported by the log itself
                back_up(self.path, self.log.lines[:count], state)
                self._backed_up = count


def _identity(folder: Path) -> tuple[int, int] | None:
    with suppress(OSError):
        status = folder.stat()
        return status.st_dev, status.st_ino
    return None

"""Writing the log's own file, off the typing path."""

import sqlite3
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from fieldlog.store import file
from fieldlog.store.backups import back_up
from fieldlog.store.copier import Copier
from fieldlog.store.log import Log

_TRACK_SECONDS = 30  # track points wait for company, to spare the memory card
_FIRST_BACKUP_SECONDS, _BACKUP_SECONDS = 60, 600


class Saver(Copier):
    def __init__(self, path: Path, log: Log, changed: Callable[[], None]) -> None:
        super().__init__(log, changed)
        self.path = path
        self.done = self._backed_up = len(log.lines)
        self.state: file.State = {}  # replace it whole; the thread reads it
        self._saved_state = self._backup_state = self.state
        self._connection: sqlite3.Connection | None = None
        self._in_doubt = False
        self._last_write = time.monotonic()
        self._backup_due = time.monotonic() + _FIRST_BACKUP_SECONDS

    def _run(self) -> None:
        super()._run()
        if not self.behind:
            self._back_up()

    def _copy(self, asked: bool) -> None:
        now, state = time.monotonic(), self.state
        if (self.behind or state != self._saved_state) and (asked or now - self._last_write > _TRACK_SECONDS):
            self._write(state)
            self._last_write = now
        elif now > self._backup_due:
            self._backup_due = now + _BACKUP_SECONDS
            threading.Thread(target=self._back_up, daemon=True, name="Backup").start()

    def _write(self, state: file.State) -> None:
        count = len(self.log.lines)
        if not self.path.exists():
            self._forget()
            file.write_whole(self.path, [], {})
        connection = self._connection = self._connection or file.connect(self.path)
        if self._in_doubt:  # a commit that reported failure may have happened all the same
            stored = set(file.stored_lines(connection))
            lines = [line for line in self.log.lines[:count] if line not in stored]
        else:
            lines = self.log.lines[self.done : count]
        file.append(connection, lines, state if state != self._saved_state else {})
        self.done, self._saved_state, self._in_doubt = count, state, False
        self._backup_state = state

    def _forget(self) -> None:
        self._in_doubt, self._saved_state = True, {}
        if self._connection:
            with suppress(sqlite3.Error):
                self._connection.close()
            self._connection = None

    def _back_up(self) -> None:
        state, count = self._backup_state, self.done
        if count > self._backed_up:
            with suppress(OSError, sqlite3.Error):  # a full disk is reported by the log itself
                back_up(self.path, self.log.lines[:count], state)
                self._backed_up = count

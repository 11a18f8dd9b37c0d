"""A thread that keeps one copy of a log up to date, whatever the medium does."""

import sqlite3
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Callable

from fieldlog.model.bugs import record_bug
from fieldlog.model.errors import FieldlogError, reason
from fieldlog.store.log import Log

RETRY_SECONDS = 1.0
_SLOW_SECONDS = 1.5


class Copier(ABC):
    def __init__(self, log: Log, changed: Callable[[], None]) -> None:
        self.log = log
        self.done = 0  # how many of the log's lines are synced
        self.problem = ""
        self._changed = changed
        self._wanted = threading.Event()
        self._closing = False
        self._copying_since: float | None = None
        self._thread = threading.Thread(target=self._run, daemon=True, name=type(self).__name__)

    @property
    def behind(self) -> bool:
        return self.done < len(self.log.lines)

    @property
    def slow(self) -> bool:
        began = self._copying_since
        return began is not None and time.monotonic() - began > _SLOW_SECONDS

    def start(self) -> None:
        self._wanted.set()
        self._thread.start()

    def wake(self) -> None:
        self._wanted.set()

    def close(self, patience: float = 10) -> None:
        self._closing = True
        self._wanted.set()
        if self._thread.is_alive():
            self._thread.join(patience)

    @abstractmethod
    def _copy(self, asked: bool) -> None:
        """Catch up. It is also called each second unasked, to notice a medium come or go."""

    def _forget(self) -> None:  # noqa: B027
        """Let go of the medium after a failure, or at the end."""

    def _run(self) -> None:
        last = False
        while not last:
            asked = self._wanted.wait(RETRY_SECONDS)
            self._wanted.clear()
            last, before = self._closing, (self.done, self.problem)
            self._copying_since = time.monotonic()
            try:
                self._copy(asked or last or bool(self.problem))
                self.problem = ""
            except Exception as error:
                if not isinstance(error, OSError | sqlite3.Error | FieldlogError):
                    record_bug(error)
                self.problem = reason(error)
                self._forget()
            self._copying_since = None
            if (self.done, self.problem) != before:
                self._changed()
        self._forget()

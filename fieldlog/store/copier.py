"""A thread that keeps one copy of a log up to date, whatever the medium does."""

import sqlite3
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Callable

from fieldlog.model.bugs import record_bug
from fieldlog.model.errors import FieldlogError
from fieldlog.store.file import in_plain_words
from fieldlog.store.log import Log

RETRY_SECONDS = 1.0
_SLOW_SECONDS, _STALLED_SECONDS = 1.5, 10


class Copier(ABC):
    def __init__(self, log: Log, changed: Callable[[], None]) -> None:
        self.log = log
        self.done = 0  # how many of the log's lines are synced
        self.problem = ""
        self.given_up = False  # by whoever was waiting for it to end
        self._refused = 0  # how many lines the log had when the last attempt that failed began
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
        return self._copying_for > _SLOW_SECONDS

    @property
    def trouble(self) -> str:
        """Why it is no use waiting for this copy."""
        return self.problem or ("the disk is not answering" if self._copying_for > _STALLED_SECONDS else "")

    @property
    def failing(self) -> bool:
        return bool(self.problem) or self.slow or self.given_up

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    def has_refused(self, lines: int) -> bool:
        """An earlier failure does not count: the medium may be back."""
        return self._copying_for > _STALLED_SECONDS or (bool(self.problem) and self._refused >= lines)

    def start(self) -> None:
        """If it has started already, this only wakes it."""
        self._wanted.set()
        if not self._thread.ident:
            self._thread.start()

    def wake(self) -> None:
        self._wanted.set()

    def finish(self) -> None:
        """Catch up once more, and end."""
        self._closing = True
        self._wanted.set()

    def wait(self, patience: float | None) -> None:
        if self.running:
            self._thread.join(patience)

    @property
    def _copying_for(self) -> float:
        began = self._copying_since
        return 0 if began is None else time.monotonic() - began

    @abstractmethod
    def _copy(self, asked: bool) -> None:
        """Catch up. It is also called each second unasked, to notice a medium come or go."""

    def _forget(self) -> None:  # noqa: B027
        """Let go of the medium after a failure, or at the end."""

    def _run(self) -> None:
        last = False
        while not last:
            # A request that comes just after the wait has timed out must stay for the next round.
            if asked := self._wanted.wait(RETRY_SECONDS):
                self._wanted.clear()
            last, count = self._closing, len(self.log.lines)
            before = self.done, self.problem, self._refused
            self._copying_since = time.monotonic()
            try:
                self._copy(asked or last or bool(self.problem))
                self.problem = ""
            except Exception as error:
                if not isinstance(error, OSError | sqlite3.Error | FieldlogError):
                    record_bug(error)
                self.problem, self._refused = in_plain_words(error), count
                self._forget()
            self._copying_since = None
            if (self.done, self.problem, self._refused) != before:
                self._changed()
        self._forget()

"""A log that has been left, and is being saved without holding up the keys."""

import threading
from contextlib import ExitStack

from fieldlog.station.diagnostics import Diagnostics
from fieldlog.station.logbook import unsaved
from fieldlog.station.logbook.live_log import LiveLog

_LOOK_SECONDS = 0.2


class ClosingLog:
    """It goes on trying for as long as the program runs."""

    def __init__(self, logbook: LiveLog, diagnostics: Diagnostics, lock: ExitStack) -> None:
        self.logbook = logbook
        self._diagnostics, self._lock = diagnostics, lock
        self._given_up, self._closed = threading.Event(), threading.Event()
        self._thread = threading.Thread(target=self._run, daemon=True, name="Closing")
        self._thread.start()

    def let_go(self, patience: float) -> bool:
        """Whether it can be opened again with nothing lost."""
        if self.logbook.copies.holding(len(self.logbook.log.lines)) and self.logbook.saver.problem:
            self.give_up()
        self._thread.join(patience)
        return not self._thread.is_alive()

    def give_up(self) -> None:
        self._given_up.set()

    def farewells(self) -> list[str]:
        """After `give_up`, it waits for as long as the copies are given."""
        self._closed.wait()
        return unsaved.after_closing(self.logbook)

    def _run(self) -> None:
        logbook = self.logbook
        with self._lock:
            try:
                while logbook.unsaved_changes() and not self._given_up.wait(_LOOK_SECONDS):
                    logbook.copies.watch()
                logbook.copies.close()
                self._diagnostics.note("stop", " ".join(unsaved.after_closing(logbook)) or "all saved")
                self._diagnostics.close()
                if not logbook.saver.running:
                    self._lock.close()
            finally:
                self._closed.set()
            logbook.saver.wait(None)  # a write that has stalled may yet happen, so the lock is kept

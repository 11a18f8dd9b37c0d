"""A log that has been left, and is being saved without holding up the keys."""

import threading
from contextlib import ExitStack

from fieldlog.station.diagnostics import Diagnostics
from fieldlog.station.logbook import unsaved
from fieldlog.station.logbook.live_log import LiveLog

_LOOK_SECONDS = 0.2


class ClosingLog:
    """It goes on trying for as long as the program runs."""

    def __init__(self, book: LiveLog, diagnostics: Diagnostics, lock: ExitStack) -> None:
        self.book = book
        self._diagnostics, self._lock = diagnostics, lock
        self._given_up, self._closed = threading.Event(), threading.Event()
        self._thread = threading.Thread(target=self._run, daemon=True, name="Closing")
        self._thread.start()

    def let_go(self, patience: float) -> bool:
        """Whether it can be opened again with nothing lost."""
        if self.book.copies.holding(len(self.book.log.lines)) and self.book.saver.problem:
            self.give_up()
        self._thread.join(patience)
        return not self._thread.is_alive()

    def give_up(self) -> None:
        self._given_up.set()

    def farewells(self) -> list[str]:
        """After `give_up`, it waits for as long as the copies are given."""
        self._closed.wait()
        return unsaved.after_closing(self.book)

    def _run(self) -> None:
        book = self.book
        with self._lock:
            try:
                while book.unsaved_changes() and not self._given_up.wait(_LOOK_SECONDS):
                    book.copies.watch()
                book.copies.close()
                self._diagnostics.note("stop", " ".join(unsaved.after_closing(book)) or "all saved")
                self._diagnostics.close()
                if not book.saver.running:
                    self._lock.close()
            finally:
                self._closed.set()
            book.saver.wait(None)  # a write that has stalled may yet happen, so the lock is kept

"""A log that has been left, and is being saved without holding up the keys."""

import threading
from collections.abc import Callable
from contextlib import ExitStack

from fieldlog.model.bugs import record_bug
from fieldlog.station.station import Station


class ClosingLog:
    def __init__(self, station: Station, lock: ExitStack, wake: Callable[[], None]) -> None:
        self.path = station.book.path.resolve()
        self._farewells: list[str] = []
        self._told = False
        self._settled = threading.Event()
        self._thread = threading.Thread(
            target=self._run, args=(station, lock, wake), daemon=True, name="Closing"
        )
        self._thread.start()

    def let_go(self, patience: float) -> bool:
        """Whether it can be opened again."""
        self._thread.join(patience)
        return not self._thread.is_alive()

    def take_news(self) -> str:
        """Once, if anything was left unsaved."""
        if self._told or not self._settled.is_set():
            return ""
        self._told = True
        return " ".join(self._farewells[:2]).replace("Write these down:", "They are listed when you quit.")

    def farewells(self) -> list[str]:
        """It waits for as long as the copies are given."""
        self._settled.wait()
        return self._farewells

    def _run(self, station: Station, lock: ExitStack, wake: Callable[[], None]) -> None:
        with lock:
            try:
                self._farewells = station.finish_saving()
            except Exception as error:
                record_bug(error)
            if not station.book.saver.running:
                lock.close()
            self._settled.set()
            wake()
            station.book.saver.wait(None)  # a write that has stalled may yet happen, so the lock is kept

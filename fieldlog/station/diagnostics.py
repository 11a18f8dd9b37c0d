"""A small record of what happened, so that a fault in the field can be explained afterwards."""

import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from fieldlog.model.folders import data_folder
from fieldlog.model.text import one_line

MOST_BYTES = 1_000_000  # in the file, and as many again in the one before it
_MOST_WAITING, _LONGEST_LINE = 2000, 300
_GATHER_SECONDS = 2


def diagnostics_file() -> Path:
    return data_folder() / "events.txt"


class Diagnostics:
    """Not the logging package, which takes its handlers' locks at exit and would hang on a stalled disk."""

    def __init__(self, path: Path | None, now: Callable[[], datetime]) -> None:
        """With no path, nothing is kept."""
        self._path, self._now = path, now
        self._waiting: deque[str] = deque(maxlen=_MOST_WAITING)
        self._states: dict[str, str] = {}
        self._wanted, self._closing = threading.Event(), threading.Event()
        self._thread = threading.Thread(target=self._run, args=(path,), daemon=True, name="Diagnostics")

    def note(self, subject: str, text: str) -> None:
        if self._path:
            self._waiting.append(
                f"{self._now():%Y-%m-%d %H:%M:%S}Z {subject:<9}{one_line(text[:_LONGEST_LINE])}\n"
            )
            self._wanted.set()

    def note_change(self, subject: str, state: str, detail: str = "") -> None:
        if self._states.get(subject) != state:
            self._states[subject] = state
            self.note(subject, state + detail)

    def start(self) -> None:
        if self._path:
            self._thread.start()

    def close(self) -> None:
        self._closing.set()
        self._wanted.set()
        if self._thread.is_alive():
            self._thread.join(1)

    def _run(self, path: Path) -> None:
        last = False
        while not last:
            self._wanted.wait()
            last = self._closing.wait(_GATHER_SECONDS)
            self._wanted.clear()
            if self._closing.is_set():
                self._wanted.set()
            with suppress(OSError):  # the lines wait for the next try
                self._write(path)

    def _write(self, path: Path) -> None:
        """It is never synced: that would wear the card, and hold up the log's own writes."""
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > MOST_BYTES:
            path.replace(path.with_name(f"{path.stem}-older{path.suffix}"))
        with path.open("a", encoding="utf-8", errors="replace") as file:
            file.write("".join(self._waiting.popleft() for _ in range(len(self._waiting))))

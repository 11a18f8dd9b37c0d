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


def diagnostics_files(mirror: str) -> list[Path]:
    """The first, unless it cannot be written: a card that has failed is when the record is most wanted."""
    return [data_folder() / "events.txt", *([Path(mirror).expanduser() / "events.txt"] if mirror else [])]


class Diagnostics:
    """Not the logging package, which takes its handlers' locks at exit and would hang on a stalled disk."""

    def __init__(self, paths: Callable[[], list[Path]], now: Callable[[], datetime]) -> None:
        """With no paths, nothing is kept."""
        self._paths, self._now = paths, now
        self._waiting: deque[str] = deque(maxlen=_MOST_WAITING)
        self._states: dict[str, str] = {}
        self._wanted, self._closing = threading.Event(), threading.Event()
        self._thread = threading.Thread(target=self._run, daemon=True, name="Diagnostics")

    def note(self, subject: str, text: str) -> None:
        self._waiting.append(
            f"{self._now():%Y-%m-%d %H:%M:%S}Z {subject:<9}{one_line(text[:_LONGEST_LINE])}\n"
        )
        self._wanted.set()

    def note_change(self, subject: str, state: str, detail: str = "") -> None:
        if self._states.get(subject) != state:
            self._states[subject] = state
            self.note(subject, state + detail)

    def start(self) -> None:
        self._thread.start()

    def close(self) -> None:
        self._closing.set()
        self._wanted.set()
        if self._thread.is_alive():
            self._thread.join(1)

    def _run(self) -> None:
        last, lines = False, list[str]()
        while not last:
            self._wanted.wait()
            last = self._closing.wait(_GATHER_SECONDS)
            self._wanted.clear()
            if self._closing.is_set():
                self._wanted.set()
            lines = [*lines, *(self._waiting.popleft() for _ in range(len(self._waiting)))][-_MOST_WAITING:]
            for at, path in enumerate(self._paths()):
                with suppress(OSError):  # the lines wait for the next try
                    if not at:  # a stick's folder is never made
                        path.parent.mkdir(parents=True, exist_ok=True)
                    self._write(path, lines)
                    lines = []
                    break

    def _write(self, path: Path, lines: list[str]) -> None:
        """It is never synced: that would wear the card, and hold up the log's own writes."""
        if path.exists() and path.stat().st_size > MOST_BYTES:
            path.replace(path.with_name(f"{path.stem}-older{path.suffix}"))
        with path.open("a", encoding="utf-8", errors="replace") as file:
            file.write("".join(lines))

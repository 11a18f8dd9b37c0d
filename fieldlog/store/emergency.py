"""Copies of a log wherever they will go, kept only while its own disk fails."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

from fieldlog.model.text import file_name
from fieldlog.store.mirror import SUFFIX, TextCopy
from fieldlog.store.records import lines_in
from fieldlog.store.saver import Saver

_ENDING = f"-unsaved{SUFFIX}"


def emergency_folders() -> list[Path]:
    """Found without trying a write, so that a later run looks in the same places."""
    named = next(filter(None, map(os.environ.get, ("TMPDIR", "TEMP", "TMP"))), None)
    folders = [Path(named)] if named else [Path("/var/tmp"), Path("/tmp")]
    with suppress(RuntimeError):
        folders.insert(0, Path.home())
    return list(dict.fromkeys(folders))


def emergency_copies_of(log_path: Path) -> Iterator[Path]:
    for folder in emergency_folders():
        yield from filter(_is_ours, sorted(folder.glob(f"{file_name(log_path.stem)}-{'?' * 8}{_ENDING}")))


def _is_ours(path: Path) -> bool:
    """Anyone can leave a file in a temporary folder."""
    with suppress(OSError):
        return not path.is_symlink() and (sys.platform == "win32" or path.stat().st_uid == os.geteuid())
    return False


class EmergencyCopy(TextCopy):
    """Like the mirror it only appends, so one run cannot undo another's. It goes once the log has it all."""

    def __init__(self, folder: Path, saver: Saver, changed: Callable[[], None]) -> None:
        log = saver.log
        super().__init__(folder / f"{file_name(saver.path.stem)}-{log.id[:8]}{_ENDING}", log, changed)
        self._saver = saver
        self._holds = 0  # how many of the log's lines must be saved before the file may go

    def take_back(self) -> None:
        """Before any thread starts: add to the log what an earlier run left here."""
        with suppress(OSError):
            if _is_ours(self.path):
                held, there = set(self.log.lines), dict.fromkeys(lines_in(self.path.read_bytes()))
                self.log.extend(line for line in there if line not in held)
                self._holds = len(self.log.lines)
                self.done = self._holds if held <= there.keys() else 0

    @property
    def in_use(self) -> bool:
        return bool(self._holds)

    def _copy(self, asked: bool) -> None:
        if self._saver.failing and self._saver.behind:
            super()._copy(asked=True)
            self._holds = self.done
        elif self._holds and self._saver.done >= self._holds:
            if not self._only_here - set(self.log.lines):
                self.path.unlink(missing_ok=True)
            self._holds = self.done = 0
            self._forget()

    def _open(self, name: str, flags: int) -> int:
        if os.path.lexists(name) and not _is_ours(self.path):
            raise PermissionError(f"{name} is somebody else's")
        return os.open(name, flags | getattr(os, "O_NOFOLLOW", 0), 0o600)

"""Copies of a log wherever they will go, kept only while its own disk fails."""

import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from fieldlog.model.text import file_name
from fieldlog.store.file import State
from fieldlog.store.home import former_names, name_of_copies
from fieldlog.store.log import Log, readable
from fieldlog.store.mirror import SUFFIX, TextCopy
from fieldlog.store.records import STATE_RECORD, lines_in, to_line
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
        yield from filter(
            _is_ours, sorted(folder.glob(f"{file_name(log_path.resolve().stem)}-{'?' * 8}{_ENDING}"))
        )


def _is_ours(path: Path) -> bool:
    """Anyone can leave a file in a temporary folder."""
    with suppress(OSError):
        return not path.is_symlink() and (sys.platform == "win32" or path.stat().st_uid == os.geteuid())
    return False


def split_off_state(lines: Iterable[str]) -> tuple[list[str], State]:
    """The log's own records, and the last state among them."""
    lines = list(lines)
    states = [line for line in lines if line.startswith(STATE_RECORD)]
    records = [line for line in lines if not line.startswith(STATE_RECORD)]
    return records, json.loads(states[-1])["state"] if states else {}


def newest(*states: State) -> State:
    """Each counts the saves that led to it. Of equals, the first."""
    return max(states, key=lambda state: (bool(state), state.get("saves", 0)), default={})


def with_emergency_copies(path: Path, log: Log, state: State) -> State:
    """Add to the log whatever a run could only put in those. It gives the newest state."""
    for copy in emergency_paths([name_of_copies(path, log.id), *former_names(path, log.id, state)]):
        with suppress(OSError):
            if _is_ours(copy):
                records, saved = split_off_state(lines_in(copy.read_bytes()))
                log.take(readable(line for line in records if line not in log))
                state = newest(state, saved)
    return state


def emergency_paths(names: Iterable[str]) -> list[Path]:
    return [folder / f"{name}{_ENDING}" for name in names for folder in emergency_folders()]


class EmergencyCopy(TextCopy):
    """Like the mirror it only appends, so one run cannot undo another's. It goes once the log has it all."""

    def __init__(
        self, path: Path, saver: Saver, changed: Callable[[], None], is_former: bool = False
    ) -> None:
        """What an earlier run left in it must be in the log already. A former one is never written."""
        super().__init__(path, saver.log, changed)
        self.in_use = _is_ours(self.path)
        self.state: State = {}  # the last that it has taken
        self._saver, self._is_former = saver, is_former
        with suppress(OSError):
            if self.in_use and set(self.log.lines) <= set(lines_in(self.path.read_bytes())):
                self.done = len(self.log.lines)

    @property
    def is_needed(self) -> bool:
        return self._saver.failing and not (self._saver.has_it_all or self._is_former)

    def _copy(self, asked: bool) -> None:
        if self.is_needed:
            state, self.in_use = self._saver.state, True
            super()._copy(asked=True)
            if state != self.state:
                self._append([to_line("state", state=state)])
                self.state = state
        elif self.in_use and self._saver.has_it_all:
            there, _ = split_off_state(lines_in(self.path.read_bytes())) if _is_ours(self.path) else ([], {})
            if _is_ours(self.path) and set(there) <= set(self.log.lines[: self._saver.done]):
                self.path.unlink()
            self.in_use, self.done, self.state = False, 0, {}
            self._forget()

    def _open(self, name: str, flags: int) -> int:
        if os.path.lexists(name) and not _is_ours(self.path):
            raise PermissionError(f"{name} is somebody else's")
        return os.open(name, flags | getattr(os, "O_NOFOLLOW", 0), 0o600)

"""The plain-text copy of a log on a second medium."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from fieldlog.model.errors import FieldlogError
from fieldlog.model.files import sync_folder
from fieldlog.model.text import file_name
from fieldlog.store.copier import Copier
from fieldlog.store.log import Log
from fieldlog.store.records import is_change, lines_in

SUFFIX = ".mirror.txt"


def mirrors_of(log_path: Path, folder: Path) -> list[Path]:
    """Of any log of that name."""
    return sorted(folder.glob(f"{file_name(log_path.resolve().stem)}-{'?' * 8}{SUFFIX}"))


def mirrors_with(log_id: str, folder: Path) -> Iterator[Path]:
    """Of that log, whatever it was called."""
    for path in sorted(folder.glob(f"*{SUFFIX}")):
        with suppress(OSError), path.open("rb") as file:
            if f'"id":"{log_id}"'.encode() in file.read(1000):
                yield path


def only_on_the_mirror(log: Log, folder: Path, names: Iterable[str]) -> int:
    """How many changes it has that the log lacks."""
    there: set[str] = set()
    for name in names:
        with suppress(OSError):
            there.update(lines_in((folder / f"{name}{SUFFIX}").read_bytes()))
    return sum(is_change(line) and line not in log for line in there)


class TextCopy(Copier):
    """It only ever appends."""

    def __init__(self, path: Path, log: Log, changed: Callable[[], None]) -> None:
        super().__init__(log, changed)
        self.path = path
        self._size: int | None = None
        self._only_here: set[str] = set()  # records that it had and the log lacked

    def _copy(self, asked: bool) -> None:
        folder = self.path.parent
        # Making the folder would put the copy on the log's own disk whenever the stick is out.
        if not folder.is_dir():
            raise FieldlogError(f"the folder {folder} is not there")
        if not self.path.exists() or self.path.stat().st_size != self._size:
            self._compare()
        elif asked and self.behind:
            count = len(self.log.lines)
            self._append([line for line in self.log.lines[self.done : count] if line not in self._only_here])
            self.done = count

    def _compare(self) -> None:
        content = self.path.read_bytes() if self.path.exists() else b""
        there, ours = dict.fromkeys(lines_in(content)), self.log.lines[:]
        self._only_here = there.keys() - set(ours)
        # Before the write, since a medium that has gone read-only can still give back what it has.
        missing = [line for line in ours if line not in there]
        self._compared([line for line in there if line in self._only_here], missing)
        torn = [""] if content and not content.endswith(b"\n") else []
        self._append(torn + missing)
        sync_folder(self.path.parent)
        self.done = len(ours)

    def _compared(self, only_here: list[str], missing: list[str]) -> None:
        pass

    def _append(self, lines: list[str]) -> None:
        # Opened afresh each time: a handle would outlive a stick that was pulled and put back.
        with open(self.path, "ab", opener=self._open) as file:
            file.write("".join(f"{line}\n" for line in lines).encode())
            file.flush()
            os.fsync(file.fileno())
            self._size = file.tell()

    def _open(self, name: str, flags: int) -> int:
        return os.open(name, flags, 0o666)

    def _forget(self) -> None:
        self._size = None


class Mirror(TextCopy):
    """Records that it has and the log lacks are handed to `found`, with whether they are the newest."""

    def __init__(
        self,
        folder: Path,
        names: Sequence[str],
        log_path: Path,
        log: Log,
        changed: Callable[[], None],
        found: Callable[[list[str], bool], None],
    ) -> None:
        """It writes under the first of the names, and reads under them all."""
        own, *self._former = (folder / f"{name}{SUFFIX}" for name in names)
        super().__init__(own, log, changed)
        self.on_same_disk = False
        self._log_path = log_path
        self._found = found

    def _compared(self, only_here: list[str], missing: list[str]) -> None:
        former = [line for path in self._former if path.exists() for line in lines_in(path.read_bytes())]
        if found := [line for line in dict.fromkeys([*former, *only_here]) if line not in self.log]:
            # It had caught up before it took these, so any change that it lacks was made after them.
            self._found(found, not any(map(is_change, set(missing) - set(former))))
        with suppress(OSError):
            self.on_same_disk = self.path.parent.stat().st_dev == self._log_path.stat().st_dev

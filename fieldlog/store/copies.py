"""Every copy of an open log, and how far each can be trusted."""

import time
from collections.abc import Callable
from pathlib import Path

from fieldlog.store.editing import opened_for_writing
from fieldlog.store.emergency import EmergencyCopy, emergency_paths
from fieldlog.store.file import State
from fieldlog.store.home import former_names, name_of_copies
from fieldlog.store.log import Log
from fieldlog.store.mirror import Mirror, TextCopy
from fieldlog.store.saver import Saver

_DISK_PATIENCE_SECONDS, _OTHERS_PATIENCE_SECONDS = 4, 3


class Copies:
    def __init__(self, path: Path, log: Log, state: State, changed: Callable[[], None]) -> None:
        """It adds to the log whatever an earlier run could only put in an emergency copy."""
        self.saver = Saver(path, log, changed)
        self.mirror: Mirror | None = None
        self._names = [name_of_copies(path, log.id), *former_names(path, log.id, state)]
        self.opening_state = opened_for_writing(path, log, state)
        self.emergency = [
            EmergencyCopy(each, self.saver, changed) for each in emergency_paths(self._names[:1])
        ]
        self._former = [
            EmergencyCopy(each, self.saver, changed, is_former=True)
            for each in emergency_paths(self._names[1:])
        ]
        self._log, self._changed = log, changed

    def mirror_to(self, folder: Path | None, found: Callable[[list[str], bool], None]) -> None:
        if self.mirror:
            self.mirror.finish()
        self.mirror = (
            Mirror(folder, self._names, self.saver.path, self._log, self._changed, found) if folder else None
        )
        if self.mirror:
            self.mirror.start()

    def wake(self) -> None:
        self.saver.wake()
        if self.mirror:
            self.mirror.wake()
        self.watch()

    def watch(self) -> None:
        """The emergency copies have no threads until they are needed."""
        for copy in (*self.emergency, *self._former):
            if copy.is_needed or copy.in_use:
                copy.start()

    def may_show(self, lines: int) -> bool:
        """Whether that much of the log is synced somewhere, or else there is nowhere left to wait for."""
        if self.saver.done >= lines:
            return True
        hopeless = all(copy.has_refused(lines) for copy in (self.saver, *self._others))
        return bool(self.saver.trouble) and (hopeless or bool(self.holding(lines)))

    def holding(self, lines: int) -> list[TextCopy]:
        """The copies, other than the log's own file, that have that much."""
        return [copy for copy in self._others if copy.done >= lines]

    @property
    def working(self) -> list[TextCopy]:
        return [copy for copy in self._others if not copy.trouble]

    def close(self) -> None:
        """It waits for a few seconds at most, whatever the media do."""
        self.saver.finish()
        self.saver.wait(_DISK_PATIENCE_SECONDS)
        self.saver.given_up = True
        self.watch()
        deadline = time.monotonic() + _OTHERS_PATIENCE_SECONDS
        for copy in (*self._others, *self._former):
            copy.finish()
        for copy in self._others:
            copy.wait(max(0, deadline - time.monotonic()))

    @property
    def _others(self) -> list[TextCopy]:
        return [*filter(None, [self.mirror]), *self.emergency]

"""Records from other positions, taken a few at a time so that a spare can type while it fills."""

from collections import deque
from collections.abc import Callable

from fieldlog.station.jobs import JobQueue
from fieldlog.store.log import Parsed

_AT_ONCE = 150


class IncomingRecords:
    def __init__(self, jobs: JobQueue, take: Callable[[list[Parsed]], None]) -> None:
        self._jobs, self._take = jobs, take
        self._waiting: deque[Parsed] = deque()
        self._due = False

    def add(self, records: list[Parsed]) -> None:
        """From any thread."""
        self._waiting.extend(records)
        self._ask_for_a_turn()

    def _ask_for_a_turn(self) -> None:
        if self._waiting and not self._due:
            self._due = True
            self._jobs.post(self._take_some)

    def _take_some(self) -> None:
        some = [self._waiting.popleft() for _ in range(min(len(self._waiting), _AT_ONCE))]
        self._due = False
        self._ask_for_a_turn()
        self._take(some)

"""How other threads reach the station, which is only ever touched from one."""

import threading
from collections import deque
from collections.abc import Callable

from fieldlog.model.bugs import record_bug
from fieldlog.model.errors import FieldlogError

Job = Callable[[], None]


class JobQueue:
    def __init__(self, complain: Callable[[str], None], wake: Job) -> None:
        """`wake` asks the station's thread to call `drain`."""
        self.wake = wake
        self._complain = complain
        self._jobs: deque[Job] = deque()

    def post(self, job: Job) -> None:
        self._jobs.append(job)
        self.wake()

    def drain(self) -> None:
        """Jobs that these jobs post wait for the next call, so that keys get in between."""
        for _ in range(len(self._jobs)):
            self.attempt(self._jobs.popleft())

    def attempt(self, job: Job) -> None:
        """Whatever goes wrong, the entry line stays up."""
        try:
            job()
        except FieldlogError as error:
            self._complain(str(error))
        except Exception as error:
            record_bug(error)

    def in_background(self, job: Job) -> None:
        def run() -> None:
            try:
                job()
            except Exception as error:
                failure = error
                self.post(lambda: _throw(failure))

        threading.Thread(target=run, daemon=True, name="Background").start()


def _throw(error: Exception) -> None:
    raise error

"""A thread that keeps one device connected for ever."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from fieldlog.model.bugs import bug_file, record_bug
from fieldlog.model.errors import FieldlogError, reason
from fieldlog.model.fix import Fix

if TYPE_CHECKING:
    from fieldlog.devices.wsjtx.messages import LoggedQso

RETRY_SECONDS = 1.0


class DeviceError(FieldlogError):
    """The device is absent, or is not answering properly."""


class RefusedError(DeviceError):
    """The device is there, and said no."""


@dataclass(frozen=True, slots=True)
class DeviceEvents:
    """Whom a device tells what has happened. Each is called on the device's own thread."""

    changed: Callable[[], None] = lambda: None
    refused: Callable[[str], None] = lambda why: None
    got_fix: Callable[[Fix], None] = lambda fix: None
    logged_qso: Callable[["LoggedQso"], None] = lambda qso: None


UNHEARD = DeviceEvents()


class Link(ABC):
    def __init__(self, events: DeviceEvents = UNHEARD) -> None:
        self._events = events
        self._problem = ""
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._run, daemon=True, name=type(self).__name__)

    @property
    def problem(self) -> str:
        """What is wrong and what to do about it; empty when nothing is known to be."""
        return self._problem

    def start(self) -> None:
        self._thread.start()

    def close(self) -> None:
        self._closing.set()
        self._wake()
        if self._thread.is_alive():
            self._thread.join(3)

    @abstractmethod
    def _session(self) -> None:
        """Connect, and serve until closing or until the device fails."""

    def _wake(self) -> None:  # noqa: B027
        """End a wait early."""

    def _retry_seconds(self) -> float:
        return RETRY_SECONDS

    def _report(self, problem: str) -> None:
        if problem != self._problem:
            self._problem = problem
            self._events.changed()

    def _run(self) -> None:
        while not self._closing.is_set():
            try:
                self._session()
            except FieldlogError as error:
                self._report(str(error))
            except OSError as error:
                self._report(f"The connection was lost ({reason(error)}); check the cable.")
            except Exception as error:
                record_bug(error)
                self._report(f"An internal error is recorded in {bug_file()}; please report it.")
            self._closing.wait(self._retry_seconds())

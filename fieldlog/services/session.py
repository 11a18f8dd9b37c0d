"""One run of the program: the log that is open, and those that were and are still being saved."""

from contextlib import ExitStack
from pathlib import Path

from fieldlog.model.errors import FieldlogError
from fieldlog.services.closing import ClosingLog
from fieldlog.settings.preferences import Preferences
from fieldlog.station.assembly import MakeEquipment
from fieldlog.station.jobs import Job
from fieldlog.station.location.clock import Clock
from fieldlog.station.logbook.unsaved import before_leaving
from fieldlog.station.station import Station
from fieldlog.store.lock import locked

_REOPEN_SECONDS = 0.5


class Session:
    station: Station  # from the opening of the first log

    def __init__(self, preferences: Preferences, clock: Clock, equipment: MakeEquipment, wake: Job) -> None:
        """`wake` asks for a call of `update`, from any thread."""
        self.preferences, self.clock = preferences, clock
        self.has_log = False
        self.farewells: list[str] = []  # to print once the terminal is back
        self._equipment, self._wake = equipment, wake
        self._started = False
        self._lock = ExitStack()
        self._closing: list[ClosingLog] = []

    def open_log(self, path: Path) -> None:
        """If the new log will not open, the old one stays."""
        for closing in [each for each in self._closing if each.logbook.path.resolve() == path.resolve()]:
            if not closing.let_go(_REOPEN_SECONDS):
                raise FieldlogError(
                    f"{path.name} is still being saved; try again when its disk has answered."
                )
            self._closing.remove(closing)
        with ExitStack() as lock:
            lock.enter_context(locked(path))
            # The flags were for the log that the program began with.
            told = not self._started and bool(self.preferences.flags.keys() & {"listen", "peer"})
            station = Station(path, self.preferences, self.clock, self._wake, self._left_unsaved, told)
            self._close_log()
            self._lock = lock.pop_all()
        self.station, self.has_log = station, True
        if self._started:
            station.start(self._equipment)

    def begin(self) -> None:
        """Start the devices. It is left until the screen is up."""
        self._started = True
        if self.has_log:
            self.station.start(self._equipment)

    def take_jobs(self) -> None:
        """The quick part of `update`: what other threads have reported."""
        if self.has_log and self._started:
            self.station.jobs.drain()

    def update(self) -> None:
        if self.has_log and self._started:
            self.station.update()

    @property
    def has_work(self) -> bool:
        return self.has_log and self.station.logbook.rescoring

    def work(self) -> None:
        """A millisecond or so of what is too slow to do between two keys."""
        if self.has_log:
            self.station.jobs.attempt(self.station.logbook.rescore_a_little)

    @property
    def saving(self) -> bool:
        return self.has_log and self.station.logbook.saving

    def take_bell(self) -> bool:
        return self.has_log and self.station.notices.take_bell()

    def unsaved(self) -> str:
        """What to say before quitting; nothing if every log is saved."""
        return " ".join(filter(None, [before_leaving(self.station.logbook), *self._left_unsaved()]))

    def close(self) -> None:
        if self.has_log:
            self._close_log()
            self.station.positions.wait_until_left()
            self.station.broadcasts.wait_until_sent()
        for closing in self._closing:
            closing.give_up()
        while self._closing:
            self.farewells += self._closing.pop(0).farewells()
        self.preferences.finish_saving()

    def _close_log(self) -> None:
        """It does not wait for the disk."""
        if self.has_log:
            self.has_log = False
            try:
                self.station.stop()
            finally:
                self._closing.append(ClosingLog(self.station.logbook, self.station.diagnostics, self._lock))

    def _left_unsaved(self) -> list[str]:
        """Of the logs that were open before this one."""
        left = (each.logbook for each in self._closing)
        failing = [logbook for logbook in left if logbook.saver.failing and logbook.unsaved_changes()]
        return [f"{logbook.path.name}: {before_leaving(logbook)}" for logbook in failing]

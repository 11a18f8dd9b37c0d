"""Turning N1MM+'s broadcasts on and off, as the settings say."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from fieldlog.devices.specs import Spec, parse_broadcasts
from fieldlog.model.late_imports import LATE_IMPORTS
from fieldlog.settings.preferences import Preferences
from fieldlog.station.equipment import Devices
from fieldlog.station.logbook.context import QsoContext
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.notices import Alarm, Note
from fieldlog.station.radio.transmitter import Transmitter

if TYPE_CHECKING:
    from fieldlog.station.spotting.broadcasting import Broadcasting

_LEAVING_SECONDS = 1.5


class Broadcasts:
    """Until an address is set it has no thread and no socket, and the rest is not imported."""

    def __init__(
        self,
        logbook: LiveLog,
        context: QsoContext,
        devices: Devices,
        transmitter: Transmitter,
        preferences: Preferences,
        steady: Callable[[], float],
        position_name: Callable[[], str],
    ) -> None:
        self._logbook, self._preferences, self._steady = logbook, preferences, steady
        self._parts = logbook, context, devices, transmitter, preferences, position_name
        self._setting = ""
        self._running: Broadcasting | None = None
        self._stopped: Broadcasting | None = None

    @property
    def on(self) -> bool:
        return bool(self._running)

    @property
    def problem(self) -> str:
        return self._running.broadcaster.problem if self._running else ""

    @property
    def sent(self) -> int:
        """Packets of every kind, since the addresses were set."""
        return self._running.broadcaster.sent if self._running else 0

    def alarms(self) -> Iterator[Alarm]:
        if problem := self.problem:
            yield Alarm(problem, Note(problem, "warn"))

    def update(self) -> None:
        setting = self._preferences.current.broadcast
        if setting != self._setting and self._preferences.path:  # the demo's QSOs are made up
            self._setting = setting
            self._send_to(parse_broadcasts(setting))
        if self._running:
            self._running.update()

    def stop(self) -> None:
        """It does not wait."""
        running, self._running = self._running, None
        if running:
            self._stopped = running
            running.stop()

    def wait_until_sent(self) -> None:
        """After `stop`, so that the last QSO gets out before the program ends."""
        if self._stopped:
            self._stopped.broadcaster.wait(_LEAVING_SECONDS)

    def _send_to(self, addresses: list[Spec]) -> None:
        if not addresses:
            self.stop()
        elif self._running:
            self._running.send_to(addresses)
        else:
            with LATE_IMPORTS:
                from fieldlog.station.spotting.broadcasting import Broadcasting
                from fieldlog.station.spotting.descriptions import Descriptions

            self._running = Broadcasting(addresses, self._logbook, Descriptions(*self._parts), self._steady)

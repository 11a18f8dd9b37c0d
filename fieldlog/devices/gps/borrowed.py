"""Fixes from another position's GPS."""

import queue
from contextlib import suppress

from fieldlog.devices.gps.receiver import Receiver
from fieldlog.devices.link import DeviceEvents
from fieldlog.model.fix import Fix


class BorrowedReceiver(Receiver):
    def __init__(self, events: DeviceEvents) -> None:
        super().__init__(events)
        self._given: queue.Queue[tuple[str, Fix, bool] | None] = queue.Queue(maxsize=4)

    def give(self, lender: str, fix: Fix, tells_the_time: bool) -> None:
        """From any thread. It keeps to one lender for as long as that has a fix."""
        if lender == self.lender or not self.live:
            with suppress(queue.Full):
                self._given.put_nowait((lender, fix, tells_the_time))

    def close(self) -> None:
        """It holds nothing that is worth waiting for."""
        self._closing.set()
        with suppress(queue.Full):
            self._given.put_nowait(None)

    def _session(self) -> None:
        while not self._closing.is_set() and (given := self._given.get()):
            self.lender, fix, self.tells_the_time = given
            self._deliver(fix)

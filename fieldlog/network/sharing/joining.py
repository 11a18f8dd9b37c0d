"""Fetching a shared log for the first time. Nothing listens meanwhile."""

import os
import threading
import time
from collections.abc import Callable
from math import inf
from typing import TYPE_CHECKING

from fieldlog.model.errors import FieldlogError
from fieldlog.network.sharing import messages
from fieldlog.network.sharing.addresses import Address
from fieldlog.network.sharing.libraries import open_transport
from fieldlog.network.sharing.messages import OtherProtocolError, Status
from fieldlog.network.sharing.replicator import Replicator
from fieldlog.store.log import Log

if TYPE_CHECKING:
    from fieldlog.network.sharing.transport import Transport

OTHER_PROTOCOL = (
    "Another position's fieldlog shares logs in a different way; install the same release on each."
)
_FINDING_SECONDS, _STALLED_SECONDS = 10, 30
_REFUSED_SECONDS = 3  # for the right log to be found, where another has turned the code down
_HELLO_SECONDS = 0.5


class Joining:
    def __init__(self, code: str) -> None:
        self.log = Log()
        self.total = 0  # records, once a position has answered
        self._code, self._name = code, os.urandom(6).hex()
        self._replicator = Replicator(self.log, self._name, self.log.take)
        self._cancelled = threading.Event()

    def cancel(self) -> None:
        self._cancelled.set()

    def fetch(self, addresses: Callable[[], list[Address]]) -> Log:
        """It waits. More addresses may be found as it goes."""
        transport = open_transport(self._code)
        try:
            self._fetch(transport, addresses)
        finally:
            transport.close()
        return self.log

    def _fetch(self, transport: "Transport", addresses: Callable[[], list[Address]]) -> None:
        began = progress_at = time.monotonic()
        hello_at, held = -inf, 0
        while not self._cancelled.is_set():
            now = time.monotonic()
            if transport.newly_connected() or now - hello_at > _HELLO_SECONDS:
                hello_at = now
                transport.dial(addresses())
                for address in transport.dialled:
                    transport.send(address, messages.encode(Status(log="", node=self._name)))
            if self._listen(transport):
                return
            if held != len(self.log.lines):
                held, progress_at = len(self.log.lines), now
            if self.total and now - progress_at > _STALLED_SECONDS:
                raise FieldlogError(
                    "The other position stopped answering before the log was whole; try again."
                )
            all_refuse = transport.refusing and transport.refusing == transport.dialled
            if not self.total and now - began > (_REFUSED_SECONDS if all_refuse else _FINDING_SECONDS):
                raise FieldlogError(_why_not(transport))
        raise FieldlogError("Joining was cancelled.")

    def _listen(self, transport: "Transport") -> bool:
        """True once all of one position's log has come."""
        for link, _, data in transport.receive(0.1):
            try:
                message = messages.decode(data)
            except OtherProtocolError as error:
                raise FieldlogError(OTHER_PROTOCOL) from error
            except ValueError:
                continue
            if isinstance(message, Status) and not self.total:
                self.log.id, self.total = message.log, message.holds[0]
            if message.log == self.log.id:
                if answer := self._replicator.answer(message, time.monotonic()):
                    transport.send(link, messages.encode(answer))
                self._replicator.news()
                if self._replicator.has_all_of(message.node):
                    return True
        return False


def _why_not(transport: "Transport") -> str:
    if refusing := transport.refusing:
        return (
            f"That is not the join code of the log at {refusing[0]}; Positions, in its menu, shows the code."
        )
    if dialled := transport.dialled:
        return (
            f"No shared log answers at {dialled[0]}; see that it is open and shared, and past any firewall."
        )
    return "No shared log was found; give the address that Positions, in the other position's menu, shows."

"""The next serial number. None that has been on the air is used again."""

from collections.abc import Iterator, Sequence
from itertools import islice

from fieldlog.model.qso import Qso
from fieldlog.store.log import Log, Revision


class Serials:
    def __init__(self, log: Log, state: Sequence[int]) -> None:
        self._log = log
        self._set_to, self._set_after = state or (1, 0)  # by the operator, after that many QSOs
        self.next = 1
        self.recount()

    def state(self) -> list[int]:
        return [self._set_to, self._set_after]

    def set(self, number: int) -> None:
        self._set_to, self._set_after = number, len(self._log.history)
        self.recount()

    def count(self, qso: Qso) -> None:
        self.next = max(self.next, _number(qso) + 1)

    def recount(self) -> None:
        since = islice(self._log.history.values(), self._set_after, None)
        self.next = max([self._set_to, *(_number(qso) + 1 for each in since for qso in _as_sent(each))])


def _as_sent(revisions: Sequence[Revision]) -> Iterator[Qso]:
    """A number given out here went on the air, whatever it is edited to. A copied one may be a slip."""
    first, last = revisions[0].qso, revisions[-1]
    if first.is_live:
        yield first
    if not last.deleted or first.origin:
        yield last.qso


def _number(qso: Qso) -> int:
    serial = qso.sent.serial
    return int(serial) if serial.isdecimal() and len(serial) < 7 else 0

"""The next serial number: one series for all positions. None that has been on the air is used again."""

from collections.abc import Iterable
from datetime import datetime

from fieldlog.model.qso import Qso
from fieldlog.store.log import Log


class Serials:
    def __init__(self, log: Log) -> None:
        self.in_hand = 0  # held for the QSO in hand, and perhaps spoken
        self.last_keyed = self.last_logged = 0  # by this position, in this run
        self.held_by_others = self.sent_by_others = 0
        self._log, self._set = log, log.serial_set
        self._numbers: dict[str, int] = {}  # by id
        self._highest = 0
        self._left_over = 0  # it was in hand when the series began
        self.count(log.history)

    @property
    def next(self) -> int:
        taken = max(self._highest, self.held_by_others, self.sent_by_others)
        return max(taken + 1, self._set.next if self._set else 1)

    @property
    def sent_by_hand(self) -> bool:
        """Whether the last QSO's number went out some way that the program cannot see."""
        return self.last_logged > self.last_keyed

    @property
    def series(self) -> str:
        """It changes when an operator sets the number, and then no earlier claim counts."""
        return self._set.crc if self._set else ""

    @property
    def claims(self) -> tuple[int, int]:
        """What the other positions must pass: the number in hand, and the highest sent."""
        held, keyed, logged = (
            0 if self.is_left_over(number) else number
            for number in (self.in_hand, self.last_keyed, self.last_logged)
        )
        return held, max(keyed, logged)

    def is_left_over(self, number: int) -> bool:
        """It stays with its QSO, and must not undo the setting of a lower one."""
        return number == self._left_over > self.next

    def is_taken(self, serial: str) -> bool:
        number = number_in(serial)
        return number in (self.held_by_others, self.sent_by_others) or number in self._numbers.values()

    def set(self, number: int, now: datetime) -> None:
        self._log.set_serial(number, now)
        self.count(())

    def count(self, ids: Iterable[str]) -> None:
        """Those QSOs have come, changed or gone."""
        if self._set is not self._log.serial_set:
            self._set, ids, self._left_over = self._log.serial_set, self._log.history, self.in_hand
            self.last_keyed = self.last_logged = self.held_by_others = self.sent_by_others = 0
        fell = False
        for key in ids:
            was, number = self._numbers.get(key, 0), self._sent_in(key)
            self._numbers[key], self._highest = number, max(self._highest, number)
            fell |= number < was
        if fell:
            self._highest = max(self._numbers.values())

    def _sent_in(self, key: str) -> int:
        """A number given out here went on the air, whatever it is edited to. A copied one may be a slip."""
        if not (records := self._log.in_force(key)):
            return 0
        first, last, current = records[0], records[-1], self._log.current(key)
        if first.outside == self.series or (self._set and first.seq <= self._set.seen.get(first.writer, -1)):
            return 0
        sent: list[Qso | None] = [
            first.qso if first.qso.is_live else None,
            current or (last.qso if first.qso.origin else None),
        ]
        return max((number_in(qso.sent.serial) for qso in sent if qso), default=0)


def number_in(serial: str) -> int:
    return int(serial) if serial.isdecimal() and len(serial) < 7 else 0

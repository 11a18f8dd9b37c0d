"""What really happened, and whether the log agrees."""

from dataclasses import dataclass, field


class BrokenPromiseError(AssertionError):
    def __init__(self, promise, detail):
        super().__init__(promise, detail)
        self.promise = promise

    def __str__(self):
        return f"Promise {self.promise} is broken: {self.args[1]}"


@dataclass
class Contact:
    call: str  # as last typed, like `received`
    began: int
    received: dict = field(default_factory=dict)
    given: dict = field(default_factory=dict)  # the location, serial and band that the station last heard
    ended: int = 0
    typed_from: int = 0  # the start of the typing that has gone on since with no long pause
    asked: bool = False  # about, and the operator never noticed
    doubtful: bool = False  # it has to be flagged
    may_be_flagged: bool = False
    shown: bool = False  # and so it has to outlive any restart
    may_be_lost: bool = False


@dataclass(frozen=True)
class Logged:
    call: str
    second: int
    received: dict
    given: dict
    flagged: bool


def judge(contacts, log):
    """The log is in the order of its times."""
    rows = list(log)
    for contact in contacts:
        mine = [
            row for row in rows if row.call == contact.call and contact.began <= row.second <= contact.ended
        ]
        if not mine and contact.may_be_lost:
            continue
        if len(mine) != 1:
            near = [row for row in log if abs(row.second - contact.ended) < 90]
            raise BrokenPromiseError(
                5 if contact.shown and not mine else 1, f"{contact} is there {len(mine)} times, among {near}"
            )
        rows.remove(row := mine[0])
        as_typed = row.received == contact.received and row.flagged == contact.doubtful
        if not (as_typed or (row.flagged and contact.may_be_flagged)):
            raise BrokenPromiseError(1, f"{contact} is logged as {row}")
        if row.given != contact.given:
            raise BrokenPromiseError(2, f"{contact} is logged as {row}")
    if rows:
        raise BrokenPromiseError(3, f"{rows[0]} was never worked")

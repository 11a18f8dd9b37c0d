"""Finding QSOs in the log by any words of theirs."""

from fieldlog.model.band import band_label
from fieldlog.model.qso import Qso
from fieldlog.scoring.score import Row
from fieldlog.station.logbook.snapshot import LogSnapshot

Numbered = tuple[int, Row]


class LogSearch:
    """It keeps what it can between searches, since one is made at each key."""

    def __init__(self) -> None:
        self._texts: list[str] = []
        # By identity, since an edit leaves the other QSOs as they were.
        self._known: dict[int, tuple[Qso, str]] = {}
        self._for: tuple[LogSnapshot | None, list[str]] = None, []
        self._found: list[Numbered] = []

    def find(self, log: LogSnapshot, typed: str) -> list[Numbered]:
        """The rows that have every word. It is the same list for as long as the answer stands."""
        words = typed.lower().split()
        if self._for != (log, words):
            rows = log.last(log.score.rows)
            if self._for[0] is not log:
                self._texts = []
            if words and not self._texts:
                self._texts = [self._text(row.qso) + row.reason.lower() for row in rows]
            found: list[int] | range = range(len(rows))
            for word in words:
                found = [at for at in found if word in self._texts[at]]
            self._for, self._found = (log, words), [(at + 1, rows[at]) for at in found]
        return self._found

    def _text(self, qso: Qso) -> str:
        if id(qso) not in self._known:
            self._known[id(qso)] = qso, f"{_searchable(qso)} "
        return self._known[id(qso)][1]


def _searchable(qso: Qso) -> str:
    sides = (f"{side.serial} {side.name} {side.location}" for side in (qso.sent, qso.received))
    time = f"{qso.time.hour:02}{qso.time.minute:02}"
    others = (qso.note, qso.operator, qso.position, "conflict" if qso.conflict else "")
    return " ".join((time, band_label(qso.band), qso.mode_name, qso.call, *sides, *others)).lower()

"""The scorers of an open log, kept up with it a little at a time between keys."""

from collections.abc import Collection, Iterator, Sequence

from fieldlog.model.qso import Qso
from fieldlog.scoring.rules import Rules
from fieldlog.scoring.scorer import Scorer
from fieldlog.store.log import Log

_CHANGED_AT_ONCE, _REPLAYED_AT_ONCE = 20, 200
_SCORED_BEFORE_SHOWING = 2000


class _Scorers:
    """One for each contest, and the QSOs as they were given to them."""

    def __init__(self, log: Log, contests: Sequence[Rules]) -> None:
        self._log, self._scored, self._ties = log, dict[str, Qso](), dict[str, str]()
        self.each = [Scorer(rules, rules.adopt(log.entry, contests[0]), (), self._tie) for rules in contests]
        self.stale: dict[str, None] = {}  # ids, in the order that they changed

    def replay(self) -> Iterator[None]:
        qsos = self._log.qsos
        self._scored = {qso.id: qso for qso in qsos}
        for scorer in self.each:
            yield from scorer.replay_in_steps(qsos)
        while self.stale:
            self.catch_up_a_little()
            yield

    def catch_up_a_little(self) -> None:
        for _ in range(min(len(self.stale), _CHANGED_AT_ONCE)):
            self.rescore(next(iter(self.stale)))

    def rescore(self, key: str) -> None:
        self.stale.pop(key, None)
        old, new = self._scored.pop(key, None), self._log.current(key)
        for scorer in self.each if old != new else ():
            if old:
                scorer.remove(old)
            if new:
                scorer.add(new)
        if new:
            self._scored[key] = new

    def _tie(self, qso: Qso) -> str:
        """It must not change under a scorer, as it can when the order of old QSOs arrives after them."""
        return self._ties.get(qso.id) or self._ties.setdefault(qso.id, self._log.tie_break(qso))


class LiveScores:
    """A QSO is scored where it falls. The rare replay is made on the side, while the old scorers go on."""

    def __init__(self, log: Log, contests: Sequence[Rules]) -> None:
        self._log, self._contests = log, contests
        self._in_use = _Scorers(log, contests)
        self._coming: tuple[_Scorers, Iterator[None]] | None = None
        self.opening = True  # until the log has been scored for the first time
        self.start_afresh(_SCORED_BEFORE_SHOWING)

    @property
    def scorers(self) -> list[Scorer]:
        return self._in_use.each

    @property
    def busy(self) -> bool:
        return bool(self._coming or self._in_use.stale)

    def update(self, ids: Collection[str]) -> bool:
        """True if they are scored already."""
        if self._coming:
            self._coming[0].stale |= dict.fromkeys(ids)
        if len(ids) > _CHANGED_AT_ONCE:
            self._in_use.stale |= dict.fromkeys(ids)
            return False
        for key in ids:
            self._in_use.rescore(key)
        self._replay_if_inexact()
        return not self.opening

    def start_afresh(self, at_once: int = _REPLAYED_AT_ONCE) -> None:
        scorers = _Scorers(self._log, self._contests)
        self._coming = scorers, scorers.replay()
        while self._coming and len(self._log.history) <= at_once:
            self.work()

    def work(self) -> None:
        """A millisecond or so."""
        if not self._coming:
            self._in_use.catch_up_a_little()
        elif next(self._coming[1], "ended") == "ended":
            self._in_use, self._coming, self.opening = self._coming[0], None, False
        self._replay_if_inexact()

    def _replay_if_inexact(self) -> None:
        if not (self._coming or all(scorer.is_exact for scorer in self.scorers)):
            self.start_afresh()

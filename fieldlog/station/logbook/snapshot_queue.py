"""When a change may be seen: not before it has been scored and the disk has taken it, or refused it."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace

from fieldlog.scoring.score import LocationScore, Score
from fieldlog.scoring.scorer import Scorer
from fieldlog.station.logbook.live_scores import LiveScores
from fieldlog.station.logbook.snapshot import LogSnapshot
from fieldlog.store.copies import Copies
from fieldlog.store.log import Log

_ARRIVALS_IN_SIGHT = 4


class SnapshotQueue:
    def __init__(self, log: Log, scores: LiveScores, copies: Copies, say: Callable[[str], None]) -> None:
        self._log, self._scores, self._copies, self._say = log, scores, copies, say
        self._arrivals: deque[str] = deque(maxlen=_ARRIVALS_IN_SIGHT)
        self._unshown: deque[LogSnapshot] = deque()
        self._message_when_scored = ""
        self.shown = self._snapshot("")

    @property
    def waits_for_the_disk(self) -> bool:
        return bool(self._unshown)

    def keep_in_sight(self, qso_id: str) -> None:
        self._arrivals.append(qso_id)

    def add_now(self, message: str) -> None:
        """The change is scored already, though an earlier one may not be."""
        self._add(message)
        if self._message_when_scored:
            self.add_when_scored()

    def add_when_scored(self, message: str = "") -> None:
        """It is called again after each step of the scoring."""
        self._message_when_scored = message or self._message_when_scored
        if not self._scores.busy:
            message, self._message_when_scored = self._message_when_scored, ""
            self._add(message)

    def advance(self) -> None:
        """Show what has been synced. What the disk has refused is marked so on the screen."""
        self._copies.watch()
        while self._unshown and self._copies.may_show(self._unshown[0].lines):
            self.shown = self._unshown.popleft()
            if self.shown.message:
                self._say(self.shown.message)

    def _add(self, message: str) -> None:
        self._copies.wake()  # a track point may have been added since, and the screen waits for every line
        self._unshown.append(self._snapshot(message))
        self.advance()

    def _snapshot(self, message: str) -> LogSnapshot:
        scorers = self._scores.scorers
        score, *others = (scorer.score() for scorer in scorers)
        locations = (
            _in_every_party(scorers, [score, *others]) if scorers[0].rules.partners else score.locations
        )
        arrivals = tuple(filter(None, map(self._log.current, self._arrivals)))
        lines = len(self._log.lines)
        return LogSnapshot(scorers[0].rows, score, tuple(others), locations, lines, message, arrivals)


def _in_every_party(scorers: list[Scorer], scores: list[Score]) -> dict[str, LocationScore]:
    """A county is as its own party has it. From outside them all, each has QSOs of its own."""
    states, found = {state for scorer in scorers for state in scorer.rules.states}, dict[str, LocationScore]()
    for code, place in (
        item for score in scores for item in score.locations.items() if item[0] not in states
    ):
        before = found.get(code)
        found[code] = (
            replace(before, qsos=before.qsos + place.qsos, points=before.points + place.points)
            if before
            else place
        )
    return found

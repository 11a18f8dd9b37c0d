"""The open log: its QSOs, their score, and how much of that is safely on disk."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from fieldlog.model.entry import ContestEntry
from fieldlog.model.errors import FieldlogError
from fieldlog.model.qso import Qso
from fieldlog.scoring.catalog import find_rules
from fieldlog.scoring.score import Row, Score
from fieldlog.scoring.scorer import Scorer
from fieldlog.station.logbook.call_index import CallIndex
from fieldlog.station.logbook.serials import Serials
from fieldlog.store.copies import Copies
from fieldlog.store.emergency import split_off_state
from fieldlog.store.file import State
from fieldlog.store.log import Log
from fieldlog.store.records import is_change

Post = Callable[[Callable[[], None]], None]
_RESCORED_AT_ONCE = 200
_SCORED_BEFORE_SHOWING = 2000


@dataclass(frozen=True, slots=True, eq=False)
class LogSnapshot:
    """The log as the screen may show it."""

    rows: list[Row]  # only the first `score.rows` of them; the scorer goes on adding to this list
    score: Score
    other: Score | None  # in the contest that runs alongside
    lines: int  # how much of the log that takes in
    message: str

    def last(self, count: int) -> list[Row]:
        return self.rows[max(0, self.score.rows - count) : self.score.rows]


@dataclass(frozen=True, slots=True)
class _Undo:
    done: str
    put: list[Qso]
    delete: list[Qso]
    next_serial: int
    qsos_ever_logged: int  # once it had been done


class LiveLog:
    def __init__(
        self,
        path: Path,
        log: Log,
        state: State,
        post: Post,
        now: Callable[[], datetime],
        say: Callable[[str], None],
    ) -> None:
        """`post` runs a function later on the station's thread, and may be called from any."""
        self.path = path
        self.log = log
        self.copies = Copies(path, log, state, lambda: post(self.advance))
        self.saver = self.copies.saver
        self.rules = log.rules()
        self.serials = Serials(log, self.copies.opening_state.get("serials", ()))
        self.worked = CallIndex(log.qsos)
        self._now, self._say = now, say
        try:
            self.other_rules = find_rules(self.rules.alongside) if self.rules.alongside else None
        except FieldlogError:
            self.other_rules = None
        long = len(log.history) > _SCORED_BEFORE_SHOWING
        self._scorers = self._new_scorers([] if long else log.qsos)
        self._rescoring: Iterator[None] | None = None
        self._added_meanwhile: list[Qso] = []
        self._entered: list[str] = []
        self._unshown: deque[LogSnapshot] = deque()
        self._undo: list[_Undo] = []
        self.shown = self._snapshot("")
        self.opening = long  # until it has been scored for the first time
        if long:
            self._rescore("")

    @property
    def entry(self) -> ContestEntry:
        return self.log.entry

    @property
    def own_call(self) -> str:
        return self.rules.call_of(self.entry)

    @property
    def qsos_ever_logged(self) -> int:
        """Deleted ones too, so it never falls."""
        return len(self.log.history)

    @property
    def score(self) -> Score:
        return self.shown.score

    @property
    def scorer(self) -> Scorer:
        """For a moment after an edit in a long log, it is the one from before the edit."""
        return self._scorers[0]

    @property
    def other_scorer(self) -> Scorer | None:
        return self._scorers[1] if self.other_rules else None

    @property
    def last_qso(self) -> Qso | None:
        """The last entered, which from a paper log need not be the latest."""
        if entered := next(filter(None, map(self.log.current, reversed(self._entered))), None):
            return entered
        qsos = self.log.qsos if self._rescoring else self.scorer.qsos[-1:]
        return max(reversed(qsos), key=lambda qso: qso.time, default=None)

    @property
    def rescoring(self) -> bool:
        return bool(self._rescoring)

    @property
    def saving(self) -> bool:
        """Whether the disk is all that `shown` waits for."""
        return bool(self._unshown)

    def moves(self) -> bool:
        return self.scorer.station_type.moves

    def still_needed(self, location: str) -> int:
        """QSOs that a county or grid lacks for its bonus."""
        places, visited = self.rules.places, self.score.locations
        if (area := places.area_of(location)) in visited:
            return visited[area].short_by
        return self.scorer.goal if area and places.can_be_activated(area) else 0

    def was_refused(self, qso: Qso) -> bool:
        """By the disk, which is failing."""
        return bool(self.saver.trouble) and self.log.history[qso.id][-1].line >= self.saver.done

    def unsaved_changes(self) -> int:
        """How many the log's own file lacks."""
        return sum(map(is_change, self.log.lines[self.saver.done :]))

    def rescore_a_little(self) -> None:
        """A long log is rescored in steps, between keys."""
        if self._rescoring and next(self._rescoring, "ended") == "ended":
            self._rescoring = None

    def preview(self, qso: Qso) -> list[Row]:
        """A dupe is a dupe before its name or number has been copied."""
        return self.scorer.preview(replace(qso, received=replace(qso.received, name="-", serial="1")))

    def as_they_stand(self, qsos: Iterable[Qso]) -> list[Qso]:
        """A QSO from the screen may have been changed since, and must not be written back as it was."""
        return [current for qso in qsos if (current := self.log.current(qso.id))]

    def add(self, qso: Qso) -> None:
        self.log.change(self._now(), put=[qso])
        self.copies.wake()
        self.serials.count(qso)
        self.worked.add(qso)
        self._entered.append(qso.id)
        if self._rescoring:
            self._added_meanwhile.append(qso)
        elif not all(scorer.extends(qso) for scorer in self._scorers):
            earlier = bool(self.scorer.qsos) and qso.time < self.scorer.qsos[-1].time
            self._rescore(f"Logged {qso.call} at {qso.time:%H%M}, earlier in the log." if earlier else "")
            return
        for scorer in self._scorers:
            if scorer.extends(qso):
                scorer.add(qso)
        if not self._rescoring:
            self._publish("")

    def change(self, done: str, put: Sequence[Qso] = (), delete: Sequence[Qso] = ()) -> None:
        """One step, which `undo` takes back. `done` is told to the operator once it is on disk."""
        before = [old for qso in (*put, *delete) if (old := self.log.current(qso.id))]
        added, serial = [qso for qso in put if not self.log.current(qso.id)], self.serials.next
        self._apply(f"{done}. Ctrl+Z undoes it.", put, delete)
        self._undo.append(_Undo(done, before, added, serial, self.qsos_ever_logged))

    def undo(self) -> None:
        if not self._undo:
            raise FieldlogError("There is no edit to undo.")
        step = self._undo.pop()
        self._apply(f"Undone: {step.done[0].lower()}{step.done[1:]}.", step.put, step.delete)
        if step.delete and step.qsos_ever_logged == self.qsos_ever_logged:
            self.serials.set(step.next_serial)  # the imported numbers were never sent from here

    def set_entry(self, entry: ContestEntry, done: str = "") -> None:
        if entry != self.entry:
            self.log.set_entry(entry)
            self.copies.wake()
            self._rescore(done)

    def advance(self) -> None:
        """Show what has been synced. What the disk has refused is marked so on the screen."""
        self.copies.watch()
        while self._unshown and self.copies.may_show(self._unshown[0].lines):
            self.shown = self._unshown.popleft()
            if self.shown.message:
                self._say(self.shown.message)

    def take_back(self, lines: list[str]) -> None:
        """Records that reached the mirror while the disk was failing, before a restart."""
        held = set(self.log.lines)
        if not (new := [line for line in split_off_state(lines)[0] if line not in held]):
            return
        before, old = len(self.log.history), self.log.qsos
        self.log.extend(new)
        self.worked.update(old, self.log.qsos)
        self.copies.wake()
        self.serials.recount()
        self._rescore(f"QSOs brought back from the mirror: {len(self.log.history) - before}.")

    def _apply(self, message: str, put: Sequence[Qso], delete: Sequence[Qso]) -> None:
        self.worked.update([old for qso in (*put, *delete) if (old := self.log.current(qso.id))], put)
        self.log.change(self._now(), put, delete)
        self.copies.wake()
        self.serials.recount()
        self._rescore(message)

    def _new_scorers(self, qsos: Sequence[Qso]) -> list[Scorer]:
        contests = [self.rules, *filter(None, [self.other_rules])]
        return [Scorer(rules, rules.adopt(self.entry, self.rules), qsos) for rules in contests]

    def _rescore(self, message: str) -> None:
        qsos = self.log.qsos
        self._added_meanwhile = []
        self._rescoring = self._replay(qsos, message)
        if len(qsos) <= _RESCORED_AT_ONCE:
            while self._rescoring:
                self.rescore_a_little()

    def _replay(self, qsos: list[Qso], message: str) -> Iterator[None]:
        scorers = self._new_scorers(())
        for scorer in scorers:
            yield from scorer.replay_in_steps(qsos)
        for scorer in scorers:
            for qso in self._added_meanwhile:
                scorer.add(qso)
        self._scorers, self._rescoring, self.opening = scorers, None, False
        self._publish(message)

    def _snapshot(self, message: str) -> LogSnapshot:
        other = self.other_scorer.score() if self.other_scorer else None
        return LogSnapshot(self.scorer.rows, self.scorer.score(), other, len(self.log.lines), message)

    def _publish(self, message: str) -> None:
        self.copies.wake()  # a track point may have been added since, and the screen waits for every line
        self._unshown.append(self._snapshot(message))
        self.advance()

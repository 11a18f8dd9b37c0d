"""The open log: its QSOs, their score, and how much of that is safely on disk."""

from collections.abc import Callable, Iterable, Sequence
from datetime import datetime, timedelta
from itertools import chain
from math import inf
from pathlib import Path
from typing import NamedTuple

from fieldlog.formats.merge import Merge, insisted_on, stand_ins
from fieldlog.model.callsign import split_call
from fieldlog.model.entry import ContestEntry
from fieldlog.model.errors import FieldlogError
from fieldlog.model.qso import Qso
from fieldlog.scoring.catalog import rules_alongside
from fieldlog.scoring.score import Score
from fieldlog.scoring.scorer import Scorer
from fieldlog.station.logbook.call_index import CallIndex
from fieldlog.station.logbook.live_scores import LiveScores
from fieldlog.station.logbook.serials import Serials, number_in
from fieldlog.station.logbook.snapshot import LogSnapshot
from fieldlog.station.logbook.snapshot_queue import SnapshotQueue
from fieldlog.store import last_import
from fieldlog.store.copies import Copies
from fieldlog.store.edits import details_in_words, details_to_report
from fieldlog.store.emergency import split_off_state
from fieldlog.store.file import State
from fieldlog.store.home import original_of
from fieldlog.store.log import Changes, Log, Parsed, readable
from fieldlog.store.membership import Membership
from fieldlog.store.records import OrderRecord, UndoRecord, is_change
from fieldlog.store.undone import Name

Post = Callable[[Callable[[], None]], None]
_OVERTAKEN = timedelta(minutes=1)  # by less than this, another position's QSO leaves ours in sight


class _Step(NamedTuple):
    done: str
    lines: range
    is_import: bool


class LiveLog:
    def __init__(
        self,
        path: Path,
        log: Log,
        state: State,
        post: Post,
        now: Callable[[], datetime],
        say: Callable[[str], None],
        told_to_share: bool = False,
    ) -> None:
        """`post` runs a function later on the station's thread, and may be called from any."""
        self.path = path
        self.log = log
        self.copies = Copies(path, log, state, lambda: post(self.advance))
        self.saver = self.copies.saver
        self.brought_back = self.unsaved_changes()  # from the emergency copies
        state = self.copies.opening_state
        membership = Membership.of(state)
        # A practice copy must not join the real log's positions by itself.
        original = original_of(path, state) if membership.code and not told_to_share else None
        self.membership = Membership() if original else membership
        self.copy_of = original if membership.on else None
        self.last_import: State = state.get(last_import.KEY, {})
        self.about_the_rules: list[str] = []
        self.rules = log.rules(self.membership.on, self.about_the_rules.append)
        self.serials = Serials(log)
        qsos = log.qsos
        self.worked = CallIndex(qsos)
        self.conflicts = {qso.id: qso for qso in qsos if qso.conflict}
        self.unlocated = {qso.id: qso for qso in qsos if _is_unlocated(qso)}
        self.live_qsos = 0  # that this position has made in this run
        self.now = now
        self.followers: list[Callable[[Changes], None]] = []  # told of each before it is scored or saved
        self.other_rules = rules_alongside(self.rules)
        self.rules_and_other = [self.rules, *filter(None, [self.other_rules])]
        self.opened_with = log.entry.also
        self._scores = LiveScores(log, [*self.rules.contests, *filter(None, [self.other_rules])])
        self._scored_as = log.entry
        self._entered: list[str] = []
        self._undo: list[_Step] = []
        self._snapshots = SnapshotQueue(log, self._scores, self.copies, say)

    @property
    def shown(self) -> LogSnapshot:
        return self._snapshots.shown

    @property
    def opening(self) -> bool:
        return self._scores.opening

    @property
    def entry(self) -> ContestEntry:
        return self.log.entry

    @property
    def own_call(self) -> str:
        return self.rules.call_of(self.entry)

    @property
    def qsos_ever_logged(self) -> int:
        """By this position. Deleted ones too, so it never falls."""
        return len(self.log.own)

    @property
    def score(self) -> Score:
        return self.shown.score

    @property
    def scorer(self) -> Scorer:
        """For a moment after a large change, it lacks some of that."""
        return self._scores.scorers[0]

    @property
    def scorers(self) -> list[Scorer]:
        return self._scores.scorers

    @property
    def party_scorers(self) -> list[Scorer]:
        """Of the log's own contests, without the one alongside."""
        return self.scorers[: len(self.rules.contests)]

    def scorer_at(self, *locations: str) -> Scorer:
        """That of the contest which matters most to a station there."""
        rules = self.rules.contest_at(*locations)
        return next(scorer for scorer in self.scorers if scorer.rules is rules)

    @property
    def other_scorer(self) -> Scorer | None:
        return self._scores.scorers[-1] if self.other_rules else None

    @property
    def last_qso(self) -> Qso | None:
        """The last that this position entered, which from a paper log need not be the latest."""
        if entered := next(filter(None, map(self.log.current, reversed(self._entered))), None):
            return entered
        ids = self.log.own if self.membership.on else self.log.history
        qsos = filter(None, map(self.log.current, ids))
        return max(qsos, key=lambda qso: (qso.time, self.log.tie_break(qso)), default=None)

    @property
    def rescoring(self) -> bool:
        return self._scores.busy

    @property
    def saving(self) -> bool:
        """Whether the disk is all that `shown` waits for."""
        return self._snapshots.waits_for_the_disk

    def moves(self) -> bool:
        return self.scorer.station_type.moves

    def still_needed(self, location: str) -> int:
        """QSOs that a county or grid lacks for its bonus."""
        places, visited = self.rules.places, self.shown.locations
        if (area := places.area_of(location)) in visited:
            return visited[area].short_by
        return self.scorer_at(area).goal_at(area).short_by if area else 0

    def was_refused(self, qso: Qso) -> bool:
        """By the disk, which is failing."""
        return bool(self.saver.trouble) and self.log.last_line_about(qso.id) >= self.saver.done

    def unsaved_changes(self) -> int:
        """How many the log's own file lacks."""
        return sum(map(is_change, self.log.lines[self.saver.done :]))

    def rescore_a_little(self) -> None:
        """A long log is rescored in steps, between keys."""
        if self._scores.busy:
            self._scores.work()
            self._snapshots.add_when_scored()

    def as_they_stand(self, qsos: Iterable[Qso]) -> list[Qso]:
        """A QSO from the screen may have been changed since, and must not be written back as it was."""
        return [current for qso in qsos if (current := self.log.current(qso.id))]

    def add(self, qso: Qso) -> None:
        latest = self.scorer.qsos[-1].time if self.scorer.qsos else qso.time
        earlier = latest - qso.time > (_OVERTAKEN if qso.is_live else timedelta())
        self._entered.append(qso.id)
        if qso.is_live:
            self.live_qsos += 1
            self.serials.last_logged = number_in(qso.sent.serial)
        message = f"Logged {qso.call} at {qso.time:%H%M}, earlier in the log." if earlier else ""
        if self.serials.is_left_over(number_in(qso.sent.serial)):
            self._follow(self.log.add_outside(self.serials.series, qso, self.now()), message)
        else:
            self._follow(self.log.change(self.now(), put=[qso]), message)

    def change(
        self, done: str, put: Sequence[Qso] = (), delete: Sequence[Qso] = (), seen: float = inf
    ) -> None:
        """One step, which `undo` takes back. `done` is told to the operator once it is on disk."""
        first = len(self.log.lines)
        self._follow_step(done, first, self.log.change(self.now(), put, delete, seen), is_import=False)

    def take_import(self, file: str, merge: Merge) -> Changes:
        first, before = len(self.log.lines), (self.entry, self.log.serial_set)
        changes = merge.apply(self.log, self.now())
        if changes.qsos or (self.entry, self.log.serial_set) != before:
            self.last_import = last_import.noted(self.log, first, file)
            self._follow_step(f"Imported {file}", first, changes, is_import=True)
        else:
            self._follow(changes, "")
        return changes

    def undo(self) -> None:
        if not self._undo:
            raise FieldlogError("There is no edit to undo.")
        done, lines, is_import = self._undo.pop()
        if lines.start == self.last_import.get("from"):
            self.last_import = {}
        changes = self.log.undo(lines, self.now(), is_import)
        overtaken = self.membership.on and changes.qsos and all(a == b for a, b in changes.qsos.values())
        but = " Another position's change to it stands." if overtaken else ""
        self._follow(changes, f"Undone: {done[0].lower()}{done[1:]}.{but}")

    def set_entry(self, entry: ContestEntry, done: str = "") -> None:
        if entry != self.entry:
            self.log.set_entry(entry, self.now())
            self._follow(Changes(), done)

    def set_serial(self, number: int) -> None:
        first = len(self.log.lines)
        self.serials.set(number, self.now())
        self._undo.append(
            _Step(f"Set the serial number to {number}", range(first, len(self.log.lines)), False)
        )
        self.copies.wake()

    def share(self, membership: Membership) -> None:
        """The rules that the first position goes by become everyone's."""
        if membership.on and not self.membership.code:
            for rules in self.rules.contests:
                self.log.set_rules(rules.id, rules.source)
        self.membership = membership

    def advance(self) -> None:
        self._snapshots.advance()

    def take_back(self, lines: list[str]) -> None:
        """Records that reached the mirror while the disk was failing, before a restart."""
        first, records = len(self.log.lines), list(readable(split_off_state(lines)[0]))
        if all(line in self.log for line, _ in records):
            return
        changes = self.log.take(records).then(self.log.adopt_format_1())
        new = sum(bool(after and not before) for before, after in changes.qsos.values())
        said = (
            f"QSOs brought back from the mirror: {new}"
            if new
            else "Changes were brought back from the mirror"
        )
        if deleted := sum(bool(before and not after) for before, after in changes.qsos.values()):
            self._follow_step(f"{said}; QSOs deleted: {deleted}", first, changes, is_import=True)
        else:
            self._follow(changes, f"{said}.")

    def take_from_peer(self, records: list[Parsed]) -> None:
        entry, series, changes = self.entry, self.serials.series, self.log.take(records)
        if UndoRecord in changes.kinds:
            changes = changes.then(self.log.rule_on(insisted_on(self.log), self.now()))
        changes = changes.then(self._drop_stand_ins(qso for _, qso in changes.qsos.values() if qso))
        self.serials.count(())
        message = ""
        if details := details_to_report(entry, self.entry):
            message = f"Another position changed the entry's {details_in_words(details)}."
        elif self.serials.series != series:
            message = f"Another position set the serial number to {self.serials.next}."
        if changes.qsos or OrderRecord in changes.kinds or any(is_change(line) for line, _ in records):
            self._follow(changes, message)

    def _drop_stand_ins(self, arrived: Iterable[Qso]) -> Changes:
        """Left as dupes, the two could each be removed, at different positions."""
        dropped: dict[Name, bool] = {}
        for qso in arrived:
            calls = {split_call(record.qso.call).home for record in self.log.in_force(qso.id)}
            dropped |= stand_ins(self.log, qso, chain(*map(self.worked.qsos_with, calls)))
        return self.log.rule_on(dropped, self.now()) if dropped else Changes()

    def _follow_step(self, done: str, first_line: int, changes: Changes, is_import: bool) -> None:
        self._undo.append(_Step(done, range(first_line, len(self.log.lines)), is_import))
        self._follow(changes, f"{done}. Ctrl+Z undoes it.")

    def _follow(self, changes: Changes, message: str) -> None:
        """Bring all that is worked out from the log up to date."""
        self.copies.wake()
        for follower in self.followers:
            follower(changes)
        self.serials.count(changes.qsos)
        self.worked.update(changes.qsos.values())
        for key, (before, qso) in changes.qsos.items():
            if qso and not before and qso.is_live and self.membership.on:
                self._snapshots.keep_in_sight(key)
            self.conflicts.pop(key, None)
            self.unlocated.pop(key, None)
            if qso and qso.conflict:
                self.conflicts[key] = qso
            if qso and _is_unlocated(qso):
                self.unlocated[key] = qso
        if OrderRecord in changes.kinds or self.entry != self._scored_as:
            self._scored_as = self.entry
            self._scores.start_afresh()
        elif self._scores.update(changes.qsos):
            self._snapshots.add_now(message)
            return
        self._snapshots.add_when_scored(message)


def _is_unlocated(qso: Qso) -> bool:
    return not (qso.sent.location or qso.fault)

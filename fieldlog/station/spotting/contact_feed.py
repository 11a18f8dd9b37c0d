"""The packets that keep a listener's table of contacts the same as this position's part of the log."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import islice, zip_longest

from fieldlog.model.qso import Qso
from fieldlog.network.n1mm import Contact, contact_delete, contact_info, contact_replace
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.spotting.descriptions import Descriptions
from fieldlog.store.log import Changes


class ContactFeed:
    """It begins where the log stands. Each QSO is told of only by the position that logged it."""

    def __init__(self, logbook: LiveLog, descriptions: Descriptions) -> None:
        self._logbook, self._log, self._descriptions = logbook, logbook.log, descriptions
        self._lines = len(logbook.log.lines)
        self._new: dict[str, None] = {}
        self._changed: dict[str, Qso | None] = {}  # as the listener has them
        self._changed_by_call: defaultdict[str, dict[str, Qso]] = defaultdict(dict)
        self._withdrawn: set[str] = set()  # deleted ahead of their turn
        self._told: dict[str, list[Contact]] = {}
        self._run_qsos: set[str] = set()  # the log does not keep that

    def note(self, changes: Changes) -> None:
        """There may be thousands, so the work is left for later."""
        log, lines_before, self._lines = self._log, self._lines, len(self._log.lines)
        for key, (before, _) in changes.qsos.items():
            first = log.history[key][0]
            if first.qso.origin or not log.wrote(first.writer):
                continue
            if first.line < lines_before:
                self._note_edit(key, before)
            elif first.writer == log.writer:  # or else it is back from a copy, and was sent in its day
                self._new[key] = None
                if first.qso.is_live and first.qso.time_source != "wsjtx" and self._descriptions.running:
                    self._run_qsos.add(key)

    def packets(self, new: int, changed: int, wait_for_the_disk: bool) -> Iterator[bytes]:
        """For at most so many QSOs of each kind. A new one never waits behind a long change."""
        if wait_for_the_disk and self._logbook.rescoring:
            changed = 0
        for key in [*islice(self._new, new), *islice(self._changed, changed)]:
            if not wait_for_the_disk or self._log.last_line_about(key) < self._logbook.shown.lines:
                yield from self._tell(key)

    def _note_edit(self, key: str, before: Qso | None) -> None:
        if key not in self._new and key not in self._changed:
            self._changed[key] = before
            if before:
                self._changed_by_call[before.call][key] = before

    def _tell(self, key: str) -> Iterator[bytes]:
        self._new.pop(key, None)
        if before := self._changed.pop(key, None):
            del self._changed_by_call[before.call][key]
        qso, withdrawn = self._log.current(key), key in self._withdrawn
        self._withdrawn.discard(key)
        held, now = self._held(key, before), self._contacts(key, qso, scored=True)
        # What an earlier run said that it scored is not known, so that is left out of the comparison.
        alike = now if key in self._told or not before else self._contacts(key, qso, scored=False)
        self._told[key] = now
        if qso:
            yield from self._make_way_for(qso)
        rows = list(zip_longest(held, now, alike))
        if before and qso and qso.time > before.time:
            rows.reverse()  # or one could take the time of the next, before that has left it
        for old, new, like in rows:
            if old and not withdrawn:
                if like and contact_info(old) == contact_info(like):
                    continue
                yield contact_delete(old)
            if new:
                yield contact_replace(old, new) if old else contact_info(new)

    def _make_way_for(self, qso: Qso) -> Iterator[bytes]:
        """In a shift of many, one can land on the call and time that another has yet to leave."""
        for key, other in self._changed_by_call.get(qso.call, {}).items():
            overlaps = qso.time < _end_of(other) and other.time < _end_of(qso)
            if overlaps and key not in self._withdrawn and other != self._log.current(key):
                self._withdrawn.add(key)
                yield from map(contact_delete, self._held(key, other))

    def _held(self, key: str, before: Qso | None) -> list[Contact]:
        return self._told[key] if key in self._told else self._contacts(key, before, scored=False)

    def _contacts(self, key: str, qso: Qso | None, scored: bool) -> list[Contact]:
        return self._descriptions.contacts(qso, key in self._run_qsos, scored)


def _end_of(qso: Qso) -> datetime:
    """Its rows are sent a second apart."""
    return qso.time + timedelta(seconds=len(qso.rows()))

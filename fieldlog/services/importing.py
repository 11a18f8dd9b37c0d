"""Merging files into a log."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from fieldlog.formats.loading import Amend, Loaded, load
from fieldlog.formats.merge import Merge, merge_of
from fieldlog.model.callsign import split_call
from fieldlog.model.entry import ContestEntry
from fieldlog.model.errors import FieldlogError
from fieldlog.model.qso import Qso
from fieldlog.model.text import counted
from fieldlog.scoring.catalog import Warn, contest_called
from fieldlog.scoring.ft8_exchange import with_own_locations
from fieldlog.scoring.joint import in_its_own_codes
from fieldlog.scoring.rules import Rules
from fieldlog.station.logbook.left_off import up_to_date
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.logbook.recorder import Recorder
from fieldlog.store.editing import create_afresh, editing
from fieldlog.store.edits import changed_details
from fieldlog.store.log import Changes, Log
from fieldlog.store.membership import Membership


@dataclass(frozen=True, slots=True)
class Merged:
    path: Path
    loaded: Loaded
    merge: Merge
    changes: Changes
    details: list[str]  # of the entry, that it changed

    @property
    def outcome(self) -> str:
        pairs, filled = self.changes.qsos.values(), len(self.merge.filled)
        new = [after for before, after in pairs if after and not before]
        corrected = sum(bool(before and after and before != after) for before, after in pairs) - filled
        deleted = sum(bool(before and not after) for before, after in pairs)
        conflicts = sum(bool(after and after.conflict) for _, after in pairs)
        unread, held = sum(bool(qso.fault) for qso in new), len(self.loaded.qsos) - len(new) - corrected
        details = ", ".join(self.details).replace("_", " ")
        parts = (
            f"added {counted(len(new) - unread, 'QSO')}",
            f"kept {counted(unread, 'unreadable line')}" if unread else "",
            f"corrected {corrected:,}" if corrected > 0 else "",
            f"deleted {deleted:,}" if deleted else "",
            f"{held:,} already in the log" if held > 0 else "",
            f"filled gaps in {filled:,}" if filled else "",
            f"{conflicts:,} edited in both, which `check` lists" if conflicts else "",
            f"took its {details}" if details else "",
        )
        return f"{self.path}: {'; '.join(filter(None, parts))}."


def import_files(
    path: Path, files: Sequence[Path], contest: str | None, warn: Warn, amend: Amend, now: datetime
) -> list[Merged]:
    """Nothing is written unless every file can be read."""
    if path.exists():
        with editing(path) as (log, state):
            state |= up_to_date(state, log)
            rules = log.rules(Membership.of(state).on, warn)
            if contest and not contest_called(contest, rules):
                raise FieldlogError(f"{path} is a log for {rules.id}, not {contest}; import into a new log.")
            if (entry := amend(log.entry, rules)) != log.entry:
                log.set_entry(entry, now)
                rules = log.rules(Membership.of(state).on, warn) if entry.also else rules
            imported = [_add(log, each, load_for(log, rules, each, warn), now) for each in files]
            state["qsos"] = len(log.own)  # these say nothing of where this station left off
            return imported
    first = load(files[0], contest, warn, amend)
    if not first.entry.call:
        raise FieldlogError(f"{files[0]} does not say whose log it is; give the call with --call.")
    log = Log.begin(first.entry, first.rules.source)
    rules = log.rules(False, warn) if first.entry.also else first.rules
    imported = [_add(log, files[0], first, now)]
    imported += [_add(log, each, load_for(log, rules, each, warn), now) for each in files[1:]]
    create_afresh(path, log, {"qsos": len(log.own)})
    return imported


def load_for(log: Log, rules: Rules, path: Path, warn: Warn) -> Loaded:
    """A file, as a part of that log's entry."""
    own = log.entry

    def fill_in(entry: ContestEntry, _: Rules) -> ContestEntry:
        # A mobile's first county says nothing about where a QSO in another file was made.
        location = "" if rules.station_for(own.station).moves else own.location
        return replace(
            entry, call=entry.call or own.call, location=entry.location or location, start=own.start
        )

    loaded = load(path, rules, warn, fill_in)
    if not loaded.log and rules.geography.takes_grids:
        loaded = replace(loaded, qsos=with_own_locations(rules, loaded.qsos, log.qsos, own.location))
    is_a_copy = loaded.log and loaded.log.id == log.id
    if not is_a_copy and split_call(loaded.entry.call).home != split_call(own.call).home:
        warn(f"{path} is {loaded.entry.call}'s log; its QSOs now count as {own.call}'s.")
    return replace(loaded, qsos=_with_counties_held(log, rules, loaded.qsos)) if rules.members else loaded


def _with_counties_held(log: Log, rules: Rules, qsos: list[Qso]) -> list[Qso]:
    """One sponsor's file has only the state of another's county. It is the same QSO for all that."""
    held: dict[tuple[object, ...], Qso] = {}
    for row in (row for qso in log.qsos for row in qso.rows()):
        for own in (in_its_own_codes(member, row) for member in rules.members):
            held.setdefault(_identity(own), row)
        held[_identity(row)] = row
    found = ((qso, held.get(_identity(qso), qso)) for qso in qsos)
    return [
        replace(
            qso,
            sent=replace(qso.sent, location=row.sent.location),
            received=replace(qso.received, location=row.received.location),
        )
        for qso, row in found
    ]


def _identity(qso: Qso) -> tuple[object, ...]:
    return f"{qso.time:%Y%m%d%H%M}", qso.call, qso.band, qso.sent.location, qso.received.location


def import_into_open_log(logbook: LiveLog, recorder: Recorder, path: Path, loaded: Loaded) -> Merged:
    merge, before = merge_of(logbook.log, loaded.qsos, loaded.log), logbook.entry
    changes = recorder.add_imported(f"Imported {path.name}", merge)
    return Merged(path, loaded, merge, changes, changed_details(before, logbook.entry))


def _add(log: Log, path: Path, loaded: Loaded, now: datetime) -> Merged:
    merge, before = merge_of(log, loaded.qsos, loaded.log), log.entry
    changes = merge.apply(log, now)
    return Merged(path, loaded, merge, changes, changed_details(before, log.entry))

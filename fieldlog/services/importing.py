"""Merging files into a log."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from fieldlog.formats.loading import Amend, Loaded, load
from fieldlog.formats.merge import merge_of
from fieldlog.model.callsign import split_call
from fieldlog.model.entry import ContestEntry
from fieldlog.model.errors import FieldlogError
from fieldlog.model.qso import Qso
from fieldlog.model.text import counted
from fieldlog.scoring.catalog import Warn, contest_called
from fieldlog.scoring.check import describe
from fieldlog.scoring.ft8_exchange import with_own_locations
from fieldlog.scoring.joint import in_its_own_codes
from fieldlog.scoring.period import Window
from fieldlog.scoring.rules import Rules
from fieldlog.services.entry_drift import (
    by_year,
    changes_to_the_entry,
    from_other_years,
    latest_running,
    running_of,
)
from fieldlog.services.import_report import Incoming, Merged, undoing_outcome, with_values
from fieldlog.station.logbook.left_off import up_to_date
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.logbook.recorder import Recorder
from fieldlog.store import last_import
from fieldlog.store.editing import create_afresh, editing
from fieldlog.store.edits import details_to_report
from fieldlog.store.log import Log
from fieldlog.store.membership import Membership


def import_files(
    path: Path, files: Sequence[Path], contest: str | None, warn: Warn, amend: Amend, now: datetime
) -> list[Merged]:
    """Nothing is written unless every file can be read."""
    names = ", ".join(each.name for each in files)
    if path.exists():
        with editing(path) as (log, state):
            state |= up_to_date(state, log)
            rules, first_line, before = log.rules(Membership.of(state).on, warn), len(log.lines), log.entry
            if contest and not contest_called(contest, rules):
                raise FieldlogError(f"{path} is a log for {rules.id}, not {contest}; import into a new log.")
            if (entry := amend(log.entry, rules)) != log.entry:
                log.set_entry(entry, now)
                rules = log.rules(Membership.of(state).on, warn) if entry.also else rules
                warn(
                    f"The options changed the entry: {with_values(details_to_report(before, entry), entry)}."
                )
            given = _location_given(amend, entry, rules)
            imported = [_add(log, each, load_for(log, rules, each, warn, now, given), now) for each in files]
            state["qsos"] = len(log.own)  # these say nothing of where this station left off
            if log.entry != before or any(each.changes.qsos for each in imported):
                state[last_import.KEY] = last_import.noted(log, first_line, names)
            return imported
    first = load(files[0], contest, warn, amend)
    if not first.entry.call:
        raise FieldlogError(f"{files[0]} does not say whose log it is; give the call with --call.")
    log = Log.begin(first.entry, first.rules.source)
    rules, first_line = log.rules(False, warn) if first.entry.also else first.rules, len(log.lines)
    # Another log is taken whole, as its copy. A file's year is the one that it would be scored in.
    running = [] if first.log else running_of(rules, first.entry, first.qsos)
    imported = [_add(log, files[0], _within(running, first, files[0], warn), now)]
    given = _location_given(amend, log.entry, rules)
    imported += [_add(log, each, load_for(log, rules, each, warn, now, given), now) for each in files[1:]]
    create_afresh(
        path, log, {"qsos": len(log.own), last_import.KEY: last_import.noted(log, first_line, names)}
    )
    return imported


def _location_given(amend: Amend, entry: ContestEntry, rules: Rules) -> str:
    return amend(replace(entry, location=""), rules).location


def undo_import(path: Path, now: datetime) -> str:
    """What has been logged or edited since stays. It gives the outcome."""
    with editing(path) as (log, state):
        note, before = state.get(last_import.KEY, {}), log.entry
        if not (step := last_import.lines_of(log, note)):
            raise FieldlogError(f"{path} has no import to undo; only the last can be, and only once.")
        changes = log.undo(step, now, of_import=True)
        state[last_import.KEY] = {}
    return undoing_outcome(note["files"], log, changes, details_to_report(before, log.entry))


def load_for(log: Log, rules: Rules, path: Path, warn: Warn, now: datetime, given: str = "") -> Incoming:
    """A file, as a part of that log's entry. `given` is where the operator says that it was made."""
    own, held = log.entry, log.qsos

    def fill_in(entry: ContestEntry, _: Rules) -> ContestEntry:
        # A mobile's first county says nothing about where a QSO in another file was made.
        location = given if rules.station_for(own.station).moves else own.location
        call, location = entry.call or own.call, given or entry.location or location
        return replace(entry, call=call, location=location, start=own.start, station=own.station)

    loaded = load(path, rules, warn, fill_in)
    if not loaded.log and rules.geography.takes_grids:
        placed = with_own_locations(rules, loaded.qsos, held, own.location)
        if count := sum(a.sent != b.sent for a, b in zip(placed, loaded.qsos, strict=True)):
            warn(f"{path} lacks your own location in {counted(count, 'QSO')}; the one before was taken.")
        loaded = replace(loaded, qsos=placed)
    is_a_copy = loaded.log and loaded.log.id == log.id
    if not is_a_copy and split_call(loaded.entry.call).home != split_call(own.call).home:
        warn(f"{path} is {loaded.entry.call}'s log; its QSOs now count as {own.call}'s.")
    loaded = replace(loaded, qsos=_with_counties_held(log, rules, loaded.qsos)) if rules.members else loaded
    running = running_of(rules, own, held) or latest_running(rules, own, loaded.qsos, now)
    incoming = _within([] if is_a_copy else running, loaded, path, warn)
    for change in changes_to_the_entry(rules, own, held, incoming.loaded.qsos, now):
        warn(f"With {path}, {change}.")
    return incoming


def _within(running: list[Window], loaded: Loaded, path: Path, warn: Warn) -> Incoming:
    others = from_other_years(running, loaded.qsos)
    if not others:
        return Incoming(loaded, 0)
    year, gone = running[0].start.year, {qso.id for qso in others}
    warn(
        f"The entry is for {year}, so QSOs of {by_year(others)} in {path} were left out, the first being "
        f"{describe(others[0])}. --start DATE makes a log another year's."
    )
    return Incoming(replace(loaded, qsos=[qso for qso in loaded.qsos if qso.id not in gone]), len(others))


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


def import_into_open_log(logbook: LiveLog, recorder: Recorder, path: Path, incoming: Incoming) -> Merged:
    merge, before = merge_of(logbook.log, incoming.loaded), logbook.entry
    changes = recorder.add_imported(path.name, merge)
    return Merged(path, incoming, merge, changes, details_to_report(before, logbook.entry))


def _add(log: Log, path: Path, incoming: Incoming, now: datetime) -> Merged:
    merge, before = merge_of(log, incoming.loaded), log.entry
    changes = merge.apply(log, now)
    return Merged(path, incoming, merge, changes, details_to_report(before, log.entry))

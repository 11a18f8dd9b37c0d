"""Merging files into a log."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path

from fieldlog.formats.loading import Amend, Loaded, load
from fieldlog.formats.merge import compare
from fieldlog.model.callsign import split_call
from fieldlog.model.entry import ContestEntry
from fieldlog.model.errors import FieldlogError
from fieldlog.model.qso import Qso
from fieldlog.scoring.catalog import Warn, family
from fieldlog.scoring.rules import Rules
from fieldlog.station.logbook.left_off import up_to_date
from fieldlog.store import backups, file
from fieldlog.store.editing import editing
from fieldlog.store.log import Log


@dataclass(frozen=True, slots=True)
class Merged:
    path: Path
    loaded: Loaded
    new: list[Qso]
    completed: int  # QSOs already in the log, whose gaps the file filled


def import_files(
    path: Path, files: Sequence[Path], contest: str | None, warn: Warn, amend: Amend
) -> list[Merged]:
    """Nothing is written unless every file can be read."""
    if path.exists():
        with editing(path) as (log, state):
            state |= up_to_date(state, log)
            rules = log.rules()
            if contest and contest.lower() not in (rules.id, family(rules.id)):
                raise FieldlogError(f"{path} is a log for {rules.id}, not {contest}; import into a new log.")
            if (entry := amend(log.entry, rules)) != log.entry:
                log.set_entry(entry)
            imported = _merge(log, rules, files, warn)
            state["qsos"] = len(log.history)  # these say nothing of where this station left off
            return imported
    first = load(files[0], contest, warn, amend)
    if not first.entry.call:
        raise FieldlogError(f"{files[0]} does not say whose log it is; give the call with --call.")
    log = Log.begin(first.entry, first.rules.source)
    imported = [_add(log, files[0], first), *_merge(log, first.rules, files[1:], warn)]
    file.create(path, log, {"qsos": len(log.history)})
    backups.set_aside(path)
    return imported


def _merge(log: Log, rules: Rules, files: Sequence[Path], warn: Warn) -> list[Merged]:
    def fill_in(entry: ContestEntry, _: Rules) -> ContestEntry:
        # A mobile's first county says nothing about where a QSO in another file was made.
        location = "" if rules.station_for(log.entry.station).moves else log.entry.location
        return replace(
            entry,
            call=entry.call or log.entry.call,
            location=entry.location or location,
            start=log.entry.start,
        )

    imported = []
    for path in files:
        loaded = load(path, rules, warn, fill_in)
        if split_call(loaded.entry.call).home != split_call(log.entry.call).home:
            warn(f"{path} is {loaded.entry.call}'s log; its QSOs now count as {log.entry.call}'s.")
        imported.append(_add(log, path, loaded))
    return imported


def _add(log: Log, path: Path, loaded: Loaded) -> Merged:
    held = ([revision.qso for revision in revisions] for revisions in log.history.values())
    new, completed = compare(held, loaded.qsos)
    completed = [qso for qso in completed if log.current(qso.id)]
    log.change(datetime.now(UTC), put=[*new, *completed])
    known = set(log.track)
    for point in loaded.track:
        if point not in known:
            log.add_track_point(point)
    return Merged(path, loaded, new, len(completed))

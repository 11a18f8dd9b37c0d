"""Merging files into a log."""

from collections import defaultdict
from collections.abc import Container, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from fieldlog.formats.loading import Amend, Loaded, load
from fieldlog.formats.merge import compare
from fieldlog.model.callsign import split_call
from fieldlog.model.entry import ContestEntry
from fieldlog.model.errors import FieldlogError
from fieldlog.model.qso import Qso
from fieldlog.model.text import counted
from fieldlog.scoring.catalog import Warn, family
from fieldlog.scoring.rules import Rules
from fieldlog.station.logbook.left_off import up_to_date
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.logbook.recorder import Recorder
from fieldlog.store import backups, file
from fieldlog.store.editing import editing
from fieldlog.store.log import Log, Revision


@dataclass(frozen=True, slots=True)
class Merged:
    path: Path
    loaded: Loaded
    new: list[Qso]
    completed: list[Qso]  # already in the log, with gaps that the file fills

    @property
    def outcome(self) -> str:
        unread, held = sum(bool(qso.fault) for qso in self.new), len(self.loaded.qsos) - len(self.new)
        parts = (
            f"added {counted(len(self.new) - unread, 'QSO')}",
            f"kept {counted(unread, 'unreadable line')}" if unread else "",
            f"{held:,} already in the log" if held else "",
            f"filled gaps in {len(self.completed):,}" if self.completed else "",
        )
        return f"{self.path}: {'; '.join(filter(None, parts))}."


def import_files(
    path: Path, files: Sequence[Path], contest: str | None, warn: Warn, amend: Amend, now: datetime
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
            imported = [_add(log, each, load_for(log.entry, rules, each, warn), now) for each in files]
            state["qsos"] = len(log.history)  # these say nothing of where this station left off
            return imported
    first = load(files[0], contest, warn, amend)
    if not first.entry.call:
        raise FieldlogError(f"{files[0]} does not say whose log it is; give the call with --call.")
    log = Log.begin(first.entry, first.rules.source)
    imported = [_add(log, files[0], first, now)]
    imported += [_add(log, each, load_for(log.entry, first.rules, each, warn), now) for each in files[1:]]
    file.create(path, log, {"qsos": len(log.history)})
    backups.set_aside(path)
    return imported


def load_for(own: ContestEntry, rules: Rules, path: Path, warn: Warn) -> Loaded:
    """A file, as a part of that entry."""

    def fill_in(entry: ContestEntry, _: Rules) -> ContestEntry:
        # A mobile's first county says nothing about where a QSO in another file was made.
        location = "" if rules.station_for(own.station).moves else own.location
        return replace(
            entry, call=entry.call or own.call, location=entry.location or location, start=own.start
        )

    loaded = load(path, rules, warn, fill_in)
    if split_call(loaded.entry.call).home != split_call(own.call).home:
        warn(f"{path} is {loaded.entry.call}'s log; its QSOs now count as {own.call}'s.")
    return loaded


def import_into_open_log(logbook: LiveLog, recorder: Recorder, path: Path, loaded: Loaded) -> Merged:
    merged = _compared(logbook.log, path, loaded, leave_out=_undone_imports(logbook.log))
    _add_track(logbook.log, loaded)
    if qsos := [*merged.new, *merged.completed]:
        recorder.add_imported(f"Imported {path.name}", qsos)
    return merged


def _undone_imports(log: Log) -> set[str]:
    """The ids of QSOs that came in together and were all deleted together, which may be imported again."""
    batches: dict[tuple[str, bool], list[Revision]] = defaultdict(list)
    for revisions in log.history.values():
        batches[revisions[0].at, bool(revisions[0].qso.origin)].append(revisions[-1])
    return {
        last.qso.id
        for (_, from_a_file), batch in batches.items()
        if (from_a_file or len(batch) > 1) and all(each.deleted and each.at == batch[0].at for each in batch)
        for last in batch
    }


def _add(log: Log, path: Path, loaded: Loaded, now: datetime) -> Merged:
    merged = _compared(log, path, loaded)
    log.change(now, put=[*merged.new, *merged.completed])
    _add_track(log, loaded)
    return merged


def _compared(log: Log, path: Path, loaded: Loaded, leave_out: Container[str] = ()) -> Merged:
    held = (
        [each.qso for each in revisions] for key, revisions in log.history.items() if key not in leave_out
    )
    new, completed = compare(held, loaded.qsos)
    return Merged(path, loaded, new, [qso for qso in completed if log.current(qso.id)])


def _add_track(log: Log, loaded: Loaded) -> None:
    known = set(log.track)
    for point in loaded.track:
        if point not in known:
            log.add_track_point(point)

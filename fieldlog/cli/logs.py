"""The commands that make and mend logs."""

from pathlib import Path
from typing import Any

import click

from fieldlog.cli import options
from fieldlog.cli.output import say, warn
from fieldlog.model.entry import ContestEntry
from fieldlog.model.errors import FieldlogError
from fieldlog.model.text import counted
from fieldlog.station.location.clock import Clock


@click.command()
@click.argument("log", type=options.PATH)
@click.option("--contest", metavar="ID", required=True, help="An edition or family from `fieldlog contests`.")
@options.also
@options.entry_details
def new(log: Path, contest: str, **details: Any) -> None:
    """Create a log. It needs --contest and --call."""
    from fieldlog.scoring.catalog import find_rules
    from fieldlog.services.create import create_log
    from fieldlog.services.details import blank_entry, notes_on
    from fieldlog.settings.recent import remember

    if not details["call"]:
        raise click.UsageError("Give your call sign with --call.")
    rules = find_rules(contest)
    entry = options.amender(details)(blank_entry(rules, details["call"]), rules)
    create_log(log, entry, rules)
    remember(log)
    for note in notes_on(entry, rules, Clock().now()):
        warn(note)
    say([f"Created {log} for {rules.call_of(entry)} in the {rules.title}, {entry.station}.", *_also(entry)])


@click.command()
@click.argument("log", type=options.PATH)
@options.also
@options.entry_details
def edit(log: Path, **details: Any) -> None:
    """Change a log's entry details."""
    from fieldlog.services.details import notes_on
    from fieldlog.store.editing import editing
    from fieldlog.store.membership import Membership

    if all(value in (None, ()) for value in details.values()):
        raise click.UsageError("Say what to change, such as --power low.")
    with editing(log) as (opened, state):
        rules = opened.rules(Membership.of(state).on, warn)
        before, entry = opened.entry, options.amender(details)(opened.entry, rules)
        opened.set_entry(entry, now := Clock().now())
    if details["also"]:
        known = notes_on(before, rules, now)
        for note in notes_on(entry, rules, now):
            if note not in known:
                warn(note)
    say([f"Changed the entry in {log}.", *(_also(entry) if details["also"] else ())])


def _also(entry: ContestEntry) -> list[str]:
    return [f"It is also an entry in {', '.join(entry.also)}."] if entry.also else []


@click.command("import")
@click.argument("log", type=options.PATH)
@click.argument("files", type=options.PATH, nargs=-1)
@click.option("--undo", is_flag=True, help="Take back the last import, in place of making one.")
@options.contest
@options.also
@options.entry_details
def import_(log: Path, files: tuple[Path, ...], undo: bool, contest: str | None, **details: Any) -> None:
    """Merge Cabrillo, ADIF, CSV, Excel or other logs into LOG, creating it if need be."""
    from fieldlog.cli.results import report_flagged
    from fieldlog.services.importing import import_files, undo_import

    if undo == bool(files) or (undo and any(each not in (None, ()) for each in (contest, *details.values()))):
        raise click.UsageError("Name the files to import, or else give --undo alone.")
    if undo:
        say([undo_import(log, Clock().now())])
        return
    for merged in import_files(log, files, contest, warn, options.amender(details), Clock().now()):
        report_flagged(merged.incoming.loaded.scorer())
        for line in merged.particulars:
            warn(line)
        say([merged.outcome])


@click.command()
@click.argument("log", type=options.PATH)
@click.option(
    "--mirror", type=options.PATH, metavar="DIR", help="Its mirror's folder, if not the one in the settings."
)
@click.option("--out", type=options.PATH, metavar="NEW", help="The log to create.")
def recover(log: Path, mirror: Path | None, out: Path | None) -> None:
    """Build a new log from a damaged or lost one, its backups and its mirror.

    LOG may also be a mirror file. It is never changed.
    """
    from fieldlog.settings.recent import remember
    from fieldlog.store import file, recovery
    from fieldlog.store.membership import CODE_IS_LOST, Membership

    sources = recovery.sources_for(log, mirror or options.last_mirror(), warn)
    rebuilt = recovery.rebuild(sources)
    say(f"{source.path}: {counted(len(recovery.rebuild([source]).qsos), 'QSO')}" for source in sources)
    if not rebuilt.entry.contest:
        raise FieldlogError(
            f"Too little of {log} is left to rebuild it; give its mirror's folder with --mirror."
        )
    out = out or log.with_name(f"{log.name.partition('.')[0]}-recovered.fieldlog")
    state = recovery.last_state(sources)
    if not state and rebuilt.positions:
        state = Membership(code_is_lost=True).state()
    try:
        file.create(out, rebuilt, state)
    except FieldlogError as error:
        raise FieldlogError(f"{error} --out names another file.") from error
    remember(out, options.last_preferences())  # a bare `fieldlog` goes on with the same devices
    say([f"Wrote {out} with {counted(len(rebuilt.qsos), 'QSO')}."])
    if any(len(qso.rows()) > 1 for qso in rebuilt.qsos):
        say(["A contact on a county line is one here, and is scored as one for each county."])
    if Membership.of(state).code_is_lost:
        warn(CODE_IS_LOST)

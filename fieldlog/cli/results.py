"""The commands that read a log: score, check and export."""

import sys
from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from fieldlog.cli import options
from fieldlog.cli.output import say, say_json, warn
from fieldlog.model.text import counted
from fieldlog.station.location.clock import Clock

if TYPE_CHECKING:
    from fieldlog.formats.loading import Loaded
    from fieldlog.scoring.findings import Finding
    from fieldlog.scoring.scorer import Scorer

_FORMATS = ("cabrillo", "adif", "csv", "summary", "html")


def _entries(files: Sequence[Path], contest: str | None, details: dict[str, Any]) -> list["Loaded"]:
    """One call's files for one contest are one entry, as a portable's county logs are."""
    from fieldlog.formats.loading import load
    from fieldlog.formats.matching import compare
    from fieldlog.formats.merge import merge_of
    from fieldlog.model.callsign import split_call
    from fieldlog.scoring.ft8_exchange import with_own_locations
    from fieldlog.services.entry_drift import by_year, from_other_years, running_of
    from fieldlog.store.edits import changed_details

    entries: dict[tuple[object, ...], Loaded] = {}
    mirror = options.last_mirror()
    for path in files:
        loaded = load(path, contest, warn, options.amender(details), mirror)
        running = [] if loaded.log else running_of(loaded.rules, loaded.entry, loaded.qsos)
        if others := from_other_years(running, loaded.qsos):
            taken_for = f"{path} was taken for an entry of {running[0].start.year}"
            warn(f"{taken_for}, so its QSOs of {by_year(others)} score nothing; --start picks another.")
        years = [qso.time.year for qso in loaded.qsos if not qso.fault][-1:]
        key = (loaded.rules.id, split_call(loaded.entry.call).home, *years)
        if (first := entries.get(key)) and first.log:  # only in memory
            log, before = first.log, first.log.entry
            merge_of(log, loaded).apply(log, Clock().now())
            taken = {name: getattr(log.entry, name) for name in changed_details(before, log.entry)}
            entry = (
                options.amender(details)(replace(first.entry, **taken), first.rules) if taken else first.entry
            )
            loaded = replace(first, entry=entry, qsos=log.qsos)
        elif first:
            new, completed, _ = compare(([qso] for qso in first.qsos), loaded.qsos)
            loaded = replace(first, qsos=list({q.id: q for q in (*first.qsos, *completed, *new)}.values()))
        entries[key] = loaded
    return [
        each
        if each.log or len(files) == 1
        else replace(each, qsos=with_own_locations(each.rules, each.qsos, [], ""))
        for each in entries.values()
    ]


def report_flagged(scorer: "Scorer") -> None:
    from fieldlog.scoring.check import flagged_lines

    flagged = flagged_lines(scorer)
    for message in flagged[:1000]:
        warn(message)
    if len(flagged) > 1000:
        warn(f"And {len(flagged) - 1000:,} more; `fieldlog check` lists them all.")


def _score_json(scorer: "Scorer") -> dict[str, object]:
    score = scorer.score()
    return {
        "contest": scorer.rules.id,
        "call": scorer.rules.call_of(scorer.entry),
        "station": scorer.station_type.id,
        "score": score.total,
        "qsos": score.rows - score.elsewhere,
        "dupes": score.dupes,
        "invalid": score.invalid,
        "points": score.points,
        "multipliers": score.multipliers,
        "bonus": score.bonus,
        "practice": score.practice,
        "locations": {
            code: {key: value for key, value in asdict(place).items() if key != "code"}
            for code, place in score.locations.items()
        },
        "sheets": [asdict(sheet) | {"score": sheet.score} for sheet in score.sheets],
        "bonuses": [asdict(line) for line in score.bonuses],
        "operating_minutes": score.operating.minutes if scorer.minutes_allowed else None,
        "unscored": [
            {
                "time": None if row.qso.fault else row.qso.time,
                "call": row.qso.call,
                "reason": row.reason,
                "origin": row.qso.origin,
            }
            for row in scorer.rows
            if row.reason and not row.elsewhere
        ],
    }


@click.command()
@click.argument("files", type=options.PATH, nargs=-1, required=True, metavar="FILE...")
@options.contest
@click.option("--unscored", is_flag=True, help="Also list every QSO that scored nothing, with its reason.")
@options.as_json
@options.entry_details
def score(
    files: tuple[Path, ...], contest: str | None, unscored: bool, as_json: bool, **details: Any
) -> None:
    """Score a log, Cabrillo, ADIF or CSV file, showing the working.

    The entry options stand in for what a file does not say. They change nothing on disk.
    """
    from fieldlog.formats import summary
    from fieldlog.scoring.check import too_old

    pages = 0
    for loaded in _entries(files, contest, details):
        first, *others = scorers = loaded.scorers()
        for scorer in scorers:
            report_flagged(scorer)
            if stale := too_old(scorer):
                warn(stale)
            if not as_json:
                listed = summary.unscored(scorer) if unscored else []
                say([*([""] if pages else []), *summary.working(scorer)])
                say(["", "Scored nothing:", *listed] if listed else [])
                pages += 1
        if as_json:
            say_json(_score_json(first) | ({"also": list(map(_score_json, others))} if others else {}))


def _warn_if_shared(loaded: "Loaded") -> None:
    if loaded.shared:
        latest = {qso.position: qso.time for qso in loaded.qsos if qso.position}
        times = ", ".join(f"{name} {time:%Y-%m-%d %H%M}" for name, time in sorted(latest.items()))
        warn("This log is shared. It lacks whatever another position has logged since they were in step.")
        if times:
            warn(f"The last QSO that it has from each: {times}.")


def _lines(findings: Sequence["Finding"]) -> list[str]:
    return [f"{finding.severity}: {finding.message}" for finding in findings]


@click.command()
@click.argument("file", type=options.PATH)
@options.contest
@options.as_json
@options.entry_details
def check(file: Path, contest: str | None, as_json: bool, **details: Any) -> None:
    """Report what the sponsor would object to. It exits 1 if that includes an error."""
    from fieldlog.services.audit import check_each

    (loaded,) = _entries([file], contest, details)
    _warn_if_shared(loaded)
    findings = check_each(loaded.scorers(), loaded.track)
    errors = sum(finding.severity == "error" for finding in findings)
    if as_json:
        say_json({"contest": loaded.rules.id, "ok": not errors, "findings": [asdict(f) for f in findings]})
    else:
        warnings = sum(finding.severity == "warning" for finding in findings)
        say([*_lines(findings), f"{counted(errors, 'error')}, {counted(warnings, 'warning')}."])
    sys.exit(bool(errors))


@click.command()
@click.argument("log", type=options.PATH)
@click.option(
    "--format",
    "kind",
    type=click.Choice(_FORMATS, case_sensitive=False),
    help="By default, what the sponsor wants.",
)
@options.contest
@click.option("--out", type=options.PATH, default=".", metavar="DIR", help="The folder to write in.")
@click.option("--split", is_flag=True, help="With ADIF, a file for each location, as LoTW signs them.")
@options.entry_details
def export(log: Path, kind: str | None, contest: str | None, out: Path, split: bool, **details: Any) -> None:
    """Write the entry, and print the files' names. It checks first, but always writes."""
    from fieldlog.formats.export import export_each
    from fieldlog.services.audit import check_each

    if split and kind != "adif":
        raise click.UsageError("--split goes with --format adif.")
    (loaded,) = _entries([log], contest, details)
    scorers, track = loaded.scorers(), loaded.track
    _warn_if_shared(loaded)
    for line in _lines(check_each(scorers, track)):
        warn(line)
    say(
        map(
            str,
            export_each(scorers, kind, out, loaded.own_contest, warn, track=track, split=split, source=log),
        )
    )

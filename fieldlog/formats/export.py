"""Which files an export makes, and what they are called."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from fieldlog.formats.adif_writer import write_adif
from fieldlog.formats.cabrillo_writer import write_cabrillo
from fieldlog.formats.csv_writer import write_csv
from fieldlog.formats.header import call_as_written, first_location
from fieldlog.formats.lotw import LotwFiles
from fieldlog.formats.sites import Sites
from fieldlog.formats.summary import write_summary
from fieldlog.model.callsign import split_call
from fieldlog.model.errors import FieldlogError
from fieldlog.model.files import write_file
from fieldlog.model.fix import TrackPoint
from fieldlog.model.late_imports import LATE_IMPORTS
from fieldlog.model.text import file_name
from fieldlog.scoring.check_category import modes_used
from fieldlog.scoring.ft8_exchange import goes_in_its_own_file
from fieldlog.scoring.rules import Rules
from fieldlog.scoring.score import Row
from fieldlog.scoring.scorer import OUTSIDE_PERIOD, Scorer
from fieldlog.store.file import is_database

Files = Iterator[tuple[str, bytes]]


def sponsors_formats(rules: Rules) -> list[str]:
    return ["cabrillo", "summary"] if rules.summary.required else ["cabrillo"]


def export(
    scorer: Scorer,
    formats: Sequence[str],
    folder: Path,
    *,
    track: Sequence[TrackPoint] = (),
    suffix: str = "",
    source: Path | None = None,
) -> list[Path]:
    """`suffix` keeps the entry for a second contest from replacing the first."""
    base = _base_name(scorer, suffix)
    makers = {
        "cabrillo": lambda: _cabrillo(scorer, suffix),
        "adif": lambda: _adif(scorer, base),
        "csv": lambda: iter([(f"{base}.csv", write_csv(scorer).encode("utf-8-sig"))]),
        "summary": lambda: _summaries(scorer, base),
        "html": lambda: _html(scorer, base, track),
    }
    return _write((file for kind in formats for file in makers[kind]()), folder, source)


def _base_name(scorer: Scorer, suffix: str) -> str:
    return file_name(scorer.rules.call_of(scorer.entry)) + suffix


def _write(files: Files, folder: Path, source: Path | None) -> list[Path]:
    written = []
    for name, content in files:
        if (source and source.resolve() == (folder / name).resolve()) or is_database(folder / name):
            raise FieldlogError(f"The export would replace the log {folder / name}; choose another folder.")
        write_file(folder / name, content)
        written.append(folder / name)
    return written


def export_each(
    scorers: Sequence[Scorer],
    kind: str | None,
    folder: Path,
    own_contest: str,
    warn: Callable[[str], None],
    *,
    track: Sequence[TrackPoint],
    split: bool,
    source: Path,
) -> list[Path]:
    """Without a `kind`, what each sponsor wants. A logbook needs the QSOs only once."""
    wanted = (
        scorers[:1] if kind == "adif" else [each for each in scorers if each.score().valid] or scorers[:1]
    )
    for scorer in scorers if kind != "adif" else ():
        if scorer not in wanted:
            warn(f"No QSO counts in the {scorer.rules.title}, so it has no file.")
    paths = []
    for scorer in wanted:
        formats = [kind] if kind else sponsors_formats(scorer.rules)
        suffix = f"-{scorer.rules.id}" if own_contest not in ("", scorer.rules.id) else ""
        if split:
            lotw = LotwFiles(scorer, _base_name(scorer, suffix))
            paths += _write(lotw.files(), folder, source)
            if older := _older_files(folder, _base_name(scorer, suffix), paths):
                warn(f"Left from an earlier export, and not to be signed: {', '.join(older)}.")
            for line in lotw.advice():
                warn(line)
        else:
            paths += export(scorer, formats, folder, track=track, suffix=suffix, source=source)
    return paths


def _older_files(folder: Path, base: str, written: Sequence[Path]) -> list[str]:
    """After a correction, one may hold a QSO that is now in another."""
    of_a_site = re.compile(rf"{base}-(?:[A-Z]{{2}}(?:[0-9]{{2}}|-.+)?|unknown)\.adi")
    return sorted(
        each.name for each in folder.iterdir() if of_a_site.fullmatch(each.name) and each not in written
    )


def _cabrillo(scorer: Scorer, suffix: str) -> Files:
    rules, score = scorer.rules, scorer.score()
    own = [row for row in scorer.rows if not row.elsewhere]
    first = first_location(scorer, own)
    logs: dict[str, list[Row]] = {}
    set_apart: list[Row] = []
    for row in own:
        if goes_in_its_own_file(rules, row.qso):
            set_apart.append(row)
            continue
        # Rows that can score nowhere ride with the first county rather than make a file of their own.
        here = row.qso.sent.location
        apart = scorer.station_type.log_per_location and (
            here in score.locations or here in rules.places.counties
        )
        logs.setdefault(here if apart else first, []).append(row)
    for location, rows in (logs or {first: []}).items():
        alone = score.locations[location].score if location in score.locations else 0
        named = len(logs) > 1 or (rules.cabrillo.county_in_file_name and location in rules.places.counties)
        call = _call_in_file_names(scorer)
        if named:  # the county takes the place of /M or /P
            call = call.removesuffix("/M").removesuffix("/P").removesuffix(f"/{location}")
        name = file_name(call) + suffix + (f"-{file_name(location)}" if named else "")
        yield (
            f"{name}.log",
            write_cabrillo(scorer, rows, alone if len(logs) > 1 else score.total).encode("ascii"),
        )
    if set_apart:
        yield _ft8_file(scorer, set_apart, suffix)


def _call_in_file_names(scorer: Scorer) -> str:
    call = scorer.rules.call_of(scorer.entry)
    return (
        split_call(call).home if scorer.rules.cabrillo.bare_file_name else call_as_written(scorer.rules, call)
    )


def _ft8_file(scorer: Scorer, rows: list[Row], suffix: str) -> tuple[str, bytes]:
    rules = scorer.rules
    assert rules.ft8
    name = file_name(_call_in_file_names(scorer)) + suffix + rules.ft8.file
    if name.endswith(".adi"):
        return name, write_adif(scorer, rows, Sites(scorer).of).encode("ascii")
    if any(row.qso.mode in rules.modes for row in rows):
        return name, write_cabrillo(scorer, rows, scorer.score().total).encode("ascii")
    # They are a competition of their own, which we do not score.
    has_grid = rules.places.stands_in
    rows = [
        replace(row, claimed=has_grid(row.qso.received.location) and not row.qso.excluded)
        if row.reason != OUTSIDE_PERIOD
        else row
        for row in rows
    ]
    return name, write_cabrillo(scorer, rows, None).encode("ascii")


def _adif(scorer: Scorer, base: str) -> Files:
    yield f"{base}.adi", write_adif(scorer, scorer.rows, Sites(scorer).of).encode("ascii")


def _summaries(scorer: Scorer, base: str) -> Files:
    if not scorer.rules.score.entry_per_mode:
        yield f"{base}-summary.txt", write_summary(scorer).encode()
        return
    used = sorted(modes_used(scorer.rows))
    for mode in [scorer.entry.mode] if scorer.entry.mode else used + (["mixed"] if len(used) != 1 else []):
        alone = Scorer(scorer.rules, replace(scorer.entry, mode=mode), scorer.qsos)
        yield f"{base}-{mode}-summary.txt", write_summary(alone).encode()


def _html(scorer: Scorer, base: str, track: Sequence[TrackPoint]) -> Files:
    with LATE_IMPORTS:
        from fieldlog.formats.html_report import write_html

    yield f"{base}.html", write_html(scorer, track).encode()

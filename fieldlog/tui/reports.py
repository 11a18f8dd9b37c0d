"""Score, check and export from the screen. They work on a copy, on another thread."""

from collections.abc import Callable, Sequence
from pathlib import Path

from fieldlog.formats.export import export, sponsors_formats
from fieldlog.formats.summary import unscored, working
from fieldlog.model.errors import FieldlogError
from fieldlog.model.fix import TrackPoint
from fieldlog.scoring.rules import Rules
from fieldlog.scoring.scorer import Scorer
from fieldlog.services.audit import full_check
from fieldlog.station.notices import Note
from fieldlog.station.station import Station
from fieldlog.tui.form import Field, Form, Values
from fieldlog.tui.lines import StyledLine, wrapped
from fieldlog.tui.overlay import Overlay, Page

Work = Callable[[Scorer, Sequence[TrackPoint]], list[Note]]
_MOST_LINES = 500
_FORMATS = {
    "entry": "the entry for the sponsor",
    "adif": "ADIF, for your own logbook",
    "split": "ADIF, a file for each location, for LoTW",
    "csv": "CSV, for a spreadsheet",
    "summary": "summary sheet",
    "html": "web page with map and rate",
}


def _report(station: Station, title: str, work: Work, rules: Rules | None = None) -> Page:
    book, notes = station.book, [Note("Working...", "dim")]
    chosen = rules or book.rules
    entry, qsos, track = chosen.adopt(book.entry, book.rules), book.log.qsos, book.log.track[:]

    def run() -> None:
        try:
            notes[:] = work(Scorer(chosen, entry, qsos), track)[:_MOST_LINES]
        except FieldlogError as error:
            notes[:] = [Note(str(error), "bad")]
        station.jobs.wake()

    def content(width: int, height: int) -> list[StyledLine]:
        return [line for note in notes[:] for line in wrapped(note.text, note.tone, width, "  ")]

    station.jobs.in_background(run)
    return Page(title, content)


def _findings(scorer: Scorer, track: Sequence[TrackPoint]) -> list[Note]:
    findings = full_check(scorer, track)
    notes = [
        Note(f"{f.severity.capitalize()}: {f.message}", "warn" if f.severity == "error" else "plain")
        for f in findings
    ]
    cure = [Note("Entry details, in the menu (Ctrl+P), has the header.", "dim")]
    return notes + cure * any(f.kind == "header" for f in findings) or [Note("Nothing to object to.", "good")]


def score_page(station: Station) -> Page:
    return _report(
        station, "Score", lambda scorer, _: list(map(Note, [*working(scorer), "", *unscored(scorer)]))
    )


def check_page(station: Station) -> Page:
    return _report(station, "Check", _findings)


def export_form(station: Station, show: Callable[[Overlay], None]) -> Form:
    book = station.book
    contests = {rules.id: rules for rules in (book.rules, book.other_rules) if rules}
    names = {key: rules.name for key, rules in contests.items()}
    fields = [
        Field("format", "Write", "Left and Right change it.", _FORMATS),
        *([Field("contest", "For", "One log gives both entries.", names)] * (len(names) > 1)),
        Field("folder", "Into folder"),
    ]

    def write(values: Values) -> None:
        rules, kind = contests[values.get("contest", book.rules.id)], values["format"]
        formats = sponsors_formats(rules) if kind == "entry" else ["adif" if kind == "split" else kind]
        folder, suffix = (
            Path(values["folder"].strip()).expanduser().absolute(),
            f"-{rules.id}" * (rules is not book.rules),
        )

        def work(scorer: Scorer, track: Sequence[TrackPoint]) -> list[Note]:
            paths = export(
                scorer, formats, folder, track=track, split=kind == "split", suffix=suffix, source=book.path
            )
            return [*(Note(f"Wrote {path}", "good") for path in paths), Note(""), *_findings(scorer, track)]

        show(_report(station, "Export", work, rules))

    form = Form("Export", fields, {"folder": str(Path.home() / f"{book.path.stem}-entry")}, write)
    form.keys = form.keys.replace("Save", "Write")
    return form

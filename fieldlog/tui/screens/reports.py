"""The score's working and the sponsor's check. They work on a copy of the log, on another thread."""

from collections.abc import Callable, Sequence
from functools import partial

from fieldlog.formats.summary import unscored, working
from fieldlog.model.errors import FieldlogError
from fieldlog.model.fix import TrackPoint
from fieldlog.scoring.rules import Rules
from fieldlog.scoring.scorer import Scorer
from fieldlog.services.audit import check_each
from fieldlog.station.jobs import JobQueue
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.notices import Note
from fieldlog.tui.screens.base import NotesPage

Work = Callable[[list[Scorer], Sequence[TrackPoint]], list[Note]]


def report(
    title: str, logbook: LiveLog, jobs: JobQueue, work: Work, contests: Sequence[Rules] = ()
) -> NotesPage:
    rules, notes = logbook.rules, [Note("Working...", "dim")]
    entry, qsos, track = logbook.entry, logbook.log.qsos, logbook.log.track[:]

    def run() -> None:
        try:
            notes[:] = work(
                [Scorer(each, each.adopt(entry, rules), qsos) for each in contests or rules.contests], track
            )
        except FieldlogError as error:
            notes[:] = [Note(str(error), "bad")]
        jobs.wake()

    jobs.in_background(run)
    return NotesPage(title, lambda: notes[:])


def findings(scorers: list[Scorer], track: Sequence[TrackPoint], apart_from: str) -> list[Note]:
    found = check_each(scorers, track)
    notes = [
        Note(f"{f.severity.capitalize()}: {f.message}", "warn" if f.severity == "error" else "plain")
        for f in found
    ]
    if apart_from:
        notes.insert(0, Note(f"This copy is not in step with {apart_from}, so it may lack QSOs.", "bad"))
    if any(finding.kind == "header" for finding in found):
        notes.append(Note("Entry details, in the menu (Ctrl+P), has the header.", "dim"))
    return notes or [Note("Nothing to object to.", "good")]


def score_page(logbook: LiveLog, jobs: JobQueue) -> NotesPage:
    def work(scorers: list[Scorer], _: Sequence[TrackPoint]) -> list[Note]:
        pages = ([*working(scorer), "", *unscored(scorer), ""] for scorer in scorers)
        return [Note(line) for page in pages for line in page][:-1]

    return report("Score", logbook, jobs, work)


def check_page(logbook: LiveLog, jobs: JobQueue, apart_from: str) -> NotesPage:
    return report("Check", logbook, jobs, partial(findings, apart_from=apart_from))

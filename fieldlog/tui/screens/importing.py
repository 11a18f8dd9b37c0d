"""Merging a file into the open log."""

import threading
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from fieldlog.model.errors import FieldError, FieldlogError
from fieldlog.scoring.check import flagged_lines
from fieldlog.services.import_report import Incoming
from fieldlog.services.importing import import_into_open_log, load_for
from fieldlog.station.jobs import JobQueue
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.logbook.recorder import Recorder
from fieldlog.station.notices import Note
from fieldlog.tui.operating.key_bar import KeyHints
from fieldlog.tui.screens.base import Dialog, NotesPage
from fieldlog.tui.screens.fields import Field, typed_path
from fieldlog.tui.screens.form import Form, Values

_ENDINGS = (".adi", ".adif", ".adx", ".cbr", ".csv", ".fieldlog", ".log", ".xlsx")
_MOST_OFFERED, _LOOKING_SECONDS = 30, 0.3


class ImportForm(Form):
    submit_label = "Import"
    key_hints: KeyHints = (
        ("Left/Right", "Choose"),
        ("wipe", "Clear"),
        ("enter", "Import"),
        ("escape", "Cancel"),
    )

    def __init__(self, logbook: LiveLog, recorder: Recorder, jobs: JobQueue, mirror: str) -> None:
        super().__init__("Import", {})
        self._logbook, self._recorder, self._jobs = logbook, recorder, jobs
        folders = [Path(), Path.home(), Path.home() / "Downloads", *([typed_path(mirror)] if mirror else [])]
        self._offered = {
            str(path): f"{path.name}  in {path.parent}"
            for path in _logs_in(folders)
            if path != logbook.path.absolute()
        }

    def fields(self, values: Values) -> list[Field]:
        hint = "Cabrillo, ADIF, CSV, Excel or a fieldlog log. QSOs that this log has are not added again."
        choices = {"": "type its name, or choose with Space"} | self._offered if self._offered else {}
        return [Field("file", "File", hint, choices, free=bool(choices))]

    async def submit(self, values: Values) -> Dialog:
        if not values["file"].strip():
            raise FieldError("file", "Type the name of the file to import.")
        path, notes = typed_path(values["file"]), [Note("Reading...", "dim")]
        if not path.is_file():
            raise FieldError(
                "file", f"{path} is a folder; name a file." if path.is_dir() else f"There is no file {path}."
            )
        log, rules, warnings = self._logbook.log, self._logbook.rules, list[str]()

        def read() -> None:
            incoming, problem = None, "The file could not be read."
            try:
                incoming = load_for(log, rules, path, warnings.append, self._logbook.now())
                warnings.extend(flagged_lines(incoming.loaded.scorer()))
            except FieldlogError as error:
                problem = str(error)
            finally:
                self._jobs.post(lambda: finish(incoming, problem))

        def finish(incoming: Incoming | None, problem: str) -> None:
            self._recorder.importing = ""
            if incoming:
                notes[:] = [*self._merge(path, incoming), *(Note(text, "warn") for text in warnings)]
            else:
                notes[:] = [Note(problem, "bad"), Note("Nothing was imported.")]

        self._recorder.importing = path.name
        self._jobs.in_background(read)
        return NotesPage("Import", lambda: notes[:])

    def _merge(self, path: Path, incoming: Incoming) -> Iterator[Note]:
        logbook = self._logbook
        serial = logbook.serials.next
        merged = import_into_open_log(logbook, self._recorder, path, incoming)
        yield Note(merged.outcome, "good")
        yield from (Note(line, "warn") for line in merged.particulars)
        if "serial" in logbook.rules.exchange and logbook.serials.next != serial:
            yield Note(f"The next serial number is now {logbook.serials.next}, not {serial}.", "warn")


def _logs_in(folders: list[Path]) -> list[Path]:
    """Newest first. A stick that has stalled is not waited for."""
    found: dict[Path, float] = {}

    def look() -> None:
        for folder in folders:
            with suppress(OSError):
                for path in folder.absolute().iterdir():
                    if path.suffix.lower() in _ENDINGS and not path.name.startswith(".") and path.is_file():
                        found[path] = path.stat().st_mtime

    looking = threading.Thread(target=look, daemon=True, name="Listing")
    looking.start()
    looking.join(_LOOKING_SECONDS)
    so_far = found.copy()
    return sorted(so_far, key=so_far.__getitem__, reverse=True)[:_MOST_OFFERED]

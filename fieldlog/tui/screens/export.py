"""Writing the entry, or the log in another form."""

from collections.abc import Sequence
from pathlib import Path

from fieldlog.formats.export import export, sponsors_formats
from fieldlog.model.errors import FieldError
from fieldlog.model.fix import TrackPoint
from fieldlog.scoring.scorer import Scorer
from fieldlog.station.jobs import JobQueue
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.notices import Note
from fieldlog.station.sharing.positions import Positions
from fieldlog.tui.operating.key_bar import KeyHints
from fieldlog.tui.screens.base import Dialog
from fieldlog.tui.screens.fields import Field, typed_path
from fieldlog.tui.screens.form import Form, Values
from fieldlog.tui.screens.reports import findings, report

_FORMATS = {
    "entry": "the entry for the sponsor",
    "adif": "ADIF, for your own logbook",
    "split": "ADIF, a file for each location, for LoTW",
    "csv": "CSV, for a spreadsheet",
    "summary": "summary sheet",
    "html": "web page with map and rate",
}


class ExportForm(Form):
    submit_label = "Write"
    key_hints: KeyHints = (*Form.key_hints[:3], ("enter", "Write"), ("escape", "Cancel"))

    def __init__(self, logbook: LiveLog, jobs: JobQueue, positions: Positions) -> None:
        super().__init__("Export", {"folder": str(Path.home() / f"{logbook.path.stem}-entry")})
        self._logbook, self._jobs, self._positions = logbook, jobs, positions
        self._contests = {rules.id: rules for rules in (logbook.rules, logbook.other_rules) if rules}

    def fields(self, values: Values) -> list[Field]:
        names = {key: rules.name for key, rules in self._contests.items()}
        return [
            Field("format", "Write", "Left and Right change it; Space lists them.", _FORMATS),
            *([Field("contest", "For", "One log gives both entries.", names)] if len(names) > 1 else []),
            Field("folder", "Into folder"),
        ]

    async def submit(self, values: Values) -> Dialog:
        if not values["folder"].strip():
            raise FieldError("folder", "Type the folder to write into.")
        logbook, kind, apart_from = self._logbook, values["format"], self._positions.apart_from
        rules = self._contests[values.get("contest", logbook.rules.id)]
        formats = sponsors_formats(rules) if kind == "entry" else ["adif" if kind == "split" else kind]
        folder, suffix = typed_path(values["folder"]), "" if rules is logbook.rules else f"-{rules.id}"

        def work(scorer: Scorer, track: Sequence[TrackPoint]) -> list[Note]:
            paths = export(
                scorer,
                formats,
                folder,
                track=track,
                split=kind == "split",
                suffix=suffix,
                source=logbook.path,
            )
            wrote = (Note(f"Wrote {path}", "good") for path in paths)
            return [*wrote, Note(""), *findings(scorer, track, apart_from)]

        return report("Export", logbook, self._jobs, work, rules)

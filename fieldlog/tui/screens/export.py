"""Writing the entry, or the log in another form."""

from collections.abc import Sequence
from pathlib import Path

from fieldlog.formats.export import export_each
from fieldlog.model.errors import FieldError
from fieldlog.model.fix import TrackPoint
from fieldlog.model.text import counted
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
        self._contests = {
            rules.id: rules for rules in (*logbook.rules.contests, logbook.other_rules) if rules
        }

    def fields(self, values: Values) -> list[Field]:
        names = {key: rules.name for key, rules in self._contests.items()}
        names = {"": "each of the log's parties"} | names if self._logbook.rules.members else names
        hint = f"One log gives {'both entries' if len(names) == 2 else 'every entry'}."
        return [
            Field("format", "Write", "Left and Right change it; Space lists them.", _FORMATS),
            *([Field("contest", "For", hint, names)] if len(names) > 1 else []),
            Field("folder", "Into folder"),
        ]

    async def submit(self, values: Values) -> Dialog:
        if not values["folder"].strip():
            raise FieldError("folder", "Type the folder to write into.")
        logbook, kind, apart_from = self._logbook, values["format"], self._positions.apart_from
        chosen = [self._contests[values["contest"]]] if values.get("contest") else []
        folder = typed_path(values["folder"])

        def work(scorers: list[Scorer], track: Sequence[TrackPoint]) -> list[Note]:
            remarks: list[str] = []
            paths = export_each(
                scorers,
                {"entry": None, "split": "adif"}.get(kind, kind),
                folder,
                logbook.rules.id,
                remarks.append,
                track=track,
                split=kind == "split",
                source=logbook.path,
            )
            if kind == "split":  # the remarks name each file, and the sponsor's objections are not LoTW's
                return [Note(f"Wrote {counted(len(paths), 'file')} in {folder}", "good"), *map(Note, remarks)]
            wrote = (Note(f"Wrote {path}", "good") for path in paths)
            return [*wrote, *map(Note, remarks), Note(""), *findings(scorers, track, apart_from)]

        return report("Export", logbook, self._jobs, work, chosen)

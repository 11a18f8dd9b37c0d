"""Editing one QSO, or moving a run of them."""

from collections.abc import Callable, Iterator, Mapping

from fieldlog.model.band import band_rank
from fieldlog.model.mode import Mode, mode_named
from fieldlog.model.qso import RELAYS, Qso
from fieldlog.model.text import counted
from fieldlog.station.logbook import corrections
from fieldlog.station.logbook.entries import where_it_counts
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.notices import Note
from fieldlog.tui.operating.key_bar import KeyHints
from fieldlog.tui.screens.fields import YES_NO, Field
from fieldlog.tui.screens.form import Form, SimpleForm, Values

_PARTS = {"rst": "report", "serial": "number", "name": "name"}
_SATELLITE_NAME = Field("satellite_name", "Its name", "As LoTW has it, such as SO-50.", upper=True)
_MODES = {mode.value: mode.value for mode in Mode}


class QsoForm(Form):
    key_hints: KeyHints = (
        ("Up/Down", "Move"),
        ("wipe", "Clear"),
        ("delete", "Delete"),
        ("enter", "Save"),
        ("escape", "Cancel"),
    )

    def __init__(self, logbook: LiveLog, qso: Qso) -> None:
        self._logbook, self._qso, self._was = logbook, qso, corrections.editable(qso, logbook.rules)
        super().__init__(f"Edit {qso.call}", self._was)
        self._seen = len(logbook.log.lines)  # another position may change it while this is open
        self._about = [*self._reasons(), *self._history()]

    @property
    def shortcuts(self) -> Mapping[str, Callable[[], None]]:
        return {**super().shortcuts, "delete": self._delete}

    def meaning_of(self, shortcut: str) -> str:
        return (
            f"Delete the QSO with {self._qso.call}" if shortcut == "delete" else super().meaning_of(shortcut)
        )

    def fields(self, values: Values) -> list[Field]:
        rules = self._logbook.rules
        names = _PARTS | {"location": "grid" if rules.is_vhf else "QTH"}
        qso, relay = self._qso, RELAYS.get(self._qso.propagation)
        satellites = qso.satellite or rules.takes_satellites or band_rank(qso.band) >= band_rank("2m")
        return [
            Field("call", "Call", upper=True),
            *(Field(part, f"Their {names[part]}", upper=True) for part in rules.exchange),
            *(
                Field(f"sent_{part}", f"Sent {names[part]}", upper=True)
                for part in rules.exchange
                if part != "name"
            ),
            Field("time", "UTC"),
            Field("frequency", "Frequency", "In kHz or MHz, or a band such as 20m."),
            Field(
                "mode",
                "Mode",
                choices={self._was["mode"]: self._was["mode"]} | _MODES if self._qso.adif_mode else _MODES,
            ),
            Field("note", "Note"),
            Field("operator", "Operator", upper=True),
            *([Field("satellite", "Satellite", choices=YES_NO)] if satellites else []),
            *([_SATELLITE_NAME] if satellites and values["satellite"] == "yes" else []),
            *([Field("relayed", "Relayed", f"Through {relay}, its file said.", YES_NO)] if relay else []),
            Field("claimed", "Claimed", "An unclaimed QSO scores nothing and is exported as X-QSO.", YES_NO),
        ]

    def notes(self, values: Values) -> list[Note]:
        return self._about

    async def submit(self, values: Values) -> None:
        """Only what was typed, on the QSO as it now stands."""
        logbook = self._logbook
        current = logbook.log.current(self._qso.id) or self._qso
        typed = {key: text for key, text in values.items() if text != self._was[key]}
        changed = corrections.edited(current, logbook.rules, logbook.entry.call, typed)
        if changed != current or (current.conflict and self._qso.conflict):
            logbook.change(f"Changed {changed.call}", [changed], seen=self._seen)

    def _delete(self) -> None:
        corrections.delete(self._logbook, self._qso)
        self.close()

    def _reasons(self) -> Iterator[Note]:
        shown, qso = self._logbook.shown, self._qso
        rows = [
            where_it_counts(self._logbook, row)[0]
            for row in shown.last(shown.score.rows)
            if row.qso.id == qso.id
        ]
        for reason in dict.fromkeys(row.reason for row in rows if row.reason):
            yield Note(f"No points: {reason}.", "warn")
        if qso.conflict:
            yield Note(f"Edited in two places: {qso.conflict}. Enter settles it as it is here.", "warn")
        if qso.is_flagged or qso.fault:
            yield Note(qso.note, "warn")

    def _history(self) -> Iterator[Note]:
        earlier = {}
        for revision in self._logbook.log.history[self._qso.id][-3:]:
            then = corrections.editable(revision.qso, self._logbook.rules)
            if was := [
                f"{key.replace('_', ' ')} {x or '-'}" for key, x in then.items() if x != self._was[key]
            ]:
                earlier[", ".join(was)] = revision.at[11:16]
        for values, time in earlier.items():
            yield Note(f"At {time} it had {values}", "dim")


def move_form(logbook: LiveLog, qsos: list[Qso], moved: Callable[[], None]) -> Form:
    def move(values: Values) -> None:
        shift, mode = corrections.parse_shift(values["shift"]), mode_named(values["mode"])
        corrections.move(logbook, qsos, values.get("location", ""), shift, mode, values["frequency"])
        moved()

    places = logbook.rules.places
    hint = f"The {places.wording.area} they were really made from. Empty leaves it."
    fields = [
        *([Field("location", "Sent from", hint, upper=True)] if places.in_exchange else []),
        Field("shift", "Shift time by", "Such as +11d, -6h or +1h30m. Empty leaves it."),
        Field("frequency", "Band", "Such as 40m, or a frequency. Empty leaves it."),
        Field("mode", "Mode", "", {"": "as it is"} | _MODES),
    ]
    return SimpleForm(f"Move {counted(len(qsos), 'QSO')}", fields, {}, move)

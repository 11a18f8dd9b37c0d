"""Editing one QSO."""

from fieldlog.model.mode import Mode
from fieldlog.model.qso import Qso
from fieldlog.station.logbook import corrections
from fieldlog.station.station import Station
from fieldlog.tui.form import YES_NO, Field, Form, Values
from fieldlog.tui.lines import StyledLine

_PARTS = {"rst": "report", "serial": "number", "name": "name"}


def qso_form(station: Station, qso: Qso) -> Form:
    rules, book = station.rules, station.book
    names = _PARTS | {"location": "grid" if rules.is_vhf else "QTH"}
    satellites = qso.satellite or any(bonus.kind == "satellite" for bonus in rules.bonuses)
    fields = [
        Field("call", "Call", upper=True),
        *(Field(part, f"Their {names[part]}", upper=True) for part in rules.exchange),
        *(
            Field(f"sent_{part}", f"Sent {names[part]}", upper=True)
            for part in rules.exchange
            if part != "name"
        ),
        Field("time", "UTC"),
        Field("frequency", "Frequency", "In kHz or MHz, or a band such as 20m."),
        Field("mode", "Mode", choices={mode.value: mode.value for mode in Mode}),
        Field("note", "Note"),
        Field("operator", "Operator", upper=True),
        *([Field("satellite", "Satellite", choices=YES_NO)] if satellites else []),
        Field("claimed", "Claimed", "An unclaimed QSO scores nothing and is exported as X-QSO.", YES_NO),
    ]

    def save(values: Values) -> None:
        # Only what was typed, on the QSO as it now stands.
        current, was = book.log.current(qso.id) or qso, corrections.editable(qso, rules)
        typed = {key: text for key, text in values.items() if text != was[key]}
        changed = corrections.edited(current, rules, book.entry.call, typed)
        if changed != current:
            book.change(f"Changed {changed.call}", [changed])

    def delete() -> None:
        corrections.delete(station, qso)
        form.close()

    def history(values: Values, width: int) -> list[StyledLine]:
        now, lines = corrections.editable(qso, rules), []
        for revision in book.log.history[qso.id][:-1][-2:]:
            was = [
                text for key, text in corrections.editable(revision.qso, rules).items() if text != now[key]
            ]
            if was:
                lines.append(
                    [
                        (
                            f"At {revision.at[11:16]} it had: {' '.join(text or '-' for text in was)}",
                            "dim",
                        )
                    ]
                )
        return lines

    form = Form(f"Edit {qso.call}", fields, corrections.editable(qso, rules), save)
    form.keys = "Up/Down Move  ^W Clear  ^D Delete  Enter Save  Esc Cancel"
    form.shortcuts["ctrl+d"], form.footer = delete, history
    return form

"""The bonuses that an operator claims, since no QSO shows them."""

from dataclasses import replace
from datetime import datetime

from fieldlog.model.entry import Claim
from fieldlog.model.errors import FieldError, FieldlogError
from fieldlog.services.details import amend
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.tui.screens.fields import YES_NO, Field
from fieldlog.tui.screens.form import Form, SimpleForm, Values


def claims_form(logbook: LiveLog, now: datetime) -> Form:
    """One field a bonus: yes or no, or the times of each where the rules space them out."""
    rules = logbook.rules
    bonuses = rules.claims_for(logbook.entry)
    if not bonuses:
        raise FieldlogError(
            f"A {logbook.scorer.station_type.id} station has no bonuses to claim in this contest."
        )
    now = now.replace(second=0, microsecond=0)
    fields, values = [], {}
    for bonus in bonuses:
        times = [f"{claim.time:%Y-%m-%d %H%M}" for claim in logbook.entry.claims if claim.bonus == bonus.id]
        once = bonus.limit == bonus.points
        hint = (
            f"{bonus.points} points."
            if once
            else f"{bonus.points} points each. Give their UTC times: {now:%Y-%m-%d %H%M}; now"
        )
        fields.append(Field(bonus.id, bonus.name, hint, YES_NO if once else {}))
        values[bonus.id] = ("yes" if times else "no") if once else "".join(f"{time}; " for time in times)

    def save(said: Values) -> None:
        claims: list[Claim] = []
        for name, text in said.items():
            for when in filter(None, map(str.strip, text.lower().split(";"))):
                if when != "no":
                    claim = f"{name}@{now:%Y-%m-%d %H%M}" if when in ("yes", "now") else f"{name}@{when}"
                    try:
                        claims += amend(logbook.entry, rules, {"claims": claim}, now).claims
                    except FieldlogError as error:
                        cure = f"write each as {now:%Y-%m-%d %H%M} or now, with semicolons between"
                        raise FieldError(name, f"{when!r} is not a UTC date and time; {cure}.") from error
        logbook.set_entry(replace(logbook.entry, claims=tuple(claims)), "Saved the claimed bonuses.")

    return SimpleForm("Claimed bonuses", fields, values, save)

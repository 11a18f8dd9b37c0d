"""The text of the message keys."""

from dataclasses import replace

from fieldlog.model.errors import FieldError, FieldlogError
from fieldlog.scoring.catalog import family
from fieldlog.scoring.rules import Rules
from fieldlog.settings.values import Settings
from fieldlog.station.notices import Note
from fieldlog.station.radio import messages
from fieldlog.tui.screens.fields import YES_NO, Field
from fieldlog.tui.screens.form import Configure, Form, SimpleForm, Values


def messages_form(rules: Rules, moves: bool, settings: Settings, running: bool, configure: Configure) -> Form:
    setting = "messages" if running else "search_messages"
    keys = [key for key in messages.LABELS if running or key not in (messages.CQ, messages.NEXT)]
    # What an empty field restores: for searching, that is the message for running.
    without = replace(settings, messages={}) if running else replace(settings, search_messages={})
    usual = messages.messages_for(rules, moves, without, running)

    def save(values: Values) -> None:
        for key in keys:
            try:
                messages.check_macros(values[key])
            except FieldlogError as error:
                raise FieldError(key, str(error)) from error
        own = {key: values[key].strip() for key in keys if values[key].strip() not in ("", usual[key])}
        changed = {setting: getattr(settings, setting) | {family(rules.id): own}}
        configure(**changed, cut_numbers=values["cut"] == "yes")

    hint = (
        " ".join(f"{{{macro}}}" for macro in messages.MACROS)
        + ". < is faster and > slower. Empty restores it."
    )
    fields = [Field(key, f"{key} {messages.LABELS[key]}", hint, upper=True) for key in keys]
    fields.append(Field("cut", "Cut numbers", "Send 0 as T and 9 as N in serial numbers.", YES_NO))
    values = messages.messages_for(rules, moves, settings, running) | {
        "cut": "yes" if settings.cut_numbers else "no"
    }
    folder = messages.voice_folder() if running else messages.voice_folder() / "search"
    where = Note(f"On phone: F2.wav and so on, in {folder}", "dim")
    return SimpleForm("Messages" if running else "Search and pounce messages", fields, values, save, [where])

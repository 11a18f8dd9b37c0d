"""The settings that are not about devices or messages, and the operator's own keys."""

from fieldlog.model.errors import FieldError, FieldlogError
from fieldlog.settings.keys import USUAL_KEYS, Keymap, key_named, menu_first, with_key
from fieldlog.settings.values import THEMES, UNITS, Settings
from fieldlog.station.notices import Note, Notices
from fieldlog.tui.actions import ACTIONS
from fieldlog.tui.screens.fields import YES_NO, Field, typed_path
from fieldlog.tui.screens.form import Configure, Form, SimpleForm, Values


def settings_form(settings: Settings, configure: Configure) -> Form:
    fields = [
        Field("theme", "Theme", "", {name: name for name in THEMES}),
        Field("units", "Distances", "", {name: name for name in UNITS}),
        Field("speech", "Speak", "Say each new county or grid aloud.", YES_NO),
        Field("route", "Route file", "The drive as GPX, KML, KMZ, GeoJSON or NMEA. Next follows it."),
        Field("partial_calls", "MASTER.SCP", "A list of active calls. Empty looks in the usual places."),
        Field("call_history", "Call history", "An N1MM+ call history file, to fill in exchanges."),
    ]
    values = {field.key: str(getattr(settings, field.key)) for field in fields} | {
        "speech": "yes" if settings.speech else "no"
    }

    def save(values: Values) -> None:
        for key in ("route", "partial_calls", "call_history"):
            name = values[key].strip()
            if name and name != getattr(settings, key) and not typed_path(name).is_file():
                raise FieldError(key, f"There is no file {name}.")
        configure(**{key: text == "yes" if key == "speech" else text.strip() for key, text in values.items()})

    return SimpleForm("Settings", fields, values, save)


class _KeysForm(SimpleForm):
    scrolls_by_pages = replaces_first_field = True


def keys_form(settings: Settings, configure: Configure, notices: Notices) -> Form:
    before = Keymap(settings.keys)
    shown = {name: before.label(name) or ("none" if usual else "") for name, usual in USUAL_KEYS.items()}

    def save(values: Values) -> None:
        chosen: dict[str, str] = {}
        # The changed ones come last, so that a clash is pointed out at one of them.
        for name in sorted(values, key=lambda name: (menu_first(name), values[name] != shown[name])):
            try:
                is_own = name in settings.keys or values[name] != shown[name]
                if is_own and values[name].strip() and key_named(values[name]) != USUAL_KEYS[name]:
                    chosen = with_key(chosen, name, values[name])
            except FieldlogError as error:
                raise FieldError(name, str(error)) from error
        configure(keys=chosen)
        after = Keymap(chosen)
        if lost := [name for name in USUAL_KEYS if before.key_for(name) and not after.key_for(name)]:
            notices.say(f"Now only in the menu: {', '.join(lost)}.", "warn")

    fields = [Field(name, name, f"{action.does}.") for name, action in ACTIONS.items()]
    how = Note(
        "Spell out the key's name, as Ctrl+T, F9, Shift+F2, PgUp or none. Empty restores the usual one.",
        "dim",
    )
    return _KeysForm("Keys", fields, shown, save, [how])

"""The small forms."""

from dataclasses import replace
from datetime import UTC, datetime

from fieldlog.formats.dates import readings
from fieldlog.model.entry import Claim
from fieldlog.model.errors import FieldError, FieldlogError
from fieldlog.scoring.catalog import family
from fieldlog.services.details import amend
from fieldlog.settings.preferences import THEMES, UNITS
from fieldlog.station.entry import commands
from fieldlog.station.entry.line import EntryLine
from fieldlog.station.entry.text_field import TextField
from fieldlog.station.radio import messages
from fieldlog.station.station import Station
from fieldlog.tui.form import YES_NO, Field, Form, Values, prompt
from fieldlog.tui.lines import StyledLine, box, with_cursor, wrapped
from fieldlog.tui.overlay import Key, Overlay


def location_prompt(line: EntryLine) -> Form:
    station = line.station
    if not station.location.matters:
        raise FieldlogError("This contest's exchange has no location.")

    def set_it(text: str) -> None:
        if text.strip().upper() in ("", "GPS"):
            commands.follow_gps(station)
        else:
            commands.set_location(station, text)
        line.relocate()

    places = station.rules.places
    example = (
        "A grid, such as DM79"
        if station.rules.is_vhf
        else "A code or name; join a county line with /"
        if places.counties
        else "A state, province or DX"
    )
    field = Field(
        "location",
        station.rules.places.wording.area.capitalize(),
        f"{example}. Empty follows the GPS.",
        upper=True,
    )
    return prompt("Set the location", field, "", set_it)


def operator_prompt(station: Station) -> Form:
    field = Field("operator", "Call", "It is logged with each QSO from now on.", upper=True)
    return prompt("Change operator", field, "", lambda text: commands.set_operator(station, text))


def note_prompt(station: Station) -> Form:
    qso = station.book.last_qso
    if not qso:
        raise FieldlogError("A note goes on the last QSO, and there is none yet.")

    def save(text: str) -> None:
        noted = [replace(each, note=text.strip()) for each in station.book.as_they_stand([qso])]
        station.book.change(f"Noted on {qso.call}", noted)

    return prompt(
        f"Note on {qso.call}", Field("note", "Note", "It stays out of the Cabrillo file."), qso.note, save
    )


def paper_prompt(line: EntryLine) -> Form:
    station = line.station

    def begin(text: str) -> None:
        days = set(readings(text).values())
        if len(days) != 1:
            raise FieldlogError("Write the date as 2026-09-12.")
        line.use_paper(datetime.combine(days.pop(), datetime.min.time(), UTC))

    now, running, period = station.clock.now(), station.book.shown.score.running, station.book.scorer.period
    past = [
        window for year in (now.year - 1, now.year) for window in period.windows(year) if window.start <= now
    ]
    day = (running or past[-1:])[0].start if running or past else now
    field = Field(
        "date", "UTC date", "Of its first QSO. Set each location with Ctrl+L and each band as usual."
    )
    return prompt("Type in a paper log", field, f"{day:%Y-%m-%d}", begin)


def messages_form(station: Station, running: bool) -> Form:
    rules, moves, settings = (
        station.rules,
        station.book.scorer.station_type.moves,
        station.preferences.current,
    )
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
        station.configure(**changed, cut_numbers=values["cut"] == "yes")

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
    form = Form("Messages" if running else "Search and pounce messages", fields, values, save)
    form.footer = lambda _, width: wrapped(f"On phone: F2.wav and so on, in {folder}", "dim", width)
    return form


def preferences_form(station: Station) -> Form:
    settings = station.preferences.current
    fields = [
        Field("theme", "Theme", "", {name: name for name in THEMES}),
        Field("units", "Distances", "", {name: name for name in UNITS}),
        Field("speech", "Speak", "Say each new county or grid aloud.", YES_NO),
        Field("route", "Route file", "A GPX or NMEA file of the planned drive. Next then follows the road."),
        Field("partial_calls", "MASTER.SCP", "A list of active calls. Empty looks in the usual places."),
        Field("call_history", "Call history", "An N1MM+ call history file, to fill in exchanges."),
    ]
    values = {field.key: str(getattr(settings, field.key)) for field in fields} | {
        "speech": "yes" if settings.speech else "no"
    }

    def save(values: Values) -> None:
        station.configure(
            **{key: text == "yes" if key == "speech" else text.strip() for key, text in values.items()}
        )

    return Form("Settings", fields, values, save)


def claims_form(station: Station) -> Form:
    """One field a bonus: yes or no, or the times of each where the rules space them out."""
    rules, book = station.rules, station.book
    bonuses = [bonus for bonus in rules.bonuses_for(book.entry) if bonus.kind == "claimed"]
    if not bonuses:
        raise FieldlogError(
            f"A {book.scorer.station_type.id} station has no bonuses to claim in this contest."
        )
    now = station.clock.now().replace(second=0, microsecond=0)
    fields, values = [], {}
    for bonus in bonuses:
        times = [f"{claim.time:%Y-%m-%d %H%M}" for claim in book.entry.claims if claim.bonus == bonus.id]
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
                    claims += amend(book.entry, rules, {"claims": claim}).claims
        book.set_entry(replace(book.entry, claims=tuple(claims)), "Saved the claimed bonuses.")

    return Form("Claimed bonuses", fields, values, save)


class CwKeyboard(Overlay):
    """Each word goes out when it is ended, so a slip can still be rubbed out."""

    keys = "Space Send the word  Enter Send and close  Esc Stop"

    def __init__(self, station: Station) -> None:
        self._station = station
        self._word = TextField()

    def height(self, width: int) -> int:
        return 3

    def draw(self, width: int, height: int) -> list[StyledLine]:
        return box(
            "Send CW", [with_cursor(self._word.text, self._word.cursor, width - 4, "field")], width, height
        )

    def press(self, key: Key) -> bool:
        if key.name in ("space", "enter"):
            word = self._word.text
            self._word.set("")
            self.closed = key.name == "enter"
            if word:
                self._station.transmitter.send_text(word)
        elif key.character:
            self._word.insert(key.character.upper())
        else:
            return self._word.edit(key.name)
        return True

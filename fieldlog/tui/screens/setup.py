"""The set-up screen: from nothing to an open log."""

import asyncio
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path

from textual.widgets import Button

from fieldlog.devices.ports import serial_ports
from fieldlog.geo.counties import states_near
from fieldlog.model.band import BANDS
from fieldlog.model.entry import ContestEntry
from fieldlog.model.errors import FieldError, FieldlogError
from fieldlog.scoring.catalog import find_rules, headings
from fieldlog.scoring.rule_file import Heading
from fieldlog.scoring.rules import Rules
from fieldlog.services.create import create_log, unused_log_path
from fieldlog.services.details import amend, blank_entry, notes_on
from fieldlog.services.parties import in_order, is_soon, on_with, other_parties, with_other_parties
from fieldlog.settings.preferences import Preferences
from fieldlog.settings.values import Settings
from fieldlog.station.assembly import equipment_for
from fieldlog.station.equipment import Devices, Equipment
from fieldlog.station.notices import Note
from fieldlog.tui.operating.key_bar import KeyHints
from fieldlog.tui.screens.background import in_background
from fieldlog.tui.screens.devices import (
    device_fields,
    device_settings,
    device_values,
    live_test,
    other_radios,
)
from fieldlog.tui.screens.entry_details import needed_fields, rarer_fields
from fieldlog.tui.screens.fields import Field
from fieldlog.tui.screens.form import Form, Values, button

_PATIENCE_SECONDS, _LOOK_FOR_A_FIX_SECONDS = 3, 0.25
_OFFERED_AGAIN = ("call", "name", "contest", "station", "power")
_PERSONAL = ("full_name", "address", "email", "club", "section")
_FIRST_KEYS: KeyHints = (("Up/Down", "Move"), ("Left/Right", "Choose"), ("enter", "Next"), ("quit", "Quit"))


class SetupForm(Form):
    """The first log also asks for the devices. A later one keeps them, and the operator's own details."""

    submit_label, walks_to_its_button = "Start logging", True

    def __init__(
        self,
        preferences: Preferences,
        now: Callable[[], datetime],
        open_log: Callable[[Path], None],
        last: ContestEntry | None,
        join_form: Callable[[Callable[[], None]], Form],
        greeting: str = "",
        state: str = "",
    ) -> None:
        """`join_form` is given what to call once it has joined. `state` is where the GPS has the car."""
        self._problems = [greeting] if greeting else []
        self._editions, self._states = headings(self._problems.append), {state} - {""}
        self._order = in_order(self._editions, now(), self._states)
        values = {key: getattr(last, key) for key in _OFFERED_AGAIN} if last else {"power": "low"}
        values |= (
            {"bands": " ".join(band.designator for band in BANDS.values() if band.name in last.bands).strip()}
            if last
            else {}
        )
        if last and last.contest in self._editions and not is_soon(self._editions[last.contest], now()):
            first = self._editions[self._order[0]]
            moved_on = state and state not in self._editions[last.contest].states and state in first.states
            values |= {"contest": self._order[0]} if moved_on or is_soon(first, now()) else {}
        super().__init__("Set up a new log", device_values(preferences.current) | values)
        self.key_hints = (*_FIRST_KEYS[:-1], ("escape", "Cancel")) if last else _FIRST_KEYS
        self._preferences, self._now, self._open_log, self._last = preferences, now, open_log, last
        self._loaded: dict[tuple[str, str], Rules] = {}
        self._ports = [] if last else serial_ports()
        self._bench, self._on_bench = Devices(), dict[str, str]()
        self._asks_more, self._join_form = False, join_form

    def fields(self, values: Values) -> list[Field]:
        rules = self._rules(values)
        contests = {key: _describe(key, self._editions[key], self._now()) for key in self._order}
        *devices, keyer = device_fields(values, self._ports)
        fields = [
            Field(
                "call",
                "Your call",
                "As you will sign it, such as W0ABC or W0ABC/M.",
                upper=True,
                required=True,
            ),
            Field(
                "contest",
                "Contest",
                "Type part of its name. Left and Right change it; Space lists them.",
                contests,
            ),
            *needed_fields(rules),
            *_location_field(rules),
            *([] if self._last else devices),
        ]
        rarer = rarer_fields(rules) if self._last else [keyer, *rarer_fields(rules)]
        undated = not rules.period.next_window(self._now())
        return fields + [each for each in rarer if self._asks_more or (undated and each.key == "start")]

    def buttons(self) -> Iterator[Button]:
        yield button(self.submit_label, "submit", can_focus=True)
        yield button("More choices", "more", can_focus=True)
        width = self.app.size.width
        if width >= 80 or not self._last:  # who has it in the menu too
            roomy = width >= (84 if self._last else 80)
            yield button("Join a shared log" if roomy else "Join", "join", can_focus=True)
        if self._last:
            yield button("Cancel", "cancel")

    async def on_button_pressed(self, event: Button.Pressed) -> None:
        if event.button.id == "more":
            asked, self._asks_more = self.values.keys(), True
            await self.ask_again()
            self.go_to_field(next(key for key in self.values if key not in asked))
            await event.button.remove()
        elif event.button.id == "join":
            try:
                self.app.push_screen(self._join_form(partial(self._keep_devices, self.values)))
            except FieldlogError as error:
                self._object(error)

    def on_mount(self) -> None:
        with suppress(FieldlogError):
            self.left_field(self.values)
        self.set_interval(_LOOK_FOR_A_FIX_SECONDS, self._follow_the_gps)

    async def _follow_the_gps(self) -> None:
        """At its first fix the state's own party moves up, unless the operator has got to the contest."""
        gps = self._bench.current.gps
        if self._states or not (gps and gps.fix):
            return
        self._states = states_near(gps.fix.lat, gps.fix.lon) or {"no US state"}
        if self._current == "call" and "contest" not in self._answers:
            self._order = in_order(self._editions, self._now(), self._states)
            await self.offer_afresh("contest")

    def on_unmount(self) -> None:
        self._bench.change_to(Equipment())

    def left_field(self, values: Values) -> None:
        """A port is opened only once the operator has chosen it and moved on, never while leafing past it."""
        if not self._last and (specs := self._specs(values, final=False)) != self._on_bench:
            settings = Settings(specs["gps"], specs["rig"], specs["keyer"])
            self._bench.change_to(equipment_for(settings, old=self._bench.current))
            self._on_bench = specs

    def notes(self, values: Values) -> list[Note]:
        rules, now = self._rules(values), self._now()
        said = {key: values.get(key) for key in ("station", "power", "assisted")}
        entry = replace(
            amend(blank_entry(rules), rules, said, now),
            name="-",
            home_county="-",
            also=tuple(each.id for each in rules.members[1:]),
        )
        with suppress(FieldError):  # it may be half typed
            entry = amend(entry, rules, {"start": values.get("start")}, now)
        texts = [*self._problems[:1], *self._preferences.problems[:1], *notes_on(entry, rules, now)]
        if not rules.members and (others := on_with(rules, self._editions, now)):
            where = "Also entering" if self._asks_more else "More choices"
            texts.append(f"On the same weekend: {' '.join(others)}. {where} adds them to this log.")
        local = (key for key in self._order if self._states & set(self._editions[key].states))
        if self._states.isdisjoint(rules.states) and (here := next(local, None)):
            texts.append(f"Where the GPS has you: {_describe(here, self._editions[here], now)}.")
        if values.get("gps") == "none" and values.get("location") == "":
            texts.append("With no GPS, fill in the location: QSOs score nothing without one.")
        return [*(Note(text, "warn") for text in texts), *live_test(self._bench.current)]

    async def submit(self, values: Values) -> None:
        rules, entry = self._rules(values), self._entry(values)
        if "name" in rules.exchange and not entry.name:
            raise FieldError("name", "This contest's exchange includes your name.")
        if not self._last:
            self._specs(values, final=True)
            self.left_field(values)
        path = unused_log_path(entry, self._now())
        await _unless_the_disk_stalls(lambda: create_log(path, entry, rules))
        self._keep_devices(values)
        self._open_log(path)

    def _keep_devices(self, values: Values) -> None:
        """Save those that were chosen, and let go of their ports."""
        if not self._last:
            with suppress(FieldlogError):
                self._preferences.change(**self._specs(values, final=True))
        self._bench.change_to(Equipment())
        self._on_bench = {}

    def _specs(self, values: Values, final: bool) -> dict[str, str]:
        unasked = {"keyer": self._preferences.current.keyer} | other_radios(
            device_values(self._preferences.current)
        )
        return device_settings({**unasked, **values}, final)

    def _rules(self, values: Values) -> Rules:
        """Only the contest that is chosen is read in full. A party that is half typed is left out."""
        contest = values["contest"] if values["contest"] in self._editions else self._order[0]
        if (key := (contest, values.get("also", ""))) not in self._loaded:
            rules = self._loaded[key] = self._loaded.get((contest, "")) or find_rules(contest)
            with suppress(FieldlogError):
                also = other_parties(blank_entry(rules), rules, key[1], self._now()) if key[1] else ()
                self._loaded[key] = with_other_parties(rules, also)
        return self._loaded[key]

    def _entry(self, values: Values) -> ContestEntry:
        rules = self._rules(values)
        asked = [
            "call",
            *(each.key for each in (*needed_fields(rules), *rarer_fields(rules), *_location_field(rules))),
        ]
        kept = {
            key: getattr(self._last, key)
            for key in _PERSONAL
            if self._last and (key != "section" or rules.is_vhf)
        }
        return amend(
            replace(blank_entry(rules), **kept), rules, {key: values.get(key) for key in asked}, self._now()
        )


def _location_field(rules: Rules) -> list[Field]:
    hint = f"Your {rules.places.wording.described}. With a GPS, leave it empty."
    return [Field("location", "Location", hint, upper=True)] if rules.places.in_exchange else []


async def _unless_the_disk_stalls(write: Callable[[], None]) -> None:
    """Keys that are typed ahead are for the new log, so they wait for it, though not for long."""
    try:
        await asyncio.wait_for(asyncio.wrap_future(in_background(write)), _PATIENCE_SECONDS)
    except TimeoutError:
        raise FieldlogError("The disk is not answering, so the log is not made yet; try again.") from None


def _describe(contest: str, heading: Heading, now: datetime) -> str:
    window = heading.period.next_window(now)
    edition = f", {heading.year} rules" if contest.endswith(str(heading.year)) else ""
    when = window and ("on now" if window.start <= now else f"{window.start:%b} {window.start.day}")
    return f"{heading.name}{edition}" + (f" ({when})" if when else "")

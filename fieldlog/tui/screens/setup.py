"""The set-up screen: from nothing to an open log."""

import asyncio
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

from textual.widgets import Button

from fieldlog.devices.ports import serial_ports
from fieldlog.model.band import BANDS
from fieldlog.model.entry import ContestEntry
from fieldlog.model.errors import FieldError, FieldlogError
from fieldlog.scoring.catalog import all_rules, family
from fieldlog.scoring.rules import Rules
from fieldlog.services.create import create_log, unused_log_path
from fieldlog.services.details import amend, blank_entry, notes_on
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

_PATIENCE_SECONDS = 3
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
    ) -> None:
        """`join_form` is given what to call once it has joined."""
        values = {key: getattr(last, key) for key in _OFFERED_AGAIN} if last else {"power": "low"}
        values |= (
            {"bands": " ".join(band.designator for band in BANDS.values() if band.name in last.bands).strip()}
            if last
            else {}
        )
        super().__init__("Set up a new log", device_values(preferences.current) | values)
        self.key_hints = (*_FIRST_KEYS[:-1], ("escape", "Cancel")) if last else _FIRST_KEYS
        self._preferences, self._now, self._open_log, self._last = preferences, now, open_log, last
        self._problems = [greeting] if greeting else []
        self._contests = {rules.id: rules for rules in _in_order(all_rules(self._problems.append), now())}
        self._ports = [] if last else serial_ports()
        self._bench, self._on_bench = Devices(), dict[str, str]()
        self._asks_more, self._join_form = False, join_form

    def fields(self, values: Values) -> list[Field]:
        rules, contests = (
            self._rules(values),
            {key: _describe(each, self._now()) for key, each in self._contests.items()},
        )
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
            amend(blank_entry(rules), rules, said, now), name="-", start=now if values.get("start") else None
        )
        texts = [*self._problems[:1], *self._preferences.problems[:1], *notes_on(entry, rules, now)]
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
        return self._contests.get(values["contest"]) or next(iter(self._contests.values()))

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


def _in_order(editions: list[Rules], now: datetime) -> list[Rules]:
    """The rules now in force by their next date, then the older editions."""
    newest = {family(rules.id): rules for rules in sorted(editions, key=lambda rules: rules.year)}

    def rank(rules: Rules) -> tuple[bool, datetime]:
        window = rules.period.next_window(now)
        start = window.start if window else datetime.max.replace(tzinfo=UTC)
        return newest[family(rules.id)] is not rules, start

    return sorted(editions, key=rank)


def _describe(rules: Rules, now: datetime) -> str:
    window = rules.period.next_window(now)
    edition = f", {rules.year} rules" if rules.id.endswith(str(rules.year)) else ""
    return f"{rules.name}{edition}" + (f" ({window.start:%b} {window.start.day})" if window else "")

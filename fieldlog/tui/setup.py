"""The set-up screen: from nothing to an open log."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

from fieldlog.devices.ports import serial_ports
from fieldlog.model.entry import ContestEntry
from fieldlog.model.errors import FieldError, FieldlogError
from fieldlog.scoring.catalog import all_rules, family
from fieldlog.scoring.rules import Rules
from fieldlog.services.details import amend, blank_entry, create_log, notes_on, unused_log_path
from fieldlog.settings.preferences import Preferences, Settings
from fieldlog.station.equipment import Equipment, equipment_for
from fieldlog.tui.device_form import device_fields, device_settings, device_values, live_test
from fieldlog.tui.entry_form import first_fields, location_field
from fieldlog.tui.form import Field, Form, Values
from fieldlog.tui.lines import StyledLine, wrapped

_PATIENCE_SECONDS = 3
_OFFERED_AGAIN = ("call", "name", "contest", "station", "power")
_PERSONAL = ("full_name", "address", "email", "club", "section")


class SetupForm(Form):
    """The first log also asks for the devices. A later one keeps them, and the operator's own details."""

    def __init__(
        self,
        preferences: Preferences,
        open_log: Callable[[Path], None],
        last: ContestEntry | None,
        notice: str,
    ) -> None:
        self._preferences, self._open_log, self._last = preferences, open_log, last
        self._problems = [notice] if notice else []
        self._contests = {rules.id: rules for rules in _in_order(all_rules(self._problems.append))}
        self._names = {key: _describe(rules) for key, rules in self._contests.items()}
        self._ports = [] if last else serial_ports()
        self._bench, self._on_bench = Equipment(), dict[str, str]()
        values = {key: getattr(last, key) for key in _OFFERED_AGAIN} if last else {"power": "low"}
        super().__init__(
            "Set up a new log",
            self._ask,
            device_values(preferences.current) | values,
            self._begin,
            "Start logging",
        )
        self.footer = self._notes
        if not last:
            self.keys = "Up/Down Move  Left/Right Choose  Enter Next  ^Q Quit"
            self.left_field = self._test
            with suppress(FieldlogError):
                self._test(self.values)

    def _rules(self, values: Values) -> Rules:
        return self._contests.get(values["contest"]) or next(iter(self._contests.values()))

    def _ask(self, values: Values) -> list[Field]:
        rules = self._rules(values)
        return [
            Field("call", "Your call", "As you will sign it, such as W0ABC or W0ABC/M.", upper=True),
            Field("contest", "Contest", "Left and Right change it, or type part of its name.", self._names),
            *first_fields(rules),
            *location_field(rules),
            *([] if self._last else device_fields(values, self._ports)),
        ]

    def _entry(self, values: Values) -> ContestEntry:
        rules = self._rules(values)
        asked = [field.key for field in (*first_fields(rules), *location_field(rules))]
        kept = {
            key: getattr(self._last, key)
            for key in _PERSONAL
            if self._last and (key != "section" or rules.is_vhf)
        }
        return amend(
            replace(blank_entry(rules), **kept), rules, {key: values[key] for key in ("call", *asked)}
        )

    def _notes(self, values: Values, width: int) -> list[StyledLine]:
        rules = self._rules(values)
        said = {key: values.get(key) for key in ("station", "power", "assisted")}
        entry = replace(
            amend(blank_entry(rules), rules, said),
            name="-",
            start=datetime.now(UTC) if values.get("start") else None,
        )
        notes = [*self._problems[:1], *self._preferences.problems[:1], *notes_on(entry, rules)]
        return [
            *(line for note in notes for line in wrapped(note, "warn", width)),
            *live_test(self._bench, width),
        ]

    def _test(self, values: Values) -> None:
        specs = device_settings(values, final=False)
        if specs != self._on_bench:
            self._swap(equipment_for(Settings(specs["gps"], specs["rig"], specs["keyer"])))
            self._on_bench = specs

    def _swap(self, new: Equipment) -> None:
        old, self._bench = self._bench, new
        new.take_over_from(old)

    def _begin(self, values: Values) -> None:
        rules, entry = self._rules(values), self._entry(values)
        if "name" in rules.exchange and not entry.name:
            raise FieldError("name", "This contest's exchange includes your name.")
        if not self._last:
            specs = device_settings(values, final=True)
            self._test(values)
            self._preferences.change(**specs)
        path = unused_log_path(entry)
        _unless_the_disk_stalls(lambda: create_log(path, entry, rules))
        self._open_log(path)

    def close(self) -> None:
        super().close()
        self._swap(Equipment())


def _unless_the_disk_stalls(write: Callable[[], None]) -> None:
    """Keys that are typed ahead are for the new log, so they wait for it, though not for long."""
    outcome: Future[None] = Future()

    def run() -> None:
        try:
            write()
            outcome.set_result(None)
        except Exception as error:
            outcome.set_exception(error)

    threading.Thread(target=run, daemon=True, name="New log").start()
    try:
        outcome.result(_PATIENCE_SECONDS)
    except TimeoutError:
        raise FieldlogError("The disk is not answering, so the log is not made yet; try again.") from None


def _in_order(editions: list[Rules]) -> list[Rules]:
    """The rules now in force by their next date, then the older editions."""
    newest = {family(rules.id): rules for rules in sorted(editions, key=lambda rules: rules.year)}

    def rank(rules: Rules) -> tuple[bool, datetime]:
        window = rules.period.next_window(datetime.now(UTC))
        return newest[family(rules.id)] is not rules, window.start if window else datetime.max.replace(
            tzinfo=UTC
        )

    return sorted(editions, key=rank)


def _describe(rules: Rules) -> str:
    window = rules.period.next_window(datetime.now(UTC))
    edition = f", {rules.year} rules" * rules.id.endswith(str(rules.year))
    return f"{rules.name}{edition}" + (f" ({window.start:%b} {window.start.day})" if window else "")

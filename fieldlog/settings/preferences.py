"""The operator's settings, in a TOML file that they may edit. docs/settings.md lists them."""

import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, fields, replace
from functools import partial
from pathlib import Path
from typing import Any

from fieldlog.devices.keyers.morse import FASTEST_WPM, SLOWEST_WPM
from fieldlog.devices.specs import Spec, parse_gps, parse_keyer, parse_rig, parse_wsjtx
from fieldlog.model.bugs import record_bug
from fieldlog.model.errors import FieldlogError
from fieldlog.model.folders import config_folder
from fieldlog.model.late_imports import LATE_IMPORTS
from fieldlog.model.table import Table
from fieldlog.model.text import read_text
from fieldlog.scoring.rule_file import MESSAGE_KEYS

THEMES = ("dark", "sunlight", "night")
UNITS = ("miles", "km")
_PATIENCE_SECONDS = 2
SPEC_PARSERS: dict[str, Callable[[str], Spec]] = {
    "gps": parse_gps,
    "rig": parse_rig,
    "keyer": parse_keyer,
    "wsjtx": parse_wsjtx,
}


@dataclass(frozen=True, slots=True)
class Settings:
    gps: str = "gpsd://127.0.0.1:2947"
    rig: str = "none"
    keyer: str = "rig"
    wsjtx: str = "off"
    mirror: str = ""
    route: str = ""
    audio_device: str = ""
    partial_calls: str = ""
    call_history: str = ""
    theme: str = "dark"
    units: str = "miles"
    speech: bool = True
    wpm: int = 24
    cut_numbers: bool = False
    enter_sends_message: bool = False
    repeat_seconds: float = 3.0
    messages: dict[str, dict[str, str]] = field(default_factory=dict)  # by contest family, then key
    search_messages: dict[str, dict[str, str]] = field(default_factory=dict)


def settings_path() -> Path:
    return config_folder() / "settings.toml"


def _read_key(table: Table, key: str, default: Any) -> Any:
    if key in ("messages", "search_messages"):
        families = table.table(key)
        tables = {name: families.table(name) for name in families}
        return {name: {k: each.text(k) for k in MESSAGE_KEYS if k in each} for name, each in tables.items()}
    if isinstance(default, bool):
        return table.flag(key, default)
    if key == "wpm":
        return max(SLOWEST_WPM, table.whole(key, default, FASTEST_WPM))
    if isinstance(default, float):
        return table.number(key, default, 600)
    text = table.text(key, default, {"theme": THEMES, "units": UNITS}.get(key, ())).strip()
    if key in SPEC_PARSERS:
        try:
            SPEC_PARSERS[key](text)
        except FieldlogError as error:
            table.fail(key, f"is wrong: {error}")
    return text


class Preferences:
    """The settings in force: the file's, under this run's flags. A mistake costs only its own key."""

    def __init__(self, path: Path | None, flags: Mapping[str, Any] | None = None) -> None:
        """With no path, nothing is read or saved."""
        self.path = path
        self.flags = dict(flags or {})
        self.problems: list[str] = []
        self.saved = self._load(path) if path and path.exists() else Settings()
        self.current = replace(self.saved, **self.flags)
        self._saver: threading.Thread | None = None

    def change(self, **values: Any) -> None:
        values = {key: value for key, value in values.items() if value != getattr(self.current, key)}
        self.flags = {key: value for key, value in self.flags.items() if key not in values}
        self.saved, self.current = replace(self.saved, **values), replace(self.current, **values)
        # Saving over a file with a mistake in it would lose what the operator meant by that line.
        if values and self.path and not self.problems:
            self.write_later(partial(self._save, self.path, values))

    def write_later(self, write: Callable[[], None]) -> None:
        """Off the typing path, and in the order asked."""
        earlier = self._saver

        def run() -> None:
            if earlier:
                earlier.join()
            try:
                write()
            except Exception as error:
                record_bug(error)

        self._saver = threading.Thread(target=run, daemon=True, name="Settings")
        self._saver.start()

    def finish_saving(self) -> None:
        saver, self._saver = self._saver, None
        if saver:
            saver.join(_PATIENCE_SECONDS)

    @staticmethod
    def _save(path: Path, values: Mapping[str, Any]) -> None:
        with LATE_IMPORTS:
            from fieldlog.settings.file import update_settings_file

        with suppress(FieldlogError):  # they stay in force for this run
            update_settings_file(path, values)

    def _load(self, path: Path) -> Settings:
        values: dict[str, Any] = {}
        try:
            table = Table.parse(read_text(path), str(path))
            for key in (each.name for each in fields(Settings)):
                try:
                    values[key] = _read_key(table, key, getattr(Settings(), key))
                except FieldlogError as error:
                    self.problems.append(str(error))
            table.refuse_unknown_keys()
        except FieldlogError as error:
            self.problems.append(str(error))
        return Settings(**values)

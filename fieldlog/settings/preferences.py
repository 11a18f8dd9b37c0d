"""The settings in force, and the saving of changes to them."""

import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from fieldlog.model.bugs import record_bug
from fieldlog.model.errors import FieldlogError
from fieldlog.model.late_imports import LATE_IMPORTS
from fieldlog.settings.keys import Keymap
from fieldlog.settings.values import Settings, read_settings

_PATIENCE_SECONDS = 2


class Preferences:
    """The file's settings, under this run's flags."""

    def __init__(self, path: Path | None, flags: Mapping[str, Any] | None = None) -> None:
        """With no path, nothing is read or saved."""
        self.path = path
        self.flags = dict(flags or {})
        self.problems: list[str] = []
        self.saved = read_settings(path, self.problems.append) if path and path.exists() else Settings()
        self.current = replace(self.saved, **self.flags)
        self.keymap = Keymap(self.current.keys)
        self._saver: threading.Thread | None = None

    def change(self, **values: Any) -> None:
        values = {key: value for key, value in values.items() if value != getattr(self.current, key)}
        self.flags = {key: value for key, value in self.flags.items() if key not in values}
        self.saved, self.current = replace(self.saved, **values), replace(self.current, **values)
        if "keys" in values:
            self.keymap = Keymap(self.current.keys)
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

        if "\n" in values.get("rig", ""):
            values = {**values, "rig": values["rig"].split("\n")}
        with suppress(FieldlogError):  # they stay in force for this run
            update_settings_file(path, values)

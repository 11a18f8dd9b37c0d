"""The logs last opened, so that a bare `fieldlog` carries on where the power was cut."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from fieldlog.model.errors import FieldlogError
from fieldlog.model.files import write_file
from fieldlog.model.folders import data_folder
from fieldlog.settings.preferences import Preferences
from fieldlog.settings.values import Settings

_KEPT = 20


def _path() -> Path:
    return data_folder() / "recent.json"


def _read() -> dict[str, Any]:
    with suppress(OSError, ValueError):
        if isinstance(content := json.loads(_path().read_bytes()), dict):
            return content
    return {}


def recent_logs() -> list[Path]:
    """Newest first, whether or not they are still there."""
    return [Path(name) for name in _read().get("logs", [])]


def last_flags(saved: Settings) -> dict[str, str | bool]:
    """The flags of the last run, except where the setting has been changed since."""
    flags = _read().get("flags", {})
    return {key: flag for key, (flag, setting) in flags.items() if getattr(saved, key, None) == setting}


def remember(log: Path, preferences: Preferences | None = None) -> None:
    logs = dict.fromkeys(map(str, [log.resolve(), *recent_logs()]))
    flags = {
        key: [flag, getattr(preferences.saved, key)]
        for key, flag in (preferences.flags.items() if preferences else ())
        if preferences and not str(flag).startswith("replay:")  # a rehearsal must never come back by itself
    }
    content = {"logs": list(logs)[:_KEPT], "flags": flags}
    if content != _read():
        with suppress(FieldlogError):  # a read-only disk must not stop the logging
            write_file(_path(), json.dumps(content, indent=1).encode())

"""Where fieldlog's own files and the user's files are."""

import os
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parent.parent


def bundled(name: str) -> Path:
    """`contests` or `data`: inside the package in a wheel, beside it in a checkout."""
    inside = _PACKAGE / name
    return inside if inside.is_dir() else _PACKAGE.parent / name


def config_folder() -> Path:
    """Settings and the user's own rule files."""
    return _home() or platformdirs.user_config_path("fieldlog", appauthor=False)


def data_folder() -> Path:
    """Logs made on the set-up screen, and the record of internal errors."""
    return _home() or platformdirs.user_data_path("fieldlog", appauthor=False)


def _home() -> Path | None:
    home = os.environ.get("FIELDLOG_HOME")
    return Path(home) if home else None

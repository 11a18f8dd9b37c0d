"""Telling a log from a copy of it, so that a practice copy cannot reach the real one's mirror."""

import hashlib
import os
from pathlib import Path

from fieldlog.model.text import file_name
from fieldlog.store.file import HOME, State


def name_of_copies(path: Path, log_id: str) -> str:
    """How its mirror's name begins. It is worked out and not stored, since the disk may take no write."""
    place = os.fsencode(os.path.normcase(path.resolve()))
    return f"{file_name(path.resolve().stem)}-{hashlib.sha256(log_id.encode() + place).hexdigest()[:8]}"


def former_names(path: Path, log_id: str, state: State) -> list[str]:
    """Those that it is read from and never written to: format 1's, and that from before it was moved."""
    old = _home(state, path)
    moved = [name_of_copies(old, log_id)] if old != path.resolve() and not os.path.exists(old) else []  # noqa: PTH110
    return [f"{file_name(path.stem)}-{log_id[:8]}", *moved]


def original_of(path: Path, state: State) -> Path | None:
    """The log that this file is a copy of, if that is still where it was."""
    old = _home(state, path)
    try:
        return None if old.samefile(path) else old
    except OSError:
        return None


def _home(state: State, path: Path) -> Path:
    return Path(state.get(HOME) or path.resolve())

"""The record of internal errors, which must never stop the operator from logging."""

import traceback
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from fieldlog.model.folders import data_folder

_recorded: set[str] = set()


def bug_file() -> Path:
    return data_folder() / "errors.txt"


def bugs_recorded() -> int:
    return len(_recorded)


def record_bug(error: BaseException) -> None:
    """Note each place that fails once, so that a fault in a loop cannot fill the disk."""
    place = "".join(traceback.format_tb(error.__traceback__)) + type(error).__name__
    if place in _recorded:
        return
    _recorded.add(place)
    with suppress(OSError):
        bug_file().parent.mkdir(parents=True, exist_ok=True)
        with bug_file().open("a", encoding="utf-8", errors="replace") as file:
            file.write(
                f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S}Z\n{''.join(traceback.format_exception(error))}\n"
            )

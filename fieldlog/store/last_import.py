"""Which of a log's lines its last import brought, so that a later command can take them back."""

import zlib

from fieldlog.store.file import State
from fieldlog.store.log import Log

KEY = "last_import"


def noted(log: Log, first_line: int, files: str) -> State:
    """All from that line on."""
    step = range(first_line, len(log.lines))
    return {"files": files, "from": step.start, "to": step.stop, "crc": _checksum(log, step)}


def lines_of(log: Log, note: State) -> range | None:
    """None if there was none, or the log has since been rebuilt in another order."""
    step = range(note.get("from", 0), note.get("to", 0))
    return step if step and _checksum(log, step) == note.get("crc") else None


def _checksum(log: Log, step: range) -> int:
    return zlib.crc32("".join(log.lines[step.start : step.stop]).encode(errors="replace"))

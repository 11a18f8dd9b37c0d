"""Disks that fill, stall and lose their power."""

import os
import threading
from contextlib import closing, contextmanager
from pathlib import Path

from fieldlog.store import file
from tests.support.logs import qsos, utc


@contextmanager
def disk_full(monkeypatch):
    """SQLite's own refusal, by forbidding the file to grow."""
    append = file.append

    def cramped(connection, lines, state):
        connection.execute("PRAGMA max_page_count = 1")
        append(connection, [*lines, "x" * 10_000], state)

    with monkeypatch.context() as patch:
        patch.setattr(file, "append", cramped)
        yield


@contextmanager
def stalled(monkeypatch, owner=file, name="append", only=lambda *_: True):
    """Each write waits until the block ends, and then happens."""
    write, freed = getattr(owner, name), threading.Event()

    def held_up(*arguments):
        if only(*arguments):
            freed.wait(60)
        write(*arguments)

    with monkeypatch.context() as patch:
        patch.setattr(owner, name, held_up)
        try:
            yield
        finally:
            freed.set()


def cut_off_in_a_commit(path):
    """The file has the commit and the journal is still there, as when the power goes just before the end."""
    log, _ = file.read(path)
    saved, journal = len(log.lines), Path(f"{path}-journal")
    log.change(
        utc("2015-09-05 14:00"), qsos("coqp-2015", [f"ELP 14040 CW W9ZZ{x} IL" for x in "ABCDEFGHIJKLMNOP"])
    )
    with closing(file.connect(path)) as connection:
        connection.executemany("INSERT INTO records (line) VALUES (?)", [(x,) for x in log.lines[saved:]])
        os.link(journal, "kept")
        connection.commit()
    Path("kept").rename(journal)

"""The SQLite file that holds a log. docs/files.md describes its format."""

import json
import os
import sqlite3
from collections.abc import Iterable, Mapping
from contextlib import closing, suppress
from itertools import count
from pathlib import Path
from typing import Any

from fieldlog.model.errors import FieldlogError, reason
from fieldlog.model.files import replacing
from fieldlog.store import journal
from fieldlog.store.log import Log
from fieldlog.store.records import is_whole, parse

FORMAT_VERSION = 2
_APPLICATION_ID = int.from_bytes(b"FLOG")
_MAGIC = b"SQLite format 3\0"
_SCHEMA = f"""
    PRAGMA application_id = {_APPLICATION_ID};
    PRAGMA user_version = {FORMAT_VERSION};
    CREATE TABLE records (number INTEGER PRIMARY KEY, line TEXT NOT NULL);
    CREATE TABLE state (key TEXT PRIMARY KEY, value TEXT NOT NULL);
"""
DAMAGED = "the log is damaged"
_PLAIN_WORDS = {
    "SQLITE_FULL": "the disk is full",
    "SQLITE_READONLY": "the disk is read-only",
    "SQLITE_CANTOPEN": "the disk will not take a file there",
    "SQLITE_NOTADB": DAMAGED,
    "SQLITE_CORRUPT": DAMAGED,
}
State = dict[str, Any]  # where the operator left off: location, frequency and so on
HOME = "home"  # the key of the file's own path in its state, by which a copy knows that it is one


class DamagedLogError(FieldlogError):
    def __init__(self, path: Path, cause: str) -> None:
        super().__init__(
            f"{path} is damaged ({cause}) and has been left as it is; `fieldlog recover {path}` builds a new "
            "log from what can be read, its backups and its mirror."
        )


def in_plain_words(error: BaseException) -> str:
    """SQLite speaks of databases, and the operator has a disk and a log."""
    name = getattr(error, "sqlite_errorname", "")
    return next((words for start, words in _PLAIN_WORDS.items() if name.startswith(start)), reason(error))


def is_database(path: Path) -> bool:
    """Not for a log that this process is writing: closing any handle on it drops SQLite's locks."""
    try:
        with path.open("rb") as file:
            return file.read(len(_MAGIC)) == _MAGIC
    except OSError:
        return False


def is_wiped(path: Path) -> bool:
    """A power cut can leave a file empty, or full of zeros."""
    with suppress(OSError), path.open("rb") as file:
        return path.suffix == ".fieldlog" and not any(file.read(100))
    return False


def connect(path: Path, mode: str = "rw") -> sqlite3.Connection:
    journal.drop_if_foreign(path)
    uri = f"{path.resolve().as_uri()}?mode={mode}"
    connection = sqlite3.connect(uri, uri=True, timeout=5, check_same_thread=False)
    try:
        # EXTRA also syncs the folder once the journal is gone, which is the moment of commit.
        connection.executescript("PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON;")
    except sqlite3.Error:
        connection.close()
        raise
    return connection


def append(connection: sqlite3.Connection, lines: Iterable[str], state: Mapping[str, object]) -> None:
    """The first write to a file of format 1 migrates it, in the same commit."""
    with connection:
        connection.execute("BEGIN IMMEDIATE")
        if connection.execute("PRAGMA user_version").fetchone() == (1,):
            _keep_format_1(connection)
            connection.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
        connection.executemany("INSERT INTO records (line) VALUES (?)", ((line,) for line in lines))
        values = [(key, json.dumps(value)) for key, value in state.items()]
        connection.executemany("INSERT OR REPLACE INTO state VALUES (?, ?)", values)


def _keep_format_1(connection: sqlite3.Connection) -> None:
    """Beside the log, for the release that wrote it. One that was kept before is never written over."""
    path, content = Path(connection.execute("PRAGMA database_list").fetchone()[2]), connection.serialize()
    for number in count(1):
        kept = path.with_name(f"{path.name}.format-1{f'.{number}' if number > 1 else ''}")
        if not kept.exists():
            with replacing(kept) as temporary:
                temporary.write_bytes(content)
        if kept.read_bytes() == content:
            return


def stored_lines(connection: sqlite3.Connection) -> list[str]:
    return [line for (line,) in connection.execute("SELECT line FROM records ORDER BY number")]


def write_whole(path: Path, lines: Iterable[str], state: State) -> None:
    """For a name that is not in use, though a journal may be left from a file that had it."""
    with replacing(path) as temporary, closing(connect(temporary, "rwc")) as connection:
        # `replacing` syncs it once. The schema's number tells this file's journals from any other's.
        identity = int.from_bytes(os.urandom(4)) >> 2
        connection.executescript(f"PRAGMA synchronous = OFF; {_SCHEMA} PRAGMA schema_version = {identity};")
        append(connection, lines, state)
        journal.journal_of(path).unlink(missing_ok=True)


def create(path: Path, log: Log, state: State | None = None) -> None:
    if path.exists():
        raise FieldlogError(f"{path} already exists; choose another name, or open it with `fieldlog run`.")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_whole(path, log.lines, (state or {}) | {HOME: str(path.resolve())})
    except (OSError, sqlite3.Error) as error:
        raise FieldlogError(f"Cannot create {path}: {in_plain_words(error)}.") from error


def read(path: Path) -> tuple[Log, State]:
    """Works while another fieldlog is logging to the file."""
    if not path.is_file():
        raise FieldlogError(
            f"There is no log at {path}; `fieldlog new` makes one, or `fieldlog recover` rebuilds it."
        )
    try:
        with closing(_connect_to_read(path)) as connection:
            connection.execute("BEGIN")
            _check_format(path, connection)
            if connection.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
                raise DamagedLogError(path, "its pages do not fit together")
            lines = stored_lines(connection)
            state = _stored_state(connection)
        if not all(map(is_whole, lines)):
            raise DamagedLogError(path, "a record fails its checksum")
        log = Log((line, parse(line)) for line in lines)
    except sqlite3.Error as error:
        name = getattr(error, "sqlite_errorname", "")
        if name.startswith(("SQLITE_BUSY", "SQLITE_CANTOPEN", "SQLITE_PERM", "SQLITE_READONLY")):
            raise FieldlogError(f"Cannot open {path}: {reason(error)}.") from error
        if name == "SQLITE_NOTADB" and not (_holds_records(path) or is_wiped(path)):
            raise _not_a_log(path) from error
        raise DamagedLogError(path, reason(error)) from error
    except (ValueError, KeyError, TypeError) as error:
        raise DamagedLogError(path, "a record makes no sense") from error
    if not log.entry.contest:
        raise DamagedLogError(path, "its entry is missing")
    return log, state


def salvage(path: Path) -> tuple[list[str], State]:
    """What SQLite can still read of a file that may be damaged. The file is not changed."""
    lines: list[str] = []
    state: State = {}
    with suppress(sqlite3.Error), closing(connect(path, "ro")) as connection:
        with suppress(sqlite3.Error):
            lines = stored_lines(connection)
        with suppress(ValueError, TypeError):
            state = _stored_state(connection)
    return [line for line in lines if isinstance(line, str) and is_whole(line)], state


def _stored_state(connection: sqlite3.Connection) -> State:
    return {key: json.loads(value) for key, value in connection.execute("SELECT * FROM state")}


def _connect_to_read(path: Path) -> sqlite3.Connection:
    """Opened for writing where possible, so that SQLite can undo a commit that a power cut left half done."""
    try:
        return connect(path)
    except sqlite3.OperationalError as error:
        if error.sqlite_errorname.startswith("SQLITE_BUSY") or not journal.journal_of(path).exists():
            raise
        try:  # a power cut often leaves a card read-only too, and then the undoing is done in memory
            content = journal.rolled_back(path)
        except OSError:
            raise error from None
    connection = sqlite3.connect(":memory:")
    connection.deserialize(content)
    return connection


def _check_format(path: Path, connection: sqlite3.Connection) -> None:
    if not path.stat().st_size:
        raise DamagedLogError(path, "it is empty")
    if connection.execute("PRAGMA application_id").fetchone() != (_APPLICATION_ID,):
        raise _not_a_log(path)
    (version,) = connection.execute("PRAGMA user_version").fetchone()
    if version > FORMAT_VERSION:
        raise FieldlogError(
            f"{path} was made by a newer fieldlog (log format {version}); upgrade to open it."
        )


def _holds_records(path: Path) -> bool:
    with path.open("rb") as file:
        start = file.read(1_000_000)
    return b'{"record":"' in start and b"\0" in start


def _not_a_log(path: Path) -> FieldlogError:
    return FieldlogError(
        f"{path} is not a fieldlog log; `fieldlog import LOG {path}` reads other kinds of file."
    )

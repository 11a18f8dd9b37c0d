"""Writing a file so that a power cut leaves the old one or the new one, never half of each."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from fieldlog.model.errors import FieldlogError, reason


def sync_folder(folder: Path) -> None:
    with suppress(OSError):  # Windows, and some memory sticks, cannot
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary path that takes the place of `path` once the block has filled it."""
    temporary = path.with_name(f".{path.name}.{os.urandom(4).hex()}.tmp")
    try:
        yield temporary
        with temporary.open("rb+") as file:
            os.fsync(file.fileno())
        temporary.replace(path)
        sync_folder(path.parent)
    finally:
        with suppress(OSError):
            temporary.unlink()


def write_file(path: Path, content: bytes, private: bool = False) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as temporary:
            temporary.touch(0o600 if private else 0o666)
            temporary.write_bytes(content)
    except OSError as error:
        raise FieldlogError(f"Cannot write {path}: {reason(error)}.") from error

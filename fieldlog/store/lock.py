"""One writer to a log at a time."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from fieldlog.model.errors import FieldlogError

if sys.platform != "win32":
    import fcntl


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """The system drops the lock when the process dies, so a crash never leaves a log locked."""
    real = path.resolve()
    with ExitStack() as stack:
        try:
            if real.parent.is_dir():
                stack.enter_context(_lock(real.with_name(f".{real.name}.lock")))
        except (Timeout, BlockingIOError) as error:
            raise FieldlogError(
                f"{path} is already open for logging; close the other fieldlog first."
            ) from error
        except (OSError, NotImplementedError):
            pass  # there is no lock to be had, and the operator must still be able to log
        yield


@contextmanager
def _lock(name: Path) -> Iterator[None]:
    if sys.platform != "win32" and name.exists() and not os.access(name, os.W_OK):
        # filelock opens it for writing, which a read-only disk refuses. This is the same kind of lock.
        with name.open("rb") as file:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            yield
    else:
        with FileLock(name, timeout=0.3, thread_local=False):
            yield

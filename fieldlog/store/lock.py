"""One writer to a log at a time."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from fieldlog.model.errors import FieldlogError


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """The system drops the lock when the process dies, so a crash never leaves a log locked."""
    real = path.resolve()
    with ExitStack() as stack:
        try:
            if real.parent.is_dir():
                stack.enter_context(
                    FileLock(real.with_name(f".{real.name}.lock"), timeout=0.3, thread_local=False)
                )
        except Timeout as error:
            raise FieldlogError(
                f"{path} is already open for logging; close the other fieldlog first."
            ) from error
        except (OSError, NotImplementedError):
            pass  # a read-only disk has no lock to give, and the operator must still be able to log
        yield

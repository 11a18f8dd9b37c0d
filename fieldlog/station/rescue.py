"""The last resort for QSOs that the disk never took."""

import tempfile
from pathlib import Path

from fieldlog.model.errors import FieldlogError
from fieldlog.model.files import write_file
from fieldlog.model.text import file_name
from fieldlog.scoring.check import describe
from fieldlog.station.book import Book
from fieldlog.store.mirror import SUFFIX


def rescue(book: Book) -> list[str]:
    """After closing: put the log wherever it will go, and say what the operator needs to know."""
    unsaved = [qso for qso in book.log.qsos if not book.is_saved(qso)]
    if not unsaved:
        return []
    lost = f"{book.path} lacks its last changes: {book.saver.problem or 'the disk did not answer'}."
    if book.mirror and not book.mirror.behind:
        return [
            lost,
            f"They are in {book.mirror.path}, and come back when the log is next run with that mirror.",
        ]
    name = f"{file_name(book.path.stem)}-{book.log.id[:8]}{SUFFIX}"
    for folder in (Path.home, tempfile.gettempdir):
        try:
            path = Path(folder(), name)
            write_file(path, "".join(f"{line}\n" for line in book.log.lines).encode())
        except (FieldlogError, OSError, RuntimeError):
            continue
        return [
            lost,
            f"The whole log is in {path}; run the log with --mirror {path.parent} to bring them back.",
        ]
    exchanges = (" ".join(filter(None, map(q.received.get, book.rules.exchange))) for q in unsaved)
    rows = (
        f"{describe(qso)} {said} from {qso.sent.location}"
        for qso, said in zip(unsaved, exchanges, strict=True)
    )
    return [lost, "No disk will take them. Write these down:", *rows]

"""SQLite's rollback journal, which a power cut in a commit leaves beside the log.

SQLite replays it into whatever file next has that name, and can do so only on a disk that takes writes.
"""

import struct
from contextlib import suppress
from pathlib import Path

_MAGIC = bytes.fromhex("d9d505f920a163d7")
_HEADER = struct.Struct(">8sIIIII")  # magic, pages here, nonce, pages in the file, sector size, page size
_COMMITS, _IDENTITY = slice(24, 28), slice(40, 44)  # in a database's header: change counter, schema cookie


def journal_of(path: Path) -> Path:
    real = path.resolve()
    return real.with_name(f"{real.name}-journal")


def drop_if_foreign(path: Path) -> None:
    """Remove a journal that was left by another file of this name, such as one that a backup has replaced."""
    with suppress(OSError):
        # The journal is read first, so that a commit going on meanwhile can only make the file look newer.
        first_page = _original_pages(journal_of(path).read_bytes())[0].get(1)
        if first_page:
            with path.open("rb") as file:
                header = file.read(100)
            if _is_foreign(first_page, header):
                journal_of(path).unlink()


def rolled_back(path: Path) -> bytes:
    """The file as it was before the commit that was cut off."""
    content, (pages, size) = bytearray(path.read_bytes()), _original_pages(journal_of(path).read_bytes())
    if not pages or (1 in pages and _is_foreign(pages[1], content)):
        return bytes(content)
    content = content[:size].ljust(size, b"\0")
    for number, page in pages.items():
        content[(number - 1) * len(page) : number * len(page)] = page
    return bytes(content)


def _is_foreign(first_page: bytes, header: bytes | bytearray) -> bool:
    whole = header[:16] == first_page[:16]  # a torn one is what the journal is there to mend
    return whole and (header[_IDENTITY] != first_page[_IDENTITY] or header[_COMMITS] < first_page[_COMMITS])


def _original_pages(journal: bytes) -> tuple[dict[int, bytes], int]:
    """The pages that it would put back, by number, and the length that the file had."""
    pages: dict[int, bytes] = {}
    if len(journal) < _HEADER.size or not journal.startswith(_MAGIC):
        return pages, 0
    *_, length, sector, page_size = _HEADER.unpack_from(journal)
    at = 0
    while sector and len(journal) >= at + _HEADER.size and journal.startswith(_MAGIC, at):
        count, at = _HEADER.unpack_from(journal, at)[1], at + sector
        for _ in range(min(count, (len(journal) - at) // (page_size + 8))):
            pages.setdefault(int.from_bytes(journal[at : at + 4]), journal[at + 4 : at + 4 + page_size])
            at += page_size + 8
        at += -at % sector
    return pages, length * page_size

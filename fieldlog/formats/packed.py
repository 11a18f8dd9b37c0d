"""Files that are compressed, opened within a limit on what they unpack to."""

import gzip
import io
import zipfile
import zlib
from pathlib import Path

from fieldlog.model.errors import FieldlogError
from fieldlog.model.text import MAX_FILE_BYTES, read_bytes

ZIP_MARK = b"PK\x03\x04"
MAX_MEMBERS = 2_000
_MEMBER_MARK = b"PK\x01\x02"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError, RuntimeError)


def unzipped(path: Path, limit: int) -> bytes:
    """The file, out of gzip if it is in it."""
    content = read_bytes(path, limit)
    if not content.startswith(b"\x1f\x8b"):
        return content
    try:
        content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(limit + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise FieldlogError(f"{path} is a damaged gzip file; get it again.") from error
    if len(content) > limit:
        raise _too_large(path, limit)
    return content


def zip_members(path: Path, content: bytes, endings: tuple[str, ...]) -> dict[str, bytes]:
    """Those whose names end so, in the archive's order."""
    if content.count(_MEMBER_MARK) > MAX_MEMBERS:  # counted first, since listing them is what is slow
        raise FieldlogError(f"{path} holds over the limit of {MAX_MEMBERS:,} files; is it the right file?")
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            wanted = [each for each in archive.infolist() if each.filename.lower().endswith(endings)]
            if sum(each.file_size for each in wanted) > MAX_FILE_BYTES:
                raise _too_large(path, MAX_FILE_BYTES)
            # Only these stop unpacking at the size that is asked for, which the archive may lie about.
            if any(each.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for each in wanted):
                raise NotImplementedError
            return {each.filename: archive.open(each).read(each.file_size + 1) for each in wanted}
    except _DAMAGE as error:
        raise FieldlogError(
            f"{path} is damaged, locked or packed in an unusual way; save it again."
        ) from error


def _too_large(path: Path, limit: int) -> FieldlogError:
    return FieldlogError(f"{path} unpacks to over the limit of {limit // 10**6} MB; is it the right file?")

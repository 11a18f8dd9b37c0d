"""Text on its way in from files and out to screens and sponsors."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from fieldlog.model.errors import FieldlogError, reason

MAX_FILE_BYTES = 50_000_000
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u2060\x00\x1a]")
_SLASHED_ZERO = str.maketrans("Øø∅", "000")
_UNACCENTED = str.maketrans({"Ø": "O", "ø": "o", "ß": "ss", "Æ": "AE", "æ": "ae", "Ł": "L", "ł": "l"})


def read_bytes(path: Path, limit: int = MAX_FILE_BYTES) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        raise FieldlogError(f"Cannot read {path}: {reason(error)}.") from error
    if len(content) > limit:
        raise FieldlogError(f"{path} is over the limit of {limit // 10**6} MB; is it the right file?")
    return content


def read_text(path: Path) -> str:
    return decode(read_bytes(path))


def decode(content: bytes) -> str:
    """Text as any editor may have saved it, with plain newlines and no invisible marks."""
    encoding = _wide_encoding(content)
    if encoding:
        text = content.decode(encoding, errors="replace")
    else:
        try:
            text = content.decode("utf-8")
        except UnicodeDecodeError:
            text = content.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    # Only from the start of a run of returns, or a long one would be searched again from each of them.
    return re.sub(r"\r(?<!\r\r)\r*\n", "\n", _INVISIBLE.sub("", text)).replace("\r", "\n")


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    sample = content[:400]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if abs(even - odd) > len(sample) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def each_line(text: str) -> Iterator[str]:
    """With its newline, and without a second copy of a large text."""
    return (match[0] for match in re.finditer(".*\n|.+", text))


def one_line(text: str) -> str:
    """Text with no newline, escape code or other control character."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def plain_ascii(text: str) -> str:
    """One line of ASCII, which is all that Cabrillo and ADIF allow."""
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text.translate(_UNACCENTED))
        text = "".join(c if c.isascii() else "?" for c in letters if not unicodedata.combining(c))
    return " ".join(one_line(text).split())


def code(text: str) -> str:
    """A call, grid or abbreviation in its standard spelling."""
    return unicodedata.normalize("NFKC", text).translate(_SLASHED_ZERO).upper().strip()


def letters(text: str) -> str:
    """A name reduced to what two spellings of it would share."""
    return re.sub("[^A-Z0-9]", "", plain_ascii(text).upper())


def plural(noun: str) -> str:
    return noun[:-1] + "ies" if noun.endswith("ty") else noun + ("es" if noun.endswith("sh") else "s")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun if number == 1 else plural(noun)}"


def file_name(text: str) -> str:
    """Text that cannot lead out of a folder on any system."""
    return re.sub("[^A-Za-z0-9]+", "-", plain_ascii(text)).strip("-")[:80] or "log"

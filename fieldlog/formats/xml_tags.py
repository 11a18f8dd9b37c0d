"""The tags of an XML document, in order. No entity is ever expanded."""

import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.parsers import expat

from fieldlog.model.errors import FieldlogError

MAX_TAGS = 3_000_000
_DEEPEST = 50
_PIECE = 1 << 20
_BARE_AMPERSAND = re.compile(r"(<!\[CDATA\[[^\]]*)|&(?!#?\w{1,20};)")


class Tag(NamedTuple):
    name: str  # in lower case, without its namespace
    opens: bool
    attributes: dict[str, str]  # of one that opens, by their names in lower case
    text: str  # of one that closes: what came since the tag before
    line: int


def root_at(text: str, root: str) -> int | None:
    match = re.search(rf"<(?:\w{{1,20}}:)?{root}(?=[\s>/])", text, re.IGNORECASE)
    return match.start() if match else None


def tags_of(name: str, text: str, root: str) -> Iterator[Tag]:
    """Up to where the root closes. A recorder that lost its power leaves it open, and that is no fault."""
    # Starting at the root leaves any DOCTYPE behind, and with it every entity that could expand.
    start = root_at(text, root) or 0
    lines_before, parser = text.count("\n", 0, start), expat.ParserCreate()
    if text.count("<") > MAX_TAGS:
        raise FieldlogError(f"{name} has over the limit of {MAX_TAGS:,} XML tags; split it.")
    found: list[Tag] = []
    chunks: list[str] = []

    def note(tag: str, attributes: dict[str, str] | None = None) -> None:
        named = {key.lower(): value for key, value in (attributes or {}).items()}
        line = parser.CurrentLineNumber + lines_before
        found.append(
            Tag(tag.lower().rpartition(":")[2], attributes is not None, named, "".join(chunks), line)
        )
        chunks.clear()

    parser.StartElementHandler = parser.EndElementHandler = note
    parser.CharacterDataHandler, parser.buffer_text = chunks.append, True
    text = text[start:].replace("&nbsp;", " ").replace("\xa0", " ")
    text = _BARE_AMPERSAND.sub(lambda match: match[1] or "&amp;", text)
    depth = 0
    for at in range(0, len(text), _PIECE):
        problem = ""
        try:
            parser.Parse(text[at : at + _PIECE].encode(errors="replace"), False)
        except expat.ExpatError as error:
            problem = f"line {error.lineno + lines_before}: it is not valid {root.upper()}"
            problem += f" ({expat.ErrorString(error.code)})"
        for tag in found:
            if (depth := depth + (1 if tag.opens else -1)) > _DEEPEST:
                raise FieldlogError(f"{name} line {tag.line}: it is nested too deeply to be {root.upper()}.")
            yield tag
            if not depth:
                return  # whatever follows the document is not ours to judge
        found.clear()
        if problem:
            raise FieldlogError(f"{name} {problem}.")

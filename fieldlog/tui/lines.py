"""The panels are drawn as lines of styled text. Nothing in them is ever read as markup."""

import re
from collections.abc import Iterable, Sequence

from rich.cells import cell_len, set_cell_size

from fieldlog.model.text import one_line
from fieldlog.station.notices import Note

Span = tuple[str, str]  # text, and the role that a theme gives a style to
StyledLine = list[Span]
RULE: Span = " │ ", "dim"
_NARROWEST = 10


def width_of(line: Iterable[Span]) -> int:
    return sum(len(text) if text.isascii() else cell_len(text) for text, _ in line)


def fit(line: Iterable[Span], width: int, fill: str = "plain") -> StyledLine:
    """Cut or pad to exactly that width."""
    fitted: StyledLine = []
    for text, role in line:
        text = one_line(text)
        size = len(text) if text.isascii() else cell_len(text)
        if size >= width:
            return [*fitted, (set_cell_size(text, max(width, 0)), role)]
        fitted.append((text, role))
        width -= size
    return [*fitted, (" " * width, fill)]


def to_height(lines: Sequence[StyledLine], height: int) -> list[StyledLine]:
    return [*lines[: max(height, 0)], *([] for _ in range(height - len(lines)))]


def spread(left: StyledLine, right: StyledLine, width: int, fill: str = "plain") -> StyledLine:
    """The right part gives way if both cannot fit."""
    room = width - width_of(right)
    return [*fit(left, room, fill), *right] if width_of(left) < room else fit(left, width, fill)


def joined(spans: Iterable[Span], gap: str = "  ", role: str = "plain") -> StyledLine:
    return [part for span in spans if span[0] for part in ((gap, role), span)][1:]


def of_notes(notes: Iterable[Note]) -> StyledLine:
    return joined((note.text, note.tone) for note in notes)


def wrapped(text: str, role: str, width: int, indent: int = 0) -> list[StyledLine]:
    return folded([(text, role)], width, indent)


def folded(line: StyledLine, width: int, indent: int = 0) -> list[StyledLine]:
    """Broken between words, so that nothing is cut off. `indent` is for the lines after the first."""
    if width_of(line) <= width or width - indent < _NARROWEST:
        return [line]
    lines: list[StyledLine] = [[]]
    for text, role in line:
        for word in re.findall(rf" *[^ ]{{1,{width - indent - 1}}}| +", one_line(text)):
            if width_of([*lines[-1], (word, role)]) > width:
                lines.append([(" " * indent, "plain")])
                word = word.lstrip()
            lines[-1].append((word, role))
    return lines


def flowed(items: Iterable[StyledLine], width: int) -> list[StyledLine]:
    """Side by side with a rule between them, as many to a line as fit."""
    lines: list[StyledLine] = []
    for item in items:
        if lines and width_of([*lines[-1], RULE, *item]) <= width:
            lines[-1] += [RULE, *item]
        else:
            lines.append([(" ", "plain"), *item])
    return lines


def with_cursor(text: str, cursor: int | None, width: int, role: str, ghost: str = "") -> StyledLine:
    """A field that scrolls to keep its cursor in view. `ghost` shows in it while it is empty."""
    shown, role = (text, role) if text else (ghost, "ghost")
    if cursor is None:
        return fit([(shown, role)], width, "field")
    start = max(0, cursor - width + 1)
    spans = [
        (shown[start:cursor], role),
        (shown[cursor : cursor + 1] or " ", "cursor"),
        (shown[cursor + 1 :], role),
    ]
    return fit(spans, width, "field")

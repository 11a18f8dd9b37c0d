"""Rows of a table as any spreadsheet saves it: whatever the separator, and wherever the headings are."""

import csv
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice, zip_longest

from fieldlog.model.text import each_line, letters

_SEPARATORS = ",;\t|"
_TITLE_ROWS = 40
_LONGEST_LINE = 20_000


@dataclass(frozen=True, slots=True)
class SheetRow:
    line: int
    text: str
    cells: dict[str, str]  # by column name
    overflows: bool  # it has more cells than there are headings


@dataclass(frozen=True, slots=True)
class Spreadsheet:
    text: str
    separator: str
    heading_line: int
    headings: list[str]
    columns: list[str]  # our names; empty for a column that we do not know

    def rows(self) -> Iterator[SheetRow]:
        for line, text, cells in _records(self.text, self.separator):
            if line > self.heading_line and any(cells):
                named = {name: cell for name, cell in zip(self.columns, cells, strict=False) if name and cell}
                yield SheetRow(line, text, named, any(cells[len(self.columns) :]))

    def titles(self) -> list[list[str]]:
        """The rows above the headings."""
        above = islice(_records(self.text, self.separator), _TITLE_ROWS)
        return [cells for line, _, cells in above if line < self.heading_line]


def find_table(
    text: str, name_of: Callable[[str], str], enough: Callable[[set[str]], bool]
) -> Spreadsheet | None:
    """`name_of` gets a heading's letters and digits in upper case, and gives our name for it or nothing."""
    for separator in _SEPARATORS:
        rows = [(line, cells) for line, _, cells in islice(_records(text[:200_000], separator), _TITLE_ROWS)]
        named = [[name_of(letters(cell)) for cell in cells] for _, cells in rows]
        for at, (line, cells) in enumerate(rows):
            # Sent and Rcvd often stand over their parts, in a row of their own.
            both = _under(cells, rows[at + 1][1], name_of) if rows[at + 1 :] and any(named[at]) else []
            columns = [name for _, name in both]
            if enough(set(columns)) and len({"", *columns}) > max(
                len({"", *row}) for row in named[at : at + 2]
            ):
                return Spreadsheet(
                    text, separator, rows[at + 1][0], [heading for heading, _ in both], columns
                )
            if enough(set(named[at])):
                return Spreadsheet(text, separator, line, cells, named[at])
    return None


def _under(upper: list[str], lower: list[str], name_of: Callable[[str], str]) -> list[tuple[str, str]]:
    """The heading and name of each column, from two rows. A merged cell is blank after its first column."""
    found, over = [], ""
    for high, low in zip_longest(upper, lower, fillvalue=""):
        over = high or over
        name = name_of(letters(over + low)) or name_of(letters(low)) if low else name_of(letters(high))
        found.append((f"{high} {low}".strip(), name))
    return found


def _records(text: str, separator: str) -> Iterator[tuple[int, str, list[str]]]:
    """A stray quotation mark spoils only its own line, where csv.reader would swallow the rest."""
    lines = enumerate(each_line(text), 1)
    ahead: list[tuple[int, str]] = []
    while item := (ahead.pop(0) if ahead else next(lines, None)):
        number, line = item[0], item[1][:_LONGEST_LINE]
        if not line.strip():
            continue
        if line.count('"') % 2:
            ahead += islice(lines, 5 - len(ahead))
            closing = next((n for n, (_, later) in enumerate(ahead) if later.count('"') % 2), None)
            joined = line + "".join(later[:_LONGEST_LINE] for _, later in ahead[: (closing or 0) + 1])
            if closing is not None and _is_well_formed(joined, separator):
                line, ahead = joined, ahead[closing + 1 :]
            else:
                line = line.replace('"', "")
        cells = next(csv.reader([line.replace("\n", " ")], delimiter=separator, skipinitialspace=True))
        yield number, " ".join(line.split()), [_plain(cell) for cell in cells]


def _is_well_formed(text: str, separator: str) -> bool:
    try:
        return len(list(csv.reader(each_line(text), delimiter=separator, strict=True))) == 1
    except csv.Error:
        return False


def _plain(cell: str) -> str:
    """Without the marks that make a spreadsheet take a cell as text."""
    cell = " ".join(cell.split())
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell.removeprefix("'")

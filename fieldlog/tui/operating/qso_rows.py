"""QSOs as rows of the log."""

from collections.abc import Sequence

from fieldlog.model.band import band_label
from fieldlog.model.qso import BY_HAND
from fieldlog.scoring.rules import Rules
from fieldlog.scoring.score import Row
from fieldlog.tui.lines import StyledLine, folded, joined, width_of

_HEADINGS = {"rst": "RST", "serial": "Nr", "name": "Name"}
_RUN_ON, _MOST_BELOW = 7, 3


class QsoTable:
    """Columns are as wide as the rows in view need, so nothing is cut short or runs together."""

    def __init__(self, rules: Rules, in_view: Sequence[Row], width: int) -> None:
        self._width = width
        self._rules = rules
        self._parts = [part for part in rules.exchange if part != "rst" or width >= 70]
        self._sent = [part for part in rules.exchange if part in ("serial", "location")]
        self._numbered = width >= 70
        names = _HEADINGS | {"location": rules.places.wording.heading}
        sent = {"serial": "Sent", "location": "From"}
        self._titles = [
            "UTC",
            "Band",
            "Call",
            *map(names.__getitem__, self._parts),
            *map(sent.__getitem__, self._sent),
        ]
        least = [4, 7, 9, *(7 if part == "name" else 4 for part in self._parts), *(4 for _ in self._sent)]
        columns = zip(*map(self._cells, in_view), strict=True) if in_view else [()] * len(least)
        self._widths = [
            min(16, max([at_least, *map(len, cells)])) for at_least, cells in zip(least, columns, strict=True)
        ]

    def _cells(self, row: Row) -> list[str]:
        qso = row.qso
        wanted = self._rules.exchange_between(qso.sent.location, qso.received.location, qso.time)
        return [
            f"{qso.time.hour:02}{qso.time.minute:02}",
            f"{band_label(qso.band):>3} {qso.mode_name[:6]}",
            qso.call,
            *(qso.received.get(part) or ("?" if part in wanted else "") for part in self._parts),
            *(qso.sent.get(part) or ("?" if part in wanted else "") for part in self._sent),
        ]

    def _spaced(self, number: object, cells: Sequence[str]) -> str:
        lead = f"{number:>5}  " if self._numbered else " "
        gap = "  " if self._numbered else " "
        return lead + gap.join(cell.ljust(width) for cell, width in zip(cells, self._widths, strict=True))

    def heading(self) -> StyledLine:
        return [(f"{self._spaced('#', self._titles)} Pts", "dim")]

    def line(self, number: int, row: Row, not_saved: bool, counts_in: str) -> StyledLine:
        return [*self._facts(number, row, not_saved), *remarks(row, counts_in)]

    def lines(self, number: int, row: Row, not_saved: bool, counts_in: str) -> list[StyledLine]:
        """What is wrong with a QSO goes below it, where it does not fit beside it."""
        said = remarks(row, counts_in)
        line = [*self._facts(number, row, not_saved), *said]
        wrong = (row.reason and not row.dupe) or row.qso.is_flagged or row.qso.conflict
        if not wrong or width_of(line) <= self._width:
            return [line]
        below = folded([(" " * _RUN_ON, "plain"), *said], self._width, _RUN_ON)
        return [self._facts(number, row, not_saved), *below[:_MOST_BELOW]]

    def _facts(self, number: int, row: Row, not_saved: bool) -> StyledLine:
        if row.qso.fault:
            return [(f"{number:>5}  ", "dim")]
        facts = (
            f"{self._spaced(number, self._cells(row))} {row.points:>3}  ",
            "dim" if row.reason else "plain",
        )
        return [facts, ("NOT SAVED", "bad"), (" ", "plain")] if not_saved else [facts]


def remarks(row: Row, counts_in: str = "") -> StyledLine:
    """`counts_in` is the other contest, for a QSO that scores only there."""
    qso = row.qso
    if qso.fault:
        return [("UNREAD", "bad"), (f" {qso.note}", "dim")]
    new = ", ".join(dict.fromkeys(multiplier.label for multiplier in row.new_multipliers))
    spans = [
        (f"for {counts_in}" if row.reason else counts_in, "plain")
        if counts_in
        else ("DUPE" if row.dupe else f"! {row.reason}" if row.reason else "", "warn"),
        (f"! {qso.note}" if qso.is_flagged else "", "warn"),
        (f"! conflict ({qso.conflict})" if qso.conflict else "", "warn"),
        (BY_HAND if qso.radio.endswith(BY_HAND) else "", "dim"),
        (f"NEW {new}" if new else "", "good"),
        (f"SAT {qso.satellite_name}".strip() if qso.satellite else "", "plain"),
        (f"@{qso.position}" if qso.position else "", "dim"),
        ("" if qso.is_flagged else qso.note, "dim"),
    ]
    return joined(spans, " ")

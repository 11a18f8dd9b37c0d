"""The latest QSOs. A touch opens one for editing."""

from typing import NamedTuple

from textual import events

from fieldlog.model.qso import Qso
from fieldlog.scoring.rules import Rules
from fieldlog.scoring.score import Row
from fieldlog.station.logbook.entries import where_it_counts
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.logbook.snapshot import LogSnapshot
from fieldlog.tui.lines import StyledLine
from fieldlog.tui.operating.panel import Panel, QsoChosen, UpdateOrder
from fieldlog.tui.operating.qso_rows import QsoTable

_MOST_ROWS, _ROWS_IN_SIGHT = 200, 30


class LogView(NamedTuple):
    snapshot: LogSnapshot
    not_saved: frozenset[str]  # ids
    rules: Rules
    elsewhere: dict[Qso, tuple[Row, str]]  # the rows that another of the log's contests has more to say of


class LogPanel(Panel[LogView]):
    order = UpdateOrder.FIRST
    _ids: tuple[str, ...] = ()  # of the QSO on each line

    def draw(self, view: LogView, width: int, height: int) -> list[StyledLine]:
        self._ids = ()
        if height < 2:
            return []
        rows = view.snapshot.in_sight(height - 1)
        table = QsoTable(view.rules, [row for _, row in rows], width)
        lines: list[tuple[str, StyledLine]] = []
        for number, row in reversed(rows):
            shown, counts_in = view.elsewhere.get(row.qso, (row, ""))
            own = table.lines(number, shown, row.qso.id in view.not_saved, counts_in)
            if lines and len(lines) + len(own) >= height:
                break
            lines[:0] = [(row.qso.id, line) for line in own]
        self._ids = ("", *(qso_id for qso_id, _ in lines))
        return [table.heading(), *(line for _, line in lines)]

    def on_click(self, event: events.Click) -> None:
        for qso_id in filter(None, self._ids[event.y : event.y + 1]):
            self.post_message(QsoChosen(qso_id))


def log_view(logbook: LiveLog) -> LogView:
    in_doubt = logbook.shown.last(_MOST_ROWS) if logbook.saver.trouble else []
    not_saved = frozenset(row.qso.id for row in in_doubt if logbook.was_refused(row.qso))
    worthless = [row for row in logbook.shown.last(_ROWS_IN_SIGHT) if row.reason and logbook.shown.others]
    elsewhere = {row.qso: where_it_counts(logbook, row) for row in worthless}
    return LogView(logbook.shown, not_saved, logbook.rules, elsewhere)

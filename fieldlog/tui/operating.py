"""The operating screen: which part goes where, at any size."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from fieldlog.model.bugs import record_bug
from fieldlog.station.alarms import AlarmMonitor
from fieldlog.station.entry.line import EntryLine, EntryView
from fieldlog.station.notices import Note
from fieldlog.station.station import Station
from fieldlog.tui.entry_view import entry_rows, hint_rows
from fieldlog.tui.lines import StyledLine, box, fit, side_by_side, to_height, width_of, wrapped
from fieldlog.tui.location_panel import location_panel
from fieldlog.tui.overlay import Overlay
from fieldlog.tui.qso_rows import QsoTable
from fieldlog.tui.score_panel import score_line, score_panel
from fieldlog.tui.status_bar import status_bar
from fieldlog.tui.tables import multiplier_lines

_SCORE_WIDTH, _SIDE_WIDTH = 28, 40


def safely(draw: Callable[..., list[StyledLine]], *arguments: Any) -> list[StyledLine]:
    """A fault in one part of the screen leaves the others, and the entry line, working."""
    try:
        return draw(*arguments)
    except Exception as error:
        record_bug(error)
        return [[(" This part of the screen has failed. Logging goes on.", "warn")]]


def key_bar(keys: str, width: int) -> StyledLine:
    """Where they cannot all fit, those before the last two give way."""
    items = [
        [(f" {key}", "title"), (f" {meaning} ", "plain")]
        for item in keys.split("  ")
        for key, _, meaning in [item.partition(" ")]
    ]
    while len(items) > 3 and sum(map(width_of, items)) > width:
        del items[-4 if len(items) > 4 else 0]
    return [span for item in items for span in item]


def operating_screen(
    line: EntryLine, watch: AlarmMonitor, overlay: Overlay | None, keys: str, width: int, height: int
) -> list[StyledLine]:
    station, typing = line.station, not (overlay and overlay.takes_typing)
    wanted = overlay.height(width) if overlay else 0
    view = _view(line)
    hinted = view and (not overlay or (typing and not line.fields.empty))
    hints = safely(hint_rows, line, view, width) if hinted else []
    bottom = [
        *entry_rows(line, view, width, typing),
        *hints,
        key_bar(overlay.keys if overlay else keys, width),
    ]
    alerts = safely(_alerts, station, watch, width, 1 if overlay else 4 if height >= 24 else 3)
    room = height - 1 - len(bottom) - len(alerts)
    panels = safely(_panels, station, width, height)
    if wanted is None or wanted > room - len(panels):
        panels = []
    room -= len(panels)
    taken = room if wanted is None else min(wanted, room)
    return [
        *safely(lambda: [status_bar(line, width, show_location=not panels)]),
        *panels,
        *alerts,
        *to_height(safely(_body, station, width, room - taken), room - taken),
        *to_height(safely(overlay.draw, width, taken) if overlay else [], taken),
        *bottom,
    ][-height:]


def _view(line: EntryLine) -> EntryView | None:
    """Without it the fields are still drawn."""
    try:
        return line.view()
    except Exception as error:
        record_bug(error)
        return None


def _panels(station: Station, width: int, height: int) -> list[StyledLine]:
    rows = 8 if height >= 32 and width >= 100 else 6
    if width < 76:
        return [*location_panel(station, width, rows), score_line(station)]
    score_width = _SIDE_WIDTH if width >= 116 else _SCORE_WIDTH
    left = width - score_width
    score = to_height(safely(score_panel, station, score_width, rows), rows)
    return side_by_side(location_panel(station, left, rows), score, left)


def _alerts(station: Station, watch: AlarmMonitor, width: int, most: int) -> list[StyledLine]:
    notices = station.notices
    alarms = [alarm.note for alarm in sorted(watch.alarms, key=lambda alarm: not alarm.accept)]
    urgent = [note for note in alarms if note.tone == "bad"]
    rows: list[StyledLine] = []
    shown: list[Note] = [*filter(None, [notices.message]), *urgent, *filter(None, [notices.banner])]
    for note in [*shown, *(note for note in alarms if note.tone != "bad")]:
        role = {"good": "banner", "warn": "caution"}[note.tone] if note is notices.banner else note.tone
        lines = [fit([(" ", role), *each], width, role) for each in wrapped(note.text, role, width - 2)]
        if rows and len(rows) + len(lines) > most:
            break
        rows += lines[:3]
    return rows


def _body(station: Station, width: int, height: int) -> list[StyledLine]:
    if height < 2:
        return []
    book = station.book
    unsaved = book.saver.trouble and book.saver.done
    return _log_rows(station, width, height, (book.shown, unsaved, station.radio.mode, station.location.code))


@lru_cache(maxsize=1)
def _log_rows(station: Station, width: int, height: int, depends_on: object) -> list[StyledLine]:
    """Kept from one key to the next."""
    book, side = station.book, width >= 116 and station.rules.multipliers
    log_width = width - _SIDE_WIDTH if side else width
    rows = book.shown.last(height - 1)
    table, first = QsoTable(book, rows, log_width), book.shown.score.rows - len(rows) + 1
    lines = [table.heading(), *(table.line(number, row) for number, row in enumerate(rows, first))]
    if not side:
        return lines
    multipliers = box(
        "Multipliers", multiplier_lines(station, _SIDE_WIDTH - 4), _SIDE_WIDTH, height, "Ctrl+T for more"
    )
    return side_by_side(to_height(lines, height), multipliers, log_width)

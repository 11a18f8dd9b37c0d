"""Everything that a key or the menu can do. The help page and the menu are both made from this table."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Protocol

from fieldlog.devices.keyers.morse import FASTEST_WPM, SLOWEST_WPM
from fieldlog.model.errors import FieldlogError
from fieldlog.model.qso import Qso
from fieldlog.settings.preferences import THEMES
from fieldlog.settings.recent import recent_logs
from fieldlog.station.alarms import AlarmMonitor
from fieldlog.station.entry import commands
from fieldlog.station.entry.line import EntryLine
from fieldlog.station.logbook import corrections
from fieldlog.station.radio import messages
from fieldlog.station.station import Station
from fieldlog.tui import dialogs, reports, tables
from fieldlog.tui.chooser import Menu
from fieldlog.tui.device_form import devices_form
from fieldlog.tui.entry_form import details_form
from fieldlog.tui.lines import StyledLine, wrapped
from fieldlog.tui.log_view import LogView
from fieldlog.tui.map_page import MapPage
from fieldlog.tui.overlay import Overlay, Page
from fieldlog.tui.qso_form import qso_form


class Host(Protocol):
    station: Station
    line: EntryLine
    watch: AlarmMonitor
    page_number: int

    def show(self, overlay: Overlay) -> None: ...
    def open_log(self, path: Path) -> None: ...
    def new_log(self) -> None: ...
    def ask_to_quit(self) -> None: ...


@dataclass(frozen=True, slots=True)
class Action:
    key: str  # Textual's name for it; empty for one that is only in the menu
    does: str
    run: Callable[[Host], None]
    anywhere: bool = False  # even while a form or list is open

    @property
    def key_label(self) -> str:
        short = {"pageup": "PgUp", "pagedown": "PgDn", "question_mark": "?"}
        return short.get(self.key) or "+".join(part.capitalize() for part in self.key.split("+"))


def _last(station: Station) -> Qso:
    if qso := station.book.last_qso:
        return qso
    raise FieldlogError("There is no QSO in the log yet.")


def _located(change: Callable[[Host], None]) -> Callable[[Host], None]:
    def run(host: Host) -> None:
        change(host)
        host.line.relocate()

    return run


def _accept(host: Host) -> None:
    if host.watch.accept().relocates:
        host.line.relocate()


def _show_help(host: Host) -> None:
    page = Page("Help", partial(_help_lines, host.station))
    page.closes_on_enter = True  # a ? that was meant to be sent must not end in a CQ
    host.show(page)


def _change_speed(step: int, host: Host) -> None:
    wpm = max(SLOWEST_WPM, min(host.station.preferences.current.wpm + step, FASTEST_WPM))
    host.station.configure(wpm=wpm)
    host.station.notices.say(f"CW speed {wpm} wpm.")


def _toggle_run(host: Host) -> None:
    host.station.running = not host.station.running
    host.station.notices.say(
        "Running: they call you." if host.station.running else "Search and pounce: you call them."
    )


def _toggle_esm(host: Host) -> None:
    on = not host.station.preferences.current.enter_sends_message
    host.station.configure(enter_sends_message=on)
    host.station.notices.say("Enter now sends the next message, and logs." if on else "Enter now only logs.")


def _next_theme(host: Host) -> None:
    host.station.configure(
        theme=THEMES[(THEMES.index(host.station.preferences.current.theme) + 1) % len(THEMES)]
    )


def _show_page(number: int, host: Host) -> None:
    station = host.station
    makers: list[Callable[[], Overlay]] = [
        lambda: Page("Multipliers", partial(tables.multiplier_lines, station)),
        lambda: Page(f"By {station.rules.places.wording.area}", partial(tables.location_lines, station)),
        lambda: Page("QSOs an hour", partial(tables.rate_lines, station)),
        lambda: MapPage(station),
    ]
    page = makers[number % len(makers)]()
    page.keys = page.keys if isinstance(page, MapPage) else "Up/Down Scroll  ^T Next page  Esc Close"
    host.show(page)
    host.page_number = number % len(makers) + 1


def _paper(host: Host) -> None:
    if host.line.paper_time:
        host.line.use_paper(None)
    else:
        host.show(dialogs.paper_prompt(host.line))


def _recent(host: Host) -> None:
    logs = [path for path in recent_logs() if path.exists() and path != host.station.book.path.resolve()]
    if not logs:
        raise FieldlogError("No other log has been opened on this computer.")
    host.show(
        Menu("Recent logs", [(path.name, str(path.parent), partial(host.open_log, path)) for path in logs])
    )


def _menu(host: Host) -> None:
    listed = sorted(
        (action for action in ACTIONS if not action.anywhere and action.run is not _menu),
        key=lambda a: bool(a.key),
    )
    choices = [(action.does, action.key_label, partial(action.run, host)) for action in listed]
    host.show(Menu("Menu", [*choices, ("Quit", "Ctrl+Q", host.ask_to_quit)]))


def _send(key: str, host: Host) -> None:
    host.line.send(key)


_MESSAGE_HELP = (
    "CQ",
    "your exchange",
    "thanks",
    "your call",
    "their call",
    "worked before",
    "your location",
    "again?",
    "number? or name?",
    "location?",
    "your number or name",
)
_MESSAGE_KEYS = [key for key in messages.LABELS if key != messages.NEXT]
ACTIONS = [
    Action("ctrl+w", "Wipe the entry line; again brings it back", lambda host: host.line.wipe()),
    Action("ctrl+a", "Log it as it stands, sending nothing", lambda host: host.line.log_as_it_stands()),
    Action("ctrl+s", "Stack this call; on an empty line, take the next", lambda host: host.line.stack()),
    Action("up", "Edit the last QSO", lambda host: host.show(qso_form(host.station, _last(host.station)))),
    Action(
        "ctrl+d", "Delete the last QSO", lambda host: corrections.delete(host.station, _last(host.station))
    ),
    Action("ctrl+z", "Undo the last edit or deletion", lambda host: host.station.book.undo()),
    Action(
        "ctrl+f", "Find and edit QSOs in the log", lambda host: host.show(LogView(host.station, host.show))
    ),
    Action("ctrl+n", "Note on the last QSO", lambda host: host.show(dialogs.note_prompt(host.station))),
    Action("ctrl+o", "Operator change", lambda host: host.show(dialogs.operator_prompt(host.station))),
    Action("ctrl+l", "Location: set it by hand", lambda host: host.show(dialogs.location_prompt(host.line))),
    Action("ctrl+g", "GPS sets the location again", _located(lambda host: commands.follow_gps(host.station))),
    Action(
        "ctrl+b",
        "Back: undo the last change of location",
        _located(lambda host: host.station.location.undo_change()),
    ),
    Action("ctrl+y", "Yes to what is on offer, such as a county line", _accept),
    *(
        Action(key.lower(), f"Send {what}", partial(_send, key), anywhere=True)
        for key, what in zip(_MESSAGE_KEYS, _MESSAGE_HELP, strict=True)
    ),
    Action(
        "insert",
        "Send their call and your exchange",
        lambda host: host.line.send(messages.THEIR_CALL, messages.EXCHANGE),
        anywhere=True,
    ),
    Action("ctrl+r", "Repeat CQ until a key is pressed", lambda host: host.line.repeat_cq()),
    Action("ctrl+k", "Keyboard CW", lambda host: host.show(dialogs.CwKeyboard(host.station))),
    Action("pageup", "CW faster", partial(_change_speed, 2), anywhere=True),
    Action("pagedown", "CW slower", partial(_change_speed, -2), anywhere=True),
    Action("ctrl+u", "Run, or search and pounce", _toggle_run),
    Action("ctrl+x", "Back to the run frequency", lambda host: host.line.return_to_run()),
    Action("ctrl+e", "Enter Sends Message on or off", _toggle_esm),
    Action(
        "ctrl+t", "Tables: multipliers, locations, rate, map", lambda host: _show_page(host.page_number, host)
    ),
    Action("f9", "Theme: dark, sunlight or night", _next_theme),
    Action("ctrl+p", "Menu of everything", _menu),
    Action("question_mark", "Help", _show_help),
    Action("ctrl+q", "Quit", lambda host: host.ask_to_quit(), anywhere=True),
    Action(
        "",
        "Export the entry or the log",
        lambda host: host.show(reports.export_form(host.station, host.show)),
    ),
    Action(
        "", "Check the log as the sponsor would", lambda host: host.show(reports.check_page(host.station))
    ),
    Action("", "Score, with its working", lambda host: host.show(reports.score_page(host.station))),
    Action("", "Entry details: category, name, address", lambda host: host.show(details_form(host.station))),
    Action("", "Devices: GPS, rig, keyer, mirror", lambda host: host.show(devices_form(host.station))),
    Action("", "Messages for the F keys", lambda host: host.show(dialogs.messages_form(host.station, True))),
    Action(
        "", "Search and pounce messages", lambda host: host.show(dialogs.messages_form(host.station, False))
    ),
    Action(
        "",
        "Settings: theme, units, route, call lists",
        lambda host: host.show(dialogs.preferences_form(host.station)),
    ),
    Action("", "Claim bonuses", lambda host: host.show(dialogs.claims_form(host.station))),
    Action("", "Multipliers worked and needed", partial(_show_page, 0)),
    Action("", "Counties or grids operated from", partial(_show_page, 1)),
    Action("", "Rate chart", partial(_show_page, 2)),
    Action("", "Map", partial(_show_page, 3)),
    Action("", "Paper log: start or finish typing one in", _paper),
    Action("", "Hide the warnings now showing", lambda host: host.watch.hide()),
    Action("", "New log", lambda host: host.new_log()),
    Action("", "Recent logs", _recent),
]
BY_KEY = {action.key: action for action in ACTIONS if action.key}
BY_KEY["ctrl+c"] = BY_KEY["ctrl+q"]
TYPING_KEYS = (
    ("Space", "Next field, past the report"),
    ("Tab", "Every field in turn"),
    ("Enter", "Log the QSO"),
    ("Esc", "Stop sending, or else close what is open"),
)


def key_table() -> Iterator[tuple[str, str]]:
    yield from TYPING_KEYS
    yield from ((action.key_label, action.does) for action in ACTIONS if action.key)


def _help_lines(station: Station, width: int, height: int) -> list[StyledLine]:
    keys: list[StyledLine] = [[(f"{key:<8}", "title"), (does, "plain")] for key, does in key_table()]
    typed: list[StyledLine] = [[(f"{words:<20}", "title"), (does, "plain")] for words, does in commands.HELP]
    return [
        *wrapped("Type their call and exchange with spaces between, then Enter.", "strong", width),
        *keys,
        [],
        [("Typed in the call field, then Enter:", "strong")],
        *typed,
        [],
        *wrapped(f"This log is {station.book.path}", "dim", width),
    ]


def usual_keys(station: Station) -> str:
    """For the bottom line. An operator with nothing to send with sees the editing keys in that place."""
    can_send = station.transmitter.can_send and not station.on_paper
    first = "  ".join(f"{key} {messages.LABELS[key]}" for key in ("F1", "F2", "F3", "F4", "F5", "F8"))
    first = first if can_send else "Up Edit  ^W Wipe  ^F Find  ^T Tables  ^Q Quit"
    return f"{first}  ^L Location  ^P Menu  ? Help"

"""Everything that a key, a touch or the menu can do. settings/keys.py gives each its key."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Protocol

from fieldlog.devices.keyers.morse import FASTEST_WPM, SLOWEST_WPM
from fieldlog.services.session import Session
from fieldlog.settings.keys import Keymap
from fieldlog.settings.values import THEMES, Settings
from fieldlog.station.logbook import corrections
from fieldlog.station.radio import messages
from fieldlog.station.station import Station
from fieldlog.tui.operating import prompts


class Host(Protocol):
    session: Session

    @property
    def station(self) -> Station: ...
    def open(self, name: str, *arguments: object) -> None: ...
    def ask(self, prompt: prompts.Prompt) -> None: ...
    def ask_to_quit(self) -> None: ...


Run = Callable[[Host], None]


@dataclass(frozen=True, slots=True)
class Action:
    does: str
    run: Run
    anywhere: bool = False  # even while a form, list or prompt has the typing
    risky: bool = False  # it transmits, tunes or loses something, so one touch is not enough


def _opens(screen: str, *arguments: object) -> Run:
    return lambda host: host.open(screen, *arguments)


def _sends(what: str, *keys: str) -> Action:
    return Action(f"Send {what}", lambda host: host.station.line.send(*keys), anywhere=True, risky=True)


def _settings(host: Host) -> Settings:
    return host.session.preferences.current


def _delete_last(host: Host) -> None:
    logbook = host.station.logbook
    corrections.delete(logbook, corrections.last_qso(logbook))


def _ask_location(host: Host) -> None:
    station = host.station
    rules = station.logbook.rules
    host.ask(prompts.location_prompt(rules.places, station.commands, station.line))


def _follow_gps(host: Host) -> None:
    host.station.commands.follow_gps()
    host.station.line.relocate()


def _location_back(host: Host) -> None:
    host.station.commands.undo_crossing()
    host.station.line.relocate()


def _accept(host: Host) -> None:
    offer = host.station.alarms.accept()
    if offer.relocates:
        host.station.line.relocate()


def _turn_antenna(host: Host) -> None:
    host.station.pointing.turn(host.station.line.preview().draft.qso)


def _speeds_up(step: int) -> Run:
    def run(host: Host) -> None:
        wpm = max(SLOWEST_WPM, min(_settings(host).wpm + step, FASTEST_WPM))
        host.station.configure(wpm=wpm)
        host.station.notices.say(f"CW speed {wpm} wpm.")

    return run


def _toggle_esm(host: Host) -> None:
    on = not _settings(host).enter_sends_message
    host.station.configure(enter_sends_message=on)
    host.station.notices.say("Enter now sends the next message, and logs." if on else "Enter now only logs.")


def _next_theme(host: Host) -> None:
    host.station.configure(theme=THEMES[(THEMES.index(_settings(host).theme) + 1) % len(THEMES)])


def _paper(host: Host) -> None:
    line = host.station.line
    if line.paper_time:
        line.use_paper(None)
    else:
        host.ask(prompts.paper_prompt(line, host.station.logbook, host.session.clock.now()))


ACTIONS = {
    "wipe": Action(
        "Wipe the entry line; again brings it back", lambda host: host.station.line.wipe(), risky=True
    ),
    "log_as_it_stands": Action(
        "Log it as it stands, sending nothing", lambda host: host.station.line.log_as_it_stands(), risky=True
    ),
    "stack": Action(
        "Stack this call; on an empty line, take the next", lambda host: host.station.line.stack()
    ),
    "edit": Action("Edit the last QSO", _opens("edit")),
    "delete": Action("Delete the last QSO", _delete_last, risky=True),
    "undo": Action("Undo the last edit or deletion", lambda host: host.station.logbook.undo(), risky=True),
    "find": Action("Find and edit QSOs in the log", _opens("find")),
    "note": Action("Note on the last QSO", lambda host: host.ask(prompts.note_prompt(host.station.logbook))),
    "operator": Action(
        "Operator change", lambda host: host.ask(prompts.operator_prompt(host.station.commands))
    ),
    "location": Action("Location: set it by hand", _ask_location),
    "follow_gps": Action("GPS sets the location again", _follow_gps),
    "location_back": Action("Back: undo the last change of location", _location_back),
    "accept": Action("Yes to what is on offer, such as a county line", _accept),
    "send_cq": _sends("CQ", messages.CQ),
    "send_exchange": _sends("your exchange", messages.EXCHANGE),
    "send_thanks": _sends("thanks", messages.THANKS),
    "send_my_call": _sends("your call", messages.MY_CALL),
    "send_their_call": _sends("their call", messages.THEIR_CALL),
    "send_worked_before": _sends("worked before", messages.WORKED_BEFORE),
    "send_my_location": _sends("your location", messages.MY_LOCATION),
    "ask_again": _sends("again?", messages.AGAIN),
    "ask_number": _sends("number? or name?", messages.ASK_NUMBER),
    "ask_location": _sends("location?", messages.ASK_LOCATION),
    "send_my_number": _sends("your number or name", messages.MY_NUMBER),
    "send_call_and_exchange": _sends("their call and your exchange", messages.THEIR_CALL, messages.EXCHANGE),
    "repeat_cq": Action(
        "Repeat CQ until a key is pressed", lambda host: host.station.line.repeat_cq(), risky=True
    ),
    "keyboard_cw": Action(
        "Keyboard CW", lambda host: host.ask(prompts.CwKeyboard(host.station.transmitter)), risky=True
    ),
    "faster": Action("CW faster", _speeds_up(2), anywhere=True),
    "slower": Action("CW slower", _speeds_up(-2), anywhere=True),
    "run_or_search": Action("Run, or search and pounce", lambda host: host.station.commands.toggle_running()),
    "back_to_run": Action(
        "Back to the run frequency", lambda host: host.station.line.return_to_run(), risky=True
    ),
    "next_band": Action(
        "Log it, and take the station to the next band",
        lambda host: host.station.line.next_band(),
        risky=True,
    ),
    "next_rig": Action(
        "Back to the rig, or on to the next one", lambda host: host.station.line.next_rig(), risky=True
    ),
    "turn_antenna": Action("Turn the antenna to their grid", _turn_antenna, risky=True),
    "next_spot": Action(
        "Tune to the next spot that is needed", lambda host: host.station.spotter.call_the_next(), risky=True
    ),
    "spot_me": Action(
        "Spot yourself on the cluster", lambda host: host.station.spotter.spot_ourselves(), risky=True
    ),
    "enter_sends_message": Action("Enter Sends Message on or off", _toggle_esm, risky=True),
    "talk": Action(
        "Tell the other positions something",
        lambda host: host.ask(prompts.talk_prompt(host.station.positions)),
    ),
    "tables": Action("Tables: multipliers, locations, rate, map", _opens("tables", "multipliers")),
    "theme": Action("Theme: dark, sunlight or night", _next_theme),
    "menu": Action("Menu of everything", _opens("menu")),
    "help": Action("Help", _opens("help")),
    "quit": Action("Quit", lambda host: host.ask_to_quit(), anywhere=True),
    "export": Action("Export the entry or the log", _opens("export")),
    "import": Action("Import QSOs from a file", _opens("import")),
    "check": Action("Check the log as the sponsor would", _opens("check")),
    "score": Action("Score, with its working", _opens("score")),
    "entry_details": Action("Entry details: category, name, address", _opens("entry_details")),
    "devices": Action("Devices: GPS, rig, keyer, mirror", _opens("devices")),
    "messages": Action("Messages for the F keys", _opens("messages", True)),
    "search_messages": Action("Search and pounce messages", _opens("messages", False)),
    "settings": Action("Settings: theme, units, route, call lists", _opens("settings")),
    "keys": Action("Keys: choose your own", _opens("keys")),
    "claims": Action("Claim bonuses", _opens("claims")),
    "multipliers": Action("Multipliers worked and needed", _opens("tables", "multipliers")),
    "locations": Action("Counties or grids operated from", _opens("tables", "locations")),
    "bands": Action("Bands that each station is needed on", _opens("bands")),
    "skeds": Action("Skeds", _opens("skeds")),
    "rate": Action("Rate chart", _opens("tables", "rate")),
    "map": Action("Map", _opens("tables", "map")),
    "paper_log": Action("Paper log: start or finish typing one in", _paper),
    "warnings": Action("Warnings: read them all", _opens("warnings")),
    "hide_warnings": Action("Hide the warnings now showing", lambda host: host.station.alarms.hide()),
    "new_log": Action("New log", _opens("new_log")),
    "recent_logs": Action("Recent logs", _opens("recent_logs")),
    "share": Action("Share this log with other positions", _opens("share")),
    "positions": Action("Positions: the join code, and who is on", _opens("positions")),
    "join": Action("Join a shared log", _opens("join")),
    "spots": Action("Who is on, by frequency", _opens("spots")),
    "spotting": Action("Spots and beacons: APRS, cluster, broadcasts", _opens("spotting")),
}
# Other words that an operator may search the menu by.
KNOWN_AS = {
    "export": "cabrillo adif csv submit",
    "import": "cabrillo adif csv merge",
    "devices": "radio port setup wsjt-x transverter rotator",
    "next_band": "qsy move",
    "next_rig": "radio cat",
    "turn_antenna": "rotator rotor beam point",
    "settings": "setup options speech",
    "keys": "remap shortcuts",
    "location": "county grid qth",
    "locations": "county",
    "new_log": "setup contest",
    "recent_logs": "open",
    "quit": "exit",
    "talk": "chat gab message",
    "share": "network listen peer unshare",
    "join": "network",
    "spots": "spots band map bandmap skimmer rbn",
    "spotting": "aprs dx cluster telnet rbn self-spot n1mm udp tnc kiss",
    "spot_me": "self-spot spotme",
}
_TYPING_KEYS = (
    ("Space", "Next field, past the report"),
    ("Tab", "Every field in turn"),
    ("Enter", "Log the QSO"),
    ("Esc", "Stop sending, or else close what is open"),
)


def key_table(keymap: Keymap) -> Iterator[tuple[str, str]]:
    yield from _TYPING_KEYS
    yield from ((keymap.label(name), action.does) for name, action in ACTIONS.items() if keymap.key_for(name))

"""Each screen by name, given the parts of the station that it needs."""

from functools import partial
from typing import Any

from fieldlog.model.errors import FieldlogError
from fieldlog.services.session import Session
from fieldlog.station.logbook import corrections
from fieldlog.station.notices import Note
from fieldlog.tui.operating.frame import FramedScreen
from fieldlog.tui.screens.base import NotesPage
from fieldlog.tui.screens.claims import claims_form
from fieldlog.tui.screens.devices import DevicesForm
from fieldlog.tui.screens.entry_details import details_form
from fieldlog.tui.screens.export import ExportForm
from fieldlog.tui.screens.help import HelpPage
from fieldlog.tui.screens.importing import ImportForm
from fieldlog.tui.screens.join import JoinForm
from fieldlog.tui.screens.log import LogScreen
from fieldlog.tui.screens.menu import Menu
from fieldlog.tui.screens.messages import messages_form
from fieldlog.tui.screens.qso_form import QsoForm
from fieldlog.tui.screens.recent import RecentLogs
from fieldlog.tui.screens.reports import check_page, score_page
from fieldlog.tui.screens.rover import BandsPage, skeds_page
from fieldlog.tui.screens.settings import keys_form, settings_form
from fieldlog.tui.screens.setup import SetupForm
from fieldlog.tui.screens.sharing import ShareForm, positions_page
from fieldlog.tui.screens.spots import SpotsPage
from fieldlog.tui.screens.spotting import spotting_form
from fieldlog.tui.screens.tables import TablesScreen


def make_screen(name: str, session: Session, *arguments: Any) -> FramedScreen:
    preferences, now = session.preferences, session.clock.now
    join_form = partial(JoinForm, session)
    if not session.has_log:
        return SetupForm(preferences, now, session.open_log, None, join_form, *arguments)
    station, settings = session.station, preferences.current
    logbook, line, county = station.logbook, station.line, station.context.live.location.county
    if name in ("new_log", "recent_logs", "join") and not line.fields.empty:
        raise FieldlogError("Log or wipe the QSO in hand first.")
    if name in ("new_log", "recent_logs", "join", "import") and station.recorder.importing:
        raise FieldlogError(f"{station.recorder.importing} is still being imported; try again in a moment.")

    def edit(qso_id: str = "") -> QsoForm:
        if not (qso := logbook.log.current(qso_id) if qso_id else corrections.last_qso(logbook)):
            raise FieldlogError("That QSO has been deleted.")
        return QsoForm(logbook, qso)

    def warnings() -> list[Note]:
        passing = [note for note in (station.notices.message, station.notices.banner) if note]
        mistakes = (Note(problem, "warn") for problem in preferences.problems)
        notes = [*passing, *(alarm.note for alarm in station.alarms.raised), *mistakes]
        return list(dict.fromkeys(notes)) or [Note("There are none.", "dim")]

    makers: dict[str, Any] = {
        "menu": lambda: Menu(preferences.keymap),
        "help": lambda: HelpPage(preferences.keymap, logbook.path),
        "edit": edit,
        "find": lambda: LogScreen(logbook),
        "tables": lambda tab: TablesScreen(logbook, now, tab),
        "warnings": lambda: NotesPage("Warnings", warnings),
        "bands": BandsPage,
        "skeds": lambda: skeds_page(station.skeds, now),
        "score": lambda: score_page(logbook, station.jobs),
        "check": lambda: check_page(logbook, station.jobs, station.positions.apart_from),
        "export": lambda: ExportForm(logbook, station.jobs, station.positions),
        "import": lambda: ImportForm(logbook, station.recorder, station.jobs, settings.mirror),
        "entry_details": lambda: details_form(logbook, now),
        "claims": lambda: claims_form(logbook, now()),
        "devices": lambda: DevicesForm(settings, station.devices, station.configure),
        "messages": lambda running: messages_form(
            logbook.rules, logbook.moves(), settings, running, station.configure
        ),
        "settings": lambda: settings_form(settings, station.configure),
        "keys": lambda: keys_form(settings, station.configure, station.notices),
        "new_log": lambda: SetupForm(
            preferences, now, session.open_log, logbook.entry, join_form, state=county.state if county else ""
        ),
        "recent_logs": lambda: RecentLogs(logbook.path, session.open_log),
        "share": lambda: ShareForm(station.positions, settings, station.configure),
        "positions": lambda: positions_page(station.positions),
        "join": join_form,
        "spots": lambda: SpotsPage(station.spotter, station.context.live.radio, session.clock.steady),
        "spotting": lambda: spotting_form(
            settings, station.spotter.allowed, station.broadcasts, station.configure
        ),
    }
    screen: FramedScreen = makers[name](*arguments)
    return screen

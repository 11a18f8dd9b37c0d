"""Each panel's view of the station at this moment. Only here do the panels and the station meet."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import islice

from fieldlog.model.bugs import record_bug
from fieldlog.scoring.rules import Rules
from fieldlog.services.session import Session
from fieldlog.station.entry.preview import Preview
from fieldlog.station.logbook.context import QsoContext
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.notices import Note
from fieldlog.station.radio import messages
from fieldlog.station.station import Station
from fieldlog.tui.operating import entry_line, hints_panel, status_bar
from fieldlog.tui.operating.alerts import AlertsView, alerts_of
from fieldlog.tui.operating.bands_panel import MOST_STATIONS, BandsView
from fieldlog.tui.operating.entry_line import EntryLineView
from fieldlog.tui.operating.hints_panel import HintsView
from fieldlog.tui.operating.input_state import InputState
from fieldlog.tui.operating.key_bar import ConfirmationView, KeyHints, KeyItem, key_items
from fieldlog.tui.operating.location_panel import LocationView, Spans, hours_view, location_view
from fieldlog.tui.operating.log_panel import LogView, log_view
from fieldlog.tui.operating.map_panel import MapView, map_view
from fieldlog.tui.operating.multipliers import MultipliersView, multipliers_view
from fieldlog.tui.operating.positions_panel import PositionsView, positions_view
from fieldlog.tui.operating.prompts import PromptView
from fieldlog.tui.operating.score_panel import ScoreView, score_view
from fieldlog.tui.operating.spots_panel import OnTheBand, SpotsView, news_of, stations_near
from fieldlog.tui.operating.status_bar import StatusView

_GUIDED_QSOS, _STATIONS_LOOKED_AT = 3, 30
_SENDING_KEYS: KeyHints = (
    ("send_cq", messages.LABELS[messages.CQ]),
    ("send_exchange", messages.LABELS[messages.EXCHANGE]),
    ("send_thanks", messages.LABELS[messages.THANKS]),
    ("send_my_call", messages.LABELS[messages.MY_CALL]),
    ("send_their_call", messages.LABELS[messages.THEIR_CALL]),
    ("ask_again", messages.LABELS[messages.AGAIN]),
)
_EDITING_KEYS: KeyHints = (
    ("edit", "Edit"),
    ("wipe", "Wipe"),
    ("find", "Find"),
    ("tables", "Tables"),
    ("quit", "Quit"),
)
_LAST_KEYS: KeyHints = (("location", "Location"), ("menu", "Menu"))
_PROVISIONAL_KEYS: KeyHints = (("escape", "Close"), ("tab", "or a touch inside the box, to type there"))
_MID_QSO_KEYS: KeyHints = (("escape", "Close"), ("Typing", "stays with the QSO"))


class Views:
    def __init__(self, session: Session, state: InputState, coach: Callable[[int], str] | None) -> None:
        self._session, self._state, self._coach = session, state, coach
        self._previews: list[Preview | None] = []  # one at most, which two panels share
        self._multipliers: tuple[object, MultipliersView] | None = None
        self._bands: tuple[object, BandsView] | None = None
        self._spots: tuple[object, tuple[OnTheBand, ...]] | None = None

    def forget(self) -> None:
        """The station has changed."""
        self._previews.clear()

    @property
    def has_log(self) -> bool:
        return self._session.has_log

    @property
    def provisional(self) -> bool:
        return self._state.provisional

    @property
    def rules(self) -> Rules:
        return self._logbook.rules

    @property
    def is_shared(self) -> bool:
        return self._logbook.membership.on

    def reword(self, advice: str) -> str:
        return self._session.preferences.keymap.reword(advice)

    def status(self, with_location: bool) -> StatusView:
        station, logbook, context = self._station, self._logbook, self._context
        equipment, run = station.devices.current, station.transmitter.run
        manner = "PAPER" if context.on_paper else "RUN" if run.running else "S&P"
        return StatusView(
            call=logbook.own_call,
            aprs=status_bar.aprs_health(station.spotter.links.aprs),
            position=station.positions.name if self.is_shared else "",
            location=context.location.code if with_location else "",
            contest=logbook.rules.name,
            tuned=status_bar.tuned(context),
            radio=status_bar.radio_in_use(context.radio, equipment),
            manner=f"{manner} ESM" if self._session.preferences.current.enter_sends_message else manner,
            operator=context.operator,
            gps=status_bar.gps_health(station.devices.gps),
            rig=status_bar.rig_health(context.radio.rig, equipment.rigs),
            rotator=status_bar.rotator_health(equipment.rotator),
            mirror=status_bar.mirror_health(logbook.copies.mirror),
            time=f"{self._session.clock.now():%H:%M:%S}Z",
        )

    def location(self) -> LocationView:
        view = location_view(self._context.location, self._logbook, self._station.devices.gps, self._units)
        return view._replace(source=tuple((self.reword(text), role) for text, role in view.source))

    def hours(self) -> tuple[Spans, ...]:
        return hours_view(self._logbook.score, self.rules.score.best_hours, self._session.clock.now())

    def score(self) -> ScoreView:
        return score_view(self._logbook, self._context.location.code, self._session.clock.now())

    def alerts(self, most_rows: int) -> AlertsView:
        alerts = alerts_of(self._station.notices, self._station.alarms.raised)
        return AlertsView(tuple(each._replace(text=self.reword(each.text)) for each in alerts), most_rows)

    def positions(self, most_rows: int) -> PositionsView:
        return positions_view(self._station.positions, most_rows)

    def log(self) -> LogView:
        return log_view(self._logbook)

    def multipliers(self) -> MultipliersView:
        logbook, context = self._logbook, self._context
        band, mode, here = context.radio.band, context.radio.mode, "".join(context.location.codes[:1])
        key = logbook.shown, band, mode, here
        if not self._multipliers or self._multipliers[0] != key:
            parties, first = logbook.party_scorers, logbook.scorer_at(here)
            view = multipliers_view(sorted(parties, key=lambda each: each is not first), band, mode, here)
            self._multipliers = key, view
        return self._multipliers[1]

    def bands(self, most_rows: int = 0) -> BandsView:
        """With no `most_rows` it has every station, and otherwise the latest that are still needed."""
        needs, here = self._station.needs, "".join(self._context.location.areas[:1])
        key = self._logbook.shown, here, needs.carried(), id(self._station.callers.memory), most_rows
        if not self._bands or self._bands[0] != key:
            stations = islice(needs.recent(), _STATIONS_LOOKED_AT if most_rows else None)
            shown = (
                islice((need for need in stations if need.bands), MOST_STATIONS) if most_rows else stations
            )
            self._bands = key, BandsView(here, needs.carried(), tuple(shown), most_rows)
        return self._bands[1]

    def spots(self, most_rows: int) -> SpotsView:
        spotter = self._station.spotter
        key = spotter.band_map.by_frequency and spotter.wanted.circumstances
        if not self._spots or self._spots[0] != key:
            self._spots = key, stations_near(spotter.wanted, self._context.live.radio.hz) if key else ()
        news = news_of(spotter, self._session.clock.steady())
        news = tuple((self.reword(text), role) for text, role in news)
        return SpotsView(news, self._spots[1], self._session.preferences.keymap.label("next_spot"), most_rows)

    def map(self) -> MapView:
        return map_view(self._context.location, self._logbook, self._units)

    def prompt(self) -> PromptView:
        if not (prompt := self._state.prompt):
            return PromptView()
        view = prompt.view()
        note = view.note and replace(view.note, text=self.reword(view.note.text))
        return view._replace(note=note, cursor=None if self.provisional else view.cursor)

    def confirmation(self) -> ConfirmationView:
        return self._state.confirmation.view if self._state.confirmation else ConfirmationView()

    def entry_line(self, under_a_form: bool) -> EntryLineView:
        line, transmitter, preview = self._station.line, self._station.transmitter, self._preview()
        on_cw = transmitter.can_send and self._context.radio.mode.kind == "cw"
        return EntryLineView(
            fields=entry_line.field_views(line.fields, preview, self.rules, self._has_typing(under_a_form)),
            to_send=entry_line.to_send(preview, self._context, self.rules) if preview else (),
            on_air=entry_line.on_air(transmitter, preview.stack if preview else []),
            wpm=self._session.preferences.current.wpm if on_cw else 0,
        )

    def hints(self, under_a_form: bool, under_a_screen: bool) -> HintsView:
        """Under a screen or prompt they take room only while a QSO is being typed."""
        preview, logbook = self._preview(), self._logbook
        covered = under_a_screen or self._state.prompt
        if not preview or (covered and (preview.fields.empty or not self._has_typing(under_a_form))):
            return HintsView(shown=False)
        if question := hints_panel.question_view(preview):
            view = question
        elif preview.fields.empty:
            view = HintsView(advice=tuple((Note(text, "dim"),) for text in self._guidance(preview)))
        else:
            station = self._station
            view = hints_panel.caller_view(preview, logbook, station.callers, station.needs, station.pointing)
        coaching = self._coach(logbook.qsos_ever_logged) if self._coach else ""
        return view._replace(advice=tuple(map(self._reworded, view.advice)), coaching=coaching)

    def keys(self, of_screen: KeyHints, under_a_form: bool) -> tuple[KeyItem, ...]:
        """With none from a screen, they are the entry line's."""
        prompt = self._state.prompt
        hints = prompt.key_hints if prompt else of_screen
        if self.provisional and (prompt or under_a_form):
            line = self._station.line
            hints = _PROVISIONAL_KEYS if line.fields.empty else _MID_QSO_KEYS
        elif not hints and self.has_log:
            transmitter = self._station.transmitter
            can_send = transmitter.can_send and not self._context.on_paper
            last = ("stop", "Stop") if transmitter.busy or transmitter.repeating else ("help", "Help")
            first: KeyHints = (("next_band", "Next band"),) if self.rules.is_vhf else ()
            if self._station.devices.current.rigs and not self._context.live.radio.rig:
                first = (*first, ("next_rig", "Rig"))
            hints = (
                *(() if self._context.on_paper else first),
                *(_SENDING_KEYS if can_send else _EDITING_KEYS),
                *_LAST_KEYS,
                last,
            )
        return key_items(hints, self._session.preferences.keymap)

    def _guidance(self, preview: Preview) -> list[str]:
        """What an empty line has to say, most of it only until the first few QSOs are in."""
        station, context, rules = self._station, self._context, self.rules
        paper_time, equipment = station.line.paper_time, station.devices.current
        texts = hints_panel.reminders(preview, rules, station.transmitter.can_send and not paper_time)
        if paper_time:
            texts.append(hints_panel.paper_guidance(paper_time, rules))
        elif self._logbook.score.rows < _GUIDED_QSOS and not self._coach:
            texts.append(hints_panel.first_qso_guidance(rules, context.location.code))
        if context.radio.is_guess and not equipment.rigs:
            texts.append(hints_panel.band_guidance(context.radio, rules))
        return texts

    def _has_typing(self, under_a_form: bool) -> bool:
        return self.provisional or not (under_a_form or self._state.prompt)

    def _preview(self) -> Preview | None:
        if not self._previews:
            try:
                self._previews.append(self._station.line.preview())
            except Exception as error:
                record_bug(error)
                self._previews.append(None)
        return self._previews[0]

    def _reworded(self, notes: Iterable[Note]) -> tuple[Note, ...]:
        return tuple(replace(note, text=self.reword(note.text)) for note in notes)

    @property
    def _station(self) -> Station:
        return self._session.station

    @property
    def _logbook(self) -> LiveLog:
        return self._station.logbook

    @property
    def _context(self) -> QsoContext:
        return self._station.context

    @property
    def _units(self) -> str:
        return self._session.preferences.current.units

"""Putting new QSOs in the log, from the entry line, WSJT-X or a file."""

from collections.abc import Callable
from dataclasses import replace

from fieldlog.devices.wsjtx.messages import LoggedQso
from fieldlog.formats.merge import Merge
from fieldlog.geo.grid import grid_at
from fieldlog.model.qso import Exchange, Qso
from fieldlog.station.diagnostics import Diagnostics
from fieldlog.station.location.sent_location import Position
from fieldlog.station.logbook.context import Ours, QsoContext
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.logbook.saved_state import SavedState
from fieldlog.station.logbook.stamps import Stamps
from fieldlog.station.logbook.wsjtx_qsos import qso_from_wsjtx
from fieldlog.station.radio.transmitter import Transmitter
from fieldlog.store.log import Changes


class Recorder:
    def __init__(
        self,
        logbook: LiveLog,
        context: QsoContext,
        transmitter: Transmitter,
        stamps: Stamps,
        saved: SavedState,
        diagnostics: Diagnostics,
        position_name: Callable[[], str],
    ) -> None:
        self.importing = ""  # the name of a file that is being read, and whose QSOs are yet to come
        self._logbook, self._context, self._transmitter = logbook, context, transmitter
        self._stamps, self._saved, self._diagnostics = stamps, saved, diagnostics
        self._position_name = position_name

    def log(self, qso: Qso, at: float, on_the_run: bool = True) -> None:
        """`at` is its time on the steady clock."""
        run, live = self._transmitter.run, self._context.live
        cq_on_another_radio = run.frequency.get("cq") and run.frequency.get("radio") != qso.radio
        no_cq_key = not (self._transmitter.can_send or cq_on_another_radio)
        if run.running and on_the_run and qso.is_live and no_cq_key:
            run.frequency = live.radio.tuning.state()
        rules = self._logbook.rules
        qso = replace(
            qso,
            position=self._position_name(),
            fips=rules.places.fips_of(qso.sent.location) or qso.fips,
            grid=qso.grid
            or (grid_at(qso.lat, qso.lon) if qso.lat is not None and qso.lon is not None else ""),
        )
        self._saved.save_with(qso)
        self._logbook.add(qso)
        self._stamps.note(qso, at)
        sent, received = (" ".join(map(side.get, rules.exchange)) for side in (qso.sent, qso.received))
        self._diagnostics.note(
            "logged", f"{qso.call} {qso.band} {qso.mode}, sent {sent}, received {received}"
        )

    def log_from_wsjtx(self, heard: LoggedQso, position: Position, known: Exchange, at: float) -> None:
        """`position` is where the car was when it began."""
        logbook, live = self._logbook, self._context.live
        ours = Ours(position, live.radio.tuning, str(logbook.serials.next))
        sent = ours.exchange(logbook.rules.contest_at(position.location), logbook.entry.name)
        qso = qso_from_wsjtx(heard, logbook.rules, sent, known)
        if live.satellite is not None and (qso.satellite or qso.band == live.radio.band):
            qso = replace(qso, satellite=True, satellite_name=live.satellite)
        if qso.id not in logbook.log.history:
            where = replace(qso, lat=position.lat, lon=position.lon, fips=position.fips)
            radio = live.radio.tuning.radio if qso.band == live.radio.band else ""
            self.log(replace(where, operator=live.operator, radio=radio), at, qso.band == live.radio.band)

    def add_imported(self, file: str, merge: Merge) -> Changes:
        """As one step, which can be undone."""
        changes = self._logbook.take_import(file, merge)
        self._saved.save_after_import()
        return changes

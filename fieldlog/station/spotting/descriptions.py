"""This position's QSOs and its radio, in N1MM+'s terms."""

import socket
from collections.abc import Callable
from dataclasses import replace
from zlib import crc32

from fieldlog.formats.cabrillo_writer import qso_line
from fieldlog.geo.grid import is_grid
from fieldlog.model.band import BANDS
from fieldlog.model.callsign import split_call
from fieldlog.model.mode import Mode
from fieldlog.model.qso import Qso
from fieldlog.network.n1mm import Contact, RadioState, Source
from fieldlog.scoring.joint import in_its_own_codes
from fieldlog.scoring.score import Row
from fieldlog.settings.preferences import Preferences
from fieldlog.station.equipment import Devices
from fieldlog.station.logbook.context import QsoContext
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.radio.band_plan import calling_hz
from fieldlog.station.radio.routes import label_of
from fieldlog.station.radio.transmitter import Transmitter
from fieldlog.station.radio.tuning import Tuning


class Descriptions:
    def __init__(
        self,
        logbook: LiveLog,
        context: QsoContext,
        devices: Devices,
        transmitter: Transmitter,
        preferences: Preferences,
        position_name: Callable[[], str],
    ) -> None:
        self._logbook, self._context, self._devices = logbook, context, devices
        self._transmitter, self._preferences, self._position_name = transmitter, preferences, position_name
        self._computer = socket.gethostname().partition(".")[0].upper()

    @property
    def running(self) -> bool:
        return self._transmitter.run.running

    def contacts(self, qso: Qso | None, running: bool, scored: bool) -> list[Contact]:
        """One for each row. A line that could not be read has none."""
        rows = qso.rows() if qso and not qso.fault else []
        return [self._contact(row, number, running, scored) for number, row in enumerate(rows)]

    def radio(self) -> RadioState | None:
        """None while the band is only a guess, which must not switch an antenna."""
        live, wsjtx = self._context.live, self._devices.current.wsjtx
        tuning, rig = live.radio.tuning, live.radio.rig
        if live.radio.is_guess or not (tuning.hz or tuning.band in BANDS):
            return None
        reading = rig.reading if rig and rig.live else None
        clients = list(wsjtx.clients.values()) if wsjtx else []  # its own thread adds to them
        return RadioState(
            source=self._source(),
            number=self._number_of(tuning.radio),
            name=live.radio.route.radio.name,
            hz=tuning.hz or calling_hz(BANDS[tuning.band], tuning.mode),
            mode=_mode(tuning, reading.mode if reading else "", tuning.mode.value),
            operator=self._operator(live.operator),
            running=self.running,
            transmitting=self._transmitter.busy or any(c.status and c.status.transmitting for c in clients),
            connected=bool(reading),
        )

    def _contact(self, qso: Qso, number: int, running: bool, scored: bool) -> Contact:
        scorer = self._logbook.scorer_at(qso.sent.location, qso.received.location)
        row = (scorer.row_for(qso) if scored else None) or Row(qso, claimed=not qso.excluded)
        rules, equipment, location = scorer.rules, self._devices.current, qso.received.location
        with_cat = (label_of(radio, equipment) for radio in equipment.radios if radio.rig)
        may_be_a_grid = rules.places.grid_in(location) or rules.places.stands_in(location)
        return Contact(
            source=self._source(),
            row=replace(row, qso=in_its_own_codes(rules, qso)),
            number=number,
            contest=rules.adif.contest or rules.cabrillo.contest,
            operator=self._operator(qso.operator),
            mode=_mode(Tuning(qso.band, qso.hz, qso.mode), qso.adif_submode, qso.mode_name),
            grid=location if may_be_a_grid and is_grid(location) else "",
            cabrillo=qso_line(scorer, row),
            radio=self._number_of(qso.radio),
            has_cat=qso.is_live and qso.radio in with_cat,
            running=running,
        )

    def _source(self) -> Source:
        logbook = self._logbook
        return Source(
            app=self._preferences.current.broadcast_app,
            station=self._position_name() or self._computer,
            computer=self._computer,
            call=logbook.own_call,
            log_name=logbook.path.name,
            log_number=crc32(logbook.log.id.encode(errors="replace")) % 10_000,
        )

    def _operator(self, call: str) -> str:
        return call or split_call(self._logbook.entry.call).home

    def _number_of(self, label: str) -> int:
        """Listeners know of only two radios, so all after the first are the second."""
        equipment = self._devices.current
        return 1 if label in ("", *(label_of(radio, equipment) for radio in equipment.radios[:1])) else 2


def _mode(tuning: Tuning, sideband: str, name: str) -> str:
    """SSB goes by its sideband: the usual one there, unless another is known."""
    return tuning.rig_mode(sideband) if tuning.mode is Mode.SSB else name

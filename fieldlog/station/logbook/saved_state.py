"""What a restart needs besides the QSOs, and when it is written. Each write wears the memory card."""

from collections.abc import Callable
from typing import Any

from fieldlog.model.qso import Qso
from fieldlog.station.logbook import left_off
from fieldlog.station.logbook.context import QsoContext
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.logbook.stamps import Stamps
from fieldlog.station.radio.run_mode import RunMode
from fieldlog.station.radio.skeds import Skeds
from fieldlog.store import last_import
from fieldlog.store.file import HOME, State
from fieldlog.store.log import Parsed
from fieldlog.store.records import QsoRecord, Record

_DIAL_SAVE_SECONDS = 5


class SavedState:
    def __init__(
        self,
        opening: State,
        logbook: LiveLog,
        context: QsoContext,
        run: RunMode,
        stamps: Stamps,
        skeds: Skeds,
        steady: Callable[[], float],
    ) -> None:
        self._logbook, self._context, self._run, self._stamps = logbook, context, run, stamps
        self._steady, self._saves = steady, opening.get("saves", 0)
        self._skeds = skeds
        self._home = str(logbook.path.resolve())
        self.was_on_paper: bool = opening.get("paper", False)
        self.said_once: list[str] = list(opening.get("said_once", []))  # and not to be said at each restart
        held = opening.get("in_hand", {})
        unlogged = held.get("call") and held["qsos"] == logbook.qsos_ever_logged
        self.interrupted: dict[str, Any] = held if unlogged else {}  # the QSO in hand when it last stopped
        self._in_hand = self.interrupted if "asked" in self.interrupted else {}
        self._last: State = {}
        self._saved_at = 0.0
        self._opened_with = self._gather()

    def note_in_hand(self, facts: dict[str, Any]) -> None:
        self._in_hand = facts

    def save(self, at_once: bool = False) -> None:
        """A turning dial alone is saved only now and then."""
        state = self._gather()
        saved, now = self._last | {"qsos": state["qsos"]}, self._steady()
        if state == saved:
            return
        only_the_dial = saved | {"radio": saved.get("radio", {}) | {"hz": state["radio"]["hz"]}} == state
        if at_once or not only_the_dial or now - self._saved_at > _DIAL_SAVE_SECONDS:
            self._put(state)
            self._saved_at = now
            self._logbook.saver.wake()

    def save_with(self, qso: Qso) -> None:
        """In the QSO's own write, and only if a restart could not work it out from the QSO."""
        state = self._gather(qsos_to_come=1)
        if left_off.after(qso, self._last) | {"qsos": state["qsos"]} != state:
            self._put(state)

    def save_after_import(self) -> None:
        """Or a restart would take the last of its QSOs for where this station left off."""
        self._last = {}
        self.save()

    def take_back(self, lines: list[str], newest: bool) -> None:
        """Records that only the mirror had."""
        before, logbook = self._gather(), self._logbook
        logbook.take_back(lines)
        if newest and self._opened_with["qsos"] == before["qsos"] < logbook.qsos_ever_logged:
            self.interrupted = {}  # it was dealt with after all
            self._resume(before, left_off.up_to_date(before, logbook.log))
        self._last = {}  # so that it is saved, or a restart would go by those QSOs, as the last in the file

    def take_from_peer(self, records: list[Parsed]) -> None:
        """They may hold a QSO of ours that got out just before a power cut."""
        before = self._logbook.qsos_ever_logged
        self._logbook.take_from_peer(records)
        if before < self._logbook.qsos_ever_logged:
            self._last = {}
        if self.interrupted and any(self._was_in_hand(record) for _, record in records):
            self.interrupted = {}

    def _was_in_hand(self, record: Record | None) -> bool:
        if not isinstance(record, QsoRecord) or record.is_edit:
            return False
        qso, held = record.qso, self.interrupted
        same_serial = qso.sent.serial in ("", held["serial"])
        return same_serial and (qso.call, qso.band, qso.mode) == (
            held["call"],
            held.get("band"),
            held.get("mode"),
        )

    def _resume(self, before: State, after: State) -> None:
        """Where the mirror's QSOs say that the station left off, unless that has been set since."""
        live = self._context.live
        if before["location"] == self._opened_with["location"] and not live.location.gps_code:
            live.location.resume(after["location"])
        if before["radio"] == self._opened_with["radio"]:
            live.radio.resume(after["radio"])
        if self._context.operator == self._opened_with["operator"]:
            self._context.operator = after["operator"]

    def _gather(self, qsos_to_come: int = 0) -> State:
        live, count = self._context.live, self._logbook.qsos_ever_logged + qsos_to_come
        return {
            "qsos": count,
            "location": live.location.state(),
            "radio": live.radio.state(),
            "operator": live.operator,
            "running": self._run.running,
            "run_frequency": self._run.frequency,
            "skeds": self._skeds.state(),
            "satellite": live.satellite is not None,
            "satellite_name": live.satellite or "",
            "paper": self._context.on_paper,
            HOME: self._home,
            last_import.KEY: self._logbook.last_import,
            **self._logbook.membership.state(),
            **({"said_once": list(self.said_once)} if self.said_once else {}),
            "true_times": self._stamps.true_times,
            # The count tells a restart whether this one was logged after all.
            "in_hand": self._in_hand and self._in_hand | {"qsos": count},
        }

    def _put(self, state: State) -> None:
        """The count tells which of several copies is the newest."""
        self._last, self._saves = state, self._saves + 1
        self._logbook.saver.state = state | {"saves": self._saves}

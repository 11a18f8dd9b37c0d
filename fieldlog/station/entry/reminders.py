"""The alarms of a station with several radios and bands, and skeds."""

from collections.abc import Callable, Iterator
from datetime import datetime
from functools import partial

from fieldlog.model.band import show_frequency
from fieldlog.model.wording import span
from fieldlog.station.entry.line import EntryLine
from fieldlog.station.entry.needs import Needs
from fieldlog.station.equipment import Devices
from fieldlog.station.logbook.context import QsoContext
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.notices import Alarm, Note
from fieldlog.station.radio.skeds import Skeds

_CALLS_WIDTH = 36  # so that the list stays on one line


class Reminders:
    def __init__(
        self,
        logbook: LiveLog,
        context: QsoContext,
        devices: Devices,
        line: EntryLine,
        needs: Needs,
        skeds: Skeds,
        now: Callable[[], datetime],
    ) -> None:
        self._logbook, self._context, self._devices, self._line = logbook, context, devices, line
        self._needs, self._skeds, self._now = needs, skeds, now
        self._workable: tuple[object, str] = None, ""

    def skeds(self) -> Iterator[Alarm]:
        now = self._now()
        for sked in self._skeds.due(now, self._logbook.worked.qsos_with):
            when = f"in {span(sked.time - now)}" if (sked.time - now).total_seconds() >= 60 else "now"
            note, spoken = Note(f"SKED {when}: {sked}.", "warn"), f"Sked with {' '.join(sked.call)}"
            if self._context.on_paper or (self._line.fields.call, self._context.radio.band) == (
                sked.call,
                sked.band,
            ):
                yield Alarm(f"sked {sked}", note, spoken)
            else:
                offer = Note(f"{note.text} Ctrl+Y goes there.", "warn")
                yield Alarm(
                    f"sked {sked}", offer, spoken, partial(self._line.keep_sked, sked), while_waiting=note
                )

    def stuck_rigs(self) -> Iterator[Alarm]:
        for radio in self._devices.current.radios:
            if radio.rig and radio.rig.may_be_stuck:
                note = Note(
                    f"The {radio.name} MAY STILL BE TRANSMITTING: it stopped answering while keyed.", "bad"
                )
                offer = Note(f"{note.text} Ctrl+Y if it is not.", "bad")
                yield Alarm(
                    f"stuck {radio.name}",
                    offer,
                    "Check the rig",
                    radio.rig.take_as_silent,
                    while_waiting=note,
                )

    def untuned_rig(self) -> Iterator[Alarm]:
        """Until a QSO shows that the operator has seen to it."""
        radio, last = self._context.radio, self._logbook.scorer.qsos[-1:]
        if (dial := radio.untuned) and not any((qso.band, qso.hz) == (radio.band, radio.hz) for qso in last):
            text = f"The rig is not answering: set it to {dial.where} {dial.mode} yourself."
            yield Alarm(text, Note(text, "bad"), "")

    def idle_rig(self) -> Iterator[Alarm]:
        radio = self._context.radio
        if moved := radio.moved_rig():
            turned, tuning = f"The {moved[0].name} was tuned to {show_frequency(moved[1])}", radio.tuning
            text = f"{turned}, but QSOs are logged on {tuning.where} {tuning.radio}. \\ goes to it."
            yield Alarm("idle rig", Note(text, "warn"), "")

    def old_grids(self) -> Iterator[Alarm]:
        wsjtx = self._devices.current.wsjtx
        if not (wsjtx and self._logbook.rules.is_vhf):
            return
        for program, grid, working, is_late in wsjtx.old_grids:
            name, sending = program[:20], f"is sending {grid or 'no grid'}, not {wsjtx.grid}"
            if working and not is_late:
                text = f"{name} stays in {grid} until it has finished with {working[:15]}."
                yield Alarm(f"finishing {program}", Note(text, "dim"))
                continue
            cure = "turn on AutoGrid and Accept UDP requests" if program.startswith("WSJT") else "change it"
            text = f"{name} {sending}, to {working[:15]}." if working else f"{name} {sending}: {cure} there."
            yield Alarm(f"old grid {program} {wsjtx.grid}", Note(text, "bad"), "Wrong grid")

    def workable_again(self) -> Iterator[Alarm]:
        """From the crossing into a grid until a QSO is made there."""
        logbook, location = self._logbook, self._context.location
        last = logbook.scorer.qsos[-1:] if logbook.rules.is_vhf and location.code else []
        if last and logbook.rules.places.area_of(last[0].sent.location) not in ("", *location.areas):
            if self._workable[0] != (key := (logbook.shown, location.code, self._needs.carried())):
                self._workable = key, _listed([need.call for need in self._needs.recent() if need.bands])
            if calls := self._workable[1]:
                text = f"Workable again from {location.areas[0]}: {calls}."
                yield Alarm(f"workable {location.code}", Note(text, "good"))


def _listed(calls: list[str]) -> str:
    shown = calls[:8]
    while len(" ".join(shown)) > _CALLS_WIDTH:
        shown.pop()
    return " ".join(shown) + (f" and {len(calls) - len(shown)} more" if shown != calls else "")

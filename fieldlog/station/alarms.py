"""What needs the operator's attention now, and the offers that one key accepts."""

from collections.abc import Callable, Iterator, Sequence
from datetime import timedelta
from functools import partial

from fieldlog.geo.counties import County
from fieldlog.model.bugs import bug_file, bugs_recorded, record_bug
from fieldlog.model.errors import FieldlogError
from fieldlog.model.qso import Qso
from fieldlog.model.text import counted
from fieldlog.model.wording import distance, span
from fieldlog.scoring.judge import is_barred
from fieldlog.scoring.places import Places
from fieldlog.scoring.regions import STATES
from fieldlog.settings.preferences import Preferences
from fieldlog.station.entry.commands import Commands
from fieldlog.station.entry.reminders import Reminders
from fieldlog.station.equipment import Devices
from fieldlog.station.location.clock import CLOCK_TOLERANCE, Clock
from fieldlog.station.logbook import corrections
from fieldlog.station.logbook.context import QsoContext
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.logbook.relief import minutes_until_relief
from fieldlog.station.logbook.stamps import Stamps
from fieldlog.station.logbook.unsaved import where_new_qsos_go
from fieldlog.station.notices import Alarm, Note, Notices, Tone
from fieldlog.station.sharing.concerns import Concerns

_WARN_BEFORE = timedelta(minutes=5)


class AlarmMonitor:
    def __init__(
        self,
        logbook: LiveLog,
        context: QsoContext,
        devices: Devices,
        stamps: Stamps,
        commands: Commands,
        clock: Clock,
        preferences: Preferences,
        notices: Notices,
        other_logs: Callable[[], list[str]],
        concerns: Concerns,
        reminders: Reminders,
        spotting: Sequence[Callable[[], Iterator[Alarm]]],
    ) -> None:
        """`other_logs` says what those that were open before still have unsaved."""
        self._logbook, self._context, self._devices, self._stamps = logbook, context, devices, stamps
        self._commands, self._clock, self._preferences = commands, clock, preferences
        self._notices, self._other_logs, self._concerns = notices, other_logs, concerns
        self._reminders, self._spotting = reminders, spotting
        self._rung: set[str] = set()
        self._hidden: set[str] = set()
        self.raised: list[Alarm] = []

    def look(self) -> None:
        """Bring `raised` up to date, most urgent first, and ring for the new ones."""
        alarms: list[Alarm] = []
        for source in (
            *(self._reminders.stuck_rigs, self._reminders.untuned_rig),
            *(self._disk, self._opening, self._line, self._unlocated, self._disagreement, self._bonus),
            *(self._reminders.skeds, self._reminders.idle_rig, self._reminders.old_grids),
            *(self._positions, self._conflicts, self._rules, self._barred, self._hours, self._relief),
            *(self._wrong_clock, self._mirror, self._bugs, self._links, self._reminders.workable_again),
            *self._spotting,
        ):
            try:
                alarms += source()
            except Exception as error:  # one that fails must not silence the others
                record_bug(error)
        kinds = {alarm.kind for alarm in alarms}
        for alarm in alarms:
            if alarm.spoken is not None and alarm.kind not in self._rung:
                self._notices.ring(alarm.spoken)
        # On a winding road the line ahead comes and goes, and once a county is enough to hear of it.
        self._rung = kinds | {kind for kind in self._rung if kind == f"short {self._context.location.code}"}
        self._hidden &= kinds
        self.raised = [alarm for alarm in alarms if alarm.kind not in self._hidden]
        offer = self.offer  # one at a time, since one key accepts it
        waiting = [alarm for alarm in self.raised if alarm.accept and alarm is not offer]
        self.raised = [alarm for alarm in self.raised if alarm not in waiting]
        self.raised += [Alarm(alarm.kind, alarm.while_waiting) for alarm in waiting if alarm.while_waiting]

    @property
    def offer(self) -> Alarm | None:
        return next((alarm for alarm in self.raised if alarm.accept), None)

    def accept(self) -> Alarm:
        if not ((offer := self.offer) and offer.accept):
            raise FieldlogError("Nothing is on offer. A county line is offered when you park on one.")
        self.raised.remove(offer)  # so that a key that bounces accepts it once
        offer.accept()
        return offer

    def hide(self) -> None:
        """Until they clear and come again. A failing disk cannot be hidden."""
        self._hidden |= {alarm.kind for alarm in self.raised} - {"disk"}

    def _disk(self) -> Iterator[Alarm]:
        logbook = self._logbook
        if trouble := logbook.saver.trouble:
            text = f"NOT SAVED: {trouble}. New QSOs are {where_new_qsos_go(logbook)}."
            yield _alarm("disk", text, "bad", "Log not saved")
        elif logbook.saver.slow:
            waiting = " The last QSO will show when it is saved." if logbook.saving else ""
            yield _alarm("slow", f"The disk is slow.{waiting}", "warn")
        for text in self._other_logs():
            yield _alarm("other log", text, "bad", "")

    def _opening(self) -> Iterator[Alarm]:
        logbook = self._logbook
        if logbook.opening:
            yield _alarm(
                "opening", f"Scoring {len(logbook.log.history):,} QSOs. You can type meanwhile.", "warn"
            )

    def _unlocated(self) -> Iterator[Alarm]:
        location, word = self._context.location, self._logbook.rules.places.wording.area
        if location.has_to_choose and location.county:
            yield _alarm(
                "choose",
                _how_to_choose(location.county, location.choices, self._logbook.rules.places),
                "bad",
                "",
            )
        elif location.matters and not location.code:
            yield _alarm("nowhere", f"NO {word.upper()} SET: QSOs are kept, unscored. Ctrl+L sets it.", "bad")
        elif location.matters and (unplaced := list(self._logbook.unlocated.values())):
            yield self._offer_a_location(unplaced, word)

    def _offer_a_location(self, unplaced: list[Qso], word: str) -> Alarm:
        """Not to those that the GPS had somewhere else."""
        location = self._context.location
        area = self._logbook.rules.places.county_of(location.code)
        possible = {"", location.position.fips, *(county.fips for county in (area.found_in if area else ()))}
        here = [qso for qso in unplaced if qso.fips in possible]
        text = f"{counted(len(here or unplaced), 'QSO')} logged with no {word}"
        if not here:
            return _alarm(
                "unplaced", f"{text}, and not from here: Ctrl+F finds them, to edit or move.", "bad"
            )
        give = partial(corrections.give_location, self._logbook, here, location.code)
        return Alarm("unplaced", Note(f"{text}: Ctrl+Y gives them {location.code}.", "bad"), None, give)

    def _disagreement(self) -> Iterator[Alarm]:
        location = self._context.location
        if location.off_its_line:
            yield _alarm(
                "off line",
                f"OFF THE LINE, but still sending {location.code}. Ctrl+G follows the GPS.",
                "bad",
                "Off the line",
            )
        elif location.disagrees:
            seen = f"{location.gps_says} {location.name_of(location.gps_code)}".rstrip()
            yield _alarm(
                f"gps {seen}", f"Sending {location.code}, but the GPS says {seen}. Ctrl+G follows it.", "warn"
            )

    def _bonus(self) -> Iterator[Alarm]:
        location = self._context.location
        time = location.time_to_line
        needed = 0 if self._logbook.opening else self._logbook.still_needed(location.code)
        if needed and time and time < _WARN_BEFORE and not location.by_hand:
            more = counted(needed, "more QSO")
            text = f"{more}; the line is {span(time)} away"
            yield _alarm(f"short {location.code}", f"{text}.", "warn", text.replace("QSO", "contact"))

    def _line(self) -> Iterator[Alarm]:
        counties = self._context.location.line_counties()
        line = "/".join(county.code for county in counties)
        if len(counties) > 1 and {county.code for county in counties} != set(self._context.location.codes):
            units = self._preferences.current.units
            others = ", ".join(f"{county.code} {distance(county.metres, units)}" for county in counties[1:])
            doubt = " (too close to call)" if any(county.doubtful for county in counties) else ""
            note = Note(f"County line: {others}{doubt}. Ctrl+Y sends {line}.", "good")
            yield Alarm("line", note, "", lambda: self._commands.set_location(line), relocates=True)

    def _positions(self) -> Iterator[Alarm]:
        for each in self._concerns.now():
            note = Note(each.text, each.tone)
            if each.location and not self._context.on_paper:
                offer = Note(f"{each.text} Ctrl+Y sends that here too.", each.tone)
                yield Alarm(
                    each.kind, offer, None, partial(self._commands.set_location, each.location), True, note
                )
            else:
                yield Alarm(each.kind, note, "" if each.rings else None)

    def _conflicts(self) -> Iterator[Alarm]:
        if qsos := list(self._logbook.conflicts.values()):
            which = f"{qsos[0].call} was" if len(qsos) == 1 else f"{len(qsos):,} QSOs were"
            text = f"{which} edited in two places. Ctrl+F, then type conflict, to settle it."
            yield _alarm(f"conflicts {len(qsos)}", text, "warn")

    def _rules(self) -> Iterator[Alarm]:
        for text in self._logbook.about_the_rules:
            yield _alarm("rules", text, "warn")
        if self._logbook.entry.also != self._logbook.opened_with:
            yield _alarm(
                "also", "The log's parties have changed: quit and start again to score them.", "warn"
            )

    def _barred(self) -> Iterator[Alarm]:
        logbook, hz = self._logbook, self._context.radio.hz
        for rules in logbook.rules_and_other:
            if is_barred(rules, hz):
                tone: Tone = "bad" if rules is logbook.rules else "warn"
                yield _alarm("barred", f"{hz / 1e6:.2f} MHz is barred in the {rules.name}.", tone, "")

    def _hours(self) -> Iterator[Alarm]:
        logbook = self._logbook
        if (
            logbook.scorer.minutes_allowed
            and logbook.score.operating.minutes >= logbook.scorer.minutes_allowed
        ):
            yield _alarm(
                "hours",
                f"Your {logbook.scorer.minutes_allowed // 60} hours of operating are used.",
                "bad",
                "",
            )

    def _relief(self) -> Iterator[Alarm]:
        last = self._logbook.scorer.qsos[-1:]
        if (
            last
            and last[0].operator != self._context.operator
            and (wait := minutes_until_relief(self._logbook, self._clock.now()))
        ):
            yield _alarm(
                "relief", f"Too soon to change operator: wait {wait} min before the next QSO.", "bad"
            )

    def _wrong_clock(self) -> Iterator[Alarm]:
        if wrong := self._stamps.wrong():
            error = wrong[0][0].time - wrong[0][1]
            text = (
                f"{counted(len(wrong), 'QSO')} stamped {span(error)} {'early' if error.days < 0 else 'late'}"
            )
            note = Note(f"{text} by a wrong clock: Ctrl+Y corrects them.", "warn")
            yield Alarm("stamps", note, "", lambda: corrections.restamp(self._logbook, self._stamps))
        elif abs(error := self._clock.system_error()) > CLOCK_TOLERANCE:
            side = "behind" if error.days < 0 else "ahead of"
            yield _alarm(
                "clock", f"This computer's clock is {span(error)} {side} GPS. QSOs get GPS time.", "dim"
            )

    def _mirror(self) -> Iterator[Alarm]:
        mirror = self._logbook.copies.mirror
        if mirror and mirror.problem:
            yield _alarm("mirror", f"No mirror: {mirror.problem}. It will catch up.", "warn")

    def _bugs(self) -> Iterator[Alarm]:
        if bugs_recorded():
            yield _alarm(
                f"bug {bugs_recorded()}", f"Logging goes on after an internal error: {bug_file()}", "warn"
            )

    def _links(self) -> Iterator[Alarm]:
        equipment = self._devices.current
        for link in reversed(equipment.links):
            if link.problem:
                location, gps = self._context.location, self._devices.gps
                borrowing = bool(gps and gps.lender and gps.live)
                if link is not equipment.gps:
                    text = f"{owner}: {link.problem}" if (owner := equipment.owner_of(link)) else link.problem
                    yield _alarm(text, text, "warn")
                elif not borrowing:
                    needed = location.matters and not location.by_hand
                    yield _alarm(link.problem, link.problem, "warn" if needed else "dim")


def _alarm(kind: str, text: str, tone: Tone, spoken: str | None = None) -> Alarm:
    return Alarm(kind, Note(text, tone), spoken)


def _how_to_choose(county: County, codes: list[str], places: Places) -> str:
    if areas := [area for code in codes if (area := places.county_of(code))]:
        choices = ", ".join(f"{area.code} ({area.name})" for area in areas)
        return f"The outlines show only the county, {county.name}. Ctrl+L, and type one of {choices}."
    return f"{STATES[county.state]} has several ARRL sections. Ctrl+L, and type yours: {' or '.join(codes)}."

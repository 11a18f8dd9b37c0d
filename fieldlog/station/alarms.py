"""What needs the operator's attention now, and the offers that one key accepts."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import timedelta
from functools import partial

from fieldlog.model.bugs import bug_file, bugs_recorded, record_bug
from fieldlog.model.errors import FieldlogError
from fieldlog.model.qso import Qso
from fieldlog.model.text import counted
from fieldlog.model.wording import distance, span
from fieldlog.scoring.judge import is_barred
from fieldlog.scoring.score import Score
from fieldlog.station.entry.commands import minutes_until_relief, set_location
from fieldlog.station.logbook import corrections
from fieldlog.station.logbook.unsaved import where_new_qsos_go
from fieldlog.station.notices import Note, Tone
from fieldlog.station.station import Station

_WARN_BEFORE = timedelta(minutes=5)
_CLOCK_ERROR = timedelta(seconds=45)


@dataclass(frozen=True, slots=True)
class Alarm:
    kind: str  # an alarm rings when its kind first appears, and can be hidden by it
    note: Note
    spoken: str | None = None  # None for no bell
    accept: Callable[[], None] | None = None
    relocates: bool = False  # accepting it changes the location that is sent


@dataclass(frozen=True, slots=True)
class Ahead:
    code: str
    name: str
    metres: float
    time: timedelta | None


def ahead(station: Station) -> Ahead | None:
    """The next county or grid, whichever this contest counts."""
    whereabouts, places = station.whereabouts, station.rules.places
    if whereabouts and station.rules.is_vhf and whereabouts.next_grid:
        code, name, metres = whereabouts.next_grid[0], "", whereabouts.next_grid[1]
    elif whereabouts and not station.rules.is_vhf and whereabouts.next_county:
        county, metres = whereabouts.next_county
        code, name = places.code_for(county), county.name
    else:
        return None
    return Ahead(
        code, name, metres, timedelta(seconds=metres / whereabouts.speed) if whereabouts.speed > 2 else None
    )


def still_needed(station: Station, code: str) -> int:
    """QSOs that a county or grid lacks for its bonus."""
    places, score = station.rules.places, station.book.shown.score
    code = code[:4] if station.rules.is_vhf else code
    if code in score.locations:
        return score.locations[code].short_by
    return station.book.scorer.goal if code and (station.rules.is_vhf or code in places.counties) else 0


class AlarmMonitor:
    def __init__(self, station: Station, other_logs: Callable[[], list[str]]) -> None:
        """`other_logs` says what those that were open before still have unsaved."""
        self._station, self._other_logs = station, other_logs
        self._rung: set[str] = set()
        self._hidden: set[str] = set()
        self._unplaced: tuple[Score | None, list[Qso]] = None, []
        self.alarms: list[Alarm] = []

    def look(self) -> None:
        """Bring `alarms` up to date, most urgent first, and ring for the new ones."""
        alarms: list[Alarm] = []
        for source in (
            *(self._disk, self._opening, self._line, self._unlocated, self._disagreement, self._bonus),
            *(self._barred, self._hours, self._relief, self._clock, self._mirror, self._bugs, self._devices),
        ):
            try:
                alarms += source()
            except Exception as error:  # one that fails must not silence the others
                record_bug(error)
        kinds = {alarm.kind for alarm in alarms}
        for alarm in alarms:
            if alarm.spoken is not None and alarm.kind not in self._rung:
                self._station.notices.ring(alarm.spoken)
        # On a winding road the line ahead comes and goes, and once a county is enough to hear of it.
        self._rung = kinds | {kind for kind in self._rung if kind == f"short {self._station.location.code}"}
        self._hidden &= kinds
        self.alarms = [alarm for alarm in alarms if alarm.kind not in self._hidden]
        offer = self.offer  # one at a time, since one key accepts it
        self.alarms = [alarm for alarm in self.alarms if not alarm.accept or alarm is offer]

    @property
    def offer(self) -> Alarm | None:
        return next((alarm for alarm in self.alarms if alarm.accept), None)

    def accept(self) -> Alarm:
        if not ((offer := self.offer) and offer.accept):
            raise FieldlogError("Nothing is on offer. A county line is offered when you park on one.")
        self.alarms.remove(offer)  # so that a key that bounces accepts it once
        offer.accept()
        return offer

    def hide(self) -> None:
        """Until they clear and come again. A failing disk cannot be hidden."""
        self._hidden |= {alarm.kind for alarm in self.alarms} - {"disk"}

    def _disk(self) -> Iterator[Alarm]:
        book = self._station.book
        if trouble := book.saver.trouble:
            text = f"NOT SAVED: {trouble}. New QSOs are {where_new_qsos_go(book)}."
            yield _alarm("disk", text, "bad", "Log not saved")
        elif book.saver.slow:
            waiting = " The last QSO will show when it is saved." if book.saving else ""
            yield _alarm("slow", f"The disk is slow.{waiting}", "warn")
        for text in self._other_logs():
            yield _alarm("other log", text, "bad", "")

    def _opening(self) -> Iterator[Alarm]:
        book = self._station.book
        if book.opening:
            yield _alarm(
                "opening", f"Scoring {len(book.log.history):,} QSOs. You can type meanwhile.", "warn"
            )

    def _unlocated(self) -> Iterator[Alarm]:
        station = self._station
        location, word = station.location, station.rules.places.wording.area
        if location.matters and not location.code:
            yield _alarm("nowhere", f"NO {word.upper()} SET: QSOs are kept, unscored. Ctrl+L sets it.", "bad")
        elif location.matters and (unplaced := self._without_location()):
            text = (
                f"{counted(len(unplaced), 'QSO')} logged with no {word}: Ctrl+Y gives them {location.code}."
            )
            yield Alarm(
                "unplaced",
                Note(text, "bad"),
                None,
                partial(corrections.give_location, station, unplaced, location.code),
            )

    def _disagreement(self) -> Iterator[Alarm]:
        station, location = self._station, self._station.location
        if station.whereabouts and location.off_its_line:
            yield _alarm(
                "off line",
                f"OFF THE LINE, but still sending {location.code}. Ctrl+G follows the GPS.",
                "bad",
                "Off the line",
            )
        elif station.whereabouts and location.disagrees:
            seen = f"{location.gps_code} {location.name_of(location.gps_code)}".rstrip()
            yield _alarm(
                f"gps {seen}", f"Sending {location.code}, but the GPS says {seen}. Ctrl+G follows it.", "warn"
            )

    def _bonus(self) -> Iterator[Alarm]:
        station, location = self._station, self._station.location
        next_up = ahead(station)
        needed = 0 if station.book.opening else still_needed(station, location.code)
        if needed and next_up and next_up.time and next_up.time < _WARN_BEFORE and not location.by_hand:
            more = f"{needed} more QSO{'s' * (needed > 1)}"
            text = f"{more}; the line is {span(next_up.time)} away"
            yield _alarm(f"short {location.code}", f"{text}.", "warn", text.replace("QSO", "contact"))

    def _without_location(self) -> list[Qso]:
        book = self._station.book
        if self._unplaced[0] is not book.shown.score:
            candidates = book.scorer.qsos if book.shown.score.invalid else []
            self._unplaced = book.shown.score, [q for q in candidates if not q.sent.location and not q.fault]
        return [qso for qso in book.as_they_stand(self._unplaced[1]) if not qso.sent.location]

    def _line(self) -> Iterator[Alarm]:
        station = self._station
        counties = station.location.line_counties() if station.whereabouts else []
        line = "/".join(county.code for county in counties)
        if len(counties) > 1 and {county.code for county in counties} != set(station.location.codes):
            units = station.preferences.current.units
            others = ", ".join(f"{county.code} {distance(county.metres, units)}" for county in counties[1:])
            doubt = " (too close to call)" * any(county.doubtful for county in counties)
            note = Note(f"County line: {others}{doubt}. Ctrl+Y sends {line}.", "good")
            yield Alarm("line", note, "", lambda: set_location(station, line), relocates=True)

    def _barred(self) -> Iterator[Alarm]:
        book, hz = self._station.book, self._station.radio.hz
        for rules in filter(None, (book.rules, book.other_rules)):
            if is_barred(rules, hz):
                tone: Tone = "bad" if rules is book.rules else "warn"
                yield _alarm("barred", f"{hz / 1e6:.2f} MHz is barred in the {rules.name}.", tone, "")

    def _hours(self) -> Iterator[Alarm]:
        book = self._station.book
        if book.scorer.minutes_allowed and book.shown.score.operating.minutes >= book.scorer.minutes_allowed:
            yield _alarm(
                "hours", f"Your {book.scorer.minutes_allowed // 60} hours of operating are used.", "bad", ""
            )

    def _relief(self) -> Iterator[Alarm]:
        station = self._station
        last = station.book.scorer.qsos[-1:]
        if last and last[0].operator != station.operator and (wait := minutes_until_relief(station)):
            yield _alarm(
                "relief", f"Too soon to change operator: wait {wait} min before the next QSO.", "bad"
            )

    def _clock(self) -> Iterator[Alarm]:
        station = self._station
        if wrong := station.stamps.wrong():
            error = wrong[0][0].time - wrong[0][1]
            text = (
                f"{counted(len(wrong), 'QSO')} stamped {span(error)} {'early' if error.days < 0 else 'late'}"
            )
            note = Note(f"{text} by a wrong clock: Ctrl+Y corrects them.", "warn")
            yield Alarm("stamps", note, "", lambda: corrections.restamp(station))
        elif abs(error := station.clock.system_error()) > _CLOCK_ERROR:
            side = "behind" if error.days < 0 else "ahead of"
            yield _alarm(
                "clock", f"This computer's clock is {span(error)} {side} GPS. QSOs get GPS time.", "dim"
            )

    def _mirror(self) -> Iterator[Alarm]:
        mirror = self._station.book.copies.mirror
        if mirror and mirror.problem:
            yield _alarm("mirror", f"No mirror: {mirror.problem}. It will catch up.", "warn")

    def _bugs(self) -> Iterator[Alarm]:
        if bugs_recorded():
            yield _alarm(
                f"bug {bugs_recorded()}", f"Logging goes on after an internal error: {bug_file()}", "warn"
            )

    def _devices(self) -> Iterator[Alarm]:
        equipment = self._station.equipment
        for link in reversed(equipment.links):
            if link.problem:
                by_hand = link is equipment.gps and (
                    self._station.location.by_hand or not self._station.location.matters
                )
                yield _alarm(link.problem, link.problem, "dim" if by_hand else "warn")


def _alarm(kind: str, text: str, tone: Tone, spoken: str | None = None) -> Alarm:
    return Alarm(kind, Note(text, tone), spoken)

"""The one scorer, behind the screen, `score`, `check` and every export."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from operator import attrgetter

from fieldlog.model.callsign import split_call
from fieldlog.model.entry import ContestEntry
from fieldlog.model.qso import Qso
from fieldlog.scoring.claims import accepted_claims
from fieldlog.scoring.judge import Credit, Fault, Judge, Multiplier
from fieldlog.scoring.period import Calendar, Window
from fieldlog.scoring.rules import Bonus, Rules
from fieldlog.scoring.score import BonusLine, LocationScore, OperatingTime, Row, Score, Sheet

OUTSIDE_PERIOD = "outside the contest period"
_STEP = 40
_MINUTE = timedelta(minutes=1)


@dataclass(slots=True)
class _Tally:
    qsos: int = 0
    points: int = 0
    multiplier_value: int = 0
    multipliers: set[Multiplier] = field(default_factory=set)

    def add(self, credit: Credit) -> tuple[Multiplier, ...]:
        self.qsos += 1
        self.points += credit.points
        new = self.lacks(credit)
        for multiplier in new:
            self.multipliers.add(multiplier)
            self.multiplier_value += multiplier.value
        return new

    def lacks(self, credit: Credit) -> tuple[Multiplier, ...]:
        return tuple([multiplier for multiplier in credit.multipliers if multiplier not in self.multipliers])


class Scorer:
    """Scores QSOs in time order. Adding the next one costs the same however long the log is."""

    def __init__(self, rules: Rules, entry: ContestEntry, qsos: Iterable[Qso] = ()) -> None:
        self.rules = rules
        self.entry = entry
        self.station_type = rules.station_for(entry.station)
        self.judge = Judge(rules, entry)
        self.period = rules.period.starting(entry.start)
        self.calendar = Calendar(self.period)
        self._bonuses = rules.bonuses_for(entry)
        self._per_qso_bonuses = [bonus for bonus in self._bonuses if bonus.kind in ("calls", "satellite")]
        self._groups = rules.mode_groups if self.station_type.mode_groups else {}
        self.minutes_allowed = (
            round(60 * rules.operating.single_op_hours) if entry.category == "single" else 0
        )
        self._replay(qsos)

    def _replay(self, qsos: Iterable[Qso]) -> None:
        for _ in self.replay_in_steps(qsos):
            pass

    def replay_in_steps(self, qsos: Iterable[Qso]) -> Iterator[None]:
        """Start again from these QSOs, pausing after each few so that a caller can stay responsive."""
        ordered = sorted(qsos, key=attrgetter("time"))
        self.qsos: list[Qso] = []
        self.rows: list[Row] = []
        self._running = self.calendar.busiest_running([qso.time for qso in ordered])
        self._worked: set[tuple[object, ...]] = set()
        self._slots: set[object] = set()
        self._sheets: dict[tuple[str, str, str], _Tally] = defaultdict(_Tally)
        self._by_location: dict[str, dict[str, _Tally]] = {}
        self._bonus_qsos: Counter[tuple[str, str]] = Counter()
        self._dupes = self._invalid = self._minutes = 0
        self._last_minute: datetime | None = None
        self._off_times: list[tuple[datetime, datetime]] = []
        for number, qso in enumerate(ordered, 1):
            self._append(qso)
            if number % _STEP == 0:
                yield

    def extends(self, qso: Qso) -> bool:
        """Whether a QSO leaves the earlier ones as they were scored."""
        in_order = not self.qsos or qso.time >= self.qsos[-1].time
        return in_order and self.calendar.running_at(qso.time) in ([], self._running)

    def add(self, qso: Qso) -> None:
        if self.extends(qso):
            self._append(qso)
        else:
            self._replay([*self.qsos, qso])

    def preview(self, qso: Qso) -> list[Row]:
        """What a QSO would score, without logging it."""
        if not self._running and self.qsos and self.calendar.running_at(qso.time):
            return Scorer(self.rules, self.entry).preview(qso)  # it would end the practice
        rows = []
        for row in qso.rows():
            credit = self._judge(row, qso)
            if isinstance(credit, Fault) or credit.dupe_key in self._worked:
                rows.append(_worthless(row, credit))
            else:
                tally = self._sheets.get(self._sheet_key(row, credit)) or _Tally()
                rows.append(Row(row, credit.points, new_multipliers=tally.lacks(credit)))
        return rows

    def has_worked(self, qso: Qso) -> bool:
        """Whether the call is in the log for this band and mode from here, wherever it was."""
        if not self._running and self.calendar.running_at(qso.time):
            return False
        resolve, call = self.rules.places.resolve, self.entry.call
        return all(
            self.judge.slot(row, resolve(call, row.sent.location)) in self._slots for row in qso.rows()
        )

    def worked_multipliers(self) -> dict[tuple[str, str], set[Multiplier]]:
        """By the location and mode group that they count in; each is empty where the contest has none."""
        return {key[:2]: tally.multipliers for key, tally in self._sheets.items()}

    @property
    def goal(self) -> int:
        """The QSOs that this station needs from each county or grid."""
        activation = [bonus.qsos for bonus in self._bonuses if bonus.kind == "activation"]
        return max([self.station_type.qsos_per_location, int(self.station_type.rover), *activation])

    @property
    def activation_points(self) -> int:
        return sum(bonus.points for bonus in self._bonuses if bonus.kind == "activation")

    def _append(self, qso: Qso) -> None:
        self.qsos.append(qso)
        if self.minutes_allowed and not qso.excluded and self._in_period(qso):
            self._clock_in(qso)
        for row in qso.rows():
            credit = self._judge(row, qso)
            if isinstance(credit, Fault) or credit.dupe_key in self._worked:
                self._invalid += isinstance(credit, Fault)
                self._dupes += not isinstance(credit, Fault)
                self.rows.append(_worthless(row, credit))
            else:
                self.rows.append(Row(row, credit.points, new_multipliers=self._award(row, credit)))

    def _in_period(self, qso: Qso) -> bool:
        return not self._running or self.calendar.running_at(qso.time) == self._running

    def _judge(self, row: Qso, contact: Qso) -> Credit | Fault:
        if row.fault:
            return Fault(row.fault, claimed=False)
        if not self._in_period(row):
            return Fault(OUTSIDE_PERIOD, claimed=False)
        credit = self.judge.judge(row, contact)
        if row.excluded and (isinstance(credit, Credit) or credit.claimed):
            return Fault("not claimed (X-QSO)", claimed=False)
        over_time = self.minutes_allowed and self._minutes >= self.minutes_allowed
        if over_time and isinstance(credit, Credit) and not self.rules.operating.later_qsos_score:
            return Fault(f"past the {self.rules.operating.single_op_hours:g} hours of operating allowed")
        return credit

    def _clock_in(self, qso: Qso) -> None:
        if self.judge.out_of_bounds(qso) or qso.fault:
            return
        # Whole minutes, as the sponsor sees them.
        minute, last = qso.time.replace(second=0, microsecond=0), self._last_minute
        if last and (gap := (minute - last) // _MINUTE) < self.rules.operating.off_time_minutes:
            self._minutes += gap
        elif last:
            self._off_times.append((last, minute))
        self._last_minute = minute

    def _sheet_key(self, row: Qso, credit: Credit) -> tuple[str, str, str]:
        return (
            credit.sent.code if credit.sent and self.station_type.log_per_location else "",
            self._groups.get(credit.mode, ""),
            f"{row.time:%Y-%m-%d %H}00" if self.rules.best_hours else "",
        )

    def _award(self, row: Qso, credit: Credit) -> tuple[Multiplier, ...]:
        self._worked.add(credit.dupe_key)
        self._slots.add(credit.dupe_key[0])
        here = credit.sent.code if credit.sent else ""
        if here:
            if here not in self._by_location:
                self._by_location[here] = defaultdict(_Tally)
            self._by_location[here][self._groups.get(credit.mode, "")].add(credit)
        for bonus in self._per_qso_bonuses:
            if row.satellite if bonus.kind == "satellite" else split_call(row.call).home in bonus.calls:
                self._bonus_qsos[bonus.id, here] += 1
        return self._sheets[self._sheet_key(row, credit)].add(credit)

    def score(self) -> Score:
        sheets = [self._sheet(" ".join(filter(None, key)), tally) for key, tally in self._sheets.items()]
        if self.rules.best_hours:
            best = sorted(sheets, key=lambda sheet: -sheet.score)[: self.rules.best_hours]
            sheets = [replace(sheet, counts=sheet in best) for sheet in sheets]
        running: tuple[Window, ...] = tuple(self._running)
        return Score(
            rows=len(self.rows),
            dupes=self._dupes,
            invalid=self._invalid,
            sheets=tuple(sheets),
            bonuses=tuple(self._bonus_line(bonus) for bonus in self._bonuses),
            locations={code: self._location_score(code) for code in self._by_location},
            running=running,
            operating=OperatingTime(self._minutes, tuple(self._off_times)),
        )

    def _sheet(self, label: str, tally: _Tally) -> Sheet:
        stated, rules = self.rules.power.get(self.entry.power), self.rules.multipliers
        power = max(stated.multiplier, self.station_type.min_power_multiplier) if stated else 1
        multipliers = min(tally.multiplier_value, rules.limit or tally.multiplier_value) if rules else None
        return Sheet(label, tally.qsos, tally.points, power, multipliers)

    def _qsos_from(self, code: str) -> int:
        return sum(tally.qsos for tally in self._by_location[code].values())

    def _earned_in(self, bonus: Bonus, code: str) -> int:
        if bonus.kind == "activation":
            return self.rules.places.can_be_activated(code) and self._qsos_from(code) >= bonus.qsos
        return self._bonus_qsos[bonus.id, code]

    def _bonus_line(self, bonus: Bonus) -> BonusLine:
        if bonus.kind == "claimed":
            count = accepted_claims(bonus, self.entry.claims)
        else:
            count = sum(self._earned_in(bonus, code) for code in [*self._by_location, ""])
        points = count * bonus.points
        return BonusLine(bonus.name, count, min(points, bonus.limit or points))

    def _location_score(self, code: str) -> LocationScore:
        sheets = [self._sheet(group, tally) for group, tally in self._by_location[code].items()]
        bonus = sum(bonus.points * self._earned_in(bonus, code) for bonus in self._bonuses)
        qsos = self._qsos_from(code)
        return LocationScore(
            code=code,
            name=self.rules.places.name_of(code),
            qsos=qsos,
            points=sum(sheet.points for sheet in sheets),
            multipliers=sum(sheet.multipliers or 0 for sheet in sheets),
            bonus=bonus,
            score=sum(sheet.score for sheet in sheets) + bonus,
            short_by=max(0, self.goal - qsos) if self.rules.places.can_be_activated(code) else 0,
        )


def _worthless(row: Qso, credit: Credit | Fault) -> Row:
    if isinstance(credit, Fault):
        return Row(row, reason=credit.reason, claimed=credit.claimed)
    return Row(row, reason="dupe", dupe=True)

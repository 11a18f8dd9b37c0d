"""The one scorer, behind the screen, `score`, `check` and every export."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import count, takewhile
from operator import itemgetter
from typing import TypeVar

from fieldlog.model.callsign import split_call
from fieldlog.model.entry import ContestEntry
from fieldlog.model.qso import Qso
from fieldlog.scoring.claims import accepted_claims
from fieldlog.scoring.judge import Credit, Fault, Judge, Multiplier
from fieldlog.scoring.period import Calendar, Window
from fieldlog.scoring.rules import Bonus, Rules
from fieldlog.scoring.score import BonusLine, LocationScore, Row, Score, Sheet
from fieldlog.scoring.tally import Rank, Tally, put_in_order
from fieldlog.scoring.time_on_air import TimeOnAir

OUTSIDE_PERIOD = "outside the contest period"
_STEP = 40
_Key = TypeVar("_Key")


class Scorer:
    """Scores QSOs in time order. One can be added or removed anywhere without going over the others."""

    def __init__(
        self,
        rules: Rules,
        entry: ContestEntry,
        qsos: Iterable[Qso] = (),
        tie_break: Callable[[Qso], str] | None = None,
    ) -> None:
        """Without a `tie_break`, QSOs of one time stay in the order given, and none can be removed."""
        given = count()
        self._tie_break = tie_break or (lambda _: f"{next(given):09}")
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
        for _ in self.replay_in_steps(qsos):
            pass

    def replay_in_steps(self, qsos: Iterable[Qso]) -> Iterator[None]:
        """Start again from these QSOs, pausing after each few so that a caller can stay responsive."""
        ordered = sorted((((qso.time, self._tie_break(qso), 0), qso) for qso in qsos), key=itemgetter(0))
        self.is_exact = True  # false once a change has had effects that only a replay can work out
        self.qsos: list[Qso] = []
        self.rows: list[Row] = []  # it only grows at its end; any other change makes a new list
        self._qso_ranks: list[Rank] = []
        self._row_ranks: list[Rank] = []
        self._running = self.calendar.busiest_running([qso.time for _, qso in ordered])
        self._lead = 0  # the QSOs in that running, less those in any other
        self._worked: dict[tuple[object, ...], list[Rank]] = {}  # all but the first of each are dupes
        self._slots: Counter[object] = Counter()
        self._sheets: dict[tuple[str, str, str], Tally] = {}
        self._by_location: dict[tuple[str, str], Tally] = {}
        self._bonus_qsos: Counter[tuple[str, str]] = Counter()
        self._dupes = self._invalid = 0
        self._time = TimeOnAir(self.rules.operating.off_time_minutes)
        for number, (rank, qso) in enumerate(ordered, 1):
            self._insert(rank, qso)
            if number % _STEP == 0:
                yield

    def add(self, qso: Qso) -> None:
        rank = qso.time, self._tie_break(qso), 0
        is_late = bool(self._qso_ranks) and rank < self._qso_ranks[-1]
        if is_late:
            self.rows = self.rows[:]
            self.is_exact &= not self._is_over_time
        self._insert(rank, qso)
        if self.calendar.running_at(qso.time) not in ([], self._running):
            self.is_exact &= self._lead > 0
        self.is_exact &= not (is_late and self._is_over_time)

    def remove(self, qso: Qso) -> None:
        """Just as it was added."""
        rank = qso.time, self._tie_break(qso), 0
        at, first = bisect_left(self._qso_ranks, rank), bisect_left(self._row_ranks, rank)
        self.is_exact &= not self._is_over_time
        self.rows = self.rows[:]
        for _ in qso.rows():
            self._withdraw(first)
            del self.rows[first], self._row_ranks[first]
        del self.qsos[at], self._qso_ranks[at]
        self._count_time(qso, -1)
        self.is_exact &= self._lead > 0 or not self._running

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
                tally = self._sheets.get(self._sheet_key(row, credit)) or Tally()
                rows.append(Row(row, credit.points, new_multipliers=tally.lacks(credit)))
        return rows

    def has_worked(self, qso: Qso) -> bool:
        """Whether the call is in the log for this band and mode from here, wherever it was."""
        if not self._running and self.calendar.running_at(qso.time):
            return False
        resolve, call = self.rules.places.resolve, self.entry.call
        return all(self._slots[self.judge.slot(row, resolve(call, row.sent.location))] for row in qso.rows())

    def scores(self, qso: Qso) -> bool:
        """Whether one that has been added counts."""
        at = bisect_left(self._row_ranks, (qso.time, "", 0))
        same_time = takewhile(lambda row: row.qso.time == qso.time, self.rows[at : at + _STEP])
        return any(row.qso.id == qso.id and not row.reason for row in same_time)

    def worked_multipliers(self) -> dict[tuple[str, str], set[Multiplier]]:
        """By the location and mode group that they count in; each is empty where the contest has none."""
        return {key[:2]: set(tally.multipliers) for key, tally in _in_order(self._sheets)}

    @property
    def goal(self) -> int:
        """The QSOs that this station needs from each county or grid."""
        activation = [bonus.qsos for bonus in self._bonuses if bonus.kind == "activation"]
        return max([self.station_type.qsos_per_location, int(self.station_type.rover), *activation])

    @property
    def activation_points(self) -> int:
        return sum(bonus.points for bonus in self._bonuses if bonus.kind == "activation")

    @property
    def _is_over_time(self) -> bool:
        """Then whether a QSO scores depends on all that came before it."""
        return not self.rules.operating.later_qsos_score and 0 < self.minutes_allowed <= self._time.minutes

    def _insert(self, rank: Rank, qso: Qso) -> None:
        is_last = not self._qso_ranks or self._qso_ranks[-1] < rank
        at = len(self.qsos) if is_last else bisect_left(self._qso_ranks, rank)
        first = len(self.rows) if is_last else bisect_left(self._row_ranks, rank)
        self.qsos.insert(at, qso)
        self._qso_ranks.insert(at, rank)
        self._count_time(qso, 1)
        for number, row in enumerate(qso.rows()):
            own, at = (rank[0], rank[1], number) if number else rank, first + number
            credit = self._judge(row, qso)
            self._row_ranks.insert(at, own)
            self.rows.insert(at, Row(row))
            if isinstance(credit, Fault):
                self._invalid += 1
                self.rows[at] = _worthless(row, credit)
            elif rivals := self._worked.get(credit.dupe_key):
                self._dupes += 1
                self.rows[at] = _worthless(row, credit)
                if own < rivals[0]:
                    self._take_credit(bisect_left(self._row_ranks, rivals[0]))
                    self._give_credit(at, credit)
                put_in_order(rivals, own)
            else:
                self._worked[credit.dupe_key] = [own]
                self._give_credit(at, credit)

    def _withdraw(self, at: int) -> None:
        row = self.rows[at]
        if row.reason and not row.dupe:
            self._invalid -= 1
            return
        key = self._credit_at(at).dupe_key
        rivals = self._worked[key]
        rivals.remove(self._row_ranks[at])
        if not row.dupe:
            self._take_credit(at)
        if not rivals:
            del self._worked[key]
            return
        self._dupes -= 1
        if not row.dupe:
            heir = bisect_left(self._row_ranks, rivals[0])
            self._give_credit(heir, self._credit_at(heir))

    def _credit_at(self, at: int) -> Credit:
        """Of a row that scores or is a dupe. Judging it again takes less memory than keeping it."""
        credit = self.judge.judge(self.rows[at].qso, self.rows[at].qso)
        assert isinstance(credit, Credit)
        return credit

    def _give_credit(self, at: int, credit: Credit) -> None:
        row, rank = self.rows[at].qso, self._row_ranks[at]
        self._count_credit(row, credit, 1)
        if credit.sent and credit.sent.code:
            _tally_for(self._by_location, self._location_key(credit)).add(rank, credit)
        sheet = _tally_for(self._sheets, self._sheet_key(row, credit))
        displaced = sheet.add(rank, credit)
        self.rows[at] = Row(row, credit.points, new_multipliers=sheet.new_at(rank, credit))
        self._mark_multipliers(sheet, displaced)

    def _take_credit(self, at: int) -> None:
        row, rank, credit = self.rows[at].qso, self._row_ranks[at], self._credit_at(at)
        self._count_credit(row, credit, -1)
        if place := self._by_location.get(here := self._location_key(credit)):
            place.remove(rank, credit)
            if not place.qsos:
                del self._by_location[here]
        sheet = self._sheets[key := self._sheet_key(row, credit)]
        self.rows[at] = _worthless(row, credit)
        self._mark_multipliers(sheet, sheet.remove(rank, credit))
        if not sheet.qsos:
            del self._sheets[key]

    def _mark_multipliers(self, sheet: Tally, ranks: list[Rank]) -> None:
        for rank in ranks:
            at = bisect_left(self._row_ranks, rank)
            self.rows[at] = replace(self.rows[at], new_multipliers=sheet.new_at(rank, self._credit_at(at)))

    def _count_credit(self, row: Qso, credit: Credit, sign: int) -> None:
        self._slots[credit.dupe_key[0]] += sign
        for bonus in self._per_qso_bonuses:
            if row.satellite if bonus.kind == "satellite" else split_call(row.call).home in bonus.calls:
                self._bonus_qsos[bonus.id, credit.sent.code if credit.sent else ""] += sign

    def _count_time(self, qso: Qso, sign: int) -> None:
        if running := self.calendar.running_at(qso.time):
            self._lead += sign if running == self._running else -sign
        counts = self.minutes_allowed and not (qso.excluded or qso.fault) and self._in_period(qso)
        if counts and not self.judge.out_of_bounds(qso):
            (self._time.add if sign > 0 else self._time.remove)(qso.time)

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
        if self.minutes_allowed and self._is_over_time and isinstance(credit, Credit):
            return Fault(f"past the {self.rules.operating.single_op_hours:g} hours of operating allowed")
        return credit

    def _location_key(self, credit: Credit) -> tuple[str, str]:
        return credit.sent.code if credit.sent else "", self._groups.get(credit.mode, "")

    def _sheet_key(self, row: Qso, credit: Credit) -> tuple[str, str, str]:
        return (
            credit.sent.code if credit.sent and self.station_type.log_per_location else "",
            self._groups.get(credit.mode, ""),
            f"{row.time:%Y-%m-%d %H}00" if self.rules.best_hours else "",
        )

    def score(self) -> Score:
        sheets = [self._sheet(" ".join(filter(None, key)), tally) for key, tally in _in_order(self._sheets)]
        places: dict[str, dict[str, Tally]] = {}
        for (code, group), tally in _in_order(self._by_location):
            places.setdefault(code, {})[group] = tally
        made = {code: sum(tally.qsos for tally in groups.values()) for code, groups in places.items()}
        if self.rules.best_hours:
            best = sorted(sheets, key=lambda sheet: -sheet.score)[: self.rules.best_hours]
            sheets = [replace(sheet, counts=sheet in best) for sheet in sheets]
        running: tuple[Window, ...] = tuple(self._running)
        return Score(
            rows=len(self.rows),
            dupes=self._dupes,
            invalid=self._invalid,
            sheets=tuple(sheets),
            bonuses=tuple(self._bonus_line(bonus, made) for bonus in self._bonuses),
            locations={
                code: self._location_score(code, groups, made[code]) for code, groups in places.items()
            },
            running=running,
            operating=self._time.total(),
        )

    def _sheet(self, label: str, tally: Tally) -> Sheet:
        stated, rules = self.rules.power.get(self.entry.power), self.rules.multipliers
        power = max(stated.multiplier, self.station_type.min_power_multiplier) if stated else 1
        multipliers = min(tally.multiplier_value, rules.limit or tally.multiplier_value) if rules else None
        return Sheet(label, tally.qsos, tally.points, power, multipliers)

    def _earned_in(self, bonus: Bonus, code: str, qsos: int) -> int:
        if bonus.kind == "activation":
            return self.rules.places.can_be_activated(code) and qsos >= bonus.qsos
        return self._bonus_qsos[bonus.id, code]

    def _bonus_line(self, bonus: Bonus, made: dict[str, int]) -> BonusLine:
        if bonus.kind == "claimed":
            times = accepted_claims(bonus, self.entry.claims)
        else:
            times = sum(self._earned_in(bonus, code, qsos) for code, qsos in (made | {"": 0}).items())
        points = times * bonus.points
        return BonusLine(bonus.name, times, min(points, bonus.limit or points))

    def _location_score(self, code: str, groups: dict[str, Tally], qsos: int) -> LocationScore:
        sheets = [self._sheet(group, tally) for group, tally in groups.items()]
        bonus = sum(bonus.points * self._earned_in(bonus, code, qsos) for bonus in self._bonuses)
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


def _tally_for(tallies: dict[_Key, Tally], key: _Key) -> Tally:
    return tallies.get(key) or tallies.setdefault(key, Tally())


def _in_order(tallies: dict[_Key, Tally]) -> list[tuple[_Key, Tally]]:
    return sorted(tallies.items(), key=lambda item: item[1].ranks[0])


def _worthless(row: Qso, credit: Credit | Fault) -> Row:
    if isinstance(credit, Fault):
        return Row(row, reason=credit.reason, claimed=credit.claimed)
    return Row(row, reason="dupe", dupe=True)

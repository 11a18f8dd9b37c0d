"""The one scorer, behind the screen, `score`, `check` and every export."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import count, takewhile
from operator import itemgetter

from fieldlog.model.entry import ContestEntry
from fieldlog.model.qso import Qso
from fieldlog.scoring.activations import Goal
from fieldlog.scoring.judge import A_GRID, Credit, Fault, Judge, Multiplier
from fieldlog.scoring.period import Calendar
from fieldlog.scoring.rules import Rules
from fieldlog.scoring.score import Row, Score
from fieldlog.scoring.tally import Rank, Tally, put_in_order
from fieldlog.scoring.time_on_air import TimeOnAir
from fieldlog.scoring.totals import Totals

OUTSIDE_PERIOD = "outside the contest period"
_STEP = 40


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
        self.calendar = Calendar(self.period, [other.period for other in rules.partners])
        self._mixes_grids = rules.geography.takes_grids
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
        self._first_in_slot: dict[object, tuple[object, ...]] = {}
        self._totals = Totals(self.judge)
        self._claimed_modes: Counter[str] = Counter()
        self._dupes = self._invalid = self._elsewhere = 0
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
            self.is_exact &= not self._depends_on_order
        self._insert(rank, qso)
        if self.calendar.season_at(qso.time) not in ([], self._running):
            self.is_exact &= self._lead > 0
        self.is_exact &= not (is_late and self._depends_on_order)

    def remove(self, qso: Qso) -> None:
        """Just as it was added."""
        rank = qso.time, self._tie_break(qso), 0
        at, first = bisect_left(self._qso_ranks, rank), bisect_left(self._row_ranks, rank)
        self.is_exact &= not self._depends_on_order
        self.rows = self.rows[:]
        for _ in qso.rows():
            self._withdraw(first)
            del self.rows[first], self._row_ranks[first]
        del self.qsos[at], self._qso_ranks[at]
        self._count_time(qso, -1)
        self.is_exact &= self._lead > 0 or not self._running

    def preview(self, qso: Qso) -> list[Row]:
        """What a QSO would score, without logging it."""
        if not self._running and self.qsos and self.calendar.season_at(qso.time):
            return Scorer(self.rules, self.entry).preview(qso)  # it would end the practice
        rows = []
        for row in qso.rows():
            credit = self._judge(row, qso)
            if isinstance(credit, Fault) or credit.dupe_key in self._worked:
                rows.append(_worthless(row, credit))
            else:
                new = self._totals.sheet_for(row, credit).lacks(credit)
                rows.append(Row(row, credit.points, new_multipliers=new))
        return rows

    def has_worked(self, qso: Qso) -> bool:
        """Whether the call is in the log for this band and mode from here, wherever it was."""
        if not self._running and self.calendar.season_at(qso.time):
            return False
        resolve, call = self.rules.places.resolve, self.entry.call
        return all(self._slots[self.judge.slot(row, resolve(call, row.sent.location))] for row in qso.rows())

    def row_for(self, row: Qso) -> Row | None:
        """What became of a row that has been added."""
        at = bisect_left(self._row_ranks, (row.time, self._tie_break(row), 0))
        own = takewhile(
            lambda each: each.qso.id == row.id, map(self.rows.__getitem__, range(at, len(self.rows)))
        )
        return next((each for each in own if each.qso == row), None)

    def worked_multipliers(self) -> dict[tuple[str, str], set[Multiplier]]:
        """By the location and mode group that they count in; each is empty where the contest has none."""
        return self._totals.worked_multipliers()

    def goal_at(self, code: str, qsos: int = 0) -> Goal:
        """What this station needs from a county or grid that it has made so many QSOs from."""
        return self._totals.activations.goal_at(code, qsos)

    @property
    def has_activation_bonus(self) -> bool:
        return bool(self._totals.activations.bonuses)

    @property
    def mode_category(self) -> str:
        """As the entry states it, or else as its QSOs show."""
        kinds = +self._claimed_modes
        return self.entry.mode or (min(kinds) if len(kinds) == 1 else "mixed")

    @property
    def _depends_on_order(self) -> bool:
        return self._is_over_time or self._mixes_grids or self._totals.is_over_a_limit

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
            self._claimed_modes[row.mode.kind] += isinstance(credit, Credit) or credit.claimed
            if isinstance(credit, Fault):
                self._invalid += 1
                self._elsewhere += credit.elsewhere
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
                if self._mixes_grids:
                    self._first_in_slot.setdefault(credit.dupe_key[0], credit.dupe_key)
                self._give_credit(at, credit)

    def _withdraw(self, at: int) -> None:
        row = self.rows[at]
        self._claimed_modes[row.qso.mode.kind] -= row.claimed
        if row.reason and not row.dupe:
            self._invalid -= 1
            self._elsewhere -= row.elsewhere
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
        return self._whether_grid_or_not(credit) if self._mixes_grids else credit

    def _whether_grid_or_not(self, credit: Credit) -> Credit:
        """A station that gives a grid on FT8 and its state on RTTY has not moved."""
        first = self._first_in_slot.get(credit.dupe_key[0])
        if first and _is_from_a_grid(first) != _is_from_a_grid(credit.dupe_key):
            credit.dupe_key = first
        return credit

    def _give_credit(self, at: int, credit: Credit) -> None:
        row, rank = self.rows[at].qso, self._row_ranks[at]
        self._slots[credit.dupe_key[0]] += 1
        sheet, displaced = self._totals.add(rank, row, credit)
        self.rows[at] = Row(row, credit.points, new_multipliers=sheet.new_at(rank, credit))
        self._mark_multipliers(sheet, displaced)

    def _take_credit(self, at: int) -> None:
        row, rank, credit = self.rows[at].qso, self._row_ranks[at], self._credit_at(at)
        self._slots[credit.dupe_key[0]] -= 1
        self.rows[at] = _worthless(row, credit)
        self._mark_multipliers(*self._totals.remove(rank, row, credit))

    def _mark_multipliers(self, sheet: Tally, ranks: list[Rank]) -> None:
        for rank in ranks:
            at = bisect_left(self._row_ranks, rank)
            self.rows[at] = replace(self.rows[at], new_multipliers=sheet.new_at(rank, self._credit_at(at)))

    def _count_time(self, qso: Qso, sign: int) -> None:
        if running := self.calendar.season_at(qso.time):
            self._lead += sign if running == self._running else -sign
        counts = self.minutes_allowed and not (qso.excluded or qso.fault) and self._in_period(qso)
        if counts and not self.judge.out_of_bounds(qso):
            (self._time.add if sign > 0 else self._time.remove)(qso.time)

    def _in_period(self, qso: Qso) -> bool:
        running = self._running or self.calendar.season_at(qso.time)
        return not running or self.calendar.running_at(qso.time) == running

    def _judge(self, row: Qso, contact: Qso) -> Credit | Fault:
        if row.fault:
            return Fault(row.fault, claimed=False)
        if fault := self.judge.belongs_elsewhere(row):
            return fault
        if not self._in_period(row):
            return Fault(OUTSIDE_PERIOD, claimed=False)
        credit = self.judge.judge(row, contact)
        if row.excluded and (isinstance(credit, Credit) or credit.claimed):
            return Fault(f"not claimed ({row.why_excluded or 'X-QSO'})", claimed=False)
        if self.minutes_allowed and self._is_over_time and isinstance(credit, Credit):
            return Fault(f"past the {self.rules.operating.single_op_hours:g} hours of operating allowed")
        return (
            self._whether_grid_or_not(credit) if self._mixes_grids and isinstance(credit, Credit) else credit
        )

    def score(self) -> Score:
        sheets, bonuses, locations = self._totals.summed_up(self.mode_category)
        return Score(
            rows=len(self.rows),
            dupes=self._dupes,
            invalid=self._invalid - self._elsewhere,
            elsewhere=self._elsewhere,
            sheets=tuple(sheets),
            bonuses=tuple(bonuses),
            locations=locations,
            running=tuple(self._running),
            operating=self._time.total(),
            activated=tuple(self._totals.activations.multipliers()),
        )


def _is_from_a_grid(dupe_key: tuple[object, ...]) -> bool:
    return isinstance(dupe_key[1], tuple) and dupe_key[1][0] == A_GRID


def _worthless(row: Qso, credit: Credit | Fault) -> Row:
    if isinstance(credit, Fault):
        return Row(
            row,
            reason=credit.reason,
            claimed=credit.claimed,
            elsewhere=credit.elsewhere,
            past_the_line=credit.past_the_line,
        )
    return Row(row, reason="dupe", dupe=True)

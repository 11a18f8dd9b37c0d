"""What operating from each county or grid has earned, and what it still needs."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from fieldlog.model.callsign import split_call
from fieldlog.model.qso import Qso
from fieldlog.scoring.bonuses import ActivationBonus, scope_of
from fieldlog.scoring.judge import Credit, Judge

COUNTING = "counting"


class Goal(NamedTuple):
    qsos: int = 0
    short_by: int = 0
    prize: str = COUNTING


class Activations:
    def __init__(self, judge: Judge) -> None:
        rules, station = judge.rules, judge.station
        self._judge, self._places = judge, rules.places
        self._least = max(station.qsos_per_location, int(station.rover))
        self.bonuses = [each for each in rules.bonuses_for(judge.entry) if isinstance(each, ActivationBonus)]
        rule = rules.multipliers.activated if rules.multipliers else None
        self._rule = rule if rule and (not rule.stations or station.id in rule.stations) else None
        self._calls: dict[tuple[str, str], Counter[str]] = {}  # by county and scope
        self._worked: Counter[tuple[str, str]] = Counter()

    def count(self, row: Qso, credit: Credit, sign: int) -> None:
        if not (self._rule and credit.sent and credit.sent.kind == "county"):
            return
        scope, call = scope_of(self._rule.per, row.band, credit.mode), split_call(row.call).home
        calls = self._calls.setdefault((credit.sent.code, scope), Counter())
        calls[call] += sign
        if not calls[call]:
            del calls[call]
        for multiplier in credit.multipliers:
            if multiplier.kind == "county":
                self._worked[multiplier.code, scope] += sign

    def multipliers(self) -> list[tuple[str, str]]:
        """The counties, with their scope, that count only for having been operated from."""
        return sorted(
            key for key, calls in self._calls.items() if not (self._worked[key] or self._lacks(calls))
        )

    def paying(self, bonus: ActivationBonus, made: Mapping[str, int]) -> list[str]:
        """Of the locations with so many QSOs."""
        codes = [code for code, qsos in made.items() if qsos >= bonus.qsos and self._is_on_offer(bonus, code)]
        return codes if len(codes) >= bonus.min_locations else []

    def goal_at(self, code: str, qsos: int) -> Goal:
        """The furthest of those that it offers."""
        if not self._places.can_be_activated(code):
            return Goal()
        return max(self._goals(code, qsos), key=lambda goal: (goal.short_by, goal.qsos))

    def _goals(self, code: str, qsos: int) -> Iterator[Goal]:
        if offered := [bonus for bonus in self.bonuses if self._is_on_offer(bonus, code)]:
            needed, points = max(each.qsos for each in offered), sum(each.points for each in offered)
            yield Goal(needed, max(0, needed - qsos), f"its {points:,} bonus")
        if self._rule and not self._worked[code, ""]:
            needed = max(self._rule.qsos, self._rule.calls)
            lacks = (
                max(0, needed - qsos)
                if self._rule.per
                else self._lacks(self._calls.get((code, ""), Counter()))
            )
            yield Goal(needed, lacks, "its multiplier")
        yield Goal(self._least, max(0, self._least - qsos))

    def _lacks(self, calls: Counter[str]) -> int:
        assert self._rule
        return max(0, max(1, self._rule.qsos) - calls.total(), self._rule.calls - len(calls))

    def _is_on_offer(self, bonus: ActivationBonus, code: str) -> bool:
        return self._places.can_be_activated(code) and bonus.when.fits_entry(self._judge.entry_at(code))

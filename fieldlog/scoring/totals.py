"""The rows that score, added up by sheet, location and bonus. Rows may come and go in any order."""

from collections import Counter, defaultdict
from collections.abc import Hashable
from dataclasses import replace
from typing import TypeVar

from msgspec import structs

from fieldlog.model.qso import Qso
from fieldlog.scoring.activations import Activations
from fieldlog.scoring.bonuses import ActivationBonus, Bonus, ClaimedBonus, QsoBonus
from fieldlog.scoring.claims import accepted_claims
from fieldlog.scoring.conditions import EntryFacts
from fieldlog.scoring.judge import Credit, Judge, Multiplier
from fieldlog.scoring.score import BonusLine, LocationScore, Sheet, sum_of
from fieldlog.scoring.tally import Rank, Tally

_WHOLE_LOG = "*"
_Key = TypeVar("_Key")


class Totals:
    def __init__(self, judge: Judge) -> None:
        self._judge, self._rules, self._station = judge, judge.rules, judge.station
        self._groups = self._rules.score.mode_groups if self._station.mode_groups else {}
        self._bonuses = self._rules.bonuses_for(judge.entry)
        self._sheets: dict[tuple[str, str, str], Tally] = {}
        self._by_location: dict[tuple[str, str], Tally] = {}
        self._marks: defaultdict[tuple[str, str], Counter[Hashable]] = defaultdict(
            Counter
        )  # by bonus, location
        self.activations = Activations(judge)

    def sheet_for(self, row: Qso, credit: Credit) -> Tally:
        return self._sheets.get(self._sheet_key(row, credit)) or Tally(self._rules)

    def add(self, rank: Rank, row: Qso, credit: Credit) -> tuple[Tally, list[Rank]]:
        """It gives the row's sheet, and the rows that it has taken a new multiplier from."""
        self._count(row, credit, 1)
        if credit.sent and credit.sent.code:
            self._tally_for(self._by_location, self._location_key(credit)).add(rank, credit)
        sheet = self._tally_for(self._sheets, self._sheet_key(row, credit))
        return sheet, sheet.add(rank, credit)

    def remove(self, rank: Rank, row: Qso, credit: Credit) -> tuple[Tally, list[Rank]]:
        """It gives the row's sheet, and the rows that now have a new multiplier of its."""
        self._count(row, credit, -1)
        if place := self._by_location.get(here := self._location_key(credit)):
            place.remove(rank, credit)
            if not place.qsos:
                del self._by_location[here]
        sheet = self._sheets[key := self._sheet_key(row, credit)]
        heirs = sheet.remove(rank, credit)
        if not sheet.qsos:
            del self._sheets[key]
        return sheet, heirs

    @property
    def is_over_a_limit(self) -> bool:
        multipliers = self._rules.multipliers
        return bool(multipliers and multipliers.limits) and any(
            t.is_over_a_limit for t in self._sheets.values()
        )

    def worked_multipliers(self) -> dict[tuple[str, str], set[Multiplier]]:
        return {key[:2]: set(tally.multipliers) for key, tally in _in_order(self._sheets)}

    def summed_up(self, mode: str) -> tuple[list[Sheet], list[BonusLine], dict[str, LocationScore]]:
        """`mode` is the entry's mode category."""
        places: dict[str, dict[str, Tally]] = {}
        for (code, group), tally in _in_order(self._by_location):
            places.setdefault(code, {})[group] = tally
        made = {code: sum(tally.qsos for tally in groups.values()) for code, groups in places.items()}
        paying = {bonus.id: self.activations.paying(bonus, made) for bonus in self.activations.bonuses}
        home = next((code for code in places if code in self._rules.places.counties), next(iter(places), ""))
        blank = self._blank_sheet(structs.replace(self._judge.entry_at(home), mode=mode))
        bonuses = [self._bonus_line(bonus, paying) for bonus in self._bonuses]
        sheets = [self._sheet(blank, " ".join(filter(None, key)), t) for key, t in _in_order(self._sheets)]
        if sheets:
            first, activated = sheets[0], len(self.activations.multipliers())
            sheets[0] = replace(
                first,
                points=first.points + sum(line.points for line in bonuses if line.multiplied),
                multipliers=None
                if first.multipliers is None
                else self._limited(first.multipliers + activated),
            )
        if best_hours := self._rules.score.best_hours:
            best = sorted(sheets, key=lambda sheet: -sheet.score)[:best_hours]
            sheets = [replace(sheet, counts=sheet in best) for sheet in sheets]
        return (
            sheets,
            bonuses,
            {code: self._location(blank, code, each, paying) for code, each in places.items()},
        )

    def _count(self, row: Qso, credit: Credit, sign: int) -> None:
        self.activations.count(row, credit, sign)
        for bonus, mark in credit.marks:
            for where in (_WHOLE_LOG, credit.sent.code if credit.sent else ""):
                marks = self._marks[bonus, where]
                marks[mark] += sign
                if not marks[mark]:
                    del marks[mark]

    def _tally_for(self, tallies: dict[_Key, Tally], key: _Key) -> Tally:
        return tallies.get(key) or tallies.setdefault(key, Tally(self._rules))

    def _location_key(self, credit: Credit) -> tuple[str, str]:
        return credit.sent.code if credit.sent else "", self._groups.get(credit.mode, "")

    def _sheet_key(self, row: Qso, credit: Credit) -> tuple[str, str, str]:
        sent, station = credit.sent, self._station
        apart = station.log_per_location or (station.score_per_county and sent and sent.kind == "county")
        return (
            sent.code if sent and apart else "",
            self._groups.get(credit.mode, ""),
            f"{row.time:%Y-%m-%d %H}00" if self._rules.score.best_hours else "",
        )

    def _blank_sheet(self, facts: EntryFacts) -> Sheet:
        """With the factors that all the entry's sheets share."""
        stated, times = self._rules.power.get(facts.power), 1.0
        power = max(stated.multiplier, self._station.min_power_multiplier) if stated else 1
        for factor in self._rules.factors:
            if factor.when.fits_entry(facts):
                power, times = max(power, factor.power_at_least or power), times * factor.times
        return Sheet("", 0, 0, power, None, factor=int(times) if times.is_integer() else times)

    def _sheet(self, blank: Sheet, label: str, tally: Tally) -> Sheet:
        multipliers = self._limited(tally.multiplier_value) if self._rules.multipliers else None
        return Sheet(label, tally.qsos, tally.points, blank.power, multipliers, factor=blank.factor)

    def _limited(self, multipliers: int) -> int:
        return min(multipliers, (self._rules.multipliers and self._rules.multipliers.limit) or multipliers)

    def _bonus_line(self, bonus: Bonus, paying: dict[str, list[str]]) -> BonusLine:
        match bonus:
            case ClaimedBonus():
                times = accepted_claims(bonus, self._judge.entry.claims)
            case ActivationBonus():
                times = len(paying[bonus.id])
            case QsoBonus():
                times = bonus.times(self._marks[bonus.id, _WHOLE_LOG])
            case _:
                times = 1
        return BonusLine(
            bonus.name, times, bonus.paid(times), isinstance(bonus, QsoBonus) and bonus.multiplied
        )

    def _location(
        self, blank: Sheet, code: str, groups: dict[str, Tally], paying: dict[str, list[str]]
    ) -> LocationScore:
        sheets = [self._sheet(blank, group, tally) for group, tally in groups.items()]
        qsos = sum(sheet.qsos for sheet in sheets)
        bonus = sum(each.points for each in self.activations.bonuses if code in paying[each.id])
        for each in self._judge.bonuses:
            bonus += 0 if each.multiplied else each.points * each.times(self._marks[each.id, code])
        goal = self.activations.goal_at(code, qsos)
        return LocationScore(
            code=code,
            name=self._rules.places.name_of(code),
            qsos=qsos,
            points=sum(sheet.points for sheet in sheets),
            multipliers=sum(sheet.multipliers or 0 for sheet in sheets),
            bonus=bonus,
            score=sum_of(sheets) + bonus,
            short_by=goal.short_by,
            goal=goal.qsos,
        )


def _in_order(tallies: dict[_Key, Tally]) -> list[tuple[_Key, Tally]]:
    return sorted(tallies.items(), key=lambda item: item[1].ranks[0])

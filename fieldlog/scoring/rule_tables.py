"""The tables of a rule file, key by key. docs/rule-files.md says what each means."""

import re
from collections.abc import Mapping
from typing import Annotated

from fieldlog.model.band import BANDS
from fieldlog.model.errors import did_you_mean
from fieldlog.model.mode import Mode
from fieldlog.model.table import Table
from fieldlog.model.text import code
from fieldlog.scoring.bonuses import SCOPE
from fieldlog.scoring.conditions import (
    CALLS,
    STATION_NAMES,
    SUFFIXES,
    Condition,
    EntryCondition,
    Words,
    read_modes,
)
from fieldlog.scoring.declared import GIVEN, Key, Keys, Known
from fieldlog.scoring.regions import PROVINCES, STATES
from fieldlog.scoring.sections import SECTIONS

KIND_NAMES = {kind: kind for kind in ("counties", "states", "other states", "provinces", "sections", "grids")}
KIND_NAMES |= {"dxcc": "DXCC entities", "dx": "one for all DX", "itu_regions": "ITU regions"}
_WIDTHS = {"call": 13, "rst": 3, "serial": 4, "name": 10, "location": 4}
HEADER_VALUES = ("sent", "state", "section", "county", "counties", "county name", "power", "mode")
HEADER_VALUE = re.compile("{([^{}]*)}")
_CODES = Key(clean=code)
WattsByBand = Annotated[Mapping[str, int], Key(choices=BANDS)]


def _mode_names(known: Known) -> list[str]:
    return list(dict.fromkeys(known["modes"].values()))


class StationType(Keys, frozen=True, kw_only=True):
    id: Annotated[str, GIVEN]
    cabrillo: Annotated[str, Key(read=lambda table, key, _: code(table.text(key, table.name)))]
    moves: bool = False
    in_state_only: bool = False
    rover: bool = False
    signs: Annotated[str, SUFFIXES] = ""
    min_locations: int = 0
    max_watts: int = 0
    min_power_multiplier: int = 1
    mode_groups: bool = True
    log_per_location: bool = False
    score_per_county: bool = False
    qsos_per_location: int = 0
    competes_on: Annotated[str, Key(choices=("score", "qsos", "location scores"))] = "score"
    highest_band: Annotated[str, Key(choices=BANDS)] = ""
    max_qsos_with_one_rover: int = 0

    @property
    def scores_each_location(self) -> bool:
        return self.log_per_location or self.score_per_county


class PowerClass(Keys, frozen=True, kw_only=True):
    watts: int = 0  # 0: no limit
    multiplier: float = 1
    by_band: WattsByBand = {}


class Factor(Keys, frozen=True, kw_only=True):
    when: EntryCondition
    times: float = 1
    power_at_least: float = 0

    def check(self, table: Table) -> None:
        if not self.times or (self.times, self.power_at_least) == (1, 0):
            table.fail("times", "should be a factor such as 2, unless there is a power_at_least")


class Barred(Keys, frozen=True, kw_only=True):
    when: Condition
    unless: Condition | None = None
    why: str

    def check(self, table: Table) -> None:
        if self.when == Condition() and not self.unless:
            table.fail("when", "is empty, so it would bar every QSO")


class CountyLine(Keys, frozen=True, kw_only=True):
    metres: Annotated[int | None, Key(most=5000)] = None
    counties: int = 0  # 0: the sponsor sets no limit
    stations: Annotated[Words, STATION_NAMES] = frozenset()


class PointsException(Keys, frozen=True, kw_only=True):
    when: Condition
    worth: int | None = None
    times: int = 1

    def check(self, table: Table) -> None:
        if self.worth is None and self.times == 1:
            table.fail("worth", "is missing, and so is times; give one of them")


def _points_by(table: Table, way: str, known: Known) -> dict[str, int]:
    keys = {
        "by_mode": _mode_names(known),
        "by_band": [band for band in BANDS if band in known["bands"]],
        "by_call_area": ["same", "other", "one_dx", "both_dx"],
    }[way]
    given = table.table(way)
    others = given.whole("others", 0) if way == "by_band" else 0
    return {key: given.whole(key, others or None) for key in keys} if way in table else {}


class Points(Keys, frozen=True, kw_only=True):
    by_mode: Annotated[Mapping[str, int], Key(read=_points_by)]
    by_band: Annotated[Mapping[str, int], Key(read=_points_by)]
    by_call_area: Annotated[Mapping[str, int], Key(read=_points_by)]
    dx_times: int = 1
    exceptions: Annotated[tuple[PointsException, ...], Key(name="except")] = ()


class Activated(Keys, frozen=True, kw_only=True):
    """A county that is a multiplier for having been operated from, unless it was also worked."""

    stations: Annotated[Words, STATION_NAMES] = frozenset()
    qsos: int = 1
    calls: int = 0
    per: Annotated[Words, SCOPE] = frozenset()


class Multipliers(Keys, frozen=True, kw_only=True):
    count: Annotated[Words, Key(choices=KIND_NAMES)]
    count_outside: Annotated[Words | None, Key(choices=KIND_NAMES)] = None
    per: Annotated[Words, SCOPE] = frozenset()
    per_outside: Annotated[Words | None, SCOPE] = None
    same_as: Annotated[Mapping[str, str], Key(choices=STATES | PROVINCES, clean=code)] = {}
    sections: Annotated[Mapping[str, Words], Key(choices=SECTIONS, clean=code)] = {}
    calls: Annotated[Words, CALLS] = frozenset()
    limit: int = 0
    limits: Annotated[Mapping[str, int], Key(choices=KIND_NAMES)] = {}
    college_value: int = 0
    activated: Activated | None = None

    def check(self, table: Table) -> None:
        for kind in self.limits.keys() - self.kinds(False) - self.kinds(True):
            table.fail(f"limits.{kind}", "is a limit on something that is not counted")

    def kinds(self, outside: bool) -> Words:
        return self.count_outside if outside and self.count_outside is not None else self.count

    def scope(self, outside: bool) -> Words:
        return self.per_outside if outside and self.per_outside is not None else self.per


class Ft8(Keys, frozen=True, kw_only=True):
    """The modes that cannot carry a party's exchange, and what it takes from them instead."""

    modes: Annotated[frozenset[Mode], Key(read=read_modes)]
    sends: Annotated[str, Key(choices=("grid", "grid if need be", "class and section"))] = ""
    home_grids: Annotated[Words, Key(clean=code, form=("[A-R]{2}[0-9]{2}", '"FN32"'))] = frozenset()
    grids_per_multiplier: Annotated[int, Key(least=1)] = 1
    round_up: bool = False
    classes: Annotated[Mapping[str, str], _CODES] = {}
    file: str = ""

    def check(self, table: Table) -> None:
        if not self.modes:
            table.fail("modes", 'is missing; it should be a list such as ["ft8", "ft4"]')
        if (self.sends == "class and section") != bool(self.classes):
            table.fail("classes", 'goes with sends = "class and section", and each needs the other')
        if not re.fullmatch(r"([-_A-Za-z0-9]{1,20}\.log|[-_A-Za-z0-9]{0,20}\.(cbr|adi))?", self.file):
            table.fail("file", 'should be what follows the call in its name, such as "_FT.log" or ".adi"')

    @property
    def takes_grids(self) -> bool:
        return self.sends.startswith("grid")


def _mode_groups(score: Table, key: str, known: Known) -> dict[str, str]:
    table, modes = score.table(key), _mode_names(known)
    groups = {mode: group for group in table for mode in table.words(group, choices=modes)}
    if groups and (left_out := [mode for mode in modes if mode not in groups]):
        score.fail(key, f"leaves out {left_out[0]}")
    return groups


class Scoring(Keys, frozen=True, kw_only=True):
    mode_groups: Annotated[Mapping[str, str], Key(read=_mode_groups)] = {}
    best_hours: int = 0
    each_location: bool = False
    entry_per_mode: bool = False
    entered_mode_only: bool = False


class OperatingLimits(Keys, frozen=True, kw_only=True):
    single_op_hours: float = 0
    off_time_minutes: Annotated[
        int,
        Key(read=lambda table, key, _: table.whole(key, None if table.number("single_op_hours", 0) else 0)),
    ] = 0
    later_qsos_score: bool = True
    operator_change_minutes: int = 0
    mixed_needs_two_modes: bool = False
    transmitters: int = 0  # at a time, whatever the category; 0 leaves it to the category


class HeaderLine(Keys, frozen=True, kw_only=True):
    line: str
    when: EntryCondition = EntryCondition()

    def check(self, table: Table) -> None:
        if not re.fullmatch("[A-Z][-A-Z0-9]+: .+", self.line) or re.match(
            "(X-)?QSO:|(START|END)-OF", self.line
        ):
            table.fail("line", 'should be a header line, such as "LOCATION: {state}"')
        if re.search("[{}]", HEADER_VALUE.sub("", self.line)):
            table.fail("line", "has a { or a } without its fellow")
        for name in HEADER_VALUE.findall(self.line):
            if name.lower() not in HEADER_VALUES:
                table.fail("line", f"has {{{name}}}, which is unknown; {did_you_mean(name, HEADER_VALUES)}")


def _widths(table: Table, key: str, known: Known) -> dict[str, int]:
    widths = table.table(key)
    return {part: widths.whole(part, _WIDTHS[part], most=30) for part in ("call", *known["exchange"])}


class CabrilloRules(Keys, frozen=True, kw_only=True):
    contest: Annotated[str, _CODES]
    other_names: tuple[str, ...] = ()
    widths: Annotated[Mapping[str, int], Key(read=_widths)]
    sent: Annotated[tuple[str, ...] | None, Key(choices=lambda known: known["exchange"])] = None
    digital_as_cw: bool = False
    digital_as: Annotated[str, Key(choices=("RY", "DG"))] = ""
    drop_suffixes: Annotated[Words, SUFFIXES] = frozenset()
    county_in_file_name: bool = False
    bare_file_name: bool = False
    affiliations: int = 0
    awards: Annotated[tuple[str, ...], _CODES] = ()
    awards_tag: Annotated[str, Key(choices=("SOAPBOX", "CATEGORY-OVERLAY"))] = "SOAPBOX"
    header: tuple[HeaderLine, ...] = ()


class AdifRules(Keys, frozen=True, kw_only=True):
    contest: str = ""


class SummaryRules(Keys, frozen=True, kw_only=True):
    required: bool = False
    declaration: str = ""


class Spotting(Keys, frozen=True, kw_only=True):
    """A rule is empty where the sponsor is silent."""

    read: Annotated[str, Key(choices=("yes", "assisted", "multi-op"))] = ""
    assisted_class: bool = True
    self_spot: Annotated[str, Key(choices=("yes", "no"))] = ""
    self_spot_when: EntryCondition | None = None
    aprs: Annotated[str, Key(choices=("yes", "position", "no"))] = ""
    aprs_when: EntryCondition | None = None
    keyword: Annotated[str, Key(clean=code, form=("([A-Z0-9]{3,8})?", '"XYQP", in 3 to 8 characters'))] = ""

    def check(self, table: Table) -> None:
        if self.self_spot_when and self.self_spot != "yes":
            table.fail("self_spot_when", 'says who may, so it needs self_spot = "yes"')
        if self.aprs_when and self.aprs not in ("yes", "position"):
            table.fail("aprs_when", 'says who may, so it needs aprs = "yes" or "position"')
        if self.read == "assisted" and not self.assisted_class:
            table.fail("assisted_class", 'cannot be false where read = "assisted"')

    @property
    def is_silent(self) -> bool:
        return not (self.read or self.self_spot or self.aprs)


class About(Keys, frozen=True, kw_only=True):
    """For the operator to read. None of it is scored."""

    source: str = ""
    entry: str = ""
    readings: tuple[str, ...] = ()
    not_modelled: tuple[str, ...] = ()
    second_hand: tuple[str, ...] = ()

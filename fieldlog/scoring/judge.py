"""What one row of a log is worth by itself, before dupes and totals."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from fieldlog.model.band import BANDS
from fieldlog.model.callsign import resembles_call, split_call
from fieldlog.model.entry import ContestEntry
from fieldlog.model.qso import RELAYS, Qso, split_locations
from fieldlog.scoring.bonuses import QsoBonus, Worked, scope_of
from fieldlog.scoring.conditions import (
    AWAY,
    COUNTY,
    DX,
    INSIDE,
    OUTSIDE,
    EntryFacts,
    QsoFacts,
    Words,
    call_among,
    modes_meant,
)
from fieldlog.scoring.dxcc import entity_of, operating_prefix
from fieldlog.scoring.places import Place
from fieldlog.scoring.rules import Rules
from fieldlog.scoring.sections import region_of

# An FM signal within this of a barred channel is on it; the next channel is 15 kHz away.
_CHANNEL_HZ = 7_000
# What a rule file calls each kind of multiplier.
PLURALS = {"county": "counties", "state": "states", "province": "provinces", "section": "sections"}
PLURALS |= {"grid": "grids", "dx": "dxcc", "sea": "itu_regions"}
A_GRID = "a grid"  # in a dupe key, where a party takes grids as well as its own locations
NO_SENT_LOCATION = "no location was sent"


class Multiplier(NamedTuple):
    kind: str
    code: str
    label: str
    scope: str = ""  # the band or mode that it counts on
    value: int = 1


class Fault(NamedTuple):
    reason: str
    claimed: bool = True  # false where the sponsor should not see it as a QSO at all
    elsewhere: bool = False  # it belongs to another of the log's contests
    past_the_line: bool = False  # as a line of its own in a file, it would seem to count


@dataclass(slots=True)
class Credit:
    sent: Place | None
    mode: str
    dupe_key: tuple[object, ...]
    points: int
    multipliers: list[Multiplier]
    marks: list[tuple[str, Hashable]]  # toward each bonus


def is_barred(rules: Rules, hz: int) -> bool:
    return any(abs(hz - barred) < _CHANNEL_HZ for barred in rules.barred_hz)


def station_key(rules: Rules, call: str) -> str:
    """The same for every way of signing one station."""
    parts = split_call(call)
    return f"{parts.home}/R" if rules.is_vhf and parts.rover else parts.home


class Judge:
    def __init__(self, rules: Rules, entry: ContestEntry) -> None:
        self.rules, self.entry, self.station = rules, entry, rules.station_for(entry.station)
        self.bonuses = [bonus for bonus in rules.bonuses_for(entry) if isinstance(bonus, QsoBonus)]
        self._places = rules.places
        self._colleges = {split_call(call).home for call in entry.colleges}
        self._has_conditions = bool(self.bonuses or rules.barred or rules.points.exceptions)
        self._keeps_other_counties = rules.other_codes_are == "counties"
        only = entry.mode in ("cw", "phone", "digital") and rules.score.entered_mode_only
        only = only or (entry.mode in ("cw", "phone") and rules.score.entry_per_mode)
        entered = {rules.modes.get(mode) for mode in modes_meant([entry.mode])}
        self._entered = {mode for mode, name in rules.modes.items() if not only or name in entered}
        sections = rules.multipliers.sections if rules.multipliers else {}
        self._section_of = {code: section for section, codes in sections.items() for code in codes}

    def out_of_bounds(self, row: Qso) -> Fault | None:
        """What bars a QSO whoever it is with."""
        rules = self.rules
        if row.band not in rules.bands:
            return Fault(f"{row.band or 'that frequency'} is not a band in this contest", claimed=False)
        if row.mode not in rules.modes:
            return Fault(f"{row.mode_name} is not a mode in this contest", claimed=False)
        if row.mode not in self._entered:
            return Fault(f"{row.mode_name} is not this entry's mode", claimed=False)
        if rules.barred_hz and is_barred(rules, row.hz):
            return Fault(f"{row.hz / 1e6:g} MHz is barred", claimed=False)
        if row.satellite and not rules.takes_satellites:
            return Fault("satellite QSOs do not count", claimed=False)
        if row.propagation in RELAYS and not self._allows_repeater(row):
            return Fault(f"QSOs through {RELAYS[row.propagation]} do not count", claimed=False)
        return None

    def _allows_repeater(self, row: Qso) -> bool:
        inside = {row.sent.location, row.received.location} <= self._places.counties.keys()
        on_vhf = bool(BANDS[row.band].designator)
        return self.rules.repeaters_inside and row.propagation == "RPT" and inside and on_vhf

    def belongs_elsewhere(self, row: Qso) -> Fault | None:
        """Whether it is no business of this sponsor's, and is another's."""
        if not (self.rules.partners and self.rules.states):
            return None
        sides = (self._places.county_of(side.location) for side in (row.sent, row.received))
        states = {area.state for area in sides if area}
        if (
            self.rules.outside_works == "anyone"
            or states & set(self.rules.states)
            or self._is_in_a_home_grid(row)
        ):
            return None
        if any(not other.states or states & set(other.states) for other in self.rules.partners):
            return Fault(f"neither station is in {self._places.state_name}", claimed=False, elsewhere=True)
        return None

    def judge(self, row: Qso, contact: Qso) -> Credit | Fault:
        rules, places = self.rules, self._places
        if fault := self.out_of_bounds(row):
            return fault
        if not resembles_call(row.call):
            return Fault("the call is not a call sign")
        sent = received = None
        if places.scores_own_location:
            sent = self.place_of(self.entry.call, row.sent.location, row)
            if not sent or (sent.kind == "grid" and not rules.is_vhf):
                location = row.sent.location
                return Fault(f"sent {places.complaint(location)}" if location else NO_SENT_LOCATION)
        for part in rules.exchange:
            if not row.received.get(part) and not (part == "rst" and rules.report_optional):
                return Fault(f"no {rules.part_name(part)} was received")
        if "serial" in rules.exchange and not row.received.serial.isdigit():
            return Fault(f"{row.received.serial} is not a serial number")
        if places.in_exchange:
            received = self.place_of(row.call, row.received.location, row)
            received = received or (Place("unknown", "", "") if rules.unknown_locations_score else None)
            if not received:
                return Fault(places.complaint(row.received.location))
        if row is not contact and (fault := self._beyond_the_line(row, contact, sent, received)):
            return fault
        if rules.states and sent and received and (fault := self._wrong_places(row, sent, received)):
            return fault
        mode = rules.modes[row.mode]
        facts = self._facts(row, sent, received) if self._has_conditions else None
        for barred in rules.barred:
            if facts and barred.when.fits(facts) and not (barred.unless and barred.unless.fits(facts)):
                return Fault(barred.why, claimed=False)
        points = self._points(row, mode, received, facts)
        worked = facts and Worked(facts, mode, received.code if received else "", points)
        return Credit(
            sent,
            mode,
            (
                self.slot(row, sent),
                self._whereabouts(row, received) if "location" in rules.once_per else None,
            ),
            points,
            list(self._multipliers(row, mode, sent, received)),
            [(each.id, mark) for each in self.bonuses if worked and (mark := each.mark(worked)) is not None],
        )

    def place_of(self, call: str, location: str, row: Qso) -> Place | None:
        ft8 = self.rules.ft8
        in_sections = ft8 and ft8.classes and row.mode in ft8.modes
        return self._places.resolve(call, region_of(location) if in_sections else location)

    def slot(self, row: Qso, sent: Place | None) -> tuple[object, ...]:
        """All that makes a dupe, except where the other station is."""
        once_per = self.rules.once_per
        return (
            station_key(self.rules, row.call),
            "band" in once_per and row.band,
            "mode" in once_per and self.rules.modes.get(row.mode),
            "hour" in once_per and (row.time.date(), row.time.hour),
            "location" in once_per and sent and ((self._keeps_other_counties and sent.via) or sent.code),
        )

    def entry_at(self, location: str) -> EntryFacts:
        entry, ours = self.entry, self._true_of(self._places.resolve(self.entry.call, location))
        return EntryFacts(self.station.id, entry.power, entry.category, entry.mode, ours)

    def _whereabouts(self, row: Qso, place: Place | None) -> tuple[str, str] | None:
        if place and place.kind == "grid" and not self.rules.is_vhf:
            return A_GRID, place.code if self._places.signs_away(row.call) else ""
        return (place.kind, (self._keeps_other_counties and place.via) or place.code) if place else None

    def _beyond_the_line(
        self, row: Qso, contact: Qso, sent: Place | None, received: Place | None
    ) -> Fault | None:
        for place, own, whole in ((sent, row.sent, contact.sent), (received, row.received, contact.received)):
            if "/" not in whole.location:
                continue
            if not (place and (place.kind == "county" or place.via)):
                return Fault("only counties can share a line", claimed=False)
            codes = split_locations(whole.location)
            so_far = [
                code for code in codes[: codes.index(own.location) + 1] if code in self._places.counties
            ]
            station = self.station.id if own is row.sent else None
            if place.kind == "county" and (why := self.rules.line_limit(station, "/".join(so_far))):
                return Fault(why, claimed=False, past_the_line=True)
        return None

    def _wrong_places(self, row: Qso, sent: Place, received: Place) -> Fault | None:
        ft8 = self.rules.ft8
        if ft8 and received.kind == "grid" and row.mode not in ft8.modes:
            return Fault(f"a grid is no location on {row.mode}")
        if ft8 and received.kind != "grid" and ft8.sends == "grid" and row.mode in ft8.modes:
            return Fault(f"{row.mode} needs a grid")
        one_is_inside = sent.kind == "county" or received.kind in ("county", "unknown")
        if one_is_inside or self.rules.outside_works == "anyone" or self._is_in_a_home_grid(row):
            return None
        where = "any of the log's parties" if self.rules.partners else self._places.state_name
        return Fault(f"neither station is in {where}")

    def _is_in_a_home_grid(self, row: Qso) -> bool:
        """A state that is also a DXCC entity shows in its calls."""
        ft8, place = self.rules.ft8, self._places.resolve(row.call, row.received.location)
        if not (ft8 and place and place.kind == "grid"):
            return False
        entity = entity_of(row.call)
        return place.code in ft8.home_grids or bool(entity and entity.name == self._places.state_name)

    def _true_of(self, place: Place | None) -> Words:
        if not place or place.kind != "county":
            is_dx = place and place.kind in ("dx", "sea")
            return frozenset({OUTSIDE, DX if is_dx else place.code if place else ""})
        code = self._places.counties[place.code].code
        at_home = place.code == self.entry.home_county
        return frozenset({INSIDE, code} if at_home else {INSIDE, code, AWAY})

    def _facts(self, row: Qso, sent: Place | None, received: Place | None) -> QsoFacts:
        entry, grid = self.entry, row.grid.upper()
        suffix = "".join(split_call(row.call).suffixes[-1:])
        return QsoFacts(
            *(self.station.id, entry.power, entry.category, entry.mode),
            ours=self._true_of(sent) | {grid[:4], grid[:6]},
            qso=row,
            theirs=self._true_of(received),
            signs=COUNTY if self._places.county_of(suffix) else suffix,
        )

    def _points(self, row: Qso, mode: str, received: Place | None, facts: QsoFacts | None) -> int:
        points = self.rules.points
        if points.by_call_area:
            areas = {self._call_area(row.call), self._call_area(self.entry.call)}
            both_dx, same = areas == {None}, len(areas) == 1
            worth = points.by_call_area[
                "both_dx" if both_dx else "one_dx" if None in areas else "same" if same else "other"
            ]
        else:
            worth = points.by_mode[mode] if points.by_mode else points.by_band[row.band]
            worth *= points.dx_times if received and received.kind in ("dx", "sea") else 1
        for exception in points.exceptions:
            if facts and exception.when.fits(facts):
                worth = (worth if exception.worth is None else exception.worth) * exception.times
        return worth

    def _call_area(self, call: str) -> str | None:
        prefix = operating_prefix(call)
        return next((a for a, starts in self.rules.call_areas.items() if prefix.startswith(starts)), None)

    def _multipliers(
        self, row: Qso, mode: str, sent: Place | None, place: Place | None
    ) -> Iterator[Multiplier]:
        rules = self.rules.multipliers
        if not rules:
            return
        outside = bool(self.rules.states and sent and sent.kind != "county")
        counted, scope = rules.kinds(outside), scope_of(rules.scope(outside), row.band, mode)
        if place:
            yield from self._given_by(place, counted, scope, outside)
        if rules.calls and (call := call_among(row.call, rules.calls)):
            yield Multiplier("call", call, call, scope)
        if rules.college_value and (home := split_call(row.call).home) in self._colleges:
            yield Multiplier("college", home, "college", scope, rules.college_value)
        if self.station.rover and sent:
            yield Multiplier("activated", sent.code, f"from {sent.code}")

    def _given_by(self, place: Place, counted: Words, scope: str, outside: bool) -> Iterator[Multiplier]:
        assert self.rules.multipliers
        kind, same_as = place.kind, self.rules.multipliers.same_as
        if kind in ("dx", "sea"):
            if place.code and PLURALS[kind] in counted:
                yield Multiplier(kind, place.code, place.name, scope)
            elif "dx" in counted:
                yield Multiplier("dx", DX, DX, scope)
        elif place.code and (PLURALS[kind] in counted or (kind == "state" and "other states" in counted)):
            code = same_as.get(place.code, place.code)
            yield Multiplier("home grid" if kind == "grid" and outside else kind, code, code, scope)
        if kind == "county":
            area = self._places.counties[place.code]
            if "states" in counted:
                yield Multiplier("state", area.state, area.state, scope)
            if "sections" in counted and (section := self._section_of.get(area.code)):
                yield Multiplier("section", section, section, scope)

"""What one row of a log is worth by itself, before dupes and totals."""

from dataclasses import dataclass
from typing import NamedTuple

from fieldlog.model.callsign import resembles_call, split_call
from fieldlog.model.entry import ContestEntry
from fieldlog.model.qso import Qso
from fieldlog.scoring.dxcc import operating_prefix
from fieldlog.scoring.places import Place
from fieldlog.scoring.rules import Rules

# An FM signal within this of a barred channel is on it; the next channel is 15 kHz away.
_CHANNEL_HZ = 7_000
_PLURALS = {"county": "counties", "state": "states", "province": "provinces", "grid": "grids"}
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


@dataclass(slots=True)
class Credit:
    sent: Place | None
    mode: str
    dupe_key: tuple[object, ...]
    points: int
    multipliers: list[Multiplier]


def is_barred(rules: Rules, hz: int) -> bool:
    return any(abs(hz - barred) < _CHANNEL_HZ for barred in rules.barred_hz)


def station_key(rules: Rules, call: str) -> str:
    """The same for every way of signing one station."""
    parts = split_call(call)
    return f"{parts.home}/R" if rules.is_vhf and parts.rover else parts.home


class Judge:
    def __init__(self, rules: Rules, entry: ContestEntry) -> None:
        self._rules = rules
        self._entry = entry
        self._station = rules.station_for(entry.station)
        self._colleges = {split_call(call).home for call in entry.colleges}
        self._satellites = any(bonus.kind == "satellite" for bonus in rules.bonuses)
        self._only_mode = entry.mode if rules.entry_per_mode and entry.mode in ("cw", "phone") else ""

    def out_of_bounds(self, row: Qso) -> Fault | None:
        """What bars a QSO whoever it is with."""
        rules = self._rules
        if row.band not in rules.bands:
            return Fault(f"{row.band or 'that frequency'} is not a band in this contest", claimed=False)
        if row.mode not in rules.modes:
            return Fault(f"{row.mode} is not a mode in this contest", claimed=False)
        if self._only_mode and row.mode.kind != self._only_mode:
            return Fault(f"{row.mode} is not this entry's mode", claimed=False)
        if rules.barred_hz and is_barred(rules, row.hz):
            return Fault(f"{row.hz / 1e6:g} MHz is barred", claimed=False)
        if row.satellite and not self._satellites:
            return Fault("satellite QSOs do not count", claimed=False)
        return None

    def judge(self, row: Qso, contact: Qso) -> Credit | Fault:
        rules, places = self._rules, self._rules.places
        if fault := self.out_of_bounds(row):
            return fault
        if not resembles_call(row.call):
            return Fault("the call is not a call sign")
        sent = received = None
        if places.scores_own_location:
            sent = places.resolve(self._entry.call, row.sent.location)
            if not sent:
                location = row.sent.location
                return Fault(f"sent {places.complaint(location)}" if location else NO_SENT_LOCATION)
        for part in rules.exchange:
            if not row.received.get(part):
                return Fault(f"no {rules.part_name(part)} was received")
        if "serial" in rules.exchange and not row.received.serial.isdigit():
            return Fault(f"{row.received.serial} is not a serial number")
        if rules.places.in_exchange:
            received = places.resolve(row.call, row.received.location)
            if not received:
                return Fault(places.complaint(row.received.location))
        if row is not contact:
            for place, whole in ((sent, contact.sent.location), (received, contact.received.location)):
                if "/" in whole and not (place and place.kind == "county"):
                    return Fault("only counties can share a line", claimed=False)
        if places.state and sent and received and "county" not in (sent.kind, received.kind):
            return Fault(f"neither station is in {places.state_name}")
        mode = rules.modes[row.mode]
        return Credit(
            sent,
            mode,
            (self.slot(row, sent), received if "location" in rules.once_per else None),
            self._points(row, mode, received),
            self._multipliers(row, mode, sent, received),
        )

    def slot(self, row: Qso, sent: Place | None) -> tuple[object, ...]:
        """All that makes a dupe, except where the other station is."""
        once_per = self._rules.once_per
        return (
            station_key(self._rules, row.call),
            "band" in once_per and row.band,
            "mode" in once_per and self._rules.modes.get(row.mode),
            "hour" in once_per and (row.time.date(), row.time.hour),
            "location" in once_per and sent and sent.code,
        )

    def _points(self, row: Qso, mode: str, received: Place | None) -> int:
        points = self._rules.points
        if points.by_call_area:
            areas = {self._call_area(row.call), self._call_area(self._entry.call)}
            both_dx, same = areas == {None}, len(areas) == 1
            return points.by_call_area[
                "both_dx" if both_dx else "one_dx" if None in areas else "same" if same else "other"
            ]
        base = points.by_mode[mode] if points.by_mode else points.by_band[row.band]
        return base * points.dx_times if received and received.kind in ("dx", "sea") else base

    def _call_area(self, call: str) -> str | None:
        prefix = operating_prefix(call)
        return next(
            (a for a, starts in self._rules.points.call_areas.items() if prefix.startswith(starts)), None
        )

    def _multipliers(self, row: Qso, mode: str, sent: Place | None, place: Place | None) -> list[Multiplier]:
        rules = self._rules.multipliers
        if not rules:
            return []
        state = self._rules.places.state
        counted = rules.outside if state and sent and sent.kind != "county" else rules.inside
        scope = mode if rules.per == "mode" else row.band if rules.per == "band" else ""
        found = []
        if place:
            if _PLURALS.get(place.kind) in counted:
                code = rules.same_as.get(place.code, place.code)
                found.append(Multiplier(place.kind, code, code, scope))
            elif place.code and {"dx": "dxcc", "sea": "itu_regions"}.get(place.kind) in counted:
                found.append(Multiplier(place.kind, place.code, place.name, scope))
            elif place.kind in ("dx", "sea") and "dx" in counted:
                found.append(Multiplier("dx", "DX", "DX", scope))
            if place.kind == "county" and "states" in counted:
                found.append(Multiplier("state", state, state, scope))
        if rules.college_value and (home := split_call(row.call).home) in self._colleges:
            found.append(Multiplier("college", home, "college", scope, rules.college_value))
        if self._station.rover and sent:
            found.append(Multiplier("activated", sent.code, f"from {sent.code}"))
        return found

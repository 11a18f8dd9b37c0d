"""What is known about a call: from this log, earlier logs, call history and the partial-call list."""

import re
import string
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path

from fieldlog.formats.call_lists import read_call_history, read_partial_calls
from fieldlog.model.band import BANDS
from fieldlog.model.callsign import split_call
from fieldlog.model.errors import FieldlogError
from fieldlog.model.folders import config_folder
from fieldlog.model.qso import Exchange, Qso
from fieldlog.scoring.exchange import standard_location
from fieldlog.scoring.judge import station_key
from fieldlog.scoring.rules import Rules
from fieldlog.station.logbook.call_index import CallIndex
from fieldlog.store import file as log_file

_DEBIAN_PARTIALS = Path("/usr/share/hamradio-files/MASTER.SCP")
_CHARACTERS = string.ascii_uppercase + string.digits
_DISTRICT = re.compile("[A-Z0-9]{0,2}[0-9][A-Z]?")
_EARLIER_LOGS = 10
Facts = dict[str, str]
_ABOVE_HF = frozenset(name for name, band in BANDS.items() if band.designator)


@dataclass(slots=True)
class CallHistory:
    """All that comes from outside this log."""

    partials: str = "\n"  # every call between newlines
    calls: set[str] = field(default_factory=set)
    earlier: str = "\n"
    facts: dict[str, dict[str, Facts]] = field(default_factory=dict)  # by home call, then by call as signed
    bands: dict[str, set[str]] = field(default_factory=dict)  # that each home call has been worked on
    problems: list[str] = field(default_factory=list)


def load_call_history(logs: Iterable[Path], partials_path: str, history_path: str) -> CallHistory:
    """Slow, so it runs on a thread of its own."""
    memory = CallHistory()
    found = (path for path in (config_folder() / "MASTER.SCP", _DEBIAN_PARTIALS) if path.exists())
    try:
        if path := Path(partials_path).expanduser() if partials_path else next(found, None):
            memory.partials = read_partial_calls(path)
    except FieldlogError as error:
        memory.problems.append(str(error))
    try:
        history = read_call_history(Path(history_path).expanduser()) if history_path else {}
    except FieldlogError as error:
        history = {}
        memory.problems.append(str(error))
    for call, facts in history.items():
        memory.facts.setdefault(split_call(call).home, {})[call] = facts
    for path in reversed(list(islice(logs, _EARLIER_LOGS))):
        try:
            log = log_file.read(path)[0]
            qsos, places = log.qsos, log.rules(False, lambda _: None).places
        except FieldlogError:
            continue
        for qso in qsos:
            said = {"name": qso.received.name, "exchange": qso.received.location}
            signs = memory.facts.setdefault(split_call(qso.call).home, {})
            facts = signs[qso.call] = signs.pop(qso.call, {})  # the latest comes last
            facts.update({key: value for key, value in said.items() if value})
            if qso.received.location:
                area = places.county_of(qso.received.location.split("/")[0])
                facts["county"] = f"{area.state} {area.name}" if area else ""
            if qso.band in _ABOVE_HF:
                memory.bands.setdefault(split_call(qso.call).home, set()).add(qso.band)
    memory.earlier = "\n" + "".join(f"{next(reversed(signs))}\n" for signs in memory.facts.values())
    for calls in (memory.partials, memory.earlier):
        for start in range(0, len(calls), 20_000):  # in pieces, so that the keyboard gets its turns
            memory.calls.update(calls[start : start + 20_020].split("\n")[1:-1])
    return memory


@dataclass(frozen=True, slots=True)
class Caller:
    qsos: list[Qso]  # in this log
    known: Exchange  # safe to fill in
    moving: bool
    last_location: str
    signs_rover: bool  # known as a rover, but typed without /R


class Callers:
    def __init__(self, rules: Rules, worked: CallIndex) -> None:
        self.memory = CallHistory()
        self._rules, self._worked = rules, worked

    def about(self, call: str) -> Caller:
        rules, parts = self._rules, split_call(call)
        under_any_sign = self._worked.qsos_with(parts.home)
        qsos = [qso for qso in under_any_sign if station_key(rules, qso.call) == station_key(rules, call)]
        known_as, facts = self.memory.facts.get(parts.home, {}), self._facts(call)
        remembered = [call] if call in known_as else [*known_as][-1:]
        signs = [split_call(each) for each in (call, *remembered, *(q.call for q in under_any_sign))]
        places = [
            qso.received.location
            for qso in qsos
            if rules.places.resolve(call, qso.received.location.split("/")[0])
            and not rules.places.stands_in(qso.received.location)
            and _district(qso.call) == _district(call)
        ]
        last = places[-1] if places else self._remembered_place(call, facts)
        # A mobile in a far state stays in it. It is counties and grids that change.
        fine_grained = rules.places.is_small(last.split("/")[0])
        signed_county = rules.places.county_suffix(call)
        is_mobile = "moving" in facts or any(
            sign.moving or set(sign.suffixes) & rules.places.counties.keys() for sign in signs
        )
        moving = fine_grained and (is_mobile or len(set(map(rules.places.area_of, places))) > 1)
        # Where it was on another day says nothing of where it has driven to.
        is_stale = not places and (is_mobile or parts.at_sea_or_aloft)
        names = (
            *(qso.received.name for qso in reversed(under_any_sign)),
            *(each.get("name") for each in (facts, *reversed(known_as.values()))),
        )
        name = next(filter(None, names), "")
        location = (
            signed_county or ("" if moving or is_stale else last) or rules.places.usual_dx_location(call)
        )
        known = {"name": "".join(name.split()[:1]), "location": location}
        return Caller(
            qsos,
            Exchange(**{part: value for part, value in known.items() if part in rules.exchange}),
            moving,
            last,
            signs_rover=rules.is_vhf and not parts.rover and any(sign.rover for sign in signs),
        )

    def bands_of(self, call: str) -> set[str]:
        """Those that it is known to have, however it was signing."""
        home = split_call(call).home
        return {qso.band for qso in self._worked.qsos_with(home)} | self.memory.bands.get(home, set())

    def exact_grid(self, call: str, grid: str) -> str:
        """Six characters for four, where a station that stays put has given them before."""
        if len(grid) > 4 or (caller := self.about(call)).moving:
            return grid
        facts = self._facts(call)
        given = (qso.received.location for qso in reversed(caller.qsos))
        grids = map(
            self._rules.places.grid_in,
            chain(given, (facts.get(key, "").upper() for key in ("exchange", "grid"))),
        )
        return next((each for each in grids if len(each) > 4 and each.startswith(grid)), grid)

    def _facts(self, call: str) -> Facts:
        """Those of the exact call, or else the latest of any that was signed from the same district."""
        known_as = self.memory.facts.get(split_call(call).home, {})
        alike = (facts for sign, facts in reversed(known_as.items()) if _district(sign) == _district(call))
        return known_as[call] if call in known_as else next(alike, {})

    def _remembered_place(self, call: str, facts: Mapping[str, str]) -> str:
        places = self._rules.places
        if places.usual_dx_location(call):
            return ""
        said = [facts.get(key, "") for key in ("exchange", "grid", "state", "section")]
        state, _, county = facts.get("county", "").partition(" ")
        area = places.county_of(said[0].split("/")[0])
        if county and not (area and area.state == state):  # another party's ADA is not this one's
            said[0] = places.county_named(state, county) or state
        codes = (standard_location(places, call, text) for text in said if text)
        return next((code for code in codes if places.resolve(call, code) and not places.stands_in(code)), "")

    def matches(self, typed: str, most: int) -> list[tuple[str, bool]]:
        """Calls that contain the text, then those one character off; each with whether it is in this log."""
        if len(typed) < 3:
            return []
        memory, near = self.memory, _one_off(typed[:15]) if len(typed) > 3 else []
        in_log = [
            *islice(_containing(self._worked.calls, typed), most),
            *(c for c in near if self._worked.qsos_with(c)),
        ]
        others = chain(
            _containing(memory.earlier, typed),
            [typed] if typed in memory.calls else [],
            _containing(memory.partials, typed),
            (call for call in near if call in memory.calls),
        )
        calls = dict.fromkeys([*in_log, *islice(others, 2 * most)])
        return [(call, call in in_log) for call in islice(calls, most)]


def _district(call: str) -> tuple[str, ...]:
    """KH6 of KH6/K1AAA, or 7 of K1AAA/7. At home it has none."""
    parts = split_call(call)
    return tuple(filter(None, (parts.prefix, *filter(_DISTRICT.fullmatch, parts.suffixes))))


def _containing(calls: str, text: str) -> Iterator[str]:
    at = 0
    while (at := calls.find(text, at)) >= 0:
        start, at = calls.rfind("\n", 0, at) + 1, calls.find("\n", at)
        yield calls[start:at]


def _one_off(call: str) -> list[str]:
    cuts = [(call[:at], call[at:]) for at in range(len(call) + 1)]
    changed = [head + c + tail[1:] for head, tail in cuts if tail for c in _CHARACTERS if c != tail[0]]
    swapped = [head + tail[1] + tail[0] + tail[2:] for head, tail in cuts if tail[1:] and tail[0] != tail[1]]
    dropped = [head + tail[1:] for head, tail in cuts if tail]
    return [
        *changed,
        *swapped,
        *dropped,
        *(head + c + tail for head, tail in cuts[1:-1] for c in _CHARACTERS),
    ]

"""The exchanges that WSJT-X can carry, in a party that takes them in place of its own."""

import re
from bisect import bisect_right
from dataclasses import replace
from datetime import datetime
from operator import attrgetter

from fieldlog.geo.grid import is_grid
from fieldlog.model.mode import Mode
from fieldlog.model.qso import Exchange, Qso
from fieldlog.scoring.rule_tables import Ft8
from fieldlog.scoring.rules import Rules

_CLASS = re.compile("[0-9]{1,2}[A-F]")


def ft8_rules(rules: Rules, mode: Mode) -> Ft8 | None:
    """Those that hold on that mode, in any of the log's contests."""
    return next((each.ft8 for each in rules.contests if each.ft8 and mode in each.ft8.modes), None)


def from_field_day(rules: Rules, mode: Mode, words: list[str]) -> Exchange | None:
    """`1A EMA`, with the class in the report's place. The home state's classes stand for its counties."""
    ft8 = ft8_rules(rules, mode)
    if not (ft8 and ft8.classes and len(words) == 2 and _CLASS.fullmatch(words[0])):
        return None
    county = rules.places.county_of(code := ft8.classes.get(words[0], ""))
    return Exchange(rst=words[0], location=code if county and county.state == words[1] else words[1])


def as_it_went(rules: Rules, qso: Qso) -> Qso:
    """For the sponsor's file: with the grid or section that went on the air in place of a county."""
    ft8 = ft8_rules(rules, qso.mode)
    if ft8 and ft8.sends == "grid" and qso.grid and rules.places.stands_in(qso.received.location):
        return replace(qso, sent=replace(qso.sent, location=qso.grid[:4].upper()))
    if ft8 and ft8.classes:
        return replace(qso, sent=_with_section(rules, qso.sent), received=_with_section(rules, qso.received))
    return qso


def _with_section(rules: Rules, exchange: Exchange) -> Exchange:
    county = rules.places.county_of(exchange.location)
    return replace(exchange, location=county.state) if county and _CLASS.fullmatch(exchange.rst) else exchange


def goes_in_its_own_file(rules: Rules, qso: Qso) -> bool:
    """A file's DG may be any data mode, so only its exchange can tell."""
    ft8 = ft8_rules(rules, qso.mode)
    has_its_exchange = is_grid(qso.received.location) or bool(_CLASS.fullmatch(qso.received.rst))
    return bool(ft8 and ft8.file) and (qso.mode is not Mode.DIGI or has_its_exchange)


def with_own_locations(rules: Rules, qsos: list[Qso], others: list[Qso], otherwise: str) -> list[Qso]:
    """WSJT-X's own log has no county, so each of its QSOs is given that of the last other one before it."""
    if not any(ft8_rules(rules, qso.mode) and not qso.sent.location for qso in qsos):
        return qsos
    placed = sorted((qso for qso in (*qsos, *others) if qso.sent.location), key=attrgetter("time"))

    def location_at(time: datetime) -> str:
        at = max(0, bisect_right(placed, time, key=attrgetter("time")) - 1)
        return placed[at].sent.location if placed else otherwise

    return [
        replace(qso, sent=replace(qso.sent, location=location_at(qso.time)))
        if rules.places.stands_in(qso.received.location) and not qso.sent.location
        else qso
        for qso in qsos
    ]

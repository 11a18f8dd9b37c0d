"""What the QSO in hand amounts to: the record that Enter would log, and what is doubtful about it."""

import re
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import partial

from fieldlog.formats.dates import is_past_midnight, parse_moment
from fieldlog.model.band import band_rank
from fieldlog.model.callsign import is_call
from fieldlog.model.qso import UNCONFIRMED, Exchange, Qso, split_locations
from fieldlog.model.text import code
from fieldlog.scoring.rules import Rules
from fieldlog.station.entry import holds
from fieldlog.station.entry.calls import are_alike, is_call_word
from fieldlog.station.entry.command_words import HIGHEST_SERIAL, TAKE_A_CALL
from fieldlog.station.entry.fields import Fields
from fieldlog.station.entry.state import InHand, Situation
from fieldlog.station.entry.their_exchange import read_theirs

_DAY, _OUT_OF_ORDER = timedelta(days=1), timedelta(hours=1)
_NO_REPORT = re.compile("[1-4][0-9]")  # as 43 is, for 432
TWO_CALLS = re.compile("[A-Z][0-9][A-Z]{2,}[0-9][A-Z]")


@dataclass(frozen=True, slots=True)
class Doubt:
    text: str
    part: str = ""  # "call", or the part of the exchange to ask for
    missing: bool = False
    is_ours: bool = False  # they lack a part of our exchange


@dataclass(frozen=True, slots=True)
class Draft:
    qso: Qso
    at: float  # its time on the steady clock
    doubt: Doubt | None
    passed_over: tuple[str, ...]


def call_words(fields: Fields, rules: Rules) -> list[str]:
    """The call after OPON is not a station that is being worked."""
    if any(word in TAKE_A_CALL for word in fields.all_words):
        return []
    return [word for word in fields.words if is_call_word(word, rules)]


def draft_of(hand: InHand, now: Situation, filled_in: bool = True) -> Draft:
    fields, rules = hand.fields, now.rules
    calls = call_words(fields, rules)
    call, words = code(calls[-1]) if calls else fields.call, [w for w in fields.words if w not in calls]
    ours = holds.to_log(hand, call, now)
    if re.fullmatch("[0-9]{1,6}", written := fields.texts.get("sent", "")):
        ours = replace(ours, serial=str(int(written)))
    known = now.known(call) if call and filled_in else Exchange()
    if filled_in and (carried := hand.carrying) and are_alike(carried.call, call):
        known = replace(known, location=carried.exchange.location or known.location)
    known = replace(known, rst=ours.tuning.mode.report if "rst" in rules.exchange else "")
    # A question may go unseen for a long time. The QSO was when Enter was pressed on its exchange.
    at = hand.question.at if hand.question and hand.question.fields.words else now.steady
    time = paper_moment(fields, now) or now.paper_time or now.now - timedelta(seconds=now.steady - at)
    parts_for = partial(rules.exchange_between, ours.position.location, when=time)
    reading = read_theirs(rules, call, words, known, not fields.texts.get("name"), parts_for)
    location, number = reading.exchange.location, reading.exchange.serial
    parts, keyed, sent = parts_for(location), hand.progress.parts_keyed, now.exchange(ours)
    unsent = [rules.part_name(part) for part in parts if keyed and part not in keyed and part != "rst"]
    shared = [each for each in split_locations(location) if rules.places.rivals_of(call, each)]
    too_high = number.isdecimal() and int(number) > HIGHEST_SERIAL  # a frequency, or run into the report
    joined, overheard = TWO_CALLS.search(call), hand.overheard[0] if hand.overheard else sent
    suspicions = (
        (too_high, "number"),
        (joined, "call"),
        (unsent, f"sent the {' and '.join(unsent)}?"),
        (shared, f"which {'/'.join(shared)}?"),
        (
            now.satellite is not None and band_rank(ours.tuning.band) < band_rank("10m"),
            f"by satellite, on {ours.tuning.band}?",
        ),
        (hand.skipped_command, f"on {hand.skipped_command}?"),
        (differs(overheard, sent), f"had {' '.join(map(overheard.get, rules.exchange))}?"),
    )
    note = reading.note or next((UNCONFIRMED + what for arises, what in suspicions if arises), "")
    qso = Qso(
        time=time.replace(microsecond=0),
        band=ours.tuning.band,
        hz=ours.tuning.hz,
        mode=ours.tuning.mode,
        call=call,
        sent=replace(sent, **{part: "" for part in ("serial", "name") if part not in (*parts, *keyed)}),
        received=reading.exchange,
        time_source="typed" if now.paper_time else now.time_source,
        lat=ours.position.lat,
        lon=ours.position.lon,
        fips=ours.position.fips,
        seconds_before=0 if now.paper_time or hand.began is None else max(0, round(at - hand.began)),
        operator=now.operator,
        radio="" if now.paper_time else ours.tuning.radio,
        satellite=now.satellite is not None,
        satellite_name=now.satellite or "",
        note=note,
    )
    doubt = _doubt(qso, rules) or (Doubt(reading.note) if reading.left_over else None)
    if too_high and not doubt:
        doubt = Doubt(f"{number} is very high for a serial number", "serial")
    if (
        hand.carrying
        and not doubt
        and (slip := next(filter(_NO_REPORT.fullmatch, words), ""))
        and rules.is_vhf
    ):
        doubt = Doubt(f"{slip} is not a band")
    if joined and not doubt:
        doubt = Doubt(f"{call} looks like two calls", "call")
    if unsent and not doubt:
        doubt = Doubt(f"their party needs your {' and '.join(unsent)}, which F2 now sends", is_ours=True)
    return Draft(qso, at, doubt, reading.passed_over)


def differs(sent: Exchange, other: Exchange) -> bool:
    """A number or name that the QSO did not need is left out of the log, and is no difference."""
    return sent != replace(other, serial=sent.serial and other.serial, name=sent.name and other.name)


def paper_moment(fields: Fields, now: Situation) -> datetime | None:
    if not (last := now.paper_time):
        return None
    typed = parse_moment(fields.texts["time"], last.date())
    if typed and now.paper_start and max(now.paper_start, last - _OUT_OF_ORDER) <= typed - _DAY:
        return typed - _DAY  # 2358 just after 0001
    return typed + _DAY if typed and is_past_midnight(last - typed) else typed


def is_sound(qso: Qso, part: str, rules: Rules) -> bool:
    """Whether a part of their exchange is there, and makes sense."""
    places = (rules.places.resolve(qso.call, row.received.location) for row in qso.rows())
    return bool(qso.received.get(part)) and (part != "location" or all(places))


def _doubt(qso: Qso, rules: Rules) -> Doubt | None:
    if not is_call(qso.call):
        return Doubt(f"{qso.call} is not a call sign", "call")
    for part in rules.exchange_between(qso.sent.location, qso.received.location, qso.time):
        if not qso.received.get(part):
            return Doubt(f"no {rules.part_name(part)} yet", part, missing=True)
    for row in qso.rows() if rules.places.in_exchange else ():
        if not rules.places.resolve(qso.call, row.received.location):
            return Doubt(rules.places.complaint(row.received.location), "location")
        if rivals := rules.places.rivals_of(qso.call, row.received.location):
            return Doubt(rivals, "location")
    return None

"""What a sponsor would reject or reclassify."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import timedelta
from itertools import pairwise

from fieldlog.model.band import BANDS, band_label
from fieldlog.model.callsign import is_call, split_call
from fieldlog.model.qso import Qso
from fieldlog.model.text import counted
from fieldlog.scoring.activations import COUNTING
from fieldlog.scoring.check_category import category_findings
from fieldlog.scoring.claims import accepted_claims
from fieldlog.scoring.dxcc import entity_of, entity_of_prefix
from fieldlog.scoring.findings import Finding, error, info, warning
from fieldlog.scoring.ft8_exchange import goes_in_its_own_file
from fieldlog.scoring.judge import NO_SENT_LOCATION, station_key
from fieldlog.scoring.rule_tables import PowerClass
from fieldlog.scoring.score import Row, Score
from fieldlog.scoring.scorer import Scorer
from fieldlog.scoring.sections import is_section, not_a_section

_MOST_ALIKE = 20  # lines with one fault that are named one by one


def describe(qso: Qso) -> str:
    """Enough to find a QSO in the log."""
    origin = f"{qso.origin}: " if qso.origin else ""
    if qso.fault:
        return origin + repr(qso.note[:100])
    return f"{origin}{qso.time:%Y-%m-%d %H%M} {band_label(qso.band)} {qso.mode_name} {qso.call}"


def check(scorer: Scorer) -> list[Finding]:
    score = scorer.score()
    return [
        *_header(scorer, score),
        *category_findings(scorer, score),
        *_qsos(scorer),
        *_conflicts(scorer),
        *_changed_locations(scorer),
        *_serials(scorer),
        *_operating(scorer, score),
        *_rover(scorer),
        *_bonuses(scorer, score),
    ]


def too_old(scorer: Scorer) -> str:
    running, dated = scorer.score().running, (qso.time for qso in reversed(scorer.qsos) if not qso.fault)
    moment = running[0].start if running else next(dated, None)
    return scorer.rules.too_old_for(moment.year) if moment else ""


def _header(scorer: Scorer, score: Score) -> Iterator[Finding]:
    rules, entry = scorer.rules, scorer.entry
    if not score.rows:
        yield error("empty", "The log has no QSOs.")
    elif score.practice:
        yield warning("practice", "This is a practice log: no QSO is inside the contest period.")
    if stale := too_old(scorer):
        yield warning("rules", stale)
    if not is_call(entry.call):
        yield error("header", f"The entry's call, {entry.call or 'which is missing'}, is not a call sign.")
    if not entry.power and (rules.is_vhf or any(each != PowerClass() for each in rules.power.values())):
        scored = any(power.multiplier > 1 for power in rules.power.values())
        cost = "it scores x1" if scored else "the sponsor may list it as high power"
        yield (error if scored else warning)("header", f"The entry states no power category, so {cost}.")
    if "name" in rules.exchange and not entry.name and any(not qso.sent.name for qso in scorer.qsos):
        yield error("header", "The entry has no name to send in the exchange.")
    if entry.category.startswith("multi") and not (entry.operators or any(q.operator for q in scorer.qsos)):
        yield warning("header", "A multi-operator entry should list its operators.")
    if rules.summary.required and not (entry.full_name and entry.address):
        yield error("header", "The sponsor wants your name and postal address on the summary.")
    elif not (entry.full_name and entry.email):
        yield warning(
            "header", "The entry lacks your full name or e-mail address, so the sponsor cannot reach you."
        )
    if rules.is_vhf and not entry.section:
        yield warning("header", "The entry has no ARRL or RAC section for its LOCATION line.")
    elif rules.is_vhf and not is_section(entry.section):
        yield warning("header", not_a_section(entry.section))
    if rules.cabrillo.affiliations:
        if not entry.affiliations:
            yield warning("header", "The entry names no college or club as its affiliation.")
        if not entry.location and not any(qso.sent.location for qso in scorer.qsos):
            yield error("header", "The entry has no state, province or DX for its LOCATION line.")
    if rules.multipliers and rules.multipliers.college_value and not entry.colleges:
        yield warning("header", "No list of registered colleges was given, so none counts as a multiplier.")


def _qsos(scorer: Scorer) -> Iterator[Finding]:
    left_out = [row for row in scorer.rows if not (row.claimed or row.qso.fault or row.elsewhere)]
    unclaimed = Counter(row.reason for row in left_out if not goes_in_its_own_file(scorer.rules, row.qso))
    for reason, count in unclaimed.items():
        yield warning("unclaimed", f"{counted(count, 'QSO')} will go in as X-QSO: {reason}.")
    if elsewhere := sum(row.elsewhere for row in scorer.rows):
        yield info(
            "elsewhere", f"Left out, as being for the log's other contests: {counted(elsewhere, 'QSO')}."
        )
    needs_reports = "rst" in scorer.rules.exchange and not scorer.rules.report_optional
    if needs_reports and (bare := sum(not (q.sent.rst or q.fault) for q in scorer.qsos)):
        yield warning("qso", f"The report that was sent is missing from {counted(bare, 'QSO')}.")
    yield from qso_findings(scorer, scorer.rows)


def flagged_lines(scorer: Scorer) -> list[str]:
    """Each line of a file that could not be read, or lacks something, by its number."""
    rows = [row for row in scorer.rows if row.qso.origin]
    faulty = list(filter(_is_faulty, rows))
    common = {
        reason: count
        for reason, count in Counter(row.reason for row in faulty).items()
        if count > (1 if reason == NO_SENT_LOCATION else _MOST_ALIKE)
    }
    lines = [finding.message for finding in qso_findings(scorer, (r for r in rows if r.reason not in common))]
    for reason, count in common.items():
        first = next(row.qso for row in faulty if row.reason == reason)
        cure = "--location gives one for a whole file" if reason == NO_SENT_LOCATION else "`check` lists them"
        lines.append(f"{describe(first)}: {reason}, and so in {count - 1:,} more; {cure}.")
    return lines


def qso_findings(scorer: Scorer, rows: Iterable[Row]) -> list[Finding]:
    """Once for each contact, however many rows its county lines make."""
    found = []
    for row in rows:
        if _is_faulty(row):
            found.append(error("qso", f"{describe(row.qso)}: {row.reason}."))
        elif row.claimed and (doubt := _doubt(scorer, row.qso)):
            found.append(warning("qso", f"{describe(row.qso)}: {doubt}{'' if doubt.endswith('?') else '.'}"))
    return list(dict.fromkeys(found))


def _is_faulty(row: Row) -> bool:
    return bool(row.qso.fault or (row.reason and row.claimed and not row.dupe))


def _doubt(scorer: Scorer, qso: Qso) -> str:
    places, location = scorer.rules.places, qso.received.location
    if qso.is_flagged:
        return qso.note[:100]
    if not is_call(qso.call):
        return "that does not look like a call sign"
    if split_call(qso.call).home == split_call(scorer.entry.call).home:
        return "that is your own call"
    place = scorer.judge.place_of(qso.call, location, qso)
    if not place and scorer.rules.unknown_locations_score:
        return places.complaint(location)
    if place and place.kind == "sea" and not place.code:
        return "the multiplier needs its ITU region, R1, R2 or R3"
    if place and place.kind == "dx":
        usual = places.usual_dx_location(qso.call)
        if not usual and not split_call(qso.call).at_sea_or_aloft:
            return "a US or Canadian station sends its state or province, not DX"
        if usual and places.name_of(location) and entity_of_prefix(location) != entity_of(qso.call):
            return f"it sent {location}, but by its call it counts as DX"
    return ""


def _conflicts(scorer: Scorer) -> Iterator[Finding]:
    for qso in scorer.qsos:
        if qso.conflict:
            cure = "Saving it from the edit form settles that"
            edited = f'{describe(qso)} was edited in two places, and is flagged "{qso.conflict}"'
            yield warning("conflict", f"{edited}. {cure}.")


def _changed_locations(scorer: Scorer) -> Iterator[Finding]:
    """A station that does not sign as moving has one location, so another is most likely miscopied."""
    places, by_station = scorer.rules.places, dict[str, list[Qso]]()
    for row in scorer.rows:
        location = row.qso.received.location
        if (row.dupe or not row.reason) and location and not places.stands_in(location):
            by_station.setdefault(split_call(row.qso.call).home, []).append(row.qso)
    for qsos in by_station.values():
        if len({qso.received.location for qso in qsos}) < 2 or any(places.signs_away(q.call) for q in qsos):
            continue
        together: dict[object, set[object]] = {}  # counties given in one contact are one site on their line
        for qso in qsos:
            together.setdefault((qso.time, qso.band), set()).add(
                places.resolve(qso.call, qso.received.location)
            )
        sites = {frozenset(site) for site in together.values()}
        first = together[qsos[0].time, qsos[0].band]
        moved = next((qso for qso in qsos if not together[qso.time, qso.band] & first), None)
        touring = len(sites) > 2 and places.is_small(qsos[0].received.location)
        if moved and not touring:
            was, now = qsos[0].received.location, moved.received.location
            yield warning(
                "qso", f"{describe(moved)}: it sent {now}, but was {was} and does not sign as moving."
            )


def _serials(scorer: Scorer) -> Iterator[Finding]:
    if "serial" not in scorer.rules.exchange:
        return
    users: dict[int, dict[tuple[str, str], str]] = {}  # by number, the position that sent it to each station
    entered = {row.qso.id for row in scorer.rows if not row.elsewhere}
    for qso in scorer.qsos:
        if qso.sent.serial.isdecimal() and 0 < len(qso.sent.serial) < 7 and int(qso.sent.serial):
            users.setdefault(int(qso.sent.serial), {})[qso.call, qso.band] = qso.position
        elif not qso.fault and qso.id in entered:
            yield error("serial", f"{describe(qso)}: no serial number was sent.")
    gaps = [(low + 1, high - 1) for low, high in pairwise([0, *sorted(users)]) if high - low > 1]
    if gaps:
        shown = ", ".join(str(low) if low == high else f"{low}-{high}" for low, high in gaps)
        report = info if len({qso.position for qso in scorer.qsos} - {""}) > 1 else warning
        yield report("serial", f"The sent serial numbers skip {shown}.")
    repeated = {
        serial: [*contacts.values()] for serial, contacts in sorted(users.items()) if len(contacts) > 1
    }
    apart = [serial for serial, positions in repeated.items() if len(set(positions)) == len(positions)]
    if slips := [serial for serial in repeated if serial not in apart]:
        yield warning(
            "serial", f"Serial numbers sent to more than one station: {', '.join(map(str, slips))}."
        )
    if apart:
        yield info(
            "serial", f"Serial numbers sent from more than one position: {', '.join(map(str, apart))}."
        )


def operator_changes_too_soon(scorer: Scorer) -> list[tuple[Qso, Qso]]:
    """Each QSO that relieved an operator early, after the QSO that began that operator's turn."""
    minutes = scorer.rules.operating.operator_change_minutes
    if not minutes or scorer.entry.category != "multi-single":
        return []
    named = [qso for qso in scorer.qsos if qso.operator]
    turns = named[:1] + [qso for before, qso in pairwise(named) if qso.operator != before.operator]
    return [(a, b) for a, b in pairwise(turns) if b.time - a.time < timedelta(minutes=minutes)]


def _operating(scorer: Scorer, score: Score) -> Iterator[Finding]:
    limits, used = scorer.rules.operating, score.operating.minutes
    if 0 < scorer.minutes_allowed < used:
        yield error(
            "time",
            f"{used // 60} h {used % 60} min of operating is over the {limits.single_op_hours:g} h allowed.",
        )
    for began, relief in operator_changes_too_soon(scorer):
        yield error(
            "operator",
            f"{describe(relief)}: {relief.operator} took over less than {limits.operator_change_minutes} "
            f"minutes after {began.operator} began.",
        )


def _rover(scorer: Scorer) -> Iterator[Finding]:
    station, valid = scorer.station_type, [row.qso for row in scorer.rows if not row.reason]
    if most := station.max_qsos_with_one_rover:
        rovers = Counter(station_key(scorer.rules, qso.call) for qso in valid if split_call(qso.call).rover)
        for call, count in rovers.items():
            if count > most:
                yield warning("rover", f"{count} QSOs with {call} is over the {most} allowed with one rover.")
    if top := BANDS.get(station.highest_band):
        for name in dict.fromkeys(qso.band for qso in valid if BANDS[qso.band].low_hz > top.low_hz):
            yield warning(
                "rover", f"A {station.id} station may not use {BANDS[name].label}, above {top.label}."
            )


def _bonuses(scorer: Scorer, score: Score) -> Iterator[Finding]:
    for place in score.locations.values():
        if place.short_by:
            prize = scorer.goal_at(place.code, place.qsos).prize
            report = error if prize == COUNTING else warning
            name = f"{place.code} {place.name}".strip()
            yield report("bonus", f"{name} is {counted(place.short_by, 'QSO')} short of {prize}.")
    rules, entry = scorer.rules, scorer.entry
    if (
        rules.asks_home_county(entry)
        and not entry.home_county
        and any(code in rules.places.counties for code in score.locations)
    ):
        yield warning("bonus", "The entry has no home county, so every county is taken to earn the bonus.")
    open_to_entry = {bonus.id: bonus for bonus in rules.claims_for(entry)}
    others = {bonus.id for other in rules.partners for bonus in other.bonuses}
    for name, claimed in Counter(claim.bonus for claim in entry.claims).items():
        if name not in open_to_entry:
            if name not in others:
                yield warning("bonus", f"The {name} bonus is not open to a {scorer.station_type.id} station.")
        elif refused := claimed - accepted_claims(open_to_entry[name], scorer.entry.claims):
            yield warning(
                "bonus", f"{counted(refused, 'claim')} for {name} came too soon or past a day's limit."
            )

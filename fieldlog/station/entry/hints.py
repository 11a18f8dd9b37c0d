"""What the screen says about the call being typed."""

from dataclasses import replace

from fieldlog.model.band import band_label, band_labels, band_rank, band_spoken, by_frequency
from fieldlog.model.mode import Mode
from fieldlog.model.qso import UNCONFIRMED, Qso, split_locations
from fieldlog.scoring.places import Places
from fieldlog.scoring.rules import Rules
from fieldlog.scoring.score import Row
from fieldlog.scoring.scorer import Scorer
from fieldlog.station.entry.callers import Caller
from fieldlog.station.entry.draft import differs
from fieldlog.station.entry.needs import Need
from fieldlog.station.entry.preview import Preview
from fieldlog.station.logbook import entries
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.notices import Note


def reading(view: Preview, rules: Rules) -> list[Note]:
    """What Enter will log, wherever that is not simply what is on the line."""
    qso, notes = view.draft.qso, []
    if view.command and view.goes_along:
        notes.append(Note(f"Enter keeps {qso.call} on the line, not logged, for {' '.join(view.command)}."))
    elif view.command:
        notes.append(Note(f"Enter leaves {qso.call} for {' '.join(view.command)}.", "warn"))
    elif view.logs_first:
        notes.append(Note(f"{view.logs_first} goes in flagged; this is the next QSO.", "warn"))
    elif view.may_correct:
        notes.append(
            Note(
                f"Enter corrects {view.may_correct} to {qso.call}; an exchange makes it the next QSO.", "warn"
            )
        )
    elif view.draft.passed_over or (qso.call != view.fields.call and qso.call):
        parts = (qso.received.get(part) for part in rules.exchange) if view.draft.passed_over else ()
        notes.append(Note(f"Logs as {' '.join(filter(None, (qso.call, *parts)))}.", "warn"))
    if view.dropped:
        notes.append(Note(f"{view.dropped} is NOT logged on {band_spoken(qso.band)}.", "warn"))
    elif view.carried_as not in ("", qso.call):
        notes.append(Note(f"It stays {view.carried_as} on the bands before; Up edits the last.", "warn"))
    counties = [
        word for word in (*view.draft.passed_over, qso.received.location) if word in rules.places.counties
    ]
    if len(line := dict.fromkeys(counties)) > 1:
        notes.append(Note(f"A county line is {'/'.join(line)}.", "warn"))
    if view.fields.call and differs(replace(qso.sent, rst=""), replace(view.to_send, rst="")):
        notes.append(Note(f"Logs what it was sent: {' '.join(map(qso.sent.get, rules.exchange))}.", "warn"))
    if view.skipped_command:
        notes.append(Note(f"{view.skipped_command} had no Enter: this is still on {qso.band}.", "warn"))
    elif qso.note.startswith(UNCONFIRMED) and not view.draft.doubt:
        notes.append(Note(f"The last QSO's exchange was keyed last. F2 sends {qso.call}'s own.", "warn"))
    return notes


def verdict(view: Preview, caller: Caller, logbook: LiveLog, bearing: list[Note]) -> list[Note]:
    """Dupe or new, and what the exchange has been taken to mean."""
    qso, places = view.draft.qso, logbook.rules.places
    worths = entries.worth_in_each(logbook, qso)
    placed = [worth for worth in worths if worth.has_a_place]
    remembered = qso.received.location == caller.known.location and not view.fields.words
    notes = _changes(qso, caller, places)
    dupe_in, new_in = (_names([w for w in placed if w.is_dupe == dupe]) for dupe in (True, False))
    if dupe_in and new_in:
        notes.append(Note(f"Dupe for {dupe_in}, but new for {new_in}.", "good"))
    elif dupe_in:
        notes.append(Note("DUPE", "bad"))
        can_move = places.can_be_activated(qso.received.location)
        if remembered and can_move and not places.county_suffix(qso.call):
            notes.append(Note(f"if still in {qso.received.location}."))
    elif placed and all(any(row.dupe for row in worth.rows) for worth in placed):
        notes.append(Note("Dupe in part.", "warn"))
    elif not qso.received.location and any(each.has_worked(qso) for each in logbook.party_scorers):
        notes.append(Note(f"Worked here from {caller.last_location}; new if it has moved.", "warn"))
    elif not qso.received.location and caller.moving and caller.last_location:
        notes.append(Note(f"Moving; last in {caller.last_location}."))
    notes += _new_multipliers(placed, logbook.scorer)
    if caller.signs_rover:
        notes.append(Note(f"Known as {qso.call}/R: add /R?", "warn"))
    notes += [*_places_meant(qso, places), *bearing]
    scorer = logbook.scorer_at(qso.sent.location, qso.received.location)
    if placed and logbook.rules.members:
        return notes
    row = next(worth for worth in worths if worth.scorer is scorer).rows[0]
    return notes + _no_points(row, bool(view.draft.doubt), new_in)


def _names(worths: list[entries.Worth]) -> str:
    return " and ".join(worth.scorer.rules.short_name for worth in worths)


def _new_multipliers(placed: list[entries.Worth], first: Scorer) -> list[Note]:
    """The contests are named, unless it is new in the log's own and in every other that it counts in."""
    new_in: dict[str, list[entries.Worth]] = {}
    for worth in placed:
        for label in dict.fromkeys(each.label for row in worth.rows for each in row.new_multipliers):
            new_in.setdefault(label, []).append(worth)
    groups: dict[str, list[str]] = {"": []}
    for label, worths in new_in.items():
        everywhere = len(worths) == len(placed) and worths[0].scorer is first
        groups.setdefault("" if everywhere else f" for {_names(worths)}", []).append(label)
    return [
        Note(f"NEW MULT {', '.join(labels)}{whose}", "good") for whose, labels in groups.items() if labels
    ]


def _changes(qso: Qso, caller: Caller, places: Places) -> list[Note]:
    """A station that does not move has one name and location, so another is most likely miscopied."""
    was = []
    if caller.known.name and qso.received.name != caller.known.name:
        was.append(caller.known.name)
    before, now = (
        {places.resolve(qso.call, code) for code in split_locations(location)} - {None}
        for location in (caller.last_location, qso.received.location)
    )
    away = caller.moving or any(places.signs_away(each.call) for each in (qso, *caller.qsos))
    if before and now and not (before & now or away or places.stands_in(qso.received.location)):
        was.append(caller.last_location)
    return [Note(f"{qso.call} was {' '.join(was)}.", "warn")] if was else []


def _places_meant(qso: Qso, places: Places) -> list[Note]:
    notes = []
    for location in split_locations(qso.received.location):
        if rivals := places.rivals_of(qso.call, location):
            notes.append(Note(f"{rivals}.", "warn"))
        elif place := places.resolve(qso.call, location):
            notes += [] if places.grid_in(location) else [Note(f"{location} {place.name}".rstrip())]
        elif len(location) > 1:
            notes.append(Note(places.complaint(location), "warn"))
    return notes


def _no_points(row: Row, doubt: bool, counts_in: str) -> list[Note]:
    if not row.reason or row.dupe or (doubt and row.claimed):
        return []
    if counts_in:
        return [Note(f"No points: {row.reason}; it counts in {counts_in}.", "warn")]
    return [Note(f"No points: {row.reason}.", "warn")]


def bands_needed(need: Need, other_name: str) -> list[Note]:
    """In a VHF contest, where a band counts once whatever the mode."""
    notes = [Note(f"Needed here: {band_labels(need.bands)}.", "good")] if need.bands and need.has else []
    if need.alongside:
        notes.append(Note(f"For {other_name}: {band_labels(need.alongside)}.", "good"))
    return [*notes, Note(f"Has {band_labels(need.has)}.", "dim")] if need.has else notes


def slots_needed(qso: Qso, caller: Caller, scorer: Scorer) -> list[Note]:
    """In any other."""
    needed = _needed(qso, caller, scorer) if caller.qsos else []
    return [Note(f"Needed here: {', '.join(needed)}.", "good")] if needed else []


def history(qso: Qso, caller: Caller) -> list[Note]:
    if not caller.qsos:
        return []
    by_location: dict[str, set[tuple[int, str]]] = {}
    for each in reversed(caller.qsos[-30:]):
        slot = band_rank(each.band), f"{band_label(each.band)} {each.mode}"
        by_location.setdefault(each.sent.location, set()).add(slot)
    worked = "; ".join(
        f"{'here' if location == qso.sent.location else f'from {location}'} on "
        + ", ".join(text for _, text in sorted(slots))
        for location, slots in by_location.items()
    )
    return [Note(f"Worked {worked}.", "dim")]


def _needed(qso: Qso, caller: Caller, scorer: Scorer) -> list[str]:
    """Among the bands and modes that this station has been using."""
    rules = scorer.rules
    used = {(each.band, each.mode) for each in (*scorer.qsos[-300:], *caller.qsos, qso)}
    bands = by_frequency(rules.bands & set(scorer.entry.bands or (band for band, _ in used)))
    modes: dict[str, Mode] = {rules.modes[mode]: mode for _, mode in sorted(used) if mode in rules.modes}
    received = replace(qso.received, name="-", serial="1")
    needed = []
    for band in bands if "band" in rules.once_per else [qso.band]:
        for mode in modes.values():
            trial = replace(qso, band=band, hz=0, mode=mode, received=received)
            done = (
                all(row.dupe for row in scorer.preview(trial))
                if received.location
                else scorer.has_worked(trial)
            )
            if not done:
                parts = {"band": band_label(band), "mode": mode.value}
                needed.append(" ".join(text for part, text in parts.items() if part in rules.once_per))
    return needed

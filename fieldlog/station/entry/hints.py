"""What the screen says about the call being typed."""

from dataclasses import replace

from fieldlog.geo.earth import bearing, distance_m
from fieldlog.geo.grid import grid_centre
from fieldlog.model.band import BANDS, band_label
from fieldlog.model.mode import Mode
from fieldlog.model.qso import UNCONFIRMED, Qso, split_locations
from fieldlog.model.wording import distance
from fieldlog.scoring.places import Places
from fieldlog.scoring.rules import Rules
from fieldlog.scoring.score import Row
from fieldlog.scoring.scorer import Scorer
from fieldlog.station.entry.callers import Caller
from fieldlog.station.entry.preview import Preview
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.notices import Note


def reading(view: Preview, rules: Rules) -> list[Note]:
    """What Enter will log, wherever that is not simply what is on the line."""
    qso, notes = view.draft.qso, []
    if view.command:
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
    counties = [
        word for word in (*view.draft.passed_over, qso.received.location) if word in rules.places.counties
    ]
    if len(line := dict.fromkeys(counties)) > 1:
        notes.append(Note(f"A county line is {'/'.join(line)}.", "warn"))
    if view.fields.call and replace(qso.sent, rst="") != replace(view.to_send, rst=""):
        notes.append(Note(f"Logs what it was sent: {' '.join(map(qso.sent.get, rules.exchange))}.", "warn"))
    if view.skipped_command:
        notes.append(Note(f"{view.skipped_command} had no Enter: this is still on {qso.band}.", "warn"))
    elif qso.note.startswith(UNCONFIRMED) and not view.draft.doubt:
        notes.append(Note(f"The last QSO's exchange was keyed last. F2 sends {qso.call}'s own.", "warn"))
    return notes


def verdict(view: Preview, caller: Caller, logbook: LiveLog, own_grid: str, units: str) -> list[Note]:
    """Dupe or new, and what the exchange has been taken to mean."""
    qso, places = view.draft.qso, logbook.rules.places
    scorer, rows = logbook.scorer, logbook.preview(qso)
    remembered = qso.received.location == caller.known.location and not view.fields.words
    notes = _changes(qso, caller, places)
    if all(row.dupe for row in rows):
        notes.append(Note("DUPE", "bad"))
        can_move = places.can_be_activated(qso.received.location)
        if remembered and can_move and not places.county_suffix(qso.call):
            notes.append(Note(f"if still in {qso.received.location}."))
    elif any(row.dupe for row in rows):
        notes.append(Note("Dupe in part.", "warn"))
    elif not qso.received.location and scorer.has_worked(qso):
        notes.append(Note(f"Worked here from {caller.last_location}; new if it has moved.", "warn"))
    elif not qso.received.location and caller.moving and caller.last_location:
        notes.append(Note(f"Moving; last in {caller.last_location}."))
    if new := dict.fromkeys(multiplier.label for row in rows for multiplier in row.new_multipliers):
        notes.append(Note(f"NEW MULT {', '.join(new)}", "good"))
    if caller.signs_rover:
        notes.append(Note(f"Known as {qso.call}/R: add /R?", "warn"))
    notes += [*_places_meant(qso, places), *_bearing(places.grid_in(qso.received.location), own_grid, units)]
    return notes + _no_points(qso, rows[0], bool(view.draft.doubt), logbook.other_scorer)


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
    if before and now and not before & now and not away:
        was.append(caller.last_location)
    return [Note(f"{qso.call} was {' '.join(was)}.", "warn")] if was else []


def _places_meant(qso: Qso, places: Places) -> list[Note]:
    notes = []
    for location in split_locations(qso.received.location):
        if place := places.resolve(qso.call, location):
            notes.append(Note(f"{location} {place.name}".rstrip()))
        elif len(location) > 1:
            notes.append(Note(places.complaint(location), "warn"))
    return notes


def _bearing(grid: str, own_grid: str, units: str) -> list[Note]:
    if not (grid and own_grid) or grid[:4] == own_grid[:4]:
        return []
    ends = *grid_centre(own_grid), *grid_centre(grid)
    return [Note(f"bearing {bearing(*ends):.0f}°, {distance(distance_m(*ends), units)}")]


def _no_points(qso: Qso, row: Row, doubt: bool, alongside: Scorer | None) -> list[Note]:
    if not row.reason or row.dupe or (doubt and row.claimed):
        return []
    if alongside and not alongside.preview(qso)[0].reason:
        return [Note(f"No points: {row.reason}; it counts in {alongside.rules.name}.", "warn")]
    return [Note(f"No points: {row.reason}.", "warn")]


def history(qso: Qso, caller: Caller, scorer: Scorer) -> list[Note]:
    """Where the caller is still needed from here, and where it has been worked."""
    if not caller.qsos:
        return []
    notes = []
    if needed := _needed(qso, caller, scorer):
        notes.append(Note(f"Needed here: {', '.join(needed)}.", "good"))
    by_location: dict[str, dict[str, None]] = {}
    for each in reversed(caller.qsos[-30:]):
        by_location.setdefault(each.sent.location, {})[f"{band_label(each.band)} {each.mode}"] = None
    worked = "; ".join(
        f"{'here' if location == qso.sent.location else f'from {location}'} on {', '.join(slots)}"
        for location, slots in by_location.items()
    )
    return [*notes, Note(f"Worked {worked}.", "dim")]


def _needed(qso: Qso, caller: Caller, scorer: Scorer) -> list[str]:
    """Among the bands and modes that this station has been using."""
    rules = scorer.rules
    used = {(each.band, each.mode) for each in (*scorer.qsos[-300:], *caller.qsos, qso)}
    bands = [band for band in BANDS if band in rules.bands and any(band == b for b, _ in used)]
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

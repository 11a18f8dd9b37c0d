"""What the screen says about the call being typed."""

from dataclasses import replace

from fieldlog.geo.earth import bearing, distance_m
from fieldlog.geo.grid import grid_centre, is_grid
from fieldlog.model.band import BANDS, band_label
from fieldlog.model.callsign import resembles_call
from fieldlog.model.mode import Mode
from fieldlog.model.qso import Qso, split_locations
from fieldlog.scoring.score import Row
from fieldlog.station.callers import Caller
from fieldlog.station.entry_line import EntryLine
from fieldlog.station.notices import Note
from fieldlog.station.station import Station
from fieldlog.station.wording import distance


def verdict(line: EntryLine) -> list[Note]:
    """Dupe or new, and what the exchange has been taken to mean."""
    draft, station = line.draft, line.station
    if not resembles_call(draft.call):
        return []
    qso, doubt = line.candidate()
    caller, scorer = station.callers.about(qso.call), station.book.scorer
    # A dupe is a dupe before its name or number has been copied.
    rows = scorer.preview(replace(qso, received=replace(qso.received, name="-", serial="1")))
    remembered = qso.received.location == caller.known.location and not draft.words
    notes = []
    if all(row.dupe for row in rows):
        notes.append(Note("DUPE", "bad"))
        can_move = station.rules.places.grids or qso.received.location in station.rules.places.counties
        if remembered and can_move and not station.rules.places.county_suffix(qso.call):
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
    if qso.call != draft.fields["call"].text:
        notes.append(Note(f"Logs as {qso.call}.", "warn"))
    return [*notes, *_meaning(station, qso, rows, doubt)]


def _meaning(station: Station, qso: Qso, rows: list[Row], doubt: str) -> list[Note]:
    places, notes = station.rules.places, []
    for location in split_locations(qso.received.location):
        if place := places.resolve(qso.call, location):
            notes.append(Note(f"{location} {place.name}".rstrip()))
        elif len(location) > 1:
            notes.append(Note(places.complaint(location), "warn"))
    here = station.location.centre_grid
    if places.grids and here and is_grid(qso.received.location) and qso.received.location[:4] != here[:4]:
        ends = *grid_centre(here), *grid_centre(qso.received.location)
        notes.append(
            Note(
                f"bearing {bearing(*ends):.0f}°, {distance(distance_m(*ends), station.preferences.now.units)}"
            )
        )
    if (worthless := rows[0]).reason and not worthless.dupe and (not doubt or not worthless.claimed):
        other = station.book.other_scorer
        elsewhere = other and not other.preview(qso)[0].reason
        suffix = f"; it counts in {other.rules.name}" if other and elsewhere else ""
        notes.append(Note(f"No points: {worthless.reason}{suffix}.", "warn"))
    return notes


def history(line: EntryLine) -> list[Note]:
    """Where the caller is still needed from here, and where it has been worked."""
    station = line.station
    caller = station.callers.about(line.draft.call) if resembles_call(line.draft.call) else None
    if not caller or not caller.qsos:
        return []
    qso, _ = line.candidate()
    notes = []
    if needed := _needed(station, qso, caller):
        notes.append(Note(f"Needed here: {', '.join(needed)}.", "good"))
    by_origin: dict[str, dict[str, None]] = {}
    for each in reversed(caller.qsos[-30:]):
        by_origin.setdefault(each.sent.location, {})[f"{band_label(each.band)} {each.mode}"] = None
    worked = "; ".join(
        f"{'here' if origin == qso.sent.location else f'from {origin}'} on {', '.join(slots)}"
        for origin, slots in by_origin.items()
    )
    return [*notes, Note(f"Worked {worked}.", "dim")]


def _needed(station: Station, qso: Qso, caller: Caller) -> list[str]:
    """Among the bands and modes that this station has been using."""
    rules, scorer = station.rules, station.book.scorer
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
                parts = [band_label(band)] * ("band" in rules.once_per) + [mode.value] * (
                    "mode" in rules.once_per
                )
                needed.append(" ".join(parts))
    return needed

"""Where the station is, how its bonus stands, and what is ahead."""

from datetime import timedelta

from fieldlog.model.text import counted
from fieldlog.model.wording import distance, span
from fieldlog.station.alarms import ahead, still_needed
from fieldlog.station.station import Station
from fieldlog.tui.big_letters import big
from fieldlog.tui.lines import StyledLine, box, joined, to_height


def location_panel(station: Station, width: int, height: int) -> list[StyledLine]:
    if station.rules.best_hours and not station.location.matters:
        return box("Hours", _hours(station, height - 2), width, height)
    code, live = station.location.code, bool(station.whereabouts) or _by_hand(station)
    role = "good" if live and code else "warn"
    letters = big((code[:4] if station.rules.is_vhf else code) or "?", double=height >= 8)
    if len(letters[0]) > width - 30 and height >= 8:
        letters = big(code)
    if len(letters[0]) > width - 26:
        letters = [""] * 3  # a county line is too long to draw large
    facts = to_height(
        [_names(station, width - 5 - len(letters[0])), _progress(station), _next(station)], len(letters)
    )
    lines = [[(row + "  " * bool(row), role), *fact] for row, fact in zip(letters, facts, strict=True)]
    return box("You are in", [*to_height(lines, height - 3), _source(station)], width, height)


def _by_hand(station: Station) -> bool:
    return station.location.by_hand or bool(station.location.code and not station.equipment.gps)


def _names(station: Station, width: int) -> StyledLine:
    location = station.location
    name = location.name_of(location.code)
    if not location.code:
        return [(f"No {station.rules.places.wording.area} yet", "warn")]
    if station.rules.is_vhf and location.county and not location.disagrees:
        name = f"{location.county.name}, {location.county.state}"
    grid = station.whereabouts.exact_grid if station.whereabouts else ""
    fits = len(location.code) + len(name) + len(grid) + 4 <= width
    return joined([(location.code, "strong"), (name, "strong"), (grid * fits, "dim")])


def _progress(station: Station) -> StyledLine:
    scorer, score, grids = station.book.scorer, station.book.shown.score, station.rules.is_vhf
    codes = [code[:4] if grids else code for code in station.location.codes]
    if not codes:
        return []
    made = min(score.locations[code].qsos if code in score.locations else 0 for code in codes)
    needed, goal = max(still_needed(station, code) for code in codes), scorer.goal
    if goal <= 1 or not (needed or made >= goal):
        return [
            ("New grid: make 1 QSO", "warn") if needed else (f"{counted(made, 'QSO')} from here", "plain")
        ]
    filled = min(10, made * 10 // goal)
    label = "Bonus" if scorer.activation_points else "Goal"
    return [
        (f"{label} ", "plain"),
        ("█" * filled + "░" * (10 - filled), "warn" if needed else "good"),
        (f" {made}/{goal} ", "strong"),
        (f"need {needed}", "warn") if needed else ("done", "good"),
    ]


def _next(station: Station) -> StyledLine:
    coming = ahead(station)
    if not coming:
        return []
    if not coming.metres:
        return [("At the line: ", "dim"), (f"{coming.code} {coming.name}", "warn")]
    minutes = f", {max(1, round(coming.time.total_seconds() / 60))} min" if coming.time else ""
    far = distance(coming.metres, station.preferences.current.units)
    return [
        ("Next ", "dim"),
        (coming.code, "strong"),
        (f" {far}{minutes}", "plain"),
        (f" {coming.name}", "dim"),
    ]


def _source(station: Station) -> StyledLine:
    location, whereabouts, gps = station.location, station.whereabouts, station.equipment.gps
    if _by_hand(station):
        return [
            ("Set by hand. ", "plain"),
            ("Ctrl+G follows the GPS." if gps else "Ctrl+L changes it.", "dim"),
        ]
    if not whereabouts and location.code:
        age = f" for {span(timedelta(seconds=gps.age))}" if gps and gps.age else ""
        return [(f"Held: no GPS fix{age}.", "warn"), (" Ctrl+L sets it.", "dim")]
    if not whereabouts:
        return [("Waiting for a fix. " * bool(gps) + "Ctrl+L sets it by hand.", "dim")]
    if station.rules.is_vhf:
        return [("From the GPS." + " Next is by the route." * whereabouts.by_route, "dim")]
    if not whereabouts.county:
        return [("Held: the GPS is outside every US county.", "warn")]
    if whereabouts.approximate:
        return [("Approximate: on water, so the nearest county.", "warn")]
    error = distance(whereabouts.line_error_m, station.preferences.current.units)
    return [(f"From the GPS{' and route' * whereabouts.by_route}; lines good to {error}.", "dim")]


def _hours(station: Station, rows: int) -> list[StyledLine]:
    sheets, now = station.book.shown.score.sheets[-rows:], f"{station.clock.now():%Y-%m-%d %H}00"
    lines: list[StyledLine] = [
        [
            (
                f"{sheet.label[-4:]}Z  {counted(sheet.qsos, 'QSO'):<9}{counted(sheet.points, 'point'):<11}",
                "strong" if sheet.label == now else "plain",
            ),
            (f" in best {station.rules.best_hours}" * sheet.counts, "good"),
            ("  now" * (sheet.label == now), "dim"),
        ]
        for sheet in sheets
    ]
    return lines or [[("Each station counts again every clock hour.", "dim")]]

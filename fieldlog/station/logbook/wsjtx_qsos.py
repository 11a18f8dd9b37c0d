"""A contact that WSJT-X reports, as a QSO in this contest."""

import hashlib
from dataclasses import replace

from fieldlog.devices.wsjtx.messages import LoggedQso
from fieldlog.geo.grid import is_grid
from fieldlog.model.adif_modes import mode_from_a_program
from fieldlog.model.band import band_at
from fieldlog.model.qso import Exchange, Qso
from fieldlog.model.text import code, one_line
from fieldlog.scoring.county_places import NO_GRID
from fieldlog.scoring.exchange import read_exchange
from fieldlog.scoring.ft8_exchange import from_field_day, ft8_rules
from fieldlog.scoring.rules import Rules


def qso_from_wsjtx(heard: LoggedQso, rules: Rules, ours: Exchange, known: Exchange) -> Qso:
    """`ours` is what this station would have sent. What WSJT-X says that it did send comes first."""
    call, exact = code(one_line(heard.call)).replace(" ", ""), mode_from_a_program(heard.mode)
    mode = exact.mode
    ft8 = ft8_rules(rules, mode)

    def exchange(whose: str, words: str, grid: str, rst: str, name: str, otherwise: Exchange) -> Exchange:
        if field_day := from_field_day(rules, mode, code(one_line(words)).split()):
            return field_day
        location = code(rules.places.grid_in(grid)) or otherwise.location
        if whose and ft8 and ft8.takes_grids:
            location = code(grid)[:4] if is_grid(code(grid)) else NO_GRID
        said = {
            "rst": code(one_line(rst)),
            "name": "".join(one_line(name).upper().split()[:1]),
            "location": location,
        }
        fallback = replace(
            otherwise, **{part: text for part, text in said.items() if text and part in rules.exchange}
        )
        read = read_exchange(
            rules.exchange, rules.places, whose, code(one_line(words)).split(), fallback
        ).exchange
        # Outside its contest modes WSJT-X may give a grid where this contest wants a state.
        unusable = fallback.location and not rules.places.resolve(whose, read.location)
        is_own_grid = not whose and rules.places.stands_in(
            read.location
        )  # the county is logged, and the grid beside it
        return replace(read, location=fallback.location) if unusable or is_own_grid else read

    if rules.places.grid_in(heard.grid_sent) and heard.grid_sent[:4] != heard.my_grid[:4].upper():
        heard = replace(heard, my_grid=heard.grid_sent, exchange_sent="")
    band = band_at(heard.hz)
    return Qso(
        time=heard.ended.replace(microsecond=0),
        band=band.name if band else "",
        hz=heard.hz,
        mode=mode,
        call=call,
        sent=exchange("", heard.exchange_sent, heard.my_grid, heard.report_sent, "", ours),
        received=exchange(
            call, heard.exchange_received, heard.grid, heard.report_received, heard.name, known
        ),
        # The same message always makes the same id, so it is logged once however often it arrives.
        id=hashlib.sha256(f"{call} {heard.ended} {heard.hz}".encode()).hexdigest()[:24],
        time_source="wsjtx",
        grid=code(heard.my_grid) if ft8 and is_grid(code(heard.my_grid)) else "",
        adif_mode=exact.adif_mode,
        adif_submode=exact.adif_submode,
        satellite=heard.propagation == "SAT",
        propagation=heard.propagation,
        seconds_before=max(0, round((heard.ended - heard.began).total_seconds())),
    )

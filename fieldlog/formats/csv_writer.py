"""A log as a spreadsheet."""

import csv
import io
import re

from fieldlog.model.adif_modes import exact_mode
from fieldlog.model.band import KHZ
from fieldlog.model.text import one_line
from fieldlog.scoring.joint import in_its_own_codes
from fieldlog.scoring.score import Row
from fieldlog.scoring.scorer import Scorer


def as_text(cell: str) -> str:
    """A cell that a spreadsheet will not run as a formula."""
    cell = one_line(cell)
    formula = cell.lstrip().startswith(("=", "+", "-", "@")) and not re.fullmatch("[-+][0-9.]+", cell)
    return f"'{cell}" if formula else cell


def write_csv(scorer: Scorer) -> str:
    out = io.StringIO()
    # Quoting every cell keeps a semicolon as text where that is the separator.
    writer = csv.writer(out, quoting=csv.QUOTE_ALL)
    writer.writerow(
        [
            *("date", "time", "band", "khz", "mode", "call"),
            *(f"{side}_{part}" for side in ("sent", "received") for part in scorer.rules.exchange),
            *("points", "new_multipliers", "reason", "operator", "satellite", "excluded", "lat", "lon"),
            *(
                "note",
                "my_call",
                "contest",
                "my_station",
                "my_power",
                "satellite_name",
                "propagation",
                "submode",
            ),
        ]
    )
    writer.writerows(map(as_text, _cells(scorer, row)) for row in scorer.rows)
    return out.getvalue()


def _cells(scorer: Scorer, row: Row) -> list[str]:
    rules, entry, qso = scorer.rules, scorer.entry, in_its_own_codes(scorer.rules, row.qso)
    khz = f"{qso.hz / KHZ:.3f}".rstrip("0").rstrip(".") if qso.hz else ""
    is_listed = bool(exact_mode(qso.mode_name))
    mode, submode = (qso.mode_name, "") if is_listed else (qso.adif_mode, qso.adif_submode)
    facts = [f"{qso.time:%Y-%m-%d}", f"{qso.time:%H:%M:%S}", qso.band, khz, mode, qso.call]
    return [
        *([""] * len(facts) if qso.fault else facts),
        *(exchange.get(part) for exchange in (qso.sent, qso.received) for part in rules.exchange),
        str(row.points),
        " ".join(multiplier.label for multiplier in row.new_multipliers),
        *(row.reason, qso.operator, "yes" if qso.satellite else "", "yes" if row.is_withheld else ""),
        *("" if angle is None else f"{angle:.6f}" for angle in (qso.lat, qso.lon)),
        *(qso.note, rules.call_of(entry), rules.id, scorer.station_type.id, entry.power),
        *(qso.satellite_name, qso.propagation, submode),
    ]

"""Cabrillo 3.0, in the columns that a rule file asks for."""

from fieldlog.formats.header import call_as_written, header_tags
from fieldlog.model.band import BANDS, KHZ
from fieldlog.model.mode import Mode
from fieldlog.model.qso import Qso
from fieldlog.model.text import plain_ascii
from fieldlog.scoring.ft8_exchange import as_it_went, goes_in_its_own_file
from fieldlog.scoring.rules import Column
from fieldlog.scoring.score import Row
from fieldlog.scoring.scorer import Scorer

MISSING = "-"  # holds the place of a part that was never copied, so that no column shifts
UNREAD_TAG = "X-UNREAD"


def write_cabrillo(scorer: Scorer, rows: list[Row], claimed_score: int | None) -> str:
    header = [f"{tag}: {value}".rstrip() for tag, value in header_tags(scorer, rows, claimed_score)]
    unread = [f"{UNREAD_TAG}: {plain_ascii(row.qso.note)}" for row in rows if row.qso.fault]
    qsos = [qso_line(scorer, row) for row in rows if not row.qso.fault]
    return "\r\n".join(["START-OF-LOG: 3.0", *header, *unread, *qsos, "END-OF-LOG:", ""])


def qso_line(scorer: Scorer, row: Row) -> str:
    qso, cabrillo = as_it_went(scorer.rules, row.qso), scorer.rules.cabrillo
    mode = {"cw": "CW", "phone": "PH", "digital": "CW" if cabrillo.digital_as_cw else "DG"}[qso.mode.kind]
    if not cabrillo.digital_as_cw:
        # On HF, FM is phone like any other voice mode; above it the difference can decide a contest.
        vhf_fm = qso.mode is Mode.FM and scorer.rules.is_vhf
        mode = "FM" if vhf_fm else "RY" if qso.mode is Mode.RTTY else mode
        if qso.mode.kind == "digital" and not goes_in_its_own_file(scorer.rules, qso):
            mode = cabrillo.digital_as or mode
    cells = " ".join(_cell(scorer, qso, column) for column in scorer.rules.columns)
    tag = "QSO" if row.claimed else "X-QSO"
    return f"{tag}: {_frequency(qso):>5} {mode} {qso.time:%Y-%m-%d %H%M} {cells}".rstrip()


def _frequency(qso: Qso) -> str:
    band = BANDS.get(qso.band)
    if not band:
        return str(qso.hz // KHZ)
    return band.designator or str(max(qso.hz // KHZ, -(-band.low_hz // KHZ)))


def _cell(scorer: Scorer, qso: Qso, column: Column) -> str:
    rules, sent = scorer.rules, column.side == "sent"
    call, exchange = (rules.call_of(scorer.entry), qso.sent) if sent else (qso.call, qso.received)
    value = call_as_written(rules, call) if column.part == "call" else exchange.get(column.part)
    if column.part == "name" and sent:
        value = value or scorer.entry.name
    if column.part == "rst" and rules.report_optional:
        value = value or qso.mode.report
    if column.part == "location":
        is_grid = rules.places.grid_in(value) or rules.places.stands_in(value)
        value = value[:4] if is_grid else rules.places.written(call, value)
    value = plain_ascii(value).upper().replace(" ", "-") or MISSING
    return value.rjust(column.width) if column.part == "serial" else value.ljust(column.width)

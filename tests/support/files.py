"""Other programs' files, written briefly."""

from pathlib import Path

CASES = Path(__file__).parents[1] / "formats" / "cases"
ON_20M = {"band": "20m", "mode": "CW", "rst_sent": "599", "rst_rcvd": "599", "station_callsign": "W0TST"}
# What every record has unless it says otherwise, by contest.
USUAL = {
    "coqp": ON_20M | {"qso_date": "20260912", "contest_id": "COQP", "stx_string": "ELP"},
    "cqp": ON_20M | {"qso_date": "20261003", "contest_id": "CA-QSO-PARTY", "stx_string": "1 SCLA"},
    "vhf": ON_20M
    | {"qso_date": "20260613", "contest_id": "ARRL-VHF-JUN", "band": "2m", "mode": "SSB"}
    | {"my_gridsquare": "DM79", "gridsquare": "DM78"},
}


def adif(contest, *records, name="in.adi"):
    """One a line and a minute, each with another call. A field that is given as blank is left out."""
    lines = []
    for n, record in enumerate(records):
        fields = {"call": f"K1A{chr(65 + n)}A", "time_on": f"19{n:02}"} | USUAL[contest] | record
        lines.append("".join(f"<{key}:{len(value)}>{value} " for key, value in fields.items() if value))
    Path(name).write_text("".join(f"{line}<eor>\n" for line in lines), "utf-8")
    return name


def cabrillo(*lines, header="CONTEST: CA-QSO-PARTY\nCALLSIGN: W6TST", name="in.log"):
    qsos = "".join(f"QSO: {line}\n" for line in lines)
    Path(name).write_text(f"START-OF-LOG: 3.0\n{header}\n{qsos}END-OF-LOG:\n", "utf-8")
    return name

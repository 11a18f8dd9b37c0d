"""The sponsors' sample logs, and logs built to the totals of real entries."""

import csv
from functools import partial

from fieldlog.scoring.catalog import find_rules
from fieldlog.scoring.regions import PROVINCES, STATES
from tests.parties.test_every_party import SHEETS
from tests.support.logs import call_number

PLACES = sorted((STATES.keys() | PROVINCES.keys()) - {"DC"})
DX = [
    *(
        "DL",
        "F",
        "G",
        "I",
        "JA",
        "LY",
        "OK",
        "SM",
        "LA",
        "OZ",
        "ON",
        "PA",
        "EA",
        "CT",
        "HB9",
        "OE",
        "SP",
        "HA",
    ),
    *(
        "YO",
        "LZ",
        "S5",
        "9A",
        "ZL",
        "VK",
        "ZS",
        "LU",
        "PY",
        "CE",
        "HK",
        "YV",
        "EI",
        "SV",
        "YL",
        "ES",
        "OM",
        "4X",
    ),
]
LETTERS = str.maketrans("0123456789", "ABCDEFGHIJ")
BANDS = ("14040", "7040", "21040", "28040", "3540", "1820")


def rows(reference, name):
    return list(csv.DictReader((reference / "parties" / name).read_text().splitlines()))


def stations(*own):
    """Each gives another multiplier: a call for its nth QSO, and what it sends."""
    home = [(call_number, place) for place in PLACES if place not in own]
    return home + [(partial(dx_call, prefix), prefix) for prefix in DX]


def dx_call(prefix, n):
    return prefix + ("" if prefix[-1].isdigit() else "1") + "A" + call_number(n).translate(LETTERS)[1:]


def counties(contest):
    return [(call_number, code) for code in find_rules(contest).places.counties]


def log(sent, mode, qsos, multipliers, first=0):
    """So many QSOs, going round those pairs of a band and a station."""
    return [
        f"{sent} {band} {mode} {call(first + n)} {place} @1"
        for n in range(qsos)
        for band, (call, place) in [multipliers[n % len(multipliers)]]
    ]


def test_the_sponsors_sample_logs(reference, cli):
    for name, claimed in (("nyqp", 1560), ("nmqp", 192)):
        assert cli.json("score", reference / "parties" / f"{name}-sponsor-sample.log")["score"] == claimed


def test_florida(reference):
    for row in rows(reference, "flqp-claimed.csv"):
        sent, pool = ("CO", counties("flqp")) if row["station"] == "outside" else ("DAD", stations("FL"))
        lines = [
            line
            for mode, name in (("CW", "cw"), ("SSB", "phone"))
            for line in log(
                sent,
                mode,
                int(row[f"{name}_qsos"]),
                [("14040", each) for each in pool[: int(row[f"{name}_multipliers"])]],
            )
        ]
        assert SHEETS["flqp-2026"].score(lines, exports=False, power=row["power"]) == int(
            row["claimed_score"]
        )


def test_oklahoma(reference):
    for row in rows(reference, "okqp-claimed-scores.csv"):
        pool = [("14040", each) for each in stations("OK")[: int(row["multipliers"])]]
        lines = log("?", "CW", int(row["cw_digital_qsos"]), pool) + log(
            "?", "SSB", int(row["phone_qsos"]), pool
        )
        route = list(find_rules("okqp").places.counties)[:16]
        lines = [line.replace("?", route[n % 16]) for n, line in enumerate(lines)]
        station = "mobile" if row["year"] == "2021" else "fixed"  # the earlier two claimed no county bonus
        assert SHEETS["okqp-2026"].score(lines, exports=False, station=station) == int(row["claimed_score"])


def test_louisiana(reference):
    for row in rows(reference, "laqp-scores.csv"):
        sent, pool = ("CO", counties("laqp")) if row["entrant"] == "NON-LA" else ("ACAD", stations("LA"))
        pool = [(band, each) for band in BANDS for each in pool]
        cw, phone, wanted = (
            int(row["cw_qsos"]) + int(row["digital_qsos"]),
            int(row["phone_qsos"]),
            int(row["multipliers"]),
        )
        on_cw = min(cw, wanted - bool(phone))
        lines = log(sent, "CW", cw, pool[:on_cw]) + log(sent, "SSB", phone, pool[: wanted - on_cw])
        if int(row["n5lcc_bonus"]):
            lines[0] = lines[0].replace(call_number(0), "N5LCC")
        assert SHEETS["laqp-2026"].score(lines, exports=False) == int(row["score"]), row


def test_delaware(reference):
    for row in rows(reference, "deqp-2026-scores.csv"):
        inside, both = row["location"].endswith("DE"), int(row["derived_multipliers_times_power"])
        pool = [(band, each) for band in BANDS for each in (stations("DE") if inside else counties("deqp"))]
        modes = [
            mode
            for mode, name in (("CW", "cw"), ("SSB", "phone"), ("RTTY", "digital"))
            for _ in range(int(row[f"{name}_qsos"]))
        ]
        # The table has only the product, so take the highest power class that could have given it.
        power, factor = next(
            p
            for p in (("high", 1), ("low", 2), ("qrp", 3))
            if both % p[1] == 0 and both // p[1] <= min(len(modes), len(pool))
        )
        lines = log(row["location"], "?", len(modes), pool[: both // factor])
        lines = [line.replace("?", mode) for line, mode in zip(lines, modes, strict=True)]
        assert SHEETS["deqp-2026"].score(lines, exports=False, power=power) == int(row["score"]), row

"""QSOs written briefly, and logs made of them."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from pathlib import Path

from fieldlog.model.band import band_at, parse_frequency
from fieldlog.model.entry import ContestEntry
from fieldlog.model.mode import mode_named
from fieldlog.model.qso import Exchange, Qso
from fieldlog.scoring.catalog import find_rules
from fieldlog.scoring.scorer import Scorer
from fieldlog.store import file
from fieldlog.store.log import Log

STARTS = {
    "coqp-2015": "2015-09-05 13:00",
    "coqp-2026": "2026-09-12 14:00",
    "cqp-2019": "2019-10-05 16:00",
    "cqp-2023": "2023-10-07 16:00",
    "cqp-2026": "2026-10-03 16:00",
    "collegiate-2024": "2024-10-05 00:00",
    "coqc-qrp-2011": "2011-09-03 08:00",
    "fm-sprint-2011": "2011-09-10 18:00",
    "arrl-vhf-jan": "2018-01-20 19:00",
    "arrl-vhf-jun": "2020-06-13 18:00",
    "arrl-vhf-sep": "2011-09-10 18:00",
}
# The worked examples of the rules.
COLORADO = [
    "ELP 14040 CW K1AAA MA",
    "ELP 7040 CW K1AAA MA",
    "ELP 14250 SSB K1AAA MA",
    "ELP 14040 CW ON4AAA ON",
    "ELP 14040 CW VE3AAA ON",
    "ELP 7250 SSB AF0S ELP",
    "ELP 14040 CW K1AAA MA",
    "TEL 14040 CW K1AAA MA",
]
CALIFORNIA = [
    "LASS/SIER 14040 CW K1AAA MA",
    "LASS 14250 SSB VE1AAA NS",
    "LASS 14250 SSB VE9AAA NB",
    "LASS 7040 CW K6AAA KERN/INYO",
    "LASS 14040 CW DL1AAA DX",
]
ROVER = [
    "DM78 146.58 FM K0AAA DM79",
    "DM78 446.0 FM K0AAA DM79",
    "DM78 146.58 FM K0AAA DM79",
    "DM79 146.58 FM K0AAA DM79",
    "DN70 50.125 SSB K0BBB DN70",
]


def utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


def qsos(contest, lines, start=None):
    """Each line is `sent frequency mode call received`, a minute after the last or at `@minutes`."""
    rules, made, minute = find_rules(contest), [], -1
    for number, line in enumerate(lines, 1):
        sent, frequency, mode, call, received, *more = line.split()
        minute = next((int(word[1:]) for word in more if word[0] == "@"), minute + 1)
        mode, hz = mode_named(mode), parse_frequency(frequency)

        def exchange(location, name, serial, mode=mode):
            parts = {"rst": mode.report, "serial": str(serial), "name": name, "location": location.strip("-")}
            return Exchange(**{part: parts[part] for part in rules.exchange})

        time = utc(start or STARTS[contest]) + timedelta(minutes=minute)
        qso = Qso(
            time,
            band_at(hz).name,
            hz,
            mode,
            call,
            exchange(sent, "PAT", number),
            exchange(received, "LEE", 7),
        )
        operator = next((word[3:] for word in more if word.startswith("op=")), "")
        made.append(replace(qso, satellite="sat" in more, operator=operator))
    return made


def entry(contest, **details):
    return ContestEntry(contest, **({"call": "W0ABC", "power": "low", "name": "PAT"} | details))


def scorer(contest, lines, on=None, **details):
    return Scorer(find_rules(contest), entry(contest, **details), qsos(contest, lines, on))


def make_log(contest, lines, path="test.fieldlog", on=None, **details):
    log = Log.begin(entry(contest, **details), find_rules(contest).source)
    log.change(
        utc("2026-01-01 00:00"), qsos(contest, lines, on) if all(isinstance(x, str) for x in lines) else lines
    )
    file.create(Path(path), log)
    return Path(path)


def stored(path="test.fieldlog"):
    return file.read(Path(path))[0].qsos


def call_number(n):
    """A different ordinary call for each number."""
    return f"K{n % 10}{chr(65 + n // 10 % 26)}{chr(65 + n // 260 % 26)}{chr(65 + n // 6760)}"


def summary(qso):
    return " ".join(filter(None, (qso.call, qso.received.serial, qso.received.name, qso.received.location)))

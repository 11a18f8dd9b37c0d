"""Seeded and quick. `pytest --hypothesis-profile=long` fuzzes for longer, with new seeds."""

import struct
from contextlib import suppress
from dataclasses import replace
from functools import cache
from operator import attrgetter
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec import structs

from fieldlog.devices.link import DeviceError
from fieldlog.devices.rigs.models import MODELS
from fieldlog.devices.rigs.rig import DRIVERS
from fieldlog.devices.rigs.rigctld import ANY_RIG
from fieldlog.devices.transports import SilenceError, Transport
from fieldlog.devices.wsjtx.messages import parse_message
from fieldlog.formats.export import export
from fieldlog.formats.loading import load
from fieldlog.formats.nmea import NmeaDecoder
from fieldlog.formats.tracks import read_drive
from fieldlog.model.errors import FieldlogError
from fieldlog.scoring import catalog
from fieldlog.scoring.check import check
from fieldlog.scoring.exchange import read_exchange
from fieldlog.scoring.joint import joined
from fieldlog.scoring.rules import parse_rules
from fieldlog.scoring.scorer import Scorer
from fieldlog.store.log import Log
from tests.devices.test_wsjtx import qso_logged
from tests.formats.test_reading_files import SAMPLES
from tests.parties.test_every_party import SHEETS
from tests.support.gps import nmea
from tests.support.logs import STARTS, entry, qsos, utc

find_rules = cache(catalog.find_rules)
# Between them they have every kind of scope, limit and bonus.
PARTIES = [f"{party}qp-2026" for party in ("7", "il", "mdc", "mo", "ms", "sc", "tx", "va", "vt")]


@st.composite
def logs(draw, contest):
    rules = find_rules(contest)
    counties = list(rules.places.counties)[:3]
    places = ["DM78", "DM79AB", "DN70"] if rules.is_vhf else [*counties, "/".join(counties[:2]) or "FL", "MA"]
    choices = [
        [*places, "-"],
        ["14040", "7040", "10110", "50.1", "146.52", "146.58", "446.0"],
        ["CW", "SSB", "FM", "FT8"],
        ["K1AAA", "K1AAA/M", "K0AAA/R", "AF0S", "VE3AAA", "ON4AAA", "VK3AAA", "ZL1AAA", "K1AAA/MM", "W4DFU"]
        + ([] if contest in STARTS else ["F1AAA", "G1AAA", "I1AAA", "W3VPR", "W4CAE"]),
        [
            *places,
            *([] if contest in STARTS else ["FN33", "EM42", "INMRN"]),
            "ON",
            "DX",
            "R2",
            "DC",
            "XXXX",
            "-",
        ],
        [f"@{minute}" for minute in (-90, 0, 1, 14, 15, 61, 130, 200, 299, 300, 2500)],
    ]
    lines = draw(st.lists(st.tuples(*map(st.sampled_from, choices)).map(" ".join), min_size=1, max_size=25))
    details = {
        "station": draw(st.sampled_from(list(rules.stations))),
        "power": draw(st.sampled_from(["", "qrp"])),
    }
    return entry(contest, colleges=("W4DFU",), **details), lines


@pytest.mark.parametrize("contest", [*STARTS, *PARTIES])
@given(data=st.data())
def test_adding_and_removing_one_at_a_time_equals_a_replay(contest, data):
    details, lines = data.draw(logs(contest))
    rules, kept, by_id = find_rules(contest), [], attrgetter("id")
    if data.draw(st.booleans()):  # a limit that these few QSOs can pass
        limits = structs.replace(
            rules.operating, single_op_hours=0.25, off_time_minutes=15, later_qsos_score=False
        )
        rules = structs.replace(rules, operating=limits)
    if contest in PARTIES and data.draw(st.booleans()):
        rules = joined([rules, find_rules("inqp-2026")]).contests[0]
    live = Scorer(rules, details, (), by_id)
    for qso in qsos(contest, lines, SHEETS[contest].start if contest in PARTIES else None):
        is_last = not kept or qso.time >= live.qsos[-1].time
        predicted, shown, before = live.preview(qso), live.rows, live.rows[:]
        live.add(qso)
        kept.append(qso)
        if is_last and live.is_exact and not live.minutes_allowed:
            # The rows of one county-line contact can each be first to a multiplier.
            assert [(r.points, r.reason) for r in predicted] == [
                (r.points, r.reason) for r in live.rows[-len(predicted) :]
            ]
        if (at := data.draw(st.integers(0, 4 * len(kept)))) < len(kept):
            live.remove(kept.pop(at))
        assert shown[: len(before)] == before  # the screen may still be showing them
        replayed = Scorer(rules, details, kept, by_id)
        live = live if live.is_exact else replayed
        assert (live.score(), live.rows) == (replayed.score(), replayed.rows)
        assert list(live.score().locations) == list(replayed.score().locations)


@pytest.mark.parametrize("contest", STARTS)
@given(data=st.data(), kind=st.sampled_from(["cabrillo", "cabrillo", "adif", "csv"]))
def test_export_then_score_gives_the_same_score(contest, data, kind):
    details, lines = data.draw(logs(contest))
    rules, made = find_rules(contest), qsos(contest, lines)
    ours = Scorer(rules, replace(details, colleges=()) if kind == "csv" else details, made)
    files = [load(path, rules, print) for path in export(ours, [kind], Path("out"))]
    theirs = Scorer(rules, files[0].entry, [qso for file in files for qso in file.qsos])
    assert (theirs.score().total, len(theirs.rows)) == (ours.score().total, len(ours.rows))


@st.composite
def damaged(draw, sample):
    data = bytearray(sample)
    pieces = st.binary(max_size=6) | st.sampled_from(
        [b" ", b"\n", b",", b'"', b"<", b">", b":", b"/", b"-", b"9" * 30, b"0", "²".encode(), "٣".encode()]
    )
    for _ in range(draw(st.integers(1, 8))):
        at = draw(st.integers(0, len(data)))
        data[at : at + draw(st.integers(0, 8))] = draw(pieces)
    return bytes(data)


@pytest.mark.parametrize("kind", SAMPLES)
@given(data=st.data(), contest=st.sampled_from(list(STARTS)))
def test_a_damaged_file_gives_a_result_or_a_sentence(kind, data, contest):
    Path("in").write_bytes(data.draw(damaged(SAMPLES[kind].encode())))
    try:
        scorer = load(Path("in"), find_rules(contest), print).scorer()
    except FieldlogError as error:
        assert str(error).endswith(".")
        return
    Log().change(utc("2026-01-01 00:00"), scorer.qsos)  # which would refuse an impossible value
    assert all(finding.message for finding in check(scorer))
    assert all(row.points == 0 for row in scorer.rows if row.reason)
    assert export(scorer, ["cabrillo", "adif", "csv", "summary"], Path("out"))


@given(st.data())
def test_a_damaged_rule_file_gives_rules_that_score_or_a_sentence(data):
    text = data.draw(damaged(find_rules("coqp-2015").source.encode())).decode(errors="replace")
    try:
        rules = parse_rules(text, "x", "x.toml")
    except FieldlogError as error:
        assert str(error).startswith("x.toml")
    else:
        assert Scorer(rules, entry("x"), qsos("coqp-2015", ["ELP 14040 CW K1AAA MA"])).score().rows == 1


GPX = b'<gpx><trk><trkpt lat="39.1" lon="-105.1"><time>2026-09-12T14:00:00Z</time></trkpt></trk></gpx>'


@given(damaged(GPX))
def test_damaged_gpx(content):
    Path("in").write_bytes(content)
    with suppress(FieldlogError):
        assert all(fix.plausible for part in read_drive(Path("in")).parts for fix in part)


@given(damaged(nmea(38.8, -104.8, utc("2026-09-12 14:00"))))
def test_damaged_nmea_gives_the_true_position_or_none(content):
    decoder = NmeaDecoder()
    fixes = filter(None, map(decoder.feed, content.splitlines()))
    assert all((fix.lat, fix.lon) == pytest.approx((38.8, -104.8)) for fix in fixes)


@given(
    st.sampled_from(list(STARTS)),
    st.lists(st.text("ALEMN5TO/+,19-? Ø²", min_size=1, max_size=9).map(str.strip).filter(bool), max_size=14),
)
def test_any_words_give_an_exchange(contest, words):
    rules = find_rules(contest)
    reading = read_exchange(rules.exchange, rules.places, "K1AAA", words, typed=True)
    assert set(reading.left_over) <= set(words)
    assert len(reading.left_over) < len(words) or not any(map(reading.exchange.get, rules.exchange))


class Scripted(Transport):
    def __init__(self, answers):
        super().__init__()
        self._answers = list(answers)

    def read(self):
        if not self._answers:
            raise SilenceError
        return self._answers.pop(0)

    write = discard = close = lambda *_: None


ANSWERS = {
    "ic-7300": [bytes.fromhex(f"fefee094{body}fd") for body in ("030000041400", "040101", "1a060000")],
    "ts-590s": [b"IF00014040000     +000000000020000000;", b"DA0;"],
    "ft-891": [b"FA014040000;", b"MD03;"],
    "ft-857": [bytes.fromhex("0140400002")],
    "rigctld": [b"get_freq:\nFrequency: 14040000\nRPRT 0\n", b"get_mode:\nMode: CW\nPassband: 500\nRPRT 0\n"],
}


@pytest.mark.parametrize("name", ANSWERS)
@given(data=st.data())
def test_a_damaged_cat_answer_gives_a_reading_or_a_device_error(name, data):
    model = MODELS.get(name, ANY_RIG)
    assert DRIVERS[model.protocol](Scripted(ANSWERS[name]), model).read().hz == 14_040_000
    answers = [data.draw(st.just(answer) | damaged(answer)) for answer in ANSWERS[name]]
    with suppress(DeviceError):
        reading = DRIVERS[model.protocol](Scripted(answers), model).read()
        assert reading.hz >= 0 and reading.mode in ("CW", "USB", "LSB", "AM", "FM", "RTTY", "DATA")


@given(damaged(qso_logged()))
def test_a_damaged_wsjtx_message_is_read_or_passed_over(datagram):
    message = parse_message(datagram)
    assert message is None or message.kind == struct.unpack_from(">I", datagram, 8)[0]

"""Reading a cluster's lines. The values are read off the captures by eye."""

import ast
import re
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fieldlog.model.mode import Mode
from fieldlog.network.spots import Lines, read_spot, spot_command


def spots_in(data):
    return [spot for line in Lines().take(data) if (spot := read_spot(line))]


@pytest.fixture
def capture(reference):
    return lambda name: (reference / "network" / name).read_bytes()


def test_every_line_of_the_reverse_beacon_network_is_read(capture):
    data = capture("rbn-raw.txt")
    spots = spots_in(data)
    assert len(spots) == 40
    for spot, line in zip(spots, data.decode().splitlines(), strict=True):
        _, _, by, khz, call, mode, db, *rest = line.split()
        assert (spot.call, spot.hz, spot.mode, spot.db) == (call, round(float(khz) * 1000), mode, int(db))
        assert spot.by_skimmer
        assert by.startswith(f"{spot.spotter}-")
        assert spot.is_beacon == ("CQ" not in rest)


def test_skimmer_spots_are_read_as_dxspider_rewrites_them(capture):
    spots = spots_in(capture("rbn-via-dxspider.txt"))
    assert [spot.db for spot in spots] == [23, 4, 13, 7, 6, -14, 9, -9]
    assert [spot.mode for spot in spots].count(Mode.FT8) == 2


def test_only_the_spots_among_a_clusters_lines_are_read(capture):
    data = capture("cluster-lines.txt")
    whole = [line.split() for line in data.decode().splitlines() if re.match(r"DX de \w+:", line)]
    assert len(whole) == 7
    assert [(spot.call, spot.hz / 1000) for spot in spots_in(data)] == [(w[4], float(w[3])) for w in whole]


def test_of_the_awkward_lines_those_with_two_calls_and_an_amateur_frequency_are_read(capture):
    lines = capture("cluster-awkward.txt").splitlines(keepends=True)
    assert [number for number, line in enumerate(lines, 1) if spots_in(line)] == [1, 3, 5, 6, 7, 8, 13]


def test_a_real_dxspiders_spots_are_read_and_its_history_and_prompts_are_not(capture):
    text = capture("dxspider-2022-loopback.txt").decode()
    heard = b"".join(map(ast.literal_eval, re.findall(r"(?m)^  me +(b'.*')", text)))
    assert len(spots := spots_in(heard)) == heard.count(b"DX de ") == 6
    assert [spot.band for spot in spots] == ["20m", "20m", "20m", "2m", "23cm", "3cm"]


@pytest.mark.parametrize(
    ("line", "comment"),
    [
        ("DX de K1AAA: 7040.5 W0ABC/M COQP TEL 1400Z FN42", "COQP TEL"),
        ("\x1b[1;32mDX de K1AAA: 7040.5 \x1b[0mW0ABC/M 1400Z\x1b[0m", ""),
        ("dx de k1aaa:7040.5\tw0abc/m 1400z", ""),
        ("DX de K1AAA: 7040.5 W0ABC/M QRV until 1500Z 1400Z", "QRV UNTIL 1500Z"),
        ("DX de K1AAA: 7040.5 W0ABC/M \x1b[2J[red]x\x9b\u202e 1400Z\x07\x07", "[2J[RED]X??"),
        ("DX de K1AAA: 7040.5 W0ABC/M " + "x" * 100 + " 1400Z", "X" * 30),
    ],
)
def test_a_spot_is_not_read_by_its_columns_and_holds_only_plain_text(line, comment):
    (spot,) = spots_in(b"\xff\xfb\x01" + line.encode() + b"\r\n")
    assert (spot.call, spot.hz, spot.spotter, spot.comment) == ("W0ABC/M", 7_040_500, "K1AAA", comment)


@given(st.lists(st.integers(0, 160), max_size=8))
def test_lines_are_the_same_however_the_bytes_are_cut(cuts):
    data, lines = b"one\r\n\r\n" + b"x" * 60 + b"\ntwo  words\x07\r\n" + b"y" * 300 + b"\nlast\n", Lines()
    cuts = [0, *sorted(cut * 2 for cut in cuts), len(data)]
    read = [line for start, end in pairwise(cuts) for line in lines.take(data[start:end])]
    assert read == ["one", "x" * 60, "two words", "last"]


def test_a_flood_gives_its_latest_lines_and_an_endless_line_gives_nothing():
    lines = Lines()
    assert lines.take(b"".join(b"%d\n" % number for number in range(5000))) == list(
        map(str, range(4800, 5000))
    )
    for _ in range(100):
        assert lines.take(b"x" * 65_000) == []
    assert len(lines._rest) < 1000
    assert lines.take(b"DX de K1AAA: 7040.5 W0ABC 1400Z\nnext\n") == ["next"]


@given(st.text(), st.text(" \r\n.0123456789KZ/#:-"))
def test_no_line_is_an_error_and_no_text_becomes_a_second_command(text, spotlike):
    spots_in(f"DX de {spotlike}\nDX de K1AAA: {spotlike} W0ABC {text} 1400Z\n".encode(errors="replace"))
    assert re.fullmatch(rb"DX 7040\.5 [ -~]*\r\n", spot_command(7_040_500, spotlike, text))

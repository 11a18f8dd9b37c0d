"""The record of what happened."""

import re
from pathlib import Path

from fieldlog.station import diagnostics
from fieldlog.station.diagnostics import Diagnostics, diagnostics_files
from tests.support.disks import disk_full, stalled
from tests.support.gps import EL_PASO, TELLER
from tests.support.logs import utc
from tests.support.waiting import until


def events():
    return diagnostics_files("")[0]


def test_it_tells_the_story_of_a_run_and_doctor_names_it(cw, cli, monkeypatch):
    at = cw("coqp-2015")
    at.fix(*EL_PASO)
    at.type("K1AAA<insert>").fix(*TELLER)
    at.gps.silent_for = 60
    at.type(" LEE MA\n<ctrl+l>PAR\n").settle()
    with disk_full(monkeypatch):
        at.type("N4AAA SAM GA\n").shows("NOT SAVED: the disk")
    at.session.close()
    told = [" ".join(line.split()[1:]) for line in events().read_text().splitlines()]
    story = [
        "13:00:01Z gps live",
        "13:00:01Z location ELP from the GPS at 38.8339, -104.8214",
        "13:00:02Z keyed 20m CW K1AAA PAT ELP",
        "13:00:04Z location TEL from the GPS at 38.9939, -105.0569",
        "13:00:04Z gps stale",
        "13:00:04Z logged K1AAA 20m CW, sent PAT ELP, received LEE MA",
        "13:00:04Z location PAR by hand",
        "13:00:04Z disk the disk is full",
    ]
    assert [line for line in told if line in story] == story
    assert str(events()) in cli("doctor").stdout


def test_a_stalled_file_holds_up_neither_typing_nor_quitting(headless, monkeypatch):
    monkeypatch.setattr(diagnostics, "_GATHER_SECONDS", 0)
    with stalled(monkeypatch, Diagnostics, "_write"):
        at = headless(location="ELP")
        assert len(at.type("K1AAA LEE MA\n").logged) == 1
        at.session.close()
        assert not events().exists()
    until(lambda: events().exists() and "K1AAA" in events().read_text())


def test_it_keeps_two_small_files_of_plain_lines(monkeypatch, home):
    monkeypatch.setattr(diagnostics, "MOST_BYTES", 1000)
    for run in range(40):
        record = Diagnostics(lambda: [events()], lambda: utc("2026-09-12 14:00"))
        record.start()
        record.note("said", f"run {run}\n\x1b[2J" + "x" * 5000)
        record.close()
    files = {path.name: path.read_text() for path in home.glob("events*")}
    assert sorted(files) == ["events-older.txt", "events.txt"] and "run 39 " in files["events.txt"]
    assert all(len(text) < 1400 and re.fullmatch(r"(2026-[ -~]+\n)+", text) for text in files.values())


def test_it_goes_to_the_mirror_when_its_own_place_cannot_be_written(headless, cli):
    events().mkdir()
    Path("stick").mkdir()
    headless(location="ELP", settings={"mirror": "stick"}).type("K1AAA LEE MA\n").session.close()
    assert "K1AAA" in Path("stick/events.txt").read_text() and "stick/events.txt" in cli("doctor").stdout

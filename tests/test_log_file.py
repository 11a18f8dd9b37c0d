"""Nothing that fails in the car may cost a QSO."""

import os
import shutil
import sqlite3
import threading
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

from fieldlog.store import backups, file, mirror
from tests.support.logs import COLORADO, call_number, make_log, stored, utc
from tests.support.waiting import until

FORMAT_1 = Path(__file__).parent / "fixtures/format-1.fieldlog"


def calls(qsos):
    return [qso.call for qso in qsos]


@pytest.fixture
def stick():
    Path("stick").mkdir()
    return Path("stick").absolute()


@pytest.fixture
def mirrored(desk, stick):
    return desk(location="ELP", settings={"mirror": str(stick)})


def on_mirror(folder, call):
    return until(lambda: any(call in path.read_text() for path in folder.iterdir()))


@contextmanager
def disk_full(monkeypatch):
    """SQLite's own refusal, by forbidding the file to grow."""
    append = file.append

    def cramped(connection, lines, state):
        connection.execute("PRAGMA max_page_count = 1")
        append(connection, [*lines, "x" * 10_000], state)

    with monkeypatch.context() as patch:
        patch.setattr(file, "append", cramped)
        yield


def test_a_log_of_format_1_opens_whole(cli, desk):
    """The fixture holds the Colorado worked example, an edit, a deletion, a note and a track."""
    shutil.copy(FORMAT_1, "test.fieldlog")
    log, state = file.read(Path("test.fieldlog"))
    assert (cli.json("score", "test.fieldlog")["score"], len(log.qsos), len(log.history)) == (640, 8, 9)
    assert [revision.qso.call for revision in log.history[log.qsos[0].id]] == ["K1AAB", "K1AAA"]
    last = log.qsos[-1]
    assert (last.time, last.hz, last.lat, last.note) == (
        utc("2015-09-05 13:01:04"),
        14_040_000,
        38.9939,
        "Cañon",
    )
    assert (len(log.track), state["location"]["code"], log.entry.name) == (2, "TEL", "PAT")
    assert "Send: PAT TEL" in desk().screen


def test_a_log_is_one_file_with_a_rollback_journal_and_full_syncing():
    with closing(file.connect(make_log("coqp-2015", COLORADO))) as connection:
        assert connection.execute("PRAGMA journal_mode").fetchone() == ("delete",)
        assert connection.execute("PRAGMA synchronous").fetchone() >= (2,)


def test_a_row_is_not_shown_until_it_is_synced_and_typing_goes_on(desk, monkeypatch):
    at, append, disk = desk(location="ELP"), file.append, threading.Event()
    monkeypatch.setattr(file, "append", lambda *args: disk.wait(30) and append(*args))
    at.type("K1AAA LEE MA\nN4A")
    assert at.shows("The disk is slow")
    assert "NEW MA" not in at.glance() and "Call [N4A" in at.glance()
    disk.set()
    assert "NEW MA" in at.screen


def test_a_full_disk_is_loud_and_the_qso_is_saved_once_it_can_be(mirrored, stick, monkeypatch):
    mirrored.settle()
    with disk_full(monkeypatch):
        mirrored.type("K1AAA LEE MA\n")
        assert mirrored.shows("NOT SAVED: database or disk is full. New QSOs are on the mirror")
        assert mirrored.bells and mirrored.shows("2 NOT SAVED") and stored() == []
        on_mirror(stick, "K1AAA")
    until(lambda: "NOT SAVED" not in mirrored.glance())
    assert calls(stored()) == ["K1AAA"]


def test_qsos_that_only_the_mirror_took_come_back_after_a_restart(mirrored, monkeypatch):
    with disk_full(monkeypatch):
        mirrored.type("K1AAA LEE MA\n").shows("NOT SAVED")
        mirrored.session.close()
    assert "come back when the log is next run" in mirrored.session.farewells[1]
    mirrored.restart()
    assert mirrored.shows("brought back from the mirror: 1") and calls(mirrored.logged) == ["K1AAA"]


def test_with_no_mirror_quitting_leaves_a_copy_elsewhere(desk, monkeypatch, cli):
    at = desk(location="ELP")
    with disk_full(monkeypatch):
        at.type("K1AAA LEE MA\n").shows("in memory only")
        assert "Some QSOs are NOT SAVED" in at.type("<ctrl+q>").glance()
        at.session.close()
    cli("recover", next(Path.home().glob("*.mirror.txt")), "--out", "new.fieldlog")
    assert calls(stored("new.fieldlog")) == ["K1AAA"]


def test_a_read_only_disk(desk, monkeypatch):
    make_log("coqp-2015", COLORADO[:1], location="ELP")
    connect = file.connect
    with monkeypatch.context() as patch:
        patch.setattr(file, "connect", lambda path, mode="rw": connect(path, "ro"))
        at = desk().type("N4AAA SAM GA\n")
        assert at.shows("NOT SAVED: attempt to write a readonly database")
    until(lambda: calls(stored()) == ["K1AAA", "N4AAA"])


def test_a_log_deleted_while_open_is_written_again(desk):
    at = desk(lines=COLORADO[:1], location="ELP")
    at.settle()
    at.path.unlink()
    at.type("N4AAA SAM GA\n")
    until(lambda: not at.station.book.saver.behind)
    assert calls(stored()) == ["K1AAA", "N4AAA"]


def test_the_stick_may_be_pulled_and_put_back_and_rebuilds_the_whole_log(mirrored, stick, cli):
    mirrored.type("K1AAA LEE MA\nN4AAB SAM GA\n")
    on_mirror(stick, "N4AAB")
    pocket = stick.rename("pocket")
    with next(pocket.iterdir()).open("a") as torn:
        torn.write('{"record":"qso","revis')
    mirrored.type("<up><backspace>A\nW7AAA JO WA\n")
    assert mirrored.shows("No mirror") and len(mirrored.logged) == 3 and not stick.exists()
    pocket.rename(stick)
    on_mirror(stick, "W7AAA")
    cli("recover", next(stick.iterdir()), "--out", "new.fieldlog")
    assert stored("new.fieldlog") == mirrored.logged
    assert calls(mirrored.logged) == ["K1AAA", "N4AAA", "W7AAA"]


def test_a_slow_stick_delays_nothing(mirrored, stick, monkeypatch):
    append, medium = mirror.Mirror._append, threading.Event()
    monkeypatch.setattr(mirror.Mirror, "_append", lambda *args: medium.wait(30) and append(*args))
    assert "NEW MA" in mirrored.type("K1AAA LEE MA\n").screen
    mirrored.size = 100, 24
    assert mirrored.shows("MIRROR slow")
    medium.set()
    on_mirror(stick, "K1AAA")


def test_backups_roll(desk):
    at = desk(location="ELP")
    for n in range(7):
        at.type(f"{call_number(n)} LEE MA\n").restart()
    assert [len(stored(path)) for path in backups.backups_of(at.path)] == [3, 4, 5, 6, 7]


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: bytes(100) + data[100:],
        lambda data: data[: len(data) // 2],
        lambda data: data[:20_480] + bytes(4096) + data[24_576:],
        lambda data: data.replace(b"K5BAA", b"K5BAB"),
        lambda data: b"",
        lambda data: bytes(len(data)),
    ],
    ids=["header", "cut short", "a page", "one letter", "empty", "zeros"],
)
def test_a_damaged_log_is_left_alone_and_recovered(damage, desk, stick, cli):
    at = desk(
        lines=[f"ELP 14040 CW {call_number(n)} MA" for n in range(100)], settings={"mirror": str(stick)}
    )
    whole = at.logged
    at.session.close()
    at.path.write_bytes(wreck := damage(at.path.read_bytes()))
    for command in ("run", "score"):
        assert "fieldlog recover" in cli(command, at.path, code=1).stderr
    cli("recover", at.path)
    assert sorted(stored("test-recovered.fieldlog"), key=lambda qso: qso.time) == whole
    assert at.path.read_bytes() == wreck


def test_what_can_be_read_is_salvaged_with_no_other_copy(cli):
    path = make_log("coqp-2015", [f"ELP 14040 CW {call_number(n)} MA" for n in range(100)])
    data = path.read_bytes()
    path.write_bytes(data[:20_480] + bytes(4096) + data[24_576:])
    cli("recover", path)
    assert 85 <= len(stored("test-recovered.fieldlog")) < 100  # a page holds about a dozen


def test_a_log_from_a_newer_version_is_refused(cli):
    with closing(sqlite3.connect(path := make_log("coqp-2015", []))) as connection:
        connection.execute("PRAGMA user_version = 2")
    assert "newer fieldlog" in cli("run", path, "--gps", "none", code=1).stderr


def test_an_existing_file_is_never_made_a_new_log(cli):
    path = make_log("coqp-2015", COLORADO)
    assert "already exists" in cli("new", path, "--contest", "cqp", "--call", "W0ABC", code=1).stderr
    assert len(stored()) == 8


def test_an_export_that_fails_leaves_the_last_one_whole(cli, monkeypatch):
    path = make_log("coqp-2015", COLORADO)
    entry = Path(cli("export", path, "--out", "out").stdout.strip())
    before = entry.read_bytes()

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    assert "no space left" in cli("export", path, "--out", "out", "--power", "qrp", code=1).stderr.lower()
    assert (entry.read_bytes(), list(Path("out").iterdir())) == (before, [entry])

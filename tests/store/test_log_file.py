"""Nothing that fails in the car may cost a QSO."""

import os
import shutil
import sqlite3
import threading
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import pytest

from fieldlog.settings.preferences import Preferences
from fieldlog.settings.recent import last_flags, remember
from fieldlog.settings.values import Settings, settings_path
from fieldlog.store import backups, copier, file, journal, mirror, saver
from fieldlog.store.log import Log, readable
from tests.support.disks import cut_off_in_a_commit, disk_full
from tests.support.logs import COLORADO, call_number, entry, make_log, qsos, stored, utc
from tests.support.waiting import until

FORMAT_1 = Path(__file__).parents[1] / "fixtures/format-1.fieldlog"


def calls(qsos):
    return [qso.call for qso in qsos]


@pytest.fixture
def stick():
    Path("stick").mkdir()
    return Path("stick").absolute()


@pytest.fixture
def mirrored(headless, stick):
    return headless(location="ELP", settings={"mirror": str(stick)})


def on_mirror(folder, call):
    return until(lambda: any(call in path.read_text() for path in folder.iterdir()))


def test_a_log_of_format_1_opens_whole(cli, headless):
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
    assert "Send: PAT TEL" in headless().screen


def test_a_log_is_one_file_with_a_rollback_journal_and_full_syncing():
    with closing(file.connect(make_log("coqp-2015", COLORADO))) as connection:
        assert connection.execute("PRAGMA journal_mode").fetchone() == ("delete",)
        assert connection.execute("PRAGMA synchronous").fetchone() >= (2,)


def test_a_row_is_not_shown_until_it_is_synced_and_typing_goes_on(headless, monkeypatch):
    at, append, disk = headless(location="ELP"), file.append, threading.Event()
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
        assert mirrored.shows("NOT SAVED: the disk is full. New QSOs are on the mirror")
        assert mirrored.bells and mirrored.shows("2 NOT SAVED") and stored() == []
        on_mirror(stick, "K1AAA")
    until(lambda: "NOT SAVED" not in mirrored.glance())
    assert calls(stored()) == ["K1AAA"]


def test_a_read_only_disk(headless, monkeypatch):
    make_log("coqp-2015", COLORADO[:1], location="ELP")
    connect = file.connect
    with monkeypatch.context() as patch:
        patch.setattr(file, "connect", lambda path, mode="rw": connect(path, "ro"))
        at = headless().type("N4AAA SAM GA\n")
        assert at.shows("NOT SAVED: the disk is read-only")
    until(lambda: calls(stored()) == ["K1AAA", "N4AAA"])


def test_a_log_deleted_while_open_is_written_again(headless):
    at = headless(lines=COLORADO[:1], location="ELP")
    at.settle()
    at.path.unlink()
    at.type("N4AAA SAM GA\n")
    until(lambda: not at.station.logbook.saver.behind)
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


def test_backups_roll(headless):
    at = headless(location="ELP")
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
def test_a_damaged_log_is_left_alone_and_recovered(damage, headless, stick, cli):
    at = headless(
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
        connection.execute("PRAGMA user_version = 3")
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


def test_the_mirror_is_synced_with_each_qso(mirrored, stick, monkeypatch):
    synced, fsync = [], os.fsync

    def watched(descriptor):
        fsync(descriptor)
        synced.extend(
            x.read_text() for x in stick.iterdir() if os.path.samestat(x.stat(), os.fstat(descriptor))
        )

    monkeypatch.setattr(os, "fsync", watched)
    mirrored.type("K1AAA LEE MA\n")
    until(lambda: "K1AAA" in "".join(synced))


def test_records_that_arrive_out_of_order_give_the_newest():
    log = Log.begin(entry("coqp-2015"), "")
    (qso,), at = qsos("coqp-2015", COLORADO[:1]), utc("2015-09-05 13:00")
    for call, power in (("K1AAA", "high"), ("K1AAB", "qrp")):
        log.change(at, [replace(qso, call=call)])
        log.set_entry(entry("coqp-2015", power=power))
    backwards = Log(readable(reversed(log.lines)))
    assert (calls(backwards.qsos), backwards.entry.power) == (["K1AAB"], "qrp")


def test_a_commit_that_reports_failure_but_happened_is_not_written_again(headless, monkeypatch):
    at, append, failures = headless(location="ELP"), file.append, []

    def doubtful(connection, lines, state):
        append(connection, lines, state)
        if lines and not failures:
            failures.append(lines)
            raise sqlite3.OperationalError("disk I/O error")

    monkeypatch.setattr(file, "append", doubtful)
    at.type("K1AAA LEE MA\n")
    until(lambda: failures and not at.station.logbook.saver.behind)
    assert sum("K1AAA" in line for line in file.read(at.path)[0].lines) == 1


def test_backups_are_taken_after_a_minute_and_then_every_ten(headless, monkeypatch):
    seconds, looks = [0], []
    monkeypatch.setattr(saver, "time", SimpleNamespace(monotonic=lambda: looks.append(1) or seconds[0]))
    monkeypatch.setattr(copier, "RETRY_SECONDS", 0.01)
    at = headless(location="ELP")
    for n, (moment, taken) in enumerate([(59, []), (61, [2]), (660, [2]), (662, [2, 4])]):
        at.type(f"{call_number(n)} LEE MA\n").settle()
        seconds[0], looked = moment, len(looks)
        until(lambda looked=looked: len(looks) > looked + 5)
        until(lambda: not any(thread.name == "Backup" for thread in threading.enumerate()))
        assert [len(stored(path)) for path in backups.backups_of(at.path)] == taken


def test_recover_takes_nothing_from_an_earlier_log_of_that_name(mirrored, stick, cli):
    mirrored.type("K1AAA LEE MA\n").session.close()
    mirrored.path.unlink()
    make_log("coqp-2015", ["ELP 14040 CW N4AAA GA"])
    cli("recover", mirrored.path, "--mirror", stick)
    assert calls(stored("test-recovered.fieldlog")) == ["N4AAA"]


@pytest.mark.parametrize("left", ["the file", "a backup", "the mirror"])
def test_a_recovered_log_carries_on_where_it_left_off(left, headless, stick, cli):
    at = headless("cqp-2026", station="mobile", location="LASS", settings={"mirror": str(stick)})
    at.type("K1AAA 1 MA\nROVERQTH SIER\n7250 SSB\nOPON K6A\nN4AAA 1 GA\nROVERQTH PLUM\n").session.close()
    if left != "the file":
        at.path.write_bytes(b"")
    if left == "the mirror":
        shutil.rmtree("test.fieldlog.backups")
    cli("recover", at.path)
    at.path = Path("test-recovered.fieldlog")
    last = at.restart().type("W7AAA 1 WA\n").logged[-1]
    county = "SIER" if left == "the mirror" else "PLUM"  # the mirror knows only the last QSO's
    assert (last.sent.location, last.sent.serial, last.hz, last.mode, last.operator) == (
        *(county, "3", 7_250_000, "SSB", "K6A"),
    )


def test_an_import_does_not_move_the_station(headless, cli):
    at = headless(station="mobile", location="ELP").type("7040\nK1AAA LEE MA\n")
    at.session.close()
    cli("import", at.path, make_log("coqp-2015", ["PAR 21040 CW N4AAA GA @9"], "other.fieldlog"))
    assert "Send: PAT ELP" in at.restart().screen and "7040.0 CW" in at.screen


def test_a_commit_that_was_cut_off_is_undone_also_where_nothing_can_be_written():
    path = make_log("coqp-2015", COLORADO)
    cut_off_in_a_commit(path)
    in_memory = journal.rolled_back(path)
    assert len(stored()) == 8 and in_memory == path.read_bytes()  # as SQLite itself has now undone it


def test_a_new_log_is_not_taken_over_by_the_journal_of_a_deleted_one(cli):
    cut_off_in_a_commit(path := make_log("coqp-2015", COLORADO))
    path.unlink()
    cli("new", path, "--contest", "cqp-2026", "--call", "W6ABC")
    assert not Path(f"{path}-journal").exists()
    assert (stored(), file.read(path)[0].entry.call) == ([], "W6ABC")


@pytest.mark.parametrize("kind", ["backup", "own copy", "format 1"])
def test_a_backup_copied_over_the_log_is_not_spoiled_by_its_journal(kind, headless):
    at = headless(location="ELP")
    at.type("K1AAA LEE MA\n").restart().settle()
    at.session.close()
    shutil.copy({"backup": backups.backups_of(at.path)[0], "own copy": at.path}.get(kind, FORMAT_1), "copy")
    at.restart().type("".join(f"{call_number(n)} LEE MA\n" for n in range(30))).session.close()
    cut_off_in_a_commit(at.path)
    shutil.copy("copy", at.path)
    assert stored() == stored("copy") and at.path.read_bytes() == Path("copy").read_bytes()


def test_a_new_log_sets_aside_the_backups_of_an_old_one_of_its_name(mirrored, stick, cli):
    mirrored.type("K1AAA LEE MA\n").session.close()
    mirrored.path.unlink()
    cli("new", mirrored.path, "--contest", "coqp-2015", "--call", "W0ABC", "--location", "ELP")
    assert backups.backups_of(mirrored.path) == []
    assert calls(stored(next(Path().glob("test.fieldlog.backups-old-*/*")))) == ["K1AAA"]


def test_recover_keeps_the_flags_that_a_bare_fieldlog_resumes_with(stick, cli):
    path = make_log("coqp-2015", COLORADO)
    remember(path, Preferences(settings_path(), {"mirror": str(stick)}))
    cli("recover", path)
    assert last_flags(Settings()) == {"mirror": str(stick)}

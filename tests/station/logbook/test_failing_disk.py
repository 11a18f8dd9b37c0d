"""While the log's own disk fails, and what is left of its QSOs afterwards."""

import os
import shutil
import subprocess
import threading
from pathlib import Path

import pytest

from fieldlog.model.errors import FieldlogError
from fieldlog.store import copier, copies, emergency, file, mirror
from fieldlog.store.lock import locked
from fieldlog.tui.screens import setup
from tests.support.disks import cut_off_in_a_commit, disk_full, stalled
from tests.support.logs import COLORADO, make_log, stored
from tests.support.terminal import FIELDLOG, Terminal
from tests.support.waiting import until


def calls(qsos):
    return [qso.call for qso in qsos]


def emergency_copies():
    return list(Path.home().rglob("*-unsaved.mirror.txt"))


@pytest.fixture
def nowhere_else(monkeypatch):
    monkeypatch.setattr(emergency, "emergency_folders", lambda: [Path("absent")])


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(copies, "_DISK_PATIENCE_SECONDS", 0.1)


def test_two_runs_on_a_failed_disk_both_come_back_with_their_edits(headless, monkeypatch, cli):
    at = headless("cqp-2026", ["LASS 14040 CW K5AAA TX"], station="mobile", location="LASS")
    with disk_full(monkeypatch):
        at.type("<ctrl+d>K1AAA 1 MA\n").restart()
        at.type("<up><backspace>B\nROVERQTH SIER\n7040\nN4AAA 1 GA\n").session.close()
    assert at.session.farewells[1].endswith("come back when the log is next run.")
    assert calls(stored()) == ["K5AAA"]
    assert "with 2 QSOs" in cli("recover", at.path).stdout
    exported = cli("export", at.path)
    assert "N4AAA" in Path(exported.stdout.strip()).read_text() and "emergency copy" in exported.stderr
    assert "Brought back 4 changes that the disk had refused." in at.restart().screen
    assert [(q.call, q.sent.serial, q.sent.location, q.band) for q in at.type("W7AAA 1 WA\n").logged] == [
        ("K1AAB", "2", "LASS", "20m"),
        ("N4AAA", "3", "SIER", "40m"),
        ("W7AAA", "4", "SIER", "40m"),
    ]
    until(lambda: at.glance() and not emergency_copies())


def test_a_row_that_the_disk_refuses_is_not_shown_until_a_copy_has_it(headless, monkeypatch, cli):
    at = headless(location="ELP")
    monkeypatch.setattr(copier, "_STALLED_SECONDS", 600)
    with disk_full(monkeypatch):
        with stalled(monkeypatch, mirror.TextCopy, "_append"):
            assert at.type("K1AAA LEE MA\n").shows("NOT SAVED: the disk is full")
            assert "NEW MA" not in at.glance()
        assert at.shows("NOT SAVED NEW MA")
        shutil.copy(emergency_copies()[0], "as-the-power-went.mirror.txt")
    cli("recover", "as-the-power-went.mirror.txt", "--out", "test-recovered.fieldlog")
    assert calls(stored("test-recovered.fieldlog")) == ["K1AAA"]


def test_a_copy_that_failed_before_is_tried_again_before_the_row_is_shown(headless, monkeypatch):
    at, waiting = headless(location="ELP"), threading.Event()
    monkeypatch.setattr(copier, "_STALLED_SECONDS", 600)
    with disk_full(monkeypatch), monkeypatch.context() as patch:
        patch.setattr(mirror.TextCopy, "_append", lambda *_: Path("absent/file").touch())
        at.type("K1AAA LEE MA\n").shows("NOT SAVED NEW MA")
        patch.setattr(mirror.TextCopy, "_append", lambda *_: waiting.wait(60))
        at.type("N4AAA SAM GA\n")
        until(lambda: at.station.logbook.saver.has_refused(len(at.station.logbook.log.lines)))
        shown = "NEW GA" in at.glance()
        waiting.set()
    assert not shown


def test_the_disk_alarm_cannot_be_hidden(headless, monkeypatch):
    at = headless(station="mobile")
    with disk_full(monkeypatch):
        at.type("K1AAA LEE MA\n").shows("NOT SAVED: the disk is full")
        screen = at.type("<ctrl+p>hide the\n").glance()
    assert "NOT SAVED: the disk is full" in screen and "NO COUNTY SET" not in screen


def test_what_only_the_mirror_took_comes_back_with_its_serial_and_county(headless, monkeypatch, nowhere_else):
    Path("stick").mkdir()
    at = headless("cqp-2026", station="mobile", location="LASS", settings={"mirror": "stick"})
    with disk_full(monkeypatch):
        at.type("ROVERQTH SIER\n7040\nK1AAA 1 MA\n").shows("New QSOs are on the mirror")
        at.session.close()
    assert "come back when the log is next run with that mirror" in at.session.farewells[1]
    assert at.restart().shows("brought back from the mirror: 1")
    assert "Send: 2 SIER" in at.screen and "7040.0 CW" in at.screen and calls(at.logged) == ["K1AAA"]


@pytest.mark.parametrize("asked", ["", "K4DDD"])
@pytest.mark.parametrize("stick_returns", ["between runs", "in a run"])
def test_older_qsos_from_the_mirror_do_not_take_the_station_back(
    stick_returns, asked, headless, monkeypatch, nowhere_else
):
    Path("stick").mkdir()
    at = headless("cqp-2026", station="mobile", location="LASS", settings={"mirror": "stick"})
    with disk_full(monkeypatch):
        at.type("7040\nK2BBB 1 NY\n").session.close()
    Path("stick").rename("pocket")
    at.restart().type("ROVERQTH PLUM\n21040\nK3CCC 1 PA\n").type(asked and f"{asked} 1 NQ\n").settle()
    if stick_returns == "between runs":
        at.session.close()
    Path("pocket").rename("stick")
    assert (at if at.session.has_log else at.restart()).shows("brought back from the mirror: 1")
    for screen in (at.screen, at.restart().screen):
        assert "Send: 2 PLUM" in screen and "21040.0 CW" in screen and f"Call [{asked} " in screen


def test_an_export_says_what_only_the_mirror_has(headless, monkeypatch, nowhere_else, cli):
    Path("stick").mkdir()
    at = headless(location="ELP", settings={"mirror": "stick"}).type("K1AAA LEE MA\n")
    at.settle()
    with disk_full(monkeypatch):
        at.type("N4AAA SAM GA\nW7AAA JO WA\n").session.close()
    assert "lacks 2 changes that only its mirror in stick has" in cli("export", at.path).stderr
    at.restart().shows("brought back from the mirror: 2")
    at.session.close()
    assert "mirror" not in cli("score", at.path).stderr


def test_a_log_that_is_not_there_is_not_taken_for_one_never_made(headless, cli):
    headless(location="ELP").session.close()
    assert "fieldlog recover" not in cli("doctor").stdout
    Path("test.fieldlog").unlink()
    assert "fieldlog recover" in cli("doctor").stdout
    assert "fieldlog recover" in cli("run", "test.fieldlog", code=1).stderr


def test_a_question_is_not_asked_again_if_only_the_mirror_heard_the_answer(
    headless, monkeypatch, nowhere_else
):
    Path("stick").mkdir()
    at = headless(location="ELP", settings={"mirror": "stick"}).type("K1AAA LEE NQ\n")
    until(lambda: at.station.logbook.saver.has_it_all)
    with disk_full(monkeypatch):
        at.type("NH\n").session.close()
    at.restart().shows("brought back from the mirror: 1")
    assert calls(at.type("N4AAA SAM GA\n").logged) == ["K1AAA", "N4AAA"]


def test_with_nowhere_to_write_every_change_is_printed(headless, monkeypatch, nowhere_else):
    at = headless(lines=["ELP 14040 CW K5AAA TX", "ELP 14040 CW K6AAA CA"], location="ELP")
    with disk_full(monkeypatch):
        assert at.type("<ctrl+d><up><backspace>B\nK1AAA JO MA\n").shows("in memory only")
        assert at.type("<ctrl+q>").shows("3 changes NOT SAVED: the disk is full. There is no other")
        at.session.close()
    assert at.session.farewells[1:] == [
        "No disk will take them. Write these down:",
        "Edited: 2015-09-05 1300 20 CW K5AAB LEE TX; sent PAT ELP",
        "Deleted: 2015-09-05 1301 20 CW K6AAA LEE CA; sent PAT ELP",
        "New: 2015-09-05 1302 20 CW K1AAA JO MA; sent PAT ELP",
    ]


@pytest.mark.parametrize(("change", "left"), [("K1AAA LEE MA\n", ["K5AAA", "K1AAA"]), ("<ctrl+d>", [])])
def test_quitting_while_the_disk_stalls_tells_the_truth_and_loses_nothing(
    change, left, headless, monkeypatch, impatient
):
    at = headless(lines=["ELP 14040 CW K5AAA TX"], location="ELP")
    assert "The log is saved." in at.type("<ctrl+q>").screen
    at.type("n")
    with stalled(monkeypatch):
        assert "The log is saved" not in at.type(f"{change}<ctrl+q>").glance()
        assert at.shows("1 change NOT SAVED: the disk is slow. There is a copy in")
        at.session.close()
        shutil.copy(at.path, "as-the-power-went")
    assert "the disk did not answer" in at.session.farewells[0]
    until(lambda: not at.station.logbook.saver.running)
    Path("as-the-power-went").replace(at.path)
    assert calls(at.restart().logged) == left


def test_quitting_at_the_very_start_of_a_stall_leaves_a_copy_too(headless, monkeypatch, impatient):
    at = headless(location="ELP")
    monkeypatch.setattr(copier, "_SLOW_SECONDS", 600)
    with stalled(monkeypatch):
        at.type("K1AAA LEE MA\n").session.close()
        assert "K1AAA" in emergency_copies()[0].read_text()


def test_a_disk_that_never_answers_does_not_keep_the_rows_off_the_screen(headless, monkeypatch):
    at = headless(location="ELP")
    at.settle()
    with stalled(monkeypatch):
        at.type("K1AAA LEE MA\n").shows("The disk is slow")
        until(lambda: at.glance() and at.station.logbook.copies.holding(len(at.station.logbook.log.lines)))
        monkeypatch.setattr(copier, "_STALLED_SECONDS", 1.5)
        assert at.shows("NOT SAVED: the disk is not answering") and at.shows("NOT SAVED NEW MA")
    until(lambda: "NOT SAVED" not in at.glance())


def test_changing_logs_does_not_wait_for_a_stalled_disk(headless, monkeypatch):
    at, other = headless(location="ELP"), make_log("coqp-2015", [], "other.fieldlog", location="TEL")
    old = at.station.logbook.saver
    with stalled(monkeypatch, only=lambda connection, *_: connection is old._connection):
        at.type("K1AAA LEE MA\n").shows("The disk is slow")
        at.session.open_log(other)
        assert calls(at.type("N4AAA SAM GA\n").logged) == ["N4AAA"]
        assert at.shows("test.fieldlog: 1 change NOT SAVED")
        with pytest.raises(FieldlogError, match="still being saved"):
            at.session.open_log(at.path)
    until(lambda: not old.running)
    at.session.open_log(at.path)
    assert calls(at.logged) == ["K1AAA"]


@pytest.mark.parametrize("mended", [False, True])
def test_a_log_that_is_left_goes_on_being_saved(mended, headless, monkeypatch, nowhere_else):
    at, other = headless(location="ELP"), make_log("coqp-2015", [], "other.fieldlog")
    with disk_full(monkeypatch):
        at.type("K1AAA LEE MA\n").shows("in memory only")
        at.session.open_log(other)
        assert at.shows("test.fieldlog: 1 change NOT SAVED: the disk is full. There is no other")
        assert "test.fieldlog: 1" in at.type("<ctrl+q>").glance().partition("Quit?")[2]
        with pytest.raises(FieldlogError, match="still being saved"):
            at.session.open_log(at.path)
        if not mended:
            at.session.close()
    until(lambda: calls(stored()) == ["K1AAA"] or not mended)
    at.session.close()
    assert any("K1AAA" in line for line in at.session.farewells) != mended


def test_a_new_log_on_a_stalled_disk_gives_the_keys_back(headless, monkeypatch):
    at = headless(location="ELP")
    monkeypatch.setattr(setup, "_PATIENCE_SECONDS", 0.05)
    with stalled(monkeypatch):
        at.type("<ctrl+p>new log\n<up>\n")
        assert "The disk is not answering" in at.glance()
    assert calls(at.type("<escape>K1AAA LEE MA\n").logged) == ["K1AAA"]


def test_the_county_the_serial_and_a_question_outlive_a_failed_disk_too(headless, monkeypatch):
    at = headless("cqp-2026", station="mobile", location="LASS")
    with disk_full(monkeypatch):
        at.type("SERIAL 100\nROVERQTH SIER\n7040\nK1AAC 14 NQ\n<ctrl+q>").shows("1 change NOT SAVED")
        at.restart().session.close()
    assert [
        (q.call, q.sent.serial, q.sent.location, q.band) for q in at.restart().type("W7XYZ 1 WA\n").logged
    ] == [
        ("K1AAC", "100", "SIER", "40m"),
        ("W7XYZ", "101", "SIER", "40m"),
    ]


def befall(at, mishap, when, monkeypatch):
    until(lambda: at.glance() and at.station.logbook.saver.has_it_all)
    if when == "between writes":
        at.type("N4AAA SAM GA\n").settle()
        mishap()
        return
    append, happened = file.append, threading.Event()

    def append_and_suffer(*arguments):
        append(*arguments)
        monkeypatch.setattr(file, "append", append)
        mishap()
        happened.set()

    monkeypatch.setattr(file, "append", append_and_suffer)
    at.type("N4AAA SAM GA\n")
    until(happened.is_set)


@pytest.mark.parametrize("when", ["between writes", "as a write ends"])
def test_a_log_whose_disk_drops_out_is_not_made_again_where_it_was_mounted(when, headless, monkeypatch):
    def drop_out():
        Path("card").rename("pocket")
        Path("card").mkdir()

    at, path = headless(), make_log("coqp-2015", COLORADO[:1], "card/run.fieldlog", location="ELP")
    at.session.open_log(path)
    befall(at, drop_out, when, monkeypatch)
    assert at.type("W7AAA JO WA\n").shows("NOT SAVED: the log's disk is not there") and not path.exists()
    Path("pocket").replace("card")
    until(lambda: calls(stored(path)) == ["K1AAA", "N4AAA", "W7AAA"])


@pytest.mark.parametrize("when", ["between writes", "as a write ends"])
@pytest.mark.parametrize("mishap", ["deleted", "an old copy put over it"])
def test_an_open_log_is_made_whole_again_without_another_qso(mishap, when, headless, monkeypatch):
    at, old = headless(location="ELP"), Path("old.fieldlog")
    until(lambda: at.glance() and at.station.logbook.saver.has_it_all)
    file.create(old, file.read(at.path)[0])
    befall(at, at.path.unlink if mishap == "deleted" else lambda: old.replace(at.path), when, monkeypatch)
    until(lambda: at.path.exists() and b"N4AAA" in at.path.read_bytes())
    at.session.close()
    assert calls(stored()) == ["N4AAA"]


def test_another_log_put_in_its_place_is_left_alone(headless):
    at = headless(location="ELP")
    until(lambda: at.glance() and at.station.logbook.saver.has_it_all)
    make_log("coqp-2015", [], "other.fieldlog").replace(at.path)
    assert at.type("K1AAA LEE MA\n").shows("another log has taken its name") and stored() == []


def test_a_request_that_comes_just_as_the_saver_stops_waiting_is_not_lost(headless, monkeypatch):
    """It would wait for the track's next write, half a minute later."""
    at = headless(location="ELP")
    saver, logged = at.station.logbook.saver, threading.Event()
    wait = saver._wanted.wait

    def times_out_too_soon(seconds):
        monkeypatch.setattr(saver._wanted, "wait", wait)
        saver._wanted.clear()
        waiting.set()
        logged.wait(20)
        return False

    waiting = threading.Event()
    monkeypatch.setattr(saver._wanted, "wait", times_out_too_soon)
    until(waiting.is_set)
    at.type("K1AAA LEE MA\n")
    logged.set()
    until(lambda: not saver.behind, seconds=15)


def test_a_link_left_in_the_temporary_folder_is_neither_read_nor_written(headless, monkeypatch):
    at, target = headless(location="ELP"), Path("theirs")
    name = at.station.logbook.copies.emergency[-1].path.name
    target.write_text("theirs")
    (emergency.emergency_folders()[-1] / name).symlink_to(target.absolute())
    with disk_full(monkeypatch):
        at.type("K1AAA LEE MA\n").session.close()
    assert target.read_text() == "theirs" and (Path.home() / name).stat().st_mode & 0o077 == 0


@pytest.fixture
def card():
    """Runs the program with the folder `card` mounted read-only, in a mount namespace of its own."""
    private = ["unshare", "--map-root-user", "--mount"]
    if not shutil.which("unshare") or subprocess.run([*private, "true"], capture_output=True).returncode:
        (pytest.fail if os.environ.get("FIELDLOG_REQUIRE_PROGRAMS") else pytest.skip)("no mount namespace")
    Path("card").mkdir()
    program = [*private, "sh", "-c", 'mount --bind -o ro card card && exec "$@"', "-", *FIELDLOG]
    return lambda: Terminal("run", "card/run.fieldlog", "--gps", "none", program=program)


def test_a_card_that_is_really_read_only_after_a_power_cut_loses_nothing_to_two_more(card, headless):
    cut_off_in_a_commit(path := make_log("coqp-2015", COLORADO[:1], "card/run.fieldlog", location="ELP"))
    for call in ("N4AAA", "W7AAA"):
        with card() as screen:
            screen.shows("Call [")
            screen.type(f"{call} SAM GA\n")
            screen.shows(f"{call} SAM GA ELP 0 NOT SAVED")
    assert calls(file.read(path)[0].qsos) == ["K1AAA"]
    at = headless()
    at.session.open_log(path)
    assert calls(at.logged) == ["K1AAA", "N4AAA", "W7AAA"]


def test_a_read_only_card_still_has_one_writer_and_a_closed_terminal_is_no_internal_error(card):
    with locked(make_log("coqp-2015", [], "card/run.fieldlog", location="ELP")), card() as second:
        second.shows("already open for logging")
    with card() as first:
        first.shows("Call [")
        with card() as second:
            second.shows("already open for logging")
        first.type("N4AAA SAM GA\n")
        first.shows("NOT SAVED NEW GA")
        first.hang_up()
        until(lambda: first.process.poll() is not None)

"""Import, from the menu."""

import threading
from pathlib import Path

import pytest

from fieldlog.tui.screens import importing
from tests.support.logs import stored

PAPER = "Date,Time,Freq,Mode,Call,Sent,Rcvd\n2026-10-03,1601,7040,CW,W7AAA,41 SIER,5 WA\n"


@pytest.fixture
def at(headless):
    Path("paper.csv").write_text(PAPER)
    at = headless("cqp-2026", station="mobile", location="LASS")
    at.wait(600)
    return at.type("14040\nK1AAA 1 MA\n")


def calls(at):
    return sorted(qso.call for qso in at.logged)


def test_a_file_is_merged_once_and_the_station_stays_where_it_is(at):
    assert at.type("<ctrl+p>import\npaper.csv\n").shows("added 1 QSO.")
    assert "The next serial number is now 42, not 2." in at.screen
    assert at.type("<ctrl+p>import\n'paper.csv' \n").shows("added 0 QSOs; 1 already in the log.")
    assert calls(at) == ["K1AAA", "W7AAA"]
    assert "Send: 42 LASS" in at.restart().screen and "14040.0 CW" in at.screen


def test_a_fieldlog_logs_qsos_do_not_move_the_station_after_a_restart(at, headless, cli):
    cli("new", "other.fieldlog", "--contest", "cqp-2026", "--call", "W0ABC", "--location", "KERN")
    at.session.open_log(Path("other.fieldlog"))
    at.type("7040\nW7AAA 5 WA\n").restart()
    assert at.type("<ctrl+p>import\nother.fieldlog\n").shows("added 1 QSO.") and len(at.logged) == 2
    assert " LASS" in at.restart().screen.splitlines()[-5] and "14040.0 CW" in at.screen


def test_the_wrong_file_is_undone_with_its_serial_numbers_and_can_be_imported_again(at):
    at.type("<ctrl+p>import\npaper.csv\n").shows("added 1 QSO.")
    assert calls(at.type("<ctrl+z>")) == ["K1AAA"] and "Send: 2 LASS" in at.screen
    assert at.restart().type("<ctrl+p>import\npaper.csv\n").shows("added 1 QSO.")
    assert calls(at) == ["K1AAA", "W7AAA"]


def test_one_qso_of_a_file_that_was_deleted_on_purpose_stays_deleted(at):
    Path("paper.csv").write_text(PAPER + "2026-10-03,1602,7040,CW,W8AAA,42 SIER,6 OH\n")
    at.type("<ctrl+p>import\npaper.csv\n").shows("added 2 QSOs.")
    assert calls(at.type("<ctrl+f>w8aaa<ctrl+d><escape>")) == ["K1AAA", "W7AAA"]
    assert at.type("<ctrl+p>import\npaper.csv\n").shows("added 0 QSOs")


def test_another_log_is_not_opened_while_a_file_is_being_read(at, monkeypatch):
    go_on, load = threading.Event(), importing.load_for
    monkeypatch.setattr(importing, "load_for", lambda *given: go_on.wait(30) and load(*given))
    assert at.type("<ctrl+p>import\npaper.csv\nN4AAA 1 GA\n<ctrl+p>new_log\n").shows(
        "is still being imported"
    )
    go_on.set()
    assert at.shows("Imported paper.csv") and calls(at) == ["K1AAA", "N4AAA", "W7AAA"]


def test_a_number_sent_since_the_import_is_not_used_again_after_an_undo(at):
    at.type("<ctrl+p>import\npaper.csv\n").shows("added 1 QSO.")
    assert "Send: 43 LASS" in at.type("N4AAA 1 GA\n<ctrl+z>").screen


def test_files_nearby_are_offered(at):
    assert at.type("<ctrl+p>import\n<right>\n").shows("Imported paper.csv")


def test_what_cannot_be_imported_is_one_sentence_and_changes_nothing(at):
    Path("picture.log").write_bytes(bytes(range(256)))
    assert "Type the name of the file" in at.type("<ctrl+p>import\n\n").screen
    assert "There is no file" in at.type("~nobody-here/x.adi\n").screen
    assert at.type("<ctrl+w>picture.log\n").shows("Nothing was imported.")
    assert [qso.call for qso in stored()] == ["K1AAA"]

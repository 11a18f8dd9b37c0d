"""Ctrl+Z takes back this position's own step, and never turns into an edit of somebody else's work."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from fieldlog.store.editing import editing
from tests.support.logs import make_log, qsos, stored, summary, utc

BASE, NOON = ["LASS 14040 CW K1AAA MA", "LASS 14040 CW K2BBB NY"], utc("2026-10-03 17:00")
OTHER = Path("b.fieldlog")


def rows(path="test.fieldlog"):
    return [f"{summary(qso)} {qso.conflict}".strip() for qso in stored(path)]


def correct(path, at, **received):
    with editing(path) as (log, _):
        log.change(NOON, [replace(log.qsos[at], received=replace(log.qsos[at].received, **received))])


def import_and_undo(at, name):
    at.type(f"<ctrl+p>import\n./{name}\n").shows("added")
    assert at.type("<escape><ctrl+z>").shows("Undone")


@pytest.fixture
def at(headless):
    at = headless("cqp-2026", BASE, location="LASS")
    at.settle()
    shutil.copy(at.path, OTHER)
    return at


@pytest.mark.parametrize("into", ["test.fieldlog", OTHER])
def test_an_import_that_was_undone_costs_neither_copy_its_corrections(into, at, cli):
    at.type("<up>\t11\n")
    correct(OTHER, 1, location="NJ")
    import_and_undo(at, OTHER)
    at.session.close()
    assert rows() == ["K1AAA 7 MA", "K2BBB 11 NY"]
    cli("import", into, OTHER if into != OTHER else at.path)
    assert rows(into) == ["K1AAA 7 MA", "K2BBB 11 NJ"]


def test_undoing_a_files_import_leaves_it_in_a_copy_that_imported_it_too(at, cli):
    cli("export", make_log("cqp-2026", ["LASS 7040 CW N4AAA GA @9"], "paper"), "--out", ".")
    cli("import", OTHER, "W0ABC.log")
    import_and_undo(at, "W0ABC.log")
    at.session.close()
    cli("import", OTHER, at.path)
    assert len(rows()) == 2 and rows(OTHER)[2:] == ["N4AAA 7 GA"]


def test_a_practice_copy_imported_by_mistake_is_undone_whole(at):
    with editing(OTHER) as (log, _):
        log.set_entry(replace(log.entry, call="W6XYZ", power="high"), NOON)
        log.set_serial(50, NOON)
        log.change(NOON, qsos("cqp-2026", ["LASS 7040 CW W9FAK IL @9"]), log.qsos[:1])
    assert at.type(f"<ctrl+p>import\n./{OTHER}\n").shows("deleted 1")
    assert "Send: 50 " in at.screen and " W6XYZ " in at.screen
    at.type("<escape><ctrl+z>").restart()
    assert " W0ABC " in at.screen and "Send: 3 " in at.screen and rows() == ["K1AAA 7 MA", "K2BBB 7 NY"]


def test_a_deletion_that_was_undone_is_no_edit(at, cli):
    correct(OTHER, 1, serial="45")
    at.wait(7200)
    at.type("<ctrl+d><ctrl+z>").session.close()
    cli("import", at.path, OTHER)
    assert rows() == ["K1AAA 7 MA", "K2BBB 45 NY"]


def test_another_logs_deletion_is_taken_after_an_import_was_undone_and_made_again(at, cli):
    other = make_log("cqp-2026", ["LASS 7040 CW W3RRR PA @9", "LASS 7040 CW N4AAA GA"], "c.fieldlog")
    import_and_undo(at, other)
    at.session.close()
    assert "added 2" in cli("import", at.path, other).stdout
    with editing(other) as (log, _):
        log.change(NOON, delete=log.qsos[:1])
    cli("import", at.path, other)
    cli("import", other, at.path)
    assert rows() == rows(other) == ["K1AAA 7 MA", "K2BBB 7 NY", "N4AAA 7 GA"]


def test_a_position_keeps_its_qsos_when_another_imports_its_file_and_undoes_that(crew):
    run, mult = both = crew()
    mult.go_apart()
    mult.type("N4AAA 1 GA\n").settle()
    import_and_undo(run, mult.path)
    assert run.logged == []
    mult.come_back()
    assert [[qso.call for qso in each.logged] for each in both.in_step()] == [["N4AAA"]] * 2


def test_deletions_that_only_the_mirror_had_are_said_and_can_be_undone(headless):
    Path("stick").mkdir()
    at = headless("cqp-2026", BASE, location="LASS", settings={"mirror": "stick"})
    at.session.close()
    shutil.copy(at.path, "kept")
    at.restart().type("<ctrl+d>W9FAK 1 IL\n").session.close()
    shutil.copy("kept", at.path)
    assert at.restart().shows("from the mirror: 1; QSOs deleted: 1. Ctrl+Z undoes it.")
    assert at.type("<ctrl+z>").restart().logged == stored("kept")

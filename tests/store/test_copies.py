"""Copies of a log that were changed apart, and how they come together."""

import shutil
import sqlite3
from contextlib import closing
from dataclasses import asdict, replace
from datetime import timedelta
from pathlib import Path

import pytest

from fieldlog.model.qso import Exchange
from fieldlog.scoring.catalog import user_rules_folder
from fieldlog.store import file
from fieldlog.store.editing import editing
from fieldlog.store.log import Log, readable
from fieldlog.store.records import qso_values, to_line
from tests.support.disks import disk_full
from tests.support.logs import COLORADO, entry, make_log, qsos, stored, utc
from tests.support.waiting import until

NOON = utc("2015-09-05 12:00")


def calls(qsos):
    return [qso.call for qso in qsos]


@pytest.fixture
def apart():
    """Two copies of a log of one QSO."""
    one = Log.begin(entry("coqp-2015"), "")
    one.change(NOON, qsos("coqp-2015", COLORADO[:1]))
    return one, Log(readable(one.lines))


def edit(log, minutes, **changes):
    log.change(NOON + timedelta(minutes=minutes), [replace(log.qsos[0], **changes)])


def merged(one, other):
    one.take(readable(other.lines))
    other.take(readable(one.lines))
    assert (one.qsos, one.entry) == (other.qsos, other.entry)
    return one.qsos


def test_one_positions_call_and_anothers_county_both_survive(apart):
    one, other = apart
    edit(one, 1, call="K1AAB")
    edit(other, 2, sent=replace(other.qsos[0].sent, location="TEL"))
    assert [(q.call, q.sent.location, q.conflict) for q in merged(one, other)] == [("K1AAB", "TEL", "")]


def test_of_two_edits_of_a_field_the_later_stands_and_the_other_is_shown(apart):
    one, other = apart
    edit(one, 2, call="K1AAB")
    edit(other, 1, call="K1AAC")
    assert [(q.call, q.conflict) for q in merged(one, other)] == [("K1AAB", "or call K1AAC")]


def test_an_edit_made_after_seeing_another_wins_whatever_the_clocks_say(apart):
    one, other = apart
    edit(one, 600, call="K1AAB")
    merged(one, other)
    edit(other, -600, call="K1AAC")
    assert [(q.call, q.conflict) for q in merged(one, other)] == [("K1AAC", "")]


@pytest.mark.parametrize("deleted_at", [0, 2])
def test_an_edit_outlives_a_deletion_that_had_not_seen_it(deleted_at, apart):
    one, other = apart
    edit(one, 1, call="K1AAB")
    other.change(NOON + timedelta(minutes=deleted_at), delete=other.qsos)
    assert [(q.call, q.conflict) for q in merged(one, other)] == [("K1AAB", "also deleted")]
    other.change(NOON, delete=other.qsos)
    assert merged(one, other) == []


def test_a_band_never_ends_with_another_edits_frequency(apart):
    one, other = apart
    edit(one, 1, band="40m", hz=7_040_000)
    edit(other, 2, hz=14_050_000)
    assert [(q.band, q.hz) for q in merged(one, other)] == [("20m", 14_050_000)]


def test_changes_to_the_entry_are_merged_field_by_field(apart):
    one, other = apart
    one.set_entry(replace(one.entry, club="PPRAA", colleges=("W0YQ",)), NOON)
    other.set_entry(replace(other.entry, power="qrp", colleges=("W4DFU",)), NOON)
    merged(one, other)
    assert (one.entry.club, one.entry.power, set(one.entry.colleges)) == ("PPRAA", "qrp", {"W0YQ", "W4DFU"})


def test_a_log_holds_entries_in_several_contests_and_the_later_facts_of_a_qso():
    facts = {"radio": "ic-705", "fips": "08041", "grid": "DM78ov", "seconds_before": 75, "seconds_after": 3}
    facts |= {"adif_mode": "MFSK", "adif_submode": "Q65", "propagation": "SAT", "satellite_name": "SO-50"}
    with editing(path := make_log("coqp-2015", COLORADO[:1])) as (log, _):
        log.set_entry(entry("cqp-2026", power="high"), NOON)
        edit(log, 0, **facts)
    log = file.read(path)[0]
    assert (log.entry.contest, log.entries["cqp-2026"].power) == ("coqp-2015", "high")
    assert {name: getattr(log.qsos[0], name) for name in facts} == facts


def test_a_practice_copy_with_the_same_mirror_leaves_the_real_log_alone(headless, cli):
    Path("stick").mkdir()
    at = headless(lines=COLORADO[:3], location="ELP", settings={"mirror": "stick"})
    real = at.logged
    at.session.close()
    at.path = Path(shutil.copy(at.path, "stick/test.fieldlog"))  # even under the same name
    assert at.restart().type("<ctrl+d><ctrl+d>").logged == real[:1]
    at.path = Path("test.fieldlog")
    at.restart()
    until(lambda: at.station.logbook.copies.mirror.done)
    assert at.logged == real
    at.session.close()
    at.path.write_bytes(b"")
    assert "another copy's mirror" in cli("recover", at.path, "--mirror", "stick").stderr
    assert stored("test-recovered.fieldlog") == real


def test_a_mirrors_old_edits_do_not_undo_a_newer_one_on_the_disk(headless, monkeypatch):
    Path("stick").mkdir()
    at = headless("coqp-2026", COLORADO[:1], location="ELP", settings={"mirror": "stick"})
    with disk_full(monkeypatch):
        at.type("<up><backspace>B\n<up><backspace>C\n").session.close()
    for emergency_copy in list(Path().rglob("*-unsaved*")):
        emergency_copy.unlink()
    Path("stick").rename("pocket")
    at.wait(600)
    assert calls(at.restart().type("<up><backspace>D\n").logged) == ["K1AAD"]
    Path("pocket").rename("stick")
    assert at.shows("or call K1AAC") and calls(at.logged) == ["K1AAD"]


@pytest.mark.parametrize("kind", ["a copy", "another log"])
def test_a_second_merge_takes_corrections_and_deletions(kind, cli):
    ours, theirs = make_log("coqp-2015", COLORADO[:1]), Path("theirs.fieldlog")
    shutil.copy(ours, theirs) if kind == "a copy" else make_log("coqp-2015", [], theirs)
    with editing(theirs) as (log, _):
        log.change(NOON, qsos("coqp-2015", ["ELP 7040 CW N4AAB GA @5", "ELP 7040 CW W9BAD IL @6"]))
    assert "added 2 QSOs" in cli("import", ours, theirs).stdout
    with editing(theirs) as (log, _):
        log.change(NOON, [replace(log.qsos[-2], call="N4AAA")], log.qsos[-1:])
    assert "corrected 1; deleted 1" in cli("import", ours, theirs).stdout
    assert calls(stored()) == ["K1AAA", "N4AAA"]


def test_the_open_log_takes_a_copys_corrections_from_the_menu(headless):
    at = headless(lines=COLORADO[:1], location="ELP")
    at.settle()
    with editing(Path(shutil.copy(at.path, "copy.fieldlog"))) as (log, _):
        edit(log, 1, call="K1AAB")
    assert at.type("<ctrl+p>import\n./copy.fieldlog\n").shows("corrected 1") and calls(at.logged) == ["K1AAB"]
    assert calls(at.type("<escape><ctrl+z>").logged) == ["K1AAA"]


def test_unknown_fields_and_kinds_are_kept_and_passed_on(headless, cli):
    path, (qso,) = make_log("coqp-2015", []), qsos("coqp-2015", COLORADO[:1])
    values = qso_values(qso) | {"antenna": "whip", "received": {"name": "LEE", "location": "MA", "age": 9}}
    later = [to_line("qso", writer="ab", seq=1, clock=1, mood=1, qso=values), to_line("spot", call="K1AAA")]
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.executemany("INSERT INTO records (line) VALUES (?)", [[line] for line in later])
    at = headless().type("<up>/M\n")
    assert calls(at.logged) == ["K1AAA/M"]
    at.session.close()
    cli("recover", path)
    assert set(later) <= set(file.read(Path("test-recovered.fieldlog"))[0].lines)


def test_a_typo_in_an_installed_rule_file_does_not_close_the_log(headless, cli):
    path = make_log("coqp-2015", COLORADO, station="mobile")
    user_rules_folder().mkdir()
    (user_rules_folder() / "coqp-2015.toml").write_text("name = = 1")
    assert "own copy of the rules" in cli("score", path).stderr and headless().shows("own copy of the rules")


@pytest.mark.parametrize("route", ["an export of the other", "one file in both"])
def test_a_qso_that_reached_two_copies_by_different_ways_is_not_doubled(route, cli):
    a, b = make_log("coqp-2015", COLORADO[:1]), Path("b.fieldlog")
    shutil.copy(a, b)
    later = ["ELP 7040 CW N4AAA GA @5", "ELP 7040 CW N4AAA GA @5"]  # a real dupe
    if route == "one file in both":
        cli("export", make_log("coqp-2015", later, "paper"), "--out", ".", "--format", "adif")
        cli("import", a, "W0ABC.adi")
    else:
        with editing(a) as (log, _):
            log.change(NOON, qsos("coqp-2015", later))
    cli("import", b, cli("export", a, "--out", ".", "--format", "cabrillo").stdout.strip())
    shutil.copy(a, "a-before.fieldlog")
    for into, source in ((a, b), (b, "a-before.fieldlog"), (a, b), (b, a)):
        cli("import", into, source)
        assert calls(stored(into)) == ["K1AAA", "N4AAA", "N4AAA"]
    assert stored(a) == stored(b)


def test_scoring_two_copies_takes_the_changes_to_either_entry(cli):
    a = make_log("coqp-2015", COLORADO[:1])
    cli("edit", b := shutil.copy(a, "b.fieldlog"), "--power", "qrp")
    assert cli.json("score", a, b)["score"] == cli.json("score", b, a)["score"] == 2 * 3


@pytest.mark.parametrize("left", [None, "renamed.fieldlog", "laptop/test.fieldlog"])
def test_recover_finds_the_mirror_whatever_is_left_of_the_log(left, headless, cli):
    for folder in ("stick", "laptop"):
        Path(folder).mkdir()
    at = headless(lines=COLORADO[:1], location="ELP", settings={"mirror": "stick"})
    at.settle()
    if left:
        shutil.copy(at.path, left)
    at.type("N4AAA SAM GA\n").session.close()
    shutil.rmtree("test.fieldlog.backups")
    at.path.write_bytes(b"") if left == "laptop/test.fieldlog" else at.path.unlink()
    cli("recover", left or at.path, "--mirror", "stick", "--out", "new.fieldlog")
    assert calls(stored("new.fieldlog")) == ["K1AAA", "N4AAA"]


def format_1(kind, revision, minute, **values):
    return to_line(kind, revision=revision, at=f"2015-09-05T13:{minute:02}:00+00:00", **values)


def test_format_1_copies_that_were_edited_apart_keep_both_edits():
    (qso,), first = qsos("coqp-2015", COLORADO[:1]), entry("coqp-2015")
    versions = [(1, "PAT MA"), (2, "JO MA"), (2, "PAT NJ"), (3, "PAT CT")]  # the second is the other copy's
    lines = [
        format_1("qso", n, at, qso=qso_values(replace(qso, received=Exchange("", "", *text.split()))))
        for at, (n, text) in enumerate(versions)
    ]
    details = [(1, first), (2, replace(first, power="qrp")), (2, replace(first, club="Zed"))]
    lines += [format_1("entry", n, at, entry=asdict(each)) for at, (n, each) in enumerate(details)]
    log = Log(readable(lines))
    assert [(q.received.name, q.received.location, q.conflict) for q in log.qsos] == [("JO", "CT", "")]
    assert (log.entry.power, log.entry.club) == ("qrp", "Zed")


def test_a_value_that_its_own_side_has_replaced_is_not_offered(apart):
    one, other = apart
    edit(one, 1, call="K1AAB")
    edit(one, 2, call="K1AAC")
    edit(other, 3, call="K1AAD")
    assert merged(one, other)[0].conflict == "or call K1AAC"

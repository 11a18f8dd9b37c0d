"""Positions that share a log, as their operators see it."""

import shutil
import sys
import threading
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import pytest

from fieldlog.model.folders import bundled
from fieldlog.network.sharing.code import new_code
from fieldlog.scoring.catalog import user_rules_folder
from fieldlog.scoring.scorer import Scorer
from fieldlog.store import file
from fieldlog.store.membership import Membership
from tests.support.crew import sent
from tests.support.disks import disk_full
from tests.support.gps import EL_PASO, TELLER
from tests.support.logs import call_number, stored


def test_dupes_multipliers_and_the_score_are_everyones_and_on_each_disk(crew):
    run, mult = both = crew()
    run.type("14040\nK1AAA 1 MA\n")
    assert mult.shows("NEW MA @RUN") and "DUPE" in mult.type("14041\nK1AAA").screen
    mult.type("<ctrl+w>7040\nK1AAA 2 MA\nN4AAA 3 GA\n")
    for position in both.in_step():
        assert "│ 18 points" in position.screen  # 3 QSOs x 3 points x (MA and GA)
        assert sent(position) == {"K1AAA": 2, "N4AAA": 3} and len(stored(position.path)) == 3


def test_a_spare_gets_it_all_and_outlasts_the_position_that_it_joined_by(crew):
    run, mult = three = crew(lines=[f"LASS 14040 CW {call_number(n)} MA @0" for n in range(700)])
    spare = three.add("SPARE")
    assert spare.logged == run.logged and len(spare.logged) == 700
    three.remove(run)
    run.session.close()
    mult.type("N4AAA 1 GA\n")
    assert spare.shows("N4AAA") and sent(spare)["N4AAA"] == 701


def test_up_delete_and_undo_are_for_this_positions_own_qsos_even_after_a_restart(crew):
    run, mult = both = crew()
    run.type("K1AAA 1 MA\nK2AAA 2 NY\n")
    both.in_step().wait(60)
    assert "no QSO" in mult.type("<ctrl+d>").screen and "no edit to undo" in mult.type("<ctrl+z>").screen
    mult.type("N4AAA 3 GA\n")
    both.in_step()
    assert "Edit K2AAA" in run.restart().type("<up>").screen
    run.type("<escape><ctrl+d>")
    both.in_step()
    assert list(sent(mult)) == ["K1AAA", "N4AAA"]
    mult.type("<up>/M\n")
    both.in_step()
    run.type("<ctrl+z>")
    assert [list(sent(each)) for each in both.in_step()] == [["K1AAA", "K2AAA", "N4AAA/M"]] * 2


def test_undo_leaves_what_another_position_has_changed_since(crew):
    run, mult = both = crew()
    run.type("K1AAA 1 MA\n<up>/M\n")
    (qso,) = both.in_step()[1].logged
    mult.station.logbook.change("Changed", [replace(qso, received=replace(qso.received, location="NH"))])
    both.in_step()[0].type("<ctrl+z>")
    assert [(qso.call, qso.received.location) for qso in both.in_step()[1].logged] == [("K1AAA", "NH")]


def test_edits_made_apart_are_shown_at_both_and_settled_at_either(crew):
    run, mult = both = crew()
    run.type("K1AAA 1 MA\n")
    both.in_step()[1].go_apart()
    run.type("<up><backspace>B\n")
    mult.wait(5)
    mult.type("<ctrl+f>\n<backspace>C\n<escape>").come_back()
    for position in both.in_step():
        assert "K1AAC was edited in two places" in position.screen and "or call K1AAB" in position.screen
    run.type("<ctrl+f>conflict\n\n<escape>")
    assert "two places" not in both.in_step()[1].screen and list(sent(mult)) == ["K1AAC"]


def test_a_late_qso_replays_nothing_and_takes_the_multiplier(crew, monkeypatch):
    run, mult = both = crew(lines=[f"LASS 14040 CW {call_number(n)} NY @0" for n in range(300)])
    mult.go_apart()
    mult.type("K1ZZZ 1 MA\n")
    run.wait(600)
    run.type("K1ZZZ 1 MA\nN4AAA 2 GA\n").settle()
    monkeypatch.delattr(Scorer, "replay_in_steps")
    mult.come_back()
    rows = both.in_step()[0].screen.splitlines()
    assert [row.split()[-1] for row in rows if "K1ZZZ" in row] == ["@MULT", "@RUN"]
    assert "NEW MA @MULT" in run.screen and "DUPE @RUN" in run.screen


def test_the_screen_shows_each_position_and_warns_of_two_on_one_band_and_mode(crew):
    run, mult = both = crew()
    assert "MULT idle in step +0s" in run.screen and "too." not in run.screen
    mult.system_error = timedelta(seconds=70)
    mult.type("OPON K6XYZ\n7040\n")
    assert run.shows("MULT K6XYZ 40m CW in step +70s") and "too." not in run.type("7250\n").screen
    bells = run.bells
    assert run.type("7030\n").shows("MULT is on 40m CW too.") and mult.shows("RUN is on 40m CW too.")
    both.wait(7)
    assert run.bells > bells and run.shows("MULT's clock is 1 minute ahead of this one")


@pytest.mark.parametrize(
    ("contest", "category", "warning"),
    [
        ("cqp-2026", "multi-multi", ""),
        ("cqp-2026", "multi-single", "multi-single allows 1 transmitter at a time"),
        ("cqp-2026", "single", "single allows 1 transmitter at a time"),
        ("coqp-2026", "multi-multi", "the rules allow 1 transmitter at a time"),
    ],
)
def test_more_transmitters_than_the_category_allows(contest, category, warning, crew):
    run, mult = both = crew(contest=contest, category=category, location="")
    run.type("14040\nK1AAA 1 MA<ctrl+a>")
    mult.type("7040\n")
    assert "on the air" not in both.in_step()[1].screen
    mult.type("N4AAA 1 GA<ctrl+a>")
    alarms = [
        alarm.note.text for alarm in both.in_step()[0].station.alarms.raised if "air" in alarm.note.text
    ]
    assert alarms == ([f"2 positions are on the air; {warning}."] if warning else [])
    both.wait(301)
    assert "on the air" not in both.in_step()[0].screen


def test_a_line_of_text_is_only_ever_text(crew):
    run, mult = both = crew(keyers=True)
    mult.type("K1A")
    run.type("<ctrl+v>[b]QSY[/] {CALL} é\n")
    assert run.shows("Sent to MULT") and mult.shows("RUN says: [b]QSY[/] {CALL} é") and mult.bells
    assert "Call [K1A " in mult.screen and (run.keyer.heard(), mult.keyer.heard()) == ("", "")
    run.type("<ctrl+v>" + "x " * 100 + "the end\n", burst=True)
    assert mult.shows("RUN says: the end")
    both.wait(50)
    assert "says" not in mult.screen and "RUN: [b]QSY" in mult.type("<ctrl+p>positions\n").screen
    both.remove(mult)
    mult.session.close()
    assert run.type("<escape>").shows("MULT has left")
    assert "Nobody is in reach. It goes" in run.type("<ctrl+v>hi\n").screen
    assert list(sent(run.type("N4AAA 1 GA\n"))) == ["N4AAA"]


def test_a_position_with_no_gps_takes_location_and_time_from_one_that_has(crew):
    run, mult = both = crew(contest="coqp-2026", station="mobile", location="")
    mult.system_error = timedelta(hours=-3)

    def drive_to(place, county):
        def one_more_fix():
            mult.wait(1)
            run.fix(*place, times=1, timed=True)
            seen = mult.station.context.location.whereabouts
            both.until(lambda: mult.station.context.location.whereabouts is not seen)
            return mult.station.context.location.code == county and mult.session.clock.source == "gps"

        both.until(one_more_fix)

    drive_to(EL_PASO, "ELP")
    assert "GPS from RUN" in mult.screen and "Location and time from RUN's GPS" in mult.screen
    drive_to(TELLER, "TEL")
    (qso,) = mult.type("K1AAA LEE MA<ctrl+a>").logged
    assert (qso.sent.location, qso.time_source, qso.lat, qso.fips) == ("TEL", "gps", TELLER[0], "08119")
    assert abs(qso.time - run.now) < timedelta(seconds=2)
    track = [line for line in both.in_step()[1].station.logbook.log.lines if '"track"' in line]
    assert track and all(run.station.logbook.log.writer in line for line in track)
    mult.fix(*TELLER)
    assert "GPS 3D" in mult.screen


def test_a_county_line_set_at_one_position_is_offered_at_the_others(crew):
    run, mult = both = crew(station="mobile")
    run.type("<ctrl+l>LASS/SIER\n")
    assert mult.shows("RUN is sending LASS/SIER. Ctrl+Y sends that here too.")
    assert "Send: 1 LASS/SIER" in mult.type("<ctrl+y>").screen
    assert "is sending" not in both.in_step()[0].screen


def test_a_position_whose_disk_fails_still_gives_its_qsos_to_the_others(crew, monkeypatch):
    run, mult = crew()
    append = file.append
    with disk_full(monkeypatch):
        full = file.append

        def full_at_run(connection, *rest):
            at_run = "test.fieldlog" in connection.execute("PRAGMA database_list").fetchone()[2]
            (full if at_run else append)(connection, *rest)

        file.append = full_at_run
        run.type("K1AAA 1 MA\n")
        assert mult.shows("RUN's disk is failing") and list(sent(mult)) == ["K1AAA"]
        file.append = full
        assert mult.type("N4AAA 1 GA\n").shows("RUN's disk is failing too.")


def test_a_position_with_another_code_is_told_so_and_gets_nothing_until_it_is_put_right(crew):
    run, mult = both = crew()
    mult.type(f"<ctrl+p>share\n\t\t{new_code()}\n<escape>")
    run.type("K1AAA 1 MA\n")
    mult.type("N4AAA 1 GA\n")
    assert mult.shows(f"{run.address} has another join code")
    assert (list(sent(run)), list(sent(mult))) == (["K1AAA"], ["N4AAA"])
    mult.type(f"<ctrl+p>share\n\t\t{both.code.lower().replace('-', ' ')}\n<escape>")
    assert sent(both.in_step()[0]).keys() == {"K1AAA", "N4AAA"}


def test_the_code_is_in_no_export_mirror_or_record_of_the_run(crew, cli, home):
    Path("stick").mkdir()
    run, _ = both = crew()
    run.station.configure(mirror="stick")
    assert both.code in run.type("K1AAA 1 MA\n<ctrl+p>positions\n").screen
    run.session.close()
    for kind in ("cabrillo", "adif", "csv", "summary", "html"):
        cli("export", run.path, "--out", "out", "--format", kind)
    files = [path for folder in (Path("out"), Path("stick"), home) for path in folder.rglob("*.*")]
    assert len(files) >= 8 and not [path for path in files if both.code.encode() in path.read_bytes()]
    cli("import", "new.fieldlog", run.path)
    assert Membership.of(file.read(Path("new.fieldlog"))[1]) == Membership()


def test_nothing_runs_for_a_log_that_is_not_shared_whatever_the_flags(headless):
    sharing = {thread for thread in threading.enumerate() if thread.name == "Sharing"}
    at = headless(location="ELP")
    at.flags = {"listen": "127.0.0.1:1"}
    assert at.restart().shows("This log is not shared, so nothing listens")
    assert {thread for thread in threading.enumerate() if thread.name == "Sharing"} <= sharing
    assert "This log is not shared; Share" in at.type("<ctrl+v>").screen


def test_a_practice_copy_of_a_shared_log_does_not_join_the_real_one(crew, headless):
    (run,) = crew("RUN")
    run.type("K1AAA 1 MA\n").session.close()
    run.path, run.flags = Path(shutil.copy(run.path, "practice.fieldlog")), {}
    assert run.restart().shows("This copy of test.fieldlog is not shared")
    assert run.restart().station.positions.membership == Membership()


def test_every_position_scores_by_the_logs_rules(crew):
    _, mult = both = crew()
    rules = (bundled("contests") / "cqp-2026.toml").read_text()
    user_rules_folder().mkdir()
    (user_rules_folder() / "cqp-2026.toml").write_text(rules.replace("CW = 3", "CW = 7"))
    assert mult.restart().shows("differs from the shared log's copy")
    mult.type("K1AAA 1 MA\n")
    assert all("│ 3 points" in position.screen for position in both.in_step())


def test_a_computer_without_pyzmq_logs_alone(crew, cli, monkeypatch):
    (run,) = crew("RUN")
    run.session.close()
    monkeypatch.setitem(sys.modules, "zmq", None)
    monkeypatch.delitem(sys.modules, "fieldlog.network.sharing.transport")
    assert run.restart().shows("Sharing needs pyzmq, so this computer logs alone")
    assert list(sent(run.type("K1AAA 1 MA\n"))) == ["K1AAA"]
    assert "needs pyzmq" in cli("share", run.path, code=1).stderr


def test_a_fast_clock_at_one_position_hides_no_new_row_at_either(crew):
    run, mult = both = crew(lines=[f"LASS 14040 CW {call_number(n)} NY @600" for n in range(30)])
    run.type("N4AAA 1 GA\n")
    mult.type("7040\n")
    assert all(
        " 1  1630   20 CW   N4AAA" in each.screen and " 31  0200" in each.screen for each in both.in_step()
    )


@pytest.mark.parametrize(("theirs", "flag"), [("<up>/P\n", "or call K1AAA/P"), ("<ctrl+d>", "also deleted")])
def test_a_change_made_elsewhere_while_the_form_was_open_is_flagged(theirs, flag, crew):
    run, mult = both = crew()
    run.type("K1AAA 1 MA\n")
    both.in_step()
    mult.type("<ctrl+f>\n/M")
    run.type(theirs)
    both.in_step()
    mult.type("\n")
    assert [(qso.call, qso.conflict) for qso in both.in_step()[0].logged] == [("K1AAA/M", flag)]


def test_an_undo_that_changes_nothing_says_why(crew):
    run, mult = both = crew()
    run.type("K1AAA 1 MA\n<up>/M\n")
    both.in_step()
    mult.type("<ctrl+f>\n<backspace>P\n")
    assert both.in_step()[0].type("<ctrl+z>").shows("Another position's change to it stands")
    assert list(sent(run)) == ["K1AAA/P"]


def test_a_location_that_the_gps_contradicts_is_not_offered_and_one_offer_hides_no_other(crew):
    run, mult = both = crew(contest="coqp-2026", station="mobile", location="")
    mult.type("K1AAA LEE MA<ctrl+a><ctrl+l>TEL\n")
    run.type("<ctrl+l>PUE\n")
    both.in_step()
    assert mult.shows("Ctrl+Y gives them TEL") and mult.shows("RUN is sending PUE.")
    assert "Ctrl+Y sends that" in mult.type("<ctrl+y>").screen
    run.fix(*EL_PASO, times=3)
    both.in_step().wait(7)
    assert mult.shows("RUN is sending PUE.") and "Ctrl+Y sends that" not in mult.screen


def test_on_a_small_screen_the_positions_take_one_row(crew):
    run = crew("RUN MULTIPLIER SPARE PHONE")[0]
    run.size = 60, 20
    assert " MULTIPLIER idle │ PHONE idle │ SPARE idle\n" in run.screen

"""What an operator is told about, and spared, when the copies of a log have been out of step."""

from pathlib import Path

import pytest

LOST_CODE = "A mirror has no join code."
ALONE = "not in step with any other position"


def calls(position):
    return [qso.call for qso in position.logged]


def quit_question(at):
    question = " ".join(at.type("<ctrl+q>").screen.split())
    at.type("n")
    assert "Quit fieldlog?" in question
    return question


def test_the_last_to_quit_is_warned_only_if_it_has_logged_since_the_others_left(crew):
    run, mult = both = crew()
    run.type("K1AAA 1 MA\n")
    assert "in step with" not in quit_question(both.in_step()[0])
    mult.go_apart()
    assert run.shows("MULT has left") and "in step with" not in quit_question(run)
    assert ALONE in quit_question(run.type("N4AAA 1 GA\n"))
    mult.come_back()
    assert "in step with" not in quit_question(both.in_step()[0])


def test_a_position_started_out_of_reach_warns_at_quit_check_and_export(crew):
    run, mult = crew()
    mult.go_apart()
    assert ALONE in quit_question(run.restart())
    assert run.type("<ctrl+p>check\n").shows(f"This copy is {ALONE}, so it may lack QSOs.")
    assert run.type("<escape><ctrl+p>export\n\n").shows("Wrote") and ALONE in run.screen


def test_a_position_that_has_gone_silent_is_named_at_export(crew, monkeypatch):
    run, mult = crew()
    monkeypatch.setattr(mult.station.positions._running[0], "_send", lambda *_: None)
    assert run.shows("No word from MULT")
    assert run.type("<ctrl+p>export\n\n").shows("This copy is not in step with MULT, so it may lack QSOs.")


@pytest.mark.parametrize("command", ["check", "export"])
def test_the_commands_give_each_positions_last_qso_while_a_log_is_shared(command, crew, cli):
    run, mult = both = crew(power="low")
    mult.type("K1AAA 1 MA\n")
    both.in_step().wait(180)
    mult.type("N4AAA 1 GA\n")
    both.in_step().wait(120)
    run.type("W7AAA 1 WA\n").session.close()
    assert "from each: MULT 2026-10-03 1603, RUN 2026-10-03 1605." in cli(command, run.path).stderr
    cli("share", run.path, "--stop")
    assert "shared" not in cli(command, run.path).stderr


@pytest.fixture
def carried_over(crew, cli):
    """MULT's QSOs reach RUN in a Cabrillo file, while the network is down."""
    run, mult = both = crew()
    mult.go_apart()
    mult.wait(30)
    mult.type("N4AAA 1 GA\nK6BBB 2 KERN/INYO\n").settle()
    cli("export", mult.path, "--out", ".")
    assert run.type("<ctrl+p>import\n./W0ABC.log\n").shows("added")
    assert set(calls(run.type("<escape>"))) == {"N4AAA", "K6BBB"}
    return both


@pytest.mark.parametrize(("meanwhile", "first"), [("", "N4AAA"), ("<ctrl+f>n4\n<backspace>B\n", "N4AAB")])
def test_qsos_from_a_positions_export_give_way_to_the_real_ones(meanwhile, first, carried_over):
    run, mult = carried_over
    mult.type(f"{meanwhile}<escape>").come_back()
    for position in carried_over.in_step():
        assert calls(position) == [first, "K6BBB"] and "DUPE" not in position.screen
        assert not any(qso.origin for qso in position.logged)
    assert run.type("<ctrl+z>").shows("Undone: imported")
    assert [calls(position) for position in carried_over.in_step()] == [[first, "K6BBB"]] * 2


def test_one_from_an_export_that_has_been_edited_is_kept(carried_over):
    run, mult = carried_over
    run.type("<ctrl+f>n4\n\t\tAL\n<escape>")
    mult.come_back()
    logged = carried_over.in_step()[1].logged
    assert [qso.received.location for qso in logged if qso.call == "N4AAA"] == ["AL", "GA"]


def test_a_serial_number_that_was_set_by_mistake_is_what_ctrl_z_takes_back(crew):
    run, mult = both = crew()
    run.type("K1AAA 1 MA\nN4AAA 2 GA\n<ctrl+d>SERIAL 120\n")
    assert "Send: 120 " in both.in_step()[1].screen
    assert run.type("<ctrl+z>").shows("Undone: set the serial number to 120")
    assert mult.shows("Another position set the serial number to 3")
    assert all("Send: 3 " in each.screen and calls(each) == ["K1AAA"] for each in both.in_step())


def test_a_position_with_qsos_in_the_log_is_missed_after_a_restart(crew):
    run, _, phone = three = crew("RUN MULT PHONE")
    run.type("K1AAA 1 MA\n")
    three[1].type("N4AAA 1 GA\n")
    phone.type("W7AAA 1 WA\n")
    three.in_step().pop().go_apart()
    run.restart()
    assert "It is not in step with PHONE. " in quit_question(three.in_step()[0])
    phone.come_back()
    three.append(phone)
    three.in_step()[2].go_apart()
    assert run.shows("PHONE has left") and "in step with" not in quit_question(run)


def test_a_log_recovered_from_its_mirror_alone_says_how_to_share_it_again(crew, cli):
    run, mult = both = crew()
    run.type("K1AAA 1 MA\n")
    Path("stick").mkdir()
    both.in_step()[1].station.configure(mirror="stick")
    both.until(lambda: any("K1AAA" in each.read_text() for each in Path("stick").iterdir()))
    mult.session.close()
    mult.path = Path("again.fieldlog")
    assert LOST_CODE in cli("recover", *Path("stick").iterdir(), "--out", mult.path).stderr
    assert mult.restart().shows(LOST_CODE) and mult.restart().shows(LOST_CODE)
    mult.type(f"<ctrl+p>share\n\t\t{both.code}\t\t{run.address}\n<escape>")
    assert LOST_CODE not in both.in_step()[1].screen

"""One series of serial numbers for all positions, with each number logged as it was sent."""

import pytest

from tests.support.crew import sent


def test_a_keyed_number_is_claimed_when_it_is_first_sent(crew):
    run, mult = both = crew(keyers=True)
    run.type("K1AAA ")
    assert "Send: 1 " in both.in_step()[1].screen
    assert mult.keys("N4AAA <f2>") == "001 LASS"
    both.in_step()
    assert run.keys("<f2>") == "002 LASS"
    run.type("5 MA\n")
    both.in_step()
    assert mult.keys("<f2>") == "001 LASS"
    mult.type("6 GA\nW7AAA <f2><ctrl+w>")  # 3 has been on the air
    both.in_step()
    assert sent(run.type("K2AAA 7 NY\n")) == {"K1AAA": 2, "N4AAA": 1, "K2AAA": 4}


def test_a_spoken_number_stays_as_it_was_shown_once_a_call_is_typed(crew):
    run, _ = both = crew()
    assert "Send: 1 " in run.type("14250\nK1AAB").screen
    both.in_step()[1].type("N4AAA 5 GA\n")
    both.in_step().wait(90)
    assert "Send: 1 " in run.type("<backspace>" * 5 + "K1AAA<ctrl+w><ctrl+w>").screen
    run.type(" 7 MA\nK2AAA 8 NY\n")
    assert sent(both.in_step()[1]) == {"K1AAA": 1, "N4AAA": 2, "K2AAA": 3}


def test_a_paddle_beside_a_keyer_is_noticed(crew):
    run, _ = both = crew(keyers=True)
    run.type("K1AAA 1 MA\nK2AAA")
    both.in_step()[1].type("N4AAA <f2>5 GA\n")
    both.in_step()
    assert sent(run.type(" 2 NY\n")) == {"K1AAA": 1, "K2AAA": 2, "N4AAA": 3}


def test_a_missed_enter_does_not_send_one_number_twice(crew):
    (run,) = crew("RUN")
    assert sent(run.type("K1AAA 1 NQ\nK2AAA 2 NY\nK3AAA 3 PA\n")) == {"K1AAA": 1, "K2AAA": 2, "K3AAA": 3}


def test_a_call_that_was_only_looked_up_costs_no_number(crew):
    run, _ = both = crew()
    run.type("K1AAA")
    assert "Send: 2 " in both.in_step()[1].screen
    run.type("<ctrl+w>")
    assert "Send: 1 " in both.in_step()[1].screen


def test_a_number_sent_twice_while_apart_stays_and_is_only_information(crew, cli):
    run, mult = both = crew()
    mult.go_apart()
    run.type("K1AAA 1 MA\n")
    mult.type("7040\nN4AAA 1 GA\nW7AAA 2 WA\n").come_back()
    both.in_step()[0].type("K2AAA 3 NY\n")
    assert sent(both.in_step()[1]) == {"K1AAA": 1, "N4AAA": 1, "W7AAA": 2, "K2AAA": 3}
    findings = cli.json("check", mult.path)["findings"]
    assert [each["severity"] for each in findings if each["kind"] == "serial"] == ["info"]


def test_a_number_that_is_set_is_everyones(crew):
    run, _ = both = crew()
    run.type("K1AAA 1 MA\nK2AAA 2 NY\n<ctrl+d><ctrl+d>")
    both.in_step()[1].type("SERIAL 1\n")
    assert run.shows("Another position set the serial number to 1")
    both.in_step()
    assert sent(run.type("N4AAA 1 GA\n")) == {"N4AAA": 1}


def test_a_number_that_went_elsewhere_while_its_call_was_wiped_is_pointed_out(crew):
    run, _ = both = crew()
    run.type("K6AAA 3")
    # The claim is seen first, or not having heard of it yet would pass for having heard it let go.
    both.in_step()[0].type("<ctrl+w>")
    both.in_step()[1].type("K7AAA 1 WA\n")
    assert "Another position has taken 1." in both.in_step()[0].type("<ctrl+w>").screen
    assert "Send: 2 " in run.type("<ctrl+w>K6AAA").screen


@pytest.mark.parametrize(("before", "after"), [("", "N9AAA"), ("N9AAA", "")])
def test_a_number_is_held_for_the_paddle_once_the_keyer_has_failed(before, after, crew):
    run, _ = both = crew(keyers=True)
    run.type(f"K1AAA <f2>1 MA\n{before}")
    run.keyer.cw_problem = "It is unplugged."
    assert "Send: 2 " in run.type(after).screen
    both.in_step()[1].type("N4AAA <f2>5 GA\n")
    assert sent(both.in_step()[0].type(" 2 IN\n")) == {"K1AAA": 1, "N9AAA": 2, "N4AAA": 3}


def test_a_running_station_that_is_copying_their_exchange_has_given_its_number(crew):
    run, _ = both = crew(keyers=True)
    run.type("N0DDD 3")
    both.in_step()[1].type("N4AAA <f2>5 GA\n")
    assert sent(both.in_step()[0].type(" KS\n")) == {"N0DDD": 1, "N4AAA": 2}


def test_a_number_keyed_just_before_a_restart_is_claimed_again(crew):
    run, mult = both = crew(keyers=True)
    mult.go_apart()
    assert mult.keys("KF3AA <f2>") == "001 LASS"
    assert mult.restart().shows("KF3AA had your exchange")
    both.in_step()
    assert run.keys("K1AAA <f2>") == "002 LASS"


@pytest.mark.parametrize(("correction", "number"), [("SERIAL 56\n", 56), ("<ctrl+z>", 1)])
@pytest.mark.parametrize("keyers", [False, True])
def test_a_number_in_hand_does_not_undo_the_setting_of_a_lower_one(correction, number, keyers, crew):
    run, mult = both = crew(keyers=keyers)
    run.type("SERIAL 560\n")
    both.in_step()[1].type("W6XYZ <f2>" if keyers else "W6XYZ ")
    both.in_step()[0].type(correction)
    assert f"Send: {number} " in both.in_step()[0].screen and "Send: 560 " in mult.screen
    mult.type("4 KERN\n")
    assert sent(both.in_step()[0].type("K1AAA 1 MA\n")) == {"W6XYZ": 560, "K1AAA": number}
    assert f"Send: {number + 1} " in both.in_step()[1].restart().screen


def test_that_number_counts_again_if_the_lower_one_is_taken_back(crew):
    run, _ = both = crew()
    run.type("SERIAL 560\n")
    both.in_step()[1].type("W6XYZ ")
    both.in_step()[0].type("SERIAL 56\n")
    both.in_step()[1].type("4 KERN\n")
    assert "Send: 561 " in both.in_step()[0].type("<ctrl+z>").screen


def test_a_number_in_hand_is_not_given_out_again_by_setting_it(crew):
    both = crew()
    both[1].type("W6XYZ ")
    both.in_step()[0].type("SERIAL 1\n")
    assert sent(both.in_step()[0].type("K1AAA 1 MA\n")) == {"K1AAA": 2}


def test_a_keyed_number_is_not_said_to_be_taken_when_its_qso_is_brought_back(crew):
    run, _ = both = crew(keyers=True)
    run.type("K1AAA <f2>")
    both.in_step()[1].type("W7AAA <f2>4 WA\n")
    both.in_step()[0].type("5<ctrl+w>")
    both.in_step()[1].type("N4AAA <f2>5 GA\n")
    screen = both.in_step()[0].type("<ctrl+w>").screen
    assert "Send: 1 " in screen and "has taken" not in screen and sent(run.type(" MA\n"))["K1AAA"] == 1

"""A touch does what it says. A stray one does not transmit, delete or take the typing."""

import pytest

from tests.support.gps import SIERRA_LASSEN, north
from tests.support.logs import make_log, stored
from tests.support.slow import first_quick
from tests.support.terminal import Terminal

TWO = "K1AAA 1 MA\nN4AAA 2 GA\n"


@pytest.fixture
def at(cw):
    return cw(location="LASS").type(TWO)


def calls(at):
    return [qso.call for qso in at.logged]


def test_a_qso_is_opened_changed_and_saved(at):
    assert "Edit K1AAA" in at.touch("K1AAA", last=False).screen
    at.touch("Their QTH").type("<ctrl+w>VT").touch("[ Save ]")
    assert [qso.received.location for qso in at.logged] == ["VT", "GA"] and "Edit" not in at.screen


def test_a_choice_is_made_from_a_list_that_drops_down(at):
    at.touch("K1AAA", last=False).touch("CW   ").touch("RTTY").touch("Enter Save")
    assert [qso.mode for qso in at.logged] == ["RTTY", "CW"]


@pytest.mark.parametrize(("takes_it_up", "call"), [("\t", "K1AAAB"), ("<down><up>", "B")])
def test_tab_or_an_arrow_takes_up_what_a_touch_has_opened(takes_it_up, call, at):
    assert calls(at.touch("K1AAA", last=False).type(f"{takes_it_up}B\n")) == [call, "N4AAA"]


def test_an_offer_is_accepted(headless):
    at = headless("cqp-2026", station="expedition")
    at.park(*north(60, SIERRA_LASSEN))
    assert "Send: 1 LASS/SIER" in at.touch("County line:").screen


def test_the_menu_the_tabs_and_the_log_are_worked_by_touch_alone(at):
    at.size = 80, 44
    assert "QSOs an hour" in at.touch("^P Menu").touch("Multipliers worked").screen
    assert "Lassen" in at.touch("By county").screen
    at.touch("Esc Close").touch("^P Menu").touch("Find and edit").touch("K1AAA")
    assert "Edit K1AAA" in at.screen
    assert "1 of 2" in at.touch("[ Cancel ]").screen


def test_the_first_log_is_set_up_by_touch(headless):
    at = headless(None).type("w0abc")
    at.touch("Location").type("dm79").touch(" rules (").touch("FM Sprint").touch("Start logging")
    assert at.shows("Send: DM79") and at.station.logbook.rules.id == "fm-sprint-2011"


def test_transmitting_takes_a_second_touch_elsewhere(at):
    for _ in range(5):
        at.touch("F1 CQ")
    assert at.keyer.heard() == ""
    assert "Send CQ" in at.screen
    assert at.touch("Touch to confirm").keyer.heard() == "CQ CQP W0ABC LASS"
    assert "confirm" not in at.screen


@pytest.mark.parametrize(
    "lapse", [lambda at: at.wait(6), lambda at: at.type("K"), lambda at: at.touch("Score")]
)
def test_a_confirmation_lapses(lapse, at):
    place = at.touch("F1 CQ").place_of("Touch to confirm")
    lapse(at)
    assert "Send CQ" not in at.screen
    at.wait(0.5)
    at.program.touch(*place)
    assert at.keyer.heard() == ""


def test_a_finger_that_bounces_does_not_confirm(at):
    at.program.touch(*at.touch("F1 CQ").place_of("Touch to confirm"))
    assert at.keyer.heard() == "" and "Send CQ" in at.screen


def test_deleting_takes_a_confirmation_that_names_the_qso(at):
    at.touch("K1AAA", last=False).touch("Their QTH").touch("^D Delete")
    assert "Delete the QSO with K1AAA" in at.screen and len(at.logged) == 2
    assert calls(at.touch("Touch to confirm")) == ["N4AAA"]


def test_a_risky_choice_from_the_menu_is_confirmed_only_if_it_was_touched(at):
    assert calls(at.type("<ctrl+p>delete").touch("Delete the last")) == ["K1AAA", "N4AAA"]
    assert calls(at.touch("Touch to confirm")) == ["K1AAA"]
    assert calls(at.type("<ctrl+p>delete\n")) == []


def test_keyboard_cw_is_not_sent_by_one_touch(at):
    assert at.type("<ctrl+k>73").touch("Enter Send").keyer.heard() == ""
    assert at.touch("Touch to confirm").keyer.heard() == "73"


@pytest.mark.parametrize(
    ("size", "can_send"), first_quick(((80, 24), True), ((80, 24), False), ((120, 35), True))
)
def test_a_stray_touch_anywhere_sends_nothing_and_costs_no_key(size, can_send, cw):
    at = cw("cqp-2026", location="LASS").type(TWO if can_send else f"{TWO}SSB\n")
    at.size, (width, height) = size, size
    places = [(width // 3, y) for y in range(height - 1)] + [(x, height - 1) for x in range(2, width, 7)]
    for number, place in enumerate(places):
        call = f"Y{'ABCDEFGH'[number // 10]}{number % 10}AAA"  # Y would answer a question
        typed = number % 3 * 2
        at.type(call[:typed]).wait(1)
        at.glance()
        at.program.touch(*place)
        at.program.touch(*place)  # a bounce
        assert calls(at.type(f"{call[typed:]} 5 DX\n"))[-1] == call, place
        at.type("<escape>")
    assert calls(at)[:2] == ["K1AAA", "N4AAA"] and len(at.logged) == 2 + len(places)
    assert at.keyer.heard() == "" and not at.app.router.finished


def test_enter_after_a_touch_neither_saves_nor_calls_cq(cw):
    at = cw(esm=True, location="LASS").type("K1AAA\n1 MA\n")
    assert at.touch("K1AAA", last=False).keys("\n") == "" and "Edit" not in at.screen


def test_what_a_touch_has_opened_closes_by_itself_unless_it_is_taken_up(at):
    at.touch("K1AAA", last=False).wait(16)
    assert "You are in" in at.screen
    at.touch("K1AAA", last=False).touch("Their QTH").wait(16)
    assert "Edit K1AAA" in at.screen


def test_a_touch_behind_a_prompt_and_the_other_buttons_do_nothing(at):
    at.program.touch(*at.place_of("K1AAA", last=False), button=3)
    assert "Edit" not in at.screen
    assert "Send: 3 SIER" in at.type("<ctrl+l>SI").touch("K1AAA", last=False).type("ER\n").screen


def test_a_real_terminal_is_asked_for_the_mouse_and_its_reports_are_understood(keep):
    make_log("coqp-2015", ["ELP 14040 CW K1AAA MA"])
    screen = keep(Terminal("run", "test.fieldlog", "--gps", "none"))
    screen.shows("NEW MA")
    row = next(y for y, line in enumerate(screen.text.splitlines(), 1) if "NEW MA" in line)
    screen.type(f"\x1b[<35;20;{row}M\x1b[<0;25;{row}M\x1b[<0;25;{row}m\tB\n")
    screen.shows("Changed K1AAAB")
    assert b"\x1b[?1000h" in screen.output and [qso.call for qso in stored()] == ["K1AAAB"]


def test_however_many_touches_a_qso_that_is_being_typed_keeps_the_typing(at):
    at.type("K5AA").touch("K1AAA", last=False).touch("Their QTH").touch("Operator")
    assert calls(at.type("A 5 TX\n")) == ["K1AAA", "N4AAA", "K5AAA"]
    at.type("K6AA").touch("^P Menu").touch("Entry details").touch("Power")
    assert calls(at.type("A 5 KERN\n"))[-1] == "K6AAA"


def test_a_finger_that_rests_does_not_take_up_what_opened_under_it(at):
    place = at.place_of("N4AAA", last=False)
    for _ in range(3):
        at.wait(1)
        at.program.touch(*place)
        at.glance()
    assert calls(at.type("K5AAA 5 TX\n")) == ["K1AAA", "N4AAA", "K5AAA"]


def test_a_finger_that_chatters_is_one_touch(at):
    confirm = at.touch("F1 CQ").place_of("Touch to confirm")
    for _ in range(8):
        at.wait(0.3)
        at.program.touch(*confirm)
    assert at.keyer.heard() == ""


@pytest.mark.parametrize("x", [3, 39, 40, 70])
def test_the_button_that_confirms_is_never_under_the_finger(x, at):
    at.type("<ctrl+p>delete").wait(1)
    at.program.touch(x, at.place_of("Delete the last")[1])
    at.wait(1)
    at.program.touch(x, at.place_of("Touch to confirm")[1])
    assert len(at.logged) == 2 and calls(at.touch("Touch to confirm")) == ["K1AAA"]


@pytest.mark.parametrize(
    ("keys", "left"), [("<ctrl+d>", ["K1AAA", "N4AAA"]), ("<up>B\n", ["K1AAA", "N4AAAB"])]
)
def test_a_stray_touch_does_not_turn_a_key_on_the_qso_that_it_opened(keys, left, at):
    assert calls(at.touch("K1AAA", last=False).type(keys)) == left


def test_a_county_meant_for_a_touched_prompt_is_not_sent_as_a_call(cw):
    at = cw(esm=True, location="LASS")
    assert at.touch("^L Location").keys("SIER\n") == "" and "first touch inside it" in " ".join(
        at.screen.split()
    )
    assert "Send: 1 SIER" in at.type("<ctrl+w>").touch("^L Location").touch("County [").type("SIER\n").screen
    assert at.touch("^L Location").keys("K1AAA\n") == "K1AAA 001 SIER"


def test_a_touch_stops_the_sending(at):
    at.type("<ctrl+r>").keyer.busy_until_stopped()
    at.touch("Esc Stop")
    assert not (at.station.transmitter.busy or at.station.transmitter.repeating)
    at.type("<ctrl+r>").touch("Score")
    assert not at.station.transmitter.repeating


def test_a_swipe_chooses_nothing(at):
    at.program.touch(2, 23, lifted_at=(72, 23))
    assert "You are in" in at.screen and "confirm" not in at.screen


def test_a_page_that_a_touch_opened_gives_way_to_typing_and_to_time(at):
    assert "You are in" in at.touch("? Help").type("K").screen
    at.type("<ctrl+w>").touch("? Help").wait(16)
    assert "You are in" in at.screen
    at.touch("? Help").type("<down>").wait(16)
    assert "Next field" in at.screen


def test_quitting_by_touch(at):
    at.type("SSB\n").touch("^Q Quit")
    assert "The log is saved. Quit fieldlog?" in at.screen and not at.app.router.finished
    assert at.touch("Touch to confirm").app.router.finished


def test_a_choices_brackets_step_through_it(at):
    row = at.type("<up>").place_of("Claimed")[1]
    at.program.touch(at.screen.splitlines()[row].rindex(">"), row)
    assert at.type("\n").logged[1].excluded


@pytest.mark.parametrize(("touched", "keys"), [("^L Location", "LASS/SIER\n"), ("K1AAA", "<backspace>\n")])
def test_other_keys_meant_for_what_a_touch_opened_send_nothing(touched, keys, cw):
    assert cw(esm=True, location="LASS").type("K1AAA\n1 MA\n").touch(touched, last=False).keys(keys) == ""


def test_a_touch_opens_no_prompt_in_the_middle_of_a_qso(at):
    screen = at.type("W9AB").touch("^L Location").screen
    assert "The QSO in hand keeps the typing" in screen and "Set the location" not in screen


def test_a_touch_outside_a_list_closes_it(at):
    assert "RTTY" in at.type("<up>").touch("CW   ").screen
    assert "RTTY" not in at.touch("Edit N4AAA").screen and "Edit N4AAA" in at.screen

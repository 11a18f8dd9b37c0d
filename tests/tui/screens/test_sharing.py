"""Sharing from the menu, and joining from the set-up screen."""

import re
import socket

import pytest

from fieldlog.network.sharing import directory
from fieldlog.network.sharing.addresses import parse_address
from fieldlog.network.sharing.code import new_code
from fieldlog.network.sharing.notice import Notice
from fieldlog.settings.values import settings_path
from fieldlog.tui.screens import join
from tests.support.crew import free_address
from tests.support.waiting import until

TO_JOIN = "<up><right><right>\n"


def listens(address):
    with socket.socket() as probe:
        return probe.connect_ex(tuple(parse_address(address))) == 0


def test_one_shares_from_the_menu_and_another_joins_from_its_set_up_screen(headless, monkeypatch):
    first, address = headless("cqp-2026", ["LASS 14040 CW K1AAA MA"], location="LASS"), free_address()
    assert first.type(f"<ctrl+p>share\nrun\t\t\t{address}\n").shows(f"Address {address}")
    code = re.search(r"Join code +(\w{3}-\w{3}-\w{3}) ", first.screen)[1]
    first.session.preferences.finish_saving()
    assert f'listen = "{address}"' in settings_path().read_text()
    second = headless(None).type(f"{TO_JOIN}{new_code()}\t\tmult\t{address}\n")
    assert second.shows(f"That is not the join code of the log at {address}")
    monkeypatch.setattr(join, "_PATIENCE_SECONDS", 25)
    second.start = first.start
    second.type(f"<up><up><up>{code}\nN4AAA 5 GA\n", burst=True).settle()  # typed ahead
    assert first.type("<escape>").shows("NEW GA @MULT") and first.logged == second.logged
    assert second.shows("RUN 20m CW in step")
    first.type("<ctrl+p>share\n\t<left>\n")
    assert first.shows("now logs alone") and until(lambda: not listens(address))
    assert second.shows("RUN has left") and "MULT" not in first.screen.split("#  UTC")[0]
    assert first.restart().type("<ctrl+p>share\n\n").shows(code)


def test_logs_that_are_found_are_listed_to_pick_from(crew, headless, monkeypatch):
    (run,) = shared = crew("RUN")

    class Found:
        found, hosts = [], []

        def close(self):
            Found.closed = True

        def announce(self, own):
            pass

    monkeypatch.setattr(directory, "open_discovery", Found)
    second = headless(None).type(f"{TO_JOIN}{shared.code}\t")
    assert "none found yet" in second.screen
    Found.found = [
        Notice("0" * 24, "[b]K6OTHER in the CQP", (parse_address(free_address()),)),
        Notice(run.station.logbook.log.id, "W0ABC in the CQP", (parse_address(run.address),)),
    ]
    assert second.shows("[b]K6OTHER in the CQP") and "W0ABC in the CQP" in second.type("<right>").screen
    assert second.type("<left>\n").shows("Joined as") and Found.closed


def test_joining_can_be_left_and_the_set_up_screen_is_as_it_was(headless):
    at = headless(None).type(f"w0abc{TO_JOIN}{new_code()}\t\t\t{free_address()}\n")
    assert at.shows("Looking for the log") and at.type("<escape>").shows("Your call [ W0ABC")


def test_joining_the_log_that_is_open_keeps_its_qsos(crew):
    run, mult = both = crew()
    mult.type("<ctrl+p>share\n\t<left>\nN4AAA 1 GA\n")
    mult.type(f"<ctrl+p>join\n{both.code}\t\t\t{run.address}\n")
    assert mult.shows("Joined") and run.shows("N4AAA")
    assert mult.station.logbook.path.name == "MULT.fieldlog"


@pytest.mark.parametrize(
    ("typed", "complaint"),
    [
        ("a very long name indeed", "at most 12 letters"),
        ("\t\t12345", "nine letters and figures"),
        ("\t\t\t127.0.0.1:99999", "is not an address"),
        ("\t\t\t\t7373", "other computer's own address"),
    ],
)
def test_a_mistake_in_the_form_is_named_and_shares_nothing(typed, complaint, headless):
    at = headless(location="ELP").type(f"<ctrl+p>share\n{typed}\n", burst=True)
    assert at.shows(complaint) and not at.station.positions.membership.on


def test_a_port_that_is_taken_is_said_and_then_waited_for(headless, keep):
    taken = keep(socket.create_server(("127.0.0.1", 0)))
    address = f"127.0.0.1:{taken.getsockname()[1]}"
    at = headless(location="ELP", settings={"listen": address}).type("<ctrl+p>share\n\n<escape>")
    assert at.shows(f"Cannot listen on {address}: address already in use")
    taken.close()
    until(lambda: "Cannot listen" not in at.glance())
    assert listens(address)

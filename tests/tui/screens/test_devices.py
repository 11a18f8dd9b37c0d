"""Choosing a port."""

import pytest

from fieldlog.devices.ports import Port
from fieldlog.tui.screens import devices, setup
from tests.support.rigs import FakeIcom
from tests.support.waiting import until


@pytest.fixture
def rigs(keep, monkeypatch, tmp_path):
    rigs = [FakeIcom(), FakeIcom()]
    for rig, name in zip(rigs, ("first", "second"), strict=True):
        rig.path = str(tmp_path / name)
        keep(rig)
    for module in (devices, setup):
        monkeypatch.setattr(module, "serial_ports", lambda: [Port(rig.path, "USB") for rig in rigs])
    return rigs


@pytest.mark.parametrize("passing", ["<right><right><left><right>", " <down><down><up><down>\n"])
@pytest.mark.parametrize("first_run", [True, False])
def test_passing_a_port_never_opens_it(first_run, passing, rigs, headless):
    at = headless(None).type("w0abc<up><up>") if first_run else headless().type("<ctrl+p>devices\n<down>")
    assert "USB second" in at.type(f"7300<down>{passing}").screen
    assert [rig.heard for rig in rigs] == [b"", b""]
    assert at.type("<down>").shows("Rig ok") and rigs[0].heard == b""


def test_a_port_that_is_showing_when_the_screen_is_dropped_is_not_opened(rigs, headless):
    at = headless().type("<ctrl+p>devices\n<down>7300<down><right><escape>")
    assert at.shows("RIG off") and rigs[0].heard == b""


def test_a_baud_rate_is_added_to_a_chosen_port(rigs, headless):
    at = headless().type("<ctrl+p>devices\n<down>7300<down><right>@19200<down>")
    until(lambda: at.session.preferences.current.rig == f"ic-7300:{rigs[0].path}@19200")

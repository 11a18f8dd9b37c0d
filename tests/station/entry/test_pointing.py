"""The bearings and distances are those of Hamlib's `rotctl`, from its `l` and `B` commands."""

import pytest

from tests.support.daemons import Rotctld
from tests.support.waiting import until

DM79PA = 39.02, -104.71
KM = {"units": "km"}


def arrive(at, heading):
    at.fix(*DM79PA, times=3, heading=heading)
    at.park(*DM79PA)
    return at


@pytest.mark.parametrize("typed", ["K0AAA DM79MR", "DM79MR", "<tab>DM79MR"])
def test_a_bearing_within_my_own_grid_and_for_a_grid_alone(rover, typed):
    assert rover(location="DM79PA", settings=KM).type(typed).shows("bearing 345°, 81.6 km")


def test_four_characters_of_my_own_grid_give_none_unless_six_are_known(rover):
    at = rover(location="DM79PA", settings=KM).type("DM79")
    assert at.shows("six characters give a bearing")
    assert at.type("<ctrl+w>K0AAA DM79MR\n432\nK0AAA DM79").shows("bearing 345°")


@pytest.mark.parametrize(
    ("heading", "words"), [(90, "105° left"), (300, "45° right"), (344, "ahead"), (165, "behind")]
)
def test_it_is_also_given_from_the_cars_nose(rover, heading, words):
    assert arrive(rover(location="", settings=KM), heading).type("DM79MR").shows(f"81.6 km, {words}")


def test_the_heading_outlives_a_power_cut_but_not_a_move(rover):
    at = arrive(rover(location=""), 90).restart()
    at.park(*DM79PA)
    assert at.type("DM79MR").shows("105° left")
    assert at.type("<ctrl+w>HEADING 300\n").shows("The car faces 300°")
    at.park(*DM79PA)
    assert at.type("DM79MR").shows("45° right")
    at.restart().park(39.025, -104.71)
    assert at.type("DM79MR").shows("bearing 345°") and "° right" not in at.screen


@pytest.mark.needs("rotctld")
class TestRotator:
    @pytest.fixture
    def mast(self, keep, rover):
        def mast(*options, **details):
            daemon = keep(Rotctld(*options))
            at = rover(settings={"rotator": daemon.spec}, **({"location": "DM79PA"} | details))
            at.shows("ROT 0°")
            return at, daemon

        return mast

    def test_it_turns_only_on_its_key_and_esc_stops_it(self, mast):
        at, daemon = mast(location="", bands=("2m", "70cm"))
        arrive(at, 200).type("K0AAA DM79MR<down>")
        assert daemon.told == []
        assert at.type("[").shows("Turning to DM79MR at 345°, which is 145° from the car's nose.")
        until(lambda: daemon.azimuth > 2)
        assert at.type("<escape>").shows("The rotator is stopped.") and daemon.told == [145]
        assert until(lambda: "rot_stop called" in daemon.output.read_text("latin-1"))

    def test_a_fixed_station_turns_to_the_true_bearing_by_the_shorter_way(self, mast):
        at, daemon = mast(station="fixed")
        at.type("DM79MR[")
        assert until(lambda: daemon.told) == [-15]

    def test_it_keeps_within_the_rotators_limits(self, mast):
        at, daemon = mast("-C", "min_az=0,max_az=180", station="fixed")
        assert at.type("DM79MR[").shows("turns only from 0° to 180°, not to 345°") and daemon.told == []

    def test_it_does_not_guess(self, mast):
        at, daemon = mast()
        assert at.type("[").shows("type their grid first")
        assert at.type("DM79[").shows("Not turned: your own grid")
        assert at.type("MR[").shows("the car's heading is not known") and daemon.told == []

    def test_what_was_asked_of_a_dead_rotator_is_not_done_on_its_return(self, mast):
        at, daemon = mast(station="fixed")
        daemon.kill()
        assert at.shows("ROT stale") and at.type("DM79MR[").shows("Not turned.")
        daemon.start()
        assert at.shows("ROT 0°") and daemon.told == []

    def test_esc_stops_a_turn_that_has_not_been_seen_to_end(self, mast, monkeypatch):
        monkeypatch.setattr("fieldlog.devices.rotator._STILL_SECONDS", 0)
        at, daemon = mast(station="fixed")
        at.type("DM78[")
        until(lambda: daemon.told)
        at.type("<escape>")
        assert until(lambda: "rot_stop called" in daemon.output.read_text("latin-1"))

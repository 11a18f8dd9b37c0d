"""What a sponsor bars is not done, and the screen says why."""

import pytest

from fieldlog.settings.recent import remember
from tests.support.gps import EL_PASO, SIERRA_LASSEN
from tests.support.logs import make_log, utc
from tests.support.servers import skimmed
from tests.support.spotting import comments, hear, listed, spots_sent
from tests.support.terminal import Terminal
from tests.support.waiting import until

ORLANDO, BEND = (28.54, -81.38), (44.06, -121.31)


@pytest.fixture
def everything(on_the_cluster, tnc):
    return lambda *args, **details: on_the_cluster(*args, {"self_spot": True, "aprs": tnc.spec}, **details)


@pytest.mark.parametrize("contest", ["cqp-2019", "cqp-2023", "cqp-2026"])
def test_nothing_goes_out_in_the_california_party(everything, cluster, tnc, contest):
    at = everything(contest, location="LASS")
    at.fix(*SIERRA_LASSEN, times=12)
    assert at.type("<f1>=").shows("No spot was sent: the California QSO Party bars them.")
    at.wait(21)
    assert at.shows("No APRS beacons or self-spots: the California QSO Party bars them.")
    assert at.shows("No spots are shown: in the California QSO Party they make an entry assisted.")
    assert (cluster.connections, tnc.connections) == (0, 0)
    assert "APRS on" not in at.screen


def test_an_assisted_california_entry_reads_and_still_sends_nothing(everything, cluster, tnc):
    hear(at := everything("cqp-2026", location="LASS", assisted=True), cluster, skimmed("K2AAA", 14050))
    assert listed(at) == [("14050.0", "K2AAA", "need")]
    assert spots_sent(at.type("<f1>=spotme<enter>"), cluster) == []
    assert tnc.connections == 0


def test_spots_are_kept_from_an_entry_whose_category_they_would_change(everything, cluster, cli):
    at = everything("coqp-2015")
    hear(at, cluster, skimmed("K2AAA", 14050), skimmed("W0ABC", 14040))
    assert at.shows("they make an entry multi-operator. Entry details, in the menu, changes that.")
    assert listed(at) == []
    assert "Heard by" not in at.screen
    assert spots_sent(at.type("<f1>"), cluster) == ["DX 14040.0 W0ABC COQP ELP"]
    entry = at.station.logbook.entry
    assert (entry.category, entry.assisted, entry.spots_read) == ("single", False, None)


def test_check_reports_an_entry_that_read_spots_and_was_then_made_unassisted(on_the_cluster, cluster, cli):
    at = on_the_cluster("cqp-2026", location="LASS", assisted=True, station="fixed")
    hear(at.type("K1AAA 1 MA<enter>"), cluster, skimmed("K2AAA", 14050))
    at.type("<ctrl+p>entry details<enter>")
    at.app.screen.go_to_field("assisted")
    at.type("n<enter>")
    assert at.shows("No spots are shown")
    assert listed(at) == []
    until(lambda: not cluster.client)
    assert "was shown spots at 2026-10-03 1600" in cli("check", at.path, code=1).stdout


@pytest.mark.parametrize("assisted", [False, True])
def test_an_unassisted_entry_that_may_read_spots_is_told_of_its_header(on_the_cluster, cluster, assisted):
    hear(at := on_the_cluster(assisted=assisted), cluster, skimmed("K2AAA", 14050))
    assert ("the entry says unassisted" in at.screen) != assisted
    assert at.station.logbook.entry.assisted == assisted


def test_the_time_of_a_rehearsals_spots_gives_way_to_the_contests(on_the_cluster, cluster):
    at = on_the_cluster(at="2026-09-12 13:58")
    for wait, first in ((0, "13:58:01"), (60, "13:58:01"), (60, "14:00:03"), (60, "14:00:03")):
        at.wait(wait)
        hear(at, cluster, skimmed("K2AAA", 14050))
        assert at.station.logbook.entry.spots_read == utc(f"2026-09-12 {first}")


@pytest.mark.parametrize(
    ("contest", "place", "comment", "why"),
    [
        ("flqp-2026", ORLANDO, "FLQP ORA", "the Florida QSO Party allows self-spots only"),
        ("7qp-2026", BEND, "7QP ORDES", "allows only a position"),
    ],
)
def test_a_beacon_has_no_frequency_where_that_is_barred(beaconing, tnc, contest, place, comment, why):
    at = beaconing(contest, at="2026-04-25 16:00")
    assert at.shows("Beacons give no frequency")
    assert at.shows(why)
    at.fix(*place, times=4)
    assert comments(at, tnc) == [comment]


def test_a_sponsors_silence_is_told_once_and_left_to_the_operator(cw, tnc):
    at = cw("coqp-2026", settings={"aprs": tnc.spec})
    told = "The Colorado QSO Party's rules do not mention APRS beacons, so that is up to you."
    assert at.shows(told)
    at.wait(31)
    at.fix(*EL_PASO, times=4)
    until(lambda: (at.settle(), tnc.reports)[1])
    assert "mention" not in at.screen + at.restart().screen
    assert at.type("<ctrl+p>aprs<enter>").shows("do not mention APRS")


def test_a_new_log_in_california_ends_what_the_last_was_sending(everything, cluster, tnc):
    at = everything("coqp-2026")
    remember(make_log("cqp-2026", [], "other.fieldlog"))
    assert at.type("<ctrl+p>recent<enter><enter>").shows("or self-spots")
    until(lambda: not (cluster.client or tnc.client))
    assert (cluster.connections, tnc.connections) == (1, 1)


def test_the_flags_work_and_come_back_after_a_power_cut(cluster, tnc, keep):
    log = make_log("coqp-2026", [], location="ELP")
    flags = "--gps", "none", "--aprs", tnc.spec, "--cluster", cluster.address, "--self-spot"
    for words in (("run", log, *flags), ()):
        with Terminal(*words) as terminal:
            terminal.shows("APRS on")
            terminal.shows("No spot here yet")
    assert cluster.lines == ["W0ABC", "W0ABC"]


@pytest.mark.parametrize(
    ("flag", "value", "complaint"),
    [
        ("--aprs", "direwolf", "use kiss://HOST:PORT"),
        ("--aprs", "aprsis://", "use kiss://HOST:PORT"),
        ("--aprs", "kiss://127.0.0.1:99999", "is not an address"),
        ("--aprs", "kiss:port@fast", "not a port and a baud rate"),
        ("--cluster", "dxc.example.org", "give its host and port"),
        ("--cluster", "7300", "give its host and port"),
        ("--broadcast", "a b:c", "is not an address"),
    ],
)
def test_a_mistaken_flag_is_explained(cli, flag, value, complaint):
    assert complaint in cli("run", "any.fieldlog", "--gps", "none", flag, value, code=2).stderr


def test_the_doctor_tries_the_links_and_sends_nothing(cli, cluster, tnc):
    cluster.stop()
    said = cli("doctor", "--gps", "none", "--aprs", tnc.spec, "--cluster", cluster.address, code=1).stdout
    assert "APRS     ok    the TNC can be reached" in said
    assert f"Cluster  FAIL  Cannot reach the cluster at {cluster.address}" in said
    assert tnc.heard == b""
    assert "Self-spots need a cluster" in cli("doctor", "--gps", "none", "--self-spot", code=1).stdout

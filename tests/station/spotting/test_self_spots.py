"""When the station spots itself."""

import pytest

from fieldlog.settings.values import settings_path
from tests.support.gps import TELLER
from tests.support.rigs import FakeKenwood
from tests.support.rover import is_on
from tests.support.servers import spot
from tests.support.spotting import connected, flushed, hear, spots_sent
from tests.support.waiting import until


@pytest.fixture
def at(on_the_cluster):
    return on_the_cluster(settings={"self_spot": True}, call="W0ABC/M")


def test_the_first_cq_in_a_county_and_on_a_frequency_sends_one(at, cluster):
    assert at.shows("No spot here yet: F1 sends one")
    assert spots_sent(at, cluster) == []
    at.type("<f1><f1>14040.3<enter><f1>").fix(*TELLER, times=4)
    assert spots_sent(at, cluster) == ["DX 14040.0 W0ABC/M COQP ELP"]
    at.type("<f1><f1>7040<enter><f1>")
    assert spots_sent(at, cluster)[1:] == ["DX 14040.3 W0ABC/M COQP TEL", "DX 7040.0 W0ABC/M COQP TEL"]
    assert cluster.lines[0] == "W0ABC"


def test_it_says_sent_and_never_spotted_even_with_an_echo(at, cluster):
    hear(at.type("<f1>"), cluster, spot("W0ABC/M", 14040, "COQP ELP", by="W0ABC"))
    assert at.shows("Spot sent 1400Z ELP")
    assert "spotted" not in at.screen.lower()
    assert "Heard" not in at.screen


def test_a_cluster_alone_sends_nothing(on_the_cluster, cluster):
    at = on_the_cluster().type("<f1>=")
    assert at.shows("No spot was sent: give a cluster and turn on Self-spot")
    assert spots_sent(at, cluster) == []


def test_a_cq_that_the_keyer_refuses_sends_nothing(at, cluster):
    at.keyer.cw_problem = "The keyer is unplugged."
    assert spots_sent(at.type("<f1>"), cluster) == []


def test_hopping_about_is_limited_but_no_new_county_is_missed(at, cluster):
    for khz in range(14030, 14060, 5):
        at.type(f"{khz}<enter><f1>")
    assert at.shows("No spot here yet: too many lately, for 2 min more")
    counties = ["TEL", "PAR", "LAK", "EAG", "SUM", "GRA", "JAC"]
    for county in counties:
        at.type(f"ROVERQTH {county}<enter><f1>")
    assert [line[-3:] for line in spots_sent(at, cluster)] == ["ELP"] * 3 + counties
    at.type("7040<enter><f1>").wait(601)
    assert len(spots_sent(at, cluster)) == 10
    assert spots_sent(at.type("<f1>"), cluster)[10:] == ["DX 7040.0 W0ABC/M COQP JAC"]


def test_the_key_sends_one_and_a_bouncing_key_no_more(at, cluster):
    assert at.type("=").shows("Spot sent: 14040.0 W0ABC/M COQP ELP.")
    assert at.type("==").shows("too soon after the last; try in 5 minutes")
    at.wait(300)
    assert len(spots_sent(at.type("<f1>"), cluster)) == 1
    assert len(spots_sent(at.type("spotme<enter>"), cluster)) == 2
    assert at.station.line.fields.empty


@pytest.mark.parametrize(
    ("keys", "why"),
    [
        ("<ctrl+u>", "you are searching"),
        ("<ctrl+p>paper<enter><enter>", "a paper log is being typed in"),
        ("40M<enter>", "the frequency is not known"),
        ("18080<enter>", "18080.0 is not in this contest"),
    ],
)
def test_a_frequency_that_is_not_ours_to_give_is_not_spotted(at, cluster, keys, why):
    assert at.type(f"{keys}=").shows(f"No spot was sent: {why}")
    assert spots_sent(at, cluster) == []


def test_none_goes_with_no_county_nor_from_a_replay(on_the_cluster, cluster):
    at = on_the_cluster(settings={"self_spot": True}, location="")
    assert at.type("<f1>=").shows("No spot was sent: there is no county yet")
    at.gps.tells_the_time = False
    at.fix(*TELLER, times=4)
    assert at.type("<f1>=").shows("No spot was sent: the drive is a replay")
    assert spots_sent(at, cluster) == []


def test_none_goes_while_the_rig_is_silent(headless, cluster, keep):
    rig = keep(FakeKenwood())
    settings = {"cluster": cluster.address, "self_spot": True, "rig": f"ts-590sg:{rig.path}"}
    is_on(at := connected(headless("coqp-2026", settings=settings, location="ELP")), "RIG ok")
    rig.unplug()
    assert at.shows("RIG stale")
    assert at.type("=").shows("No spot was sent: the rig is not answering")


def test_a_cq_during_an_outage_is_not_sent_after_it_but_the_next_is(at, cluster):
    cluster.stop()
    assert at.shows("Cluster out of reach")
    assert at.type("<f1>=").shows("No spot was sent: the cluster is out of reach.")
    at.type("K1AAA MA<enter>ROVERQTH TEL<enter><f1>")
    cluster.start()
    assert spots_sent(connected(at), cluster) == []
    assert spots_sent(at.type("<f1>"), cluster) == ["DX 14040.0 W0ABC/M COQP TEL"]
    assert [qso.call for qso in at.logged] == ["K1AAA"]


def test_one_that_may_have_been_lost_goes_again_at_the_next_cq(at, cluster):
    flushed(at.type("<f1>"), cluster).hang_up()
    until(lambda: cluster.connections == 2)
    assert len(spots_sent(connected(at), cluster)) == 1
    assert len(spots_sent(at.type("<f1>"), cluster)) == 2


def test_one_that_was_lost_does_not_use_up_the_limit(at, cluster):
    flushed(at.type("<f1>ROVERQTH TEL<enter><f1>ROVERQTH PAR<enter><f1>"), cluster).hang_up()
    until(lambda: cluster.connections == 2)
    assert [line[-3:] for line in spots_sent(connected(at).type("<f1>"), cluster)[2:]] == ["PAR", "PAR"]


def test_a_wrong_county_is_put_right_at_the_next_cq(at, cluster):
    at.type("<f1>ROVERQTH TEL<enter><f1>ROVERQTH PUE<enter><f1>ROVERQTH TEL<enter><f1>")
    assert [line[-3:] for line in spots_sent(at, cluster)] == ["ELP", "TEL", "PUE", "TEL"]


def test_a_spot_takes_away_the_notice_that_none_was_sent(at):
    assert "No spot was sent" not in at.type("<ctrl+u>=<f1>").screen


def test_a_refusal_is_passed_on(at, cluster):
    cluster.reply = b"You need to be registered to use this command \x1b[2J[b]\r\n"
    assert at.type("<f1>").shows("You need to be registered to use this command [2J[b]")
    assert at.shows("Spot refused 1400Z ELP")
    assert len(spots_sent(at.type("<f1>="), cluster)) == 2


def test_a_password_reaches_only_the_settings_file_and_the_cluster(cw, cluster, cli, tmp_path):
    cluster.password, cluster.reply = "Sesame77", b"Sorry, sesame77 cannot spot\r\n"
    at = cw("coqp-2026", location="ELP").type("14040<enter><ctrl+p>aprs<enter>")
    at.type(f"<down><down>W0ABC:Sesame77@{cluster.address}<enter>").shows("Give only the host and port")
    at.type(f"<ctrl+w>{cluster.address}<down>y<down><down>Sesame77")
    assert "Sesame" not in at.screen
    connected(at.type("<enter>")).type("K1AAA MA<enter><f1>").shows("*** cannot spot")
    at.restart()
    for kind in ("cabrillo", "adif", "csv", "html"):
        cli("export", at.path, "--format", kind, "--out", "exported")
    files = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert len(list(tmp_path.glob("exported/*"))) == 4
    assert [path for path in files if b"sesame77" in path.read_bytes().lower()] == [settings_path()]
    assert settings_path().stat().st_mode & 0o077 == 0


@pytest.mark.parametrize(
    "line",
    [
        "cluster_password = 8675309",
        'cluster_password = ["8675309"]',
        'cluster_password = "8675309\\r\\nDX 7040 K1AAA"',
        "cluster_password = x8675309",
        'cluster = "W0ABC:8675309@127.0.0.1:7300"',
        'aprs = "aprsis://W0ABC:8675309@127.0.0.1"',
        'cluster_commands = "8675309; DX 7040 W0ABC"',
    ],
)
def test_a_complaint_about_the_settings_does_not_quote_a_password(cli, line):
    settings_path().write_text(f"{line}\n")
    said = cli("doctor", "--gps", "none", code=1).stdout
    assert "Settings FAIL" in said
    assert "8675309" not in said

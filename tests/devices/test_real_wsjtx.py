import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest

from tests.support.logs import make_log, stored
from tests.support.terminal import FIELDLOG, Terminal
from tests.support.waiting import until
from tests.support.wsjtx import RealWsjtx

pytestmark = [pytest.mark.slow, pytest.mark.needs("unshare", "wsjtx", "Xvfb", "xdotool")]
GROUP = "224.0.0.73"
# It listens as GridTracker does, and writes the kind of each message.
OTHER_LISTENER = f"""
import socket
listener = socket.socket(type=socket.SOCK_DGRAM)
listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
listener.bind(("", 2237))
membership = socket.inet_aton("{GROUP}") + socket.inet_aton("127.0.0.1")
listener.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)
print("ready", flush=True)
while True:
    print(listener.recv(9999)[11], flush=True)
"""


@pytest.fixture
def beside(keep, home):
    def beside(wsjtx, address):
        (home / "settings.toml").write_text('gps = "none"\nspeech = false\n')
        make_log("arrl-vhf-sep", [], station="rover", location="DM78")
        program = [*wsjtx.network.enter, *FIELDLOG]
        screen = keep(Terminal("run", "test.fieldlog", "--wsjtx", address, program=program))
        screen.shows("Send: DM78")
        wsjtx.start()
        return screen

    return beside


def has_taken(screen, home, grid):
    """By its own Status message, which the diagnostic file follows."""
    events = home / "events.txt"
    screen.until(lambda: events.exists() and f"WSJT-X in {grid}" in events.read_text(), 60)
    return True


def test_wsjtx_logs_into_fieldlog_and_takes_each_grid(keep, beside, home, cli):
    wsjtx = keep(RealWsjtx())
    screen = beside(wsjtx, "on")
    assert has_taken(screen, home, "DM78")
    wsjtx.choose_6m()
    assert wsjtx.log_qso() == "DM78" and screen.shows("50 FT8 K0AAA DN70 DM78")
    screen.type("ROVERQTH DM79\n")
    assert has_taken(screen, home, "DM79")
    assert wsjtx.log_qso() == "DM79" and screen.shows("50 FT8 K0AAA DN70 DM79")
    assert [(qso.band, qso.sent.location) for qso in stored()] == [("6m", "DM78"), ("6m", "DM79")]
    (own_log,) = Path().rglob("wsjtx_log.adi")
    merged = cli.json("score", "test.fieldlog", own_log, "--contest", "arrl-vhf-sep")
    assert own_log.read_text().count("K0AAA") == merged["qsos"] == 2


def test_with_autogrid_off_there_is_an_alarm_and_the_log_has_the_grid_that_it_sent(keep, beside):
    wsjtx = keep(RealWsjtx(auto_grid=False))
    screen = beside(wsjtx, "on")
    assert screen.shows("WSJT-X is sending DM68, not DM78", 60)
    assert wsjtx.log_qso() == "DM68" and screen.shows("K0AAA DN70 DM68")


@pytest.mark.parametrize("shared", [False, True])
def test_on_a_multicast_address_it_joins_and_shares_the_port(keep, beside, home, shared):
    wsjtx, heard = keep(RealWsjtx(GROUP)), Path("heard.txt")
    if shared:
        other = subprocess.Popen(
            [*wsjtx.network.enter, sys.executable, "-c", OTHER_LISTENER], stdout=keep(heard.open("w"))
        )
        keep(ExitStack()).callback(lambda: (other.kill(), other.wait()))
        until(heard.read_text)
    screen = beside(wsjtx, f"{GROUP}:2237")
    assert has_taken(screen, home, "DM78")
    assert wsjtx.log_qso() == "DM78" and screen.shows("K0AAA DN70 DM78")
    assert not shared or until(lambda: "5" in heard.read_text().split())

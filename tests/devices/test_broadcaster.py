import errno
import socket
import subprocess
import sys
import threading
import time

import pytest

from fieldlog.devices.broadcaster import Broadcaster
from fieldlog.devices.specs import parse_broadcasts
from tests.support.lan import Lan
from tests.support.n1mm import Listener
from tests.support.waiting import until


@pytest.fixture
def listener(keep):
    return keep(Listener())


@pytest.fixture
def to():
    made = []

    def to(addresses, steady=time.monotonic):
        made.append(Broadcaster(parse_broadcasts(addresses), steady))
        return made[-1]

    yield to
    for each in made:
        each.close()


@pytest.fixture
def names(monkeypatch):
    """No name server is asked. `slow` is this computer, once the event is set."""
    look_up, answered = socket.getaddrinfo, threading.Event()

    def made_up(host, port, **how):
        if host == "absent":
            raise socket.gaierror(socket.EAI_NONAME, "Name or service not known")
        if host == "both":
            return look_up("::1", port, **how) + look_up("127.0.0.1", port, **how)
        return look_up("127.0.0.1" if host == "slow" and answered.wait(20) else host, port, **how)

    monkeypatch.setattr(socket, "getaddrinfo", made_up)
    yield answered
    answered.set()


def test_a_wrong_name_and_a_slow_one_hold_up_no_other(to, listener, keep, names):
    late = keep(Listener())
    sender = to(f"slow:{late.port} absent:1 a..b:1 both:{listener.port}")
    until(lambda: "absent:1: no computer has that name" in sender.problem)
    sender.send(b"one")
    until(lambda: listener.heard == [b"one"] and sender.sent == 1)
    assert not sender.waiting and not late.heard


def test_ipv6(to, keep):
    try:
        listener = keep(Listener("::1"))
    except OSError:
        pytest.skip("this computer has no IPv6")
    to(f"[::1]:{listener.port}").send(b"one")
    until(lambda: listener.heard == [b"one"])


def test_what_has_waited_is_dropped_and_the_latest_status_goes_first(to, listener, names):
    now = 0
    sender = to(f"slow:{listener.port}", lambda: now)
    for _ in range(5000):
        sender.send(b"stale")
    now = 60
    sender.send(b"fresh")
    sender.send_status(b"20m")
    sender.send_status(b"40m")
    assert sender.waiting <= 500
    sender.close()
    names.set()
    sender.wait(20)
    assert listener.heard == [b"40m", b"fresh"]


def test_an_outage_is_told_of_and_a_reset_from_windows_costs_nothing(to, listener, monkeypatch):
    send, errors = socket.socket.sendto, [ConnectionResetError(), OSError(errno.ENETUNREACH, "No route")]

    def failing(*given):
        if errors:
            raise errors.pop()
        return send(*given)

    monkeypatch.setattr(socket.socket, "sendto", failing)
    sender = to(listener.address)
    sender.send(b"lost")
    assert f"not reaching {listener.address} (no route)" in until(lambda: sender.problem)
    sender.send(b"next")
    until(lambda: listener.heard == [b"next"] and not sender.problem)


def test_a_flood_is_spread_out(to, listener):
    sender, began = to(listener.address), time.monotonic()
    for number in range(32):
        sender.send(b"%d" % number)
    until(lambda: listener.heard == [b"%d" % number for number in range(32)])
    assert time.monotonic() - began > 0.15


_LISTEN = """
import socket
listener = socket.socket(type=socket.SOCK_DGRAM)
listener.bind(("", 12060))
listener.settimeout(30)
print(flush=True)
while b"<call>K1AAA</call>" not in listener.recv(2048):
    pass
"""


@pytest.mark.slow
@pytest.mark.needs("unshare", "nsenter", "ip")
def test_the_real_program_reaches_a_subnet_with_a_qso_logged_as_it_quits(keep):
    one, other = keep(Lan(2))
    one.command("new", one.log, "--contest", "cqp-2026", "--call", "W6ABC", "--location", "LASS")
    listener = keep(subprocess.Popen([*other.enter, sys.executable, "-c", _LISTEN], stdout=subprocess.PIPE))
    listener.stdout.readline()
    no_route = "10.74.0.1"
    screen = keep(one.screen("run", one.log, "--broadcast", no_route, "--broadcast", "10.73.0.255:12060"))
    screen.shows("Call [")
    screen.type("K1AAA 1 MA\n\x11")
    assert listener.wait() == 0

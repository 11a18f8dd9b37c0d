import socket
import struct

import pytest

from tests.support.daemons import free_port
from tests.support.gps import EL_PASO
from tests.support.waiting import until


def text(value):
    return struct.pack(">I", len(value)) + value.encode()


def message(kind, body=b""):
    return struct.pack(">III", 0xADBCCBDA, 2, kind) + text("WSJT-X") + body


def qso_logged(call="K0AAA", my_grid="DM78", old=False):
    when = struct.pack(">qIB", 2455815, (18 * 3600 + 30 * 60) * 1000, 1)  # 2011-09-10 18:30 UTC
    body = (
        when
        + text(call)
        + text("DM79")
        + struct.pack(">Q", 50_314_500)
        + text("FT8")
        + text("-10")
        + text("+02")
    )
    body += b"\xff\xff\xff\xff" + text("") + text("")
    return message(5, body if old else body + when + text("") + text("W0ABC") + text(my_grid) + text("") * 3)


@pytest.fixture
def wsjtx(headless, keep):
    port, peer = free_port(socket.SOCK_DGRAM), keep(socket.socket(type=socket.SOCK_DGRAM))
    rover = headless("arrl-vhf-sep", settings={"wsjtx": str(port)}, station="rover")
    peer.bind(("127.0.0.1", 0))
    peer.settimeout(20)

    def send(datagram):
        peer.sendto(datagram, ("127.0.0.1", port))

    until(lambda: send(message(0)) or rover.station.devices.current.wsjtx.clients)
    return rover, send, peer


def test_each_contact_is_logged_once_with_the_grid_that_was_sent(wsjtx):
    rover, send, _ = wsjtx
    rover.fix(39.5, -104.9)  # now in DM79, but WSJT-X sent DM78
    for datagram in (qso_logged(), message(12, text("<call:5>K0AAA<eor>")), qso_logged(), b"junk"):
        send(datagram)
    send(qso_logged("K0BBB", old=True))
    rover.shows("K0BBB")
    assert [
        (q.call, q.band, q.mode, q.sent.location, q.received.location, f"{q.time:%F %R}")
        for q in sorted(rover.logged, key=lambda q: q.call)
    ] == [
        ("K0AAA", "6m", "FT8", "DM78", "DM79", "2011-09-10 18:30"),
        ("K0BBB", "6m", "FT8", "DM79", "DM79", "2011-09-10 18:30"),
    ]


def test_it_is_told_each_new_grid(wsjtx):
    rover, _, peer = wsjtx
    for position, grid in ((EL_PASO, "DM78"), ((39.5, -104.9), "DM79")):
        rover.fix(*position)
        assert until(lambda grid=grid: peer.recv(100) == message(11, text(grid)))


def test_it_is_off_by_default_and_on_loopback_when_on(headless):
    from fieldlog.devices.specs import Spec, parse_wsjtx

    assert headless().station.devices.current.wsjtx is None
    assert parse_wsjtx("on") == Spec("udp", "127.0.0.1", 2237)


def test_a_contact_with_no_grid_of_ours_takes_the_one_that_it_began_in(wsjtx):
    rover, send, _ = wsjtx
    rover.wait(29 * 60)
    rover.fix(*EL_PASO)
    rover.wait(120)  # it began at 18:30, between these
    rover.fix(39.5, -104.9)
    send(qso_logged(my_grid=""))
    rover.shows("K0AAA")
    assert [(qso.sent.location, qso.lat) for qso in rover.logged] == [("DM78", EL_PASO[0])]

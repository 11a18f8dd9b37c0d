"""A beacon or spot goes now or never, however the link fails, and the link comes back by itself."""

import termios
import time
from contextlib import closing

import aprslib
import pytest

from fieldlog.devices.link import UNHEARD, DeviceEvents
from fieldlog.devices.specs import parse_aprs, parse_cluster
from fieldlog.devices.transports import SocketTransport
from fieldlog.devices.uplinks import aprs, uplink
from fieldlog.devices.uplinks.cluster import Cluster, Login
from fieldlog.network.aprs import Beacon
from tests.support.lan import Lan
from tests.support.ports import FakeDevice
from tests.support.servers import FakeAprsIs, FakeCluster, reports_in
from tests.support.waiting import until

pytestmark = pytest.mark.slow
needs_a_network = pytest.mark.needs("unshare", "nsenter", "ip", "ss")
each_service = pytest.mark.parametrize("service", [FakeAprsIs, FakeCluster])
GIVE_UP_SECONDS = 2


def link_to(spec):
    return aprs.aprs_link(parse_aprs(spec), "K0MOB-9", UNHEARD)


def started(link, keep):
    keep(closing(link)).start()
    return link


def announce(link, county):
    if isinstance(link, Cluster):
        return link.spot(14_040_000, "K0MOB/M", f"COQP {county}")
    return link.send(Beacon("K0MOB-9", 38.8339, -104.8214, None, f"COQP {county}", is_a_car=True))


def counties_in(lines):
    return [line.split()[-1] for line in lines if "COQP" in line]


class Road:
    """A car and a server on a switch, with the link up."""

    def __init__(self, service, keep):
        self.car, far = keep(Lan(2))
        self._far = far
        with far.visited():
            server = self.server = keep(service(far.address, 7300))
        if service is FakeCluster:
            self.link = Cluster(parse_cluster(server.address), Login("K0MOB"), UNHEARD)
        else:
            self.link = link_to(server.spec)
        with self.car.visited():
            started(self.link, keep)
        until(lambda: self.link.ready, lambda: self.link.problem)

    @property
    def delivered(self):
        return counties_in(self.server.lines)

    @property
    def unacknowledged(self):
        """Bytes that the car's kernel would still send, whether or not the program has closed the socket."""
        return sum(int(row.split()[2]) for row in self.car.run("ss -H --tcp --numeric").splitlines())

    def black_hole(self, is_on):
        """The phone has lost its signal, and nobody is told."""
        self._far.plug_into(int(is_on))

    def no_route(self, is_on):
        """The computer has lost the phone."""
        self.car.run(f"ip address {'del' if is_on else 'add'} {self.car.address}/24 dev eth0")


@pytest.fixture
def road(service, keep, monkeypatch):
    monkeypatch.setattr(uplink, "_UNDELIVERED_SECONDS", GIVE_UP_SECONDS)
    monkeypatch.setattr(uplink, "_CONNECT_SECONDS", 1)
    monkeypatch.setattr(uplink, "_LONGEST_RETRY_SECONDS", 1)
    return lambda: Road(service, keep)


@needs_a_network
@each_service
@pytest.mark.parametrize("outage", [Road.black_hole, Road.no_route])
def test_what_was_written_in_an_outage_is_never_delivered(road, outage):
    link = (road := road()).link
    assert announce(link, "ELP") and until(lambda: road.delivered)
    outage(road, True)
    assert announce(link, "TEL")
    until(lambda: link.problem)
    assert link.losses == 1 and not road.unacknowledged
    assert not announce(link, "PAR")
    outage(road, False)
    until(lambda: link.ready and not link.problem, lambda: link.problem)
    assert announce(link, "CHA") and until(lambda: "CHA" in road.delivered)
    assert road.delivered == ["ELP", "CHA"] and link.losses == 1


@needs_a_network
@each_service
def test_tcp_left_to_itself_would_deliver_it_late(road, monkeypatch):
    """So the outage is one that would show the fault."""
    monkeypatch.setattr(SocketTransport, "give_up_after", lambda self, seconds: None)
    (road := road()).black_hole(True)
    assert announce(road.link, "TEL")
    time.sleep(2 * GIVE_UP_SECONDS)
    assert road.link.ready and not road.delivered
    road.black_hole(False)
    assert until(lambda: road.delivered) == ["TEL"]


@needs_a_network
@pytest.mark.parametrize("service", [FakeAprsIs])
def test_the_kernel_does_not_keep_it_after_the_link_is_closed(road):
    (road := road()).black_hole(True)
    assert announce(road.link, "TEL") and until(lambda: road.unacknowledged)
    road.link.close()
    until(lambda: not road.unacknowledged)
    assert not road.delivered


@needs_a_network
@each_service
def test_a_peer_that_vanishes_is_noticed_with_nothing_sent(road):
    link = (road := road()).link
    until(lambda: not road.unacknowledged)
    road.black_hole(True)
    until(lambda: link.problem)
    assert not link.ready and not link.losses
    road.black_hole(False)
    until(lambda: link.ready, lambda: link.problem)


class SerialTnc(FakeDevice):
    @property
    def delivered(self):
        return counties_in(reports_in(self.heard))

    def take_bytes(self, does):
        termios.tcflow(self._slave, termios.TCOON if does else termios.TCOOFF)


def test_a_serial_tnc_is_unplugged_and_plugged_in_again(keep):
    tnc = keep(SerialTnc())
    link = started(link_to(f"kiss:{tnc.path}@19200"), keep)
    assert until(lambda: announce(link, "ELP")) and until(lambda: tnc.delivered)
    assert tnc.baud == termios.B19200
    tnc.unplug()
    until(lambda: "is not there; plug it in" in link.problem, lambda: link.problem)
    assert not announce(link, "TEL")
    tnc.plug_in()
    assert until(lambda: announce(link, "PAR")) and until(lambda: "PAR" in tnc.delivered)
    assert tnc.delivered == ["ELP", "PAR"] and not link.problem


def test_a_serial_tnc_that_stops_reading_is_named_and_gets_nothing_late(keep):
    tnc, problems = keep(SerialTnc()), []
    events = DeviceEvents(changed=lambda: problems.append(link.problem))
    link = aprs.aprs_link(parse_aprs(f"kiss:{tnc.path}"), "K0MOB-9", events)
    started(link, keep)
    until(lambda: link.ready, lambda: link.problem)
    tnc.take_bytes(False)
    assert announce(link, "ELP")
    assert "the TNC" in until(lambda: "".join(problems)) and link.losses == 1
    tnc.take_bytes(True)
    assert until(lambda: announce(link, "TEL")) and until(lambda: tnc.delivered) == ["TEL"]


def test_an_unverified_login_sends_nothing_and_does_not_keep_knocking(keep, monkeypatch):
    monkeypatch.setattr(uplink, "RETRY_SECONDS", 0.01)
    server = keep(FakeAprsIs())
    server.verdict = "unverified"
    link = started(link_to(server.spec), keep)
    assert "has not verified K0MOB-9" in until(lambda: link.problem)
    assert link.is_refused and not announce(link, "ELP")
    time.sleep(0.5)
    assert server.connections == 1 and not server.packets


def test_a_server_that_never_answers_the_login_is_sent_nothing_and_tried_again(keep, monkeypatch):
    monkeypatch.setattr(aprs, "_LOGIN_SECONDS", 0.3)
    server = keep(FakeAprsIs())
    server.answer = lambda line, number: b""
    link = started(link_to(server.spec), keep)
    assert "is not answering; check that this is its port" in until(lambda: link.problem)
    assert not (announce(link, "ELP") or link.has_worked or link.is_refused)
    del server.answer
    until(lambda: link.ready, lambda: link.problem)
    assert not server.packets
    assert (
        server.lines[-1].split()[:6] == f"user K0MOB-9 pass {aprslib.passcode('K0MOB')} vers fieldlog".split()
    )


def test_a_server_that_stops_its_keepalives_is_left(keep, monkeypatch):
    """Its kernel still answers, so TCP sees nothing wrong."""
    monkeypatch.setattr(aprs, "_SILENT_SECONDS", 0.3)
    server = keep(FakeAprsIs())
    link = started(link_to(server.spec), keep)
    until(lambda: server.connections > 1)
    assert link.has_worked and not link.is_refused

import select
import socket
import struct

import adif_io
import pytest

from fieldlog.devices.wsjtx.client import Client
from fieldlog.devices.wsjtx.messages import parse_message
from tests.support.daemons import free_port
from tests.support.files import adif
from tests.support.gps import EL_PASO
from tests.support.rover import ic_7100, is_on
from tests.support.waiting import until


def text(value):
    return struct.pack(">I", len(value)) + value.encode()


def message(kind, body=b""):
    return struct.pack(">III", 0xADBCCBDA, 2, kind) + text("WSJT-X") + body


def qso_logged(
    call="K0AAA", my_grid="DM78", old=False, hz=50_314_500, exchange="", mode="FT8", path="", lasted=0
):
    began = struct.pack(">qIB", 2455815, (18 * 3600 + 30 * 60 - lasted) * 1000, 1)
    when = struct.pack(">qIB", 2455815, (18 * 3600 + 30 * 60) * 1000, 1)  # 2011-09-10 18:30 UTC
    body = when + text(call) + text("DM79") + struct.pack(">Q", hz) + text(mode) + text("-10") + text("+02")
    body += b"\xff\xff\xff\xff" + text("") + text("")
    return message(
        5,
        body if old else body + began + b"".join(map(text, ["", "W0ABC", my_grid, exchange, "", path])),
    )


def status(call="", grid="DM78", enabled=False, sending=False, said=None):
    """With nothing `said`, it ends as JTDX's does."""
    body = struct.pack(">Q", 50_313_000) + text("FT8") + text(call) + text("-10") + text("FT8")
    body += struct.pack(">???II", enabled or sending, sending, False, 1500, 1500)
    body += text("W0ABC/R") + text(grid) + text("") + b"\0" + text("") + b"\0"
    rest = b"\0" if said is None else struct.pack(">BII", 1, 2**32 - 1, 15) + text("Default") + text(said)
    return message(1, body + rest)


def client_after(*statuses):
    """Each comes 15 seconds after the last, and the last at 0."""
    client = Client(-1000)
    for at, each in enumerate(statuses, 1 - len(statuses)):
        client.note_status(parse_message(each).status, 15 * at)
    return client


@pytest.fixture
def wsjtx(headless, keep):
    port, peer = free_port(socket.SOCK_DGRAM), keep(socket.socket(type=socket.SOCK_DGRAM))
    rover = headless("arrl-vhf-sep", settings={"wsjtx": str(port)}, station="rover")
    peer.bind(("127.0.0.1", 0))
    peer.settimeout(20)

    def send(datagram):
        peer.sendto(datagram, ("127.0.0.1", port))

    until(lambda: send(status(grid="DM68")) or rover.station.devices.current.wsjtx.clients)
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


def test_every_mode_and_path_reaches_the_export(wsjtx, cli):
    rover, send, _ = wsjtx
    for n, (mode, path) in enumerate(
        [("Q65", "EME"), ("JT65", ""), ("FST4", ""), ("FT4", "SAT"), ("JT9", "")]
    ):
        send(qso_logged(f"K{n}AAA", mode=mode, path=path))
    rover.shows("JT9")
    rover.settle()
    cli("export", "test.fieldlog", "--format", "adif")
    records = sorted(adif_io.read_from_file("W0ABC-R.adi")[0], key=lambda each: each["CALL"])
    assert [[each.get(name) for name in ("MODE", "SUBMODE", "PROP_MODE")] for each in records] == [
        ["MFSK", "Q65", "EME"],
        ["JT65", None, None],
        ["MFSK", "FST4", None],
        ["MFSK", "FT4", "SAT"],
        ["JT9", None, None],
    ]


def test_its_qsos_take_the_satellite_that_is_set(wsjtx):
    rover, send, _ = wsjtx
    rover.type("50.314\nSAT RS-44\n")
    send(qso_logged())
    assert rover.shows("K0AAA") and [qso.satellite_name for qso in rover.logged] == ["RS-44"]


def test_its_own_log_merged_afterwards_doubles_nothing(wsjtx):
    rover, send, _ = wsjtx
    for n, lasted in enumerate([0, 45, 200]):
        send(qso_logged(f"K{n}AAA", lasted=lasted))
    rover.shows("K2AAA")
    usual = {"qso_date": "20110910", "time_off": "183000", "band": "6m", "mode": "FT8", "contest_id": ""}
    usual |= {"station_callsign": "W0ABC/R", "gridsquare": "DM79", "my_gridsquare": "DM78"}
    file = adif(
        "vhf",
        usual | {"call": "K0AAA", "time_on": "183000"},
        usual | {"call": "K1AAA", "time_on": "182915", "my_gridsquare": "DM79"},  # which was never sent
        usual | {"call": "K2AAA", "time_on": "182640", "time_off": ""},
        usual | {"call": "K2AAA", "time_on": "184000", "time_off": "184100"},
    )
    assert rover.type(f"<ctrl+p>import\n{file}\n").shows("added 1 QSO; 3 already in the log.")
    assert {qso.sent.location for qso in rover.logged} == {"DM78"}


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


def test_a_grid_that_changes_in_mid_qso_waits_for_its_end_and_is_not_the_one_logged(wsjtx):
    rover, send, peer = wsjtx
    rover.fix(*EL_PASO)
    assert peer.recv(100) == message(11, text("DM78"))
    send(status("K0AAA", sending=True, said="K0AAA W0ABC/R DM78"))
    send(status("K0AAA", enabled=True, said="K0AAA W0ABC/R DM78"))
    until(lambda: rover.station.devices.current.wsjtx.heard == "WSJT-X in DM78")
    rover.fix(39.5, -104.9, times=3)
    assert rover.shows("WSJT-X stays in DM78 until it has finished with K0AAA.")
    assert select.select([peer], [], [], 0)[0] == []
    send(qso_logged(my_grid="DM79", exchange="DM79"))  # as if the operator had changed it there
    assert peer.recv(100) == message(11, text("DM79")) and rover.shows("K0AAA DM79 DM78")


def test_a_program_that_keeps_its_old_grid_raises_an_alarm_until_it_is_put_right(wsjtx, monkeypatch):
    monkeypatch.setattr("fieldlog.devices.wsjtx.client._TO_OBEY_SECONDS", 0)
    rover, send, _ = wsjtx
    rover.fix(*EL_PASO)
    assert rover.shows("WSJT-X is sending DM68, not DM78: turn on AutoGrid")
    send(status(grid="DM78ou"))
    until(lambda: "is sending" not in rover.screen)


CQ, ANSWER = "CQ W0ABC/R DM78", "K0AAA W0ABC/R -10"


@pytest.mark.parametrize(
    ("statuses", "seconds", "is_told"),
    [
        ([status("K0AAA")], 0, True),  # left in the field
        ([status("K0AAA", enabled=True)], 200, False),  # it was under way when fieldlog started
        ([status("K0AAA", sending=True), status("K0BBB", enabled=True)], 0, True),  # before it is called
        ([status("K0AAA", sending=True), status("K0AAA")], 50, False),  # it may be about to log
        ([status("K0AAA", sending=True), status("K0AAA")], 70, True),
        ([status("K0AAA", sending=True), status("")], 0, True),
        ([status("K0AAA", sending=True, said=CQ)], 0, False),  # not in mid-transmission
        ([status("K0AAA", sending=True, said=CQ), status("K0AAA", enabled=True, said=CQ)], 0, True),
        ([status("K0AAA", sending=True, said=ANSWER), status("K0AAA", enabled=True, said=ANSWER)], 0, False),
        ([], -990, False),  # nothing is known of it yet
        ([], -980, True),
    ],
)
def test_a_grid_is_given_only_between_qsos(statuses, seconds, is_told):
    assert client_after(*statuses).is_due("DM79", seconds, again=False) == is_told


@pytest.mark.parametrize(
    ("said", "sent"),
    [
        ([("DM78", CQ), ("DM79", ANSWER), ("DM79", "K0AAA W0ABC/R RR73")], "DM78"),
        ([("DM78", CQ), ("DM79", "K0AAA W0ABC/R R DM79")], "DM79"),
        ([("DM79", "K0AAA W0ABC/R DM78"), ("DM79", "K0AAA W0ABC/R 73")], "DM78"),
        ([("DM78", None), ("DM79", None)], "DM78"),
        ([("DM68", "K0AAA W0ABC/R DM68"), ("DM78", CQ), ("DM79", ANSWER)], "DM78"),
    ],
)
def test_the_grid_logged_is_the_one_that_the_station_was_last_sent(said, sent):
    client = client_after(*(status("K0AAA", grid, sending=True, said=words) for grid, words in said))
    assert client.note_logged(parse_message(qso_logged(my_grid="DM79")).qso).grid_sent == sent


def test_a_station_that_is_worked_again_is_a_qso_again():
    client, logged = client_after(status("K0AAA", sending=True, said=ANSWER)), parse_message(qso_logged()).qso
    client.note_logged(logged)
    for at, grid, said in ((10, "DM78", "K0AAA W0ABC/R 73"), (40, "DM78", CQ), (70, "DM79", ANSWER)):
        client.note_status(parse_message(status("K0AAA", grid, sending=True, said=said)).status, at)
        assert bool(client.working(at)) == (said == ANSWER)
    assert client.note_logged(logged).grid_sent == "DM78"


def test_no_qso_holds_the_grid_back_for_ever_and_one_that_begins_late_is_known():
    client = client_after(status("K0AAA", sending=True), status("K0AAA", enabled=True))
    assert not client.is_due("DM79", 0, again=False) and not client.began_late
    for each in (status("K0BBB", sending=True), status("K0BBB", enabled=True)):
        client.note_status(parse_message(each).status, 30)
    assert not client.is_due("DM79", 290, again=False) and client.began_late
    assert client.is_due("DM79", 310, again=False)


def test_a_qso_on_an_if_is_logged_by_the_transverter_that_was_in_use_at_its_time(rover, keep):
    port, peer = free_port(socket.SOCK_DGRAM), keep(socket.socket(type=socket.SOCK_DGRAM))
    at = rover(f"ic-7100:{keep(ic_7100()).path}", settings={"wsjtx": str(port), "transverter": "1296=144"})
    is_on(at.type("1296.174\n"), "1296.174")
    at.wait(31 * 60)  # each QSO was at 18:30
    is_on(at.type("144.174\n"), "144.174")
    for call, hz in (("K0AAA", 144_175_500), ("K0BBB", 50_314_500)):
        datagram = qso_logged(call, hz=hz)
        until(lambda said=datagram, call=call: peer.sendto(said, ("127.0.0.1", port)) and call in at.screen)
    assert {qso.call: qso.hz for qso in at.logged} == {"K0AAA": 1_296_175_500, "K0BBB": 50_314_500}

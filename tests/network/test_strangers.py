"""What reaches a position from one that lacks the code, or that has it and sends nonsense."""

import json
import socket
from contextlib import closing, suppress
from dataclasses import replace

import pytest
import zmq

from fieldlog.network.sharing import messages
from fieldlog.network.sharing.addresses import parse_address
from fieldlog.network.sharing.messages import Ask, Presence, Records, Status, Talk
from fieldlog.network.sharing.transport import Transport
from fieldlog.store.log import Log
from fieldlog.store.records import qso_values, to_line
from tests.support.logs import qsos, utc
from tests.support.waiting import until

(QSO,) = qsos("cqp-2026", ["LASS 14040 CW N4AAA GA"])


def line_of(qso=QSO, **changes):
    return to_line("qso", writer="ab", seq=1, clock=1, qso=qso_values(qso) | changes)


class Impostor:
    """It has the code."""

    def __init__(self, crew):
        self._transport, self._address = Transport(crew.code), parse_address(crew[0].address)
        self.head = {"log": crew[0].station.logbook.log.id, "node": "impostor"}
        self.connect()

    def connect(self):
        self._transport.dial([self._address])
        until(lambda: self._transport.receive(0.05) is None or self._transport.newly_connected())

    def send(self, message):
        self._transport.send(
            self._address, message if isinstance(message, bytes) else messages.encode(message)
        )

    def close(self):
        self._transport.close()


@pytest.fixture
def impostor(crew, keep):
    (run,) = shared = crew("RUN", keyers=True)
    return run, keep(closing(Impostor(shared)))


def test_malformed_and_oversized_records_are_refused_and_the_rest_are_taken(impostor):
    run, peer = impostor
    before = run.station.logbook.log.lines[:]
    bad = [
        *(
            "",
            "{}",
            "\n",
            "é",
            line_of()[:-3],
            line_of().replace("N4AAA", "N4AAB"),
            line_of() + "\n" + line_of(),
        ),
        *(line_of(note="x" * 100_000), line_of(time="never"), line_of(hz="7"), line_of(lat=91.0)),
        *(
            line_of(mode="SHOUT"),
            to_line("qso", qso=[]),
            to_line("serial", next=-1),
            to_line("log", id="0" * 24),
        ),
        *(
            to_line("here", writer="ab"),
            to_line("state", state={"running": False}),
            to_line("entry", entry={}),
        ),
    ]
    for junk in (
        b"",
        b"\xff\x00",
        b"[" * 100_000,
        b'{"type":"key","text":"CQ"}',
        b'{"type":"records","lines":3}',
    ):
        peer.send(junk)
    peer.send(Records(**peer.head | {"log": "another"}, lines=[line_of(call="W7AAA")]))
    peer.send(Status(**peer.head, presence=Presence("EVIL")))
    peer.send(Records(**peer.head, lines=[*bad, line_of(), later := to_line("spot", call="K1AAA")]))
    assert run.shows("N4AAA") and run.shows("EVIL sent records that make no sense")
    assert run.station.logbook.log.lines == [*before, line_of(), later] and run.logged == [QSO]


def test_an_oversized_message_costs_only_its_connection(impostor):
    run, peer = impostor
    peer.send(Records(**peer.head, lines=[line_of(call="W7AAA"), "x" * messages.MOST_BYTES]))
    peer.connect()
    until(lambda: peer.send(Records(**peer.head, lines=[line_of()])) or "N4AAA" in run.glance())
    assert run.logged == [QSO]


def test_a_peers_text_stays_text_and_keys_nothing(impostor, cli):
    run, peer = impostor
    nasty = "[b]\x1b[2J;TX;\n{CALL}"
    side = dict.fromkeys(("serial", "location", "name", "rst"), nasty)
    texts = dict.fromkeys(("band", "call", "operator", "note", "position", "radio", "grid", "fips"), nasty)
    log = Log()
    log.set_entry(
        replace(run.station.logbook.entry, station=nasty, power=nasty, club=nasty), utc("2027-01-01")
    )
    peer.send(Records(**peer.head, lines=[line_of(**texts, sent=side, received=side), *log.lines]))
    presence = Presence(nasty, nasty, nasty, nasty, nasty, True, True, True, talk=(Talk(1, nasty),))
    peer.send(Status(**peer.head, presence=presence, listens=nasty, others={nasty: nasty}))
    assert run.shows("says: [b] [2J;TX; {CALL}") and run.shows("changed the entry's")
    for keys in ("<ctrl+f>", "<escape><ctrl+p>positions\n", "<escape><ctrl+t>", "<escape>K1AAA 1 MA\n"):
        assert "\x1b" not in run.type(keys).screen
    assert run.keyer.heard() == "" and len(run.logged) == 2
    cli("export", run.path, "--out", "out")
    with open("out/W0ABC.log") as entry:  # noqa: PTH123
        assert all(line.split(":")[0].replace("-", "").isupper() for line in entry)


def test_another_protocol_is_named(impostor):
    run, peer = impostor
    peer.send(json.dumps({"protocol": 2, "anything": "else"}).encode())
    assert run.shows("shares logs in a different way")


@pytest.mark.parametrize("kind", ["no encryption", "its own key, knowing the log's"])
def test_without_the_code_nothing_is_read_or_written(kind, crew, keep):
    (run,) = shared = crew("RUN")
    dealer = keep(keep(zmq.Context()).socket(zmq.DEALER))
    dealer.linger = 0
    if kind != "no encryption":
        dealer.curve_publickey, dealer.curve_secretkey = zmq.curve_keypair()
        dealer.curve_serverkey = keep(closing(Transport(shared.code)))._public
    monitor = keep(dealer.get_monitor_socket(zmq.EVENT_DISCONNECTED))
    dealer.connect(f"tcp://{run.address}")
    head = {"log": run.station.logbook.log.id, "node": "stranger"}
    for message in (Ask(**head), Records(**head, lines=[line_of()])):
        with suppress(zmq.Again):  # once it has been turned away, a send would wait for ever
            dealer.send(messages.encode(message), zmq.DONTWAIT)
    assert monitor.poll(20_000) and not dealer.poll(0) and run.logged == []
    dealer.disable_monitor()


def test_a_peer_that_connects_and_then_says_nothing_holds_nothing_up(crew, keep):
    run, mult = crew()
    keep(socket.create_connection(tuple(parse_address(run.address)))).sendall(b"\xff")
    run.type("K1AAA 1 MA\n")
    assert mult.shows("NEW MA @RUN") and mult.logged == run.logged

"""Logging in to each kind of cluster, and what a server cannot make us do."""

import ast
import re

import pytest

from fieldlog.devices.link import UNHEARD
from fieldlog.devices.specs import parse_cluster
from fieldlog.devices.uplinks import cluster, uplink
from fieldlog.devices.uplinks.cluster import Cluster, Login
from tests.support.servers import FakeCluster, Server, spot
from tests.support.waiting import until


@pytest.fixture
def connect(keep, request, monkeypatch):
    monkeypatch.setattr(uplink, "RETRY_SECONDS", 0.02)

    def connect(server, *login, **behaviour):
        vars(server).update(behaviour)
        client = Cluster(parse_cluster(keep(server).address), Login("K0MOB", *login), UNHEARD)
        request.addfinalizer(client.close)
        client.start()
        return client

    return connect


def caught_up(client, server):
    """With all that the server has said."""
    client.spots.clear()
    server.say(spot("K1AAA", 7040))
    until(lambda: client.spots)


def test_a_real_dxspiders_greeting_is_answered(connect, reference):
    text = (reference / "network/dxspider-2022-loopback.txt").read_text()
    greeting, welcome = map(ast.literal_eval, re.findall(r"b'.*'", text)[:2])
    client = connect(server := FakeCluster(), greeting=greeting, prompt=welcome)
    until(lambda: client.ready)
    assert server.lines == ["K0MOB"]


def test_a_cc_cluster_that_asks_twice_is_answered_once(connect, reference):
    before, asks, after = (reference / "network/cccluster-login-2016.txt").read_bytes().partition(b"login: ")
    client = connect(server := FakeCluster(), "", ("set/skimmer",), greeting=before + asks, prompt=after)
    until(lambda: "set/skimmer" in server.lines)
    caught_up(client, server)
    assert server.lines == ["K0MOB", "set/skimmer"]


@pytest.mark.parametrize(
    ("greeting", "prompt"),
    [
        (b"Please enter your call: ", b"\r\nK0MOB de RELAY 12-Sep-2026 14:00Z >\r\n"),
        (b"\xff\xfb\x01\xff\xfb\x03Welcome\r\nlogin: ", b"K0MOB de W0NOD 12-Sep 1400Z arc6>"),
        (b"Callsign: ", b"Sorry for the outage last night\r\nK0MOB de W0NOD >\r\n"),
    ],
)
def test_other_servers_prompts_are_understood(connect, monkeypatch, greeting, prompt):
    monkeypatch.setattr(cluster, "_UNPROMPTED_SECONDS", 600)
    client = connect(server := FakeCluster(), greeting=greeting, prompt=prompt)
    until(lambda: client.ready, lambda: client.problem)
    assert server.lines == ["K0MOB"]


def test_a_server_with_no_prompt_of_its_own_is_taken_to_have_let_us_in(connect, monkeypatch):
    monkeypatch.setattr(cluster, "_UNPROMPTED_SECONDS", 0.1)
    client = connect(FakeCluster(), prompt=b"Hello\r\n")
    assert until(lambda: client.ready)


def test_a_port_that_is_no_cluster_is_sent_nothing(connect, monkeypatch):
    monkeypatch.setattr(cluster, "_GREETING_SECONDS", 0.1)
    client = connect(server := Server(), greeting=b"SSH-2.0-OpenSSH_9.2\r\n")
    assert until(lambda: client.problem) == "The cluster has not asked for a call; check its host and port."
    assert not client.spot(7_040_000, "K0MOB", "TEL")
    assert server.heard == b""


def test_a_password_is_given_once_and_only_at_the_login(connect):
    client = connect(server := FakeCluster(), "Sesame 9", password="Sesame 9")
    until(lambda: client.ready)
    server.say("To ALL de K1AAA: type your password:\r\npassword: \r\nlogin: ")
    caught_up(client, server)
    assert server.lines == ["K0MOB", "Sesame 9"]


@pytest.mark.parametrize(
    ("password", "problem"),
    [
        ("", "The cluster wants a password"),
        ("Wrong1", 'refused K0MOB ("Sorry, *** is incorrect"); check the login and password'),
    ],
)
def test_a_refused_login_is_explained_and_not_tried_again_soon(connect, password, problem):
    client = connect(FakeCluster(), password, password="Sesame")
    assert problem in until(lambda: client.problem)
    assert client._retry_seconds() >= 300
    assert not client.ready


def test_a_server_that_refuses_the_call_and_hangs_up_is_quoted(connect):
    client = connect(server := FakeCluster(), prompt=b"Sorry K0MOB is an invalid callsign\r\n")
    until(lambda: client.__dict__.get("_refusal"))
    server.hang_up()
    assert '("Sorry K0MOB is an invalid callsign")' in until(lambda: client.problem)


def test_two_programs_with_one_login_do_not_keep_throwing_each_other_out(connect):
    client = connect(server := FakeCluster())
    server.say("To ALL de K1AAA: Reconnected as K0MOB")
    caught_up(client, server)
    server.say("Reconnected as K0MOB at 127.0.0.1, this instance is disconnected")
    assert "give each its own login, such as K0MOB-2" in until(lambda: client.problem)
    assert client._retry_seconds() >= 300


def test_it_reconnects_less_and_less_often_and_keeps_nothing_for_afterwards(connect):
    client = connect(server := FakeCluster())
    until(lambda: client.ready)
    server.stop()
    until(lambda: client._retry_seconds() > 0.1)
    assert not client.spot(7_040_000, "K0MOB", "ELP")
    server.start()
    until(lambda: client.ready)
    assert client.spot(7_040_000, "K0MOB", "TEL")
    assert until(lambda: server.spots) == ["DX 7040.0 K0MOB TEL"]


def test_spots_that_nobody_takes_do_not_pile_up(connect):
    client = connect(server := FakeCluster())
    for batch in range(7):
        server.say("\r\n".join([spot("K1AAA", 7000 + batch)] * 190))
        until(lambda batch=batch: client.spots and client.spots[-1].hz == (7000 + batch) * 1000)
    assert len(client.spots) == 1000

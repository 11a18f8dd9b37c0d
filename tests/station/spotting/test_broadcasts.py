"""What a program that listens for N1MM+ hears of a station."""

import random
import subprocess
import sys
import threading
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import pytest

from fieldlog.devices import broadcaster
from fieldlog.devices.wsjtx.messages import parse_message
from fieldlog.model.errors import FieldlogError
from fieldlog.station.logbook import corrections
from fieldlog.store import emergency
from tests.devices.test_wsjtx import qso_logged
from tests.support.disks import disk_full, stalled
from tests.support.files import adif
from tests.support.logs import call_number, make_log, qsos
from tests.support.n1mm import Listener, fields
from tests.support.rover import ic_7100, is_on
from tests.support.waiting import until

OLD = ["LASS 14040 CW K5AAA TX"]


@pytest.fixture
def listener(keep, monkeypatch):
    monkeypatch.setattr(broadcaster, "_GAP_SECONDS", 0)
    return keep(Listener())


@pytest.fixture
def mobile(cw, listener):
    def mobile(contest="cqp-2026", settings=None, **details):
        settings = {"broadcast": listener.address} | (settings or {})
        return cw(contest, settings=settings, **({"location": "LASS"} | details))

    return mobile


@pytest.fixture
def news(listener):
    """The contacts since it was last asked. A mark sent after them shows that there are no more."""
    seen = 0

    def news(*positions):
        nonlocal seen
        for at in positions:
            at.settle()
            at.program.update()
            sender, marks = at.station.broadcasts._running.broadcaster, listener.heard.count(b"<mark/>")
            sender.send(b"<mark/>")
            until(lambda marks=marks: listener.heard.count(b"<mark/>") > marks)
            listener.heard.remove(b"<mark/>")
        contacts = listener.contacts[seen:]
        seen += len(contacts)
        return contacts

    return news


def brief(packets, tags="kind call"):
    return [" ".join(each[tag] for tag in tags.split() if tag in each) for each in packets]


def edit(at, qso, **said):
    logbook = at.station.logbook
    logbook.change("Edited", [corrections.edited(qso, logbook.rules, "W0ABC", said)])


def test_the_captured_qso_logged_here_differs_only_by_its_contest_and_computer(mobile, news, reference):
    seen = fields((reference / "network/n1mm-2026-contactinfo.xml").read_bytes())
    at = mobile("coqp-2026", call=seen["mycall"], station="fixed", location="ELP", at=seen["timestamp"])
    (ours,) = news(at.type(f"<ctrl+u>14200 USB\n{seen['call']} DX\n"))
    assert list(ours) == list(seen)
    assert {tag for tag in seen if ours[tag] != seen[tag]} == {
        *("contestname", "dbname", "contestnr", "NetBiosName", "StationName", "ID", "CabrilloString"),
        *("sntnr", "exchange1", "RoverLocation", "SentExchange", "points", "ismultiplier1"),
    }
    assert ours["CabrilloString"].split()[:7] == seen["CabrilloString"].split()[:7]


def test_each_row_of_a_county_line_is_a_contact(mobile, news):
    at = mobile(settings={"position": "CAR", "broadcast_app": "fieldlog"}, location="LASS/SIER")
    first, second = news(at.type("OPON K6OP\n7230 SSB\nK1AAA 12 MA\n"))
    assert brief([first, second], "kind RoverLocation timestamp ismultiplier1 SentExchange") == [
        "contactinfo LASS 2026-10-03 16:00:00 1 1 LASS",
        "contactinfo SIER 2026-10-03 16:00:01 0 1 SIER",
    ]
    tags = "app contestname StationName operator band mode sntnr rcvnr exchange1 IsRunQSO RadioInterfaced"
    assert brief([first], tags) == ["fieldlog CA-QSO-PARTY CAR K6OP 7 LSB 1 12 MA 1 0"]
    assert first["ID"] != second["ID"]
    edit(at, at.logged[0], sent_location="LASS")
    assert brief(news(at), "kind ID") == [f"contactdelete {second['ID']}"]
    assert news(at.type("<ctrl+z>")) == [second]


def test_a_qso_is_sent_once_it_is_saved_or_the_program_is_ending(mobile, news, listener, monkeypatch):
    at = mobile()
    with stalled(monkeypatch):
        at.type("7040\nK1AAA 1 MA\n").wait(1)
        at.type("14040\n")
        until(lambda: "1404000" in brief(listener.radios, "Freq"))
        assert not listener.contacts
    assert brief(news(at)) == ["contactinfo K1AAA"]
    with stalled(monkeypatch):
        at.type("N4AAA 1 GA\n").station.stop()
        at.station.broadcasts.wait_until_sent()
        assert brief(listener.contacts) == ["contactinfo K1AAA", "contactinfo N4AAA"]


def test_an_edit_after_a_restart_has_the_same_id_and_nothing_is_replayed(mobile, news):
    at = mobile(lines=OLD)
    (first,) = news(at.type("14040\nK1AAA 1 MA\n"))
    assert news(at.restart()) == []
    at.station.logbook.change("Edited", [replace(at.logged[-1], grid="CN90")])
    assert news(at) == []
    edit(at, at.logged[-1], call="K1AAB", time="1630", frequency="7040", note="<b>&\ud800")
    assert brief(news(at), "kind call timestamp band ID oldcall oldtimestamp comment") == [
        f"contactdelete K1AAA 2026-10-03 16:01:00 14 {first['ID']}",
        f"contactreplace K1AAB 2026-10-03 16:30:00 7 {first['ID']} K1AAA 2026-10-03 16:01:00 <b>& ",
    ]
    edit(at, at.logged[0], claimed="no")
    assert brief(news(at), "kind call IsClaimedQso") == ["contactdelete K5AAA", "contactreplace K5AAA 0"]


def test_it_follows_the_setting_and_never_sends_from_the_demo(mobile, news, listener, keep):
    at, other = mobile(settings={"broadcast": "off"}), keep(Listener())
    broadcasts = at.type("14040\nK1AAA 1 MA\n").station.broadcasts
    assert not broadcasts.on
    at.station.configure(broadcast=listener.address)
    assert brief(news(at.type("N4AAA 1 GA\n"))) == ["contactinfo N4AAA"]
    assert broadcasts.on and broadcasts.sent >= 2 and not broadcasts.problem
    at.station.configure(broadcast=other.address)
    at.type("W7AAA 1 WA\n").settle()
    until(lambda: at.program.update() or (other.radios and brief(other.contacts) == ["contactinfo W7AAA"]))
    at.station.configure(broadcast="")
    at.program.update()
    until(lambda: "Broadcast" not in [thread.name for thread in threading.enumerate()])
    at.session.preferences.path = None
    at.station.configure(broadcast=listener.address)
    assert not at.type("W8AAA 1 OH\n").station.broadcasts.on and len(listener.contacts) == 1


@pytest.mark.slow
def test_the_launch_does_not_import_it():
    late = {"fieldlog.network.n1mm", "fieldlog.devices.broadcaster"}
    program = f"import sys, fieldlog.tui.app; assert not {late} & sys.modules.keys()"
    subprocess.run([sys.executable, "-c", program], check=True)


def test_a_paper_log_is_sent_but_not_its_radio_nor_an_import(mobile, news, listener):
    at = mobile(at="2026-10-03 20:00").type("14040\n")
    make_log("cqp-2026", OLD, "other.fieldlog")
    for name in (adif("cqp", {"srx_string": "1 MA"}), "other.fieldlog"):
        at.type(f"<ctrl+p>import\n{name}\n", burst=True).shows(f"Imported {name}")
    assert len(at.logged) == 2
    corrections.move(at.station.logbook, at.logged, "SIER")
    assert news(at) == []
    at.type("<ctrl+p>paper\n\n7040\n1601 41 N4AAA 5 GA\n", burst=True)
    assert brief(news(at), "call band sntnr IsRunQSO") == ["N4AAA 7 41 0"]
    assert brief(listener.radios, "Freq") == ["1404000"]


def test_what_comes_back_from_the_mirror_is_not_sent_twice(mobile, news, monkeypatch):
    monkeypatch.setattr(emergency, "emergency_folders", lambda: [Path("absent")])
    Path("stick").mkdir()
    at = mobile(settings={"mirror": "stick"})
    with disk_full(monkeypatch):
        assert brief(news(at.type("7040\nK1AAA 1 MA\n"))) == ["contactinfo K1AAA"]
        at.session.close()
    assert at.restart().shows("brought back from the mirror: 1") and news(at) == []
    assert brief(news(at.type("<ctrl+d>"))) == ["contactdelete K1AAA"]


def test_two_positions_send_each_qso_once_whoever_edits_it(crew, news, listener):
    run, mult = both = crew()
    for at in both:
        at.station.configure(broadcast=listener.address)
    run.type("14040\nK1AAA 1 MA\n")
    assert brief(news(*both.in_step()), "kind call StationName") == ["contactinfo K1AAA RUN"]
    edit(mult, mult.logged[0], call="K1AAB")
    assert brief(news(*both.in_step()), "kind call StationName") == [
        "contactdelete K1AAA RUN",
        "contactreplace K1AAB RUN",
    ]


def test_the_radio_is_sent_on_a_change_and_every_ten_seconds_but_not_as_a_guess(mobile, news, listener):
    at = mobile()
    assert news(at) == [] and not listener.radios

    def radios():
        news(at)
        return brief(listener.radios, "Freq Mode IsRunning IsTransmitting")

    at.type("7040\n").wait(5)
    assert radios() == ["704000 CW True False"]
    at.wait(4.5)
    assert radios() == ["704000 CW True False"] * 2
    at.keyer.busy_until_stopped()
    assert radios()[2:] == ["704000 CW True True"]
    at.type("<escape><ctrl+u>80 SSB\n")
    hz, rest = radios()[-1].split(maxsplit=1)
    assert 350_000 < int(hz) < 400_000 and rest == "LSB False False"


def test_a_rover_sends_its_grids_its_frequency_on_the_air_and_wsjtxs_qsos(rover, keep, news, listener):
    rig = keep(ic_7100(mode="LSB"))
    at = rover(f"ic-7100:{rig.path}", settings={"broadcast": listener.address, "transverter": "1296=144"})
    assert not news(at)
    assert brief(listener.radios[-1:], "Freq Mode RadioNr IsConnected") == ["14420000 LSB 1 True"]
    is_on(at.type("1296.1 USB\n"), "1296.100")
    tags = "band txfreq mode gridsquare RoverLocation mycall radionr RadioInterfaced"
    assert brief(news(at.type("K0BBB DN70\n")), tags) == ["1240 129610000 USB DN70 DM78 W0ABC/R 1 1"]
    assert listener.radios[-1]["TXFreq"] == "129610000"
    assert brief(news(at.type("223.5 FM\nK0BBB\n")), tags) == ["222 22350000 FM DN70 DM78 W0ABC/R 2 0"]
    for _ in range(2):
        at.station._listeners().logged_qso(parse_message(qso_logged(mode="Q65")).qso)
    assert brief(news(at), "call band txfreq mode gridsquare") == ["K0AAA 50 5031450 Q65 DM79"]


def test_a_change_of_many_goes_a_few_at_a_time_and_a_new_qso_goes_first(mobile, news, listener):
    at = mobile(lines=[f"LASS 14040 CW {call_number(n)} TX" for n in range(150)])
    corrections.move(at.station.logbook, at.logged, "SIER")
    packets = news(at)
    assert 0 < len(packets) < 150
    at.station.logbook.add(*qsos("cqp-2026", ["SIER 7040 CW N4ZZZ GA @200"]))
    while more := news(at):
        packets += more
    assert len(packets) == 301 and brief(packets).index("contactinfo N4ZZZ") < 250
    assert brief(listener.table("ID"), "RoverLocation") == ["SIER"] * 151


def test_a_shift_onto_the_time_of_another_qso_with_that_call_loses_neither(mobile, news, listener):
    at = mobile(lines=["LASS 14040 CW K1AAA MA", "LASS 7040 CW K1AAA MA"])
    corrections.move(at.station.logbook, at.logged, shift=timedelta(minutes=1))
    assert len(news(at)) == 4
    assert brief(listener.table("call", "timestamp"), "band timestamp") == [
        "14 2026-10-03 16:01:00",
        "7 2026-10-03 16:02:00",
    ]


@pytest.mark.parametrize("seconds", [-1, 1])
def test_a_county_line_that_moves_by_a_second_is_replaced_row_by_row(mobile, news, listener, seconds):
    at = mobile(lines=["LASS/SIER 14040 CW K1AAA MA"])
    corrections.move(at.station.logbook, at.logged, shift=timedelta(seconds=seconds))
    assert brief(news(at), "kind") == ["contactdelete", "contactreplace"] * 2
    assert len(listener.table("call", "timestamp")) == 2


@pytest.mark.parametrize("seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in range(1, 8))])
def test_after_any_changes_the_listener_has_the_logs_rows(mobile, news, listener, seed):
    at, chance = mobile(), random.Random(seed)
    logbook, calls = at.station.logbook, ["K1AAA", "K6BBB"]
    ours, theirs = ["LASS", "SIER", "LASS/SIER"], ["KERN", "INYO", "KERN/INYO"]

    def step(minute):
        now, kind = logbook.log.qsos, chance.choice("lllleeddmmuuu")
        if kind == "l" or not now:
            line = f"{chance.choice(ours)} 7040 CW {chance.choice(calls)} {chance.choice(theirs)} @{minute}"
            logbook.add(*qsos("cqp-2026", [line]))
        elif kind == "e":
            edit(at, chance.choice(now), call=chance.choice(calls), location=chance.choice(theirs))
        elif kind == "d":
            corrections.delete(logbook, chance.choice(now))
        elif kind == "m":  # onto each other's times
            shift = timedelta(minutes=chance.choice([-1, 1]))
            corrections.move(logbook, now, chance.choice(["", *ours]), shift)
        else:
            with suppress(FieldlogError):
                logbook.undo()

    def is_ambiguous():
        return len({(qso.call, qso.time) for qso in logbook.log.qsos}) < len(logbook.log.qsos)

    for minute in range(60):
        step(minute)
        while is_ambiguous():  # no packets could tell those apart by call and time
            corrections.delete(logbook, logbook.log.qsos[-1])
        if chance.random() < 0.5:
            news(at)
    while news(at) or logbook.rescoring:
        pass
    rows = sorted(
        f"{row.call} {row.time + timedelta(seconds=n):%F %T} {row.sent.location} {row.received.location}"
        for qso in at.logged
        for n, row in enumerate(qso.rows())
    )
    for key in (["ID"], ["call", "timestamp"]):
        assert sorted(brief(listener.table(*key), "call timestamp RoverLocation exchange1")) == rows

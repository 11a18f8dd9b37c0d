"""Real programs on computers of their own, which find each other by multicast on a switch that fails."""

import random
import re
import time
from pathlib import Path

import pytest

from fieldlog.store import file
from fieldlog.store.records import is_local
from tests.support.lan import Lan
from tests.support.logs import call_number, stored

pytestmark = [pytest.mark.slow, pytest.mark.needs("unshare", "nsenter", "ip", "nft", "ss")]
UP, RIGHT, MENU, DELETE = "\x1b[A", "\x1b[C", "\x10", "\x04"
NEW = ["--contest", "cqp-2026", "--call", "W6ABC", "--location", "LASS", "--category", "multi-multi"]


def no_internal_errors(computers):
    return not [path.read_text() for each in computers for path in each.home.glob("errors.txt")]


def test_a_log_is_found_and_joined_with_no_address_typed_and_nothing_listens_before(keep):
    one, other = computers = keep(Lan(2))
    one.command("new", one.log, *NEW)
    other.run("ip address flush dev eth0")  # the router is not up yet
    first, second = keep(one.screen("run", one.log)), keep(other.screen())
    first.shows("Call [")
    first.type("K1AAA 1 MA\n")
    assert first.shows("NEW MA") and second.shows("Join a shared log")
    assert [each.run("ss -H --all --tcp --udp") for each in computers] == ["", ""]
    first.type(f"{MENU}share\nRUN\n")
    assert first.shows(f"Address {one.address}:7373")
    code = re.search(r"\w{3}-\w{3}-\w{3}", first.text)[0]
    second.type(f"{UP}{RIGHT}{RIGHT}\n")
    second.shows("none found yet")
    other.run(f"ip address add {other.address}/24 dev eth0")
    second.shows("W6ABC in the California QSO Party")
    second.type(f"{code}\n")
    assert second.shows("RUN 20m CW in step") and second.shows("NEW MA") and no_internal_errors(computers)


def test_a_typed_address_works_where_multicast_does_not(keep):
    one, other = computers = keep(Lan(2))
    for each in computers:
        each.run(
            "nft 'table inet x { chain input { type filter hook input priority 0; udp dport 5353 drop; }; }'"
        )
    one.command("new", one.log, *NEW)
    code = one.command("share", one.log).stdout.split()[4]
    first = keep(one.screen("run", one.log, "--position", "RUN"))
    first.shows("Shared, but nobody is in reach")
    assert "No shared log was found" in other.command("join", other.log, code).stderr
    assert other.command("join", other.log, code, "--peer", one.address).returncode == 0
    assert keep(other.screen()).shows("RUN idle in step") and no_internal_errors(computers)


class Operator:
    """It keeps its own account of what the screen has confirmed."""

    def __init__(self, computer, name, frequency, keep):
        self.computer, self._name, self._frequency, self._keep = computer, name, frequency, keep
        self.calls = []
        self.start()

    def start(self):
        self.screen = self._keep(self.computer.screen("run", self.computer.log, "--position", self._name))
        self.screen.resize(100, 150)  # so that every row and warning is in sight
        self.screen.shows("Call [")
        self.screen.type(f"{self._frequency}\n")

    def log(self, call):
        self.screen.type(f"{call} 7 MA\n")
        self.screen.until(lambda: re.search(f"CW +{call} ", self.screen.text))
        self.calls.append(call)

    def edit(self):
        self.calls[-1] += "/M"
        self.screen.type(f"{UP}/M\n")
        self.screen.until(lambda: re.search(f"CW +{self.calls[-1]} ", self.screen.text))

    def delete(self):
        call = self.calls.pop()
        self.screen.type(DELETE)
        self.screen.until(lambda: not re.search(f"CW +{call} ", self.screen.text))

    def add_a_note(self, call, text):
        """To anyone's QSO."""
        self.screen.type(f"\x06{call}\n")
        self.screen.shows(f"Edit {call}")
        self.screen.type(f"{UP * 3}{text}\n")
        self.screen.until(lambda: text in self.screen.text and "Search [" in self.screen.text)
        self.screen.type("\x1b")
        self.screen.shows("You are in")


def test_four_positions_end_identical_through_partitions_loss_skewed_clocks_and_kills(keep):
    chance, computers = random.Random(13), keep(Lan(4))
    first = computers[0]
    first.command("new", first.log, *NEW)
    code = first.command("share", first.log).stdout.split()[4]
    crew = [Operator(first, "P0", 14040, keep)]
    crew[0].log("W1AW")
    for number, (computer, skew) in enumerate(zip(computers[1:], (-420, 45, 3600), strict=True), 1):
        computer.skew_clock(skew)
        assert computer.command("join", computer.log, code).returncode == 0
        crew.append(Operator(computer, f"P{number}", (7040, 21040, 28040)[number - 1], keep))
    crew[0].calls.clear()
    for computer in computers:
        computer.lose(20)

    def everyone_reads(condition, seconds):
        crew[0].screen.until(lambda: [each.screen.read() for each in crew] and condition(), seconds)

    calls, in_doubt = map(call_number, range(1000)), set()
    for stage, segments in enumerate(["0000", "0011", "0120", "0000", "1001", "0102"]):
        for computer, segment in zip(computers, segments, strict=True):
            computer.plug_into(segment)
        for operator in chance.sample(crew * 4, 16):
            operator.log(next(calls))
            chance.choice([operator.edit, operator.delete, lambda: None, lambda: None])()
            pause = time.monotonic() + 0.2
            everyone_reads(lambda pause=pause: time.monotonic() > pause, 5)
        if segments == "0120":
            assert crew[2].screen.shows("No word from")
            for operator, note in zip(crew[1:3], ("first", "second"), strict=True):
                operator.add_a_note("W1AW", note)
        victim = crew[stage % 4]
        in_doubt.add(call := next(calls))
        victim.screen.type(f"{call} 7 MA\n")
        time.sleep(chance.uniform(0, 0.05))
        victim.screen.kill()
        victim.start()

    for computer in computers:
        computer.plug_into(0)  # the loss goes on

    def records(computer):
        return {line for line in file.read(computer.log)[0].lines if not is_local(line)}

    everyone_reads(lambda: all(each.screen.text.count("in step") == 3 for each in crew), 240)
    everyone_reads(lambda: all(records(each) == records(first) for each in computers), 240)
    assert all(re.search("counter packets [1-9]", each.run("nft list ruleset")) for each in computers)
    for operator in crew:
        operator.screen.kill()
    entries = [
        Path(each.command("export", each.log, "--out", each.home).stdout.strip()) for each in computers
    ]
    assert len({entry.read_bytes() for entry in entries}) == 1
    log = stored(first.log)
    assert all(stored(each.log) == log for each in computers) and no_internal_errors(computers)
    confirmed = ["W1AW", *(call for operator in crew for call in operator.calls)]
    assert sorted(qso.call for qso in log if qso.call not in in_doubt) == sorted(confirmed)
    assert [(qso.note, qso.conflict) for qso in log if qso.conflict] == [("second", "or note first")]

"""Four real programs that share a log of 10,000 QSOs, each in a network namespace. It needs root."""

import os
import random
import statistics
import threading
import time
from contextlib import ExitStack

from tests.support.lan import Computer, Lan
from tests.support.logs import call_number, stored
from tools.benchmark.logs import mobile_log
from tools.benchmark.screen import Program, echoes
from tools.benchmark.timing import TimedTerminal, p95, resident_mib, spread

_QSOS, _ROUNDS, _IDLE_SECONDS = 10_000, 12, 20
_SECONDS_A_QSO = 3  # at each of three positions: some ten times the best operator's rate
_PROGRAM = Program("fieldlog", [], ".", "", r"Call \[")


class _Typist(threading.Thread):
    """A peer that logs. Its screen is read and thrown away, since emulating it would slow the stopwatch."""

    def __init__(self, terminal: TimedTerminal, first: int) -> None:
        super().__init__()
        self.terminal, self.number, self.stopping = terminal, first, threading.Event()

    def run(self) -> None:
        chance = random.Random(self.number)
        while not self.stopping.is_set():
            keys, self.number = f"{call_number(self.number)} LEE MA\r", self.number + 1
            for key in keys:
                os.write(self.terminal.fd, key.encode())
                self.terminal.discard(chance.uniform(0.5, 1.5) * _SECONDS_A_QSO / len(keys))


def _run(computer: Computer, name: str, frequency: int, stack: ExitStack) -> TimedTerminal:
    terminal: TimedTerminal = stack.enter_context(
        computer.screen("run", computer.log, "--position", name, terminal=TimedTerminal)
    )
    terminal.shows("Call [")
    terminal.type(f"{frequency}\n")
    return terminal


def _joins(spare: Computer, code: str) -> float:
    spare.log.unlink(missing_ok=True)
    began = time.perf_counter()
    spare.command("join", spare.log, code).check_returncode()
    seconds = time.perf_counter() - began
    if len(stored(spare.log)) != _QSOS:
        raise RuntimeError("the spare lacks some QSOs")
    return seconds


def _to_a_peers_screen(
    sender: TimedTerminal, watcher: TimedTerminal, others: list[TimedTerminal]
) -> list[float]:
    samples = []
    for n in range(100):
        call = call_number(5000 + n)
        sender.type(f"{call} LEE MA")
        for terminal in (sender, *others):
            terminal.discard(0.06)
        watcher.rest(0.05)
        began = time.perf_counter()
        os.write(sender.fd, b"\r")
        samples.append((watcher.seen_at(f"CW +{call}") - began) * 1000)
    return samples


def _idle(terminal: TimedTerminal, others: list[TimedTerminal]) -> str:
    used = terminal.cpu_seconds()
    for _ in range(_IDLE_SECONDS):
        terminal.rest(1)
        for other in others:
            other.discard(0)
    load = 100 * (terminal.cpu_seconds() - used) / _IDLE_SECONDS
    return f"{load:.1f}% idle, {resident_mib(terminal.process.pid):.0f} MiB"


def _echo(own: TimedTerminal, alone: TimedTerminal, peers: list[TimedTerminal]) -> None:
    """The peers take this machine's processors too, so a program that shares nothing is timed as well."""
    quiet, beside, sharing = list[float](), list[float](), list[float]()
    for n in range(_ROUNDS):  # in turn, so that a slow spell of the machine's falls on all
        own.rest(0.5)
        alone.rest(0.5)
        quiet += echoes(alone, _PROGRAM, 8)
        typists = [_Typist(peer, 1000 * at + 50 * n) for at, peer in enumerate(peers)]
        for typist in typists:
            typist.start()
        for _ in range(4):
            for terminal, samples in ((own, sharing), (alone, beside)):
                terminal.rest(0.1)
                samples += echoes(terminal, _PROGRAM, 2)
        for typist in typists:
            typist.stopping.set()
        while any(typist.is_alive() for typist in typists):
            own.rest(0.1)
    print("Echo while three peers log, ms:", spread(sharing))
    for name, samples in (
        ("unshared, on the same busy machine", beside),
        ("unshared, on an idle one", quiet),
    ):
        median, high = (of(sharing) / of(samples) - 1 for of in (statistics.median, p95))
        print(f"  {name}: {spread(samples)}; sharing adds {median:.0%} and {high:.0%}")


def measure() -> None:
    with ExitStack() as stack:
        first, *others, lone = stack.enter_context(Lan(5))
        for computer in (first, lone):
            mobile_log(_QSOS).rename(computer.log)
        code = first.command("share", first.log).stdout.split()[4]
        own, alone = _run(first, "RUN", 14040, stack), _run(lone, "LONE", 14040, stack)
        own.rest(5)
        joins = [_joins(computer, code) for computer in others * 2]
        print(f"A spare finds and fetches {_QSOS:,} QSOs, s:", spread(joins), flush=True)
        peers = [_run(each, f"P{n}", (7040, 21040, 28040)[n], stack) for n, each in enumerate(others)]
        own.until(lambda: own.text.count("in step") == 3)
        own.rest(5)
        print(f"Alone: {_idle(alone, [own, *peers])}. With three peers: {_idle(own, [alone, *peers])}")
        print(
            "Enter to a peer's screen, ms:", spread(_to_a_peers_screen(peers[0], own, peers[1:])), flush=True
        )
        _echo(own, alone, peers)
        print(f"The peers logged {len(stored(first.log)) - _QSOS - 100} QSOs meanwhile.")

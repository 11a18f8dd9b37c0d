"""Keys and memory under a flood of spots, and how soon a new county is beaconed."""

import gc
import multiprocessing
import os
import random
import re
import shutil
import socket
import statistics
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import UTC, datetime
from itertools import count, islice
from pathlib import Path

from fieldlog.geo.atlas import Atlas
from fieldlog.geo.crossings import COUNTY_MARGINS_M
from fieldlog.model.text import plain_ascii
from fieldlog.network.spots import read_spot
from tests.support.gps import FakeReceiver, nmea
from tests.support.headless import Headless
from tests.support.servers import FakeCluster, FakeTnc, skimmed, spot
from tests.support.waiting import until
from tools.benchmark.logs import calls, mobile_log
from tools.benchmark.screen import Program, echoes
from tools.benchmark.timing import TimedTerminal, p95, resident_mib, spread

_CONTEST, _QSOS, _SPOTS_A_SECOND = "coqp-2026", 1_000, 100
_WARM_UP_SECONDS, _TURNS, _IDLE_SECONDS = 10, 24, 8
_FAST_THOUSANDS, _CROSSINGS = 400, 10
_PROGRAM = Program("fieldlog", [], ".", "", r"Call \[")
_BAND_EDGES = (1800, 3500, 7000, 10100, 18068, 21000, 24890, 28000, 50050, 144050, *[14000] * 6)
_COMMENTS = ("COQP ELP", "COQP TEL/PAR", "CW up 1", "TNX QSO 73", "CO QSO Party", "")


def _spots() -> Iterator[str]:
    """Mostly skimmers', and over a third on 20 m. Half the calls are new for ever, as miscopied ones are."""
    chance, known = random.Random(1), calls()
    while True:
        call, by = chance.choice(known), chance.choice(known[:200])
        if chance.random() < 0.5:
            call = call[:3] + "".join(chance.choices("ABCDEFGHIJKLMNOPRSTUVWXY", k=3))
        khz = chance.choice(_BAND_EDGES) + chance.uniform(1, 49)
        if chance.random() < 0.9:
            yield skimmed(call, khz, chance.randrange(3, 45), f"{by}-#")
        else:
            yield spot(call, khz + chance.choice((0, 0, 200)), chance.choice(_COMMENTS), by)


def _flood(listener: socket.socket) -> None:
    client = listener.accept()[0]
    client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    client.sendall(FakeCluster.greeting)
    client.recv(100)
    client.sendall(FakeCluster.prompt)
    began = time.monotonic()
    with suppress(OSError):
        for n, line in enumerate(_spots()):
            time.sleep(max(0, began + n / _SPOTS_A_SECOND - time.monotonic()))
            client.sendall(f"{line}\r\n".encode())


@contextmanager
def _flooding_cluster() -> Iterator[str]:
    """In a process of its own, so that it takes no turns from the stopwatch."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        process = multiprocessing.get_context("fork").Process(target=_flood, args=[listener])
        process.start()
        try:
            yield f"127.0.0.1:{listener.getsockname()[1]}"
        finally:
            process.kill()
            process.join()


def _run(log: Path, name: str, stack: ExitStack, *flags: str) -> TimedTerminal:
    """With a copy of the log, and settings of its own."""
    (home := Path(name).absolute()).mkdir()
    (home / "settings.toml").write_text('gps = "none"\nspeech = false\n')
    terminal = TimedTerminal("run", shutil.copy(log, home), *flags, FIELDLOG_HOME=str(home))
    stack.enter_context(terminal).shows("Call [")
    terminal.type("14040\n")
    return terminal


def _enters(terminal: TimedTerminal, turn: int, chance: random.Random) -> list[float]:
    samples = []
    for letter in "AB":
        call = f"K{turn % 10}QZ{letter}{chr(65 + turn // 10)}"
        terminal.type(f"{call} MA")
        terminal.rest(chance.uniform(0.15, 0.25))
        samples.append(terminal.press("\r", f"CW +{call}"))
        terminal.rest(0.1)
    return samples


def _rest(terminals: list[TimedTerminal], seconds: int) -> None:
    for terminal in terminals * 10 * seconds:
        terminal.rest(0.1 / len(terminals))


def _compare(what: str, quiet: list[float], flooded: list[float]) -> None:
    median, high = (of(flooded) / of(quiet) for of in (statistics.median, p95))
    print(f"{what}, ms\n  no cluster: {spread(quiet)}\n  flooded:    {spread(flooded)}")
    print(f"  ratio: median {median:.2f}, 95% {high:.2f}", flush=True)


def _keys(log: Path) -> None:
    with ExitStack() as stack:
        cluster = stack.enter_context(_flooding_cluster())
        both = quiet, flooded = [_run(log, "quiet", stack), _run(log, "flooded", stack, "--cluster", cluster)]
        _rest(both, _WARM_UP_SECONDS)
        echo, enter = ({each: list[float]() for each in both} for _ in range(2))
        memory, panels, chance, began = [], set(), random.Random(1), time.monotonic()
        for turn in range(_TURNS):  # in turn, so that a slow spell of the machine's falls on both
            for terminal in both:
                terminal.rest(chance.uniform(0.05, 0.15))
                echo[terminal] += echoes(terminal, _PROGRAM, 2)
                enter[terminal] += _enters(terminal, turn, chance)
            panels.add(tuple(re.findall(r"\w+ (?:need|MULT|dupe)\b", flooded.text)))
            if turn % 4 == 3:
                sizes = " and ".join(f"{resident_mib(each.process.pid):.1f}" for each in both)
                memory.append(f"  {time.monotonic() - began:3.0f} s: {sizes}")
        if len(panels) < _TURNS // 2:
            raise RuntimeError(f"the list of spots did not keep changing:\n{flooded.text}")
        _compare("Key to echo", echo[quiet], echo[flooded])
        _compare("Enter to a synced row", enter[quiet], enter[flooded])
        print("MiB with no cluster, and flooded", *memory, sep="\n")
        used = [each.cpu_seconds() for each in both]
        _rest(both, _IDLE_SECONDS)
        loads = [(each.cpu_seconds() - was) / _IDLE_SECONDS for each, was in zip(both, used, strict=True)]
        print(f"CPU with no keys: {loads[0]:.1%}, and flooded {loads[1]:.1%}", flush=True)


def _points_in_new_counties() -> Iterator[tuple[float, float]]:
    """Eastward over Colorado. A county that was beaconed lately would be made to wait."""
    atlas, seen = Atlas(), []
    for step in count():
        point = 38.3 + step // 30, -108.5 + step % 30 * 0.2
        county = atlas.county_at(*point).county
        if county not in seen and (not seen or atlas.metres_outside(seen[-1], *point) > COUNTY_MARGINS_M[0]):
            seen.append(county)
            yield point


def _beacons(log: Path) -> None:
    with ExitStack() as stack:
        cluster = stack.enter_context(_flooding_cluster())
        car, tnc = stack.enter_context(FakeReceiver(position=None)), stack.enter_context(FakeTnc())
        flags = "--gps", f"nmea:{car.path}", "--aprs", tnc.spec, "--cluster", cluster
        terminal, samples, chance = _run(log, "driven", stack, *flags), [], random.Random(1)
        car.position, *onward = islice(_points_in_new_counties(), 1 + _CROSSINGS)
        terminal.until(lambda: tnc.reports)
        terminal.rest(2)
        car.position = None
        for point in onward:
            sent = len(tnc.reports)
            for _ in range(2):  # it is the second fix in a county that settles it
                terminal.discard(chance.uniform(0.4, 0.8))
                if len(tnc.reports) > sent:
                    raise RuntimeError(f"a beacon came before its county was settled: {tnc.reports}")
                began = time.perf_counter()
                car.say(nmea(*point, datetime.now(UTC)))
            until(lambda sent=sent: len(tnc.reports) > sent)
            samples.append((time.perf_counter() - began) * 1000)
        if len({report.split()[-1] for report in tnc.reports[-1 - _CROSSINGS :]}) <= _CROSSINGS:
            raise RuntimeError(f"a beacon did not name its new county: {tnc.reports}")
        print("The fix that settles a county to its beacon at the TNC, flooded, ms:", spread(samples))


def _fast_flood() -> None:
    """Past the socket, from which no more than 2,000 spots a second are taken."""
    with (
        FakeCluster() as server,
        Headless(_CONTEST, settings={"cluster": server.address}, station="mobile", location="ELP") as at,
    ):
        at.type("14040\n").shows("Cluster on")
        spotter, lines = at.station.spotter, map(plain_ascii, _spots())
        for thousands in range(1, _FAST_THOUSANDS + 1):
            spotter.links.cluster.spots.extend(filter(None, map(read_spot, islice(lines, 1000))))
            at.wait(1)
            at.glance()
            if spotter.links.cluster.spots or not spotter.band_map.by_frequency:
                raise RuntimeError("the spots were not taken")
            if thousands % (_FAST_THOUSANDS // 5) == 0:
                gc.collect()
                # Blocks too, since room that was freed earlier could hide a leak.
                print(
                    f"After {thousands},000 spots in this process: {resident_mib(os.getpid()):.1f} MiB, "
                    f"{sys.getallocatedblocks():,} blocks, {len(spotter.band_map.by_frequency)} listed"
                )


def measure() -> None:
    log = mobile_log(_QSOS, _CONTEST)
    _keys(log)
    _beacons(log)
    _fast_flood()

"""How soon Esc stops the sending, how soon a fault shows and clears, and how true a keyed line is."""

import random
import sys
import time
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path

from fieldlog.devices.keyers.morse import dot_seconds, elements
from tests.support.daemons import Rigctld
from tests.support.ports import FakeDevice
from tests.support.rigs import FakeIcom, FakeKenwood, FakeWinKeyer
from tests.support.terminal import FIELDLOG
from tools.benchmark.logs import mobile_log
from tools.benchmark.timing import TimedTerminal, spread

_F1, _WPM, _CQ = "\x1bOP", 30, "CQ COQP W0ABC"
# A pty has no DTR line, so the moment of each call to set it is noted instead.
_NOTING_DTR = """
import time, serial, fieldlog.cli.main as cli
edges = open("edges", "a", 1)
serial.Serial._update_dtr_state = lambda port: edges.write(f"{time.perf_counter()} {port.dtr}\\n")
cli.main()
"""


def _run(*flags: str, program: list[str] = FIELDLOG) -> TimedTerminal:
    terminal = TimedTerminal("run", "10000.fieldlog", "--gps", "none", *flags, program=program)
    terminal.shows("Call [")
    terminal.rest(3)
    return terminal


def _escapes(terminal: TimedTerminal, stops: Callable[[], int]) -> list[float]:
    samples, chance = [], random.Random(1)
    for _ in range(30):
        terminal.type(_F1)
        terminal.rest(chance.uniform(0.2, 0.5))
        before, pressed = stops(), time.perf_counter()
        terminal.type("\x1b")
        while stops() == before:
            time.sleep(0.0005)
        samples.append((time.perf_counter() - pressed) * 1000)
        terminal.rest(0.2)
    return samples


def _faults(terminal: TimedTerminal, name: str, fail: Callable[[], None], mend: Callable[[], None]) -> None:
    stale, back, chance = [], [], random.Random(1)
    for _ in range(5):
        terminal.rest(chance.uniform(0.5, 1.5))
        began = time.perf_counter()
        fail()
        stale.append(terminal.seen_at("RIG stale") - began)
        terminal.rest(chance.uniform(1, 3))
        began = time.perf_counter()
        mend()
        back.append(terminal.seen_at("RIG ok") - began)
    print(f"{name}: stale in {max(stale):.2f} s, back in {max(back):.2f} s (worst of 5)", flush=True)


def _keying_errors(terminal: TimedTerminal) -> list[float]:
    """Each mark and space against its proper length, while a key is typed every 30 ms."""
    lengths, errors = [dots * dot_seconds(_WPM) for _, dots in elements(_CQ)], []
    terminal.type("CW\n")
    for _ in range(8):
        Path("edges").write_text("")
        terminal.type(_F1)
        for key in "K1AB\x7f\x7f\x7f\x7f" * 30:
            terminal.type(key)
            terminal.rest(0.03)
        edges = [float(line.split()[0]) for line in Path("edges").read_text().splitlines()]
        errors += [abs(b - a - due) * 1000 for (a, b), due in zip(pairwise(edges), lengths, strict=False)]
    return errors


def measure() -> None:
    mobile_log(10_000)
    Path("settings.toml").write_text(f'wpm = {_WPM}\nmessages.coqp.F1 = "{_CQ}"')
    with FakeIcom() as icom, _run("--rig", f"ic-7300:{icom.path}") as terminal:
        print("Esc to CI-V stop, ms:", spread(_escapes(terminal, lambda: icom.stops)))
    with FakeWinKeyer() as keyer, _run("--keyer", f"winkeyer:{keyer.path}") as terminal:
        print("Esc to WinKeyer abort, ms:", spread(_escapes(terminal, lambda: keyer.stops)))
    with FakeKenwood() as rig, _run("--rig", f"ts-590sg:{rig.path}") as terminal:
        print("Esc to Kenwood stop, ms:", spread(_escapes(terminal, lambda: rig.stops)))
        _faults(terminal, "Unplugged", rig.unplug, rig.plug_in)
        _faults(terminal, "Silent", lambda: setattr(rig, "deaf", True), lambda: setattr(rig, "deaf", False))
        for name, spoil in (("Noise", lambda a: random.randbytes(len(a))), ("Half replies", lambda a: a[:9])):
            _faults(
                terminal, name, partial(setattr, rig, "spoil", spoil), partial(setattr, rig, "spoil", bytes)
            )
    with Rigctld() as daemon, _run("--rig", daemon.spec) as terminal:
        _faults(terminal, "rigctld hung", daemon.hang, daemon.resume)
        _faults(terminal, "rigctld killed", daemon.kill, daemon.start)
    noting = [sys.executable, "-c", _NOTING_DTR]
    with FakeDevice() as port, _run("--keyer", f"dtr:{port.path}", program=noting) as terminal:
        print(f"DTR keying error at {_WPM} wpm, ms:", spread(_keying_errors(terminal)))

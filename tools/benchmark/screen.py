"""Launch, echo, logging, idle load and memory, beside tlf and a bare Textual program."""

import random
import shutil
import statistics
import sys
import time
from contextlib import ExitStack, chdir
from dataclasses import dataclass
from pathlib import Path

from tests.support.daemons import Gpsd
from tests.support.gps import FakeReceiver
from tests.support.rigs import FakeKenwood
from tests.support.terminal import FIELDLOG
from tools.benchmark.logs import PARTIALS, calls, mobile_log
from tools.benchmark.timing import TimedTerminal, p95, resident_mib, spread

_CALL, _STARTS, _IDLE_SECONDS = "K9QZXJ", 9, 30


@dataclass(frozen=True)
class Program:
    name: str
    command: list[str]
    folder: str
    ready: str
    before_call: str
    exchange: str = ""
    logged: str = ""  # {} stands for the call


def _tlf(count: int) -> Program:
    folder = Path(f"tlf-{count}")
    folder.mkdir()
    shutil.copy(PARTIALS, folder / "callmaster")
    (folder / ".paras").touch()  # or it waits at its licence
    (folder / "logcfg.dat").write_text("RULES=wpx\nCALL=W0ABC\nCONTEST_MODE\nCHECKWINDOW\nPARTIALS\n")
    rows = (
        f" {(20, 40, 80)[n // 4_000]}CW  05-Sep-06 14:00 {n % 9_999 + 1:04}  "
        f"{calls()[n % 4_000]:<15}599  599  100"
        for n in range(count)
    )
    (folder / "wpx.log").write_text("".join(f"{row:<77}1{'':9}\n" for row in rows))
    logged = r"{} +599 +599 +100 +\S"
    return Program(
        f"tlf {count:,}",
        ["tlf", "-n", "-r"],
        str(folder),
        "599  599\n",
        r"(?<!Sep-06 14):\d\d \S{4} +",
        "\r100",
        logged,
    )


def _fieldlog(count: int, gps: str, rig: str) -> Program:
    command = [*FIELDLOG, "run", str(mobile_log(count)), "--gps", gps, "--rig", f"ts-590sg:{rig}"]
    return Program(f"fieldlog {count:,}", command, ".", r"Call \[", r"Call \[", " LEE MA", "CW +{}")


def _launch(program: Program) -> tuple[TimedTerminal, float]:
    with chdir(program.folder):
        began = time.perf_counter()
        terminal = TimedTerminal(program=program.command, size=(80, 25), TERM="tmux-256color")
    terminal.seen_at(program.ready)
    terminal.type("K")
    seconds = terminal.seen_at(program.before_call + "K") - began
    terminal.type_slowly("\x7f")
    return terminal, seconds


def echoes(terminal: TimedTerminal, program: Program, rounds: int) -> list[float]:
    samples, chance = [], random.Random(1)
    for _ in range(rounds):
        for length, key in enumerate(_CALL, 1):
            samples.append(terminal.press(key, program.before_call + _CALL[:length]))
            terminal.rest(chance.uniform(0.06, 0.14))
        terminal.type_slowly("\x7f" * len(_CALL))
        terminal.rest(0.15)
    return samples


def _logging(terminal: TimedTerminal, program: Program) -> list[float]:
    samples = []
    for n in range(20):
        call = f"K{n % 10}QZ{'AB'[n // 10]}"
        terminal.type_slowly(call + program.exchange)
        terminal.rest(0.25)
        samples.append(terminal.press("\r", program.logged.format(call)))
        terminal.rest(0.3)
    return samples


def _echoes_after_early_edits(terminal: TimedTerminal, program: Program) -> list[float]:
    samples = []
    for n in range(10):
        terminal.press(f"\x06{calls()[n]}", rf"\[{calls()[n]}")
        terminal.press("\x1b[A" * 9 + "\r", "Their name")
        terminal.press("X\r", r"Search \[")
        terminal.type("\x1b")
        terminal.seen_at("Menu")
        samples += [terminal.press(key, program.before_call + _CALL[:at]) for at, key in enumerate(_CALL, 1)]
        terminal.type("\x17")
        terminal.rest(1)
    return samples


def _openings(terminal: TimedTerminal) -> list[float]:
    """Of the form that edits the last QSO. The first loads the screens."""
    samples = []
    for _ in range(11):
        samples.append(terminal.press("\x1b[A", "Their name"))
        terminal.press("\x1b", "You are in")
        terminal.rest(0.3)
    return samples


def measure() -> None:
    with ExitStack() as stack:
        rig = stack.enter_context(FakeKenwood())
        gpsd = stack.enter_context(Gpsd(stack.enter_context(FakeReceiver(period=1)).path))
        programs = [
            Program("bare", [sys.executable, str(Path(__file__).with_name("bare.py"))], ".", "Ready", "")
        ]
        for count in (1_000, 10_000):
            programs += [_tlf(count), _fieldlog(count, gpsd.spec, rig.path)]
        launches: dict[str, list[float]] = {program.name: [] for program in programs}
        for program in programs * _STARTS:  # in turn, so that a slow spell of the machine's falls on all
            terminal, seconds = _launch(program)
            with terminal:
                launches[program.name].append(seconds)
        print(f"{'':16}{'launch s':>10}{'echo 95% ms':>13}{'enter ms':>10}{'idle %':>8}{'MiB':>6}")
        for program in programs:
            with _launch(program)[0] as terminal:
                terminal.rest(3)
                if "fieldlog" in program.name:
                    terminal.shows("GPS 3D RIG ok")
                used = terminal.cpu_seconds()
                terminal.rest(_IDLE_SECONDS)
                idle = 100 * (terminal.cpu_seconds() - used) / _IDLE_SECONDS
                echo = p95(echoes(terminal, program, 20))
                enter = f"{statistics.median(_logging(terminal, program)):.1f}" if program.logged else ""
                launch, memory = statistics.median(launches[program.name]), resident_mib(terminal.process.pid)
                print(
                    f"{program.name:16}{launch:10.2f}{echo:13.1f}{enter:>10}{idle:8.1f}{memory:6.0f}",
                    flush=True,
                )
                if program is programs[-1]:
                    first, *later = _openings(terminal)
                    print(f"Opening a form, ms: first {first:.0f}, then", spread(later))
                    print(
                        "Echo just after an early edit, ms:",
                        spread(_echoes_after_early_edits(terminal, program)),
                    )

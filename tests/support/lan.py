"""Computers on a switch, each a network namespace. Nothing in them can reach this machine's own network."""

import ctypes
import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from tests.support.terminal import FIELDLOG, Terminal
from tests.support.waiting import until

# No namespace has a wall clock of its own, so the program is handed one.
_SKEWED = """
from datetime import UTC, datetime, timedelta
from fieldlog.station.location import clock
clock.Clock.__init__.__defaults__ = lambda: datetime.now(UTC) + timedelta(seconds={}), clock.steady_seconds
from fieldlog.cli.main import main
main()
"""


def _join(namespace):
    """Python has no os.setns before 3.12."""
    assert ctypes.CDLL(None).setns(namespace.fileno(), 0) == 0, "a network namespace could not be entered"


class Namespace:
    def __init__(self):
        self._holder = subprocess.Popen(["unshare", "--net", "cat"], stdin=subprocess.PIPE)
        self.pid = self._holder.pid
        own, theirs = Path("/proc/self/ns/net"), Path(f"/proc/{self.pid}/ns/net")
        until(lambda: self._holder.poll() is not None or theirs.readlink() != own.readlink())
        assert self._holder.poll() is None, "a network namespace could not be made; that needs root"
        self.enter = ["nsenter", "--target", str(self.pid), "--net"]
        self.run("ip link set lo up")

    def run(self, script):
        return subprocess.run(
            [*self.enter, "sh", "-ec", script], check=True, capture_output=True, text=True
        ).stdout

    @contextmanager
    def visited(self):
        """The sockets, threads and processes that this thread makes meanwhile stay there."""
        with (
            Path("/proc/thread-self/ns/net").open() as own,
            Path(f"/proc/{self.pid}/ns/net").open() as theirs,
        ):
            _join(theirs)
            try:
                yield
            finally:
                _join(own)

    def close(self):
        self._holder.stdin.close()
        self._holder.wait()


class Computer(Namespace):
    """It has a folder and settings of its own, and no route to anywhere."""

    def __init__(self, switch, number):
        super().__init__()
        self.address, self._switch, self._port = f"10.73.0.{number}", switch, f"port{number}"
        self.home = Path(f"computer-{number}").absolute()
        self.home.mkdir()
        (self.home / "settings.toml").write_text('gps = "none"\nspeech = false\n')
        self.program = FIELDLOG
        self.log, self.environment = self.home / "run.fieldlog", {"FIELDLOG_HOME": str(self.home)}
        switch.run(f"ip link add name {self._port} type veth peer name eth0 netns {self.pid}")
        self.plug_into(0)
        self.run(f"ip address add {self.address}/24 dev eth0; ip link set eth0 up")

    def plug_into(self, segment):
        """Computers on different segments hear nothing of each other, and are not told so."""
        self._switch.run(f"ip link set {self._port} master segment{segment} up")

    def lose(self, percent):
        """Of the packets that come to it."""
        rule = f"numgen random mod 100 < {percent} counter drop"
        chain = f"chain input {{ type filter hook input priority 0; iif eth0 {rule}; }}"
        self.run("nft flush ruleset" + (f"; nft 'table inet loss {{ {chain}; }}'" if percent else ""))

    def skew_clock(self, seconds):
        """For the programs started from now on."""
        self.program = [sys.executable, "-c", _SKEWED.format(seconds)]

    def command(self, *words):
        return subprocess.run(
            [*self.enter, *self.program, *map(str, words)],
            env=os.environ | self.environment,
            capture_output=True,
            text=True,
            timeout=90,
        )

    def screen(self, *words, terminal=Terminal):
        return terminal(*words, program=[*self.enter, *self.program], **self.environment)


class Lan:
    def __init__(self, computers):
        self._switch, self.computers = Namespace(), []
        for segment in range(3):
            self._switch.run(f"ip link add name segment{segment} up type bridge mcast_snooping 0")
        self.computers += [Computer(self._switch, number) for number in range(1, computers + 1)]

    def __enter__(self):
        return self.computers

    def __exit__(self, *_):
        for each in (*self.computers, self._switch):
            each.close()

"""Timing a program through a pty. Output is stamped when it is read, and only then emulated."""

import os
import re
import select
import statistics
import time
from collections.abc import Sequence
from pathlib import Path

from tests.support.terminal import Terminal

_QUIET_SECONDS = 0.004


class TimedTerminal(Terminal):
    def seen_at(self, pattern: str) -> float:
        """When the bytes came that first made the screen match."""
        deadline = time.perf_counter() + 30
        while time.perf_counter() < deadline:
            chunks: list[tuple[float, bytes]] = []
            while (
                len(chunks) < 200 and select.select([self.fd], [], [], _QUIET_SECONDS if chunks else 0.1)[0]
            ):
                chunks.append((time.perf_counter(), os.read(self.fd, 65536)))
            matched = []
            for arrived, data in chunks:
                self.feed(data)
                matched += [arrived] if re.search(pattern, self.text) else []
            if matched:
                return matched[0]
        raise TimeoutError(f"never saw {pattern!r} in:\n{self.text}")

    def press(self, keys: str, expect: str) -> float:
        """Milliseconds until the screen matches."""
        if re.search(expect, self.text):
            raise RuntimeError(f"{expect!r} is on the screen already:\n{self.text}")
        sent = time.perf_counter()
        os.write(self.fd, keys.encode())
        return (self.seen_at(expect) - sent) * 1000

    def rest(self, seconds: float) -> None:
        deadline = time.perf_counter() + seconds
        while (left := deadline - time.perf_counter()) > 0:
            self.read(left)

    def discard(self, seconds: float) -> None:
        """Its output for that long. The emulated screen is wrong from then on."""
        deadline = time.perf_counter() + seconds
        while select.select([self.fd], [], [], max(0, deadline - time.perf_counter()))[0]:
            os.read(self.fd, 65536)

    def type_slowly(self, keys: str) -> None:
        for key in keys:
            self.type(key)
            self.rest(0.04)

    def cpu_seconds(self) -> float:
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def resident_mib(pid: int) -> float:
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20


def p95(samples: Sequence[float]) -> float:
    return statistics.quantiles(samples, n=20, method="inclusive")[-1]


def spread(samples: Sequence[float]) -> str:
    middle = statistics.median(samples)
    return f"median {middle:.2f}, 95% {p95(samples):.2f}, worst {max(samples):.2f} (n={len(samples)})"

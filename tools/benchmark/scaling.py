"""The cost of a fix, and how time and memory grow with a log or a file."""

import subprocess
import time
from pathlib import Path

from fieldlog.formats.export import export
from fieldlog.formats.loading import load
from fieldlog.geo.atlas import Atlas
from fieldlog.geo.navigator import Navigator
from fieldlog.geo.route import filled_in
from fieldlog.model.fix import Fix
from tests.support.gps import EL_PASO, PARK, TELLER
from tests.support.terminal import FIELDLOG
from tools.benchmark.logs import mobile_log
from tools.benchmark.timing import resident_mib, spread


def _fix_costs() -> list[float]:
    navigator, costs = Navigator(Atlas(), None, None, 150), []
    for fix in filled_in([Fix(*town) for town in (EL_PASO, TELLER, PARK)], 25):
        began = time.perf_counter()
        navigator.locate(fix)
        costs.append((time.perf_counter() - began) * 1000)
    return costs


def _score_command(path: Path) -> str:
    began = time.perf_counter()
    with subprocess.Popen(
        [*FIELDLOG, "score", str(path)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as child:
        peak = 0.0
        while child.poll() is None:
            peak = max(peak, resident_mib(child.pid))
            time.sleep(0.01)
    return f"{time.perf_counter() - began:5.2f} s {peak:4.0f} MiB, exit {child.returncode}"


def measure() -> None:
    print("A fix, ms:", spread(_fix_costs()))
    for count in (1_000, 10_000, 100_000):
        loaded, times = load(mobile_log(count), None, print), []
        for _ in range(7):
            began = time.perf_counter()
            loaded.scorer().score()
            times.append(time.perf_counter() - began)
        print(f"Scoring {count:,} QSOs: {min(times) * 1000:.1f} ms", flush=True)
        for path in export(loaded.scorer(), ["cabrillo", "adif", "csv"], Path("out")):
            print(
                f"  score {path.suffix}, {path.stat().st_size / 1e6:4.1f} MB: {_score_command(path)}",
                flush=True,
            )
    Path("over.log").write_text(
        "START-OF-LOG: 3.0\n" + "QSO: 7040 CW 2015-09-05 1300 W0A A ELP K1A B MA\n" * 10**6
    )
    print(f"Refusing a million QSOs: {_score_command(Path('over.log'))}")

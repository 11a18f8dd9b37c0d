"""python -m tools.benchmark [PART...]"""

import compileall
import contextlib
import os
import platform
import sys
import tempfile
from pathlib import Path

import fieldlog
from tools.benchmark import devices, rover, scaling, screen, sharing, soak, spots

# The soak is first, since it measures this process's own memory.
PARTS = {
    "soak": soak.measure,
    "screen": screen.measure,
    "devices": devices.measure,
    "rover": rover.measure,
    "scaling": scaling.measure,
    "sharing": sharing.measure,
    "spots": spots.measure,
}

if unknown := set(sys.argv[1:]) - PARTS.keys():
    sys.exit(f"There is no part {unknown.pop()}; choose from {', '.join(PARTS)}.")
os.environ["PATH"] += os.pathsep + "/usr/sbin"  # where Debian puts gpsd
compileall.compile_dir(Path(fieldlog.__file__).parent, quiet=1)  # as installing it does
processor = next((x for x in Path("/proc/cpuinfo").read_text().splitlines() if "model name" in x), "")
print(f"{processor.partition(': ')[2]}, {os.cpu_count()} cores, Python {platform.python_version()}")
for name in sys.argv[1:] or PARTS:
    # Not /tmp, which may be in memory, where a sync costs nothing.
    with tempfile.TemporaryDirectory(dir="/var/tmp") as folder, contextlib.chdir(folder):
        os.environ["FIELDLOG_HOME"] = folder
        print(f"\n{name}", flush=True)
        PARTS[name]()

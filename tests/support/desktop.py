"""A display for outside programs, in namespaces where they can find no port or server but ours."""

import os
import signal
import subprocess
from contextlib import ExitStack

from tests.support.lan import Namespace

_NO_PORTS = 'for port in /dev/ttyS*; do [ ! -e "$port" ] || mount --bind /dev/null "$port"; done; exec "$@"'
_ALONE = ("unshare", "--mount", "--ipc", "sh", "-ec", _NO_PORTS, "sh")
_DISPLAY = "Xvfb -displayfd 1 -noreset -screen 0 1280x900x24 -nolisten tcp -nolisten unix"


class Desktop:
    def __init__(self, home, **environment):
        self.home = home
        self._environment = {"PATH": os.environ["PATH"], "HOME": str(home), "TMPDIR": str(home)} | environment
        self._running = ExitStack()

    def __enter__(self):
        self.network = Namespace()
        self._running.callback(self.network.close)
        return self

    def __exit__(self, *_):
        self._running.close()

    def open_display(self):
        number = self._start(*_DISPLAY.split(), stdout=subprocess.PIPE).stdout.readline().decode().strip()
        self._environment["DISPLAY"] = f":{number}"

    def launch(self, *command):
        self._start(*_ALONE, *command)

    def run(self, *command):
        return subprocess.run(
            [*self.network.enter, *_ALONE, *command],
            env=self._environment,
            capture_output=True,
            text=True,
            timeout=60,
        )

    def _start(self, *command, stdout=None):
        output = self._running.enter_context((self.home / "output.txt").open("a"))
        process = subprocess.Popen(
            [*self.network.enter, *command],
            env=self._environment,
            stdout=stdout or output,
            stderr=output,
            start_new_session=True,
        )
        self._running.enter_context(process)
        self._running.callback(os.killpg, process.pid, signal.SIGKILL)  # with WSJT-X's decoder
        return process

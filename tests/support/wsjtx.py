"""The real WSJT-X, with a display of its own, in namespaces where it can find no port or server but ours."""

import os
import signal
import subprocess
from contextlib import ExitStack
from pathlib import Path

from tests.support.lan import Namespace
from tests.support.waiting import until

_SETTINGS = """[Configuration]
MyCall=W0ABC/R
MyGrid=DM68
Rig=None
UDPServer={server}
UDPServerPort=2237
UDPInterface=lo
AcceptUDPRequests=true
AutoGrid={auto_grid}
[Common]
Mode=FT8
[MainWindow]
DXcall=K0AAA
DXgrid=DN70
"""
_ALONE = 'for port in /dev/ttyS*; do [ ! -e "$port" ] || mount --bind /dev/null "$port"; done; exec "$@"'
_PATIENCE_SECONDS = 60


class RealWsjtx:
    def __init__(self, server="127.0.0.1", auto_grid=True):
        self._home = Path("wsjtx").absolute()
        (self._home / ".config").mkdir(parents=True)
        settings = _SETTINGS.format(server=server, auto_grid=str(auto_grid).lower())
        (self._home / ".config/WSJT-X.ini").write_text(settings)
        self._running = ExitStack()

    def __enter__(self):
        self.network = Namespace()
        self._running.callback(self.network.close)
        return self

    def __exit__(self, *_):
        self._running.close()

    def start(self):
        self._environment = {"PATH": os.environ["PATH"], "HOME": str(self._home), "TMPDIR": str(self._home)}
        display = "Xvfb -displayfd 1 -noreset -screen 0 1280x900x24 -nolisten tcp -nolisten unix"
        number = self._start(*display.split(), stdout=subprocess.PIPE).stdout.readline().decode().strip()
        self._environment["DISPLAY"] = f":{number}"
        self._start("unshare", "--mount", "--ipc", "sh", "-ec", _ALONE, "sh", "wsjtx")
        self._until(lambda: self._xdotool("search", "--onlyvisible", "--name", "^WSJT-X +v.*by K1JT"))

    def choose_6m(self):
        self._xdotool(*"mousemove 600 260 click 1 mousemove 40 455 click --repeat 3 1".split())  # noqa: SIM905
        self._xdotool("type", "50.313\n")

    def log_qso(self):
        """It gives the grid that WSJT-X's own log has for us."""
        count = len(self._grids())

        def is_asking():
            return self._xdotool("search", "--onlyvisible", "--name", "Log QSO")

        self._until(lambda: is_asking() or self._click(134, 415))
        self._until(lambda: not is_asking() or self._click(304, 329))
        return self._until(lambda: self._grids()[count:])[0]

    def _grids(self):
        log = self._home / ".local/share/WSJT-X/wsjtx_log.adi"
        return [each[2:6] for each in log.read_text().split("<my_gridsquare:")[1:]] if log.exists() else []

    def _click(self, x, y):
        self._xdotool("mousemove", str(x), str(y), "click", "1", "sleep", "0.5")

    def _xdotool(self, *words):
        command = [*self.network.enter, "xdotool", *words]
        return subprocess.run(command, env=self._environment, capture_output=True, timeout=30).stdout

    def _until(self, condition):
        return until(condition, (self._home / "output.txt").read_text, _PATIENCE_SECONDS)

    def _start(self, *command, stdout=None):
        output = self._running.enter_context((self._home / "output.txt").open("a"))
        process = subprocess.Popen(
            [*self.network.enter, *command],
            env=self._environment,
            stdout=stdout or output,
            stderr=output,
            start_new_session=True,
        )
        self._running.enter_context(process)
        self._running.callback(os.killpg, process.pid, signal.SIGKILL)  # with its decoder
        return process

"""The real WSJT-X."""

from pathlib import Path

from tests.support.desktop import Desktop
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
_PATIENCE_SECONDS = 60


class RealWsjtx(Desktop):
    def __init__(self, server="127.0.0.1", auto_grid=True):
        super().__init__(Path("wsjtx").absolute())
        (self.home / ".config").mkdir(parents=True)
        settings = _SETTINGS.format(server=server, auto_grid=str(auto_grid).lower())
        (self.home / ".config/WSJT-X.ini").write_text(settings)

    def start(self):
        self.open_display()
        self.launch("wsjtx")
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
        log = self.home / ".local/share/WSJT-X/wsjtx_log.adi"
        return [each[2:6] for each in log.read_text().split("<my_gridsquare:")[1:]] if log.exists() else []

    def _click(self, x, y):
        self._xdotool("mousemove", str(x), str(y), "click", "1", "sleep", "0.5")

    def _xdotool(self, *words):
        return self.run("xdotool", *words).stdout

    def _until(self, condition):
        return until(condition, (self.home / "output.txt").read_text, _PATIENCE_SECONDS)

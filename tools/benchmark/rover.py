"""A VHF rover with ten bands, a rig, a radio with no CAT and transverters."""

from contextlib import ExitStack

from tests.support.daemons import Gpsd
from tests.support.gps import FakeReceiver
from tests.support.logs import make_log
from tests.support.rover import ic_7100
from tests.support.terminal import FIELDLOG
from tools.benchmark.logs import calls
from tools.benchmark.screen import Program, echoes
from tools.benchmark.timing import TimedTerminal, spread

_MHZ = (50.125, 144.2, 222.1, 432.1, 902.1, 1296.1, 2304.1, 5760.1, 10368.1, 24192.1)
_BANDS = ("6m", "2m", "1.25m", "70cm", "33cm", "23cm", "13cm", "6cm", "3cm", "1.25cm")
_DOWN = "\x1b[B"


def measure() -> None:
    lines = [
        f"DM{68 + n // 100} {_MHZ[n % 10]} SSB {calls()[n // 4 % 120]} DN{70 + n // 4 % 10} @{n}"
        for n in range(1_000)
    ]
    log = make_log("arrl-vhf-sep", lines, "rover.fieldlog", "2001-01-01 00:00", station="rover", bands=_BANDS)
    with ExitStack() as stack:
        rig, car = stack.enter_context(ic_7100()), stack.enter_context(FakeReceiver(period=1))
        flags = ["--gps", stack.enter_context(Gpsd(car.path)).spec, "--rig", f"ic-7100:{rig.path}"]
        flags += ["--rig", "none,bands=222", *(f"--transverter={mhz:.0f}=144" for mhz in _MHZ[4:])]
        program = Program("rover", [*FIELDLOG, "run", str(log), *flags], ".", "", r"Call \[")
        terminal = stack.enter_context(TimedTerminal(program=program.command, size=(80, 25)))
        terminal.shows("Workable again from DM78")
        terminal.rest(3)
        print("Rover, key to echo, ms:", spread(echoes(terminal, program, 20)))
        moves = []
        for station in range(3):
            terminal.type_slowly(f"K{station}QZX DM79")
            for row in range(1_001 + 10 * station, 1_011 + 10 * station):
                terminal.rest(1)
                moves.append(terminal.press(_DOWN, rf"{row}  \d{{4}} "))
        print("Rover, Down to a synced row, ms:", spread(moves))

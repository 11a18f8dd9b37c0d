"""A rove through three grids: the real program on a pty, with the real gpsd and rotctld."""

import re
import time
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from tests.support.daemons import Gpsd, Rotctld
from tests.support.gps import FakeReceiver
from tests.support.logs import stored
from tests.support.rover import ic_7100
from tests.support.terminal import Terminal

DOWN = "\x1b[B"
DENVER, FORT_COLLINS = (39.7, -104.9), (40.5, -105.0)
# Band, mode, our grid, their call and grid; then its points in the ARRL contest, and in the Sprint.
QSOS = [
    ("144 PH DM78 K0AAA DM79", 1, 0),
    ("222 FM DM78 K0AAA DM79", 2, 2),
    ("432 PH DM78 K0AAA DM79", 2, 0),
    ("1.2G PH DM78 K0AAA DM79", 3, 0),
    ("432 FM DM78 K0AAA DM79", 0, 2),
    ("144 FM DM79 K0AAA DM79", 1, 1),
    ("222 FM DM79 K0AAA DM79", 2, 2),
    ("222 FM DM79 K0BBB DN70", 2, 2),
    ("50 PH DN70 K0BBB DN70", 1, 0),
    ("144 FM DN70 K0BBB DN70", 1, 1),
]
# The grids worked on each band, upward, and the three that it was in.
ARRL_SCORE = 15 * (1 + 2 + 2 + 1 + 1 + 3)
SPRINT_SCORE = 10 * (2 + 2 + 1 + 3)


def entry(cli, *flags):
    files = cli("export", "rove.fieldlog", *flags).stdout.split()
    text = Path(next(name for name in files if name.endswith(".log"))).read_text()
    lines = [line.split() for line in text.splitlines() if line.startswith("QSO:")]
    return int(re.search("CLAIMED-SCORE: (.*)", text)[1]), [" ".join([*w[1:3], *w[6:]]) for w in lines]


@pytest.mark.needs("gpsd", "rotctld")
def test_a_three_grid_rove_gives_both_entries(cli, keep, home):
    (home / "settings.toml").write_text("speech = false\n")
    start = f"{datetime.now(UTC) - timedelta(minutes=5):%Y-%m-%dT%H:%M}"
    details = "--contest arrl-vhf-sep --call W0ABC/R --power low --section CO --bands 2m+222+70cm+23cm"
    cli("new", "rove.fieldlog", *details.split(), "--start", start)
    car, rotator = keep(FakeReceiver()), keep(Rotctld())
    rig = keep(ic_7100(ranges=[(50, 54), (144, 148)]))  # it refuses 432 MHz
    devices = f"--gps {keep(Gpsd(car.path)).spec} --rig ic-7100:{rig.path} --rig none,bands=222"
    screen = keep(
        Terminal(
            "run", "rove.fieldlog", *devices.split(), "--transverter", "1296=144", "--rotator", rotator.spec
        )
    )

    def press(keys, then):
        screen.type(keys)
        assert screen.shows(then)

    def talk():
        time.sleep(0.8)  # a key that came any sooner would be taken for a bounce

    assert all(map(screen.shows, ("Send: DM78", "144.200 SSB ic-7100", "ROT 0°")))
    # Hamlib gives 352 degrees from DM78ou to DM79mr, and the car is heading 300.
    press("K0AAA DM79MR", "bearing 352°, 61.1 mi, 52° right")
    press("[", "Turning to DM79MR")
    screen.until(lambda: rotator.told == [52])
    press(DOWN, "222 FM by hand RUN")
    talk()
    press(DOWN, "432.100 SSB by hand RUN")
    assert (rig.hz, rig.mode) == (144_200_000, "USB")
    talk()
    press(DOWN, "1296.100 SSB ic-7100 via 144")
    screen.until(lambda: rig.hz == 144_100_000)
    talk()
    press("\n446.0\n", "446.000 FM by hand RUN")
    press("K0AAA", "new for the Sprint")
    press("\n", "0 for the Sprint")
    assert (rig.hz, rig.mode) == (144_100_000, "USB")

    car.position = DENVER
    assert screen.shows("Workable again from DM79: K0AAA.")
    press("146.58\n", "146.580 FM ic-7100 RUN")
    screen.until(lambda: (rig.hz, rig.mode) == (146_580_000, "FM"))
    press(f"K0AAA{DOWN}", "222 FM by hand RUN")
    talk()
    press("\nK0BBB DN70\n", "K0BBB DN70 DM79")

    car.position = FORT_COLLINS
    assert screen.shows("Workable again from DN70: K0BBB K0AAA.")
    press("50.125\nK0BBB\n2M\nK0BBB\n", f"{ARRL_SCORE} points")
    assert screen.shows(f"{SPRINT_SCORE} in Colorado FM Sprint")
    screen.type("\x11y")
    assert screen.exit_code() == 0

    assert (sum(qso[1] for qso in QSOS), sum(qso[2] for qso in QSOS)) == (15, 10)
    assert entry(cli) == (ARRL_SCORE, [line for line, _, _ in QSOS])
    assert entry(cli, "--contest", "fm-sprint") == (
        SPRINT_SCORE,
        [line for line, _, points in QSOS if points],
    )
    assert [(qso.hz // 1000, qso.radio) for qso in stored("rove.fieldlog")[:5]] == [
        (144_200, "ic-7100"),
        (0, "by hand"),
        (432_100, "by hand"),
        (1_296_100, "ic-7100"),
        (446_000, "by hand"),
    ]
    assert (rig.times_keyed, rig.morse, rotator.told) == (0, [], [52])

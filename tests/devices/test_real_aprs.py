"""The real Dire Wolf turns our frames into sound and reads them back, and the real aprx gates them."""

import os
import re
import subprocess
import wave
from contextlib import closing, contextmanager
from pathlib import Path

import aprslib
import pytest

from fieldlog.devices.link import UNHEARD
from fieldlog.devices.specs import parse_aprs
from fieldlog.devices.uplinks.aprs import aprs_link
from fieldlog.network.aprs import Beacon
from tests.support.daemons import Gpsd
from tests.support.gps import EL_PASO_TELLER, FakeReceiver, west
from tests.support.lan import Namespace
from tests.support.logs import make_log
from tests.support.rigs import FakeKenwood
from tests.support.servers import FakeAprsIs, FakeTnc, Server
from tests.support.terminal import Terminal
from tests.support.waiting import until

pytestmark = [pytest.mark.slow, pytest.mark.needs("unshare", "nsenter", "ip")]
needs_dire_wolf = pytest.mark.needs("direwolf", "atest", "decode_aprs", "mount")
KNOT = 1852 / 3600
CAR = Beacon("K0MOB-9", 38.8339, -104.8214, (88, 48 * KNOT), "COQP 14.040 ELP", is_a_car=True)
CAR_TEXT = "!3850.03N/10449.28W>088/048COQP 14.040 ELP"
TENT = Beacon("VK2ABC-15", -33.85, 151.2, None, "QF56", is_a_car=False)
SAMPLES_A_SECOND = 44_100


@pytest.fixture(autouse=True)
def own_network(keep):
    """Dire Wolf listens on every interface."""
    keep(keep(closing(Namespace())).visited())


@contextmanager
def running(command, output, **environment):
    with (
        output.open("wb") as file,
        subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=file, stderr=file, env=os.environ | environment
        ) as process,
    ):
        try:
            yield
        finally:
            process.kill()


def printed_by(*command, given=""):
    text = subprocess.run(command, input=given, capture_output=True, text=True, check=False).stdout
    return re.sub(r"\x1b\[[0-9;]*[mJ]", "", text)


class DireWolf:
    """It listens to a silent pipe, and its only sound card is a file."""

    def __init__(self, keep):
        Path("alsa.conf").write_text('pcm.air { type file; slave.pcm { type null }; file "air.raw" }\n')
        Path("direwolf.conf").write_text(
            f"ADEVICE stdin air\nARATE {SAMPLES_A_SECOND}\nMYCALL K0MOB\nKISSPORT 8001\nAGWPORT 0\n"
        )
        # It would replace /tmp/kisstnc, so it is given a /tmp of its own.
        script = "mount -t tmpfs none /tmp && exec direwolf -c direwolf.conf -t 0 -p"
        self.said = (output := Path("direwolf.txt")).read_text
        keep(running(["unshare", "--mount", "sh", "-c", script], output, ALSA_CONFIG_PATH="./alsa.conf"))
        until(lambda: "Ready to accept KISS TCP" in self.said(), self.said)
        pty = until(lambda: re.search(r"available on (/dev/pts/\d+)\n", self.said()), self.said)[1]
        self.specs = {"tcp": "kiss://127.0.0.1:8001", "pty": f"kiss:{pty}"}

    def on_the_air(self):
        """The packets that a receiver makes of the sound so far."""
        sound = Path("air.raw")
        with wave.open("air.wav", "wb") as file:
            file.setparams((1, 2, SAMPLES_A_SECOND, 0, "NONE", ""))
            file.writeframes(sound.read_bytes() if sound.exists() else b"")
        return re.findall(r"(?m)^\[0\] (.*)$", printed_by("atest", "air.wav"))


def explained(packet):
    """Any complaint of Dire Wolf's would be a further line."""
    return printed_by("decode_aprs", given=f"{packet}\n").strip().splitlines()[1:]


def connected(spec, keep):
    link = keep(closing(aprs_link(parse_aprs(spec), CAR.source, UNHEARD)))
    link.start()
    until(lambda: link.ready, lambda: link.problem)
    return link


@needs_dire_wolf
@pytest.mark.parametrize("port", ["tcp", "pty"])
def test_dire_wolf_transmits_our_frames_and_reads_them_back(port, keep):
    wolf = DireWolf(keep)
    link = connected(wolf.specs[port], keep)
    assert link.send(CAR) and link.send(TENT)
    until(lambda: len(wolf.on_the_air()) == 2, wolf.said)
    car, tent = wolf.on_the_air()
    assert car == f"K0MOB-9>APZFLG,WIDE1-1,WIDE2-1:{CAR_TEXT}"
    assert explained(car) == [
        "Position, normal car (side view), Experimental",
        "N 38 50.0300, W 104 49.2800, 55 MPH, course 88",  # 48 knots
        "COQP 14.040 ELP",
    ]
    assert tent.startswith("VK2ABC-15>APZFLG,WIDE1-1,WIDE2-1:")
    assert explained(tent) == [
        "Position, Portable operation (tent), Experimental",
        "S 33 51.0000, E 151 12.0000",
        "QF56",
    ]
    assert link.ready and not link.losses


@needs_dire_wolf
@pytest.mark.needs("gpsd")
@pytest.mark.parametrize(("port", "through_gpsd"), [("tcp", True), ("pty", False)])
def test_a_drive_into_teller_county_is_heard_on_the_air(port, through_gpsd, keep):
    wolf, rig, car = DireWolf(keep), keep(FakeKenwood()), keep(FakeReceiver(west(-300, EL_PASO_TELLER)))
    gps = keep(Gpsd(car.path)).spec if through_gpsd else f"nmea:{car.path}"
    Path(os.environ["FIELDLOG_HOME"], "settings.toml").write_text("speech = false\n")
    log = make_log("coqp-2026", [], call="K0MOB", station="mobile")
    screen = keep(
        Terminal("run", log, "--gps", gps, "--rig", f"ts-590sg:{rig.path}", "--aprs", wolf.specs[port])
    )
    screen.until(wolf.on_the_air)
    for metres in range(-300, 301, 50):
        car.position, fixes = west(metres, EL_PASO_TELLER), car.fixes
        screen.until(lambda fixes=fixes: car.fixes > fixes)
    screen.until(lambda: len(wolf.on_the_air()) > 1)
    assert screen.shows("APRS sent")

    heard = wolf.on_the_air()
    comments = ["COQP 14.040 ELP", "COQP 14.040 TEL"]
    assert [explained(each)[2:] for each in heard] == [[comment] for comment in comments]
    before, after = packets = [aprslib.parse(each) for each in heard]
    assert [each["comment"] for each in packets] == comments
    assert before["longitude"] > EL_PASO_TELLER[1] > after["longitude"] > car.position[1] - 0.0001
    for packet in packets:
        assert (packet["from"], packet["symbol_table"], packet["symbol"]) == ("K0MOB-9", "/", ">")
        assert packet["latitude"] == pytest.approx(EL_PASO_TELLER[0], abs=0.0001)
    # The receiver says 300 degrees and 40 knots.
    assert (after["course"], after["speed"]) == (300, pytest.approx(40 * 1.852))
    assert explained(heard[1])[1].endswith("46 MPH, course 300")


@pytest.mark.needs("aprx")
def test_aprx_gates_our_frame_to_the_internet(keep):
    ours, theirs, internet = keep(FakeTnc()), keep(Server()), keep(FakeAprsIs())
    Path("aprx.conf").write_text(
        f"mycall W0GTE-10\n<aprsis>\npasscode {aprslib.passcode('W0GTE')}\n"
        f"server {internet.host} {internet.port}\n</aprsis>\n"
        f"<logging>\npidfile {Path.cwd()}/aprx.pid\n</logging>\n"
        f"<interface>\ntcp-device {theirs.host} {theirs.port} KISS\n</interface>\n"
    )
    output = Path("aprx.txt")
    keep(running(["aprx", "-i", "-f", "aprx.conf"], output))
    assert connected(ours.spec, keep).send(CAR)
    until(lambda: ours.reports and internet.lines, output.read_text, seconds=60)
    theirs.say(ours.heard)
    gated = until(lambda: [each for each in internet.packets if each.startswith("K0MOB")], output.read_text)
    assert gated == [f"K0MOB-9>APZFLG,WIDE1-1,WIDE2-1,qAR,W0GTE-10:{CAR_TEXT}"]

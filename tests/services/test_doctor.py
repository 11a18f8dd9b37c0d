import errno
from datetime import timedelta

import pytest
import serial
from serial.tools.list_ports_common import ListPortInfo

from fieldlog.devices import ports
from tests.support.daemons import Gpsd
from tests.support.gps import FakeReceiver
from tests.support.rigs import FakeIcom, FakeKenwood, FakeWinKeyer


def verdicts(result):
    return {line[:9].strip(): line[9:] for line in result.stdout.partition("\n\n")[2].splitlines()}


@pytest.mark.needs("gpsd")
def test_a_healthy_station_passes_without_transmitting(cli, keep):
    daemon, rig, keyer = keep(Gpsd(keep(FakeReceiver()).path)), keep(FakeKenwood()), keep(FakeWinKeyer())
    said = verdicts(
        cli(
            "doctor",
            "--gps",
            daemon.spec,
            "--rig",
            f"ts-590sg:{rig.path}",
            "--keyer",
            f"winkeyer:{keyer.path}",
        )
    )
    assert all(said[name].startswith("ok") for name in ("GPS", "Rig", "Keyer", "Clock", "Disk"))
    assert "14040.0 CW" in said["Rig"]
    assert (rig.times_keyed, rig.morse, keyer.text) == (0, [], "")


def test_each_failure_has_its_cure(cli, keep):
    gps, rig = keep(FakeReceiver()), keep(FakeIcom(0x98))
    gps.clock_error = timedelta(days=11)
    words = "--gps", f"nmea:{gps.path}", "--rig", f"ic-7300:{rig.path}", "--keyer", "winkeyer:absent"
    said = verdicts(cli("doctor", *words, "--mirror", "stick", code=1))
    assert "add ,address=98" in said["Rig"]
    assert "plug it in" in said["Keyer"]
    assert "11 days behind GPS" in said["Clock"]
    assert "plug the stick in" in said["Mirror"]


def test_the_wrong_baud_rate_is_named(cli, keep):
    rig = keep(FakeKenwood())
    rig.spoil = lambda answer: b"\xf8\x80" * len(answer)
    said = verdicts(cli("doctor", "--gps", "none", "--rig", f"ts-480:{rig.path}@57600", code=1))
    assert "garbled" in said["Rig"] and "57600 baud" in said["Rig"]


@pytest.mark.needs("gpsd")
def test_gpsd_has_taken_the_radios_port(cli, keep):
    rig = keep(FakeKenwood())
    keep(Gpsd(rig.path))
    said = verdicts(cli("doctor", "--gps", "none", "--rig", f"ts-480:{rig.path}", code=1))
    assert "gpsd" in said["Rig"] and 'USBAUTO="false"' in said["Rig"]


@pytest.mark.parametrize(
    ("number", "cure"), [(errno.EACCES, "usermod -aG dialout"), (errno.EBUSY, "USBAUTO")]
)
def test_a_port_that_will_not_open(number, cure, cli, monkeypatch):
    def refuse(port):  # root may open anything, so the refusal is staged
        raise serial.SerialException(number, "could not open port")

    monkeypatch.setattr(serial.Serial, "open", refuse)
    assert cure in cli("doctor", "--gps", "none", "--rig", "k3:ttyUSB0", code=1).stdout


def test_ports_are_listed_by_their_stable_names_and_never_opened(cli, monkeypatch, tmp_path):
    port = ListPortInfo(str(tmp_path / "ttyUSB0"))
    port.description, port.vid = "CP2102", 0x10C4
    (tmp_path / "by-id").mkdir()
    (tmp_path / "by-id/usb-IC-7300").symlink_to(port.device)
    monkeypatch.setattr(ports, "_BY_ID", tmp_path / "by-id")
    monkeypatch.setattr("serial.tools.list_ports.comports", lambda: [port])
    monkeypatch.setattr(serial.Serial, "open", lambda _: pytest.fail("a port was opened"))
    assert "by-id/usb-IC-7300  CP2102" in cli("doctor", "--gps", "none").stdout


@pytest.mark.parametrize(
    ("flag", "spec", "said"),
    [
        ("--rig", "ic-7301:COM3", "ic-7300"),
        ("--rig", "k3", "needs its port"),
        ("--rig", "k3:COM3@fast", "baud rate"),
        ("--rig", "k3:COM3,rts=on,ptt=rts", "cannot be both"),
        ("--gps", "gpsd://localhost:99999", "not an address"),
        ("--keyer", "dtr", "needs its own port"),
    ],
)
def test_a_bad_device_is_one_sentence(flag, spec, said, cli):
    (line,) = cli("doctor", "--gps", "none", flag, spec, code=2).stderr.splitlines()
    assert said in line

"""The program as an operator gets it: built, installed, and run outside the checkout."""

import json
import shutil
import subprocess
import sys
import sysconfig
from datetime import UTC, datetime
from pathlib import Path

import pytest
from cabrillo.parser import parse_log_file

from tests.support.daemons import Gpsd, Rigctld
from tests.support.gps import TELLER, FakeReceiver
from tests.support.terminal import Terminal

ROOT = Path(__file__).parent.parent


def call(*command, **options):
    return subprocess.run(
        list(map(str, command)), check=True, stdout=subprocess.PIPE, text=True, **options
    ).stdout


def install(source):
    """Into a new environment, which borrows this one's libraries so that no network is needed."""
    call(sys.executable, "-m", "venv", "--without-pip", "env")
    python = Path("env/bin/python").absolute()
    site = Path(call(python, "-c", "import site; print(site.getsitepackages()[0])").strip())
    # A path in a .pth file is not itself searched for .pth files, so the checkout stays out of sight.
    (site / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    call(
        python, "-m", "pip", "install", "-q", "--no-index", "--no-deps", "--no-build-isolation", "-I", source
    )
    assert call(python, "-c", "import fieldlog; print(fieldlog.__file__)").startswith(str(site))
    return str(python.with_name("fieldlog"))


@pytest.mark.needs("gpsd", "rigctld")
def test_a_mobile_run_from_gps_fix_to_cabrillo_file(keep):
    call(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", Path("dist").absolute(), cwd=ROOT)
    fieldlog = install(next(Path("dist").glob("*.whl")))
    car, rig = keep(FakeReceiver()), keep(Rigctld())
    gpsd = keep(Gpsd(car.path))
    rig.ask("F 14040000"), rig.ask("M CW 0")
    details = "--contest coqp-2015 --call W0ABC/M --station mobile --power low --name PAT --start"
    call(fieldlog, "new", "run.fieldlog", *details.split(), f"{datetime.now(UTC):%Y-%m-%dT%H:%M}")

    screen = keep(Terminal("run", "run.fieldlog", "--gps", gpsd.spec, "--rig", rig.spec, program=[fieldlog]))
    screen.shows("Send: PAT ELP"), screen.shows("14040.0 CW")
    screen.type("K1AAA LEE MA\n7040\nve3aaa kim on\nK1AAA\n")
    screen.shows("3 QSOs")
    screen.until(lambda: rig.ask("f") == ["7040000"])
    car.position = TELLER
    screen.shows("NOW IN TEL Teller")
    screen.type("K1AAA\n")
    screen.shows("4 QSOs")
    screen.kill()

    gpsd.hang(), rig.hang()
    screen = keep(Terminal(program=[fieldlog]))
    screen.shows("Send: PAT TEL"), screen.shows("7040.0 CW")
    screen.type("K1AAA\nAF0S ROB ELP\n")
    screen.shows("5 QSOs"), screen.shows("DUPE")
    gpsd.resume(), rig.resume()
    screen.shows("GPS 3D RIG ok")

    entry = parse_log_file(call(fieldlog, "export", "run.fieldlog").strip())
    assert [(q.freq, q.de_exch, q.dx_call) for q in entry.qso] == [
        ("14040", ["PAT", "ELP"], "K1AAA"),
        ("7040", ["PAT", "ELP"], "VE3AAA"),
        ("7040", ["PAT", "ELP"], "K1AAA"),
        ("7040", ["PAT", "TEL"], "K1AAA"),
        ("7040", ["PAT", "TEL"], "K1AAA"),
        ("7040", ["PAT", "TEL"], "AF0S"),
    ]
    # Five CW QSOs at 2 points, x2 for low power, x4 for MA, ON, ELP and Colorado, and 500 for AF0S.
    assert (entry.claimed_score, entry.category_station) == (580, "MOBILE")


@pytest.mark.needs("git")
def test_it_installs_from_a_git_url_with_its_rules_and_boundaries():
    shutil.copytree(ROOT, "clone", ignore=shutil.ignore_patterns(".git", ".venv", ".*_cache", "__pycache__"))
    git = "git", "-C", "clone", "-c", "user.name=test", "-c", "user.email=test@localhost"
    call(*git, "init", "-q"), call(*git, "add", "."), call(*git, "commit", "-qm", "All")
    fieldlog = install(f"git+{Path('clone').absolute().as_uri()}")
    shutil.rmtree("clone")
    assert json.loads(call(fieldlog, "where", 39.705, -104.9336, "--json"))["code"] == "ARA"
    assert len(call(fieldlog, "contests", "--json").splitlines()) == 11 + 41 + 6

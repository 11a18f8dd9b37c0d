import gc
import json
import os
import shutil
from contextlib import ExitStack
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from fieldlog.cli.main import fieldlog
from fieldlog.devices import speech
from fieldlog.model import bugs
from fieldlog.network.sharing import directory, node
from fieldlog.station.entry import callers
from tests.support.crew import Crew
from tests.support.headless import Headless, InstantKeyer
from tests.support.rover import is_on

settings.register_profile(
    "quick",
    derandomize=True,
    max_examples=60,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("long", settings.get_profile("quick"), max_examples=3000, derandomize=False)
settings.load_profile("quick")
gc.set_threshold(50_000)  # each test's application is many thousand objects
os.environ["PATH"] += os.pathsep + "/usr/sbin"  # where Debian puts gpsd


def pytest_runtest_setup(item):
    give_up = pytest.fail if os.environ.get("FIELDLOG_REQUIRE_PROGRAMS") else pytest.skip
    for marker in item.iter_markers("needs"):
        for program in marker.args:
            if not shutil.which(program):
                give_up(f"{program} is not installed")
            if program == "unshare" and os.geteuid():
                give_up("only root can make network namespaces")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Each test has its own settings and folder, and fails if the program recorded an internal error."""
    home = tmp_path / "home"
    home.mkdir()
    monkeypatch.setenv("FIELDLOG_HOME", str(home))
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / "temporary").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "temporary"))
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setattr(bugs, "_recorded", set())
    monkeypatch.setattr(callers, "_DEBIAN_PARTIALS", home / "absent")
    monkeypatch.chdir(tmp_path)
    yield home
    assert not (home / "errors.txt").exists(), (home / "errors.txt").read_text()


@pytest.fixture(autouse=True)
def spoken(monkeypatch):
    words = []
    monkeypatch.setattr(speech, "say", words.append)
    return words


@pytest.fixture(autouse=True)
def only_loopback(monkeypatch):
    """Discovery, and listening on every interface, are tried only in network namespaces."""
    monkeypatch.setattr(directory, "open_discovery", lambda: None)
    monkeypatch.setattr(node, "ANY_HOST", "127.0.0.1")
    monkeypatch.setattr(node, "USUAL_PORT", 0)


@pytest.fixture
def reference():
    if not os.environ.get("FIELDLOG_REFERENCE"):
        pytest.skip("FIELDLOG_REFERENCE is not set")
    return Path(os.environ["FIELDLOG_REFERENCE"])


@pytest.fixture
def cli():
    def run(*words, code=0):
        result = CliRunner().invoke(fieldlog, [str(word) for word in words], catch_exceptions=False)
        assert result.exit_code == code, result.output
        return result

    run.json = lambda *words, code=0: json.loads(run(*words, "--json", code=code).stdout)
    return run


@pytest.fixture
def keep():
    """Enters a context manager, and leaves it at the end of the test."""
    with ExitStack() as stack:
        yield stack.enter_context


@pytest.fixture
def headless(keep):
    return lambda *args, **details: keep(Headless(*args, **details))


@pytest.fixture
def cw(headless):
    """A mobile with a keyer."""

    def cw(contest="cqp-2026", esm=False, settings=None, **details):
        settings = {"enter_sends_message": esm} | (settings or {})
        return headless(contest, settings=settings, keyer=InstantKeyer(), **({"station": "mobile"} | details))

    return cw


@pytest.fixture
def crew(keep):
    """Positions of one shared log, in this process and on loopback."""
    return lambda *args, **details: keep(Crew(*args, **details))


@pytest.fixture
def rover(headless):
    def rover(*rigs, contest="arrl-vhf-sep", lines=(), settings=None, **details):
        details = {"station": "rover", "location": "DM78"} | details
        at = headless(contest, lines, {"rig": list(rigs)} | (settings or {}), **details)
        is_on(at, "RIG")
        return at

    return rover

import subprocess
import sys
from pathlib import Path

import pytest

from fieldlog.network.sharing import joining
from fieldlog.network.sharing.code import new_code
from fieldlog.settings.preferences import Preferences
from fieldlog.settings.values import settings_path
from fieldlog.store import file
from fieldlog.store.editing import editing
from fieldlog.store.membership import Membership
from tests.support.crew import free_address
from tests.support.logs import CALIFORNIA, make_log, stored
from tests.support.terminal import Terminal


def test_two_real_programs_on_loopback(cli, keep):
    make_log("cqp-2026", CALIFORNIA, "a.fieldlog", location="LASS")
    code, a, b = cli.json("share", "a.fieldlog")["code"], free_address(), free_address()

    def run(name, listen, peer):
        flags = ["--gps", "none", "--position", name, "--listen", listen, "--peer", peer, "--peer", listen]
        return keep(Terminal("run", f"{name}.fieldlog", *flags))

    first = run("a", a, b)
    first.shows("Shared, but nobody is in reach")
    assert cli.json("share", "a.fieldlog") == {"code": code}, "also while it is open"
    assert "has 5 QSOs" in cli("join", "b.fieldlog", *code.lower().split("-"), "--peer", a).stdout
    second = run("b", b, a)
    second.shows("A 20m CW in step")
    second.type("N4AAA 5 GA\n\x11y")
    assert second.exit_code() == 0 and first.shows("B has left")
    first.until(lambda: stored("a.fieldlog") == stored("b.fieldlog"))
    assert stored("a.fieldlog")[-1].sent.serial == "6"


def test_sharing_stops_and_starts_again_with_the_same_code(cli):
    code = cli.json("share", path := make_log("cqp-2026", []))["code"]
    cli("share", path, "--stop")
    assert not Membership.of(file.read(path)[1]).on and code in cli("share", path).stdout


def test_joining_again_merges_and_another_log_is_never_touched(crew, cli):
    run, mult = both = crew()
    mult.go_apart()
    mult.type("N4AAA 1 GA\n").session.close()
    run.type("K1AAA 1 MA\n").settle()
    said = cli("join", mult.path, both.code, "--peer", run.address).stdout
    assert "has 2 QSOs" in said and "Some of that is only in MULT.fieldlog" in said
    assert "only in" not in cli("join", "new.fieldlog", both.code, "--peer", run.address).stdout
    Path("notes.txt").write_text("mine")
    for other, why in ((make_log("cqp-2026", CALIFORNIA, "x"), "another log"), (Path("notes.txt"), "not a")):
        before = other.read_bytes()
        assert why in cli("join", other, both.code, "--peer", run.address, code=1).stderr
        assert other.read_bytes() == before


def test_a_log_that_is_recovered_has_the_code_that_it_last_joined_by(crew, cli):
    run, mult = both = crew()
    mult.type("N4AAA 1 GA\n")
    both.in_step().pop().session.close()
    run.type(f"<ctrl+p>share\n\t\t{(code := new_code())}\n<escape>")
    cli("join", mult.path, code, "--peer", run.address)
    mult.path.write_bytes(bytes(3000))
    cli("recover", mult.path, "--out", "again.fieldlog")
    assert Membership.of(file.read(Path("again.fieldlog"))[1]).code == code


def test_why_a_join_failed_is_said_and_nothing_is_left(crew, cli, monkeypatch):
    (run,), nobody = crew("RUN"), free_address()
    assert "not the join code" in cli("join", "x", new_code(), "--peer", run.address, code=1).stderr
    monkeypatch.setattr(joining, "_FINDING_SECONDS", 0.2)
    assert f"answers at {nobody}" in cli("join", "x", new_code(), "--peer", nobody, code=1).stderr
    assert "No shared log was found" in cli("join", "x", new_code(), code=1).stderr
    assert "nine letters" in cli("join", "x", "secret", code=1).stderr and not Path("x").exists()


@pytest.mark.parametrize(
    "flag", ["--listen=nowhere", "--listen=1.2.3:5", "--peer=127.0.0.1:0", "--peer=a;b", "--position=[b]"]
)
def test_a_bad_flag_is_bad_usage(flag, cli):
    assert cli("run", make_log("cqp-2026", []), flag, code=2).stderr.count("\n") == 1


@pytest.mark.parametrize("peer", ['"10.0.0.2, pi.local:99"', '["10.0.0.2,", "pi.local:99"]'])
def test_each_flag_has_a_setting(peer):
    settings_path().write_text(f'position = "run 1"\nlisten = "7400"\npeer = {peer}')
    preferences = Preferences(settings_path())
    current = preferences.current
    assert (current.position, current.listen, current.peer) == ("RUN 1", "7400", "10.0.0.2, pi.local:99")
    assert not preferences.problems


def test_the_libraries_are_not_loaded_until_they_are_needed():
    program = "import sys, fieldlog.tui.screens.catalog; assert not {'zmq', 'zeroconf'} & sys.modules.keys()"
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


@pytest.mark.parametrize("flags", [[], ["--stop"]])
def test_either_choice_ends_the_reminder_of_a_lost_code(flags, cli):
    with editing(path := make_log("cqp-2026", [])) as (_, state):
        state |= Membership(code_is_lost=True).state()
    cli("share", path, *flags)
    assert not Membership.of(file.read(path)[1]).code_is_lost

"""Files that release e7185e0 wrote, typed in at its own screen. They are never made again.

A mobile logged K1AAB and corrected it, deleted W9BAD, worked county line to county line, imported six QSOs of
one minute, and drove. Then the file was copied: `run` changed VE3AAA's call, and `other` changed its province
and added K2AAA. W6ABC.log is that release's entry from `run`.
"""

import re
import shutil
import sqlite3
import subprocess
from collections import Counter
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from fieldlog.store import file
from tests.support.logs import stored
from tests.support.terminal import FIELDLOG
from tests.support.waiting import until

FIXTURES = Path(__file__).parents[1] / "fixtures/format-1"
RUN, OTHER, KEPT = Path("run.fieldlog"), Path("other.fieldlog"), Path("run.fieldlog.format-1")
CALLS = ["W7AAA", "W8AAA", "W7AAA", "W5AAA", "W0AAA", "W3AAA", "K1AAA", "N4AAA", "K6AAA", "VE3AAB"]


@pytest.fixture(autouse=True)
def released():
    shutil.copytree(FIXTURES, ".", dirs_exist_ok=True)


def version(path):
    with closing(sqlite3.connect(path)) as connection:
        return connection.execute("PRAGMA user_version").fetchone()[0]


def entry_lines(path):
    return [line for line in Path(path).read_text().splitlines() if not line.startswith(("CREATED", "EMAIL"))]


def is_whole(path, cli):
    cli("export", path, "--out", "out")
    log = file.read(path)[0]
    assert entry_lines("out/W6ABC.log") == entry_lines("W6ABC.log")
    assert ([qso.call for qso in log.qsos], log.qsos[-2].note, len(log.track)) == (CALLS, "Cañon", 9)
    return True


def test_reading_never_migrates(cli):
    assert cli.json("score", RUN)["score"] == 351  # 13 rows x 3 points x 9 multipliers
    assert is_whole(RUN, cli) and RUN.read_bytes() == (FIXTURES / RUN).read_bytes() and not KEPT.exists()


def test_the_first_write_migrates_and_keeps_the_old_file(cli):
    cli("edit", RUN, "--email", "a@example.org")
    assert is_whole(RUN, cli) and is_whole(KEPT, cli) and (version(RUN), version(KEPT)) == (2, 1)
    assert file.read(KEPT)[0].lines == file.read(FIXTURES / RUN)[0].lines


def test_logging_goes_on_where_the_release_left_off(headless):
    at = headless("cqp-2026", at="2026-12-20 09:00", settings={"mirror": "stick"})
    at.path = RUN
    assert "Edit VE3AAB" in at.restart().type("<up>").screen
    last = at.type("<escape>W9AAA 1 IL\n").logged[-1]
    assert (last.call, last.sent.serial, last.sent.location, version(RUN)) == ("W9AAA", "12", "LASS/SIER", 2)
    assert [qso.call for qso in at.restart().logged] == [*CALLS, "W9AAA"]


@pytest.mark.parametrize("migrated", [[], [RUN], [OTHER], [RUN, OTHER]])
def test_two_copies_migrated_apart_merge_with_nothing_doubled(migrated, cli):
    for path in migrated:
        cli("edit", path, "--email", "a@example.org")
    cli("import", RUN, OTHER)
    cli("import", OTHER, RUN)
    assert stored(RUN) == stored(OTHER) and [qso.call for qso in stored(RUN)] == [*CALLS, "K2AAA"]
    assert (stored(RUN)[-2].received.location, stored(RUN)[-2].conflict) == ("BC", "")


@pytest.mark.parametrize("left", ["stick", "run.fieldlog.backups"])
def test_old_mirrors_and_backups_recover(left, cli):
    RUN.write_bytes(b"")
    shutil.rmtree(({"stick", "run.fieldlog.backups"} - {left}).pop())
    said = cli("recover", RUN, "--mirror", "stick")
    assert "A contact on a county line is one here" in said.stdout and "join code" not in said.stderr
    rebuilt, whole = (file.read(path)[0] for path in (Path("run-recovered.fieldlog"), FIXTURES / RUN))
    last = "VE3AAB" if left == "stick" else "VE3AAA"  # no backup was taken after that edit
    assert rebuilt.qsos == [*whole.qsos[:-1], replace(whole.qsos[-1], call=last)]
    assert (rebuilt.entry, rebuilt.track) == (whole.entry, whole.track)


def test_an_old_mirror_brings_back_what_an_old_backup_lacks(headless, cli):
    shutil.copy("run.fieldlog.backups/000001.fieldlog", RUN)
    at = headless("cqp-2026", at="2026-12-20 09:00", settings={"mirror": "stick"})
    assert [qso.call for qso in stored(RUN)] != CALLS
    at.path = RUN
    at.restart()
    until(lambda: [qso.call for qso in at.logged] == CALLS)
    assert is_whole(RUN, cli)


@pytest.mark.slow
@pytest.mark.needs("strace")
def test_a_kill_at_each_step_of_the_migration_loses_nothing(cli):
    calls = "pwrite64,write,fsync,fdatasync,ftruncate,?rename,renameat,renameat2,?unlink,unlinkat"

    def migrate(*injection):
        for each in Path().glob("*run.fieldlog*"):
            shutil.rmtree(each) if each.is_dir() else each.unlink()
        shutil.copy(FIXTURES / RUN, RUN)
        edit = [*FIELDLOG, "edit", RUN, "--email", "a@example.org"]
        return subprocess.run(["strace", "-o", "trace", "-e", calls, *injection, *edit], capture_output=True)

    migrate()  # so that nothing is left to compile
    assert migrate().returncode == 0
    steps, versions = Counter(re.findall(r"(?m)^(\w+)\(", Path("trace").read_text())), Counter()
    for call, count in steps.items():
        for number in range(1, count + 1):
            assert migrate("-e", f"inject={call}:signal=KILL:when={number}").returncode != 0
            assert is_whole(RUN, cli)
            versions[version(RUN)] += 1
            assert version(RUN) == 1 or is_whole(KEPT, cli)
            cli("edit", RUN, "--email", "b@example.org")
            assert is_whole(RUN, cli) and is_whole(KEPT, cli) and (version(RUN), version(KEPT)) == (2, 1)
    assert versions[1] > 10 and versions[2], versions

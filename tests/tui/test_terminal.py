"""The real program on a real pty."""

import os
import random
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.support.gps import gpx, north
from tests.support.logs import call_number, make_log, stored
from tests.support.rigs import FakeKenwood
from tests.support.sound import pretend_player, record
from tests.support.terminal import FIELDLOG, Terminal
from tests.support.waiting import until

LOG = "test.fieldlog"


@pytest.fixture
def run(keep):
    def run(*flags, contest="coqp-2015", location="ELP", **terminal):
        if not Path(LOG).exists():
            make_log(contest, [], station="mobile", location=location)
        screen = keep(Terminal("run", LOG, "--gps", "none", *flags, **terminal))
        screen.shows("Call [")
        return screen

    return run


def test_300_qsos_in_bursts_arrive_whole(run):
    screen, chance = run(), random.Random(1)
    lines = [
        f"{call_number(n)} {chance.choice(['LEE', 'Bo', 'eve'])} {chance.choice(['MA', 'tel'])}"
        for n in range(300)
    ]
    text = "".join(line + chance.choice(["\r", "\r", "\r\x0a"]) for line in lines).encode()
    while text:
        size = chance.randint(1, 900)
        os.write(screen.fd, text[:size])
        text = text[size:]
        screen.read(0.01)
    screen.shows("300 QSOs")
    assert [f"{q.call} {q.received.name} {q.received.location}" for q in stored()] == list(
        map(str.upper, lines)
    )


def test_paste_key_repeat_and_escape_lose_nothing(run):
    screen = run()
    screen.type(
        "\x1b[200~K1AAA LEE MA\nN4AAA\tSAM GA\n\x1b[201~" + "X" * 80 + "\x7f" * 80 + "\x1bW7AAA JO WA\n"
    )
    screen.shows("3 QSOs")
    assert [qso.call for qso in stored()] == ["K1AAA", "N4AAA", "W7AAA"]


def test_bytes_that_are_not_utf_8_do_not_end_the_typing(run):
    screen = run()
    os.write(screen.fd, b"\xff\xd8\x17K1AAA LEE MA\r")
    assert screen.shows("NEW MA")


def test_the_linux_console_gets_16_colours_and_its_own_glyphs(run):
    screen = run(TERM="linux", COLORTERM="")
    screen.type("K1AAA LEE MA\n\x1b[20~")  # F9, for the sunlight theme
    screen.shows("NEW MA")
    screen.until(lambda: screen.screen.buffer[10][10].bg.endswith("white"))
    assert not re.search(rb"[34]8;[25];", screen.output)
    assert screen.text.encode("cp437")


def test_no_color_has_none(run):
    screen = run(NO_COLOR="1")
    screen.type("K1AAA LEE MA\nK1AAA")
    screen.shows("DUPE")
    cells = [cell for row in screen.screen.buffer.values() for cell in row.values()]
    assert {(cell.fg, cell.bg) for cell in cells} == {("default", "default")}
    assert any(cell.reverse and cell.data == "U" for cell in cells)


def test_resizing_keeps_what_is_being_typed(run):
    screen = run()
    screen.type("K1AAA LE")
    for columns, rows, sign in ((132, 40, "Multipliers"), (10, 3, ""), (60, 20, "0 points 0 QSOs")):
        screen.resize(columns, rows)
        screen.shows(sign)
    screen.type("E MA\n")
    assert screen.shows("K1AAA LEE MA ELP")


# The window shrinks again just as its size has been read, as when its corner is dragged.
RESIZED_MEANWHILE = """
import shutil, signal, termios
measure = shutil.get_terminal_size
def measure_and_resize(*given):
    if (size := measure(*given)) == (132, 40):
        termios.tcsetwinsize(0, (20, 60))
        signal.raise_signal(signal.SIGWINCH)
    return size
shutil.get_terminal_size = measure_and_resize
from fieldlog.cli.main import main
main()
"""


def test_of_two_resizes_that_come_together_the_later_stands(run):
    screen = run(program=[sys.executable, "-c", RESIZED_MEANWHILE])
    screen.resize(132, 40)
    screen.type("K1AAA LEE MA\n")
    assert screen.shows("1 QSO, 1 mult PRACTICE 0 counties") and "Multipliers" not in screen.text


# It is dropped, as Textual drops one that a layout overtakes.
RESIZE_DROPPED = """
from textual.screen import Screen
resize, dropped = Screen._screen_resized, []
def all_but_one(screen, size):
    resize(screen, size) if dropped or size != (132, 40) else dropped.append(size)
Screen._screen_resized = all_but_one
from fieldlog.cli.main import main
main()
"""


def test_a_resize_that_textual_drops_is_made_good(run):
    screen = run(program=[sys.executable, "-c", RESIZE_DROPPED])
    screen.resize(132, 40)
    screen.until(lambda: len(screen.text.splitlines()[0]) == 131)  # the clock ends the top line
    assert screen.shows("Multipliers")


def test_quitting_asks_and_gives_the_terminal_back(run):
    screen = run()
    screen.type("\x11")
    screen.shows("Quit fieldlog?")
    screen.type("y")
    assert screen.exit_code() == 0 and b"\x1b[?1049l" in screen.output


def test_a_log_that_is_open_can_be_scored_and_exported_but_not_opened_again(run, cli):
    screen = run()
    screen.type("K1AAA LEE MA\n")
    screen.shows("NEW MA")
    assert "already open for logging" in cli("run", LOG, "--gps", "none", code=1).stderr
    assert "already open for logging" in cli("edit", LOG, "--power", "qrp", code=1).stderr
    assert cli.json("score", LOG)["score"] == 4
    assert "K1AAA" in Path(cli("export", LOG).stdout.strip()).read_text()


def test_the_first_run_is_a_set_up_screen_and_the_next_resumes(keep, home):
    (home / "settings.toml").write_text('gps = "none"')
    first = keep(Terminal())
    first.shows("Set up a new log")
    first.type("w6abc\ncqp-2026" + "\n" * 3 + "kern" + "\n" * 4 + "7250 SSB\nK1AAA 1 MA\n")
    first.shows("NEW MA")
    first.kill()
    again = keep(Terminal())
    assert again.shows("Send: 2 KERN") and again.shows("7250.0 SSB") and again.shows("Set by hand")


def test_a_rehearsal_crosses_the_line_with_a_bell(run):
    screen = run("--gps", f"replay:{gpx([north(-900), north(400)])}@30", location="")
    screen.shows("NOW IN ELP")
    assert b"\a" in screen.output and "GPS replay" in screen.text


def test_the_demo_logs_and_crosses_a_county_line(keep):
    # The demo's own drive, at a pace that spares the suite half a minute.
    quick = "import fieldlog.services.demo as d, fieldlog.cli.main as m; d._TIMES_AS_FAST *= 8; m.main()"
    screen = keep(Terminal("demo", program=[FIELDLOG[0], "-c", quick]))
    screen.shows("Send: PAT ELP")
    screen.type("K1AAA LEE MA\n")
    assert screen.shows("Calling you: N4AAA") and screen.shows("NOW IN TEL") and "RIG ok" in screen.text


@pytest.mark.parametrize("ending", ["SIGTERM", "SIGHUP", "closed terminal", "quit", "SIGKILL and restart"])
def test_the_transmitter_is_released_however_the_program_ends(ending, run, keep, home):
    rig = keep(FakeKenwood())
    rig.mode = "USB"
    record(home, "F4")
    flags = "--rig", f"ts-590sg:{rig.path}"
    screen = run(*flags, PATH=pretend_player() + os.pathsep + os.environ["PATH"], PLAY_SECONDS="25")
    screen.shows("14040.0 SSB")
    screen.type("\x1bOS")
    screen.until(lambda: rig.transmitting)
    if ending == "closed terminal":
        screen.hang_up()
    elif ending == "quit":
        screen.type("\x11y")
    elif ending == "SIGKILL and restart":
        screen.kill()
        run(*flags)
    else:
        screen.kill(getattr(signal, ending))
    until(lambda: not rig.transmitting, seconds=15)
    assert rig.times_keyed == 1


def test_killed_at_random_moments_it_has_every_qso_that_it_showed(run):
    """FIELDLOG_KILLS=200 is the long form."""
    chance, number, shown, edited = random.Random(7), 0, set(), set()
    for _ in range(int(os.environ.get("FIELDLOG_KILLS", "6"))):
        screen = run(contest="cqp-2026", location="LASS/SIER")
        number += 1
        screen.type(f"{call_number(number)} 1 MA\n\x1b[A\x1b[B19\n")  # the first edit loads the screens
        screen.shows(f"CW {call_number(number)} 19")
        deadline = time.monotonic() + chance.uniform(0.02, 0.6)
        while time.monotonic() < deadline:
            number += 1
            edit = "\x1b[A\x1b[B19\n" * (chance.random() < 0.3)  # their number 1 becomes 19
            screen.type(f"{call_number(number)} 1 {chance.choice(['MA', 'KERN/INYO'])}\n{edit}")
            time.sleep(chance.uniform(0, 0.03))
        screen.kill()
        screen.read()
        drawn = screen.output.decode(errors="replace")
        shown |= set(re.findall(r" CW +(K\w+) ", drawn))
        edited |= set(re.findall(r" CW +(K\w+) +19 ", drawn))
        qsos = stored()
        assert shown <= {qso.call for qso in qsos}
        assert edited <= {qso.call for qso in qsos if qso.received.serial.startswith("19")}
        assert {(q.sent.location, q.received.location) for q in qsos} <= {
            ("LASS/SIER", x) for x in ("MA", "KERN/INYO")
        }
        assert [int(qso.sent.serial) for qso in qsos] == list(range(1, len(qsos) + 1))
    assert shown and edited
    print(f"{len(qsos)} contacts stored; {len(shown)} had been shown, {len(edited)} as edited")


@pytest.mark.needs("strace")
def test_the_sync_comes_before_the_row_is_drawn(run):
    calls = "trace=write,pwrite64,fsync,fdatasync,unlink,unlinkat"
    screen = run(program=["strace", "-f", "-y", "-s", "9000", "-e", calls, "-o", "trace", *FIELDLOG])
    screen.type("K1AAA LEE MA\n")
    screen.shows("NEW MA")
    screen.type("\x11y")
    assert screen.exit_code() == 0
    trace = Path("trace").read_text(errors="replace")
    written = re.search(r"pwrite64\(\d+<\S+/test.fieldlog>.*K1AAA", trace).end()
    before_the_row = trace[written : re.search(r"write\(\d+</dev/pts.* CW +K1AAA", trace).start()]
    assert re.search(r"(?s)sync\(\d+<\S+/test.fieldlog>.*unlink[^\n]*-journal.*sync[^\n]*= 0", before_the_row)


def test_without_a_terminal_it_says_so():
    said = subprocess.run([*FIELDLOG, "demo"], capture_output=True, text=True, stdin=subprocess.DEVNULL)
    assert (said.returncode, "needs a terminal" in said.stderr) == (1, True)


def test_sigterm_prints_what_no_disk_would_take(run):
    failing = (
        "import fieldlog.cli.main as m; from fieldlog.store import file, mirror\n"
        "def refuse(*_): raise OSError('no room')\n"
        "file.append = mirror.TextCopy._append = refuse; m.main()"
    )
    screen = run(program=[FIELDLOG[0], "-c", failing])
    screen.type("K1AAA LEE MA\n")
    screen.shows("NOT SAVED NEW MA")
    screen.kill(signal.SIGTERM)
    assert screen.exit_code() == 1 and b"CW K1AAA LEE MA; sent PAT ELP" in screen.output


def test_no_panel_is_left_behind_when_the_next_keys_come_at_once(run):
    screen = run()
    for number in range(1, 41):
        screen.type(f"{call_number(number)} LEE MA\nK")
        screen.shows(f"CW {call_number(number)} LEE")
        screen.type("\x7f")
        screen.shows(f"│ {number} QSO", seconds=10)

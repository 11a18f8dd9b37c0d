"""Whatever is typed ahead lands in order, where it was meant."""

import asyncio
import random
import signal
import threading

import pytest
from textual import events

from fieldlog.settings.keys import USUAL_KEYS
from fieldlog.tui import collector, screen_stack
from fieldlog.tui.actions import ACTIONS
from fieldlog.tui.keyboard import InputParser
from fieldlog.tui.operating.score_panel import ScorePanel
from fieldlog.tui.screens.form import Form
from fieldlog.tui.screens.qso_form import QsoForm
from tests.support.logs import make_log, stored
from tests.support.slow import first_quick
from tests.support.terminal import Terminal

FIRST = "K1AAA LEE MA\n"
# Keys that pass through screens, and the QSOs that they leave when `N4AAA SAM GA` follows.
THROUGH_SCREENS = {
    "a form's fields": ("<up>B\tjo\tvt\n", ["K1AAAB JO VT"]),
    "a form that is dropped": ("<up>B\tjo<escape>", ["K1AAA LEE MA"]),
    "the log's search": ("W7AAA AL WA\n<ctrl+f>k1a\n<down>bo\n<escape>", ["K1AAA BO MA", "W7AAA AL WA"]),
    "the menu": ("<ctrl+p>delete the last\n", []),
    "the menu's second match": ("<ctrl+p>last qso<down>\n", []),
    "the menu, then a form": ("<ctrl+p>edit the last\n<down>bo\n", ["K1AAA BO MA"]),
    "a menu with no match": ("<ctrl+p>zzz\n<escape>", ["K1AAA LEE MA"]),
    "a list that drops down": ("<up><up> <down>\n\n", ["K1AAA LEE MA"]),
    "a list that is dropped": ("<up><up> <escape><down><down>bo\n", ["K1AAA BO MA"]),
    "keys that would cut": ("<up><down><down><ctrl+k><ctrl+x>\n", ["K1AAA LEE MA"]),
    "a refusal": ("<up><ctrl+w>\nK1ZZZ\n", ["K1ZZZ LEE MA"]),
    "pages": ("<ctrl+t><ctrl+t>W7AAA <ctrl+t>AL<ctrl+t> WA\n<escape>?\n", ["K1AAA LEE MA", "W7AAA AL WA"]),
    "opening and closing": ("<up><escape><ctrl+p><escape><ctrl+f><escape>" * 3, ["K1AAA LEE MA"]),
}


def summary(qsos):
    return [f"{qso.call} {qso.received.name} {qso.received.location}" for qso in qsos]


@pytest.mark.parametrize("way", THROUGH_SCREENS)
def test_keys_typed_ahead_through_screens(way, headless):
    keys, left = THROUGH_SCREENS[way]
    at = headless(location="ELP").type(f"{FIRST}{keys}N4AAA SAM GA\n", burst=True)
    assert summary(at.logged) == [*left, "N4AAA SAM GA"]
    assert len(at.app.screen_stack) == 1


def test_they_wait_however_long_a_screen_takes_to_come(headless, monkeypatch):
    mount = Form.on_mount

    async def slowly(form):
        await asyncio.sleep(0.2)
        mount(form)

    monkeypatch.setattr(Form, "on_mount", slowly)
    at = headless(location="ELP").type(f"{FIRST}<ctrl+f>\nB\n<escape><up>C\n", burst=True)
    assert summary(at.logged) == ["K1AAABC LEE MA"]


def test_all_of_them_in_one_write_to_a_real_terminal(headless, keep, cli):
    cli(
        "new",
        "test.fieldlog",
        "--contest",
        "coqp-2015",
        "--call",
        "W0ABC",
        "--name",
        "PAT",
        "--location",
        "ELP",
    )
    screen = keep(Terminal("run", "test.fieldlog", "--gps", "none"))
    screen.shows("Call [")
    edit, through_the_menu = "\x1b[A\tjo\tvt\n", "\x10edit the last\n\tbo\n"
    screen.type(
        f"{FIRST}{edit}\x1b[AX\x1b\nW7AAA AL WA\n{through_the_menu}\x06k1\n\t\tnh\n\x1bN4AAA SAM GA\n"
    )
    screen.shows("NEW GA")
    assert summary(stored()) == ["K1AAA JO NH", "W7AAA BO WA", "N4AAA SAM GA"]


@pytest.mark.parametrize("follows", ["\n", "\x17", "\x1b", "\x1b[D", "k\x1b[D\x17", "ON4AAA\x17", "\x1bOS"])
def test_esc_is_esc_whatever_follows_hard_on_it(follows):
    text = follows.replace("\n", "\r")
    for cut in range(len(text) + 1):
        parser, alone = InputParser(), InputParser()
        keys = [*parser.feed(f"\x1b{text[:cut]}"), *parser.feed(text[cut:]), *parser.pause()]
        expected = [event.key for event in (*alone.feed(text), *alone.pause())]
        assert [event.key for event in keys] == ["escape", *expected] and expected


def test_esc_inside_a_paste_is_no_key_and_a_slow_sequence_is_one():
    parser = InputParser()
    (paste,) = [
        *parser.feed("\x1b[200~K1\x1bA"),
        *parser.feed("A\x1b[20"),
        *parser.pause(),
        *parser.feed("1~"),
    ]
    assert paste.text == "K1AA"
    assert [event.key for piece in ("\x1b", "[", "15~", "\x1bO", "P") for event in parser.feed(piece)] == [
        "f5",
        "f1",
    ]


def test_a_paste_never_transmits(cw):
    at = cw(settings={"keys": {"send_cq": ";"}}, location="LASS")
    at.program.paste("K2BBB; NY")
    at.type("<ctrl+k>").program.paste("hello there")
    assert at.keyer.heard() == "" and at.keys("\n") == "HELLO THERE"


def test_an_f_key_is_not_lost_on_the_question_about_quitting(cw):
    assert cw(location="LASS").keys("<ctrl+q><f4>") == "W0ABC"


def test_the_set_up_screen_and_the_first_qso_typed_in_one_go(headless):
    at = headless(None).type("w0abc\ncoqp-2015\nfix\n\npat\nelp\n\n\n\nK1AAA LEE MA\n", burst=True)
    assert [(q.call, q.sent.name, q.sent.location) for q in at.logged] == [("K1AAA", "PAT", "ELP")]


def test_a_paste_gives_a_form_its_first_line_only(headless):
    at = headless(location="ELP").type(f"{FIRST}<up><up><up><up>")
    at.program.paste("very loud\nN4AAA SAM GA\n")
    assert [(qso.call, qso.note) for qso in at.type("\n").logged] == [("K1AAA", "very loud")]


@pytest.mark.parametrize("opens", ["<up>", "<up><up> ", "<ctrl+f>", "<ctrl+p>", "<ctrl+t>", "<ctrl+l>", "?"])
def test_the_f_keys_send_and_esc_stops_before_it_closes(opens, cw):
    at = cw(location="LASS").type(f"K1AAA 1 MA\n{opens}")
    before = at.screen.splitlines()[-1]
    assert at.keys("<f4>") == "W0ABC"
    at.keyer.busy_until_stopped()
    assert "TX W0ABC" in at.screen
    assert "TX W0ABC" not in at.type("<escape>").screen and at.screen.splitlines()[-1] == before
    assert "F1 CQ" in at.type("<escape><escape>").screen


def test_esc_does_not_wait_for_a_screen_that_is_slow_to_load(cw, monkeypatch):
    at, loaded, load = cw(location="LASS"), threading.Event(), screen_stack.import_module
    monkeypatch.setattr(screen_stack, "import_module", lambda name: loaded.wait(30) and load(name))
    at.keyer.busy_until_stopped()
    at.program.press_ahead("<ctrl+p><escape>")
    assert at.app.router.queue.holding and not at.station.transmitter.busy
    loaded.set()
    at.program.catch_up()
    assert "Menu" in at.screen and "Type to search" in at.screen, "that Esc was spent on the stopping"


@pytest.mark.parametrize("key", ["<ctrl+q>", "<ctrl+c>"])
def test_quitting_asks_first_and_loses_no_key(key, headless):
    at = headless(location="ELP").type(f"{key}{FIRST}{key}\n")
    assert not at.app.router.finished and len(at.logged) == 1
    assert "Quit fieldlog?" in at.type(f"<up>{key}").screen and "Edit K1AAA" in at.type("n").screen
    assert at.type(f"{key}y").app.router.finished


def test_every_action_has_a_place_in_the_keymap():
    assert list(ACTIONS) == list(USUAL_KEYS)


@pytest.mark.parametrize(
    "contest", first_quick("coqp-2015", "collegiate-2024", "coqc-qrp-2011", "fm-sprint-2011")
)
def test_no_keys_touches_or_size_of_screen_cause_an_internal_error(contest, headless, home, monkeypatch):
    # Nothing that is chosen may open whatever ports this computer has, nor reach for its gpsd.
    monkeypatch.setattr("fieldlog.station.station.Station.configure", lambda *_, **__: None)
    at, chance = headless(contest, station="mobile"), random.Random(contest)
    keys = [f"<{key}>" for key in USUAL_KEYS.values() if key not in ("", "ctrl+q", "?")]
    keys += [FIRST, "K0AAA DM79\n", "\n", "\n", " ", "\t", "<escape>", "<escape>", "<backspace>", "<right>"]
    keys += ["<down>", "<down>", "?", "/", "9", "²", "漢", "[b]", "ROVERQTH ELP/TEL\n", "ROVERQTH DM78\n"]
    keys += [
        f"<escape><ctrl+p>{name}\n" for name in ("entry", "paper", "claim", "check", "score", "messages")
    ]
    for _ in range(120):
        if chance.random() < 0.25:
            at.wait(1)
            at.program.touch(chance.randrange(at.size[0]), chance.randrange(at.size[1] - 1))
        else:
            at.type(chance.choice(keys))
        if chance.random() < 0.15:
            at.size = chance.choice(
                [(80, 24), (60, 20), (140, 45), (chance.randint(2, 90), chance.randint(2, 30))]
            )
        assert len(at.program.lines(at.size)) == at.size[1]
    assert not (home / "errors.txt").exists()


def test_a_bug_in_a_panel_is_recorded_and_typing_goes_on(headless, home, monkeypatch):
    monkeypatch.setattr(ScorePanel, "draw", lambda *_: 1 / 0)
    at = headless(location="ELP")
    assert at.shows("Logging goes on after an internal error")
    assert len(at.type(FIRST).logged) == 1
    assert (home / "errors.txt").read_text().count("ZeroDivisionError") == 1
    (home / "errors.txt").unlink()


@pytest.mark.parametrize(
    "part", ["__init__", "fields", "on_mount", "submit", "action_move", "update_widgets"]
)
def test_a_bug_in_a_screen_costs_only_that_screen(part, headless, home, monkeypatch):
    at = headless(location="ELP").type(FIRST)
    monkeypatch.setattr(QsoForm, part, lambda *_: 1 / 0)
    at.type("<up><down>\n").glance()
    assert summary(at.type("<escape>N4AAA SAM GA\n").logged) == ["K1AAA LEE MA", "N4AAA SAM GA"]
    assert at.shows("Logging goes on after an internal error")
    (home / "errors.txt").unlink()


def test_a_paste_does_not_answer_the_question_about_quitting(headless):
    at = headless(location="ELP").type("<ctrl+q>")
    at.program.paste("YO3AA JO DX\n")
    assert not at.app.router.finished and summary(at.logged) == ["YO3AA JO DX"]


@pytest.mark.parametrize("page", ["score", "check", "warnings", "export\n"])
def test_enter_dismisses_a_page_and_does_not_call_cq(page, cw):
    at = cw(esm=True, location="LASS")
    assert at.keys(f"<ctrl+p>{page}\n\n") == "" and "You are in" in at.screen


@pytest.mark.parametrize("screens_opened", [1, 3, 5])
def test_a_signal_while_screens_are_opening_ends_it_cleanly(screens_opened, keep):
    make_log("coqp-2015", ["ELP 14040 CW K1AAA MA"])
    screen = keep(Terminal("run", "test.fieldlog", "--gps", "none"))
    screen.shows("NEW MA")
    screen.type("\x14\x1b\x1b[A\x1b\x10\x1b" * 9)
    screen.until(lambda: screen.output.count(b"Esc") >= screens_opened)
    screen.kill(signal.SIGTERM)
    assert screen.exit_code() == 0 and b"Traceback" not in screen.output and b"\x1b[?1000l" in screen.output


def test_typing_finds_its_field_after_the_terminal_has_said_that_it_lost_the_focus(headless):
    at = headless(location="ELP").type(f"{FIRST}W7AAA AL WA\n")
    at.app.post_message(events.AppBlur())
    at.glance()
    assert summary(at.type("<ctrl+f>k1a\nB\n", burst=True).logged) == ["K1AAAB LEE MA", "W7AAA AL WA"]


def test_garbage_is_collected_only_while_nothing_is_being_sent(cw, monkeypatch):
    at, passes = cw(location="LASS"), []
    monkeypatch.setattr(collector, "collect_if_due", lambda: passes.append(at.station.transmitter.busy))
    at.keyer.busy_until_stopped()
    at.program.inside(at.app._tick)
    at.type("<escape>").program.inside(at.app._tick)
    assert passes and not any(passes)

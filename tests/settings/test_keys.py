"""The operator's own keys."""

import pytest

from fieldlog.settings.keys import key_named
from fieldlog.settings.preferences import Preferences
from fieldlog.settings.values import settings_path


def read(text):
    settings_path().write_text(f"wpm = 30\n[keys]\n{text}")
    return Preferences(settings_path())


@pytest.mark.parametrize(
    ("written", "key"),
    [
        *((each, "ctrl+v") for each in ("ctrl+v", "Ctrl+V", "^V", " CTRL-v ", "Control + V")),
        *((each, "pageup") for each in ("PgUp", "Page Up", "page_up")),
        ("Shift+F2", "shift+f2"),
        ("Ins", "insert"),
        (";", ";"),
        ("None", ""),
    ],
)
def test_a_key_is_written_as_people_write_it(written, key):
    assert key_named(written) == key


@pytest.mark.parametrize(
    ("line", "said"),
    [
        *(
            (f'wipe = "{key}"', "is not a key that is free")
            for key in ("a", "/", "enter", "esc", "alt+w", "f25")
        ),
        ('wipe = "ctrl+m"', "terminals send it as Enter"),
        ('wipe = "ctrl+c"', "always quits"),
        ("wipe = 7", "keys.wipe should be text"),
        ('wpie = "f9"', "keys.wpie is not a known key; did you mean wipe?"),
        ('menu = "none"', "The menu needs a key"),
        ('wipe = "ctrl+p"', "The menu needs a key"),
        ('edit = "f13"\nfind = "F13"', "keys.find is wrong: F13 is already given to edit"),
    ],
)
def test_a_mistake_is_named_and_costs_only_its_own_key(line, said):
    preferences = read(f'{line}\nnote = "ctrl+v"')
    (problem,) = preferences.problems
    keymap = preferences.keymap
    assert said in problem and preferences.current.wpm == 30
    assert [keymap.label(name) for name in ("wipe", "menu", "note")] == ["Ctrl+W", "Ctrl+P", "Ctrl+V"]


def test_two_keys_can_change_places():
    keymap = read('wipe = "ctrl+p"\nmenu = "ctrl+w"').keymap
    assert (keymap.action_for("ctrl+p"), keymap.action_for("ctrl+w")) == ("wipe", "menu")
    assert keymap.reword("Ctrl+W brings it back; see Ctrl+P.") == "Ctrl+P brings it back; see Ctrl+W."


def test_a_key_moves_and_the_help_the_key_bar_and_the_advice_follow(cw):
    at = cw(settings={"keys": {"location": "ctrl+v", "send_cq": ";", "map": "f1"}})
    at.size = 100, 70
    assert "; CQ" in at.screen and "^V Location" in at.screen and "Ctrl+V sets it" in at.screen
    assert "Ctrl+L" not in at.screen and "Set the location" not in at.type("<ctrl+l>").screen
    assert at.keys("<ctrl+v>LASS\n;") == "CQ CQP W0ABC LASS"
    assert at.keys("<f1>") == "" and "Map" in at.screen
    help_page = " ".join(at.type("?").screen.split())
    assert all(line in help_page for line in ("Ctrl+V Location: set", "; Send CQ", "F1 Map", "F2 Send your"))


def test_a_character_that_sends_is_only_text_in_a_form_or_prompt(cw):
    at = cw(settings={"keys": {"send_cq": ";", "send_thanks": "down"}}, location="LASS")
    assert at.keys("K1AAA 1 MA\n<ctrl+n>a;b\n<up><down><up><up><up><up><end>;c\n") == ""
    assert at.logged[0].note == "a;b;c"


def test_a_screen_uses_the_moved_keys_too(headless):
    at = headless(settings={"keys": {"delete": "f13"}}, location="ELP").type("K1AAA LEE MA\n<ctrl+f><ctrl+d>")
    assert "F13 Delete" in at.screen and len(at.logged) == 1
    assert at.type("<f13>").logged == []


def test_an_action_whose_key_was_taken_is_still_in_the_menu(cw):
    at = cw(settings={"keys": {"map": "ctrl+l", "rate": "f4"}})
    assert "Ctrl+P location sets it" in at.screen
    assert at.keys("<ctrl+p>location\nLASS\n<ctrl+p>send your call\n") == "W0ABC"
    assert "Send: 1 LASS" in at.screen


def test_keys_are_changed_on_their_screen_and_kept(headless):
    at = headless(location="ELP").type("<ctrl+p>keys\n<ctrl+w>q\n")
    assert "'q' is not a key that is free" in at.screen
    assert "Now only in the menu: run_or_search." in at.type("<ctrl+w>^u\n").screen
    assert "K1AAA" not in at.restart().type("K1AAA<ctrl+u>").screen.splitlines()[-5]
    assert 'wipe = "ctrl+u"' in settings_path().read_text()
    at.type("<ctrl+p>keys\n<ctrl+u>\n").restart()
    assert "^W Wipe" in at.screen and "wipe" not in settings_path().read_text()

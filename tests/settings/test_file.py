"""The settings file is the operator's: a change touches only its own key."""

import tomllib

import pytest

from fieldlog.settings.preferences import Preferences
from fieldlog.settings.values import settings_path

WRITTEN = """# The car's settings
gps = "none"  # the puck is broken
WPM = 20  # slow on rough roads

[messages.coqp]
# so that they know the county
f1 = "CQ {MYCALL} {LOC}"
F3 = "TU"
"""


def changed(**values):
    preferences = Preferences(settings_path())
    preferences.change(**values)
    preferences.finish_saving()
    return settings_path().read_text("utf-8")


def test_a_speed_key_keeps_the_comments_and_an_edit_made_meanwhile(headless):
    at = headless()
    settings_path().write_text(WRITTEN)
    at.type("<pageup><pageup>").session.close()
    assert settings_path().read_text() == WRITTEN.replace("WPM = 20", "WPM = 28")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("quotes", ['"none"', "“none”"])
def test_a_new_key_goes_above_the_tables_however_the_file_was_saved(encoding, quotes):
    settings_path().write_text(WRITTEN.replace('"none"', quotes), encoding, newline="\r\n")
    text = changed(theme="night")
    assert tomllib.loads(text) == tomllib.loads(WRITTEN) | {"theme": "night"}
    assert all(line in text for line in WRITTEN.splitlines())


def test_messages_are_changed_and_restored_in_place():
    settings_path().write_text(WRITTEN)
    text = changed(messages={"coqp": {"F1": "CQ CO"}, "cqp": {"F2": 'a "b"'}})
    assert tomllib.loads(text)["messages"] == {"coqp": {"f1": "CQ CO"}, "cqp": {"F2": 'a "b"'}}
    assert "# so that they know the county" in text


def test_a_linked_file_stays_linked(tmp_path):
    (tmp_path / "kept.toml").write_text(WRITTEN)
    settings_path().symlink_to(tmp_path / "kept.toml")
    assert "WPM = 30" in changed(wpm=30) and settings_path().is_symlink()


def test_a_file_left_half_edited_is_not_written_over():
    preferences = Preferences(settings_path())
    settings_path().write_text('rig = "ic-7')
    preferences.change(wpm=30)
    preferences.finish_saving()
    assert (settings_path().read_text(), preferences.current.wpm) == ('rig = "ic-7', 30)


def test_a_new_key_does_not_part_a_table_from_its_comment():
    settings_path().write_text(WRITTEN.replace("[messages", "# For Colorado\n[messages"))
    assert 'roads\ntheme = "night"\n\n# For Colorado\n[messages' in changed(theme="night")

"""Reading the settings."""

import pytest

from fieldlog.settings.preferences import Preferences
from fieldlog.settings.values import settings_path


@pytest.mark.parametrize(
    "content",
    [
        b'wpm = 30\nunits = "km"\n',
        'wpm = 30\r\nunits = "km"'.encode("utf-16"),
        'WPM = "30"\r\nUnits\xa0= "KM"  # caf\xe9'.encode("cp1252"),
        'wpm = 30\runits = "km"'.encode("utf-8-sig"),
    ],
)
def test_ordinary_variation_in_the_settings(content):
    settings_path().write_bytes(content)
    preferences = Preferences(settings_path())
    assert (preferences.current.wpm, preferences.current.units, preferences.problems) == (30, "km", [])


def test_a_mistake_in_the_settings_costs_only_its_key_and_is_not_overwritten(headless):
    at = headless(settings={"theme": "nihgt", "wpm": 30})
    before = settings_path().read_text()
    assert at.shows("night") and at.session.preferences.current.wpm == 30
    at.type("<pageup>").restart()
    assert settings_path().read_text() == before

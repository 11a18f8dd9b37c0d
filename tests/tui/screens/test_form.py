"""What forms do for an operator who fumbles."""

import pytest

from fieldlog.settings.values import settings_path


def test_the_field_being_typed_in_stays_in_view_when_the_terminal_shrinks(headless):
    at = headless().type("<ctrl+p>entry_details\n<up>")
    at.glance()
    at.size = 60, 16
    assert at.shows("> Comments")


def test_page_down_pages_a_long_form_and_elsewhere_changes_the_speed(headless):
    at = headless().type("<ctrl+p>keys\n<pagedown>")
    assert "> follow_gps" in at.screen
    assert "CW speed 22 wpm" in at.type("<escape><ctrl+p>settings\n<pagedown>").screen


def test_enter_does_not_go_past_an_empty_call_at_set_up(headless):
    assert "> Your call" in (screen := headless(None).type("\n").screen) and "Type your call first." in screen


def test_the_mirror_is_in_use_once_its_field_is_left(headless, tmp_path):
    (tmp_path / "stick").mkdir()
    at = headless().type(f"<ctrl+p>devices\n<up><up><up><up>{tmp_path}/stick<down><escape>")
    at.size = 120, 24
    assert at.shows("MIRROR")


def test_a_change_that_cannot_be_saved_says_so(headless):
    at = headless(settings={"wpm": 999, "theme": "nihgt"})
    assert at.type("<ctrl+p>settings\n<down><right>\n").shows("That lasts only for this run")
    assert "km" not in settings_path().read_text()
    assert all(map(at.type("<ctrl+p>warnings\n").shows, ("999", "nihgt")))


def test_a_file_that_is_not_there_is_refused_at_its_field(headless):
    screen = headless().type("<ctrl+p>settings\n<down><down><down>nowhere.gpx<down>\n").screen
    assert "> Route file" in screen and "There is no file nowhere.gpx." in screen


@pytest.mark.parametrize("item", ["new_log", "recent_logs"])
def test_another_log_is_not_opened_over_a_qso_in_hand(item, headless):
    assert "Log or wipe the QSO in hand first." in headless().type(f"K1AAA<ctrl+p>{item}\n").screen


@pytest.mark.parametrize(
    ("word", "found"), [("cabrillo", "Export the"), ("radio", "Devices:"), ("exit", "Quit")]
)
def test_the_menu_knows_other_words(word, found, headless):
    assert headless().type(f"<ctrl+p>{word}").shows(found)


def test_tab_takes_what_is_highlighted_in_a_list_and_moves_on(headless):
    at = headless(location="ELP").type("K1AAA LEE MA\n<up><up><up><up><up> <down>\tloud\n", burst=True)
    assert [(qso.mode, qso.note) for qso in at.logged] == [("SSB", "loud")]


def test_a_claims_time_is_asked_for_as_its_field_has_it(headless):
    at = headless("collegiate-2024", station="school").type("<ctrl+p>claims\n0452<down>\n")
    assert at.shows("'0452' is not a UTC date and time") and "> Media" in at.screen


def test_a_form_that_has_room_hides_no_field_whatever_its_notes_fold_to(headless):
    at = headless(None)
    for width in range(66, 76):
        at.size = width, 24
        assert "Rig       <" in at.screen, width

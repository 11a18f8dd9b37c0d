"""The operating screen uses the room that it has, and cuts no reason short."""

import pytest

from fieldlog.tui.operating.location_panel import LocationPanel
from fieldlog.tui.operating.panel import UpdateOrder
from tests.support.gps import north


def words(screen):
    return " ".join(screen.replace("│", " ").split())


@pytest.mark.parametrize(("size", "mapped"), [((119, 35), False), ((120, 34), False), ((120, 35), True)])
def test_the_map_is_shown_from_120_by_35(size, mapped, headless):
    at = headless(station="mobile")
    at.size = size
    assert ("─ Map" in at.screen) == mapped and "Multipliers" in at.screen


@pytest.mark.parametrize("metres", [3_000, 45_000])
def test_the_next_line_is_drawn_ahead_of_the_car_however_far_it_is(metres, headless):
    at = headless(station="mobile")
    at.size = 120, 35
    at.drive(north(-metres - 500), north(-metres))
    assert at.shows("═" * 10) and at.shows("ELP in")
    rows = [line[73:] for line in at.screen.splitlines()[8:28]]
    line, car = (next(y for y, row in enumerate(rows) if sign in row) for sign in ("═" * 10, "@"))
    assert line < car, "the car is heading north"


def test_a_character_does_not_work_out_the_whole_screen(headless, monkeypatch):
    at, looks = headless(location="ELP"), []
    at.glance()
    monkeypatch.setattr(LocationPanel, "update", lambda _: looks.append(1))
    for order, expected in ((UpdateOrder.AFTER_A_CHARACTER, []), (UpdateOrder.LAST, [1])):
        at.program.inside(at.app.bring_up_to_date, order)
        assert looks == expected


@pytest.mark.parametrize("size", [(80, 24), (60, 20)])
def test_the_reason_for_no_points_is_read_in_full_wherever_the_qso_is(size, headless):
    at = headless(location="ELP")
    at.size = size
    reason = "unknown location MOR1; perhaps MOR (Morgan)"
    assert reason in words(at.type("K1AAA LEE MOR1\n\n").screen)
    assert reason in words(at.type("<ctrl+f>").screen)
    assert reason in words(at.type("\n").screen)


def test_a_long_message_is_shown_whole_and_other_warnings_are_counted(headless):
    at, long = headless(station="mobile"), " ".join(f"word{n}" for n in range(50))
    at.station.notices.say(long, "bad")
    assert long in words(at.screen) and "And 1 more: see Warnings" in at.screen
    assert "NO COUNTY SET" in at.type("<ctrl+p>warnings\n").screen


def test_help_lists_every_key(headless):
    at = headless()
    at.size = 100, 70
    page = words(at.type("?").screen)
    assert all(
        f"{key} {does}" in page for key, does in (("Ctrl+W", "Wipe"), ("PgDn", "CW slower"), ("?", "Help"))
    )
    at.size = 80, 24
    assert "ROVERQTH" not in at.screen and "ROVERQTH" in at.type("<pagedown>" * 3).screen


def test_a_key_is_drawn_at_once_unless_it_brings_up_a_panel_that_has_no_place_yet(headless, monkeypatch):
    at, drawings = headless(location="ELP"), []
    at.glance()
    monkeypatch.setattr(at.app.screen, "_compositor_refresh", lambda: drawings.append(1))
    for key, so_far in (("K", 1), ("<ctrl+l>", 1)):
        at.type(key).program.inside(at.app.bring_up_to_date)
        assert len(drawings) == so_far


def test_a_mirror_that_is_out_keeps_its_place_on_a_narrow_top_line(headless):
    at = headless(location="ELP", settings={"mirror": "no-stick", "position": "RUN"})
    at.size = 66, 24
    assert at.type("14040\nK1AAA LEE MA\n").shows("MIRROR out")

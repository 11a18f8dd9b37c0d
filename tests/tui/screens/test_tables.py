"""The tables that Ctrl+T turns through."""

from fieldlog.tui.screens.tables import LocationsTable


def test_a_table_that_is_drawn_the_moment_it_changes_has_all_its_columns(headless):
    at = headless(lines=["OTE 14040 CW K1AAA MA"], station="mobile", location="OTE").type("<ctrl+t>" * 2)
    assert at.shows("OTE Otero 1 2 1 0 need 9")
    at.type("N4AAA SAM GA\n").settle()
    table = at.app.screen.query_one(LocationsTable)
    at.program.inside(lambda: (table.fill(), table.render_line(1)))
    assert "OTE Otero 2 4 2 0 need 8" in " ".join(at.screen.split())

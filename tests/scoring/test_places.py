"""The three kinds of location answer the same questions."""

import pytest

from fieldlog.scoring.catalog import find_rules


@pytest.mark.parametrize(
    ("contest", "sent", "word", "area", "activated", "spoken"),
    [
        ("coqp-2026", "ELP", "county", "ELP", True, "El Paso County"),
        ("coqp-2026", "NM", "county", "NM", False, "New Mexico"),
        ("collegiate-2024", "CO", "location", "CO", False, "Colorado"),
        ("arrl-vhf-jun", "DM79MA", "grid", "DM79", True, "D M 7 9 M A"),
    ],
)
def test_what_a_location_means(contest, sent, word, area, activated, spoken):
    places = find_rules(contest).places
    assert (places.wording.area, places.area_of(sent)) == (word, area)
    assert (places.can_be_activated(sent), places.spoken(sent)) == (activated, spoken)


def test_with_no_location_in_the_exchange_the_gps_sends_none(headless):
    at = headless("coqc-qrp-2011")
    at.park(38.8339, -104.8214)
    assert at.type("ZL1AAA 1\n").logged[0].sent.location == "" and "You are in" not in at.screen

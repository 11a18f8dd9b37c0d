"""Our names against those in the installed TQSL's own configuration."""

import pytest

from fieldlog.formats.sites import Site
from fieldlog.geo.counties import all_counties, regions
from fieldlog.geo.lotw_names import lotw_name
from fieldlog.model.satellite import LISTED_SATELLITES, is_satellite_name, satellite_name
from fieldlog.model.text import letters
from fieldlog.scoring.regions import PROVINCES, STATES
from tests.support.tqsl import choices, configuration

pytestmark = pytest.mark.needs("tqsl")


def test_each_county_has_tqsls_name_or_none_where_it_has_none():
    listed, taken = choices("US_COUNTY"), set()
    for county in all_counties().values():
        name = lotw_name(county)
        if county.state not in listed:
            assert not name
            continue
        # Beside each name TQSL shows the Census's, which tells that it is the same county.
        shown, ours = letters(listed[county.state][name]), letters(county.name)
        assert shown == ours or (county.state == "AK" and (shown.startswith(ours) or ours == "KUSILVAK"))
        assert (county.state, name) not in taken
        taken.add((county.state, name))
    gone = {name for state, names in listed.items() for name in names if (state, name) not in taken}
    assert gone == {
        *("Prince Wales Ketchikan", "Skagway Hoonah Angoon"),  # divided in 2008 and 2007
        *("Bedford City", "Clifton Forge City"),  # towns since 2013 and 2001
        "Shannon",  # Oglala Lakota since 2015, which it has too
    }
    assert not any(map(lotw_name, regions().values()))


def test_states_provinces_and_entities():
    states = {
        code: (entity, name) for entity, each in choices("US_STATE").items() for code, name in each.items()
    }
    assert {code: (Site(code).entity[0], name.upper()) for code, name in STATES.items()} == {
        code: (entity, name.upper()) for code, (entity, name) in states.items()
    }
    provinces = choices("CA_PROVINCE")[None].values()
    assert set(PROVINCES.values()) == {name.replace("Yukon Territory", "Yukon") for name in provinces}
    entities = {each.get("arrlId"): each.text for each in configuration().find("dxcc")}
    for region in {*PROVINCES, *(county.state for county in all_counties().values())}:
        number, name = Site(region).entity
        assert entities[number] == name.upper()


def test_each_satellite_however_it_is_typed():
    names = {each.get("name") for each in configuration().find("satellites")}
    assert names == LISTED_SATELLITES
    for name in names:
        typed = (name, name.lower(), name.replace("-", ""), name.replace("-", " "))
        assert set(map(satellite_name, typed)) == {name} and is_satellite_name(name)

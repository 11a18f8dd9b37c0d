"""Where a QSO was made, and where the other station was, in a logbook's terms."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from fieldlog.geo.counties import County
from fieldlog.geo.grid import grid_at
from fieldlog.geo.lotw_names import lotw_name
from fieldlog.model.late_imports import LATE_IMPORTS
from fieldlog.model.qso import Qso
from fieldlog.scoring.places import Places
from fieldlog.scoring.regions import PARTS_OF_PROVINCES, PROVINCES, STATES
from fieldlog.scoring.scorer import Scorer
from fieldlog.scoring.sections import region_of, sections_of

if TYPE_CHECKING:
    from fieldlog.geo.atlas import Atlas

_ENTITIES = (
    dict.fromkeys(STATES, ("291", "United States of America"))
    | dict.fromkeys(PROVINCES, ("1", "Canada"))
    | {
        "AK": ("6", "Alaska"),
        "HI": ("110", "Hawaii"),
        "AS": ("9", "American Samoa"),
        "GU": ("103", "Guam"),
        "MP": ("166", "Mariana Islands"),
        "PR": ("202", "Puerto Rico"),
        "VI": ("285", "US Virgin Islands"),
    }
)


@dataclass(frozen=True, slots=True)
class Site:
    region: str = ""  # a state, province or territory
    county: County | None = None  # only one that Logbook of the World has
    grid: str = ""

    @property
    def entity(self) -> tuple[str, str]:
        """Its number and name in the DXCC list."""
        return _ENTITIES.get(self.region, ("", ""))

    @property
    def state(self) -> str:
        """A territory is an entity with none."""
        return self.region if self.region in STATES or self.region in PROVINCES else ""


class Sites:
    def __init__(self, scorer: Scorer) -> None:
        self._places = scorer.rules.places
        self._call = scorer.entry.call

    @cached_property
    def _atlas(self) -> "Atlas":
        with LATE_IMPORTS:
            from fieldlog.geo.atlas import Atlas

        return Atlas()

    def of(self, qso: Qso) -> Site:
        """What was sent decides. The position only adds what the exchange leaves out."""
        sent = qso.sent.location
        site, grid = site_named(self._places, self._call, sent), usual_case(qso.grid)
        if qso.lat is not None and qso.lon is not None:
            grid = grid_at(qso.lat, qso.lon)
            if not site.county and (found := self._atlas.county_at(qso.lat, qso.lon)):
                state = found.county.state
                if site.region in ("", state) or sent in sections_of(state):  # MDC is both MD and DC
                    site = _site_in(found.county)
        if self._places.grid_in(sent) and not grid.upper().startswith(sent):
            grid = usual_case(sent)
        return Site(site.region, site.county, grid)


def site_named(places: Places, call: str, location: str) -> Site:
    if area := places.county_of(location):
        return _site_in(area.county)
    place = places.resolve(call, location)
    if not place or place.kind not in ("state", "province", "section"):
        return Site()
    region = location if location in STATES else region_of(place.code)  # DC may be counted as the section MDC
    region = "NL" if region in PARTS_OF_PROVINCES else region
    return Site(region if region in _ENTITIES else "")


def usual_case(grid: str) -> str:
    return grid[:4].upper() + grid[4:].lower()


def _site_in(county: County) -> Site:
    return Site(county.state, county if lotw_name(county) else None)

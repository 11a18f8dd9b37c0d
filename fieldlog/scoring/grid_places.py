"""Locations that are Maidenhead grids. Six characters may be logged, and four are sent and scored."""

from fieldlog.geo.counties import County
from fieldlog.geo.grid import is_grid
from fieldlog.geo.whereabouts import Whereabouts
from fieldlog.scoring.places import NextArea, Place, Places, Wording

GRID_SEPARATOR = ","  # as ADIF joins those of a line. With a slash, one contact would become two rows


class GridPlaces(Places):
    map_km = 960

    def __init__(self) -> None:
        super().__init__(Wording("grid", "grid", "Grid", "grid, such as DM79"), (), "", {})

    @property
    def scores_own_location(self) -> bool:
        return True

    def resolve(self, call: str, location: str) -> Place | None:
        return Place("grid", location[:4], "") if is_grid(location) else None

    def is_code(self, call: str, word: str) -> bool:
        return is_grid(word)

    def complaint(self, location: str) -> str:
        if len(grids := location.split(GRID_SEPARATOR)) > 1 and all(map(is_grid, grids)):
            count = "two" if len(grids) == 2 else len(grids)
            return f"{count} grids are given, {' and '.join(grids)}; keep the one that counts"
        return f"{location} is not a grid square"

    def area_of(self, location: str) -> str:
        return location[:4]

    def can_be_activated(self, location: str) -> bool:
        return True

    def grid_in(self, location: str) -> str:
        return location if is_grid(location) else ""

    def spoken(self, location: str) -> str:
        return " ".join(location)

    def example(self, own: str) -> str:
        return "DM79"

    def codes_for(self, county: County) -> list[str]:
        return []

    def area_at(self, whereabouts: Whereabouts) -> str:
        return whereabouts.grid

    def fix_confirms_area(self, whereabouts: Whereabouts) -> bool:
        return whereabouts.in_grid

    def next_area(self, whereabouts: Whereabouts) -> NextArea | None:
        if not whereabouts.next_grid:
            return None
        grid, metres = whereabouts.next_grid
        return NextArea(grid, "", metres)

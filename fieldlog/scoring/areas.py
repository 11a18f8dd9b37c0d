"""How each county or grid stands, for the maps."""

from collections.abc import Iterable, Mapping
from typing import Literal

from fieldlog.scoring.places import Places
from fieldlog.scoring.score import LocationScore, Row

Standing = Literal["activated", "short", "worked"]
MARKS: dict[str, str] = {"activated": "*", "short": "!", "worked": "+"}  # so that colour is not the only sign


def standings(
    places: Places, rows: Iterable[Row], locations: Mapping[str, LocationScore]
) -> dict[str, Standing]:
    """By code. Operating from a place says more than having worked it."""
    found: dict[str, Standing] = {
        places.area_of(row.qso.received.location): "worked" for row in rows if row.elsewhere or not row.reason
    }
    for code, place in locations.items():
        found[code] = "short" if place.short_by else "activated"
    return {code: standing for code, standing in found.items() if places.can_be_activated(code)}

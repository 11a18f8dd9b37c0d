"""How each county or grid stands, for the maps."""

from collections.abc import Iterable
from typing import Literal

from fieldlog.scoring.places import Places
from fieldlog.scoring.score import Row, Score

Standing = Literal["activated", "short", "worked"]
MARKS: dict[str, str] = {"activated": "*", "short": "!", "worked": "+"}  # so that colour is not the only sign


def standings(places: Places, rows: Iterable[Row], score: Score) -> dict[str, Standing]:
    """By code. Operating from a place says more than having worked it."""
    found: dict[str, Standing] = {
        places.area_of(row.qso.received.location): "worked" for row in rows if not row.reason
    }
    for code, place in score.locations.items():
        found[code] = "short" if place.short_by else "activated"
    return {code: standing for code, standing in found.items() if places.can_be_activated(code)}

"""A position from a receiver."""

from dataclasses import dataclass
from datetime import datetime


@dataclass(frozen=True, slots=True)
class Fix:
    lat: float
    lon: float
    time: datetime | None = None
    speed: float | None = None  # metres a second
    heading: float | None = None  # degrees from true north
    error_m: float | None = None
    three_d: bool = True

    @property
    def plausible(self) -> bool:
        """Receivers with no fix report 0, 0 or the North Pole."""
        return abs(self.lat) < 90 and abs(self.lon) <= 180 and (self.lat, self.lon) != (0, 0)


@dataclass(frozen=True, slots=True)
class TrackPoint:
    time: datetime
    lat: float
    lon: float

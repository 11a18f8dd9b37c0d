"""All that one fix says about where the car is. It needs no geometry to read."""

from dataclasses import dataclass

from fieldlog.geo.counties import County
from fieldlog.model.fix import Fix


@dataclass(frozen=True, slots=True)
class Whereabouts:
    fix: Fix
    county: County | None  # settled: it changes only past the margin
    grid: str  # settled, four characters
    exact_grid: str  # six characters, with no margin
    in_county: bool  # this very fix is in the settled county
    approximate: bool
    stopped: bool
    speed: float  # metres a second, smoothed
    heading: float | None
    line_error_m: float  # of the boundaries
    nearby: tuple[tuple[County, float], ...]  # while stopped: counties and metres, the car's own at 0
    next_county: tuple[County, float] | None
    next_grid: tuple[str, float] | None
    by_route: bool

    @property
    def in_grid(self) -> bool:
        return self.exact_grid[:4] == self.grid

    @property
    def agreed(self) -> bool:
        return self.in_county and self.in_grid

    @property
    def error_m(self) -> float:
        """How wrong a distance to a county line may be."""
        receiver = min(self.fix.error_m or 10, 50)
        return float((self.line_error_m**2 + receiver**2) ** 0.5)

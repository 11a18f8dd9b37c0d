"""Who is entering, and in what category: the header of a log."""

from dataclasses import dataclass
from datetime import datetime

POWERS = ("qrp", "low", "high")
OPERATOR_CATEGORIES = ("single", "multi-single", "multi-multi", "checklog")
MODE_CATEGORIES = ("mixed", "cw", "phone", "digital", "fm")


@dataclass(frozen=True, slots=True)
class Claim:
    """A bonus that only the operator can vouch for."""

    bonus: str
    time: datetime


@dataclass(frozen=True, slots=True)
class ContestEntry:
    contest: str
    call: str
    station: str = "fixed"
    power: str = ""  # empty when not stated
    watts: int = 0
    category: str = "single"
    mode: str = ""  # empty: whatever the QSOs show
    assisted: bool = False
    name: str = ""  # as sent on the air
    location: str = ""  # where the log starts
    section: str = ""  # the header's LOCATION, where that is not the exchange
    operators: str = ""
    full_name: str = ""
    address: str = ""
    email: str = ""
    club: str = ""
    soapbox: str = ""
    affiliations: tuple[str, ...] = ()
    awards: tuple[str, ...] = ()
    colleges: tuple[str, ...] = ()
    claims: tuple[Claim, ...] = ()
    start: datetime | None = None  # overrides the rule file's date
    bands: tuple[str, ...] = ()  # those that the station carries; empty when not stated
    band_watts: tuple[tuple[str, int], ...] = ()  # the bands whose power is not `watts`
    band_category: str = ""  # as Cabrillo has it; empty for all bands
    home_county: str = ""  # where the operator lives, for a bonus that leaves it out
    spots_read: datetime | None = None  # when they were first shown: in the contest, if they were then
    also: tuple[str, ...] = ()  # the other contests that this log is an entry in

    def watts_on(self, band: str) -> int:
        return dict(self.band_watts).get(band, self.watts)

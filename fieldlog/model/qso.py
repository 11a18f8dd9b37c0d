"""The facts of one contact. Points and dupes are derived from them elsewhere."""

import os
import re
from dataclasses import dataclass, field, replace
from datetime import datetime
from itertools import count
from time import time_ns

from fieldlog.model.mode import Mode

# A note that begins with one of these flags its QSO.
LEFT_OVER = "left over: "  # its exchange had words too many
UNCONFIRMED = "check: "
HEARD_ONLY, INCOMPLETE = "heard only", "incomplete"  # why one was excluded that is no contact at all
# ADIF's names for the paths that are not from one radio to the other.
RELAYS = {"RPT": "a repeater", "ECH": "EchoLink", "IRL": "IRLP", "INTERNET": "the Internet"}
BY_HAND = "by hand"  # it ends the name of a radio that had no CAT

_LINE_SEPARATOR = re.compile("[/+,]")
_COUNT = count(time_ns() // 1000)  # begun by the clock only so that a later run's are higher


def split_locations(text: str) -> list[str]:
    """The counties of `SLUI/MONT`, each once."""
    return list(dict.fromkeys(part for part in _LINE_SEPARATOR.split(text) if part))


def new_id() -> str:
    """Each sorts after the last, so the QSOs of one second, or of a paper log's minute, keep their order."""
    return f"{next(_COUNT):014x}{os.urandom(5).hex()}"


@dataclass(frozen=True, slots=True)
class Exchange:
    rst: str = ""
    serial: str = ""
    name: str = ""
    location: str = ""  # county, state, province, DX or grid; a county line is joined with /

    def get(self, part: str) -> str:
        value: str = getattr(self, part)
        return value


@dataclass(frozen=True, slots=True)
class Qso:
    """A county-line contact is one Qso, so it is saved, edited and deleted whole."""

    time: datetime
    band: str  # a key of BANDS; empty outside them
    hz: int  # 0 when only the band is known
    mode: Mode
    call: str
    sent: Exchange
    received: Exchange
    id: str = field(default_factory=new_id)
    time_source: str = "system"  # system, gps, typed, file or wsjtx
    lat: float | None = None
    lon: float | None = None
    operator: str = ""
    satellite: bool = False
    note: str = ""
    excluded: bool = False  # not claimed: X-QSO in Cabrillo
    why_excluded: str = ""  # as the file that it came from said
    origin: str = ""  # the file and line that it was imported from
    source: str = ""  # checksums of that file's whole path, and of its first version if it is a later one
    fault: str = ""  # why that line could not be read; its text is then the note
    position: str = ""  # the name of the operating position
    radio: str = ""
    fips: str = ""  # of the county that it was made from; a line's are joined with /
    grid: str = ""  # that it was made from, whatever was sent
    # Its start and end are counted from `time`, so that they move with it.
    seconds_before: int = 0
    seconds_after: int = 0
    adif_mode: str = ""  # where that is more exact than `mode`
    adif_submode: str = ""
    propagation: str = ""  # ADIF's PROP_MODE
    satellite_name: str = ""
    conflict: str = ""  # what two edits that were made apart disagree on; worked out, and never stored

    @property
    def is_live(self) -> bool:
        """Logged here as it was made, and not copied from paper or a file."""
        return self.time_source in ("system", "gps", "wsjtx") and not self.origin

    @property
    def mode_name(self) -> str:
        """As exact as is known."""
        return self.adif_submode or self.adif_mode or self.mode.value

    @property
    def is_flagged(self) -> bool:
        return self.note.startswith((LEFT_OVER, UNCONFIRMED))

    def rows(self) -> list["Qso"]:
        """One row for each sent and received county."""
        sent, received = self.sent.location, self.received.location
        if "/" not in sent and "/" not in received:
            return [self]
        return [
            replace(
                self,
                sent=replace(self.sent, location=mine),
                received=replace(self.received, location=theirs),
            )
            for mine in split_locations(sent) or [""]
            for theirs in split_locations(received) or [""]
        ]

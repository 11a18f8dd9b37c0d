"""What a QSO is logged with, besides what is typed."""

from dataclasses import dataclass

from fieldlog.model.entry import ContestEntry
from fieldlog.model.qso import Exchange
from fieldlog.scoring.rules import Rules
from fieldlog.station.equipment import Devices
from fieldlog.station.location.sent_location import Position, SentLocation
from fieldlog.station.radio.radio import Radio
from fieldlog.station.radio.tuning import Tuning


@dataclass(frozen=True, slots=True)
class Ours:
    """This station's side of a QSO."""

    position: Position
    tuning: Tuning
    serial: str

    def exchange(self, rules: Rules, name: str) -> Exchange:
        parts = {
            "rst": self.tuning.mode.report,
            "serial": self.serial,
            "name": name,
            "location": self.position.location,
        }
        return Exchange(**{part: parts[part] for part in rules.exchange})


@dataclass(frozen=True, slots=True)
class LiveContext:
    location: SentLocation
    radio: Radio
    operator: str
    satellite: str | None  # blank for one that has not been named


class QsoContext:
    """A paper log has a location, band and operator of its own. The live ones carry on behind it."""

    def __init__(self, live: LiveContext) -> None:
        self.location, self.radio = live.location, live.radio
        self.operator, self.satellite = live.operator, live.satellite
        self._behind_paper: LiveContext | None = None

    @property
    def on_paper(self) -> bool:
        return bool(self._behind_paper)

    @property
    def live(self) -> LiveContext:
        return self._behind_paper or LiveContext(self.location, self.radio, self.operator, self.satellite)

    def begin_paper(self, rules: Rules, entry: ContestEntry) -> None:
        self.end_paper()
        live = self._behind_paper = self.live
        self.location = SentLocation(rules, entry, {"code": live.location.code, "by_hand": True})
        self.radio = Radio(rules, Devices(), live.radio.state() | {"radio": "", "left": []})

    def end_paper(self) -> None:
        live, self._behind_paper = self.live, None
        self.location, self.radio = live.location, live.radio
        self.operator, self.satellite = live.operator, live.satellite

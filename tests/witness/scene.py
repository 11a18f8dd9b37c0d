"""The contests, the stations in them, and the road."""

import string
from dataclasses import dataclass

from fieldlog.scoring.dxcc import entity_of
from tests.support.gps import DM78_DM79, PUEBLO_EL_PASO, SIERRA_LASSEN, north

STATES = ("MA", "GA", "WA", "TX", "IL", "NY", "OH", "FL", "AZ", "MN", "NE", "TN", "AL", "OK")
GRIDS = ("DM78", "DM79", "DN70", "DM68", "DM89", "DN80")
NAMES = ("LEE", "BOB", "ANN", "JIM", "SUE", "TOM", "EVE", "HANK", "JO")
HF = {"20m": (14_040_000, 14_250_000), "40m": (7_040_000, 7_250_000), "15m": (21_040_000, 21_350_000)}
VHF = {"6m": (50_090_000, 50_130_000), "2m": (144_090_000, 144_200_000), "70cm": (432_090_000, 432_100_000)}
# All that a rover carries. Its rig lacks one of them, and drives a transverter for the highest.
VHF_BANDS = {band: hz for band, (_, hz) in VHF.items()} | {"1.25m": 223_500_000, "23cm": 1_296_120_000}
BY_HAND, TRANSVERTER_HZ = "1.25m", 1_152_000_000


@dataclass(frozen=True)
class Contest:
    rules: str
    station: str
    start: str
    parts: tuple  # of the exchange, without the report
    bands: dict  # to the frequencies for CW and phone
    theirs: tuple  # the locations that other stations give
    line: tuple  # a point on a line that runs east and west
    sides: tuple  # south of it, and north


CONTESTS = {
    "county party": Contest(
        "coqp-2026", "mobile", "2026-09-12 14:00", ("location",), HF, STATES, PUEBLO_EL_PASO, ("PUE", "ELP")
    ),
    "party with names": Contest(
        "coqp-2015",
        "mobile",
        "2026-09-05 13:00",
        ("name", "location"),
        HF,
        STATES,
        PUEBLO_EL_PASO,
        ("PUE", "ELP"),
    ),
    "serial contest": Contest(
        "cqp-2026",
        "mobile",
        "2026-10-03 16:00",
        ("serial", "location"),
        HF,
        STATES,
        SIERRA_LASSEN,
        ("SIER", "LASS"),
    ),
    "VHF rover": Contest(
        "arrl-vhf-sep", "rover", "2026-09-12 18:00", ("location",), VHF, GRIDS, DM78_DM79, ("DM78", "DM79")
    ),
}


class Stations:
    """About a third of those who call have called before, so the program remembers their exchange."""

    def __init__(self, contest, chance):
        self._contest, self._chance = contest, chance
        self._known, self._heard_at, self._last = {}, {}, []

    def next(self, now, twin_of=""):
        """A twin is one letter off. Any other is nothing like the last two, but perhaps for its prefix."""
        chance = self._chance
        while True:
            if twin_of:
                call = self.miscopied(twin_of)
            elif self._known and chance.random() < 0.35:
                call = chance.choice(list(self._known))
            else:
                suffix = "".join(chance.choices(string.ascii_uppercase, k=chance.choice([2, 3, 3])))
                call = (
                    f"{chance.choice(['K', 'K', 'W', 'N', 'KB', 'WA', 'AD'])}{chance.randrange(10)}{suffix}"
                )
            unlike = twin_of or not any(set(_tail(call)) & set(_tail(other)) for other in self._last)
            if unlike and _is_at_home(call) and now - self._heard_at.get(call, -999) > 600:
                break
        self._last, self._heard_at[call] = [*self._last[-1:], call], now
        facts = self._known.setdefault(
            call, {"name": chance.choice(NAMES), "location": chance.choice(self._contest.theirs)}
        )
        facts = facts | {"serial": str(chance.randint(1, chance.choice([60, 700, 1500])))}
        return call, {part: facts[part] for part in self._contest.parts}

    def miscopied(self, call):
        others = (call[:-1] + letter for letter in string.ascii_uppercase if letter != call[-1])
        return self._chance.choice(list(filter(_is_at_home, others)))


def _is_at_home(call):
    """A few ordinary calls are listed as being in Guam and the like, where any location is taken."""
    return entity_of(call).is_w_or_ve


def _tail(call):
    return call.lstrip(string.ascii_uppercase)


class Car:
    """It goes back and forth over the line. Its receiver dies now and then, and tells a lie now and then."""

    def __init__(self, contest, chance):
        self._contest, self._chance = contest, chance
        self._metres, self._speed, self._turn_at, self._parked_until = -900.0, 25.0, 2000, 0
        self._dead_until = self._lied_at = self.crossings = self.lies = self.deaths = 0
        self.seconds = 0
        self._supposed = {self.location}
        self.last_in = dict.fromkeys(contest.sides, -999) | {self.location: 0}  # as far as anyone could know

    @property
    def location(self):
        return self._contest.sides[self._metres > 0]

    @property
    def gps_is_dead(self):
        return self.seconds < self._dead_until

    def set_by_hand(self):
        self._supposed, self.last_in[self.location] = {self.location}, self.seconds

    def second(self):
        """What the receiver reports for it."""
        chance, was = self._chance, self.location
        self.seconds += 1
        parked = self.seconds < self._parked_until
        self._metres += 0 if parked else self._speed
        if abs(self._metres) > self._turn_at and self._metres * self._speed > 0:
            self._speed = chance.uniform(18, 32) * (-1 if self._speed > 0 else 1)
            self._turn_at = chance.randint(600, 2500)
            self._parked_until = self.seconds + chance.choice([0, 60, 400])
        self.crossings += self.location != was
        if not self.gps_is_dead and chance.random() < 1 / 2500:
            self._dead_until, self.deaths = self.seconds + chance.randint(10, 600), self.deaths + 1
        if not self.gps_is_dead:
            # There is a margin at a line, and it takes a few fixes to be sure.
            sure = abs(self._metres) > 200 and self.seconds > self._dead_until + 5
            self._supposed = {self.location} if sure else {self.location, *self._supposed}
        self.last_in |= dict.fromkeys(self._supposed, self.seconds)
        if self.gps_is_dead:
            return None
        lat, lon = north(self._metres, self._contest.line)
        report = lat, lon, 0 if parked else abs(self._speed), 0
        if self.seconds > self._lied_at + 5 and chance.random() < 1 / 150:
            self._lied_at, self.lies = self.seconds, self.lies + 1
            lies = [(lat + 1.1, lon - 1.5, 30, 0), (lat, lon, report[2], 150_000_000), (0, 0, 0, 0)]
            return chance.choice(lies)
        return report

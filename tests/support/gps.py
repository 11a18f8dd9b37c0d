"""A receiver that speaks NMEA on a pty."""

import time
from datetime import UTC, datetime, timedelta
from functools import reduce
from math import cos, radians
from pathlib import Path

from tests.support.ports import FakeDevice

EL_PASO = (38.8339, -104.8214)  # Colorado Springs
TELLER = (38.9939, -105.0569)  # Woodland Park
PARK = (39.0217, -105.7958)  # Hartsel
# Points on lines that run east and west, from the Census boundaries.
PUEBLO_EL_PASO = (38.52012, -104.6)
WELD_WYOMING = (41.00181, -104.5)
SIERRA_LASSEN = (39.70877, -120.05)
DM78_DM79 = (39.0, -104.6)
EL_PASO_TELLER = (38.95, -105.02765)  # this line runs north and south


def north(metres, of=PUEBLO_EL_PASO):
    return of[0] + metres / 111_100, of[1]


def west(metres, of):
    return of[0], of[1] - metres / 111_100 / cos(radians(of[0]))


def sentence(body):
    return f"${body}*{reduce(lambda check, c: check ^ ord(c), body, 0):02X}\r\n".encode()


def nmea(lat, lon, moment, valid=True, knots=40.0):
    def angle(value, digits, signs):
        return f"{int(abs(value)):0{digits}}{abs(value) % 1 * 60:08.5f},{signs[value < 0]}"

    place, clock = f"{angle(lat, 2, 'NS')},{angle(lon, 3, 'EW')}", f"{moment:%H%M%S.%f}"[:9]
    rmc = f"GPRMC,{clock},{'A' if valid else 'V'},{place},{knots},300.0,{moment:%d%m%y},,,"
    rmc += "A" if valid else "N"
    return sentence(rmc) + sentence(f"GPGGA,{clock},{place},{int(valid)},08,1.0,2000.0,M,-21.0,M,,")


class FakeReceiver(FakeDevice):
    def __init__(self, position=EL_PASO, name="gps", period=0.2):
        super().__init__(name)
        self.position, self.valid, self.clock_error = position, True, timedelta()
        self.fixes, self._period, self._due = 0, period, 0.0

    def idle(self):
        if self.position and time.monotonic() >= self._due:
            self._due = time.monotonic() + self._period
            self.say(nmea(*self.position, datetime.now(UTC) + self.clock_error, self.valid))
            self.fixes += 1


def gpx(points, kind="trkpt"):
    lines = "".join(f'<{kind} lat="{lat}" lon="{lon}"/>\n' for lat, lon in points)
    holder = "trk" if kind == "trkpt" else "rte"
    path = Path("drive.gpx").absolute()
    path.write_text(f'<?xml version="1.0"?>\n<gpx version="1.1"><{holder}>\n{lines}</{holder}></gpx>\n')
    return path

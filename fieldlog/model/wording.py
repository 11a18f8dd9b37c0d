"""Distances and spans of time, as a driver would say them."""

from datetime import timedelta

from fieldlog.model.text import counted

_MILE, _FOOT = 1609.344, 0.3048
UNIT_METRES = {"miles": _MILE, "km": 1000}


def distance(metres: float, units: str) -> str:
    if units == "km":
        return f"{metres:.0f} m" if metres < 300 else f"{metres / 1000:.{int(metres < 99_950)}f} km"
    return f"{metres / _FOOT:.0f} ft" if metres < 300 else f"{metres / _MILE:.{int(metres < 160_850)}f} mi"


def span(length: timedelta) -> str:
    seconds = abs(length.total_seconds())
    for unit, size in (("day", 86400), ("hour", 3600), ("minute", 60)):
        if seconds >= (1 if unit == "minute" else 2) * size:
            return counted(round(seconds / size), unit)
    return counted(round(seconds), "second")


def hours(minutes: float) -> str:
    return f"{int(minutes) // 60}:{int(minutes) % 60:02}"

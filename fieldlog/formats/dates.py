"""Dates and times as people and spreadsheets spell them."""

import re
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache

_MONTHS = ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"]
_CLOCK = r"([0-9]{1,2})[:.H]([0-9]{2})(?:[:.]([0-9]{2})(?:[.,][0-9]+)?)? ?([AP])?\.?M?\.?"
_ZONE = r" ?(?:Z|UTC|GMT)? ?(?:([-+])([0-9]{2}):?([0-9]{2})?)?"
_TIME = re.compile(f"(?:{_CLOCK}|([0-9]{{1,6}})){_ZONE}")
_TRAILING_TIME = re.compile(r"(.{6,}?)(?:T|,? +)([0-9]{1,2}:[0-9]{2}.*|[0-9]{4}(?:[0-9]{2})? ?(?:Z|UTC)?)")
SPREADSHEET_EPOCH = date(1899, 12, 30)


def split_date(text: str) -> tuple[str, str]:
    """A cell's date, and its time if it has one."""
    text = text[:60].strip().upper()
    if serial := re.fullmatch(r"([0-9]{5})([.,][0-9]+)", text):
        return serial[1], "0" + serial[2]
    match = _TRAILING_TIME.fullmatch(text)
    return (match[1], match[2]) if match and readings(match[1]) else (text, "")


@lru_cache(maxsize=4096)
def readings(text: str) -> dict[str, date]:
    """What a date could mean, under `month first` and `day first`; both, where the order is plain."""
    parts = re.findall("[0-9]+|[A-Z]{3,}", text[:40].upper())
    numbers = [part for part in parts if part.isdigit()]
    month = next((_MONTHS.index(p[:3]) + 1 for p in parts if p[:3] in _MONTHS), None)
    if len(parts) == 1 and len(numbers) == 1 and len(numbers[0]) == 5:
        return _either_way(SPREADSHEET_EPOCH + timedelta(days=int(numbers[0])))
    if len(numbers) == 1 and len(numbers[0]) == 8:
        numbers = [numbers[0][:4], numbers[0][4:6], numbers[0][6:]]
    if month and len(numbers) == 2:
        day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
        return _either_way(_date(year, str(month), day))
    if month or len(numbers) != 3:
        return {}
    if len(numbers[0]) == 4:
        return _either_way(_date(*numbers))
    first, second, year = numbers
    orders = {"month first": _date(year, first, second), "day first": _date(year, second, first)}
    if "." in text and orders["day first"]:  # nobody writes the month first with full stops
        return _either_way(orders["day first"])
    return {order: day for order, day in orders.items() if day}


def _either_way(day: date | None) -> dict[str, date]:
    return {"month first": day, "day first": day} if day and 1950 <= day.year < 2200 else {}


def _date(year: str, month: str, day: str) -> date | None:
    try:
        found = date(int(year) + (2000 if len(year) == 2 else 0), int(month), int(day))
    except (ValueError, OverflowError):
        return None
    return found if 1950 <= found.year < 2200 else None


def time_of_day(text: str) -> timedelta | None:
    """From midnight UTC. A spreadsheet drops leading zeros, so 5 is five past midnight."""
    text = text[:40].strip().upper()
    if re.fullmatch(r"0[.,][0-9]{3,}|0[.,][0-9]", text):
        return timedelta(seconds=round(float(text.replace(",", ".")) * 86400))
    match = _TIME.fullmatch(text)
    if not match:
        return None
    hour, minute, second, half, packed, sign, zone_hours, zone_minutes = match.groups("")
    if packed:
        packed = packed.zfill(4 if len(packed) <= 4 else 6)
        hour, minute, second = packed[:2], packed[2:4], packed[4:]
    if int(hour) > (12 if half else 23) or int(minute) > 59 or int(second or 0) > 59:
        return None
    hours = (int(hour) % 12 + (12 if half == "P" else 0)) if half else int(hour)
    offset = timedelta(hours=int(zone_hours or 0), minutes=int(zone_minutes or 0)) * (
        -1 if sign == "-" else 1
    )
    return timedelta(hours=hours, minutes=int(minute), seconds=int(second or 0)) - offset


def moment(day: date, since_midnight: timedelta) -> datetime:
    return datetime(day.year, day.month, day.day, tzinfo=UTC) + since_midnight


def parse_moment(text: str, day: date | None = None) -> datetime | None:
    """A typed date and time; or only a time, on the given day."""
    if day and (alone := time_of_day(text)) is not None:
        return moment(day, alone)
    written, clock = split_date(text)
    days, since_midnight = set(readings(written).values()), time_of_day(clock)
    return moment(days.pop(), since_midnight) if len(days) == 1 and since_midnight is not None else None


def is_past_midnight(went_back: timedelta) -> bool:
    """A paper log runs forward, so a much earlier time is on the next day."""
    return went_back > timedelta(hours=6)

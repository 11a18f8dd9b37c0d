"""ADIF 3, with the place of each QSO for Logbook of the World."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property
from typing import TYPE_CHECKING

from fieldlog import __version__
from fieldlog.formats.header import header_tags
from fieldlog.geo.counties import County, Region
from fieldlog.geo.grid import grid_at
from fieldlog.model.adif_modes import NO_KNOWN_KIND, usual_names
from fieldlog.model.band import MHZ, unused_band_at
from fieldlog.model.late_imports import LATE_IMPORTS
from fieldlog.model.qso import HEARD_ONLY, INCOMPLETE, Exchange, Qso
from fieldlog.model.text import plain_ascii
from fieldlog.scoring.joint import in_its_own_codes
from fieldlog.scoring.places import Places
from fieldlog.scoring.regions import PARTS_OF_PROVINCES, PROVINCES, STATES
from fieldlog.scoring.score import Row
from fieldlog.scoring.scorer import Scorer
from fieldlog.scoring.sections import region_of

if TYPE_CHECKING:
    from fieldlog.geo.atlas import Atlas

APP_PREFIX = "APP_FIELDLOG_"


@dataclass(frozen=True, slots=True)
class Site:
    """A station location, as Logbook of the World signs one."""

    county: County | None
    state: str
    grid: str


class Sites:
    def __init__(self, scorer: Scorer) -> None:
        self._places = scorer.rules.places
        self._call = scorer.entry.call

    @cached_property
    def _atlas(self) -> "Atlas":
        with LATE_IMPORTS:
            from fieldlog.geo.atlas import Atlas

        return Atlas()

    def of(self, qso: Qso) -> Site:
        """What was sent decides. The position only adds what the exchange leaves out."""
        sent = qso.sent.location
        county, state = _county_and_state(self._places, self._call, sent)
        grid = _grid(qso.grid)
        if qso.lat is not None and qso.lon is not None:
            grid = grid_at(qso.lat, qso.lon)
            found = None if county else self._atlas.county_at(qso.lat, qso.lon)
            if found and state in ("", found.county.state):
                county = found.county
        if self._places.grid_in(sent) and not grid.upper().startswith(sent):
            grid = _grid(sent)
        return Site(county, county.state if county else state, grid)


def write_adif(scorer: Scorer, rows: list[Row], sites: Sites) -> str:
    tags: dict[str, str] = {}
    for tag, value in header_tags(scorer, rows, scorer.score().total):
        tags[tag] = f"{tags.get(tag, '')} {value}".strip()
    del tags["CLAIMED-SCORE"], tags["CREATED-BY"]
    header = [
        ("ADIF_VER", "3.1.6"),
        ("PROGRAMID", "fieldlog"),
        ("PROGRAMVERSION", __version__),
        *((APP_PREFIX + tag.replace("-", "_"), value) for tag, value in tags.items()),
        *((f"{APP_PREFIX}UNREAD_{n}", row.qso.note) for n, row in enumerate(rows) if row.qso.fault),
    ]
    records = [" ".join(_fields(_record(scorer, r, sites))) + " <EOR>" for r in rows if not r.qso.fault]
    return "\r\n".join(["ADIF export from fieldlog", *_fields(header), "<EOH>", *records, ""])


def _fields(pairs: Iterable[tuple[str, str]]) -> list[str]:
    return [f"<{name}:{len(text)}>{text}" for name, value in pairs if (text := plain_ascii(value))]


def _record(scorer: Scorer, row: Row, sites: Sites) -> list[tuple[str, str]]:
    qso = row.qso
    rules, site, own = scorer.rules, sites.of(qso), in_its_own_codes(scorer.rules, qso)
    mode, submode = (qso.adif_mode, qso.adif_submode) if qso.adif_mode else usual_names(qso.mode)
    location, ended = qso.received.location, qso.time + timedelta(seconds=qso.seconds_after)
    place = rules.places.resolve(qso.call, location)
    county, state = _county_and_state(rules.places, qso.call, location)

    def words(exchange: Exchange) -> str:
        return " ".join(filter(None, (exchange.get(part) for part in rules.exchange if part != "rst")))

    return [
        ("CALL", qso.call),
        ("QSO_DATE", f"{qso.time:%Y%m%d}"),
        ("TIME_ON", f"{qso.time:%H%M%S}"),
        ("QSO_DATE_OFF", f"{ended:%Y%m%d}" if qso.seconds_after else ""),
        ("TIME_OFF", f"{ended:%H%M%S}" if qso.seconds_after else ""),
        ("BAND", qso.band or unused_band_at(qso.hz)),
        ("FREQ", f"{qso.hz / MHZ:.6f}" if qso.hz else ""),
        ("MODE", mode),
        ("SUBMODE", submode),
        (f"{APP_PREFIX}MODE", qso.mode if mode == NO_KNOWN_KIND else ""),
        ("STATION_CALLSIGN", rules.call_of(scorer.entry)),
        ("OPERATOR", qso.operator),
        ("CONTEST_ID", rules.adif.contest or rules.cabrillo.contest),
        ("RST_SENT", qso.sent.rst),
        ("RST_RCVD", qso.received.rst),
        ("STX", qso.sent.serial if qso.sent.serial.isdigit() else ""),
        ("SRX", qso.received.serial if qso.received.serial.isdigit() else ""),
        ("STX_STRING", words(own.sent)),
        ("SRX_STRING", words(own.received)),
        ("NAME", qso.received.name),
        ("DXCC", _entity_number(state)),
        ("STATE", state),
        ("CNTY", _county(county)),
        ("GRIDSQUARE", _grid(location) if place and place.kind == "grid" else ""),
        ("MY_NAME", qso.sent.name),
        ("MY_DXCC", _entity_number(site.state)),
        ("MY_STATE", site.state),
        ("MY_CNTY", _county(site.county)),
        ("MY_GRIDSQUARE", site.grid),
        ("MY_LAT", _degrees(qso.lat, "NS")),
        ("MY_LON", _degrees(qso.lon, "EW")),
        ("PROP_MODE", "SAT" if qso.satellite else qso.propagation),
        ("SAT_NAME", qso.satellite_name),
        ("SWL", "Y" if qso.why_excluded == HEARD_ONLY else ""),
        ("QSO_COMPLETE", "N" if qso.why_excluded == INCOMPLETE else ""),
        ("COMMENT", qso.note),
        (f"{APP_PREFIX}MY_QTH", qso.sent.location if rules.partners else ""),
        (f"{APP_PREFIX}QTH", location if rules.partners else ""),
        (f"{APP_PREFIX}EXCLUDED", "Y" if row.is_withheld else ""),
    ]


def _county_and_state(places: Places, call: str, location: str) -> tuple[County | None, str]:
    """A planning region is no county to a logbook."""
    if area := places.county_of(location):
        return None if isinstance(area.county, Region) else area.county, area.state
    place = places.resolve(call, location)
    state = region_of(place.code) if place and place.kind in ("state", "province", "section") else ""
    state = "NL" if state in PARTS_OF_PROVINCES else state
    return None, state if state in STATES or state in PROVINCES else ""


def _entity_number(state: str) -> str:
    """ADIF reads a state or county within its DXCC entity."""
    return {"AK": "6", "HI": "110"}.get(state) or (
        "291" if state in STATES else "1" if state in PROVINCES else ""
    )


def _county(county: County | None) -> str:
    return f"{county.state},{county.name}" if county else ""


def _grid(grid: str) -> str:
    return grid[:4].upper() + grid[4:].lower()


def _degrees(angle: float | None, signs: str) -> str:
    if angle is None:
        return ""
    whole, thousandths = divmod(round(abs(angle) * 60_000), 60_000)
    return f"{signs[angle < 0]}{whole:03} {thousandths / 1000:06.3f}"

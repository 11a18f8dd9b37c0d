"""ADIF 3, with the place of each QSO."""

from collections.abc import Callable, Iterable
from datetime import timedelta

from fieldlog import __version__
from fieldlog.formats.header import header_tags
from fieldlog.formats.sites import Site, site_named, usual_case
from fieldlog.geo.lotw_names import lotw_name
from fieldlog.model.adif_modes import NO_KNOWN_KIND, usual_names
from fieldlog.model.band import MHZ, unused_band_at
from fieldlog.model.qso import HEARD_ONLY, INCOMPLETE, Exchange, Qso
from fieldlog.model.text import plain_ascii
from fieldlog.scoring.joint import in_its_own_codes
from fieldlog.scoring.score import Row
from fieldlog.scoring.scorer import Scorer

APP_PREFIX = "APP_FIELDLOG_"


def write_adif(scorer: Scorer, rows: list[Row], site_of: Callable[[Qso], Site]) -> str:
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
    records = [
        " ".join(_fields(_record(scorer, r, site_of(r.qso)))) + " <EOR>" for r in rows if not r.qso.fault
    ]
    return "\r\n".join(["ADIF export from fieldlog", *_fields(header), "<EOH>", *records, ""])


def _fields(pairs: Iterable[tuple[str, str]]) -> list[str]:
    return [f"<{name}:{len(text)}>{text}" for name, value in pairs if (text := plain_ascii(value))]


def _record(scorer: Scorer, row: Row, site: Site) -> list[tuple[str, str]]:
    qso = row.qso
    rules, own = scorer.rules, in_its_own_codes(scorer.rules, qso)
    mode, submode = (qso.adif_mode, qso.adif_submode) if qso.adif_mode else usual_names(qso.mode)
    location, ended = qso.received.location, qso.time + timedelta(seconds=qso.seconds_after)
    place = rules.places.resolve(qso.call, location)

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
        *_place("", site_named(rules.places, qso.call, location)),
        ("GRIDSQUARE", usual_case(location) if place and place.kind == "grid" else ""),
        ("MY_NAME", qso.sent.name),
        *_place("MY_", site),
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


def _place(whose: str, site: Site) -> list[tuple[str, str]]:
    """ADIF reads a state or county within its DXCC entity."""
    county = f"{site.state},{lotw_name(site.county)}" if site.county else ""
    return [(f"{whose}DXCC", site.entity[0]), (f"{whose}STATE", site.state), (f"{whose}CNTY", county)]


def _degrees(angle: float | None, signs: str) -> str:
    if angle is None:
        return ""
    whole, thousandths = divmod(round(abs(angle) * 60_000), 60_000)
    return f"{signs[angle < 0]}{whole:03} {thousandths / 1000:06.3f}"

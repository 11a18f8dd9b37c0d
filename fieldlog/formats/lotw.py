"""ADIF that TQSL will sign for Logbook of the World: a file for each station location.

The limits here are those of TQSL 2.6.5, with version 11.20 of its config.xml.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from enum import Enum

from fieldlog.formats.adif_writer import write_adif
from fieldlog.formats.sites import Site, Sites
from fieldlog.geo.grid import grid_bounds
from fieldlog.geo.lotw_names import lotw_name
from fieldlog.model.adif_modes import NO_KNOWN_KIND, exact_mode
from fieldlog.model.callsign import resembles_call, split_call
from fieldlog.model.qso import HEARD_ONLY, INCOMPLETE, RELAYS, Qso
from fieldlog.model.satellite import LISTED_SATELLITES, is_satellite_name, satellite_name
from fieldlog.model.text import counted, file_name
from fieldlog.scoring.regions import PROVINCES, STATES
from fieldlog.scoring.score import Row
from fieldlog.scoring.scorer import Scorer

_PROPAGATION = {"", "AS", "AUE", "AUR", "BS", "ECH", "EME", "ES", "F2", "FAI", "ION", "IRL", "MS", "RS"}
_PROPAGATION |= {"SAT", "TEP", "TR"}
_UNLISTED_MODES = ("DYNAMIC", "FSK", "JT44", "MTONE")
_UNISSUED_PREFIX = re.compile("[0Q]|1[^AMS]")
_LONGEST_CALL, _LONGEST_SUBMODE = 20, 16
_EXAMPLES = 3
_NEAR_DEGREES = 0.01  # as from a county line
_SECOND = timedelta(seconds=1)


class _Remark(Enum):
    """Each is said once, of all the QSOs that it fits."""

    UNREAD = "Left out {qsos} that could not be read when imported; fill in the edit form."
    NO_CONTACT = "Left out {qsos} marked as heard only or incomplete ({calls}); LoTW is for two-way contacts."
    NO_CALL = "Left out {qsos} with a call that LoTW does not take ({calls}); correct it in the edit form."
    NO_BAND = "Left out {qsos} on no band that LoTW has ({calls}); correct the frequency in the edit form."
    RELAYED = "Left out {qsos} through a repeater or the Internet ({calls}); LoTW does not take those."
    NO_SATELLITE = (
        "Left out {qsos} by satellite with no name for it ({calls}); give the name in the edit form, "
        "and next time type SAT SO-50 on the entry line."
    )
    NEW_SATELLITE = (
        "Kept {qsos} by a satellite that TQSL 2.6.5 does not list ({calls}); if yours refuses the name, "
        "update TQSL or correct it in the edit form."
    )
    AS_DATA = "Wrote {qsos} with the mode DATA ({calls}), since TQSL does not list the exact one."
    NO_PROPAGATION = "Wrote {qsos} without the kind of propagation ({calls}), since TQSL does not list it."
    ELSEWHERE = "Wrote {qsos} with only the location that was sent ({calls}); the county is not in the grid."
    LATER = (
        "Wrote the further rows of {qsos} a second apart ({calls}); to TQSL, rows with one call, band, mode "
        "and time, as on a county line, are one contact."
    )


class LotwFiles:
    def __init__(self, scorer: Scorer, base: str) -> None:
        self._scorer, self._base, self._call = scorer, base, scorer.rules.call_of(scorer.entry)
        self._rows: dict[Site, list[Row]] = {}
        self._remarks: dict[_Remark, dict[str, Qso]] = {remark: {} for remark in _Remark}
        sites = Sites(scorer)
        written: dict[tuple[object, ...], datetime] = {}  # each with the next time to try
        for row in scorer.rows:
            qso = _with_its_satellite(row.qso)
            if obstacle := _obstacle(qso):
                self._remark(obstacle, qso)
                continue
            # A station location has one grid, and a car soon leaves a subsquare.
            site = sites.of(qso)
            site = self._possible(replace(site, grid=site.grid[:4]), qso)
            while (contact := (qso.call, qso.band, qso.time.replace(microsecond=0), qso.mode)) in written:
                self._remark(_Remark.LATER, qso)
                qso = replace(qso, time=written[contact])
                written[contact] += _SECOND
            written[contact] = qso.time + _SECOND
            self._rows.setdefault(site, []).append(replace(row, qso=self._mended(qso)))

    def files(self) -> Iterator[tuple[str, bytes]]:
        for site, rows in self._rows.items():
            yield self._name(site), self._content(site, rows)
        if not self._rows:
            yield f"{self._base}.adi", self._content(Site(), [])

    def advice(self) -> Iterator[str]:
        """What to enter in TQSL for each file, and whatever is not in them as it was logged."""
        if not self._rows:
            yield "There is no QSO for TQSL to sign."
        elif (home := split_call(self._call).home) != self._call:
            yield f"TQSL needs a certificate for {self._call}; one for {home} will not do."
        for remark, qsos in self._remarks.items():
            if qsos:
                calls = list(dict.fromkeys(_label(remark, qso) for qso in qsos.values()))
                examples = ", ".join(calls[:_EXAMPLES]) + (" and more" if calls[_EXAMPLES:] else "")
                yield remark.value.format(qsos=counted(len(qsos), "QSO"), calls=examples)
        for site in self._rows:
            yield f"Station location for {self._name(site)}: call {self._call}{_in_words(site)}."

    def _possible(self, site: Site, qso: Qso) -> Site:
        if not (site.county and site.grid):
            return site
        west, south, east, north = grid_bounds(site.grid)
        left, bottom, right, top = site.county.bounds
        if max(west - right, left - east, south - top, bottom - north) < _NEAR_DEGREES:
            return site
        self._remark(_Remark.ELSEWHERE, qso)
        return Site(grid=site.grid) if self._scorer.rules.is_vhf else replace(site, grid="")

    def _mended(self, qso: Qso) -> Qso:
        is_unlisted = qso.adif_mode in _UNLISTED_MODES or not exact_mode(qso.adif_mode)
        if qso.adif_mode and is_unlisted:
            self._remark(_Remark.AS_DATA, qso)
            qso = replace(qso, adif_mode=NO_KNOWN_KIND, adif_submode="")
        if qso.propagation not in _PROPAGATION:
            self._remark(_Remark.NO_PROPAGATION, qso)
            qso = replace(qso, propagation="")
        if qso.satellite and qso.satellite_name not in LISTED_SATELLITES:
            self._remark(_Remark.NEW_SATELLITE, qso)
        # TQSL would sign neither of these, but stumbles over a long one.
        return replace(
            qso,
            operator=qso.operator if len(qso.operator) <= _LONGEST_CALL else "",
            adif_submode=qso.adif_submode if len(qso.adif_submode) <= _LONGEST_SUBMODE else "",
        )

    def _remark(self, remark: _Remark, qso: Qso) -> None:
        self._remarks[remark][qso.id] = qso

    def _name(self, site: Site) -> str:
        place = " ".join((site.region, site.county.name if site.county else "", site.grid)).strip()
        return f"{self._base}-{file_name(place or 'unknown')}.adi"

    def _content(self, site: Site, rows: list[Row]) -> bytes:
        if site.region == "NL":  # TQSL calls it NF, and refuses ADIF's name for it
            site = replace(site, region="")
        return write_adif(self._scorer, rows, lambda _: site).encode("ascii")


def _with_its_satellite(qso: Qso) -> Qso:
    if qso.satellite or qso.satellite_name or qso.propagation == "SAT":
        return replace(qso, satellite=True, propagation="", satellite_name=satellite_name(qso.satellite_name))
    return qso


def _obstacle(qso: Qso) -> _Remark | None:
    if qso.fault:
        return _Remark.UNREAD
    if qso.why_excluded in (HEARD_ONLY, INCOMPLETE):
        return _Remark.NO_CONTACT
    if not resembles_call(qso.call) or _UNISSUED_PREFIX.match(qso.call) or len(qso.call) > _LONGEST_CALL:
        return _Remark.NO_CALL
    if not qso.band:
        return _Remark.NO_BAND
    if qso.propagation in RELAYS and qso.propagation not in _PROPAGATION:  # without it, it would seem direct
        return _Remark.RELAYED
    if qso.satellite and not is_satellite_name(qso.satellite_name):
        return _Remark.NO_SATELLITE
    return None


def _label(remark: _Remark, qso: Qso) -> str:
    return qso.satellite_name if remark is _Remark.NEW_SATELLITE else qso.call or "none"


def _in_words(site: Site) -> str:
    """In the order that TQSL asks, and only what it asks of that place."""
    parts = {"entity": site.entity[1], "grid": site.grid}
    if site.state in PROVINCES:
        parts["province"] = PROVINCES[site.state]
    elif site.state:
        parts["state"] = STATES[site.state]
        if site.state != "DC":
            parts["county"] = lotw_name(site.county) if site.county else ""
    known = "".join(f", {part} {value}" for part, value in parts.items() if value)
    unknown = " or ".join(part for part, value in parts.items() if not value)
    return known + (f"; the log does not give the {unknown}" if unknown else "")

"""An entry's year and category follow from its QSOs, so more QSOs can move them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import datetime

from fieldlog.model.entry import ContestEntry
from fieldlog.model.qso import Qso
from fieldlog.model.text import counted
from fieldlog.scoring.check_category import sites_sent_from
from fieldlog.scoring.period import Calendar, Window
from fieldlog.scoring.rules import Rules
from fieldlog.scoring.scorer import Scorer


def running_of(rules: Rules, entry: ContestEntry, qsos: Sequence[Qso]) -> list[Window]:
    """The one that they are scored in, or else the one that the entry names. A practice log has none."""
    found = _calendar(rules, entry).busiest_running(sorted(qso.time for qso in qsos if not qso.fault))
    return found or (rules.period.starting(entry.start).windows(entry.start.year) if entry.start else [])


def latest_running(rules: Rules, entry: ContestEntry, qsos: Sequence[Qso], now: datetime) -> list[Window]:
    """For a log that has none yet: of those that a file has QSOs in, that of the rules' year, or the last."""
    calendar = _calendar(rules, entry)
    seasons = (calendar.season_at(qso.time) for qso in qsos if not qso.fault)
    by_start = {running[0].start: running for running in seasons if running}
    own_year = rules.year if rules.id.endswith(str(rules.year)) else None
    best = max(by_start, key=lambda start: (start.year == own_year, start <= now, start), default=None)
    return by_start[best] if best else []


def from_other_years(running: list[Window], qsos: Sequence[Qso]) -> list[Qso]:
    years = {edge.year for window in running for edge in (window.start, window.end)}
    return [qso for qso in qsos if years and qso.time.year not in years and not qso.fault]


def by_year(qsos: Sequence[Qso]) -> str:
    counts = sorted(Counter(qso.time.year for qso in qsos).items())
    return ", ".join(f"{year} ({count:,})" for year, count in counts[-6:]) + (
        " and earlier" if counts[6:] else ""
    )


def changes_to_the_entry(
    rules: Rules, entry: ContestEntry, held: Sequence[Qso], more: Sequence[Qso], now: datetime
) -> Iterator[str]:
    both, calendar = [*held, *more], _calendar(rules, entry)
    was, running = running_of(rules, entry, held), running_of(rules, entry, both)
    if running != was and running and (held or running[0].start.year != now.year):
        outside = sum(calendar.season_at(qso.time) != running for qso in held if not qso.fault)
        cost = f", and {counted(outside, 'QSO')} that it had will not score" if outside else ""
        yield f"the log is an entry for {running[0].start.year}{cost}"

    def counting(qsos: Sequence[Qso]) -> list[Qso]:
        usable = (qso for qso in qsos if qso.mode in rules.modes and not (qso.fault or qso.excluded))
        return [qso for qso in usable if not running or calendar.season_at(qso.time) == running]

    before, after = counting(held), counting(both)
    kinds = {qso.mode.kind for qso in before}
    if not entry.mode and len(kinds) == 1 and any(qso.mode.kind not in kinds for qso in after):
        yield f"the entry's mode category goes from {min(kinds)} to mixed"
    if rules.station_for(entry.station).moves or len(sites_sent_from(rules, entry.call, before)) > 1:
        return
    if len(sites := sites_sent_from(rules, entry.call, after)) > 1:
        stays = f"the entry stays {entry.station} until its station is changed"
        yield f"the log sends {', '.join(sites[:6])}, but {stays}"


def _calendar(rules: Rules, entry: ContestEntry) -> Calendar:
    return Scorer(rules.contests[0], entry).calendar

"""A file's lines to one drive. Lines that meet are joined, and no road is invented between the rest."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from fieldlog.geo import recordings
from fieldlog.geo.earth import metres_between
from fieldlog.model.drive import Drive, Line
from fieldlog.model.errors import FieldlogError
from fieldlog.model.fix import Fix
from fieldlog.model.text import counted

MAX_ROUTE_M = 10_000_000
MAX_PIECES = 200
MEET_M = 500
_MOST_NAMED = 5


class _Run(NamedTuple):
    """Lines that follow one another in the file, each beginning where the last one ends."""

    number: int
    lines: list[Line]
    is_turned: bool = False

    @property
    def start(self) -> Fix:
        return self.lines[-1].fixes[-1] if self.is_turned else self.lines[0].fixes[0]

    @property
    def end(self) -> Fix:
        return self.lines[0].fixes[0] if self.is_turned else self.lines[-1].fixes[-1]

    @property
    def fixes(self) -> list[Fix]:
        return [fix for line in self.lines for fix in line.fixes][:: -1 if self.is_turned else 1]

    def turned(self) -> "_Run":
        return self._replace(is_turned=not self.is_turned)


def joined(lines: Sequence[Line]) -> Drive:
    if not (drive := _recorded(lines)):
        kept, notes = _without_alternatives(_runs(lines))
        drive = (_recorded(kept) if notes else None) or _planned(kept)
        drive = Drive(drive.parts, [*notes, *drive.notes])
    if sum(metres_between(a, b) for part in drive.parts for a, b in pairwise(part)) > MAX_ROUTE_M:
        raise FieldlogError(f"The route is over the limit of {MAX_ROUTE_M // 1000:,} km; split it by day.")
    return drive


def _without_alternatives(runs: Sequence[_Run]) -> tuple[list[Line], list[str]]:
    """Turned round, a copy or a plan B would be a drive home. A recorded one is kept, or the first."""
    kept: list[_Run] = []
    for run in sorted(runs, key=lambda each: not each.start.time):
        if not any(_has_the_same_ends(run, other) for other in kept):
            kept.append(run)
    numbers = {run.number for run in kept}
    dropped = [run for run in runs if run.number not in numbers]
    notes = [f"Left out, as another way between the same two ends: {_names(dropped)}."] if dropped else []
    return [line for run in runs if run.number in numbers for line in run.lines], notes


def _has_the_same_ends(one: _Run, other: _Run) -> bool:
    return max(metres_between(one.start, other.start), metres_between(one.end, other.end)) <= MEET_M


def _recorded(lines: Sequence[Line]) -> Drive | None:
    """In the order of its times, if they are a drive's."""
    starts = [next((fix.time for fix in line.fixes if fix.time), None) for line in lines]
    order = sorted((start, at) for at, start in enumerate(starts) if start)
    if len(order) < len(lines) or not recordings.could_be_driven([line.fixes for line in lines]):
        return None
    kept = [recordings.without_wild_fixes(lines[at].fixes) for _, at in order]
    if not recordings.runs_forward([fix for fixes in kept for fix in fixes]):
        return None
    pieces = _runs([Line("", piece) for fixes in kept for piece in recordings.split_at_losses(fixes)])
    wild = sum(len(line.fixes) for line in lines) - sum(map(len, kept))
    notes = [f"Left out {counted(wild, 'point')} that no car could have reached in the time."] if wild else []
    return Drive([piece.fixes for piece in pieces], notes)


def _planned(lines: Sequence[Line]) -> Drive:
    notes = []
    if any(fix.time for line in lines for fix in line.fixes):
        notes.append("The file's times cannot be those of one drive, and are ignored.")
        lines = [Line(line.name, [Fix(fix.lat, fix.lon) for fix in line.fixes]) for line in lines]
    chains = _chains(_runs(lines))
    placed = [each for chain in chains for each in chain]
    if any(a.number > b.number for a, b in pairwise(placed)):
        notes.append(f"The lines are taken in the order in which they meet: {_names(placed)}.")
    if turned := [each for each in placed if each.is_turned]:
        notes.append(f"Taken backwards, to meet the rest: {_names(turned)}.")
    return Drive([[fix for run in chain for fix in run.fixes] for chain in chains], notes)


def _names(runs: Sequence[_Run]) -> str:
    names = [line.name for run in runs for line in run.lines[:: -1 if run.is_turned else 1]]
    more = [f"and {len(names) - _MOST_NAMED} more"] if len(names) > _MOST_NAMED else []
    return ", ".join([*names[:_MOST_NAMED], *more])


def _runs(lines: Sequence[Line]) -> list[_Run]:
    runs: list[_Run] = []
    for line in lines:
        end, start = runs[-1].end if runs else None, line.fixes[0]
        if end and (metres_between(end, start) <= MEET_M or recordings.is_a_short_loss(end, start)):
            runs[-1].lines.append(line)
        elif len(runs) < MAX_PIECES:
            runs.append(_Run(len(runs), [line]))
        else:
            raise FieldlogError(
                f"The route is over the limit of {MAX_PIECES} separate lines; export only the drive."
            )
    return runs


def _chains(runs: Sequence[_Run]) -> list[list[_Run]]:
    """A planner's layers may be in any order, and drawn from either end."""
    left, chains = {run.number: run for run in runs}, []
    while left:
        chain = [left.pop(min(left))]
        while found := _next_link(chain, list(left.values())):
            link, goes_last = found
            chain.insert(len(chain) if goes_last else 0, link)
            del left[link.number]
        chains += _as_driven(min(chain, _backwards(chain), key=_unlikeliness))
    return chains


def _backwards(chain: Sequence[_Run]) -> list[_Run]:
    return [run.turned() for run in reversed(chain)]


def _as_driven(chain: list[_Run]) -> list[list[_Run]]:
    """Where as many lines leave one spot each way, they are two days out from home and not one drive."""
    turned = sum(len(run.lines) for run in chain if run.is_turned)
    if not chain[0].is_turned or 2 * turned != sum(len(run.lines) for run in chain):
        return [chain]
    days = (_backwards([*runs]) if back else [*runs] for back, runs in groupby(chain, lambda r: r.is_turned))
    return sorted(days, key=lambda day: day[0].number)


def _unlikeliness(chain: Sequence[_Run]) -> tuple[int, int]:
    """A drive goes the way that most of its lines were drawn, or else the way that the file lists them."""
    return sum(len(run.lines) for run in chain if run.is_turned), chain[0].number


def _next_link(chain: Sequence[_Run], left: Sequence[_Run]) -> tuple[_Run, bool] | None:
    """A line that meets the chain, and whether at its end. One that need not be turned comes first."""
    for choices in (left, [each.turned() for each in left]):
        for goes_last in (True, False):
            apart = [
                metres_between(*((chain[-1].end, each.start) if goes_last else (each.end, chain[0].start)))
                for each in choices
            ]
            if apart and min(apart) <= MEET_M:
                return choices[apart.index(min(apart))], goes_last
    return None

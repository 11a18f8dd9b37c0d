"""A QSO party as its rule sheet has it, and logs to score in it."""

import tempfile
from dataclasses import replace
from pathlib import Path

from fieldlog.formats.export import export, sponsors_formats
from fieldlog.formats.loading import load
from fieldlog.model.entry import Claim
from fieldlog.scoring.catalog import find_rules
from fieldlog.scoring.scorer import Scorer
from tests.support.logs import call_number, entry, qsos, utc


class Party:
    def __init__(self, contest, *times):
        """`times` are the start and the end of each window, in UTC."""
        self.contest, self.start = contest, times[0]
        self.windows = [(utc(a), utc(b)) for a, b in zip(times[::2], times[1::2], strict=True)]

    def scorer(self, lines, claims=(), **details):
        """Lines are as `tests.support.logs.qsos` takes them. `grid=DN91CE` says where the car was."""
        rules = find_rules(self.contest)

        def as_typed(exchange):
            return replace(exchange, location="/".join(rules.places.codes_in(exchange.location)))

        made = [
            replace(
                qso,
                sent=as_typed(qso.sent),
                received=as_typed(qso.received),
                grid=line.partition("grid=")[2][:6],
            )
            for qso, line in zip(qsos(self.contest, lines, self.start), lines, strict=True)
        ]
        claimed = tuple(Claim(bonus, utc(self.start)) for bonus in claims)
        return Scorer(rules, entry(self.contest, claims=claimed, **details), made)

    def score(self, lines, exports=True, **details):
        """The sponsor's files must score the same, unless the log holds what they cannot carry."""
        scorer = self.scorer(lines, **details)
        if exports:
            assert score_of_export(scorer) == scorer.score().total
        return scorer.score().total


def score_of_export(scorer):
    with tempfile.TemporaryDirectory() as folder:
        paths = export(scorer, sponsors_formats(scorer.rules), Path(folder))
        first, *more = (load(path, None, print) for path in paths if path.suffix != ".txt")
    assert first.rules.id == scorer.rules.id
    return (
        Scorer(first.rules, first.entry, [qso for each in (first, *more) for qso in each.qsos]).score().total
    )


def run(sent, count, received="MA", first=0, on="14040 CW"):
    """So many QSOs, each with another station."""
    return [f"{sent} {on} {call_number(first + n)} {received}" for n in range(count)]

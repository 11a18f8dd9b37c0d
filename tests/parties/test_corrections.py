"""A score that is kept up QSO by QSO, where order matters."""

from operator import attrgetter

import pytest

from fieldlog.scoring.catalog import find_rules
from fieldlog.scoring.rules import parse_rules
from fieldlog.scoring.scorer import Scorer
from tests.parties.test_every_party import SHEETS
from tests.support.logs import entry, qsos


def live(contest, lines, start=None, **details):
    made = qsos(contest, lines, start or SHEETS[contest].start)
    return Scorer(find_rules(contest), entry(contest, **details), made, attrgetter("id")), made


@pytest.mark.parametrize(
    ("contest", "lines"),
    [
        ("ilqp-2026", [f"ADAM 14040 CW {prefix}1AAA DX" for prefix in ("DL", "F", "G", "I", "JA", "LY")]),
        ("vtqp-2026", ["ADD 14080 RTTY K1AAA MA", "ADD 14074 FT8 K1AAA FN42", "ADD 14080 RTTY K1AAA NH"]),
    ],
)
def test_deleting_an_early_qso_asks_for_a_replay_where_later_ones_depend_on_it(contest, lines):
    scorer, made = live(contest, lines)
    scorer.remove(made[0])
    assert not scorer.is_exact


def test_deleting_the_only_cw_qso_makes_a_colorado_entry_digital():
    lines = ["ELP 14080 RTTY K1AAA MA", "ELP 14040 CW K1AAA MA"]
    scorer, made = live("coqp-2015", lines, "2015-09-05 14:00", power="high")
    scorer.remove(made[1])
    assert scorer.score().total == 2 * 2


def test_qsos_in_the_break_alone_are_practice():
    assert SHEETS["flqp-2026"].scorer(["DAD 14040 CW K1AAA MA @700"]).score().practice


def test_hours_may_run_past_midnight():
    text = find_rules("moqp-2026").source.replace("1400-2000", "2300-0100")
    lines = [
        f"CO 7040 CW K0AA{letter} ADR @{minute}"
        for letter, minute in zip("ABCD", (539, 540, 660, 661), strict=True)
    ]
    made = qsos("moqp-2026", lines, SHEETS["moqp-2026"].start)
    assert Scorer(parse_rules(text, "x", "x"), entry("x"), made).score().points == 4 * 2 + 2

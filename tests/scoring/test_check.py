from dataclasses import replace

import pytest

from fieldlog.scoring.check import check
from fieldlog.scoring.scorer import Scorer
from tests.support.logs import CALIFORNIA, COLORADO, ROVER, call_number, make_log, scorer

TWO_MODES = COLORADO[:3]

NAMED = {"full_name": "Pat", "email": "pat@example.org"}


def messages(scored):
    return "\n".join(f"{finding.severity}: {finding.message}" for finding in check(scored))


@pytest.mark.parametrize(
    ("contest", "lines", "details", "expected"),
    [
        (
            "coqp-2015",
            ["ELP 14040 CW K1AAA -"],
            {},
            "error: 2015-09-05 1300 20 CW K1AAA: no location was received",
        ),
        ("coqp-2015", ["- 14040 CW K1AAA MA"], {}, "K1AAA: no location was sent"),
        ("coqp-2015", ["MA 14040 CW K0AAA TLE"], {}, "unknown location TLE; perhaps TEL (Teller)"),
        ("coqp-2015", TWO_MODES, {"power": ""}, "error: The entry states no power category, so it scores x1"),
        (
            "coqp-2015",
            TWO_MODES,
            {"station": "mobile"},
            "error: A mobile entry needs QSOs from more than one county",
        ),
        ("coqp-2015", ["KS 14040 CW K0AAA ELP"], {"station": "mobile"}, "must be in Colorado"),
        ("coqp-2015", COLORADO, {"station": "fixed"}, "stays put, but this log sends ELP, TEL"),
        (
            "coqp-2015",
            COLORADO,
            {"station": "mobile"},
            "warning: ELP El Paso is 4 QSOs short of its 1,000 bonus",
        ),
        ("coqp-2015", COLORADO[:2], {"mode": "mixed"}, "error: The entry is mixed-mode but has only cw QSOs"),
        ("coqp-2015", TWO_MODES, {"mode": "cw"}, "cw only but has phone QSOs"),
        ("coqp-2026", COLORADO, {"station": "mobile", "power": "high"}, "High power is over the 100 W limit"),
        ("cqp-2026", CALIFORNIA, {"watts": 150}, "150 W is over the 100 W limit of low power"),
        (
            "cqp-2019",
            CALIFORNIA,
            {"station": "multi-county-expedition"},
            "error: SIER Sierra is 99 QSOs short",
        ),
        (
            "fm-sprint-2011",
            ROVER,
            {"station": "rover"},
            "error: The sponsor wants your name and postal address",
        ),
        (
            "arrl-vhf-sep",
            ["DM78 1296.1 FM K0AAA DM79"],
            {"station": "rover-limited"},
            "warning: A rover-limited",
        ),
        ("collegiate-2024", ["CO 14040 CW K1AAA MA"], {}, "No list of registered colleges"),
        ("coqp-2026", [], {}, "error: The log has no QSOs"),
    ],
)
def test_check_reports(contest, lines, details, expected):
    assert expected in messages(scorer(contest, lines, **details))


def test_a_clean_log_has_nothing_to_report_and_exits_0(cli):
    assert messages(scorer("cqp-2019", CALIFORNIA, watts=150, **NAMED)) == ""
    assert cli.json("check", make_log("coqp-2015", TWO_MODES, **NAMED)) == {
        "contest": "coqp-2015",
        "ok": True,
        "findings": [],
    }
    assert "1 error" in cli("check", "test.fieldlog", "--mode", "cw", code=1).stdout


def test_serial_gaps_and_repeats():
    whole = scorer("cqp-2026", CALIFORNIA)
    first, _, _, fourth, fifth = whole.qsos
    repeated = replace(fifth, sent=replace(fifth.sent, serial="4"))
    found = messages(Scorer(whole.rules, whole.entry, [first, fourth, repeated]))
    assert "skip 2-3" in found and "more than one station: 4" in found


def test_the_ten_minute_rule_runs_from_an_operators_first_qso():
    def found(category, minute):
        lines = ["LASS 14040 CW K1AAA MA op=K6A", "LASS 14040 CW K2AAA NY @8 op=K6A"]
        return messages(
            scorer(
                "cqp-2026", [*lines, f"LASS 7040 CW K2AAA NY @{minute} op=K6B"], category=category, **NAMED
            )
        )

    assert "K6B took over less than 10 minutes after K6A began" in found("multi-single", 9)
    assert found("multi-single", 10) == found("multi-multi", 9) == ""


def test_over_100_with_one_rover_warns_without_changing_the_score():
    lines = [f"DM78 146.58 FM K0AAA/R D{'MN'[n // 100]}{n % 100:02}" for n in range(101)]
    scored = scorer("arrl-vhf-sep", lines, station="rover")
    assert "warning: 101 QSOs with K0AAA/R" in messages(scored)
    assert scored.score().total == 101 * (101 + 1)


def test_over_24_hours_is_an_error_even_where_it_still_scores():
    lines = [f"LASS 14040 CW {call_number(n)} MA @{n * 10}" for n in range(150)]
    assert "24 h 50 min of operating is over the 24 h allowed" in messages(scorer("cqp-2019", lines))

"""Every expected figure here is worked out from the rules, in the test's own arithmetic."""

from dataclasses import replace
from datetime import timedelta

import pytest

from fieldlog.model.entry import Claim
from fieldlog.scoring.catalog import find_rules
from fieldlog.scoring.dxcc import entity_of
from fieldlog.scoring.scorer import Scorer
from tests.support.logs import CALIFORNIA, COLORADO, ROVER, call_number, scorer, utc


def total(*args, **details):
    return scorer(*args, **details).score().total


def reasons(*args, **details):
    return [row.reason for row in scorer(*args, **details).rows]


def many(sent, count, first=0, received="MA"):
    return [f"{sent} 14040 CW {call_number(n)} {received}" for n in range(first, first + count)]


@pytest.mark.parametrize(
    ("contest", "lines", "station", "expected"),
    [
        ("coqp-2015", COLORADO[:-1], "fixed", 572),
        ("coqp-2015", COLORADO[:-1], "school", 572),
        ("coqp-2015", COLORADO, "mobile", 640),
        ("coqp-2015", COLORADO, "portable", 576),
        ("coqp-2026", COLORADO, "mobile", 84),
        ("cqp-2019", CALIFORNIA, "expedition", 57),
        ("cqp-2023", CALIFORNIA, "expedition", 19 * 4),
        ("cqp-2026", CALIFORNIA, "expedition", 84),
        ("fm-sprint-2011", ROVER, "rover", 16),
        ("arrl-vhf-sep", ROVER, "rover", 30),
    ],
)
def test_the_worked_examples(contest, lines, station, expected):
    score = scorer(contest, lines, station=station).score()
    assert (score.total, score.practice) == (expected, False)


@pytest.mark.parametrize(
    ("station", "power", "factor"),
    [
        *(("fixed", "qrp", 3), ("fixed", "low", 2), ("fixed", "high", 1), ("fixed", "", 1)),
        *(("mobile", "qrp", 3), ("mobile", "high", 2), ("portable", "high", 2), ("mobile", "", 1)),
    ],
)
def test_colorado_2015_power(station, power, factor):
    assert total("coqp-2015", COLORADO[:1], station=station, power=power) == 2 * factor


@pytest.mark.parametrize(
    ("contest", "station", "needed", "bonus"),
    [
        ("coqp-2015", "mobile", 10, 1000),
        ("coqp-2015", "portable", 10, 1000),
        ("coqp-2026", "mobile", 15, 500),
    ],
)
def test_a_county_pays_only_for_enough_valid_qsos(contest, station, needed, bonus):
    short = many("ELP", needed - 1) + many("ELP", 1) + many("ELP", 1, 50, "XX")
    assert scorer(contest, short, station=station).score().bonus == 0
    enough = many("ELP", needed + 5) + many("TEL", needed) + many("KS", needed, received="ELP")
    assert scorer(contest, enough, station=station).score().bonus == 2 * bonus
    assert scorer(contest, enough, station="fixed").score().bonus == 0


def test_each_valid_qso_with_the_club_pays():
    lines = ["MA 14040 CW AF0S ELP", "MA 7040 CW AF0S/M ELP", "MA 7040 CW AF0S ELP", "MA 7040 CW WA0VTU TEL"]
    assert total("coqp-2015", lines, call="K1AAA") == 6 * 2 * 2 + 3 * 500


def test_outside_colorado_only_its_counties_count():
    lines = ["MA 14040 CW W0AAA ELP/TEL", "MA 14040 CW K2AAA NY", "MA 14040 CW W0BBB CO"]
    assert reasons("coqp-2015", lines) == ["", "", "neither station is in Colorado", "CO needs its county"]
    assert total("coqp-2015", lines) == 4 * 2 * 2
    assert total("coqp-2015", ["DL 14040 CW W0AAA ELP"], call="DL1AAA") == 2 * 2 * 1


@pytest.mark.parametrize(
    ("call", "sent", "points", "multiplier"),
    [
        ("ON4AAA", "ON", 4, "Belgium"),
        ("VE3AAA", "ON", 2, "ON"),
        ("OK1AAA", "OK", 4, "Czech Republic"),
        ("W5AAA", "OK", 2, "OK"),
        ("OH2AAA", "OH", 4, "Finland"),
        ("PA3AAA", "PA", 4, "Netherlands"),
        ("LA1AAA", "LA", 4, "Norway"),
        ("KL7AAA", "AK", 2, "AK"),
        ("KH6/K1AAA", "HI", 2, "HI"),
        ("KP4AAA", "KP4", 4, "Puerto Rico"),
        ("KP4AAA", "FL", 2, "FL"),
        ("K3AAA", "DC", 2, "DC"),
        ("K1AAA/MM", "R2", 4, "ITU Region 2"),
        ("G4AAA/AM", "R1", 4, "ITU Region 1"),
        ("IT9AAA", "I", 4, "Italy"),
    ],
)
def test_colorado_2015_dx(call, sent, points, multiplier):
    (row,) = scorer("coqp-2015", [f"ELP 14040 CW {call} {sent}"]).rows
    assert (row.points, [each.label for each in row.new_multipliers]) == (points, [multiplier])


@pytest.mark.parametrize(
    ("call", "country"),
    [
        *((call, "United States of America") for call in ("K1AAA/MON", "K0AAA/M", "K0AAA/R", "K1AAA/MM")),
        *((call, "United States of America") for call in ("W0ABC/CO", "KG4ABC", "KH6AAA/4", "DL1AAA/W0")),
        ("VK2AAA/QRP", "Australia"),
        ("KH6/K1AAA", "Hawaii"),
        ("K1AAA/KH6", "Hawaii"),
        ("KG4AB", "Guantanamo Bay"),
        ("F/K1AAA/P", "France"),
        ("VP2E/K1AA", "Anguilla"),
    ],
)
def test_the_country_of_a_call(call, country):
    assert entity_of(call).name == country


def test_one_station_however_it_signs_and_whichever_sideband():
    lines = [f"ELP 14040 CW W0AAA{suffix} ELP" for suffix in ("", "/M", "/P", "/QRP", "/ELP")]
    lines += ["ELP 14040 CW-R W0AAA ELP", "ELP 14250 USB W0AAA ELP", "ELP 14250 LSB W0AAA ELP"]
    lines += ["ELP 14250 AM W0AAA ELP", "ELP 14080 RTTY W0AAA ELP", "ELP 14074 FT8 W0AAA ELP"]
    assert [bool(reason) for reason in reasons("coqp-2015", lines)] == [0, 1, 1, 1, 1, 1, 0, 1, 1, 0, 1]


def test_a_move_by_either_side_makes_a_new_station_but_going_back_does_not():
    moves = [("ELP", "MON"), ("TEL", "MON"), ("TEL", "DOL"), ("ELP", "MON")]
    assert reasons("coqp-2026", [f"{a} 14040 CW K0AAA {b}" for a, b in moves]) == ["", "", "", "dupe"]


def test_an_invalid_qso_does_not_make_a_dupe_and_a_bad_county_is_kept():
    lines = ["MA 14040 CW K6AAA SLUI/XXXX", "MA 14040 CW K6BBB -", "MA 14040 CW K6BBB SLUI/MONT"]
    found = reasons("cqp-2026", lines)
    assert found == ["", "unknown location XXXX", "no location was received", "", ""]


@pytest.mark.parametrize(
    ("contest", "line"),
    [
        ("coqp-2015", "ELP 10110 CW K1AAA MA"),
        ("coqp-2026", "ELP 1820 CW K1AAA MA"),
        ("coqp-2026", "ELP 14080 RTTY K1AAA MA"),
        ("coqp-2015", "ELP 145.9 FM K1AAA MA sat"),
        ("coqp-2015", "- 14040 CW K1AAA MA"),
        ("coqp-2015", "ELP 14040 CW K1AAA MA/NH"),
        ("cqp-2026", "LASS 50.1 CW K1AAA MA"),
        ("collegiate-2024", "CO 5357 SSB K1AAA MA"),
        ("coqc-qrp-2011", "- 21040 CW VK3AAA -"),
        ("fm-sprint-2011", "DM78 146.52 FM K0AAA DM79"),
        ("fm-sprint-2011", "DM78 144.2 SSB K0AAA DM79"),
        ("arrl-vhf-sep", "DM78 144.2 SSB K0AAA 1234"),
        ("arrl-vhf-sep", "DM78 144.2 SSB K0AAA DM78/DM79"),
    ],
)
def test_what_the_rules_bar_scores_nothing(contest, line):
    score = scorer(contest, [line]).score()
    assert (score.total, score.invalid) == (0, score.rows)


def test_colorado_2026_has_128_multipliers_a_mode():
    places = find_rules("coqp-2026").places
    everywhere = [place.code for kind in ("county", "state", "province") for place in places.of_kind(kind)]
    lines = [f"ELP 14040 CW {call_number(n)} {code}" for n, code in enumerate(everywhere)]
    lines += ["ELP 14040 CW DL1AAA DX", "ELP 14040 CW G4AAA DX", "ELP 14250 SSB G4AAA DX"]
    assert scorer("coqp-2026", lines).score().multipliers == 128 + 1


@pytest.mark.parametrize(("contest", "canada"), [("cqp-2019", 8), ("cqp-2023", 13), ("cqp-2026", 13)])
def test_california_counts_canada_by_its_edition_and_58_at_most(contest, canada):
    provinces = ["AB", "BC", "MB", "NB", "NL", "NS", "NT", "NU", "ON", "PE", "QC", "SK", "YT"]
    lines = [f"LASS 14040 CW VE{call_number(n)[1:]} {code}" for n, code in enumerate(provinces)]
    assert scorer(contest, lines).score().multipliers == canada
    states = [place.code for place in find_rules(contest).places.of_kind("state")] + ["KERN"]
    lines += [f"LASS 14040 CW {call_number(n)} {code}" for n, code in enumerate(states)]
    assert scorer(contest, lines).score().multipliers == 58


def test_california_scores_each_county_alone_too():
    locations = scorer("cqp-2019", CALIFORNIA, station="multi-county-expedition").score().locations
    assert {code: (p.score, p.short_by) for code, p in locations.items()} == {
        "LASS": (16 * 3, 94),
        "SIER": (3, 99),
    }


def test_a_single_operators_24_hours():
    # Every 14 minutes for 14 hours, an hour off, then on again: the 24 hours end 25 hours in.
    minutes = [*range(0, 841, 14), *range(900, 1600, 14)]
    lines = [f"LASS 14040 CW {call_number(n)} MA @{minute}" for n, minute in enumerate(minutes)]
    late = sum(minute >= 1500 for minute in minutes)
    score = scorer("cqp-2026", lines).score()
    assert (score.invalid, score.operating.minutes) == (late, minutes[-1] - 60)
    assert score.operating.off_times == ((utc("2026-10-04 06:00"), utc("2026-10-04 07:00")),)
    assert scorer("cqp-2019", lines).score().invalid == 0
    assert scorer("cqp-2026", lines, category="multi-single").score().invalid == 0


def test_collegiate_multipliers_and_modes():
    lines = ["CO 14040 CW W4DFU FL", "CO 14074 FT8 W4DFU FL", "CO 14250 SSB W4DFU FL", "CO 7040 CW K4AAA FL"]
    lines += ["CO 7040 CW DL1AAA DX", "CO 7040 CW G4AAA DX", "CO 7040 CW DL2AAA DX"]
    assert total("collegiate-2024", lines, colleges=("W4DFU",)) == (1 + 2 * 5) * (3 + 3 * 1)


def test_collegiate_bonuses_and_their_caps():
    satellites = [f"CO 145.9 FM {call_number(n)} MA sat" for n in range(6)]
    start = utc("2024-10-01 00:00")

    def bonus(hours, *others, station="school"):
        claims = [Claim("media", start + timedelta(hours=h)) for h in hours] + [
            Claim(o, start) for o in others
        ]
        return scorer("collegiate-2024", satellites, station=station, claims=tuple(claims)).score().bonus

    assert bonus([]) == 50
    assert bonus([0, 1, 2]) == 50 + 20
    assert bonus([0, 2, 4, 6, 24]) == 50 + 40
    assert bonus(range(0, 120, 2), "public", "public", "administrator") == 50 + 300
    assert bonus([0], "public", station="individual") == 50


@pytest.mark.parametrize(
    ("mine", "theirs", "points"),
    [
        *(
            ("VK2AAA", "VK3AAA", 1),
            ("VK2AAA", "AX3AAA/QRP", 1),
            ("VK2AAA", "VJ3A", 1),
            ("ZL1AAA", "ZM2AAA", 1),
        ),
        *(("VK2AAA", "ZL1AAA", 3), ("ZL1AAA", "P29AA", 3), ("VK2AAA", "ZL/VK3AAA", 3)),
        *(("VK2AAA", "K1AAA", 5), ("K1AAA", "P29AA", 5), ("K1AAA", "G4AAA", 0)),
    ],
)
def test_qrp_day_points(mine, theirs, points):
    assert total("coqc-qrp-2011", [f"- 7030 CW {theirs} -"], call=mine) == points


def test_qrp_day_counts_each_hour_and_the_best_three():
    lines = [
        "- 7030 CW ZL1AAA - @0",
        "- 3530 CW ZL1AAA - @30",
        "- 7090 SSB ZL1AAA - @59",
        "- 7030 CW VK3AAA - @60",
    ]
    lines += ["- 7030 CW ZL1AAA - @120", "- 7030 CW K1AAA - @239"]
    score = scorer("coqc-qrp-2011", lines, call="VK2AAA").score()
    assert [(sheet.score, sheet.counts) for sheet in score.sheets] == [(6, 1), (1, 0), (3, 1), (5, 1)]
    assert (score.total, score.dupes) == (14, 1)
    assert total("coqc-qrp-2011", lines, call="VK2AAA", mode="cw") == 3 + 3 + 5


@pytest.mark.parametrize(
    ("contest", "points"), [("arrl-vhf-jun", [1, 1, 2, 2, 3, 3, 4]), ("arrl-vhf-jan", [1, 1, 2, 2, 4, 4, 8])]
)
def test_vhf_points_by_band(contest, points):
    lines = [f"DM78 {mhz} FM K0AAA DM79" for mhz in (50.1, 146.52, 223.5, 446.0, 903.1, 1296.1, "10368MHZ")]
    assert [row.points for row in scorer(contest, lines).rows] == points


def test_in_vhf_a_rover_is_another_call_and_mode_and_subsquare_are_not():
    lines = ["DM78 144.2 SSB K0AAA DM79", "DM78AB 146.58 FM K0AAA DM79XX", "DM78 144.2 SSB K0AAA/R DM79"]
    assert reasons("arrl-vhf-sep", lines) == ["", "dupe", ""]


@pytest.mark.parametrize(
    ("contest", "starts", "hours"),
    [
        ("coqp-2015", ["2015-09-05 13:00"], 15),
        ("coqp-2015", ["2025-08-30 13:00"], 15),  # Labor Day fell on the 1st
        ("coqp-2026", ["2027-09-11 14:00"], 14),
        ("cqp-2023", ["2023-10-07 16:00"], 30),  # the 1st was a Sunday
        ("cqp-2019", ["2022-10-01 16:00"], 30),
        ("fm-sprint-2011", ["2011-09-10 18:00"], 5),
        ("arrl-vhf-jun", ["2025-06-14 18:00"], 33),
        ("arrl-vhf-jan", ["2023-01-21 19:00", "2023-01-28 19:00"], 33),
    ],
)
def test_periods(contest, starts, hours):
    windows = find_rules(contest).period.windows(int(starts[0][:4]))
    assert [(w.start, w.end - w.start) for w in windows] == [(utc(s), timedelta(hours=hours)) for s in starts]


def test_practice_ends_at_the_first_qso_in_the_period():
    lines = ["ELP 14040 CW K1AAA MA @-60", "ELP 14040 CW K2AAA NY @-1"]
    practice = scorer("coqp-2015", lines)
    assert (practice.score().practice, practice.score().total) == (True, 4 * 2 * 2)
    real = replace(practice.qsos[0], id="real", time=utc("2015-09-05 13:00"))
    practice = Scorer(practice.rules, practice.entry, [*practice.qsos, real])
    assert (practice.score().practice, practice.score().total) == (False, 2 * 2 * 1)
    assert [row.claimed for row in practice.rows] == [False, False, True]
    assert reasons("coqp-2015", ["ELP 14040 CW K1AAA MA @899", "ELP 14040 CW K2AAA NY @900"])[1]


def test_a_log_can_give_its_own_start():
    lines = ["CO 14040 CW K1AAA MA"]
    assert scorer("collegiate-2024", lines, on="2027-10-02 12:00").score().practice
    assert (
        not scorer("collegiate-2024", lines, on="2027-10-02 12:00", start=utc("2027-10-02 00:00"))
        .score()
        .practice
    )


@pytest.mark.parametrize(("gap", "on_time"), [(14, 14), (15, 0)])
def test_an_off_time_is_at_least_15_minutes(gap, on_time):
    lines = ["LASS 14040 CW K1AAA MA @0", f"LASS 14040 CW N4AAA GA @{gap}"]
    assert scorer("cqp-2026", lines).score().operating.minutes == on_time


@pytest.mark.parametrize(
    ("mode", "power", "score"),
    [
        ("digital", "high", 4),
        ("", "high", 4),
        ("digital", "qrp", 6),
        ("digital", "", 2),
        ("mixed", "high", 2),
    ],
)
def test_colorado_2015_gives_a_digital_entry_that_states_its_power_at_least_double(mode, power, score):
    assert scorer("coqp-2015", ["ELP 14080 RTTY K1AAA MA"], mode=mode, power=power).score().total == score

"""What must hold of every rule file."""

import csv
from datetime import timedelta
from pathlib import Path

import pytest

from fieldlog.formats.export import export
from fieldlog.formats.loading import load
from fieldlog.geo.counties import counties_of
from fieldlog.geo.party_areas import areas_listed
from fieldlog.model.folders import bundled
from fieldlog.scoring import catalog
from fieldlog.scoring.catalog import find_rules, headings, rule_files
from fieldlog.scoring.check import check
from fieldlog.scoring.period import Calendar
from fieldlog.scoring.scorer import Scorer
from tests.parties import test_7qp_to_kentucky, test_louisiana_to_new_mexico, test_new_york_to_wisconsin
from tests.parties.party import Party, run
from tests.support.logs import STARTS

SHEETS = {
    party.contest: party
    for module in (test_7qp_to_kentucky, test_louisiana_to_new_mexico, test_new_york_to_wisconsin)
    for party in vars(module).values()
    if isinstance(party, Party)
}
each_party = pytest.mark.parametrize("contest", sorted(SHEETS))


def test_every_rule_file_has_a_sheet_or_is_one_of_the_first_eleven():
    assert sorted(rule_files()) == sorted([*SHEETS, *STARTS])
    assert sum(contest.endswith("2026") for contest in SHEETS) == 41


@each_party
def test_the_period_is_the_sheets(contest):
    period, windows, minute = find_rules(contest).period, SHEETS[contest].windows, timedelta(minutes=1)
    is_on = Calendar(period).running_at
    for start, end in windows:
        assert [bool(is_on(t)) for t in (start - minute, start, end - minute, end)] == [
            False,
            True,
            True,
            False,
        ]
    assert period.hours == sum((end - start) / timedelta(hours=1) for start, end in windows)


@pytest.mark.parametrize(
    ("contest", "start"),
    [
        ("ilqp-2026", "2028-10-22"),  # not the third Sunday
        ("meqp-2026", "2028-09-23"),
        ("tnqp-2026", "2019-09-01"),
        ("ncqp-2026", "2027-02-28"),
        ("moqp-2026", "2029-04-07"),
        ("hiqp-2026", "2027-08-21"),
        ("wvqp-2026", "2027-06-19"),
    ],
)
def test_other_years_start_as_the_sponsor_says(contest, start):
    assert [str(w.start.date()) for w in find_rules(contest).period.windows(int(start[:4]))] == [start]


@pytest.mark.parametrize("contest", [*sorted(SHEETS), "coqp-2026", "cqp-2026"])
def test_every_county_of_the_area_has_a_code(contest):
    places = find_rules(contest).places
    for county in counties_of(places.states):
        assert set(places.codes_for(county)) <= places.counties.keys(), county
    assert all(places.resolve("K1AAA", code).kind == "county" for code in places.counties)
    assert {area.state for area in places.counties.values()} == set(places.states)


def test_the_lists_name_each_county_as_the_census_does():
    def plain(name):
        return "".join(filter(str.isalpha, name.lower().replace("saint", "st")))[:3]

    for path in (bundled("data") / "counties").glob("codes-*.csv"):
        rows = list(csv.DictReader(path.read_text("utf-8").splitlines()))
        areas = areas_listed(path.stem[6:])
        assert [plain(row["name"]) for row in rows] == [plain(area.name) for area in areas.values()], path


@each_party
def test_every_kind_of_export_scores_as_its_log(contest):
    rules = find_rules(contest)
    a, b, c = list(rules.places.counties)[:3]
    state = "EMA" if rules.outside_sends == "section" else "TX" if "TX" not in rules.states else "OK"
    lines = [
        *run(a, 16, state),
        *(f"{b} 7040 CW K7AAA {c}", f"{b} 7250 SSB K7AAA/{a} {a}", f"{a}/{b} 14040 CW K7BBB {b}/{c}"),
        *(f"{c} 14080 RTTY K7AAA {c}", f"{c} 14074 FT8 K7CCC {c}", f"{c} 14040 CW DL1AAA DX"),
        *(f"{c} 14040 CW OK1AB OK", f"{c} 10110 CW K1AAA {state}", f"{c} 14040 CW K1AAA XXXX"),
        *(f"{c} 14040 CW VO2AAA NL", f"{c} 14040 CW K3AAA DC", f"{c} 14040 CW K2AAA {a} @4000"),
    ]
    for station in rules.stations:
        ours = SHEETS[contest].scorer(lines, station=station, power="qrp")
        assert ours.score().valid > 16
        for kind in ("cabrillo", "adif", "csv"):
            first, *more = (load(path, None, print) for path in export(ours, [kind], Path(station)))
            qsos = [qso for each in (first, *more) for qso in each.qsos]
            assert Scorer(first.rules, first.entry, qsos).score().total == ours.score().total, (station, kind)


@each_party
def test_a_tidy_entry_passes_the_check(contest):
    rules = find_rules(contest)
    details = {"full_name": "P", "email": "p@example.org", "address": "1 Main St"}
    county = next(iter(rules.places.counties))
    for sent in (county, "CO"):
        scorer = SHEETS[contest].scorer([f"{sent} 14040 CW K1AAA {county}"], **details)
        assert [each for each in check(scorer) if each.kind != "bonus"] == []


@pytest.mark.parametrize("contest", [*sorted(SHEETS), *STARTS])
def test_the_rules_in_brief_fit_the_screen_and_name_their_source(contest, cli):
    rules, lines = find_rules(contest), cli("contests", contest).stdout.splitlines()
    said = " ".join(" ".join(lines).split())
    about = rules.about
    assert about.source and about.readings
    assert all(
        text in said.replace("- ", "-") for text in (about.source, *about.readings, *about.not_modelled)
    )
    assert max(map(len, lines[:-2])) < 80


def test_a_list_reads_only_the_head_of_each_file_and_gets_it_right(monkeypatch):
    whole = {contest: find_rules(contest) for contest in rule_files()}
    monkeypatch.setattr(catalog, "parse_rules", None)
    for contest, heading in headings(pytest.fail).items():
        assert all(getattr(heading, key) == getattr(whole[contest], key) for key in heading.__struct_fields__)


def test_no_party_is_named_in_the_code():
    source = "\n".join(path.read_text("utf-8").lower() for path in Path(catalog.__file__).parent.glob("*.py"))
    assert [contest for contest in SHEETS if catalog.family(contest) in source] == []


@pytest.mark.parametrize(
    ("contest", "said"),
    [
        ("txqp", "500 for 5 counties that one call is worked in."),
        ("ncqp", "500 for 5 counties worked of ALL, CAB, CAS, CUR, DAV, GRM, MAC, PAM, PER and VAN."),
        ("scqp", "4 from inside with a station outside."),
        ("ilqp", "DXCC entities (5 at most), once per contest."),
        ("ohqp", "County lines Not allowed."),
        ("moqp", "at 1400-2000 UTC; 250 at most; before multiplying."),
        ("arqp", "500 for live streaming (--claim live-stream)."),
    ],
)
def test_the_rules_in_brief_say_what_the_file_does(contest, said, cli):
    assert said in " ".join(cli("contests", contest).stdout.split())

import re
from pathlib import Path

import pytest

from fieldlog.scoring.catalog import find_rules
from tests.support.logs import STARTS, make_log

EXAMPLE = re.search(
    r"```toml\n(.*?)```", (Path(__file__).parents[2] / "docs/rule-files.md").read_text(), re.S
)[1]
RUN = ["KEN 14040 CW K1AAA MA", "KEN 14250 SSB K3AAA SUS", "KEN 7040 CW W3FIR NEW", "SUS 14040 CW K1AAA MA"]


@pytest.fixture
def install(home):
    def install(text=EXAMPLE, encoding="utf-8"):
        path = home / "contests" / "first-state-2027.toml"
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(text.encode(encoding))
        return path

    return install


def test_every_edition_ships_with_its_next_date(cli):
    listed = cli("contests").stdout
    assert all(contest in listed for contest in STARTS)
    assert re.search(r"coqp-2026 +Colorado QSO Party +20\d\d-09-\d\d 1400", listed)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_manuals_own_party_scores_from_the_users_folder(encoding, install, cli):
    install(EXAMPLE.replace("\n", "\r\n"), encoding)
    log = make_log("first-state-2027", RUN, on="2027-05-01 15:00", station="mobile")
    # 3 + 1 + 3 + 3 points; MA, SUS, DE and NEW; Kent has its 3 QSOs; one QSO with the club.
    assert cli.json("score", log)["score"] == 10 * 4 + 100 + 50
    assert cli.json("score", cli("export", log).stdout.strip())["score"] == 190


def test_the_gps_gives_that_partys_counties(install, headless):
    install()
    dover = headless("first-state-2027", at="2027-05-01 15:00", station="mobile")
    dover.fix(39.158, -75.524)
    assert dover.type("K1AAA MA\n").logged[0].sent.location == "KEN"


def test_a_log_carries_its_rules_to_a_computer_without_them(install, cli):
    path = install()
    log = make_log("first-state-2027", RUN, on="2027-05-01 15:00", station="mobile")
    path.unlink()
    assert cli.json("score", log)["score"] == 190


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("hours = 8", 'hours = "eight"', "period.hours should be a number"),
        ("hours = 8", "", "period.hours is missing"),
        ("first Saturday of May", "May Day", "period.date should be a date, or words"),
        ('"40m"', '"41m"', "bands has '41m', which is unknown"),
        ("moves = true", "move = true", "stations.mobile.move is not a known key; did you mean moves?"),
        ('"Sussex"', '"Susex"', "counties.SUS has 'SUSEX', which is unknown; did you mean SUSSEX?"),
        (", Phone = 1", "", "points.by_mode.Phone is missing"),
        ("points = 100", "points = -1", "bonus.county.points should be from 0"),
        ('state = "DE"', "", "state is missing"),
        ("[period]", "[period", "is not valid TOML"),
        (
            "points = 50",
            'points = 50\nwhen = { call = "W3FIR, K3AA" }',
            "call has 'W3FIR, K3AA', which is not written like",
        ),
        ("[cabrillo]", '[cabrillo]\ndrop_suffixes = ["/M"]', 'not written like "M" or "county"'),
        ("[cabrillo]", '[cabrillo]\nheader = [{ line = "X-A: {state" }]', "without its fellow"),
        ("[cabrillo]", '[[points.except]]\nwhen = { band = "40m" }\n[cabrillo]', "give one of them"),
        ("[cabrillo]", "[points.except]\nworth = 1\n[cabrillo]", "head each one [[points.except]]"),
        ("[cabrillo]", '[[barred]]\nwhen = {}\nwhy = "no"\n[cabrillo]', "would bar every QSO"),
        ("hours = 8", 'hours = 8\nthen = [{ start = "2000", hours = 2 }]', "do they overlap?"),
        ("[multipliers]", "[multipliers]\nlimits = { dxcc = 5 }", "that is not counted"),
        ("qsos = 3", "", "bonus.county.qsos is missing"),
        ("qsos = 3", 'qsos = 3\ncalls = ["W3FIR"]', "bonus.county.calls is not a known key"),
        (
            "qsos = 3",
            'qsos = 3\nwhen = { ours = "KENT" }',
            "when.ours has 'KENT', which is unknown; did you mean KEN?",
        ),
        ("qsos = 3", 'qsos = 3\nwhen = { band = "40m" }', "bonus.county.when.band is not a known key"),
        ("points = 50", 'points = 50\nwhen = { utc = "14-20" }', "bonus.club.when.utc should be a first and"),
        ("points = 50", 'points = 50\nper = "day"', "bonus.club.per has 'day', which is unknown"),
        ("hours = 8", 'hours = 8\nthen = [{ start = "1400" }]', "period.then[1].hours is missing"),
        ("[cabrillo]", '[cabrillo]\nheader = [{ line = "X-A: {stat}" }]', "did you mean state?"),
        ("[cabrillo]", '[cabrillo]\nheader = [{ line = "QSO: 1" }]', "should be a header line"),
        ("[cabrillo]", '[ft8]\nmodes = "ft8"\nfile = "/../x.adi"\n[cabrillo]', "ft8.file should be"),
        (
            "[cabrillo]",
            '[[factors]]\nwhen = { station = "rover" }\n[cabrillo]',
            "factors[1].when.station has",
        ),
    ],
)
def test_a_mistake_is_reported_with_file_and_key(old, new, complaint, install, cli):
    assert old in EXAMPLE
    path = install(EXAMPLE.replace(old, new))
    said = cli("new", "x.fieldlog", "--contest", "first-state-2027", "--call", "K3AAA", code=1).stderr
    assert said.startswith(str(path)) and complaint in said and said.count("\n") == 1
    assert "coqp-2026" in cli("contests", code=1).stdout


@pytest.mark.parametrize(
    ("year", "edition"), [(None, "cqp-2026"), (2022, "cqp-2019"), (2025, "cqp-2023"), (2009, "cqp-2019")]
)
def test_a_family_means_the_edition_in_force(year, edition):
    warnings = []
    assert find_rules("CQP", year, warnings.append).id == edition
    assert bool(warnings) == (year == 2009)

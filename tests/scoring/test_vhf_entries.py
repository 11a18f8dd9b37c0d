"""Power by band, band categories and sections."""

from pathlib import Path

import pytest

from fieldlog.formats.loading import load
from fieldlog.scoring.check import check
from fieldlog.scoring.sections import SECTIONS
from tests.support.logs import make_log, scorer

ON_144, ON_222, ON_432 = (f"DM78 {mhz} FM K0AAA DM79" for mhz in (146.58, 223.5, 446.0))


@pytest.fixture
def objections(cli):
    def objections(contest, lines, *flags, kinds=("power", "category")):
        make_log(contest, lines)
        cli("edit", "test.fieldlog", *flags)
        return [
            each.message
            for each in check(load(Path("test.fieldlog"), None, print).scorer())
            if each.kind in kinds
        ]

    return objections


@pytest.mark.parametrize(
    ("lines", "flags", "expected"),
    [
        ([ON_144], "--watts 200", []),
        ([ON_144, ON_222, ON_432], "--watts 100", []),
        ([ON_144], "--watts 201", ["201 W is over the 200 W limit of low power."]),
        (
            [ON_144, ON_222, ON_432],
            "--watts 160",
            ["160 W is over the 100 W limit of low power on 222 and 432."],
        ),
        ([ON_144, ON_222, ON_432], "--watts 160,222=25,70cm=100", []),
        (
            [ON_144, ON_432],
            "--watts 50,432=110 --power=",
            ["110 W is over the 100 W limit of low power on 432."],
        ),
        (
            [ON_144, ON_432],
            "--watts 5,432=20 --station portable",
            ["20 W is over the 10 W limit of a portable station on 432."],
        ),
    ],
)
def test_the_sprints_power_limit_is_by_band(objections, lines, flags, expected):
    assert objections("fm-sprint-2011", lines, *flags.split()) == expected


def test_three_band_is_declared_in_the_arrl_entry_alone_and_read_back(cli):
    make_log("fm-sprint-2011", [ON_144, ON_432])
    cli("edit", "test.fieldlog", "--band-category", "3-band")
    sprint = Path(cli("export", "test.fieldlog").stdout.split()[0]).read_text()
    arrl = cli("export", "test.fieldlog", "--contest", "arrl-vhf-sep").stdout.split()[0]
    assert "CATEGORY-BAND: ALL" in sprint and "CATEGORY-BAND: VHF-3-BAND" in Path(arrl).read_text()
    assert load(Path(arrl), None, print).scorer().entry.band_category == "VHF-3-BAND"
    cli("edit", "test.fieldlog", "--band-category", "all")
    assert load(Path("test.fieldlog"), None, print).scorer().entry.band_category == ""


def test_three_band_is_held_to_its_bands_and_power(objections):
    flags = "--band-category", "VHF-3-BAND", "--watts", "60", "--category", "multi-single"
    assert objections("arrl-vhf-jun", [ON_144, ON_222, ON_432], *flags) == [
        "VHF-3-BAND is for a single operator who stays in one place.",
        "VHF-3-BAND is for 50 144 432, but this log claims 222.",
        "60 W is over the 50 W limit of VHF-3-BAND on 432.",
    ]


@pytest.mark.parametrize(
    ("flags", "complaint"),
    [
        ("--section CA", "California has EB, LAX, ORG"),
        ("--section Texas", "Texas has NTX, STX, WTX"),
        ("--section XYZ", "is not an ARRL or RAC section"),
        ("--bands 2m+20m", "20m is not a band in arrl-vhf-jun"),
        ("--bands 2m+7O", "'7O' is not a band"),
        ("--band-category 4-band", "is not a band category"),
        ("--watts 50,60", "is not a whole number of watts"),
        ("--watts 1,500", "is not a whole number of watts"),
        ("--watts 200=5", "'200' is not a band"),
    ],
)
def test_what_is_not_real_is_refused(cli, flags, complaint):
    make_log("arrl-vhf-jun", [])
    assert complaint in " ".join(cli("edit", "test.fieldlog", *flags.split(), code=2).stderr.split())


@pytest.mark.parametrize("written", ["6m+2m+70cm+23cm", "1296 432 144 50", "50MHz, 2 m, 440, 1.2G"])
def test_bands_may_be_written_as_operators_say_them(cli, written):
    cli(
        "new",
        "a.fieldlog",
        "--contest",
        "fm-sprint",
        "--call",
        "W0ABC",
        "--bands",
        written,
        "--section",
        "scv",
    )
    assert load(Path("a.fieldlog"), None, print).scorer().entry.bands == ("6m", "2m", "70cm", "23cm")


def test_there_are_85_sections_and_check_names_one_from_an_older_log_that_is_none():
    assert len(SECTIONS) == 85  # 71 in the United States and 14 in Canada
    said = [each.message for each in check(scorer("arrl-vhf-jun", [ON_144], section="NY"))]
    assert "NY is not an ARRL or RAC section; New York has ENY, NLI, NNY, WNY." in said

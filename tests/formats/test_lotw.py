"""The split export's files and advice. `test_real_tqsl.py` signs them."""

from dataclasses import replace
from pathlib import Path

import adif_io
import pytest

from fieldlog.geo.lotw_names import lotw_name
from fieldlog.model.mode import Mode
from fieldlog.model.qso import HEARD_ONLY, INCOMPLETE
from fieldlog.model.satellite import satellite_name
from fieldlog.scoring.catalog import find_rules
from tests.support.logs import call_number, make_log, qsos

USA = "entity United States of America"


@pytest.fixture
def export(cli):
    """Each file's records, and what was said."""

    def export(log, *words):
        result = cli("export", log, "--format", "adif", *words)
        files = {name: adif_io.read_from_file(name)[0] for name in result.stdout.splitlines()}
        return files, result.stderr.splitlines()

    return export


def changed(*changes, contest="coqp-2026", sent="ELP", **details):
    lines = [f"{sent} 14040 CW {call_number(n)} MA" for n in range(len(changes))]
    made = qsos(contest, lines, "2026-09-12 14:00")
    return make_log(contest, [replace(q, **each) for q, each in zip(made, changes, strict=True)], **details)


def column(files, field):
    return {name: [record.get(field) for record in records] for name, records in files.items()}


def test_subsquares_share_a_file_and_its_location_is_named(export):
    springs, fountain, monument = (38.834, -104.821), (38.682, -104.701), (39.092, -104.873)
    places = ({"lat": lat, "lon": lon} for lat, lon in (springs, fountain, monument))
    files, said = export(changed(*places, {}, call="W0ABC/M"), "--split")
    assert column(files, "MY_GRIDSQUARE") == {
        "W0ABC-M-CO-El-Paso-DM78.adi": ["DM78", "DM78"],
        "W0ABC-M-CO-El-Paso-DM79.adi": ["DM79"],
        "W0ABC-M-CO-El-Paso.adi": [None],
    }
    assert said[-4] == "TQSL needs a certificate for W0ABC/M; one for W0ABC will not do."
    assert said[-2:] == [
        f"Station location for W0ABC-M-CO-El-Paso-DM79.adi: call W0ABC/M, {USA}, grid DM79, state Colorado, "
        "county El Paso.",
        f"Station location for W0ABC-M-CO-El-Paso.adi: call W0ABC/M, {USA}, state Colorado, county El Paso; "
        "the log does not give the grid.",
    ]


@pytest.mark.parametrize(
    ("contest", "sent", "position", "fields", "words"),
    [
        ("mdcqp-2026", "WDC", (38.89, -77.01), ["291", "DC", None], "FM18, state District of Columbia."),
        ("paqp-2026", "MDC", (38.89, -77.01), ["291", "DC", None], "FM18, state District of Columbia."),
        ("paqp-2026", "DC", (None, None), ["291", "DC", None], "Columbia; the log does not give the grid."),
        ("moqp-2026", "SLC", (None, None), ["291", "MO", "MO,Saint Louis"], "county Saint Louis; the"),
        ("coqp-2026", "MA", (None, None), ["291", "MA", None], "does not give the grid or county."),
        ("coqp-2026", "DX", (18.23, -66.04), ["202", None, None], "entity Puerto Rico, grid FK68."),
        ("coqp-2026", "NL", (None, None), [None] * 3, "entity Canada, province Newfoundland and Labrador;"),
        ("coqp-2026", "-", (None, None), [None] * 3, "W0ABC; the log does not give the entity or grid."),
    ],
)
def test_places_that_tqsl_has_its_own_way(contest, sent, position, fields, words, export):
    log = changed({"lat": position[0], "lon": position[1]}, contest=contest, sent=sent)
    files, said = export(log, "--split")
    ((record,),) = files.values()
    assert [record.get(field) for field in ("MY_DXCC", "MY_STATE", "MY_CNTY")] == fields and words in said[-1]


def test_each_county_of_a_line_has_its_file_and_no_two_rows_have_one_time(export):
    lines = ["SIER/LASS 7040 CW K6AAA KERN/INYO", "SIER 14040 CW K1AAA MA", "SIER 14250 SSB K1AAA MA @1"]
    log = make_log("cqp-2026", lines)
    files, said = export(log, "--split")
    assert column(files, "TIME_ON") == {
        "W0ABC-CA-Sierra.adi": ["160000", "160001", "160100", "160100"],
        "W0ABC-CA-Lassen.adi": ["160002", "160003"],
    }
    assert "the further rows of 1 QSO a second apart (K6AAA)" in said[-3]
    assert column(export(log)[0], "TIME_ON") == {"W0ABC.adi": ["160000"] * 4 + ["160100"] * 2}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"excluded": True, "why_excluded": HEARD_ONLY}, "heard only or incomplete (K1AAA, K2AAA)"),
        ({"excluded": True, "why_excluded": INCOMPLETE}, "heard only or incomplete"),
        ({"fault": "no date", "note": "QSO: ?"}, "could not be read"),
        ({"call": "5NN"}, "(5NN); correct it in the edit form"),
        ({"band": "", "hz": 0}, "on no band"),
        ({"propagation": "RPT"}, "through a repeater"),
        ({"satellite": True}, "SAT SO-50"),
        ({"propagation": "SAT"}, "SAT SO-50"),
    ],
)
def test_what_is_left_out_is_counted_once(change, words, export):
    files, said = export(changed({}, change, change), "--split")
    assert column(files, "CALL") == {"W0ABC-CO-El-Paso.adi": ["K0AAA"]}
    (line,) = [line for line in said if line.startswith("Left out")]
    assert line.startswith("Left out 2 QSOs") and words in line


def test_what_is_mended_is_said_and_the_unsplit_file_keeps_it(export):
    vara = {"mode": Mode.DIGI, "adif_mode": "DYNAMIC", "adif_submode": "VARA HF"}
    log = changed(vara, *[{"propagation": "LOS"}] * 4, {"satellite": True, "satellite_name": "SO-124"})

    def facts(files):
        (records,) = files.values()
        return records[0]["MODE"], records[1].get("PROP_MODE"), records[-1]["SAT_NAME"]

    files, said = export(log, "--split")
    assert facts(files) == ("DATA", None, "SO-124")
    assert "1 QSO by a satellite that TQSL 2.6.5 does not list (SO-124)" in said[-4]
    assert "1 QSO with the mode DATA (K0AAA)" in said[-3]
    assert "4 QSOs without the kind of propagation (K1AAA, K2AAA, K3AAA and more)" in said[-2]
    assert facts(export(log)[0]) == ("DYNAMIC", "LOS", "SO-124")


def test_with_nothing_to_sign_it_says_so(cli):
    result = cli("export", changed({"satellite": True}), "--format", "adif", "--split")
    assert "no QSO for TQSL to sign" in result.stderr
    assert "<EOR>" not in Path(result.stdout.strip()).read_text()


@pytest.mark.parametrize("party", ["ilqp", "inqp", "laqp", "mdcqp", "moqp", "nmqp", "txqp", "vaqp"])
def test_lotws_spelling_and_the_census_lead_to_the_same_code(party):
    places = find_rules(f"{party}-2026").places
    for code, area in places.counties.items():
        for name in filter(None, (area.name, lotw_name(area.county))):
            assert places.county_named(area.state, name) == code


def test_a_divided_county_is_only_the_part_that_has_its_name():
    places = find_rules("hiqp-2026").places
    assert [places.county_named("HI", name) for name in ("Hawaii", "Maui")] == ["", "MAU"]


@pytest.mark.parametrize(
    ("typed", "name"), [("ao-07", "AO-7"), ("iss", "ARISS"), ("so124", "SO-124"), ("AISAT-1", "AISAT1")]
)
def test_satellites_other_spellings(typed, name):
    assert satellite_name(typed) == name


def test_a_file_that_a_correction_has_emptied_is_named(export):
    Path("W0ABC-notes.adi").touch()
    export(
        make_log("coqp-2026", ["ELP 14040 CW K1AAA MA", "TEL 14040 CW K2AAA NY"], "old.fieldlog"), "--split"
    )
    said = export(make_log("coqp-2026", ["ELP 14040 CW K1AAA MA", "ELP 14040 CW K2AAA NY"]), "--split")[1]
    assert "Left from an earlier export, and not to be signed: W0ABC-CO-Teller.adi." in said


@pytest.mark.parametrize(
    ("contest", "sent", "change", "name"),
    [
        ("coqp-2026", "LAP", {"grid": "DM78"}, "W0ABC-CO-La-Plata.adi"),
        ("arrl-vhf-sep", "DM68", {"lat": 39.37, "lon": -104.86}, "W0ABC-DM68.adi"),  # in Douglas County
    ],
)
def test_a_county_is_not_given_with_a_grid_that_it_is_not_in(contest, sent, change, name, export):
    files, said = export(changed(change, contest=contest, sent=sent), "--split")
    assert list(files) == [name] and "the county is not in the grid" in said[-2]


def test_on_the_screen_a_satellite_qso_that_does_not_score_still_reaches_lotw(headless):
    at = headless("arrl-vhf-sep", station="rover", location="DM78").type("145.85 FM\nSAT SO-50\n")
    assert "score nothing here" in at.screen
    at.type("K1AAA FN42\n<ctrl+p>export\n<right><right><tab><tab><ctrl+w>out\n").shows("Wrote 1 file in")
    assert "TQSL needs a certificate for W0ABC/R" in at.screen and not at.station.logbook.score.total
    assert adif_io.read_from_file("out/W0ABC-R-DM78.adi")[0][0]["SAT_NAME"] == "SO-50"

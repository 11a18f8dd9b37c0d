"""Each of ADIF's modes, and each satellite, comes out as it went in."""

from collections import Counter
from pathlib import Path

import adif_io
import pytest

from fieldlog.model.adif_modes import exact_mode
from fieldlog.station.logbook.corrections import edited
from tests.support.files import CASES, adif
from tests.support.logs import stored


def exported(cli, log="test.fieldlog"):
    (path,) = cli("export", log, "--format", "adif", "--out", "out").stdout.splitlines()
    return adif_io.read_from_file(path)[0]


def modes(records):
    return [f"{each['MODE']} {each.get('SUBMODE', '')}".strip() for each in records]


def test_the_sample_survives_a_log_and_a_spreadsheet(cli):
    expected = ["MFSK Q65", "JT65", "PSK PSK125", *["DIGITALVOICE C4FM"] * 2, "DIGITALVOICE DSTAR", "SSB USB"]
    expected += ["MFSK FT4", "MSK144", "CW", "RTTY"]
    cli("import", "test.fieldlog", CASES / "modes.adi")
    assert modes(exported(cli)) == expected
    assert modes(exported(cli, *cli("export", "test.fieldlog", "--format", "csv").stdout.split())) == expected
    entry = Path(cli("export", "test.fieldlog").stdout.strip()).read_text()
    kinds = [line.split()[2] for line in entry.splitlines() if "QSO:" in line]
    assert kinds == ["DG", "DG", "DG", "PH", "PH", "PH", "PH", "DG", "DG", "CW", "RY"]


@pytest.mark.parametrize(
    ("mode", "submode", "expected", "is_doubtful"),
    [
        ("mfsk", "ft8", "FT8", False),
        ("DATA", "FT4", "MFSK FT4", False),
        ("FT4", "", "MFSK FT4", False),
        ("", "JS8", "MFSK JS8", False),
        ("BPSK63", "", "PSK PSK63", False),
        ("Q65A", "", "MFSK Q65", False),
        ("D-STAR", "", "DIGITALVOICE DSTAR", False),
        ("PSK", "", "PSK", False),
        ("MFSK", "FT2", "MFSK FT2", False),  # ADIF lets a submode be anything
        ("DIGI", "", "DATA", False),
        ("CW", "LSB", "CW", True),
        ("RTTY", "FT4", "MFSK FT4", True),
        ("NEWMODE", "FAST", "NEWMODE FAST", True),
        ("<EOR>", "", "DATA", True),
    ],
)
def test_other_ways_of_naming_a_mode(mode, submode, expected, is_doubtful, cli):
    said = cli("import", "test.fieldlog", adif("vhf", {"mode": mode, "submode": submode})).stderr
    assert modes(exported(cli)) == [expected] and bool(said) == is_doubtful
    assert modes(exported(cli, cli("export", "test.fieldlog", "--format", "csv").stdout.strip())) == [
        expected
    ]


def test_all_of_the_adif_organisations_test_file(reference, cli):
    source = reference / "files" / "adif-org-316.adi"
    said = cli("import", "test.fieldlog", source, "--contest", "arrl-vhf-jun", "--call", "W0ABC").stderr
    assert "does not list" not in said and "does not go with" not in said

    def facts(records):
        names = ("CALL", "QSO_DATE", "MODE", "SUBMODE", "BAND", "PROP_MODE", "SAT_NAME")
        return Counter(tuple(each.get(name, "").upper() for name in names) for each in records)

    # Its lengths count two characters for the end of a line.
    theirs = adif_io.read_from_string(source.read_text("latin-1").replace("\n", "\r\n"))[0]
    assert len(theirs) == 6191 and facts(exported(cli)) == facts(theirs)
    for mode, submode in {(each["MODE"].upper(), each.get("SUBMODE", "").upper()) for each in theirs}:
        alone = exact_mode(submode or mode)
        assert (alone.adif_submode or alone.adif_mode or alone.mode) == (submode or mode)


def test_a_satellites_name_survives_every_file(cli):
    records = [
        {"prop_mode": "SAT", "sat_name": "SO-50"},
        {"sat_name": "rs44"},
        {"sat_name": "AO-7", "prop_mode": "ES"},
    ]
    assert "a satellite is named beside" in cli("import", "test.fieldlog", adif("vhf", *records)).stderr
    for file in ("test.fieldlog", *cli("export", "test.fieldlog", "--format", "csv").stdout.split()):
        paths = [(each["PROP_MODE"], each.get("SAT_NAME")) for each in exported(cli, file)]
        assert paths == [("SAT", "SO-50"), ("SAT", "RS-44"), ("ES", None)]


def test_a_sheets_satellite_column_may_have_its_name(cli):
    rows = (
        f"2026-06-13,190{n},145.9,FM,K1AAA,DM78,{cell}\n" for n, cell in enumerate(["ISS", "yes", "no", ""])
    )
    Path("in.csv").write_text("Date,Time,Freq,Mode,Call,Grid,Satellite\n" + "".join(rows))
    cli("import", "test.fieldlog", "in.csv", "--contest", "arrl-vhf-jun", "--call", "W0ABC")
    assert [(q.satellite, q.satellite_name) for q in stored()] == [
        (True, "ARISS"),
        (True, ""),
        *[(False, "")] * 2,
    ]


def test_the_satellite_is_named_on_the_entry_line_and_outlasts_a_restart(headless, cli):
    at = headless("collegiate-2024", location="CO").type("145.9 FM\nSAT so50\nK1AAA MA\n").restart()
    assert "SAT SO-50" in at.type("K2AAA NY\n").screen
    assert "such as SO-50" in at.type("SAT what is it\n").screen
    at.type("SAT\nK3AAA PA\nSAT\nK4AAA GA\n").settle()
    assert [(each.get("PROP_MODE"), each.get("SAT_NAME")) for each in exported(cli)] == [
        *[("SAT", "SO-50")] * 2,
        (None, None),
        ("SAT", None),
    ]
    assert "by satellite, on 20m?" in at.type("14040\nK5AAA TX\n").screen


def test_an_edit_keeps_the_exact_mode_names_the_satellite_and_overrules_a_file(headless, cli):
    at = headless("arrl-vhf-jun", location="DM79")
    file = adif("vhf", {"mode": "Q65", "prop_mode": "RPT", "swl": "Y"})
    at.type(f"<ctrl+p>import\n{file}\n").shows("added 1 QSO")
    assert "144 Q65" in at.type("<escape>").screen
    (qso,), rules = at.logged, at.station.logbook.rules

    def after(**said):
        return edited(qso, rules, "W0ABC", said)

    assert (after(note="x").mode_name, after(note="x").propagation) == ("Q65", "RPT")
    assert (after(mode="FT8").mode_name, after(mode="jt65b").adif_mode) == ("FT8", "JT65")
    assert (after(relayed="no").propagation, after(claimed="yes").why_excluded) == ("", "")
    assert after(satellite="yes", satellite_name="ao7").satellite_name == "AO-7"
    screen = at.type("<up>").screen
    assert "Q65" in screen and "Relayed" in screen

"""What an import does to a log that has something in it already."""

from pathlib import Path

import pytest

from fieldlog.formats.loading import load
from fieldlog.model.errors import FieldError
from fieldlog.scoring.catalog import find_rules
from fieldlog.station.logbook.corrections import edited
from fieldlog.store import file
from fieldlog.store.editing import editing
from tests.support.files import CASES, adif, cabrillo
from tests.support.logs import make_log, qsos, stored, utc

LINES = [
    "14040 CW 2026-10-03 1900 W6TST 1 SCLA K1AAA 11 MA",
    "14040 CW 2026-10-03 1901 W6TST 2 SCLA K2AAA 12 NY",
    "14040 CW 2026-10-03 1902 W6TST 3 SCLA K3AAA 13 PA",
]
TWO_YEARS = CASES / "wsjtx_two_years.adi"


def held():
    return [q.note if q.fault else f"{q.time:%H%M} {q.band} {q.call} {q.received.location}" for q in stored()]


RIGHT = ["1900 20m K1AAA MA", "1901 20m K2AAA NY", "1902 20m K3AAA PA"]


@pytest.mark.parametrize("lines", [[], ["DM79 50.125 SSB K0AAA DM78"]], ids=["empty", "begun"])
def test_other_years_are_counted_and_left_out(lines, cli):
    make_log("arrl-vhf-jun", lines, on="2026-06-13 18:00", call="W0TST/R", station="rover")
    result = cli("import", "test.fieldlog", TWO_YEARS)
    assert result.stdout.endswith("added 1 QSO; left out 4 from other years.\n")
    assert "The entry is for 2026, so QSOs of 2025 (4)" in result.stderr and "line 2" in result.stderr
    assert cli.json("score", "test.fieldlog")["points"] == 1 + len(lines) == len(stored())


def test_a_file_of_two_years_alone_says_which_it_was_taken_for(cli):
    said = cli("score", TWO_YEARS, "--contest", "arrl-vhf-jun").stderr
    assert "an entry of 2025, so its QSOs of 2026 (1) score nothing" in said
    cli("import", "test.fieldlog", TWO_YEARS, "--contest", "arrl-vhf-jun", "--start", "2026-06-13")
    assert [qso.call for qso in stored()] == ["K3AAA"]


def test_the_rules_own_year_comes_before_a_later_one(cli):
    make_log("cqp-2023", [], call="W6TST")
    cli("import", "test.fieldlog", cabrillo(LINES[0], LINES[1].replace("2026-10-03", "2023-10-07")))
    assert [qso.call for qso in stored()] == ["K2AAA"]


def test_last_years_fieldlog_log_is_left_out_too(cli):
    make_log("arrl-vhf-jun", ["DM79 50.125 SSB K0AAA DM78"], on="2026-06-13 18:00")
    make_log("arrl-vhf-jun", ["DM79 50.125 SSB K0BBB DM78", "DM79 50.125 SSB K0CCC DM78"], "old.fieldlog")
    assert "added 0 QSOs; left out 2" in cli("import", "test.fieldlog", "old.fieldlog").stdout
    assert len(stored()) == 1


def test_a_change_of_year_or_category_is_announced(cli):
    make_log("coqp-2026", ["ELP 14040 CW K1ZZZ MA"], on="2026-08-01 12:00", call="W0TST")
    said = cli("import", "test.fieldlog", adif("coqp", {"srx_string": "MA"})).stderr
    assert said == "With in.adi, the log is an entry for 2026, and 1 QSO that it had will not score.\n"
    phone = {"call": "K2AAA", "mode": "SSB", "srx_string": "NY", "stx_string": "TEL"}
    said = cli("import", "test.fieldlog", adif("coqp", phone, name="more.adi"), "--power", "qrp").stderr
    assert (
        "mode category goes from cw to mixed" in said
        and "The options changed the entry: power to qrp." in said
    )
    assert "the log sends ELP, TEL, but the entry stays fixed" in said
    assert cli("import", "test.fieldlog", "more.adi").stderr == ""
    assert cli.json("score", "test.fieldlog")["station"] == "fixed"


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("2026-10-03", "2026-13-03"),
        ("1901", "1971"),
        ("CW", "WC"),
        ("14040", "14O4O"),
        (" K2AAA 12 NY", ""),
        (" W6TST 2 SCLA K2AAA 12 NY", " W6TST 2 SCLA 12 NY"),
        ("NY", "NQ"),
        ("NY", "NJ"),
        ("K2AAA", "K2AAB"),
        ("14040", "7040"),
        ("1901", "1911"),
    ],
)
@pytest.mark.parametrize("name", ["in.log", "fixed.log"])
def test_a_corrected_file_replaces_what_it_mends(right, wrong, name, cli):
    cli(
        "import", "test.fieldlog", cabrillo(LINES[0], LINES[1].replace(right, wrong), LINES[2], name="in.log")
    )
    added = "1 QSO" if any(qso.fault for qso in stored()) else "0 QSOs"
    result = cli("import", "test.fieldlog", cabrillo(*LINES, name=name))
    assert result.stderr.startswith(f"{name} line 5 replaces ") and result.stderr.count("\n") == 1
    assert (
        result.stdout
        == f"{name}: added {added}; replaced 1 earlier line that it mends; 2 already in the log.\n"
    )
    assert "added 0 QSOs; 3 already" in cli("import", "test.fieldlog", name).stdout
    assert held() == RIGHT


def test_lines_that_moved_or_are_still_wrong_and_a_file_that_was_all_wrong(cli):
    sheet = "Date,Time,Freq,Mode,Call,Sent,Rcvd\n{0},19:00,14040,{1},K1AAA,1 SCLA,11 MA\n"
    sheet += "{0},19:01,14040,CW,K2AAA,2 SCLA,12 NY\n"
    for name, text, unread in (
        ("a.csv", sheet.format("Saturday", "WC"), 2),
        ("b.csv", sheet.format("2026-10-03", "CW").replace("CW,K1", "WC,K1"), 1),
        ("b.csv", sheet.format("2026-10-03", "VW"), 1),
        ("b.csv", "My log\n\n" + sheet.format("2026-10-03", "CW"), 0),
    ):
        Path(name).write_text(text)
        cli("import", "test.fieldlog", name, "--contest", "cqp", "--call", "W6TST")
        assert (len(stored()), sum(bool(qso.fault) for qso in stored())) == (2, unread), text
    assert held() == RIGHT[:2]


def test_an_adif_record_is_mended_too(cli):
    cli("import", "test.fieldlog", adif("cqp", {"srx_string": "11 MA", "mode": ""}))
    assert "replaced 1" in cli("import", "test.fieldlog", adif("cqp", {"srx_string": "11 MA"})).stdout
    assert held() == RIGHT[:1]


def sheet(*rows, name="p.csv"):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text("\n".join(["Date,Time,Freq,Mode,Call,Sent QTH,Rcvd RST,Rcvd QTH", *rows]))
    return name


@pytest.fixture
def take(cli):
    make_log("coqp-2026", [], location="ELP")
    return lambda *files: cli("import", "test.fieldlog", *files)


FIRST, SECOND = "2026-09-12,1405,14040,CW,K1AAA,ELP,599,MA", ",1407,,,K2BBB,,599,NY"


@pytest.mark.parametrize("change", [("14040,CW", "14240,SSB"), ("ELP", "TEL"), ("MA", "ME")])
def test_two_positions_files_of_one_name_replace_nothing(change, take):
    take(sheet(FIRST, name="a/log.csv"), sheet(FIRST.replace(*change), name="b/log.csv"))
    assert len(stored()) == 2


def test_another_file_at_the_same_path_replaces_nothing(take):
    take(sheet(FIRST, SECOND, ",1409,,,K3CCC,,599,PA"))
    other = sheet("2026-09-12,1405,14240,SSB,K1AAA,ELP,59,MA", ",1407,,,K8XYZ,,59,OH", ",1430,,,K3CCC,,59,PA")
    assert take(other).stdout == "p.csv: added 3 QSOs.\n"


def test_a_rovers_qso_on_another_band_does_not_mend_a_line(cli):
    make_log("arrl-vhf-sep", [])
    for name, band, count in (("p.csv", "70cn", 1), ("q.csv", "6m", 2), ("r.csv", "70cm", 2)):
        cli("import", "test.fieldlog", sheet(f"2026-09-12,1905,{band},SSB,K0AAA,DM79,,DM78", name=name))
        assert len(stored()) == count
    assert sorted(qso.band for qso in stored()) == ["6m", "70cm"]


@pytest.mark.parametrize(
    "change",
    [
        *[("14040", "7040"), ("14040", "14045"), ("ELP", "TEL"), ("K1AAA", "W9XYZ"), ("1405", "1415")],
        *[("599", "579"), ("NY", "NJ"), ("CW", "SSB"), ("09-12", "09-13"), ("1405", "2305")],
    ],
    ids=str,
)
def test_whatever_is_corrected_the_log_is_as_if_only_the_last_version_had_been_read(change, take, cli):
    def facts(log):
        return [(q.time, q.band, q.hz, q.mode, q.call, q.sent, q.received) for q in stored(log)]

    right = FIRST, SECOND
    for n, rows in enumerate([right, [row.replace(*change) for row in right], right]):
        take(sheet(*rows))
        cli("import", f"{n}.fieldlog", "p.csv", "--contest", "coqp", "--call", "W0ABC")
        assert facts("test.fieldlog") == facts(f"{n}.fieldlog")


@pytest.mark.parametrize("change", [("NY", "ZZ"), ("1407", "14x7"), ("599", "")])
def test_a_line_that_has_been_spoilt_does_not_replace_a_good_one(change, take):
    take(sheet(FIRST, SECOND))
    before = stored()
    said = take(sheet(FIRST, SECOND.replace(*change))).stderr
    assert "p.csv line 3 is faulty, so the log keeps 2026-09-12 1407 20 CW K2BBB NY." in said
    assert stored() == before


def test_a_line_that_was_taken_out_stays_and_is_named(take):
    take(sheet(FIRST, SECOND, ",1409,,,,,599,PA"))
    said = take(sheet(FIRST, SECOND, ",1412,,,W2ZZZ,,599,PA")).stdout
    assert said == "p.csv: added 1 QSO; 2 already in the log.\n"
    assert (
        "no longer has 1 QSO that it had"
        in take(sheet(FIRST, ",1412,,,W2ZZZ,,599,PA", ",1409,,,,,599,PA")).stderr
    )
    assert len(stored()) == 4


@pytest.mark.parametrize("mark", [{"prop_mode": "RPT"}, {"app_n1mm_claimedqso": "0"}])
def test_a_mark_that_is_added_later_is_taken_or_else_named(mark, take, cli):
    take(adif("coqp", {"srx_string": "MA"}))
    assert (
        "but the log's own stand" in take(adif("coqp", {"srx_string": "MA"} | mark, name="other.adi")).stderr
    )
    assert cli.json("score", "test.fieldlog")["score"] == 2
    take(adif("coqp", {"srx_string": "MA"} | mark))
    assert cli.json("score", "test.fieldlog")["score"] == 0 and len(stored()) == 1


THIRD = ",1410,,,K3CCC,,599,PA"


def calls():
    return [f"{qso.call} {qso.received.location}" for qso in stored()]


def test_corrections_are_followed_from_name_to_name_and_back(take):
    rows = [FIRST, SECOND, THIRD]
    take(sheet(*rows, name="first.csv"))
    for n, (at, old, new) in enumerate(
        [(1, "BBB", "BBD"), (1, "NY", "NJ"), (2, "PA", "OH"), (0, "MA", "ME")]
    ):
        rows[at] = rows[at].replace(old, new)
        take(sheet(*rows, name=f"{n}.csv"))
    assert calls() == ["K1AAA ME", "K2BBD NJ", "K3CCC OH"]
    take("first.csv")
    assert calls() == ["K1AAA MA", "K2BBB NY", "K3CCC PA"]


def test_a_dupe_is_corrected_back_and_a_row_is_followed_when_it_is_sorted(take):
    for third in (SECOND, SECOND.replace("BBB", "BBD"), SECOND):
        take(sheet(FIRST, SECOND, third, THIRD))
    assert calls() == ["K1AAA MA", "K2BBB NY", "K2BBB NY", "K3CCC PA"]
    take(sheet(FIRST, SECOND, THIRD, SECOND.replace("1407", "1507")))
    assert calls() == ["K1AAA MA", "K2BBB NY", "K3CCC PA", "K2BBB NY"]


def test_a_county_line_loses_nothing_by_being_written_as_two_rows(take):
    take(sheet(FIRST.replace("ELP", "ELP/TEL")))
    assert "added 0 QSOs; 2 already" in take(sheet(FIRST, FIRST.replace("ELP", "TEL"))).stdout
    assert [qso.sent.location for qso in stored()] == ["ELP/TEL"]


def test_one_like_line_in_two_does_not_make_a_version_but_is_named(take):
    take(sheet(FIRST, SECOND))
    said = take(sheet(FIRST.replace("K1AAA", "K1AAB"), ",1409,,,N7QQ,,599,WA")).stderr
    assert len(stored()) == 4 and "may be a correction of 2026-09-12 1405 20 CW K1AAA MA." in said


def test_a_rovers_lines_of_one_minute_are_each_paired_with_their_own(cli):
    make_log("arrl-vhf-sep", [])
    for grid in ("DM77", "DM78"):
        rows = (f"2026-09-12,1905,{band},SSB,K0AAA,DM79,,{grid}" for band in ("6m", "2m"))
        said = cli("import", "test.fieldlog", sheet(*rows)).stderr
    assert "1905 50 SSB K0AAA DM77, with 2026-09-12 1905 50 SSB K0AAA DM78." in said


def test_a_growing_file_leaves_a_deleted_dupe_deleted(headless, cli):
    at = headless("arrl-vhf-jun", at="2026-06-13 20:00", call="W0TST", location="DM79")
    twice = [{"call": "K1AAA", "time_on": time} for time in ("190015", "190045")]
    at.type(f"<ctrl+p>import\n{adif('vhf', *twice)}\n").shows("added 2 QSOs")
    at.type("<escape><ctrl+d>").settle()
    at.type(f"<ctrl+p>import\n{adif('vhf', *twice[::-1], {})}\n").shows("added 1 QSO; 2 already in the log.")
    assert [f"{qso.time:%M%S}" for qso in at.logged] == ["0015", "0200"]


def test_each_of_a_mobiles_sheets_takes_the_location_that_is_given(cli):
    make_log("coqp-2026", [], station="mobile")
    for county, time in (("ELP", "1405"), ("TEL", "1505")):
        cli(
            "import",
            "test.fieldlog",
            sheet(FIRST.replace("ELP", "").replace("1405", time)),
            "--location",
            county,
        )
    assert [qso.sent.location for qso in stored()] == ["ELP", "TEL"]


def test_the_location_that_is_given_holds_for_every_file_of_a_new_log(cli):
    files = [
        sheet(FIRST.replace("ELP", "").replace("K1", name[:2]), name=name) for name in ("K1.csv", "K2.csv")
    ]
    cli(
        "import",
        "test.fieldlog",
        *files,
        "--contest",
        "coqp",
        "--call",
        "W0ABC/M",
        "--station",
        "mobile",
        "--location",
        "TEL",
    )
    assert [qso.sent.location for qso in stored()] == ["TEL", "TEL"]


def test_a_date_that_is_yet_to_come_does_not_choose_the_year(cli):
    make_log("arrl-vhf-jun", [])
    cli("import", "test.fieldlog", adif("vhf", {}, {"qso_date": "21000612"}))
    assert [qso.time.year for qso in stored()] == [2026]


def test_an_import_that_ctrl_z_took_back_is_not_undone_again(headless, cli):
    at = headless("cqp-2026", call="W6TST", at="2026-10-03 20:00")
    at.type(f"<ctrl+p>import\n{cabrillo(*LINES)}\n").shows("added 3 QSOs")
    at.type("<ctrl+z>").settle()
    at.__exit__()
    assert "no import to undo" in cli("import", "test.fieldlog", "--undo", code=1).stderr
    at.__enter__()


def test_a_copy_of_the_log_is_taken_whole_whatever_its_years(cli):
    make_log("arrl-vhf-jun", ["DM79 50.125 SSB K0AAA DM78"], on="2026-06-13 18:00")
    Path("copy.fieldlog").write_bytes(Path("test.fieldlog").read_bytes())
    with editing(Path("copy.fieldlog")) as (log, _):
        log.change(utc("2026-06-14 00:00"), qsos("arrl-vhf-jun", ["DM79 50.125 SSB K0BBB DM78"] * 2))
    result = cli("import", "test.fieldlog", "copy.fieldlog")
    assert "left out" not in result.stdout and "the log is an entry for 2020" in result.stderr


def test_midnight_is_told_across_an_unreadable_time_and_a_row_can_change_the_band(take):
    take(sheet(FIRST.replace("1405", "2355"), ",23x8,,,K1AAD,,599,MA", "Band: 40m", ",0006,,,K2BBD,,599,NY"))
    assert (f"{stored()[-1].time:%d %H%M}", stored()[-1].band, len(stored())) == ("13 0006", "40m", 3)


def test_an_unreadable_line_is_given_no_time_or_mode_by_the_edit_form(take):
    take(sheet(FIRST, SECOND.replace("1407", "14x7")))
    line, rules, said = stored()[1], find_rules("coqp-2026"), {"call": "K2BBB"}
    for field, text in (("time", "1407"), ("mode", "CW"), ("frequency", "14040")):
        with pytest.raises(FieldError) as refusal:
            edited(line, rules, "W0ABC", said)
        assert refusal.value.key == field
        said[field] = text
    assert f"{edited(line, rules, 'W0ABC', said).time:%F %R}" == "2026-09-12 14:07"


def test_a_qso_that_was_edited_since_is_not_replaced(headless):
    at = headless("cqp-2026", call="W6TST", at="2026-10-03 20:00")
    at.type(f"<ctrl+p>import\n{cabrillo(*LINES)}\n").shows("added 3 QSOs")
    at.type("<escape><up><ctrl+w>K3AAB\n").settle()
    at.type(f"<ctrl+p>import\n{cabrillo(*LINES[:2], LINES[2].replace('PA', 'DE'))}\n").shows("left out 1")
    assert at.shows("but you have edited") and [qso.call for qso in at.logged][2:] == ["K3AAB"]


def test_undoing_says_what_was_edited_and_stays(headless, cli):
    at = headless("cqp-2026", call="W6TST", at="2026-10-03 20:00")
    at.type(f"<ctrl+p>import\n{cabrillo(*LINES)}\n").shows("added 3 QSOs")
    at.type("<escape><up><ctrl+w>K3AAB\n").settle()
    at.__exit__()
    assert "took out 2 QSOs; kept 1 that you have edited." in cli("import", "test.fieldlog", "--undo").stdout
    assert [qso.call for qso in at.__enter__().logged] == ["K3AAB"]


def test_the_last_import_is_undone_in_one_step(cli):
    cli(
        "import",
        "test.fieldlog",
        cabrillo(LINES[0].replace("CW", "WC"), LINES[1].replace("12", "-"), name="a.log"),
    )
    before = stored(), load(Path("test.fieldlog"), None, print).entry
    files = cabrillo(*LINES[:2], name="a.log"), cabrillo(LINES[2], name="b.log")
    cli("import", "test.fieldlog", *files, "--power", "qrp")
    cli("import", "test.fieldlog", "b.log")  # which changes nothing
    assert held() == RIGHT
    said = cli("import", "test.fieldlog", "--undo").stdout
    assert said == (
        "Undid the import of a.log, b.log: took out 2 QSOs; "
        "put 2 back as before; put back the entry's power.\n"
    )
    assert (stored(), load(Path("test.fieldlog"), None, print).entry) == before
    assert "no import to undo" in cli("import", "test.fieldlog", "--undo", code=1).stderr
    cli("import", "test.fieldlog", *files)
    assert held() == RIGHT


@pytest.mark.parametrize("words", [[], ["--undo", "a.log"], ["--undo", "--power", "low"]])
def test_undo_goes_alone(words, cli):
    assert "or else give --undo alone" in cli("import", make_log("cqp-2026", []), *words, code=2).stderr


@pytest.mark.parametrize("from_the_menu", [False, True])
def test_an_import_is_undone_after_a_run_and_what_was_logged_since_stays(from_the_menu, headless, cli):
    make_log("cqp-2026", [], call="W6TST", location="SCLA")
    if not from_the_menu:
        cli("import", "test.fieldlog", cabrillo(*LINES))
    at = headless("cqp-2026", at="2026-10-03 20:00")
    if from_the_menu:
        at.type(f"<ctrl+p>import\n{cabrillo(*LINES)}\n").shows("added 3 QSOs")
    at.type("<escape>14040\nK9AAA 5 IL\n").settle()
    at.restart().__exit__()
    assert "took out 3 QSOs." in cli("import", "test.fieldlog", "--undo").stdout
    assert [qso.call for qso in at.__enter__().logged] == ["K9AAA"]


def test_a_recovered_log_does_not_undo_the_wrong_lines(cli):
    cli("import", "test.fieldlog", cabrillo(*LINES))
    log, state = file.read(Path("test.fieldlog"))
    log.lines.reverse()
    file.create(Path("other.fieldlog"), log, state)
    assert "no import to undo" in cli("import", "other.fieldlog", "--undo", code=1).stderr


def test_a_logbook_gives_a_cabrillo_line_its_mode_and_satellite(cli):
    header = "CONTEST: ARRL-VHF-JUN\nCALLSIGN: W0TST"
    cli("import", "test.fieldlog", cabrillo("144 DG 2026-06-13 1900 W0TST DM79 K1AAA DM78", header=header))
    said = cli("import", "test.fieldlog", adif("vhf", {"mode": "Q65", "sat_name": "RS-44"})).stdout
    assert "filled gaps in 1" in said
    assert [(qso.mode_name, qso.satellite_name) for qso in stored()] == [("Q65", "RS-44")]


def test_a_qso_that_lasted_some_minutes_is_one_whichever_end_a_file_has(cli):
    long = {"call": "K1AAA", "time_on": "235830", "time_off": "000115"}
    cli("import", "test.fieldlog", adif("vhf", long))
    ended = {"call": "K1AAA", "qso_date": "20260614", "time_on": "0001"}
    assert "added 0" in cli("import", "test.fieldlog", adif("vhf", ended, name="ended.adi")).stdout
    twice = adif("vhf", ended, ended | {"time_on": "0000"}, name="twice.adi")
    assert cli.json("score", "test.fieldlog", twice)["qsos"] == 2
    others = ended | {"time_on": "0002"}, ended | {"gridsquare": "DM77"}
    assert "added 2" in cli("import", "test.fieldlog", adif("vhf", *others, name="others.adi")).stdout

"""One log as an entry in several parties."""

from pathlib import Path

from tests.support.logs import make_log, stored

MAY = {"also": ("inqp-2026", "deqp-2026", "neqp-2026"), "at": "2026-05-02 21:00"}
BEND, INDIANAPOLIS, DENVER = (44.058, -121.315), (39.77, -86.16), (39.74, -104.99)
TULSA, BOISE, MILWAUKEE = (36.154, -95.99), (43.615, -116.2), (43.04, -87.95)
OREGON_MOBILE = [
    "ORDES 14040 CW K9AAA INMRN",
    "ORDES 14040 CW K1AAA MAMID",
    "ORDES 14040 CW K3AAA NDE",
    "ORDES 14040 CW K0AAA CO",
    "ORDES 14040 CW K9AAA INALL",  # a mobile that has moved
    "ORJEF 14040 CW K1AAA MAMID",  # new for 7QP, but New England sees only Oregon
]


def scores(cli, log="test.fieldlog"):
    first = cli.json("score", log)
    return {each["contest"][:-5]: each["score"] for each in (first, *first.get("also", []))}


def qso_lines(path):
    return [" ".join(line.split()[6:]) for line in Path(path).read_text().splitlines() if "QSO:" in line]


def drive_to(at, point):
    at.fix(*point, times=4)


def test_each_sponsor_gets_its_own_qsos_in_its_own_codes(cli):
    log = make_log("7qp-2026", OREGON_MOBILE, on=MAY["at"], also=MAY["also"], station="mobile")
    wanted = {"7qp": 18 * 4, "inqp": 4 * 2, "deqp": 20 * 1 * 2 + 50, "neqp": 2 * 1}
    assert scores(cli) == wanted
    paths = cli("export", log).stdout.split()
    assert paths == ["W0ABC.log", *(f"W0ABC-{contest}.log" for contest in MAY["also"])]
    assert [cli.json("score", path)["score"] for path in paths] == list(wanted.values())
    assert qso_lines(paths[0])[:3] == [
        f"599 ORDES {each}" for each in ("K9AAA 599 INMRN", "K1AAA 599 MAMID", "K3AAA 599 NDE")
    ]
    assert qso_lines(paths[2]) == ["599 OR K3AAA 599 NDE"]
    assert qso_lines(paths[3]) == ["599 OR K1AAA 599 MAMID"] * 2
    assert "LOCATION: OR" in Path(paths[3]).read_text().splitlines()
    assert cli.json("check", log)["ok"]
    new_england = cli.json("score", log, "--contest", "neqp")
    assert (new_england["qsos"], new_england["dupes"]) == (2, 1)
    assert cli("export", log, "--format", "adif").stdout.split() == ["W0ABC.adi"]
    assert "<CNTY:9>IN,Marion" in Path("W0ABC.adi").read_text()


def test_a_qso_in_one_period_ends_the_practice_for_all(cli):
    log = make_log(
        "7qp-2026",
        ["CO 14040 CW K7AAA ORDES", "CO 14040 CW K1AAA MAMID"],
        on="2026-05-02 13:30",
        also=("neqp-2026",),
    )
    assert scores(cli) == {"7qp": 3, "neqp": 0}
    exported = cli("export", log)
    assert exported.stdout.split() == ["W0ABC.log"] and "No QSO counts in the New England" in exported.stderr


def test_a_qso_for_none_of_them_is_still_an_error(cli):
    log = make_log("7qp-2026", ["CO 14040 CW K5AAA TX"], on=MAY["at"], also=MAY["also"])
    assert "neither station is in any of the log's parties" in cli("check", log, code=1).stdout


def test_parties_are_added_and_dropped_and_travel_with_the_log(cli, home):
    cli(
        "new",
        "m.fieldlog",
        "--contest",
        "7qp",
        "--also",
        "inqp,7qp",
        "--call",
        "W7ABC",
        "--location",
        "INMRN",
    )
    assert "inqp-2026, neqp-2026." in cli("edit", "m.fieldlog", "--also", "NEQP").stdout
    assert "not on the same weekend" in cli("edit", "m.fieldlog", "--also", "none", "--also", "txqp").stderr
    assert list(scores(cli, "m.fieldlog")) == ["7qp", "txqp"]
    assert "did you mean" in cli("edit", "m.fieldlog", "--also", "inpq", code=2).stderr
    assert "cannot share a log" in cli("edit", "m.fieldlog", "--also", "arrl-vhf-jun", code=2).stderr
    own = home / "contests" / "mine.toml"
    own.parent.mkdir()
    own.write_text(Path(cli.json("contests", "inqp")["file"]).read_text())
    cli("edit", "m.fieldlog", "--also", "mine")
    own.unlink()
    assert cli.json("score", "m.fieldlog")["also"][-1]["contest"] == "mine"


def test_the_screen_takes_any_code_and_shows_each_score(headless):
    at = headless("7qp-2026", location="CO", **MAY)
    assert at.type("K9AAA INMRN").shows("NEW MULT INMRN for INQP")
    assert "No points" not in at.screen
    at.type("\nK1AAA MAMID\nK3AAA NDE\nK7AAA ORDES/JEF\n")
    for text in ("12 in 7QP", "INQP 2", "DEQP 90", "NEQP 2", "NEQP NEW"):
        assert text in at.screen
    at.size = 60, 20
    assert at.shows("12 in 7QP INQP 2 DEQP 90 NEQP 2")
    assert at.type("K1AAA ").shows("DUPE")
    assert [qso.received.location for qso in at.logged] == ["INMRN", "MAMID", "NDE", "ORDES/ORJEF"]


def test_what_is_sent_follows_the_car(cw):
    at = cw("7qp-2026", **MAY)
    for point, sent in ((BEND, "5NN ORDES"), (DENVER, "5NN CO"), (INDIANAPOLIS, "5NN INMRN")):
        drive_to(at, point)
        assert at.keys("K1AAA MAMID<f2>\n") == sent
    assert [qso.sent.location for qso in at.logged] == ["ORDES", "CO", "INMRN"]
    assert at.type("K1AAA ").shows("DUPE")


def test_a_party_by_itself_sends_a_state_in_its_neighbours(cw):
    at = cw("7qp-2026", at=MAY["at"])
    drive_to(at, INDIANAPOLIS)
    assert at.keys("<f2>") == "5NN IN"


def test_a_code_that_two_parties_use(cw, cli):
    at = cw("okqp-2026", also=("idqp-2026", "wiqp-2026"), at="2026-03-15 19:00")
    drive_to(at, TULSA)
    at.type("K7AAA ADA\nK5AAA ADA\n")  # their districts settle it
    drive_to(at, BOISE)
    assert at.keys("K1AAA MA<f2>\n") == "5NN ADA"
    drive_to(at, MILWAUKEE)
    assert at.keys("K1BBB MA<f2>\n") == "MIL"
    assert [(qso.sent.location, qso.received.location) for qso in at.logged][:3] == [
        ("TUL", "IDADA"),
        ("TUL", "ADA"),
        ("IDADA", "MA"),
    ]
    # Oklahoma: ID, ADA and OK. Idaho: ADA from outside, and MA from inside.
    assert scores(cli) == {"okqp": 6 * 3, "idqp": 4 * 2, "wiqp": 3}
    oklahoma, idaho, _ = cli("export", "test.fieldlog").stdout.split()
    assert qso_lines(oklahoma) == ["599 TUL K7AAA 599 ID", "599 TUL K5AAA 599 ADA"]
    assert qso_lines(idaho) == ["599 OK K7AAA 599 ADA", "599 ADA K1AAA 599 MA"]
    cli("new", "again.fieldlog", "--contest", "okqp", "--also", "idqp-2026", "--call", "W0ABC")
    cli("import", "again.fieldlog", idaho)
    assert scores(cli, "again.fieldlog")["idqp"] == 8


def test_exchanges_that_differ(cw, cli):
    at = cw("azqp-2026", also=("paqp-2026",), at="2026-10-10 19:00", station="fixed", location="STX")
    assert at.keys("K7AAA APH<f2>\n") == "5NN TX"
    assert at.type("K3AAA BUX\n").shows("No serial number yet")
    assert at.keys("12<f2>\n") == "001 STX"
    assert len(at.logged) == 2 and scores(cli) == {"azqp": 2, "paqp": 2}
    arizona, pennsylvania = cli("export", "test.fieldlog").stdout.split()
    assert (qso_lines(arizona), qso_lines(pennsylvania)) == (["599 TX K7AAA 599 APH"], ["1 STX K3AAA 12 BUX"])


def test_the_bonus_is_that_of_the_party_that_the_car_is_in(headless):
    at = headless("idqp-2026", also=("okqp-2026",), at="2026-03-14 19:00", station="mobile")
    drive_to(at, BOISE)
    assert "Bonus" not in at.screen
    drive_to(at, TULSA)
    assert at.type("K1AAA MA\n").shows("1/10 need 9")


def test_a_change_of_parties_says_when_it_counts(headless):
    at = headless("7qp-2026", location="CO", at=MAY["at"])
    at.type("<ctrl+p>entry det\n").touch("Also entering").type("inqp\n")
    assert at.shows("quit and start again")
    assert at.restart().type("K9AAA INMRN\n").shows("INQP 2")


def test_a_line_never_spans_two_parties(headless):
    at = headless("7qp-2026", **MAY)
    assert at.type("COUNTYLINE ORDES/INMRN\n").shows("cannot leave the 7th call area")


def test_a_shared_code_that_nothing_settles_is_asked_about_and_stays_flagged(headless, cli):
    at = headless("okqp-2026", also=("idqp-2026", "wiqp-2026"), at="2026-03-15 19:00", location="CO")
    assert at.type("K1AAA ADA\n").shows("type OKADA (Adair) or IDADA (Ada) or WIADA (Adams)")
    at.type("WIADA\nK2AAA ADA\n\n40M\nK1AAA ADA\n")
    assert [(qso.received.location, qso.note) for qso in at.logged] == [
        ("WIADA", ""),
        ("ADA", "check: which ADA?"),
        ("WIADA", ""),
    ]
    assert "which ADA?" in cli("check", "test.fieldlog").stdout
    assert at.type("<up>").shows("Edit K1AAA") and "No points" not in at.screen


def test_a_shared_code_typed_as_ones_own_is_that_of_the_state_that_the_car_is_in(headless):
    at = headless("okqp-2026", also=("idqp-2026",), at="2026-03-15 19:00", station="mobile")
    drive_to(at, BOISE)
    assert at.type("ROVERQTH ADA\nK1AAA MA\n").logged[0].sent.location == "IDADA"


def test_a_number_that_their_party_needs_is_never_logged_unsent(cw, cli):
    at = cw("azqp-2026", esm=True, also=("paqp-2026",), at="2026-10-10 19:00", location="MCP")
    assert at.keys("K1AAA\nMA\n") == "K1AAA 5NN MCP TU W0ABC"
    assert at.keys("K3AAA\n8 BUX\n") == "K3AAA 5NN MCP 5NN 001 MCP TU W0ABC"
    at.type("<ctrl+e>K3BBB<f2> 9 BUX\n")
    assert at.shows("Their party needs your serial number")
    sent = [(qso.sent.serial, qso.note) for qso in at.type("\n").logged]
    assert sent == [("", ""), ("1", ""), ("2", "check: sent the serial number?")]
    assert at.type("K3CCC 599 BUX\n").shows("No serial number yet")
    assert "serial" not in [each["kind"] for each in cli.json("check", "test.fieldlog")["findings"]]


def test_a_state_does_for_the_parties_that_need_no_section(cw):
    at = cw("azqp-2026", also=("paqp-2026",), at="2026-10-10 19:00")
    drive_to(at, (42.9, -78.8))
    assert at.shows("New York has several ARRL sections") and at.keys("K7AAA MCP<f2>\n") == "5NN NY"
    assert at.keys("ROVERQTH WNY\nK3AAA 4 BUX<f2>\n") == "001 WNY" and "ARRL sections" not in at.screen


def test_no_exchange_is_keyed_without_the_name_that_it_needs(cw):
    at = cw("mnqp-2026", at="2026-02-07 15:00", location="HEN", name="")
    assert at.keys("K1AAA<f2>") == "" and at.shows("no name to send")


def test_the_start_date_chooses_the_other_parties_year(cli):
    parties = "--contest", "azqp", "--also", "sdqp", "--also", "pennsylvania"
    said = cli("new", "j.fieldlog", *parties, "--start", "2026-10-10", "--call", "W7ABC")
    assert "sdqp-2026, paqp-2026" in said.stdout and "known only" not in said.stderr


def test_a_party_with_no_date_keeps_its_place_in_the_weekend(cli):
    log = make_log(
        "moqp-2026",
        ["CO 14040 CW K0AAA ADM @-1", "CO 14040 CW K0AAA BLL @0"],
        on="2031-04-05 18:00",
        also=("ndqp-2026",),
    )
    cli("edit", log, "--start", "2031-04-05")
    assert scores(cli)["ndqp"] == 1


def test_a_logs_own_files_add_nothing_to_it(cli):
    log = make_log("7qp-2026", OREGON_MOBILE, on=MAY["at"], also=MAY["also"], station="mobile")
    files = cli("export", log).stdout.split()
    cli("import", "new.fieldlog", *files, "--also", "inqp neqp deqp")
    assert len(stored("new.fieldlog")) == len(OREGON_MOBILE) and scores(cli, "new.fieldlog") == scores(cli)


def test_the_one_adif_file_gives_every_party_back(cli):
    lines = ["STX 14040 CW K7AAA APH", "STX 14040 CW K3AAA CAR", "STX 14040 CW K0AAA DAY"]
    log = make_log("paqp-2026", lines, on="2026-10-10 19:00", also=("azqp-2026", "sdqp-2026"))
    cli("new", "back.fieldlog", "--contest", "paqp", "--also", "azqp sdqp-2026", "--call", "W0ABC")
    cli("import", "back.fieldlog", cli("export", log, "--format", "adif").stdout.strip())
    assert [qso.received.location for qso in stored("back.fieldlog")] == ["APH", "CAR", "DAY"]
    assert {qso.sent.location for qso in stored("back.fieldlog")} == {"STX"}


def arizona_mobile(cw, esm=True):
    return cw("azqp-2026", esm=esm, also=("paqp-2026",), at="2026-10-10 19:00", location="MCP")


def test_a_number_that_was_keyed_stays_used_even_if_it_was_not_needed_after_all(cw):
    at = arizona_mobile(cw, esm=False)
    assert at.keys("K3AAA 12 BUX<f2> MD\nK3BBB 13 BUX<f2>\n") == "5NN 001 MCP 5NN 002 MCP"
    assert [(qso.sent.serial, qso.received.rst, qso.note) for qso in at.logged] == [
        ("1", "599", ""),
        ("2", "599", ""),
    ]


def test_a_number_that_is_sent_by_itself_makes_the_exchange_whole(cw):
    at = arizona_mobile(cw, esm=False)
    assert at.keys("K3AAA<f2> 12 BUX<f12>\n") == "5NN MCP 001 001"
    assert [(qso.sent.serial, qso.note) for qso in at.logged] == [("1", "")]


def test_a_power_cut_does_not_make_a_number_count_as_sent(cw):
    at = arizona_mobile(cw)
    at.type("K3BBB\n").settle()
    assert at.restart().keys("<ctrl+w> 13 BUX\n") == "5NN 001 MCP TU W0ABC"


def test_a_paper_line_may_have_no_number(cw):
    at = arizona_mobile(cw, esm=False).type(
        "<ctrl+p>paper\n\n1905 K1AAA MA\n1906 7 K3AAA 12 BUX\n1907 2E0AAA DX\n"
    )
    assert [(qso.call, qso.sent.serial) for qso in at.logged] == [
        ("K1AAA", ""),
        ("K3AAA", "7"),
        ("2E0AAA", ""),
    ]


def test_only_a_party_that_is_on_asks_for_its_parts(cw):
    at = cw("paqp-2026", also=("azqp-2026",), at="2026-10-10 15:30", location="BUX")
    assert at.keys("K7AAA MCP<f2>\n") == "5NN BUX"
    at.wait(3600)
    assert at.type("K1AAA 599 CT\n").shows("No serial number yet") and len(at.logged) == 1


def test_cq_names_the_party_that_the_car_is_in(cw):
    at = cw("7qp-2026", **MAY)
    drive_to(at, INDIANAPOLIS)
    assert at.keys("<f1>") == "CQ INQP W0ABC INMRN"


def test_a_party_that_has_not_begun_is_no_practice_once_another_is_on(headless):
    at = headless("neqp-2026", also=("7qp-2026",), at="2026-05-02 13:30", location="CO")
    assert at.type("K1AAA MAMID").shows("outside the contest period") and "PRACTICE" not in at.screen
    at.type("<ctrl+w>K7AAA ORDES\n").settle()
    assert not at.station.logbook.score.practice and not at.restart().station.logbook.score.practice


def test_a_mobile_of_one_party_is_an_ordinary_outsider_in_another(cli):
    lines = ["INMRN 14040 CW K7AAA ORDES", "INALL 14040 CW K7AAA ORDES", "INALL 14040 CW K4AAA DAD"]
    make_log("inqp-2026", lines, on=MAY["at"], also=("7qp-2026", "flqp-2026"), station="mobile")
    assert scores(cli)["7qp"] == 6  # for 7QP it is new in each Indiana county
    practice = make_log(
        "inqp-2026", lines, "p.fieldlog", on="2026-01-01 00:00", also=("flqp-2026",), station="mobile"
    )
    assert "CATEGORY-STATION: FIXED" in Path(cli("export", practice).stdout.split()[1]).read_text()


def test_a_station_type_that_both_parties_have_is_kept(cli):
    lines = ["ADA 14040 CW K4AAA ALC"]
    log = make_log(
        "okqp-2026", lines, on="2026-01-01 00:00", also=("kyqp-2026",), station="mobile-with-driver"
    )
    assert cli.json("score", log, "--contest", "kyqp")["station"] == "mobile-with-driver"


def test_a_county_that_two_parties_share_is_known_by_either_code(cli):
    lines = ["CO 14040 CW K1AAA CBL", "CO 14040 CW K1BBB MECUM"]
    make_log("neqp-2026", lines, on="2026-01-01 00:00", also=("meqp-2026",))
    assert scores(cli) == {"neqp": 4 * 1, "meqp": 4 * 2}


def test_a_line_is_offered_by_the_limits_of_the_party_that_the_car_is_in(headless):
    at = headless("inqp-2026", also=("7qp-2026",), at=MAY["at"], station="mobile")
    at.park(42.0025, -111.2)  # 100 m from the line, where Indiana would want the line itself
    assert at.shows("Ctrl+Y sends IDBEA/UTRIC")


def test_a_wrong_county_is_no_error_in_an_entry_that_the_qso_is_not_in(headless, cli):
    at = headless("7qp-2026", station="mobile", **MAY)
    drive_to(at, BEND)
    at.type("K1AAA MAMID\nROVERQTH ORJEF\nK0AAA CO\n").settle()
    assert "the car was in ORDES" in cli("check", "test.fieldlog", code=1).stdout
    assert cli.json("check", "test.fieldlog", "--contest", "neqp")["ok"]


def test_another_partys_wider_county_lines_do_not_reach_into_this_one(headless):
    at = headless("arqp-2026", also=("okqp-2026",), at="2026-03-14 19:00", station="mobile")
    at.park(*TULSA)  # a kilometre from Osage County, which in Arkansas would do
    assert at.shows("TUL Tulsa") and "County line" not in at.screen


def test_new_england_sees_a_mobile_of_another_party_as_one_station(cli):
    make_log("neqp-2026", ["MAMID 14040 CW K7AAA ORDES", "MAMID 14040 CW K7AAA ORJEF"], on=MAY["at"])
    assert cli.json("score", "test.fieldlog")["dupes"] == 1


def test_another_years_rules_for_one_party_still_know_the_others_codes(cli):
    log = make_log("azqp-2026", ["APH 14040 CW K0AAA DAY"], on="2026-10-10 19:00", also=("sdqp-2027",))
    assert cli.json("score", log, "--contest", "sdqp-2026")["score"] == 2

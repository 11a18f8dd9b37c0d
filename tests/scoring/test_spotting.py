"""What each sponsor allows of spots and beacons. The expectations are read from the sponsors' rules."""

import re
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from fieldlog.scoring.catalog import family, find_rules, rule_files, rules_of_log
from fieldlog.scoring.joint import joined
from fieldlog.scoring.rules import parse_rules
from fieldlog.scoring.spotting import Ruling, permissions
from fieldlog.store import file
from fieldlog.store.editing import editing
from fieldlog.store.records import parse, to_line
from tests.scoring.test_rule_files import EXAMPLE
from tests.support.logs import CALIFORNIA, COLORADO, entry, make_log, utc

# For an unassisted single operator, mobile in the party's area: reading, self-spots, APRS, its frequency.
# A ? is the sponsor's silence.
ALLOWED = {
    "yes yes yes yes": "gaqp ohqp scqp arrl-vhf-jan arrl-vhf-jun arrl-vhf-sep",
    "yes yes yes no": "7qp inqp",
    "yes yes ? ?": "alqp azqp collegiate coqp-2026 kyqp miqp mnqp msqp nebqp neqp nhqp njqp nmqp okqp paqp "
    "tnqp vaqp vtqp waqp wiqp",
    "yes ? ? ?": "ksqp meqp ncqp txqp wvqp",
    "yes no ? no": "hiqp",
    "? yes yes yes": "iaqp moqp",
    "? yes ? ?": "arqp deqp ilqp nyqp sdqp",
    "? ? ? ?": "idqp coqc-qrp",
    "? no ? no": "laqp mdcqp ndqp fm-sprint",
    "no ? ? ?": "coqp-2015",
    "no no ? no": "flqp",
    "no no no no": "cqp",
}
# The others' are their state and QP, as qsopartytracker has them.
KEYWORDS = {"7qp": "7QP", "mdcqp": "MDQP", "neqp": "NEWE"}
IN_CALIFORNIA, IN_COLORADO = utc("2026-10-03 16:10"), utc("2026-09-12 14:10")


def may(contests, location="", **details):
    rules = joined([find_rules(each) for each in contests.split()])
    return permissions(rules, entry(rules.id, **details), location)


def in_short(found):
    rulings = found.reading, found.self_spot, found.aprs, found.aprs_frequency
    assert all(each.allowed != bool(each.why) and not each.why.endswith(".") for each in rulings)
    return " ".join("?" if each.silent else "yes" if each.allowed else "no" for each in rulings)


@pytest.mark.parametrize("contest", sorted(rule_files()))
def test_every_contest(contest):
    rules, names = find_rules(contest), {contest, family(contest)}
    (expected,) = [words for words, contests in ALLOWED.items() if names & set(contests.split())]
    found = may(contest, next(iter(rules.counties), ""), station="mobile")
    assert in_short(found) == expected
    assert found.keyword == KEYWORDS.get(family(contest), f"{rules.states[0]}QP" if rules.states else "")


@pytest.mark.parametrize(
    ("contest", "station", "location", "expected"),
    [
        ("nyqp", "portable", "ALB", "? yes ? ?"),
        ("nyqp", "mobile", "", "? yes ? ?"),
        ("nyqp", "fixed", "ALB", "? no ? no"),
        ("msqp", "portable", "HIN", "yes yes ? ?"),
        ("msqp", "mobile", "HIN/RAN", "yes yes ? ?"),
        ("msqp", "mobile", "AL", "yes no ? no"),
        ("msqp", "mobile", "", "yes no ? no"),
        ("msqp", "fixed", "HIN", "yes no ? no"),
        ("flqp", "special-1x1", "DAD", "no yes ? ?"),
        ("flqp", "mobile-with-driver", "DAD", "no no ? no"),
        ("ohqp", "rover", "", "yes yes yes yes"),
        ("ohqp", "fixed", "", "yes yes ? ?"),
        ("iaqp", "portable", "", "? yes yes yes"),
        ("iaqp", "fixed", "", "? yes ? ?"),
        ("inqp", "rover", "INMRN", "yes yes yes no"),
        ("7qp", "expedition", "ORDES", "yes yes ? no"),
        ("arrl-vhf-jun", "fixed", "DM79", "yes yes yes yes"),
    ],
)
def test_for_whom(contest, station, location, expected):
    assert in_short(may(contest, location, station=station)) == expected


@pytest.mark.parametrize(
    ("contest", "what", "why"),
    [
        ("cqp", "reading", "in the California QSO Party they make an entry assisted"),
        ("coqp-2015", "reading", "in the Colorado QSO Party they make an entry multi-operator"),
        ("cqp", "self_spot", "the California QSO Party bars them"),
        ("cqp", "aprs", "the California QSO Party bars them"),
        ("nyqp", "self_spot", "the New York QSO Party allows them only to mobile or portable stations"),
        ("msqp", "self_spot", "allows them only to mobile or portable stations in Mississippi"),
        ("nyqp", "aprs_frequency", "Party allows self-spots only to mobile or portable stations"),
        ("hiqp", "aprs_frequency", "the Hawaii QSO Party bars self-spots"),
        ("inqp", "aprs_frequency", "the Indiana QSO Party allows only a position"),
    ],
)
def test_a_refusal_gives_its_reason(contest, what, why):
    assert getattr(may(contest), what).why.endswith(why)


@pytest.mark.parametrize(
    ("contest", "details", "changes"),
    [
        ("cqp", {}, {"assisted": True}),
        ("cqp", {"assisted": True}, {}),
        ("cqp", {"category": "multi-multi"}, {}),
        ("flqp", {"category": "checklog"}, {}),
        ("coqp-2015", {"assisted": True}, {"category": "multi-single", "assisted": True}),
        ("coqp-2015", {"category": "checklog"}, {}),
        ("coqp-2026 flqp", {}, {"assisted": True}),
        ("cqp coqp-2015", {}, {"category": "multi-single", "assisted": True}),
    ],
)
def test_what_it_takes_to_read_spots(contest, details, changes):
    found = may(contest, **details)
    assert (found.reading.allowed, found.to_read) == (not changes, changes)
    assert may(contest, **details | changes).reading.allowed


def test_of_several_parties_the_strictest_decides_and_the_local_one_gives_the_keyword():
    may_weekend = "deqp neqp 7qp inqp"
    found = may(may_weekend, "MAMID", station="mobile")
    assert (in_short(found), found.aprs.silent) == ("? yes ? no", "Delaware QSO Party")
    keywords = [may(may_weekend, each).keyword for each in ("MAMID", "ORDES/ORJEF", "CO", "")]
    assert keywords == ["NEWE", "7QP", "DEQP", "DEQP"]
    assert may("msqp laqp", "HIN", station="mobile").self_spot.why == "the Louisiana QSO Party bars them"
    # Georgia's rover is what Mississippi calls a mobile.
    assert may("gaqp msqp", "HIN", station="rover").self_spot == Ruling(True)
    assert not may("gaqp msqp", "FULT", station="rover").self_spot.allowed


def test_another_party_knows_a_station_by_its_cabrillo_category():
    text = EXAMPLE + '[stations.hilltop]\ncabrillo = "PORTABLE"\n'
    rules = joined([parse_rules(text.replace("self_spot_when", "#"), "mine", "mine"), find_rules("nyqp")])
    assert permissions(rules, entry("mine", station="hilltop"), "KEN").self_spot.allowed


def test_a_station_with_no_location_is_not_taken_to_be_outside():
    rules = parse_rules(EXAMPLE.replace('{ station = "mobile" }', '{ ours = "outside" }'), "mine", "mine")
    rulings = [permissions(rules, entry("mine"), each).self_spot for each in ("MA", "KEN", "")]
    assert [each.allowed for each in rulings] == [True, False, False]
    assert rulings[1].why.endswith("only to stations outside Delaware")


def test_a_shared_logs_older_copy_of_the_rules_lifts_no_ban():
    older = re.sub(r"\[spotting\]\n(.+\n)+", "", find_rules("cqp-2026").source).replace("CW = 3", "CW = 7")
    rules = rules_of_log("cqp-2026", older, True, lambda _: None)
    assert rules.points.by_mode["CW"] == 7
    assert in_short(permissions(rules, entry("cqp-2026"), "")) == "no no no no"


def about_spots(cli, log="test.fieldlog"):
    findings = cli.json("check", log, code=1)["findings"]
    return [f"{each['severity']}: {each['message']}" for each in findings if "spots" in each["message"]]


def log_with_spots(contest, lines, when, **details):
    """Its call is an error too, so that `check` always exits 1."""
    return make_log(contest, lines, spots_read=when, call="NOCALL", **details)


@pytest.mark.parametrize(
    ("contest", "lines", "when", "begins", "rule", "cure"),
    [
        ("cqp-2026", CALIFORNIA, "2026-10-03 16:10", "error", "make an entry assisted", "--assisted"),
        ("coqp-2015", COLORADO, "2015-09-05 13:00", "error", "multi-operator", "--category multi-single"),
        ("coqp-2026", COLORADO, "2026-09-12 14:10", "warning", "NON-ASSISTED", "--assisted"),
    ],
)
def test_check_names_the_time_the_rule_and_a_cure_that_works(contest, lines, when, begins, rule, cure, cli):
    log = log_with_spots(contest, lines, utc(when))
    (said,) = about_spots(cli)
    assert said.startswith(begins)
    assert all(each in said for each in (when.replace(":", ""), rule, "unassisted", f"edit LOG {cure}"))
    cli("edit", log, *re.search("`fieldlog edit LOG (.*)`", said)[1].split())
    assert about_spots(cli) == [] and file.read(log)[0].entry.spots_read == utc(when)


@pytest.mark.parametrize(
    ("lines", "on", "when", "counts"),
    [
        (CALIFORNIA, None, "2026-10-03 15:59", False),
        (CALIFORNIA, None, "2026-10-04 21:59", True),
        (CALIFORNIA, None, "2026-10-04 22:00", False),
        (CALIFORNIA, None, "2025-10-04 17:00", False),  # in the year before's
        (CALIFORNIA, "2026-09-01 12:00", "2026-08-01 12:00", True),  # a practice log
        ([], None, "2026-08-01 12:00", True),
    ],
)
def test_a_rehearsals_spots_do_not_count_against_a_real_log(lines, on, when, counts, cli):
    log_with_spots("cqp-2026", lines, utc(when), on=on)
    assert len(about_spots(cli)) == counts


@pytest.mark.parametrize(
    ("contest", "details", "warns"),
    [
        ("idqp-2026", {}, True),
        ("txqp-2026", {}, True),
        ("txqp-2026", {"category": "multi-single"}, False),
        ("txqp-2026", {"category": "checklog"}, False),
        *((each, {}, False) for each in ("gaqp-2026", "kyqp-2026", "okqp-2026", "wiqp-2026")),
        *((each, {}, False) for each in ("coqc-qrp-2011", "fm-sprint-2011", "collegiate-2024")),
    ],
)
def test_the_header_matters_only_where_it_tells_of_spots(contest, details, warns, cli):
    log_with_spots(contest, [], IN_COLORADO, **details)
    assert [each.split(":")[0] for each in about_spots(cli)] == ["warning"] * warns


def test_check_names_the_party_that_objects(cli):
    log_with_spots("gaqp-2026", [], IN_COLORADO, also=("flqp-2026",))
    (said,) = about_spots(cli)
    assert said.startswith("error: FLQP: ")


def test_the_note_of_spots_outlives_a_copy_and_is_not_reported_as_a_change(cli):
    log = make_log("cqp-2026", CALIFORNIA, call="NOCALL")
    shutil.copy(log, "copy.fieldlog")
    with editing(log) as (opened, _):
        opened.set_entry(replace(opened.entry, spots_read=IN_CALIFORNIA), IN_CALIFORNIA)
    Path("mirror.txt").write_text("\n".join(file.read(log)[0].lines) + "\n")
    assert "spots" not in cli("import", "copy.fieldlog", log).output
    cli("import", "new.fieldlog", log)
    assert all(about_spots(cli, each) for each in ("copy.fieldlog", "mirror.txt", "new.fieldlog"))


def test_a_time_of_spots_with_no_zone_is_a_damaged_record():
    def line(when):
        return to_line("entry", entry={"contest": "cqp-2026", "call": "W0ABC", "spots_read": when})

    assert parse(line("2026-10-03T16:10:00Z")).entry.spots_read == IN_CALIFORNIA
    with pytest.raises(ValueError, match=r"."):
        parse(line("2026-10-03T16:10:00"))


def test_another_position_takes_the_note_of_spots_in_silence(crew):
    run, mult = both = crew()
    logbook = run.station.logbook
    logbook.set_entry(replace(logbook.entry, spots_read=IN_CALIFORNIA))
    both.until(lambda: mult.station.logbook.entry.spots_read == IN_CALIFORNIA)
    assert "changed the entry" not in mult.screen


def test_a_new_log_does_not_inherit_the_note_of_spots(headless):
    at = headless("coqp-2026", spots_read=IN_COLORADO)
    at.type("<ctrl+p>new log\n").touch("Start logging")
    assert at.shows("Call [") and at.station.logbook.log.id != file.read(at.path)[0].id
    assert at.station.logbook.entry.spots_read is None


@pytest.mark.parametrize(
    ("contest", "details", "offered"),
    [
        ("flqp-2026", {}, True),
        ("gaqp-2026", {"also": ("flqp-2026",)}, True),
        ("coqp-2026", {"spots_read": IN_COLORADO}, True),
        ("coqp-2026", {}, False),
    ],
)
def test_entry_details_ask_about_assistance_where_it_matters(contest, details, offered, headless):
    at = headless(contest, **details).touch("^P Menu").touch("Entry details")
    assert at.shows("Operators") and ("Assisted" in at.screen) == offered


@pytest.mark.parametrize(
    ("contest", "said"),
    [
        ("cqp", "Reading spots: makes a single operator assisted. Self-spots: barred. APRS: barred. Entry"),
        ("nyqp", "Self-spots: allowed only to mobile or portable stations. APRS: not mentioned."),
        ("7qp", "APRS: allowed with no frequency for mobile stations. Trackers look for 7QP."),
    ],
)
def test_the_rules_in_brief(contest, said, cli):
    assert said in " ".join(cli("contests", contest).stdout.split())


def test_the_json(cli):
    assert cli.json("contests", "msqp")["spotting"] == {
        "read": "yes",
        "assisted_class": True,
        "self_spot": "yes",
        "self_spot_when": {"station": ["mobile", "portable"], "ours": ["inside"]},
        "aprs": None,
        "aprs_when": None,
        "keyword": "MSQP",
    }


@pytest.mark.parametrize(
    ("short_name", "keyword"), [("FSQP", "FSQP"), ("QP", ""), ("FIRST", ""), ("the FSQP", ""), ("FsQP", "")]
)
def test_only_a_short_name_like_a_keyword_is_one(short_name, keyword):
    text = f'short_name = "{short_name}"\n' + EXAMPLE.replace('keyword = "FSQP"', "")
    assert parse_rules(text, "mine", "mine").spotting.keyword == keyword


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ('read = "assisted"', 'read = "asisted"', "read has 'asisted', which is unknown; did you mean"),
        ('read = "assisted"', 'reed = "assisted"', "reed is not a known key; did you mean read?"),
        ('self_spot = "yes"', "self_spot = true", "self_spot should be text in quotes"),
        ('self_spot = "yes"', 'self_spot = "no"', 'self_spot_when says who may, so it needs self_spot = "y'),
        ('{ station = "mobile" }', '{ station = "rover" }', "self_spot_when.station has 'rover'"),
        ('{ station = "mobile" }', '{ band = "20m" }', "self_spot_when.band is not a known key"),
        ('keyword = "FSQP"', 'aprs_when = { station = "mobile" }', "aprs_when says who may, so it needs"),
        ('keyword = "FSQP"', 'keyword = "FS QP"', "keyword has 'FS QP', which is not written like"),
        ('keyword = "FSQP"', "assisted_class = false", "assisted_class cannot be false where"),
    ],
)
def test_a_mistake_in_the_table_gets_one_sentence(old, new, complaint, home, cli):
    (home / "contests").mkdir()
    (home / "contests" / "mine.toml").write_text(EXAMPLE.replace(old, new))
    said = cli("contests", "mine", code=1).stderr
    assert f"mine.toml: spotting.{complaint}" in said and said.count("\n") == 1

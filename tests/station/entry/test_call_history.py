"""What is filled in from a call history file or an earlier log."""

from pathlib import Path

import pytest

from fieldlog.formats.call_lists import read_call_history
from fieldlog.scoring.catalog import find_rules
from fieldlog.station.entry.callers import Callers, load_call_history
from fieldlog.station.logbook.call_index import CallIndex
from tests.support.files import CASES
from tests.support.logs import make_log, qsos

HISTORY = (CASES / "history.txt").read_text()


def known(call, history=HISTORY, logs=(), worked=()):
    Path("history.txt").write_bytes(history if isinstance(history, bytes) else history.encode())
    callers = Callers(find_rules("coqp-2015"), CallIndex(qsos("coqp-2015", worked)))
    callers.memory = load_call_history(logs, "history.txt", "history.txt")
    return " ".join(filter(None, map(callers.about(call).known.get, ("name", "location"))))


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ("K2ZZZ/4", "SAM FL"),
        ("K2ZZZ", "SAM NY"),
        ("K2ZZZ/7", "SAM"),
        ("K1AAA", "LEE MA"),
        ("K1AAA/QRP", "LEE MA"),
        ("K1AAA/TEL", "LEE TEL"),
        *(
            (signed, "LEE")
            for signed in ("K1AAA/7", "W7/K1AAA", "K1AAA/VE3", "K1AAA/M", "K1AAA/P", "K1AAA/MM")
        ),
        ("K7ZZZ/1", "JO ME"),
        ("K7ZZZ", "JO"),
        ("W0AAA", ""),
    ],
)
def test_the_exact_call_wins_and_one_from_elsewhere_has_no_location(call, expected):
    first, *rows = HISTORY.splitlines(keepends=True)
    assert known(call) == known(call, "".join([first, *reversed(rows)])) == expected


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("W0AAA,AL,TEL,county rover", "AL"),
        ("W0AAA,AL,MA,Mobile", "AL"),
        ("W0AAA,MOBILE,TEL,", ""),
        ("W0AAA/M,AL,TEL,", "AL"),
        ("W0AAA,AL,TEL,\nW0AAA/M,AL,PAR,", "AL TEL"),
        ("W0AAA,AL,TEL,Automobile Club", "AL TEL"),
    ],
)
def test_one_that_is_marked_as_moving(rows, expected):
    assert known("W0AAA", f"!!Order!!,Call,Name,Exch1,UserText\n{rows}") == expected


def test_earlier_logs_and_this_one_go_by_the_same_rule():
    earlier = [make_log("coqp-2015", ["ELP 14040 CW K1AAA/4 GA", "ELP 14040 CW K5AAA TX"])]
    assert [known(call, logs=earlier) for call in ("K1AAA", "K1AAA/4", "K5AAA/7")] == [
        "LEE MA",
        "LEE GA",
        "LEE",
    ]
    worked = ["ELP 14040 CW K9AAA/4 GA"]
    assert [known(call, worked=worked) for call in ("K9AAA", "K9AAA/4")] == ["LEE", "LEE GA"]


@pytest.mark.parametrize(
    "saved",
    [HISTORY.lower().encode(), HISTORY.replace(",", ";").replace("\n", "\r").encode("utf-16")],
    ids=range(2),
)
def test_however_it_was_saved(saved):
    Path("saved.txt").write_bytes(saved)
    assert read_call_history(Path("saved.txt")) == read_call_history(CASES / "history.txt")


def test_on_the_screen(headless):
    at = headless("coqp-2026", location="ELP", settings={"call_history": str(CASES / "history.txt")})
    assert at.type("K2ZZ").shows("K2ZZZ")
    at.type("Z/4\nK1AAA/7\n\n")
    assert at.logged[0].received.location == "FL" and "MA" not in [q.received.location for q in at.logged]

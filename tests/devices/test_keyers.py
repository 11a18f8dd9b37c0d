"""From the F keys to the wire."""

import os
import re
from pathlib import Path
from types import SimpleNamespace

import pytest
import serial

from fieldlog.devices.keyers import line, voice
from fieldlog.devices.keyers.line import LineKeyer
from fieldlog.devices.keyers.morse import elements
from tests.support.gps import EL_PASO, TELLER
from tests.support.ports import FakeDevice
from tests.support.rigs import FakeKenwood, FakeWinKeyer, FakeYaesu
from tests.support.sound import pretend_player, record
from tests.support.waiting import until


@pytest.fixture
def station(headless, keep):
    """A station with a WinKeyer. `sends` checks what some keys put on the air."""

    def station(contest="coqp-2015", settings=None, **details):
        keyer = keep(FakeWinKeyer())
        at = headless(
            contest, settings={"keyer": f"winkeyer:{keyer.path}", "wpm": 60} | (settings or {}), **details
        )
        until(lambda: not at.station.devices.current.keyers[0].cw_problem)
        queue = at.station.devices.current.keyers[0].cw
        peek = queue.peek
        queue.peek = lambda most, lead: peek(most, 3600)  # do not wait for the Morse to be sent

        def sends(keys, text):
            keyer.text = ""
            at.type(keys)
            until(lambda: not queue.waiting and keyer.text.strip() == text, lambda: keyer.text + at.glance())
            return True

        at.keyer, at.sends = keyer, sends
        return at

    return station


def test_the_messages_change_at_the_county_line(station):
    at = station(station="mobile", call="W0ABC/M")
    at.fix(*EL_PASO)
    assert at.sends("<f1>", "CQ COQP W0ABC/M ELP")
    assert at.sends("K1AAA<f5><f2>", "K1AAA PAT ELP")
    at.fix(*TELLER)
    assert at.sends("<f2>", "PAT ELP")
    assert at.sends(" LEE MA\nN4AAA<f2>", "PAT TEL")
    assert [qso.sent.location for qso in at.type(" SAM GA\n").logged] == ["ELP", "TEL"]


def test_a_repeat_just_after_enter_is_the_exchange_just_logged(station):
    at = station("cqp-2026", station="mobile", location="LASS")
    at.type("K1AAA 5 MA\nROVERQTH SIER\n")
    assert "F2 repeats 1 LASS for K1AAA" in at.screen
    assert at.sends("<f5><f2>", "K1AAA 001 LASS")
    assert at.sends("N4AAA<f2>", "002 SIER")


def test_a_county_line_has_one_serial_on_screen_on_air_and_in_the_export(station, cli):
    at = station("cqp-2026", station="expedition", location="LASS")
    assert at.sends("K6AAA<f2> 123 SLUI/MONT\nK1AAA<f2> 4 MA\n", "001 LASS 002 LASS")
    assert re.findall(r"AAA +[0-9]+ +(\w+) +([0-9]) +LASS", at.screen) == [
        ("SLUI", "1"),
        ("MONT", "1"),
        ("MA", "2"),
    ]
    entry = Path(cli("export", at.path).stdout.strip()).read_text()
    assert re.findall("W0ABC +([0-9]+) LASS", entry) == ["1", "1", "2"]


def test_no_caller_inherits_what_was_sent_to_another(station):
    at = station(station="mobile", settings={"enter_sends_message": True})
    at.fix(*EL_PASO)
    assert at.sends("K1AAA\n", "K1AAA PAT ELP")
    at.fix(*TELLER)
    assert at.sends("<backspace>" * 6 + "N4AAA\n", "N4AAA PAT TEL")
    assert at.sends("<ctrl+w>W7AAA\nJO WA\n<ctrl+w>K5AAA<insert>", "W7AAA PAT TEL TU W0ABC K5AAA PAT TEL")


def test_a_qso_cut_off_by_a_restart_keeps_the_county_that_was_sent(station):
    at = station(station="mobile")
    at.fix(*EL_PASO)
    at.type("K1AAA<f2>").fix(*TELLER)
    at.restart()
    assert "K1AAA had your exchange" in at.screen
    assert [qso.sent.location for qso in at.type("<ctrl+w> LEE MA\n").logged] == ["ELP"]
    at.restart()
    assert "had your exchange" not in at.screen


def test_of_two_calls_in_hand_the_one_keyed_last_is_offered_after_a_restart(station):
    at = station("cqp-2026", location="LASS", settings={"enter_sends_message": True})
    assert at.sends("KL1CC\n", "KL1CC 001 LASS") and at.sends("5 RI WD3XA\n", "WD3XA 001 LASS")
    assert "WD3XA had your exchange" in at.restart().screen


def test_of_two_calls_in_hand_one_that_was_asked_about_outlives_a_restart(station):
    at = station("cqp-2026", location="LASS", settings={"enter_sends_message": True})
    at.type("KL1CC\n5\n RI WD3XA\n")
    assert "Call [WD3XA" in at.screen and "KL1CC is not logged yet" in at.restart().screen


def test_nothing_is_sent_without_a_location_or_off_cw(station):
    at = station(station="mobile")
    assert "Nothing was sent: there is no county yet" in at.type("K1AAA<f2>").screen
    assert "Nothing was sent" in at.type("<ctrl+w>FT8\n<f4>").screen
    assert at.sends("CW\n<f4>", "W0ABC")


def test_messages_can_be_edited_and_numbers_cut(station):
    at = station("cqp-2026", location="LASS")
    at.station.logbook.set_serial(190)
    at.type("<ctrl+p>messages\n<down>TU {NR}\n")
    assert "{NR} is not a macro" in at.screen
    at.type("<backspace>" * 4 + "{SERIAL} {COUNTY};\x1b<up><up><right>\n")
    assert at.sends("K1AAA<f2>", "TU 1NT LASS")
    assert at.keyer.unknown == []


def test_enter_sends_message_when_running(station):
    at = station(location="ELP", settings={"enter_sends_message": True})
    assert at.sends("\n", "CQ COQP W0ABC")
    assert at.sends("K1AAB\n", "K1AAB PAT ELP")
    assert at.sends("\n", "AGN?")
    assert at.logged == []
    assert at.sends("LEE MA K1AAA\n", "K1AAA TU W0ABC")
    assert [qso.call for qso in at.logged] == ["K1AAA"]
    assert at.sends("K1AAA\n", "K1AAA QSO B4")


def test_enter_sends_message_when_searching(station):
    at = station(location="ELP", settings={"enter_sends_message": True})
    assert at.sends("<ctrl+u>K1AAA\n", "W0ABC")
    assert at.sends("LEE MA\n", "PAT ELP")
    assert len(at.logged) == 1
    assert at.sends("K1AAA\n<f8>", "AGN?")  # a dupe is not called


def test_a_paste_never_transmits(station):
    at = station(location="ELP", settings={"enter_sends_message": True})
    at.program.paste("\nK1AAA LEE MA\r\nN4AAA SAM GA\n")
    assert at.sends("<f8>", "AGN?")
    assert len(at.logged) == 2


def test_a_dead_keyer_does_not_cost_the_qso(station):
    at = station(location="ELP", settings={"enter_sends_message": True})
    at.keyer.unplug()
    at.shows("is not there")
    assert len(at.type("K1AAA\nLEE MA\n").logged) == 1
    at.keyer.plug_in()
    until(lambda: not at.station.devices.current.keyers[0].cw_problem)
    assert at.keyer.text == ""


def test_speed_keys_free_typing_and_escape(station):
    at = station(location="ELP")
    assert at.sends("<pagedown><ctrl+k>hi omm<backspace> 73\n", "HI OM 73")
    assert at.keyer.wpm == 58
    stops = at.keyer.stops
    at.type("<escape>")
    until(lambda: at.keyer.stops > stops)
    at.session.close()
    until(lambda: not at.keyer.open)


def test_touching_the_paddle_drops_the_rest_of_the_message(headless, keep):
    keyer = keep(FakeWinKeyer())
    at = headless(location="ELP", settings={"keyer": f"winkeyer:{keyer.path}", "wpm": 5})
    until(lambda: not at.station.devices.current.keyers[0].cw_problem)
    at.type("<f1>")
    until(lambda: keyer.text)
    keyer.say(b"\xc6")
    until(lambda: not at.station.transmitter.busy, seconds=5)
    assert keyer.text.strip() == "CQ"


def repeats(at, seconds):
    """How many CQs go out in that time."""
    at.keyer.heard()
    for _ in range(seconds):
        at.wait(1)
        at.session.update()
    return at.keyer.heard().count("CQ CQP")


def test_cq_repeats_for_ten_minutes_in_all(cw):
    at = cw(location="LASS", settings={"repeat_seconds": 9.5})
    assert at.keys("<ctrl+r>") == "CQ CQP W0ABC LASS"
    assert (repeats(at, 595), repeats(at, 100)) == (59, 0)


def test_a_key_ends_a_repeating_cq(cw):
    at = cw(location="LASS").type("<ctrl+r>")
    assert repeats(at, 4) == 1
    assert repeats(at.type("K"), 20) == 0


@pytest.mark.parametrize(
    ("turn", "more"), [({"hz": 14_040_100}, 1), ({"hz": 14_041_000}, 0), ({"mode": "USB"}, 0)]
)
def test_the_dial_ends_a_repeating_cq(turn, more, cw, keep):
    rig = keep(FakeKenwood())
    at = cw(location="LASS", settings={"rig": f"ts-590sg:{rig.path}"})
    at.shows("14040.0 CW")
    at.type("<ctrl+r>")
    vars(rig).update(turn)
    until(lambda: "14040.0 CW" not in at.glance())
    assert (at.station.transmitter.repeating, repeats(at, 4)) == (bool(more), more)


@pytest.mark.parametrize("during", ["the call", "the pause"])
def test_the_paddle_ends_a_repeating_cq(during, headless, keep):
    keyer, sending = keep(FakeWinKeyer()), during == "the call"
    settings = {"keyer": f"winkeyer:{keyer.path}", "wpm": 5 if sending else 60}
    at = headless(
        location="ELP", settings=settings | {"messages": {"coqp": {"F1": "00000" if sending else "E"}}}
    )
    until(lambda: not at.station.devices.current.keyers[0].cw_problem)
    at.type("<ctrl+r>")
    until(lambda: keyer.text and at.station.transmitter.busy == sending)
    assert at.glance() and at.station.transmitter.repeating
    keyer.say(b"\xc6\xc0")
    until(lambda: at.glance() and not at.station.transmitter.repeating)


def test_a_winkeyer_changes_speed_inside_a_message_and_goes_back(station):
    at = station(
        "coqp-2026", location="ELP", settings={"wpm": 50, "messages": {"coqp": {"F2": "<<{RST}>>> {LOC}"}}}
    )
    assert at.sends("K1<AA<f2><f5>", "5NN ELP K1 AA")
    assert (at.keyer.speeds, at.keyer.unknown) == ([54] * 3 + [48] * 3 + [50] * 4, [])


def test_escape_inside_a_fast_passage_does_not_leave_the_winkeyer_fast(headless, keep):
    keyer = keep(FakeWinKeyer())
    settings = {"keyer": f"winkeyer:{keyer.path}", "wpm": 5, "messages": {"coqp": {"F1": "<00000> E"}}}
    at = headless(location="ELP", settings=settings)
    until(lambda: not at.station.devices.current.keyers[0].cw_problem)
    at.type("<f1>")
    until(lambda: keyer.changed_to == 7)
    at.type("<escape>")
    until(lambda: keyer.stops and (keyer.wpm, keyer.changed_to) == (5, None))


def test_a_winkeyer_that_falls_silent_is_named_and_comes_back(station):
    at = station(location="ELP")
    at.keyer.deaf = True
    assert at.shows("No WinKeyer answers")
    at.keyer.deaf = False
    until(lambda: not at.station.devices.current.keyers[0].cw_problem)


def test_a_keyed_line_changes_speed_inside_a_message(monkeypatch):
    keyer, waits = LineKeyer("dtr", "unused"), []
    monkeypatch.setattr(line, "time", SimpleNamespace(monotonic=lambda: sum(waits)))
    monkeypatch.setattr(keyer._stopped, "wait", waits.append)
    keyer.cw.wpm = 20
    keyer.cw.add("E", 10)
    keyer.cw.add("T")
    keyer._key(SimpleNamespace(set_line=lambda *_: None))
    assert waits == pytest.approx([0.04, 0.28, 0.18, 0.42])  # a dot is 1.2 s over the words a minute


def test_a_key_held_down_does_not_tie_up_the_transmitter(headless, keep):
    keyer = keep(FakeWinKeyer())
    at = headless(location="ELP", settings={"keyer": f"winkeyer:{keyer.path}", "wpm": 5})
    until(lambda: not at.station.devices.current.keyers[0].cw_problem)
    assert "too much is waiting" in at.type("<f1>" * 30).screen


def test_the_screen_says_when_escape_cannot_stop_the_rig(headless, keep):
    rig = keep(FakeYaesu())
    at = headless(location="ELP", settings={"rig": f"ft-991a:{rig.path}", "wpm": 5})
    at.shows("RIG ok")
    at.type("<f1>")
    until(lambda: rig.morse)
    assert "cannot be stopped" in at.type("<escape>").screen


def test_paris_is_fifty_dots_long():
    assert sum(dots for _, dots in elements("PARIS")) == 50


@pytest.fixture
def levels(monkeypatch):
    """A pty has no control lines, so what is set on them is noted here."""
    levels = {"dtr": [], "rts": []}
    for name, noted in levels.items():
        monkeypatch.setattr(
            serial.Serial,
            f"_update_{name}_state",
            lambda port, name=name, noted=noted: noted.append(getattr(port, name)),
        )
    return levels


@pytest.mark.parametrize("shared", [False, True])
def test_a_control_line_keys_cw_and_always_ends_up(shared, levels, headless, keep):
    port = keep(FakeKenwood() if shared else FakeDevice())
    settings = {"keyer": "dtr", "rig": f"ts-590sg:{port.path}"} if shared else {"keyer": f"dtr:{port.path}"}
    at = headless(location="ELP", settings=settings | {"wpm": 60})
    until(lambda: not at.station.devices.current.keyers[0].cw_problem)
    assert not any(levels["dtr"])
    at.type("<f8>")
    until(lambda: sum(levels["dtr"]) == 13 and not levels["dtr"][-1])  # .- --. -. ..--..
    at.station.configure(wpm=5)
    for stop in (lambda: at.type("<escape>"), at.session.close):
        at.type("<f1>")
        until(lambda: levels["dtr"][-1])
        stop()
        until(lambda: not levels["dtr"][-1] and not at.station.transmitter.busy, seconds=5)
    assert not any(levels["rts"])


def test_a_winkeyer_on_the_wrong_port_raises_no_line(levels, headless, keep):
    at = headless(settings={"keyer": f"winkeyer:{keep(FakeDevice()).path}"})
    at.shows("No WinKeyer answers")
    assert levels["dtr"] and not any(levels["dtr"] + levels["rts"])


@pytest.fixture
def phone(headless, keep, home, monkeypatch):
    monkeypatch.setenv("PATH", pretend_player() + os.pathsep + os.environ["PATH"])
    record(home, "F1", "F2", "ELP", "F2-PAR")
    rig = keep(FakeKenwood())
    rig.hz, rig.mode = 14_250_000, "USB"
    at = headless(station="mobile", location="ELP", settings={"rig": f"ts-590sg:{rig.path}"})
    at.shows("14250.0 SSB")
    return at, rig


def played():
    return [Path(line).stem for line in Path("played").read_text().splitlines()]


def test_recordings_follow_the_county_and_go_out_with_ptt(phone):
    at, rig = phone
    for times, keys in enumerate(["<f2>", "<ctrl+w>ROVERQTH PAR\n<f2>"], 1):
        at.type(keys)
        until(lambda times=times: rig.times_keyed == times and not at.station.transmitter.busy)
        until(lambda: not at.station.devices.current.rigs[0].keyed)
    assert (played(), rig.transmitting) == (["F2", "ELP", "F2-PAR"], False)
    at.type("<ctrl+w>ROVERQTH TEL\n<f2>")
    assert at.shows("record TEL.wav or F2-TEL.wav") and rig.times_keyed == 2


@pytest.mark.parametrize("ending", ["escape", "limit"])
def test_a_long_recording_is_cut_off(ending, phone, monkeypatch):
    at, rig = phone
    monkeypatch.setenv("PLAY_SECONDS", "60")
    monkeypatch.setattr(voice, "PTT_LIMIT_SECONDS", 1 if ending == "limit" else 30)
    at.type("<f1>")
    until(lambda: rig.times_keyed)
    at.type("<escape>") if ending == "escape" else at.shows("cut off")
    until(lambda: not rig.transmitting, seconds=10)


def test_a_file_that_is_not_a_recording_never_keys_the_rig(phone, home):
    at, rig = phone
    (home / "voice/F1.wav").write_bytes(b"ID3 an MP3 under another name")
    assert at.type("<f1>").shows("F1.wav is not a PCM WAV file")
    assert rig.times_keyed == 0


def test_searching_has_its_own_recordings_and_a_fill_falls_back_on_again(phone, home):
    at, rig = phone
    record(home, "F8", "F2-ELP")
    (home / "voice/search").mkdir()
    record(home, "search/F2")
    at.type("K1AAA<f2><ctrl+u><f2><f11>")
    until(lambda: rig.times_keyed and not at.station.transmitter.busy)
    files = [Path(path).relative_to(home / "voice").as_posix() for path in Path("played").read_text().split()]
    assert files == ["F2-ELP.wav", "search/F2.wav", "ELP.wav", "F8.wav"]

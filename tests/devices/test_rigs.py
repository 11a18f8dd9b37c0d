import os
import pty
import random
import re
import select
import subprocess
import termios
import threading
import time
import tty
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import pytest
import serial

from fieldlog.devices.hamlib import HamlibDaemon
from fieldlog.devices.link import DeviceError, DeviceEvents
from fieldlog.devices.rigs import rig as rig_module
from fieldlog.devices.rigs.driver import RigReading
from fieldlog.devices.rigs.models import MODELS
from fieldlog.devices.rigs.rig import Rig
from fieldlog.devices.specs import parse_rig
from tests.support.daemons import Rigctld
from tests.support.rigs import RIGS, FakeFiveByte, FakeIcom, FakeKenwood, FakeRigctld, FakeYaesu
from tests.support.waiting import until

ONE_OF_EACH = ["ic-7100", "ts-590sg", "ft-991a", "ft-857"]
NO_PTT = {"ic-706mkiig"}
NO_CW = {"ic-7000", "ic-706mkiig", "g90", "ft-817", "ft-818", "ft-857", "ft-897"}
NO_STOP = {"ts-2000", "ft-891", "ft-991a"}
NO_DATA = {"ic-7000", "ic-706mkiig", "ts-480", "ts-2000"}


@contextmanager
def running(spec, **listeners):
    rig = Rig(parse_rig(spec), events=DeviceEvents(**listeners))
    rig.start()
    try:
        yield rig
    finally:
        rig.close()


def reads(rig, hz, mode):
    return until(
        lambda: rig.live and rig.reading == RigReading(hz, mode), lambda: f"{rig.reading} {rig.problem}"
    )


@pytest.fixture
def connect(keep):
    def connect(model, fake=None, options="", **listeners):
        fake = keep(fake or RIGS[model][0]())
        rig = keep(running(f"{model}:{fake.path}{options}", **listeners))
        reads(rig, 14_040_000, "CW")
        return fake, rig

    return connect


def test_every_model_has_a_simulator():
    assert RIGS.keys() == MODELS.keys()


@pytest.mark.needs("rigctl")
@pytest.mark.parametrize("model", RIGS)
def test_hamlib_vouches_for_the_simulator(model):
    make, number = RIGS[model]
    hz = "144200000" if model == "ic-9700" else "7040120"
    keying = [] if model in NO_PTT else ["T", "1", "T", "0", "t"]
    with make() as fake:
        fake.hz, fake.mode = int(hz) + 5000, "USB"
        fake.transceive = False  # Hamlib 4.5 would take such a report for its answer
        command = ["rigctl", "-m", str(number), "-r", fake.path, "-s", "9600", "-C", "cache_timeout=0"]
        said = subprocess.run(
            [*command, "F", hz, "f", "M", "CW", "-1", "m", *keying], capture_output=True, text=True
        )
        assert said.stdout.split()[:2] == [hz, "CW"], said.stdout[-600:]
        assert (fake.hz, fake.mode, fake.times_keyed, fake.transmitting) == (
            int(hz),
            "CW",
            len(keying) > 0,
            False,
        )


@pytest.mark.parametrize("model", RIGS)
def test_the_contract_that_every_driver_keeps(model, connect):
    fake, rig = connect(model)
    fake.hz, fake.mode = 7_250_000, "LSB"
    reads(rig, 7_250_000, "LSB")
    fake.mode = "CW-R"
    reads(rig, 7_250_000, "CW")
    rig.tune(146_580_120)
    rig.set_mode("FM")
    reads(rig, 146_580_120, "FM")
    assert (fake.hz, fake.mode) == (146_580_120, "FM")
    rig.set_mode("DATA")
    reads(rig, 146_580_120, "USB" if model in NO_DATA else "DATA")
    rig.set_mode("USB")
    reads(rig, 146_580_120, "USB")
    assert (fake.times_keyed, fake.morse) == (0, [])

    assert rig.can_ptt == (model not in NO_PTT)
    if rig.can_ptt:
        rig.set_ptt(True)
        until(lambda: fake.transmitting)
        rig.set_ptt(False)
        until(lambda: not fake.transmitting)

    assert bool(rig.cw_problem) == (model in NO_CW)
    if model not in NO_CW:
        rig.cw.wpm = 30
        rig.send("cq w0abc/m")
        until(lambda: fake.morse)
        assert (fake.morse, fake.wpm, rig.can_stop) == (["CQ W0ABC/M"], 30, model not in NO_STOP)
        rig.stop()
        until(lambda: fake.stops == rig.can_stop)


@pytest.mark.parametrize("model", ["ic-7300", "ts-480", "k3", "ft-891"])
def test_operator_text_cannot_become_a_command(model, connect):
    fake, rig = connect(model)
    rig.send("A;TX;\xfd\xfe\xfe\x04\n<B>@}")
    until(lambda: fake.morse)
    assert (fake.morse, fake.times_keyed, fake.stops) == (["A TX B"], 0, 0)


def test_a_long_message_goes_in_whole_words_and_waits_for_room(connect):
    fake, rig = connect("k3")
    fake.buffer_full, rig.cw.wpm = True, 50
    rig.send("EEEEE IIIII EEEEE TTTTT EEEEE TT")
    until(lambda: fake.heard.count(b"KY;") > 2)
    assert fake.morse == []
    fake.buffer_full = False
    until(lambda: len(fake.morse) == 2)
    assert fake.morse == ["EEEEE IIIII EEEEE TTTTT", "EEEEE TT"]


def test_stopping_drops_the_rest_even_where_the_rig_cannot_stop(connect):
    fake, rig = connect("ts-2000")
    rig.cw.wpm = 60
    rig.send("EEEEE EEEEE EEEEE EEEEE NEVER")
    until(lambda: fake.morse)
    rig.stop()
    until(lambda: not rig.cw.busy)
    fake.hz = 14_041_000
    reads(rig, 14_041_000, "CW")
    assert fake.morse == ["EEEEE EEEEE EEEEE EEEEE"]


def test_stop_does_not_wait_for_an_answer_that_is_late(connect):
    fake, rig = connect("ts-590sg")
    rig.send("CQ CQ CQ CQ")
    until(lambda: fake.morse)
    fake.spoil, asked = lambda answer: b"", fake.heard.count(b"IF;")
    until(lambda: fake.heard.count(b"IF;") > asked)
    mark = len(fake.heard)
    rig.stop()
    until(lambda: fake.stops)
    assert fake.heard[mark:].startswith(b"KY0;")


@pytest.mark.parametrize(
    ("model", "fake", "says"), [("ft-991a", FakeKenwood, "Kenwood"), ("ts-590s", FakeYaesu, "Yaesu")]
)
def test_the_wrong_make_is_named_and_never_keyed(model, fake, says, keep):
    fake = keep(fake())
    rig = Rig(parse_rig(f"{model}:{fake.path}"))
    rig.release_at_start()
    rig.start()
    until(lambda: says in rig.problem)
    rig.set_ptt(True)
    rig.send("CQ")
    until(lambda: fake.heard.count(b"ID;") > 2)
    rig.close()
    assert fake.heard.replace(b";ID;", b"") == b""


def test_the_wrong_ci_v_address_is_named_and_can_be_set(keep):
    fake = keep(FakeIcom(0x98))
    with running(f"ic-7300:{fake.path}") as rig:
        until(lambda: "add ,address=98" in rig.problem)
    with running(f"ic-7300:{fake.path}@9600,address=98") as rig:
        assert reads(rig, 14_040_000, "CW")


def test_a_five_byte_rig_need_not_acknowledge(connect):
    fake, rig = connect("ft-817", FakeFiveByte(acknowledges=False))
    rig.tune(7_040_120)
    reads(rig, 7_040_120, "CW")
    assert (len(fake.heard) % 5, fake.eeprom_writes) == (0, 0)


@pytest.mark.parametrize("model", ONE_OF_EACH)
def test_errors_noise_and_half_replies_are_never_a_reading(model, connect, monkeypatch):
    for module in ("ascii", "icom", "five_byte"):
        monkeypatch.setattr(f"fieldlog.devices.rigs.{module}.ANSWER_SECONDS", 0.15)
    chance, seen, watched = random.Random(1), set(), []
    fake, rig = connect(model, changed=lambda: seen.update(each.reading for each in watched))
    watched.append(rig)
    for spoil in (lambda a: a[: len(a) // 2], lambda a: chance.randbytes(len(a)), lambda a: b"?;"):
        fake.spoil = spoil
        until(lambda: not rig.live)
        fake.spoil = lambda answer: answer
        reads(rig, 14_040_000, "CW")
    assert seen == {RigReading(14_040_000, "CW")}


def test_one_answer_with_a_wrong_digit_is_not_believed(connect):
    seen, spoiled, watched = set(), [], []
    fake, rig = connect("ts-590sg", changed=lambda: seen.update(each.reading for each in watched))
    watched.append(rig)
    fake.spoil = lambda answer: answer if spoiled else spoiled.append(1) or answer.replace(b"14040", b"21040")
    until(lambda: spoiled)
    fake.hz = 14_041_000
    reads(rig, 14_041_000, "CW")
    assert all(reading.hz < 15_000_000 for reading in seen)


@pytest.mark.parametrize("model", ONE_OF_EACH)
def test_it_comes_back_alone_after_silence_and_after_a_replug(model, connect, monkeypatch):
    opened, really_open = [], serial.Serial.open
    monkeypatch.setattr(serial.Serial, "open", lambda port: opened.append(1) or really_open(port))
    fake, rig = connect(model)
    fake.deaf = True
    until(lambda: "silent" in rig.problem)
    assert not rig.live
    rig.send("NOT NOW")
    rig.tune(3_550_000)
    fake.deaf, fake.hz = False, 21_040_000
    reads(rig, 21_040_000, "CW")
    assert len(opened) == 1, "reopening a port pulses its key lines"
    fake.unplug()
    until(lambda: "is not there" in rig.problem)
    fake.hz = 28_040_000
    fake.plug_in()
    reads(rig, 28_040_000, "CW")
    assert (fake.morse, fake.times_keyed) == ([], 0)


def test_a_reading_is_stale_before_it_is_two_seconds_old(connect, monkeypatch):
    fake, rig = connect("ts-480")
    fake.deaf = True
    rig.close()
    read_at = time.monotonic()
    monkeypatch.setattr(rig, "_problem", "")
    monkeypatch.setattr(
        rig_module.time, "monotonic", lambda: read_at + 1.45
    )  # the screen's tick adds up to 0.5
    assert not rig.live


@pytest.mark.parametrize("model", ONE_OF_EACH)
def test_ptt_ends_at_its_time_limit_and_on_closing(model, connect, monkeypatch):
    fake, rig = connect(model)
    monkeypatch.setattr(rig_module, "PTT_LIMIT_SECONDS", 0.5)
    rig.set_ptt(True)
    until(lambda: fake.times_keyed == 1 and not fake.transmitting)
    monkeypatch.setattr(rig_module, "PTT_LIMIT_SECONDS", 600)
    rig.set_ptt(True)
    until(lambda: fake.transmitting)
    rig.close()
    until(lambda: not fake.transmitting)


@pytest.mark.parametrize("model", ONE_OF_EACH)
def test_a_release_lost_in_a_hang_is_repeated_when_the_rig_returns(model, connect):
    fake, rig = connect(model)
    rig.set_ptt(True)
    until(lambda: fake.transmitting)
    fake.deaf = True
    until(lambda: rig.problem)
    fake.deaf = False
    until(lambda: not fake.transmitting)
    assert fake.times_keyed == 1


@pytest.mark.parametrize("model", ONE_OF_EACH)
def test_a_release_that_the_rig_misses_is_repeated_and_then_warned_of(model, connect):
    warnings = []
    fake, rig = connect(model, refused=warnings.append)
    for missed in (2, 99):
        rig.set_ptt(True)
        until(lambda: fake.transmitting)
        fake.releases_to_miss = missed
        rig.set_ptt(False)
        until(lambda: not rig.keyed)
        assert fake.transmitting == ("STILL TRANSMITTING" in "".join(warnings)) == (missed == 99)


def test_a_yaesu_never_plays_the_last_message_in_place_of_this_one(connect):
    warnings = []
    fake, rig = connect("ft-891", refused=warnings.append)
    fake.memory, fake.memory_locked = "5NN ELP", True
    rig.send("5NN TEL")
    until(lambda: warnings)
    assert fake.morse == [] and "did not store" in warnings[0]


def test_a_kenwood_can_be_keyed_for_its_data_input(connect):
    fake, rig = connect("ts-590sg", options=",ptt=data")
    rig.set_ptt(True)
    until(lambda: fake.transmitting)
    assert b"TX1;" in fake.heard


def test_a_bug_in_the_rigs_thread_unkeys_it(connect, monkeypatch, home):
    fake, rig = connect("ts-590sg")
    rig.set_ptt(True)
    until(lambda: fake.transmitting)
    with monkeypatch.context() as patch:
        patch.setattr(Rig, "_poll", lambda *_: 1 / 0)
        until(lambda: not fake.transmitting and "internal error" in rig.problem)
    reads(rig, 14_040_000, "CW")
    assert "ZeroDivisionError" in (home / "errors.txt").read_text()
    (home / "errors.txt").unlink()


@pytest.mark.parametrize(("options", "lines"), [("", (False, False)), (",rts=on", (False, True))])
def test_the_key_lines_are_set_before_the_port_opens(options, lines, connect, monkeypatch):
    seen, really_open = [], serial.Serial.open

    def watched(port):
        seen.append((port.dtr, port.rts, port.rtscts, port.dsrdtr))
        really_open(port)

    monkeypatch.setattr(serial.Serial, "open", watched)
    fake, rig = connect("ts-480", options=options)
    fake.unplug()
    until(lambda: not rig.live)
    fake.plug_in()
    reads(rig, 14_040_000, "CW")
    assert set(seen) == {(*lines, False, False)} and len(seen) > 1


@pytest.mark.needs("rigctld")
def test_a_real_rigctld_is_followed_tuned_and_keyed(keep):
    daemon = keep(Rigctld("-m", "1", "-P", "RIG", "-vvvv"))
    rig = keep(running(daemon.spec))
    daemon.ask("F 14040000"), daemon.ask("M CWR 0")
    reads(rig, 14_040_000, "CW")
    rig.tune(7_250_000)
    rig.set_mode("LSB")
    reads(rig, 7_250_000, "LSB")
    assert (daemon.ask("f"), daemon.ask("m")[0]) == (["7250000"], "LSB")
    rig.set_ptt(True)
    until(lambda: daemon.ask("t") == ["1"])
    rig.stop()
    until(lambda: daemon.ask("t") == ["0"])
    rig.cw.wpm = 28
    rig.send("TEST\nT 1")
    until(lambda: daemon.ask("l KEYSPD") == ["28"] and not rig.cw.waiting)
    assert daemon.ask("t") == ["0"]


@pytest.mark.needs("rigctld")
def test_cw_through_rigctld_reaches_the_rig_and_stops(keep):
    fake = keep(FakeIcom(0x94))
    daemon = keep(Rigctld("-m", "3073", "-r", fake.path, "-s", "9600"))
    rig = keep(running(daemon.spec))
    reads(rig, 14_040_000, "CW")
    stops = fake.stops
    rig.send("CQ TEST W0ABC")
    until(lambda: fake.morse)
    rig.stop()
    until(lambda: fake.stops > stops)
    assert ([text.strip() for text in fake.morse], rig.can_stop) == (["CQ TEST W0ABC"], True)


@pytest.mark.needs("rigctld")
def test_rigctld_may_hang_die_and_restart(keep):
    daemon = keep(Rigctld())
    rig = keep(running(daemon.spec))
    until(lambda: rig.live)
    daemon.hang()
    until(lambda: "rigctld has hung" in rig.problem)
    daemon.resume()
    until(lambda: rig.live)
    daemon.kill()
    until(lambda: "Cannot reach rigctld" in rig.problem)
    daemon.start()
    daemon.ask("F 21040000"), daemon.ask("M CW 0")
    assert reads(rig, 21_040_000, "CW")


@contextmanager
def null_modem():
    ends, done = [pty.openpty(), pty.openpty()], threading.Event()
    masters = [master for master, _ in ends]
    for _, slave in ends:
        tty.setraw(slave)

    def carry():
        while not done.is_set():
            for master in select.select(masters, [], [], 0.05)[0]:
                os.write(masters[master == masters[0]], os.read(master, 4096))

    thread = threading.Thread(target=carry)
    thread.start()
    yield [os.ttyname(slave) for _, slave in ends]
    done.set()
    thread.join()
    for descriptor in (*ends[0], *ends[1]):
        os.close(descriptor)


@pytest.mark.needs("rigctld", "rigctlcom")
def test_the_kenwood_driver_reads_hamlibs_own_ts_2000(keep):
    daemon, (ours, theirs) = keep(Rigctld()), keep(null_modem())
    # rigctlcom 4.5.4 uses the passband in hertz to index a table of four, so a real width can crash it.
    daemon.ask("F 14040000"), daemon.ask("M CW 1")
    command = ["rigctlcom", "-m", "2", "-r", f"127.0.0.1:{daemon.port}", "-R", theirs, "-S", "9600"]
    with (
        Path("rigctlcom.txt").open("wb") as output,
        subprocess.Popen(command, stdout=output, stderr=output) as bridge,
    ):
        try:
            with running(f"ts-2000:{ours}") as rig:
                reads(rig, 14_040_000, "CW")
                rig.tune(7_250_000)
                reads(rig, 7_250_000, "CW")
                assert daemon.ask("f") == ["7250000"]
        finally:
            bridge.kill()


@pytest.mark.needs("rigctld")
@pytest.mark.parametrize("ending", ["release", "closing"])
def test_a_release_that_the_rig_misses_is_seen_through_hamlibs_cache(ending, keep):
    fake = keep(FakeIcom(0x94))
    rig = keep(running(keep(Rigctld("-m", "3073", "-r", fake.path, "-s", "9600")).spec))
    reads(rig, 14_040_000, "CW")
    rig.set_ptt(True)
    until(lambda: fake.transmitting)
    fake.releases_to_miss = 1
    rig.set_ptt(False) if ending == "release" else rig.close()
    until(lambda: not fake.transmitting, seconds=10)
    assert (fake.times_keyed, fake.releases_to_miss) == (1, 0)


@pytest.mark.needs("rigctld")
def test_the_next_message_is_keyed_while_a_release_is_still_being_checked(keep):
    fake = keep(FakeIcom(0x94))
    rig = keep(running(keep(Rigctld("-m", "3073", "-r", fake.path, "-s", "9600")).spec))
    reads(rig, 14_040_000, "CW")
    for times in (1, 2):
        rig.set_ptt(True)
        until(lambda: rig.on_air)
        assert (fake.transmitting, fake.times_keyed) == (True, times)
        rig.set_ptt(False)
        until(lambda: not fake.transmitting)


def test_a_rig_changes_speed_between_the_words_of_a_message_and_goes_back(connect):
    fake, rig = connect("k3")
    speeds, answer = [], fake.answer
    fake.answer = lambda command: speeds.extend([fake.wpm] * command.startswith("KY ")) or answer(command)
    rig.cw.wpm = 40
    for text, faster in (("E", 0), ("I", 6), ("T", -4)):
        rig.send(text, faster)
    until(lambda: len(fake.morse) == 3 and fake.wpm == 40)
    assert (fake.morse, speeds) == (["E", "I", "T"], [40, 46, 36])


def test_an_ft_710_is_followed_and_tuned_on_the_vfo_that_it_is_on(connect):
    fake, rig = connect("ft-710")
    fake.fixed |= {"VS": "1", "FB": "050125000"}
    assert reads(rig, 50_125_000, "CW")
    rig.tune(50_090_000)
    assert reads(rig, 50_090_000, "CW") and (fake.fixed["FB"], fake.hz) == ("050090000", 14_040_000)


@pytest.mark.parametrize(("model", "mode"), [("ft-710", "DATA"), ("ft-991a", "FM")])
def test_yaesus_mode_e_is_psk_or_c4fm(connect, model, mode):
    fake, rig = connect(model)
    fake.mode = "E"
    assert reads(rig, 14_040_000, mode)


@pytest.mark.parametrize(("baud", "tried"), [(termios.B4800, 1), (termios.B38400, 2)])
def test_a_k3_is_tried_at_its_factory_rate_and_then_at_38400(keep, baud, tried):
    fake, rates = FakeKenwood("017", elecraft=True), set()
    hear = fake.hear
    fake.hear = lambda data: rates.add(fake.baud) or (fake.baud == baud and hear(data))
    assert reads(keep(running(f"k3:{keep(fake).path}")), 14_040_000, "CW") and len(rates) == tried


@pytest.mark.needs("rigctld")
def test_rigctld_may_be_in_vfo_mode_and_stays_so_for_others(keep):
    daemon = keep(Rigctld("-m", "1", "-P", "RIG", "--vfo"))
    rig = keep(running(daemon.spec))
    until(lambda: rig.live)
    rig.tune(50_125_000, "USB")
    rig.set_ptt(True)
    assert reads(rig, 50_125_000, "USB") and until(lambda: daemon.ask("t currVFO") == ["1"])
    rig.set_ptt(False)
    assert until(lambda: daemon.ask("t currVFO") == ["0"]) and daemon.ask("f currVFO") == ["50125000"]


@pytest.mark.needs("rigctld")
def test_a_rig_that_is_off_behind_rigctld_is_said_to_be(keep):
    fake = keep(FakeIcom(0xA2))
    dummy, real = keep(Rigctld()), keep(Rigctld("-m", "3081", "-r", fake.path))
    rigs = [keep(running(daemon.spec)) for daemon in (dummy, real)]
    until(lambda: all(rig.live for rig in rigs))
    dummy.ask("\\set_powerstat 0")
    fake.deaf = True
    until(lambda: rigs[0].problem == "The rig is switched off; switch it on.", lambda: rigs[0].problem)
    until(lambda: rigs[1].problem.startswith("The rig is off"), lambda: rigs[1].problem)
    dummy.ask("\\set_powerstat 1")
    assert until(lambda: rigs[0].live)


@pytest.mark.needs("rigctld")
def test_hamlib_is_never_given_a_lone_character_of_cw(keep):
    daemon = keep(Rigctld("-m", "1", "-vvvvv"))
    rig = keep(running(daemon.spec))
    until(lambda: rig.live)
    rig.send("5")
    sent = until(lambda: re.search("rigctl.d.: b 'currVFO' ' ?([^']*)'", daemon.output.read_text("latin-1")))
    assert sent[1] == "5 "


@pytest.mark.parametrize(
    ("command", "number", "words"),
    [
        ("get_freq", 5, "The rig is off, or does not answer rigctld; check its power"),
        ("get_freq", 6, "plug the cable in, and restart rigctld"),
        ("get_mode", 8, "check its model number and baud rate"),
        ("set_mode", 9, "The rig would not set that mode"),
        ("set_ptt", 1, "give rigctld a PTT type"),
        ("send_morse", 11, "use a WinKeyer"),
        ("get_freq", 20, "The rig is switched off"),
        ("get_freq", 99, "restart rigctld"),
    ],
)
def test_hamlibs_errors_are_words_with_a_cure(command, number, words):
    answer = f"{command}:\nRPRT -{number}\n".encode()
    daemon = HamlibDaemon(SimpleNamespace(ask=lambda request, find, seconds: find(answer)), "rigctld", "rig")
    with pytest.raises(DeviceError, match=words):
        daemon.ask(command)


def test_a_release_that_hamlib_could_not_deliver_is_made_when_the_rig_is_back(keep):
    fake = keep(FakeRigctld())
    rig = keep(running(fake.spec))
    until(lambda: rig.live)
    rig.set_ptt(True)
    until(lambda: fake.transmitting)
    fake.error = -5
    rig.set_ptt(False)
    until(lambda: "The rig is off" in rig.problem and rig.may_be_stuck)
    fake.error = 0
    assert until(lambda: not (fake.transmitting or rig.may_be_sending))


def test_a_keyed_rig_is_released_before_it_is_tuned(connect):
    fake, rig = connect("ic-7100")
    tune, keyed_when_tuned = fake.tune, []
    fake.tune = lambda hz: keyed_when_tuned.append(fake.transmitting) or tune(hz)
    rig.set_ptt(True)
    until(lambda: rig.on_air)
    rig.tune(7_040_000)
    assert reads(rig, 7_040_000, "CW") and keyed_when_tuned == [False]


def test_a_rig_that_cannot_be_stopped_finishes_its_message_before_it_is_tuned(connect):
    fake, rig = connect("ft-991a")
    tune, sounding_when_tuned = fake.tune, []
    fake.tune = lambda hz: sounding_when_tuned.append(rig.cw.sounding) or tune(hz)
    rig.send("CQ TEST")
    until(lambda: fake.morse)
    rig.stop()
    rig.tune(7_040_000)
    assert reads(rig, 7_040_000, "CW") and sounding_when_tuned == [False]


def test_cw_that_waits_behind_a_tuning_that_goes_unanswered_is_dropped(connect):
    fake, rig = connect("ic-7100")
    hear, tries = fake.hear, []
    fake.hear = lambda data: tries.append(data) if b"\xe0\x05" in data else hear(data)
    rig.tune(7_040_000)
    rig.send("CQ")
    until(lambda: len(tries) == 3 and rig.reading and not rig.cw.waiting)
    assert fake.morse == []

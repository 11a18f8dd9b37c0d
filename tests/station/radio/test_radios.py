"""Bands by hand, several radios and transverters."""

import threading
import tomllib
from pathlib import Path

import pytest

from fieldlog.settings.values import settings_path
from tests.support.daemons import Rigctld, free_port
from tests.support.rigs import RIGS, FakeIcom, FakeKenwood, FakeWinKeyer, FakeYaesu
from tests.support.rover import ic_7100, is_on, on_the_air, top, tuned
from tests.support.sound import record
from tests.support.waiting import until


@pytest.fixture
def rig(keep):
    return keep(ic_7100())


def spec(fake, options=""):
    return f"ic-7100:{fake.path}{options}"


@pytest.mark.parametrize(("typed", "band", "khz"), [("223.5 FM", "1.25m", 223_500), ("23CM FM", "23cm", 0)])
def test_a_band_that_the_model_lacks_is_by_hand_and_the_rig_hears_nothing_of_it(rover, rig, typed, band, khz):
    at = rover(spec(rig)).type(f"{typed}\nK0AAA DM79\nCW\n")
    assert is_on(at, "CW by hand") and at.shows("by hand NEW")
    assert is_on(at.type("\\"), "144.200 SSB") and "by hand" not in top(at)
    assert on_the_air(at.type("K0AAA\n")) == [
        ("K0AAA", band, khz, "FM", "by hand"),
        ("K0AAA", "2m", 144_200, "SSB", "ic-7100"),
    ]
    assert b"\xe0\x05" not in rig.heard and b"\xe0\x06" not in rig.heard


@pytest.mark.parametrize("model", ["ic-7100", "ts-2000", "ft-991a", "ft-857"])
def test_a_rig_that_refuses_or_ignores_a_band_keeps_its_mode_and_the_band_is_by_hand(rover, keep, model):
    fake = keep(tuned(RIGS[model][0](), ranges=[(144, 148)]))
    at = rover(f"{model}:{fake.path}").type("446.0 FM\nK0AAA DM79\n")
    assert at.shows("The rig would not go to 446.000") and is_on(at, "446.000 FM by hand")
    assert [row[:4] for row in on_the_air(at.type("K0BBB DM79\n"))] == [
        (call, "70cm", 446_000, "FM") for call in ("K0AAA", "K0BBB")
    ]
    assert (fake.hz, fake.mode) == (144_200_000, "USB")


def test_a_message_typed_ahead_of_a_refusal_does_not_go_out_on_the_old_band(rover, keep):
    fake = keep(ic_7100(mode="CW", ranges=[(144, 148)]))
    at = rover(spec(fake)).type("432.1\n<f1>", burst=True)
    assert is_on(at, "432.100 CW by hand")
    assert at.type("<f1>").shows("Nothing was sent: the radio on 432.100 has no keyer.")
    assert fake.morse == []


def test_recordings_are_not_played_into_the_rig_while_another_radio_is_in_use(rover, rig, home):
    record(home, "F1", "DM78")
    at = rover(spec(rig)).type("223.5\n<f1>")
    assert at.shows("has no sound card") and rig.times_keyed == 0


def test_on_hf_a_refusal_within_the_band_leaves_the_rig_in_charge(headless, keep):
    fake = keep(tuned(FakeKenwood(), 14_040_000, "CW", [(14, 14.1)]))
    at = headless(settings={"rig": f"ts-590s:{fake.path}"})
    assert is_on(at, "14040.0 CW") and at.type("14250 SSB\n").shows("The rig did not go to 14250.0")
    assert is_on(at, "14040.0 CW RUN") and fake.mode == "CW"


@pytest.mark.parametrize("model", ["ic-7300", "ic-7100"])
def test_a_qso_on_fm_leaves_hf_in_its_own_mode(headless, keep, model):
    fake = keep(RIGS[model][0]())
    at = headless("coqp-2026", settings={"rig": f"{model}:{fake.path}"})
    is_on(at, "14040.0 CW")
    for back in ("20M", "14040"):
        is_on(at.type("146.52\n"), "146.520 FM")
        assert is_on(at.type(f"{back}\n"), "14040.0 CW") and fake.mode == "CW"


def test_a_qso_by_hand_does_not_move_the_run_frequency(rover, keep):
    at = rover(spec(keep(ic_7100(mode="CW")))).type("<f1><escape>223.5\nK0AAA DM79\n<ctrl+x>")
    assert is_on(at, "144.200 CW RUN")


def test_a_microwave_band_by_hand_does_not_start_in_fm(rover, rig):
    assert is_on(rover(spec(rig)).type("222\n1296\n"), "1.2G SSB by hand")


def test_a_command_that_rf_spoils_is_given_again(rover, rig):
    at, tune, spoilt = rover(spec(rig)), rig.tune, iter([True])
    rig.tune = lambda hz: next(spoilt, False) or tune(hz)
    assert is_on(at.type("432.1\n"), "432.100 SSB RUN") and rig.hz == 432_100_000


@pytest.mark.needs("rigctld")
def test_rigctld_is_asked_for_the_rigs_bands(rover, keep):
    fake = keep(tuned(FakeIcom(0xA2), ranges=[(0, 9000)]))
    at = rover(keep(Rigctld("-m", "3081", "-r", fake.path, "-s", "19200")).spec)
    assert at.station.devices.current.rigs[0].bands == {"2m", "70cm", "23cm"}
    assert is_on(at.type("50.125\n"), "50.125 SSB by hand") and fake.hz == 144_200_000
    assert is_on(at.type("1296\n"), "1296.100 SSB RUN") and fake.hz == 1_296_100_000


@pytest.mark.needs("rigctld")
def test_a_band_typed_before_rigctld_has_answered_stays_by_hand_if_the_rig_lacks_it(headless, keep):
    daemon = Rigctld()
    at = headless("arrl-vhf-sep", settings={"rig": daemon.spec}).type("10368.1\n")
    keep(daemon)
    assert is_on(at, "10368.100 FM by hand")


def test_a_rig_that_comes_back_on_another_band_says_so(rover, rig):
    at = rover(spec(rig))
    rig.deaf = True
    assert at.type("432.1\n").shows("The rig is not answering: set it to 432.100 SSB yourself.")
    at.shows("The rig is silent")
    rig.deaf = False
    assert at.shows("The rig did not go to 432.100: QSOs are logged on 144.200.")


def test_by_hand_outlives_a_restart_and_the_rigs_dial_only_warns(rover, rig):
    at = rover(spec(rig)).type("223.5\n").restart()
    assert is_on(at, "223.500 FM by hand")
    rig.hz = 144_210_000
    assert at.shows(
        "The ic-7100 was tuned to 144.210, but QSOs are logged on 223.500 by hand. \\ goes to it."
    )
    assert is_on(at.type("\\"), "144.210 SSB") and "was tuned" not in at.screen


def test_a_rig_that_is_turned_to_the_band_that_was_by_hand_takes_over(rover, rig):
    at = rover(spec(rig)).type("223.5\n")
    is_on(at, "by hand")
    rig.hz = 222_100_000
    assert is_on(at, "222.100 SSB RUN")


def test_with_no_cat_the_frequency_sets_the_mode(rover):
    at = rover()
    for typed, shown in (
        ("SSB", "2m SSB"),
        ("446.0", "446.000 FM"),
        ("144.200", "144.200 SSB"),
        ("146.58 CW", "146.580 CW"),
        ("70CM", "446.000 FM"),
        ("50.125", "50.125 SSB"),
    ):
        assert f"{shown} RUN" in top(at.type(f"{typed}\n"))


def test_a_band_comes_back_as_it_was_left_or_else_on_its_calling_frequency(rover, keep):
    fake = keep(tuned(FakeKenwood("017", elecraft=True), ranges=[(0, 11_000)]))
    at = rover(f"k3:{fake.path}")
    for typed, khz in (("10G", 10_368_100), ("902", 902_100), ("902.125 CW", 902_125), ("1296", 1_296_100)):
        assert is_on(at.type(f"{typed}\n"), f"{khz / 1000:.3f}") and fake.hz == khz * 1000
    is_on(at.type("146.58\n"), "146.580 FM")
    assert is_on(at.restart(), "146.580 FM") and is_on(at.type("33CM\n"), "902.125 CW")
    assert (fake.hz, fake.mode) == (902_125_000, "CW")


@pytest.fixture
def two(rover, keep):
    """Both on CW: one for 6 m with its own keyer, and one for 2 m with a WinKeyer."""
    six, two = keep(ic_7100("six", hz=50_090_000, mode="CW")), keep(ic_7100("two", hz=144_090_000, mode="CW"))
    keyer = keep(FakeWinKeyer())
    rigs = spec(six, ",bands=6m,name=SIX"), spec(two, f",keyer=winkeyer:{keyer.path},bands=2m+70cm")
    at = rover(*rigs, "none,bands=222", settings={"wpm": 5})
    until(lambda: not any(each.cw_problem for each in at.station.devices.current.keyers))
    return at, six, two, keyer


def test_choosing_a_band_chooses_the_radio_and_its_keyer(two):
    at, six, two, keyer = two
    assert is_on(at, "50.090 CW SIX")
    at.type("K0AAA DM79<f2>")
    until(lambda: six.morse == ["DM78"])
    assert is_on(at.type("\n432\n"), "432.100 CW ic-7100") and until(lambda: six.stops)
    until(lambda: not at.station.transmitter.why_wait())
    at.type("K0AAA<f4>\n")
    until(lambda: keyer.text.startswith("W0AB"))
    assert on_the_air(at.type("222\nK0AAA\n")) == [
        ("K0AAA", "6m", 50_090, "CW", "SIX"),
        ("K0AAA", "70cm", 432_100, "CW", "ic-7100"),
        ("K0AAA", "1.25m", 0, "FM", "by hand"),
    ]
    assert (six.hz, six.morse, two.hz, two.morse) == (50_090_000, ["DM78"], 432_100_000, [])


def test_one_key_goes_round_the_rigs_without_tuning_them(two):
    at, six, two, _ = two
    for shown in ("144.090 CW ic-7100", "50.090 CW SIX", "144.090 CW ic-7100"):
        assert is_on(at.type("\\"), shown)
    assert is_on(at.type("222\n\\"), "144.090 CW ic-7100")
    assert b"\xe0\x05" not in six.heard + two.heard


def test_a_second_radio_is_not_keyed_while_one_that_cannot_be_stopped_finishes(rover, keep):
    yaesu, icom = keep(tuned(FakeYaesu(name="a"), 50_090_000, "CW")), keep(ic_7100(mode="CW"))
    at = rover(f"ft-991a:{yaesu.path},bands=6m", spec(icom), settings={"wpm": 5}).type("<f1>")
    until(lambda: yaesu.morse)
    assert is_on(at.type("144.09\n"), "144.090 CW ic-7100")
    assert at.type("<f1>").shows("Nothing was sent: ft-991a may still be sending.") and icom.morse == []


def test_a_winkeyer_does_not_send_until_the_rig_has_arrived(two):
    at, _, two, keyer = two
    is_on(at.type("\\"), "144.090")
    arrive, tune = threading.Event(), two.tune
    two.tune = lambda hz: arrive.wait(20) and tune(hz)
    said = at.type("432.1\n<f1>", burst=True).station.notices.message.text
    arrive.set()
    assert said == "Nothing was sent: the rig is still on its way to 432.100." and keyer.text == ""


def test_no_other_radio_sends_while_one_went_silent_keyed_unless_the_operator_vouches_for_it(two):
    at, six, _, keyer = two
    first = at.station.devices.current.rigs[0]
    first.set_ptt(True)
    until(lambda: first.on_air)
    six.deaf = True
    assert at.shows("The SIX MAY STILL BE TRANSMITTING") and at.type("\\").shows("144.090 CW ic-7100")
    assert at.type("<f1>").shows("Nothing was sent: SIX may still be sending.") and keyer.text == ""
    at.type("<ctrl+y><f1>")
    until(lambda: keyer.text)
    six.deaf = False
    assert until(lambda: not six.transmitting)


def test_a_rig_that_goes_silent_in_mid_message_is_left_to_finish_and_enter_tries_again(two):
    at, six, _, keyer = two
    at.type("<ctrl+e><f1>")
    until(lambda: six.morse)
    six.deaf = True
    assert at.type("\\K0AAA\n").shows("Nothing was sent: SIX may still be sending.")
    assert at.shows("The rig is silent") and at.station.transmitter.why_wait() and keyer.text == ""
    six.deaf = False
    until(lambda: six.stops and not at.station.transmitter.why_wait())
    assert at.type("\n").station.transmitter.text == "K0AAA DM78" and at.logged == []


def test_a_keyer_is_stopped_when_the_rig_turns_out_to_be_elsewhere(two):
    at, _, two, keyer = two
    is_on(at.type("\\"), "144.090")
    two.deaf = True
    at.shows("RIG stale")
    at.type("432.1 CW\n<f1>")
    until(lambda: keyer.text)
    two.deaf = False
    assert at.shows("The rig did not go to 432.100") and not at.station.transmitter.busy


def test_a_change_of_devices_does_not_unkey_the_operators_own_ptt(two):
    at, six, _, _ = two
    until(lambda: not at.station.devices.current.rigs[0].keyed)
    six.transmitting = True
    at.station.configure(transverter="1296=144")
    assert is_on(at.type("50.095\n"), "50.095") and six.transmitting


def test_a_declared_radio_with_no_cat_plays_recordings_only_through_a_sound_card_of_its_own(rover, rig, home):
    record(home, "F1", "DM78")
    at = rover(spec(rig), "none,bands=222,name=HT", "none,bands=33cm,audio=plughw:2,0").type("223.5\n<f1>")
    assert (
        at.shows("Nothing was sent: HT has no sound card") and at.type("927.5\n").station.transmitter.can_send
    )


def test_a_band_that_the_rig_refused_is_still_by_hand_after_a_restart(rover, keep):
    at = rover(spec(keep(ic_7100(ranges=[(144, 148)])))).type("446.0\n")
    assert is_on(at, "by hand") and is_on(at.restart(), "446.000 FM by hand")


def test_a_rig_can_be_tuned_within_a_band_that_its_model_is_not_known_to_have(rover, keep):
    fake = keep(ic_7100(hz=222_100_000, ranges=[(222, 225)]))
    at = rover(spec(fake))
    assert is_on(at, "222.100") and is_on(at.type("222.15\n"), "222.150 SSB RUN") and fake.hz == 222_150_000


def test_a_transverter_stays_with_the_first_rig_that_has_its_if(rover, rig, keep):
    at = rover(spec(rig), spec(keep(ic_7100("other")), ",bands=70cm"), settings={"transverter": "1296=432"})
    assert is_on(at.type("1296\n"), "1296.100") and rig.hz == 432_100_000


def test_esc_stops_a_radio_that_is_no_longer_the_one_in_use(two):
    at, six, _, keyer = two
    at.station.devices.current.keyers[1].send("TEST TEST")
    at.station.devices.current.keyers[0].send("TEST TEST")
    until(lambda: six.morse and keyer.text)
    stops = keyer.stops
    at.type("<escape>")
    assert until(lambda: six.stops and keyer.stops > stops) and not at.station.transmitter.busy


def test_a_change_to_one_device_leaves_the_others_open(two):
    at, _, two, keyer = two
    before = at.station.devices.current
    ports, heard = [rig.transport for rig in before.rigs], len(keyer.heard)
    rigs = at.session.preferences.current.rig.replace("bands=6m", "bands=6m+4m")
    at.station.configure(rig=rigs, transverter="1296=144", rotator=f"rotctld://127.0.0.1:{free_port()}")
    assert at.shows("Cannot reach rotctld") and is_on(at, "50.090 CW SIX")
    assert [rig.transport for rig in at.station.devices.current.rigs] == ports
    assert at.station.devices.current.keyers == before.keyers and b"\x00\x03" not in keyer.heard[heard:]
    at.station.configure(rig=rigs.replace(two.path, f"{two.path}@9600"))
    is_on(at, "SIX")
    assert [rig.transport in ports for rig in at.station.devices.current.rigs] == [True, False]
    at.session.preferences.finish_saving()
    assert tomllib.loads(settings_path().read_text())["rig"][2] == "none,bands=222"


def test_fm_goes_to_the_radio_with_no_cat_where_both_name_the_band(rover, rig):
    at = rover(spec(rig, ",bands=2m+70cm"), "none,bands=2m,name=HT")
    assert is_on(at.type("146.58\n"), "146.580 FM HT by hand")
    assert is_on(at.type("144.21\n"), "144.210 SSB ic-7100")
    assert is_on(at.type("FM\n"), "146.580 FM HT by hand") and (rig.hz, rig.mode) == (144_210_000, "USB")
    assert is_on(at.type("446.0\n"), "446.000 FM ic-7100")


def test_several_transverters_share_an_if_and_the_log_has_the_frequency_on_the_air(rover, rig, cli):
    at = rover(spec(rig), settings={"transverter": ["1296=144", "903=144", "10368.012=432"]})
    for typed, shown, dial in (
        ("1296", "1296.100 SSB via 144", 144_100_000),
        ("903.15 CW", "903.150 CW via 144", 144_150_000),
        ("10G", "10368.100 CW via 432", 432_088_000),
        ("144", "144.200 SSB RUN", 144_200_000),
    ):
        assert is_on(at.type(f"{typed}\n"), shown) and rig.hz == dial
        at.type("K0AAA DM79\n")
    assert [row[1:3] for row in on_the_air(at)] == [
        ("23cm", 1_296_100),
        ("33cm", 903_150),
        ("3cm", 10_368_100),
        ("2m", 144_200),
    ]
    adif = Path(cli("export", at.path, "--format", "adif").stdout.strip()).read_text()
    assert ">1296.1" in adif and ">903.15" in adif


def test_a_transverter_is_first_tuned_to_where_its_rig_can_go(rover, rig):
    at = rover(spec(rig), settings={"transverter": "903=144"})
    assert is_on(at.type("33CM\n"), "903.100 SSB via 144") and rig.hz == 144_100_000


def test_the_dial_is_followed_through_a_transverter_and_a_restart_until_it_leaves_the_if(rover, rig):
    at = rover(spec(rig), settings={"transverter": "1296=144 10368=144"}).type("10G\n")
    is_on(at, "10368.100")
    rig.hz = 144_125_000
    assert is_on(at, "10368.125 SSB via 144") and is_on(at.restart(), "10368.125 SSB via 144")
    assert is_on(at.type("223.5\n").restart(), "by hand") and is_on(at.type("\\"), "10368.125 SSB via 144")
    rig.hz = 146_520_000
    assert is_on(at, "146.520 SSB RUN") and is_on(at.type("10G\n"), "10368.125")
    rig.hz = 50_125_000  # with the offset, that would be in the 3 cm band too
    assert is_on(at, "50.125 SSB RUN")


def test_a_rig_that_is_only_an_if_is_always_on_its_transverter(rover, rig, keep):
    second = keep(ic_7100("if", hz=144_100_000))
    at = rover(spec(rig), spec(second, ",bands=10G,name=IF"), settings={"transverter": "10368=144"})
    assert is_on(at.type("\\"), "10368.100 SSB IF via 144")
    assert is_on(at.type("2M\n"), "144.200 SSB ic-7100") and second.hz == 144_100_000


def test_the_devices_screen_takes_further_radios_and_transverters(rover, rig):
    at = rover(spec(rig)).type(
        "<ctrl+p>devices\n" + "<down>" * 4 + "1296=144" + "<down>" * 5 + "none,bands=22<down>"
    )
    assert at.shows("'22' is not a band")
    at.type("<end>2<down><escape>")
    settings = at.session.preferences.current
    assert (settings.rig, settings.transverter) == (f"{spec(rig)}\nnone,bands=222", "1296=144")
    assert is_on(at.type("23CM\n"), "1296.100 SSB ic-7100 via 144")


@pytest.mark.parametrize(
    ("flags", "complaint"),
    [
        ("--rig ic-705:a --rig ic-7300:a", "Two rigs cannot both be on a."),
        ("--rig rigctld://127.0.0.1:9 --rig rigctld://localhost:9", "Two rigs cannot both be on"),
        ("--rig ic-705:a --rig k3:b,keyer=winkeyer:a", "The WinKeyer and the rig cannot both be on a."),
        ("--rig ic-705:a,bands=", "bands= names no band"),
        ("--rig ic-705:a,bands=3m", "'3M' is not a band"),
        ("--rig none,name=FM", "needs its bands"),
        ("--rig k3:a,name=X --rig k3:b,name=X", "Two radios are called X"),
        ("--rig k3:a,name=[b]", "cannot be a radio's name"),
        ("--transverter 1296", "MHz on the air = MHz on the dial"),
        ("--transverter 144=1296", "The frequency on the air comes first: 1296=144"),
        ("--transverter 1196=144", "1196 MHz, in the transverter 1196=144, is not in an amateur band"),
        ("--transverter 1296=144 --transverter 1296=28", "two transverters for 1296 MHz"),
        ("--rotator /dev/rot", "use rotctld://HOST:PORT"),
    ],
)
def test_a_station_that_cannot_be_is_refused(cli, flags, complaint):
    assert complaint in " ".join(cli("doctor", "--gps", "none", *flags.split(), code=2).stderr.split())


def test_the_doctor_tests_each_radio(cli, rig, keep):
    second = keep(ic_7100("second", hz=50_125_000))
    said = cli("doctor", "--gps", "none", "--rig", spec(rig), "--rig", spec(second, ",bands=6m")).stdout
    assert "ic-7100: 144.200 USB" in said and "ic-7100 #2: 50.125 USB" in said

"""The real TQSL signs the split export. Each station location is typed from a map, and not from our files."""

from dataclasses import replace
from pathlib import Path

import adif_io
import pytest

from fieldlog.model import adif_modes
from fieldlog.model.band import BANDS
from fieldlog.model.mode import Mode
from tests.support.logs import call_number, make_log, qsos
from tests.support.tqsl import RealTqsl, configuration

pytestmark = [pytest.mark.slow, pytest.mark.needs("unshare", "tqsl", "Xvfb", "openssl")]


def place(state, county, grid):
    return {k: v for k, v in {"US_STATE": state, "US_COUNTY": county, "GRIDSQUARE": grid}.items() if v}


EL_PASO = place("CO", "El Paso", "")


@pytest.fixture
def tqsl(keep):
    return keep(RealTqsl())


@pytest.fixture
def split(cli):
    def split(contest, made, **details):
        result = cli("export", make_log(contest, made, **details), "--format", "adif", "--split")
        return [Path(name) for name in result.stdout.splitlines()]

    return split


def sign_all(tqsl, paths, worked_from):
    """Each file with the location of its first QSO. It gives every QSO that was signed."""
    signed = []
    for path in paths:
        records, _ = adif_io.read_from_file(path)
        signing = tqsl.sign(path, **worked_from[records[0]["CALL"]])
        assert (signing.status, len(signing.qsos)) == (0, len(records)), signing.said
        signed += signing.qsos
    assert all(worked_from[qso["CALL"]].items() <= qso.items() for qso in signed)
    return signed


def drive(contest, stops, exchange):
    """A QSO at each stop, and where each call was worked from."""
    lines = [f"{sent} {exchange.format(call_number(n))}" for n, (sent, *_) in enumerate(stops)]
    made = [
        replace(qso, lat=lat, lon=lon)
        for qso, (_, lat, lon, _) in zip(qsos(contest, lines, "2026-08-08 15:00"), stops, strict=True)
    ]
    return made, {qso.call: stop[-1] for qso, stop in zip(made, stops, strict=True)}


def calls(signed):
    return sorted(qso["CALL"] for qso in signed)


def test_a_mobile_through_maryland_and_dc_into_virginia(tqsl, split):
    stops = [
        ("BAL", 39.290, -76.612, place("MD", "Baltimore City", "FM19")),
        ("MON", 39.143, -77.201, place("MD", "Montgomery", "FM19")),  # Gaithersburg
        ("MON", 39.084, -77.153, place("MD", "Montgomery", "FM19")),  # Rockville
        ("MON", 38.985, -77.095, place("MD", "Montgomery", "FM18")),  # Bethesda
        ("WDC", 38.930, -77.071, place("DC", "", "FM18")),
        ("WDC", 38.890, -77.009, place("DC", "", "FM18")),
        ("VA", 38.880, -77.110, place("VA", "Arlington", "FM18")),
        ("PGE", 38.816, -76.750, place("MD", "Prince Georges", "FM18")),
        ("STM", 38.291, -76.636, place("MD", "Saint Marys", "FM18")),
        ("STM", None, None, place("MD", "Saint Marys", "")),
    ]
    made, worked_from = drive("mdcqp-2026", stops, "14040 CW {} MA")
    made[1] = replace(made[1], operator="K3OP")
    tqsl.certify("W3ABC/M")
    paths = split("mdcqp-2026", made, call="W3ABC/M", station="mobile", soapbox="<eoh> <call:4> long " * 500)
    assert len(paths) == 8 and calls(sign_all(tqsl, paths, worked_from)) == sorted(worked_from)


def test_a_rover_across_the_mississippi_and_on_a_satellite(tqsl, split):
    stops = [
        ("EM47", 37.978, -90.049, place("MO", "Sainte Genevieve", "EM47")),
        ("EM48", 38.643, -90.324, place("MO", "Saint Louis", "EM48")),  # Clayton
        ("EM48", 38.627, -90.199, place("MO", "Saint Louis City", "EM48")),
        ("EM48", 38.638, -90.285, place("MO", "Saint Louis City", "EM48")),  # Forest Park
        ("EM58", 38.520, -89.984, place("IL", "Saint Clair", "EM58")),  # Belleville
        ("EN50", 40.153, -88.964, place("IL", "Dewitt", "EN50")),  # Clinton
        ("EN51", None, None, place("", "", "EN51")),
    ]
    made, worked_from = drive("arrl-vhf-sep", stops, "144.2 SSB {} EM49")
    made[3] = replace(made[3], satellite=True, satellite_name="SO-50")
    tqsl.certify("W0ABC/R")
    signed = sign_all(tqsl, split("arrl-vhf-sep", made, station="rover"), worked_from)
    assert calls(signed) == sorted(worked_from)
    assert [(q["PROP_MODE"], q["SAT_NAME"]) for q in signed if "SAT_NAME" in q] == [("SAT", "SO-50")]


def test_a_county_line_station_with_dupes_and_others_on_lines(tqsl, split):
    lines = [
        "LASS/SIER 14040 CW K1AAA MA",
        "LASS/SIER 14040 CW K1AAA MA",
        "LASS/SIER 7040 CW K6AAA KERN/INYO",
    ]
    lassen, sierra = place("CA", "Lassen", ""), place("CA", "Sierra", "")
    tqsl.certify("W0ABC")
    paths = split("cqp-2026", [*lines, "SIER 14040 CW K2AAA NY"], station="expedition")
    signings = [tqsl.sign(path, **where) for path, where in zip(paths, (lassen, sierra), strict=True)]
    on_the_line = ["K1AAA", "K1AAA", "K6AAA", "K6AAA"]
    assert [(each.status, calls(each.qsos)) for each in signings] == [
        (0, on_the_line),
        (0, sorted([*on_the_line, "K2AAA"])),
    ]
    # This is why the rows are a second apart.
    other_side = Path("other-side.adi")
    other_side.write_bytes(paths[0].read_bytes().replace(b"CA,Lassen", b"CA,Sierra"))
    again = tqsl.sign(other_side, **sierra)
    assert not again.qsos and "Your QTH Details changed" in again.said


@pytest.mark.parametrize(
    ("call", "entity", "stop"),
    [
        ("KL7ABC", 6, ("DX", 61.600, -149.113, place("AK", "Matanuska Susitna", "BP51"))),  # Palmer
        ("KP4ABC", 202, ("DX", 18.234, -66.035, place("", "", "FK68"))),  # Caguas
        ("VO1ABC", 1, ("NL", None, None, {"CA_PROVINCE": "NF"})),
        ("VE2ABC", 1, ("QC", None, None, {"CA_PROVINCE": "PQ"})),
    ],
)
def test_stations_in_other_entities(call, entity, stop, tqsl, split):
    made, worked_from = drive("coqp-2026", [stop], "14040 CW {} ELP")
    tqsl.certify(call, entity)
    assert len(sign_all(tqsl, split("coqp-2026", made, call=call), worked_from)) == 1


def test_it_does_refuse_a_wrong_county_grid_or_call(tqsl, split):
    made, _ = drive("coqp-2026", [("ELP", 38.834, -104.821, None)], "14040 CW {} MA")
    (path,) = split("coqp-2026", made, call="W0ABC/M")

    def refusal(*location):
        signing = tqsl.sign(path, **place(*location))
        assert signing.status and not signing.qsos
        return signing.said

    tqsl.certify("W0ABC")
    assert "'Callsign' has value" in refusal("CO", "El Paso", "DM78")
    tqsl.certify("W0ABC/M")
    assert "'US County' has value" in refusal("CO", "Teller", "DM78")
    assert "'Gridsquare' has value" in refusal("CO", "El Paso", "DM79")
    assert len(tqsl.sign(path, **place("CO", "El Paso", "DM78xx")).qsos) == 1


def signed_with(tqsl, split, changes):
    """What was signed for each change to an ordinary QSO, or None."""
    plain = qsos("coqp-2026", [f"ELP 14040 CW {call_number(n)} MA" for n in range(len(changes))])
    made = [replace(qso, **change) for qso, change in zip(plain, changes, strict=True)]
    tqsl.certify("W0ABC")
    signed = sign_all(tqsl, split("coqp-2026", made), {qso.call: EL_PASO for qso in made})
    by_call = {qso["CALL"]: qso for qso in signed}
    return [by_call.get(qso.call) for qso in made]


def test_every_mode_is_signed_as_its_own_kind(tqsl, split):
    names = [*sorted(set(adif_modes._NAMES.values())), ("NEW9", ""), ("MFSK", "A VERY LONG NAME FOR A MODE")]
    exact = [adif_modes.mode_from_a_program(*each) for each in names]
    changes = [{"mode": e.mode, "adif_mode": e.adif_mode, "adif_submode": e.adif_submode} for e in exact]
    changes += [{"mode": mode} for mode in Mode]
    modes = [qso["MODE"] for qso in signed_with(tqsl, split, changes)]
    kinds = {"CW": "cw", "PHONE": "phone", "DATA": "digital", "IMAGE": "digital"}
    kind_of = {each.text: kinds[each.get("group")] for each in configuration().find("modes")}
    assert [kind_of[mode] for mode in modes] == [change["mode"].kind for change in changes]
    # Nothing that TQSL has a name for is blurred.
    by_name = dict(zip(names, modes, strict=False))
    for each in configuration().find("adifmap"):
        listed = each.get("adif-mode"), each.get("adif-submode", "")
        assert by_name.get(listed, each.get("mode")) == each.get("mode")


def test_every_band_propagation_and_satellite(tqsl, split):
    paths = [each.get("name") for each in configuration().find("propmodes") if each.get("name") != "SAT"]
    satellites = [each.get("name") for each in configuration().find("satellites")]
    changes = [{"band": band.name, "hz": band.high_hz} for band in BANDS.values()]
    changes += [{"propagation": each} for each in (*paths, "LOS", "GWAVE")]
    changes += [{"satellite": True, "satellite_name": each.upper()} for each in satellites]
    signed = signed_with(tqsl, split, changes)
    assert [qso["BAND"].lower() for qso in signed[: len(BANDS)]] == list(BANDS)
    assert [qso["PROP_MODE"] for qso in signed if "PROP_MODE" in qso] == paths + ["SAT"] * len(satellites)
    assert [qso["SAT_NAME"] for qso in signed if "SAT_NAME" in qso] == satellites


def test_what_it_would_refuse_is_left_out_and_odd_calls_are_not(tqsl, split):
    kept = [{"call": call} for call in ("VP2E/WA1AAA/QRP", "1A0KM", "4U1UN", "K0AAA/ELP/TEL/PUE/FR")]
    kept += [
        {"operator": "WHOEVER WAS NOT DRIVING AT THE TIME"},
        {"note": "<eor> " * 999},
        {"excluded": True},
    ]
    refused = ("K1A?", "KAAA", "K1", "0K1AA", "1B1AB", "Q1AA", "K1AA/", "K0AAA/ELP/TEL/PUE/FRE")
    left = [{"call": call} for call in refused]
    left += [{"propagation": "RPT"}, {"propagation": "INTERNET"}, {"satellite": True}]
    left += [{"band": "", "hz": 0}, {"band": "", "hz": 40_680_000}]
    signed = signed_with(tqsl, split, kept + left)
    assert [bool(qso) for qso in signed] == [True] * len(kept) + [False] * len(left)

"""Our reports, as aprslib reads them and as the APRS, AX.25 and KISS specifications spell them."""

import re
import string

import aprslib
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from fieldlog.network.aprs import Beacon, internet_line, is_address, kiss_frame, passcode, report

KNOT, KMH_IN_A_KNOT = 1852 / 3600, 1.852
LAST_DIGIT = 0.01 / 60  # degrees
WORKED = Beacon("K0MOB-9", 38.8339, -104.8214, (88, 48 * KNOT), "COQP 14.040 ELP", is_a_car=True)
WORKED_TEXT = "!3850.03N/10449.28W>088/048COQP 14.040 ELP"

calls = st.text(string.ascii_uppercase + string.digits, min_size=3, max_size=6)
addresses = st.builds(lambda call, ssid: f"{call}-{ssid}" if ssid else call, calls, st.integers(0, 15))


def decoded(**changes):
    return aprslib.parse(internet_line(WORKED._replace(**changes)))


def test_the_worked_packet():
    assert internet_line(WORKED) == f"K0MOB-9>APZFLG,TCPIP*:{WORKED_TEXT}\r\n".encode()
    packet = decoded()
    assert (packet["from"], packet["to"], packet["path"]) == ("K0MOB-9", "APZFLG", ["TCPIP*"])
    assert (packet["format"], packet["messagecapable"]) == ("uncompressed", False)
    assert (packet["symbol_table"], packet["symbol"], packet["comment"]) == ("/", ">", "COQP 14.040 ELP")


def test_a_station_that_stays_put_is_a_tent_with_no_course():
    packet = decoded(motion=None, is_a_car=False)
    assert (packet["symbol_table"], packet["symbol"], packet["comment"]) == ("/", ";", "COQP 14.040 ELP")
    assert not {"course", "speed"} & packet.keys()


@pytest.mark.parametrize("north", [1, -1])
@pytest.mark.parametrize("east", [1, -1])
@given(st.floats(0, 89.9999), st.floats(0, 179.9999), st.floats(0, 360), st.floats(1, 999), addresses)
def test_any_position_course_and_speed_come_back(north, east, lat, lon, course, knots, source):
    packet = decoded(source=source, lat=north * lat, lon=east * lon, motion=(course, knots * KNOT))
    assert packet["latitude"] == pytest.approx(north * lat, abs=LAST_DIGIT * 0.501)
    assert packet["longitude"] == pytest.approx(east * lon, abs=LAST_DIGIT * 0.501)
    assert 1 <= packet["course"] <= 360 and abs((packet["course"] - course + 180) % 360 - 180) <= 0.501
    assert packet["speed"] / KMH_IN_A_KNOT == pytest.approx(knots, abs=0.501)
    assert (packet["from"], packet["comment"]) == (source, WORKED.comment)


@pytest.mark.parametrize(
    ("minutes", "written"),
    [
        (59.9949, {"3859.99N/10459.99W"}),
        (59.995, {"3859.99N/10459.99W", "3859.99N/10500.00W", "3900.00N/10459.99W", "3900.00N/10500.00W"}),
        (59.9951, {"3900.00N/10500.00W"}),
        (9.996, {"3810.00N/10410.00W"}),
        (0.05, {"3800.05N/10400.05W"}),
    ],
)
def test_minutes_that_round_up_carry_into_the_degrees(minutes, written):
    """aprslib would take 60.00 minutes, so this looks at the text."""
    assert report(WORKED._replace(lat=38 + minutes / 60, lon=-104 - minutes / 60))[1:19] in written


@pytest.mark.parametrize(("lat", "lon"), [(52, 180), (-17, -180), (52, 179.99995), (89.99995, 1), (-90, 1)])
def test_the_date_line_and_the_poles_can_be_read(lat, lon):
    packet = decoded(lat=lat, lon=lon)
    assert (packet["latitude"], packet["longitude"]) == pytest.approx((lat, lon), abs=LAST_DIGIT * 1.001)


@pytest.mark.parametrize(("course", "read"), [(0, 360), (0.4, 360), (0.6, 1), (359.6, 360), (360, 360)])
def test_north_is_360_since_000_means_unknown(course, read):
    assert decoded(motion=(course, 20))["course"] == read


@pytest.mark.parametrize("knots", [999, 999.6, 15_000, 1e30])
def test_a_wild_speed_keeps_to_its_three_digits(knots):
    packet = decoded(motion=(88, knots * KNOT))
    assert (packet["speed"], packet["comment"]) == (pytest.approx(999 * KMH_IN_A_KNOT), WORKED.comment)


@pytest.mark.parametrize(("motion", "room"), [(None, 43), ((88, 20), 36)])
def test_a_long_comment_is_cut_to_its_room(motion, room):
    assert decoded(motion=motion, comment=string.ascii_letters * 20)["comment"] == string.ascii_letters[:room]


@settings(max_examples=200)
@given(st.text(max_size=80))
@example("ELP\r\nN0CALL>APRS:>a second packet")
@example("|!!!!| ~ ｜～ \x00\x1b[2J\x7f\x85\u2028")
@example("\xc0\x00\xdb\xdc Doña Ana 🚗 \udc80")
def test_no_comment_breaks_out_of_its_packet(comment):
    beacon = WORKED._replace(comment=comment)
    # Any printable ASCII but | and ~.
    assert re.fullmatch(rb"K0MOB-9>APZFLG,TCPIP\*:.{27}[ -{}]{0,36}\r\n", internet_line(beacon))
    assert kiss_frame(beacon).count(0xC0) == 2
    packet = decoded(comment=comment)
    assert (packet["latitude"], packet["longitude"]) == pytest.approx(WORKED[1:3], abs=2 * LAST_DIGIT)
    assert (packet["course"], packet["speed"]) == (88, pytest.approx(48 * KMH_IN_A_KNOT))


@given(addresses)
def test_the_passcode_is_aprslibs(address):
    assert is_address(address) and passcode(address) == aprslib.passcode(address)


def test_the_well_known_passcode():
    assert passcode("N0CALL") == passcode("N0CALL-9") == 13023


@pytest.mark.parametrize(
    "text", ["", "K0MOB/M", "VE3ABCD", "K0MOB-16", "K0MOB-", "k0mob", "K0MOB\n", "K0 MOB"]
)
def test_what_ax25_has_no_room_for_is_no_address(text):
    assert not is_address(text)


@pytest.mark.parametrize(
    ("source", "its_bytes"),
    [
        ("K0MOB-9", "96 60 9a 9e 84 40 72"),
        ("W0A", "ae 60 82 40 40 40 60"),
        ("KD0XYZ-15", "96 88 60 b0 b2 b4 7e"),
    ],
)
def test_the_frame_byte_by_byte(source, its_bytes):
    """An address is six ASCII codes, each doubled, and then the bits C 1 1 S S I D last."""
    header = [
        "c0 00",  # FEND, and data for the first port
        "82 a0 b4 8c 98 8e e0",  # APZFLG, with C set for a command
        its_bytes,
        "ae 92 88 8a 62 40 62",  # WIDE1-1, not yet repeated
        "ae 92 88 8a 64 40 63",  # WIDE2-1, the last
        "03 f0",  # unnumbered information, with no layer 3
    ]
    expected = bytes.fromhex(" ".join(header)) + WORKED_TEXT.encode() + b"\xc0"
    assert kiss_frame(WORKED._replace(source=source)) == expected

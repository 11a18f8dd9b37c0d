"""The packets, beside those captured from N1MM+ and what its manual says."""

import re
from dataclasses import replace

import pytest

from fieldlog.model.mode import Mode
from fieldlog.model.qso import Exchange, Qso
from fieldlog.network import n1mm
from fieldlog.scoring.score import Row
from tests.support.logs import utc
from tests.support.n1mm import fields

SOURCE = n1mm.Source("N1MM", "CAR", "PI", "W0ABC/M", "test.fieldlog", 7)
QSO = Qso(utc("2026-09-12 14:00"), "20m", 14_040_000, Mode.CW, "K1AAA", Exchange(), Exchange())


def contact(**changes):
    row = Row(replace(QSO, **changes))
    return n1mm.Contact(SOURCE, row, 0, "COQP", "W0ABC", "CW", "", "QSO:", 1, False, False)


def told(**changes):
    return fields(n1mm.contact_info(contact(**changes)))


def the_same_as(seen):
    station, log = seen["StationName"], seen.get("dbname", "")
    source = n1mm.Source("N1MM", station, station, seen["mycall"], log, int(seen["contestnr"]))
    sent, received = Exchange(seen["snt"], seen["sntnr"]), Exchange(seen["rcv"])
    qso = Qso(utc(seen["timestamp"]), "20m", 14_200_000, Mode.SSB, seen["call"], sent, received)
    row, cabrillo = Row(qso, int(seen["points"])), seen.get("CabrilloString", "")
    return n1mm.Contact(
        source, row, 0, seen["contestname"], source.call, "USB", "", cabrillo, 1, False, False
    )


def test_a_contact_is_the_capture_byte_for_byte_but_for_its_id_and_sent_exchange(reference):
    capture = (reference / "network/n1mm-2026-contactinfo.xml").read_bytes()
    ours = n1mm.contact_info(the_same_as(seen := fields(capture)))
    own_id = fields(ours)["ID"]
    assert re.fullmatch("[0-9a-f]{32}", own_id)
    # N1MM+ fills that from a box of its set-up, which was empty.
    exchange = f"<SentExchange>{seen['sntnr']}</SentExchange>".encode()
    assert (
        ours.replace(own_id.encode(), seen["ID"].encode()).replace(exchange, b"<SentExchange />") == capture
    )


def test_a_contact_has_all_that_an_older_version_sent_in_its_order(reference):
    seen = fields((reference / "network/n1mm-2021-contactinfo.xml").read_bytes())
    ours = fields(n1mm.contact_info(the_same_as(seen))) | {"ID": seen["ID"]}
    assert [item for item in ours.items() if item[0] in seen] == list(seen.items())


def test_the_radio_has_all_that_the_example_has_in_its_order(reference):
    seen = fields((reference / "network/n1mm-2018-radioinfo-example.xml").read_bytes())
    source = SOURCE._replace(station=seen["StationName"])
    radio = n1mm.RadioState(source, 2, "", 21_200_000, "CW", seen["OpCall"], False, False, True)
    ours = fields(n1mm.radio_info(radio))
    assert [tag for tag in ours if tag in seen] == list(seen)
    assert {tag for tag in seen if ours[tag] != seen[tag]} == {"FocusEntry", "Antenna", "Rotors"}


def test_a_deletion_and_a_replacement_name_the_contact_as_it_was():
    was, now = contact(), contact(call="K1AAB", time=utc("2026-09-12 14:05"), band="40m")
    deleted, replaced = fields(n1mm.contact_delete(was)), fields(n1mm.contact_replace(was, now))
    assert " ".join(deleted) == "kind app timestamp mycall band call contestnr StationName ID"
    assert deleted.items() - told().items() == {("kind", "contactdelete")}
    assert list(replaced) == list(told()) and replaced["ID"] == deleted["ID"]
    assert (replaced["oldcall"], replaced["oldtimestamp"]) == ("K1AAA", "2026-09-12 14:00:00")
    assert (replaced["call"], replaced["timestamp"]) == ("K1AAB", "2026-09-12 14:05:00")


@pytest.mark.parametrize(
    ("band", "hz", "mhz", "tens"),
    [
        ("160m", 0, "1.8", "180000"),
        ("80m", 3_525_190, "3.5", "352519"),
        ("60m", 5_357_000, "5", "535700"),
        ("30m", 10_110_006, "10", "1011001"),
        ("12m", 24_898_000, "24", "2489800"),
        ("2m", 146_580_000, "144", "14658000"),
        ("70cm", 432_100_000, "420", "43210000"),
        ("23cm", 1_296_100_000, "1240", "129610000"),
        ("3cm", 10_368_100_000, "10000", "1036810000"),
        ("", 27_185_000, "27", "2718500"),
    ],
)
def test_bands_are_in_megahertz_and_frequencies_in_tens_of_hertz(band, hz, mhz, tens):
    ours = told(band=band, hz=hz)
    assert (ours["band"], ours["rxfreq"], ours["txfreq"]) == (mhz, tens, tens)


@pytest.mark.parametrize(
    "case",
    [
        "W1AW K W1 NA 0",
        "K0AAA/M K K0 NA 0",
        "WA1AAA/4 K WA4 NA 0",
        "K0AAA/ELP K K0 NA 0",
        "N8BJQ/KH9 KH9 KH9 OC 31",
        "PA/N8BJQ PA PA0 EU 14",
        "9A1A 9A 9A1 EU 15",
        "LY1000A LY LY1000 EU 15",
        "XEFTJW XE XE0 NA 6",
    ],
)
def test_a_call_gives_its_country_prefix_continent_and_any_sure_zone(case):
    call, *known = case.split()
    assert [told(call=call)[tag] for tag in ("countryprefix", "wpxprefix", "continent", "zone")] == known


def test_a_serial_is_always_a_number():
    ours = told(sent=Exchange(serial="007"), received=Exchange(serial="1²?"))
    assert (ours["sntnr"], ours["rcvnr"]) == ("7", "0")


def test_text_stays_text():
    markup = "</comment><call>X</call> &amp; ]]> é"
    ours = told(note=f"{markup}\0\x1b\r\ud800\uffff.", received=Exchange(name="<comment>&"))
    assert (ours["comment"], ours["name"], ours["call"]) == (f"{markup}     .", "<comment>&", "K1AAA")


@pytest.mark.parametrize("letter", "x&<é😀")
def test_no_text_makes_a_datagram_too_long_for_a_listener(letter):
    long = letter * 5000
    exchange = Exchange(long, "9" * 9, long, long)
    qso = replace(QSO, call=long, note=long, sent=exchange, received=exchange, band="", hz=10**200)
    source = n1mm.Source(long, long, long, long, long, 4095)
    worst = n1mm.Contact(source, Row(qso, 1000), 0, long, long, long, long, long, 1, True, True)
    for each in (worst, contact(note=long)):
        assert len(packet := n1mm.contact_replace(each, each)) <= 2048
        assert set(fields(packet)["comment"]) == {letter}

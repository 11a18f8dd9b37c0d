"""A station taken up the bands, on a rig, a transverter and a radio with no CAT."""

import re

from tests.witness.scene import BY_HAND, TRANSVERTER_HZ, VHF_BANDS
from tests.witness.verdict import BrokenPromiseError, Contact


def run_the_bands(cab, worker, chance, restart):
    """The operator goes to whichever band the top line shows, and the rig has to be there too."""
    home = cab.band, cab.phone
    call, exchange = worker.stations.next(cab.now)
    keys, moved = f"{call} {exchange['location']}", False
    while True:
        contact = Contact(call, cab.now, received=dict(exchange), typed_from=cab.now)
        contact.may_be_flagged = worker.repeated_lately
        cab.type(keys)
        if moved and cab.does("bands skipped", 0.15):
            keys = "<ctrl+w><down>"
        else:
            worker.say_it(contact)
            cab.wait(2, 20)
            keys = "<down><down>" if cab.does("keys that bounce", 0.15) else "<down>"
            worker.completed(contact)
        dial = cab.dial
        cab.type(keys)
        cab.settle()
        if f"Call [{call}" not in cab.screen():
            break
        keys, moved = "", True
        cab.counts["moves to the next band"] += 1
        cab.band = _band_shown(cab, dial)
        if cab.does("frequencies typed in mid-run", 0.2):
            cab.band, dial = chance.choice([cab.band, *VHF_BANDS]), cab.dial
            cab.type(f"{VHF_BANDS[cab.band] / 1e6:.2f}\n")
            if _band_shown(cab, dial) != cab.band:
                raise BrokenPromiseError(2, f"{cab.band} was typed:\n{cab.screen()}")
            keys = exchange["location"] if "DUPE" in cab.screen() else ""
        if cab.does("kills in mid-run", 0.08):
            cab.settle()  # a band that was typed a millisecond before the cut need not be on disk
            restart()
            if _band_shown(cab, cab.dial) != cab.band:
                raise BrokenPromiseError(2, f"It was on {cab.band} before the restart:\n{cab.screen()}")
            break
        cab.wait(1, 3)
    cab.wait(1)
    cab.type_frequency(*home)


def _band_shown(cab, dial_before):
    word = re.search(r" ([0-9.]+[mG]?) (CW|SSB|FM) ", cab.screen().splitlines()[0])[1]
    megahertz = float({"6m": 50, "2m": 144, "1.2G": 1296}.get(word, word))
    band = min(VHF_BANDS, key=lambda each: abs(VHF_BANDS[each] / 1e6 - megahertz))
    if cab.has_cat and band == BY_HAND and cab.dial != dial_before:
        raise BrokenPromiseError(3, f"The rig went from {dial_before} to {cab.dial} for {band}")
    on_the_air = cab.has_cat and cab.dial[0] + (TRANSVERTER_HZ if band == "23cm" else 0)
    if cab.has_cat and band != BY_HAND and f"{on_the_air / 1e6:.3f}" != word:
        raise BrokenPromiseError(2, f"The screen has {word}, and the rig {cab.dial}")
    return band

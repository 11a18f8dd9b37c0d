"""A rover's station, with simulated rigs on ptys."""

from tests.support.rigs import FakeIcom
from tests.support.waiting import until

VHF = ((50, 54), (144, 148), (430, 450))  # MHz


def tuned(fake, hz=144_200_000, mode="USB", ranges=VHF):
    fake.hz, fake.mode, fake.ranges = hz, mode, ranges
    return fake


def ic_7100(name="rig", **state):
    return tuned(FakeIcom(0x88, name=name), **state)


def top(at):
    return " ".join(at.screen.splitlines()[0].split())


def is_on(at, text):
    """Once every rig has done what it was told, and has been read again."""
    until(lambda: all(rig.live and rig.reading for rig in at.station.devices.current.rigs), at.glance)
    return until(lambda: text in top(at), at.glance)


def on_the_air(at):
    return [(qso.call, qso.band, qso.hz // 1000, qso.mode, qso.radio) for qso in at.logged]

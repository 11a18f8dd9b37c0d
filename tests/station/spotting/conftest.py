import pytest

from fieldlog.devices.uplinks import uplink
from tests.support.servers import FakeCluster, FakeTnc
from tests.support.spotting import connected


@pytest.fixture(autouse=True)
def quick_links(monkeypatch):
    monkeypatch.setattr(uplink, "RETRY_SECONDS", 0.02)
    monkeypatch.setattr(uplink, "SLICE_SECONDS", 0.01)


@pytest.fixture
def tnc(keep):
    return keep(FakeTnc())


@pytest.fixture
def cluster(keep):
    return keep(FakeCluster())


@pytest.fixture
def beaconing(cw, tnc):
    """A mobile on 14040, with no fix yet."""

    def beaconing(contest="coqp-2026", settings=None, **details):
        at = cw(contest, settings={"aprs": tnc.spec} | (settings or {}), **details)
        return connected(at.type("14040<enter>"))

    return beaconing


@pytest.fixture
def on_the_cluster(cw, cluster):
    """A mobile in El Paso county, on 14040."""

    def on_the_cluster(contest="coqp-2026", settings=None, dial="14040", **details):
        settings = {"cluster": cluster.address} | (settings or {})
        at = cw(contest, settings=settings, **({"location": "ELP"} | details))
        return connected(at.type(f"{dial}<enter>"))

    return on_the_cluster

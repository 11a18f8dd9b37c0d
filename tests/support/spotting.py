"""Waiting on a station's links, so that a test can also be sure that nothing went out."""

import re

from tests.support.waiting import until


def _links(at):
    at.program.update()
    return list(filter(None, (at.station.spotter.links.aprs, at.station.spotter.links.cluster)))


def connected(at):
    until(lambda: all(link.ready for link in _links(at)), at.glance)
    return at


def flushed(at, server):
    """A mark follows whatever the station has given to that server's link."""
    links, marks = _links(at), server.heard.count(b"mark\r\n")
    link = next(link for link in links if link._spec.number == server.port)
    link._outbox.append((float("inf"), b"mark\r\n"))
    until(lambda: server.heard.count(b"mark\r\n") > marks)
    return server


def comments(at, tnc):
    """Of every beacon so far."""
    return [re.sub(r"^!.{19}(\d{3}/\d{3})?", "", report) for report in flushed(at, tnc).reports]


def spots_sent(at, cluster):
    return flushed(at, cluster).spots


def hear(at, cluster, *lines):
    """The cluster sends those spots, and the station takes them in."""
    link = at.station.spotter.links.cluster
    cluster.say("\r\n".join(lines))
    until(lambda: len(link.spots) == len(lines))
    at.wait(1)
    at.program.update()


def listed(at):
    """Each station on the panel, with its value."""
    return re.findall(r"([0-9]+\.[0-9]+) (\S+) (MULT|need|moved\?|dupe|no pts)", at.screen)

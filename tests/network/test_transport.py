"""What one end of a link is given when the other comes and goes."""

import time
from contextlib import closing

import pytest

from fieldlog.network.sharing.addresses import Address
from fieldlog.network.sharing.code import new_code
from fieldlog.network.sharing.transport import Transport
from tests.support.waiting import until

CODE = new_code()


def connect(listener, caller, address):
    """The first thing that the listener then hears."""
    caller.dial([address])
    until(lambda: [listener.receive(0.01), caller.receive(0.01)] and caller.newly_connected())
    caller.send(address, b"hello")
    return until(lambda: listener.receive(0.01))[0]


@pytest.mark.parametrize("leaver", ["listener", "caller"])
def test_last_words_reach_a_position_that_was_too_busy_to_read_them_at_once(leaver, keep):
    listener, caller = Transport(CODE), Transport(CODE)
    address = listener.listen(Address("127.0.0.1", 0))
    way_back = connect(listener, caller, address).link
    leaving, link, staying = (
        (listener, way_back, caller) if leaver == "listener" else (caller, address, listener)
    )
    keep(closing(staying))
    leaving.send(link, b"goodbye")
    leaving.close(10_000)
    time.sleep(0.2)  # so that ZeroMQ's own thread sees the connection end first
    assert [each.data for each in until(lambda: staying.receive(0.01))] == [b"goodbye"]


def test_what_was_sent_while_a_link_was_down_does_not_arrive_late(keep):
    listener, caller = keep(closing(Transport(CODE))), keep(closing(Transport(CODE)))
    address = listener.listen(Address("127.0.0.1", 0))
    caller.dial([address])
    caller.send(address, b"an old fix")
    assert connect(listener, caller, address).data == b"hello"

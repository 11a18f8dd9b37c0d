"""ZeroMQ sockets that only holders of the join code can use. No call waits, but for `receive`."""

import asyncio
import logging
import os
import socket
import time
from collections.abc import Collection, Iterator
from contextlib import suppress
from math import inf
from typing import Any, NamedTuple

import zmq
from zmq.auth import Authenticator
from zmq.utils import z85
from zmq.utils.monitor import parse_monitor_message

from fieldlog.network.sharing.addresses import Address
from fieldlog.network.sharing.code import secret_of
from fieldlog.network.sharing.messages import MOST_BYTES

Link = Address | bytes  # a connection that this position made, or ZeroMQ's name for one that it accepted
_Socket = zmq.Socket[bytes]
_SILENT_SECONDS = 8  # after a long dropout, a new connection is sooner than TCP's next try
_REFUSAL_SECONDS = 1.5  # a handshake that fails any slower is the network's doing
_MOST_AT_ONCE = 50
_OPTIONS = {
    zmq.MAXMSGSIZE: MOST_BYTES,
    zmq.SNDHWM: 200,
    zmq.RCVHWM: 50,
    zmq.LINGER: 0,
    zmq.HEARTBEAT_IVL: 2000,
    zmq.HEARTBEAT_TIMEOUT: 1000 * _SILENT_SECONDS,
    zmq.HANDSHAKE_IVL: 1000 * _SILENT_SECONDS,
    zmq.CONNECT_TIMEOUT: 2500,
    zmq.RECONNECT_IVL: 300,
}
_HANDSHAKE_FAILED = (
    zmq.EVENT_HANDSHAKE_FAILED_NO_DETAIL
    | zmq.EVENT_HANDSHAKE_FAILED_PROTOCOL
    | zmq.EVENT_HANDSHAKE_FAILED_AUTH
)
_QUIET = logging.Logger("sharing", logging.CRITICAL + 1)  # the library's own would write over the screen


class Received(NamedTuple):
    link: Link
    host: str
    data: bytes


class _OnlyKey(NamedTuple):
    public: bytes

    def callback(self, domain: str, key: bytes) -> bool:
        return key == self.public


class _Dialled:
    def __init__(self, dealer: _Socket, address: Address) -> None:
        self.dealer, self.heard_at, self.connected_at = dealer, time.monotonic(), -inf
        # ZMQ_IMMEDIATE would keep track of this, but it throws away what a peer said just before hanging up.
        self.is_up = False
        events = zmq.EVENT_CONNECTED | zmq.EVENT_DISCONNECTED | zmq.EVENT_HANDSHAKE_SUCCEEDED
        events |= _HANDSHAKE_FAILED
        self.monitor = dealer.get_monitor_socket(events, f"inproc://{os.urandom(8).hex()}")
        dealer.connect(f"tcp://{address}")

    def close(self, linger: int = 0) -> None:
        self.dealer.disable_monitor()
        self.monitor.close(0)
        self.dealer.close(linger)


class Transport:
    """For one thread."""

    def __init__(self, code: str) -> None:
        self._secret = z85.encode(secret_of(code))
        self._public = zmq.curve_public(self._secret)
        self._context = zmq.Context()
        # The library's threaded one needs an event loop of a kind that Windows does not give it.
        self._gate = Authenticator(self._context, log=_QUIET)
        self._gate.configure_curve_callback(credentials_provider=_OnlyKey(self._public))
        self._gate.start()
        self._router: _Socket | None = None
        self._dialled: dict[Address, _Dialled] = {}
        self._refusals: dict[Address, list[float]] = {}  # when the last two were
        self._greeted: list[Address] = []

    @property
    def dialled(self) -> list[Address]:
        return list(self._dialled)

    @property
    def refusing(self) -> list[Address]:
        """They hang up on this code. ZeroMQ gives no reason, so once is not taken for proof."""
        since = time.monotonic() - 2.5 * _SILENT_SECONDS
        return [each for each in self._dialled if sum(at > since for at in self._refusals.get(each, ())) >= 2]

    def listen(self, address: Address) -> Address:
        """Port 0 takes any. OSError if it cannot."""
        router = self._socket(zmq.ROUTER, address)
        router.curve_server = True
        try:
            router.bind(f"tcp://{address}")
        except zmq.ZMQError as error:
            router.close()
            raise OSError(error.errno, zmq.strerror(error.errno or 0)) from error
        self._router = router
        return address._replace(port=int(router.getsockopt_string(zmq.LAST_ENDPOINT).rpartition(":")[2]))

    def dial(self, addresses: Collection[Address]) -> None:
        """Those and no others, until this is called again."""
        now = time.monotonic()
        for address, dialled in list(self._dialled.items()):
            if address not in addresses or now - dialled.heard_at > _SILENT_SECONDS:
                self._dialled.pop(address).close()
        self._refusals = {each: times for each, times in self._refusals.items() if each in addresses}
        for address in addresses:
            if address not in self._dialled:
                dealer = self._socket(zmq.DEALER, address)
                dealer.curve_serverkey = self._public
                self._dialled[address] = _Dialled(dealer, address)

    def newly_connected(self) -> list[Address]:
        """Since it was last asked."""
        greeted, self._greeted = self._greeted, []
        return greeted

    def send(self, link: Link, data: bytes) -> None:
        """It is dropped if the link is down or full."""
        with suppress(zmq.Again):
            if isinstance(link, bytes):
                if self._router:
                    self._router.send_multipart([link, data], zmq.DONTWAIT)
            elif (dialled := self._dialled.get(link)) and dialled.is_up:
                dialled.dealer.send(data, zmq.DONTWAIT)

    def receive(self, seconds: float, alarm: socket.socket | None = None) -> list[Received]:
        """It returns early when there is something to read from `alarm`."""
        poller, received = zmq.Poller(), list[Received]()
        ours = [each for dialled in self._dialled.values() for each in (dialled.dealer, dialled.monitor)]
        for each in filter(None, [self._gate.zap_socket, self._router, alarm, *ours]):
            poller.register(each, zmq.POLLIN)
        ready = dict(poller.poll(max(0, round(seconds * 1000))))
        if self._gate.zap_socket in ready:
            asyncio.run(self._gate.handle_zap_message(self._gate.zap_socket.recv_multipart()))
        for frames in _waiting(self._router, ready):
            received.append(Received(frames[0].bytes, _sender(frames[-1]), frames[-1].bytes))
        for address, dialled in self._dialled.items():
            for frames in _waiting(dialled.monitor, ready):
                self._note(address, parse_monitor_message([frame.bytes for frame in frames])["event"])
            for frames in _waiting(dialled.dealer, ready):
                dialled.heard_at = time.monotonic()
                received.append(Received(address, _sender(frames[-1]), frames[-1].bytes))
        return received

    def close(self, linger_ms: int = 0) -> None:
        for dialled in self._dialled.values():
            dialled.close(linger_ms)
        self._gate.stop()
        self._context.destroy(linger_ms)

    def _socket(self, kind: int, address: Address) -> _Socket:
        made = self._context.socket(kind)
        for option, value in _OPTIONS.items():
            made.set(option, value)
        made.ipv6, made.curve_secretkey, made.curve_publickey = (
            ":" in address.host,
            self._secret,
            self._public,
        )
        return made

    def _note(self, address: Address, event: int) -> None:
        dialled, now = self._dialled[address], time.monotonic()
        dialled.is_up = event == zmq.EVENT_HANDSHAKE_SUCCEEDED
        if event == zmq.EVENT_CONNECTED:
            dialled.connected_at = now
        elif event == zmq.EVENT_HANDSHAKE_SUCCEEDED:
            self._refusals.pop(address, None)
            self._greeted.append(address)
        elif event & _HANDSHAKE_FAILED and now - dialled.connected_at < _REFUSAL_SECONDS:
            self._refusals[address] = [*self._refusals.get(address, [])[-1:], now]


def _waiting(source: _Socket | None, ready: Collection[Any]) -> Iterator[list[zmq.Frame]]:
    with suppress(zmq.Again):
        for _ in range(_MOST_AT_ONCE if source in ready else 0):
            assert source
            yield source.recv_multipart(zmq.DONTWAIT, copy=False)


def _sender(frame: zmq.Frame) -> str:
    with suppress(zmq.ZMQError):
        return str(frame.get("Peer-Address")).removeprefix("::ffff:")
    return ""

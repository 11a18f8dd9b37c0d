"""Stand-ins on loopback for a cluster, an APRS-IS server and a TNC, none of which is packaged."""

import re
import socket
import threading
from contextlib import suppress

from tests.support.daemons import free_port
from tests.support.waiting import until


class Server:
    """One client at a time. `stop` and `start` make an outage."""

    greeting = b""

    def __init__(self, host="127.0.0.1", port=None):
        self.host, self.port = host, port or free_port()
        self.address = f"{host}:{self.port}"
        self.heard, self.connections = b"", 0
        self.client = self._listener = None

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()

    def start(self):
        self._listener = socket.create_server((self.host, self.port))
        threading.Thread(target=self._accept, args=[self._listener], daemon=True).start()

    def stop(self):
        with suppress(OSError):
            self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()
        self.hang_up()

    def hang_up(self):
        client, self.client = self.client, None
        if client:
            with suppress(OSError):
                client.shutdown(socket.SHUT_RDWR)

    def say(self, data):
        until(lambda: self.client).sendall(data if isinstance(data, bytes) else f"{data}\r\n".encode())

    @property
    def lines(self):
        return self.heard.decode("latin-1").split("\r\n")[:-1]

    def answer(self, line, number):
        """To that line of a connection, counted from 0."""
        return b""

    def _accept(self, listener):
        with suppress(OSError):
            while True:
                threading.Thread(target=self._serve, args=[listener.accept()[0]], daemon=True).start()

    def _serve(self, client):
        with client, suppress(OSError):
            self.connections += 1
            client.sendall(self.greeting)
            self.client, rest, number = client, b"", 0
            while data := client.recv(4096):
                self.heard += data
                *lines, rest = (rest + data).split(b"\r\n")
                for line in lines:
                    client.sendall(self.answer(line.decode("latin-1"), number))
                    number += 1
        if self.client is client:
            self.client = None


class FakeCluster(Server):
    greeting, prompt = b"login: ", b"K0MOB de W0NOD-2 12-Sep-2026 1400Z dxspider >\r\n"
    password, reply = "", b""

    def answer(self, line, number):
        if self.password and number == 0:
            return b"password: "
        if self.password and number == 1 and line != self.password:
            return f"Sorry, {line} is incorrect\r\nlogin: ".encode()
        return (self.reply if line.startswith("DX ") else b"") + self.prompt

    @property
    def spots(self):
        return [line for line in self.lines if line.startswith("DX ")]


class FakeAprsIs(Server):
    greeting, verdict = b"# aprsc 2.1.15\r\n", "verified"

    @property
    def spec(self):
        return f"aprsis://{self.address}"

    def answer(self, line, number):
        return b"" if number else f"# logresp {line.split()[1]} {self.verdict}, server T2TEST\r\n".encode()

    @property
    def packets(self):
        return [line for line in self.lines if not line.startswith("user ")]


class FakeTnc(Server):
    @property
    def spec(self):
        return f"kiss://{self.address}"

    @property
    def reports(self):
        return reports_in(self.heard)


def reports_in(kiss):
    """The text of each frame."""
    return [text.decode() for text in re.findall(rb"\x03\xf0([^\xc0]*)\xc0", kiss)]


def spot(call, khz, comment="", by="W3LPL"):
    return f"DX de {by + ':':<10}{khz:>8.1f}  {call:<13}{comment:<30} 1400Z"


def skimmed(call, khz, db=20, by="KM3T-2-#", kind="CQ"):
    return spot(call, khz, f"CW {db:>5} dB  22 WPM  {kind}", by)

"""A program that listens to N1MM+."""

import socket
from contextlib import suppress
from functools import cache
from xml.etree import ElementTree


@cache
def fields(packet):
    """In their order, after the packet's `kind`."""
    root = ElementTree.fromstring(packet)
    return {"kind": root.tag} | {each.tag: each.text or "" for each in root}


class Listener(socket.socket):
    def __init__(self, host="127.0.0.1"):
        super().__init__(socket.AF_INET6 if ":" in host else socket.AF_INET, socket.SOCK_DGRAM)
        self.bind((host, 0))
        self.setblocking(False)
        self.port, self._heard = self.getsockname()[1], []
        self.address = f"{host}:{self.port}"

    @property
    def heard(self):
        with suppress(BlockingIOError):
            while True:
                self._heard.append(self.recv(2048))
        return self._heard

    @property
    def contacts(self):
        return [fields(each) for each in self.heard if b"<RadioInfo>" not in each]

    @property
    def radios(self):
        return [fields(each) for each in self.heard if b"<RadioInfo>" in each]

    def table(self, *key):
        """The contacts that it is left with, if it knows each by those fields."""
        table = {}
        for each in self.contacts:
            known_by = tuple(map(each.get, key))
            if each["kind"] == "contactdelete":
                table.pop(known_by, None)
            else:
                table[known_by] = each
        return list(table.values())

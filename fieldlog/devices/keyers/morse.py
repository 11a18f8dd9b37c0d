"""Morse code: what can be sent, and how long it takes."""

import threading
import time
from collections.abc import Iterator

from fieldlog.model.text import code

_CODE = dict(
    zip(
        "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/?.,=+",
        """.- -... -.-. -.. . ..-. --. .... .. .--- -.- .-.. -- -. --- .--. --.- .-. ... - ..- ...- .-- -..-
        -.-- --.. ----- .---- ..--- ...-- ....- ..... -.... --... ---.. ----. -..-. ..--.. .-.-.- --..--
        -...- .-.-.""".split(),  # noqa: SIM905
        strict=True,
    )
)
_MOST_WAITING = 200  # characters; a key held down must not tie up the transmitter


def sendable(text: str) -> str:
    """Only what every keyer takes as text. Anything else is a command to one of them."""
    return " ".join("".join(c if c in _CODE else " " for c in code(text)).split())


def elements(text: str) -> Iterator[tuple[bool, int]]:
    """Key down or up, and for how many dots. Each word ends with its space."""
    for word in text.split():
        for at, character in enumerate(word, 1):
            marks = _CODE[character]
            for number, mark in enumerate(marks, 1):
                yield True, 1 if mark == "." else 3
                yield False, 1 if number < len(marks) else 3 if at < len(word) else 7


def dot_seconds(wpm: int) -> float:
    return 1.2 / wpm


class CwQueue:
    """Text that is waiting to be keyed, handed out no faster than it can go on the air."""

    def __init__(self) -> None:
        self.wpm = 24
        self._text = ""
        self._free_at = 0.0
        self._lock = threading.Lock()

    @property
    def waiting(self) -> bool:
        return bool(self._text)

    @property
    def busy(self) -> bool:
        return self.waiting or time.monotonic() < self._free_at

    def add(self, text: str) -> None:
        with self._lock:
            if len(self._text) < _MOST_WAITING:
                self._text = f"{self._text} {sendable(text)}".strip()

    def clear(self, stopped: bool = True) -> None:
        """`stopped` is false where the device will finish what it already has."""
        with self._lock:
            self._text = ""
            self._free_at = 0.0 if stopped else self._free_at

    def peek(self, most: int, lead: float) -> str:
        """The next whole words, once the device is within `lead` seconds of needing them."""
        text = self._text
        if time.monotonic() < self._free_at - lead:
            return ""
        return text if len(text) <= most else text[: most + 1].rpartition(" ")[0] or text[:most]

    def sent(self, piece: str) -> bool:
        """Note that a piece has gone to the device. True if it ended a word."""
        with self._lock:
            if not self._text.startswith(piece):  # Esc came first
                return True
            rest = self._text[len(piece) :]
            self._text, ends_word = rest.lstrip(), rest[:1] in ("", " ")
            dots = sum(length for _, length in elements(piece)) - (0 if ends_word else 4)
            self._free_at = max(self._free_at, time.monotonic()) + dots * dot_seconds(self.wpm)
            return ends_word

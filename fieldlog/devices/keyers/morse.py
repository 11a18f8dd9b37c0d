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
SLOWEST_WPM, FASTEST_WPM = 5, 60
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
        self.paddle_touches = 0  # counted by a keyer that can tell
        self._passages: list[tuple[str, int]] = []  # each with its words a minute above `wpm`
        self._faster = 0  # of the piece last handed out
        self.free_at = 0.0  # when the device will have finished what it has
        self._lock = threading.Lock()

    @property
    def waiting(self) -> bool:
        return bool(self._passages)

    @property
    def busy(self) -> bool:
        return self.waiting or self.sounding

    @property
    def sounding(self) -> bool:
        """The device has text that it has yet to finish."""
        return time.monotonic() < self.free_at

    @property
    def full(self) -> bool:
        return sum(len(text) for text, _ in self._passages) >= _MOST_WAITING

    @property
    def piece_wpm(self) -> int:
        """The speed of the piece last handed out."""
        return self._speed(self._faster)

    @property
    def due_wpm(self) -> int:
        """For a keyer that changes speed at once: that of what is on the air, or else of what comes next."""
        if self.sounding:
            return self.piece_wpm
        return self._speed(next((faster for _, faster in self._passages), 0))

    def add(self, text: str, faster: int = 0) -> None:
        with self._lock:
            passages, text = self._passages, sendable(text)
            if not text:
                return
            if passages and passages[-1][1] == faster:
                passages, text = passages[:-1], f"{passages[-1][0]} {text}"
            self._passages = [*passages, (text, faster)]

    def clear(self, stopped: bool = True) -> None:
        """`stopped` is false where the device will finish what it already has."""
        with self._lock:
            self._passages = []
            self.free_at = 0.0 if stopped else self.free_at

    def peek(self, most: int, lead: float) -> str:
        """The next whole words of one speed, once the device is within `lead` seconds of needing them."""
        text = next((text for text, _ in self._passages), "")
        if time.monotonic() < self.free_at - lead:
            return ""
        return text if len(text) <= most else text[: most + 1].rpartition(" ")[0] or text[:most]

    def sent(self, piece: str) -> bool:
        """Note that a piece has gone to the device. True if it ended a word."""
        with self._lock:
            if not (self._passages and self._passages[0][0].startswith(piece)):  # Esc came first
                return True
            (text, self._faster), *later = self._passages
            rest = text[len(piece) :]
            ends_word = rest[:1] in ("", " ")
            dots = sum(length for _, length in elements(piece)) - (0 if ends_word else 4)
            self.free_at = max(self.free_at, time.monotonic()) + dots * dot_seconds(self.piece_wpm)
            self._passages = [(rest.lstrip(), self._faster), *later] if rest else later
            return ends_word

    def _speed(self, faster: int) -> int:
        return max(SLOWEST_WPM, min(self.wpm + faster, FASTEST_WPM))

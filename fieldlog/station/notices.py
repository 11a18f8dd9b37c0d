"""What the station has to tell the operator."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

Tone = Literal["plain", "dim", "good", "warn", "bad"]


@dataclass(frozen=True, slots=True)
class Note:
    text: str
    tone: Tone = "plain"


class Notices:
    """One passing message at a time, beside a banner that only a change of location may use."""

    def __init__(self, speak: Callable[[str], None]) -> None:
        self._bell = False
        self._speak = speak
        self._message = self._banner = (Note(""), 0.0)

    @property
    def message(self) -> Note | None:
        return self._message[0] if time.monotonic() < self._message[1] else None

    @property
    def banner(self) -> Note | None:
        return self._banner[0] if time.monotonic() < self._banner[1] else None

    def say(self, text: str, tone: Tone = "plain") -> None:
        self._message = Note(text, tone), time.monotonic() + (5 if tone in ("plain", "good") else 10)

    def clear(self) -> None:
        self._message = Note(""), 0.0

    def announce(self, text: str, spoken: str, tone: Tone = "good") -> None:
        self._banner = Note(text, tone), time.monotonic() + 20
        self.ring(spoken)

    def withdraw(self) -> None:
        self._banner = Note(""), 0.0

    def ring(self, spoken: str = "") -> None:
        self._bell = True
        if spoken:
            self._speak(spoken)

    def take_bell(self) -> bool:
        bell, self._bell = self._bell, False
        return bell

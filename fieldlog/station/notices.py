"""What the station has to tell the operator."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from typing import Literal

Tone = Literal["plain", "dim", "good", "warn", "bad"]


@dataclass(frozen=True, slots=True)
class Note:
    text: str
    tone: Tone = "plain"


@dataclass(frozen=True, slots=True)
class Alarm:
    kind: str  # an alarm rings when its kind first appears, and can be hidden by it
    note: Note
    spoken: str | None = None  # None for no bell
    accept: Callable[[], None] | None = None
    relocates: bool = False  # accepting it changes the location that is sent
    while_waiting: Note | None = None  # what an offer says while another has the key


class Notices:
    """One passing message at a time, beside a banner that only a change of location may use."""

    def __init__(
        self, speak: Callable[[str], None], steady: Callable[[], float], record: Callable[[str], None]
    ) -> None:
        self._bell = False
        self._speak, self._steady, self._record = speak, steady, record
        self._message = self._banner = (Note(""), -inf)

    @property
    def message(self) -> Note | None:
        return self._message[0] if self._steady() < self._message[1] else None

    @property
    def banner(self) -> Note | None:
        return self._banner[0] if self._steady() < self._banner[1] else None

    def say(self, text: str, tone: Tone = "plain") -> None:
        self._message = Note(text, tone), self._steady() + (5 if tone in ("plain", "good") else 10)
        self._record(text)

    def add_warning(self, text: str) -> None:
        """For one that comes unasked, and must not displace another before it has been read."""
        if (showing := self.message) and showing.tone in ("warn", "bad"):
            self.say(f"{showing.text} {text}", showing.tone)
        else:
            self.say(text, "warn")

    def clear(self) -> None:
        self._message = Note(""), -inf

    def announce(self, text: str, spoken: str, tone: Tone = "good") -> None:
        self._banner = Note(text, tone), self._steady() + 20
        self.ring(spoken)

    def withdraw(self) -> None:
        self._banner = Note(""), -inf

    def ring(self, spoken: str = "") -> None:
        self._bell = True
        if spoken:
            self._speak(spoken)

    def take_bell(self) -> bool:
        bell, self._bell = self._bell, False
        return bell

"""What the operator opens over the log: a page, a list or a form.

They are drawn by the same widget as everything else and get their keys in the same call, so no key that is
typed ahead can land in the wrong one.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from fieldlog.tui.lines import StyledLine, box, wrapped


@dataclass(frozen=True, slots=True)
class Key:
    name: str
    character: str = ""  # only for a key that types something


class Overlay(ABC):
    keys = "Esc Close"  # for the bottom line: pairs of key and meaning, two spaces apart
    takes_typing = True
    closes_on_enter = False  # unless something has been typed under it
    closed = False

    def height(self, width: int) -> int | None:
        """None to take all the room there is."""
        return None

    @abstractmethod
    def draw(self, width: int, height: int) -> list[StyledLine]: ...

    @abstractmethod
    def press(self, key: Key) -> bool:
        """True if the key was used. Esc never arrives: it closes."""

    def close(self) -> None:
        self.closed = True


class Page(Overlay):
    """Something to read. Typing still goes to the entry line below it."""

    keys = "Up/Down Scroll  Esc Close"
    takes_typing = False

    def __init__(self, title: str, content: Callable[[int, int], Sequence[StyledLine]]) -> None:
        self.title = title
        self._content = content
        self._top = 0
        self._rows = 1

    def draw(self, width: int, height: int) -> list[StyledLine]:
        self._rows = max(1, height - 2)
        lines = self._content(width - 4, self._rows)
        self._top = max(0, min(self._top, len(lines) - self._rows))
        below = len(lines) - self._top - self._rows
        return box(self.title, lines[self._top :], width, height, f"{below} more below" if below > 0 else "")

    def press(self, key: Key) -> bool:
        step = {"up": -1, "down": 1, "pageup": -self._rows, "pagedown": self._rows}.get(key.name, 0)
        self._top += step
        return bool(step)


class Question(Overlay):
    """Only Y says yes, so that a key meant for a QSO cannot."""

    keys = "Y Yes  N No"

    def __init__(self, title: str, text: Callable[[], str], yes: Callable[[], None]) -> None:
        """The text is asked for at each drawing, since what it says may change."""
        self._title, self._text, self._yes = title, text, yes

    def height(self, width: int) -> int:
        return len(wrapped(self._text(), "", width - 4)) + 2

    def draw(self, width: int, height: int) -> list[StyledLine]:
        return box(self._title, wrapped(self._text(), "warn", width - 4), width, height)

    def press(self, key: Key) -> bool:
        self.close()
        if key.character.lower() == "y":
            self._yes()
        return key.character.lower() in ("y", "n") or not key.character

"""A list that narrows as the operator types."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from fieldlog.station.entry.text_field import TextField
from fieldlog.tui.lines import StyledLine, box, fit, spread, with_cursor
from fieldlog.tui.overlay import Key, Overlay

Item = TypeVar("Item")


class Chooser(Overlay, Generic[Item]):
    keys = "Type Search  Up/Down Move  Enter Choose  Esc Close"

    def __init__(self, title: str) -> None:
        self.title = title
        self.index = 0
        self._search = TextField()
        self._rows = 1

    @abstractmethod
    def items(self, words: tuple[str, ...]) -> Sequence[Item]:
        """Those that match every lower-case word."""

    @abstractmethod
    def row(self, item: Item, width: int) -> StyledLine: ...

    @abstractmethod
    def choose(self, item: Item) -> None: ...

    def heading(self, width: int) -> list[StyledLine]:
        return []

    def searched(self) -> None:
        self.index = 0

    @property
    def found(self) -> Sequence[Item]:
        found = self.items(tuple(self._search.text.lower().split()))
        self.index = max(0, min(self.index, len(found) - 1))
        return found

    @property
    def current(self) -> Item | None:
        found = self.found
        return found[self.index] if found else None

    def draw(self, width: int, height: int) -> list[StyledLine]:
        found, heading = self.found, self.heading(width - 4)
        self._rows = max(1, height - 3 - len(heading))
        top = max(0, min(self.index - self._rows // 2, len(found) - self._rows))
        search = [
            ("Search [", "dim"),
            *with_cursor(self._search.text, self._search.cursor, 24, "field"),
            ("]", "dim"),
        ]
        lines = [search, *heading]
        for at, item in enumerate(found[top : top + self._rows], top):
            row = self.row(item, width - 4)
            lines.append(
                fit([(text, "selected") for text, _ in row], width - 4, "selected")
                if at == self.index
                else row
            )
        return box(
            self.title,
            lines,
            width,
            height,
            f"{self.index + 1} of {len(found)}" if found else "nothing found",
        )

    def press(self, key: Key) -> bool:
        if step := {"up": -1, "down": 1, "pageup": -self._rows, "pagedown": self._rows}.get(key.name):
            self.index = max(0, min(self.index, len(self.found) - 1) + step)
        elif key.name == "enter":
            if (item := self.current) is not None:
                self.choose(item)
        elif key.character or self._search.edit(key.name):
            self._search.insert(key.character)
            self.searched()
        else:
            return False
        return True


Choice = tuple[str, str, Callable[[], None]]  # what it is, a note at the right, and what it does


class Menu(Chooser[Choice]):
    def __init__(self, title: str, choices: Sequence[Choice]) -> None:
        super().__init__(title)
        self._choices = choices

    def items(self, words: tuple[str, ...]) -> list[Choice]:
        found = [choice for choice in self._choices if all(word in choice[0].lower() for word in words)]
        return sorted(found, key=lambda choice: not choice[0].lower().startswith(words[:1] or ""))

    def row(self, item: Choice, width: int) -> StyledLine:
        return spread([(item[0], "plain")], [(item[1], "dim")], width)

    def choose(self, item: Choice) -> None:
        self.close()
        item[2]()

"""A line of text with a cursor."""

from dataclasses import dataclass

_LONGEST = 2000


@dataclass(slots=True)
class TextField:
    text: str = ""
    cursor: int = 0

    def set(self, text: str) -> None:
        self.text, self.cursor = text, len(text)

    def insert(self, text: str) -> None:
        text = text[: max(0, _LONGEST - len(self.text))]
        self.text = self.text[: self.cursor] + text + self.text[self.cursor :]
        self.cursor += len(text)

    def edit(self, key: str) -> bool:
        """Carry out an editing key; false if it is not one."""
        text, at = self.text, self.cursor
        if key == "backspace":
            self.text, self.cursor = text[: max(at - 1, 0)] + text[at:], max(at - 1, 0)
        elif key in ("ctrl+w", "ctrl+u"):
            self.set("")
        elif key == "delete":
            self.text = text[:at] + text[at + 1 :]
        elif key in (
            moves := {"left": max(at - 1, 0), "right": min(at + 1, len(text)), "home": 0, "end": len(text)}
        ):
            self.cursor = moves[key]
        else:
            return False
        return True

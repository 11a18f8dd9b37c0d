"""The QSO being typed: its fields, and what they amount to."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from fieldlog.geo.grid import is_grid
from fieldlog.model.callsign import is_call
from fieldlog.model.qso import Exchange
from fieldlog.model.text import code
from fieldlog.scoring.exchange import Reading, read_exchange
from fieldlog.scoring.rules import Rules
from fieldlog.station.text_field import TextField


@dataclass(frozen=True, slots=True)
class Origin:
    """Where the station was when a QSO began."""

    location: str
    lat: float | None = None
    lon: float | None = None


class Draft:
    def __init__(self, rules: Rules, with_time: bool = False) -> None:
        self._rules = rules
        from_paper = ("time", *["sent"] * ("serial" in rules.exchange)) if with_time else ()
        self.fields = {name: TextField() for name in (*from_paper, "call", *rules.exchange)}
        self.focus = next(iter(self.fields))
        self.origin: Origin | None = None
        self.serial_sent = ""  # once the exchange has gone out, it cannot change
        self.exchange_sent = False
        self.call_sent = ""
        self.question = ""
        self.asked_at = 0.0
        self.answer: str | None = None  # what has been typed since the question, until anything is edited

    @property
    def empty(self) -> bool:
        return not any(field.text for field in self.fields.values())

    @property
    def words(self) -> list[str]:
        """All that was typed after the call field."""
        return [word for part in self._rules.exchange for word in self.fields[part].text.split()]

    @property
    def call(self) -> str:
        """A call typed in the exchange corrects the one in the call field."""
        corrections = [word for word in self.words if self._is_correction(word)]
        return corrections[-1] if corrections else code(self.fields["call"].text)

    @property
    def serial(self) -> str:
        """The number that went out on the air or is on the paper, if one has."""
        written = self.fields["sent"].text if "sent" in self.fields else ""
        return str(int(written)) if re.fullmatch("[0-9]{1,6}", written) else self.serial_sent

    def insert(self, text: str) -> None:
        # A name keeps its Ø. Anywhere else that is a zero.
        self.fields[self.focus].insert(text.upper() if self.focus == "name" else code(text))

    def space(self) -> None:
        """On to the next field, past the report. In the last it makes room for another word."""
        field, names = (
            self.fields[self.focus],
            [name for name in self.fields if name != "rst" or name == self.focus],
        )
        if self.focus != names[-1]:
            if field.text or self.focus not in ("call", "time"):
                self.focus_on(names[names.index(self.focus) + 1])
        elif field.text and not field.text.endswith(" "):
            field.insert(" ")
        else:
            field.set(field.text.rstrip())
            self.focus_on("call")

    def tab(self, step: int) -> None:
        names = list(self.fields)
        self.focus_on(names[(names.index(self.focus) + step) % len(names)])

    def edit(self, key: str) -> None:
        field, names = self.fields[self.focus], list(self.fields)
        if key == "backspace" and not field.text and self.focus != names[0]:
            before = names[: names.index(self.focus)]
            self.focus_on(next(n for n in reversed(before) if n != "rst" or self.fields[n].text))
        else:
            field.edit(key)

    def focus_on(self, name: str) -> None:
        self.focus = name
        self.fields[name].cursor = len(self.fields[name].text)

    def focus_on_a_gap(self) -> None:
        gaps = [part for part in self._rules.exchange if part != "rst" and not self.fields[part].text]
        self.focus_on(gaps[0] if gaps else self.focus)

    def reading(self, known: Exchange) -> Reading:
        words = [word for word in self.words if not self._is_correction(word)]
        parts = self._open_parts(words)
        read = read_exchange(parts, self._rules.places, self.call, words, known, typed=True)
        return replace(read, exchange=replace(known, **{part: read.exchange.get(part) for part in parts}))

    def _open_parts(self, words: Sequence[str]) -> Sequence[str]:
        """A name that the operator stepped over on purpose stays as it was remembered."""
        parts = self._rules.exchange
        skipped = parts[0] == "name" and not self.fields["name"].text and len(words) < len(parts)
        return parts[1:] if skipped else parts

    def _is_correction(self, word: str) -> bool:
        cut_number = (
            "serial" in self._rules.exchange and not word.strip("0123456789TOAUEN") and len(word) <= 4
        )
        return is_call(code(word)) and not cut_number and not (self._rules.places.grids and is_grid(word))

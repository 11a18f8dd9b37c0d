"""The text on the entry line, and where the next character goes."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from fieldlog.model.callsign import is_call
from fieldlog.model.text import code
from fieldlog.station.entry.text_field import TextField

_BEFORE_THE_EXCHANGE = ("time", "sent", "call")
# An ordinary call, or the start of one, with ? for what is missing.
ORDINARY_CALL = re.compile(r"(?:\w{1,4}/)?[0-9]?[A-Z?]{1,2}(?:[0-9?]{1,2}[A-Z?]{0,3}(?:/[\w/]*)?)?")


@dataclass(frozen=True, slots=True)
class Resumed:
    """Typing that began after the call was finished with. It may add to the call, or be the next word."""

    call: str
    typed: str = ""


@dataclass(frozen=True, slots=True)
class Fields:
    texts: Mapping[str, str]
    focus: str
    cursor: int = 0
    word_ended: bool = False  # the next character begins a new word
    resumed: Resumed | None = None

    @classmethod
    def blank(cls, exchange: Sequence[str], paper: bool) -> "Fields":
        first = ("time", "sent") if "serial" in exchange else ("time",)
        names = (*(first if paper else ()), "call", *exchange)
        return cls(dict.fromkeys(names, ""), names[0])

    @property
    def empty(self) -> bool:
        return not any(self.texts.values())

    @property
    def call(self) -> str:
        return self.texts["call"]

    @property
    def parts(self) -> list[str]:
        return [name for name in self.texts if name not in _BEFORE_THE_EXCHANGE]

    @property
    def words(self) -> list[str]:
        """Their exchange. A word counts for what it is, whichever field it is in."""
        return [word for part in self.parts for word in self.texts[part].split()]

    @property
    def all_words(self) -> list[str]:
        return [word for text in self.texts.values() for word in text.split()]

    def put(self, **texts: str) -> "Fields":
        return replace(self, texts={**self.texts, **texts}).focus_on(self.focus)

    def without(self, word: str) -> "Fields":
        kept = {p: " ".join(w for w in self.texts[p].split() if w != word) for p in self.parts}
        return replace(self.put(**kept), word_ended=True)

    def with_words(self, words: Sequence[str]) -> "Fields":
        """Each is typed after all that is there."""
        fields = self
        for word in words:
            fields = fields.focus_on_gap()
            for character in word:
                fields = fields.type(character)
        return fields

    def added_since(self, earlier: "Fields") -> list[str]:
        """The new words. There are none if any of the earlier ones has been edited."""
        before, present = Counter(earlier.all_words), Counter(self.all_words)
        return [] if before - present else list((present - before).elements())

    def focus_on(self, name: str, word_ended: bool = False) -> "Fields":
        return Fields(self.texts, name, len(self.texts[name]), word_ended)

    def focus_on_gap(self, wanted: str = "") -> "Fields":
        """On the field of the part that is wanted, if that is empty, or else after all that is typed."""
        parts = [part for part in self.parts if part != "rst"] or self.parts
        if wanted in parts and not self.texts[wanted]:
            return self.focus_on(wanted, word_ended=True)
        typed = max((at + 1 for at, part in enumerate(parts) if self.texts[part]), default=0)
        return self.focus_on(parts[min(typed, len(parts) - 1)], word_ended=True)

    def resume_call(self) -> "Fields":
        """What is typed next takes the place of the first ?, if there is one."""
        cursor = self.call.find("?") + 1 or len(self.call)
        return Fields(self.texts, "call", cursor, resumed=Resumed(self.call) if self.call else None)

    def type(self, character: str) -> "Fields":
        if self.resumed:
            return self._add_to_call(self.resumed.call, self.resumed.typed + code(character))
        text = self.texts[self.focus]
        # On paper, a call in the number's place means that no number was sent.
        if self.focus == "sent" and character.isalpha() and len(text) < 2 and not self.call:
            return self.put(sent="", call=text).focus_on("call").type(character)
        if self.word_ended and text and self.focus in self.parts:
            # At the very end, so that the order on the line is the order of typing.
            last = self.parts[-1]
            ended = self.put(**{last: f"{self.texts[last].rstrip()} ".lstrip()})
            return ended.focus_on(last).type(character)
        # A name keeps its Ø. Anywhere else that is a zero.
        return self._insert(character.upper() if self.focus == "name" else code(character))

    def space(self) -> "Fields":
        """On to the next field, past the report. In the last it ends the word, and then goes to the call."""
        text, names = self.texts[self.focus], [n for n in self.texts if n != "rst" or n == self.focus]
        if not text and self.focus in ("call", "time"):
            return self
        if self.focus != names[-1]:
            return self.focus_on(names[names.index(self.focus) + 1], word_ended=True)
        if text and not text.endswith(" "):
            return self._insert(" ")
        return self.put(**{self.focus: text.rstrip()}).resume_call()

    def edit(self, key: str) -> "Fields":
        names = list(self.texts)
        at = names.index(self.focus)
        if key in ("tab", "shift+tab"):
            name = names[(at + (1 if key == "tab" else -1)) % len(names)]
            return self.resume_call() if name == "call" else self.focus_on(name)
        if key == "backspace" and at and not self.texts[self.focus]:
            return self.focus_on(next(n for n in reversed(names[:at]) if n != "rst" or self.texts[n]))
        field = TextField(self.texts[self.focus], self.cursor)
        field.edit(key)
        return self._holding(field)

    def _insert(self, text: str) -> "Fields":
        field = TextField(self.texts[self.focus], self.cursor)
        field.insert(text)
        return self._holding(field)

    def _holding(self, field: TextField) -> "Fields":
        return Fields({**self.texts, self.focus: field.text}, self.focus, field.cursor)

    def _add_to_call(self, call: str, typed: str) -> "Fields":
        """Z after N5XY completes the call. MA or 12 after K1AAA is the exchange, and N5XYZ is a new word."""
        head, _, tail = call.partition("?")
        longer = head + typed + tail
        one_more = len(typed) == 1 and not (typed.isdigit() and is_call(call))
        grows = "/" in head + typed[:1] or (ORDINARY_CALL.fullmatch(longer) and not is_call(typed))
        if one_more or grows:
            texts = {**self.texts, "call": longer}
            return Fields(texts, "call", len(head + typed), resumed=Resumed(call, typed))
        return self.put(call=call).with_words([typed])

"""Reading a TOML file that a person wrote, naming the file and key of each mistake."""

import re
import tomllib
from collections.abc import Collection, Iterator
from typing import Any, NoReturn

from fieldlog.model.errors import FieldlogError, did_you_mean

WORD_PROCESSOR_MARKS = str.maketrans({"\u201c": '"', "\u201d": '"', "\xa0": " ", "\u3000": " "})


class Table:
    def __init__(self, values: dict[str, Any], file: str, path: str = "", name: str = "") -> None:
        self.name = name
        self._values = values
        self._file = file
        self._path = path
        self._asked: set[str] = set()
        self._children: list[Table] = []

    @classmethod
    def parse(cls, text: str, file: str) -> "Table":
        try:
            try:
                return cls(tomllib.loads(text), file)
            except tomllib.TOMLDecodeError:
                return cls(tomllib.loads(text.translate(WORD_PROCESSOR_MARKS)), file)
        except (ValueError, RecursionError) as error:
            raise FieldlogError(f"{file} is not valid TOML: {error}.") from error

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __contains__(self, key: str) -> bool:
        return self._as_written(key) in self._values

    def fail(self, key: str, problem: str) -> NoReturn:
        stop = "" if problem.endswith((".", "?")) else "."
        raise FieldlogError(f"{self._file}: {self._path}{key} {problem}{stop}")

    def value(self, key: str, kinds: tuple[type, ...], described: str, default: Any = None) -> Any:
        """The value at a key, which is required unless it has a default."""
        key = self._as_written(key)
        self._asked.add(key)
        if key not in self._values:
            if default is None:
                self.fail(key, f"is missing; it should be {described}")
            return default
        if int in kinds and str not in kinds and re.fullmatch("[0-9]{1,9}", str(self._values[key])):
            return int(self._values[key])  # with or without quotes
        if type(self._values[key]) not in kinds:
            self.fail(key, f"should be {described}, not {self._values[key]!r}")
        return self._values[key]

    def text(self, key: str, default: str | None = None, choices: Collection[str] = ()) -> str:
        value: str = self.value(key, (str,), "text in quotes", default)
        return self.one_of(key, value, choices) if choices and value != default else value

    def flag(self, key: str, default: bool = False) -> bool:
        return bool(self.value(key, (bool,), "true or false", default))

    def whole(self, key: str, default: int | None = None, most: int = 10**6) -> int:
        return int(self._within(key, self.value(key, (int,), "a whole number", default), most))

    def number(self, key: str, default: float | None = None, most: int = 10**6) -> float:
        return self._within(key, self.value(key, (int, float), "a number", default), most)

    def words(self, key: str, default: list[str] | None = None, choices: Collection[str] = ()) -> list[str]:
        values = self.value(key, (list,), 'a list such as ["a", "b"]', default)
        if not all(isinstance(value, str) for value in values):
            self.fail(key, "should hold only text in quotes")
        return [self.one_of(key, value, choices) if choices else value for value in values]

    def word_or_words(self, key: str, default: list[str] | None, choices: Collection[str] = ()) -> list[str]:
        """One word needs no brackets."""
        if not isinstance(self._values.get(self._as_written(key), []), list):
            return [self.text(key, None, choices)]
        return self.words(key, default, choices)

    def tables(self, key: str) -> list["Table"]:
        if isinstance(self._values.get(self._as_written(key)), dict):
            self.fail(key, f"should be a list of tables; head each one [[{self._path}{key}]]")
        values = self.value(key, (list,), "a list of tables", [])
        if not all(isinstance(value, dict) for value in values):
            self.fail(key, "should hold only tables")
        found = [Table(each, self._file, f"{self._path}{key}[{n}].") for n, each in enumerate(values, 1)]
        self._children += found
        return found

    def table(self, key: str, required: bool = False) -> "Table":
        values = self.value(key, (dict,), "a table", None if required else {})
        self._children.append(Table(values, self._file, f"{self._path}{key}.", key))
        return self._children[-1]

    def each_table(self) -> Iterator["Table"]:
        return map(self.table, self._values)

    def allow(self, key: str) -> None:
        """An optional key that is absent is still what a misspelt one may have meant."""
        self._asked.add(key)

    def one_of(self, key: str, value: str, choices: Collection[str]) -> str:
        found = next((choice for choice in choices if choice.lower() == value.strip().lower()), None)
        if found is None:
            self.fail(key, f"has {value!r}, which is unknown; {did_you_mean(value, choices)}")
        return found

    def refuse_unknown_keys(self) -> None:
        for key in self._values:
            if key not in self._asked:
                self.fail(key, f"is not a known key; {did_you_mean(key, sorted(self._asked))}")
        for child in self._children:
            child.refuse_unknown_keys()

    def _as_written(self, key: str) -> str:
        """TOML minds the case of a key; people do not."""
        return (
            key if key in self._values else next((k for k in self._values if k.lower() == key.lower()), key)
        )

    def _within(self, key: str, value: float, most: int) -> float:
        if not 0 <= value <= most:
            self.fail(key, f"should be from 0 to {most}, not {value}")
        return value

"""Reading a table of a rule file into the class that declares its keys.

A field is a key. Its type says how it is read, its default makes it optional, and a `Key` says the rest.
"""

import re
from collections.abc import Callable, Collection, Mapping
from functools import cache
from types import UnionType
from typing import Annotated, Any, TypeVar, get_args, get_origin

from msgspec import Struct, structs

from fieldlog.model.table import Table

Known = dict[str, Any]  # the file's top-level values that have been read so far
Reader = Callable[[Table, str, Known], Any]


class Keys(Struct, frozen=True, kw_only=True):
    def check(self, table: Table) -> None:
        """Refuse what is wrong only in combination."""


_Keys = TypeVar("_Keys", bound=Keys)


class Key(Struct, frozen=True, kw_only=True):
    name: str = ""  # in the file, if not the field's
    choices: Collection[str] | Callable[[Known], Collection[str]] = ()
    most: int = 10**6
    clean: Callable[[str], str] = str
    least: int = 0
    form: tuple[str, str] | None = None  # a pattern that each word must match once cleaned, and an example
    one_will_do: bool = False  # a word in place of a list
    read: Reader | None = None  # for a key with a form of its own, which is called even if the key is absent
    is_key: bool = True


GIVEN = Key(is_key=False)  # by whoever reads the table


def read(cls: type[_Keys], table: Table, known: Known | None = None, **given: Any) -> _Keys:
    """Without `known`, this is the top of a file."""
    values = dict(given)
    for field, kind, key in _fields(cls):
        written, context = key.name or field.name, values if known is None else known
        if key.read:
            values[field.name] = key.read(table, written, context)
        elif key.is_key and (field.required or written in table):
            values[field.name] = _value(kind, key, table, written, context, field.default)
        elif key.is_key:
            table.allow(written)
    found = cls(**values)
    found.check(table)
    return found


@cache
def _fields(cls: type[Keys]) -> list[tuple[structs.FieldInfo, Any, Key]]:
    found = []
    for field in structs.fields(cls):
        kind, key = get_args(field.type) if get_origin(field.type) is Annotated else (field.type, Key())
        found.append((field, get_args(kind)[0] if get_origin(kind) is UnionType else kind, key))
    return found


def _value(kind: Any, key: Key, table: Table, name: str, known: Known, default: Any = None) -> Any:
    choices = key.choices(known) if callable(key.choices) else key.choices
    container, items = get_origin(kind), get_args(kind)
    if kind is bool:
        return table.flag(name)
    if kind in (int, float):
        number = (table.whole if kind is int else table.number)(name, None, key.most)
        return number if number >= key.least else table.fail(name, f"should be {key.least} or more")
    if kind is str:
        text = table.text(name)
        return _cleaned(
            key, table, name, table.one_of(name, text, choices) if choices and text != default else text
        )
    if container is Mapping:  # the choices are for its keys
        inner = table.table(name)
        return {
            key.clean(inner.one_of(each, each, choices) if choices else each): _value(
                items[1], Key(clean=key.clean), inner, each, known
            )
            for each in inner
        }
    if container and items[0] is str:
        words = (table.word_or_words if key.one_will_do else table.words)(name, None, choices)
        return container(_cleaned(key, table, name, word) for word in words)
    if container:
        return tuple(read(items[0], each, known) for each in table.tables(name))
    return read(kind, table.table(name, required=True), known)


def _cleaned(key: Key, table: Table, name: str, word: str) -> str:
    if key.form and not re.fullmatch(key.form[0], key.clean(word)):
        table.fail(name, f"has {word!r}, which is not written like {key.form[1]}")
    return key.clean(word)

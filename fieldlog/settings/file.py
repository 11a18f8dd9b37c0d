"""Changing keys in settings.toml, and leaving all else as the operator wrote it."""

import re
from collections.abc import Mapping, MutableMapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit import TOMLDocument
from tomlkit.exceptions import TOMLKitError

from fieldlog.model.errors import FieldlogError
from fieldlog.model.files import write_file
from fieldlog.model.table import WORD_PROCESSOR_MARKS
from fieldlog.model.text import read_text


def update_settings_file(path: Path, values: Mapping[str, Any]) -> None:
    """The file is read afresh, since it may have been edited while the program ran."""
    text = read_text(path) if path.exists() else ""
    for attempt in (text, text.translate(WORD_PROCESSOR_MARKS)):
        try:
            document = tomlkit.parse(attempt)
        except TOMLKitError:
            continue
        document = _with_room_for(values, document)
        _update(document, values)
        private = any(key.lower() == "cluster_password" and value for key, value in document.items())
        write_file(path.resolve(), tomlkit.dumps(document).encode(), private)  # through a link, not over it
        return
    raise FieldlogError(f"{path} is not valid TOML, so it was left as it is.")


def _with_room_for(values: Mapping[str, Any], document: TOMLDocument) -> TOMLDocument:
    """tomlkit would put a new key between the first table and the comment above it."""
    known, text = {key.lower() for key in document}, tomlkit.dumps(document)
    new = {key: value for key, value in values.items() if key not in known and not isinstance(value, dict)}
    if new and (table := re.search(r"(?m)(^[ \t]*\n)*(^[ \t]*#.*\n)*^[ \t]*\[", text)):
        with suppress(TOMLKitError):  # that bracket may be inside a long string
            longer = tomlkit.parse(text[: table.start()] + tomlkit.dumps(new) + text[table.start() :])
            if longer.unwrap() == document.unwrap() | new:
                return longer
    return document


def _update(table: MutableMapping[str, Any], values: Mapping[str, Any]) -> None:
    for name, value in values.items():
        key = name if name in table else next((k for k in table if k.lower() == name.lower()), name)
        inner = table.get(key)
        if isinstance(value, dict) and isinstance(inner, MutableMapping):
            kept = {each.lower() for each in value}
            for gone in [each for each in inner if each.lower() not in kept]:
                del inner[gone]
            _update(inner, value)
        elif inner != value:
            table[key] = value

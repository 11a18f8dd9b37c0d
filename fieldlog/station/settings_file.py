"""Changing keys in settings.toml, and leaving all else as the operator wrote it."""

from collections.abc import Mapping, MutableMapping
from pathlib import Path
from typing import Any

import tomlkit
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
        _update(document, values)
        write_file(path.resolve(), tomlkit.dumps(document).encode())  # through a link, not over it
        return
    raise FieldlogError(f"{path} is not valid TOML, so it was left as it is.")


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

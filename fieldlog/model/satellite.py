"""Satellites' names, spelled as Logbook of the World has them."""

import re

from fieldlog.model.text import code, plain_ascii

_WITH_A_HYPHEN = re.compile("([A-Z]O|RS|FS|CAS|XW)[- ]?([0-9]{1,3}[A-Z]?)")


def satellite_name(text: str) -> str:
    name = plain_ascii(code(text))[:30]
    match = _WITH_A_HYPHEN.fullmatch(name)
    return f"{match[1]}-{match[2]}" if match else "ARISS" if name == "ISS" else name


def is_satellite_name(name: str) -> bool:
    return bool(re.fullmatch("[A-Z][-A-Z0-9]{2,11}", name))

"""The join code, from which every position works out the same key."""

import hashlib
import re
import secrets

from fieldlog.model import text
from fieldlog.model.errors import FieldlogError

_ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"  # Crockford's, in which no two look alike
_MISREAD = str.maketrans("OILU", "011V")
_RANDOM = 8  # characters. One more checks them


def new_code() -> str:
    return _spelt("".join(secrets.choice(_ALPHABET) for _ in range(_RANDOM)))


def read_code(typed: str) -> str:
    """In its standard spelling."""
    characters = re.sub(r"[\W_]", "", text.code(typed)).translate(_MISREAD)
    if len(characters) != _RANDOM + 1 or not set(characters) <= set(_ALPHABET):
        raise FieldlogError("A join code is nine letters and figures; Positions, in the menu, shows it.")
    code = _spelt(characters[:-1])
    if code[-1] != characters[-1]:
        raise FieldlogError("That join code is wrong in at least one character; read it off again.")
    return code


def secret_of(code: str) -> bytes:
    """Slow on purpose, so that codes cannot be tried quickly against captured traffic."""
    return hashlib.scrypt(code.encode(), salt=b"fieldlog sharing 1", n=2**14, r=8, p=2, dklen=32)


def _spelt(random: str) -> str:
    """An odd weight for each place catches every single slip."""
    check = sum((2 * place + 1) * _ALPHABET.index(each) for place, each in enumerate(random, 1))
    whole = random + _ALPHABET[check % len(_ALPHABET)]
    return f"{whole[:3]}-{whole[3:6]}-{whole[6:]}"

"""Satellites' names, spelled as Logbook of the World has them."""

import re

from fieldlog.model.text import code, letters, plain_ascii

# From version 11.20 of TQSL's config.xml. More are launched every year, so other names are kept.
_LISTED = """AISAT1 AO-3 AO-4 AO-6 AO-7 AO-8 AO-10 AO-13 AO-16 AO-21 AO-27 AO-40 AO-51 AO-73 AO-85 AO-91 AO-92
AO-109 ARISS Arsene BO-102 BY70-1 CAS-2T CAS-3H CAS-4A CAS-4B DO-64 EO-79 EO-88 FO-12 FO-20 FO-29 FO-99 FS-3
HO-68 HO-107 HO-113 IO-86 JO-97 KEDR LO-19 LO-78 LO-87 LO-90 MAYA-3 MAYA-4 MIREX MO-112 NO-44 NO-83 NO-84
NO-103 NO-104 PO-101 QO-100 RS-1 RS-2 RS-5 RS-6 RS-7 RS-8 RS-10 RS-11 RS-12 RS-13 RS-15 RS-44 SAREX SO-35
SO-41 SO-50 SO-67 TAURUS TO-108 UKUBE1 UO-14 UVSQ VO-52 XW-2A XW-2B XW-2C XW-2D XW-2E XW-2F"""
LISTED_SATELLITES = frozenset(_LISTED.split())
_BY_LETTERS = {letters(name): name for name in LISTED_SATELLITES} | {"ISS": "ARISS"}
_WITH_A_HYPHEN = re.compile("([A-Z]O|RS|FS|CAS|XW)[- ]?0*([0-9]{1,3}[A-Z]?)")  # orbit lists have AO-07


def satellite_name(text: str) -> str:
    name = plain_ascii(code(text))[:30]
    match = _WITH_A_HYPHEN.fullmatch(name)
    return f"{match[1]}-{match[2]}" if match else _BY_LETTERS.get(letters(name), name)


def is_satellite_name(name: str) -> bool:
    return name in LISTED_SATELLITES or bool(re.fullmatch("[A-Z][-A-Z0-9]{2,11}", name))

"""The ARRL's and the RAC's sections."""

from fieldlog.model.errors import did_you_mean
from fieldlog.model.text import code, letters
from fieldlog.scoring.regions import PROVINCES, STATES

_REGIONS = STATES | PROVINCES
# The states and provinces that are not one section under their own abbreviation.
_DIVIDED = {
    "CA": "EB LAX ORG SB SCV SDG SF SJV SV",
    "FL": "NFL SFL WCF",
    "HI": "PAC",
    "MA": "EMA WMA",
    "MD": "MDC",
    "DC": "MDC",
    "NJ": "NNJ SNJ",
    "NY": "ENY NLI NNY WNY",
    "PA": "EPA WPA",
    "TX": "NTX STX WTX",
    "WA": "EWA WWA",
    "ON": "GH ONE ONN ONS",
    "NT": "TER",
    "NU": "TER",
    "YT": "TER",
}
SECTIONS = frozenset({*_REGIONS.keys() - _DIVIDED.keys(), *" ".join(_DIVIDED.values()).split(), "PR", "VI"})
_ALSO_TAKEN = ("DX", "GTA", "MAR", "NT")  # all but the first were sections until 2023
_REGION_OF = {section: region for region, each in reversed(_DIVIDED.items()) for section in each.split()}


def sections_of(region: str) -> list[str]:
    return _DIVIDED.get(region, region).split()


def region_of(section: str) -> str:
    """The state or province that a section lies in, or mostly. Any other text comes back as it is."""
    return _REGION_OF.get(section, section)


def is_section(text: str) -> bool:
    return text in SECTIONS or text in _ALSO_TAKEN


def section_named(text: str) -> str:
    """A state or province may be spelt out. What comes back need not be a section."""
    return next((key for key, name in _REGIONS.items() if letters(name) == letters(text)), code(text))


def not_a_section(text: str) -> str:
    if text in _DIVIDED:
        return (
            f"{text} is not an ARRL or RAC section; {_REGIONS[text]} has {', '.join(_DIVIDED[text].split())}."
        )
    return f"{text!r} is not an ARRL or RAC section; {did_you_mean(text, sorted(SECTIONS))}"

"""Where a spot's comment says that a station is."""

import re
from typing import TYPE_CHECKING

from fieldlog.scoring.regions import PROVINCES, STATES
from fieldlog.scoring.rules import Rules

if TYPE_CHECKING:
    from fieldlog.network.spots import Spot

_PARTY = re.compile(r"\b(\w*QP)\b|(?:\b(\w\w) )?\bQSO PARTY\b")


def location_in(spot: "Spot", rules: Rules) -> str:
    """Many a code is also a word, so one counts only alone or beside this party's name."""
    places = rules.places
    words: list[str] = re.findall("[A-Z0-9/]+", _PARTY.sub(" ", spot.comment))
    if rules.is_vhf:  # of DM78<ES>EM12, the second is theirs
        return next((word for word in reversed(words) if word != "RR73" and places.grid_in(word)), "")
    ours = {
        "",
        *(name for each in rules.contests for name in (each.spotting.keyword, each.short_name, *each.states)),
    }
    parties = {short or state for short, state in _PARTY.findall(spot.comment)}
    if (parties and parties.isdisjoint(ours)) or not places.in_exchange:
        return ""
    if len(words) == 1 and words[0] in {*STATES, *PROVINCES} - ours:
        return words[0]
    counties = (word for word in words if all(code in places.counties for code in word.split("/")))
    return next(counties, "") if parties or len(words) == 1 else ""

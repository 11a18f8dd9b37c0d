"""What a missed Enter leaves: the next call, or a band, on the end of the exchange."""

from fieldlog.model.qso import split_locations
from fieldlog.scoring.dxcc import entity_of
from fieldlog.scoring.rules import Rules
from fieldlog.station.command_words import is_unmistakable
from fieldlog.station.entry.calls import is_call_word
from fieldlog.station.entry.fields import ORDINARY_CALL, Fields
from fieldlog.station.entry.state import Situation


def is_retuning(word: str, rules: Rules) -> bool:
    """A band or frequency that can be no part of an exchange."""
    return word[0].isdigit() and is_unmistakable([word], rules)


def unglued(fields: Fields, now: Situation) -> Fields:
    """MAW7XYZ is MA and W7XYZ, and DM792M is DM79 and 2M."""
    text, rules = fields.texts[fields.focus], now.rules
    word = text.rpartition(" ")[2]
    ordinary = is_call_word(word, rules) and ORDINARY_CALL.fullmatch(word)
    if fields.focus not in fields.parts or not 3 < len(word) < 30 or ordinary:
        return fields
    tails = []
    for at in range(1, len(word) - 1):
        head, tail = word[:at], word[at:]
        codes = split_locations(head)
        place = codes and all(rules.places.is_code(fields.call, each) for each in codes)
        call = (place or head.isdigit()) and not tail[0].isdigit() and is_call_word(tail, rules)
        if call or (place and is_retuning(tail, rules)):
            tails.append(tail)
    # ALAD8PR is Alabama and AD8PR sooner than Alamosa and D8PR. If two are as likely, Enter asks.
    likely = [tail for tail in tails if (entity := entity_of(tail)) and entity.is_w_or_ve] or tails
    if len(likely) != 1:
        return fields
    return fields.put(**{fields.focus: f"{text.removesuffix(likely[0])} {likely[0]}"})

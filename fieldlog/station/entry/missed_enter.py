"""The operator has gone on without Enter: to the next call or band, from a QSO that may or may not be one."""

from dataclasses import replace
from functools import reduce

from fieldlog.model.qso import split_locations
from fieldlog.scoring.dxcc import entity_of
from fieldlog.scoring.rules import Rules
from fieldlog.station.entry.calls import is_call_word
from fieldlog.station.entry.command_words import Tune, is_unmistakable, parse
from fieldlog.station.entry.draft import draft_of
from fieldlog.station.entry.fields import ORDINARY_CALL, Fields
from fieldlog.station.entry.state import InHand, Situation, Stage


def is_retuning(word: str, rules: Rules) -> bool:
    """A band or frequency that can be no part of an exchange."""
    return word[:1].isdigit() and is_unmistakable([word], rules)


def before_command(qso: InHand, now: Situation) -> tuple[InHand, list[str]] | None:
    """The QSO without the command that follows its call or its whole exchange, and that command."""
    words = qso.fields.words
    if now.paper_time or qso.question or not words or parse(qso.fields.all_words, now.rules):
        return None
    for command in (words, words[-2:], words[-1:]):
        if is_unmistakable(command, now.rules):
            before = replace(qso, fields=reduce(Fields.without, command, qso.fields))
            tunes = isinstance(parse(command, now.rules), Tune)
            if command == words or (tunes and not draft_of(before, now, filled_in=False).doubt):
                return before, command
    return None


def stays_through(qso: InHand, command: list[str], now: Situation) -> bool:
    """A station that is being moved, and is yet to be worked there, stays on the line through a command."""
    unworked = not (qso.fields.words or qso.question or qso.progress.thanked)
    tunes = isinstance(parse(command, now.rules), Tune)
    return bool(qso.carrying) and unworked and (tunes or not qso.progress.exchange_sent)


def never_answered(qso: InHand, now: Situation) -> bool:
    """Whether its exchange was only copied from its other QSOs, as far as the keys can tell."""
    words, progress = tuple(qso.fields.words), qso.progress
    if not words or progress.exchange_sent:
        return False
    unkeyed = not (qso.repeat_asked or (qso.hold and qso.hold.stage is not Stage.HELD))
    return words == progress.copied_before_calling or (unkeyed and now.enter_sends and not now.running)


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

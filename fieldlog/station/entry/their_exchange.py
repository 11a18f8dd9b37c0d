"""Reading the words on the entry line as their exchange, whichever of the log's parties they are in."""

from collections.abc import Callable
from dataclasses import replace

from fieldlog.model.qso import Exchange
from fieldlog.scoring.exchange import USUAL_REPORT, ParsedExchange
from fieldlog.scoring.rules import Rules
from fieldlog.scoring.typed_exchange import read_typed

Parts = tuple[str, ...]


def read_theirs(
    rules: Rules,
    call: str,
    words: list[str],
    known: Exchange,
    name_is_blank: bool,
    parts_for: Callable[[str], Parts],
) -> ParsedExchange:
    """`parts_for` gives those that a station at a location sends."""

    def read(parts: Parts) -> ParsedExchange:
        # A name that the operator stepped over on purpose stays as it was remembered.
        skipped = parts[0] == "name" and name_is_blank and len(words) < len(parts)
        return read_typed(parts[1 if skipped else 0 :], rules.places, call, words, known)

    def settled(location: str) -> str:
        return "/".join(rules.places.meant_by(call, each, known.location) for each in location.split("/"))

    with_every_part = read(rules.exchange)
    if not rules.members:
        return with_every_part
    parts = parts_for(settled(with_every_part.exchange.location))
    reading = with_every_part if parts == rules.exchange else read(parts)
    said = replace(reading.exchange, location=settled(reading.exchange.location))
    if "rst" not in parts:
        said = replace(said, rst=with_every_part.exchange.rst)
    if "serial" in rules.exchange and not USUAL_REPORT.fullmatch(said.rst):  # a number, for another party
        said = replace(said, rst=known.rst)
    if said.serial == known.rst and sum(map(str.isdigit, words)) == 1:  # a lone 599 is only a report
        said = replace(said, serial="")
    return replace(reading, exchange=said)

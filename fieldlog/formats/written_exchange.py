"""One side of a QSO, from the several fields in which a file may have it."""

import re
from collections.abc import Callable, Sequence

from fieldlog.formats.cabrillo_writer import MISSING
from fieldlog.formats.raw import Remark
from fieldlog.model.mode import Mode
from fieldlog.model.qso import Exchange, split_locations
from fieldlog.model.text import code, letters
from fieldlog.scoring.exchange import HABITUAL_REPORT, read_exchange, standard_location
from fieldlog.scoring.ft8_exchange import from_field_day, ft8_rules
from fieldlog.scoring.grid_places import GRID_SEPARATOR
from fieldlog.scoring.places import Places
from fieldlog.scoring.rules import Rules
from fieldlog.scoring.sections import is_section, region_of

_THOUSANDS = re.compile(r"(?<=[0-9])[ ',.](?=[0-9]{3}$)")
_NO_VALUE = frozenset({"-", "--", "?", "N/A", "#N/A", "NULL"})
_USUAL_REPORTS = ("59", "599", "5NN")


def has_a_report_too(rules: Rules, words: Sequence[str]) -> bool:
    """Some loggers put one before the number, in a contest that has none."""
    if "rst" in rules.exchange or "serial" not in rules.exchange or len(words) < 2:
        return False
    is_a_gap = words[1] == MISSING and len(words) > len(rules.exchange)
    return bool(HABITUAL_REPORT.fullmatch(words[0])) and (words[1].isdigit() or is_a_gap)


def without_reports(rules: Rules, sent: list[str], received: list[str]) -> tuple[list[str], list[str]]:
    """Where ours has one, their lone 59 is a report too, and the number is missing."""
    in_ours = has_a_report_too(rules, sent)
    in_theirs = has_a_report_too(rules, received) or (in_ours and "".join(received[:1]) in _USUAL_REPORTS)
    return sent[1:] if in_ours else sent, received[1:] if in_theirs else received


def read_side(
    fields: dict[str, str], side: str, rules: Rules, call: str, mode: Mode, remarks: list[Remark]
) -> Exchange:
    def cell(part: str) -> str:
        value = fields.get(f"{side}_{part}", "")[:100]
        value = value.upper().strip() if part == "name" else code(value)
        return "" if value in _NO_VALUE else value

    parts = {part: cell(part) for part in rules.exchange}
    if rules.members and (as_logged := cell("as_logged")):
        return Exchange(**parts | {"location": as_logged})
    both = (code(fields.get(each, "")[:200]).split() for each in ("sent", "received"))
    words = without_reports(rules, *both)[side == "received"]
    if field_day := from_field_day(rules, mode, words or [cell("rst"), cell("location")]):
        return field_day
    parts |= {part: _number(part, parts[part]) for part in parts.keys() & {"serial", "rst"}}
    if words:
        parts |= _from_words(parts, [word for word in words if word != MISSING], rules, call, remarks)
    if "location" in parts:
        places, whose = rules.places, "their" if side == "received" else "your"
        signed = places.county_suffix(call if side == "received" else code(fields.get("my_call", call)))
        general = [cell("grid"), cell("grids")] if rules.is_vhf else _county_or_state(places, cell)
        if (ft8 := ft8_rules(rules, mode)) and ft8.sends and places.stands_in(grid := cell("grid")):
            takes_the_grid = side == "received" and (ft8.sends == "grid" or not any(general))
            general = [grid] if takes_the_grid else general
        said = [parts["location"], cell("location"), signed]
        found = parts["location"] = _location(places, call, [*said, *general], whose, remarks)
        if side == "received" and places.signs_away(call) and not any(said) and places.name_of(found):
            text = (
                "a station that signs as away from home has only its state or county field, which was taken"
            )
            remarks.append((text, f"{call} in {found}"))
    return Exchange(**parts)


def _number(part: str, text: str) -> str:
    if part == "serial" and (with_report := re.fullmatch("[3-5][1-9]9? ([0-9]{1,4})", text)):
        text = with_report[1]
    digits = text.replace("N", "9") if part == "rst" else _THOUSANDS.sub("", text)
    number = re.fullmatch(r"([0-9]{1,9})(?:[.,]0+)?", digits)
    return str(int(number[1])) if number else text


def _from_words(
    parts: dict[str, str], words: list[str], rules: Rules, call: str, remarks: list[Remark]
) -> dict[str, str]:
    """The contest's own exchange outranks a name or state that a logger looked up."""
    serial = parts.get("serial", "")
    usable = {"rst": parts.get("rst"), "serial": serial.isdecimal() and int(serial)}
    lacking = [part for part in rules.exchange if not usable.get(part)]
    said = read_exchange(lacking, rules.places, call, words).exchange
    if len(words) < len(lacking) and words and parts.get("name") == words[0]:
        said = Exchange()
    numbers = [word.lstrip("0") for word in words if word.isdecimal() and word not in _USUAL_REPORTS]
    if serial and (said.serial or (usable["serial"] and numbers and serial not in numbers)):
        text = (
            f"two serial numbers disagree, so the {'valid one' if said.serial else 'number field'} was taken"
        )
        remarks.append((text, f"{serial}, {' '.join(words)}"))
    return {part: said.get(part) for part in lacking if said.get(part)}


def _county_or_state(places: Places, cell: Callable[[str], str]) -> list[str]:
    """Of the fields that any logbook has, the best first."""
    state, _, county = cell("county").rpartition(",")
    state = state.strip() or cell("state")
    home = places.counties and letters(state) in ("", *places.states, letters(places.state_name))
    county = places.county_named(state, county) or (county if home else "")
    if county:
        return [county, cell("state") if len(state) == 2 and cell("state") != state else ""]
    section = cell("section")
    if (place := places.resolve("", section)) and place.kind == "section":
        return [section]
    return [state or (region_of(section) if is_section(section) else "")]


def _location(places: Places, call: str, written: list[str], whose: str, remarks: list[Remark]) -> str:
    """The first that is valid. With none, the first, for the scorer to flag."""
    codes = list(dict.fromkeys(standard_location(places, call, text) for text in written if text))
    if len(codes) < 2 and "/" not in "".join(codes):
        return "".join(codes)
    meant = {
        text: {
            (place.kind, place.code)
            for each in split_locations(text)
            if (place := places.resolve(call, each))
        }
        for text in codes
    }
    chosen = next(filter(meant.get, codes), codes[0])
    rivals = (text for text in codes if meant[text] and not meant[text] & meant[chosen])
    if chosen != codes[0]:
        text = f"{whose} location is not valid in one field, so another's was taken"
        remarks.append((text, f"{chosen}, not {codes[0]}"))
    elif rival := next((each for each in rivals if places.stands_in(each) == places.stands_in(chosen)), ""):
        text = f"two fields disagree on {whose} location, so the likelier was taken"
        remarks.append((text, f"{chosen}, not {rival}"))
    is_a_grid_line = "/" in chosen and all(map(places.grid_in, split_locations(chosen)))
    return chosen.replace("/", GRID_SEPARATOR) if is_a_grid_line else chosen

"""The fields that describe an entry, and the screen that changes them."""

from collections.abc import Callable, Iterator
from dataclasses import asdict
from datetime import datetime

from fieldlog.model.band import band_spoken
from fieldlog.model.entry import MODE_CATEGORIES, ContestEntry
from fieldlog.scoring.joint import can_join
from fieldlog.scoring.rules import Rules
from fieldlog.services.details import amend, band_categories, notes_on, watts_as_text
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.tui.screens.fields import YES_NO, Field
from fieldlog.tui.screens.form import Form, SimpleForm, Values

_CATEGORIES = {
    "single": "single operator",
    "multi-single": "several operators, one transmitter",
    "multi-multi": "several operators and transmitters",
    "checklog": "check log",
}
_BANDS = Field(
    "bands",
    "Your bands",
    "Those that you carry, such as 6m 2m 222 432. Down logs a QSO and goes to the next.",
)
_START = Field(
    "start", "Start date", "Only if it differs from the rules' date: 2027-10-02, or with a UTC time."
)
_ALSO = Field("also", "Also entering", "Other parties on the same weekend, such as inqp neqp deqp.")


def needed_fields(rules: Rules) -> list[Field]:
    """What has to be right before the first QSO."""
    moves = f"changes {rules.places.wording.area}"
    stations = {
        name: f"{name}: {moves if station.moves else 'stays in one place'}"
        if rules.places.in_exchange
        else name
        for name, station in sorted(rules.stations.items(), key=lambda item: not item[1].moves)
    }
    powers = {
        name: _power(name, rules.power[name].watts) for name in ("low", "qrp", "high") if name in rules.power
    }
    fields = [
        Field("station", "Station", "Left and Right change it; Space lists them.", stations),
        Field("power", "Power", "", powers | {"": "not stated"}),
    ]
    if rules.is_vhf:
        fields.append(_BANDS)
    if "name" in rules.exchange:
        fields.append(Field("name", "Name to send", "One word, as you will give it on the air.", upper=True))
    if any(each.multipliers and each.multipliers.college_value for each in rules.contests):
        hint = "The registered colleges' calls, or a file of them. You can add more later."
        fields.append(Field("colleges", "Colleges", hint))
    if any(rules.asks_home_county(ContestEntry("", "", station)) for station in rules.stations):
        hint = "A mobile earns no bonus there. Leave it empty if you live in another state."
        fields.append(Field("home_county", "Home county", hint, upper=True))
    return fields


def _power(name: str, watts: int) -> str:
    shown = "QRP" if name == "qrp" else name
    return f"{shown}, up to {watts} W" if watts else shown


def rarer_fields(rules: Rules, spots_were_read: bool = False) -> list[Field]:
    """What is usually right as it is."""
    fields = [Field("category", "Operators", "", _CATEGORIES)]
    matters = any(each.unassisted_notice or each.spotting.read == "assisted" for each in rules.contests)
    if matters or spots_were_read:
        fields.append(Field("assisted", "Assisted", "Yes if you will use spots or a skimmer.", YES_NO))
    return [*fields, _START, *([_ALSO] if can_join(rules) else [])]


def _header_fields(rules: Rules) -> Iterator[Field]:
    cabrillo = rules.cabrillo
    yield Field("full_name", "Your full name")
    yield Field("address", "Postal address", "Separate its lines with semicolons.")
    yield Field("email", "E-mail")
    if rules.is_vhf:
        yield Field(
            "section", "ARRL section", "Such as CO. A rover gives the one it mostly ran in.", upper=True
        )
    else:
        yield _BANDS
    if categories := band_categories(rules):
        yield Field(
            "band_category", "Band category", "", {"": "all bands"} | {each: each for each in categories}
        )
    if cabrillo.affiliations:
        yield Field("affiliations", "Affiliations", "Your colleges or club, separated by semicolons.")
    if awards := dict.fromkeys(award for each in rules.contests for award in each.cabrillo.awards):
        yield Field("awards", "Awards", f"Separated by semicolons: {', '.join(awards)}.", upper=True)
    yield Field(
        "mode", "Mode category", "", {mode: mode or "as the log shows" for mode in ("", *MODE_CATEGORIES)}
    )
    yield Field("watts", "Watts", "Optional, for the check. 160, 222=25 gives a band its own.")
    yield Field(
        "operators",
        "Operators' calls",
        "Those who signed in with Ctrl+O are added by themselves.",
        upper=True,
    )
    yield Field("club", "Club")
    yield Field("soapbox", "Comments", "For the sponsor's soapbox.")


def _as_text(entry: ContestEntry) -> dict[str, str]:
    values = {key: value for key, value in asdict(entry).items() if isinstance(value, str)}
    return values | {
        "assisted": "yes" if entry.assisted else "no",
        "watts": watts_as_text(entry),
        "bands": " ".join(map(band_spoken, entry.bands)),
        "affiliations": "; ".join(entry.affiliations),
        "awards": "; ".join(entry.awards),
        "colleges": " ".join(entry.colleges),
        "also": " ".join(entry.also),
        "start": f"{entry.start:%Y-%m-%d %H%M}" if entry.start else "",
    }


def details_form(logbook: LiveLog, now: Callable[[], datetime]) -> Form:
    rules, before = logbook.rules, _as_text(logbook.entry)

    def save(values: Values) -> None:
        changed = {key: text for key, text in values.items() if text != before[key]}
        changed |= {"also": f"none {changed['also']}"} if "also" in changed else {}
        entry = amend(logbook.entry, rules, changed, now())
        logbook.set_entry(entry, " ".join(["Saved the entry's details.", *notes_on(entry, rules, now())]))

    call = Field("call", "Your call", upper=True)
    rarer = rarer_fields(rules, spots_were_read=bool(logbook.entry.spots_read))
    fields = [call, *needed_fields(rules), *rarer, *_header_fields(rules)]
    return SimpleForm("Entry details", fields, before, save)

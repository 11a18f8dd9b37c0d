"""The fields that describe an entry."""

from dataclasses import asdict

from fieldlog.model.entry import MODE_CATEGORIES, ContestEntry
from fieldlog.scoring.rules import Rules
from fieldlog.services.details import amend, notes_on
from fieldlog.station.station import Station
from fieldlog.tui.form import YES_NO, Field, Form, Values

_CATEGORIES = {
    "single": "single operator",
    "multi-single": "several operators, one transmitter",
    "multi-multi": "several operators and transmitters",
    "checklog": "check log",
}


def first_fields(rules: Rules) -> list[Field]:
    """What has to be right before the first QSO."""
    word = rules.places.wording.area
    stations = {
        name: f"{name}: {f'changes {word}' if station.moves else 'stays in one place'}"
        if rules.places.in_exchange
        else name
        for name, station in sorted(rules.stations.items(), key=lambda item: not item[1].moves)
    }
    powers = {
        name: f"{'QRP' if name == 'qrp' else name}"
        + f", up to {rules.power[name].watts} W" * bool(rules.power[name].watts)
        for name in ("low", "qrp", "high")
        if name in rules.power
    }
    fields = [
        Field("station", "Station", "Left and Right change it.", stations),
        Field("power", "Power", "", powers | {"": "not stated"}),
        Field("category", "Operators", "", _CATEGORIES),
    ]
    if rules.unassisted_notice:
        fields.append(Field("assisted", "Assisted", "Yes if you will use spots or a skimmer.", YES_NO))
    if "name" in rules.exchange:
        fields.append(Field("name", "Name to send", "One word, as you will give it on the air.", upper=True))
    if rules.multipliers and rules.multipliers.college_value:
        fields.append(
            Field(
                "colleges",
                "Colleges",
                "The registered colleges' calls, or a file of them. You can add more later.",
            )
        )
    if isinstance(rules.period.day, str):
        return fields
    return [*fields, _START]


_START = Field(
    "start", "Start date", "Only if it differs from the rules' date: 2027-10-02, or with a UTC time."
)


def location_field(rules: Rules) -> list[Field]:
    if not rules.places.in_exchange:
        return []
    what = (
        "grid, such as DM79"
        if rules.is_vhf
        else "county, state or province"
        if rules.places.counties
        else "state, province or DX"
    )
    return [Field("location", "Location", f"Your {what}. With a GPS, leave it empty.", upper=True)]


def _later_fields(rules: Rules) -> list[Field]:
    cabrillo = rules.cabrillo
    modes = {mode: mode or "as the log shows" for mode in ("", *MODE_CATEGORIES)}
    return [
        Field("full_name", "Your full name"),
        Field("address", "Postal address", "Separate its lines with semicolons."),
        Field("email", "E-mail"),
        *(
            [
                Field(
                    "section",
                    "ARRL section",
                    "Such as CO. A rover gives the one it mostly ran in.",
                    upper=True,
                )
            ]
            * rules.is_vhf
        ),
        *(
            [Field("affiliations", "Affiliations", "Your colleges or club, separated by semicolons.")]
            * bool(cabrillo.affiliations)
        ),
        *(
            [Field("awards", "Awards", f"Separated by semicolons: {', '.join(cabrillo.awards)}.", upper=True)]
            * bool(cabrillo.awards)
        ),
        Field("mode", "Mode category", "", modes),
        Field("watts", "Watts", "Optional. The check holds it against your category's limit."),
        Field(
            "operators",
            "Operators' calls",
            "Those who signed in with Ctrl+O are added by themselves.",
            upper=True,
        ),
        Field("club", "Club"),
        Field("soapbox", "Comments", "For the sponsor's soapbox."),
        *([_START] * isinstance(rules.period.day, str)),
    ]


def _as_text(entry: ContestEntry) -> dict[str, str]:
    values = {key: value for key, value in asdict(entry).items() if isinstance(value, str)}
    return values | {
        "assisted": "yes" if entry.assisted else "no",
        "watts": str(entry.watts or ""),
        "affiliations": "; ".join(entry.affiliations),
        "awards": "; ".join(entry.awards),
        "colleges": " ".join(entry.colleges),
        "start": f"{entry.start:%Y-%m-%d %H%M}" if entry.start else "",
    }


def details_form(station: Station) -> Form:
    rules, book = station.rules, station.book
    before = _as_text(book.entry)

    def save(values: Values) -> None:
        entry = amend(book.entry, rules, {key: text for key, text in values.items() if text != before[key]})
        book.set_entry(entry, " ".join(["Saved the entry's details.", *notes_on(entry, rules)]))

    fields = [Field("call", "Your call", upper=True), *first_fields(rules), *_later_fields(rules)]
    return Form("Entry details", fields, before, save)

"""Counties' names as Logbook of the World spells them, from version 11.20 of TQSL's config.xml."""

from fieldlog.geo.counties import County, Region
from fieldlog.model.text import plain_ascii

_WITHOUT_COUNTIES = ("AS", "DC", "GU", "MP", "PR", "VI")
_IRREGULAR = {
    "01049": "De Kalb",
    "02158": "Wade Hampton",  # Kusilvak since 2015
    "02170": "Matanuska Susitna",
    "02261": "Valdez Cordova",
    "02290": "Yukon Koyukuk",
    "12027": "De Soto",
    "13089": "Dekalb",
    "17037": "De Kalb",
    "17039": "Dewitt",
    "17043": "Du Page",
    "17099": "La Salle",
    "18033": "De Kalb",
    "18087": "Lagrange",
    "18091": "La Porte",
    "18141": "St Joseph",
    "19141": "Obrien",
    "22059": "La Salle",
    "22095": "St John the Baptist",
    "27073": "Lac Qui Parle",
    "28033": "De Soto",
    "29063": "Dekalb",
    "29186": "Sainte Genevieve",
    "38045": "Lamoure",
    "47041": "Dekalb",
    "48123": "De Witt",
    "51520": "Bristol",
    "51775": "Salem",
}


def lotw_name(county: County) -> str:
    """Blank where it has no such county."""
    if county.state in _WITHOUT_COUNTIES or isinstance(county, Region):
        return ""
    return _IRREGULAR.get(county.fips) or plain_ascii(county.name).replace("St. ", "Saint ").replace("'", "")

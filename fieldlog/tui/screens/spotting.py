"""The settings for APRS, the cluster and broadcasts, with what the contest allows of them."""

from fieldlog.devices.ports import serial_ports
from fieldlog.scoring.spotting import Permissions
from fieldlog.settings.values import Settings
from fieldlog.station.notices import Note
from fieldlog.station.spotting import rulings
from fieldlog.station.spotting.broadcasts import Broadcasts
from fieldlog.tui.screens.fields import YES_NO, Field
from fieldlog.tui.screens.form import Configure, Form, SimpleForm, Values
from fieldlog.tui.screens.sharing import checked_field


def spotting_form(
    settings: Settings, allowed: Permissions, broadcasts: Broadcasts, configure: Configure
) -> Form:
    """Nothing is turned on before it is saved, since a beacon transmits."""
    ways = {"none": "none", "kiss://127.0.0.1:8001": "Dire Wolf on this computer"}
    ways |= {f"kiss:{port.name}": f"TNC on {port.name.rpartition('/')[2]}" for port in serial_ports()}
    how = "Any but none sends beacons. Choose, or type kiss://HOST:PORT, kiss:DEVICE@BAUD or aprsis://HOST:PORT."
    fields = [
        Field("aprs", "APRS", how, ways, free=True),
        Field("aprs_call", "APRS call", "Empty is your call with -9.", upper=True),
        Field(
            "cluster", "Cluster", "HOST:PORT of a DX cluster or the Reverse Beacon Network. Empty is none."
        ),
        Field("self_spot", "Self-spot", "At the first CQ in each county and on each frequency.", YES_NO),
        Field(
            "cluster_login",
            "Login",
            "Empty is your call. Each computer needs its own, as K0MOB-2.",
            upper=True,
        ),
        Field("cluster_password", "Password", "Only if the cluster asks for one.", secret=True),
        Field("cluster_commands", "Commands", "Sent after the login, with ; between them: set/skimmer."),
        Field(
            "broadcast",
            "Broadcast to",
            "HOST:PORT of each program that listens for N1MM+, as 127.0.0.1:12060.",
        ),
        Field("broadcast_app", "Broadcast as", "Some programs listen only to N1MM."),
    ]
    shown = {each.key: str(getattr(settings, each.key)) for each in fields}
    shown |= {"self_spot": "yes" if settings.self_spot else "no"}
    shown |= {"cluster": "" if settings.cluster == "none" else settings.cluster}

    def save(values: Values) -> None:
        changed = {key: text for key, text in values.items() if text != shown[key]}
        configure(
            **{
                key: text == "yes" if key == "self_spot" else checked_field(key, text)
                for key, text in changed.items()
            }
        )

    everything = rulings.Asked()
    barred = [*rulings.bars(everything, allowed), *rulings.limits(everything, allowed)]
    silent = rulings.silences(rulings.unmentioned(everything, allowed))
    notes = [*(Note(text, "warn") for text in barred), *map(Note, silent)] or [
        Note("The contest allows all of these.")
    ]
    if broadcasts.on:
        notes.append(Note(f"Broadcasts sent so far: {broadcasts.sent:,}.", "dim"))
    return SimpleForm("Spots and beacons", fields, shown, save, notes)

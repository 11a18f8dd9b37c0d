"""The fields that name the GPS, rig and keyer, and the live test under them."""

from collections.abc import Sequence

from fieldlog.devices.ports import Port, serial_ports
from fieldlog.devices.rigs.models import MODELS
from fieldlog.devices.specs import parse_rig
from fieldlog.model.errors import FieldError, FieldlogError
from fieldlog.services.doctor import device_results
from fieldlog.settings.preferences import SPEC_PARSERS, Settings
from fieldlog.station.equipment import Equipment
from fieldlog.station.station import Station
from fieldlog.tui.form import Field, Form, Values
from fieldlog.tui.lines import StyledLine, wrapped

_TONES = {"ok": "good", "failed": "warn", "waiting": "dim"}


def device_values(settings: Settings) -> dict[str, str]:
    model, port = parse_rig(settings.rig).kind, settings.rig.partition(":")[2].removeprefix("//")
    return {
        "gps": settings.gps,
        "model": model,
        "rig": port,
        "keyer": settings.keyer,
        "wsjtx": settings.wsjtx,
    }


def device_fields(values: Values, ports: Sequence[Port]) -> list[Field]:
    named = {port.name: f"{port.description} {port.name.rpartition('/')[2]}".strip() for port in ports}
    gps = {Settings().gps: "gpsd on this computer", "none": "none: I will set the location by hand"}
    gps |= {f"nmea:{name}": f"receiver on {label}" for name, label in named.items()}
    models = {"none": "none: I will type the frequency", "rigctld": "any rig, through rigctld"}
    keyers = {
        "rig": "the rig's own",
        "none": "none",
        "dtr": "DTR on the rig's cable",
        "rts": "RTS on the rig's cable",
    }
    keyers |= {
        f"{kind}:{name}": f"{kind} on {label}"
        for kind in ("winkeyer", "dtr")
        for name, label in named.items()
    }
    fields = [
        Field("gps", "GPS", "Choose, or type gpsd://HOST:PORT or nmea:PORT@BAUD.", gps, free=True),
        Field(
            "model",
            "Rig",
            "Choose, or type part of its name.",
            models | {name: name.upper() for name in MODELS},
        ),
    ]
    if values["model"] == "rigctld":
        fields.append(Field("rig", "Address", "Empty means this computer, port 4532."))
    elif model := MODELS.get(values["model"]):
        hint = f"Choose or type its port. Add @BAUD unless the rig is set to {model.baud}."
        fields.append(Field("rig", "Rig's port", hint, {"": "not chosen"} | named, free=True))
    return [
        *fields,
        Field("keyer", "CW keyer", "Choose, or type winkeyer:PORT, dtr:PORT or rts:PORT.", keyers, free=True),
    ]


def device_settings(values: Values, final: bool) -> dict[str, str]:
    """Until it is `final`, a rig whose port is yet to be chosen counts as none."""
    model, port = values["model"], values.get("rig", "").strip()
    rig = f"rigctld://{port}" if model == "rigctld" else f"{model}:{port}"
    rig = "none" if model == "none" or not (port or final or model == "rigctld") else rig
    specs = {key: values[key].strip() or "none" for key in ("gps", "keyer", "wsjtx") if key in values} | {
        "rig": rig
    }
    for key, text in specs.items():
        try:
            SPEC_PARSERS[key](text)
        except FieldlogError as error:
            raise FieldError(key, str(error)) from error
    return specs


def live_test(equipment: Equipment, width: int) -> list[StyledLine]:
    results = [result for result in device_results(equipment).values() if result.state != "off"]
    if equipment.keyer is equipment.rig:
        results = [result for result in results if result.name != "Keyer" or result.state == "ok"]
    return [
        line
        for result in results
        for line in wrapped(
            f"{result.name} {result.state}: {result.detail}", _TONES[result.state], width, "  "
        )
    ]


def devices_form(station: Station) -> Form:
    ports, settings = serial_ports(), station.preferences.current
    others = [
        Field(
            "wsjtx",
            "WSJT-X",
            "Log its QSOs and send it the grid. Type a port if it is not 2237.",
            {"off": "off", "on": "on"},
            free=True,
        ),
        Field("mirror", "Mirror folder", "A folder on a memory stick, for a second copy of the log."),
        Field(
            "audio_device",
            "Sound card",
            "For recordings on Linux, such as plughw:1. Empty means the usual one.",
        ),
    ]

    def save(values: Values) -> None:
        station.configure(
            **device_settings(values, final=True),
            mirror=values["mirror"].strip(),
            audio_device=values["audio_device"].strip(),
        )

    values = device_values(settings) | {"mirror": settings.mirror, "audio_device": settings.audio_device}
    form = Form("Devices", lambda values: [*device_fields(values, ports), *others], values, save, "Done")
    # A port is opened only once the operator has chosen it and moved on, never while leafing past it.
    form.left_field = lambda values: station.configure(**device_settings(values, final=False))
    form.footer = lambda _, width: live_test(station.equipment, width)
    form.keys = "Up/Down Move and test  Left/Right Choose  Enter Next  Esc Close"
    return form

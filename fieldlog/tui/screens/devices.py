"""The fields that name the GPS, rig and keyer, and the live test under them."""

from collections.abc import Iterator, Sequence

from textual.widgets import Button

from fieldlog.devices.ports import Port, serial_ports
from fieldlog.devices.radio_specs import parse_radios
from fieldlog.devices.rigs.models import MODELS
from fieldlog.model.errors import FieldError, FieldlogError
from fieldlog.services.doctor import device_results
from fieldlog.settings.values import SPEC_PARSERS, Settings
from fieldlog.station.equipment import Devices, Equipment
from fieldlog.station.notices import Note, Tone
from fieldlog.tui.operating.key_bar import KeyHints
from fieldlog.tui.screens.fields import Field
from fieldlog.tui.screens.form import Configure, Form, Values, button

_TONES: dict[str, Tone] = {"ok": "good", "failed": "warn", "waiting": "dim"}
_RADIO = "radio "
_OTHER_FIELDS = (
    Field("transverter", "Transverters", "MHz on the air = MHz on the dial, such as 1296=144 902=144."),
    Field(
        "rotator",
        "Rotator",
        "Choose, or type rotctld://HOST:PORT.",
        {"none": "none", "rotctld://127.0.0.1:4533": "rotctld on this computer"},
        free=True,
    ),
    Field(
        "wsjtx",
        "WSJT-X",
        "Log its QSOs and send it the grid. Type a port if it is not 2237.",
        {"off": "off", "on": "on"},
        free=True,
    ),
    Field("mirror", "Mirror folder", "A folder on a memory stick, for a second copy of the log."),
    Field(
        "audio_device", "Sound card", "For recordings on Linux, such as plughw:1. Empty means the usual one."
    ),
)


def device_values(settings: Settings) -> dict[str, str]:
    """The first radio has fields of its own if it has CAT. Each other is one line of text."""
    radios = [line for line in settings.rig.split("\n") if parse_radios(line)]
    model = parse_radios(radios[0])[0].cat.kind if radios else "none"
    port = "" if model == "none" else radios.pop(0).partition(":")[2].removeprefix("//")
    return {f"{_RADIO}{number}": line for number, line in enumerate(radios, 2)} | {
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


def other_radios(values: Values) -> dict[str, str]:
    return {key: text for key, text in values.items() if key.startswith(_RADIO)}


def _radio_fields(values: Values) -> list[Field]:
    """There is always an empty one, for the next."""
    last = max(
        (int(key.removeprefix(_RADIO)) for key, text in other_radios(values).items() if text), default=1
    )
    hint = "Such as ic-705:/dev/ttyUSB1,bands=2m+70cm, or with no CAT none,bands=222."
    return [Field(f"{_RADIO}{number}", f"Radio {number}", hint) for number in range(2, last + 2)]


def device_settings(values: Values, final: bool) -> dict[str, str]:
    """Until it is `final`, a rig whose port is yet to be chosen counts as none."""
    model, port = values["model"], values.get("rig", "").strip()
    rig = f"rigctld://{port}" if model == "rigctld" else f"{model}:{port}"
    rig = "none" if model == "none" or not (port or final or model == "rigctld") else rig
    specs = {
        key: values[key].strip() or "none" for key in ("gps", "keyer", "wsjtx", "rotator") if key in values
    }
    specs |= {key: values[key].strip() for key in ("transverter",) if key in values}
    radios = {"rig": rig} | {key: text.strip() for key, text in other_radios(values).items()}
    for key, text in (specs | radios).items():
        try:
            SPEC_PARSERS["rig" if key in radios else key](text)
        except FieldlogError as error:
            raise FieldError(key, str(error)) from error
    return specs | {"rig": "\n".join(text for text in radios.values() if text not in ("", "none")) or "none"}


def live_test(equipment: Equipment) -> list[Note]:
    results = [result for result in device_results(equipment) if result.state != "off"]
    if all(keyer in equipment.rigs for keyer in equipment.keyers):
        results = [result for result in results if result.name != "Keyer" or result.state == "ok"]
    return [
        Note(f"{result.name} {result.state}: {result.detail}", _TONES[result.state]) for result in results
    ]


class DevicesForm(Form):
    submit_label, walks_to_its_button = "Done", True
    key_hints: KeyHints = (
        ("Up/Down", "Move and test"),
        ("Left/Right", "Choose"),
        ("enter", "Next"),
        ("escape", "Close"),
    )

    def __init__(self, settings: Settings, devices: Devices, configure: Configure) -> None:
        others = {key: getattr(settings, key) for key in ("mirror", "audio_device", "transverter", "rotator")}
        super().__init__("Devices", device_values(settings) | others)
        self._devices, self._configure, self._ports = devices, configure, serial_ports()

    def fields(self, values: Values) -> list[Field]:
        return [*device_fields(values, self._ports), *_OTHER_FIELDS, *_radio_fields(values)]

    def buttons(self) -> Iterator[Button]:
        """There is nothing to cancel, since each device is in use from its test on."""
        yield button(self.submit_label, "submit", can_focus=True)

    def left_field(self, values: Values) -> None:
        """A port is opened only once the operator has chosen it and moved on, never while leafing past it."""
        self._use(values, final=False)

    def notes(self, values: Values) -> list[Note]:
        return live_test(self._devices.current)

    async def submit(self, values: Values) -> None:
        self._use(values, final=True)

    def _use(self, values: Values, final: bool) -> None:
        others = {key: values[key].strip() for key in ("mirror", "audio_device")}
        self._configure(**device_settings(values, final), **others)

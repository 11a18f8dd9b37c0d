"""The fields that name the GPS, rig and keyer, and the live test under them."""

from collections.abc import Iterator, Sequence

from textual.widgets import Button

from fieldlog.devices.ports import Port, serial_ports
from fieldlog.devices.rigs.models import MODELS
from fieldlog.devices.specs import parse_rig
from fieldlog.model.errors import FieldError, FieldlogError
from fieldlog.services.doctor import device_results
from fieldlog.settings.values import SPEC_PARSERS, Settings
from fieldlog.station.equipment import Devices, Equipment
from fieldlog.station.notices import Note, Tone
from fieldlog.tui.operating.key_bar import KeyHints
from fieldlog.tui.screens.fields import Field
from fieldlog.tui.screens.form import Configure, Form, Values, button

_TONES: dict[str, Tone] = {"ok": "good", "failed": "warn", "waiting": "dim"}
_OTHER_FIELDS = (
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


def live_test(equipment: Equipment) -> list[Note]:
    results = [result for result in device_results(equipment).values() if result.state != "off"]
    if equipment.keyer is equipment.rig:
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
        others = {"mirror": settings.mirror, "audio_device": settings.audio_device}
        super().__init__("Devices", device_values(settings) | others)
        self._devices, self._configure, self._ports = devices, configure, serial_ports()

    def fields(self, values: Values) -> list[Field]:
        return [*device_fields(values, self._ports), *_OTHER_FIELDS]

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

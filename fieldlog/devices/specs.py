"""How the operator names a device, such as `gpsd://localhost:2947` or `ic-7300:/dev/ttyUSB0@19200`."""

import re
from dataclasses import dataclass, field

from fieldlog.devices.rigs.models import MODELS, SPELLINGS
from fieldlog.model.errors import FieldlogError, did_you_mean


@dataclass(frozen=True, slots=True)
class Spec:
    kind: str
    target: str = ""  # a host, device or file
    number: float = 0  # a port, baud rate or replay speed; 0 for the usual one
    options: dict[str, str] = field(default_factory=dict)


def parse_gps(text: str) -> Spec:
    kind, rest = _split(text)
    if kind == "none":
        return Spec(kind)
    if kind == "gpsd":
        return _address(kind, rest, 2947)
    if kind == "nmea" and rest:
        return _device(kind, rest)
    if kind == "replay" and rest:
        match = re.fullmatch(r"(.+)@([0-9]*\.?[0-9]+)[xX]?", rest)
        return Spec(kind, match[1], float(match[2])) if match else Spec(kind, rest)
    raise FieldlogError(
        f"{text!r} is not a GPS; use gpsd://HOST:PORT, nmea:DEVICE[@BAUD], replay:FILE[@SPEED] or none."
    )


def parse_rig(text: str) -> Spec:
    kind, rest = _split(text)
    if kind == "none":
        return Spec(kind)
    if kind == "rigctld":
        return _address(kind, rest, 4532)
    kind = SPELLINGS.get(re.sub("[^a-z0-9]", "", kind), kind)
    if kind not in MODELS:
        raise FieldlogError(
            f"{kind!r} is not a rig model; {did_you_mean(kind, [*MODELS, 'rigctld', 'none'])}"
        )
    if not rest:
        raise FieldlogError(f"The {kind} needs its port, as in {kind}:/dev/ttyUSB0 or {kind}:COM3.")
    rest, *written = rest.split(",")
    options = {key.strip(): value.strip() for key, _, value in (o.lower().partition("=") for o in written)}
    allowed = {
        "address": "(?:0x)?[0-9a-d]?[0-9a-f]h?",
        "dtr": "on|off",
        "rts": "on|off",
        "ptt": "cat|dtr|rts" + ("|data" if MODELS[kind].data_ptt_command else ""),
    }
    for key, value in options.items():
        if not re.fullmatch(allowed.get(key, "(?!)"), value):
            raise FieldlogError(
                f"{key}={value} is not a rig option; use address=94, dtr=on, rts=on, ptt=rts, "
                "bands=6m+2m, keyer=SPEC, name=NAME or audio=DEVICE."
            )
    if options.get(options.get("ptt", "")) == "on":
        raise FieldlogError(f"{options['ptt'].upper()} cannot be both the PTT line and always on.")
    spec = _device(kind, rest)
    return Spec(kind, spec.target, spec.number, options)


def parse_keyer(text: str) -> Spec:
    kind, rest = _split(text)
    if kind in ("none", "rig", "dtr", "rts") and not rest:
        return Spec(kind)
    if kind == "rigctld":
        return _address(kind, rest, 4532)
    if kind == "winkeyer" and rest.lower().endswith(",dtr=on"):
        return Spec(kind, rest.rpartition(",")[0], options={"dtr": "on"})
    if kind in ("winkeyer", "dtr", "rts") and rest:
        return Spec(kind, rest)
    raise FieldlogError(
        f"{text!r} is not a keyer; use rig, winkeyer:DEVICE, dtr[:DEVICE], rts[:DEVICE], "
        "rigctld://HOST:PORT or none."
    )


def parse_rotator(text: str) -> Spec:
    kind, rest = _split(text)
    if kind == "none":
        return Spec(kind)
    if kind == "rotctld":
        return _address(kind, rest, 4533)
    raise FieldlogError(f"{text!r} is not a rotator; use rotctld://HOST:PORT or none.")


def parse_wsjtx(text: str) -> Spec:
    text = text.strip().lower()
    if text in ("off", "none", ""):
        return Spec("none")
    return _udp_address(text, 2237)


def parse_aprs(text: str) -> Spec:
    kind, rest = _split(_without_a_password(text, "//" in text))
    if kind in ("none", "off"):
        return Spec("none")
    if kind == "aprsis" and rest.strip("/"):
        return _address(kind, rest, 14580)
    if kind == "kiss" and re.fullmatch(r"//.*|[-\w.]+:[0-9]+", rest):
        return _address(kind, rest, 8001)
    if kind == "kiss" and rest:
        return _device("tnc", rest)
    raise FieldlogError(
        f"{text!r} is not a TNC or server; "
        "use kiss://HOST:PORT, kiss:DEVICE[@BAUD], aprsis://HOST:PORT or none."
    )


def parse_cluster(text: str) -> Spec:
    address = re.sub("^telnet:(?=//)", "", _without_a_password(text, True).strip().lower())
    if address in ("", "none", "off"):
        return Spec("none")
    if not re.fullmatch(r"(?://)?(?:\[.+\]|[-\w.]+):[0-9]+/?", address):
        raise FieldlogError(f"{text!r} is not a cluster; give its host and port, as in dxc.example.org:7300.")
    return _address("telnet", address, 7300)


def parse_broadcasts(text: str) -> list[Spec]:
    """Separated by spaces or commas."""
    words = [word for word in text.lower().replace(",", " ").split() if word not in ("none", "off")]
    specs = [_udp_address(word, 12060) for word in words]
    return [spec for at, spec in enumerate(specs) if spec not in specs[:at]]


def _udp_address(text: str, usual_port: int) -> Spec:
    """A port alone, or `on`, is this computer."""
    address = "" if text == "on" else f":{text}" if text.isdigit() else text.removeprefix("udp:")
    return _address("udp", address, usual_port)


def _without_a_password(text: str, is_an_address: bool) -> str:
    """The other complaints quote the text, and reach the diagnostic file."""
    if is_an_address and "@" in text:
        raise FieldlogError("Give only the host and port; the call and password have settings of their own.")
    return text


def _split(text: str) -> tuple[str, str]:
    kind, _, rest = text.strip().partition(":")
    return kind.strip().lower() or "none", rest.strip()


def _address(kind: str, text: str, usual_port: int) -> Spec:
    match = re.fullmatch(r"(?://)?(?:\[([0-9a-fA-F:]+)\]|([-\w.]*))(?::([0-9]{1,5}))?/?", text)
    if match and not 0 < int(match[3] or usual_port) < 65536:
        raise FieldlogError(f"{text!r} is not an address; a port is from 1 to 65535, such as {usual_port}.")
    if not match:
        raise FieldlogError(f"{text!r} is not an address; write it as {kind}://127.0.0.1:{usual_port}.")
    return Spec(kind, match[1] or match[2] or "127.0.0.1", int(match[3] or usual_port))


def _device(kind: str, text: str) -> Spec:
    device, at, baud = text.rpartition("@")
    if not at:
        return Spec(kind, text.strip())
    if not (device and re.fullmatch("[0-9]{3,6}", baud.strip())):
        raise FieldlogError(f"{text!r} is not a port and a baud rate; write it as /dev/ttyUSB0@9600.")
    return Spec(kind, device.strip(), int(baud))

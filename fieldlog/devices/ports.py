"""Serial ports: what there is, and why one will not open. Nothing here opens a port."""

import errno
import os
import sys
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from fieldlog.model.errors import reason

_BY_ID = Path("/dev/serial/by-id")
_GPSD_CURE = 'set USBAUTO="false" and DEVICES to your GPS alone in /etc/default/gpsd, then restart gpsd'


@dataclass(frozen=True, slots=True)
class Port:
    name: str  # one that survives a replug, where the system has such names
    description: str


def serial_ports() -> list[Port]:
    from serial.tools.list_ports import comports

    stable = {str(link.resolve()): str(link) for link in _BY_ID.glob("*")}
    ports = sorted(comports(), key=lambda port: (port.vid is None, port.device))
    return [
        Port(stable.get(port.device, port.device), "" if port.description == "n/a" else port.description)
        for port in ports
    ]


def held_by_gpsd(device: str) -> str:
    """The complaint, where Linux lets us see gpsd's open files; else nothing."""
    real = Path(device).resolve()
    for name in Path("/proc").glob("[0-9]*/comm"):
        with suppress(OSError):
            if name.read_bytes() == b"gpsd\n" and any(
                fd.readlink() == real for fd in name.with_name("fd").iterdir()
            ):
                return f"gpsd has taken {device}; {_GPSD_CURE}."
    return ""


def why_not_open(device: str, error: Exception) -> str:
    number = getattr(error, "errno", None)
    if number == errno.ENOENT or "FileNotFoundError" in str(error):
        return f"{device} is not there; plug it in, or see `fieldlog doctor` for the ports."
    if number == errno.EACCES and sys.platform == "linux":
        group = "dialout"
        with suppress(OSError, KeyError):
            group = owner if (owner := Path(device).group()) != "root" else group
        return f"You may not open {device}; run `sudo usermod -aG {group} $USER`, then log in again."
    if number == errno.EBUSY and sys.platform == "linux":
        return f"Another program, usually gpsd, holds {device}; {_GPSD_CURE}."
    if number in (errno.EBUSY, errno.EAGAIN) or "PermissionError" in str(error):
        return f"Another program holds {device}; close it, or share the rig through rigctld."
    if "Could not configure port" in str(error):
        return f"{device} is not a serial port; see `fieldlog doctor` for the ports."
    return f"Cannot open {device}: {os.strerror(number).lower() if number else reason(error)}."

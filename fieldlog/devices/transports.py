"""Bytes to and from a device, over a serial port or a socket. Every wait has an end."""

import errno
import socket
import sys
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Literal, TypeVar

import serial

from fieldlog.devices.link import DeviceError
from fieldlog.devices.ports import held_by_gpsd, why_not_open
from fieldlog.model.errors import reason

ControlLine = Literal["dtr", "rts"]
Found = TypeVar("Found")
_SLICE_SECONDS = 0.01  # how long a rig's silence can keep Esc waiting
_MOST_BYTES = 65_536


class SilenceError(DeviceError):
    """No proper answer came in time."""

    def __init__(self, heard: bytes = b"") -> None:
        super().__init__("There is no answer.")
        self.heard = heard


class Transport(ABC):
    def __init__(self) -> None:
        self.while_waiting: Callable[[], None] = lambda: None  # so that Esc need not wait for an answer

    @abstractmethod
    def read(self) -> bytes:
        """Whatever arrives within a short wait."""

    @abstractmethod
    def write(self, data: bytes) -> None: ...

    @abstractmethod
    def discard(self) -> None:
        """Drop what has arrived unasked or too late."""

    @abstractmethod
    def close(self) -> None: ...

    def ask(self, request: bytes, find: Callable[[bytes], Found | None], seconds: float) -> Found:
        """Send a request, and read until `find` sees its answer among whatever else arrives."""
        self.discard()
        self.write(request)
        heard, deadline = b"", time.monotonic() + seconds
        while time.monotonic() < deadline:
            self.while_waiting()
            if data := self.read():
                heard = (heard + data)[-_MOST_BYTES:]
                if (found := find(heard)) is not None:
                    return found
        raise SilenceError(heard)


class SerialTransport(Transport):
    def __init__(
        self,
        device: str,
        baud: int,
        stop_bits: int = 1,
        raised: frozenset[ControlLine] = frozenset(),
        wait: float = _SLICE_SECONDS,
    ) -> None:
        super().__init__()
        if complaint := held_by_gpsd(device):
            raise DeviceError(complaint)
        self._device = device
        # Given no port, pyserial does not open yet, so the lines can be set low before it does.
        self._port = serial.Serial(
            None, baud, stopbits=stop_bits, timeout=wait, write_timeout=0.5, exclusive=True
        )
        self._port.dtr, self._port.rts = "dtr" in raised, "rts" in raised
        self._port.port = device
        try:
            self._port.open()
        except (OSError, ValueError) as error:
            raise DeviceError(why_not_open(device, error)) from error
        self._identity = self._identify()
        self._drop_lines_on_close()

    @property
    def replugged(self) -> bool:
        """The name now leads to another device, or to none."""
        return self._identify() != self._identity

    def set_baud(self, baud: int) -> None:
        self._port.baudrate = baud

    def set_line(self, line: ControlLine, high: bool) -> None:
        try:
            setattr(self._port, line, high)
        except OSError as error:
            if error.errno in (errno.ENOTTY, errno.EINVAL):
                raise DeviceError(
                    f"{self._device} has no {line.upper()} line; use a real serial port."
                ) from error
            raise

    def read(self) -> bytes:
        data = self._port.read(1)
        return data + self._port.read(self._port.in_waiting) if data else b""

    def write(self, data: bytes) -> None:
        try:
            self._port.write(data)
        except serial.SerialTimeoutException as error:
            self._drop_output()
            raise SilenceError from error

    def arrived(self) -> bytes:
        """Without waiting."""
        return self._port.read(self._port.in_waiting)

    def discard(self) -> None:
        self.arrived()

    def close(self) -> None:
        with suppress(OSError):
            self._port.close()

    def _drop_output(self) -> None:
        """A command stuck in a hung interface must not go out minutes later."""
        with suppress(Exception):  # termios has an error class of its own
            self._port.reset_output_buffer()

    def _identify(self) -> tuple[int, int] | None:
        if sys.platform != "win32":
            with suppress(OSError):
                status = Path(self._device).stat()
                return status.st_rdev, status.st_ino
        return None

    def _drop_lines_on_close(self) -> None:
        """So that even a crash lets go of a key or PTT line."""
        if sys.platform != "win32":
            import termios

            with suppress(termios.error, OSError):
                settings = termios.tcgetattr(self._port.fileno())
                settings[2] |= termios.HUPCL
                termios.tcsetattr(self._port.fileno(), termios.TCSANOW, settings)


class SocketTransport(Transport):
    def __init__(
        self, daemon: str, host: str, port: int, wait: float = _SLICE_SECONDS, patience: float = 2
    ) -> None:
        super().__init__()
        self._name = f"{daemon} at {host}:{port}"
        self._wait = wait
        try:
            self._socket = socket.create_connection((host, port), timeout=patience)
        except (OSError, UnicodeError) as error:
            raise DeviceError(f"Cannot reach {self._name} ({reason(error)}); start it.") from error
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)

    def give_up_after(self, seconds: int) -> None:
        """Fail if what was written is not delivered by then, and notice a peer that has vanished."""
        # Python has no names for TCP_RXT_CONNDROPTIME and TCP_MAXRT.
        undelivered = {"darwin": (0x80, seconds), "win32": (5, seconds)}.get(sys.platform)
        named = {
            "USER_TIMEOUT": seconds * 1000,
            "KEEPIDLE": 2 * seconds,
            "KEEPALIVE": 2 * seconds,  # macOS's name for that
            "KEEPINTVL": max(seconds // 3, 1),
            "KEEPCNT": 3,
        }
        options = [(getattr(socket, f"TCP_{name}", 0), value) for name, value in named.items()]
        self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        for option, value in filter(None, (*options, undelivered)):
            with suppress(OSError):
                if option:
                    self._socket.setsockopt(socket.IPPROTO_TCP, option, value)

    def read(self) -> bytes:
        return self._receive(self._wait)

    def write(self, data: bytes) -> None:
        self._socket.settimeout(1)
        self._socket.sendall(data)

    def discard(self) -> None:
        self._receive(0)

    def close(self) -> None:
        self._socket.close()

    def _receive(self, wait: float) -> bytes:
        self._socket.settimeout(wait)
        try:
            data = self._socket.recv(_MOST_BYTES)
        except (TimeoutError, BlockingIOError) as error:
            if isinstance(error, TimeoutError) and error.errno:  # the connection's, and not this wait's
                raise
            return b""
        if not data:
            raise DeviceError(f"{self._name} has stopped; start it again.")
        return data

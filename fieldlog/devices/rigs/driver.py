"""What fieldlog needs from a rig, whatever its protocol."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Literal

from fieldlog.devices.link import RefusedError
from fieldlog.devices.rigs.models import Model
from fieldlog.devices.transports import Transport

RigMode = Literal["CW", "USB", "LSB", "AM", "FM", "RTTY", "DATA"]
ANSWER_SECONDS = 0.7  # a K3 takes half a second to change band


@dataclass(frozen=True, slots=True)
class RigReading:
    hz: int
    mode: RigMode


class Driver(ABC):
    """Each call blocks until the rig answers or a short time passes. Only the rig's own thread makes them."""

    plays_from_memory = False  # then one message must end before the next is stored
    ptt_cache_seconds = 0.0  # for this long after `set_ptt`, `is_transmitting` only repeats what it was told

    def __init__(self, transport: Transport, model: Model) -> None:
        self._transport = transport
        self.model = model
        self.can_stop_cw = bool(model.cw_stop)
        self.bands = model.bands
        self.stops = 0  # how often the operator has asked for silence

    @property
    def has_data_mode(self) -> bool:
        return self.model.data_flag or bool(self.model.data_mode)

    @abstractmethod
    def identify(self) -> None:
        """Make sure that the rig speaks this protocol. Nothing that could key it is sent before."""

    @abstractmethod
    def read(self) -> RigReading: ...

    @abstractmethod
    def set_frequency(self, hz: int) -> None: ...

    @abstractmethod
    def set_mode(self, mode: RigMode) -> None: ...

    @abstractmethod
    def set_ptt(self, on: bool) -> None: ...

    @abstractmethod
    def is_transmitting(self) -> bool: ...

    def has_room_for_cw(self) -> bool:
        return True

    def send_cw(self, text: str) -> None:
        """At most `model.cw_chars` characters that `morse.sendable` has passed."""
        raise RefusedError("This rig has no command for CW; use a WinKeyer or a DTR line.")

    def stop_cw(self) -> None:  # noqa: B027
        """Only writes, so that it can be called while another command awaits its answer."""

    def set_speed(self, wpm: int) -> None:  # noqa: B027
        """Of the rig's own keyer, where it has one."""

    def _within_range(self, wpm: int) -> int:
        return min(max(wpm, self.model.wpm[0]), self.model.wpm[1])

"""What fieldlog needs from anything that sends CW."""

from typing import Protocol

from fieldlog.devices.keyers.morse import CwQueue


class Keyer(Protocol):
    """No call blocks. A fault drops waiting text, so that nothing goes out unexpectedly later."""

    cw: CwQueue

    @property
    def cw_problem(self) -> str:
        """Why it cannot send now."""

    @property
    def can_stop(self) -> bool: ...

    def send(self, text: str, faster: int = 0) -> None:
        """`faster` is in words a minute, for this text alone."""

    def stop(self) -> None: ...

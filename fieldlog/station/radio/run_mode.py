"""Whether the station is running or searching, and where it last ran."""

from dataclasses import dataclass
from typing import Any


@dataclass(slots=True)
class RunMode:
    running: bool  # or else searching and pouncing
    frequency: dict[str, Any]  # as `Tuning.state` gave it; empty until the first CQ

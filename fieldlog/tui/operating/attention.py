"""What stands between the keys and the entry line, besides a screen."""

from collections.abc import Callable
from dataclasses import dataclass

from fieldlog.tui.operating.prompts import Prompt


@dataclass(frozen=True, slots=True)
class Confirmation:
    """Something that a touch asked for, and that one stray touch must not do."""

    does: str
    run: Callable[[], None]
    until: float


@dataclass(slots=True)
class Attention:
    prompt: Prompt | None = None
    confirmation: Confirmation | None = None
    # What a touch has opened gets no typing unless it is taken up. At this time it closes by itself.
    on_trial_until: float | None = None

    @property
    def on_trial(self) -> bool:
        return self.on_trial_until is not None

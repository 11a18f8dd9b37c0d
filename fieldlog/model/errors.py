"""The one kind of error that the operator is meant to read."""

from collections.abc import Iterable
from difflib import get_close_matches

_MOST_CHOICES, _EXAMPLES = 55, 8


class FieldlogError(Exception):
    """An expected failure. Its text is one sentence naming the cause and the cure."""


class FieldError(FieldlogError):
    """A mistake in one named value, so that a form can go to its field."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


def reason(error: BaseException) -> str:
    """An operating system's complaint, without its number."""
    text = getattr(error, "strerror", None) or str(error) or type(error).__name__
    return text[0].lower() + text[1:].rstrip(".")


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """A clause to end a complaint with: the nearest choice, or else all of them."""
    known = list(choices)
    near = get_close_matches(word, known, n=1, cutoff=0.7)
    if near:
        return f"did you mean {near[0]}?"
    if len(known) > _MOST_CHOICES:
        known = [*known[:_EXAMPLES], f"and {len(known) - _EXAMPLES} more"]
    return f"choose from {', '.join(known)}."

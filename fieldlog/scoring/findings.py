"""One thing that a check has found."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Finding:
    severity: str  # an error costs points or the category; a warning is worth a look; info is neither
    kind: str
    message: str


def error(kind: str, message: str) -> Finding:
    return Finding("error", kind, message)


def warning(kind: str, message: str) -> Finding:
    return Finding("warning", kind, message)


def info(kind: str, message: str) -> Finding:
    return Finding("info", kind, message)

"""Private. Rule files to Rules; rules, entry and QSOs to a Score."""

__all__: list[str] = []

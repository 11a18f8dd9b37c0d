"""Private. The words that every other layer shares."""

__all__: list[str] = []

"""Private. CAT drivers."""

__all__: list[str] = []

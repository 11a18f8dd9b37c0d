"""Private. Sources of position."""

__all__: list[str] = []

"""Private. The operating position, without a screen."""

__all__: list[str] = []

"""Private. The SQLite log."""

__all__: list[str] = []

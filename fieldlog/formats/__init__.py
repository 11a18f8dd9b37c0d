"""Private. Files that operators bring and sponsors want."""

__all__: list[str] = []

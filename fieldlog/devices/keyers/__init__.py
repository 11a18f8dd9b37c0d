"""Private. Ways of sending CW and recorded speech."""

__all__: list[str] = []

"""The QSO in hand: a pure state machine, and the entry line that runs it. docs/operating.md has its table."""

__all__: list[str] = []

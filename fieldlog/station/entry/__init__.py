"""The QSO in hand, as a pure state machine; typed commands, hints and call history."""

"""The live operating position, without a screen. `station` wires it, and `alarms` watches it."""

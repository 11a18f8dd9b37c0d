"""The open log: its scores, serial numbers, corrections and undo, and the state saved with it."""

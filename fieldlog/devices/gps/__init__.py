"""Sources of position."""

"""CAT drivers."""

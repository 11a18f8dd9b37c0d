"""Rule files to Rules; rules, entry and QSOs to a Score."""

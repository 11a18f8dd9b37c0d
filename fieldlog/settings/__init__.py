"""What the operator has chosen, and the files that keep it."""

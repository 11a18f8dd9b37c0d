"""This position among the others that share its log."""

"""Keeping several positions' copies of one log alike, with no server. docs/sharing.md has the protocol."""

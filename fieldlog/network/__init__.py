"""Talking to other computers. All of it is off until it is asked for, and none of it can reach a radio."""

"""The band and mode, the radio that has them, skeds, the messages, and the one owner of transmitting."""

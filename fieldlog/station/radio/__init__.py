"""The band and mode, the messages, and the one owner of transmitting."""

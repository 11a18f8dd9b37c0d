"""The log: its records and their merging, the SQLite file, the mirror, backups and recovery."""
